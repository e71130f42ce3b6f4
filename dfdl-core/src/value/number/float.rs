//! Binary floating point: IEEE 754 and IBM hexadecimal (section 13.8).

use dfdl_model::property::keywords::Keyword;
use dfdl_model::value::Value;

use super::NOT_A_NUMBER;
use crate::base::fault::Fault;
use crate::plan::{BinaryFloatRep, Prop, SimpleType};
use crate::value::host::Host;

/// A hexadecimal float is a sign, a power of 16 in seven bits with this bias, and a fraction.
const BIAS: i32 = 64;

fn resolve(rep: Prop<BinaryFloatRep>, host: &dyn Host) -> Result<BinaryFloatRep, Fault> {
    match rep {
        Prop::Const(rep) => Ok(rep),
        Prop::Computed(expression) => {
            let word = host.computed(expression)?;
            BinaryFloatRep::from_word(&word).ok_or_else(|| {
                Fault::schema(format!(
                    "`binaryFloatRep` must be `ieee` or `ibm390Hex`, not `{word}`"
                ))
            })
        }
    }
}

pub(super) fn parse(
    rep: Prop<BinaryFloatRep>,
    ty: SimpleType,
    bytes: &[u8],
    host: &dyn Host,
) -> Result<Value<'static>, Fault> {
    let raw = bytes
        .iter()
        .fold(0, |raw, &byte| raw << 8 | u64::from(byte));
    Ok(match (resolve(rep, host)?, ty) {
        (BinaryFloatRep::Ieee, SimpleType::Float) => Value::Float(f32::from_bits(raw as u32)),
        (BinaryFloatRep::Ieee, _) => Value::Double(f64::from_bits(raw)),
        (BinaryFloatRep::Ibm390Hex, SimpleType::Float) => {
            let wide = from_hexadecimal(raw, 24);
            let narrow = wide as f32;
            if narrow.is_infinite() || (narrow == 0.0 && wide != 0.0) {
                return Err(Fault::processing(ty.range_message()));
            }
            Value::Float(narrow)
        }
        (BinaryFloatRep::Ibm390Hex, _) => Value::Double(from_hexadecimal(raw, 56)),
    })
}

pub(super) fn format(
    rep: Prop<BinaryFloatRep>,
    ty: SimpleType,
    value: &Value<'_>,
    host: &dyn Host,
    out: &mut Vec<u8>,
) -> Result<u64, Fault> {
    let not_a_number = || Fault::processing(NOT_A_NUMBER);
    let length = if ty == SimpleType::Float { 4 } else { 8 };
    let raw = match (resolve(rep, host)?, ty) {
        (BinaryFloatRep::Ieee, SimpleType::Float) => {
            value.to_f32().ok_or_else(not_a_number)?.to_bits().into()
        }
        (BinaryFloatRep::Ieee, _) => value.to_f64().ok_or_else(not_a_number)?.to_bits(),
        (BinaryFloatRep::Ibm390Hex, _) => {
            to_hexadecimal(value.to_f64().ok_or_else(not_a_number)?, length * 8 - 8).ok_or_else(
                || {
                    Fault::processing(
                        "the number is out of range for ibm390Hex, which has no infinity or NaN",
                    )
                },
            )?
        }
    };
    out.extend_from_slice(&raw.to_be_bytes()[8 - length as usize..]);
    Ok(length as u64 * 8)
}

/// Exact for any exponent of a normal double.
fn power_of_two(exponent: i32) -> f64 {
    f64::from_bits(((1023 + exponent) as u64) << 52)
}

fn from_hexadecimal(raw: u64, fraction_bits: i32) -> f64 {
    let (head, fraction) = (raw >> fraction_bits, raw & ((1 << fraction_bits) - 1));
    let magnitude =
        fraction as f64 * power_of_two(4 * ((head & 0x7f) as i32 - BIAS) - fraction_bits);
    if head & 0x80 == 0 {
        magnitude
    } else {
        -magnitude
    }
}

/// The nearest hexadecimal float, unless the number is too large or would become zero.
fn to_hexadecimal(value: f64, fraction_bits: i32) -> Option<u64> {
    let sign = u64::from(value.is_sign_negative()) << (fraction_bits + 7);
    if value == 0.0 {
        return Some(sign);
    }
    let binary_exponent = (value.abs().to_bits() >> 52) as i32 - 1023;
    let mut exponent = (binary_exponent.div_euclid(4) + 1).max(-BIAS);
    if exponent >= BIAS {
        return None;
    }
    let mut fraction =
        (value.abs() * power_of_two(fraction_bits - 4 * exponent)).round_ties_even() as u64;
    if fraction >> fraction_bits != 0 {
        (fraction, exponent) = (fraction >> 4, exponent + 1);
    }
    (fraction != 0 && exponent < BIAS)
        .then(|| sign | ((exponent + BIAS) as u64) << fraction_bits | fraction)
}
