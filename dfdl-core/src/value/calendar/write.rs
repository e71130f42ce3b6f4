//! Writing a date or time by a pattern (section 13.11.1).

use dfdl_model::calendar::{Field, Part, Symbol};
use dfdl_model::value::Moment;

use super::{LAST_YEAR, NANOSECONDS, Pattern, iso, lexical, week, zone};
use crate::base::fault::Fault;
use crate::plan::SimpleType;
use crate::value::host::Host;
use crate::value::number::push_ascii;

pub(super) fn write(
    pattern: &Pattern,
    ty: SimpleType,
    moment: &Moment,
    host: &dyn Host,
    out: &mut String,
) -> Result<(), Fault> {
    if i64::from(moment.year).abs() > LAST_YEAR {
        return Err(Fault::processing(format!(
            "the year {} is not from -9999 to 9999",
            moment.year
        )));
    }
    if pattern.plan.lexical {
        return lexical::write(pattern, ty, moment, out);
    }
    let language = pattern.language(host)?;
    for part in &pattern.parts {
        match *part {
            Part::Literal(ref text) => out.push_str(text),
            Part::Field(field) if field.symbol == Symbol::Iso8601 => iso::write(moment, ty, out)?,
            Part::Field(field) if field.symbol.is_zone() => {
                push_ascii(&zone::text(field, offset(pattern, moment)?)?, out)
            }
            Part::Field(field) if field.is_word() => {
                out.push_str(language.word(field, word_index(field, moment)))
            }
            Part::Field(field) => push_number(number(pattern, field, moment)?, field.count, out),
        }
    }
    Ok(())
}

fn offset(pattern: &Pattern, moment: &Moment) -> Result<i32, Fault> {
    pattern.offset_of(moment)?.ok_or_else(|| {
        let pattern = pattern.plan.pattern;
        Fault::processing(format!("the pattern `{pattern}` has a time zone, but the value has none and `calendarTimeZone` is empty"))
    })
}

pub(super) fn word_index(field: Field, moment: &Moment) -> usize {
    match field.symbol {
        Symbol::Era => usize::from(moment.year > 0),
        Symbol::Month => usize::from(moment.month - 1),
        Symbol::HalfDay => usize::from(moment.hour / 12),
        _ => week::weekday(moment.days()) as usize,
    }
}

fn number(pattern: &Pattern, field: Field, moment: &Moment) -> Result<i64, Fault> {
    let rule = pattern.plan.weeks;
    let (year, day, hour) = (
        i64::from(moment.year),
        i64::from(moment.day),
        i64::from(moment.hour),
    );
    let number = match field.symbol {
        Symbol::YearOfEra if year < 1 && pattern.has(Symbol::Era) => 1 - year,
        Symbol::YearOfEra if year < 1 && (!pattern.plan.lax || field.is_short_year()) => {
            return Err(Fault::processing(
                "a year before 1 needs the pattern letter `u`, or `G` beside `y`",
            ));
        }
        Symbol::YearOfEra | Symbol::Year => year,
        Symbol::WeekYear => week::week_year(rule, moment).into(),
        Symbol::Month => moment.month.into(),
        Symbol::Day => day,
        Symbol::LocalWeekday => week::place_in_week(rule, week::weekday(moment.days())) + 1,
        Symbol::DayOfYear => moment.days() - week::new_year(moment.year) + 1,
        Symbol::WeekdayInMonth => (day - 1) / 7 + 1,
        Symbol::WeekOfYear => week::week_number(
            rule,
            week::new_year(week::week_year(rule, moment)),
            moment.days(),
        ),
        Symbol::WeekOfMonth => week::week_number(rule, moment.days() - day + 1, moment.days()),
        Symbol::Hour1To12 => (hour + 11) % 12 + 1,
        Symbol::Hour0To23 => hour,
        Symbol::Hour1To24 => (hour + 23) % 24 + 1,
        Symbol::Hour0To11 => hour % 12,
        Symbol::Minute => moment.minute.into(),
        Symbol::Second => moment.second.into(),
        _ => fraction(moment, field.count).into(),
    };
    Ok(if field.is_short_year() {
        number % 100
    } else {
        number
    })
}

/// The first `digits` digits of the fraction of a second.
#[inline]
pub(super) fn fraction(moment: &Moment, digits: usize) -> u32 {
    moment.nanosecond / NANOSECONDS[digits]
}

/// Appends a number with at least `width` digits.
pub(super) fn push_number(number: i64, width: usize, out: &mut String) {
    if number < 0 {
        out.push('-');
    }
    let mut digits = [b'0'; 20];
    let (mut rest, mut start) = (number.unsigned_abs(), digits.len());
    while rest > 0 {
        start -= 1;
        digits[start] += (rest % 10) as u8;
        rest /= 10;
    }
    for _ in digits.len() - start..width {
        out.push('0');
    }
    digits[start..]
        .iter()
        .for_each(|&digit| out.push(digit.into()));
}
