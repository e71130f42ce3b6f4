//! Conditions and comparisons (section 18.4), which give a `bool` and make no value.

use std::borrow::Cow;

use super::cast::{effective_boolean, type_of};
use super::{Environment, Failure, Outcome, long_size, result, value};
use crate::expression::plan::{Comparison, Expression, Function, Term};
use crate::value::{Value, compare};

/// The result of an expression whose required type is `xs:boolean`.
#[inline]
pub fn test<'v>(
    expression: &'v Expression<'v>,
    environment: &dyn Environment<'v>,
) -> Outcome<bool> {
    use Function::{And, Empty, Exists, Or};
    match expression.term {
        Term::Bool(truth) => Ok(truth),
        Term::Compare(comparison, left, right) => {
            compare_terms(comparison, left, right, environment)
        }
        Term::Call(And | Or | Exists | Empty, _) => condition(&expression.term, environment),
        // A cast to a boolean is not the effective boolean value.
        _ => Ok(matches!(
            result(expression, environment)?,
            Value::Bool(true)
        )),
    }
}

/// The effective boolean value of a term.
#[inline]
pub fn condition<'v>(term: &'v Term<'v>, environment: &dyn Environment<'v>) -> Outcome<bool> {
    match *term {
        Term::Compare(comparison, left, right) => {
            compare_terms(comparison, left, right, environment)
        }
        Term::Call(Function::Exists, [nodes @ Term::Path(..)]) => environment.exists(nodes),
        _ => other_condition(term, environment),
    }
}

#[inline(never)]
fn other_condition<'v>(term: &'v Term<'v>, environment: &dyn Environment<'v>) -> Outcome<bool> {
    match *term {
        Term::Call(function @ (Function::And | Function::Or), terms) => {
            let decisive = function == Function::Or;
            for term in terms {
                if condition(term, environment)? == decisive {
                    return Ok(decisive);
                }
            }
            Ok(!decisive)
        }
        _ if term.selects_nodes() => environment.holds(term),
        _ => match value(term, environment) {
            Ok(Value::Bool(truth)) => Ok(truth),
            other => effective_boolean(&other?),
        },
    }
}

/// Most comparisons are with a literal of the value's own type.
#[inline(never)]
fn compare_terms<'v>(
    comparison: Comparison,
    left: &'v Term<'v>,
    right: &'v Term<'v>,
    environment: &dyn Environment<'v>,
) -> Outcome<bool> {
    let left = value(left, environment);
    let order = match (&left, right) {
        (Ok(Value::Int(number)), &Term::Int(literal)) => number.cmp(&literal.into()),
        (Ok(Value::Str(Cow::Borrowed(text))), &Term::Str(literal)) => (*text).cmp(literal),
        (Ok(Value::Bytes(Cow::Borrowed(bytes))), &Term::Bytes(literal))
            if !is_ordered(comparison) =>
        {
            (*bytes).cmp(literal)
        }
        _ => return compare_with(comparison, left, right, environment),
    };
    // None of those owns anything, which the optimizer does not see.
    std::mem::forget(left);
    Ok(comparison.accepts(order))
}

#[inline(never)]
fn compare_with<'v>(
    comparison: Comparison,
    left: Outcome<Value<'v>>,
    right: &'v Term<'v>,
    environment: &dyn Environment<'v>,
) -> Outcome<bool> {
    let (left, right) = (left?, value(right, environment)?);
    if let Some(size) = long_size(&left).min(long_size(&right)) {
        environment.scan(size)?;
    }
    holds(comparison, &left, &right)
}

#[inline]
fn is_ordered(comparison: Comparison) -> bool {
    !matches!(comparison, Comparison::Eq | Comparison::Ne)
}

#[inline]
pub(super) fn holds(comparison: Comparison, left: &Value<'_>, right: &Value<'_>) -> Outcome<bool> {
    let order = match compare(left, right) {
        Some(_) if is_ordered(comparison) && matches!(left, Value::Bytes(_)) => {
            return Err(Failure::schema("values of xs:hexBinary have no order"));
        }
        Some(order) => order,
        None if left.is_numeric() && right.is_numeric() => return Ok(comparison == Comparison::Ne),
        None => return Err(incomparable(left, right)),
    };
    Ok(comparison.accepts(order))
}

#[cold]
fn incomparable(left: &Value<'_>, right: &Value<'_>) -> Failure {
    let (left, right) = (type_of(left), type_of(right));
    Failure::schema(format!("cannot compare an {left} with an {right}"))
}
