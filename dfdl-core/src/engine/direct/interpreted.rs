//! The operators and functions that have no native code, applied to values by the general evaluator.

use dfdl_model::expression::evaluate::{self, Bounds, Environment, Failure, FailureKind, Outcome};
use dfdl_model::plan::{Expression, Term};
use dfdl_model::value::Value;

use super::root::QUICK_DIGITS;
use super::{Converter, Step, Stop, known};
use crate::plan::{Comparison, Function, Operator, SimpleType};
use crate::value::budget::SHORT;
use crate::value::facets;

/// Each stands for the operand in its place.
static OPERANDS: [Term<'static>; 8] = {
    let (mut terms, mut at) = ([Term::Bool(false); 8], 0);
    while at < terms.len() {
        terms[at] = Term::Variable("", at as u64);
        at += 1;
    }
    terms
};

struct Operands<'v>(&'v [Value<'v>]);

fn unknown<T>() -> Outcome<T> {
    Err(Failure::new(FailureKind::Pending, ""))
}

impl<'v> Environment<'v> for Operands<'v> {
    /// Within these, no limit that allows direct code is reached.
    fn bounds(&self) -> Bounds {
        Bounds {
            digits: QUICK_DIGITS,
            exponent: QUICK_DIGITS as u32,
            size: SHORT,
        }
    }

    fn value(&self, reference: &'v Term<'v>) -> Outcome<Value<'v>> {
        match *reference {
            Term::Variable("", at) if at < self.0.len() as u64 => {
                Ok(self.0[at as usize].reborrow())
            }
            _ => unknown(),
        }
    }

    fn declared_type(&self, _: &'v Term<'v>) -> Outcome<SimpleType> {
        unknown()
    }

    fn holds(&self, _: &'v Term<'v>) -> Outcome<bool> {
        unknown()
    }

    fn inspect(&self, _: Function, _: &'v [Term<'v>]) -> Outcome<Value<'v>> {
        unknown()
    }
}

fn evaluate(
    ty: Option<SimpleType>,
    term: Term<'_>,
    operands: &[Value<'_>],
) -> Step<Value<'static>> {
    let expression = Expression { text: "", ty, term };
    let outcome = evaluate::result(&expression, &Operands(operands));
    known(outcome.ok().map(Value::into_owned))
}

/// An expression that depends on nothing.
pub(super) fn constant(expression: &Expression<'_>) -> Step<Value<'static>> {
    evaluate(expression.ty, expression.term, &[])
}

pub fn call(function: Function, arguments: &[Value<'_>]) -> Step<Value<'static>> {
    let terms = known(OPERANDS.get(..arguments.len()))?;
    evaluate(None, Term::Call(function, terms), arguments)
}

/// The constructor function of `ty`.
pub fn construct(ty: SimpleType, value: Value<'_>) -> Step<Value<'static>> {
    evaluate(None, Term::Cast(ty, &OPERANDS[0]), &[value])
}

/// The result of an expression, as the type that its place requires.
pub fn convert(ty: SimpleType, value: Value<'_>) -> Step<Value<'static>> {
    evaluate(Some(ty), OPERANDS[0], &[value])
}

pub fn operate(operator: Operator, operands: [Value<'_>; 2]) -> Step<Value<'static>> {
    let term = Term::Arithmetic(operator, &OPERANDS[0], &OPERANDS[1]);
    evaluate(None, term, &operands)
}

pub fn holds(comparison: Comparison, operands: [Value<'_>; 2]) -> Step<bool> {
    let term = Term::Compare(comparison, &OPERANDS[0], &OPERANDS[1]);
    Ok(matches!(
        evaluate(None, term, &operands)?,
        Value::Bool(true)
    ))
}

impl Converter<'_> {
    /// `dfdl:checkConstraints`
    pub fn meets_constraints(self, value: Value<'_>) -> Step<bool> {
        let simple = self.simple()?;
        match facets::check(simple.facets, &value, simple.ty, self.limits) {
            Ok(broken) => Ok(broken.is_none()),
            Err(_) => Err(Stop::Defer),
        }
    }
}
