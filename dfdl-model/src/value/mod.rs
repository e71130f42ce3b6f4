//! The simple types of DFDL (section 5.1) and their values.

mod compare;
mod display;
mod lexical;
mod moment;
mod numeric;
mod scalar;
#[cfg(test)]
mod tests;
mod types;

use std::borrow::Cow;

use bigdecimal::BigDecimal;
use num_bigint::BigInt;

pub use compare::{compare, is_same};
pub use display::write_decimal;
pub use lexical::{TOO_MANY_DIGITS, parse_lexical, parse_lexical_within};
pub use moment::Moment;
pub use numeric::power_of_ten;
pub use scalar::Scalar;

use crate::property::keywords::keywords;

keywords! {
    SimpleType {
        String = "string", HexBinary = "hexBinary", Boolean = "boolean", Float = "float", Double = "double",
        Decimal = "decimal", Integer = "integer", NonNegativeInteger = "nonNegativeInteger",
        Long = "long", Int = "int", Short = "short", Byte = "byte",
        UnsignedLong = "unsignedLong", UnsignedInt = "unsignedInt", UnsignedShort = "unsignedShort",
        UnsignedByte = "unsignedByte", DateTime = "dateTime", Date = "date", Time = "time",
    }
}

/// One simple value on its way between data, an expression and a Rust field.
#[derive(Clone, Debug)]
pub enum Value<'a> {
    Bool(bool),
    /// A value of any integer type.
    Int(i128),
    /// Only what `Int` cannot hold.
    BigInt(Box<BigInt>),
    /// `unscaled` times ten to the power of minus `scale`.
    Decimal {
        unscaled: i128,
        scale: i32,
    },
    /// Only what `Decimal` cannot hold.
    BigDecimal(Box<BigDecimal>),
    Float(f32),
    Double(f64),
    Str(Cow<'a, str>),
    Bytes(Cow<'a, [u8]>),
    Date(Moment),
    Time(Moment),
    DateTime(Moment),
}

impl Value<'_> {
    /// The same value, with nothing borrowed.
    pub fn into_owned(self) -> Value<'static> {
        match self {
            Self::Bool(value) => Value::Bool(value),
            Self::Int(value) => Value::Int(value),
            Self::BigInt(value) => Value::BigInt(value),
            Self::Decimal { unscaled, scale } => Value::Decimal { unscaled, scale },
            Self::BigDecimal(value) => Value::BigDecimal(value),
            Self::Float(value) => Value::Float(value),
            Self::Double(value) => Value::Double(value),
            Self::Str(text) => Value::Str(Cow::Owned(text.into_owned())),
            Self::Bytes(bytes) => Value::Bytes(Cow::Owned(bytes.into_owned())),
            Self::Date(moment) => Value::Date(moment),
            Self::Time(moment) => Value::Time(moment),
            Self::DateTime(moment) => Value::DateTime(moment),
        }
    }

    /// The same value, borrowing its text or bytes from this one.
    #[inline]
    pub fn reborrow(&self) -> Value<'_> {
        match self {
            Self::Int(value) => Value::Int(*value),
            Self::Str(text) => Value::Str(Cow::Borrowed(text)),
            Self::Bytes(bytes) => Value::Bytes(Cow::Borrowed(bytes)),
            other => other.clone(),
        }
    }
}
