//! Decimals and big integers through serde, as text with every digit.
//!
//! Put `#[serde(with = "dfdl_core::exact_number")]` on a [`Decimal`], a [`BigDecimal`] or a
//! [`BigInt`], or on an `Option`, `Vec`, array, `Box` or [`Nillable`] of them. The importer does.
//!
//! Reading also takes numbers, and what those types write by themselves. It refuses a value that
//! it would have to round. In a format that is not for people, a `BigInt` keeps its own compact form.

use std::fmt;
use std::marker::PhantomData;

use bigdecimal::BigDecimal;
use dfdl_model::value::{SimpleType, Value, parse_lexical_within};
use num_bigint::BigInt;
use rust_decimal::Decimal;
use serde::de::value::{MapAccessDeserializer, SeqAccessDeserializer};
use serde::de::{Error, MapAccess, SeqAccess, Visitor};
use serde::ser::SerializeTuple;
use serde::{Deserialize, Deserializer, Serialize, Serializer};

use super::Nillable;
use crate::base::limits::Limits;
use crate::value::native::FromValue;
use sealed::Exact;

/// Writes a number, or those in a container.
pub fn serialize<T: Exact, S: Serializer>(value: &T, serializer: S) -> Result<S::Ok, S::Error> {
    value.write(serializer)
}

/// Reads a number, or those in a container.
pub fn deserialize<'de, T: Exact, D: Deserializer<'de>>(deserializer: D) -> Result<T, D::Error> {
    T::read(deserializer)
}

mod sealed {
    use serde::{Deserializer, Serializer};

    pub trait Exact: Sized {
        fn write<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error>;

        fn read<'de, D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error>;
    }
}

/// Lets serde's own containers hold a number in this form.
struct Item<T>(T);

impl<T: Exact> Serialize for Item<&T> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        self.0.write(serializer)
    }
}

impl<'de, T: Exact> Deserialize<'de> for Item<T> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        T::read(deserializer).map(Self)
    }
}

impl Exact for Decimal {
    fn write<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_str(self)
    }

    fn read<'de, D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        read_number(deserializer, SimpleType::Decimal)
    }
}

impl Exact for BigDecimal {
    /// Has an exponent only in place of more zeros than a number may have digits.
    fn write<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        match self.fractional_digit_count().unsigned_abs() + self.digits() {
            digits if digits > Limits::DEFAULT.digits as u64 => serializer.collect_str(self),
            _ => serializer.serialize_str(&self.to_plain_string()),
        }
    }

    fn read<'de, D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        read_number(deserializer, SimpleType::Decimal)
    }
}

impl Exact for BigInt {
    fn write<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        match serializer.is_human_readable() {
            true => serializer.collect_str(self),
            false => self.serialize(serializer),
        }
    }

    fn read<'de, D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        match deserializer.is_human_readable() {
            true => read_number(deserializer, SimpleType::Integer),
            false => Self::deserialize(deserializer),
        }
    }
}

fn read_number<'de, T, D>(deserializer: D, ty: SimpleType) -> Result<T, D::Error>
where
    T: FromValue<'static>,
    D: Deserializer<'de>,
{
    // A compact format may not say what it holds.
    let value = match deserializer.is_human_readable() {
        true => deserializer.deserialize_any(Number(ty)),
        false => deserializer.deserialize_str(Number(ty)),
    };
    T::from_value(value?).map_err(|fault| Error::custom(fault.message))
}

struct Number(SimpleType);

impl<'de> Visitor<'de> for Number {
    type Value = Value<'static>;

    fn expecting(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(out, "an {}, as a string", self.0)
    }

    fn visit_str<E: Error>(self, text: &str) -> Result<Self::Value, E> {
        // The text bounds the digits. What was written may have had limits above the default ones.
        let value = parse_lexical_within(self.0, text, usize::MAX, u32::MAX);
        value.map(Value::into_owned).map_err(E::custom)
    }

    fn visit_i64<E: Error>(self, value: i64) -> Result<Self::Value, E> {
        self.visit_i128(value.into())
    }

    fn visit_u64<E: Error>(self, value: u64) -> Result<Self::Value, E> {
        self.visit_i128(value.into())
    }

    fn visit_i128<E: Error>(self, value: i128) -> Result<Self::Value, E> {
        self.visit_str(&value.to_string())
    }

    fn visit_u128<E: Error>(self, value: u128) -> Result<Self::Value, E> {
        self.visit_str(&value.to_string())
    }

    /// The format has already rounded the number, which shows where it has many digits.
    fn visit_f64<E: Error>(self, value: f64) -> Result<Self::Value, E> {
        let text = value.to_string();
        let digits = text.trim_matches(['-', '0', '.']).replace('.', "");
        if digits.len() > f64::DIGITS as usize || value.abs() >= 1e15 {
            return Err(E::custom(format!(
                "the number {text} may have lost digits; write it as a string"
            )));
        }
        self.visit_str(&text)
    }

    /// A sign and digits in base 2^32, as a `BigInt` writes itself.
    fn visit_seq<A: SeqAccess<'de>>(self, parts: A) -> Result<Self::Value, A::Error> {
        BigInt::deserialize(SeqAccessDeserializer::new(parts)).map(Value::from_big_int)
    }

    /// A number from `serde_json` with its feature `arbitrary_precision`.
    fn visit_map<A: MapAccess<'de>>(self, map: A) -> Result<Self::Value, A::Error> {
        let number = BigDecimal::deserialize(MapAccessDeserializer::new(map))?;
        self.visit_str(&number.to_string())
    }
}

impl<T: Exact> Exact for Option<T> {
    fn write<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        self.as_ref().map(Item).serialize(serializer)
    }

    fn read<'de, D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        Ok(Option::deserialize(deserializer)?.map(|Item(value)| value))
    }
}

impl<T: Exact> Exact for Nillable<T> {
    fn write<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let item = self.value().map(Item);
        (item.map_or(Nillable::Nil, Nillable::Value)).serialize(serializer)
    }

    fn read<'de, D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let item = Nillable::deserialize(deserializer)?.into_value();
        Ok(item.map_or(Self::Nil, |Item(value)| Self::Value(value)))
    }
}

impl<T: Exact> Exact for Box<T> {
    fn write<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        T::write(self, serializer)
    }

    fn read<'de, D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        T::read(deserializer).map(Self::new)
    }
}

impl<T: Exact> Exact for Vec<T> {
    fn write<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_seq(self.iter().map(Item))
    }

    fn read<'de, D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let items = Vec::<Item<T>>::deserialize(deserializer)?;
        Ok(items.into_iter().map(|Item(value)| value).collect())
    }
}

impl<T: Exact, const N: usize> Exact for [T; N] {
    fn write<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let mut tuple = serializer.serialize_tuple(N)?;
        (self.iter()).try_for_each(|value| tuple.serialize_element(&Item(value)))?;
        tuple.end()
    }

    fn read<'de, D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_tuple(N, Array(PhantomData))
    }
}

struct Array<T, const N: usize>(PhantomData<T>);

impl<'de, T: Exact, const N: usize> Visitor<'de> for Array<T, N> {
    type Value = [T; N];

    fn expecting(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(out, "an array of {N} numbers")
    }

    fn visit_seq<A: SeqAccess<'de>>(self, items: A) -> Result<Self::Value, A::Error> {
        let items = Vec::read(SeqAccessDeserializer::new(items))?;
        (items.try_into()).map_err(|items: Vec<T>| Error::invalid_length(items.len(), &self))
    }
}
