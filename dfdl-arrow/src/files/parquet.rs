//! Writing Parquet, with the columns of each batch encoded side by side.

use std::io::Write;
use std::sync::Mutex;
use std::thread;

use arrow_array::RecordBatch;
use arrow_schema::SchemaRef;
use dfdl_core::Error;
use parquet::arrow::ArrowWriter;
use parquet::arrow::arrow_writer::{ArrowColumnWriter, ArrowRowGroupWriterFactory, compute_leaves};
use parquet::basic::Compression;
use parquet::errors::ParquetError;
use parquet::file::properties::WriterProperties;
use parquet::file::writer::SerializedFileWriter;

use crate::writer::{Destination, failure};

/// A row group is held in memory until it has about so many bytes, or so many rows.
const GROUP_BYTES: usize = 16 << 20;
const GROUP_ROWS: usize = 1 << 17;
/// Each column also holds a page and a dictionary that are not yet compressed.
const GROUP_MEMORY: usize = 96 << 20;
/// A column with more distinct values than fit in this gains little from a dictionary.
const DICTIONARY_BYTES: usize = 256 << 10;

pub(super) struct File<'w> {
    /// It writes to memory, since it wants an output that can go to another thread.
    writer: SerializedFileWriter<Vec<u8>>,
    factory: ArrowRowGroupWriterFactory,
    /// Those of the open row group, if there is one.
    columns: Vec<ArrowColumnWriter>,
    rows: usize,
    threads: usize,
    output: &'w mut dyn Write,
}

impl<'w> File<'w> {
    pub fn new(
        schema: &SchemaRef,
        threads: usize,
        output: &'w mut dyn Write,
    ) -> Result<Self, Error> {
        let properties = WriterProperties::builder()
            .set_compression(Compression::SNAPPY)
            .set_dictionary_page_size_limit(DICTIONARY_BYTES);
        let (writer, factory) =
            ArrowWriter::try_new(Vec::new(), schema.clone(), Some(properties.build()))
                .and_then(ArrowWriter::into_serialized_writer)
                .map_err(failure)?;
        Ok(Self {
            writer,
            factory,
            columns: Vec::new(),
            rows: 0,
            threads,
            output,
        })
    }

    fn encode(&mut self, batch: &RecordBatch) -> Result<(), ParquetError> {
        if self.columns.is_empty() {
            let index = self.writer.flushed_row_groups().len();
            self.columns = self.factory.create_column_writers(index)?;
        }
        let mut leaves = Vec::new();
        for (field, array) in batch.schema_ref().fields().iter().zip(batch.columns()) {
            leaves.extend(compute_leaves(field, array)?);
        }
        let helpers = self.threads.min(leaves.len()).saturating_sub(1);
        let queue = Mutex::new(self.columns.iter_mut().zip(leaves));
        let next = || queue.lock().ok()?.next();
        let work = || std::iter::from_fn(next).try_for_each(|(column, leaf)| column.write(&leaf));
        self.rows += batch.num_rows();
        thread::scope(|scope| {
            // Without a thread to spare, this one does all the work.
            let spawn = |_| thread::Builder::new().spawn_scoped(scope, work).ok();
            let helpers: Vec<_> = (0..helpers).map_while(spawn).collect();
            work()?;
            helpers.into_iter().try_for_each(|helper| {
                (helper.join()).unwrap_or_else(|panic| std::panic::resume_unwind(panic))
            })
        })
    }

    fn close_group(&mut self) -> Result<(), ParquetError> {
        if std::mem::take(&mut self.rows) == 0 {
            return Ok(());
        }
        let mut group = self.writer.next_row_group()?;
        for column in self.columns.drain(..) {
            column.close()?.append_to_row_group(&mut group)?;
        }
        group.close().map(drop)
    }

    fn pass_on(&mut self) -> Result<(), Error> {
        let written = self.writer.inner_mut();
        self.output.write_all(written)?;
        written.clear();
        Ok(())
    }
}

impl Destination for File<'_> {
    fn write(&mut self, batch: RecordBatch) -> Result<(), Error> {
        self.encode(&batch).map_err(failure)?;
        let sum = |size: fn(&ArrowColumnWriter) -> usize| self.columns.iter().map(size).sum();
        let (bytes, memory): (usize, usize) = (
            sum(ArrowColumnWriter::get_estimated_total_bytes),
            sum(ArrowColumnWriter::memory_size),
        );
        if self.rows >= GROUP_ROWS || bytes >= GROUP_BYTES || memory >= GROUP_MEMORY {
            self.close_group().map_err(failure)?;
            self.pass_on()?;
        }
        Ok(())
    }

    fn finish(&mut self) -> Result<(), Error> {
        self.close_group().map_err(failure)?;
        self.writer.finish().map_err(failure)?;
        self.pass_on()
    }
}
