//! Reading one document after another, for any type.

use std::io::Read;

use super::buffer::Buffer;
use super::skipping::{Skipping, is_skippable};
use crate::base::error::{Error, ErrorKind, Finding, FindingKind};
use crate::engine::parse::{Extent, Parser};
use crate::engine::route::RecordBounds;
use crate::plan::Group;
use crate::state::options::Options;
use crate::state::run::root_member;

pub(crate) struct RawMessages<'p> {
    pub buffer: Buffer<'p>,
    pub options: Options,
    /// Those of the last message.
    pub findings: Vec<Finding>,
    /// How many messages there have been, good or bad.
    pub count: u64,
    pub failed: bool,
    /// Present if bad messages are skipped.
    skipping: Option<Skipping<'p>>,
}

/// The chance to parse a message from the pending data.
pub(crate) struct Attempt<'t> {
    pub data: &'t [u8],
    pub options: &'t Options,
    pub extent: Extent,
    rejects_invalid: bool,
    /// Whether an error about the data before must be given first.
    must_wait: bool,
    outcome: &'t mut Outcome,
}

enum Outcome {
    NeedsMore,
    /// A good message of so many bytes.
    Good(usize, Vec<Finding>),
    /// With the length of the message, if that is known.
    Bad(Error, Option<usize>),
}

impl Attempt<'_> {
    /// Takes the length and the findings of the message, and tells whether it is to be used.
    pub fn judge(self, parsed: Result<(usize, Vec<Finding>), Error>) -> bool {
        let is_invalid = |finding: &&Finding| finding.kind() == FindingKind::Validation;
        *self.outcome = match parsed {
            Ok((0, _)) => Outcome::Bad(no_progress(), None),
            Ok((len, findings)) => match findings.iter().find(is_invalid) {
                Some(invalid) if self.rejects_invalid => {
                    Outcome::Bad(invalid.to_error(), Some(len))
                }
                _ => Outcome::Good(len, findings),
            },
            Err(error) if error.kind() == ErrorKind::Incomplete => Outcome::NeedsMore,
            Err(error) => Outcome::Bad(error, None),
        };
        matches!(self.outcome, Outcome::Good(..)) && !self.must_wait
    }
}

impl<'p> RawMessages<'p> {
    pub fn new(root: &'p Group<'p>, options: Options) -> Self {
        Self {
            buffer: Buffer::new(root),
            options: Options {
                bit_len: None,
                ..options
            },
            findings: Vec::new(),
            count: 0,
            failed: false,
            skipping: None,
        }
    }

    /// Goes on after a bad or invalid message, where the format shows where the next one starts.
    pub fn skip_errors(&mut self) {
        let bounds = RecordBounds::of(&root_member(self.buffer.root), None);
        self.skipping = Some(Skipping::new(bounds));
    }

    fn take_held(&mut self) -> Option<Error> {
        self.skipping.as_mut()?.held.take()
    }

    /// Has `parse` try until it may use a message. It gives `None` at the end of the stream.
    pub fn next(
        &mut self,
        reader: &mut dyn Read,
        parse: &mut dyn FnMut(Attempt<'_>) -> Result<(), Error>,
    ) -> Option<Result<(), Error>> {
        self.findings.clear();
        while !self.failed {
            let (data, mut outcome) = (self.buffer.pending(), Outcome::NeedsMore);
            let must_wait = (self.skipping.as_ref()).is_some_and(|all| all.held.is_some());
            if data.is_empty() && self.buffer.ended {
                break;
            }
            if !data.is_empty()
                && let Err(error) = parse(Attempt {
                    data,
                    options: &self.options,
                    extent: self.extent(),
                    rejects_invalid: self.skipping.is_some(),
                    must_wait,
                    outcome: &mut outcome,
                })
            {
                self.failed = true;
                return Some(Err(error));
            }
            let step = match outcome {
                Outcome::Good(..) if must_wait => break,
                Outcome::Good(len, findings) => {
                    self.buffer.place_findings(findings, &mut self.findings);
                    self.buffer.consume(len);
                    self.count += 1;
                    return Some(Ok(()));
                }
                Outcome::Bad(error, len) => self.skip(reader, error, len),
                Outcome::NeedsMore => self.buffer.fill(reader, &self.options.limits),
            };
            match step {
                Ok(()) => {}
                Err(error) if error.skipped().is_some() || error.kind() == ErrorKind::Io => {
                    return Some(Err(error));
                }
                // The next call comes to the same error.
                Err(_) if must_wait => break,
                Err(error) => {
                    self.failed = true;
                    return Some(Err(error));
                }
            }
        }
        self.take_held().map(Err)
    }

    fn extent(&self) -> Extent {
        if self.buffer.ended {
            Extent::Prefix
        } else {
            Extent::Partial
        }
    }

    /// Passes a bad message, or reads what is needed to. Gives its error, unless that must wait.
    fn skip(
        &mut self,
        reader: &mut dyn Read,
        error: Error,
        len: Option<usize>,
    ) -> Result<(), Error> {
        let (error, extent) = (self.buffer.place(error), self.extent());
        let Some(skipping) = self.skipping.as_mut().filter(|_| is_skippable(&error)) else {
            return Err(error);
        };
        let (root, number) = (self.buffer.root, self.count + 1);
        let len = match (len, &skipping.bounds) {
            (None, Some(bounds)) => {
                let (data, holder) = (self.buffer.pending(), root_member(root));
                let mut parser = Parser::for_document(data, None, &self.options, extent, root)?;
                match parser.pass_record(None, &holder, bounds, None) {
                    Ok(is_found) => is_found.then_some(parser.pos.div_ceil(8) as usize),
                    Err(_) => return self.buffer.fill(reader, &self.options.limits),
                }
            }
            (len, _) => len,
        };
        let Some(len) = len.filter(|&len| len > 0) else {
            return Err(skipping.dead_end(error, number));
        };
        self.count += u64::from(skipping.held.is_none());
        let due = skipping.pass(
            &mut self.buffer,
            0..len,
            number,
            error,
            &self.options.limits,
        );
        due.map_or(Ok(()), Err)
    }

    /// Whether a message that direct code reads can be given with nothing else done.
    #[inline]
    pub fn is_plain(&self) -> bool {
        !self.failed
            && self.findings.is_empty()
            && (self.skipping.as_ref()).is_none_or(|all| all.held.is_none())
    }
}

#[cold]
fn no_progress() -> Error {
    Error::new(
        ErrorKind::Parse,
        "expected a message that takes some of the data that is left",
    )
    .at(String::new(), Some(0))
}
