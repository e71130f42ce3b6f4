//! Reading a `textNumberPattern` (section 13.6.1).

use super::layout::{grouping, layout, make_scientific};
use super::plan::*;
use crate::plan::Arena;

/// Keeps every count within 16 bits.
const MAX_LENGTH: usize = 10_000;

pub(super) type Parsed<T> = Result<T, String>;

impl NumberPattern<'_> {
    /// Every digit, with no grouping.
    pub(super) const PLAIN: NumberPattern<'static> = NumberPattern {
        positive: ("", ""),
        negative: ("-", ""),
        digits: DigitLayout::integer(1, DigitPrecision::All),
        grouping: None,
        always_point: false,
        exponent: None,
        pad: None,
    };
}

/// Reads the pattern of a standard number, which rounds as the pattern itself says.
pub(super) fn parse_standard<'p>(arena: &'p Arena, text: &str) -> Parsed<NumberPattern<'p>> {
    check_length(text)?;
    let mut rest = text;
    let positive = Subpattern::read(&mut rest)?;
    let negative = match rest.strip_prefix(';') {
        Some(after) if !after.is_empty() => {
            rest = after;
            Some(Subpattern::read(&mut rest)?)
        }
        Some(after) => {
            rest = after;
            None
        }
        None => None,
    };
    if let Some(special) = rest.chars().next() {
        return Err(format!(
            "`{special}` is out of place; to mean the character itself, write `'{special}'`"
        ));
    }
    let pad = positive.pad.map(|(character, position)| {
        (
            character,
            settle_pad(position, &positive, negative.as_ref()),
        )
    });
    let (negative_prefix, negative_suffix) = match negative {
        Some(negative) => (negative.prefix, negative.suffix),
        None => (format!("-{}", positive.prefix), positive.suffix.clone()),
    };
    let mut pattern = NumberPattern {
        positive: (
            arena.alloc_str(&positive.prefix),
            arena.alloc_str(&positive.suffix),
        ),
        negative: (
            arena.alloc_str(&negative_prefix),
            arena.alloc_str(&negative_suffix),
        ),
        digits: layout(positive.number)?,
        grouping: grouping(positive.number)?,
        always_point: positive.number.ends_with('.'),
        exponent: None,
        pad: pad.map(|(character, position)| PatternPad {
            character,
            position,
            width: [
                &positive.prefix,
                positive.number,
                positive.exponent,
                &positive.suffix,
            ]
            .iter()
            .map(|part| part.encode_utf16().count() as u16)
            .sum(),
        }),
    };
    if pattern.digits.virtual_scale.is_some() && pattern.pad.is_some() {
        return Err("a pattern with `V` or `P` cannot have padding".to_owned());
    }
    if !positive.exponent.is_empty() {
        make_scientific(&mut pattern, positive.number, positive.exponent)?;
    }
    Ok(pattern)
}

/// With no affix beside it, padding is on both sides of that affix, so the negative subpattern
/// may say which is meant.
fn settle_pad(
    position: PadPosition,
    positive: &Subpattern<'_>,
    negative: Option<&Subpattern<'_>>,
) -> PadPosition {
    let affix = if position.is_leading() {
        &positive.prefix
    } else {
        &positive.suffix
    };
    match negative.and_then(|negative| negative.pad) {
        Some((_, other)) if affix.is_empty() && other.is_leading() == position.is_leading() => {
            other
        }
        _ => position,
    }
}

/// Reads the pattern of a zoned number (section 13.6.1.2).
pub(super) fn parse_zoned(text: &str) -> Parsed<(DigitLayout, Option<SignPosition>)> {
    check_length(text)?;
    let (number, sign) = match (text.strip_prefix('+'), text.strip_suffix('+')) {
        (Some(number), _) => (number, Some(SignPosition::Leading)),
        (_, Some(number)) => (number, Some(SignPosition::Trailing)),
        _ => (text, None),
    };
    if let Some(other) = number
        .chars()
        .find(|&mark| !matches!(mark, '0'..='9' | '#' | 'V' | 'P'))
    {
        return Err(format!(
            "a zoned pattern may have only digits, `#`, `V`, `P` and one `+` at either end, so `{other}` is out of place"
        ));
    }
    Ok((layout(number)?, sign))
}

fn check_length(text: &str) -> Parsed<()> {
    if text.len() > MAX_LENGTH {
        return Err(format!(
            "a pattern may have at most {MAX_LENGTH} characters"
        ));
    }
    Ok(())
}

struct Subpattern<'t> {
    prefix: String,
    number: &'t str,
    /// From its `E`.
    exponent: &'t str,
    suffix: String,
    pad: Option<(char, PadPosition)>,
}

fn is_number_mark(mark: char) -> bool {
    matches!(mark, '0'..='9' | '#' | '@' | '.' | ',' | 'V' | 'P')
}

impl<'t> Subpattern<'t> {
    fn read(rest: &mut &'t str) -> Parsed<Self> {
        let mut pad = None;
        read_pad(rest, PadPosition::BeforePrefix, &mut pad)?;
        let prefix = read_affix(rest)?;
        read_pad(rest, PadPosition::AfterPrefix, &mut pad)?;
        let number = take(rest, rest.trim_start_matches(is_number_mark));
        let zeros = rest.strip_prefix("E+").or(rest.strip_prefix('E'));
        let exponent = match zeros.filter(|zeros| zeros.starts_with('0')) {
            Some(zeros) => take(rest, zeros.trim_start_matches('0')),
            None => "",
        };
        read_pad(rest, PadPosition::BeforeSuffix, &mut pad)?;
        let suffix = read_affix(rest)?;
        read_pad(rest, PadPosition::AfterSuffix, &mut pad)?;
        Ok(Self {
            prefix,
            number,
            exponent,
            suffix,
            pad,
        })
    }
}

/// Moves `rest` on to `after`, which is its own end, and gives what lies between.
fn take<'t>(rest: &mut &'t str, after: &'t str) -> &'t str {
    let taken = &rest[..rest.len() - after.len()];
    *rest = after;
    taken
}

fn read_pad(
    rest: &mut &str,
    position: PadPosition,
    pad: &mut Option<(char, PadPosition)>,
) -> Parsed<()> {
    let Some(after) = rest.strip_prefix('*') else {
        return Ok(());
    };
    let mut characters = after.chars();
    let character = characters.next().filter(|&character| character != '\'');
    let character =
        character.ok_or("`*` must be followed by a pad character other than a quote")?;
    if pad.replace((character, position)).is_some() {
        return Err("a pattern may have only one pad specifier".to_owned());
    }
    *rest = characters.as_str();
    Ok(())
}

fn read_affix(rest: &mut &str) -> Parsed<String> {
    let (mut affix, mut quoted) = (String::new(), false);
    while let Some(character) = rest.chars().next() {
        if !quoted && (is_number_mark(character) || matches!(character, ';' | '*')) {
            break;
        }
        *rest = &rest[character.len_utf8()..];
        match (character, rest.strip_prefix('\'')) {
            ('\'', Some(after)) => {
                affix.push('\'');
                *rest = after;
            }
            ('\'', None) => quoted = !quoted,
            _ => affix.push(character),
        }
    }
    if quoted {
        return Err("a quote is not closed".to_owned());
    }
    Ok(affix)
}
