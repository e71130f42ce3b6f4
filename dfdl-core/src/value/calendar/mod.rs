//! Dates and times in text and binary (sections 13.11 to 13.13).

mod binary;
mod fields;
mod iso;
mod lexical;
mod plain;
mod read;
#[cfg_attr(feature = "time-zones", path = "rules.rs")]
#[cfg_attr(not(feature = "time-zones"), path = "no_rules.rs")]
mod rules;
#[cfg(test)]
mod tests;
mod week;
mod write;
mod zone;

use std::time::{SystemTime, UNIX_EPOCH};

use dfdl_model::calendar::{FRACTION_DIGITS, Field, Language, Part, Symbol, parse_pattern};
use dfdl_model::value::{Moment, Value};

pub(crate) use binary::{format_binary, parse_binary};
pub use plain::{format_plain_calendar, parse_plain_calendar};

use crate::base::fault::Fault;
use crate::plan::{CalendarZone, Prop, SimpleType, TextCalendar};
use crate::value::host::Host;
use crate::value::number::push_ascii;
use plain::Plain;
use zone::Zone;

/// The greatest year on either side of year 0 that parsing gives, as in Daffodil.
const LAST_YEAR: i64 = 9999;

/// What the last digit of a fraction of a second counts, by the number of digits.
const NANOSECONDS: [u32; FRACTION_DIGITS + 1] = [
    1_000_000_000,
    100_000_000,
    10_000_000,
    1_000_000,
    100_000,
    10_000,
    1000,
    100,
    10,
    1,
];

/// A plan's pattern, ready for use.
struct Pattern<'p> {
    plan: &'p TextCalendar<'p>,
    prepared: &'p Prepared,
}

impl std::ops::Deref for Pattern<'_> {
    type Target = Prepared;

    fn deref(&self) -> &Prepared {
        self.prepared
    }
}

/// What the plan's cache keeps of a pattern.
struct Prepared {
    parts: Vec<Part>,
    plain: Option<Plain>,
    /// `calendarTimeZone`, which is an error only for data that needs it.
    zone: Result<Option<Zone>, Fault>,
    /// `None` where it is computed.
    language: Option<&'static Language>,
    /// The first of the hundred years that two digits can stand for.
    window_start: i64,
}

impl<'p> Pattern<'p> {
    #[inline]
    fn of(plan: &'p TextCalendar<'p>) -> Self {
        let prepared = plan.cache.get(|| Self::prepare(plan));
        Self { plan, prepared }
    }

    #[cold]
    fn prepare(plan: &TextCalendar) -> Prepared {
        // Every letter is allowed in an xs:dateTime, and the planner has checked the rest.
        let parts = parse_pattern(plan.pattern, SimpleType::DateTime).unwrap_or_default();
        let this_year = this_year();
        let language = match plan.language {
            Prop::Const(tag) => Language::find(tag).ok(),
            Prop::Computed(_) => None,
        };
        Prepared {
            plain: language.and_then(|language| Plain::new(plan, &parts, language)),
            parts,
            zone: match plan.zone {
                CalendarZone::Unknown => Ok(None),
                CalendarZone::Offset(seconds) => Ok(Some(Zone::Offset(seconds))),
                CalendarZone::Named { name, observe_dst } => {
                    rules::Rules::named(name).map(|rules| Some(Zone::Rules { rules, observe_dst }))
                }
            },
            language,
            window_start: this_year - (this_year - i64::from(plan.century_start)).rem_euclid(100),
        }
    }

    fn fields(&self) -> impl Iterator<Item = Field> {
        self.parts.iter().filter_map(Part::field)
    }

    fn has(&self, symbol: Symbol) -> bool {
        self.fields().any(|field| field.symbol == symbol)
    }

    fn language(&self, host: &dyn Host) -> Result<&'static Language, Fault> {
        let found = match (self.language, self.plan.language) {
            (Some(language), _) => Ok(language),
            (None, Prop::Const(tag)) => Language::find(tag),
            (None, Prop::Computed(expression)) => Language::find(&host.computed(expression)?),
        };
        found.map_err(|cause| Fault::schema(format!("`calendarLanguage` is not valid: {cause}")))
    }

    #[inline]
    fn full_year(&self, two_digits: i64) -> i64 {
        self.window_start + (two_digits - self.window_start).rem_euclid(100)
    }

    /// The offset that `calendarTimeZone` gives to a time on the clock.
    fn assumed_offset(&self, local_seconds: i64) -> Result<Option<i32>, Fault> {
        let zone = self.zone.as_ref().map_err(Fault::clone)?;
        Ok(zone.as_ref().map(|zone| zone.offset(local_seconds)))
    }

    /// A value with no zone is in that which parsing would assume for it.
    fn offset_of(&self, moment: &Moment) -> Result<Option<i32>, Fault> {
        match moment.offset {
            None => self.assumed_offset(moment.local_seconds()),
            offset => Ok(offset),
        }
    }

    /// The nanoseconds that parsing keeps of the digits after a decimal point.
    ///
    /// Digits are dropped only where `calendarFractionDigits` asks for fewer than a value can hold.
    #[inline]
    fn nanoseconds(&self, digits: &[u8]) -> Result<u32, Fault> {
        let most = usize::from(self.plan.fraction_digits);
        let (kept, finer) = digits.split_at(digits.len().min(most));
        if most == FRACTION_DIGITS && finer.iter().any(|&digit| digit != b'0') {
            return Err(Fault::processing(
                "expected a fraction of a second that is no finer than a nanosecond",
            ));
        }
        Ok(number_of(kept) * NANOSECONDS[kept.len()])
    }

    /// Refuses, unless the policy is lax, a time that the clocks of its zone skipped.
    fn check_exists(&self, zone: Option<&Zone>, local: i64, ty: SimpleType) -> Result<(), Fault> {
        let zone = zone.or(self.zone.as_ref().ok().and_then(Option::as_ref));
        // A date exists even if its midnight does not, and a time has no date.
        if !self.plan.lax
            && ty == SimpleType::DateTime
            && zone.is_some_and(|zone| zone.skips(local))
        {
            return Err(Fault::processing(
                "expected a time that the clocks of its zone did not skip",
            ));
        }
        Ok(())
    }
}

/// The value of at most nine ASCII digits.
#[inline]
fn number_of(digits: &[u8]) -> u32 {
    (digits.iter()).fold(0, |number, digit| number * 10 + u32::from(digit & 15))
}

fn this_year() -> i64 {
    let seconds = SystemTime::now()
        .duration_since(UNIX_EPOCH)
        .map_or(0, |time| time.as_secs());
    Moment::from_days((seconds / 86_400) as i64)
        .unwrap_or(Moment::EPOCH)
        .year
        .into()
}

#[inline]
fn to_value(moment: Moment, ty: SimpleType) -> Value<'static> {
    match ty {
        SimpleType::Date => Value::Date(moment.date_part()),
        SimpleType::Time => Value::Time(moment.time_part()),
        _ => Value::DateTime(moment),
    }
}

#[inline]
fn to_moment(value: &Value, ty: SimpleType) -> Result<Moment, Fault> {
    match (value, ty) {
        (Value::Date(moment), SimpleType::Date)
        | (Value::Time(moment), SimpleType::Time)
        | (Value::DateTime(moment), SimpleType::DateTime)
            if moment.is_valid() =>
        {
            Ok(*moment)
        }
        _ => Err(Fault::processing(format!("the value is not a valid {ty}"))),
    }
}

/// A time on the clock, if its year is in range.
fn moment_at(local_seconds: i64, nanosecond: u32, offset: Option<i32>) -> Result<Moment, Fault> {
    Moment::from_local_seconds(local_seconds, nanosecond, offset)
        .filter(|moment| i64::from(moment.year).abs() <= LAST_YEAR)
        .ok_or_else(year_out_of_range)
}

fn year_out_of_range() -> Fault {
    Fault::processing("expected a date whose year is from -9999 to 9999")
}

/// Reads the bytes of a plain pattern, in an encoding that is compatible with ASCII.
///
/// `None` leaves the text, decoded, to [`parse_text`].
#[inline]
pub(crate) fn parse_ascii(
    calendar: &TextCalendar,
    ty: SimpleType,
    text: &[u8],
) -> Option<Value<'static>> {
    parse_plain_calendar(calendar, text).map(|moment| to_value(moment, ty))
}

pub(crate) fn parse_text(
    calendar: &TextCalendar,
    ty: SimpleType,
    text: &str,
    host: &dyn Host,
) -> Result<Value<'static>, Fault> {
    if let Some(value) = parse_ascii(calendar, ty, text.as_bytes()) {
        return Ok(value);
    }
    let read = if calendar.lexical {
        lexical::read
    } else {
        read::read
    };
    read(&Pattern::of(calendar), ty, text, host).map(|moment| to_value(moment, ty))
}

/// Appends the ASCII text of a value, or nothing where it leaves that to [`format_text`].
#[inline]
pub(crate) fn format_ascii(
    calendar: &TextCalendar,
    ty: SimpleType,
    value: &Value,
    out: &mut Vec<u8>,
) -> bool {
    to_moment(value, ty).is_ok_and(|moment| format_plain_calendar(calendar, &moment, out))
}

/// Appends the text of a value.
pub(crate) fn format_text(
    calendar: &TextCalendar,
    ty: SimpleType,
    value: &Value,
    host: &dyn Host,
    out: &mut String,
) -> Result<(), Fault> {
    let (pattern, moment) = (Pattern::of(calendar), to_moment(value, ty)?);
    match pattern.write_plain(&moment) {
        Some(text) => push_ascii(text.as_bytes(), out),
        None => write::write(&pattern, ty, &moment, host, out)?,
    }
    Ok(())
}
