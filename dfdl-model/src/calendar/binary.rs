//! Calendars with a binary representation (section 13.13).

use super::plan::{BinaryCalendar, CalendarEpoch, CalendarZone, TextCalendar};
use super::text::{PLAIN_PATTERN, PatternKind};
use super::{Part, parse_pattern, plan_text_calendar};
use crate::diagnostic::Checked;
use crate::number::plan_sign_codes;
use crate::plan::PackedFormat;
use crate::property::keywords::{Keyword, keywords};
use crate::property::{Lookup, Property};
use crate::value::{SimpleType, Value, parse_lexical};

keywords! {
    Rep { Packed = "packed", Bcd = "bcd", Ibm4690 = "ibm4690Packed", Seconds = "binarySeconds", Milliseconds = "binaryMilliseconds" }
}

/// Plans a binary `xs:date`, `xs:time` or `xs:dateTime`.
pub fn plan_binary_calendar<'p>(
    lookup: &mut Lookup<'_, 'p>,
    ty: SimpleType,
) -> Checked<&'p BinaryCalendar<'p>> {
    let rep: Rep = lookup.keyword(Property::BinaryCalendarRep)?;
    let calendar = match rep {
        Rep::Seconds | Rep::Milliseconds if ty != SimpleType::DateTime => {
            let message = format!(
                "`{}` can represent only an xs:dateTime, not an {ty}",
                rep.word()
            );
            return Err(lookup.error(Property::BinaryCalendarRep, message));
        }
        Rep::Seconds => BinaryCalendar::Seconds(plan_epoch(lookup)?),
        Rep::Milliseconds => BinaryCalendar::Milliseconds(plan_epoch(lookup)?),
        Rep::Bcd => plan_packed(lookup, ty, Ok(PackedFormat::Bcd))?,
        Rep::Ibm4690 => plan_packed(lookup, ty, Ok(PackedFormat::Ibm4690))?,
        Rep::Packed => {
            let format = plan_sign_codes(lookup).map(PackedFormat::Packed);
            plan_packed(lookup, ty, format)?
        }
    };
    Ok(lookup.alloc(calendar))
}

fn plan_packed<'p>(
    lookup: &mut Lookup<'_, 'p>,
    ty: SimpleType,
    format: Checked<PackedFormat>,
) -> Checked<BinaryCalendar<'p>> {
    if lookup.keyword::<PatternKind>(Property::CalendarPatternKind)? == PatternKind::Implicit
        || lookup.text(Property::CalendarPattern)? == PLAIN_PATTERN
    {
        let message = "a packed calendar needs a `calendarPattern`, with `calendarPatternKind` set to `explicit`";
        return Err(lookup.error(Property::CalendarPatternKind, message));
    }
    let mut digits = plan_text_calendar(lookup, ty)?;
    if matches!(format, Ok(PackedFormat::Bcd | PackedFormat::Ibm4690))
        && !matches!(digits.zone, CalendarZone::Unknown)
        && lookup.follows_daffodil()?
    {
        digits = lookup.alloc(TextCalendar {
            zone: CalendarZone::Unknown,
            ..*digits
        });
    }
    let all_digits = parse_pattern(digits.pattern, ty)
        .iter()
        .flatten()
        .all(|part| match part {
            Part::Field(field) => field.is_numeric(),
            Part::Literal(text) => text.bytes().all(|byte| byte.is_ascii_digit()),
        });
    if !all_digits {
        return Err(lookup.invalid(
            Property::CalendarPattern,
            "a packed calendar's pattern must give only digits",
        ));
    }
    Ok(BinaryCalendar::Packed {
        format: format?,
        digits,
    })
}

fn plan_epoch(lookup: &mut Lookup<'_, '_>) -> Checked<CalendarEpoch> {
    lookup.parsed(Property::BinaryCalendarEpoch, |text| {
        match parse_lexical(SimpleType::DateTime, text) {
            Ok(Value::DateTime(epoch)) => Ok(CalendarEpoch {
                nanoseconds: i128::from(epoch.utc_seconds()) * 1_000_000_000
                    + i128::from(epoch.nanosecond),
                offset: epoch.offset,
            }),
            _ => Err(format!(
                "`{text}` is not an xs:dateTime, such as `1970-01-01T00:00:00Z`"
            )),
        }
    })
}

impl BinaryCalendar<'_> {
    /// The only length that a count of seconds or milliseconds can have.
    pub fn fixed_bits(&self) -> Option<u64> {
        match self {
            Self::Packed { .. } => None,
            Self::Seconds(_) => Some(32),
            Self::Milliseconds(_) => Some(64),
        }
    }

    /// Checks a length against section 12.3.7.2.
    #[inline]
    pub fn check_length(&self, bits: u64) -> Result<(), &'static str> {
        let (fits, rule) = match self {
            Self::Packed { .. } => (
                bits > 0 && bits.is_multiple_of(4),
                "a packed calendar must have a positive multiple of 4 bits",
            ),
            Self::Seconds(_) => (
                bits == 32,
                "a calendar in `binarySeconds` must have 32 bits",
            ),
            Self::Milliseconds(_) => (
                bits == 64,
                "a calendar in `binaryMilliseconds` must have 64 bits",
            ),
        };
        if fits { Ok(()) } else { Err(rule) }
    }
}
