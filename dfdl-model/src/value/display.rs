//! Values as text in the lexical forms of XSD.

use std::fmt::{self, Display, Formatter, LowerExp, Write};

use super::{Moment, Value};

/// A form that [`parse_lexical`](super::parse_lexical) reads back as an equal value.
///
/// A decimal has no exponent and no trailing zeros in its fraction. A float or a double has its
/// shortest digits, with at least one after the point, and an exponent outside 0.001 to 10,000,000.
impl Display for Value<'_> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        self.write_lexical(f)
    }
}

impl Value<'_> {
    /// Writes what [`Display`] does, with no indirect call for each piece.
    pub fn write_lexical(&self, f: &mut impl Write) -> fmt::Result {
        match self {
            Self::Bool(true) => f.write_str("true"),
            Self::Bool(false) => f.write_str("false"),
            Self::Int(value) => match i64::try_from(*value) {
                Ok(small) => write!(f, "{small}"),
                Err(_) => write!(f, "{value}"),
            },
            Self::BigInt(value) => write!(f, "{value}"),
            Self::Decimal { unscaled, scale } => {
                write_decimal(f, &unscaled.to_string(), (*scale).into())
            }
            Self::BigDecimal(value) => {
                let (unscaled, scale) = value.as_bigint_and_scale();
                write_decimal(f, &unscaled.to_string(), scale)
            }
            Self::Float(value) => float(f, *value),
            Self::Double(value) => float(f, *value),
            Self::Str(text) => f.write_str(text),
            Self::Bytes(bytes) => hex(f, bytes),
            Self::Date(moment) => date(f, moment).and_then(|()| zone(f, moment)),
            Self::Time(moment) => time(f, moment).and_then(|()| zone(f, moment)),
            Self::DateTime(moment) => {
                date(f, moment)?;
                f.write_str("T")?;
                time(f, moment)?;
                zone(f, moment)
            }
        }
    }
}

fn hex(f: &mut impl Write, bytes: &[u8]) -> fmt::Result {
    const DIGITS: &[u8; 16] = b"0123456789ABCDEF";
    let mut text = [0; 256];
    for chunk in bytes.chunks(text.len() / 2) {
        for (pair, byte) in text.chunks_exact_mut(2).zip(chunk) {
            pair[0] = DIGITS[usize::from(byte >> 4)];
            pair[1] = DIGITS[usize::from(byte & 15)];
        }
        f.write_str(str::from_utf8(&text[..chunk.len() * 2]).map_err(|_| fmt::Error)?)?;
    }
    Ok(())
}

/// Writes a decimal, given its unscaled value as an integer's text.
pub fn write_decimal<W: Write>(f: &mut W, unscaled: &str, scale: i64) -> fmt::Result {
    let zeros = |f: &mut W, count: i64| (0..count).try_for_each(|_| f.write_str("0"));
    let all_digits = unscaled.trim_start_matches('-');
    let digits = all_digits.trim_end_matches('0');
    if digits.is_empty() {
        return f.write_str("0");
    }
    f.write_str(&unscaled[..unscaled.len() - all_digits.len()])?;
    let point = (all_digits.len() as i64).saturating_sub(scale);
    if point <= 0 {
        f.write_str("0.")?;
        zeros(f, -point)?;
        f.write_str(digits)
    } else if point >= digits.len() as i64 {
        f.write_str(digits)?;
        zeros(f, point - digits.len() as i64)
    } else {
        let (whole, fraction) = digits.split_at(point as usize);
        f.write_str(whole)?;
        f.write_str(".")?;
        f.write_str(fraction)
    }
}

fn float<T: Copy + Display + LowerExp + Into<f64>>(f: &mut impl Write, value: T) -> fmt::Result {
    let wide: f64 = value.into();
    if wide.is_nan() {
        f.write_str("NaN")
    } else if wide.is_infinite() {
        f.write_str(if wide < 0.0 { "-INF" } else { "INF" })
    } else if wide == 0.0 || (1e-3..1e7).contains(&wide.abs()) {
        write!(f, "{value}{}", if wide.fract() == 0.0 { ".0" } else { "" })
    } else {
        let text = format!("{value:e}");
        f.write_str(&text.replace('e', if text.contains('.') { "E" } else { ".0E" }))
    }
}

/// Writes a mark and then a number with at least two digits.
#[inline(always)]
fn pair(f: &mut impl Write, mark: &str, number: impl Into<u32>) -> fmt::Result {
    const PAIRS: &str = "\
        00010203040506070809101112131415161718192021222324252627282930313233343536373839\
        40414243444546474849505152535455565758596061626364656667686970717273747576777879\
        8081828384858687888990919293949596979899";
    let number = number.into() as usize;
    f.write_str(mark)?;
    match number {
        0..100 => f.write_str(&PAIRS[2 * number..2 * number + 2]),
        _ => write!(f, "{number}"),
    }
}

fn date(f: &mut impl Write, moment: &Moment) -> fmt::Result {
    if moment.year < 0 {
        f.write_str("-")?;
    }
    let year = moment.year.unsigned_abs();
    pair(f, "", year / 100)?;
    pair(f, "", year % 100)?;
    pair(f, "-", moment.month)?;
    pair(f, "-", moment.day)
}

fn time(f: &mut impl Write, moment: &Moment) -> fmt::Result {
    pair(f, "", moment.hour)?;
    pair(f, ":", moment.minute)?;
    pair(f, ":", moment.second)?;
    let mut fraction = moment.nanosecond;
    if fraction > 0 {
        f.write_str(".")?;
    }
    while fraction > 0 {
        let digit = (fraction / 100_000_000 % 10) as usize;
        f.write_str(&"0123456789"[digit..=digit])?;
        fraction = fraction % 100_000_000 * 10;
    }
    Ok(())
}

fn zone(f: &mut impl Write, moment: &Moment) -> fmt::Result {
    let Some(offset) = moment.offset else {
        return Ok(());
    };
    let seconds = offset.unsigned_abs();
    pair(f, if offset < 0 { "-" } else { "+" }, seconds / 3600)?;
    pair(f, ":", seconds / 60 % 60)?;
    // XSD has no seconds in an offset, but local mean times do, and dropping them moves the instant.
    match seconds % 60 {
        0 => Ok(()),
        rest => pair(f, ":", rest),
    }
}
