//! Routines for the common numbers, which expansions call on slices of bytes.
//!
//! Each gives `None` for whatever it leaves to the general routines, errors included.

mod mainframe;
mod plain;

use dfdl_model::value::Value;

pub use self::mainframe::{read_packed, read_zoned, rescale, write_packed, write_zoned};
pub use self::plain::*;
use crate::plan::{PlainNumber, SimpleType};

/// The powers of ten that a `u64` holds.
const POWERS: [u64; 20] = {
    let mut powers = [1; 20];
    let mut at = 1;
    while at < powers.len() {
        powers[at] = powers[at - 1] * 10;
        at += 1;
    }
    powers
};

/// A magnitude with its sign, if that is allowed and an `i64` holds it.
#[inline]
fn with_sign(magnitude: u64, negative: bool, signed: bool) -> Option<i64> {
    let magnitude = i64::try_from(magnitude)
        .ok()
        .filter(|_| signed || !negative)?;
    Some(if negative { -magnitude } else { magnitude })
}

#[inline]
pub(super) fn read_value(
    text: &[u8],
    ty: SimpleType,
    layout: PlainNumber,
) -> Option<Value<'static>> {
    match ty {
        SimpleType::Float => read_f32(text).map(Value::Float),
        SimpleType::Double => read_f64(text).map(Value::Double),
        SimpleType::Decimal => {
            let (unscaled, scale) = read_decimal(text)?;
            let value = Value::Decimal {
                unscaled: unscaled.into(),
                scale: scale as i32,
            };
            (unscaled >= 0 || layout.signed).then_some(value)
        }
        _ => Some(read_i64(text)?.into())
            .filter(|&value| ty.holds_int(value))
            .map(Value::Int),
    }
}

#[inline]
pub(super) fn write_value(value: &Value<'_>, layout: PlainNumber) -> Option<Numeral> {
    match *value {
        Value::Int(value) => write_i64(value.try_into().ok()?, layout),
        Value::Decimal { unscaled, scale } => {
            write_decimal(unscaled.try_into().ok()?, scale.try_into().ok()?, layout)
        }
        Value::Float(value) => write_f32(value, layout),
        Value::Double(value) => write_f64(value, layout),
        _ => None,
    }
}
