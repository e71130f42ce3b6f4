//! The Rust types that hold simple values. Every conversion is exact or an error.

use std::borrow::Cow;

use bigdecimal::BigDecimal;
use dfdl_model::value::Value;
use num_bigint::BigInt;
use num_traits::ToPrimitive;
use rust_decimal::Decimal;

use crate::base::fault::Fault;

/// A Rust type that the run time knows as a simple value.
#[diagnostic::on_unimplemented(
    message = "`{Self}` is not one of the types that hold a DFDL simple value",
    note = "mark a derived type `complex`, or convert another with `via = ...` or `with = ...`"
)]
pub trait ToValue {
    fn to_value(&self) -> Value<'_>;
}

/// The other direction of [`ToValue`], from data that lives for `'a`.
pub trait FromValue<'a>: ToValue + Sized {
    fn from_value(value: Value<'a>) -> Result<Self, Fault>;

    /// Any value, for an element that `outputValueCalc` will compute.
    fn placeholder() -> Self;
}

/// Implements both traits for types with a `Default`. A conversion gives the value or a message.
macro_rules! natives {
    ($($(<$life:lifetime>)? for $ty:ty: |$this:ident| $to:expr, |$value:ident| $from:expr;)*) => {$(
        impl$(<$life>)? ToValue for $ty {
            #[inline]
            fn to_value(&self) -> Value<'_> {
                let $this = self;
                $to
            }
        }

        impl<'a $(: $life, $life)?> FromValue<'a> for $ty {
            #[inline(always)]
            fn from_value($value: Value<'a>) -> Result<Self, Fault> {
                Result::<Self, &'static str>::map_err($from, Fault::processing)
            }

            fn placeholder() -> Self {
                Self::default()
            }
        }
    )*};
}

macro_rules! integers {
    ($($ty:ident)*) => {natives! {$(
        for $ty: |this| Value::Int(*this as i128), |value| integer(value)
            .and_then(|whole| whole.try_into().ok())
            .ok_or(concat!("the value does not fit the field's `", stringify!($ty), "`"));
    )*}};
}
integers!(u8 u16 u32 u64 usize i8 i16 i32 i64 isize i128);

natives! {
    for u128: |this| i128::try_from(*this).map_or_else(|_| Value::from_big_int((*this).into()), Value::Int),
        |value| value.to_big_int().and_then(|whole| whole.to_u128())
            .ok_or("the value does not fit the field's `u128`");
    for BigInt: |this| this.to_i128().map_or_else(|| Value::BigInt(Box::new(this.clone())), Value::Int),
        |value| value.to_big_int().ok_or("expected an integer");
    for BigDecimal: |this| big_decimal_value(this), |value| value.to_big_decimal().ok_or("expected a decimal");
    for Decimal: |this| Value::Decimal { unscaled: this.mantissa(), scale: this.scale() as i32 },
        |value| decimal(&value)
            .ok_or("the value does not fit the 28 digits of a `Decimal`; use `BigDecimal`");
    for f32: |this| Value::Float(*this), |value| value.to_f32().ok_or("expected a number");
    for f64: |this| Value::Double(*this), |value| value.to_f64().ok_or("expected a number");
    for bool: |this| Value::Bool(*this), |value| match value {
        Value::Bool(truth) => Ok(truth),
        _ => Err("expected a boolean"),
    };
    for char: |this| Value::Str(this.to_string().into()), |value| text(value).and_then(|text| {
        text.parse().map_err(|_| "expected exactly one character, for a `char`")
    });
    for String: |this| Value::Str(Cow::Borrowed(this)), |value| text(value).map(Cow::into_owned);
    for Box<str>: |this| Value::Str(Cow::Borrowed(this)), |value| text(value).map(Box::from);
    <'b> for Cow<'b, str>: |this| Value::Str(Cow::Borrowed(this)), |value| text(value);
    <'b> for &'b str: |this| Value::Str(Cow::Borrowed(this)), |value| text(value).and_then(|text| match text {
        Cow::Borrowed(text) => Ok(text),
        Cow::Owned(text) if text.is_empty() => Ok(""),
        Cow::Owned(_) => Err(
            "a `&str` cannot borrow text that was decoded, unescaped or computed; use `Cow<str>` or `String`",
        ),
    });
    for Vec<u8>: |this| Value::Bytes(Cow::Borrowed(this)), |value| bytes(value).map(Cow::into_owned);
    for Box<[u8]>: |this| Value::Bytes(Cow::Borrowed(this)), |value| bytes(value).map(Box::from);
    <'b> for Cow<'b, [u8]>: |this| Value::Bytes(Cow::Borrowed(this)), |value| bytes(value);
    <'b> for &'b [u8]: |this| Value::Bytes(Cow::Borrowed(this)), |value| bytes(value).and_then(|bytes| match bytes {
        Cow::Borrowed(bytes) => Ok(bytes),
        Cow::Owned(bytes) if bytes.is_empty() => Ok(&[][..]),
        Cow::Owned(_) => Err(
            "a `&[u8]` cannot borrow bytes that were shifted, decoded or computed; use `Cow<[u8]>` or `Vec<u8>`",
        ),
    });
}

impl<const N: usize> ToValue for [u8; N] {
    #[inline]
    fn to_value(&self) -> Value<'_> {
        Value::Bytes(Cow::Borrowed(self))
    }
}

impl<const N: usize> FromValue<'_> for [u8; N] {
    #[inline]
    fn from_value(value: Value<'_>) -> Result<Self, Fault> {
        Self::try_from(&*bytes(value).map_err(Fault::processing)?).map_err(|_| {
            Fault::processing("the number of bytes differs from the length of the field's array")
        })
    }

    fn placeholder() -> Self {
        [0; N]
    }
}

#[inline(always)]
fn integer(value: Value<'_>) -> Option<i128> {
    let Value::Int(whole) = value else {
        return value.to_i128();
    };
    // It owns nothing, and to drop it would take a call.
    std::mem::forget(value);
    Some(whole)
}

#[inline(always)]
fn text(value: Value<'_>) -> Result<Cow<'_, str>, &'static str> {
    match value {
        Value::Str(text) => Ok(text),
        _ => Err("expected a string"),
    }
}

#[inline]
fn bytes(value: Value<'_>) -> Result<Cow<'_, [u8]>, &'static str> {
    match value {
        Value::Bytes(bytes) => Ok(bytes),
        _ => Err("expected bytes"),
    }
}

fn big_decimal_value(number: &BigDecimal) -> Value<'static> {
    let (unscaled, scale) = number.as_bigint_and_scale();
    match (unscaled.to_i128(), i32::try_from(scale)) {
        (Some(unscaled), Ok(scale)) => Value::Decimal { unscaled, scale },
        _ => Value::BigDecimal(Box::new(number.clone())),
    }
}

/// The value at its own scale if that fits, else at the largest scale that holds it exactly.
#[inline]
fn decimal(value: &Value<'_>) -> Option<Decimal> {
    let at_scale = |unscaled, scale: i32| {
        Decimal::try_from_i128_with_scale(unscaled, scale.try_into().ok()?).ok()
    };
    let own_scale = match *value {
        Value::Int(whole) => return at_scale(whole, 0),
        Value::Decimal { unscaled, scale } => match at_scale(unscaled, scale) {
            Some(exact) => return Some(exact),
            None => scale,
        },
        _ => i32::MAX,
    };
    (0..=own_scale.clamp(0, Decimal::MAX_SCALE as i32))
        .rev()
        .find_map(|scale| at_scale(value.unscaled_at(scale)?, scale))
}

#[cfg(test)]
mod tests {
    use super::*;

    fn decimal_of(unscaled: i128, scale: i32) -> Option<String> {
        Decimal::from_value(Value::Decimal { unscaled, scale })
            .ok()
            .map(|number| number.to_string())
    }

    #[test]
    fn a_decimal_is_never_rounded() {
        assert_eq!(decimal_of(1250, 2).unwrap(), "12.50");
        assert_eq!(decimal_of(12, -3).unwrap(), "12000");
        assert_eq!(
            decimal_of(100, 30).unwrap(),
            "0.0000000000000000000000000001"
        );
        assert_eq!(decimal_of(101, 30), None);
        assert_eq!(decimal_of(10_i128.pow(30), 0), None);
    }

    #[test]
    fn an_integer_is_never_truncated() {
        assert_eq!(u8::from_value(Value::Int(255)).unwrap(), 255);
        assert!(u8::from_value(Value::Int(256)).is_err());
        assert!(u64::from_value(Value::Int(-1)).is_err());
        assert!(
            i32::from_value(Value::Decimal {
                unscaled: 15,
                scale: 1
            })
            .is_err()
        );
        assert_eq!(u128::from_value(u128::MAX.to_value()).unwrap(), u128::MAX);
    }

    #[test]
    fn a_borrowed_string_refuses_decoded_text() {
        assert!(<&str>::from_value(Value::Str(Cow::Owned("x".into()))).is_err());
        assert_eq!(
            <&str>::from_value(Value::Str(Cow::Borrowed("x"))).unwrap(),
            "x"
        );
    }
}
