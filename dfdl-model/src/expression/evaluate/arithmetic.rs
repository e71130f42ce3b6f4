//! Arithmetic, which is exact for integers and decimals but for a quotient that does not end.

use bigdecimal::BigDecimal;
use num_bigint::BigInt;
use num_traits::{Float, Pow, Signed};

use super::cast::{effective_boolean, mismatch, truncate};
use super::{Bounds, Environment, Failure, Outcome, value};
use crate::expression::plan::{Operator, Term};
use crate::value::{Value, power_of_ten};

/// The least number of significant digits that a quotient keeps, as in IEEE decimal128.
const QUOTIENT_DIGITS: u64 = 34;

/// The common case: two integers of 64 bits, whose result is one too.
#[inline]
pub fn in_words(operator: Operator, left: i64, right: i64) -> Option<i64> {
    match operator {
        Operator::Add => left.checked_add(right),
        Operator::Subtract => left.checked_sub(right),
        Operator::Multiply => left.checked_mul(right),
        Operator::IntegerDivide => left.checked_div(right),
        Operator::Modulo => left.checked_rem(right),
        Operator::Divide => None,
    }
}

#[inline(never)]
#[expect(clippy::question_mark, reason = "`?` would copy the value")]
pub(super) fn of_terms<'v>(
    operator: Operator,
    left: &'v Term<'v>,
    right: &'v Term<'v>,
    environment: &dyn Environment<'v>,
) -> Outcome<Value<'v>> {
    let left = value(left, environment);
    if left.is_err() {
        return left;
    }
    let right = value(right, environment);
    if let (&Ok(Value::Int(first)), &Ok(Value::Int(second))) = (&left, &right)
        && let (Ok(first), Ok(second)) = (first.try_into(), second.try_into())
        && let Some(result) = in_words(operator, first, second)
    {
        // Integers own nothing, which the optimizer does not see.
        std::mem::forget((left, right));
        return Ok(Value::Int(result.into()));
    }
    apply(operator, &left?, &right?, environment.bounds())
}

#[inline(never)]
fn apply(
    operator: Operator,
    left: &Value<'_>,
    right: &Value<'_>,
    bounds: Bounds,
) -> Outcome<Value<'static>> {
    use Value::{Double, Float};
    if let Some(operand) = [left, right]
        .into_iter()
        .find(|operand| !operand.is_numeric())
    {
        return Err(mismatch("a number", operand));
    }
    let float = match (left, right) {
        (Double(_), _) | (_, Double(_)) => {
            floating(operator, left.to_f64(), right.to_f64()).map(Double)
        }
        (Float(_), _) | (_, Float(_)) => {
            floating(operator, left.to_f32(), right.to_f32()).map(Float)
        }
        _ => None,
    };
    let divides = matches!(
        operator,
        Operator::Divide | Operator::IntegerDivide | Operator::Modulo
    );
    let result = match float {
        Some(result) if operator != Operator::IntegerDivide => return Ok(result),
        _ if divides && !effective_boolean(right)? => {
            return Err(Failure::processing("division by zero"));
        }
        Some(quotient) => quotient,
        None => match small(operator, left, right) {
            Some((unscaled, scale)) => Value::Decimal { unscaled, scale },
            None => Value::from_big_decimal(big(operator, left, right, bounds)?),
        },
    };
    let is_integer = |value: &Value<'_>| matches!(value, Value::Int(_) | Value::BigInt(_));
    match operator {
        Operator::IntegerDivide => truncate(&result, bounds),
        Operator::Divide => Ok(result),
        _ if is_integer(left) && is_integer(right) => truncate(&result, bounds),
        _ => Ok(result),
    }
}

fn floating<F: Float>(operator: Operator, left: Option<F>, right: Option<F>) -> Option<F> {
    let (left, right) = (left?, right?);
    Some(match operator {
        Operator::Add => left + right,
        Operator::Subtract => left - right,
        Operator::Multiply => left * right,
        Operator::Divide | Operator::IntegerDivide => left / right,
        Operator::Modulo => left % right,
    })
}

/// An integer or a decimal that needs no allocation, as its digits and its scale.
pub(super) fn small_parts(number: &Value<'_>) -> Option<(i128, i32)> {
    match *number {
        Value::Int(value) => Some((value, 0)),
        Value::Decimal { unscaled, scale } if scale.unsigned_abs() <= 38 => Some((unscaled, scale)),
        _ => None,
    }
}

fn small(operator: Operator, left: &Value<'_>, right: &Value<'_>) -> Option<(i128, i32)> {
    let ((first, first_scale), (second, second_scale)) = (small_parts(left)?, small_parts(right)?);
    if operator == Operator::Multiply {
        return Some((first.checked_mul(second)?, first_scale + second_scale));
    }
    let scale = first_scale.max(second_scale);
    let (left, right) = (left.unscaled_at(scale)?, right.unscaled_at(scale)?);
    match operator {
        Operator::Add => Some((left.checked_add(right)?, scale)),
        Operator::Subtract => Some((left.checked_sub(right)?, scale)),
        Operator::IntegerDivide => Some((left.checked_div(right)?, 0)),
        Operator::Modulo => Some((left.checked_rem(right)?, scale)),
        Operator::Multiply | Operator::Divide => (0..=12).find_map(|places| {
            let shifted = left.checked_mul(power_of_ten(places)?)?;
            let quotient = shifted.checked_div(right)?;
            (quotient * right == shifted).then_some((quotient, places as i32))
        }),
    }
}

/// An integer or a decimal that is within the bounds.
pub(super) fn bounded(number: &Value<'_>, bounds: Bounds) -> Outcome<BigDecimal> {
    bounds.check(
        number
            .to_big_decimal()
            .ok_or_else(|| mismatch("a number", number))?,
    )
}

fn big(
    operator: Operator,
    left: &Value<'_>,
    right: &Value<'_>,
    bounds: Bounds,
) -> Outcome<BigDecimal> {
    let (left, right) = (bounded(left, bounds)?, bounded(right, bounds)?);
    let scale = left
        .fractional_digit_count()
        .max(right.fractional_digit_count());
    let aligned = |number: &BigDecimal| number.with_scale(scale).into_bigint_and_scale().0;
    bounds.check(match operator {
        Operator::Add => left + right,
        Operator::Subtract => left - right,
        Operator::Multiply => left * right,
        Operator::Divide => quotient(&left, &right),
        Operator::IntegerDivide => (aligned(&left) / aligned(&right)).into(),
        Operator::Modulo => BigDecimal::new(aligned(&left) % aligned(&right), scale),
    })
}

/// Rounds half away from zero, and keeps at least as many digits as the dividend has.
fn quotient(left: &BigDecimal, right: &BigDecimal) -> BigDecimal {
    let shift = QUOTIENT_DIGITS.saturating_sub(left.digits()) + right.digits();
    let ((dividend, scale), (divisor, divisor_scale)) =
        (left.as_bigint_and_scale(), right.as_bigint_and_scale());
    let doubled: BigInt =
        dividend.as_ref() * Pow::pow(BigInt::from(10), shift) * 2 / divisor.as_ref();
    let rounded = (&doubled + doubled.signum()) / 2;
    BigDecimal::new(rounded, scale - divisor_scale + shift as i64).normalized()
}

pub(super) fn negate(number: Value<'_>) -> Outcome<Value<'_>> {
    Ok(match number {
        Value::Int(value) if value != i128::MIN => Value::Int(-value),
        Value::Int(value) => Value::from_big_int(-BigInt::from(value)),
        Value::BigInt(value) => Value::from_big_int(-*value),
        Value::Decimal { unscaled, scale } if unscaled != i128::MIN => Value::Decimal {
            unscaled: -unscaled,
            scale,
        },
        Value::Float(value) => Value::Float(-value),
        Value::Double(value) => Value::Double(-value),
        _ => Value::from_big_decimal(
            -number
                .to_big_decimal()
                .ok_or_else(|| mismatch("a number", &number))?,
        ),
    })
}

pub(super) fn absolute(number: Value<'_>) -> Outcome<Value<'_>> {
    let negative = match &number {
        Value::Int(value)
        | Value::Decimal {
            unscaled: value, ..
        } => *value < 0,
        Value::BigInt(value) => value.is_negative(),
        Value::BigDecimal(value) => value.is_negative(),
        Value::Float(value) => value.is_sign_negative(),
        Value::Double(value) => value.is_sign_negative(),
        _ => false,
    };
    if negative { negate(number) } else { Ok(number) }
}
