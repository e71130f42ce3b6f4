//! Reading a `textNumberPattern` (section 13.6.1).

use super::plan::*;
use crate::plan::Arena;

/// Keeps every count within 16 bits.
const MAX_LENGTH: usize = 10_000;

type Parsed<T> = Result<T, String>;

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

impl DigitLayout {
    const fn integer(min_integer: u16, precision: DigitPrecision) -> Self {
        Self {
            virtual_scale: None,
            min_integer,
            precision,
            rounding: RoundingMode::HalfEven,
            increment: None,
        }
    }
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

fn is_digit(mark: char) -> bool {
    mark.is_ascii_digit()
}

fn all_digits(marks: &str) -> bool {
    marks.chars().all(is_digit)
}

fn layout(number: &str) -> Parsed<DigitLayout> {
    if !number.contains(|mark| is_digit(mark) || matches!(mark, '#' | '@')) {
        return Err("the positive part is required, and must have a digit, `#` or `@`".to_owned());
    }
    if number.contains(['V', 'P']) {
        return virtual_layout(number);
    }
    let (integer, fraction) = number.split_once('.').unwrap_or((number, ""));
    let integer = integer.replace(',', "");
    let required = integer.trim_start_matches('#');
    if number.contains('@') {
        let optional = required.trim_start_matches('@');
        if number.contains('.') || optional.contains(|mark| mark != '#') {
            return Err(
                "significant digits must be a run of `@` with only `#` around it".to_owned(),
            );
        }
        let (min, max) = (
            (required.len() - optional.len()) as u16,
            required.len() as u16,
        );
        return Ok(DigitLayout::integer(
            1,
            DigitPrecision::Significant { min, max },
        ));
    }
    if !all_digits(required) {
        return Err("before the decimal point, `#` cannot follow a digit".to_owned());
    }
    let shown = fraction.trim_end_matches('#');
    if !all_digits(shown) {
        return Err("the decimal point may be followed only by digits and then `#`".to_owned());
    }
    // As in ICU, a pattern of nothing but `#` still shows one digit.
    let (min_integer, min) = match (required.len(), shown.len()) {
        (0, 0) if integer.is_empty() => (0, 1),
        (0, 0) => (1, 0),
        (integer, fraction) => (integer as u16, fraction as u16),
    };
    let precision = DigitPrecision::Fraction {
        min,
        max: fraction.len() as u16,
    };
    let digits = [required, shown].concat();
    let increment = match digits.trim_matches('0') {
        "" => None,
        significant => {
            let unscaled = significant
                .parse()
                .map_err(|_| "the rounding increment has too many digits")?;
            let zeros = digits.len() - digits.trim_end_matches('0').len();
            Some((unscaled, shown.len() as i32 - zeros as i32))
        }
    };
    Ok(DigitLayout {
        increment,
        ..DigitLayout::integer(min_integer, precision)
    })
}

fn virtual_layout(number: &str) -> Parsed<DigitLayout> {
    let is_integer = |marks: &str| all_digits(marks.trim_start_matches('#'));
    let (after_ps, before_ps) = (number.trim_start_matches('P'), number.trim_end_matches('P'));
    let scale = match number.split_once('V') {
        Some((integer, fraction)) if is_integer(integer) && all_digits(fraction) => {
            fraction.len() as i32
        }
        Some(_) => {
            return Err(
                "a pattern with `V` must be any `#`, then digits, `V` and digits".to_owned(),
            );
        }
        None if all_digits(after_ps) => number.len() as i32,
        None if is_integer(before_ps) => before_ps.len() as i32 - number.len() as i32,
        None => {
            return Err("`P` must be in one run, before digits or after `#` and digits".to_owned());
        }
    };
    Ok(DigitLayout {
        virtual_scale: Some(scale),
        ..layout(&number.replace(['V', 'P'], ""))?
    })
}

fn integer_part(number: &str) -> &str {
    number
        .split_once('.')
        .map_or(number, |(integer, _)| integer)
}

fn grouping(number: &str) -> Parsed<Option<(u16, u16)>> {
    let sizes: Vec<u16> = integer_part(number)
        .split(',')
        .map(|group| group.len() as u16)
        .collect();
    match sizes[1..] {
        [] => Ok(None),
        [.., 0] | [.., 0, _] => {
            Err("a grouping separator must be followed by a digit or `#`".to_owned())
        }
        [primary] => Ok(Some((primary, primary))),
        [.., secondary, primary] => Ok(Some((primary, secondary))),
    }
}

/// A mantissa's digits are counted as significant ones, by ICU's rules.
fn make_scientific(pattern: &mut NumberPattern<'_>, number: &str, exponent: &str) -> Parsed<()> {
    if number.contains([',', 'P']) {
        return Err(
            "a pattern with an exponent cannot have a grouping separator or `P`".to_owned(),
        );
    }
    let digits = &mut pattern.digits;
    let mut interval = 1;
    if let DigitPrecision::Fraction { min, max } = digits.precision {
        let integer = integer_part(number).replace('V', "");
        let required = integer.trim_start_matches('#').len() as u16;
        // With `V` there is no decimal separator, so the mantissa must be whole.
        let is_whole = digits.virtual_scale.is_some();
        if integer.len() as u16 > required && !is_whole {
            interval = integer.len() as u16;
            digits.min_integer = 1;
        }
        let (min, max) = match (required, min, max) {
            _ if is_whole => (digits.min_integer, digits.min_integer),
            (0, _, 0) => (1, u16::MAX),
            (0, 0, _) => (1, max + 1),
            (0, ..) => (min, max),
            _ => (digits.min_integer + min, required + max),
        };
        digits.precision = DigitPrecision::Significant { min, max };
    }
    pattern.exponent = Some(ExponentLayout {
        interval,
        min_digits: exponent.matches('0').count() as u16,
        plus: exponent.contains('+'),
    });
    Ok(())
}
