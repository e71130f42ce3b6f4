//! Which text numbers can go around the pattern engine.

use super::plan::*;
use crate::plan::{Prop, Term};
use crate::value::SimpleType;

impl TextNumber<'_> {
    /// How to read and write the number as plain ASCII digits, where its pattern allows that.
    pub fn plain(&self) -> Option<PlainNumber> {
        match self {
            Self::Standard(number) => number.plain,
            _ => None,
        }
    }

    /// The same for a number whose decimal separator is a variable, while that is the point. It
    /// comes with the variable's key.
    pub fn plain_with_point(&self, ty: SimpleType) -> Option<(PlainNumber, u64)> {
        let Self::Standard(number) = self else {
            return None;
        };
        let (Prop::Computed(decimal), Prop::Const("" | ",")) =
            (number.symbols.decimal, number.symbols.grouping)
        else {
            return None;
        };
        let (Term::Variable(_, key), decimal) = (decimal.term, Prop::Const(".")) else {
            return None;
        };
        let symbols = NumberSymbols {
            decimal,
            ..*number.symbols
        };
        plain_number(ty, number.pattern, &symbols, number.signed).map(|plain| (plain, key))
    }

    /// How to read and write a zoned number as bytes, where its encoding is constant and it has no
    /// rounding increment.
    pub fn zoned_bytes(&self) -> Option<ZonedBytes> {
        match self {
            Self::Zoned(
                number @ ZonedNumber {
                    encoding: Prop::Const(_),
                    ..
                },
            ) if number.digits.increment.is_none() => Some(number.bytes(number.style)),
            _ => None,
        }
    }
}

impl ZonedNumber<'_> {
    /// The number's bytes in a style, where `None` is EBCDIC's own.
    #[inline]
    pub fn bytes(&self, style: Option<ZonedSignStyle>) -> ZonedBytes {
        ZonedBytes {
            style,
            sign: self.sign,
            signed: self.signed,
            scale: self.digits.virtual_scale.unwrap_or(0),
            min_digits: self.digits.min_integer,
        }
    }
}

impl NumberSymbols<'_> {
    /// Whether an expression gives any of the separators.
    #[inline]
    pub fn is_computed(&self) -> bool {
        let marks = [self.decimal, self.grouping, self.exponent];
        marks.iter().any(|mark| matches!(mark, Prop::Computed(_)))
    }
}

pub(super) fn plain_number(
    ty: SimpleType,
    pattern: &NumberPattern<'_>,
    symbols: &NumberSymbols<'_>,
    signed: bool,
) -> Option<PlainNumber> {
    let is_bare = (pattern.positive, pattern.negative) == (("", ""), ("-", ""))
        && pattern.digits.virtual_scale.is_none()
        && !symbols.is_computed();
    affixed_number(ty, pattern, symbols, signed).filter(|_| is_bare)
}

/// The characters of affixes that can be no part of the digits between them.
const AFFIX_MARKS: [char; 5] = ['+', '-', '(', ')', '$'];

pub(super) fn affixed_number(
    ty: SimpleType,
    pattern: &NumberPattern<'_>,
    symbols: &NumberSymbols<'_>,
    signed: bool,
) -> Option<PlainNumber> {
    let NumberPattern {
        positive,
        negative,
        digits:
            DigitLayout {
                virtual_scale,
                min_integer: min_integer @ ..=20,
                precision,
                increment: None,
                ..
            },
        grouping,
        always_point: false,
        exponent: None,
        pad: None,
    } = *pattern
    else {
        return None;
    };
    let affixes = [positive.0, positive.1, negative.0, negative.1].concat();
    let (Prop::Const(separator), Prop::Const(exponent), "") = (
        symbols.grouping,
        symbols.exponent,
        affixes.trim_matches(AFFIX_MARKS),
    ) else {
        return None;
    };
    let (min_fraction, max_fraction) = match precision {
        DigitPrecision::All => (0, u16::MAX),
        DigitPrecision::Fraction {
            min: min @ ..=20,
            max,
        } => (min, max),
        _ => return None,
    };
    let decimal = match symbols.decimal {
        Prop::Const(decimal) => decimal,
        Prop::Computed(_) => symbols
            .check_distinct(".", separator, exponent)
            .map(|()| ".")
            .ok()?,
    };
    let is_whole = (ty.is_integer() || virtual_scale.is_some()) && min_fraction == 0;
    let has_point = (decimal.starts_with('.') || is_whole) && !decimal.contains(AFFIX_MARKS);
    let mut zeros = symbols.zero.iter().flat_map(|parts| parts.iter());
    let hides_number = zeros.any(|part| matches!(part, ZeroPart::Text(text) if text.contains(|digit| ('1'..='9').contains(&digit))))
        || [symbols.infinity, symbols.nan, exponent].iter().any(|word| word.starts_with(|first: char| first.is_ascii_digit() || first == '.' || affixes.contains(first)));
    let small = |count: u16| u8::try_from(count).unwrap_or(u8::MAX);
    (has_point && !hides_number).then(|| PlainNumber {
        signed,
        min_integer: small(min_integer),
        max_integer: grouping.map_or(u8::MAX, |(primary, _)| small(primary)),
        min_fraction: small(min_fraction),
        max_fraction: small(max_fraction),
        keeps_scale: precision == DigitPrecision::All,
        zero_rep: !symbols.zero.is_empty(),
    })
}
