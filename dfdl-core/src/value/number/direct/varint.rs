//! Varints (LEB128) and record descriptor words.

use crate::plan::Varint;

/// The most bytes that a varint of 64 bits takes.
pub(crate) const LONGEST_VARINT: usize = 10;

/// Whether a byte is the last of its varint.
#[inline(always)]
pub(crate) fn ends_varint(byte: u8) -> bool {
    byte < 0x80
}

/// The varint that `data` begins with and its length, if it is complete and has at most 64 bits.
#[inline(always)]
pub fn read_varint(data: &[u8], form: Varint) -> Option<(i128, usize)> {
    let (mut word, mut length) = (0_u64, 0);
    let last = loop {
        let &byte = data.get(length).filter(|_| length < LONGEST_VARINT)?;
        word |= u64::from(byte & 0x7f) << (7 * length);
        length += 1;
        if ends_varint(byte) {
            break byte;
        }
    };
    // The tenth byte holds the highest bit, and six more that must add nothing to it.
    let highest = if form == Varint::Signed { 0x7f } else { 1 };
    if length == LONGEST_VARINT && last != 0 && last != highest {
        return None;
    }
    let unused = 64_usize.saturating_sub(7 * length);
    let value = match form {
        Varint::Unsigned => word.into(),
        Varint::Signed => ((word << unused) as i64 >> unused).into(),
        Varint::Zigzag => ((word >> 1) as i64 ^ -((word & 1) as i64)).into(),
    };
    Some((value, length))
}

/// Appends the shortest varint for a value, unless that needs more than 64 bits or a sign it lacks.
#[inline(always)]
pub fn write_varint(value: i128, form: Varint, out: &mut Vec<u8>) -> Option<()> {
    let mut word = match form {
        Varint::Unsigned => u64::try_from(value).ok()?,
        Varint::Zigzag => i64::try_from(value)
            .map(|it| (it << 1 ^ it >> 63) as u64)
            .ok()?,
        Varint::Signed => {
            let mut rest = i64::try_from(value).ok()?;
            while !(-0x40..0x40).contains(&rest) {
                out.push(rest as u8 | 0x80);
                rest >>= 7;
            }
            rest as u64 & 0x7f
        }
    };
    while word >= 0x80 {
        out.push(word as u8 | 0x80);
        word >>= 7;
    }
    out.push(word as u8);
    Some(())
}

/// The length in a record descriptor word. One whose last two bytes are not zero has none.
#[inline(always)]
pub fn read_descriptor(word: &[u8]) -> Option<u16> {
    match *word {
        [high, low, 0, 0] => Some(u16::from_be_bytes([high, low])),
        _ => None,
    }
}

/// The record descriptor word for a length, if that fits in 16 bits.
#[inline(always)]
pub fn write_descriptor(length: impl TryInto<u16>) -> Option<[u8; 4]> {
    let [high, low] = length.try_into().ok()?.to_be_bytes();
    Some([high, low, 0, 0])
}
