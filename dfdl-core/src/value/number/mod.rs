//! Converting numbers to and from their representations (sections 13.5 to 13.8).

mod base2;
mod digits;
pub mod direct;
mod float;
mod packed;
mod radix;
mod read;
mod round;
mod short;
mod symbols;
#[cfg(test)]
mod tests;
mod write;
mod zoned;

use dfdl_model::value::Value;

use self::digits::Digits;
use self::packed::PackedLayout;
pub(crate) use self::packed::{Sign, pack_digits, unpack_digits};
use crate::base::fault::Fault;
use crate::base::limits::Limits;
use crate::plan::{BinaryNumber, SimpleType, TextNumber};
use crate::value::host::Host;

const NEGATIVE: &str = "the number is negative, but its representation is unsigned";
const NOT_A_NUMBER: &str = "the value is not a finite number";
const SPANNED: &str = "expected a record descriptor word that ends in two zero bytes (spanned records are not supported)";
const TOO_WIDE: &str = "the number is too wide for its field";

/// Reads the trimmed bytes of a common text number, in an encoding that is compatible with ASCII.
///
/// `None` leaves the text, decoded, to [`parse_text`].
#[inline]
pub(crate) fn parse_ascii(
    number: &TextNumber,
    ty: SimpleType,
    text: &[u8],
    limits: &Limits,
) -> Option<Value<'static>> {
    match number {
        TextNumber::Standard(number) => match number.plain {
            Some(plain) if short::is_allowed(text.len(), 0, limits) => {
                short::read_plain(text, ty, plain.signed)
            }
            _ if number.symbols.is_computed() => None,
            _ => short::read_affixed(number, ty, text, limits),
        },
        TextNumber::Zoned(number) => short::read_zoned(number, ty, text, limits),
        TextNumber::Radix(..) => None,
    }
}

/// Reads a text number whose padding has been trimmed.
pub(crate) fn parse_text(
    number: &TextNumber,
    ty: SimpleType,
    text: &str,
    host: &dyn Host,
) -> Result<Value<'static>, Fault> {
    let limits = host.limits();
    if let Some(value) = parse_ascii(number, ty, text.as_bytes(), limits) {
        return Ok(value);
    }
    match number {
        TextNumber::Standard(number) => read::parse(number, ty, text, host),
        TextNumber::Zoned(number) => zoned::parse(number, ty, text, host),
        TextNumber::Radix(base, _) => radix::parse(*base, ty, text, limits),
    }
}

/// Gives `push` the ASCII text of a common number.
#[inline]
fn format_short(number: &TextNumber, value: &Value<'_>, mut push: impl FnMut(&[u8])) -> Option<()> {
    let numeral = match number {
        TextNumber::Standard(number) => match number.plain {
            Some(plain) => match short::write_plain(value, plain) {
                None => return short::write_affixed(number, value, push),
                numeral => numeral,
            },
            None if number.symbols.is_computed() => None,
            None => return short::write_affixed(number, value, push),
        },
        TextNumber::Zoned(number) => short::write_zoned(number, value),
        TextNumber::Radix(..) => None,
    };
    numeral.as_ref().map(|numeral| push(numeral.as_bytes()))
}

/// Appends the ASCII text of a common number, or nothing where it leaves that to [`format_text`].
#[inline]
pub(crate) fn format_ascii(
    number: &TextNumber,
    ty: SimpleType,
    value: &Value<'_>,
    out: &mut Vec<u8>,
) -> bool {
    (!ty.is_integer() || ty.holds_integer(value))
        && format_short(number, value, |text| out.extend_from_slice(text)).is_some()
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
    if format_short(number, value, |text| push_ascii(text, out)).is_some() {
        return Ok(());
    }
    match number {
        TextNumber::Standard(number) => write::format(number, value, host, out),
        TextNumber::Zoned(number) => zoned::format(number, value, host, out),
        TextNumber::Radix(base, is_upper) => radix::format(*base, *is_upper, value, out),
    }
}

/// Appends bytes that are known to be ASCII, with no check that they are.
#[inline]
pub(crate) fn push_ascii(text: &[u8], out: &mut String) {
    out.extend(text.iter().map(|&byte| char::from(byte & 0x7f)));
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
            let (layout, limits) = (
                PackedLayout {
                    format,
                    signed,
                    scale,
                },
                host.limits(),
            );
            match short::read_packed(layout, ty, bytes, bits, limits) {
                Some(value) => Ok(value),
                None => packed::parse(layout, ty, bytes, bits, limits),
            }
        }
        BinaryNumber::Float(rep) => float::parse(rep, ty, bytes, host),
        BinaryNumber::Varint(form) => {
            within(ty, direct::read_varint(bytes, form).map(|read| read.0))
        }
        BinaryNumber::RecordDescriptor => match direct::read_descriptor(bytes) {
            Some(length) => within(ty, Some(length.into())),
            None => Err(Fault::processing(SPANNED)),
        },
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
            let small = short::unscaled(value, scale)
                .filter(|_| short::is_allowed(short::DIGITS, scale, limits));
            let integer = match (value, small) {
                (Value::Int(value), _) if scale == 0 => Value::Int(*value),
                (_, Some(small)) => Value::Int(small.into()),
                _ => unscaled(value, scale, limits)?.into_value(SimpleType::Integer, limits)?,
            };
            base2::format(signed, &integer, bits, limits, out)
        }
        BinaryNumber::Packed {
            format,
            signed,
            scale,
        } => {
            let layout = PackedLayout {
                format,
                signed,
                scale,
            };
            match short::append_packed(layout, value, bits, limits, out) {
                Some(bits) => Ok(bits),
                None => packed::format(layout, value, bits, limits, out),
            }
        }
        BinaryNumber::Float(rep) => float::format(rep, ty, value, host, out),
        BinaryNumber::Varint(form) => {
            let start = out.len();
            let written = value
                .to_i128()
                .and_then(|whole| direct::write_varint(whole, form, out));
            written.ok_or_else(|| Fault::processing(TOO_WIDE))?;
            Ok(8 * (out.len() - start) as u64)
        }
        BinaryNumber::RecordDescriptor => {
            let word = value.to_i128().and_then(direct::write_descriptor);
            out.extend(word.ok_or_else(|| Fault::processing(TOO_WIDE))?);
            Ok(32)
        }
    }
}

/// An integer that was read, unless it was too large for 64 bits or is so for its type.
fn within(ty: SimpleType, integer: Option<i128>) -> Result<Value<'static>, Fault> {
    let held = integer.filter(|&integer| ty.holds_int(integer));
    held.map(Value::Int)
        .ok_or_else(|| Fault::processing(ty.range_message()))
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

#[inline]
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
