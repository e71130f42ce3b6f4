//! Zoned decimals, whose first or last digit carries the sign (sections 13.6 and 13.6.1.2).

use dfdl_model::value::Value;

use super::digits::Digits;
use crate::base::fault::Fault;
use crate::plan::{
    Encoding, Prop, SignPosition, SimpleType, ZonedBytes, ZonedNumber, ZonedSignStyle,
};
use crate::value::encoding::ByteTable;
use crate::value::host::Host;

#[inline(never)]
pub(super) fn parse(
    number: &ZonedNumber,
    ty: SimpleType,
    text: &str,
    host: &dyn Host,
) -> Result<Value<'static>, Fault> {
    let invalid = || Fault::processing("expected a zoned decimal");
    let (layout, table) = resolve(number, host)?;
    if text.is_empty() {
        return Err(invalid());
    }
    let signed_at = layout.sign.map(|position| match position {
        SignPosition::Leading => 0,
        SignPosition::Trailing => text.char_indices().next_back().map_or(0, |(at, _)| at),
    });
    let mut digits = Digits {
        exponent: -i64::from(layout.scale),
        ..Digits::default()
    };
    for (at, character) in text.char_indices() {
        if character.is_ascii_digit() {
            digits.push(character as u8);
            continue;
        }
        let code = match table {
            Some(table) => table.code(character),
            None => u8::try_from(character).ok(),
        };
        let punched = code
            .filter(|_| Some(at) == signed_at)
            .and_then(|code| unpunch(code, layout.style));
        let (digit, negative) = punched.ok_or_else(invalid)?;
        digits.push(b'0' + digit);
        digits.negative = negative;
    }
    digits.check_sign(layout.signed)?;
    digits.into_value(ty, host.limits())
}

pub(super) fn format(
    number: &ZonedNumber,
    value: &Value<'_>,
    host: &dyn Host,
    out: &mut String,
) -> Result<(), Fault> {
    let (layout, table) = resolve(number, host)?;
    let mut digits = Digits::from_value(value, host.limits())?;
    digits.check_sign(layout.signed)?;
    digits.exponent += i64::from(layout.scale);
    digits.round(&number.digits)?;
    let whole = digits.whole(layout.min_digits.max(1));
    let signed_at = sign_index(layout, whole.len()).filter(|_| layout.signed);
    for (at, &digit) in whole.iter().enumerate() {
        if Some(at) != signed_at {
            out.push(digit.into());
            continue;
        }
        let code = punch(digit & 15, digits.is_negative(), layout.style);
        let character = table.map_or(Some(code.into()), |table| table.character(code));
        out.push(character.ok_or_else(|| {
            Fault::processing("the encoding has no character for the zoned sign")
        })?);
    }
    Ok(())
}

/// The layout, with the encoding's table where a sign's byte may not be ASCII.
fn resolve(
    number: &ZonedNumber,
    host: &dyn Host,
) -> Result<(ZonedBytes, Option<&'static ByteTable>), Fault> {
    let (encoding, style) = match number.encoding {
        Prop::Const(encoding) => (encoding, number.style),
        Prop::Computed(expression) => {
            let name = host.computed(expression)?;
            let encoding = Encoding::from_name(&name)
                .ok_or_else(|| Fault::schema(format!("`{name}` is not a known encoding")))?;
            (
                encoding,
                ZonedSignStyle::in_encoding(number.style, encoding).map_err(Fault::schema)?,
            )
        }
    };
    let table =
        matches!(style, None | Some(ZonedSignStyle::Tandem)).then(|| ByteTable::of(encoding));
    Ok((number.bytes(style), table))
}

/// Which of `length` digits, of which there is at least one, may carry a sign.
#[inline]
pub(super) fn sign_index(layout: ZonedBytes, length: usize) -> Option<usize> {
    layout.sign.map(|position| match position {
        SignPosition::Leading => 0,
        SignPosition::Trailing => length - 1,
    })
}

/// The byte of a digit with its sign.
#[inline]
pub(super) fn punch(digit: u8, negative: bool, style: Option<ZonedSignStyle>) -> u8 {
    match (style, negative) {
        (None, false) => 0xc0 | digit,
        (None, true) => 0xd0 | digit,
        (Some(ZonedSignStyle::TranslatedEbcdic), false) => b"{ABCDEFGHI"[usize::from(digit)],
        (Some(ZonedSignStyle::TranslatedEbcdic), true) => b"}JKLMNOPQR"[usize::from(digit)],
        (Some(_), false) => 0x30 | digit,
        (Some(ZonedSignStyle::Standard), true) => 0x70 | digit,
        (Some(ZonedSignStyle::CaRealia), true) => 0x20 | digit,
        (Some(ZonedSignStyle::Tandem), true) => 0x80 | digit,
    }
}

/// The digit of a byte that may carry a sign, and whether that is negative.
#[inline]
pub(super) fn unpunch(byte: u8, style: Option<ZonedSignStyle>) -> Option<(u8, bool)> {
    let (zone, digit) = (byte >> 4, byte & 15);
    let (valid, negative) = match style {
        None => (
            matches!(zone, 0xb | 0xc | 0xd | 0xf),
            matches!(zone, 0xb | 0xd),
        ),
        Some(ZonedSignStyle::TranslatedEbcdic) => match byte {
            b'{' | b'}' => return Some((0, byte == b'}')),
            b'A'..=b'I' => return Some((byte - b'A' + 1, false)),
            b'J'..=b'R' => return Some((byte - b'J' + 1, true)),
            _ => (zone == 3, false),
        },
        Some(_) => (zone == 3 || zone == punch(0, true, style) >> 4, zone != 3),
    };
    (valid && digit < 10).then_some((digit, negative))
}
