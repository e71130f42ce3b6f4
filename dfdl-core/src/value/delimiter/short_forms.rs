//! Matching a short delimiter by comparing words, with no decoding.

use dfdl_model::literal::Piece;

use super::Start;
use crate::value::encoding::Codec;

/// The most alternatives that are compared one after another, at no cost to the budget.
const MOST_ALTERNATIVES: usize = 8;
/// What `%NL;` matches in ASCII.
const NEW_LINES: [&str; 3] = ["\r\n", "\r", "\n"];

/// The ways in which a list of literals can be spelt in its first eight bytes.
pub(super) struct ShortForms(Box<[(Start, Rest)]>);

/// What follows the bytes of a [`Start`].
#[derive(Clone, Copy)]
enum Rest {
    Nothing,
    /// `%WSP*;`, in an encoding that has ASCII as it is.
    Spaces,
    More,
}

/// What eight bytes show.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Shown {
    NoMatch,
    /// The length of the longest match, in bytes.
    Match(u8),
    NotEnough,
}

impl ShortForms {
    /// `codec` must fail on a character that its encoding lacks.
    pub fn new(alternatives: &[Vec<Piece>], codec: Codec, ignore_case: bool) -> Self {
        if alternatives.len() > MOST_ALTERNATIVES {
            return Self([(Start::of(&[], codec, false), Rest::More)].into());
        }
        let is_ascii = codec.encoding().is_ascii_compatible();
        let form = |pieces: &[Piece]| {
            let start = Start::of(pieces, codec, ignore_case);
            match pieces[start.length.into()..] {
                [] => (start, Rest::Nothing),
                [Piece::SpaceStar] if is_ascii => (start, Rest::Spaces),
                _ => (start, Rest::More),
            }
        };
        let mut forms = Vec::new();
        for pieces in alternatives {
            let (start, rest) = form(pieces);
            match pieces.split_at(start.length.into()) {
                (before, [Piece::NewLine, after @ ..])
                    if is_ascii && before.len() < 7 && matches!(after, [] | [Piece::SpaceStar]) =>
                {
                    forms.extend(NEW_LINES.map(|new_line| {
                        let new_line: Vec<_> = new_line.chars().map(Piece::Char).collect();
                        let (spelt, rest) = form(&[before, &new_line, after].concat());
                        // Two more new lines lie beyond ASCII.
                        (spelt.in_ascii_at(start.length), rest)
                    }));
                }
                _ => forms.push((start, rest)),
            }
        }
        Self(forms.into())
    }

    /// `word` is the next eight bytes, read as little-endian.
    #[inline(never)]
    pub fn longest(&self, word: u64) -> Shown {
        let mut longest = None;
        for (start, rest) in &self.0 {
            let mut length = start.length;
            match (start.begins(word), rest) {
                (Some(false), _) => continue,
                (None, _) | (_, Rest::More) => return Shown::NotEnough,
                (_, Rest::Nothing) => {}
                (_, Rest::Spaces) => loop {
                    match word.to_le_bytes().get(usize::from(length)) {
                        Some(b'\t'..=b'\r' | b' ') => length += 1,
                        Some(..0x80) => break,
                        _ => return Shown::NotEnough,
                    }
                },
            }
            longest = longest.max(Some(length));
        }
        longest.map_or(Shown::NoMatch, Shown::Match)
    }
}
