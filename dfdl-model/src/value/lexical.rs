//! Reading the lexical forms of XSD.

use std::borrow::Cow;
use std::str::FromStr;

use bigdecimal::BigDecimal;
use num_bigint::BigInt;

use super::{Moment, SimpleType, Value};

/// The error for a number that passes the bound on its digits or its exponent.
pub const TOO_MANY_DIGITS: &str = "the number's digits or exponent exceed the limit";

type Parsed<T> = Result<T, &'static str>;

/// Reads a value of the type, with at most 10,000 digits and an exponent of at most 10,000.
///
/// Space around anything but a string is ignored. A decimal may have an exponent.
pub fn parse_lexical(ty: SimpleType, text: &str) -> Parsed<Value<'_>> {
    parse_lexical_within(ty, text, 10_000, 10_000)
}

/// [`parse_lexical`] with the caller's bounds, beyond which the error is [`TOO_MANY_DIGITS`].
pub fn parse_lexical_within(
    ty: SimpleType,
    text: &str,
    max_digits: usize,
    max_exponent: u32,
) -> Parsed<Value<'_>> {
    let is_graphic = |byte: Option<&u8>| byte.is_some_and(u8::is_ascii_graphic);
    let trimmed = match is_graphic(text.as_bytes().first()) && is_graphic(text.as_bytes().last()) {
        true => text,
        false => text.trim_matches([' ', '\t', '\n', '\r']),
    };
    match ty {
        SimpleType::String => Ok(Value::Str(Cow::Borrowed(text))),
        SimpleType::HexBinary => hex(trimmed)
            .map(|bytes| Value::Bytes(bytes.into()))
            .ok_or("expected an xs:hexBinary: an even number of hexadecimal digits"),
        SimpleType::Boolean => match trimmed {
            "true" | "1" => Ok(Value::Bool(true)),
            "false" | "0" => Ok(Value::Bool(false)),
            _ => Err("expected an xs:boolean: true, false, 1 or 0"),
        },
        SimpleType::Float => float(trimmed).map(Value::Float),
        SimpleType::Double => float(trimmed).map(Value::Double),
        SimpleType::Decimal => decimal(trimmed, max_digits, max_exponent),
        SimpleType::Date => calendar(trimmed, true, false)
            .map(Value::Date)
            .ok_or("expected a valid xs:date, such as 2001-10-26"),
        SimpleType::Time => calendar(trimmed, false, true)
            .map(Value::Time)
            .ok_or("expected a valid xs:time, such as 21:32:52"),
        SimpleType::DateTime => calendar(trimmed, true, true)
            .map(Value::DateTime)
            .ok_or("expected a valid xs:dateTime, such as 2001-10-26T21:32:52"),
        _ => {
            let value = integer(trimmed, max_digits)?;
            ty.holds_integer(&value)
                .then_some(value)
                .ok_or(ty.range_message())
        }
    }
}

fn hex(text: &str) -> Option<Vec<u8>> {
    // Neither loop has an early exit, so both become vector instructions.
    let is_digit = |byte: u8| byte.is_ascii_digit() | (b'a'..=b'f').contains(&(byte | 0x20));
    let all_are_digits = text.bytes().fold(true, |all, byte| all & is_digit(byte));
    let value = |digit: u8| (digit & 15) + 9 * (digit >> 6);
    let (pairs, odd) = text.as_bytes().as_chunks();
    let bytes = pairs
        .iter()
        .map(|&[high, low]| value(high) << 4 | value(low));
    (all_are_digits && odd.is_empty()).then(|| bytes.collect())
}

fn unsigned(text: &str) -> &str {
    text.strip_prefix(['+', '-']).unwrap_or(text)
}

fn all_digits(text: &str) -> bool {
    text.bytes().all(|byte| byte.is_ascii_digit())
}

fn integer(text: &str, max_digits: usize) -> Parsed<Value<'static>> {
    const EXPECTED: &str = "expected an integer";
    let digits = unsigned(text);
    if digits.is_empty() || !all_digits(digits) {
        return Err(EXPECTED);
    }
    if digits.len() <= max_digits.min(18) {
        let sum = (digits.bytes()).fold(0, |sum, digit| 10 * sum + i64::from(digit - b'0'));
        return Ok(Value::Int(
            if text.starts_with('-') { -sum } else { sum }.into(),
        ));
    }
    if digits.trim_start_matches('0').len() > max_digits {
        return Err(TOO_MANY_DIGITS);
    }
    match text.parse() {
        Ok(small) => Ok(Value::Int(small)),
        Err(_) => text.parse().map(Value::from_big_int).map_err(|_| EXPECTED),
    }
}

fn decimal(text: &str, max_digits: usize, max_exponent: u32) -> Parsed<Value<'static>> {
    const EXPECTED: &str = "expected a decimal number";
    let (mantissa, exponent) = text.split_once(['e', 'E']).unwrap_or((text, "0"));
    let (whole, fraction) = unsigned(mantissa)
        .split_once('.')
        .unwrap_or((unsigned(mantissa), ""));
    let is_signed_digits = |text| !unsigned(text).is_empty() && all_digits(unsigned(text));
    let has_digits = whole.len() + fraction.len() > 0 && all_digits(whole) && all_digits(fraction);
    if !has_digits || !is_signed_digits(exponent) {
        return Err(EXPECTED);
    }
    let exponent: i32 = exponent.parse().map_err(|_| TOO_MANY_DIGITS)?;
    let whole = whole.trim_start_matches('0');
    if exponent.unsigned_abs() > max_exponent || whole.len() + fraction.len() > max_digits {
        return Err(TOO_MANY_DIGITS);
    }
    let scale = fraction.len() as i64 - i64::from(exponent);
    let sign: i8 = if text.starts_with('-') { -1 } else { 1 };
    let small = whole
        .bytes()
        .chain(fraction.bytes())
        .try_fold(0_i128, |sum, digit| {
            sum.checked_mul(10)?
                .checked_add(i128::from(sign) * i128::from(digit - b'0'))
        });
    if let (Some(unscaled), Ok(scale)) = (small, i32::try_from(scale)) {
        return Ok(Value::Decimal { unscaled, scale });
    }
    let unscaled: BigInt = ["0", whole, fraction]
        .concat()
        .parse()
        .map_err(|_| EXPECTED)?;
    Ok(Value::from_big_decimal(BigDecimal::new(
        unscaled * sign,
        scale,
    )))
}

/// A magnitude too great for the type is infinite, as in XSD 1.1.
fn float<T: FromStr>(text: &str) -> Parsed<T> {
    const EXPECTED: &str = "expected a floating-point number, INF, -INF or NaN";
    let is_numeral =
        unsigned(text).starts_with(|first: char| first.is_ascii_digit() || first == '.');
    if is_numeral || unsigned(text) == "INF" || text == "NaN" {
        text.parse().map_err(|_| EXPECTED)
    } else {
        Err(EXPECTED)
    }
}

fn calendar(text: &str, has_date: bool, has_time: bool) -> Option<Moment> {
    let mut rest = Fields(text);
    let mut moment = Moment::EPOCH;
    if has_date {
        let sign = if rest.skip('-').is_some() { -1 } else { 1 };
        let year = rest.digits();
        if year.len() < 4 || (year.len() > 4 && year.starts_with('0')) {
            return None;
        }
        moment.year = sign * year.parse::<i32>().ok()?;
        (moment.month, moment.day) = (rest.pair_after('-')?, rest.pair_after('-')?);
    }
    if has_time {
        moment.hour = if has_date {
            rest.pair_after('T')?
        } else {
            rest.pair()?
        };
        (moment.minute, moment.second) = (rest.pair_after(':')?, rest.pair_after(':')?);
        if rest.skip('.').is_some() {
            moment.nanosecond = nanoseconds(rest.digits())?;
        }
    }
    if !rest.0.is_empty() {
        moment.offset = Some(rest.zone()?);
    }
    let ends_day = (moment.hour, moment.minute, moment.second, moment.nanosecond) == (24, 0, 0, 0);
    if ends_day {
        moment.hour = 0;
    }
    if !rest.0.is_empty() || !moment.is_valid() {
        return None;
    }
    if ends_day && has_date {
        return Some(Moment {
            offset: moment.offset,
            ..Moment::from_days(moment.days() + 1)?
        });
    }
    Some(moment)
}

/// Digits finer than a nanosecond would be lost, so they must be zero.
fn nanoseconds(fraction: &str) -> Option<u32> {
    let (kept, finer) = fraction.split_at(fraction.len().min(9));
    let scaled = kept.parse::<u32>().ok()? * 10_u32.pow(9 - kept.len() as u32);
    finer.bytes().all(|digit| digit == b'0').then_some(scaled)
}

/// The unread part of a calendar's text.
struct Fields<'t>(&'t str);

impl<'t> Fields<'t> {
    fn skip(&mut self, mark: char) -> Option<()> {
        self.0 = self.0.strip_prefix(mark)?;
        Some(())
    }

    fn digits(&mut self) -> &'t str {
        let (digits, rest) = self
            .0
            .split_at(self.0.bytes().take_while(u8::is_ascii_digit).count());
        self.0 = rest;
        digits
    }

    fn pair(&mut self) -> Option<u8> {
        match *self.digits().as_bytes() {
            [tens, units] => Some(10 * (tens - b'0') + (units - b'0')),
            _ => None,
        }
    }

    fn pair_after(&mut self, mark: char) -> Option<u8> {
        self.skip(mark)?;
        self.pair()
    }

    fn zone(&mut self) -> Option<i32> {
        if self.skip('Z').is_some() {
            return Some(0);
        }
        let (sign, mark) = if self.0.starts_with('-') {
            (-1, '-')
        } else {
            (1, '+')
        };
        let (hours, minutes) = (self.pair_after(mark)?, self.pair_after(':')?);
        let seconds = if self.0.is_empty() {
            0
        } else {
            self.pair_after(':')?
        };
        let offset = (i32::from(hours) * 60 + i32::from(minutes)) * 60 + i32::from(seconds);
        (minutes < 60 && seconds < 60).then_some(sign * offset)
    }
}
