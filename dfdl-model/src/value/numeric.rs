//! Moving between the small and the big forms of a number.

use bigdecimal::BigDecimal;
use num_bigint::BigInt;
use num_traits::ToPrimitive;

use super::Value;

/// Ten to the given power, if an `i128` holds it.
#[inline]
pub fn power_of_ten(exponent: u32) -> Option<i128> {
    const POWERS: [i128; 39] = {
        let mut powers = [1; 39];
        let mut at = 1;
        while at < powers.len() {
            powers[at] = powers[at - 1] * 10;
            at += 1;
        }
        powers
    };
    POWERS.get(exponent as usize).copied()
}

impl Value<'_> {
    /// An `Int` if that holds the value, else a `BigInt`.
    pub fn from_big_int(value: BigInt) -> Self {
        match value.to_i128() {
            Some(small) => Self::Int(small),
            None => Self::BigInt(Box::new(value)),
        }
    }

    /// A `Decimal` if that holds the value at its scale, else a `BigDecimal`.
    pub fn from_big_decimal(value: BigDecimal) -> Self {
        let (unscaled, scale) = value.as_bigint_and_scale();
        match (unscaled.to_i128(), i32::try_from(scale)) {
            (Some(unscaled), Ok(scale)) => Self::Decimal { unscaled, scale },
            _ => Self::BigDecimal(Box::new(value)),
        }
    }

    /// Whether this is an integer, a decimal, a float or a double.
    #[inline]
    pub fn is_numeric(&self) -> bool {
        use Value::*;
        matches!(
            self,
            Int(_) | BigInt(_) | Decimal { .. } | BigDecimal(_) | Float(_) | Double(_)
        )
    }

    /// An integer, or a decimal with no fraction, if an `i128` holds it.
    #[inline]
    pub fn to_i128(&self) -> Option<i128> {
        match *self {
            Self::Int(value) => Some(value),
            _ => self.unscaled_at(0),
        }
    }

    /// An integer or a decimal times ten to the power of `scale`, if that is whole and an `i128`
    /// holds it.
    pub fn unscaled_at(&self, scale: i32) -> Option<i128> {
        let (unscaled, own_scale) = match self {
            Self::Int(value) => (*value, 0),
            Self::Decimal { unscaled, scale } => (*unscaled, i64::from(*scale)),
            Self::BigInt(_) | Self::BigDecimal(_) => {
                let (unscaled, scale) = self.to_big_decimal()?.normalized().into_bigint_and_scale();
                (unscaled.to_i128()?, scale)
            }
            _ => return None,
        };
        let shift = i64::from(scale).checked_sub(own_scale)?;
        if shift == 0 || unscaled == 0 {
            return Some(unscaled);
        }
        let factor = power_of_ten(u32::try_from(shift.unsigned_abs()).ok()?)?;
        if shift > 0 {
            unscaled.checked_mul(factor)
        } else {
            (unscaled % factor == 0).then(|| unscaled / factor)
        }
    }

    /// An integer, or a decimal with no fraction.
    pub fn to_big_int(&self) -> Option<BigInt> {
        match self {
            Self::Int(value) => Some((*value).into()),
            Self::BigInt(value) => Some((**value).clone()),
            Self::Decimal { .. } | Self::BigDecimal(_) => {
                let value = self.to_big_decimal()?.normalized();
                (value.fractional_digit_count() <= 0)
                    .then(|| value.with_scale(0).into_bigint_and_scale().0)
            }
            _ => None,
        }
    }

    /// Any finite number. A float or a double gives the shortest decimal that reads back as it.
    pub fn to_big_decimal(&self) -> Option<BigDecimal> {
        match self {
            Self::Int(value) => Some((*value).into()),
            Self::BigInt(value) => Some((**value).clone().into()),
            Self::Decimal { unscaled, scale } => {
                Some(BigDecimal::new((*unscaled).into(), (*scale).into()))
            }
            Self::BigDecimal(value) => Some((**value).clone()),
            Self::Float(value) if value.is_finite() => value.to_string().parse().ok(),
            Self::Double(value) if value.is_finite() => value.to_string().parse().ok(),
            _ => None,
        }
    }

    /// The double nearest to any number.
    pub fn to_f64(&self) -> Option<f64> {
        match *self {
            // The processor converts 64 bits, and more take a call.
            Self::Int(value) => {
                Some(i64::try_from(value).map_or_else(|_| wide_to_f64(value), |word| word as f64))
            }
            Self::Float(value) => Some(value.into()),
            Self::Double(value) => Some(value),
            _ => self.scientific()?.parse().ok(),
        }
    }

    /// The float nearest to any number.
    pub fn to_f32(&self) -> Option<f32> {
        match *self {
            Self::Int(value) => Some(value as f32),
            Self::Float(value) => Some(value),
            Self::Double(value) => Some(value as f32),
            _ => self.scientific()?.parse().ok(),
        }
    }

    /// Text from which the standard library finds the nearest float in one rounding.
    fn scientific(&self) -> Option<String> {
        match self {
            Self::BigInt(value) => Some(value.to_string()),
            Self::Decimal { unscaled, scale } => Some(format!("{unscaled}e{}", -i64::from(*scale))),
            Self::BigDecimal(value) => {
                let (unscaled, scale) = value.as_bigint_and_scale();
                Some(format!("{unscaled}e{}", -i128::from(scale)))
            }
            _ => None,
        }
    }
}

#[cold]
#[inline(never)]
fn wide_to_f64(value: i128) -> f64 {
    value as f64
}
