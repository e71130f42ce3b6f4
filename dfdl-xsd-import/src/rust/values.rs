//! The Rust type of a simple element.

use dfdl_model::encoding::Scheme;
use dfdl_model::plan::{
    self, BinaryForm, EncodingErrorPolicy, Length, LengthUnits, Prop, SimpleForm, SimpleType,
    TextForm,
};
use dfdl_model::planner::FacetKind;
use dfdl_model::property::Property;

use super::facets::Facets;
use super::syntax::Type;
use crate::schema::model::{Element, Simple};

/// The most digits that always fit in 64 bits, in a `Decimal` and in 128 bits.
const DIGITS_64: u64 = 18;
const DIGITS_DECIMAL: u64 = 28;
const DIGITS_128: u64 = 38;

/// How far strings and bytes may borrow from the input.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Borrowing {
    Never,
    /// Any value may need a copy.
    Cow,
    /// A reference will do where decoding never needs a copy. Whether everything is on byte boundaries.
    Reference {
        whole_bytes: bool,
    },
}

/// A Rust type, and whether it implies the simple type.
pub(super) fn rust_type(
    element: &Element<'_>,
    simple: &Simple<'_>,
    facets: &Facets<'_>,
    borrowing: Borrowing,
) -> (Type, bool) {
    use SimpleType::*;
    let plain = |name, size| (Type::Plain(name, size), true);
    let narrowed = |name, size| (Type::Plain(name, size), false);
    let fits = |limit| digits(element, simple, facets).is_some_and(|digits| digits <= limit);
    match simple.ty {
        String => (slice(element, borrowing, "String", "str"), true),
        HexBinary => (slice(element, borrowing, "Vec<u8>", "[u8]"), true),
        Boolean => plain("bool", 1),
        Float => plain("f32", 4),
        Double => plain("f64", 8),
        Long => plain("i64", 8),
        Int => plain("i32", 4),
        Short => plain("i16", 2),
        Byte => plain("i8", 1),
        UnsignedLong => plain("u64", 8),
        UnsignedInt => plain("u32", 4),
        UnsignedShort => plain("u16", 2),
        UnsignedByte => plain("u8", 1),
        Decimal if fits(DIGITS_DECIMAL) => plain("Decimal", 16),
        Decimal => plain("BigDecimal", 40),
        Integer if fits(DIGITS_64) => narrowed("i64", 8),
        Integer if fits(DIGITS_128) => plain("i128", 16),
        Integer => plain("BigInt", 32),
        NonNegativeInteger if fits(DIGITS_64) => narrowed("u64", 8),
        NonNegativeInteger if fits(DIGITS_128) => plain("u128", 16),
        NonNegativeInteger => narrowed("BigInt", 32),
        Date if is_naive(element) => plain("NaiveDate", 4),
        Time if is_naive(element) => plain("NaiveTime", 8),
        DateTime if is_naive(element) => plain("NaiveDateTime", 12),
        Date => plain("Date", 12),
        Time => plain("Time", 16),
        DateTime => plain("DateTime", 20),
    }
}

fn slice(
    element: &Element<'_>,
    borrowing: Borrowing,
    owned: &'static str,
    target: &'static str,
) -> Type {
    match borrowing {
        Borrowing::Never => Type::Plain(owned, 24),
        Borrowing::Reference { whole_bytes } if lies_in_input(element.plan, whole_bytes) => {
            Type::Borrowed(target)
        }
        _ => Type::Cow(target),
    }
}

/// Whether every value of an element is a run of the input's bytes.
fn lies_in_input(element: &plan::Element<'_>, whole_bytes: bool) -> bool {
    let Some(simple) = element.simple.filter(|simple| simple.default.is_none()) else {
        return false;
    };
    let in_bits = matches!(
        element.length,
        Length::Specified {
            units: LengthUnits::Bits,
            ..
        } | Length::Prefixed {
            units: LengthUnits::Bits,
            ..
        }
    );
    match simple.form {
        SimpleForm::Text(text) => {
            text.escape.is_none()
                && element.charset.is_some_and(|charset| {
                    let is_utf8 = |encoding: plan::Encoding| {
                        matches!(encoding.scheme(), Scheme::Ascii | Scheme::Utf8)
                    };
                    matches!(charset.encoding, Prop::Const(encoding) if is_utf8(encoding))
                        && charset.errors == EncodingErrorPolicy::Error
                        && (charset.aligned || whole_bytes)
                })
        }
        SimpleForm::Bytes { .. } => {
            let is_prefixed = matches!(element.length, Length::Prefixed { .. });
            let is_aligned =
                element.framing.alignment.is_multiple_of(8) && element.framing.initiator.is_none();
            !in_bits && (whole_bytes || is_aligned && !is_prefixed)
        }
        _ => false,
    }
}

/// Whether no value of a date or time has a zone offset.
fn is_naive(element: &Element<'_>) -> bool {
    let get = |property| element.properties.get(property);
    get(Property::CalendarTimeZone).is_none_or(str::is_empty)
        && element
            .plan
            .simple
            .is_some_and(|simple| simple.default.is_none())
        && get(Property::CalendarPattern).is_some_and(|pattern| !has_letter(pattern, "IOVXZvxz"))
}

/// Whether a number or calendar pattern has one of `letters` outside its quotes.
fn has_letter(pattern: &str, letters: &str) -> bool {
    let mut unquoted = pattern.split('\'').step_by(2);
    unquoted.any(|part| part.contains(|c| letters.contains(c)))
}

/// How many digits follow the `V` of a number pattern. The data may hold fewer.
fn virtual_fraction(pattern: &str) -> u64 {
    let mut unquoted = pattern.split('\'').step_by(2);
    let fraction = unquoted.find_map(|part| Some(part.split_once('V')?.1));
    let digits = fraction
        .unwrap_or("")
        .chars()
        .take_while(|&c| c == '#' || c.is_ascii_digit());
    digits.count() as u64
}

/// A bound on the decimal digits of every value, those of the fraction included.
fn digits(element: &Element<'_>, simple: &Simple<'_>, facets: &Facets<'_>) -> Option<u64> {
    let by_facets = digits_by_facets(simple, facets);
    by_facets.into_iter().chain(digits_by_length(element)).min()
}

fn digits_by_facets(simple: &Simple<'_>, facets: &Facets<'_>) -> Option<u64> {
    let count = |kind| facets.get(kind)?.parse::<u64>().ok();
    let whole = |value: &str| {
        value
            .chars()
            .take_while(|&c| c != '.')
            .filter(char::is_ascii_digit)
            .count() as u64
    };
    let bound = |inclusive, exclusive| facets.get(inclusive).or(facets.get(exclusive)).map(whole);
    let by_range = || {
        let unsigned = (simple.ty == SimpleType::NonNegativeInteger).then_some(0);
        let low = bound(FacetKind::MinInclusive, FacetKind::MinExclusive).or(unsigned)?;
        let high = bound(FacetKind::MaxInclusive, FacetKind::MaxExclusive)?;
        let integer = (simple.ty != SimpleType::Decimal).then_some(0);
        low.max(high)
            .checked_add(integer.or(count(FacetKind::FractionDigits))?)
    };
    count(FacetKind::TotalDigits)
        .into_iter()
        .chain(by_range())
        .min()
}

fn digits_by_length(element: &Element<'_>) -> Option<u64> {
    let Length::Specified {
        length: Prop::Const(length),
        units,
    } = element.plan.length
    else {
        return None;
    };
    let simple = element
        .plan
        .simple
        .filter(|simple| simple.default.is_none())?;
    let get = |property| element.properties.get(property);
    let bits = if units == LengthUnits::Bits {
        length
    } else {
        length.checked_mul(8)?
    };
    match simple.form {
        SimpleForm::Binary {
            form: BinaryForm::Number(_),
            ..
        } => {
            let point = get(Property::BinaryDecimalVirtualPoint).unwrap_or("0");
            let point: i64 = point.parse().ok()?;
            let digits = match get(Property::BinaryNumberRep)? {
                // The decimal logarithm of 2 is a little under 0.302.
                "binary" => bits.checked_mul(302)?.div_ceil(1000),
                "packed" => (bits / 4).saturating_sub(1),
                _ => bits / 4,
            };
            match point {
                0.. => Some(digits.max(point.unsigned_abs())),
                _ => digits.checked_add(point.unsigned_abs()),
            }
        }
        SimpleForm::Text(plan::Text {
            form: TextForm::Number(_),
            ..
        }) => {
            // An exponent or a scale factor reaches beyond the digits in the data.
            let scales = get(Property::TextNumberPattern).is_some_and(|p| has_letter(p, "EP%‰"));
            let is_narrow =
                |encoding: plan::Encoding| matches!(encoding.scheme(), Scheme::Packed(_));
            let characters = match element.plan.charset?.encoding {
                _ if units == LengthUnits::Characters => length,
                Prop::Const(encoding) if is_narrow(encoding) => bits,
                _ => bits / 8,
            };
            let per_character = if get(Property::TextStandardBase) == Some("16") {
                2
            } else {
                1
            };
            let digits = characters.checked_mul(per_character).filter(|_| !scales)?;
            Some(digits.max(get(Property::TextNumberPattern).map_or(0, virtual_fraction)))
        }
        _ => None,
    }
}
