//! Converting numbers to and from their representations (sections 13.5 to 13.8).

mod base2;
mod digits;
pub mod direct;
mod float;
mod packed;
mod radix;
mod read;
mod round;
mod symbols;
#[cfg(test)]
mod tests;
mod write;
mod zoned;

use dfdl_model::value::Value;

use self::digits::Digits;
pub(crate) use self::packed::{Sign, pack_digits, unpack_digits};
use crate::fault::Fault;
use crate::limits::Limits;
use crate::plan::{BinaryNumber, SimpleType, TextNumber};
use crate::reflect::Host;

const NEGATIVE: &str = "the number is negative, but its representation is unsigned";
const NOT_A_NUMBER: &str = "the value is not a finite number";
const TOO_WIDE: &str = "the number is too wide for its field";

/// Reads a text number whose padding has been trimmed.
pub(crate) fn parse_text(
    number: &TextNumber,
    ty: SimpleType,
    text: &str,
    host: &dyn Host,
) -> Result<Value<'static>, Fault> {
    match number {
        TextNumber::Standard(number) => {
            let plain = number
                .plain
                .and_then(|plain| direct::read_value(text.as_bytes(), ty, plain));
            match plain {
                Some(value) if text.len() <= least_limit(host.limits()) => Ok(value),
                _ => read::parse(number, ty, text, host),
            }
        }
        TextNumber::Zoned(number) => zoned::parse(number, ty, text, host),
        TextNumber::Radix(base) => radix::parse(*base, ty, text, host.limits()),
    }
}

/// Text no longer than this cannot pass either limit on numbers.
fn least_limit(limits: &Limits) -> usize {
    limits.digits.min(limits.exponent as usize)
}

/// Appends a text number, without the padding of `textPadKind`.
pub(crate) fn format_text(
    number: &TextNumber,
    ty: SimpleType,
    value: &Value<'_>,
    host: &dyn Host,
    out: &mut String,
) -> Result<(), Fault> {
    check_range(ty, value)?;
    match number {
        TextNumber::Standard(number) => match number
            .plain
            .and_then(|plain| direct::write_value(value, plain))
        {
            Some(numeral) => {
                out.extend(
                    numeral
                        .as_bytes()
                        .iter()
                        .map(|&byte| char::from(byte & 0x7f)),
                );
                Ok(())
            }
            None => write::format(number, value, host, out),
        },
        TextNumber::Zoned(number) => zoned::format(number, value, host, out),
        TextNumber::Radix(base) => radix::format(*base, value, out),
    }
}

/// Reads a binary number of `bits` bits, which `bytes` holds big-endian with zeros above.
pub(crate) fn parse_binary(
    number: &BinaryNumber,
    ty: SimpleType,
    bytes: &[u8],
    bits: u64,
    host: &dyn Host,
) -> Result<Value<'static>, Fault> {
    number.check_length(ty, bits).map_err(Fault::processing)?;
    let bytes = &bytes[bytes.len().saturating_sub(bits.div_ceil(8) as usize)..];
    match *number {
        BinaryNumber::Base2 { signed, scale } => {
            base2::parse(signed, scale, ty, bytes, bits, host.limits())
        }
        BinaryNumber::Packed {
            format,
            signed,
            scale,
        } => {
            let mut digits = Digits::default();
            digits.negative = unpack_digits(format, bytes, bits, |digit| digits.push(digit))?;
            digits.exponent = -i64::from(scale);
            digits.check_sign(signed)?;
            digits.into_value(ty, host.limits())
        }
        BinaryNumber::Float(rep) => float::parse(rep, ty, bytes, host),
    }
}

/// Appends a binary number big-endian with zeros above, and gives its length in bits.
///
/// With no `bits`, the length is that of table 21.
pub(crate) fn format_binary(
    number: &BinaryNumber,
    ty: SimpleType,
    value: &Value<'_>,
    bits: Option<u64>,
    host: &dyn Host,
    out: &mut Vec<u8>,
) -> Result<u64, Fault> {
    if let Some(bits) = bits {
        number.check_length(ty, bits).map_err(Fault::processing)?;
    }
    check_range(ty, value)?;
    let limits = host.limits();
    match *number {
        BinaryNumber::Base2 { signed, scale } => {
            let bits = bits.or(ty.bits().map(u64::from));
            match value {
                Value::Int(_) if scale == 0 => base2::format(signed, value, bits, limits, out),
                _ => {
                    let unscaled =
                        unscaled(value, scale, limits)?.into_value(SimpleType::Integer, limits)?;
                    base2::format(signed, &unscaled, bits, limits, out)
                }
            }
        }
        BinaryNumber::Packed {
            format,
            signed,
            scale,
        } => {
            let digits = unscaled(value, scale, limits)?;
            digits.check_sign(signed)?;
            let sign = match (signed, digits.is_negative()) {
                (false, _) => Sign::Unsigned,
                (true, false) => Sign::Positive,
                (true, true) => Sign::Negative,
            };
            pack_digits(format, &digits.whole(1), sign, bits, limits, out)
        }
        BinaryNumber::Float(rep) => float::format(rep, ty, value, host, out),
    }
}

/// The integer that stands for a value under `binaryDecimalVirtualPoint`.
fn unscaled(value: &Value<'_>, scale: i32, limits: &Limits) -> Result<Digits, Fault> {
    const EXCESS: &str =
        "the number has more digits after its point than binaryDecimalVirtualPoint allows";
    let mut digits = Digits::from_value(value, limits)?;
    // Section 13.7: even zeros in the fraction are excess precision.
    let has_excess_zeros = -digits.exponent > scale.max(0).into();
    digits.exponent += i64::from(scale);
    digits.trim();
    if has_excess_zeros || digits.exponent < 0 {
        return Err(Fault::processing(EXCESS));
    }
    digits.check_limits(limits)?;
    Ok(digits)
}

fn check_range(ty: SimpleType, value: &Value<'_>) -> Result<(), Fault> {
    let holds = !ty.is_integer()
        || ty.holds_integer(value)
        || value
            .to_big_int()
            .is_some_and(|whole| ty.holds_integer(&Value::from_big_int(whole)));
    if holds {
        Ok(())
    } else {
        Err(Fault::processing(ty.range_message()))
    }
}

fn too_many_digits() -> Fault {
    Fault::limit("the number has more digits than `Limits::digits` allows")
}

/// The bytes that a field needs, unless no output could hold them.
fn field_bytes(bits: u64, limits: &Limits) -> Result<usize, Fault> {
    usize::try_from(bits.div_ceil(8))
        .ok()
        .filter(|&bytes| bytes <= limits.output_size)
        .ok_or_else(|| {
            Fault::limit("the number's field is longer than `Limits::output_size` allows")
        })
}
