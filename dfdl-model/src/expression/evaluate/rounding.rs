//! Rounding (section 18.5.2.2).

use std::cmp::Ordering;

use bigdecimal::{BigDecimal, RoundingMode};
use num_traits::Signed;

use super::arithmetic::{bounded, small_parts};
use super::cast::{cast, type_of};
use super::{Bounds, Failure, Outcome};
use crate::value::{Value, power_of_ten};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Rounding {
    TowardZero,
    Floor,
    Ceiling,
    /// `fn:round`
    HalfCeiling,
    HalfEven,
}

/// Keeps so many digits of the fraction. The result has the number's own type.
pub(super) fn round(
    number: Value<'_>,
    places: i32,
    rounding: Rounding,
    bounds: Bounds,
) -> Outcome<Value<'_>> {
    let ty = type_of(&number);
    let float = if ty.is_float() { number.to_f64() } else { None };
    let rounded = match (float, rounding) {
        (Some(value), Rounding::HalfCeiling) if value.is_nan() => {
            return Err(Failure::processing("NaN has no nearest whole number"));
        }
        (Some(value), _) if !value.is_finite() => return Ok(number),
        (Some(value), Rounding::Floor) => Value::Double(value.floor()),
        (Some(value), Rounding::Ceiling) => Value::Double(value.ceil()),
        (Some(value), Rounding::HalfCeiling) => {
            Value::Double(value.floor() + f64::from(value - value.floor() >= 0.5))
        }
        _ => round_exact(&number, places, rounding, bounds)?,
    };
    cast(rounded, ty, bounds)
}

/// Rounds as a decimal. For a float, that is the shortest decimal that reads back as it.
pub(super) fn round_exact(
    number: &Value<'_>,
    places: i32,
    rounding: Rounding,
    bounds: Bounds,
) -> Outcome<Value<'static>> {
    if let Some(rounded) =
        small_parts(number).and_then(|parts| round_small(parts, places, rounding))
    {
        return Ok(rounded);
    }
    let number = bounded(number, bounds)?;
    let scale = number.fractional_digit_count();
    // Any place above all the digits gives the same zero, and a far one would be slow to reach.
    let above_all = (scale - number.digits() as i64 - 1).min(0);
    let mode = match rounding {
        Rounding::TowardZero => RoundingMode::Down,
        Rounding::Floor => RoundingMode::Floor,
        Rounding::Ceiling => RoundingMode::Ceiling,
        Rounding::HalfCeiling if number.is_negative() => RoundingMode::HalfDown,
        Rounding::HalfCeiling => RoundingMode::HalfUp,
        Rounding::HalfEven => RoundingMode::HalfEven,
    };
    let rounded: BigDecimal =
        number.with_scale_round(i64::from(places).max(above_all).min(scale), mode);
    Ok(Value::from_big_decimal(rounded))
}

fn round_small(
    (unscaled, scale): (i128, i32),
    places: i32,
    rounding: Rounding,
) -> Option<Value<'static>> {
    if places >= scale {
        return Some(Value::Decimal { unscaled, scale });
    }
    let unit = power_of_ten(scale.abs_diff(places))?;
    let (floor, excess) = (unscaled.div_euclid(unit), unscaled.rem_euclid(unit));
    let up = match (rounding, excess.cmp(&(unit - excess))) {
        (Rounding::TowardZero, _) => unscaled < 0 && excess > 0,
        (Rounding::Floor, _) => false,
        (Rounding::Ceiling, _) => excess > 0,
        (Rounding::HalfEven, Ordering::Equal) => floor % 2 != 0,
        (_, half) => half != Ordering::Less,
    };
    Some(Value::Decimal {
        unscaled: floor + i128::from(up),
        scale: places,
    })
}
