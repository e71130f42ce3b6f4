//! A list of DFDL string literals, prepared for one encoding (Appendix C).

use std::cell::Cell;
use std::sync::LazyLock;

use dfdl_model::literal::{self, Piece, is_space};

use super::byte_set::ByteSet;
use super::pieces::{NEW_LINES, Reader};
use super::short_forms::{ShortForms, Shown};
use super::{Probe, Start, Window};
use crate::base::bits::BitBuffer;
use crate::base::fault::Fault;
use crate::plan::{BitOrder, Encoding, EncodingErrorPolicy, Utf16Width};
use crate::value::budget::Budget;
use crate::value::encoding::Codec;

/// All that a prepared list depends on.
#[derive(Clone, Copy)]
pub(crate) struct Spelling<'s> {
    pub list: &'s str,
    /// `outputNewLine`, or empty where nothing is written.
    pub new_line: &'s str,
    pub codec: Codec,
    pub order: BitOrder,
    pub ignore_case: bool,
}

impl PartialEq for Spelling<'_> {
    #[inline]
    fn eq(&self, other: &Self) -> bool {
        // These texts are too short for a call to `memcmp` to pay.
        let same = |one: &str, other: &str| {
            one.len() == other.len()
                && one
                    .bytes()
                    .zip(other.bytes())
                    .fold(0, |differ, (a, b)| differ | (a ^ b))
                    == 0
        };
        (self.codec, self.order, self.ignore_case) == (other.codec, other.order, other.ignore_case)
            && same(self.list, other.list)
            && same(self.new_line, other.new_line)
    }
}

pub(crate) struct Literals {
    list: String,
    new_line: String,
    pub codec: Codec,
    pub order: BitOrder,
    ignore_case: bool,
    alternatives: Vec<Vec<Piece>>,
    /// One for each alternative.
    starts: Vec<Start>,
    short_forms: ShortForms,
    /// The bytes that a match can begin with, where it begins on a byte.
    pub first: ByteSet,
    /// The bytes that are the longest match on their own, whatever follows.
    whole: ByteSet,
    /// The first of those.
    pub usual_byte: Option<u8>,
    /// The bytes that are a match on their own, though there may be a longer one.
    pub(super) sure: ByteSet,
    /// Those of `first` that are not `whole`.
    pub(super) undecided: ByteSet,
    pub(super) probe: Probe,
    /// The bytes that a match can begin with in UTF-8.
    pub(super) first_in_text: ByteSet,
    /// Whether an alternative matches where there is no data.
    pub matches_nothing: bool,
    /// Whether each alternative is one character, byte or new line.
    pub is_single_piece: bool,
    /// Whether ASCII stands for itself in the encoding, which is then one of whole bytes.
    pub is_ascii_compatible: bool,
    /// The first alternative, as the unparser writes it.
    pub output: Result<BitBuffer, Fault>,
}

impl Literals {
    /// The bytes that a match can end with, where each alternative ends in a raw byte.
    pub fn last_bytes(&self) -> Option<ByteSet> {
        let last = self.alternatives.iter().map(|pieces| match pieces.last() {
            Some(&Piece::Byte(byte)) => Some(byte),
            _ => None,
        });
        Some(ByteSet::of(&last.collect::<Option<Vec<_>>>()?))
    }

    pub fn new(spelling: Spelling<'_>) -> Result<Self, Fault> {
        let Spelling {
            list,
            new_line,
            codec,
            order,
            ignore_case,
        } = spelling;
        let alternatives = literal::parse_list(list).map_err(Fault::schema)?;
        let Some(written) = alternatives.first() else {
            return Err(Fault::schema(
                "an expression gave no delimiter: write `%ES;` for one of zero length",
            ));
        };
        let utf8 = Codec::new(
            Encoding::Utf8,
            EncodingErrorPolicy::Error,
            Utf16Width::Fixed,
            order,
        );
        let first_in = |codec| {
            let each = alternatives
                .iter()
                .map(|pieces| first_bytes(pieces, codec, ignore_case));
            each.fold(ByteSet::default(), |all, set| all.union(&set))
        };
        let exact = Codec::new(
            codec.encoding(),
            EncodingErrorPolicy::Error,
            Utf16Width::Fixed,
            order,
        );
        let first = first_in(exact);
        let mut literals = Self {
            starts: (alternatives.iter())
                .map(|pieces| Start::of(pieces, exact, ignore_case))
                .collect(),
            short_forms: ShortForms::new(&alternatives, exact, ignore_case),
            usual_byte: None,
            sure: ByteSet::EMPTY,
            undecided: ByteSet::EMPTY,
            probe: Probe::for_set(&first),
            list: list.to_owned(),
            new_line: new_line.to_owned(),
            codec,
            order,
            ignore_case,
            first,
            whole: ByteSet::default(),
            first_in_text: if exact == utf8 { first } else { first_in(utf8) },
            matches_nothing: alternatives
                .iter()
                .any(|pieces| pieces.iter().all(|piece| piece.can_be_empty())),
            is_single_piece: alternatives.iter().all(|pieces| {
                matches!(
                    pieces[..],
                    [Piece::Char(_) | Piece::Byte(_) | Piece::NewLine]
                )
            }),
            is_ascii_compatible: codec.encoding().is_ascii_compatible(),
            output: encode(written, spelling),
            alternatives,
        };
        for byte in first.iter().filter(|_| codec.alignment() == 8) {
            let starved = Cell::new(false);
            let alone = Window {
                data: &[byte],
                end: 8,
                starved: &starved,
                budget: &Budget::unlimited(),
            };
            if literals.longest(alone, 0) == Some(8) {
                literals.sure.insert(byte);
                if !starved.get() {
                    literals.whole.insert(byte);
                }
            }
        }
        literals.usual_byte = literals.whole.iter().next();
        literals.undecided = first.without(&literals.whole);
        Ok(literals)
    }

    #[inline]
    pub fn spelling(&self) -> Spelling<'_> {
        let Self {
            codec,
            order,
            ignore_case,
            ..
        } = *self;
        Spelling {
            list: &self.list,
            new_line: &self.new_line,
            codec,
            order,
            ignore_case,
        }
    }

    /// Whether this byte is the longest match on its own, whatever follows.
    #[inline(always)]
    pub fn is_whole(&self, byte: u8) -> bool {
        self.whole.contains(byte)
    }

    /// What each alternative begins with.
    pub fn starts(&self) -> &[Start] {
        &self.starts
    }

    pub fn alternatives(&self) -> &[Vec<Piece>] {
        &self.alternatives
    }

    /// The length in bits of the longest match at `at`.
    #[inline(always)]
    pub fn find(&self, window: Window<'_>, at: u64) -> Option<u64> {
        if let Some(byte) = window.byte_at(at) {
            if self.whole.contains(byte) {
                return Some(8);
            }
            if !self.first.contains(byte) {
                return self.matches_nothing.then_some(0);
            }
        }
        match window
            .word_at(at)
            .map(|word| self.short_forms.longest(word))
        {
            Some(Shown::NoMatch) => None,
            Some(Shown::Match(bytes)) => Some(8 * u64::from(bytes)),
            Some(Shown::NotEnough) | None => self.longest(window, at),
        }
    }

    /// The length in bytes of the longest match at `at`, if it is not empty and eight bytes show it.
    #[inline(always)]
    pub fn short_match(&self, window: Window<'_>, at: u64) -> Option<u8> {
        match self.short_forms.longest(window.word_at(at)?) {
            Shown::Match(bytes @ 1..) => Some(bytes),
            _ => None,
        }
    }

    #[inline(never)]
    fn longest(&self, window: Window<'_>, at: u64) -> Option<u64> {
        // An expression can give a list as long as the data.
        window.budget.note(self.list.len() as u64);
        let reader = Reader {
            window,
            codec: self.codec,
            order: self.order,
        };
        let (word, mut longest) = (window.word_at(at), None);
        for (pieces, start) in self.alternatives.iter().zip(&self.starts) {
            let known = match word.and_then(|word| start.begins(word)) {
                Some(false) => continue,
                Some(true) => start.length,
                None => 0,
            };
            let (rest, from) = (&pieces[known.into()..], at + 8 * u64::from(known));
            longest = longest.max(match rest {
                [] => Some(from),
                _ => reader.recognize(rest, from, self.ignore_case),
            });
        }
        longest.map(|end| end - at)
    }

    /// Whether an alternative is exactly the data from `at` to the end of the window.
    pub fn fills(&self, window: Window<'_>, at: u64) -> bool {
        self.find(window, at) == Some(window.end - at)
    }

    /// Whether a text begins with an alternative that is not empty there, or with `or_part`, is
    /// the beginning of one.
    pub fn begins(&self, text: &str, or_part: bool, budget: &Budget) -> bool {
        let starved = Cell::new(false);
        self.longest_in(text, &starved, budget)
            .is_some_and(|bytes| bytes > 0)
            || or_part && starved.get()
    }

    /// Whether a text is one of the alternatives.
    pub fn spell(&self, text: &str) -> bool {
        self.longest_in(text, &Cell::new(false), &Budget::unlimited()) == Some(text.len())
    }

    fn longest_in(&self, text: &str, starved: &Cell<bool>, budget: &Budget) -> Option<usize> {
        let window = Window {
            data: text.as_bytes(),
            end: 8 * text.len() as u64,
            starved,
            budget,
        };
        let codec = Codec::new(
            Encoding::Utf8,
            EncodingErrorPolicy::Error,
            Utf16Width::Fixed,
            self.order,
        );
        let reader = Reader {
            window,
            codec,
            order: self.order,
        };
        let ends = self
            .alternatives
            .iter()
            .filter_map(|pieces| reader.recognize(pieces, 0, self.ignore_case));
        ends.max().map(|bits| (bits / 8) as usize)
    }
}

fn first_bytes(pieces: &[Piece], exact: Codec, ignore_case: bool) -> ByteSet {
    if exact.alignment() != 8 {
        return ByteSet::ALL;
    }
    let mut set = ByteSet::default();
    for &piece in pieces {
        let candidates: Vec<char> = match piece {
            Piece::Char(char::REPLACEMENT_CHARACTER) => return ByteSet::ALL,
            Piece::Char(letter) if ignore_case => letter
                .to_lowercase()
                .chain(letter.to_uppercase())
                .chain([letter])
                .collect(),
            Piece::Char(character) => vec![character],
            Piece::NewLine => NEW_LINES.to_vec(),
            Piece::Space | Piece::SpaceStar | Piece::SpacePlus => {
                static SPACES: LazyLock<Vec<char>> =
                    LazyLock::new(|| ('\t'..='\u{3000}').filter(|&c| is_space(c)).collect());
                SPACES.clone()
            }
            Piece::Byte(byte) => {
                set.insert(byte);
                Vec::new()
            }
            Piece::Empty => Vec::new(),
        };
        for character in candidates {
            if exact.encoding() == Encoding::Utf8
                || character.is_ascii() && exact.encoding().is_ascii_compatible()
            {
                set.insert(character.encode_utf8(&mut [0; 4]).as_bytes()[0]);
                continue;
            }
            let mut encoded = BitBuffer::new();
            if exact
                .encode(character.encode_utf8(&mut [0; 4]), &mut encoded)
                .is_ok()
            {
                encoded
                    .as_bytes()
                    .first()
                    .into_iter()
                    .for_each(|&byte| set.insert(byte));
            }
        }
        if !piece.can_be_empty() {
            break;
        }
    }
    set
}

fn encode(pieces: &[Piece], spelling: Spelling<'_>) -> Result<BitBuffer, Fault> {
    let Spelling {
        codec,
        order,
        new_line,
        ..
    } = spelling;
    let mut out = BitBuffer::new();
    for &piece in pieces {
        match piece {
            Piece::Char(character) => codec.encode(character.encode_utf8(&mut [0; 4]), &mut out)?,
            Piece::Byte(byte) => out.push_bytes(&[byte], order),
            Piece::NewLine if new_line.is_empty() => {
                return Err(Fault::schema("writing `%NL;` needs `outputNewLine`"));
            }
            Piece::NewLine => codec.encode(
                &literal::parse_new_line(new_line).map_err(Fault::schema)?,
                &mut out,
            )?,
            Piece::Space | Piece::SpacePlus => codec.encode(" ", &mut out)?,
            Piece::SpaceStar | Piece::Empty => {}
        }
    }
    Ok(out)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_short_forms_match_as_the_pieces_do() {
        let pieces = [
            "a", "K", ";", "é", "%NL;", "%CR;", "%WSP;", "%WSP*;", "%WSP+;", "%#rA0;",
        ];
        let parts = [
            "a", "A", "k", "\u{212a}", ";", "é", "\r", "\n", " ", "\u{85}", "\u{a0}",
        ];
        let (mut rng, order) = (
            fastrand::Rng::with_seed(3),
            BitOrder::MostSignificantBitFirst,
        );
        let mut matches = 0;
        for _ in 0..600 {
            let mut literal = || {
                (0..rng.usize(1..4))
                    .map(|_| pieces[rng.usize(..pieces.len())])
                    .collect::<String>()
            };
            let list = &format!("{} {}", literal(), literal());
            let encoding = [Encoding::Utf8, Encoding::Latin1, Encoding::Ascii][rng.usize(..3)];
            let codec = Codec::new(
                encoding,
                EncodingErrorPolicy::Replace,
                Utf16Width::Fixed,
                order,
            );
            let spelling = Spelling {
                list,
                new_line: "",
                codec,
                order,
                ignore_case: rng.bool(),
            };
            let literals = Literals::new(spelling).unwrap();
            for _ in 0..100 {
                let data: String = (0..10).map(|_| parts[rng.usize(..parts.len())]).collect();
                let window = Window {
                    data: data.as_bytes(),
                    end: 8 * data.len() as u64,
                    starved: &Cell::new(false),
                    budget: &Budget::unlimited(),
                };
                let expected = literals.longest(window, 0);
                let shown = match literals.short_forms.longest(window.word_at(0).unwrap()) {
                    Shown::NotEnough => continue,
                    Shown::NoMatch => None,
                    Shown::Match(bytes) => Some(8 * u64::from(bytes)),
                };
                assert_eq!(shown, expected, "{list} in {data:?}");
                assert!(expected.is_some() || !literals.sure.contains(data.as_bytes()[0]));
                matches += usize::from(shown.is_some());
            }
        }
        assert!(matches > 1000);
    }
}
