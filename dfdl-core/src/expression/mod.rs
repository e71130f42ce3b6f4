//! Evaluating expressions (section 18).

use dfdl_model::value::Value;

use crate::fault::Fault;
use crate::limits::Limits;
use crate::plan::{CallFailure, Expression, LengthUnits, SimpleType};
use crate::reflect::{Frame, Measure};
use crate::variables::Variables;

/// What an expression may ask of the parser or unparser that runs it.
pub(crate) trait Processor {
    fn variables(&self) -> &Variables;

    fn limits(&self) -> &Limits;

    fn is_unparsing(&self) -> bool;

    /// `dfdl:contentLength` or `dfdl:valueLength` of the element whose frame this is.
    fn measure(&self, element: &Frame<'_>, measure: Measure, units: LengthUnits) -> Result<u64, Fault>;

    /// `dfdlx:lookAhead`: the unsigned integer in `bits` bits, `offset` bits ahead.
    fn look_ahead(&self, offset: u64, bits: u64) -> Result<Value<'static>, Fault>;
}

/// The expression's value at the nearest element at or above `frame`, cast to the required type.
pub(crate) fn evaluate<'v>(
    _expression: &'static Expression,
    _frame: &'v Frame<'v>,
    _processor: &'v dyn Processor,
) -> Result<Value<'v>, Fault> {
    todo!()
}

/// The value of a `choiceDispatchKey`: a string, or a `Value::Int` that stands for its own digits.
pub(crate) fn dispatch_key<'v>(
    _expression: &'static Expression,
    _frame: &'v Frame<'v>,
    _processor: &'v dyn Processor,
) -> Result<Value<'v>, Fault> {
    todo!()
}

/// Converts a value as the constructor function of `ty` does.
pub(crate) fn cast(_value: Value<'_>, _ty: SimpleType) -> Result<Value<'_>, Fault> {
    todo!()
}

/// Calls a function of the user's from an expression.
pub fn call_function<F>(_function: F, _arguments: &[Value<'_>]) -> Result<Value<'static>, CallFailure> {
    todo!()
}
