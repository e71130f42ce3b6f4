//! Text integers in base 2, 8 or 16 (section 13.6.2).

use std::fmt::Write;

use dfdl_model::value::Value;
use num_bigint::{BigInt, Sign};

use super::{NEGATIVE, NOT_A_NUMBER, too_many_digits};
use crate::base::fault::Fault;
use crate::base::limits::Limits;
use crate::plan::SimpleType;

pub(super) fn parse(
    base: u32,
    ty: SimpleType,
    text: &str,
    limits: &Limits,
) -> Result<Value<'static>, Fault> {
    if text.is_empty() || !text.chars().all(|digit| digit.is_digit(base)) {
        return Err(Fault::processing(match base {
            2 => "expected binary digits",
            8 => "expected octal digits",
            _ => "expected hexadecimal digits",
        }));
    }
    let value = match i128::from_str_radix(text, base) {
        Ok(small) => Some(Value::Int(small)),
        Err(_) if ty.is_sized_integer() => None,
        Err(_) if text.trim_start_matches('0').len() > limits.digits => {
            return Err(too_many_digits());
        }
        Err(_) => BigInt::parse_bytes(text.as_bytes(), base).map(Value::from_big_int),
    };
    value
        .filter(|value| ty.holds_integer(value))
        .ok_or_else(|| Fault::processing(ty.range_message()))
}

pub(super) fn format(
    base: u32,
    is_upper: bool,
    value: &Value<'_>,
    out: &mut String,
) -> Result<(), Fault> {
    let start = out.len();
    let written = match (value.to_i128(), base) {
        (Some(small @ 0..), 2) => write!(out, "{small:b}"),
        (Some(small @ 0..), 8) => write!(out, "{small:o}"),
        (Some(small @ 0..), _) => write!(out, "{small:x}"),
        _ => match value.to_big_int() {
            Some(big) if big.sign() == Sign::Minus => return Err(Fault::processing(NEGATIVE)),
            Some(big) => out.write_str(&big.to_str_radix(base)),
            None => Err(std::fmt::Error),
        },
    };
    if is_upper {
        out[start..].make_ascii_uppercase();
    }
    written.map_err(|_| Fault::processing(NOT_A_NUMBER))
}
