//! An iterator over what another thread reads.

use std::io;
use std::sync::mpsc::{self, Receiver};
use std::thread::{self, JoinHandle};

use arrow_array::RecordBatch;
use arrow_schema::SchemaRef;
use dfdl_core::__private::tables::STACK_SIZE;
use dfdl_core::{Error, Finding};

use crate::Event;

/// An iterator over the batches of one input. It ends only once the whole document has parsed.
///
/// An error that has [`Error::skipped`] cost only that record, and more batches may follow it. The
/// thread that reads stays two batches ahead, and stops when the iterator is dropped.
#[derive(Debug)]
pub struct Batches {
    schema: SchemaRef,
    events: Receiver<Event>,
    reading: Option<JoinHandle<Result<(), Error>>>,
    findings: Vec<Finding>,
}

type Deliver<'s> = &'s mut dyn FnMut(Event) -> Result<(), Error>;

impl Batches {
    pub(crate) fn start(
        schema: SchemaRef,
        read: impl FnOnce(Deliver<'_>) -> Result<(), Error> + Send + 'static,
    ) -> Result<Self, Error> {
        let (sender, events) = mpsc::sync_channel(1);
        let reading = thread::Builder::new()
            .stack_size(STACK_SIZE)
            .spawn(move || {
                let dropped = |_| io::Error::from(io::ErrorKind::BrokenPipe).into();
                read(&mut |event| sender.send(event).map_err(dropped))
            })?;
        Ok(Self {
            schema,
            events,
            reading: Some(reading),
            findings: Vec::new(),
        })
    }

    /// The columns of every batch.
    pub fn schema(&self) -> SchemaRef {
        self.schema.clone()
    }

    /// Takes the findings of the batches so far.
    pub fn take_findings(&mut self) -> Vec<Finding> {
        std::mem::take(&mut self.findings)
    }
}

impl Iterator for Batches {
    type Item = Result<RecordBatch, Error>;

    fn next(&mut self) -> Option<Self::Item> {
        while let Ok(event) = self.events.recv() {
            match event {
                Event::Batch(batch) => return Some(Ok(batch)),
                Event::Skipped(error) => return Some(Err(error)),
                Event::Finding(finding) => self.findings.push(finding),
            }
        }
        match self.reading.take()?.join() {
            Ok(outcome) => outcome.err().map(Err),
            Err(panic) => std::panic::resume_unwind(panic),
        }
    }
}
