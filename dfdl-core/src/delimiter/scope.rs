//! The terminating delimiters in scope, and the scan for them.

use dfdl_model::literal::Piece;
use smallvec::SmallVec;

use super::byte_set::ByteSet;
use super::{Literals, Scheme, SchemeForm, Shared, Window};
use crate::encoding::{Codec, Decoded};
use crate::fault::Fault;
use crate::plan::Encoding;
use crate::run::Budget;

#[derive(Clone)]
struct Active {
    literals: Shared,
    /// The first bytes of this delimiter and of those around it.
    stops: ByteSet,
}

/// The separators and terminators of the enclosing components, outermost first.
#[derive(Clone, Default)]
pub(crate) struct InScope {
    stack: SmallVec<[Active; 6]>,
    /// Those below this index are outside an element of specified length, so not looked for.
    floor: usize,
}

/// Where a scan stopped.
pub(crate) struct Scanned {
    pub end: u64,
    /// Whether the content may hold escapes.
    pub escaped: bool,
}

impl InScope {
    #[inline]
    pub fn depth(&self) -> usize {
        self.stack.len()
    }

    #[inline]
    pub fn push(&mut self, literals: Shared) {
        let stops = self.stops().union(&literals.first);
        self.stack.push(Active { literals, stops });
    }

    #[inline]
    pub fn truncate(&mut self, depth: usize) {
        self.stack.truncate(depth);
    }

    /// Turns off the delimiters now in scope (section 12.3.2.1), until [`Self::resume`].
    #[inline]
    pub fn suspend(&mut self) -> usize {
        std::mem::replace(&mut self.floor, self.stack.len())
    }

    #[inline]
    pub fn resume(&mut self, floor: usize) {
        self.floor = floor;
    }

    #[inline]
    fn active(&self) -> &[Active] {
        &self.stack[self.floor..]
    }

    #[inline]
    pub fn is_empty(&self) -> bool {
        self.stack.len() == self.floor
    }

    #[inline]
    pub fn stops(&self) -> ByteSet {
        self.active()
            .last()
            .map(|active| active.stops)
            .unwrap_or_default()
    }

    /// The length in bits of the longest delimiter that the window begins with, or 0.
    pub fn longest(&self, window: Window<'_>) -> u64 {
        let found = |active: &Active| active.literals.find(window, 0);
        self.active().iter().filter_map(found).max().unwrap_or(0)
    }

    pub fn are_in(&self, encoding: Encoding) -> bool {
        let is_in = |active: &Active| active.literals.codec.encoding() == encoding;
        self.active().iter().all(is_in)
    }

    /// Whether any delimiter of more than zero length is at `at`.
    #[inline]
    pub fn is_at(&self, window: Window<'_>, at: u64) -> bool {
        self.active().iter().rev().any(|active| {
            active
                .literals
                .find(window, at)
                .is_some_and(|bits| bits > 0)
        })
    }

    /// A delimiter whose match at `at` is longer than `bits`, and so takes precedence.
    #[inline]
    pub fn longer_than(
        &self,
        own: &Literals,
        bits: u64,
        window: Window<'_>,
        at: u64,
    ) -> Option<&Literals> {
        let others = self
            .active()
            .iter()
            .map(|active| &*active.literals)
            .filter(|other| !std::ptr::eq(*other, own));
        others
            .into_iter()
            .find(|other| other.find(window, at).is_some_and(|length| length > bits))
    }

    /// Whether a text that is yet to be encoded begins with a delimiter, or with `or_part`, ends inside one.
    #[inline]
    pub fn begins(&self, text: &str, or_part: bool, budget: &Budget) -> bool {
        let Some(&first) = text.as_bytes().first() else {
            return false;
        };
        self.active().iter().any(|active| {
            active.literals.first_in_text.contains(first)
                && active.literals.begins(text, or_part, budget)
        })
    }

    #[inline]
    pub fn any_begins_with(&self, character: char) -> bool {
        let first = character.encode_utf8(&mut [0; 4]).as_bytes()[0];
        let candidates = self
            .active()
            .iter()
            .filter(|active| active.literals.first_in_text.contains(first));
        candidates
            .flat_map(|active| active.literals.alternatives())
            .any(|pieces| pieces.first() == Some(&Piece::Char(character)))
    }

    /// Whether the delimiter just outside the innermost is at `at`.
    pub fn outer_is_at(&self, window: Window<'_>, at: u64) -> bool {
        let outer = self.active().iter().rev().nth(1);
        outer.is_some_and(|active| {
            active
                .literals
                .find(window, at)
                .is_some_and(|bits| bits > 0)
        })
    }

    /// Finds the next delimiter or the end of the window. With no codec the content is bytes.
    #[inline]
    pub fn scan(
        &self,
        window: Window<'_>,
        mut at: u64,
        codec: Option<Codec>,
        scheme: Option<&Scheme>,
    ) -> Result<Scanned, Fault> {
        let mut stops = self.stops();
        let mut by_bytes = at.is_multiple_of(8)
            && codec.is_none_or(|codec| {
                codec.fixed_width() == Some(8) || codec.encoding() == Encoding::Utf8
            });
        let mut escaped = false;
        let mut escapes = None;
        if let (Some(scheme), Some(codec)) = (scheme, codec) {
            match scheme.form {
                SchemeForm::Character { escape, .. } => {
                    for character in [Some(escape), scheme.escape_escape].into_iter().flatten() {
                        by_bytes &= character.is_ascii() && codec.encoding().is_ascii_compatible();
                        stops.insert(character as u8);
                    }
                    escapes = Some((scheme, codec));
                }
                SchemeForm::Block { .. } => {
                    if let Some(after) = scheme.skip_block(window, at, codec)? {
                        (at, escaped) = (after, true);
                    }
                }
            }
        }
        loop {
            if by_bytes {
                let rest = &window.data[(at / 8) as usize..(window.end / 8) as usize];
                at += 8 * stops.span_before(rest) as u64;
            }
            if let Some((scheme, codec)) = escapes
                && let Some(after) = scheme.skip_escape(window, at, codec)
            {
                (at, escaped) = (after, true);
                continue;
            }
            if at < window.end && self.is_at(window, at) {
                return Ok(Scanned { end: at, escaped });
            }
            window.budget.check()?;
            let step = match codec
                .filter(|_| !by_bytes)
                .map(|codec| codec.decode_char(window.data, at, window.end))
            {
                Some(Decoded::Char(_, bits) | Decoded::Malformed(bits)) => bits,
                None if at + 8 <= window.end => 8,
                Some(Decoded::End) | None => {
                    window.starved.set(true);
                    return Ok(Scanned { end: at, escaped });
                }
            };
            at += step;
        }
    }
}
