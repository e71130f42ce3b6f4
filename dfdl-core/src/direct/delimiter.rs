//! Constant delimiters as bytes, and those in scope.

use std::cell::Cell;

use super::probe::Probe;
use super::{Step, defer_if};
use crate::delimiter::{ByteSet, InScope, Window};
use crate::plan::Encoding;
use crate::run::Budget;

/// How much work one look for a general delimiter may take. The general routines count any more.
const LONGEST_LOOK: u64 = 256;

/// A delimiter whose alternatives are all constant bytes.
pub struct Mark {
    /// None is empty, and the longest is first.
    alternatives: &'static [&'static [u8]],
    pub(super) longest: usize,
    pub(super) output: &'static [u8],
    encoding: Encoding,
    first: ByteSet,
    /// The bytes that are the longest match on their own, whatever follows.
    whole: ByteSet,
    probe: Probe,
}

impl Mark {
    pub const fn new(
        alternatives: &'static [&'static [u8]],
        output: &'static [u8],
        encoding: Encoding,
    ) -> Self {
        let (mut first, mut whole, mut rest) = (ByteSet::EMPTY, ByteSet::EMPTY, alternatives);
        let mut probe = Probe::EMPTY;
        while let [bytes, shorter @ ..] = rest {
            if matches!(encoding, Encoding::Utf8) && !bytes[0].is_ascii() {
                probe = probe.union(Probe::BEYOND_ASCII);
            } else if !first.contains(bytes[0]) {
                probe = probe.union(Probe::of(bytes[0]));
            }
            if bytes.len() == 1 && !first.contains(bytes[0]) {
                whole.insert(bytes[0]);
            }
            first.insert(bytes[0]);
            rest = shorter;
        }
        Self {
            alternatives,
            longest: alternatives[0].len(),
            output,
            encoding,
            first,
            whole,
            probe,
        }
    }

    /// The length of the longest alternative that `data` begins with.
    #[inline(always)]
    pub(super) fn find(&self, data: &[u8]) -> Option<usize> {
        match (self.alternatives, data.first()) {
            ([only], _) => data.starts_with(only).then_some(only.len()),
            (_, Some(&byte)) if self.whole.contains(byte) => Some(1),
            (_, Some(&byte)) if self.first.contains(byte) => self.search(data),
            _ => None,
        }
    }

    fn search(&self, data: &[u8]) -> Option<usize> {
        let begins = |bytes: &&&[u8]| {
            bytes.len() <= data.len() && bytes.iter().zip(data).all(|(one, other)| one == other)
        };
        self.alternatives
            .iter()
            .find(begins)
            .map(|bytes| bytes.len())
    }
}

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
    Mark(&'s Mark, &'s Delimiters<'s>),
    /// Those of the general routine that called.
    General(&'s InScope),
}

impl Delimiters<'_> {
    pub const NONE: &'static Delimiters<'static> = &Delimiters {
        stops: ByteSet::EMPTY,
        whole: ByteSet::EMPTY,
        probe: Probe::EMPTY,
        encoding: None,
        chain: Chain::End,
    };

    pub(super) fn of(general: &InScope) -> Delimiters<'_> {
        let (chain, probe) = if general.is_empty() {
            (Chain::End, Probe::EMPTY)
        } else {
            (Chain::General(general), Probe::ALL)
        };
        Delimiters {
            stops: general.stops(),
            whole: ByteSet::EMPTY,
            probe,
            encoding: None,
            chain,
        }
    }

    #[inline(always)]
    pub fn with<'s>(&'s self, mark: &'s Mark) -> Delimiters<'s> {
        let (stops, whole) = (self.stops.union(&mark.first), self.whole.union(&mark.whole));
        Delimiters {
            stops,
            whole,
            probe: self.probe.union(mark.probe),
            encoding: (matches!(self.chain, Chain::End) || self.encoding == Some(mark.encoding))
                .then_some(mark.encoding),
            chain: Chain::Mark(mark, self),
        }
    }

    #[inline(always)]
    pub(super) fn may_begin(&self, data: &[u8]) -> bool {
        data.first().is_some_and(|&byte| self.stops.contains(byte))
    }

    /// The length of the longest that `data` begins with, or 0. If `open`, more data may follow.
    pub(super) fn longest(&self, data: &[u8], open: bool) -> Step<usize> {
        let (mut chain, mut longest) = (self.chain, 0);
        while let Chain::Mark(mark, outer) = chain {
            defer_if(open && data.len() < mark.longest)?;
            (chain, longest) = (outer.chain, longest.max(mark.find(data).unwrap_or(0)));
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

    /// The position of the first delimiter from `at` on, or the length of `data`.
    #[inline(always)]
    pub(super) fn scan(&self, data: &[u8], mut at: usize, open: bool) -> Step<usize> {
        if matches!(self.chain, Chain::End) {
            at = data.len();
        }
        at = self.probe.skip(data, at);
        while let Some(&byte) = data.get(at) {
            if self.stops.contains(byte)
                && (self.whole.contains(byte) || self.longest(&data[at..], open)? > 0)
            {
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
            Chain::Mark(mark, outer) => mark.encoding == encoding && outer.are_all_in(encoding),
            Chain::General(general) => general.are_in(encoding),
        }
    }
}
