//! The terminating delimiters in scope, and the scan for them.

use dfdl_model::literal::Piece;

use super::{ByteSet, Literals, Probe, Scheme, SchemeForm, Window};
use crate::base::fault::Fault;
use crate::plan::Encoding;
use crate::value::budget::Budget;
use crate::value::encoding::{Codec, Decoded};

/// The separators and terminators of the enclosing components, as a chain on the stack.
///
/// Inside an element of specified length they are not looked for (section 12.3.2.1), and the chain
/// starts again from [`InScope::NONE`].
#[derive(Clone, Copy)]
pub(crate) struct InScope<'s> {
    /// The bytes that a delimiter can begin with.
    stops: ByteSet,
    /// Those of `stops` that need a look at what follows. Each of the others is a whole delimiter.
    undecided: ByteSet,
    /// Those of `stops` that are a delimiter, though it may go on.
    sure: ByteSet,
    probe: Probe,
    /// The innermost delimiter, and those around it.
    chain: Option<(&'s Literals, &'s InScope<'s>)>,
}

/// Where a scan stopped.
pub(crate) struct Scanned {
    pub end: u64,
    /// Whether the content may hold escapes.
    pub escaped: bool,
}

impl<'s> InScope<'s> {
    pub const NONE: &'static InScope<'static> = &InScope {
        stops: ByteSet::EMPTY,
        undecided: ByteSet::EMPTY,
        sure: ByteSet::EMPTY,
        probe: Probe::EMPTY,
        chain: None,
    };

    /// These delimiters and one more.
    #[inline(always)]
    pub fn with(&'s self, literals: &'s Literals) -> Self {
        Self {
            stops: self.stops.union(&literals.first),
            undecided: self.undecided.union(&literals.undecided),
            sure: self.sure.union(&literals.sure),
            probe: self.probe.union(literals.probe),
            chain: Some((literals, self)),
        }
    }

    /// Calls `run` with these delimiters and more, of which the outermost comes first.
    pub fn with_all<T>(
        &self,
        more: &mut dyn Iterator<Item = &Literals>,
        run: impl FnOnce(&InScope<'_>) -> T,
    ) -> T {
        match more.next() {
            Some(literals) => self.with(literals).with_all(more, run),
            None => run(self),
        }
    }

    /// The delimiters, innermost first.
    #[inline]
    fn each(&self) -> impl Iterator<Item = &'s Literals> {
        std::iter::successors(self.chain, |(_, outer)| outer.chain).map(|(literals, _)| literals)
    }

    #[inline]
    pub fn is_empty(&self) -> bool {
        self.chain.is_none()
    }

    /// The bytes that a delimiter can begin with.
    #[inline]
    pub fn stops(&self) -> &ByteSet {
        &self.stops
    }

    /// The same in a text that is yet to be encoded.
    pub fn stops_in_text(&self) -> ByteSet {
        (self.each()).fold(ByteSet::EMPTY, |all, literals| {
            all.union(&literals.first_in_text)
        })
    }

    /// Whether a delimiter begins with this byte, whatever follows it.
    #[inline(always)]
    pub fn is_sure(&self, byte: u8) -> bool {
        self.sure.contains(byte)
    }

    /// Whether a delimiter that is longer than this byte can begin with it.
    #[inline(always)]
    pub fn is_undecided(&self, byte: u8) -> bool {
        self.undecided.contains(byte)
    }

    /// How many bytes come before the first that may begin a delimiter.
    #[inline(always)]
    pub fn span(&self, bytes: &[u8]) -> usize {
        let at = self.probe.skip(bytes, 0);
        if matches!(bytes.get(at), Some(&byte) if self.stops.contains(byte)) {
            return at;
        }
        at + self.stops.span_before(&bytes[at..])
    }

    /// The length in bits of the longest delimiter that the window begins with, or 0.
    pub fn longest(&self, window: Window<'_>) -> u64 {
        let found = |literals: &Literals| literals.find(window, 0);
        self.each().filter_map(found).max().unwrap_or(0)
    }

    pub fn are_in(&self, encoding: Encoding) -> bool {
        self.each()
            .all(|literals| literals.codec.encoding() == encoding)
    }

    /// Whether any delimiter of more than zero length is at `at`.
    #[inline]
    pub fn is_at(&self, window: Window<'_>, at: u64) -> bool {
        match window.byte_at(at) {
            Some(byte) if !self.undecided.contains(byte) => self.stops.contains(byte),
            Some(byte) if self.is_sure(byte) => true,
            _ => self.has_longer(None, 0, window, at),
        }
    }

    /// Whether another delimiter than `own` matches more than `bits` at `at`, and so takes precedence.
    #[inline]
    pub fn longer_than(&self, own: &Literals, bits: u64, window: Window<'_>, at: u64) -> bool {
        match window.byte_at(at) {
            Some(byte) if bits >= 8 && !self.undecided.contains(byte) => false,
            _ => self.has_longer(Some(own), bits, window, at),
        }
    }

    #[inline(never)]
    fn has_longer(&self, own: Option<&Literals>, bits: u64, window: Window<'_>, at: u64) -> bool {
        for other in self.each() {
            if !matches!(own, Some(own) if std::ptr::eq(other, own))
                && matches!(other.find(window, at), Some(length) if length > bits)
            {
                return true;
            }
        }
        false
    }

    /// Whether a text that is yet to be encoded begins with a delimiter, or with `or_part`, ends inside one.
    #[inline]
    pub fn begins(&self, text: &str, or_part: bool, budget: &Budget) -> bool {
        let Some(&first) = text.as_bytes().first() else {
            return false;
        };
        self.each().any(|literals| {
            literals.first_in_text.contains(first) && literals.begins(text, or_part, budget)
        })
    }

    #[inline]
    pub fn any_begins_with(&self, character: char) -> bool {
        let first = character.encode_utf8(&mut [0; 4]).as_bytes()[0];
        self.each()
            .filter(|literals| literals.first_in_text.contains(first))
            .flat_map(Literals::alternatives)
            .any(|pieces| pieces.first() == Some(&Piece::Char(character)))
    }

    /// Whether the delimiter just outside the innermost is at `at`.
    pub fn outer_is_at(&self, window: Window<'_>, at: u64) -> bool {
        let outer = self.each().nth(1);
        outer.is_some_and(|literals| literals.find(window, at).is_some_and(|bits| bits > 0))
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
        let mut stops = self.stops;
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
                    if let Some((after, _)) = scheme.skip_block((window, codec), at)? {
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
                && let Some(after) = scheme.skip_escape((window, codec), at)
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
                    // Part of a character at the end is content, for the error policy to judge.
                    let end = at + window.end.saturating_sub(at) / 8 * 8;
                    return Ok(Scanned { end, escaped });
                }
            };
            at += step;
        }
    }
}
