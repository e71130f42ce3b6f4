//! The work and the space that are left to a run.

use std::cell::Cell;

pub(crate) use dfdl_model::expression::evaluate::SHORT;
use dfdl_model::expression::evaluate::{TOO_LONG, long_size};
use dfdl_model::value::Value;

use crate::base::fault::Fault;
use crate::base::limits::{Limits, TOO_MANY_MEMBERS};
use crate::value::encoding::Codec;

/// The work that even the shortest input may cause.
const FREE_WORK: u64 = 10_000_000;

/// Counts whatever the data can make a parser do more than once, against `Limits::backtracking`,
/// and what expressions make it keep, against `Limits::computed_size`.
#[derive(Clone)]
pub(crate) struct Budget {
    work: Cell<u64>,
    space: Cell<usize>,
    /// What is left of `Limits::members`.
    members: Cell<u64>,
    /// The last run of white space, so that `%WSP*;` does not read it again from each character.
    /// It is known by its address, so a budget must serve only data that stays where it is.
    spaces: Cell<Option<Spaces>>,
}

/// A run of white space, by the addresses of bits.
#[derive(Clone, Copy)]
pub(crate) struct Spaces {
    pub start: u64,
    pub end: u64,
    /// The end of the data that was in view, and the codec that read it.
    pub view: (u64, Codec),
    /// Whether the run ended for want of data.
    pub starved: bool,
}

impl Budget {
    /// For parsing so many bytes.
    #[inline]
    pub fn for_input(size: usize, limits: &Limits) -> Self {
        let work = (size as u64).saturating_mul(limits.backtracking);
        let space = size.saturating_add(limits.computed_size);
        Self {
            members: Cell::new(limits.members_for(size as u64)),
            ..Self::new(work.saturating_add(FREE_WORK), space)
        }
    }

    /// For what has no input to measure its work by.
    #[inline]
    pub fn unlimited() -> Self {
        Self::with_space(usize::MAX)
    }

    #[inline]
    pub fn with_space(space: usize) -> Self {
        Self::new(u64::MAX, space)
    }

    #[inline]
    pub fn with_work(work: u64) -> Self {
        Self::new(work, 0)
    }

    #[inline]
    fn new(work: u64, space: usize) -> Self {
        Self {
            work: Cell::new(work),
            space: Cell::new(space),
            members: Cell::new(u64::MAX),
            spaces: Cell::new(None),
        }
    }

    /// The budget for `size` bytes that a layer has decoded.
    pub fn extended(&self, size: usize, limits: &Limits) -> Self {
        let more = (size as u64).saturating_mul(limits.backtracking);
        let members = (size as u64).saturating_mul(limits.members);
        Self {
            members: Cell::new(self.members.get().saturating_add(members)),
            ..Self::new(
                self.work.get().saturating_add(more),
                self.space.get().saturating_add(size),
            )
        }
    }

    /// Takes on what an extended budget spent beyond its extension.
    pub fn lower_to(&self, extended: &Self) {
        self.work.set(self.work.get().min(extended.work.get()));
        self.space.set(self.space.get().min(extended.space.get()));
        self.members
            .set(self.members.get().min(extended.members.get()));
    }

    /// Counts the members of one more group of a generic value. Gives how many were left before.
    #[inline]
    pub fn take_members(&self, count: usize) -> Result<u64, Fault> {
        let before = self.members.get();
        let left = before.checked_sub(count as u64 + 1);
        self.members
            .set(left.ok_or_else(|| Fault::limit(TOO_MANY_MEMBERS))?);
        Ok(before)
    }

    /// Frees the members that were taken since so many were left. Making them was work in vain.
    #[inline]
    pub fn return_members(&self, before: u64) {
        self.note(before - self.members.replace(before));
    }

    /// The work that is left.
    #[inline]
    pub fn work(&self) -> u64 {
        self.work.get()
    }

    /// Counts work, for a later check to refuse.
    #[inline]
    pub fn note(&self, units: u64) {
        self.work.set(self.work.get().saturating_sub(units));
    }

    #[inline]
    pub fn check(&self) -> Result<(), Fault> {
        match self.work.get() {
            0 => Err(Fault::limit(
                "too much backtracking, or reading the same data again (`Limits::backtracking`)",
            )),
            _ => Ok(()),
        }
    }

    #[inline]
    pub fn spend(&self, units: u64) -> Result<(), Fault> {
        self.note(units);
        self.check()
    }

    /// Counts a value that an expression reads.
    #[inline]
    pub fn read(&self, value: &Value<'_>) -> Result<(), Fault> {
        long_size(value).map_or(Ok(()), |size| self.spend(size as u64))
    }

    /// Counts a value that an expression gives, which may be kept.
    #[inline]
    pub fn keep(&self, value: &Value<'_>) -> Result<(), Fault> {
        if let Some(size) = long_size(value) {
            let left = self.space.get().checked_sub(size);
            self.space.set(left.ok_or(Fault::limit(TOO_LONG))?);
        }
        Ok(())
    }

    /// The most bytes that one more computed value may have.
    #[inline]
    pub fn space(&self) -> usize {
        self.space.get().max(SHORT)
    }

    #[inline]
    pub fn spaces(&self) -> &Cell<Option<Spaces>> {
        &self.spaces
    }
}
