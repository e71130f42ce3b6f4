//! The simple types of DFDL (section 5.1) and their values.

use std::borrow::Cow;

use bigdecimal::BigDecimal;
use num_bigint::BigInt;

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

/// A date, a time or both. A date's time is midnight, and a time's date is 1970-01-01.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Moment {
    pub year: i32,
    pub month: u8,
    pub day: u8,
    pub hour: u8,
    pub minute: u8,
    pub second: u8,
    pub nanosecond: u32,
    /// Seconds east of UTC.
    pub offset: Option<i32>,
}
