//! Numbers of up to 18 digits, between values and the routines that direct code also calls.
//!
//! Each function gives `None` for whatever it leaves to the general routines, errors included.

use dfdl_model::value::Value;

use super::direct::{self, Numeral, read_packed_field, rescale, with_sign, write_packed};
use super::packed::PackedLayout;
use super::round::round_short;
use super::zoned::{punch, sign_index, unpunch};
use crate::base::limits::Limits;
use crate::plan::{
    PackedFormat, PlainNumber, Prop, SignPosition, SimpleType, StandardNumber, ZonedNumber,
};
use crate::value::encoding::ByteTable;

/// The most digits in an `i64`.
pub(super) const DIGITS: usize = 19;

/// Whether a number of so many digits, at this scale, is within the limits.
#[inline(always)]
pub(super) fn is_allowed(digits: usize, scale: i32, limits: &Limits) -> bool {
    digits <= limits.digits && digits + scale.unsigned_abs() as usize <= limits.exponent as usize
}

/// `unscaled` times ten to the power of minus `scale`.
#[inline(always)]
fn scaled(unscaled: i64, scale: i32, ty: SimpleType) -> Option<Value<'static>> {
    let unscaled = unscaled.into();
    match ty {
        SimpleType::Decimal => Some(Value::Decimal { unscaled, scale }),
        SimpleType::Float | SimpleType::Double => None,
        _ => (scale == 0 && ty.holds_int(unscaled)).then_some(Value::Int(unscaled)),
    }
}

/// The integer that stands for a value at a scale that is no smaller than its own.
#[inline(always)]
pub(super) fn unscaled(value: &Value<'_>, scale: i32) -> Option<i64> {
    let (unscaled, own_scale) = match *value {
        Value::Int(value) => (value, 0),
        Value::Decimal { unscaled, scale } => (unscaled, scale.try_into().ok()?),
        _ => return None,
    };
    rescale(unscaled.try_into().ok()?, own_scale, scale.try_into().ok()?)
}

#[inline(always)]
pub(super) fn read_plain(text: &[u8], ty: SimpleType, signed: bool) -> Option<Value<'static>> {
    match ty {
        SimpleType::Float => direct::read_f32(text).map(Value::Float),
        SimpleType::Double => direct::read_f64(text).map(Value::Double),
        SimpleType::Decimal => {
            let (unscaled, scale) = direct::read_decimal(text)?;
            scaled(unscaled, scale as i32, ty).filter(|_| unscaled >= 0 || signed)
        }
        _ => scaled(direct::read_i64(text)?, 0, ty),
    }
}

#[inline]
pub(super) fn write_plain(value: &Value<'_>, layout: PlainNumber) -> Option<Numeral> {
    match *value {
        Value::Int(value) => direct::write_i64(value.try_into().ok()?, layout),
        Value::Decimal { unscaled, scale } => {
            direct::write_decimal(unscaled.try_into().ok()?, scale.try_into().ok()?, layout)
        }
        Value::Float(value) => direct::write_f32(value, layout),
        Value::Double(value) => direct::write_f64(value, layout),
        _ => None,
    }
}

/// Reads a number that is [`StandardNumber::affixed`], while its decimal separator is the point.
pub(super) fn read_affixed(
    number: &StandardNumber,
    ty: SimpleType,
    text: &[u8],
    limits: &Limits,
) -> Option<Value<'static>> {
    let (pattern, signed) = (number.pattern, number.affixed?.signed);
    let between = |(prefix, suffix): (&str, &str)| {
        // Most affixes are empty or one byte, which is not worth a call to compare.
        let (mut digits, mut ends) = (text.iter(), suffix.bytes().rev());
        let fits = prefix.bytes().all(|byte| digits.next() == Some(&byte))
            && ends.all(|byte| digits.next_back() == Some(&byte));
        Some(digits.as_slice()).filter(|digits| fits && !digits.starts_with(b"-"))
    };
    let scale = pattern.digits.virtual_scale;
    let magnitude = |digits| match scale {
        Some(scale) => scaled(direct::read_i64(digits)?, scale, ty),
        None => read_plain(digits, ty, signed),
    };
    if !is_allowed(text.len(), scale.unwrap_or(0), limits) {
        return None;
    }
    if let Some(digits) = between(pattern.positive)
        && digits.iter().all(|byte| matches!(byte, b'0'..=b'9' | b'.'))
    {
        return magnitude(digits);
    }
    match magnitude(between(pattern.negative).filter(|_| signed)?)? {
        Value::Int(value) => scaled(-value as i64, 0, ty),
        Value::Decimal { unscaled, scale } => scaled(-unscaled as i64, scale, ty),
        Value::Float(value) => Some(Value::Float(-value)),
        Value::Double(value) => Some(Value::Double(-value)),
        _ => None,
    }
}

/// Gives `push` the text of a number that is [`StandardNumber::affixed`], in parts.
pub(super) fn write_affixed(
    number: &StandardNumber,
    value: &Value<'_>,
    mut push: impl FnMut(&[u8]),
) -> Option<()> {
    let (pattern, layout) = (number.pattern, number.affixed?);
    let numeral = match pattern.digits.virtual_scale {
        Some(scale) => direct::write_i64(unscaled(value, scale)?, layout)?,
        None => write_plain(value, layout)
            .or_else(|| write_plain(&round_short(value, &pattern.digits)?, layout))?,
    };
    let ((prefix, suffix), digits) = match numeral.as_bytes() {
        [b'-', digits @ ..] => (pattern.negative, digits),
        digits => (pattern.positive, digits),
    };
    for part in [prefix.as_bytes(), digits, suffix.as_bytes()] {
        push(part);
    }
    Some(())
}

/// Reads a zoned number from its characters, where they are ASCII.
pub(super) fn read_zoned(
    number: &ZonedNumber,
    ty: SimpleType,
    text: &[u8],
    limits: &Limits,
) -> Option<Value<'static>> {
    let (Prop::Const(encoding), layout) = (number.encoding, number.bytes(number.style)) else {
        return None;
    };
    if !is_allowed(text.len(), layout.scale, limits) {
        return None;
    }
    let punched = |character: u8| match (character, layout.style) {
        (b'0'..=b'9', _) => Some((character & 15, false)),
        (0x80.., _) => None,
        (_, None) => unpunch(ByteTable::of(encoding).code(character.into())?, None),
        (_, style) => unpunch(character, style),
    };
    let others = |digits: &[u8]| match digits.len() {
        0 => Some(0),
        DIGITS.. => None,
        _ => direct::read_u64(digits),
    };
    let (magnitude, negative) = match (layout.sign, text) {
        (Some(SignPosition::Leading), [first, rest @ ..]) => {
            let ((digit, negative), low) = (punched(*first)?, others(rest)?);
            (
                u64::from(digit) * 10_u64.pow(rest.len() as u32) + low,
                negative,
            )
        }
        (Some(SignPosition::Trailing), [rest @ .., last]) => {
            let (digit, negative) = punched(*last)?;
            (others(rest)? * 10 + u64::from(digit), negative)
        }
        _ => (direct::read_u64(text)?, false),
    };
    scaled(
        with_sign(magnitude, negative, layout.signed)?,
        layout.scale,
        ty,
    )
}

/// The characters of a zoned number, where they are ASCII.
pub(super) fn write_zoned(number: &ZonedNumber, value: &Value<'_>) -> Option<Numeral> {
    let (Prop::Const(encoding), None) = (number.encoding, number.digits.increment) else {
        return None;
    };
    let layout = number.bytes(number.style);
    let value = unscaled(value, layout.scale).filter(|&value| value >= 0 || layout.signed)?;
    let digits = PlainNumber {
        signed: false,
        min_integer: u8::try_from(layout.min_digits)
            .ok()
            .filter(|&min| min <= 20)?,
        max_integer: u8::MAX,
        min_fraction: 0,
        max_fraction: 0,
        keeps_scale: true,
        zero_rep: false,
    };
    let mut numeral = direct::write_u64(value.unsigned_abs(), digits)?;
    let text = numeral.as_mut_bytes();
    if let Some(at) = sign_index(layout, text.len()).filter(|_| layout.signed) {
        let code = punch(text[at] & 15, value < 0, layout.style);
        let character = match layout.style {
            None => ByteTable::of(encoding).character(code)?,
            Some(_) => code.into(),
        };
        text[at] = character.is_ascii().then_some(character as u8)?;
    }
    Some(numeral)
}

#[inline(always)]
pub(super) fn read_packed(
    PackedLayout {
        format,
        signed,
        scale,
    }: PackedLayout,
    ty: SimpleType,
    bytes: &[u8],
    bits: u64,
    limits: &Limits,
) -> Option<Value<'static>> {
    let unscaled = read_packed_field(bytes, bits, format, signed)?;
    scaled(unscaled, scale, ty).filter(|_| is_allowed(DIGITS, scale, limits))
}

/// Appends a field of whole bytes, or else of the fewest, and gives its length in bits.
pub(super) fn append_packed(
    PackedLayout {
        format,
        signed,
        scale,
    }: PackedLayout,
    value: &Value<'_>,
    bits: Option<u64>,
    limits: &Limits,
    out: &mut Vec<u8>,
) -> Option<u64> {
    let value = unscaled(value, scale).filter(|_| is_allowed(DIGITS, scale, limits))?;
    let bits = bits.unwrap_or_else(|| {
        let has_sign = matches!(format, PackedFormat::Packed(_)) || value < 0;
        let digits = value.unsigned_abs().checked_ilog10().unwrap_or(0) + 1;
        (u64::from(digits) + u64::from(has_sign)).div_ceil(2) * 8
    });
    let mut buffer = [0; 10];
    let bytes = buffer
        .get_mut(..usize::try_from(bits / 8).ok()?)
        .filter(|_| bits.is_multiple_of(8))?;
    write_packed(value, format, signed, bytes)?;
    out.extend_from_slice(bytes);
    Some(bits)
}
