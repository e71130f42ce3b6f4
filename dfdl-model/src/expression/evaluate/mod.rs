//! What the operators and functions do with values (section 18.5).
//!
//! All that needs elements, variables or data goes through an [`Environment`].

mod arithmetic;
mod bits;
mod calendars;
mod calls;
mod cast;
mod conditions;
mod failure;
mod rounding;
mod strings;

use std::borrow::Cow;

pub use arithmetic::in_words;
pub use calls::{chosen_branch, index_value, length_units};
pub use cast::{Bounds, cast, effective_boolean, has_type};
pub(super) use cast::{can_cast, can_compare, can_convert, can_test};
pub use conditions::{condition, test};
pub use failure::{Failure, FailureKind, Outcome};
pub use strings::TOO_LONG;

use super::plan::{Callee, Expression, Function, Term};
use crate::value::{SimpleType, Value};
use conditions::holds;

/// The elements, variables and data around an expression.
pub trait Environment<'v> {
    fn bounds(&self) -> Bounds;

    /// The value of a variable, or of the one element of a term that [selects](Term::selects_nodes) it.
    fn value(&self, reference: &'v Term<'v>) -> Outcome<Value<'v>>;

    /// The declared type of the same.
    fn declared_type(&self, reference: &'v Term<'v>) -> Outcome<SimpleType>;

    /// Whether a term that selects elements holds as a condition.
    fn holds(&self, nodes: &'v Term<'v>) -> Outcome<bool>;

    /// Whether a term that selects elements selects any.
    fn exists(&self, nodes: &'v Term<'v>) -> Outcome<bool> {
        effective_boolean(&self.inspect(Function::Exists, std::slice::from_ref(nodes))?)
    }

    /// Counts the work of looking through so many bytes.
    fn scan(&self, _size: usize) -> Outcome<()> {
        Ok(())
    }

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
#[inline]
pub fn result<'v>(
    expression: &'v Expression<'v>,
    environment: &dyn Environment<'v>,
) -> Outcome<Value<'v>> {
    let outcome = value(&expression.term, environment);
    match (&outcome, expression.ty) {
        (Ok(value), Some(ty)) if !has_type(value, ty) => {
            as_required(outcome, expression, environment)
        }
        _ => outcome,
    }
}

/// Casts the value of an expression's term to the required type.
#[inline(never)]
pub fn as_required<'v>(
    outcome: Outcome<Value<'v>>,
    expression: &Expression<'_>,
    environment: &dyn Environment<'v>,
) -> Outcome<Value<'v>> {
    let (value, Some(ty)) = (&outcome, expression.ty) else {
        return outcome;
    };
    if let Ok(value) = value {
        count_scan(value, environment)?;
    }
    cast(outcome?, ty, environment.bounds())
}

#[inline]
pub fn value<'v>(term: &'v Term<'v>, environment: &dyn Environment<'v>) -> Outcome<Value<'v>> {
    match *term {
        Term::Variable(..) | Term::Path(..) => environment.value(term),
        Term::Int(value) => Ok(Value::Int(value.into())),
        Term::Str(text) => Ok(Value::Str(Cow::Borrowed(text))),
        _ => operation(term, environment),
    }
}

/// The value of a term for something that may look through all of it.
#[inline]
fn scanned<'v>(term: &'v Term<'v>, environment: &dyn Environment<'v>) -> Outcome<Value<'v>> {
    let outcome = value(term, environment);
    if let Ok(value) = &outcome {
        count_scan(value, environment)?;
    }
    outcome
}

#[inline]
fn count_scan(value: &Value<'_>, environment: &dyn Environment<'_>) -> Outcome<()> {
    long_size(value).map_or(Ok(()), |size| environment.scan(size))
}

/// A value of up to this many bytes costs no more than any other step.
pub const SHORT: usize = 256;

/// The bytes of a value that is not [short](SHORT).
#[inline]
pub fn long_size(value: &Value<'_>) -> Option<usize> {
    let size = match value {
        Value::Str(text) => text.len(),
        Value::Bytes(bytes) => bytes.len(),
        _ => 0,
    };
    (size > SHORT).then_some(size)
}

/// Each case that needs room on the stack has a function of its own, so that this one only jumps.
#[inline(never)]
fn operation<'v>(term: &'v Term<'v>, environment: &dyn Environment<'v>) -> Outcome<Value<'v>> {
    match *term {
        Term::Variable(..) | Term::Path(..) | Term::Int(_) | Term::Str(_) => {
            value(term, environment)
        }
        Term::Bool(value) => Ok(Value::Bool(value)),
        Term::Bytes(bytes) => Ok(Value::Bytes(Cow::Borrowed(bytes))),
        Term::Decimal(unscaled, scale) => Ok(Value::Decimal {
            unscaled: unscaled.into(),
            scale,
        }),
        Term::Cast(ty, operand) => construct(ty, operand, environment),
        Term::Compare(..) | Term::Call(Function::And | Function::Or, _) => {
            condition(term, environment).map(Value::Bool)
        }
        Term::Arithmetic(operator, left, right) => {
            arithmetic::of_terms(operator, left, right, environment)
        }
        Term::Call(Function::If, parts) => value(chosen_branch(parts, environment)?, environment),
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

#[inline(never)]
fn construct<'v>(
    ty: SimpleType,
    operand: &'v Term<'v>,
    environment: &dyn Environment<'v>,
) -> Outcome<Value<'v>> {
    match value(operand, environment) {
        Ok(value) if !has_type(&value, ty) => {
            count_scan(&value, environment)?;
            cast::construct(value, ty, environment.bounds())
        }
        outcome => outcome,
    }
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
    let arguments = terms.iter().map(|term| scanned(term, environment));
    function(&arguments.collect::<Outcome<Vec<_>>>()?)
        .map_err(|failure| Failure::new(failure.kind, format!("`{name}`: {}", failure.message)))
}
