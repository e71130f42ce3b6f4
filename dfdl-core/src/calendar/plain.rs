//! The direct path for patterns of fixed length, such as `yyyy-MM-dd` and `HHmmss`.

use std::ops::Range;

use dfdl_model::calendar::{Field, Part, Symbol};
use dfdl_model::value::Moment;

use super::Pattern;
use crate::plan::{CalendarZone, Prop, TextCalendar};

pub(super) struct Plain {
    /// The ASCII text, with zeros for the digits.
    template: Vec<u8>,
    /// The positions of the literal bytes.
    literals: Vec<usize>,
    fields: Vec<(Symbol, Range<usize>)>,
    offset: Option<i32>,
}

impl Plain {
    pub(super) fn new(plan: &TextCalendar, parts: &[Part]) -> Option<Self> {
        use Symbol::*;
        let offset = match (plan.zone, plan.language) {
            (CalendarZone::Named { .. }, _) | (_, Prop::Computed(_)) => return None,
            (CalendarZone::Offset(seconds), _) => Some(seconds),
            (CalendarZone::Unknown, _) => None,
        };
        let mut plain = Self {
            template: Vec::new(),
            literals: Vec::new(),
            fields: Vec::new(),
            offset,
        };
        for part in parts {
            let start = plain.template.len();
            match *part {
                Part::Literal(ref text) if text.is_ascii() => {
                    plain.template.extend_from_slice(text.as_bytes());
                    plain.literals.extend(start..start + text.len());
                }
                Part::Field(Field { symbol, count })
                    if matches!(
                        (symbol, count),
                        (YearOfEra | Year, 4)
                            | (YearOfEra | Month | Day | Hour0To23 | Minute | Second, 2)
                            | (Fraction, _)
                    ) =>
                {
                    plain.template.resize(start + count, b'0');
                    plain.fields.push((symbol, start..start + count));
                }
                _ => return None,
            }
        }
        Some(plain)
    }
}

/// Reads ASCII text that fills a plain pattern exactly. `None` leaves it to the general routine.
pub fn parse_plain_calendar(calendar: &TextCalendar, text: &[u8]) -> Option<Moment> {
    let pattern = Pattern::of(calendar);
    let plain = pattern.plain.as_ref()?;
    if text.len() != plain.template.len()
        || plain
            .literals
            .iter()
            .any(|&at| text[at] != plain.template[at])
    {
        return None;
    }
    let mut moment = Moment {
        offset: plain.offset,
        ..Moment::EPOCH
    };
    for (symbol, place) in &plain.fields {
        let digits = &text[place.clone()];
        let number = digits.iter().try_fold(0, |number, &digit| {
            digit
                .is_ascii_digit()
                .then(|| number * 10 + i32::from(digit & 15))
        })?;
        match symbol {
            Symbol::Month => moment.month = number as u8,
            Symbol::Day => moment.day = number as u8,
            Symbol::Hour0To23 => moment.hour = number as u8,
            Symbol::Minute => moment.minute = number as u8,
            Symbol::Second => moment.second = number as u8,
            Symbol::Fraction => moment.nanosecond = pattern.nanoseconds(digits),
            _ if digits.len() == 2 => moment.year = pattern.full_year(number.into()) as i32,
            _ => moment.year = number,
        }
    }
    (moment.year > 0 && moment.is_valid()).then_some(moment)
}

/// Appends the ASCII text of a valid value, or nothing where it leaves that to the general routine.
pub fn format_plain_calendar(calendar: &TextCalendar, moment: &Moment, out: &mut Vec<u8>) -> bool {
    let Some(plain) = Pattern::of(calendar)
        .prepared
        .plain
        .as_ref()
        .filter(|_| (1..=9999).contains(&moment.year))
    else {
        return false;
    };
    if calendar.lexical
        && (moment.nanosecond != 0
            || moment
                .offset
                .is_some_and(|offset| Some(offset) != plain.offset))
    {
        return false;
    }
    let start = out.len();
    out.extend_from_slice(&plain.template);
    let text = &mut out[start..];
    for (symbol, place) in &plain.fields {
        let mut number = match symbol {
            Symbol::Month => moment.month.into(),
            Symbol::Day => moment.day.into(),
            Symbol::Hour0To23 => moment.hour.into(),
            Symbol::Minute => moment.minute.into(),
            Symbol::Second => moment.second.into(),
            Symbol::Fraction => super::write::fraction(moment, place.len()),
            _ => moment.year as u32,
        };
        for digit in text[place.clone()].iter_mut().rev() {
            *digit = b'0' + (number % 10) as u8;
            number /= 10;
        }
    }
    true
}
