//! One character of UTF-8, UTF-16, UCS-2 or UTF-32.

use super::Decoded;

/// A malformed sequence is its first byte and as many continuation bytes as that calls for.
#[inline]
pub(super) fn utf8_char(bytes: &[u8]) -> Decoded {
    let Some(&lead) = bytes.first() else {
        return Decoded::End;
    };
    let (length, least) = match lead {
        0x00..=0x7f => return Decoded::Char(lead.into(), 8),
        0xc0..=0xdf => (2, 0x80),
        0xe0..=0xef => (3, 0x800),
        0xf0..=0xf7 => (4, 0x1_0000),
        _ => return Decoded::Malformed(8),
    };
    let mut code = u32::from(lead & 0x7f >> length);
    for index in 1..length {
        match bytes.get(index) {
            Some(byte @ 0x80..=0xbf) => code = code << 6 | u32::from(byte & 0x3f),
            None if is_fragment(bytes) => return Decoded::End,
            _ => return Decoded::Malformed(index as u64 * 8),
        }
    }
    let bits = length as u64 * 8;
    if code < least {
        Decoded::Malformed(bits)
    } else {
        scalar(code, bits)
    }
}

/// Whether more bytes could make a character of these.
fn is_fragment(bytes: &[u8]) -> bool {
    str::from_utf8(bytes).is_err_and(|error| error.error_len().is_none())
}

#[inline]
pub(super) fn utf16_unit(pair: [u8; 2], big_endian: bool) -> u32 {
    u32::from(if big_endian {
        u16::from_be_bytes(pair)
    } else {
        u16::from_le_bytes(pair)
    })
}

/// Where `fixed`, half of a pair at the end is a whole code unit, and so not a fragment to skip.
#[inline]
pub(super) fn utf16_char(bytes: &[u8], big_endian: bool, fixed: bool) -> Decoded {
    let unit = |at: usize| Some(utf16_unit(*bytes.get(at..)?.first_chunk()?, big_endian));
    match unit(0) {
        None => Decoded::End,
        Some(high @ 0xd800..=0xdbff) => match unit(2) {
            Some(low @ 0xdc00..=0xdfff) => {
                scalar(0x1_0000 + ((high & 0x3ff) << 10 | low & 0x3ff), 32)
            }
            None if !fixed => Decoded::End,
            _ => Decoded::Malformed(16),
        },
        Some(code) => scalar(code, 16),
    }
}

#[inline]
pub(super) fn ucs2_char(bytes: &[u8], big_endian: bool) -> Decoded {
    utf16_char(&bytes[..bytes.len().min(2)], big_endian, true)
}

#[inline]
pub(super) fn utf32_char(bytes: &[u8], big_endian: bool) -> Decoded {
    match bytes.first_chunk() {
        None => Decoded::End,
        Some(&word) if big_endian => scalar(u32::from_be_bytes(word), 32),
        Some(&word) => scalar(u32::from_le_bytes(word), 32),
    }
}

#[inline]
fn scalar(code: u32, bits: u64) -> Decoded {
    char::from_u32(code).map_or(Decoded::Malformed(bits), |character| {
        Decoded::Char(character, bits)
    })
}
