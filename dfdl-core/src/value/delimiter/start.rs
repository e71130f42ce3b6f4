//! The first bytes of a literal, which one comparison checks.

use dfdl_model::literal::Piece;

use crate::base::bits::BitBuffer;
use crate::value::encoding::Codec;

const HIGH_BITS: u64 = 0x8080_8080_8080_8080;

/// Up to eight bytes that every match of a literal begins with.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Start {
    bytes: u64,
    /// The bits that count, which leaves out the case of a letter.
    mask: u64,
    /// The bits that make the comparison useless: a few letters beyond ASCII have their other case in it.
    doubtful: u64,
    /// How many bytes it has. Each is one piece of the literal.
    pub length: u8,
}

impl Start {
    /// `codec` must fail on a character that its encoding lacks.
    pub fn of(pieces: &[Piece], codec: Codec, ignore_case: bool) -> Self {
        let mut start = Self {
            bytes: 0,
            mask: 0,
            doubtful: 0,
            length: 0,
        };
        let is_ascii = codec.encoding().is_ascii_compatible();
        for &piece in pieces.iter().take(8) {
            let (byte, mask) = match piece {
                _ if codec.alignment() != 8 => break,
                Piece::Byte(byte) => (byte, u8::MAX),
                Piece::Char(letter @ ('a'..='z' | 'A'..='Z')) if is_ascii && ignore_case => {
                    start.doubtful |= 0xff << (8 * start.length) & HIGH_BITS;
                    (letter as u8, !0x20)
                }
                Piece::Char(character @ '\0'..='\x7f') if is_ascii => (character as u8, u8::MAX),
                Piece::Char(character @ ' '..='~')
                    if codec.fixed_width() == Some(8)
                        && !(ignore_case && character.is_alphabetic()) =>
                {
                    let mut encoded = BitBuffer::new();
                    match codec.encode(character.encode_utf8(&mut [0; 4]), &mut encoded) {
                        Ok(()) => (encoded.as_bytes()[0], u8::MAX),
                        Err(_) => break,
                    }
                }
                _ => break,
            };
            start.bytes |= u64::from(byte & mask) << (8 * start.length);
            start.mask |= u64::from(mask) << (8 * start.length);
            start.length += 1;
        }
        start
    }

    /// The same, but it tells nothing unless the byte at `at` is ASCII.
    pub fn in_ascii_at(self, at: u8) -> Self {
        let doubtful = self.doubtful | 0x80 << (8 * at);
        Self { doubtful, ..self }
    }

    /// Whether the next eight bytes, read as little-endian, begin with it. `None` if they do not tell.
    #[inline(always)]
    pub fn begins(&self, word: u64) -> Option<bool> {
        (word & self.doubtful == 0).then_some(word & self.mask == self.bytes)
    }
}
