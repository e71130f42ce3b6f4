//! Patterns whose fields have fixed places, such as `yyyy-MM-dd`, `HHmmss` and `dd/MMM/yyyy:HH:mm Z`.
//!
//! Each routine gives `None` for whatever it leaves to the general ones, errors included.

use dfdl_model::calendar::{Field, Language, Part, Symbol};
use dfdl_model::value::Moment;

use super::write::{fraction, word_index};
use super::zone::{self, LONGEST_ZONE, Zone};
use super::{Pattern, number_of};
use crate::plan::{CalendarZone, TextCalendar};

/// The most bytes before the zone.
const LONGEST: usize = 40;
/// The letters of each abbreviated month and weekday.
const WORD: usize = 3;

pub(super) struct Plain {
    /// The ASCII text, with zeros for the fields.
    template: [u8; LONGEST],
    /// How far each byte may be from the template's, by exclusive or.
    slack: Vec<u8>,
    places: Vec<Place>,
    /// The zone that ends the pattern.
    zone: Option<Field>,
    /// `calendarTimeZone`
    offset: Option<i32>,
}

struct Place {
    field: Field,
    start: usize,
    /// Empty for a number.
    words: Vec<[u8; WORD]>,
}

/// The text of a value.
pub(super) struct Written {
    buffer: [u8; LONGEST + LONGEST_ZONE],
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
        use Symbol::*;
        let offset = match plan.zone {
            CalendarZone::Named { .. } => return None,
            CalendarZone::Offset(seconds) => Some(seconds),
            CalendarZone::Unknown => None,
        };
        let zone = parts.last()?.field().filter(|field| field.symbol.is_zone());
        let has_day = parts
            .iter()
            .filter_map(Part::field)
            .any(|field| field.symbol == Day);
        let (mut text, mut slack, mut places) = (Vec::new(), Vec::new(), Vec::new());
        for (index, part) in parts[..parts.len() - usize::from(zone.is_some())]
            .iter()
            .enumerate()
        {
            let field = match part {
                Part::Field(field) => *field,
                Part::Literal(literal) => {
                    text.extend(literal.is_ascii().then_some(literal)?.bytes());
                    slack.resize(text.len(), 0);
                    continue;
                }
            };
            let next = parts.get(index + 1);
            let words = match (field.symbol, field.count) {
                (YearOfEra | Year, 4)
                | (YearOfEra | Month | Day | Hour0To23 | Minute | Second, 2)
                | (Fraction, _) => Vec::new(),
                (Month, WORD) => words(language, field, 12, next)?,
                // Beside the day of the month, the weekday decides nothing.
                (Weekday, WORD) if has_day => words(language, field, 7, next)?,
                _ => return None,
            };
            let start = text.len();
            text.resize(start + field.count, b'0');
            slack.resize(text.len(), if words.is_empty() { 9 } else { u8::MAX });
            places.push(Place {
                field,
                start,
                words,
            });
        }
        let mut template = [0; LONGEST];
        template.get_mut(..text.len())?.copy_from_slice(&text);
        Some(Self {
            template,
            slack,
            places,
            zone,
            offset,
        })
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
        Some(self.plain.as_ref()?.slack.len())
    }

    pub(super) fn read_plain(&self, text: &[u8]) -> Option<Moment> {
        let plain = self.plain.as_ref()?;
        let (text, rest) = text.split_at_checked(plain.slack.len())?;
        let bytes = text.iter().zip(&plain.template).zip(&plain.slack);
        if !bytes.fold(true, |fits, ((byte, wanted), &slack)| {
            fits & (byte ^ wanted <= slack)
        }) {
            return None;
        }
        let offset = match plain.zone {
            None => rest.is_empty().then_some(plain.offset)?,
            Some(_) => Some(read_offset(rest)?),
        };
        let mut moment = Moment {
            offset,
            ..Moment::EPOCH
        };
        for Place {
            field,
            start,
            words,
        } in &plain.places
        {
            let text = &text[*start..start + field.count];
            let number = match *text {
                [tens, units] => u32::from(tens & 15) * 10 + u32::from(units & 15),
                _ if words.is_empty() => number_of(text),
                _ => words.iter().position(|word| word == text)? as u32 + 1,
            };
            match field.symbol {
                Symbol::Month => moment.month = number as u8,
                Symbol::Day => moment.day = number as u8,
                Symbol::Hour0To23 => moment.hour = number as u8,
                Symbol::Minute => moment.minute = number as u8,
                Symbol::Second => moment.second = number as u8,
                Symbol::Fraction => moment.nanosecond = self.nanoseconds(text).ok()?,
                Symbol::Weekday => {}
                _ if field.count == 2 => moment.year = self.full_year(number.into()) as i32,
                _ => moment.year = number as i32,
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
        let (mut buffer, mut length) = ([0; LONGEST + LONGEST_ZONE], plain.slack.len());
        buffer[..LONGEST].copy_from_slice(&plain.template);
        for Place {
            field,
            start,
            words,
        } in &plain.places
        {
            let text: &mut [u8] = &mut buffer[*start..start + field.count];
            let mut number = match field.symbol {
                _ if !words.is_empty() => {
                    text.copy_from_slice(&words[word_index(*field, moment)]);
                    continue;
                }
                Symbol::Month => moment.month.into(),
                Symbol::Day => moment.day.into(),
                Symbol::Hour0To23 => moment.hour.into(),
                Symbol::Minute => moment.minute.into(),
                Symbol::Second => moment.second.into(),
                Symbol::Fraction => fraction(moment, field.count),
                _ => moment.year as u32,
            };
            for digit in text.iter_mut().rev() {
                *digit = b'0' + (number % 10) as u8;
                number /= 10;
            }
        }
        if let Some(field) = plain.zone {
            let zone = zone::text(field, moment.offset.or(plain.offset)?).ok()?;
            buffer[length..length + zone.len()].copy_from_slice(&zone);
            length += zone.len();
        }
        Some(Written { buffer, length })
    }
}

/// The offset that is all of `text`.
fn read_offset(text: &[u8]) -> Option<i32> {
    let mut text = match text {
        b"Z" => return Some(0),
        [b'+' | b'-', ..] => str::from_utf8(text).ok()?,
        _ => return None,
    };
    match zone::read(&mut text) {
        Ok(Zone::Offset(seconds)) if text.is_empty() => Some(seconds),
        _ => None,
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
