//! Packed and zoned decimals of up to 18 digits, as unscaled integers.

use super::{POWERS, with_sign};
use crate::plan::{PackedFormat, SignPosition, ZonedBytes};
use crate::value::number::packed::{IBM4690_NEGATIVE, Sign, is_negative, sign_code};
use crate::value::number::zoned::{punch, sign_index, unpunch};

/// An unscaled value at a scale that is no smaller.
#[inline(always)]
pub fn rescale(unscaled: i64, from: u32, to: u32) -> Option<i64> {
    let factor = *POWERS.get(to.checked_sub(from)? as usize)?;
    unscaled.checked_mul(factor.try_into().ok()?)
}

/// The value of 16 nibbles, if all are digits. Each step joins neighbouring lanes.
#[inline]
fn from_nibbles(nibbles: u64) -> Option<u64> {
    if nibbles & (nibbles << 1 | nibbles << 2) & 0x8888_8888_8888_8888 != 0 {
        return None;
    }
    let pairs = nibbles - (nibbles >> 4 & 0x0f0f_0f0f_0f0f_0f0f) * (0x10 - 10);
    let fours = pairs - (pairs >> 8 & 0x00ff_00ff_00ff_00ff) * (0x100 - 100);
    let eights = fours - (fours >> 16 & 0x0000_ffff_0000_ffff) * (0x1_0000 - 10_000);
    Some(eights - (eights >> 32) * (0x1_0000_0000 - 100_000_000))
}

/// The eight digits of a value, one in each byte. Each step splits every lane.
#[inline]
fn to_digit_bytes(value: u32) -> u64 {
    let fours = u64::from(value / 10_000) << 32 | u64::from(value % 10_000);
    let hundreds = (fours * 10_486) >> 20 & 0x0000_007f_0000_007f;
    let pairs = fours + hundreds * (0x1_0000 - 100);
    let tens = (pairs * 103) >> 10 & 0x000f_000f_000f_000f;
    pairs + tens * (0x100 - 10)
}

/// The eight digits of a value, one in each nibble.
#[inline]
fn to_nibbles(value: u32) -> u64 {
    let bytes = to_digit_bytes(value);
    let pairs = (bytes | bytes >> 4) & 0x00ff_00ff_00ff_00ff;
    let fours = (pairs | pairs >> 8) & 0x0000_ffff_0000_ffff;
    (fours | fours >> 16) & 0xffff_ffff
}

/// A value of at most `digits` digits, in runs of eight from the least significant.
#[inline]
fn split_eights(value: u64, digits: usize) -> [u32; 3] {
    const EIGHT: u64 = POWERS[8];
    match digits {
        ..=8 => [value as u32, 0, 0],
        9..=16 => [(value % EIGHT) as u32, (value / EIGHT) as u32, 0],
        _ => [value % EIGHT, value / EIGHT % EIGHT, value / EIGHT / EIGHT].map(|run| run as u32),
    }
}

/// Reads a big-endian packed or BCD number of one to ten bytes.
#[inline(always)]
pub fn read_packed(bytes: &[u8], format: PackedFormat, signed: bool) -> Option<i64> {
    let mut wide = [0; 16];
    let start = wide
        .len()
        .checked_sub(bytes.len())
        .filter(|start| (6..16).contains(start))?;
    wide[start..].copy_from_slice(bytes);
    unpack(
        u128::from_be_bytes(wide),
        bytes.len() as u32 * 2,
        format,
        signed,
    )
}

/// The same for a length that is not a constant: the last 8 to 80 bits of `bytes`, with zeros above.
#[inline(always)]
pub(crate) fn read_packed_field(
    bytes: &[u8],
    bits: u64,
    format: PackedFormat,
    signed: bool,
) -> Option<i64> {
    match bits {
        8..=64 => {
            let nibbles = (bytes.iter()).fold(0, |nibbles, &byte| nibbles << 8 | u64::from(byte));
            unpack(nibbles.into(), bits as u32 / 4, format, signed)
        }
        72 | 80 if bytes.len() as u64 * 8 == bits => read_long_packed(bytes, format, signed),
        _ => None,
    }
}

#[inline(never)]
fn read_long_packed(bytes: &[u8], format: PackedFormat, signed: bool) -> Option<i64> {
    read_packed(bytes, format, signed)
}

/// The value of the last `count` nibbles.
#[inline(always)]
fn unpack(mut nibbles: u128, count: u32, format: PackedFormat, signed: bool) -> Option<i64> {
    let mut negative = false;
    match format {
        PackedFormat::Packed(codes) => {
            negative = is_negative(nibbles as u8 & 15, codes, nibbles < 16)?;
            nibbles >>= 4;
        }
        PackedFormat::Ibm4690 if count <= 16 => {
            let word = nibbles as u64;
            let fill = (word << (64 - 4 * count)).leading_ones() / 4;
            let after_first = count.checked_sub(fill + 1)?;
            negative = (word >> (4 * after_first)) as u8 & 15 == IBM4690_NEGATIVE;
            let digits = after_first + u32::from(!negative);
            nibbles = (word & u64::MAX.checked_shr(64 - 4 * digits)?).into();
        }
        // A longer IBM 4690 number reads as BCD does, unless it has fill or a sign.
        PackedFormat::Bcd | PackedFormat::Ibm4690 => {}
    }
    let low = from_nibbles(nibbles as u64)?;
    let magnitude = match (nibbles >> 64) as u64 {
        0 => low,
        high => from_nibbles(high)?
            .checked_mul(POWERS[16])?
            .checked_add(low)?,
    };
    with_sign(magnitude, negative, signed)
}

/// A value of at most `digits` digits, as 16 in ASCII.
#[inline]
pub(crate) fn sixteen_digits(value: u64, digits: usize) -> Option<[u8; 16]> {
    let [low, high, _] =
        (digits <= 16 && value < POWERS[digits]).then(|| split_eights(value, digits))?;
    let bytes = u128::from(to_digit_bytes(high)) << 64 | u128::from(to_digit_bytes(low));
    Some((bytes | u128::from_be_bytes([b'0'; 16])).to_be_bytes())
}

/// Writes a big-endian packed or BCD number that fills one to ten bytes.
#[inline(always)]
pub fn write_packed(value: i64, format: PackedFormat, signed: bool, out: &mut [u8]) -> Option<()> {
    let sign = match (signed, value < 0) {
        (false, true) => return None,
        (false, false) => Sign::Unsigned,
        (true, false) => Sign::Positive,
        (true, true) => Sign::Negative,
    };
    let code = match format {
        PackedFormat::Packed(codes) => Some(sign_code(sign, codes, value == 0)),
        PackedFormat::Bcd if value < 0 => return None,
        PackedFormat::Bcd | PackedFormat::Ibm4690 => None,
    };
    let digits = (out.len() * 2)
        .checked_sub(code.is_some().into())
        .filter(|&digits| digits > 0)?;
    if value.unsigned_abs() >= *POWERS.get(digits)? {
        return None;
    }
    let [low, middle, high] = split_eights(value.unsigned_abs(), digits);
    let mut nibbles =
        u128::from(to_nibbles(high)) << 64 | u128::from(to_nibbles(middle) << 32 | to_nibbles(low));
    if format == PackedFormat::Ibm4690 {
        // Fill comes first, then any sign, then the digits that are needed.
        let needed = (nibbles | 1).ilog2() as usize / 4 + 1;
        if needed + usize::from(value < 0) > digits {
            return None;
        }
        let first = if value < 0 { IBM4690_NEGATIVE } else { 15 };
        nibbles |= (!15 | u128::from(first)) << (4 * needed);
    }
    let wide = code
        .map_or(nibbles, |code| nibbles << 4 | u128::from(code))
        .to_be_bytes();
    out.copy_from_slice(&wide[wide.len() - out.len()..]);
    Some(())
}

#[inline]
fn zone(layout: ZonedBytes) -> u8 {
    if layout.style.is_some() { 0x30 } else { 0xf0 }
}

/// The value of up to eight bytes, if each is a digit in the zone. Each step joins neighbouring lanes.
#[inline(always)]
fn from_digit_bytes(bytes: &[u8], zone: u8) -> Option<u64> {
    let mut wide = [zone; 8];
    wide[8 - bytes.len()..].copy_from_slice(bytes);
    let digits = u64::from_be_bytes(wide) ^ u64::from_be_bytes([zone; 8]);
    if (digits | digits.wrapping_add(0x0606_0606_0606_0606)) & 0xf0f0_f0f0_f0f0_f0f0 != 0 {
        return None;
    }
    let pairs = digits - (digits >> 8 & 0x00ff_00ff_00ff_00ff) * (0x100 - 10);
    let fours = pairs - (pairs >> 16 & 0x0000_ffff_0000_ffff) * (0x1_0000 - 100);
    Some(fours - (fours >> 32) * (0x1_0000_0000 - 10_000))
}

/// Reads the bytes of a zoned number.
#[inline(always)]
pub fn read_zoned(bytes: &[u8], layout: ZonedBytes) -> Option<i64> {
    if !(1..=18).contains(&bytes.len()) {
        return None;
    }
    let last = bytes.len() - 1;
    let (plain, (digit, negative), digit_weight, plain_weight) = match layout.sign {
        Some(SignPosition::Leading) => (
            &bytes[1..],
            unpunch(bytes[0], layout.style)?,
            POWERS[last],
            1,
        ),
        Some(SignPosition::Trailing) => {
            (&bytes[..last], unpunch(bytes[last], layout.style)?, 1, 10)
        }
        None => (bytes, (0, false), 0, 1),
    };
    let (high, low) = plain.split_at(plain.len().saturating_sub(8));
    let (high, middle) = high.split_at(high.len().saturating_sub(8));
    let plain = from_digit_bytes(high, zone(layout))? * POWERS[16]
        + from_digit_bytes(middle, zone(layout))? * POWERS[8]
        + from_digit_bytes(low, zone(layout))?;
    with_sign(
        plain * plain_weight + u64::from(digit) * digit_weight,
        negative,
        layout.signed,
    )
}

/// Writes the bytes of a zoned number, where its pattern has exactly as many digits as `out`.
#[inline(always)]
pub fn write_zoned(value: i64, layout: ZonedBytes, out: &mut [u8]) -> Option<()> {
    let length = out.len();
    let fits = length == usize::from(layout.min_digits)
        && length > 0
        && value.unsigned_abs() < *POWERS.get(length)?;
    if !fits || (value < 0 && !layout.signed) {
        return None;
    }
    let zones = u64::from_be_bytes([zone(layout); 8]);
    for (chunk, run) in out
        .rchunks_mut(8)
        .zip(split_eights(value.unsigned_abs(), length))
    {
        chunk.copy_from_slice(&(to_digit_bytes(run) | zones).to_be_bytes()[8 - chunk.len()..]);
    }
    if let Some(at) = sign_index(layout, length).filter(|_| layout.signed) {
        out[at] = punch(out[at] & 15, value < 0, layout.style);
    }
    Some(())
}
