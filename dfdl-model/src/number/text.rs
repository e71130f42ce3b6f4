//! Planning text numbers (section 13.6).

use super::binary::CheckPolicy;
use super::plan::*;
use super::symbols::plan_symbols;
use super::{direct, is_signed, pattern};
use crate::diagnostic::Checked;
use crate::encoding::Scheme;
use crate::plan::{Encoding, LetterCase, Prop};
use crate::property::keywords::keywords;
use crate::property::{Lookup, PLAIN_NUMBER_PATTERN, Property};
use crate::value::{SimpleType, parse_lexical, power_of_ten};

keywords! {
    TextNumberRep { Standard = "standard", Zoned = "zoned" }
    TextNumberRounding { Explicit = "explicit", Pattern = "pattern" }
    TextStandardBase { Binary = "2", Octal = "8", Decimal = "10", Hexadecimal = "16" }
}

/// Plans a text number of any numeric type.
pub fn plan_text<'p>(lookup: &mut Lookup<'_, 'p>, ty: SimpleType) -> Checked<&'p TextNumber<'p>> {
    let number = match lookup.keyword(Property::TextNumberRep)? {
        TextNumberRep::Zoned => TextNumber::Zoned(plan_zoned(lookup, ty)?),
        TextNumberRep::Standard => {
            match lookup.keyword_or(Property::TextStandardBase, TextStandardBase::Decimal)? {
                TextStandardBase::Decimal => TextNumber::Standard(plan_standard(lookup, ty)?),
                _ if !ty.is_integer() => {
                    return Err(lookup.invalid(
                        Property::TextStandardBase,
                        format!("{ty} must be in base 10"),
                    ));
                }
                TextStandardBase::Binary => TextNumber::Radix(2, false),
                TextStandardBase::Octal => TextNumber::Radix(8, false),
                TextStandardBase::Hexadecimal => {
                    let case = lookup.keyword_or(Property::HexCase, LetterCase::Lower)?;
                    TextNumber::Radix(16, case == LetterCase::Upper)
                }
            }
        }
    };
    Ok(lookup.alloc(number))
}

fn is_strict(lookup: &mut Lookup<'_, '_>) -> Checked<bool> {
    Ok(lookup.keyword::<CheckPolicy>(Property::TextNumberCheckPolicy)? == CheckPolicy::Strict)
}

fn plan_standard<'p>(lookup: &mut Lookup<'_, 'p>, ty: SimpleType) -> Checked<StandardNumber<'p>> {
    let arena = lookup.arena();
    let (strict, signed) = (is_strict(lookup), is_signed(lookup, ty));
    if lookup.text(Property::TextNumberPattern)?.is_empty() {
        let message =
            "`textNumberPattern` cannot be empty\nit is taken as every digit, with no grouping";
        lookup.tolerate(lookup.origin_of(Property::TextNumberPattern), message);
    }
    let mut pattern = lookup.parsed(Property::TextNumberPattern, |text| match text {
        "" | PLAIN_NUMBER_PATTERN => Ok(NumberPattern::PLAIN),
        _ => pattern::parse_standard(arena, text),
    })?;
    let symbols = plan_symbols(lookup, ty, &pattern, strict == Ok(true));
    pattern.digits = plan_digits(lookup, ty, pattern.digits)?;
    let (symbols, signed) = (symbols?, signed?);
    let plain = direct::plain_number(ty, &pattern, &symbols, signed);
    Ok(StandardNumber {
        written: lookup.text(Property::TextNumberPattern)?,
        pattern: lookup.alloc(pattern),
        symbols: lookup.alloc(symbols),
        strict: strict?,
        signed,
        plain,
        affixed: direct::affixed_number(ty, &pattern, &symbols, signed).filter(|_| plain.is_none()),
    })
}

fn plan_zoned<'p>(lookup: &mut Lookup<'_, 'p>, ty: SimpleType) -> Checked<ZonedNumber<'p>> {
    if ty.is_float() {
        return Err(lookup.invalid(Property::TextNumberRep, format!("{ty} cannot be zoned")));
    }
    let (strict, signed) = (is_strict(lookup), is_signed(lookup, ty));
    let code = plan_zoned_code(lookup);
    let (digits, sign) = lookup.parsed(Property::TextNumberPattern, |text| match text {
        PLAIN_NUMBER_PATTERN => Err("a zoned number needs a pattern, such as `000V00+`".to_owned()),
        _ => pattern::parse_zoned(text),
    })?;
    let digits = plan_digits(lookup, ty, digits);
    let (strict, signed) = (strict?, signed?);
    if sign.is_none() && (signed || !strict) {
        let because = if signed {
            "is signed"
        } else {
            "has a lax check policy"
        };
        let cause = format!("a zoned number that {because} needs a `+` at the start or the end");
        return Err(lookup.invalid(Property::TextNumberPattern, cause));
    }
    let (encoding, style) = code?;
    Ok(ZonedNumber {
        digits: digits?,
        sign,
        signed,
        encoding,
        style,
    })
}

fn plan_zoned_code<'p>(
    lookup: &mut Lookup<'_, 'p>,
) -> Checked<(Prop<'p, Encoding>, Option<ZonedSignStyle>)> {
    const STYLE: Property = Property::TextZonedSignStyle;
    let encoding = lookup.computable(Property::Encoding, SimpleType::String, |name| {
        Encoding::from_name(name).ok_or_else(|| format!("`{name}` is not a known encoding"))
    })?;
    let has_style = match encoding {
        Prop::Const(encoding) => !encoding.is_ebcdic(),
        Prop::Computed(_) => lookup.optional(STYLE).is_some(),
    };
    let style = has_style.then(|| lookup.keyword(STYLE)).transpose()?;
    if let Prop::Const(encoding) = encoding {
        ZonedSignStyle::in_encoding(style, encoding)
            .map_err(|cause| lookup.error(Property::TextNumberRep, cause))?;
    }
    Ok((encoding, style))
}

impl ZonedSignStyle {
    /// The style that applies in an encoding, where `None` is EBCDIC's own.
    pub fn in_encoding(
        style: Option<Self>,
        encoding: Encoding,
    ) -> Result<Option<Self>, &'static str> {
        match (encoding.scheme(), style) {
            _ if encoding.is_ebcdic() => Ok(None),
            (
                Scheme::Utf16 { .. }
                | Scheme::Ucs2 { .. }
                | Scheme::Utf32 { .. }
                | Scheme::Packed(_),
                _,
            ) => Err("a zoned number needs an encoding that is EBCDIC or compatible with ASCII"),
            (Scheme::Ascii | Scheme::Utf8 | Scheme::MultiByte(_), Some(Self::Tandem)) => Err(
                "`asciiTandemModified` needs an encoding with the bytes 80 to 89, such as ISO-8859-1",
            ),
            (_, None) => Err("a zoned number that is not in EBCDIC needs `textZonedSignStyle`"),
            (_, Some(_)) => Ok(style),
        }
    }
}

/// Checks a pattern's digits against the type, and applies explicit rounding.
fn plan_digits(
    lookup: &mut Lookup<'_, '_>,
    ty: SimpleType,
    mut digits: DigitLayout,
) -> Checked<DigitLayout> {
    let shift = digits.virtual_scale.unwrap_or(0);
    if shift != 0 && ty.is_integer() {
        let cause = format!("`V` and `P` are for xs:decimal, xs:float and xs:double, not for {ty}");
        return Err(lookup.invalid(Property::TextNumberPattern, cause));
    }
    if lookup.keyword::<TextNumberRounding>(Property::TextNumberRounding)?
        == TextNumberRounding::Explicit
    {
        let increment = lookup.parsed(Property::TextNumberRoundingIncrement, parse_increment);
        digits.rounding = lookup.keyword(Property::TextNumberRoundingMode)?;
        digits.increment = increment?.map(|(unscaled, scale)| (unscaled, scale - shift));
    }
    // An increment no coarser than the last digit leaves the rounding to that digit.
    if let DigitPrecision::Fraction { max, .. } = digits.precision {
        let last_digit = if ty.is_integer() { 0 } else { i32::from(max) };
        digits.increment = digits.increment.filter(|&(unscaled, scale)| {
            let unit = u32::try_from(scale - last_digit).map(power_of_ten);
            let is_finer =
                |unit: i128| i128::from(unscaled) * 2 <= unit || i128::from(unscaled) == unit;
            !unit.is_ok_and(|unit| unit.is_none_or(is_finer))
        });
    }
    Ok(digits)
}

fn parse_increment(text: &str) -> Result<Option<(u64, i32)>, String> {
    let value = parse_lexical(SimpleType::Decimal, text)
        .ok()
        .and_then(|value| value.to_big_decimal());
    let (unscaled, scale) = value
        .ok_or_else(|| format!("`{text}` is not a number"))?
        .normalized()
        .into_bigint_and_scale();
    match u64::try_from(unscaled) {
        Ok(0) => Ok(None),
        Ok(unscaled) => Ok(Some((unscaled, scale as i32))),
        Err(_) => Err(format!("`{text}` is negative or has more than 19 digits")),
    }
}
