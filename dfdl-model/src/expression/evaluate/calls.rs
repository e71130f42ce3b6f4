//! Calls of the built-in functions.

use std::borrow::Cow;

use super::cast::{can_convert, cast, has_type, mismatch, type_of};
use super::rounding::{Rounding, round};
use super::{
    Environment, Failure, FailureKind, Outcome, arithmetic, condition, holds, scanned, value,
};
use crate::expression::function::{Parameter, Returns};
use crate::expression::plan::{Comparison, Function, Term};
use crate::property::keywords::{Keyword, LengthUnits};
use crate::value::{SimpleType, Value};

/// A call whose number of arguments has been checked.
pub(super) struct Call<'c, 'v> {
    pub function: Function,
    pub terms: &'v [Term<'v>],
    pub environment: &'c dyn Environment<'v>,
}

/// The result that the conditions of [`Function::If`] choose.
#[inline]
pub fn chosen_branch<'v>(
    mut parts: &'v [Term<'v>],
    environment: &dyn Environment<'v>,
) -> Outcome<&'v Term<'v>> {
    while let [test, result, rest @ ..] = parts {
        if condition(test, environment)? {
            return Ok(result);
        }
        parts = rest;
    }
    Ok(&parts[0])
}

/// The occurrence that a predicate selects, counted from 0.
pub fn index_value<'v>(
    predicate: &'v Term<'v>,
    environment: &dyn Environment<'v>,
) -> Outcome<Option<usize>> {
    let position = match value(predicate, environment)? {
        Value::Int(position) => Some(position),
        other if other.is_numeric() => other
            .to_f64()
            .filter(|number| number.fract() == 0.0)
            .map(|number| number as i128),
        other => return Err(mismatch("an integer as an index", &other)),
    };
    Ok(position.and_then(|position| usize::try_from(position).ok()?.checked_sub(1)))
}

/// The last argument of `dfdl:valueLength` and its kin.
pub fn length_units(word: &str) -> Outcome<LengthUnits> {
    LengthUnits::from_word(word).ok_or_else(|| {
        Failure::schema(format!(
            "the units of a length are `bits`, `bytes` or `characters`, not `{word}`"
        ))
    })
}

impl<'v> Call<'_, 'v> {
    /// An argument, converted to the type of its parameter.
    pub fn argument(&self, position: usize) -> Outcome<Value<'v>> {
        self.converted(position, scanned(&self.terms[position], self.environment)?)
    }

    fn converted(&self, position: usize, value: Value<'v>) -> Outcome<Value<'v>> {
        match self.function.parameter(position) {
            Parameter::Of(ty) if has_type(&value, ty) => Ok(value),
            Parameter::Of(ty) if can_convert(type_of(&value), ty) => {
                cast(value, ty, self.environment.bounds())
            }
            Parameter::Of(ty) => Err(mismatch(format_args!("an {ty}"), &value)),
            Parameter::Number if !value.is_numeric() => Err(mismatch("a number", &value)),
            _ => Ok(value),
        }
    }

    pub fn string(&self, position: usize) -> Outcome<Cow<'v, str>> {
        match scanned(&self.terms[position], self.environment) {
            Ok(Value::Str(text)) => Ok(text),
            other => Ok(match self.converted(position, other?)? {
                Value::Str(text) => text,
                other => other.to_string().into(),
            }),
        }
    }

    /// What is beyond an `i128` becomes its bound.
    pub fn integer(&self, position: usize) -> Outcome<i128> {
        match self.argument(position)? {
            Value::Int(value) => Ok(value),
            other => other
                .to_f64()
                .map(|number| number as i128)
                .ok_or_else(|| mismatch("an integer", &other)),
        }
    }

    pub fn double(&self, position: usize) -> Outcome<f64> {
        if let Term::Int(literal) = self.terms[position] {
            return Ok(literal as f64);
        }
        let value = self.argument(position)?;
        value.to_f64().ok_or_else(|| mismatch("a number", &value))
    }

    /// Each function stands apart, to keep the frames of deep expressions small.
    #[inline]
    pub fn value(&self) -> Outcome<Value<'v>> {
        self.route()(self)
    }

    fn route(&self) -> fn(&Self) -> Outcome<Value<'v>> {
        use Function::*;
        match self.function {
            If | And | Or => |_| Err(Failure::schema("an operator is not a function")),
            True | False => |call| Ok(Value::Bool(call.function == True)),
            Trace | Plus => |call| call.argument(0),
            Not | Empty | Exists | Count | ExactlyOne | Filter | Intersect | Except => {
                Self::on_sequence
            }
            LocalName | NamespaceUri | Nilled | ContentLength | ValueLength | OccursIndex
            | CheckConstraints | LookAhead | CurrentPosition => {
                |call| call.environment.inspect(call.function, call.terms)
            }
            Error => Self::raise,
            Negate => |call| arithmetic::negate(call.argument(0)?),
            Abs => |call| arithmetic::absolute(call.argument(0)?),
            Ceiling => |call| call.round(Rounding::Ceiling),
            Floor => |call| call.round(Rounding::Floor),
            Round => |call| call.round(Rounding::HalfCeiling),
            RoundHalfToEven => |call| call.round(Rounding::HalfEven),
            RangeInclusive => |call| call.in_range(Comparison::Le),
            RangeExclusive => |call| call.in_range(Comparison::Lt),
            Concat => Self::concat,
            Substring | StringLength | UpperCase | LowerCase | EncodeEntities | DecodeEntities
            | ContainsEntities => Self::on_string,
            Contains | StartsWith | EndsWith | SubstringBefore | SubstringAfter => {
                Self::on_two_strings
            }
            JoinDateTime => Self::join_date_time,
            YearFromDateTime | MonthFromDateTime | DayFromDateTime | HoursFromDateTime
            | MinutesFromDateTime | SecondsFromDateTime | YearFromDate | MonthFromDate
            | DayFromDate | HoursFromTime | MinutesFromTime | SecondsFromTime
            | ZoneFromDateTime | ZoneFromDate | ZoneFromTime => Self::calendar_part,
            TestBit => Self::test_bit,
            SetBits => Self::set_bits,
            ToByte | ToShort | ToInt | ToLong | ToUnsignedByte | ToUnsignedShort
            | ToUnsignedInt | ToUnsignedLong => |call| call.hex_constructor(call.result_type()),
            ToHexBinary => Self::hex_binary,
            BitAnd | BitOr | BitXor | BitNot | LeftShift | RightShift => {
                |call| Ok(Value::Int(call.bitwise()?.0))
            }
            DoubleFromRawLong => |call| Ok(Value::Double(f64::from_bits(call.integer(0)? as u64))),
            DoubleToRawLong => {
                |call| Ok(Value::Int(call.double(0)?.to_bits().cast_signed().into()))
            }
            Pi => |_| Ok(Value::Double(std::f64::consts::PI)),
            Pow => |call| Ok(Value::Double(call.double(0)?.powf(call.double(1)?))),
            Atan2 => |call| Ok(Value::Double(call.double(0)?.atan2(call.double(1)?))),
            Sqrt => |call| call.math(f64::sqrt),
            Exp => |call| call.math(f64::exp),
            Exp10 => |call| call.math(|exponent| 10_f64.powf(exponent)),
            Log => |call| call.math(f64::ln),
            Log10 => |call| call.math(f64::log10),
            Sin => |call| call.math(f64::sin),
            Cos => |call| call.math(f64::cos),
            Tan => |call| call.math(f64::tan),
            Asin => |call| call.math(f64::asin),
            Acos => |call| call.math(f64::acos),
            Atan => |call| call.math(f64::atan),
        }
    }

    fn result_type(&self) -> SimpleType {
        match self.function.signature().returns {
            Returns::Type(ty) => ty,
            _ => SimpleType::Long,
        }
    }

    fn math(&self, function: fn(f64) -> f64) -> Outcome<Value<'v>> {
        self.double(0).map(function).map(Value::Double)
    }

    /// A value that is not an element is a sequence of one.
    fn on_sequence(&self) -> Outcome<Value<'v>> {
        let Self {
            function,
            terms,
            environment,
        } = *self;
        if terms[0].selects_nodes() {
            return environment.inspect(function, terms);
        }
        if function == Function::Not {
            return Ok(Value::Bool(!condition(&terms[0], environment)?));
        }
        let item = self.argument(0)?;
        match function {
            Function::Empty | Function::Exists => Ok(Value::Bool(function == Function::Exists)),
            Function::Count => Ok(Value::Int(1)),
            Function::Filter if index_value(&terms[1], environment)? != Some(0) => {
                Err(Failure::schema("the only index of a single value is 1"))
            }
            _ => Ok(item),
        }
    }

    fn round(&self, rounding: Rounding) -> Outcome<Value<'v>> {
        let number = self.argument(0)?;
        let places = if self.terms.len() > 1 {
            self.integer(1)?
        } else {
            0
        };
        let places = places.clamp(i32::MIN.into(), i32::MAX.into()) as i32;
        round(number, places, rounding, self.environment.bounds())
    }

    fn in_range(&self, below: Comparison) -> Outcome<Value<'v>> {
        let (number, low, high) = (self.argument(0)?, self.argument(1)?, self.argument(2)?);
        Ok(Value::Bool(
            holds(below, &low, &number)? && holds(below, &number, &high)?,
        ))
    }

    /// The last argument only adds to the message, so that one with no simple value is left out.
    fn raise(&self) -> Outcome<Value<'v>> {
        let mut message = Cow::Borrowed("the schema calls `fn:error`");
        for position in 0..self.terms.len() {
            match self.string(position) {
                Ok(part) => message.to_mut().extend([": ", &part]),
                Err(failure) if position == 2 && failure.kind != FailureKind::Pending => {}
                Err(failure) => return Err(failure),
            }
        }
        Err(Failure::new(FailureKind::Raised, message))
    }
}
