//! What the numeric part of a `textNumberPattern` means (section 13.6.1.1).

use super::pattern::Parsed;
use super::plan::*;

impl DigitLayout {
    pub(super) const fn integer(min_integer: u16, precision: DigitPrecision) -> Self {
        Self {
            virtual_scale: None,
            min_integer,
            precision,
            rounding: RoundingMode::HalfEven,
            increment: None,
        }
    }
}

fn is_digit(mark: char) -> bool {
    mark.is_ascii_digit()
}

fn all_digits(marks: &str) -> bool {
    marks.chars().all(is_digit)
}

pub(super) fn layout(number: &str) -> Parsed<DigitLayout> {
    if !number.contains(|mark| is_digit(mark) || matches!(mark, '#' | '@')) {
        return Err("the positive part is required, and must have a digit, `#` or `@`".to_owned());
    }
    if number.contains(['V', 'P']) {
        return virtual_layout(number);
    }
    let (integer, fraction) = number.split_once('.').unwrap_or((number, ""));
    let integer = integer.replace(',', "");
    let required = integer.trim_start_matches('#');
    if number.contains('@') {
        let optional = required.trim_start_matches('@');
        if number.contains('.') || optional.contains(|mark| mark != '#') {
            return Err(
                "significant digits must be a run of `@` with only `#` around it".to_owned(),
            );
        }
        let (min, max) = (
            (required.len() - optional.len()) as u16,
            required.len() as u16,
        );
        return Ok(DigitLayout::integer(
            1,
            DigitPrecision::Significant { min, max },
        ));
    }
    if !all_digits(required) {
        return Err("before the decimal point, `#` cannot follow a digit".to_owned());
    }
    let shown = fraction.trim_end_matches('#');
    if !all_digits(shown) {
        return Err("the decimal point may be followed only by digits and then `#`".to_owned());
    }
    // As in ICU, a pattern of nothing but `#` still shows one digit.
    let (min_integer, min) = match (required.len(), shown.len()) {
        (0, 0) if integer.is_empty() => (0, 1),
        (0, 0) => (1, 0),
        (integer, fraction) => (integer as u16, fraction as u16),
    };
    let precision = DigitPrecision::Fraction {
        min,
        max: fraction.len() as u16,
    };
    let digits = [required, shown].concat();
    let increment = match digits.trim_matches('0') {
        "" => None,
        significant => {
            let unscaled = significant
                .parse()
                .map_err(|_| "the rounding increment has too many digits")?;
            let zeros = digits.len() - digits.trim_end_matches('0').len();
            Some((unscaled, shown.len() as i32 - zeros as i32))
        }
    };
    Ok(DigitLayout {
        increment,
        ..DigitLayout::integer(min_integer, precision)
    })
}

fn virtual_layout(number: &str) -> Parsed<DigitLayout> {
    let is_integer = |marks: &str| all_digits(marks.trim_start_matches('#'));
    let (after_ps, before_ps) = (number.trim_start_matches('P'), number.trim_end_matches('P'));
    let scale = match number.split_once('V') {
        Some((integer, fraction)) if is_integer(integer) && all_digits(fraction) => {
            fraction.len() as i32
        }
        Some(_) => {
            return Err(
                "a pattern with `V` must be any `#`, then digits, `V` and digits".to_owned(),
            );
        }
        None if all_digits(after_ps) => number.len() as i32,
        None if is_integer(before_ps) => before_ps.len() as i32 - number.len() as i32,
        None => {
            return Err("`P` must be in one run, before digits or after `#` and digits".to_owned());
        }
    };
    Ok(DigitLayout {
        virtual_scale: Some(scale),
        ..layout(&number.replace(['V', 'P'], ""))?
    })
}

fn integer_part(number: &str) -> &str {
    number
        .split_once('.')
        .map_or(number, |(integer, _)| integer)
}

pub(super) fn grouping(number: &str) -> Parsed<Option<(u16, u16)>> {
    let sizes: Vec<u16> = integer_part(number)
        .split(',')
        .map(|group| group.len() as u16)
        .collect();
    match sizes[1..] {
        [] => Ok(None),
        [.., 0] | [.., 0, _] => {
            Err("a grouping separator must be followed by a digit or `#`".to_owned())
        }
        [primary] => Ok(Some((primary, primary))),
        [.., secondary, primary] => Ok(Some((primary, secondary))),
    }
}

/// A mantissa's digits are counted as significant ones, by ICU's rules.
pub(super) fn make_scientific(
    pattern: &mut NumberPattern<'_>,
    number: &str,
    exponent: &str,
) -> Parsed<()> {
    if number.contains([',', 'P']) {
        return Err(
            "a pattern with an exponent cannot have a grouping separator or `P`".to_owned(),
        );
    }
    let digits = &mut pattern.digits;
    let mut interval = 1;
    if let DigitPrecision::Fraction { min, max } = digits.precision {
        let integer = integer_part(number).replace('V', "");
        let required = integer.trim_start_matches('#').len() as u16;
        // With `V` there is no decimal separator, so the mantissa must be whole.
        let is_whole = digits.virtual_scale.is_some();
        if integer.len() as u16 > required && !is_whole {
            interval = integer.len() as u16;
            digits.min_integer = 1;
        }
        let (min, max) = match (required, min, max) {
            _ if is_whole => (digits.min_integer, digits.min_integer),
            (0, _, 0) => (1, u16::MAX),
            (0, 0, _) => (1, max + 1),
            (0, ..) => (min, max),
            _ => (digits.min_integer + min, required + max),
        };
        digits.precision = DigitPrecision::Significant { min, max };
    }
    pattern.exponent = Some(ExponentLayout {
        interval,
        min_digits: exponent.matches('0').count() as u16,
        plus: exponent.contains('+'),
    });
    Ok(())
}
