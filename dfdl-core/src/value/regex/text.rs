//! The characters that a backtracking match reads.

use std::sync::LazyLock;

use dfdl_model::regex::{Anchor, LINE_TERMINATORS, word_characters};
use smallvec::SmallVec;

use super::Input;
use super::set::Set;
use crate::base::bits::read_bits;
use crate::value::encoding::Decoded;

static WORD: LazyLock<Set> = LazyLock::new(|| Set::new(word_characters()));

/// Positions count characters from where the match starts. Nothing before that can be seen.
pub(super) trait Text {
    /// The character at a position that is at most one past those read.
    fn get(&mut self, position: usize) -> Option<char>;

    fn bits_before(&self, position: usize) -> u64;

    /// What the match met where it wanted one more character.
    fn stop(&self) -> Option<Decoded>;

    #[inline(always)]
    fn has(&mut self, position: usize, set: &Set) -> bool {
        self.get(position)
            .is_some_and(|character| set.contains(character))
    }

    /// The first position from `position` whose character is not in `set`, or else `end`.
    #[inline(always)]
    fn skip(&mut self, mut position: usize, end: usize, set: &Set) -> usize {
        while position < end && self.has(position, set) {
            position += 1;
        }
        position
    }

    #[inline(never)]
    fn is_at(&mut self, anchor: Anchor, position: usize) -> bool {
        let before = position.checked_sub(1).and_then(|before| self.get(before));
        let ends_line = |character: char| LINE_TERMINATORS.contains(&character);
        match anchor {
            Anchor::Start => before.is_none(),
            Anchor::LineStart if !before.is_none_or(ends_line) => false,
            Anchor::End => self.get(position).is_none(),
            Anchor::WordBoundary | Anchor::NotWordBoundary => {
                let in_word = before.is_some_and(|character| WORD.contains(character));
                (in_word != self.has(position, &WORD)) == (anchor == Anchor::WordBoundary)
            }
            Anchor::LineStart | Anchor::LineEnd | Anchor::LastLineEnd => match self.get(position) {
                None => anchor != Anchor::LineStart,
                Some('\n') if before == Some('\r') => false,
                Some(_) if anchor == Anchor::LineStart => true,
                Some(next) if !ends_line(next) => false,
                Some(_) if anchor == Anchor::LineEnd => true,
                Some(next) => {
                    let pair = next == '\r' && self.get(position + 1) == Some('\n');
                    self.get(position + 1 + usize::from(pair)).is_none()
                }
            },
        }
    }
}

/// Bytes that are their own characters: those of ASCII, or all those of ISO-8859-1.
///
/// Any other byte stops the match as if it were malformed, and the caller starts again with a
/// [`Window`].
pub(super) struct Bytes<'d> {
    bytes: &'d [u8],
    is_latin1: bool,
    met_end: bool,
    met_other: bool,
}

impl<'d> Bytes<'d> {
    #[inline]
    pub(super) fn new(bytes: &'d [u8], is_latin1: bool) -> Self {
        Self {
            bytes,
            is_latin1,
            met_end: false,
            met_other: false,
        }
    }
}

impl Text for Bytes<'_> {
    #[inline(always)]
    fn get(&mut self, position: usize) -> Option<char> {
        match self.bytes.get(position) {
            Some(&byte) if byte.is_ascii() || self.is_latin1 => return Some(byte.into()),
            Some(_) => self.met_other = true,
            None => self.met_end = true,
        }
        None
    }

    #[inline]
    fn bits_before(&self, position: usize) -> u64 {
        position as u64 * 8
    }

    #[inline]
    fn stop(&self) -> Option<Decoded> {
        match self.met_other {
            true => Some(Decoded::Malformed(8)),
            false => self.met_end.then_some(Decoded::End),
        }
    }

    #[inline(always)]
    fn skip(&mut self, position: usize, end: usize, set: &Set) -> usize {
        let bytes = &self.bytes[position..end.min(self.bytes.len())];
        let stop = position + set.count_bytes(bytes, self.is_latin1);
        if stop < end {
            // Only to note why the run ended.
            self.get(stop);
        }
        stop
    }
}

/// ASCII that is packed into seven bits for each character, read in place.
pub(super) struct SevenBit<'d> {
    input: Input<'d>,
    /// How many characters there are.
    count: usize,
    met_end: bool,
}

impl<'d> SevenBit<'d> {
    #[inline]
    pub(super) fn new(input: Input<'d>) -> Self {
        let bits = input
            .end
            .min(input.data.len() as u64 * 8)
            .saturating_sub(input.at);
        let (count, met_end) = ((bits / 7) as usize, false);
        Self {
            input,
            count,
            met_end,
        }
    }

    /// The next `count` characters, of which the first is where the bit order puts it.
    #[inline(always)]
    fn read(&self, position: usize, count: u32) -> u64 {
        let Input {
            data, at, codec, ..
        } = self.input;
        read_bits(
            data,
            at + self.bits_before(position),
            7 * count,
            codec.bit_order(),
        )
    }
}

impl Text for SevenBit<'_> {
    #[inline]
    fn get(&mut self, position: usize) -> Option<char> {
        self.met_end |= position >= self.count;
        (position < self.count).then(|| char::from(self.read(position, 1) as u8))
    }

    #[inline]
    fn bits_before(&self, position: usize) -> u64 {
        position as u64 * 7
    }

    fn stop(&self) -> Option<Decoded> {
        self.met_end.then_some(Decoded::End)
    }

    fn skip(&mut self, mut position: usize, end: usize, set: &Set) -> usize {
        // Eight at a time, in whatever order, while all are members.
        while position + 8 <= end.min(self.count) {
            let eight = self.read(position, 8);
            if !(0..8).all(|at| set.contains(char::from((eight >> (7 * at)) as u8 & 0x7f))) {
                break;
            }
            position += 8;
        }
        while position < end && self.has(position, set) {
            position += 1;
        }
        position
    }
}

/// Characters of any width, decoded once and on demand.
pub(super) struct Window<'d> {
    input: Input<'d>,
    /// Each with its width in bits.
    characters: SmallVec<[(char, u8); 64]>,
    stop: Option<Decoded>,
}

impl<'d> Window<'d> {
    pub(super) fn new(input: Input<'d>) -> Self {
        Self {
            input,
            characters: SmallVec::new(),
            stop: None,
        }
    }
}

impl Text for Window<'_> {
    fn get(&mut self, position: usize) -> Option<char> {
        if let Some(&(character, _)) = self.characters.get(position) {
            return Some(character);
        }
        match self.input.peek() {
            Decoded::Char(character, width) => {
                self.input.at += width;
                self.characters.push((character, width as u8));
                Some(character)
            }
            stop => {
                self.stop = Some(stop);
                None
            }
        }
    }

    fn bits_before(&self, position: usize) -> u64 {
        self.characters[..position]
            .iter()
            .map(|&(_, width)| u64::from(width))
            .sum()
    }

    fn stop(&self) -> Option<Decoded> {
        self.stop
    }
}
