//! A finite number as decimal digits, between a value and its representation.

use bigdecimal::BigDecimal;
use dfdl_model::value::{Value, power_of_ten};
use num_bigint::BigInt;
use smallvec::SmallVec;

use super::{NEGATIVE, NOT_A_NUMBER, too_many_digits};
use crate::base::fault::Fault;
use crate::base::limits::Limits;
use crate::plan::SimpleType;

/// Holds any `i128` without allocating.
pub(super) type Ascii = SmallVec<[u8; 64]>;

/// `ascii` times ten to the power of `exponent`.
#[derive(Clone, Debug, Default)]
pub(super) struct Digits {
    pub(super) negative: bool,
    /// With no leading zero, so that zero has no digits.
    pub(super) ascii: Ascii,
    pub(super) exponent: i64,
}

impl Digits {
    /// Appends an ASCII digit, leaving the exponent as it is.
    #[inline]
    pub(super) fn push(&mut self, digit: u8) {
        if digit != b'0' || !self.ascii.is_empty() {
            self.ascii.push(digit);
        }
    }

    pub(super) fn is_zero(&self) -> bool {
        self.ascii.is_empty()
    }

    pub(super) fn is_negative(&self) -> bool {
        self.negative && !self.is_zero()
    }

    pub(super) fn check_sign(&self, signed: bool) -> Result<(), Fault> {
        if self.is_negative() && !signed {
            return Err(Fault::processing(NEGATIVE));
        }
        Ok(())
    }

    /// The least power of ten that is greater than the magnitude. Zero counts as one digit.
    pub(super) fn point(&self) -> i64 {
        if self.is_zero() {
            1
        } else {
            self.ascii.len() as i64 + self.exponent
        }
    }

    /// The ASCII digit that stands for a power of ten.
    pub(super) fn at(&self, power: i64) -> u8 {
        let index = usize::try_from(self.point() - 1 - power).ok();
        index
            .and_then(|index| self.ascii.get(index).copied())
            .unwrap_or(b'0')
    }

    /// How many digits stand before the point, with leading zeros up to `min`.
    pub(super) fn whole_length(&self, min: u16) -> i64 {
        if self.is_zero() {
            min.into()
        } else {
            self.point().max(min.into())
        }
    }

    /// The digits before the point, with leading zeros up to `min`.
    pub(super) fn whole(&self, min: u16) -> Ascii {
        (0..self.whole_length(min))
            .rev()
            .map(|power| self.at(power))
            .collect()
    }

    /// Drops trailing zeros, keeping the value.
    pub(super) fn trim(&mut self) {
        while self.ascii.last() == Some(&b'0') {
            self.ascii.pop();
            self.exponent += 1;
        }
        if self.is_zero() {
            self.exponent = 0;
        }
    }

    pub(super) fn check_limits(&self, limits: &Limits) -> Result<(), Fault> {
        if self.ascii.len() > limits.digits {
            return Err(too_many_digits());
        }
        check_exponent(self.exponent, limits)
    }

    /// The exact digits of an integer or a decimal, or the shortest that identify a float.
    pub(super) fn from_value(value: &Value<'_>, limits: &Limits) -> Result<Self, Fault> {
        let from_small =
            |small: i128, exponent| Self::from_text(itoa::Buffer::new().format(small), exponent);
        let digits = match value {
            Value::Int(value) => from_small(*value, 0),
            Value::Decimal { unscaled, scale } => from_small(*unscaled, -i64::from(*scale)),
            Value::BigInt(value) => Self::from_text(&value.to_string(), 0),
            Value::BigDecimal(value) => {
                let (unscaled, scale) = value.as_bigint_and_scale();
                Self::from_text(&unscaled.to_string(), scale.saturating_neg())
            }
            Value::Float(value) if value.is_finite() => return Ok(Self::from_float(*value)),
            Value::Double(value) if value.is_finite() => return Ok(Self::from_float(*value)),
            _ => return Err(Fault::processing(NOT_A_NUMBER)),
        };
        digits.check_limits(limits)?;
        Ok(digits)
    }

    fn from_float(value: impl zmij::Float) -> Self {
        let mut buffer = zmij::Buffer::new();
        let text = buffer.format_finite(value);
        let (mantissa, exponent) = text.split_once('e').unwrap_or((text, "0"));
        let fraction = mantissa
            .split_once('.')
            .map_or(0, |(_, fraction)| fraction.len());
        let mut digits = Self::from_text(mantissa, exponent.parse().unwrap_or(0) - fraction as i64);
        digits.trim();
        digits
    }

    /// Takes the sign and every digit of `text`.
    pub(super) fn from_text(text: &str, exponent: i64) -> Self {
        let mut digits = Self {
            negative: text.starts_with('-'),
            exponent,
            ..Self::default()
        };
        text.bytes()
            .filter(u8::is_ascii_digit)
            .for_each(|digit| digits.push(digit));
        digits
    }

    /// The value of a numeric type, which must hold it.
    pub(super) fn into_value(
        mut self,
        ty: SimpleType,
        limits: &Limits,
    ) -> Result<Value<'static>, Fault> {
        let in_range = match ty {
            SimpleType::Float => self
                .to_float::<f32>()
                .filter(|value| value.is_finite())
                .map(Value::Float),
            SimpleType::Double => self
                .to_float::<f64>()
                .filter(|value| value.is_finite())
                .map(Value::Double),
            SimpleType::Decimal => {
                self.check_limits(limits)?;
                Some(match (self.small(), i32::try_from(-self.exponent)) {
                    (Some(unscaled), Ok(scale)) => Value::Decimal { unscaled, scale },
                    _ => Value::from_big_decimal(BigDecimal::new(self.big(), -self.exponent)),
                })
            }
            _ => self
                .integer(ty, limits)?
                .filter(|value| ty.holds_integer(value)),
        };
        in_range.ok_or_else(|| Fault::processing(ty.range_message()))
    }

    fn integer(
        &mut self,
        ty: SimpleType,
        limits: &Limits,
    ) -> Result<Option<Value<'static>>, Fault> {
        if self.exponent < 0 || self.is_zero() {
            self.trim();
        }
        if self.exponent < 0 {
            return Err(Fault::processing("expected a whole number"));
        }
        if !ty.is_sized_integer() {
            self.check_limits(limits)?;
        }
        let Ok(exponent) = u32::try_from(self.exponent) else {
            return Ok(None);
        };
        Ok(
            match self
                .small()
                .zip(power_of_ten(exponent))
                .and_then(|(small, factor)| small.checked_mul(factor))
            {
                Some(small) => Some(Value::Int(small)),
                None if ty.is_sized_integer() => None,
                None => Some(Value::from_big_int(
                    self.big() * BigInt::from(10).pow(exponent),
                )),
            },
        )
    }

    /// The signed digits, without the exponent, where there are at most 38.
    fn small(&self) -> Option<i128> {
        let word = |digits: &[u8]| {
            digits
                .iter()
                .fold(0, |sum, digit| sum * 10 + u64::from(digit & 15))
        };
        let (high, low) = self.ascii.split_at(self.ascii.len().saturating_sub(19));
        let magnitude = match high.len() {
            0..=19 => i128::from(word(high)) * 10_i128.pow(19) + i128::from(word(low)),
            _ => return None,
        };
        Some(if self.negative { -magnitude } else { magnitude })
    }

    /// The signed digits, without the exponent.
    pub(super) fn big(&self) -> BigInt {
        let magnitude = BigInt::parse_bytes(&self.ascii, 10).unwrap_or_default();
        if self.negative { -magnitude } else { magnitude }
    }

    fn to_float<T: std::str::FromStr>(&self) -> Option<T> {
        let mut text = Ascii::from_slice(if self.negative { b"-0" } else { b"0" });
        text.extend_from_slice(&self.ascii);
        text.push(b'e');
        text.extend_from_slice(itoa::Buffer::new().format(self.exponent).as_bytes());
        str::from_utf8(&text).ok()?.parse().ok()
    }
}

pub(super) fn check_exponent(exponent: i64, limits: &Limits) -> Result<(), Fault> {
    if exponent.unsigned_abs() > limits.exponent.into() {
        return Err(Fault::limit(
            "the number's exponent is larger than `Limits::exponent` allows",
        ));
    }
    Ok(())
}
