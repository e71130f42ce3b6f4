//! The public way from data to batches.

use std::cell::RefCell;
use std::fmt;
use std::io::{self, Read, Seek};
use std::marker::PhantomData;
use std::sync::Arc;

use arrow_array::RecordBatch;
use arrow_schema::SchemaRef;
use dfdl_core::__private::tables::{Conversion, Notice, RecordPath, RecordWriter, wrong_path};
use dfdl_core::__private::{Derived, DocumentType};
use dfdl_core::{DfdlParse, Error, Finding, Options};

use crate::layout::Layout;
use crate::writer::{BatchWriter, Destination};
use crate::{Batches, Partition};

/// Reads the records of a format as batches, in small memory wherever they can be streamed.
///
/// A value that its column cannot hold exactly makes its record bad, as a parse error does.
#[derive(Clone)]
#[must_use]
pub struct Reader {
    format: Format,
    records: Option<String>,
    options: Options,
    skips_errors: bool,
    threads: usize,
}

#[derive(Clone)]
enum Format {
    Derived(Arc<dyn DocumentType + Send>),
    #[cfg(feature = "schema")]
    Loaded(Arc<dfdl_schema::Schema>),
}

/// What reading gives, in the order of the data but for this: what is wrong with some records comes
/// before the batch that has their neighbours.
#[derive(Debug)]
#[non_exhaustive]
pub enum Event {
    /// Some records.
    Batch(RecordBatch),
    /// A bad record that was passed. Its bytes are in [`Error::skipped`].
    Skipped(Error),
    /// What is wrong with a record that is in a batch all the same.
    Finding(Finding),
}

impl Reader {
    /// A reader for a schema that was loaded at run time.
    #[cfg(feature = "schema")]
    pub fn new(schema: impl Into<Arc<dfdl_schema::Schema>>) -> Self {
        Self::with(Format::Loaded(schema.into()))
    }

    /// A reader for documents of a derived type.
    pub fn of<T: for<'a> DfdlParse<'a> + 'static>() -> Self {
        Self::with(Format::Derived(Arc::new(Derived::<T>(PhantomData))))
    }

    fn with(format: Format) -> Self {
        Self {
            format,
            records: None,
            options: Options::new(),
            skips_errors: false,
            threads: 1,
        }
    }

    /// Makes the rows the elements at a path such as `/file/batch/entry`, or `entry` if that name is
    /// clear. Without this they are the items of the main array.
    pub fn records(mut self, path: impl Into<String>) -> Self {
        self.records = Some(path.into());
        self
    }

    /// Replaces the options of parsing.
    pub fn options(mut self, options: Options) -> Self {
        self.options = options;
        self
    }

    /// Goes on after a bad record, wherever the format shows where the next one starts.
    pub fn skip_errors(mut self) -> Self {
        self.skips_errors = true;
        self
    }

    /// Converts so many parts of an input side by side, if the format can be cut. The batches and
    /// the errors are the same as with one thread, which is the default.
    pub fn threads(mut self, threads: usize) -> Self {
        self.threads = threads;
        self
    }

    /// The columns of every batch, or the reason why the records cannot be a table.
    pub fn schema(&self) -> Result<SchemaRef, Error> {
        Ok(Layout::of(&self.record_path()?).map_err(wrong_path)?.schema)
    }

    /// An iterator over the batches of one document, which another thread reads.
    pub fn batches(&self, input: impl Read + Send + 'static) -> Result<Batches, Error> {
        let reader = self.clone();
        Batches::start(self.schema()?, move |send| reader.for_each(input, send))
    }

    /// Reads one document, and calls `take` on this thread. An error from that ends the reading.
    pub fn for_each<E: From<Error>>(
        &self,
        mut input: impl Read,
        take: impl FnMut(Event) -> Result<(), E>,
    ) -> Result<(), E> {
        self.convert(take, &mut |conversion, layout, writer| {
            conversion.parse_records(&mut input, layout, writer, self.threads)
        })
    }

    /// Cuts a file of `size` bytes into partitions of about `partition_size`, between its records.
    ///
    /// There is only one if the format cannot be cut, or `partition_size` is 0. Of fixed records, no
    /// more than the header is read. Other files are read to their end, but not parsed.
    pub fn partitions(
        &self,
        mut file: impl Read,
        size: u64,
        partition_size: u64,
    ) -> Result<Vec<Partition>, Error> {
        let cuts = self.with_conversion(&mut |_| Ok(()), |conversion| {
            conversion.cuts(&mut file, size, partition_size)
        })?;
        let cuts = || cuts.iter().copied().map(Some);
        let ends = [None].into_iter().chain(cuts()).zip(cuts().chain([None]));
        Ok(ends.map(|(from, to)| Partition { from, to }).collect())
    }

    /// [`Self::batches`] for one partition of a file, which must be at its start.
    pub fn batches_in(
        &self,
        mut file: impl Read + Seek + Send + 'static,
        partition: Partition,
    ) -> Result<Batches, Error> {
        if partition == Partition::WHOLE {
            return self.batches(file);
        }
        let (reader, cuts) = (self.clone(), (partition.from, partition.to));
        Batches::start(self.schema()?, move |send| {
            reader.convert(send, &mut |conversion, layout, writer| {
                conversion.parse_partition(&mut file, cuts, layout, writer)
            })
        })
    }

    fn root(&self) -> &dyn DocumentType {
        match &self.format {
            Format::Derived(root) => &**root,
            #[cfg(feature = "schema")]
            Format::Loaded(schema) => schema.plan(),
        }
    }

    fn record_path(&self) -> Result<RecordPath<'_>, Error> {
        let document = self.root().plan();
        match &self.records {
            Some(path) => RecordPath::named(document, path).map_err(wrong_path),
            None => Ok(RecordPath::main(document)),
        }
    }

    fn with_conversion<T>(
        &self,
        notify: &mut dyn FnMut(Notice) -> Result<(), Error>,
        run: impl FnOnce(&mut Conversion<'_, '_>) -> Result<T, Error>,
    ) -> Result<T, Error> {
        run(&mut Conversion {
            root: self.root(),
            options: &self.options,
            records: &self.record_path()?,
            skips_errors: self.skips_errors,
            notify,
        })
    }

    fn convert<E: From<Error>>(
        &self,
        take: impl FnMut(Event) -> Result<(), E>,
        parse: Parse<'_>,
    ) -> Result<(), E> {
        let (take, refusal) = (RefCell::new(take), RefCell::new(None));
        let give = |event| {
            take.borrow_mut()(event).map_err(|error| {
                refusal.replace(Some(error));
                io::Error::other("the caller has stopped").into()
            })
        };
        let notify = &mut |notice| match notice {
            Notice::Finding(finding) => give(Event::Finding(finding)),
            Notice::Skipped(error) => give(Event::Skipped(error)),
            Notice::Converted(_) | Notice::Excerpt(_) => Ok(()),
        };
        let converted = self.with_conversion(notify, |conversion| {
            let layout = &Layout::of(conversion.records).map_err(wrong_path)?;
            let writer = &mut BatchWriter::new(layout, Caller(&give));
            parse(conversion, layout, writer).and_then(|()| writer.finish())
        });
        converted.map_err(|error| refusal.take().unwrap_or_else(|| error.into()))
    }
}

type Parse<'p> =
    &'p mut dyn FnMut(&mut Conversion<'_, '_>, &Layout, &mut BatchWriter<'_>) -> Result<(), Error>;

struct Caller<'c>(&'c dyn Fn(Event) -> Result<(), Error>);

impl Destination for Caller<'_> {
    fn write(&mut self, batch: RecordBatch) -> Result<(), Error> {
        self.0(Event::Batch(batch))
    }
}

impl fmt::Debug for Reader {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        (f.debug_struct("Reader").field("records", &self.records)).finish_non_exhaustive()
    }
}
