//! The order of values.

use std::cmp::Ordering;

use super::Value;

/// Compares two values as XPath does, or gives `None` for a NaN or for unlike types.
///
/// Integers and decimals compare exactly. Beside a float or a double, the other number is first
/// promoted to that type. Strings compare by code point. A calendar with no zone counts as UTC.
#[inline]
pub fn compare(left: &Value<'_>, right: &Value<'_>) -> Option<Ordering> {
    match (left, right) {
        (Value::Int(left), Value::Int(right)) => Some(left.cmp(right)),
        (Value::Double(left), Value::Double(right)) => left.partial_cmp(right),
        (Value::Float(left), Value::Float(right)) => left.partial_cmp(right),
        _ => compare_others(left, right),
    }
}

/// Whether two values are one value of XSD, where NaN, unlike in XPath, is equal to itself.
#[inline]
pub fn is_same(left: &Value<'_>, right: &Value<'_>) -> bool {
    let is_nan = |value: &Value<'_>| value.to_f64().is_some_and(f64::is_nan);
    match (left, right) {
        (Value::Str(left), Value::Str(right)) => left == right,
        _ => compare(left, right).map_or_else(|| is_nan(left) && is_nan(right), Ordering::is_eq),
    }
}

fn compare_others(left: &Value<'_>, right: &Value<'_>) -> Option<Ordering> {
    use Value::*;
    match (left, right) {
        (Str(left), Str(right)) => Some(left.cmp(right)),
        (Bytes(left), Bytes(right)) => Some(left.cmp(right)),
        (Bool(left), Bool(right)) => Some(left.cmp(right)),
        (Date(left), Date(right))
        | (Time(left), Time(right))
        | (DateTime(left), DateTime(right)) => {
            let instant = |moment: &super::Moment| (moment.utc_seconds(), moment.nanosecond);
            Some(instant(left).cmp(&instant(right)))
        }
        (Double(_), _) | (_, Double(_)) => left.to_f64()?.partial_cmp(&right.to_f64()?),
        (Float(_), _) | (_, Float(_)) => left.to_f32()?.partial_cmp(&right.to_f32()?),
        _ => compare_small(left, right)
            .or_else(|| Some(left.to_big_decimal()?.cmp(&right.to_big_decimal()?))),
    }
}

fn compare_small(left: &Value<'_>, right: &Value<'_>) -> Option<Ordering> {
    let scale_of = |value: &Value<'_>| match value {
        Value::Int(_) => Some(0),
        Value::Decimal { scale, .. } => Some(*scale),
        _ => None,
    };
    let scale = scale_of(left)?.max(scale_of(right)?);
    Some(left.unscaled_at(scale)?.cmp(&right.unscaled_at(scale)?))
}
