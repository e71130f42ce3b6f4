//! Encodings with at most 256 characters, through tables.

use std::borrow::Cow;
use std::char::REPLACEMENT_CHARACTER;
use std::sync::OnceLock;

use dfdl_model::encoding::{PackedCode, Scheme};

use super::multi_byte::web_encoding;
use crate::plan::Encoding;

/// In `to_ascii`, a code that is not an ASCII character.
const NOT_ASCII: u8 = 0xff;
/// In `from_ascii`, a character that has no code.
const NO_CODE: u16 = 0x100;
/// The SUB control of EBCDIC.
const EBCDIC_SUBSTITUTE: u8 = 0x3f;

/// The characters of a single-byte or packed encoding.
#[derive(Debug)]
pub struct ByteTable {
    /// U+FFFD for a code that has no character.
    characters: [char; 256],
    to_ascii: [u8; 256],
    from_ascii: [u16; 128],
    /// The characters beyond ASCII with their codes, in order.
    others: Vec<(char, u8)>,
    keeps_ascii: bool,
    pub(super) substitute: u8,
}

impl ByteTable {
    /// The table of an encoding. In that of a multi-byte or Unicode encoding, no code has a character.
    #[inline]
    pub fn of(encoding: Encoding) -> &'static Self {
        static TABLES: [OnceLock<Box<ByteTable>>; Encoding::ALL.len()] =
            [const { OnceLock::new() }; _];
        TABLES[encoding as usize].get_or_init(|| Self::build(encoding))
    }

    #[cold]
    fn build(encoding: Encoding) -> Box<Self> {
        let mut table = Box::new(Self {
            characters: [REPLACEMENT_CHARACTER; 256],
            to_ascii: [NOT_ASCII; 256],
            from_ascii: [NO_CODE; 128],
            others: Vec::new(),
            keeps_ascii: encoding.is_ascii_compatible(),
            substitute: if encoding.is_ebcdic() {
                EBCDIC_SUBSTITUTE
            } else {
                b'?'
            },
        });
        for (code, character) in (0..=u8::MAX).zip(characters(encoding)) {
            table.characters[usize::from(code)] = character;
            if character.is_ascii() {
                table.to_ascii[usize::from(code)] = character as u8;
                table.from_ascii[character as usize] = code.into();
            } else if character != REPLACEMENT_CHARACTER {
                table.others.push((character, code));
            }
        }
        table.others.sort_unstable();
        if let Scheme::Packed(code) = encoding.scheme() {
            table.substitute = table.code(code.substitute).unwrap_or(0);
        }
        table
    }

    /// The character of a code, if it has one.
    #[inline]
    pub fn character(&self, code: u8) -> Option<char> {
        Some(self.characters[usize::from(code)])
            .filter(|&character| character != REPLACEMENT_CHARACTER)
    }

    /// The code of a character, if it has one.
    #[inline]
    pub fn code(&self, character: char) -> Option<u8> {
        if let Some(&code) = self.from_ascii.get(character as usize) {
            return u8::try_from(code).ok();
        }
        let found = self
            .others
            .binary_search_by_key(&character, |entry| entry.0)
            .ok()?;
        Some(self.others[found].1)
    }

    /// The text of `bytes`, borrowed where they are that text already. `None` if one is no character.
    #[inline]
    pub fn decode<'d>(&self, bytes: &'d [u8]) -> Option<Cow<'d, str>> {
        if bytes.is_empty() || self.keeps_ascii && bytes.is_ascii() {
            return str::from_utf8(bytes).ok().map(Cow::Borrowed);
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
            let code = self.from_ascii[usize::from(byte & 0x7f)];
            seen |= code | u16::from(byte & 0x80) << 1;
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

/// The characters in the order of their codes.
fn characters(encoding: Encoding) -> Vec<char> {
    let first = |count| (0..=u8::MAX).take(count).map(char::from).collect();
    match encoding.scheme() {
        Scheme::Ascii => first(0x80),
        Scheme::Packed(PackedCode {
            alphabet: "",
            width,
            ..
        }) => first(1 << width),
        Scheme::Packed(code) => code.alphabet.chars().collect(),
        Scheme::SingleByte => {
            let bytes: Vec<u8> = (0..=u8::MAX).collect();
            web_encoding(encoding)
                .decode_without_bom_handling(&bytes)
                .0
                .chars()
                .collect()
        }
        Scheme::WithControls(windows) => {
            let mut characters = characters(windows);
            characters.splice(..0xa0, first(0xa0));
            characters
        }
        _ => encoding.code_page().into_iter().flatten().collect(),
    }
}
