//! Decimal digits in nibbles: packed, BCD and IBM 4690 (section 13.7.1.5).

use std::iter::repeat_n;

use dfdl_model::value::Value;

use super::digits::Digits;
use super::{TOO_WIDE, field_bytes, unscaled};
use crate::base::fault::Fault;
use crate::base::limits::Limits;
use crate::plan::{PackedFormat, SignCodes, SimpleType};

const UNSIGNED: u8 = 0xf;
const IBM4690_FILL: u8 = 0xf;
pub(super) const IBM4690_NEGATIVE: u8 = 0xd;

/// The sign to write.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Sign {
    Positive,
    Negative,
    Unsigned,
}

#[derive(Clone, Copy)]
pub(super) struct PackedLayout {
    pub(super) format: PackedFormat,
    pub(super) signed: bool,
    /// `binaryDecimalVirtualPoint`
    pub(super) scale: i32,
}

#[inline(never)]
pub(super) fn parse(
    layout: PackedLayout,
    ty: SimpleType,
    bytes: &[u8],
    bits: u64,
    limits: &Limits,
) -> Result<Value<'static>, Fault> {
    let mut digits = Digits::default();
    digits.negative = unpack_digits(layout.format, bytes, bits, |digit| digits.push(digit))?;
    digits.exponent = -i64::from(layout.scale);
    digits.check_sign(layout.signed)?;
    digits.into_value(ty, limits)
}

#[inline(never)]
pub(super) fn format(
    layout: PackedLayout,
    value: &Value<'_>,
    bits: Option<u64>,
    limits: &Limits,
    out: &mut Vec<u8>,
) -> Result<u64, Fault> {
    let digits = unscaled(value, layout.scale, limits)?;
    digits.check_sign(layout.signed)?;
    let sign = match (layout.signed, digits.is_negative()) {
        (false, _) => Sign::Unsigned,
        (true, false) => Sign::Positive,
        (true, true) => Sign::Negative,
    };
    pack_digits(layout.format, &digits.whole(1), sign, bits, limits, out)
}

/// Gives each digit of the last `bits` bits as ASCII, and says whether the sign is negative.
pub(crate) fn unpack_digits(
    format: PackedFormat,
    bytes: &[u8],
    bits: u64,
    mut digit: impl FnMut(u8),
) -> Result<bool, Fault> {
    let nibble = |at: usize| bytes[at / 2] >> (4 - at % 2 * 4) & 15;
    let mut digits = (bytes.len() * 2).saturating_sub((bits / 4) as usize)..bytes.len() * 2;
    let (mut sign, mut negative) = (None, false);
    match format {
        PackedFormat::Packed(codes) => sign = digits.next_back().map(|at| (nibble(at), codes)),
        PackedFormat::Bcd => {}
        PackedFormat::Ibm4690 => {
            digits.start += digits
                .clone()
                .take_while(|&at| nibble(at) == IBM4690_FILL)
                .count();
            negative = !digits.is_empty() && nibble(digits.start) == IBM4690_NEGATIVE;
            digits.start += usize::from(negative);
        }
    }
    if digits.is_empty() || !bits.is_multiple_of(4) || digits.clone().any(|at| nibble(at) > 9) {
        return Err(Fault::processing(
            "expected packed decimal digits, which are nibbles from 0 to 9",
        ));
    }
    if let Some((code, codes)) = sign {
        negative = is_negative(code, codes, digits.clone().all(|at| nibble(at) == 0)).ok_or_else(
            || Fault::processing("expected a sign nibble that binaryPackedSignCodes allows"),
        )?;
    }
    digits.for_each(|at| digit(b'0' + nibble(at)));
    Ok(negative)
}

/// What a sign nibble says, if it is allowed.
#[inline]
pub(super) fn is_negative(code: u8, codes: SignCodes, is_zero: bool) -> Option<bool> {
    let allowed = match codes.strict {
        true => {
            code == codes.positive
                || code == codes.negative
                || code == UNSIGNED
                || (is_zero && code == codes.zero)
        }
        false => code > 9 || (is_zero && code == 0),
    };
    allowed.then_some(matches!(code, 0xb | 0xd))
}

#[inline]
pub(super) fn sign_code(sign: Sign, codes: SignCodes, is_zero: bool) -> u8 {
    match sign {
        Sign::Unsigned => UNSIGNED,
        _ if is_zero => codes.zero,
        Sign::Positive => codes.positive,
        Sign::Negative => codes.negative,
    }
}

/// Appends ASCII digits in a field of `bits`, or else of the fewest whole bytes, and gives its
/// length. Leading zeros are dropped only where the field has no room for them.
pub(crate) fn pack_digits(
    format: PackedFormat,
    mut digits: &[u8],
    sign: Sign,
    bits: Option<u64>,
    limits: &Limits,
    out: &mut Vec<u8>,
) -> Result<u64, Fault> {
    let (fill, before, after) = match format {
        PackedFormat::Packed(codes) => {
            let is_zero = digits.iter().all(|&digit| digit == b'0');
            (0, None, Some(sign_code(sign, codes, is_zero)))
        }
        PackedFormat::Bcd if sign == Sign::Negative => {
            return Err(Fault::processing(
                "a negative number cannot be written as bcd",
            ));
        }
        PackedFormat::Bcd => (0, None, None),
        PackedFormat::Ibm4690 => (
            IBM4690_FILL,
            (sign == Sign::Negative).then_some(IBM4690_NEGATIVE),
            None,
        ),
    };
    let signs = usize::from(before.or(after).is_some());
    let bits = bits.unwrap_or(((digits.len() + signs) as u64).div_ceil(2) * 8);
    let length = field_bytes(bits, limits)?;
    let room = (bits / 4) as usize;
    while let [b'0', rest @ ..] = digits
        && !rest.is_empty()
        && digits.len() + signs > room
    {
        digits = rest;
    }
    let spare = room
        .checked_sub(digits.len() + signs)
        .ok_or_else(|| Fault::processing(TOO_WIDE))?;
    let mut nibbles = repeat_n(0, length * 2 - room)
        .chain(repeat_n(fill, spare))
        .chain(before)
        .chain(digits.iter().map(|digit| digit & 15))
        .chain(after);
    while let (Some(high), Some(low)) = (nibbles.next(), nibbles.next()) {
        out.push(high << 4 | low);
    }
    Ok(bits)
}
