//! Evaluating expressions (section 18) over the user's own values.
//!
//! The operators and functions are in `dfdl-model`. This module gives them elements and variables.

mod calculate;
mod elements;
mod inspect;
mod quick;
mod select;
mod tree;
mod user;

use dfdl_model::expression::evaluate::{
    self as model, Bounds, Environment, Failure, FailureKind, Outcome,
};
use dfdl_model::value::{Value, compare};

pub(crate) use calculate::Calculations;
pub(crate) use tree::single_occurrence;
pub use user::{Callable, call_function};

use crate::fault::{Fault, FaultKind};
use crate::limits::Limits;
use crate::plan::{Expression, Function, LengthUnits, SimpleType, Term};
use crate::reflect::{Frame, Measure};
use crate::run::Budget;
use crate::variables::Variables;
use tree::Tree;

/// What an expression may ask of the parser or unparser that runs it.
pub(crate) trait Processor {
    fn variables(&self) -> &Variables;

    fn limits(&self) -> &Limits;

    fn budget(&self) -> &Budget;

    fn is_unparsing(&self) -> bool;

    /// `dfdl:contentLength` or `dfdl:valueLength` of the element whose frame this is.
    fn measure(
        &self,
        element: &Frame<'_>,
        measure: Measure,
        units: LengthUnits,
    ) -> Result<u64, Fault>;

    /// `dfdlx:lookAhead`: the unsigned integer in `bits` bits, `offset` bits ahead.
    fn look_ahead(&self, offset: u64, bits: u64) -> Result<Value<'static>, Fault>;

    /// How many bits the parser has passed.
    fn position(&self) -> u64;

    /// Where calculated values are kept by the unparser.
    fn calculations(&self) -> &Calculations;
}

/// The expression's value at the nearest element at or above `frame`, cast to the required type.
#[inline]
pub(crate) fn evaluate<'v>(
    expression: &'v Expression<'v>,
    frame: &'v Frame<'v>,
    processor: &'v dyn Processor,
) -> Result<Value<'v>, Fault> {
    let evaluation = Evaluation::new(expression, frame, processor);
    let result = evaluation.result();
    match &result {
        // The unparser writes a value, and keeps none.
        Ok(value) if evaluation.tree.augmented => {
            processor.calculations().place(expression, frame, value)
        }
        Ok(value) => processor.budget().keep(value)?,
        Err(_) => {}
    }
    result.map_err(|failure| explain(failure, expression))
}

/// Whether a discriminator holds. Here an element with no value is a processing error, which costs
/// nothing, because the guess that the discriminator tests may be the cause.
#[inline]
pub(crate) fn discriminates(
    test: &Expression,
    frame: &Frame<'_>,
    processor: &dyn Processor,
) -> Result<bool, Fault> {
    let evaluation = Evaluation {
        speculative: true,
        ..Evaluation::new(test, frame, processor)
    };
    match evaluation.result() {
        Ok(value) => Ok(matches!(value, Value::Bool(true))),
        Err(failure) => Err(explain(failure, test)),
    }
}

/// The value of a `choiceDispatchKey`: a string, or a `Value::Int` that stands for its own digits.
pub(crate) fn dispatch_key<'v>(
    expression: &'v Expression<'v>,
    frame: &'v Frame<'v>,
    processor: &'v dyn Processor,
) -> Result<Value<'v>, Fault> {
    let term = match &expression.term {
        Term::Cast(SimpleType::String, operand) => operand,
        term => term,
    };
    let evaluation = Evaluation::new(expression, frame, processor);
    match evaluation
        .quick(term)
        .map_or_else(|| model::value(term, &evaluation), |key| Ok(key.value()))
    {
        Ok(key @ (Value::Int(_) | Value::Str(_))) => Ok(key),
        Ok(other) => Ok(Value::Str(other.to_string().into())),
        Err(failure) => Err(explain(failure, expression)),
    }
}

/// Converts a value as the constructor function of `ty` does.
#[inline]
pub(crate) fn cast(value: Value<'_>, ty: SimpleType) -> Result<Value<'_>, Fault> {
    Ok(model::cast(value, ty, Bounds::DEFAULT)?)
}

/// Quotes the expression in the errors that end the run, where an allocation does not matter.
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
    processor: &'v dyn Processor,
    /// The evaluation that asked for this element's calculated value.
    asker: Option<&'v Evaluation<'v>>,
    /// Whether the expression is the test of a discriminator.
    speculative: bool,
}

impl<'v> Evaluation<'v> {
    #[inline]
    fn new(
        expression: &'v Expression<'v>,
        origin: &'v Frame<'v>,
        processor: &'v dyn Processor,
    ) -> Self {
        let tree = Tree {
            origin,
            augmented: processor.is_unparsing(),
        };
        Self {
            expression,
            tree,
            processor,
            asker: None,
            speculative: false,
        }
    }

    /// The value, cast to the required type.
    #[inline]
    fn result(&self) -> Outcome<Value<'v>> {
        let expression = self.expression;
        match self.quick(&expression.term) {
            Some(plain) if expression.ty.is_none_or(|ty| plain.has_type(ty)) => {
                debug_assert!(
                    match model::result(expression, self) {
                        Ok(general) =>
                            compare(&general, &plain.value()).is_some_and(|order| order.is_eq()),
                        Err(failure) => failure.kind == FailureKind::Limit,
                    },
                    "the short cut disagrees on {}",
                    expression.text
                );
                Ok(plain.value())
            }
            _ => model::result(expression, self),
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
        } = self.processor.limits();
        Bounds {
            digits,
            exponent,
            size: self.processor.budget().room(),
        }
    }

    fn value(&self, reference: &'v Term<'v>) -> Outcome<Value<'v>> {
        let value = match *reference {
            Term::Variable(name, key) => self.processor.variables().read(name, key)?,
            _ => self.value_of(reference)?,
        };
        self.processor.budget().read(&value)?;
        Ok(value)
    }

    fn declared_type(&self, reference: &'v Term<'v>) -> Outcome<SimpleType> {
        match *reference {
            Term::Variable(_, key) => Ok(self.processor.variables().declared_type(key)),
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
