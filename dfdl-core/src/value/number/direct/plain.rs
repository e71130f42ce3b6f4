//! Numbers as an optional `-`, ASCII digits and an optional `.`.

use std::str::FromStr;

use super::{POWERS, with_sign};
use crate::plan::PlainNumber;

/// The most digits that always fit a `u64`.
const WORD_DIGITS: usize = 19;

#[inline]
fn split_sign(text: &[u8]) -> (bool, &[u8]) {
    match text {
        [b'-', rest @ ..] => (true, rest),
        _ => (false, text),
    }
}

/// Reads one to 19 digits.
#[inline(always)]
pub fn read_u64(text: &[u8]) -> Option<u64> {
    if text.is_empty() || text.len() > WORD_DIGITS {
        return None;
    }
    text.iter().try_fold(0, |sum, byte| {
        let digit = byte.wrapping_sub(b'0');
        (digit < 10).then(|| sum * 10 + u64::from(digit))
    })
}

/// Reads an integer with an optional `-`.
#[inline(always)]
pub fn read_i64(text: &[u8]) -> Option<i64> {
    let (negative, digits) = split_sign(text);
    with_sign(read_u64(digits)?, negative, true)
}

/// Reads digits with an optional point, as their unscaled value and its scale.
#[inline]
fn read_magnitude(text: &[u8]) -> Option<(u64, u32)> {
    if text.len() > WORD_DIGITS || matches!(text, [] | [b'.']) {
        return None;
    }
    let (mut sum, mut scale) = (0, None);
    for (at, &byte) in text.iter().enumerate() {
        match byte.wrapping_sub(b'0') {
            digit @ ..10 => sum = sum * 10 + u64::from(digit),
            _ if byte == b'.' && scale.is_none() => scale = Some((text.len() - at - 1) as u32),
            _ => return None,
        }
    }
    Some((sum, scale.unwrap_or(0)))
}

/// Reads a decimal, as its unscaled value and its scale.
#[inline]
pub fn read_decimal(text: &[u8]) -> Option<(i64, u32)> {
    let (negative, digits) = split_sign(text);
    let (magnitude, scale) = read_magnitude(digits)?;
    Some((with_sign(magnitude, negative, true)?, scale))
}

/// Reads the double nearest to a decimal.
#[inline]
pub fn read_f64(text: &[u8]) -> Option<f64> {
    let (negative, digits) = split_sign(text);
    match read_magnitude(digits) {
        // Both operands are exact, so the quotient is rounded only once.
        Some((magnitude, scale)) if magnitude < 1 << f64::MANTISSA_DIGITS => {
            let value = magnitude as i64 as f64 / POWERS[scale as usize] as i64 as f64;
            Some(if negative { -value } else { value })
        }
        _ => read_long_float(text),
    }
}

/// Reads the float nearest to a decimal.
#[inline]
pub fn read_f32(text: &[u8]) -> Option<f32> {
    let (negative, digits) = split_sign(text);
    match read_magnitude(digits) {
        Some((magnitude, scale @ ..=10)) if magnitude < 1 << f32::MANTISSA_DIGITS => {
            let value = magnitude as i32 as f32 / POWERS[scale as usize] as i64 as f32;
            Some(if negative { -value } else { value })
        }
        _ => read_long_float(text),
    }
}

fn read_long_float<T: FromStr>(text: &[u8]) -> Option<T> {
    // No more digits than these can overflow a float.
    const LONGEST: usize = 38;
    let is_plain = text.len() <= LONGEST
        && split_sign(text)
            .1
            .iter()
            .all(|byte| matches!(byte, b'0'..=b'9' | b'.'));
    str::from_utf8(text).ok().filter(|_| is_plain)?.parse().ok()
}

/// The ASCII text of a number.
pub struct Numeral {
    /// The text is at the end.
    buffer: [u8; Self::CAPACITY],
    start: u8,
}

impl Numeral {
    /// A sign, a point and 20 digits on each side of it.
    const CAPACITY: usize = 42;

    #[inline]
    pub fn as_bytes(&self) -> &[u8] {
        &self.buffer[usize::from(self.start)..]
    }

    #[inline]
    pub(crate) fn as_mut_bytes(&mut self) -> &mut [u8] {
        &mut self.buffer[usize::from(self.start)..]
    }

    #[inline]
    fn prepend(&mut self, byte: u8) {
        self.start -= 1;
        self.buffer[usize::from(self.start)] = byte;
    }

    /// Prepends the digits of `value`, with leading zeros up to `min`, and gives their number.
    #[inline]
    fn prepend_digits(&mut self, mut value: u64, min: u8) -> u8 {
        const PAIRS: [[u8; 2]; 100] = {
            let (mut pairs, mut at) = ([[0; 2]; 100], 0);
            while at < pairs.len() {
                pairs[at] = [b'0' + at as u8 / 10, b'0' + at as u8 % 10];
                at += 1;
            }
            pairs
        };
        let end = usize::from(self.start);
        let count = value
            .checked_ilog10()
            .map_or(0, |log| log as u8 + 1)
            .max(min);
        let mut at = end;
        // The buffer starts full of zeros, so an odd count may spill one.
        while value > 0 {
            self.buffer[at - 2..at].copy_from_slice(&PAIRS[(value % 100) as usize]);
            (value, at) = (value / 100, at - 2);
        }
        self.start -= count;
        count
    }
}

#[inline(always)]
fn write(
    negative: bool,
    mut magnitude: u64,
    mut scale: u32,
    layout: PlainNumber,
) -> Option<Numeral> {
    if (negative && !layout.signed)
        || (magnitude == 0 && layout.zero_rep)
        || scale as usize > WORD_DIGITS
    {
        return None;
    }
    while !layout.keeps_scale && scale > layout.min_fraction.into() && magnitude.is_multiple_of(10)
    {
        (magnitude, scale) = (magnitude / 10, scale - 1);
    }
    if scale > layout.max_fraction.into() {
        return None;
    }
    let mut numeral = Numeral {
        buffer: [b'0'; Numeral::CAPACITY],
        start: Numeral::CAPACITY as u8,
    };
    let has_fraction = scale > 0 || layout.min_fraction > 0;
    if has_fraction {
        let unit = POWERS[scale as usize];
        numeral.start -= layout.min_fraction.saturating_sub(scale as u8);
        numeral.prepend_digits(magnitude % unit, scale as u8);
        numeral.prepend(b'.');
        magnitude /= unit;
    }
    if numeral.prepend_digits(magnitude, layout.min_integer.max((!has_fraction).into()))
        > layout.max_integer
    {
        return None;
    }
    if negative {
        numeral.prepend(b'-');
    }
    Some(numeral)
}

/// Writes an unsigned integer.
#[inline(always)]
pub fn write_u64(value: u64, layout: PlainNumber) -> Option<Numeral> {
    write(false, value, 0, layout)
}

/// Writes a signed integer.
#[inline(always)]
pub fn write_i64(value: i64, layout: PlainNumber) -> Option<Numeral> {
    write_decimal(value, 0, layout)
}

/// Writes `unscaled` times ten to the power of minus `scale`, unless it needs rounding.
#[inline(always)]
pub fn write_decimal(unscaled: i64, scale: u32, layout: PlainNumber) -> Option<Numeral> {
    write(unscaled < 0, unscaled.unsigned_abs(), scale, layout)
}

/// Writes the shortest digits that identify a double, unless they need rounding.
#[inline(always)]
pub fn write_f64(value: f64, layout: PlainNumber) -> Option<Numeral> {
    write_shortest(zmij::Buffer::new().format(value).as_bytes(), layout)
}

/// Writes the shortest digits that identify a float, unless they need rounding.
#[inline(always)]
pub fn write_f32(value: f32, layout: PlainNumber) -> Option<Numeral> {
    write_shortest(zmij::Buffer::new().format(value).as_bytes(), layout)
}

#[inline(always)]
fn write_shortest(text: &[u8], layout: PlainNumber) -> Option<Numeral> {
    let text = text.strip_suffix(b".0").unwrap_or(text);
    let (negative, digits) = split_sign(text);
    let has_no_rules = layout.keeps_scale && !layout.zero_rep;
    if has_no_rules && digits.iter().all(|&byte| byte <= b'9') {
        let start = Numeral::CAPACITY.checked_sub(text.len())?;
        let mut buffer = [0; Numeral::CAPACITY];
        buffer[start..].copy_from_slice(text);
        return Some(Numeral {
            buffer,
            start: start as u8,
        });
    }
    let (magnitude, scale) = read_magnitude(digits)?;
    write(negative, magnitude, scale, layout)
}
