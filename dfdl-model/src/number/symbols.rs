//! The separators and special values of a standard number (section 13.6).

use super::plan::{DigitPrecision, NumberPattern, NumberSymbols, ZeroPart};
use crate::diagnostic::Checked;
use crate::literal::{self, Piece};
use crate::plan::{Arena, Prop};
use crate::property::{Lookup, Property, is_expression};
use crate::value::SimpleType;

/// Reads a value of `textStandardDecimalSeparator`, giving one character for each separator.
pub fn parse_decimal_separators(text: &str) -> Result<String, String> {
    let separators: String = literal::split_list(text)
        .map(parse_separator)
        .collect::<Result<_, _>>()?;
    if separators.is_empty() {
        return Err("it cannot be empty".to_owned());
    }
    Ok(separators)
}

/// Reads a value of `textStandardGroupingSeparator`.
pub fn parse_grouping_separator(text: &str) -> Result<String, String> {
    parse_separator(text).map(String::from)
}

fn parse_separator(text: &str) -> Result<char, String> {
    match literal::parse_char(text)? {
        '0'..='9' => Err(format!("`{text}` is a digit")),
        separator => Ok(separator),
    }
}

fn parse_word(text: &str) -> Result<String, String> {
    Some(literal::parse_text(text)?)
        .filter(|word| !word.is_empty())
        .ok_or_else(|| "it cannot be empty".to_owned())
}

fn parse_zero<'p>(arena: &'p Arena, text: &str) -> Result<&'p [ZeroPart<'p>], String> {
    let pieces = literal::parse(text)?;
    if pieces.iter().all(|&piece| piece == Piece::SpaceStar) {
        return Err("`%WSP*;` cannot stand alone".to_owned());
    }
    let character = |piece: &Piece| match *piece {
        Piece::Char(character) => Some(character),
        _ => None,
    };
    let mut parts = Vec::new();
    for run in pieces.chunk_by(|left, right| character(left).and(character(right)).is_some()) {
        match run[0] {
            Piece::Char(_) => {
                let text: String = run.iter().filter_map(character).collect();
                parts.push(ZeroPart::Text(arena.alloc_str(&text)));
            }
            Piece::Space => parts.push(ZeroPart::Space),
            Piece::SpaceStar => parts.push(ZeroPart::MoreSpace),
            Piece::SpacePlus => parts.extend([ZeroPart::Space, ZeroPart::MoreSpace]),
            Piece::Byte(_) | Piece::NewLine | Piece::Empty => {
                return Err(format!(
                    "`{text}` has a byte entity, `%NL;` or `%ES;`, which are not allowed here"
                ));
            }
        }
    }
    Ok(arena.alloc_slice_copy(&parts))
}

pub(super) fn plan_symbols<'p>(
    lookup: &mut Lookup<'_, 'p>,
    ty: SimpleType,
    pattern: &NumberPattern<'_>,
    strict: bool,
) -> Checked<NumberSymbols<'p>> {
    let arena = lookup.arena();
    let keep = |text: String| &*arena.alloc_str(&text);
    let mut mark = |applies: bool, property, parse: fn(&str) -> Result<String, String>| {
        if !applies {
            return Ok(Prop::Const(""));
        }
        lookup.computable(property, SimpleType::String, |text| parse(text).map(keep))
    };
    let exponent = mark(true, Property::TextStandardExponentRep, literal::parse_text);
    let grouping = mark(
        pattern.grouping.is_some(),
        Property::TextStandardGroupingSeparator,
        parse_grouping_separator,
    );
    let decimal = plan_decimal_separators(lookup, ty, pattern, strict);
    let [infinity, nan] = [
        Property::TextStandardInfinityRep,
        Property::TextStandardNanRep,
    ]
    .map(|property| {
        if ty.is_float() {
            lookup.parsed(property, parse_word).map(keep)
        } else {
            Ok("")
        }
    });
    let zero = lookup.parsed(Property::TextStandardZeroRep, |list| {
        literal::split_list(list)
            .map(|text| parse_zero(arena, text))
            .collect::<Result<Vec<_>, _>>()
    });
    let ignore_case = lookup.optional_yes(Property::IgnoreCase);
    let mut symbols = NumberSymbols {
        decimal: decimal?,
        grouping: grouping?,
        exponent: exponent?,
        infinity: infinity?,
        nan: nan?,
        zero: arena.alloc_slice_copy(&zero?),
        ignore_case: ignore_case?,
    };
    let constant = |mark: Prop<'p, &'p str>| match mark {
        Prop::Const(text) => text,
        Prop::Computed(_) => "",
    };
    let [mut decimal, grouping, exponent] =
        [symbols.decimal, symbols.grouping, symbols.exponent].map(constant);
    // An integer's pattern that shows no point leaves the character free for grouping.
    let clashes = matches!(symbols.grouping, Prop::Computed(_))
        || (!grouping.is_empty() && decimal.contains(grouping));
    if ty.is_integer() && !shows_point(pattern) && clashes {
        (symbols.decimal, decimal) = (Prop::Const(""), "");
    }
    match symbols.check_distinct(decimal, grouping, exponent) {
        Ok(()) => Ok(symbols),
        Err((property, message)) => Err(lookup.error(property, message)),
    }
}

fn shows_point(pattern: &NumberPattern<'_>) -> bool {
    pattern.always_point
        || matches!(
            pattern.digits.precision,
            DigitPrecision::Fraction { max: 1.., .. } | DigitPrecision::Significant { .. }
        )
}

/// A decimal separator is recognised even where the pattern does not require one to be defined,
/// except in a strict integer, which Daffodil's formats rely on to tell `2` from `2.0`.
fn plan_decimal_separators<'p>(
    lookup: &mut Lookup<'_, 'p>,
    ty: SimpleType,
    pattern: &NumberPattern<'_>,
    strict: bool,
) -> Checked<Prop<'p, &'p str>> {
    const PROPERTY: Property = Property::TextStandardDecimalSeparator;
    let is_usable =
        |text| !ty.is_integer() || (!is_expression(text) && parse_decimal_separators(text).is_ok());
    let is_optional =
        || !(strict && ty.is_integer()) && lookup.optional(PROPERTY).is_some_and(is_usable);
    let applies = pattern.digits.virtual_scale.is_none() && (shows_point(pattern) || is_optional());
    if !applies {
        return Ok(Prop::Const(""));
    }
    let arena = lookup.arena();
    lookup.computable(PROPERTY, SimpleType::String, |text| {
        Ok(&*arena.alloc_str(&parse_decimal_separators(text)?))
    })
}

impl NumberSymbols<'_> {
    /// Checks that no two properties share a value, given those that an expression may compute.
    pub fn check_distinct(
        &self,
        decimal: &str,
        grouping: &str,
        exponent: &str,
    ) -> Result<(), (Property, String)> {
        let separators = decimal
            .split_inclusive(|_| true)
            .map(|text| (Property::TextStandardDecimalSeparator, text));
        let zeros = self.zero.iter().filter_map(|parts| match parts {
            [ZeroPart::Text(text)] => Some((Property::TextStandardZeroRep, *text)),
            _ => None,
        });
        let mut marks = separators
            .chain([
                (Property::TextStandardGroupingSeparator, grouping),
                (Property::TextStandardExponentRep, exponent),
                (Property::TextStandardInfinityRep, self.infinity),
                (Property::TextStandardNanRep, self.nan),
            ])
            .chain(zeros)
            .filter(|(_, text)| !text.is_empty());
        while let Some((first, text)) = marks
            .next()
            .filter(|&(first, _)| first != Property::TextStandardZeroRep)
        {
            if let Some((second, _)) = marks
                .clone()
                .find(|&(second, other)| second != first && other == text)
            {
                let (one, other) = (first.name(), second.name());
                return Err((
                    second,
                    format!("`{one}` and `{other}` must be distinct, but both are `{text}`"),
                ));
            }
        }
        Ok(())
    }
}
