//! Rounding on unparse (section 13.6.1.1).

use std::cmp::Ordering;

use dfdl_model::value::Value;
use num_bigint::BigUint;
use num_traits::Zero;

use super::digits::Digits;
use crate::base::fault::Fault;
use crate::plan::{DigitLayout, DigitPrecision, RoundingMode};

impl Digits {
    /// Rounds as the layout says, and gives the number of fraction digits to write.
    pub(super) fn round(&mut self, layout: &DigitLayout) -> Result<i64, Fault> {
        if let Some(increment) = layout.increment {
            self.round_to_increment(increment, layout.rounding)?;
        }
        let min_fraction = match layout.precision {
            DigitPrecision::All => 0,
            DigitPrecision::Fraction { min, max } => {
                self.round_to_power(-i64::from(max), layout.rounding)?;
                min.into()
            }
            DigitPrecision::Significant { min, max } => {
                self.round_to_power(self.point() - i64::from(max), layout.rounding)?;
                i64::from(min) - self.point()
            }
        };
        Ok(min_fraction.max(-self.exponent).max(0))
    }

    /// Rounds to a multiple of ten to the power of `power`, and drops trailing zeros.
    fn round_to_power(&mut self, power: i64, mode: RoundingMode) -> Result<(), Fault> {
        self.trim();
        if self.is_zero() || self.exponent >= power {
            return Ok(());
        }
        let more_follow = self.exponent < power - 1;
        let against_half = self.at(power - 1).cmp(&b'5').then(more_follow.cmp(&false));
        let grows = grows(mode, self.negative, against_half, self.at(power) % 2 == 1)?;
        self.ascii
            .truncate(usize::try_from(self.point() - power).unwrap_or(0));
        self.exponent = power;
        if grows {
            while self.ascii.last() == Some(&b'9') {
                self.ascii.pop();
                self.exponent += 1;
            }
            match self.ascii.last_mut() {
                Some(last) => *last += 1,
                None => self.ascii.push(b'1'),
            }
        }
        self.trim();
        Ok(())
    }

    fn round_to_increment(
        &mut self,
        (unscaled, scale): (u64, i32),
        mode: RoundingMode,
    ) -> Result<(), Fault> {
        let own_exponent = -i64::from(scale);
        let common = self.exponent.min(own_exponent);
        let factor = |exponent: i64| BigUint::from(10_u8).pow((exponent - common) as u32);
        let magnitude = self.big().into_parts().1 * factor(self.exponent);
        let step = factor(own_exponent) * unscaled;
        let (mut count, rest) = (&magnitude / &step, &magnitude % &step);
        if !rest.is_zero() && grows(mode, self.negative, (rest * 2_u8).cmp(&step), count.bit(0))? {
            count += 1_u8;
        }
        *self = Self {
            negative: self.negative,
            ..Self::from_text(&(count * unscaled).to_string(), own_exponent)
        };
        Ok(())
    }
}

/// A short decimal that has more fraction digits than the layout, rounded to those.
pub(super) fn round_short(value: &Value<'_>, layout: &DigitLayout) -> Option<Value<'static>> {
    let (&Value::Decimal { unscaled, scale }, DigitPrecision::Fraction { max, .. }) =
        (value, layout.precision)
    else {
        return None;
    };
    let step = 10_u64.checked_pow(scale.checked_sub(max.into())?.try_into().ok()?)?;
    let magnitude = u64::try_from(unscaled.unsigned_abs()).ok()?;
    let (count, rest) = (magnitude / step, magnitude % step);
    let grows = rest > 0
        && grows(
            layout.rounding,
            unscaled < 0,
            rest.cmp(&(step - rest)),
            count % 2 == 1,
        )
        .ok()?;
    // The general routine knows the sign of a zero.
    let rounded = Some(i128::from(count) + i128::from(grows)).filter(|&rounded| rounded > 0)?;
    Some(Value::Decimal {
        unscaled: unscaled.signum() * rounded,
        scale: max.into(),
    })
}

/// Whether an inexact number rounds away from zero, given how what is dropped compares with
/// half a step.
fn grows(
    mode: RoundingMode,
    negative: bool,
    against_half: Ordering,
    is_odd: bool,
) -> Result<bool, Fault> {
    Ok(match mode {
        RoundingMode::Up => true,
        RoundingMode::Down => false,
        RoundingMode::Ceiling => !negative,
        RoundingMode::Floor => negative,
        RoundingMode::HalfUp => against_half.is_ge(),
        RoundingMode::HalfDown => against_half.is_gt(),
        RoundingMode::HalfEven => against_half.is_gt() || (against_half.is_eq() && is_odd),
        RoundingMode::Unnecessary => {
            return Err(Fault::processing(
                "the number would lose digits in its pattern, and the rounding mode is roundUnnecessary",
            ));
        }
    })
}
