//! Matching text against a pattern (sections 13.11.1 and 13.11.2).

use dfdl_model::calendar::{Field, Language, Part, Symbol};
use dfdl_model::value::Moment;

use super::fields::Fields;
use super::{Pattern, iso, zone};
use crate::base::fault::Fault;
use crate::plan::SimpleType;
use crate::value::host::Host;

/// No field is larger, so that no sum of them overflows.
const LARGEST: i64 = u32::MAX as i64;

struct Reader<'t> {
    pattern: &'t Pattern<'t>,
    language: &'static Language,
    rest: &'t str,
    fields: Fields<'t>,
}

pub(super) fn read(
    pattern: &Pattern,
    ty: SimpleType,
    text: &str,
    host: &dyn Host,
) -> Result<Moment, Fault> {
    let mut reader = Reader {
        pattern,
        language: pattern.language(host)?,
        rest: text,
        fields: Fields::new(pattern),
    };
    for (index, part) in pattern.parts.iter().enumerate() {
        let before = index
            .checked_sub(1)
            .and_then(|before| pattern.parts[before].field());
        let after = &pattern.parts[index + 1..];
        match part {
            Part::Literal(literal) => reader
                .literal(literal, before, after.first().and_then(Part::field))
                .ok_or_else(mismatch)?,
            Part::Field(field) => reader.field(*field, ty, before, after)?,
        }
    }
    let rest = if pattern.plan.lax {
        reader.rest.trim_start()
    } else {
        reader.rest
    };
    if !rest.is_empty() {
        return Err(Fault::processing(
            "expected a date or time that has nothing after the pattern",
        ));
    }
    reader.fields.resolve(ty)
}

pub(super) fn mismatch() -> Fault {
    Fault::processing("expected a date or time that matches the pattern")
}

pub(super) fn leading_digits(text: &str) -> usize {
    text.bytes().take_while(u8::is_ascii_digit).count()
}

/// Takes `count` bytes that are known to be digits, and gives their number.
pub(super) fn take_number(text: &mut &str, count: usize) -> i64 {
    let (digits, rest) = text.split_at(count);
    *text = rest;
    digits.bytes().fold(0, |number, digit| {
        (number * 10 + i64::from(digit & 15)).min(LARGEST)
    })
}

/// The text after `word`, in whatever case that is written.
pub(super) fn after_word<'t>(text: &'t str, word: &str) -> Option<&'t str> {
    let mut rest = text.chars();
    let same = |wanted: char, found: char| {
        wanted.eq_ignore_ascii_case(&found)
            || !(wanted.is_ascii() && found.is_ascii())
                && wanted.to_uppercase().eq(found.to_uppercase())
    };
    word.chars()
        .all(|wanted| rest.next().is_some_and(|found| same(wanted, found)))
        .then_some(rest.as_str())
}

impl Reader<'_> {
    fn field(
        &mut self,
        field: Field,
        ty: SimpleType,
        before: Option<Field>,
        after: &[Part],
    ) -> Result<(), Fault> {
        let abuts = field.is_numeric() && before.is_some_and(Field::is_numeric);
        if !abuts {
            self.rest = self.rest.trim_start();
        }
        let read = match field.symbol {
            Symbol::Iso8601 => iso::read(&mut self.rest, ty, &mut self.fields),
            symbol if symbol.is_zone() => {
                self.fields.zone = Some(zone::read(&mut self.rest)?);
                Some(())
            }
            _ if field.is_numeric() => self.number(field, abuts, after),
            Symbol::Month if self.pattern.plan.lax && leading_digits(self.rest) > 0 => {
                self.word(field).or_else(|| self.number(field, false, &[]))
            }
            _ => self.word(field),
        };
        read.ok_or_else(mismatch)
    }

    /// In a run of numeric fields each takes what those after it leave, and only the first may be short.
    fn number(&mut self, field: Field, abuts: bool, after: &[Part]) -> Option<()> {
        let may_be_negative = match field.symbol {
            Symbol::Year | Symbol::WeekYear => !abuts,
            Symbol::YearOfEra => !abuts && self.pattern.plan.lax,
            _ => false,
        };
        let unsigned = self.rest.strip_prefix('-').filter(|_| may_be_negative);
        self.rest = unsigned.unwrap_or(self.rest);
        let (available, reserved) = (leading_digits(self.rest), digits_wanted(after));
        let count = match abuts || reserved > 0 {
            true => available.checked_sub(reserved)?.min(usual_digits(field)),
            false => available,
        };
        if count < if abuts { field.count } else { 1 } {
            return None;
        }
        if field.symbol == Symbol::Fraction {
            self.fields.fraction = &self.rest[..count];
        }
        // As in ICU, a year that the fields after it cut to two digits has lost its century.
        let is_short_year = field.is_short_year()
            || field.is_long_year()
                && after
                    .first()
                    .and_then(Part::field)
                    .is_some_and(Field::is_numeric);
        let number = match take_number(&mut self.rest, count) {
            LARGEST if field.symbol != Symbol::Fraction => return None,
            number if unsigned.is_some() => -number,
            number if is_short_year && count == 2 => self.pattern.full_year(number),
            number => number,
        };
        self.fields.set(field.symbol, number);
        Some(())
    }

    /// The longest word that fits. An abbreviation may lack its full stop.
    fn word(&mut self, field: Field) -> Option<()> {
        let fits = |(index, word): (usize, &str)| {
            let rest = after_word(self.rest, word)
                .or_else(|| after_word(self.rest, word.strip_suffix('.')?))?;
            Some((index as i64, rest))
        };
        let (index, rest) = self
            .language
            .readings(field)
            .filter_map(fits)
            .min_by_key(|(_, rest)| rest.len())?;
        self.rest = rest;
        match field.symbol {
            Symbol::Month => self.fields.set(Symbol::Month, index + 1),
            Symbol::LocalWeekday => self.fields.set(Symbol::Weekday, index),
            symbol => self.fields.set(symbol, index),
        }
        Some(())
    }

    /// Any run of white space matches any other.
    fn literal(
        &mut self,
        literal: &str,
        before: Option<Field>,
        after: Option<Field>,
    ) -> Option<()> {
        let lax = self.pattern.plan.lax;
        if lax && before.is_some_and(Field::is_word) && !literal.starts_with('.') {
            self.rest = self.rest.strip_prefix('.').unwrap_or(self.rest);
        }
        let start = self.rest;
        let mut wanted = literal;
        while let Some(next) = wanted.chars().next() {
            if next.is_whitespace() && self.rest.starts_with(char::is_whitespace) {
                (wanted, self.rest) = (wanted.trim_start(), self.rest.trim_start());
                continue;
            }
            let spaced = if lax {
                self.rest.trim_start()
            } else {
                self.rest
            };
            match spaced.strip_prefix(next) {
                Some(rest) => self.rest = rest,
                None if !lax => return None,
                None if next.is_whitespace() || next == '.' || self.rest.len() < start.len() => {}
                // White space alone may part a date from a time.
                None => {
                    return (spaced.len() < start.len()
                        && before?.symbol.is_date() != after?.symbol.is_date())
                    .then_some(());
                }
            }
            wanted = &wanted[next.len_utf8()..];
        }
        Some(())
    }
}

/// The digits that a pattern needs before anything else.
pub(super) fn digits_wanted(parts: &[Part]) -> usize {
    let mut wanted = 0;
    for part in parts {
        match part {
            Part::Field(field) if field.is_numeric() => wanted += field.count,
            Part::Literal(text) if leading_digits(text) == text.len() => wanted += text.len(),
            Part::Literal(text) => return wanted + leading_digits(text),
            Part::Field(_) => break,
        }
    }
    wanted
}

/// The most digits that a field writes.
pub(super) fn usual_digits(field: Field) -> usize {
    field.count.max(match field.symbol {
        _ if field.is_short_year() => 2,
        Symbol::YearOfEra | Symbol::Year | Symbol::WeekYear => 4,
        Symbol::DayOfYear => 3,
        Symbol::LocalWeekday | Symbol::WeekdayInMonth | Symbol::WeekOfMonth | Symbol::Fraction => 1,
        _ => 2,
    })
}
