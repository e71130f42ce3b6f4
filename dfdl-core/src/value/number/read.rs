//! Reading a standard number by its pattern (section 13.6.1.1).

use dfdl_model::value::Value;

use super::digits::Digits;
use super::symbols::{Separators, computes_point};
use super::{NEGATIVE, short};
use crate::base::fault::Fault;
use crate::plan::{DigitPrecision, PatternPad, SimpleType, StandardNumber, ZeroPart};
use crate::value::host::Host;

#[inline(never)]
pub(super) fn parse(
    number: &StandardNumber,
    ty: SimpleType,
    text: &str,
    host: &dyn Host,
) -> Result<Value<'static>, Fault> {
    let has_point = computes_point(number, host)?;
    if has_point
        && let Some(value) = short::read_affixed(number, ty, text.as_bytes(), host.limits())
    {
        return Ok(value);
    }
    let separators = Separators::resolve(number.symbols, has_point, host)?;
    let reader = Reader {
        number,
        separators: &separators,
    };
    let special = |value: f64| match ty {
        SimpleType::Float => Value::Float(value as f32),
        _ => Value::Double(value),
    };
    if number
        .symbols
        .zero
        .iter()
        .any(|parts| reader.is_zero_rep(parts, text))
    {
        return Digits::default().into_value(ty, host.limits());
    }
    if reader
        .word(reader.skip(text), number.symbols.nan)
        .is_some_and(|rest| reader.is_end(rest))
    {
        return Ok(special(f64::NAN));
    }
    match reader.signed(text) {
        Some((Magnitude::Finite(mut digits), negative)) => {
            digits.negative = negative;
            digits.exponent -= i64::from(number.pattern.digits.virtual_scale.unwrap_or(0));
            if digits.is_negative() && !number.signed && !ty.is_integer() {
                return Err(Fault::processing(NEGATIVE));
            }
            digits.into_value(ty, host.limits())
        }
        Some((Magnitude::Infinite, true)) => Ok(special(f64::NEG_INFINITY)),
        Some((Magnitude::Infinite, false)) => Ok(special(f64::INFINITY)),
        None if reader.is_plain() => Err(Fault::processing("expected a number")),
        None => Err(Fault::processing(
            "expected a number that matches the pattern",
        )),
    }
}

enum Magnitude {
    Finite(Digits),
    Infinite,
}

/// Where something stands in relation to the digits.
#[derive(Clone, Copy, PartialEq)]
enum Side {
    Before,
    After,
}

/// Each method takes the unread text and gives what is left of it.
struct Reader<'r> {
    number: &'r StandardNumber<'r>,
    separators: &'r Separators<'r>,
}

fn strip_folded<'t>(text: &'t str, word: &str) -> Option<&'t str> {
    let mut rest = text.chars();
    let same = |wanted: char| {
        rest.next()
            .is_some_and(|found| found.to_lowercase().eq(wanted.to_lowercase()))
    };
    word.chars().all(same).then_some(rest.as_str())
}

fn starts_with_digit(text: &str) -> bool {
    text.starts_with(|first: char| first.is_ascii_digit())
}

/// Splits off a run of digits.
fn split_digits(text: &str) -> (&str, &str) {
    text.split_at(text.bytes().take_while(u8::is_ascii_digit).count())
}

impl Reader<'_> {
    fn is_plain(&self) -> bool {
        self.number.pattern.digits.precision == DigitPrecision::All
    }

    fn literal<'t>(&self, text: &'t str, literal: &str) -> Option<&'t str> {
        match self.number.symbols.ignore_case {
            // Most affixes are empty, and `memcmp` is very slow on some processors when given no bytes.
            _ if literal.is_empty() => Some(text),
            true => strip_folded(text, literal),
            false => text.strip_prefix(literal),
        }
    }

    /// A special value, where an empty one does not apply.
    fn word<'t>(&self, text: &'t str, word: &str) -> Option<&'t str> {
        self.literal(text, word).filter(|_| !word.is_empty())
    }

    fn is_zero_rep(&self, parts: &[ZeroPart<'_>], text: &str) -> bool {
        let is_space = |character: char| character.is_whitespace() || character == '\u{180e}';
        let rest = parts.iter().try_fold(text, |rest, part| match part {
            ZeroPart::Text(literal) => self.literal(rest, literal),
            ZeroPart::Space => rest.strip_prefix(is_space),
            ZeroPart::MoreSpace => Some(rest.trim_start_matches(is_space)),
        });
        rest == Some("")
    }

    /// Whether a character may stand between the parts of a number. As in ICU, padding may be on
    /// either side of its affix.
    fn is_filler(&self, character: char, side: Side) -> bool {
        let pads = |pad: PatternPad| pad.position.is_leading() == (side == Side::Before);
        self.number
            .pattern
            .pad
            .is_some_and(|pad| pad.character == character && pads(pad))
            || (!self.number.strict && (character.is_whitespace() || character < ' '))
    }

    /// Skips the filler before a number, but never what could be a part of the number itself.
    fn skip<'t>(&self, text: &'t str) -> &'t str {
        text.trim_start_matches(|character: char| {
            self.is_filler(character, Side::Before)
                && !character.is_ascii_digit()
                && !self.separators.decimal.contains(character)
        })
    }

    fn is_end(&self, text: &str) -> bool {
        text.chars()
            .all(|character| self.is_filler(character, Side::After))
    }

    /// A prefix or a suffix after any filler, which may itself begin like the filler.
    fn affix<'t>(&self, text: &'t str, affix: &str, side: Side) -> Option<&'t str> {
        let affix = if self.number.strict {
            affix
        } else {
            affix.trim()
        };
        let is_filler = |character| self.is_filler(character, side);
        let (core, filled) = (
            affix.trim_start_matches(is_filler),
            text.trim_start_matches(is_filler),
        );
        let filler = &text[..text.len() - filled.len()];
        let lead = &affix[..affix.len() - core.len()];
        if !core.is_empty() && (lead.is_empty() || filler.ends_with(lead)) {
            return self.literal(filled, core);
        }
        self.literal(text, affix)
    }

    /// The whole text as a magnitude and whether it is negative.
    fn signed(&self, text: &str) -> Option<(Magnitude, bool)> {
        let (positive, negative) = (self.number.pattern.positive, self.number.pattern.negative);
        let between = |(prefix, suffix): (&str, &str), takes_sign: bool, negative: bool| {
            let mut rest = self.skip(self.affix(text, prefix, Side::Before)?);
            let sign = rest
                .chars()
                .next()
                .filter(|sign| takes_sign && matches!(sign, '+' | '-'));
            if sign.is_some() {
                rest = self.skip(&rest[1..]);
            }
            let (magnitude, rest) = self.magnitude(rest)?;
            self.is_end(self.affix(rest, suffix, Side::After)?)
                .then_some((magnitude, negative || sign == Some('-')))
        };
        let exact = between(positive, false, false).or_else(|| between(negative, false, true));
        if exact.is_some() || (self.number.strict && !self.is_plain()) {
            return exact;
        }
        // A lax number may lack either affix or both, and may have a plain sign.
        let partial = [positive, (positive.0, ""), ("", positive.1), ("", "")];
        (partial
            .into_iter()
            .find_map(|affixes| between(affixes, true, false)))
        .or_else(|| between((negative.0, ""), false, true))
        .or_else(|| between(("", negative.1), false, true))
        // Where a place after the digits is kept for the sign, that may be a plus.
        .or_else(|| {
            ((positive.1, negative.1) == (" ", "-"))
                .then(|| between((positive.0, "+"), false, false))?
        })
    }

    fn magnitude<'t>(&self, text: &'t str) -> Option<(Magnitude, &'t str)> {
        if let Some(rest) = self.word(text, self.number.symbols.infinity) {
            return Some((Magnitude::Infinite, rest));
        }
        let mut digits = Digits::default();
        let mut rest = self.integer(text, &mut digits)?;
        let mut has_digits = rest.len() < text.len();
        if let Some(after) = rest.strip_prefix(|point| self.separators.decimal.contains(point)) {
            let fraction;
            (fraction, rest) = split_digits(after);
            fraction.bytes().for_each(|digit| digits.push(digit));
            digits.exponent = -(fraction.len() as i64);
            has_digits |= !fraction.is_empty();
        }
        if let Some((exponent, after)) = self.exponent(rest) {
            digits.exponent += exponent;
            rest = after;
        }
        has_digits.then_some((Magnitude::Finite(digits), rest))
    }

    /// The digits before the point. A grouping separator counts only between two digits.
    fn integer<'t>(&self, text: &'t str, digits: &mut Digits) -> Option<&'t str> {
        let (mut group, mut rest) = split_digits(text);
        group.bytes().for_each(|digit| digits.push(digit));
        let Some((primary, secondary)) = self.number.pattern.grouping.filter(|_| !group.is_empty())
        else {
            return Some(rest);
        };
        let strict = self.number.strict;
        let separates = |mark: char| {
            self.separators.grouping.starts_with(mark)
                || (!strict
                    && matches!(mark, ' ' | '\u{a0}')
                    && !self.separators.decimal.contains(mark))
        };
        // As in ICU, even a lax number has no stray group of one digit, so `1,2` is not twelve.
        let fits =
            |group: &str, size: u16| group.len() == size.into() || (!strict && group.len() > 1);
        let mut is_first = true;
        while let Some(after) = rest
            .strip_prefix(separates)
            .filter(|after| starts_with_digit(after))
        {
            if !(fits(group, secondary) || (is_first && group.len() < secondary.into())) {
                return None;
            }
            (group, rest) = split_digits(after);
            group.bytes().for_each(|digit| digits.push(digit));
            is_first = false;
        }
        (is_first || fits(group, primary)).then_some(rest)
    }

    fn exponent<'t>(&self, text: &'t str) -> Option<(i64, &'t str)> {
        let mark = &*self.separators.exponent;
        let signed = match self.number.strict && !self.is_plain() {
            true => self.literal(text, mark)?,
            false => strip_folded(text, mark)?,
        };
        let (digits, rest) = split_digits(signed.strip_prefix(['+', '-']).unwrap_or(signed));
        // Far beyond any limit, and far from overflow.
        const CEILING: i64 = 1 << 48;
        let size = digits.bytes().fold(0, |size, digit| {
            (size * 10 + i64::from(digit & 15)).min(CEILING)
        });
        (!digits.is_empty()).then_some((if signed.starts_with('-') { -size } else { size }, rest))
    }
}
