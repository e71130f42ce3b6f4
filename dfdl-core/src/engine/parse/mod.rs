//! The parser (section 9.3): the routines that parse any member from its plan.
//!
//! `table` settles for each member which routine reads it. A common simple element takes one of the
//! routines in `narrow`. All else goes through `element` and `representation`.
//!
//! Large routines are inlined only where they are optimized. Otherwise their stack frames would add
//! up, and `Limits::depth` would not keep a recursive type within the stack.

mod checksum;
mod choice;
mod content;
mod conversion;
mod document;
mod element;
mod explain;
mod framing;
mod group;
mod layered;
mod lead;
mod measure;
mod members;
mod narrow;
mod occurrences;
mod optional;
mod passing;
mod recovery;
mod representation;
mod separator;
mod sequence;
mod simple;
mod statements;
mod streamed;
mod strict;
mod table;
mod unordered;
mod validity;

pub use document::Extent;
pub(crate) use document::{Unseen, parse_document, parse_plainly, parse_root};
#[cfg(any(feature = "xml", feature = "json"))]
pub(crate) use narrow::FixedLayout;
#[cfg(any(feature = "xml", feature = "json"))]
pub use narrow::{Block, Cells, FixedContent, FixedField, FixedMember};
pub(crate) use passing::ArrayCheckpoint;
pub(crate) use recovery::Rejections;
pub(crate) use streamed::Inside;

use crate::base::error::Error;
use crate::base::fault::{Fault, Halt, Res};
use crate::plan::BitOrder;
use crate::state::run::{Ahead, Run, Site};
use crate::state::variables;
use crate::state::view::Frame;
use crate::value::budget::Budget;
use crate::value::delimiter::Window;
use crate::value::encoding::AsciiRun;
use crate::value::span::Span;

/// What a failed attempt costs beyond the bytes that it read, against `Limits::backtracking`.
pub(crate) const ATTEMPT_COST: u64 = 64;

/// The cursor over the data `'d`, from which values borrow for `'a`. Positions are in bits.
pub struct Parser<'a, 'd> {
    pub(crate) data: &'d [u8],
    /// The same data, unless a layer made it, so that values cannot borrow from it.
    pub(crate) lent: Option<&'a [u8]>,
    pub(crate) pos: u64,
    /// The end of the data, or of the nearest element of specified length.
    pub(crate) end: u64,
    /// Whether more data may follow `end`, so that nothing may be concluded from reaching it.
    pub(crate) open: bool,
    /// What a stream has counted beyond `end`, for the message about left-over data.
    pub(crate) unseen: Unseen,
    /// The position in the document of the first bit of `data`, for alignment.
    pub(crate) origin: u64,
    /// The order in which the bits of the current byte are being read.
    pub(crate) bit_order: BitOrder,
    /// How many enclosing points of uncertainty are unresolved.
    pub(crate) uncertain: u32,

    /// How many more occurrences may consume no data.
    pub(crate) empties: u64,
    /// Whether failures are put into words. The first pass over the data does not.
    pub(crate) explaining: bool,
    /// Whether the discriminators of the element that is failing were already evaluated.
    examined: bool,
    /// Whether `strict_parse` may have a finding to refuse.
    has_refusals: bool,
    /// Of `lent` and of `data`.
    lent_ascii: AsciiRun<'a>,
    ascii: AsciiRun<'d>,
    /// The failure that is on its way up.
    failure: Option<Error>,
    /// The farthest failure that backtracking suppressed.
    farthest: Option<Error>,
    /// What the latest hidden members took, in the pass that explains.
    hidden: Span,
    pub(crate) run: Run,
}

/// All that backtracking restores.
#[derive(Clone, Copy)]
pub(crate) struct Checkpoint {
    pub pos: u64,
    bit_order: BitOrder,
    findings: usize,
    variables: variables::Checkpoint,
}

/// How an attempt at a point of uncertainty ended, short of an error that passes through it.
pub(crate) enum Attempt<T> {
    Exists(T),
    /// It failed before anything resolved it. The cursor is still where it failed.
    Missing,
}

impl<'a, 'd> Parser<'a, 'd> {
    #[inline]
    pub(crate) fn new(data: &'d [u8], lent: Option<&'a [u8]>, mut run: Run) -> Self {
        let (size, limits) = (data.len() as u64, &run.options.limits);
        run.budget = Budget::for_input(data.len(), limits);
        Self {
            data,
            lent,
            pos: 0,
            end: 8 * size,
            open: false,
            unseen: Unseen::NOTHING,
            origin: 0,
            bit_order: BitOrder::MostSignificantBitFirst,
            uncertain: 0,

            empties: size.saturating_add(limits.empty_occurrences),
            explaining: false,
            examined: false,
            has_refusals: false,
            lent_ascii: AsciiRun::default(),
            ascii: AsciiRun::default(),
            failure: None,
            farthest: None,
            hidden: Span { start: 0, end: 0 },
            run,
        }
    }

    #[inline]
    fn window(&self) -> Window<'_> {
        Window {
            data: self.data,
            end: self.end,
            starved: &self.run.starved,
            budget: &self.run.budget,
        }
    }

    #[inline]
    fn ahead(&self) -> Ahead<'d> {
        Ahead {
            data: self.data,
            at: self.pos,
            end: self.end,
            order: self.bit_order,
        }
    }

    /// Asks for something at a frame, and turns a fault into a failure there.
    #[inline]
    fn at<T>(
        &mut self,
        frame: &Frame<'_>,
        ask: impl FnOnce(&Site<'_>) -> Result<T, Fault>,
    ) -> Res<T> {
        let answer = ask(&Site {
            run: &self.run,
            frame,
            ahead: self.ahead(),
        });
        self.settle(frame, answer)
    }

    /// Turns a fault into a failure, and stops where the answer needed more data than has come.
    #[inline]
    fn settle<T>(&mut self, frame: &Frame<'_>, answer: Result<T, Fault>) -> Res<T> {
        self.check_starved()?;
        answer.map_err(|fault| self.fault(frame, fault, None))
    }

    #[inline]
    fn check_starved(&mut self) -> Res<()> {
        if self.open && self.run.starved.get() {
            Err(self.incomplete())
        } else {
            Ok(())
        }
    }

    #[inline]
    pub(crate) fn checkpoint(&self) -> Checkpoint {
        Checkpoint {
            pos: self.pos,
            bit_order: self.bit_order,
            findings: self.run.findings.len(),
            variables: self.run.variables.checkpoint(),
        }
    }

    #[inline]
    pub(crate) fn reset(&mut self, checkpoint: Checkpoint) {
        (self.pos, self.bit_order) = (checkpoint.pos, checkpoint.bit_order);
        self.run.findings.truncate(checkpoint.findings);
        self.run.variables.restore(checkpoint.variables);
    }

    /// Resolves the nearest unresolved point of uncertainty (section 9.3.3.1).
    #[inline]
    pub(crate) fn discriminate(&mut self) {
        self.uncertain = self.uncertain.saturating_sub(1);
    }

    /// Parses at a point of uncertainty.
    #[inline]
    fn attempt<T>(
        &mut self,
        frame: &Frame<'_>,
        parse: impl FnOnce(&mut Self) -> Res<T>,
    ) -> Res<Attempt<T>> {
        let (level, start) = (self.uncertain, self.pos);
        self.uncertain += 1;
        let outcome = parse(self);
        let resolved = self.uncertain <= level;
        self.uncertain = self.uncertain.min(level);
        match outcome {
            Ok(value) => Ok(Attempt::Exists(value)),
            Err(Halt::Failed) if !resolved => self.charge(frame, start).map(|()| Attempt::Missing),
            Err(halt) => Err(halt),
        }
    }

    /// Counts the work since `start` as discarded.
    #[inline]
    fn charge(&mut self, frame: &Frame<'_>, start: u64) -> Res<()> {
        self.spend(frame, ATTEMPT_COST + self.pos.saturating_sub(start) / 8)
    }

    /// Counts work, and stops if that or any before it was too much.
    #[inline]
    fn spend(&mut self, frame: &Frame<'_>, units: u64) -> Res<()> {
        let spent = self.run.budget.spend(units);
        spent.map_err(|fault| self.fault(frame, fault, None))
    }

    /// Parses with the data ending at `end`.
    #[inline]
    fn boxed<T>(&mut self, end: u64, parse: impl FnOnce(&mut Self) -> Res<T>) -> Res<T> {
        let outer = (self.end, self.open);
        (self.end, self.open) = (end, false);
        let outcome = parse(self);
        (self.end, self.open) = outer;
        self.run.starved.set(false);
        outcome
    }
}
