//! Writing a standard number by its pattern (section 13.6.1.1).

use std::iter::repeat_n;

use dfdl_model::value::Value;

use super::digits::Digits;
use super::symbols::{Separators, computes_point};
use super::{push_ascii, short};
use crate::base::fault::Fault;
use crate::plan::{ExponentLayout, NumberPattern, PadPosition, StandardNumber, ZeroPart};
use crate::value::host::Host;

pub(super) fn format(
    number: &StandardNumber,
    value: &Value<'_>,
    host: &dyn Host,
    out: &mut String,
) -> Result<(), Fault> {
    let (pattern, symbols) = (number.pattern, number.symbols);
    let has_point = computes_point(number, host)?;
    if has_point && short::write_affixed(number, value, |text| push_ascii(text, out)).is_some() {
        return Ok(());
    }
    let separators = Separators::resolve(symbols, has_point, host)?;
    let float = match *value {
        Value::Float(value) if !symbols.nan.is_empty() => value.into(),
        Value::Double(value) if !symbols.nan.is_empty() => value,
        _ => 0.0,
    };
    let affixes = |negative| {
        if negative {
            pattern.negative
        } else {
            pattern.positive
        }
    };
    if !float.is_finite() {
        let (affixes, word) = match float.is_nan() {
            true => (("", ""), symbols.nan),
            false => (affixes(float < 0.0), symbols.infinity),
        };
        surround(pattern, affixes, out, |out| out.push_str(word));
        return Ok(());
    }
    let mut digits = Digits::from_value(value, host.limits())?;
    digits.check_sign(number.signed)?;
    if let Some(parts) = symbols.zero.first().filter(|_| digits.is_zero()) {
        out.extend(parts.iter().map(|part| match part {
            ZeroPart::Text(text) => text,
            ZeroPart::Space => " ",
            ZeroPart::MoreSpace => "",
        }));
        return Ok(());
    }
    digits.exponent += i64::from(pattern.digits.virtual_scale.unwrap_or(0));
    let (fraction, exponent) = match pattern.exponent {
        Some(layout) => to_mantissa(&mut digits, pattern, layout)?,
        None => (digits.round(&pattern.digits)?, 0),
    };
    surround(pattern, affixes(digits.negative), out, |out| {
        write_digits(&digits, fraction, pattern, &separators, out);
        if let Some(layout) = pattern.exponent {
            write_exponent(exponent, layout, &separators.exponent, out);
        }
    });
    Ok(())
}

/// Scales and rounds the digits, giving the number of fraction digits and the exponent.
fn to_mantissa(
    digits: &mut Digits,
    pattern: &NumberPattern<'_>,
    layout: ExponentLayout,
) -> Result<(i64, i64), Fault> {
    let min_integer = i64::from(pattern.digits.min_integer);
    let mut exponent = 0;
    // Rounding up can add a digit, and then the second round is exact.
    let mut fraction = 0;
    for round in 0..2 {
        let shift = match layout.interval {
            _ if digits.is_zero() => 0,
            1 => digits.point() - min_integer,
            interval => digits.point() - 1 - (digits.point() - 1).rem_euclid(interval.into()),
        };
        if round == 1 && shift <= 0 {
            break;
        }
        digits.exponent -= shift;
        exponent += shift;
        fraction = digits.round(&pattern.digits)?;
    }
    if digits.is_zero() {
        // The leading zeros of a zero mantissa count among its significant digits.
        fraction = (fraction + 1 - min_integer).max(0);
    }
    Ok((fraction, exponent))
}

fn write_digits(
    digits: &Digits,
    fraction: i64,
    pattern: &NumberPattern<'_>,
    separators: &Separators,
    out: &mut String,
) {
    let min_integer = pattern.digits.min_integer.max((fraction == 0).into());
    for power in (0..digits.whole_length(min_integer)).rev() {
        out.push(digits.at(power).into());
        if let Some((primary, secondary)) = pattern.grouping {
            let beyond = power - i64::from(primary);
            if beyond >= 0 && beyond % i64::from(secondary) == 0 {
                out.push_str(&separators.grouping);
            }
        }
    }
    if fraction > 0 || pattern.always_point {
        out.push(separators.decimal.chars().next().unwrap_or('.'));
    }
    out.extend((1..=fraction).map(|place| char::from(digits.at(-place))));
}

fn write_exponent(exponent: i64, layout: ExponentLayout, mark: &str, out: &mut String) {
    out.push_str(mark);
    if exponent < 0 {
        out.push('-');
    } else if layout.plus || mark.is_empty() {
        // With no mark, only the sign parts the exponent from the mantissa.
        out.push('+');
    }
    let mut buffer = itoa::Buffer::new();
    let digits = buffer.format(exponent.unsigned_abs());
    out.extend(repeat_n(
        '0',
        usize::from(layout.min_digits).saturating_sub(digits.len()),
    ));
    out.push_str(digits);
}

/// Writes a body with its affixes and the pattern's padding.
fn surround(
    pattern: &NumberPattern<'_>,
    (prefix, suffix): (&str, &str),
    out: &mut String,
    body: impl FnOnce(&mut String),
) {
    let start = out.len();
    out.push_str(prefix);
    body(out);
    out.push_str(suffix);
    if let Some(pad) = pattern.pad {
        let at = match pad.position {
            PadPosition::BeforePrefix => start,
            PadPosition::AfterPrefix => start + prefix.len(),
            PadPosition::BeforeSuffix => out.len() - suffix.len(),
            PadPosition::AfterSuffix => out.len(),
        };
        for _ in out[start..].encode_utf16().count()..pad.width.into() {
            out.insert(at, pad.character);
        }
    }
}
