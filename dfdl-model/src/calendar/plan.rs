//! The plan of a calendar.

use crate::plan::{Cache, PackedFormat, Prop};

/// A pattern and the properties that qualify it. Those that the pattern does not need have fixed values.
#[derive(Clone, Copy, Debug)]
pub struct TextCalendar<'p> {
    /// Known to be valid for the type.
    pub pattern: &'p str,
    /// Whether every lexical form of XSD is read and written, with `pattern` for the usual one.
    pub lexical: bool,
    pub lax: bool,
    pub zone: CalendarZone<'p>,
    pub weeks: WeekRule,
    pub century_start: u8,
    /// How many digits of a fraction of a second parsing keeps.
    pub fraction_digits: u8,
    pub language: Prop<'p, &'p str>,
    pub cache: &'p Cache,
}
const_struct!(TextCalendar<'_> { pattern, lexical, lax, zone, weeks, century_start, fraction_digits, language, cache });

/// `calendarTimeZone`
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum CalendarZone<'p> {
    Unknown,
    /// Seconds east of UTC.
    Offset(i32),
    /// An IANA name, which only the run time can look up.
    Named {
        name: &'p str,
        observe_dst: bool,
    },
}
const_enum!(CalendarZone<'_> { Unknown, Offset(seconds), Named { name, observe_dst } });

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct WeekRule {
    /// Counted from 0 for Sunday.
    pub first_day: u8,
    pub days_in_first_week: u8,
}
const_struct!(WeekRule {
    first_day,
    days_in_first_week
});

#[derive(Clone, Copy, Debug)]
pub enum BinaryCalendar<'p> {
    /// Packed digits that follow a pattern.
    Packed {
        format: PackedFormat,
        digits: &'p TextCalendar<'p>,
    },
    Seconds(CalendarEpoch),
    Milliseconds(CalendarEpoch),
}
const_enum!(BinaryCalendar<'_> { Packed { format, digits }, Seconds(epoch), Milliseconds(epoch) });

/// `binaryCalendarEpoch`, whose zone every value takes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct CalendarEpoch {
    /// From 1970-01-01T00:00:00Z.
    pub nanoseconds: i128,
    pub offset: Option<i32>,
}
const_struct!(CalendarEpoch {
    nanoseconds,
    offset
});
