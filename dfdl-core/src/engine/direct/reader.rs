//! The cursor of direct parsing.

use super::{ByteLiterals, Delimiters, Link, Node, Scope, Step, Stop, defer_if, known};
use crate::base::limits::Limits;
use crate::engine::parse::ATTEMPT_COST;
use crate::plan::BitOrder;
use dfdl_model::value::Value;

/// The data that is left, and what backtracking needs. Inlined code keeps it in registers, so the code
/// for binary data passes it to no routine that is not inlined.
pub struct Reader<'a, 'l> {
    pub(super) place: Place<'a>,
    /// All of the document, in which [`Place::end`] counts.
    pub(super) data: &'a [u8],
    /// A part of it that is known to be ASCII.
    pub(super) ascii: crate::value::encoding::AsciiRun<'a>,
    /// How many enclosing points of uncertainty are unresolved.
    pub(super) uncertain: u32,
    /// The backtracking work that is left.
    pub(super) work: u64,
    /// How many variables have been set. Direct code cannot unset them.
    pub(super) assignments: u32,
    /// Whether the caller wants the findings of recoverable errors.
    pub(super) keeps_findings: bool,
    pub limits: &'l Limits,
}

/// All that backtracking restores.
#[derive(Clone, Copy)]
pub struct Place<'a> {
    pub(super) rest: &'a [u8],
    /// The position at which `rest` ends.
    pub(super) end: usize,
    /// The position from which alignment counts.
    pub(super) origin: usize,
    /// Whether more data may follow, so that nothing may be concluded from reaching the end.
    pub(super) open: bool,
    /// How many more levels of groups may nest.
    pub(super) depth: usize,
    /// The byte before `rest`.
    pub(super) partial: Partial,
}

/// A byte that is only partly read or written.
#[derive(Clone, Copy)]
pub(super) struct Partial {
    /// How many of its bits are left, which is 0 on a byte boundary.
    pub spare: u8,
    pub order: BitOrder,
}

impl Partial {
    pub const NONE: Self = Self {
        spare: 0,
        order: BitOrder::MostSignificantBitFirst,
    };
}

/// How far the cursor is, which tells whether a step consumed anything.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Progress(usize, u8);

impl Place<'_> {
    #[inline(always)]
    pub(super) fn progress(&self) -> Progress {
        Progress(self.rest.len(), self.partial.spare)
    }
}

impl<'a> Reader<'a, '_> {
    /// How many whole bytes are left.
    #[inline(always)]
    pub fn left(&self) -> usize {
        self.place.rest.len()
    }

    #[inline(always)]
    pub fn progress(&self) -> Progress {
        self.place.progress()
    }

    /// The data that is left, of which the next `count` bytes must not change as more arrives.
    #[inline(always)]
    pub fn ahead(&self, count: usize) -> Step<&'a [u8]> {
        defer_if(self.place.open && self.left() < count)?;
        Ok(self.place.rest)
    }

    #[inline(always)]
    pub(super) fn short(&self) -> Stop {
        if self.place.open {
            Stop::Defer
        } else {
            Stop::Failed
        }
    }

    /// Enters a group that holds others, and leaves room for one that holds none.
    #[inline(always)]
    pub fn descend(&mut self) -> Step<()> {
        defer_if(self.place.depth < 2)?;
        self.place.depth -= 1;
        Ok(())
    }

    #[inline(always)]
    pub fn ascend(&mut self) {
        self.place.depth += 1;
    }

    /// The bytes of several fields of constant size.
    #[inline(always)]
    pub fn run<const N: usize>(&mut self) -> Step<&'a [u8; N]> {
        let Some((run, rest)) = self.place.rest.split_first_chunk() else {
            return Err(self.short().rarely());
        };
        self.place.rest = rest;
        Ok(run)
    }

    #[inline(always)]
    pub fn bytes(&mut self, count: usize) -> Step<&'a [u8]> {
        let Some((bytes, rest)) = self.place.rest.split_at_checked(count) else {
            return Err(self.short().rarely());
        };
        self.place.rest = rest;
        Ok(bytes)
    }

    /// So many characters of UTF-8, if each is one byte.
    #[inline]
    pub fn characters(&mut self, count: usize) -> Step<&'a [u8]> {
        let bytes = self.bytes(count)?;
        defer_if(!bytes.is_ascii())?;
        Ok(bytes)
    }

    #[inline(always)]
    pub fn align(&mut self, bytes: usize) -> Step<()> {
        let position = (self.place.end - self.left()).wrapping_sub(self.place.origin);
        self.bytes((bytes - position % bytes) % bytes).map(drop)
    }

    /// Narrows the data to the next `count` bytes, until [`Self::leave`].
    #[inline(always)]
    pub fn enter(&mut self, count: usize) -> Step<Place<'a>> {
        let rest = self.bytes(count)?;
        let after = self.place;
        self.place = Place {
            rest,
            end: after.end - after.rest.len(),
            open: false,
            ..after
        };
        Ok(after)
    }

    /// The same for so many characters of UTF-8, if each is one byte.
    #[inline]
    pub fn enter_characters(&mut self, count: usize) -> Step<Place<'a>> {
        let after = self.enter(count)?;
        defer_if(!self.place.rest.is_ascii()).map(|()| after)
    }

    #[inline(always)]
    pub fn leave(&mut self, after: Place<'a>) {
        self.place = after;
    }

    /// The length of `delimiter`, if it is next and no longer delimiter of `outer` is (section 12.3.2).
    #[inline(always)]
    pub(super) fn find(
        &self,
        delimiter: &ByteLiterals,
        outer: &Delimiters<'_>,
    ) -> Step<Option<usize>> {
        let Place { rest, open, .. } = self.place;
        match delimiter.find(rest, open)? {
            Some(length @ 1..) if outer.may_begin(rest) => {
                Ok((outer.longest(rest, open)? <= length).then_some(length))
            }
            found => Ok(found),
        }
    }

    #[inline(always)]
    pub fn expect(&mut self, delimiter: &ByteLiterals, outer: &Delimiters<'_>) -> Step<()> {
        let Some(length) = self.find(delimiter, outer)? else {
            return Err(Stop::Failed.rarely());
        };
        self.bytes(length).map(drop)
    }

    /// Whether a terminator may be missing under `documentFinalTerminatorCanBeMissing`.
    #[inline(always)]
    pub fn is_at_document_end(&self) -> bool {
        self.place.rest.is_empty() && !self.place.open && self.place.end == self.data.len()
    }

    /// The content up to the next delimiter or the end, looking from `from` on.
    #[inline(always)]
    pub(super) fn scan_from(&mut self, from: usize, delimiters: &Delimiters<'_>) -> Step<&'a [u8]> {
        let Place { rest, open, .. } = self.place;
        self.bytes(delimiters.scan(rest, from, open)?)
    }

    #[inline(always)]
    pub fn scan(&mut self, delimiters: &Delimiters<'_>) -> Step<&'a [u8]> {
        let Place { rest, open, .. } = self.place;
        self.bytes(delimiters.scan_quickly(rest, open)?)
    }

    /// Resolves the nearest unresolved point of uncertainty (section 9.3.3.1).
    #[inline(always)]
    pub fn discriminate(&mut self) {
        self.uncertain = self.uncertain.saturating_sub(1);
    }

    /// Notes a discriminator that holds although its component failed (section 9.5.2).
    #[inline(always)]
    pub fn despite_failure(&mut self, holds: Step<bool>) -> Stop {
        match holds {
            Ok(true) => self.discriminate(),
            Ok(false) => {}
            Err(_) => return Stop::Defer,
        }
        Stop::Failed
    }

    #[inline(always)]
    pub fn assert(&self, holds: bool) -> Step<()> {
        if holds {
            Ok(())
        } else {
            Err(Stop::Failed.rarely())
        }
    }

    #[inline(always)]
    pub fn assert_recoverably(&self, holds: bool) -> Step<()> {
        defer_if(!holds && self.keeps_findings)
    }

    #[inline(always)]
    pub fn set<const KEY: u64>(
        &mut self,
        scope: &Scope<'_, impl Link>,
        value: Step<Node<'static>>,
    ) -> Step<()> {
        self.assignments = self.assignments.wrapping_add(1);
        scope.set::<KEY>(value, false)
    }

    #[inline(always)]
    pub fn store<const KEY: u64>(
        &mut self,
        scope: &Scope<'_, impl Link>,
        value: Step<Value<'_>>,
    ) -> Step<()> {
        self.assignments = self.assignments.wrapping_add(1);
        scope.store::<KEY>(value, false)
    }

    /// Parses at a point of uncertainty, if it is `uncertain`. `None` is a failure that nothing
    /// resolved, after which the cursor is where it was.
    #[inline(always)]
    pub(super) fn attempt_if<T>(
        &mut self,
        uncertain: bool,
        parse: impl FnOnce(&mut Self) -> Step<T>,
    ) -> Step<Option<T>> {
        let (place, level, assignments) = (self.place, self.uncertain, self.assignments);
        self.uncertain += u32::from(uncertain);
        let outcome = parse(self);
        let resolved = self.uncertain <= level;
        self.uncertain = self.uncertain.min(level);
        match outcome {
            Ok(value) => Ok(Some(value)),
            Err(Stop::Failed) if !resolved => {
                defer_if(self.assignments != assignments)?;
                let read =
                    (self.place.end - self.left()).saturating_sub(place.end - place.rest.len());
                self.spend(read)?;
                self.place = place;
                Ok(None)
            }
            Err(stop) => Err(stop),
        }
    }

    /// Counts work that led nowhere against `Limits::backtracking`.
    #[inline(always)]
    pub(super) fn spend(&mut self, bytes: usize) -> Step<()> {
        self.work = known(self.work.checked_sub(ATTEMPT_COST + bytes as u64))?;
        Ok(())
    }
}
