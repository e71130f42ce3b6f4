//! A parser that is inside a document's array, between the pieces of its input.

use super::buffer::Buffer;
use crate::base::error::{Error, ErrorKind, Finding};
use crate::engine::parse::{ArrayCheckpoint, Extent, Inside, Parser, Unseen};
use crate::engine::reflect::{Slot, Target};
use crate::engine::route::{Cutting, RecordBounds, Route};
use crate::plan::BitOrder;
use crate::state::options::Options;
use crate::state::run::{Run, path_of};
use crate::state::view::{Content, Frame, View};

/// How many items are parsed ahead at most.
const BATCH: usize = 256;

pub(super) struct Paused<'p> {
    pub route: Route<'p>,
    /// It is taken out only while the parser runs.
    run: Option<Run>,
    /// Where the parser is in the first pending byte.
    pub bit: u64,
    bit_order: BitOrder,
    pub inside: Inside,
    pub findings: Vec<Finding>,
    /// What `inside` was before the first item.
    pub array_start: ArrayCheckpoint,
    /// No item is parsed that starts at this offset or later.
    pub limit: u64,
}

/// Takes each item as soon as it is parsed, for a caller that may refuse one.
pub(super) struct Taker<'t> {
    /// How many items it wants.
    pub most: usize,
    pub take: &'t mut dyn FnMut(View<'_>) -> Result<(), Error>,
}

/// Why a batch of items ended.
pub(super) enum Stop {
    /// There may be more items in the pending data.
    Full,
    NeedsMore,
    /// No further item was found.
    End(ArrayEnd),
    Failed(Error),
}

pub(super) struct ArrayEnd {
    /// Why what follows is no item.
    pub reason: Option<Error>,
    /// What is wrong with the array as a whole, if this really is its end.
    pub findings: Vec<Finding>,
}

/// Why what follows an array is not the rest of the document.
pub(super) struct NoTrailer {
    pub error: Error,
    pub is_left_over: bool,
}

impl<'p> Paused<'p> {
    /// Parses up to the array, into `header`. Gives the number of whole bytes that this took.
    pub fn after_header(
        route: &Route<'p>,
        buffer: &Buffer<'_>,
        options: &Options,
        header: &mut dyn Target<'_>,
    ) -> Result<(Self, usize), Error> {
        let root = route.root();
        let extent = if buffer.ended {
            Extent::Prefix
        } else {
            Extent::Partial
        };
        let mut parser = Parser::for_document(buffer.pending(), None, options, extent, root)?;
        let inside = parser.passes(root, |parser| parser.header(&route.levels, header))?;
        let paused = Self {
            route: route.clone(),
            bit: parser.pos % 8,
            bit_order: parser.bit_order,
            array_start: inside.checkpoint(),
            limit: u64::MAX,
            inside,
            findings: parser.take_findings(root),
            run: Some(parser.run),
        };
        Ok((paused, (parser.pos / 8) as usize))
    }

    /// Runs the parser on the pending data, and gives the number of whole bytes that it took.
    pub fn resume<'a, T>(
        &mut self,
        buffer: &Buffer<'_>,
        lent: Option<&'a [u8]>,
        parse: impl FnOnce(&mut Parser<'a, '_>, &Route<'p>, &mut Inside) -> T,
    ) -> (T, usize) {
        let run = self.run.take().expect("the last call gave it back");
        let mut parser = Parser::new(buffer.pending(), lent, run);
        (parser.pos, parser.bit_order) = (self.bit, self.bit_order);
        (parser.open, parser.origin) = (!buffer.ended, 8 * buffer.offset());
        parser.run.starved.set(false);
        parser.run.lengths.forget();
        (parser.run.decoded, parser.run.depth) = (0, self.route.levels.len());
        let outcome = parse(&mut parser, &self.route, &mut self.inside);
        buffer.place_findings(std::mem::take(&mut parser.run.findings), &mut self.findings);
        (self.bit, self.bit_order) = (parser.pos % 8, parser.bit_order);
        let taken = (parser.pos / 8) as usize;
        self.run = Some(parser.run);
        (outcome, taken)
    }

    /// The bit of the pending data that an offset stands for.
    pub fn bit_of(buffer: &Buffer<'_>, offset: u64) -> u64 {
        offset.saturating_sub(buffer.offset()).saturating_mul(8)
    }

    /// Adds items to an empty slot, and gives how many are good, why there are no more, and the
    /// bytes taken. What the slot holds beyond the good ones was rejected.
    pub fn items<'a>(
        &mut self,
        buffer: &Buffer<'_>,
        lent: Option<&'a [u8]>,
        header: Content<'_>,
        slot: &mut dyn Slot<'a>,
        mut taker: Option<Taker<'_>>,
    ) -> (usize, Stop, usize) {
        let (before, until) = (self.inside.count(), Self::bit_of(buffer, self.limit));
        let (mut stop, taken) = self.resume(buffer, lent, |parser, route, inside| {
            let array = route.array();
            Parser::with_header(None, &route.levels, header, &mut |frame| {
                if taker.is_none() {
                    let (end, open) = (parser.end, parser.open);
                    (parser.end, parser.open) = (end.min(until), open || until < end);
                    parser.plain_items(frame, array, inside, BATCH, slot);
                    (parser.end, parser.open) = (end, open);
                }
                // An item that does not end in the buffer is dear, so it waits for its own turn.
                let general = if slot.count() == 0 { BATCH } else { 0 };
                for index in 0..general.min(taker.as_ref().map_or(BATCH, |taker| taker.most)) {
                    if parser.pos >= until {
                        break;
                    }
                    let findings = parser.run.findings.len();
                    let before =
                        (taker.as_mut()).map(|it| (it, parser.checkpoint(), inside.checkpoint()));
                    match parser.passes(header.group, |parser| {
                        parser.item(frame, array, inside, slot)
                    }) {
                        Ok(true) => {
                            if let Some((taker, start, state)) = before
                                && let Err(refusal) = (taker.take)(slot.get(index))
                            {
                                parser.reset(start);
                                inside.reset(state);
                                let item =
                                    Frame::of_member(Some(frame), array.member(), inside.count());
                                return Stop::Failed(refusal.at(path_of(&item), Some(start.pos)));
                            }
                        }
                        Ok(false) => {
                            let findings = parser.run.findings.split_off(findings);
                            let reason = parser.why_no_item(frame, array, inside, slot);
                            return Stop::End(ArrayEnd { reason, findings });
                        }
                        Err(error) if error.kind() == ErrorKind::Incomplete => {
                            return Stop::NeedsMore;
                        }
                        Err(error) => return Stop::Failed(error),
                    }
                }
                Stop::Full
            })
        });
        if let Stop::End(ArrayEnd { findings, .. }) = &mut stop {
            buffer.place_findings(std::mem::take(findings), findings);
        }
        (self.inside.count() - before, stop, taken)
    }

    /// Parses the rest of the input, into a copy of the header.
    pub fn trailer(
        &mut self,
        buffer: &Buffer<'_>,
        unseen: Unseen,
        header: Content<'_>,
        document: &mut dyn Target<'_>,
    ) -> Result<(), NoTrailer> {
        let mut is_left_over = false;
        let (finished, _) = self.resume(buffer, None, |parser, route, inside| {
            (parser.unseen, parser.run.depth) = (unseen, 0);
            let finished = parser.passes(header.group, |parser| {
                document.clear();
                parser.trailer(&route.levels, inside, header, document)?;
                is_left_over = true;
                parser.end_of_stream(header.group)
            });

            finished.and_then(|()| parser.run.check_bindings())
        });
        finished.map_err(|error| NoTrailer {
            error,
            is_left_over,
        })
    }

    /// Passes the items that start before an offset, as [`Parser::pass_items`] does, and gives the
    /// bytes taken. An error means that more data is needed.
    pub fn pass_items(
        &mut self,
        buffer: &Buffer<'_>,
        header: Content<'_>,
        cutting: &Cutting<'_>,
        until: u64,
    ) -> (Result<Option<u64>, ()>, usize) {
        let until = Self::bit_of(buffer, until);
        self.resume(buffer, None, |parser, route, inside| {
            let passed = Parser::with_header(None, &route.levels, header, &mut |frame| {
                parser.pass_items(frame, route.array(), inside, cutting, until)
            });
            passed.map_err(drop)
        })
    }

    /// Finds the pending bytes of the next item without parsing it. If `accept` takes them, the
    /// parser goes on after them. An error means that more data is needed.
    pub fn pass_item(
        &mut self,
        buffer: &Buffer<'_>,
        header: Content<'_>,
        bounds: &RecordBounds<'_>,
        accept: impl FnOnce(&std::ops::Range<usize>) -> bool,
    ) -> Result<Option<std::ops::Range<usize>>, ()> {
        let (passed, _) = self.resume(buffer, None, |parser, route, inside| {
            let (checkpoint, mut after) = (parser.checkpoint(), inside.clone());
            let start = Parser::with_header(None, &route.levels, header, &mut |frame| {
                parser.pass_item(frame, route.array(), &mut after, bounds)
            });
            let is_whole =
                |start: &u64| (start | parser.pos).is_multiple_of(8) && parser.pos > checkpoint.pos;
            let bytes = |start| (start / 8) as usize..(parser.pos / 8) as usize;
            let range = start.map(|start| start.filter(is_whole).map(bytes).filter(accept));
            match range {
                Ok(Some(_)) => *inside = after,
                _ => parser.reset(checkpoint),
            }
            range.map_err(drop)
        });
        passed
    }
}
