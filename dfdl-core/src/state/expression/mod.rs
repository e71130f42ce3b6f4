//! Evaluating expressions (section 18) over the user's own values.
//!
//! The operators and functions are in `dfdl-model`. This module gives them elements and variables.

mod calculate;
mod calculations;
mod elements;
mod find;
mod inspect;
mod plain_path;
mod select;
mod tree;
mod user;

use dfdl_model::expression::evaluate::{
    self as model, Bounds, Environment, Failure, FailureKind, Outcome,
};
use dfdl_model::value::Value;

pub(crate) use calculations::Calculations;
pub(crate) use tree::single_occurrence;
pub use user::{Callable, call_function};

use crate::base::fault::{Fault, FaultKind};
use crate::base::limits::Limits;
use crate::plan::{Expression, Function, SimpleType, Term};
use crate::state::run::Site;
use calculations::Readings;
use tree::Tree;

impl Site<'_> {
    /// The expression's value at the nearest element at or above the frame, cast to the required type.
    #[inline]
    pub fn evaluate<'v>(&'v self, expression: &'v Expression) -> Result<Value<'v>, Fault> {
        let evaluation = Evaluation::new(expression, self);
        let result = evaluation.result();
        // The unparser writes a value, and keeps none.
        if self.run.unparsing {
            if self.run.calculations.is_wanted(expression) {
                evaluation.note_passed(&result);
            }
        } else if let Ok(value) = &result {
            self.run.budget.keep(value)?;
        }
        result.map_err(|failure| explain(failure, expression))
    }

    /// Whether an assert holds.
    #[inline]
    pub fn test(&self, test: &Expression) -> Result<bool, Fault> {
        model::test(test, &Evaluation::new(test, self)).map_err(|failure| explain(failure, test))
    }

    /// The value of an expression of an integer type, unless it needs more than 128 bits.
    #[inline]
    pub(crate) fn integer(&self, expression: &Expression) -> Result<Option<i128>, Fault> {
        let evaluation = Evaluation::new(expression, self);
        match model::value(&expression.term, &evaluation) {
            Ok(Value::Int(number)) if expression.ty.is_none_or(|ty| ty.holds_int(number)) => {
                Ok(Some(number))
            }
            other => match model::as_required(other, expression, &evaluation) {
                Ok(Value::Int(number)) => Ok(Some(number)),
                Ok(_) => Ok(None),
                Err(failure) => Err(explain(failure, expression)),
            },
        }
    }

    /// Whether a discriminator holds. Here an element with no value is a processing error, which
    /// costs nothing, because the guess that the discriminator tests may be the cause.
    #[inline]
    pub fn discriminates(&self, test: &Expression) -> Result<bool, Fault> {
        let evaluation = Evaluation {
            speculative: true,
            ..Evaluation::new(test, self)
        };
        model::test(test, &evaluation).map_err(|failure| explain(failure, test))
    }

    /// Whether all that an expression reads are elements with an `outputValueCalc`.
    #[cold]
    pub(crate) fn reads_only_calculated(&self, expression: &Expression) -> bool {
        let mut all = true;
        expression.term.walk(&mut |term| match term {
            Term::Variable(..) => all = false,
            Term::Path(..) => {
                let is_calculated = Evaluation::new(expression, self)
                    .at_most_one(term, |node| Ok(elements::simple(node)?.output.is_some()));
                all &= matches!(is_calculated, Ok(Some(true)));
            }
            _ => {}
        });
        all
    }

    /// The value of a `choiceDispatchKey`: a string, or a `Value::Int` that stands for its own digits.
    pub fn dispatch_key<'v>(&'v self, expression: &'v Expression) -> Result<Value<'v>, Fault> {
        let term = match &expression.term {
            Term::Cast(SimpleType::String, operand) => operand,
            term => term,
        };
        let evaluation = Evaluation::new(expression, self);
        match model::value(term, &evaluation) {
            Ok(key @ (Value::Int(_) | Value::Str(_))) => Ok(key),
            Ok(other) => Ok(Value::Str(other.to_string().into())),
            Err(failure) => Err(explain(failure, expression)),
        }
    }
}

/// Converts a value as the constructor function of `ty` does.
#[inline]
pub(crate) fn cast(value: Value<'_>, ty: SimpleType) -> Result<Value<'_>, Fault> {
    Ok(model::cast(value, ty, Bounds::DEFAULT)?)
}

/// Quotes the expression in the errors that end the run, where an allocation does not matter.
#[inline(never)]
fn explain(mut failure: Failure, expression: &Expression) -> Fault {
    if matches!(failure.kind, FailureKind::Schema | FailureKind::Limit) {
        failure.message = format!("{}, in `{}`", failure.message, expression.text).into();
    }
    failure.into()
}

impl From<Failure> for Fault {
    fn from(Failure { kind, message }: Failure) -> Self {
        let kind = match kind {
            FailureKind::Processing | FailureKind::Raised => FaultKind::Processing,
            FailureKind::Schema => FaultKind::Schema,
            FailureKind::Limit => FaultKind::Limit,
            FailureKind::Pending => FaultKind::Pending,
        };
        Self { kind, message }
    }
}

impl From<Fault> for Failure {
    fn from(Fault { kind, message }: Fault) -> Self {
        let kind = match kind {
            FaultKind::Processing => FailureKind::Processing,
            FaultKind::Schema => FailureKind::Schema,
            FaultKind::Limit => FailureKind::Limit,
            FaultKind::Pending => FailureKind::Pending,
        };
        Self { kind, message }
    }
}

/// One expression at one element.
struct Evaluation<'v> {
    expression: &'v Expression<'v>,
    tree: Tree<'v>,
    site: &'v Site<'v>,
    /// The evaluation that asked for this element's calculated value.
    asker: Option<&'v Evaluation<'v>>,
    /// The variables as they were at the element, where the unparser is elsewhere.
    readings: Option<&'v Readings>,
    /// Whether the expression is the test of a discriminator.
    speculative: bool,
}

impl<'v> Evaluation<'v> {
    #[inline]
    fn new(expression: &'v Expression<'v>, site: &'v Site<'v>) -> Self {
        let tree = Tree {
            origin: site.frame,
            augmented: site.run.unparsing,
        };
        Self {
            expression,
            tree,
            site,
            asker: None,
            readings: None,
            speculative: false,
        }
    }

    /// The value, cast to the required type.
    #[inline]
    fn result(&self) -> Outcome<Value<'v>> {
        model::result(self.expression, self)
    }

    #[inline(never)]
    fn variable(&self, name: &str, key: u64) -> Outcome<Value<'v>> {
        let variables = &self.site.run.variables;
        match self.readings {
            None => match variables.read_value(key) {
                Some(value) => Ok(value.reborrow()),
                None => Ok(variables.read(name, key)?),
            },
            Some(readings) => match readings.iter().find(|reading| reading.0 == key) {
                Some((_, value)) => Ok(value.reborrow()),
                None => {
                    self.site.run.calculations.want(self.expression);
                    Err(Fault::pending().into())
                }
            },
        }
    }

    /// The error for an element that is absent or has no value yet.
    fn missing(&self, message: impl FnOnce() -> String) -> Failure {
        match self.speculative {
            true => Failure::processing(
                "the discriminator needs an element that is absent or has no value yet",
            ),
            false => Failure::schema(message()),
        }
    }
}

impl<'v> Environment<'v> for Evaluation<'v> {
    fn bounds(&self) -> Bounds {
        let &Limits {
            digits, exponent, ..
        } = &self.site.run.options.limits;
        Bounds {
            digits,
            exponent,
            size: self.site.run.budget.space(),
        }
    }

    fn value(&self, reference: &'v Term<'v>) -> Outcome<Value<'v>> {
        match *reference {
            Term::Variable(name, key) => self.variable(name, key),
            _ => self.value_of(reference),
        }
    }

    fn exists(&self, nodes: &'v Term<'v>) -> Outcome<bool> {
        self.selects_any(nodes)
    }

    fn scan(&self, size: usize) -> Outcome<()> {
        Ok(self.site.run.budget.spend(size as u64)?)
    }

    fn declared_type(&self, reference: &'v Term<'v>) -> Outcome<SimpleType> {
        match *reference {
            Term::Variable(_, key) => Ok(self.site.run.variables.declared_type(key)),
            _ => self.the_one(reference, |node| Ok(elements::simple(node)?.ty)),
        }
    }

    fn holds(&self, nodes: &'v Term<'v>) -> Outcome<bool> {
        self.truth(nodes, |_| true)
    }

    fn inspect(&self, function: Function, arguments: &'v [Term<'v>]) -> Outcome<Value<'v>> {
        self.apply(function, arguments)
    }
}
