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
        let end = self.len + count;
        if end > self.buffer.len() {
            self.grow(end);
        }
        &mut self.buffer[self.len..end]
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

    pub fn push_char(&mut self, character: char) {
        self.push(character.encode_utf8(&mut [0; 4]));
    }

    #[inline(always)]
    pub fn constant(&mut self, text: &Constant) {
        self.spare(BLOCK).copy_from_slice(&text.first);
        self.len += usize::from(text.first_len);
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
        if len <= BLOCK {
            self.spare(BLOCK).copy_from_slice(&MARGIN[..BLOCK]);
            self.len += len;
        } else {
            self.push_bytes(&MARGIN[..len.min(MARGIN.len())]);
        }
    }

    /// Appends `text` and gives `true`, unless one of its bytes `is_special`.
    #[inline(always)]
    pub fn push_if_plain(&mut self, text: &str, is_special: impl Fn(u8) -> bool) -> bool {
        /// Copies `N` to `2 * N` bytes as two blocks that may overlap, and gives those, repeated.
        #[inline(always)]
        fn ends<const N: usize>(from: &[u8], to: &mut [u8]) -> [u8; 16] {
            let (last, mut both) = (from.len() - N, [0; 16]);
            to[..N].copy_from_slice(&from[..N]);
            to[last..][..N].copy_from_slice(&from[last..]);
            for pair in both.chunks_exact_mut(2 * N) {
                pair[..N].copy_from_slice(&from[..N]);
                pair[N..].copy_from_slice(&from[last..]);
            }
            both
        }
        // With no early exit, this becomes a few vector instructions.
        let any = |block: &[u8; 16]| {
            block
                .iter()
                .fold(false, |any, &byte| any | is_special(byte))
        };
        let from = text.as_bytes();
        let to = self.spare(from.len());
        let has_special = match from.len() {
            0 => false,
            1..4 => [0, from.len() / 2, from.len() - 1].into_iter().any(|at| {
                to[at] = from[at];
                is_special(from[at])
            }),
            4..8 => any(&ends::<4>(from, to)),
            8..=16 => any(&ends::<8>(from, to)),
            _ => {
                to.copy_from_slice(from);
                from.as_chunks().0.iter().chain(from.last_chunk()).any(any)
            }
        };
        if !has_special {
            self.len += from.len();
        }
        !has_special
    }

    /// Appends the lexical form of a value that needs no escaping.
    #[inline]
    pub fn lexical(&mut self, value: &Value<'_>) {
        match *value {
            Value::Int(digit @ 0..10) => self.push_bytes(&[b'0' + digit as u8]),
            Value::Int(number) if i64::try_from(number).is_ok() => {
                self.push(itoa::Buffer::new().format(number as i64));
            }
            _ => self.other_lexical(value),
        }
    }

    fn other_lexical(&mut self, value: &Value<'_>) {
        let written = match *value {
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
        let digit = |nibble: u8| nibble + if nibble < 10 { b'0' } else { b'A' - 10 };
        let pairs = self.spare(2 * bytes.len()).as_chunks_mut().0;
        for (pair, byte) in pairs.iter_mut().zip(bytes) {
            *pair = [digit(byte >> 4), digit(byte & 15)];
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
        self.push(text);
        Ok(())
    }
}
