//! Matching the pieces of a string literal, character by character (Appendix C).

use dfdl_model::literal::{Piece, is_space};

use super::Window;
use crate::base::bits::read_bits;
use crate::plan::BitOrder;
use crate::value::budget::Spaces;
use crate::value::encoding::{Codec, Decoded};

pub(super) const NEW_LINES: [char; 4] = ['\n', '\r', '\u{85}', '\u{2028}'];

/// The bits in a run of white space beyond which it is worth remembering.
const REMEMBERED_SPACES: u64 = 8 * 32;

fn same_letter(one: char, other: char) -> bool {
    if one.is_ascii() && other.is_ascii() {
        return one.eq_ignore_ascii_case(&other);
    }
    one.to_lowercase().eq(other.to_lowercase()) || one.to_uppercase().eq(other.to_uppercase())
}

#[derive(Clone, Copy)]
pub(super) struct Reader<'w> {
    pub window: Window<'w>,
    pub codec: Codec,
    pub order: BitOrder,
}

impl Reader<'_> {
    /// The position after the next character, if it passes the test.
    #[inline]
    fn take(&self, at: u64, test: impl FnOnce(char) -> bool) -> Option<u64> {
        match self
            .codec
            .decode_char(self.window.data, at, self.window.end)
        {
            Decoded::Char(character, bits) => test(character).then_some(at + bits),
            Decoded::Malformed(bits) => (self.codec.replaces_errors()
                && test(char::REPLACEMENT_CHARACTER))
            .then_some(at + bits),
            Decoded::End => {
                self.window.starved.set(true);
                None
            }
        }
    }

    /// The position after a match of the pieces.
    pub fn recognize(&self, pieces: &[Piece], mut at: u64, ignore_case: bool) -> Option<u64> {
        for &piece in pieces {
            at = match piece {
                Piece::Char(wanted) => self.take(at, |found| {
                    found == wanted || ignore_case && same_letter(found, wanted)
                })?,
                Piece::Byte(_) if at + 8 > self.window.end => {
                    self.window.starved.set(true);
                    return None;
                }
                Piece::Byte(byte) => (read_bits(self.window.data, at, 8, self.order)
                    == u64::from(byte))
                .then_some(at + 8)?,
                Piece::NewLine => match self.take(at, |found| found == '\r') {
                    Some(after) => self.take(after, |found| found == '\n').unwrap_or(after),
                    None => self.take(at, |found| NEW_LINES.contains(&found))?,
                },
                Piece::Space => self.take(at, is_space)?,
                Piece::SpaceStar => self.spaces(at),
                Piece::SpacePlus => self.spaces(self.take(at, is_space)?),
                Piece::Empty => at,
            };
        }
        Some(at)
    }

    /// Takes all white space, even what the next piece would have matched (Table 75).
    fn spaces(&self, start: u64) -> u64 {
        let Window {
            data,
            end,
            starved,
            budget,
        } = self.window;
        let Some(mut at) = self.take(start, is_space) else {
            return start;
        };
        let base = (data.as_ptr().addr() as u64).wrapping_mul(8);
        let (address, view) = (
            base.wrapping_add(start),
            (base.wrapping_add(end), self.codec),
        );
        let known = budget.spaces().get();
        // In UTF-16 and UTF-32, the bytes of spaces are other spaces when read out of step.
        let is_within = |run: &Spaces| {
            (run.start..run.end).contains(&address)
                && (address - run.start).is_multiple_of(self.codec.min_width())
        };
        if let Some(run) = known.filter(|run| run.view == view && is_within(run)) {
            starved.set(starved.get() || run.starved);
            return run.end.wrapping_sub(base);
        }
        let was_starved = starved.replace(false);
        while let Some(after) = self.take(at, is_space) {
            at = after;
        }
        if at - start > REMEMBERED_SPACES {
            budget.note((at - start) / 8);
            budget.spaces().set(Some(Spaces {
                start: address,
                end: base.wrapping_add(at),
                view,
                starved: starved.get(),
            }));
        }
        starved.set(starved.get() || was_starved);
        at
    }
}
