//! Strings, bytes and decimals with no `Value` in between, whose drop the optimizer cannot see through.

use std::borrow::Cow;

use rust_decimal::Decimal;

use super::{Step, Stop, known};
use crate::plan::Encoding;
use crate::value::encoding::ByteTable;

pub trait FromText<'a>: Sized {
    fn from_text(text: Cow<'a, str>) -> Step<Self>;

    #[inline(always)]
    fn decode(bytes: &'a [u8], encoding: Encoding) -> Step<Self> {
        Self::from_text(super::decode(bytes, encoding)?)
    }
}

impl<'a: 'b, 'b> FromText<'a> for &'b str {
    #[inline(always)]
    fn from_text(text: Cow<'a, str>) -> Step<Self> {
        if let Cow::Borrowed(text) = text {
            Ok(text)
        } else {
            Err(Stop::Defer.rarely())
        }
    }
}

impl<'a: 'b, 'b> FromText<'a> for Cow<'b, str> {
    #[inline(always)]
    fn from_text(text: Cow<'a, str>) -> Step<Self> {
        Ok(text)
    }
}

impl FromText<'_> for String {
    #[inline(always)]
    fn from_text(text: Cow<'_, str>) -> Step<Self> {
        Ok(text.into_owned())
    }

    #[inline(always)]
    fn decode(bytes: &[u8], encoding: Encoding) -> Step<Self> {
        match encoding {
            Encoding::Utf8 | Encoding::Ascii | Encoding::Latin1 => {
                Self::from_text(super::decode(bytes, encoding)?)
            }
            _ => known(ByteTable::of(encoding).decode_owned(bytes)),
        }
    }
}

impl FromText<'_> for Box<str> {
    #[inline(always)]
    fn from_text(text: Cow<'_, str>) -> Step<Self> {
        Ok(text.into())
    }
}

/// Any of the types that hold `xs:hexBinary`.
#[inline(always)]
pub fn from_bytes<'a, T: TryFrom<&'a [u8]>>(bytes: &'a [u8]) -> Step<T> {
    T::try_from(bytes).map_err(|_| Stop::Failed.rarely())
}

#[inline(always)]
pub fn from_unscaled((unscaled, scale): (i64, u32)) -> Step<Decimal> {
    known(Decimal::try_new(unscaled, scale).ok())
}

#[inline(always)]
pub fn to_unscaled(number: &Decimal) -> Option<(i64, u32)> {
    Some((number.mantissa().try_into().ok()?, number.scale()))
}
