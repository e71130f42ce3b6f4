//! Delimiters as bytes, for direct code in UTF-8 and single-byte encodings.

use crate::literal::{self, Piece};
use crate::plan::Encoding;

const NEW_LINES: [&str; 5] = ["\r\n", "\n", "\r", "\u{85}", "\u{2028}"];
const MOST_ALTERNATIVES: usize = 32;

/// One step in matching a delimiter.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Atom {
    Byte(u8),
    /// An ASCII letter, here in lower case, in either case.
    Letter(u8),
    /// Takes nothing, and holds unless this byte is next.
    Unless(u8),
    /// One character of white space.
    Space,
    /// All the white space that is next, if any.
    Spaces,
}

/// A list of literals in one encoding.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Spelled {
    pub alternatives: Vec<Vec<Atom>>,
    /// What the unparser writes.
    pub output: Vec<u8>,
}

/// How a delimiter is stored, apart from its literals.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Style<'s> {
    pub encoding: Encoding,
    pub ignore_case: bool,
    /// `outputNewLine` as written, or empty.
    pub new_line: &'s str,
}

impl Style<'_> {
    /// Gives `None` for literals that only the general routines can match.
    pub fn spell(self, list: &[Vec<Piece>]) -> Option<Spelled> {
        let mut alternatives = Vec::new();
        for pieces in list {
            let mut spellings = vec![Vec::new()];
            for (index, &piece) in pieces.iter().enumerate() {
                let choices = self.choices(piece, index + 1 == pieces.len())?;
                let extended = spellings.iter().flat_map(|before| {
                    choices
                        .iter()
                        .map(move |atoms| [&before[..], atoms].concat())
                });
                spellings = extended.collect();
                if alternatives.len() + spellings.len() > MOST_ALTERNATIVES {
                    return None;
                }
            }
            alternatives.append(&mut spellings);
        }
        let written = list.first()?.iter().map(|&piece| self.written(piece));
        Some(Spelled {
            alternatives,
            output: written.collect::<Option<Vec<_>>>()?.concat(),
        })
    }

    fn choices(self, piece: Piece, is_last: bool) -> Option<Vec<Vec<Atom>>> {
        let is_plain = matches!(
            self.encoding,
            Encoding::Utf8 | Encoding::Ascii | Encoding::Latin1
        );
        let exactly = |text: &str| Some(self.encode(text)?.into_iter().map(Atom::Byte).collect());
        Some(vec![match piece {
            Piece::Char(char::REPLACEMENT_CHARACTER) => return None,
            Piece::Char(letter) if self.ignore_case && letter.is_ascii_alphabetic() => {
                is_plain.then(|| vec![Atom::Letter(letter.to_ascii_lowercase() as u8)])?
            }
            Piece::Char(other) if self.ignore_case && !other.is_ascii() => return None,
            Piece::Char(character) => exactly(&character.to_string())?,
            Piece::Byte(byte) => vec![Atom::Byte(byte)],
            // Only with the whole table of an encoding can one tell that it has no NEL.
            Piece::NewLine if is_plain || self.encoding.code_page().is_some() => {
                let feed = self.encoding.byte_of('\n')?;
                let spell = |text: &str| {
                    let mut atoms: Vec<_> = exactly(text)?;
                    // A CR always takes the LF after it. At the end, the longest match sees to that.
                    atoms.extend((text == "\r" && !is_last).then_some(Atom::Unless(feed)));
                    Some(atoms)
                };
                return Some(NEW_LINES.into_iter().filter_map(spell).collect());
            }
            Piece::Space if is_plain => vec![Atom::Space],
            Piece::SpaceStar if is_plain => vec![Atom::Spaces],
            Piece::SpacePlus if is_plain => vec![Atom::Space, Atom::Spaces],
            Piece::Empty => Vec::new(),
            _ => return None,
        }])
    }

    fn written(self, piece: Piece) -> Option<Vec<u8>> {
        match piece {
            Piece::Char(character) => self.encode(&character.to_string()),
            Piece::Byte(byte) => Some(vec![byte]),
            Piece::NewLine => self.encode(&literal::parse_new_line(self.new_line).ok()?),
            Piece::Space | Piece::SpacePlus => self.encode(" "),
            Piece::SpaceStar | Piece::Empty => Some(Vec::new()),
        }
    }

    fn encode(self, text: &str) -> Option<Vec<u8>> {
        match self.encoding {
            Encoding::Utf8 => Some(text.into()),
            encoding => text
                .chars()
                .map(|character| encoding.byte_of(character))
                .collect(),
        }
    }
}

impl Spelled {
    /// Whether an alternative matches where there is no data.
    pub fn matches_nothing(&self) -> bool {
        self.alternatives.iter().any(|atoms| is_optional(atoms))
    }
}

/// Whether the atoms can all match no data.
pub const fn is_optional(mut atoms: &[Atom]) -> bool {
    while let [Atom::Spaces, rest @ ..] = atoms {
        atoms = rest;
    }
    atoms.is_empty()
}
