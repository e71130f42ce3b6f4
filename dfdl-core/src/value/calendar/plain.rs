//! Patterns whose fields have fixed places, such as `yyyy-MM-dd`, `HHmmss` and `dd/MMM/yyyy:HH:mm Z`.
//!
//! Each routine gives `None` for whatever it leaves to the general ones, errors included.

use std::ops::Range;

use dfdl_model::calendar::{Field, Language, Part, Symbol};
use dfdl_model::value::Moment;

use super::Pattern;
use super::write::{fraction, word_index};
use super::zone::{self, LONGEST_ZONE};
use crate::plan::{CalendarZone, TextCalendar};

/// The most bytes before the zone.
const LONGEST: usize = 40;
const BUFFER: usize = LONGEST + LONGEST_ZONE;
/// The letters of each abbreviated month and weekday.
const WORD: usize = 3;
/// The century, year, month, day, hour, minute and second of a pattern that lacks them.
const ABSENT: &[u8; 14] = b"19700101000000";

pub(super) struct Plain {
    /// The ASCII text, with zeros for the fields. [`ABSENT`] follows at [`LONGEST`].
    template: [u8; BUFFER],
    /// How far each byte may be from the template's, by exclusive or.
    slack: [u8; LONGEST],
    length: usize,
    /// Where each pair of digits is, in the order of [`ABSENT`].
    pairs: [u8; 7],
    is_short_year: bool,
    fraction: Range<usize>,
    words: Vec<Words>,
    /// The zone that ends the pattern.
    zone: Option<Field>,
    /// `calendarTimeZone`
    offset: Option<i32>,
}

/// A month or a weekday.
struct Words {
    field: Field,
    start: usize,
    words: Vec<[u8; WORD]>,
}

/// The text of a value.
pub(super) struct Written {
    buffer: [u8; BUFFER],
    length: usize,
}

impl Written {
    #[inline]
    pub(super) fn as_bytes(&self) -> &[u8] {
        &self.buffer[..self.length]
    }
}

impl Plain {
    pub(super) fn new(plan: &TextCalendar, parts: &[Part], language: &Language) -> Option<Self> {
        let mut plain = Self {
            template: [0; BUFFER],
            slack: [0; LONGEST],
            length: 0,
            pairs: std::array::from_fn(|index| (LONGEST + 2 * index) as u8),
            is_short_year: false,
            fraction: 0..0,
            words: Vec::new(),
            zone: parts.last()?.field().filter(|field| field.symbol.is_zone()),
            offset: match plan.zone {
                CalendarZone::Named { .. } => return None,
                CalendarZone::Offset(seconds) => Some(seconds),
                CalendarZone::Unknown => None,
            },
        };
        plain.template[LONGEST..][..ABSENT.len()].copy_from_slice(ABSENT);
        let count = |symbol| {
            (parts.iter().filter_map(Part::field))
                .filter(|field| field.symbol == symbol)
                .count()
        };
        for (index, part) in parts[..parts.len() - usize::from(plain.zone.is_some())]
            .iter()
            .enumerate()
        {
            match *part {
                Part::Literal(ref text) if text.is_ascii() => plain.push(text.as_bytes(), 0)?,
                // Only beside the day of the month does the weekday decide nothing.
                Part::Field(field)
                    if field.symbol == Symbol::Weekday && count(Symbol::Day) == 0 =>
                {
                    return None;
                }
                Part::Field(field) if count(field.symbol) == 1 => {
                    plain.add(field, parts.get(index + 1), language)?
                }
                _ => return None,
            }
        }
        (count(Symbol::Year) + count(Symbol::YearOfEra) < 2).then_some(plain)
    }

    fn push(&mut self, text: &[u8], slack: u8) -> Option<()> {
        let place = self.length..self.length + text.len();
        self.slack.get_mut(place.clone())?.fill(slack);
        self.length = place.end;
        self.template[place].copy_from_slice(text);
        Some(())
    }

    fn add(&mut self, field: Field, next: Option<&Part>, language: &Language) -> Option<()> {
        use Symbol::*;
        let start = self.length;
        let pair = [YearOfEra, Month, Day, Hour0To23, Minute, Second]
            .iter()
            .position(|&symbol| symbol == field.symbol);
        match (field.symbol, field.count) {
            (YearOfEra | Year, 4) => {
                (self.pairs[0], self.pairs[1]) = (start as u8, start as u8 + 2)
            }
            (Fraction, digits) => self.fraction = start..start + digits,
            (_, 2) => self.pairs[1 + pair?] = start as u8,
            (Month | Weekday, WORD) => {
                let count = if field.symbol == Month { 12 } else { 7 };
                let words = words(language, field, count, next)?;
                self.words.push(Words {
                    field,
                    start,
                    words,
                });
            }
            _ => return None,
        }
        self.is_short_year |= field.is_short_year();
        self.push(
            &vec![b'0'; field.count],
            if field.is_word() { u8::MAX } else { 9 },
        )
    }
}

/// The words of a field, if all have three ASCII letters and `next` cannot make one of them longer.
fn words(
    language: &Language,
    field: Field,
    count: usize,
    next: Option<&Part>,
) -> Option<Vec<[u8; WORD]>> {
    let is_apart = match next {
        Some(Part::Literal(text)) => {
            !text.starts_with(|first: char| first.is_alphabetic() || first == '.')
        }
        Some(Part::Field(field)) => field.is_numeric(),
        None => true,
    };
    let word = |index| {
        let word: [u8; WORD] = language.word(field, index).as_bytes().try_into().ok()?;
        (is_apart && word.iter().all(u8::is_ascii_alphabetic)).then_some(word)
    };
    (0..count).map(word).collect()
}

impl Pattern<'_> {
    /// The number of bytes before the zone.
    #[inline]
    pub(super) fn plain_length(&self) -> Option<usize> {
        Some(self.plain.as_ref()?.length)
    }

    pub(super) fn read_plain(&self, text: &[u8]) -> Option<Moment> {
        let plain = self.plain.as_ref()?;
        let (text, rest) = text.split_at_checked(plain.length)?;
        // A buffer of constant size is checked in a few wide steps, and read with no more checks.
        let mut buffer = plain.template;
        buffer[..text.len()].copy_from_slice(text);
        let excess = |at: usize| (buffer[at] ^ plain.template[at]).saturating_sub(plain.slack[at]);
        if (0..LONGEST).fold(0, |any, at| any | excess(at)) != 0 {
            return None;
        }
        let digit = |at: u8| buffer[usize::from(at) % BUFFER] & 15;
        let pair = |index: usize| digit(plain.pairs[index]) * 10 + digit(plain.pairs[index] + 1);
        let mut moment = Moment {
            year: match plain.is_short_year {
                true => self.full_year(pair(1).into()) as i32,
                false => i32::from(pair(0)) * 100 + i32::from(pair(1)),
            },
            month: pair(2),
            day: pair(3),
            hour: pair(4),
            minute: pair(5),
            second: pair(6),
            nanosecond: 0,
            offset: match plain.zone {
                None => rest.is_empty().then_some(plain.offset)?,
                Some(_) => Some(zone::read_plain(rest)?),
            },
        };
        if !plain.fraction.is_empty() {
            moment.nanosecond = self.nanoseconds(&text[plain.fraction.clone()]).ok()?;
        }
        for Words {
            field,
            start,
            words,
        } in &plain.words
        {
            let found = text[*start..].first_chunk()?;
            let index = words.iter().position(|word| word == found)?;
            if field.symbol == Symbol::Month {
                moment.month = index as u8 + 1;
            }
        }
        (moment.year > 0 && moment.is_valid()).then_some(moment)
    }

    /// `moment` must be valid.
    pub(super) fn write_plain(&self, moment: &Moment) -> Option<Written> {
        let plain = self.plain.as_ref()?;
        let has_own_zone = moment.offset.is_some() && moment.offset != plain.offset;
        if !(1..=9999).contains(&moment.year)
            || self.plan.lexical && (moment.nanosecond != 0 || has_own_zone)
        {
            return None;
        }
        let (mut buffer, mut length) = (plain.template, plain.length);
        let Moment {
            year,
            month,
            day,
            hour,
            minute,
            second,
            ..
        } = *moment;
        let pairs = [
            (year / 100) as u8,
            (year % 100) as u8,
            month,
            day,
            hour,
            minute,
            second,
        ];
        for (at, pair) in plain.pairs.into_iter().map(usize::from).zip(pairs) {
            buffer[at % BUFFER] = b'0' + pair / 10;
            buffer[(at + 1) % BUFFER] = b'0' + pair % 10;
        }
        if !plain.fraction.is_empty() {
            let mut number = fraction(moment, plain.fraction.len());
            for digit in buffer[plain.fraction.clone()].iter_mut().rev() {
                *digit = b'0' + (number % 10) as u8;
                number /= 10;
            }
        }
        for Words {
            field,
            start,
            words,
        } in &plain.words
        {
            buffer[*start..][..WORD].copy_from_slice(&words[word_index(*field, moment)]);
        }
        if let Some(field) = plain.zone {
            let zone = zone::text(field, moment.offset.or(plain.offset)?).ok()?;
            buffer[length..length + zone.len()].copy_from_slice(&zone);
            length += zone.len();
        }
        Some(Written { buffer, length })
    }
}

/// Reads ASCII text that fills a plain pattern exactly.
#[inline]
pub fn parse_plain_calendar(calendar: &TextCalendar, text: &[u8]) -> Option<Moment> {
    Pattern::of(calendar).read_plain(text)
}

/// Appends the ASCII text of a valid value, or nothing where it leaves that to the general routine.
#[inline]
pub fn format_plain_calendar(calendar: &TextCalendar, moment: &Moment, out: &mut Vec<u8>) -> bool {
    let written = Pattern::of(calendar).write_plain(moment);
    written
        .map(|text| out.extend_from_slice(text.as_bytes()))
        .is_some()
}
