//! The values that a plan can hold as constants.

use super::{Moment, Value};

/// A [`Value`] that owns nothing. A float is kept as its bits.
#[derive(Clone, Copy, Debug)]
pub enum Scalar {
    Bool(bool),
    Int(i128),
    Decimal(i128, i32),
    Float(u32),
    Double(u64),
    Date(Moment),
    Time(Moment),
    DateTime(Moment),
}
const_enum!(Scalar { Bool(value), Int(value), Decimal(unscaled, scale), Float(bits), Double(bits), Date(moment), Time(moment), DateTime(moment) });
const_struct!(Moment {
    year,
    month,
    day,
    hour,
    minute,
    second,
    nanosecond,
    offset
});

impl Scalar {
    pub fn of(value: &Value<'_>) -> Option<Self> {
        Some(match *value {
            Value::Bool(value) => Self::Bool(value),
            Value::Int(value) => Self::Int(value),
            Value::Decimal { unscaled, scale } => Self::Decimal(unscaled, scale),
            Value::Float(value) => Self::Float(value.to_bits()),
            Value::Double(value) => Self::Double(value.to_bits()),
            Value::Date(moment) => Self::Date(moment),
            Value::Time(moment) => Self::Time(moment),
            Value::DateTime(moment) => Self::DateTime(moment),
            Value::BigInt(_) | Value::BigDecimal(_) | Value::Str(_) | Value::Bytes(_) => {
                return None;
            }
        })
    }

    #[inline]
    pub fn value(self) -> Value<'static> {
        match self {
            Self::Bool(value) => Value::Bool(value),
            Self::Int(value) => Value::Int(value),
            Self::Decimal(unscaled, scale) => Value::Decimal { unscaled, scale },
            Self::Float(bits) => Value::Float(f32::from_bits(bits)),
            Self::Double(bits) => Value::Double(f64::from_bits(bits)),
            Self::Date(moment) => Value::Date(moment),
            Self::Time(moment) => Value::Time(moment),
            Self::DateTime(moment) => Value::DateTime(moment),
        }
    }
}
