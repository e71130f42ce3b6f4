//! Putting failures into words, which only the explaining pass and fatal errors pay for.

use std::fmt::Write;

use super::Parser;
use crate::base::error::{Error, ErrorKind, quote};
use crate::base::fault::{Fault, FaultKind, Halt};
use crate::state::run::{Event, Observation, path_of};
use crate::state::view::Frame;
use crate::value::encoding::{Codec, Decoded};
use crate::value::span::Span;

const SHOWN_BYTES: usize = 12;
const SHOWN_CHARACTERS: usize = 33;

/// The data that a failure is about, and how to show it.
#[derive(Clone, Copy)]
pub(super) struct Found {
    pub span: Span,
    pub codec: Option<Codec>,
}

impl Parser<'_, '_> {
    /// What lies ahead of the cursor.
    pub(super) fn rest(&self, codec: Option<Codec>) -> Option<Found> {
        Some(Found {
            span: Span {
                start: self.pos,
                end: self.end,
            },
            codec,
        })
    }

    /// A processing error. The message is made only when explaining.
    #[inline]
    pub(super) fn fail(
        &mut self,
        frame: &Frame<'_>,
        found: Option<Found>,
        message: impl FnOnce() -> String,
    ) -> Halt {
        if self.explaining {
            self.note(frame, Error::new(ErrorKind::Parse, message()), found);
        }
        Halt::Failed
    }

    #[inline(never)]
    pub(super) fn fault(&mut self, frame: &Frame<'_>, fault: Fault, found: Option<Found>) -> Halt {
        let (halt, fault) = match fault.kind {
            FaultKind::Processing if !self.explaining => return Halt::Failed,
            FaultKind::Processing => (Halt::Failed, fault),
            // The document's driver starts again if the length was not being recorded.
            FaultKind::Pending => (
                Halt::Fatal,
                Fault::schema(
                    "an expression needs the length of an element that is not parsed yet",
                ),
            ),
            FaultKind::Schema | FaultKind::Limit => (Halt::Fatal, fault),
        };
        self.note(frame, Error::from_fault(fault, ErrorKind::Parse), found);
        halt
    }

    #[cold]
    pub(super) fn incomplete(&mut self) -> Halt {
        self.failure = Some(Error::new(ErrorKind::Incomplete, "more data is needed"));
        Halt::Fatal
    }

    #[cold]
    fn note(&mut self, frame: &Frame<'_>, error: Error, found: Option<Found>) {
        let at = found.map_or(self.pos, |found| found.span.start);
        self.failure = Some(
            error
                .at(path_of(frame), Some(at))
                .finding(found.map(|found| self.show(found))),
        );
    }

    pub(super) fn show(&self, Found { span, codec }: Found) -> String {
        if span.bits() == 0 {
            return if span.end == self.end {
                "the end of the data"
            } else {
                "nothing"
            }
            .to_owned();
        }
        let (mut text, mut at) = (String::new(), span.start);
        while let Some(codec) = codec
            && let Decoded::Char(character, bits) = codec.decode_char(self.data, at, span.end)
            && text.chars().count() < SHOWN_CHARACTERS
        {
            text.push(character);
            at += bits;
        }
        if !text.is_empty() {
            return quote(&text);
        }
        let bytes = &self.data[(span.start / 8) as usize..span.end.div_ceil(8) as usize];
        text.push_str(if bytes.len() == 1 {
            "the byte"
        } else {
            "the bytes"
        });
        for byte in bytes.iter().take(SHOWN_BYTES) {
            let _ = write!(text, " {byte:02X}");
        }
        text + if bytes.len() > SHOWN_BYTES {
            " ..."
        } else {
            ""
        }
    }

    /// Keeps a failure that backtracking suppresses, if none got farther.
    #[inline]
    pub(super) fn suppress(&mut self) {
        if let Some(failure) = self.failure.take() {
            self.keep_farthest(failure);
        }
    }

    pub(super) fn keep_farthest(&mut self, failure: Error) {
        if self
            .farthest
            .as_ref()
            .is_none_or(|farthest| farthest.reach() <= failure.reach())
        {
            self.farthest = Some(failure);
        }
    }

    /// The error for the caller: the last failure, with the farthest one if that tells more.
    pub(crate) fn take_error(&mut self) -> Error {
        let mut error = self
            .failure
            .take()
            .unwrap_or_else(|| Error::new(ErrorKind::Parse, "the data does not match the format"));
        error.add_farthest(self.farthest.take());
        error
    }

    /// Tells the observer, if there is one, about the element or nested group at `frame`.
    #[cold]
    pub(super) fn observe(&self, frame: &Frame<'_>, event: Event<'_>) {
        if let Some(observer) = &self.run.options.tracer {
            observer(&Observation {
                frame,
                event,
                data: self.data,
                position: self.pos,
            });
        }
    }
}
