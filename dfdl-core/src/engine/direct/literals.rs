//! One delimiter as bytes.

use dfdl_model::byte_literals::{Atom, is_optional};
use dfdl_model::literal;

use super::{Step, defer_if};
use crate::plan::Encoding;
use crate::value::delimiter::ByteSet;
use crate::value::delimiter::Probe;

/// The longest run of white space that is matched here. The general routines count longer ones.
const LONGEST_SPACE: usize = 256;
/// The most bytes of one character.
const WIDEST: usize = 4;
/// The first few bytes and letters of a delimiter that has one alternative, to compare at once.
struct Start {
    bytes: u32,
    /// The bits that count, which leaves out the case of a letter.
    mask: u32,
    /// Whether there is no more to it.
    is_all: bool,
}

impl Start {
    const fn of(alternatives: &[&[Atom]]) -> Self {
        let (mut bytes, mut mask, mut at) = ([0; 4], [0; 4], 0);
        let atoms = if let [atoms] = alternatives {
            *atoms
        } else {
            &[]
        };
        while at < atoms.len() && at < bytes.len() {
            (bytes[at], mask[at]) = match atoms[at] {
                Atom::Byte(byte) => (byte, u8::MAX),
                Atom::Letter(lower) => (lower & !0x20, !0x20),
                _ => break,
            };
            at += 1;
        }
        Self {
            bytes: u32::from_le_bytes(bytes),
            mask: u32::from_le_bytes(mask),
            is_all: at > 0 && at == atoms.len(),
        }
    }

    /// Whether `data` begins with them, if it is long enough and plain enough to tell.
    #[inline(always)]
    fn is_next(&self, data: &[u8]) -> Option<bool> {
        let word = u32::from_le_bytes(*data.first_chunk()?) & self.mask;
        (word & 0x8080_8080 == 0).then_some(word == self.bytes)
    }
}

pub struct ByteLiterals {
    alternatives: &'static [&'static [Atom]],
    /// How much data decides a match, apart from white space.
    pub(super) longest: usize,
    pub(super) output: &'static [u8],
    pub(super) encoding: Encoding,
    /// Whether it matches its output and nothing else.
    is_exact: bool,
    pub(super) matches_nothing: bool,
    start: Start,
    pub(super) first: ByteSet,
    /// The bytes that are the longest match on their own, whatever follows.
    pub(super) whole: ByteSet,
    pub(super) probe: Probe,
}

impl ByteLiterals {
    pub const fn new(
        alternatives: &'static [&'static [Atom]],
        output: &'static [u8],
        encoding: Encoding,
    ) -> Self {
        let mut delimiter = Self {
            alternatives,
            longest: 0,
            output,
            encoding,
            is_exact: matches!(alternatives, [only] if spells(only, output)),
            matches_nothing: false,
            start: Start::of(alternatives),
            first: ByteSet::EMPTY,
            whole: ByteSet::EMPTY,
            probe: Probe::EMPTY,
        };
        // Those that are more than one byte come first, since none of theirs is whole.
        let mut turn = 0;
        while turn < 2 * alternatives.len() {
            match (
                alternatives[turn % alternatives.len()],
                turn < alternatives.len(),
            ) {
                (&[Atom::Byte(byte)], false) => {
                    if !delimiter.first.contains(byte) {
                        delimiter.whole.insert(byte);
                    }
                    delimiter.add(&[Atom::Byte(byte)]);
                }
                ([Atom::Byte(_)], true) | (_, false) => {}
                (atoms, true) => delimiter.add(atoms),
            }
            turn += 1;
        }
        delimiter
    }

    const fn add(&mut self, mut atoms: &[Atom]) {
        if atoms.len() > self.longest {
            self.longest = atoms.len();
        }
        self.matches_nothing |= is_optional(atoms);
        while let [atom, rest @ ..] = atoms {
            match *atom {
                Atom::Byte(byte) => return self.begin_with(&[byte]),
                Atom::Letter(lower) => {
                    return self.begin_with(&[lower, lower.to_ascii_uppercase()]);
                }
                Atom::Unless(_) => {}
                Atom::Space | Atom::Spaces => {
                    self.begin_with(b"\t\n\x0b\x0c\r ");
                    self.begin_with(match self.encoding {
                        Encoding::Utf8 => b"\xc2\xe1\xe2\xe3",
                        Encoding::Latin1 => b"\x85\xa0",
                        _ => b"",
                    });
                    if matches!(atom, Atom::Space) {
                        return;
                    }
                }
            }
            atoms = rest;
        }
    }

    const fn begin_with(&mut self, mut bytes: &[u8]) {
        while let [byte, rest @ ..] = bytes {
            if matches!(self.encoding, Encoding::Utf8) && !byte.is_ascii() {
                self.probe = self.probe.union(Probe::BEYOND_ASCII);
            } else if !self.first.contains(*byte) {
                self.probe = self.probe.union(Probe::of(*byte));
            }
            self.first.insert(*byte);
            bytes = rest;
        }
    }

    /// Whether the first byte shows that `data` does not begin with it.
    #[inline(always)]
    pub(super) fn is_ruled_out(&self, data: &[u8], open: bool) -> bool {
        !self.matches_nothing
            && data
                .first()
                .map_or(!open, |&byte| !self.first.contains(byte))
    }

    /// The same from a look at more bytes.
    #[inline(always)]
    pub(super) fn is_not_next(&self, data: &[u8], open: bool) -> bool {
        self.is_ruled_out(data, open) || self.start.is_next(data) == Some(false)
    }

    /// The length of the longest alternative that `data` begins with. If `open`, more data may follow.
    #[inline(always)]
    pub(super) fn find(&self, data: &[u8], open: bool) -> Step<Option<usize>> {
        if self.is_exact && self.longest > 1 {
            defer_if(open && data.len() < self.longest)?;
            return Ok(data.starts_with(self.output).then_some(self.longest));
        }
        match data.first() {
            Some(&byte) if self.is_exact => Ok((Some(&byte) == self.output.first()).then_some(1)),
            Some(&byte) if self.whole.contains(byte) => Ok(Some(1)),
            _ if self.is_ruled_out(data, open) => Ok(None),
            _ if self.is_exact => super::defer(),
            _ if self.start.is_all && self.start.is_next(data) == Some(true) => {
                Ok(Some(self.longest))
            }
            _ => self.search(data, open),
        }
    }

    fn search(&self, data: &[u8], open: bool) -> Step<Option<usize>> {
        let mut longest = None;
        for atoms in self.alternatives {
            if matches!((atoms.first(), data.first()), (Some(Atom::Byte(own)), Some(next)) if own != next)
            {
                continue;
            }
            let (matches, at) = self.recognize(atoms, data)?;
            defer_if(open && at + WIDEST > data.len())?;
            longest = longest.max(matches.then_some(at));
        }
        Ok(longest)
    }

    /// Whether the atoms match, and how far they do.
    #[inline(always)]
    fn recognize(&self, atoms: &[Atom], data: &[u8]) -> Step<(bool, usize)> {
        let mut at = 0;
        for &atom in atoms {
            let next = data.get(at).copied();
            at += match (atom, next) {
                (Atom::Byte(byte), _) if next == Some(byte) => 1,
                (Atom::Letter(lower), Some(byte)) if byte.to_ascii_lowercase() == lower => 1,
                // A few letters beyond ASCII have another case within it.
                (Atom::Letter(_), Some(0x80..)) => return super::defer(),
                (Atom::Unless(byte), _) if next != Some(byte) => 0,
                (Atom::Space, _) if self.space(&data[at..]) > 0 => self.space(&data[at..]),
                (Atom::Spaces, _) => {
                    let mut length = 0;
                    while let width @ 1.. = self.space(&data[at + length..]) {
                        length += width;
                        defer_if(length > LONGEST_SPACE)?;
                    }
                    length
                }
                _ => return Ok((false, at)),
            };
        }
        Ok((true, at))
    }

    /// The bytes of the white space character that `data` begins with, or 0.
    #[inline(always)]
    fn space(&self, data: &[u8]) -> usize {
        match (data.first(), self.encoding) {
            (Some(b'\t'..=b'\r' | b' '), _) | (Some(0x85 | 0xa0), Encoding::Latin1) => 1,
            (Some(0x80..), Encoding::Utf8) => wide_space(data),
            _ => 0,
        }
    }

    /// Whether an alternative is exactly these bytes.
    #[inline]
    pub fn fills(&self, content: &[u8]) -> Step<bool> {
        Ok(self.find(content, false)? == Some(content.len()))
    }
}

#[cold]
fn wide_space(data: &[u8]) -> usize {
    let chunk = data[..data.len().min(WIDEST)].utf8_chunks().next();
    let first = chunk.and_then(|chunk| chunk.valid().chars().next());
    first
        .filter(|&character| literal::is_space(character))
        .map_or(0, char::len_utf8)
}

const fn spells(mut atoms: &[Atom], mut bytes: &[u8]) -> bool {
    while let ([Atom::Byte(one), more @ ..], [other, rest @ ..]) = (atoms, bytes) {
        if *one != *other {
            return false;
        }
        if more.is_empty() {
            return rest.is_empty();
        }
        (atoms, bytes) = (more, rest);
    }
    false
}
