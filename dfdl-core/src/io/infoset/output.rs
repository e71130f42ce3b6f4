//! The text of an infoset on its way to the caller.
//!
//! Most pieces are a few bytes long. They are copied as whole blocks of a fixed size, which takes no
//! call and no loop, into a buffer that always has bytes to spare.

use std::fmt;
use std::io::Write;

use dfdl_model::value::{Value, write_decimal};

use crate::Error;

/// How many bytes gather before they are passed on.
const CHUNK: usize = 64 << 10;
const BLOCK: usize = 32;
/// The start of a line. Elements that nest more deeply are not indented further.
const MARGIN: &[u8; 65] = b"\n                                                                ";

const fn hex_pair(byte: u8) -> [u8; 2] {
    const fn digit(nibble: u8) -> u8 {
        nibble + if nibble < 10 { b'0' } else { b'A' - 10 }
    }
    [digit(byte >> 4), digit(byte & 15)]
}

static HEX_PAIRS: [[u8; 2]; 256] = {
    let (mut table, mut byte) = ([[0; 2]; 256], 0);
    while byte < table.len() {
        table[byte] = hex_pair(byte as u8);
        byte += 1;
    }
    table
};

/// Text that is written many times, such as a tag.
pub(crate) struct Constant {
    first: [u8; BLOCK],
    first_len: u8,
    rest: Box<[u8]>,
}

impl Constant {
    pub fn new(text: &str) -> Self {
        let (start, rest) = text.as_bytes().split_at(text.len().min(BLOCK));
        let mut first = [0; BLOCK];
        first[..start.len()].copy_from_slice(start);
        Self {
            first,
            first_len: start.len() as u8,
            rest: rest.into(),
        }
    }
}

pub(crate) struct Output<'w> {
    /// The text is `buffer[..len]`.
    buffer: Vec<u8>,
    len: usize,
    /// Where there is none, the text gathers whole.
    destination: Option<&'w mut dyn Write>,
    indented: bool,
}

impl<'w> Output<'w> {
    pub fn new(destination: Option<&'w mut dyn Write>, indented: bool) -> Self {
        Self {
            buffer: Vec::new(),
            len: 0,
            destination,
            indented,
        }
    }

    /// The next `count` bytes of the buffer, which are not yet part of the text.
    #[inline(always)]
    fn spare(&mut self, count: usize) -> &mut [u8] {
        if self.buffer[self.len..].len() < count {
            self.grow(self.len + count);
        }
        &mut self.buffer[self.len..][..count]
    }

    /// Appends the first `used` bytes of a block.
    #[inline(always)]
    fn block<const N: usize>(&mut self, block: &[u8; N], used: usize) {
        let len = self.len;
        match (self.buffer.get_mut(len..)).and_then(|spare| spare.first_chunk_mut()) {
            Some(spare) => (*spare, self.len) = (*block, len + used),
            None => self.push_seldom(&block[..used]),
        }
    }

    #[cold]
    #[inline(never)]
    fn push_seldom(&mut self, bytes: &[u8]) {
        self.spare(bytes.len() + MARGIN.len());
        self.push_bytes(bytes);
    }

    /// Appends one ASCII character.
    #[inline(always)]
    pub fn ascii(&mut self, byte: u8) {
        self.block(&[byte], 1);
    }

    #[cold]
    fn grow(&mut self, least: usize) {
        self.buffer.resize(least + least.clamp(1000, CHUNK), 0);
    }

    #[inline(always)]
    pub fn push(&mut self, text: &str) {
        self.push_bytes(text.as_bytes());
    }

    #[inline(always)]
    fn push_bytes(&mut self, bytes: &[u8]) {
        self.spare(bytes.len()).copy_from_slice(bytes);
        self.len += bytes.len();
    }

    #[cfg(feature = "xml")]
    pub fn push_char(&mut self, character: char) {
        self.push(character.encode_utf8(&mut [0; 4]));
    }

    #[inline(always)]
    pub fn constant(&mut self, text: &Constant) {
        self.block(&text.first, text.first_len.into());
        if !text.rest.is_empty() {
            self.push_bytes(&text.rest);
        }
    }

    #[inline(always)]
    pub fn new_line(&mut self, depth: usize) {
        if !self.indented {
            return;
        }
        let len = 1 + 2 * depth;
        match MARGIN.first_chunk::<BLOCK>() {
            Some(short) if len <= BLOCK => self.block(short, len),
            _ => self.block(MARGIN, len.min(MARGIN.len())),
        }
    }

    /// Appends `text` and gives `true`, unless a test of [words](super::words) finds a byte in it.
    #[inline(always)]
    pub fn push_if_plain(&mut self, text: &str, special: impl Fn(u64) -> u64) -> bool {
        let (from, len) = (text.as_bytes(), text.len());
        let test = |word: &[u8; 8]| special(u64::from_le_bytes(*word));
        if let (Some(first), Some(last)) = (from.first_chunk(), from.last_chunk()) {
            if len > 16 {
                let is_plain = from
                    .as_chunks()
                    .0
                    .iter()
                    .fold(test(last), |all, word| all | test(word))
                    == 0;
                return is_plain.then(|| self.push(text)).is_some();
            }
            if test(first) | test(last) != 0 {
                return false;
            }
            self.block(first, len - 8);
            self.block(last, 8);
            return true;
        }
        // The pieces overlap, and so fill the start of the word.
        let word = match (from.first_chunk(), from.last_chunk()) {
            (Some(&first), Some(&last)) => {
                let [first, last] = [first, last].map(|half| u64::from(u32::from_le_bytes(half)));
                first | last << (8 * (len - 4))
            }
            _ if len == 0 => return true,
            _ => [0, len / 2, len - 1]
                .into_iter()
                .fold(0, |word, at| word | u64::from(from[at]) << (8 * at)),
        };
        let is_plain = special(word) & ((1 << (8 * len)) - 1) == 0;
        if is_plain {
            self.block(&word.to_le_bytes(), len);
        }
        is_plain
    }

    /// Appends the lexical form of a value that needs no escaping.
    #[inline(always)]
    pub fn lexical(&mut self, value: &Value<'_>) {
        match *value {
            Value::Int(number @ 0..100_000_000) => self.small_integer(number as u64),
            _ => self.other_lexical(value),
        }
    }

    /// Splits up to eight digits into halves, pairs and digits, side by side in one word.
    #[inline(always)]
    fn small_integer(&mut self, number: u64) {
        let halves = (number / 10_000) | (number % 10_000) << 32;
        let hundreds = ((halves * 10_486) >> 20) & 0x7F_0000_007F;
        let pairs = hundreds | (halves - 100 * hundreds) << 16;
        let tens = ((pairs * 103) >> 10) & 0x000F_000F_000F_000F;
        let digits = tens | (pairs - 10 * tens) << 8;
        let leading_zeros = (digits | 1 << 56).trailing_zeros() as usize / 8;
        let text = (digits | u64::from_le_bytes([b'0'; 8])) >> (8 * leading_zeros);
        self.block(&text.to_le_bytes(), 8 - leading_zeros);
    }

    fn other_lexical(&mut self, value: &Value<'_>) {
        let written = match *value {
            Value::Int(number) if i64::try_from(number).is_ok() => {
                return self.push(itoa::Buffer::new().format(number as i64));
            }
            Value::Bytes(ref bytes) => return self.hex(bytes),
            Value::Decimal { unscaled, scale } if i64::try_from(unscaled).is_ok() => write_decimal(
                self,
                itoa::Buffer::new().format(unscaled as i64),
                scale.into(),
            ),
            Value::Double(number) if self.short_double(number) => Ok(()),
            _ => value.write_lexical(self),
        };
        written.expect("the buffer takes any text");
    }

    fn hex(&mut self, bytes: &[u8]) {
        let pairs = self.spare(2 * bytes.len()).as_chunks_mut().0.iter_mut();
        if bytes.len() < BLOCK {
            pairs
                .zip(bytes)
                .for_each(|(pair, &byte)| *pair = HEX_PAIRS[usize::from(byte)]);
        } else {
            // Unlike a look-up, this becomes vector instructions.
            pairs
                .zip(bytes)
                .for_each(|(pair, &byte)| *pair = hex_pair(byte));
        }
        self.len += 2 * bytes.len();
    }

    /// Appends a double that needs no exponent and up to 15 digits. Only one such numeral reads back
    /// as that double, so every algorithm for the shortest digits agrees on it.
    fn short_double(&mut self, number: f64) -> bool {
        let mut buffer = zmij::Buffer::new();
        let text = (1e-3..1e7)
            .contains(&number.abs())
            .then(|| buffer.format_finite(number));
        let text = text.filter(|text| text.len() <= 16);
        text.map(|text| self.push(text)).is_some()
    }

    #[inline]
    pub fn drain_if_full(&mut self) -> Result<(), Error> {
        if self.len < CHUNK {
            Ok(())
        } else {
            self.drain()
        }
    }

    /// Passes on what has gathered.
    pub fn drain(&mut self) -> Result<(), Error> {
        if let Some(destination) = &mut self.destination {
            destination.write_all(&self.buffer[..self.len])?;
            self.len = 0;
        }
        Ok(())
    }

    /// Passes on what has gathered, and then `text`.
    pub fn pass_through(&mut self, text: &str) -> Result<(), Error> {
        self.drain()?;
        match &mut self.destination {
            Some(destination) => destination.write_all(text.as_bytes())?,
            None => self.push(text),
        }
        Ok(())
    }

    /// What has gathered and has not been passed on.
    pub fn take(&mut self) -> String {
        let mut text = std::mem::take(&mut self.buffer);
        text.truncate(std::mem::take(&mut self.len));
        String::from_utf8(text).expect("only whole strings are written")
    }
}

impl fmt::Write for Output<'_> {
    #[inline(always)]
    fn write_str(&mut self, text: &str) -> fmt::Result {
        match *text.as_bytes() {
            [byte] => self.ascii(byte),
            [first, second] => self.block(&[first, second], 2),
            [] => {}
            _ => self.push(text),
        }
        Ok(())
    }
}
