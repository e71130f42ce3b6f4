//! What the operators and functions do with values (section 18.5).
//!
//! All that needs elements, variables or data goes through an [`Environment`].

mod arithmetic;
mod bits;
mod calendars;
mod calls;
mod cast;
mod failure;
mod rounding;
mod strings;

use std::borrow::Cow;

pub use arithmetic::in_words;
pub use calls::{chosen_branch, index_value, length_units};
pub use cast::{Bounds, cast, effective_boolean, has_type};
pub(super) use cast::{can_cast, can_compare, can_convert, can_test};
pub use failure::{Failure, FailureKind, Outcome};
pub use strings::TOO_LONG;

use super::plan::{Callee, Comparison, Expression, Function, Term};
use crate::value::{SimpleType, Value, compare};

/// The elements, variables and data around an expression.
pub trait Environment<'v> {
    fn bounds(&self) -> Bounds;

    /// The value of a variable, or of the one element of a term that [selects](Term::selects_nodes) it.
    fn value(&self, reference: &'v Term<'v>) -> Outcome<Value<'v>>;

    /// The declared type of the same.
    fn declared_type(&self, reference: &'v Term<'v>) -> Outcome<SimpleType>;

    /// Whether a term that selects elements holds as a condition.
    fn holds(&self, nodes: &'v Term<'v>) -> Outcome<bool>;

    /// A function of elements or of the position in the data.
    fn inspect(&self, function: Function, arguments: &'v [Term<'v>]) -> Outcome<Value<'v>>;
}

/// Where nothing is known but the expression itself.
pub(super) struct Constants;

fn unknown<T>() -> Outcome<T> {
    Err(Failure::new(
        FailureKind::Pending,
        "the value is not a constant",
    ))
}

impl<'v> Environment<'v> for Constants {
    fn bounds(&self) -> Bounds {
        Bounds::DEFAULT
    }

    fn value(&self, _: &Term<'_>) -> Outcome<Value<'v>> {
        unknown()
    }

    fn declared_type(&self, _: &Term<'_>) -> Outcome<SimpleType> {
        unknown()
    }

    fn holds(&self, _: &Term<'_>) -> Outcome<bool> {
        unknown()
    }

    fn inspect(&self, _: Function, _: &[Term<'_>]) -> Outcome<Value<'v>> {
        unknown()
    }
}

/// The value of an expression, cast to its required type.
pub fn result<'v>(
    expression: &'v Expression<'v>,
    environment: &dyn Environment<'v>,
) -> Outcome<Value<'v>> {
    let value = value(&expression.term, environment)?;
    match expression.ty {
        Some(ty) if !cast::has_type(&value, ty) => cast(value, ty, environment.bounds()),
        _ => Ok(value),
    }
}

pub fn value<'v>(term: &'v Term<'v>, environment: &dyn Environment<'v>) -> Outcome<Value<'v>> {
    match *term {
        Term::Bool(value) => Ok(Value::Bool(value)),
        Term::Int(value) => Ok(Value::Int(value.into())),
        Term::Str(text) => Ok(Value::Str(Cow::Borrowed(text))),
        Term::Decimal(unscaled, scale) => Ok(Value::Decimal {
            unscaled: unscaled.into(),
            scale,
        }),
        Term::Variable(..) | Term::Path(..) => environment.value(term),
        Term::Cast(ty, operand) => match value(operand, environment)? {
            value if cast::has_type(&value, ty) => Ok(value),
            value => cast::construct(value, ty, environment.bounds()),
        },
        Term::Compare(comparison, left, right) => {
            let (left, right) = (value(left, environment)?, value(right, environment)?);
            holds(comparison, &left, &right).map(Value::Bool)
        }
        Term::Arithmetic(operator, left, right) => {
            let (left, right) = (value(left, environment)?, value(right, environment)?);
            arithmetic::apply(operator, &left, &right, environment.bounds())
        }
        Term::Call(
            Function::ExactlyOne | Function::Filter | Function::Intersect | Function::Except,
            _,
        ) if term.selects_nodes() => environment.value(term),
        Term::Call(function, terms) => calls::Call {
            function,
            terms,
            environment,
        }
        .value(),
        Term::User(name, callee, terms) => call_user(name, callee, terms, environment),
    }
}

/// The effective boolean value of a term.
fn condition<'v>(term: &'v Term<'v>, environment: &dyn Environment<'v>) -> Outcome<bool> {
    if term.selects_nodes() {
        return environment.holds(term);
    }
    effective_boolean(&value(term, environment)?)
}

#[inline]
fn holds(comparison: Comparison, left: &Value<'_>, right: &Value<'_>) -> Outcome<bool> {
    let ordered = !matches!(comparison, Comparison::Eq | Comparison::Ne);
    let order = match compare(left, right) {
        Some(_) if ordered && matches!(left, Value::Bytes(_)) => {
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
    let (left, right) = (cast::type_of(left), cast::type_of(right));
    Failure::schema(format!("cannot compare an {left} with an {right}"))
}

#[inline(never)]
fn call_user<'v>(
    name: &str,
    callee: &Callee<'_>,
    terms: &'v [Term<'v>],
    environment: &dyn Environment<'v>,
) -> Outcome<Value<'v>> {
    let function: &dyn Fn(&[Value<'_>]) -> Outcome<Value<'static>> = match &callee {
        Callee::Function(function) => function,
        Callee::Closure(closure) => &*closure.0,
        Callee::Item(_) => return unknown(),
    };
    let arguments = terms.iter().map(|term| value(term, environment));
    function(&arguments.collect::<Outcome<Vec<_>>>()?)
        .map_err(|failure| Failure::new(failure.kind, format!("`{name}`: {}", failure.message)))
}
