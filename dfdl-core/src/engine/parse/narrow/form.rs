//! How a narrow routine converts content that is trimmed and has no escapes.

use std::ops::Range;

use dfdl_model::value::Value;

use super::{Narrow, Sink};
use crate::engine::parse::Parser;
use crate::plan::{Element, Encoding, Length, SimpleForm, TextForm};
use crate::state::run::VariablesOnly;
use crate::value::encoding::{ByteTable, Fragment};
use crate::value::span::Span;
use crate::value::{calendar, number};

/// The most bytes of a number or a date that are translated to ASCII on the stack.
const LONGEST_TRANSLATED: usize = 48;

pub(super) trait Form {
    /// Gives `sink` the value of some bytes of the data, and tells whether it took one.
    fn convert<'a>(
        parser: &mut Parser<'a, '_>,
        narrow: &Narrow,
        element: &Element,
        range: Range<usize>,
        sink: &mut Sink<'_, 'a>,
    ) -> bool;
}

fn span(range: Range<usize>) -> Span {
    Span {
        start: 8 * range.start as u64,
        end: 8 * range.end as u64,
    }
}

/// A string in an encoding that has ASCII as it is.
pub(super) struct Ascii;

impl Form for Ascii {
    #[inline(always)]
    fn convert<'a>(
        parser: &mut Parser<'a, '_>,
        narrow: &Narrow,
        element: &Element,
        range: Range<usize>,
        sink: &mut Sink<'_, 'a>,
    ) -> bool {
        let value = match parser.lent {
            Some(lent) => match (parser.lent_ascii.text(lent, range.clone()), &mut *sink) {
                (Some(text), Sink::Slot(slot)) => return slot.push_text(text),
                (text, _) => text.map(|text| Value::Str(text.into())),
            },
            None => (parser.ascii.text(parser.data, range.clone()))
                .map(|text| Value::Str(text.to_owned().into())),
        };
        match value {
            Some(_) => sink.value(value, element, &parser.run.options.limits),
            // A constant length was worked out for characters of one byte, and any length may cut a longer one.
            None if narrow.codec.encoding() == Encoding::Utf8
                && !matches!(element.length, Length::Delimited | Length::Pattern(_)) =>
            {
                false
            }
            None => Decoded::convert(parser, narrow, element, range, sink),
        }
    }
}

/// Any other string.
pub(super) struct Decoded;

impl Form for Decoded {
    #[inline(never)]
    fn convert<'a>(
        parser: &mut Parser<'a, '_>,
        narrow: &Narrow,
        element: &Element,
        range: Range<usize>,
        sink: &mut Sink<'_, 'a>,
    ) -> bool {
        let text = parser.decode(span(range), narrow.codec, Fragment::Malformed);
        sink.value(
            text.ok().map(Value::Str),
            element,
            &parser.run.options.limits,
        )
    }
}

/// A number or a date in ASCII.
pub(super) struct Converted;

impl Form for Converted {
    #[inline(always)]
    fn convert<'a>(
        parser: &mut Parser<'a, '_>,
        _: &Narrow,
        element: &Element,
        range: Range<usize>,
        sink: &mut Sink<'_, 'a>,
    ) -> bool {
        from_ascii(parser, element, &parser.data[range], sink)
    }
}

/// A number or a date in another encoding of one byte for each character.
pub(super) struct Translated;

impl Form for Translated {
    #[inline(always)]
    fn convert<'a>(
        parser: &mut Parser<'a, '_>,
        narrow: &Narrow,
        element: &Element,
        range: Range<usize>,
        sink: &mut Sink<'_, 'a>,
    ) -> bool {
        let (table, mut translated) = (
            ByteTable::of(narrow.codec.encoding()),
            [0; LONGEST_TRANSLATED],
        );
        let Some(translated) = translated.get_mut(..range.len()) else {
            return false;
        };
        for (ascii, &byte) in translated.iter_mut().zip(&parser.data[range]) {
            *ascii = table.character(byte).map_or(u8::MAX, |character| {
                u8::try_from(character).unwrap_or(u8::MAX)
            });
        }
        from_ascii(parser, element, translated, sink)
    }
}

#[inline(never)]
fn from_ascii<'a>(
    parser: &Parser<'a, '_>,
    element: &Element,
    bytes: &[u8],
    sink: &mut Sink<'_, 'a>,
) -> bool {
    let Some((simple, SimpleForm::Text(text))) = element.simple.map(|simple| (simple, simple.form))
    else {
        return false;
    };
    let (ty, limits) = (
        simple.rep_type.unwrap_or(simple.ty),
        &parser.run.options.limits,
    );
    let value = match text.form {
        TextForm::Number(number) => number::parse_ascii(number, ty, bytes, limits),
        TextForm::Calendar(calendar) => calendar::parse_ascii(calendar, ty, bytes),
        TextForm::String | TextForm::Boolean { .. } => None,
    };
    if value.is_some() {
        return sink.value(value, element, limits);
    }
    let value = match (text.form, str::from_utf8(bytes)) {
        (TextForm::Number(number), Ok(text)) if text.is_ascii() => {
            number::parse_text(number, ty, text, &VariablesOnly(&parser.run)).ok()
        }
        _ => None,
    };
    sink.value(value, element, limits)
}

/// A number, a date or a boolean in binary.
pub(super) struct Binary;

impl Form for Binary {
    #[inline(never)]
    fn convert<'a>(
        parser: &mut Parser<'a, '_>,
        narrow: &Narrow,
        element: &Element,
        range: Range<usize>,
        sink: &mut Sink<'_, 'a>,
    ) -> bool {
        let (Some(simple), Some(byte_order)) = (element.simple, narrow.byte_order(parser, element))
        else {
            return false;
        };
        let SimpleForm::Binary { form, .. } = simple.form else {
            return false;
        };
        let (ty, orders) = (
            simple.rep_type.unwrap_or(simple.ty),
            (byte_order, narrow.order),
        );
        let value = parser.read_binary(form, ty, span(range), orders, &VariablesOnly(&parser.run));
        sink.value(value.ok(), element, &parser.run.options.limits)
    }
}

/// `xs:hexBinary`
pub(super) struct Opaque;

impl Form for Opaque {
    #[inline(always)]
    fn convert<'a>(
        parser: &mut Parser<'a, '_>,
        _: &Narrow,
        element: &Element,
        range: Range<usize>,
        sink: &mut Sink<'_, 'a>,
    ) -> bool {
        let bytes = match parser.lent {
            Some(lent) => lent[range].into(),
            None => parser.data[range].to_vec().into(),
        };
        sink.value(
            Some(Value::Bytes(bytes)),
            element,
            &parser.run.options.limits,
        )
    }
}
