//! The writer that a conversion gives its records to, which makes a batch of each part of the input.

use std::io;

use arrow_array::RecordBatch;
use dfdl_core::__private::View;
use dfdl_core::__private::tables::{
    ColumnWriter, Converted, PartWriter, RecordFormat, RecordWriter,
};
use dfdl_core::Error;
use dfdl_model::plan::Member;

use crate::builder::Builder;
use crate::layout::{BATCH_BYTES, Layout};

/// Where batches go.
pub(crate) trait Destination {
    fn write(&mut self, batch: RecordBatch) -> Result<(), Error>;

    fn finish(&mut self) -> Result<(), Error> {
        Ok(())
    }
}

pub(crate) fn failure(error: impl std::error::Error + Send + Sync + 'static) -> Error {
    io::Error::other(error).into()
}

pub(crate) struct BatchWriter<'w> {
    builder: Builder<'w>,
    /// `None` where the batch of a part is taken for another writer.
    destination: Option<Box<dyn Destination + 'w>>,
}

impl<'w> BatchWriter<'w> {
    pub fn new(layout: &'w Layout, destination: impl Destination + 'w) -> Self {
        Self {
            builder: Builder::new(layout),
            destination: Some(Box::new(destination)),
        }
    }
}

impl PartWriter for BatchWriter<'_> {
    fn drain(&mut self) -> Result<(), Error> {
        if self.destination.is_none() {
            return Ok(());
        }
        let part = self.take()?;
        self.append(part)
    }

    fn take(&mut self) -> Result<Converted, Error> {
        Ok(Box::new(self.builder.finish().map_err(failure)?))
    }

    fn append(&mut self, part: Converted) -> Result<(), Error> {
        let batch = part.downcast::<Option<RecordBatch>>();
        match (*batch.expect("the part is a batch"), &mut self.destination) {
            (Some(batch), Some(destination)) => destination.write(batch),
            _ => Ok(()),
        }
    }

    fn columns(&mut self) -> Option<&mut dyn ColumnWriter> {
        Some(&mut self.builder)
    }
}

impl RecordWriter for BatchWriter<'_> {
    fn record(&mut self, member: &Member, record: View<'_>) -> Result<(), Error> {
        self.builder.record(member, record)
    }

    fn finish(&mut self) -> Result<(), Error> {
        self.drain()?;
        (self.destination.as_mut()).map_or(Ok(()), |destination| destination.finish())
    }
}

impl RecordFormat for Layout {
    /// It is small where a short record has many columns, as a choice of many branches gives.
    fn part_size(&self) -> u64 {
        let rows = BATCH_BYTES / self.row_width.max(1);
        rows.saturating_mul(self.least_input)
            .clamp(32 << 10, 1 << 20)
    }

    fn part_writer(&self) -> Box<dyn RecordWriter + '_> {
        Box::new(BatchWriter {
            builder: Builder::new(self),
            destination: None,
        })
    }
}
