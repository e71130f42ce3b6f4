//! Going on after a bad record, which items and messages share.

use std::ops::Range;

use super::buffer::Buffer;
use crate::base::error::{Error, ErrorKind, Skipped};
use crate::base::limits::Limits;
use crate::engine::route::RecordBounds;

pub(super) struct Skipping<'p> {
    /// `None` where the format does not show where a record ends.
    pub bounds: Option<RecordBounds<'p>>,
    /// A bad record that more pieces may belong to. It is reported once something good follows.
    pub held: Option<Error>,
}

impl<'p> Skipping<'p> {
    pub fn new(bounds: Option<RecordBounds<'p>>) -> Self {
        Self { bounds, held: None }
    }

    /// Passes the pending data up to the end of `range`, which is the record that `error` is about.
    /// Gives the error if it can be reported now.
    pub fn pass(
        &mut self,
        buffer: &mut Buffer<'_>,
        range: Range<usize>,
        number: u64,
        error: Error,
        limits: &Limits,
    ) -> Option<Error> {
        let mut error = self.held.take().unwrap_or(error);
        let skipped = error.skipped_mut().get_or_insert_with(|| Skipped {
            number,
            offset: buffer.offset() + range.start as u64,
            bytes: Vec::new(),
        });
        skipped
            .bytes
            .extend_from_slice(&buffer.pending()[range.clone()]);
        buffer.consume(range.end);
        let may_go_on = self
            .bounds
            .as_ref()
            .is_some_and(RecordBounds::can_end_early);
        if may_go_on && skipped.bytes.len() < limits.stream_buffer {
            self.held = Some(error);
            return None;
        }
        Some(error)
    }

    /// The error that ends a stream at a record that cannot be passed.
    pub fn dead_end(&self, mut error: Error, number: u64) -> Error {
        let why = match self.bounds {
            None => {
                "the format gives a record no fixed size, no length and no delimiter of its own"
            }
            Some(_) => "its length cannot be read, or leads to no place in the data",
        };
        error.add_note(format!(
            "no record can be found after record {number}, because {why}"
        ));
        error
    }
}

/// Whether the data is at fault, and not the format, a limit or the reader.
pub(super) fn is_skippable(error: &Error) -> bool {
    error.kind() == ErrorKind::Parse
}
