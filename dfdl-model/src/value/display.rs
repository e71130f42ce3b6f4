//! Values as text in the lexical forms of XSD.

use std::fmt::{self, Display, Formatter, LowerExp, Write};

use super::{Moment, Value};

/// A form that [`parse_lexical`](super::parse_lexical) reads back as an equal value.
///
/// A decimal has no exponent and no trailing zeros in its fraction. A float or a double has its
/// shortest digits, with at least one after the point, and an exponent outside 0.001 to 10,000,000.
impl Display for Value<'_> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        match self {
            Self::Bool(value) => write!(f, "{value}"),
            Self::Int(value) => match i64::try_from(*value) {
                Ok(small) => write!(f, "{small}"),
                Err(_) => write!(f, "{value}"),
            },
            Self::BigInt(value) => write!(f, "{value}"),
            Self::Decimal { unscaled, scale } => decimal(f, &unscaled.to_string(), (*scale).into()),
            Self::BigDecimal(value) => {
                let (unscaled, scale) = value.as_bigint_and_scale();
                decimal(f, &unscaled.to_string(), scale)
            }
            Self::Float(value) => float(f, *value),
            Self::Double(value) => float(f, *value),
            Self::Str(text) => f.write_str(text),
            Self::Bytes(bytes) => hex(f, bytes),
            Self::Date(moment) => date(f, moment).and_then(|()| zone(f, moment)),
            Self::Time(moment) => time(f, moment).and_then(|()| zone(f, moment)),
            Self::DateTime(moment) => {
                date(f, moment)?;
                f.write_char('T')?;
                time(f, moment)?;
                zone(f, moment)
            }
        }
    }
}

fn hex(f: &mut Formatter<'_>, bytes: &[u8]) -> fmt::Result {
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

fn decimal(f: &mut Formatter<'_>, unscaled: &str, scale: i64) -> fmt::Result {
    let zeros = |f: &mut Formatter<'_>, count: i64| (0..count).try_for_each(|_| f.write_char('0'));
    let all_digits = unscaled.trim_start_matches('-');
    let digits = all_digits.trim_end_matches('0');
    if digits.is_empty() {
        return f.write_char('0');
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
        write!(f, "{whole}.{fraction}")
    }
}

fn float<T: Copy + Display + LowerExp + Into<f64>>(f: &mut Formatter<'_>, value: T) -> fmt::Result {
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

fn date(f: &mut Formatter<'_>, moment: &Moment) -> fmt::Result {
    let sign = if moment.year < 0 { "-" } else { "" };
    let year = moment.year.unsigned_abs();
    write!(f, "{sign}{year:04}-{:02}-{:02}", moment.month, moment.day)
}

fn time(f: &mut Formatter<'_>, moment: &Moment) -> fmt::Result {
    write!(
        f,
        "{:02}:{:02}:{:02}",
        moment.hour, moment.minute, moment.second
    )?;
    let (mut fraction, mut width) = (moment.nanosecond, 9);
    if fraction == 0 {
        return Ok(());
    }
    while fraction % 10 == 0 {
        (fraction, width) = (fraction / 10, width - 1);
    }
    write!(f, ".{fraction:0width$}")
}

fn zone(f: &mut Formatter<'_>, moment: &Moment) -> fmt::Result {
    let Some(offset) = moment.offset else {
        return Ok(());
    };
    let (sign, seconds) = (if offset < 0 { '-' } else { '+' }, offset.unsigned_abs());
    write!(f, "{sign}{:02}:{:02}", seconds / 3600, seconds / 60 % 60)?;
    // XSD has no seconds in an offset, but local mean times do, and dropping them moves the instant.
    match seconds % 60 {
        0 => Ok(()),
        rest => write!(f, ":{rest:02}"),
    }
}
