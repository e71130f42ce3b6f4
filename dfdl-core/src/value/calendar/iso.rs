//! The pattern letter `I`: the W3C's profile of ISO 8601 (section 13.11.1).

use dfdl_model::calendar::{FRACTION_DIGITS, Field, Symbol};
use dfdl_model::value::Moment;

use super::fields::Fields;
use super::read::{leading_digits, take_number};
use super::write::{fraction, push_number};
use super::zone;
use crate::base::fault::Fault;
use crate::plan::SimpleType;
use crate::value::number::push_ascii;

/// Reads any of the granularities that `ty` allows.
pub(super) fn read<'t>(text: &mut &'t str, ty: SimpleType, fields: &mut Fields<'t>) -> Option<()> {
    let mut field = |text: &mut &str, before: &str, digits: usize, symbol: Symbol| {
        *text = text
            .strip_prefix(before)
            .filter(|rest| leading_digits(rest) == digits)?;
        fields.set(symbol, take_number(text, digits));
        Some(())
    };
    if ty == SimpleType::Time {
        field(text, "", 2, Symbol::Hour0To23)?;
    } else {
        field(text, "", 4, Symbol::Year)?;
        let has_day = field(text, "-", 2, Symbol::Month)
            .and_then(|()| field(text, "-", 2, Symbol::Day))
            .is_some();
        if !has_day || ty == SimpleType::Date || field(text, "T", 2, Symbol::Hour0To23).is_none() {
            return Some(());
        }
    }
    field(text, ":", 2, Symbol::Minute)?;
    if field(text, ":", 2, Symbol::Second).is_some()
        && let Some(rest) = text.strip_prefix('.')
        && let count @ 1.. = leading_digits(rest)
    {
        fields.fraction = &rest[..count];
        *text = &rest[count..];
    }
    if text.starts_with('Z') || text.starts_with(['+', '-']) && text.get(3..4) == Some(":") {
        fields.zone = Some(zone::read(text).ok()?);
    }
    Some(())
}

/// Writes the fullest granularity, with a zone where a time has one.
pub(super) fn write(moment: &Moment, ty: SimpleType, out: &mut String) -> Result<(), Fault> {
    let mut push = |before: &str, number: i64, width: usize| {
        out.push_str(before);
        push_number(number, width, out);
    };
    if ty != SimpleType::Time {
        if moment.year < 0 {
            return Err(Fault::processing(
                "the pattern letter `I` cannot write a negative year",
            ));
        }
        push("", moment.year.into(), 4);
        push("-", moment.month.into(), 2);
        push("-", moment.day.into(), 2);
    }
    if ty == SimpleType::Date {
        return Ok(());
    }
    push(
        if ty == SimpleType::Time { "" } else { "T" },
        moment.hour.into(),
        2,
    );
    push(":", moment.minute.into(), 2);
    push(":", moment.second.into(), 2);
    let digits = match moment.nanosecond {
        whole if whole.is_multiple_of(1_000_000) => 3,
        whole if whole.is_multiple_of(1000) => 6,
        _ => FRACTION_DIGITS,
    };
    push(".", fraction(moment, digits).into(), digits);
    let extended = Field {
        symbol: Symbol::ZoneIso,
        count: 3,
    };
    if let Some(offset) = moment.offset {
        push_ascii(&zone::text(extended, offset)?, out);
    }
    Ok(())
}
