//! Reading the items of one large array, for any types.

use std::io::Read;
use std::mem;

use super::buffer::Buffer;
#[cfg(any(feature = "xml", feature = "json"))]
use super::paused::Taker;
use super::paused::{ArrayEnd, Paused, Stop};
use super::skipping::{Skipping, is_skippable};
use crate::base::error::{Error, ErrorKind, Finding};
use crate::base::limits::Limits;
#[cfg(any(feature = "xml", feature = "json"))]
use crate::engine::parse::{Block, FixedLayout, Parser};
use crate::engine::parse::{Rejections, Unseen};
use crate::engine::reflect::{Slot, Target};
use crate::engine::route::Route;
use crate::plan::Count;
use crate::state::options::Options;
use crate::state::view::Content;

/// How much data is read before a bad trailer is reported, so that the error can quote it.
const QUOTED: usize = 1024;

pub(crate) struct RawItems<'p> {
    pub(super) buffer: Buffer<'p>,
    pub(super) parser: Paused<'p>,
    limits: Limits,
    /// Present if bad records are skipped.
    skipping: Option<Skipping<'p>>,
    pub(super) next: Next,
}

/// What is to be done next.
pub(super) enum Next {
    Items,
    Trailer(ArrayEnd),
    /// Pass the record that `error` is about. It may be a bad trailer, where one is required.
    Skip {
        error: Error,
        as_trailer: Option<Error>,
    },
    Report(Error),
    Finished,
    Failed,
}

/// The chance to parse the items that the pending data holds.
pub(crate) struct Batch<'b, 'p> {
    parser: &'b mut Paused<'p>,
    buffer: &'b Buffer<'p>,
    header: Content<'b>,
    outcome: &'b mut (usize, Stop, usize),
}

impl<'b> Batch<'b, '_> {
    /// Adds items that own their data to an empty slot. Only so many are good as the result says.
    pub fn parse_owned(self, slot: &mut dyn Slot<'_>) -> usize {
        *self.outcome = self
            .parser
            .items(self.buffer, None, self.header, slot, None);
        self.outcome.0
    }
}

#[cfg(any(feature = "xml", feature = "json"))]
impl<'b> Batch<'b, '_> {
    /// The same as [`Self::parse_owned`], with items that borrow from the stream's buffer.
    pub fn parse_borrowed(self, slot: &mut dyn Slot<'b>) -> usize {
        self.parse_lent(slot, None)
    }

    /// The same for so many at most, each of which goes to `take` at once. One that it refuses is bad.
    pub fn parse_each(
        self,
        slot: &mut dyn Slot<'b>,
        most: usize,
        take: &mut dyn FnMut(crate::state::view::View<'_>) -> Result<(), Error>,
    ) -> usize {
        self.parse_lent(slot, Some(Taker { most, take }))
    }

    fn parse_lent(self, slot: &mut dyn Slot<'b>, taker: Option<Taker<'_>>) -> usize {
        let lent = Some(self.buffer.pending());
        *self.outcome = (self.parser).items(self.buffer, lent, self.header, slot, taker);
        self.outcome.0
    }

    /// Has `take` read items by columns, and gives how many it did. If none, the chance remains.
    pub fn parse_blocks(
        &mut self,
        layout: &FixedLayout<'_>,
        take: &mut dyn for<'a> FnMut(&mut Block<'_, 'a, '_>),
    ) -> usize {
        let (buffer, header, before) = (self.buffer, self.header, self.parser.inside.count());
        let (lent, until) = (buffer.pending(), Paused::bit_of(buffer, self.parser.limit));
        let ((), taken) = (self.parser).resume(buffer, Some(lent), |parser, route, inside| {
            Parser::with_header(None, &route.levels, header, &mut |frame| {
                parser.blocks(frame, layout, inside, until, take);
            })
        });
        *self.outcome = (self.parser.inside.count() - before, Stop::Full, taken);
        self.outcome.0
    }
}

pub(crate) type TakeBatch<'t, 'p> = &'t mut dyn FnMut(Batch<'_, 'p>) -> Result<(), Error>;

impl<'p> RawItems<'p> {
    /// Parses up to the array, into `header`.
    pub fn start(
        route: &Route<'p>,
        reader: &mut dyn Read,
        options: Options,
        header: &mut dyn Target<'_>,
    ) -> Result<Self, Error> {
        let options = Options {
            bit_len: None,
            ..options
        };
        let mut buffer = Buffer::new(route.root());
        let (parser, taken) = loop {
            match Paused::after_header(route, &buffer, &options, header) {
                Err(error) if error.kind() == ErrorKind::Incomplete => {
                    buffer.fill(reader, &options.limits)?
                }
                outcome => break outcome?,
            }
        };
        buffer.consume(taken);
        Ok(Self {
            buffer,
            parser,
            limits: options.limits,
            skipping: None,
            next: Next::Items,
        })
    }

    /// Goes on after a bad or invalid item, where the format shows where the next one starts.
    pub fn skip_errors(&mut self) {
        let bounds = self.parser.route.bounds();
        if bounds.is_some() {
            self.parser.inside.rejections = Rejections {
                surplus: !self.parser.route.runs_into_trailer(),
                invalid: true,
            };
        }
        self.skipping = Some(Skipping::new(bounds));
    }

    pub fn take_findings(&mut self) -> Vec<Finding> {
        mem::take(&mut self.parser.findings)
    }

    /// Whether the whole document has been read, with no error that ended the stream.
    pub fn is_finished(&self) -> bool {
        matches!(self.next, Next::Finished)
    }

    /// Whether there is anything more to get from [`Self::advance`].
    pub fn has_more(&self) -> bool {
        !matches!(self.next, Next::Finished | Next::Failed)
    }

    /// Goes on until `take` has had some items, or there is an error, or `document` has the header
    /// and the trailer. An error about a skipped record comes before any items of the same call.
    pub fn advance(
        &mut self,
        reader: &mut dyn Read,
        header: Content<'_>,
        take: TakeBatch<'_, 'p>,
        document: &mut dyn Target<'_>,
    ) -> Result<(), Error> {
        while !self.is_at_limit() {
            let is_due = match mem::replace(&mut self.next, Next::Failed) {
                Next::Items => self.items(reader, header, take)?,
                Next::Trailer(end) => self.trailer(reader, header, end, document)?,
                Next::Skip { error, as_trailer } => self.skip(reader, header, error, as_trailer)?,
                Next::Report(error) if self.held().is_none() => return Err(error),
                waiting => {
                    self.next = waiting;
                    true
                }
            };
            if is_due {
                let held = self.skipping.as_mut().and_then(|all| all.held.take());
                return held.map_or(Ok(()), Err);
            }
        }
        Ok(())
    }

    fn held(&self) -> Option<&Error> {
        self.skipping.as_ref()?.held.as_ref()
    }

    /// Reads more, so that `next` can be tried again. After the reader's own error it still can.
    fn fill(&mut self, reader: &mut dyn Read, next: Next) -> Result<bool, Error> {
        self.next = next;
        match self.buffer.fill(reader, &self.limits) {
            Err(error) if error.kind() != ErrorKind::Io => self.next = Next::Report(error),
            outcome => outcome?,
        }
        Ok(false)
    }

    /// Each of these steps tells whether there is something for the caller.
    fn items(
        &mut self,
        reader: &mut dyn Read,
        header: Content<'_>,
        take: TakeBatch<'_, 'p>,
    ) -> Result<bool, Error> {
        let mut outcome = (0, Stop::Full, 0);
        take(Batch {
            parser: &mut self.parser,
            buffer: &self.buffer,
            header,
            outcome: &mut outcome,
        })?;
        let (count, stop, taken) = outcome;
        let needs_more = count == 0 && matches!(stop, Stop::NeedsMore);
        self.next = match stop {
            Stop::Full | Stop::NeedsMore => Next::Items,
            Stop::End(end) => Next::Trailer(ArrayEnd {
                reason: end.reason.map(|reason| self.buffer.place(reason)),
                ..end
            }),
            Stop::Failed(error) if self.skipping.is_some() && is_skippable(&error) => Next::Skip {
                error: self.buffer.place(error),
                as_trailer: None,
            },
            Stop::Failed(error) => Next::Report(self.buffer.place(error)),
        };
        self.buffer.consume(taken);
        if needs_more {
            return self.fill(reader, Next::Items);
        }
        Ok(count > 0)
    }

    fn trailer(
        &mut self,
        reader: &mut dyn Read,
        header: Content<'_>,
        mut end: ArrayEnd,
        document: &mut dyn Target<'_>,
    ) -> Result<bool, Error> {
        let known = self.parser.findings.len();
        let Err(mut failure) =
            (self.parser).trailer(&self.buffer, Unseen::NOTHING, header, document)
        else {
            self.parser.findings.splice(known..known, end.findings);
            self.next = Next::Finished;
            return Ok(true);
        };
        if failure.error.kind() == ErrorKind::Incomplete {
            return self.fill(reader, Next::Trailer(end));
        }
        let may_be_item = self.parser.inside.has_room()
            && !matches!(
                self.parser.route.array().element().occurs.count,
                Count::StopValue(_)
            )
            && !self.buffer.pending().is_empty();
        if self.skipping.is_some() && may_be_item && is_skippable(&failure.error) {
            let as_trailer = self.buffer.place(failure.error);
            self.next = match end.reason {
                Some(error) => Next::Skip {
                    as_trailer: Some(as_trailer).filter(|_| !failure.is_left_over),
                    error,
                },
                None => Next::Skip {
                    error: as_trailer,
                    as_trailer: None,
                },
            };
            return Ok(false);
        }
        if !self.buffer.ended && self.buffer.pending().len() < QUOTED.min(self.limits.stream_buffer)
        {
            return self.fill(reader, Next::Trailer(end));
        }
        if failure.is_left_over && !self.buffer.ended {
            let unseen = self.buffer.count_rest(reader, &self.limits);
            let counted = (self.parser).trailer(&self.buffer, unseen, header, document);
            failure = counted.err().unwrap_or(failure);
        }
        let mut error = self.buffer.place(failure.error);
        error.add_farthest(end.reason.take());
        self.parser.findings.append(&mut end.findings);
        self.next = Next::Report(error);
        Ok(false)
    }

    fn skip(
        &mut self,
        reader: &mut dyn Read,
        header: Content<'_>,
        error: Error,
        as_trailer: Option<Error>,
    ) -> Result<bool, Error> {
        let Some(skipping) = &mut self.skipping else {
            return Err(error);
        };
        let (number, pending) = (
            self.parser.inside.count() as u64 + 1,
            self.buffer.pending().len(),
        );
        // What comes last is the trailer, however bad.
        let mut is_trailer = false;
        let passed = skipping.bounds.as_ref().map_or(Ok(None), |bounds| {
            self.parser
                .pass_item(&self.buffer, header, bounds, |range| {
                    is_trailer = as_trailer.is_some() && range.end == pending;
                    !is_trailer
                })
        });
        self.next = match (passed, as_trailer) {
            (Ok(Some(range)), _) => {
                if skipping.held.is_none() {
                    self.parser.inside.count_skipped();
                }
                self.next = Next::Items;
                let due = skipping.pass(&mut self.buffer, range, number, error, &self.limits);
                return due.map_or(Ok(false), Err);
            }
            (Ok(None), Some(mut last))
                if is_trailer && self.buffer.ended
                    || !is_trailer && last.reach() > error.reach() =>
            {
                last.add_farthest(Some(error));
                Next::Report(last)
            }
            (Ok(None), _) if !is_trailer => Next::Report(skipping.dead_end(error, number)),
            (_, as_trailer) => return self.fill(reader, Next::Skip { error, as_trailer }),
        };
        Ok(false)
    }
}
