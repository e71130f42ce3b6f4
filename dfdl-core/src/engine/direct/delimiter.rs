//! The delimiters in scope, and the scan for them.

use std::cell::Cell;

use super::{ByteLiterals, Step, defer_if};
use crate::plan::Encoding;
use crate::value::budget::Budget;
use crate::value::delimiter::Probe;
use crate::value::delimiter::{ByteSet, InScope, Window};

/// How much work one look for a general delimiter may take. The general routines count any more.
const LONGEST_LOOK: u64 = 256;

/// The separators and terminators of the enclosing components.
#[derive(Clone, Copy)]
pub struct Delimiters<'s> {
    /// The bytes that one of them can begin with.
    stops: ByteSet,
    /// The bytes that are one of them, and so end a scan with no further look.
    whole: ByteSet,
    probe: Probe,
    /// The encoding of them all, where that is known.
    encoding: Option<Encoding>,
    chain: Chain<'s>,
}

#[derive(Clone, Copy)]
enum Chain<'s> {
    End,
    ByteLiterals(&'s ByteLiterals, &'s Delimiters<'s>),
    /// Those of the general routine that called.
    General(&'s InScope<'s>),
}

impl Delimiters<'_> {
    pub const NONE: &'static Delimiters<'static> = &Delimiters {
        stops: ByteSet::EMPTY,
        whole: ByteSet::EMPTY,
        probe: Probe::EMPTY,
        encoding: None,
        chain: Chain::End,
    };

    pub(super) fn of<'s>(general: &'s InScope<'s>) -> Delimiters<'s> {
        let (chain, probe) = if general.is_empty() {
            (Chain::End, Probe::EMPTY)
        } else {
            (Chain::General(general), Probe::ALL)
        };
        Delimiters {
            stops: *general.stops(),
            whole: ByteSet::EMPTY,
            probe,
            encoding: None,
            chain,
        }
    }

    #[inline(always)]
    pub fn with<'s>(&'s self, delimiter: &'s ByteLiterals) -> Delimiters<'s> {
        let (stops, whole) = (
            self.stops.union(&delimiter.first),
            self.whole.union(&delimiter.whole),
        );
        Delimiters {
            stops,
            whole,
            probe: self.probe.union(delimiter.probe),
            encoding: (self.is_empty() || self.encoding == Some(delimiter.encoding))
                .then_some(delimiter.encoding),
            chain: Chain::ByteLiterals(delimiter, self),
        }
    }

    #[inline(always)]
    pub(super) fn stops(&self) -> &ByteSet {
        &self.stops
    }

    #[inline(always)]
    pub(super) fn is_empty(&self) -> bool {
        matches!(self.chain, Chain::End)
    }

    #[inline(always)]
    pub(super) fn may_begin(&self, data: &[u8]) -> bool {
        data.first().is_some_and(|&byte| self.stops.contains(byte))
    }

    /// The length of the longest that `data` begins with, or 0. If `open`, more data may follow.
    pub(super) fn longest(&self, data: &[u8], open: bool) -> Step<usize> {
        let (mut chain, mut longest) = (self.chain, 0);
        while let Chain::ByteLiterals(delimiter, outer) = chain {
            (chain, longest) = (
                outer.chain,
                longest.max(delimiter.find(data, open)?.unwrap_or(0)),
            );
        }
        if let Chain::General(general) = chain {
            let (starved, budget) = (Cell::new(false), Budget::with_work(LONGEST_LOOK));
            let bits = general.longest(Window {
                data,
                end: 8 * data.len() as u64,
                starved: &starved,
                budget: &budget,
            });
            defer_if(budget.check().is_err())?;
            defer_if(open && starved.get() || !bits.is_multiple_of(8))?;
            longest = longest.max((bits / 8) as usize);
        }
        Ok(longest)
    }

    /// Whether a quick look shows that none of them begins in `content`.
    #[inline(always)]
    pub(super) fn spare(&self, content: &[u8]) -> bool {
        self.is_empty() || self.probe.misses(content)
    }

    /// Whether none of them begins in any plain number.
    #[inline(always)]
    pub(super) fn spare_numerals(&self) -> bool {
        !self.stops.meets(&const { ByteSet::of(b"+-.0123456789") })
    }

    /// Whether `data` begins with one of them.
    #[inline(always)]
    pub(super) fn is_at(&self, data: &[u8], open: bool) -> Step<bool> {
        Ok(self.may_begin(data) && (self.whole.contains(data[0]) || self.longest(data, open)? > 0))
    }

    /// Whether the end of a value begins with one of them. If it might with what follows the value,
    /// and that matters since unparsing is `strict`, the general routines decide.
    #[inline]
    pub(super) fn begin(&self, end: &[u8], strict: bool) -> Step<bool> {
        Ok(self.is_at(end, false)? || strict && self.is_at(end, true)?)
    }

    /// The same for anywhere in a value.
    pub(super) fn occur_in(&self, value: &[u8], strict: bool) -> Step<bool> {
        for at in self.probe.skip(value, 0)..value.len() {
            if self.begin(&value[at..], strict)? {
                return Ok(true);
            }
        }
        Ok(false)
    }

    /// [`Self::scan`], with the commonest case inlined.
    #[inline(always)]
    pub(super) fn scan_quickly(&self, data: &[u8], open: bool) -> Step<usize> {
        let at = self.probe.skip(data, 0);
        match data.get(at) {
            Some(&byte) if self.whole.contains(byte) => Ok(at),
            _ => self.scan(data, at, open),
        }
    }

    /// The position of the first delimiter from `at` on, or the length of `data`.
    #[inline(never)]
    pub(super) fn scan(&self, data: &[u8], mut at: usize, open: bool) -> Step<usize> {
        if self.is_empty() {
            at = data.len();
        }
        at = self.probe.skip(data, at);
        while at < data.len() {
            if self.is_at(&data[at..], open)? {
                return Ok(at);
            }
            at += 1;
        }
        defer_if(open)?;
        Ok(data.len())
    }

    /// Whether all of them are in this encoding, so that finding them in bytes is finding them in text.
    #[inline(always)]
    pub(super) fn are_in(&self, encoding: Encoding) -> bool {
        self.encoding == Some(encoding) || self.are_all_in(encoding)
    }

    fn are_all_in(&self, encoding: Encoding) -> bool {
        match self.chain {
            Chain::End => true,
            Chain::ByteLiterals(delimiter, outer) => {
                delimiter.encoding == encoding && outer.are_all_in(encoding)
            }
            Chain::General(general) => general.are_in(encoding),
        }
    }
}
