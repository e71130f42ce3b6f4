//! Packed calendars, and counts from an epoch (section 13.13).

use std::iter::repeat_n;

use dfdl_model::calendar::Part;
use dfdl_model::value::{Moment, Value};
use smallvec::SmallVec;

use super::read::{digits_wanted, usual_digits};
use super::{Pattern, format_text, moment_at, parse_text, to_moment, to_value, year_out_of_range};
use crate::base::fault::Fault;
use crate::plan::{BinaryCalendar, CalendarEpoch, PackedFormat, SimpleType, TextCalendar};
use crate::value::host::Host;
use crate::value::number::direct::{read_packed_field, sixteen_digits};
use crate::value::number::{Sign, pack_digits, unpack_digits};

/// In nanoseconds.
const SECOND: i128 = 1_000_000_000;
const MILLISECOND: i128 = 1_000_000;

/// `bytes` are big-endian, and their last `bits` bits are the field.
pub(crate) fn parse_binary(
    calendar: &BinaryCalendar,
    ty: SimpleType,
    bytes: &[u8],
    bits: u64,
    host: &dyn Host,
) -> Result<Value<'static>, Fault> {
    check_length(calendar, bits)?;
    let count = || {
        bytes
            .iter()
            .fold(0, |count, &byte| count << 8 | i64::from(byte))
    };
    match *calendar {
        BinaryCalendar::Seconds(epoch) => after_epoch(epoch, i128::from(count() as i32) * SECOND),
        BinaryCalendar::Milliseconds(epoch) => {
            after_epoch(epoch, i128::from(count()) * MILLISECOND)
        }
        BinaryCalendar::Packed {
            format,
            digits: text,
        } => match read_plain(&Pattern::of(text), format, bytes, bits) {
            Some(moment) => Ok(to_value(moment, ty)),
            None => parse_packed(text, format, ty, bytes, bits, host),
        },
    }
}

#[inline(never)]
fn parse_packed(
    text: &TextCalendar,
    format: PackedFormat,
    ty: SimpleType,
    bytes: &[u8],
    bits: u64,
    host: &dyn Host,
) -> Result<Value<'static>, Fault> {
    let mut digits = SmallVec::<[u8; 32]>::new();
    if unpack_digits(format, bytes, bits, |digit| digits.push(digit))? {
        return Err(Fault::processing(
            "expected a packed date or time that is not negative",
        ));
    }
    let parts = &Pattern::of(text).prepared.parts;
    let wanted = digits_wanted(parts);
    // Fill nibbles stand for leading zeros, and so does the one that writing leaves out.
    let missing = wanted.min((bits / 4) as usize).saturating_sub(digits.len());
    digits.insert_many(0, repeat_n(b'0', missing));
    // Zeros before the pattern's own digits only fill the field.
    let spare = digits
        .len()
        .saturating_sub(wanted + first_field_growth(parts));
    let filling = digits[..spare]
        .iter()
        .take_while(|&&digit| digit == b'0')
        .count();
    parse_text(
        text,
        ty,
        str::from_utf8(&digits[filling..]).unwrap_or_default(),
        host,
    )
}

/// A field that has room for all the digits of a plain pattern, and only filling before them.
#[inline]
fn read_plain(pattern: &Pattern, format: PackedFormat, bytes: &[u8], bits: u64) -> Option<Moment> {
    let length = pattern
        .plain_length()
        .filter(|&length| length as u64 <= bits / 4)?;
    let number = read_packed_field(bytes, bits, format, false)?;
    let digits = sixteen_digits(number.unsigned_abs(), length)?;
    pattern.read_plain(&digits[digits.len() - length..])
}

/// How many digits the first field may have beyond its letters.
fn first_field_growth(parts: &[Part]) -> usize {
    parts
        .first()
        .and_then(Part::field)
        .map_or(0, |field| usual_digits(field) - field.count)
}

#[inline]
fn check_length(calendar: &BinaryCalendar, bits: u64) -> Result<(), Fault> {
    calendar.check_length(bits).map_err(match calendar {
        BinaryCalendar::Packed { .. } => Fault::processing,
        _ => Fault::schema,
    })
}

fn after_epoch(epoch: CalendarEpoch, nanoseconds: i128) -> Result<Value<'static>, Fault> {
    let local = epoch.nanoseconds + nanoseconds + i128::from(epoch.offset.unwrap_or(0)) * SECOND;
    // Dividing an `i128` is slow, and an `i64` holds the nanoseconds of 292 years.
    let seconds = match i64::try_from(local) {
        Ok(local) => local.div_euclid(SECOND as i64),
        Err(_) => i64::try_from(local.div_euclid(SECOND)).map_err(|_| year_out_of_range())?,
    };
    let nanosecond = (local - i128::from(seconds) * SECOND) as u32;
    moment_at(seconds, nanosecond, epoch.offset).map(Value::DateTime)
}

/// Appends a big-endian field of `bits`, or else of the fewest bytes, and gives its length.
pub(crate) fn format_binary(
    calendar: &BinaryCalendar,
    ty: SimpleType,
    value: &Value,
    bits: Option<u64>,
    host: &dyn Host,
    out: &mut Vec<u8>,
) -> Result<u64, Fault> {
    if let Some(bits) = bits {
        check_length(calendar, bits)?;
    }
    let moment = to_moment(value, ty)?;
    match *calendar {
        BinaryCalendar::Seconds(epoch) => {
            out.extend(since_epoch::<i32>(epoch, &moment, SECOND, "seconds")?.to_be_bytes());
            Ok(32)
        }
        BinaryCalendar::Milliseconds(epoch) => {
            out.extend(
                since_epoch::<i64>(epoch, &moment, MILLISECOND, "milliseconds")?.to_be_bytes(),
            );
            Ok(64)
        }
        BinaryCalendar::Packed {
            format,
            digits: text,
        } => {
            let (plain, mut general) = (Pattern::of(text).write_plain(&moment), String::new());
            let digits = match &plain {
                Some(plain) => plain.as_bytes(),
                None => {
                    format_text(text, ty, value, host, &mut general)?;
                    general.as_bytes()
                }
            };
            if digits.contains(&b'-') {
                return Err(Fault::processing(
                    "a packed date cannot have a negative year",
                ));
            }
            // A leading zero that would cost a whole byte is left out, as in Daffodil.
            let costs_byte =
                matches!(format, PackedFormat::Packed(_)) && digits.len().is_multiple_of(2);
            let shortest = digits
                .strip_prefix(b"0")
                .filter(|_| costs_byte)
                .unwrap_or(digits);
            pack_digits(format, shortest, Sign::Positive, bits, host.limits(), out)
        }
    }
}

fn since_epoch<T: TryFrom<i128>>(
    epoch: CalendarEpoch,
    moment: &Moment,
    unit: i128,
    units: &str,
) -> Result<T, Fault> {
    let nanoseconds = i128::from(moment.utc_seconds()) * SECOND + i128::from(moment.nanosecond)
        - epoch.nanoseconds;
    if nanoseconds % unit != 0 {
        return Err(Fault::processing(format!(
            "the time is not a whole number of {units} from `binaryCalendarEpoch`"
        )));
    }
    T::try_from(nanoseconds / unit).map_err(|_| {
        Fault::processing(format!(
            "the time is more {units} from `binaryCalendarEpoch` than the field can hold"
        ))
    })
}
