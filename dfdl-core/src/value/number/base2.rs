//! Two's complement and unsigned numbers of any length (section 13.7.1.1).

use std::iter::repeat_n;

use bigdecimal::BigDecimal;
use dfdl_model::value::Value;
use num_bigint::{BigInt, Sign};

use super::digits::check_exponent;
use super::{NEGATIVE, NOT_A_NUMBER, TOO_WIDE, field_bytes, too_many_digits};
use crate::base::fault::Fault;
use crate::base::limits::Limits;
use crate::plan::SimpleType;

#[inline(never)]
pub(super) fn parse(
    signed: bool,
    scale: i32,
    ty: SimpleType,
    bytes: &[u8],
    bits: u64,
    limits: &Limits,
) -> Result<Value<'static>, Fault> {
    // One bit has no room for a sign.
    let signed = signed && bits > 1;
    check_exponent(scale.into(), limits)?;
    if bits < 128 {
        let raw = bytes
            .iter()
            .fold(0, |raw, &byte| raw << 8 | i128::from(byte));
        let unscaled = if signed {
            raw << (128 - bits) >> (128 - bits)
        } else {
            raw
        };
        return Ok(match ty {
            SimpleType::Decimal => Value::Decimal { unscaled, scale },
            _ => Value::Int(unscaled),
        });
    }
    let mut unscaled = BigInt::from_bytes_be(Sign::Plus, bytes);
    if signed && unscaled.bit(bits - 1) {
        unscaled -= BigInt::from(1) << bits;
    }
    // A decimal digit is a little less than 10/3 bits.
    if unscaled.bits() * 3 / 10 > limits.digits as u64 {
        return Err(too_many_digits());
    }
    Ok(match ty {
        SimpleType::Decimal => Value::from_big_decimal(BigDecimal::new(unscaled, scale.into())),
        _ => Value::from_big_int(unscaled),
    })
}

/// Appends an integer in `bits`, or else in the fewest whole bytes.
pub(super) fn format(
    signed: bool,
    integer: &Value<'_>,
    bits: Option<u64>,
    limits: &Limits,
    out: &mut Vec<u8>,
) -> Result<u64, Fault> {
    match integer {
        Value::Int(small) => fit(&small.to_be_bytes(), signed, bits, limits, out),
        Value::BigInt(big) => fit(&big.to_signed_bytes_be(), signed, bits, limits, out),
        _ => Err(Fault::processing(NOT_A_NUMBER)),
    }
}

/// Narrows or widens big-endian two's complement.
fn fit(
    bytes: &[u8],
    signed: bool,
    bits: Option<u64>,
    limits: &Limits,
    out: &mut Vec<u8>,
) -> Result<u64, Fault> {
    let fill = if bytes[0] < 0x80 { 0 } else { 0xff };
    if fill != 0 && !signed {
        return Err(Fault::processing(NEGATIVE));
    }
    let bytes = &bytes[bytes.iter().take_while(|&&byte| byte == fill).count()..];
    let unused = bytes
        .first()
        .map_or(0, |first| (first ^ fill).leading_zeros());
    let has_sign = signed && (bits != Some(1) || fill != 0);
    let needed = bytes.len() as u64 * 8 - u64::from(unused) + u64::from(has_sign);
    let bits = bits.unwrap_or(needed.max(1).next_multiple_of(8));
    if needed > bits {
        return Err(Fault::processing(TOO_WIDE));
    }
    let start = out.len();
    out.extend(repeat_n(fill, field_bytes(bits, limits)? - bytes.len()));
    out.extend_from_slice(bytes);
    out[start] &= 0xff >> (bits.wrapping_neg() % 8);
    Ok(bits)
}
