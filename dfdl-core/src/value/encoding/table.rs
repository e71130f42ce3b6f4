//! Encodings with at most 256 characters, through tables.

use std::borrow::Cow;
use std::sync::OnceLock;

use dfdl_model::encoding::multi_byte::{MultiByte, Step};
use dfdl_model::encoding::{EBCDIC_SUBSTITUTE, Scheme};

use crate::plan::Encoding;

/// In `to_ascii`, a code that is not an ASCII character. It is never valid in UTF-8.
const NOT_ASCII: u8 = 0xff;
/// A character that has no code.
const NO_CODE: u16 = 0x100;

/// The characters of a single-byte or packed encoding.
#[derive(Debug)]
pub struct ByteTable {
    characters: [Option<char>; 256],
    pub(super) to_ascii: [u8; 256],
    /// The code for a byte of UTF-8, which only those of ASCII have.
    pub(super) from_utf8: [u16; 256],
    /// The codes of the characters, in blocks of 256.
    blocks: Vec<Option<Box<[u16; 256]>>>,
    keeps_ascii: bool,
    pub(super) substitute: u8,
}

impl ByteTable {
    /// The table of an encoding. That of a multi-byte encoding has its codes of one byte, and that
    /// of a Unicode encoding is empty.
    #[inline]
    pub fn of(encoding: Encoding) -> &'static Self {
        static TABLES: [OnceLock<Box<ByteTable>>; Encoding::ALL.len()] =
            [const { OnceLock::new() }; _];
        TABLES[encoding as usize].get_or_init(|| Self::build(encoding))
    }

    #[cold]
    fn build(encoding: Encoding) -> Box<Self> {
        let mut table = Box::new(Self {
            characters: characters(encoding),
            to_ascii: [NOT_ASCII; 256],
            from_utf8: [NO_CODE; 256],
            blocks: Vec::new(),
            keeps_ascii: encoding.is_ascii_compatible(),
            substitute: if encoding.is_ebcdic() {
                EBCDIC_SUBSTITUTE
            } else {
                b'?'
            },
        });
        for (code, character) in (0..=u8::MAX).zip(table.characters) {
            match character {
                Some(character) if !encoding.read_only_bytes().contains(&code) => {
                    table.add(code, character)
                }
                _ => {}
            }
        }
        if let Scheme::Packed(code) = encoding.scheme() {
            table.substitute = table.code(code.substitute).unwrap_or(0);
        }
        table
    }

    fn add(&mut self, code: u8, character: char) {
        let index = character as usize;
        if character.is_ascii() {
            self.to_ascii[usize::from(code)] = character as u8;
            self.from_utf8[index] = code.into();
        }
        self.blocks
            .resize(self.blocks.len().max(index / 256 + 1), None);
        let block = self.blocks[index / 256].get_or_insert_with(|| Box::new([NO_CODE; 256]));
        block[index % 256] = code.into();
    }

    /// The character of a code, if it has one.
    #[inline]
    pub fn character(&self, code: u8) -> Option<char> {
        self.characters[usize::from(code)]
    }

    /// The code of a character, if it has one.
    #[inline]
    pub fn code(&self, character: char) -> Option<u8> {
        let index = character as usize;
        let block = self.blocks.get(index / 256)?.as_ref()?;
        u8::try_from(block[index % 256]).ok()
    }

    /// The text of `bytes`, borrowed where they are that text already. `None` if one is no character.
    #[inline]
    pub fn decode<'d>(&self, bytes: &'d [u8]) -> Option<Cow<'d, str>> {
        if bytes.is_empty() || self.keeps_ascii && bytes.is_ascii() {
            return str::from_utf8(bytes).ok().map(Cow::Borrowed);
        }
        if self.keeps_ascii {
            return self.decode_beyond_ascii(bytes).map(Cow::Owned);
        }
        self.decode_owned(bytes).map(Cow::Owned)
    }

    /// The text of `bytes`. `None` if one is no character.
    #[inline]
    pub fn decode_owned(&self, bytes: &[u8]) -> Option<String> {
        let ascii = bytes
            .iter()
            .map(|&byte| self.to_ascii[usize::from(byte)])
            .collect();
        String::from_utf8(ascii)
            .ok()
            .or_else(|| self.decode_beyond_ascii(bytes))
    }

    /// Appends the UTF-8 of `bytes`. If one is no character, appends nothing and returns `false`.
    #[cfg(any(feature = "xml", feature = "json"))]
    #[inline]
    pub fn append_utf8(&self, bytes: &[u8], out: &mut Vec<u8>) -> bool {
        let (start, mut seen) = (out.len(), 0);
        out.extend(bytes.iter().map(|&byte| {
            let ascii = self.to_ascii[usize::from(byte)];
            seen |= ascii;
            ascii
        }));
        if seen.is_ascii() {
            return true;
        }
        out.truncate(start);
        let text = self.decode_beyond_ascii(bytes);
        text.map(|text| out.extend(text.as_bytes())).is_some()
    }

    fn decode_beyond_ascii(&self, bytes: &[u8]) -> Option<String> {
        let mut text = String::with_capacity(bytes.len() + bytes.len() / 4 + 2);
        for &byte in bytes {
            text.push(self.character(byte)?);
        }
        Some(text)
    }

    /// Appends one byte for each character. If one has no code, appends nothing and returns `false`.
    #[inline]
    pub fn encode(&self, text: &str, out: &mut Vec<u8>) -> bool {
        let start = out.len();
        // One pass finds both the bytes beyond ASCII and the characters without a code.
        let mut seen = 0;
        out.extend(text.bytes().map(|byte| {
            let code = self.from_utf8[usize::from(byte)];
            seen |= code;
            code as u8
        }));
        seen < NO_CODE || self.encode_beyond_ascii(text, out, start)
    }

    fn encode_beyond_ascii(&self, text: &str, out: &mut Vec<u8>, start: usize) -> bool {
        out.truncate(start);
        for character in text.chars() {
            let Some(code) = self.code(character) else {
                out.truncate(start);
                return false;
            };
            out.push(code);
        }
        true
    }
}

fn characters(encoding: Encoding) -> [Option<char>; 256] {
    if let Scheme::Packed(code) = encoding.scheme() {
        return code.characters();
    }
    encoding.code_page().unwrap_or_else(|| {
        std::array::from_fn(
            |code| match MultiByte::of(encoding)?.read(&[code as u8]).next()? {
                (Step::Char(character), _) => Some(character),
                _ => None,
            },
        )
    })
}
