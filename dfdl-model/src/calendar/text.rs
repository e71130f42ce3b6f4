//! The properties that qualify a calendar's pattern (section 13.11).

use std::ops::RangeInclusive;

use super::plan::{CalendarZone, TextCalendar, WeekRule};
use super::{FRACTION_DIGITS, Field, Language, Part, Symbol, check_language_tag, parse_pattern};
use crate::diagnostic::Checked;
use crate::plan::Prop;
use crate::property::keywords::keywords;
use crate::property::{Lookup, Property, is_expression};
use crate::value::SimpleType;

keywords! {
    PatternKind { Explicit = "explicit", Implicit = "implicit" }
    CheckPolicy { Strict = "strict", Lax = "lax" }
    Weekday { Sunday = "Sunday", Monday = "Monday", Tuesday = "Tuesday", Wednesday = "Wednesday", Thursday = "Thursday", Friday = "Friday", Saturday = "Saturday" }
}

/// The `calendarPattern` of the base format: the lexical form of XSD, which loses nothing.
pub(super) const PLAIN_PATTERN: &str = "plain";

/// The least precision that section 13.11.1 allows.
const MILLISECOND_DIGITS: u8 = 3;

/// Plans an `xs:date`, `xs:time` or `xs:dateTime` as text.
pub fn plan_text_calendar<'p>(
    lookup: &mut Lookup<'_, 'p>,
    ty: SimpleType,
) -> Checked<&'p TextCalendar<'p>> {
    let written = match lookup.keyword(Property::CalendarPatternKind)? {
        PatternKind::Explicit => Some(lookup.text(Property::CalendarPattern)?),
        PatternKind::Implicit => None,
    };
    let lexical = written == Some(PLAIN_PATTERN);
    let pattern = match (written, ty) {
        (Some(pattern), _) if !lexical => pattern,
        (Some(_), SimpleType::Time) => "HH:mm:ss",
        // `u` is `y` for the years of our era, and can write those before it too.
        (_, SimpleType::Date) => "uuuu-MM-dd",
        (_, SimpleType::Time) => "HH:mm:ssZ",
        _ => "uuuu-MM-dd'T'HH:mm:ss",
    };
    let parts = parse_pattern(pattern, ty)
        .map_err(|cause| lookup.invalid(Property::CalendarPattern, cause));
    let fields: Vec<Field> = parts.iter().flatten().filter_map(Part::field).collect();
    let has = |test: fn(Field) -> bool| fields.iter().copied().any(test);

    let policy = lookup.keyword::<CheckPolicy>(Property::CalendarCheckPolicy);
    let zone = plan_zone(lookup);
    let language = plan_language(lookup, has(Field::is_word));
    let counts_weeks = has(|field| {
        matches!(
            field.symbol,
            Symbol::WeekYear | Symbol::WeekOfYear | Symbol::WeekOfMonth
        )
    });
    let first_day = match counts_weeks
        || has(|field| matches!(field.symbol, Symbol::LocalWeekday | Symbol::WeekdayInMonth))
    {
        true => lookup.keyword(Property::CalendarFirstDayOfWeek),
        false => Ok(Weekday::Sunday),
    };
    let days_in_first_week = small(
        lookup,
        Property::CalendarDaysInFirstWeek,
        1..=7,
        counts_weeks,
    );
    // A year that other digits follow at once may be cut to two digits.
    let may_cut_year = parts.iter().flat_map(|parts| parts.windows(2)).any(|pair| {
        pair[0].field().is_some_and(Field::is_long_year)
            && pair[1].field().is_some_and(Field::is_numeric)
    });
    let has_century = has(Field::is_short_year)
        || may_cut_year && lookup.peek(Property::CalendarCenturyStart).is_some();
    let century_start = small(lookup, Property::CalendarCenturyStart, 0..=99, has_century);
    let is_precise =
        has(|field| field.symbol == Symbol::Fraction && field.count > MILLISECOND_DIGITS.into())
            || ty != SimpleType::Date && has(|field| field.symbol == Symbol::Iso8601);
    let fraction_digits =
        match is_precise && lookup.optional(Property::CalendarFractionDigits).is_some() {
            true => small(
                lookup,
                Property::CalendarFractionDigits,
                MILLISECOND_DIGITS..=9,
                true,
            ),
            false => Ok(FRACTION_DIGITS as u8),
        };
    parts?;
    Ok(lookup.alloc(TextCalendar {
        pattern,
        lexical,
        lax: policy? == CheckPolicy::Lax,
        zone: zone?,
        weeks: WeekRule {
            first_day: first_day? as u8,
            days_in_first_week: days_in_first_week?,
        },
        century_start: century_start?,
        fraction_digits: fraction_digits?,
        language: language?,
        cache: lookup.cache(),
    }))
}

/// A number within a range. One that is not needed is still checked, but gives the range's start.
fn small(
    lookup: &mut Lookup<'_, '_>,
    property: Property,
    range: RangeInclusive<u8>,
    needed: bool,
) -> Checked<u8> {
    let (least, most) = (*range.start(), *range.end());
    let parse = |text: &str| {
        let number = text.parse().ok().filter(|number| range.contains(number));
        number.ok_or_else(|| format!("`{text}` is not a number from {least} to {most}"))
    };
    if needed {
        return lookup.parsed(property, parse);
    }
    match lookup.peek(property).map(|found| parse(found.value)) {
        Some(Err(cause)) => Err(lookup.invalid(property, cause)),
        _ => Ok(least),
    }
}

fn plan_language<'p>(lookup: &mut Lookup<'_, 'p>, needed: bool) -> Checked<Prop<'p, &'p str>> {
    let written = lookup
        .peek(Property::CalendarLanguage)
        .map(|found| found.value);
    if needed || written.is_some_and(is_expression) {
        return lookup.computable(Property::CalendarLanguage, SimpleType::String, |tag| {
            Language::find(tag).map(|_| tag)
        });
    }
    match written.map(check_language_tag) {
        Some(Err(cause)) => Err(lookup.invalid(Property::CalendarLanguage, cause)),
        _ => Ok(Prop::Const("en")),
    }
}

fn plan_zone<'p>(lookup: &mut Lookup<'_, 'p>) -> Checked<CalendarZone<'p>> {
    let name = lookup.text(Property::CalendarTimeZone)?;
    if name.is_empty() {
        return Ok(CalendarZone::Unknown);
    }
    if let Some(seconds) = name.strip_prefix("UTC").and_then(parse_offset) {
        return Ok(CalendarZone::Offset(seconds));
    }
    let is_iana = name.starts_with(|first: char| first.is_ascii_alphabetic())
        && !name.starts_with("UTC")
        && name
            .bytes()
            .all(|byte| byte.is_ascii_alphanumeric() || b"/_+-".contains(&byte));
    if !is_iana {
        let cause = format!(
            "`{name}` is not empty, an offset like `UTC-05:00` or a name like `America/New_York`"
        );
        return Err(lookup.invalid(Property::CalendarTimeZone, cause));
    }
    Ok(CalendarZone::Named {
        name,
        observe_dst: lookup.yes(Property::CalendarObserveDst)?,
    })
}

/// What follows `UTC`: nothing, or a sign and hours with optional minutes and seconds.
fn parse_offset(text: &str) -> Option<i32> {
    let (sign, numbers) = match text.split_at_checked(1) {
        None if text.is_empty() => return Some(0),
        Some(("+", numbers)) => (1, numbers),
        Some(("-", numbers)) => (-1, numbers),
        _ => return None,
    };
    let mut units = [(3600, 1, 19), (60, 2, 59), (1, 2, 59)].into_iter();
    numbers.split(':').try_fold(0, |total, digits| {
        let (seconds, fewest_digits, most) = units.next()?;
        let fits = (fewest_digits..=2).contains(&digits.len())
            && digits.bytes().all(|byte| byte.is_ascii_digit());
        let number: i32 = digits
            .parse()
            .ok()
            .filter(|&number| fits && number <= most)?;
        Some(total + sign * number * seconds)
    })
}

#[cfg(test)]
mod tests {
    use super::parse_offset;

    #[test]
    fn offsets_follow_the_expression_of_table_39() {
        for (text, seconds) in [
            ("", 0),
            ("+1", 3600),
            ("-05:30", -19_800),
            ("+1:00:07", 3607),
        ] {
            assert_eq!(parse_offset(text), Some(seconds), "{text}");
        }
        for text in [
            "1",
            "+",
            "+20",
            "+0100",
            "+1:5",
            "+1:60",
            "+1:00:00:00",
            "++1",
            "é",
        ] {
            assert_eq!(parse_offset(text), None, "{text}");
        }
    }
}
