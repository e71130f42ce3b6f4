//! The files that `dfdl parse` writes with `-I parquet` and `-I arrow`.

mod parquet;

use std::io::Write;

use arrow_array::RecordBatch;
use arrow_ipc::writer::FileWriter;
use arrow_schema::ArrowError;
use dfdl_core::__private::tables::{RecordPath, RecordWriter};
use dfdl_core::Error;
use dfdl_core::converter::{TableFile, TableFormat};

use crate::layout::Layout;
use crate::writer::{BatchWriter, Destination, failure};

/// The columns of some records, for the `dfdl` command.
pub fn lay_out_table(records: &RecordPath<'_>) -> Result<Box<dyn TableFormat>, String> {
    Ok(Box::new(Layout::of(records)?))
}

impl TableFormat for Layout {
    fn file_writer<'w>(
        &'w self,
        file: TableFile,
        threads: usize,
        output: &'w mut dyn Write,
    ) -> Result<Box<dyn RecordWriter + 'w>, Error> {
        Ok(Box::new(match file {
            TableFile::Parquet => {
                BatchWriter::new(self, parquet::File::new(&self.schema, threads, output)?)
            }
            TableFile::Arrow => {
                let file = FileWriter::try_new(output, &self.schema).map_err(ipc_failure)?;
                BatchWriter::new(self, file)
            }
        }))
    }
}

/// The command tells a closed pipe from other failures by the kind of the error.
fn ipc_failure(error: ArrowError) -> Error {
    match error {
        ArrowError::IoError(_, cause) => cause.into(),
        other => failure(other),
    }
}

impl<W: Write> Destination for FileWriter<W> {
    fn write(&mut self, batch: RecordBatch) -> Result<(), Error> {
        FileWriter::write(self, &batch).map_err(ipc_failure)
    }

    fn finish(&mut self) -> Result<(), Error> {
        FileWriter::finish(self).map_err(ipc_failure)
    }
}
