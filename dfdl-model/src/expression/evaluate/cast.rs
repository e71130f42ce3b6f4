//! Conversions between the simple types (section 18.5.1).

use bigdecimal::BigDecimal;
use num_bigint::BigInt;
use num_traits::{FromPrimitive, Zero};

use super::rounding::{self, Rounding};
use super::{Failure, FailureKind, Outcome};
use crate::value::{SimpleType, TOO_MANY_DIGITS, Value, parse_lexical_within};

/// How large a number or a string may grow.
#[derive(Clone, Copy, Debug)]
pub struct Bounds {
    pub digits: usize,
    pub exponent: u32,
    /// The bytes of a string.
    pub size: usize,
}

impl Bounds {
    /// For constants.
    pub const DEFAULT: Self = Self {
        digits: 10_000,
        exponent: 10_000,
        size: 1 << 20,
    };

    pub(super) fn check(self, number: BigDecimal) -> Outcome<BigDecimal> {
        let scale = number.fractional_digit_count();
        // The scale of a long fraction is not an exponent.
        let scales = -i64::from(self.exponent)
            ..=i64::from(self.exponent).saturating_add_unsigned(self.digits as u64);
        match scales.contains(&scale) && number.digits() <= self.digits as u64 {
            true => Ok(number),
            false => Err(Failure::new(FailureKind::Limit, TOO_MANY_DIGITS)),
        }
    }
}

/// Whether a constructor function can convert any value of the one type to the other.
pub fn can_cast(from: SimpleType, to: SimpleType) -> bool {
    use SimpleType::{Date, DateTime, Time};
    can_convert(from, to) || matches!((from, to), (DateTime, Date | Time) | (Date, DateTime))
}

/// Whether an argument is converted to the type of a parameter.
pub fn can_convert(from: SimpleType, to: SimpleType) -> bool {
    let countable = |ty: SimpleType| ty.is_numeric() || ty == SimpleType::Boolean;
    from == to
        || from == SimpleType::String
        || to == SimpleType::String
        || (countable(from) && countable(to))
}

pub fn can_compare(left: SimpleType, right: SimpleType) -> bool {
    left == right || (left.is_numeric() && right.is_numeric())
}

/// Whether values of the type have an effective boolean value.
pub fn can_test(ty: SimpleType) -> bool {
    can_convert(ty, SimpleType::Boolean)
}

pub(super) fn type_of(value: &Value<'_>) -> SimpleType {
    match value {
        Value::Bool(_) => SimpleType::Boolean,
        Value::Int(_) | Value::BigInt(_) => SimpleType::Integer,
        Value::Decimal { .. } | Value::BigDecimal(_) => SimpleType::Decimal,
        Value::Float(_) => SimpleType::Float,
        Value::Double(_) => SimpleType::Double,
        Value::Str(_) => SimpleType::String,
        Value::Bytes(_) => SimpleType::HexBinary,
        Value::Date(_) => SimpleType::Date,
        Value::Time(_) => SimpleType::Time,
        Value::DateTime(_) => SimpleType::DateTime,
    }
}

#[inline]
pub fn has_type(value: &Value<'_>, ty: SimpleType) -> bool {
    match value {
        Value::Int(value) => ty.is_integer() && ty.holds_int(*value),
        _ => type_of(value) == ty,
    }
}

/// The error for a value whose type was not known before the run.
#[cold]
pub(super) fn mismatch(wanted: impl std::fmt::Display, found: &Value<'_>) -> Failure {
    Failure::schema(format!(
        "expected {wanted}, but the value is an {}",
        type_of(found)
    ))
}

/// What a value means as a condition.
#[inline]
pub fn effective_boolean(value: &Value<'_>) -> Outcome<bool> {
    Ok(match value {
        Value::Bool(value) => *value,
        Value::Str(text) => !text.is_empty(),
        Value::Int(value)
        | Value::Decimal {
            unscaled: value, ..
        } => *value != 0,
        Value::BigInt(value) => !value.is_zero(),
        Value::BigDecimal(value) => !value.is_zero(),
        Value::Float(value) => value.abs() > 0.0,
        Value::Double(value) => value.abs() > 0.0,
        _ => return Err(mismatch("a condition", value)),
    })
}

/// Converts a value as XPath does. A number loses its fraction when it becomes an integer.
#[inline]
pub fn cast(value: Value<'_>, ty: SimpleType, bounds: Bounds) -> Outcome<Value<'_>> {
    match has_type(&value, ty) {
        true => Ok(value),
        false => change_type(&value, ty, bounds),
    }
}

/// A constructor function. `xs:integer` also takes a decimal number as a string.
pub(super) fn construct(value: Value<'_>, ty: SimpleType, bounds: Bounds) -> Outcome<Value<'_>> {
    match &value {
        Value::Str(text) if ty == SimpleType::Integer && text.contains('.') => {
            cast(cast(value, SimpleType::Decimal, bounds)?, ty, bounds)
        }
        _ => cast(value, ty, bounds),
    }
}

fn change_type(value: &Value<'_>, ty: SimpleType, bounds: Bounds) -> Outcome<Value<'static>> {
    let changed = match (value, ty) {
        (Value::Int(number), SimpleType::String) => Some(Value::Str(
            itoa::Buffer::new().format(*number).to_owned().into(),
        )),
        (_, SimpleType::String) => Some(Value::Str(value.to_string().into())),
        (Value::Str(text), _) => {
            match parse_lexical_within(ty, text, bounds.digits, bounds.exponent) {
                Ok(value) => Some(value.into_owned()),
                Err(TOO_MANY_DIGITS) => {
                    return Err(Failure::new(FailureKind::Limit, TOO_MANY_DIGITS));
                }
                Err(cause) => return Err(Failure::processing(cause)),
            }
        }
        (Value::DateTime(moment), SimpleType::Date) => Some(Value::Date(moment.date_part())),
        (Value::DateTime(moment), SimpleType::Time) => Some(Value::Time(moment.time_part())),
        (Value::Date(moment), SimpleType::DateTime) => Some(Value::DateTime(*moment)),
        (Value::Bool(value), _) if ty.is_numeric() => {
            Some(cast(Value::Int((*value).into()), ty, bounds)?)
        }
        _ if !value.is_numeric() => None,
        (_, SimpleType::Boolean) => Some(Value::Bool(effective_boolean(value)?)),
        (_, SimpleType::Float) => value.to_f32().map(Value::Float),
        (_, SimpleType::Double) => value.to_f64().map(Value::Double),
        (Value::Int(value), SimpleType::Decimal) => Some(Value::Decimal {
            unscaled: *value,
            scale: 0,
        }),
        (_, SimpleType::Decimal) => Some(Value::from_big_decimal(
            value.to_big_decimal().ok_or(NOT_FINITE)?,
        )),
        _ if ty.is_integer() => {
            let whole = Some(truncate(value, bounds)?).filter(|whole| ty.holds_integer(whole));
            Some(whole.ok_or_else(|| Failure::processing(ty.range_message()))?)
        }
        _ => None,
    };
    changed.ok_or_else(|| mismatch(format_args!("an {ty}"), value))
}

const NOT_FINITE: Failure = Failure {
    kind: FailureKind::Processing,
    message: std::borrow::Cow::Borrowed("expected a finite number, not NaN or an infinity"),
};

/// The whole part of a number, as an integer.
pub(super) fn truncate(number: &Value<'_>, bounds: Bounds) -> Outcome<Value<'static>> {
    let float = match *number {
        Value::Int(value) => return Ok(Value::Int(value)),
        Value::Float(value) => f64::from(value),
        Value::Double(value) => value,
        _ => {
            let whole = rounding::round_exact(number, 0, Rounding::TowardZero, bounds)?;
            return match whole.to_i128() {
                Some(small) => Ok(Value::Int(small)),
                None => whole
                    .to_big_int()
                    .map(Value::from_big_int)
                    .ok_or(NOT_FINITE),
            };
        }
    };
    match i128::from_f64(float) {
        Some(small) => Ok(Value::Int(small)),
        None => BigInt::from_f64(float)
            .map(Value::from_big_int)
            .ok_or(NOT_FINITE),
    }
}
