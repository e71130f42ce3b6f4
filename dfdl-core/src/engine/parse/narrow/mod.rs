//! The narrow routines, each of which reads the content of one common kind of simple element.
//!
//! They work on bytes and need no frame. At anything unusual, be it an escape, a nil, empty content
//! or an error, they give `false` and leave the cursor, and the general routine reads the element.
//! A routine is one way to find the content (`extent`) with one way to convert it (`form`).

#[cfg(any(feature = "xml", feature = "json"))]
mod block;
mod extent;
mod form;
#[cfg(any(feature = "xml", feature = "json"))]
mod layout;

use std::ops::Range;

#[cfg(any(feature = "xml", feature = "json"))]
pub use block::{Block, Cells};
use dfdl_model::value::Value;
#[cfg(any(feature = "xml", feature = "json"))]
pub(crate) use layout::FixedLayout;
#[cfg(any(feature = "xml", feature = "json"))]
pub use layout::{FixedContent, FixedField, FixedMember};

use super::Parser;
use crate::base::bits::BitBuffer;
use crate::base::limits::Limits;
use crate::engine::reflect::{Slot, Target};
use crate::plan::{
    BinaryForm, BitOrder, ByteOrder, CharOrByte, Element, Encoding, EscapeForm, Length, NilValue,
    Prop, Simple, SimpleForm, TextForm,
};
use crate::state::run::{AsciiCharacter, Defaults, PlannedDelimiter};
use crate::value::delimiter::{ByteSet, InScope};
use crate::value::encoding::{Codec, Fragment};
use crate::value::span::{Span, unit_bits};
use crate::value::trim::{Sides, trimmed};
use crate::value::{byte_order, facets};
use extent::Extent;
use form::Form;

type Routine = for<'a, 'd> fn(
    &mut Parser<'a, 'd>,
    &Narrow,
    &Element<'_>,
    &InScope<'_>,
    &mut Sink<'_, 'a>,
) -> bool;

/// One routine, and the constants that it needs.
pub(super) struct Narrow {
    read: Routine,
    /// A specified length, in bits.
    bits: u64,
    order: BitOrder,
    /// Where it is constant.
    byte_order: Option<ByteOrder>,
    /// That of text.
    codec: Codec,
    assumed: Defaults,
    /// Whether content may need a look before it is converted: for padding, nil or a block.
    is_plain: bool,
    padding: Option<(u8, Sides)>,
    /// The bytes that a nil value or an escape block can begin with.
    special: Option<ByteSet>,
    /// The bytes that a binary nil can end with. Most packed numbers begin as low values do, but
    /// none ends so.
    nil_ends: Option<ByteSet>,
    /// The escape character of delimited content, and the escape-escape character if that is another.
    escape: Option<AsciiCharacter>,
    escape_escape: Option<AsciiCharacter>,
}

/// Where a value goes.
pub(super) enum Sink<'s, 'a> {
    /// It is kept at once.
    Slot(&'s mut dyn Slot<'a>),
    /// The same, if it satisfies the facets.
    Validated(&'s mut dyn Slot<'a>),
    Open(&'s mut dyn Target<'a>),
}

impl<'a> Sink<'_, 'a> {
    #[inline(always)]
    fn value(&mut self, value: Option<Value<'a>>, element: &Element, limits: &Limits) -> bool {
        match self {
            Self::Slot(slot) => slot.push(value),
            _ => self.any_value(value, element, limits),
        }
    }

    #[inline(never)]
    fn any_value(&mut self, value: Option<Value<'a>>, element: &Element, limits: &Limits) -> bool {
        let is_valid = |simple: &Simple, value| {
            matches!(
                facets::check(simple.facets, value, simple.ty, limits),
                Ok(None)
            )
        };
        match (self, element.simple, &value) {
            (Self::Open(target), ..) => value.is_some_and(|value| target.set_value(value).is_ok()),
            (Self::Slot(slot) | Self::Validated(slot), Some(simple), Some(found)) => {
                simple.rep_type.is_none() && is_valid(simple, found) && slot.push(value)
            }
            _ => false,
        }
    }
}

impl Narrow {
    #[inline(always)]
    pub fn read<'a>(
        &self,
        parser: &mut Parser<'a, '_>,
        element: &Element,
        scope: &InScope<'_>,
        sink: &mut Sink<'_, 'a>,
    ) -> bool {
        (self.read)(parser, self, element, scope, sink)
    }

    pub fn of(element: &Element, nil_values: Option<&PlannedDelimiter>) -> Option<Self> {
        let (simple, order, mut assumed) =
            (element.simple?, element.framing.bit_order, Defaults::NONE);
        let (text, codec) = match simple.form {
            SimpleForm::Calculated(_) => return None,
            SimpleForm::Text(text) => (Some(text), Some(assumed.codec(element.charset?, order)?)),
            SimpleForm::Binary { .. } | SimpleForm::Bytes { .. } => (None, None),
        };
        let is_bytewise = |codec: Codec| {
            codec.encoding() == Encoding::Utf8
                || codec.fixed_width() == Some(8) && codec.alignment() == 8
        };
        let bits = match element.length {
            _ if !codec.is_none_or(is_bytewise) => return None,
            Length::Specified {
                length: Prop::Const(length @ 1..),
                units,
            } => length.checked_mul(unit_bits(units, codec).unwrap_or(8))?,
            _ => 0,
        };
        let mut special = match element.nil.map(|nil| nil.value) {
            None => None,
            Some(NilValue::Empty) => Some(ByteSet::EMPTY),
            Some(NilValue::Character(unit)) => Some(ByteSet::of(&[byte_of(unit, codec)?])),
            Some(NilValue::Literal(_)) => {
                assumed = assumed.union(nil_values?.assumed);
                Some(nil_values?.literals.as_ref()?.first)
            }
            Some(NilValue::Logical { .. }) => return None,
        };
        let nil_ends = match (text, nil_values) {
            (Some(_), _) => None,
            (None, Some(values)) => values.literals.as_ref()?.last_bytes(),
            (None, None) => special,
        };
        let (escape, is_ascii) = (
            text.and_then(|text| text.escape),
            codec.is_some_and(is_ascii),
        );
        match escape.map(|escape| escape.kind) {
            // Escapes are found by their bytes in ASCII.
            Some(_) if !is_ascii => return None,
            Some(EscapeForm::Block { start, .. }) => special
                .get_or_insert_default()
                .insert(start.bytes().next().filter(u8::is_ascii)?),
            Some(EscapeForm::Character { .. }) | None => {}
        }
        let padding = match text
            .and_then(|text| text.padding)
            .filter(|padding| padding.trim)
        {
            Some(padding) => Some((
                byte_of(padding.unit, codec)?,
                Sides::of(padding.justification),
            )),
            None => None,
        };
        let mut characters = (None, None);
        let read = match (element.length, escape.map(|escape| escape.kind)) {
            _ if has_given_length(element) => routine::<extent::Given>(simple, is_ascii)?,
            (Length::Specified { .. }, _) => match word_sign(simple, bits)
                .filter(|_| special.is_none())
            {
                Some(true) => word::<true>,
                Some(false) => word::<false>,
                None if bits > 0 && bits % 8 == 0 => routine::<extent::Fixed>(simple, is_ascii)?,
                None => return None,
            },
            (Length::Delimited, Some(EscapeForm::Character { escape: own, .. })) => {
                let own = AsciiCharacter::of(own)?;
                let other = escape?
                    .escape_escape
                    .map_or(Some(own), AsciiCharacter::of)?;
                characters = (Some(own), Some(other).filter(|&other| other != own));
                routine::<extent::Escapable>(simple, is_ascii)?
            }
            (Length::Delimited, _) => routine::<extent::Delimited>(simple, is_ascii)?,
            (Length::Pattern(_), _) if text.is_some() => {
                routine::<extent::Matched>(simple, is_ascii)?
            }
            _ => return None,
        };
        let byte_order = match simple.form {
            SimpleForm::Binary {
                byte_order: Prop::Const(own),
                ..
            } => Some(own),
            _ => None,
        };
        let (codec, is_plain) = (
            codec.unwrap_or(Codec::UTF_8),
            padding.is_none() && special.is_none(),
        );
        Some(Self {
            read,
            bits,
            order,
            byte_order,
            codec,
            assumed,
            is_plain,
            padding,
            special,
            nil_ends,
            escape: characters.0,
            escape_escape: characters.1,
        })
    }

    /// The part of some content that is its value, unless it is empty, or may be nil or a block.
    #[inline(always)]
    fn value_in(&self, content: &[u8]) -> Option<Range<usize>> {
        let (&first, mut value) = (content.first()?, 0..content.len());
        if !self.is_plain {
            if let Some((pad, sides)) = self.padding {
                value = trimmed(content, pad, sides);
            }
            if let Some(special) = &self.special
                && (special.contains(first)
                    || value.is_empty()
                    || special.contains(content[value.start]))
                && (self.nil_ends.as_ref())
                    .is_none_or(|ends| ends.contains(content[content.len() - 1]))
            {
                return None;
            }
        }
        Some(value)
    }

    #[inline(always)]
    fn byte_order(&self, parser: &Parser<'_, '_>, element: &Element) -> Option<ByteOrder> {
        if self.byte_order.is_some() {
            return self.byte_order;
        }
        match element.simple?.form {
            SimpleForm::Binary { byte_order, .. } => {
                parser.run.known_byte_order(byte_order, self.order)
            }
            _ => None,
        }
    }
}

/// Whether the element's routine takes all the data in view, which must first be narrowed to its length.
pub(super) fn has_given_length(element: &Element) -> bool {
    matches!(
        element.length,
        Length::Specified {
            length: Prop::Computed(_),
            ..
        } | Length::Prefixed { .. }
    )
}

fn is_ascii(codec: Codec) -> bool {
    codec.encoding().is_ascii_compatible()
}

fn word_sign(simple: &Simple, bits: u64) -> Option<bool> {
    match simple.form {
        SimpleForm::Binary {
            form: BinaryForm::Number(number),
            ..
        } => byte_order::word_sign(number, simple.rep_type.unwrap_or(simple.ty), bits),
        _ => None,
    }
}

fn routine<E: Extent>(simple: &Simple, is_ascii: bool) -> Option<Routine> {
    Some(match simple.form {
        SimpleForm::Text(text) => match (text.form, is_ascii) {
            (TextForm::Boolean { .. }, _) => return None,
            (TextForm::String, true) => bytes::<E, form::Ascii>,
            (TextForm::String, false) => bytes::<E, form::Decoded>,
            (TextForm::Number(_) | TextForm::Calendar(_), true) => bytes::<E, form::Converted>,
            (TextForm::Number(_) | TextForm::Calendar(_), false) => bytes::<E, form::Translated>,
        },
        SimpleForm::Binary { .. } => bytes::<E, form::Binary>,
        SimpleForm::Bytes { .. } => bytes::<E, form::Opaque>,
        SimpleForm::Calculated(_) => return None,
    })
}

/// The one byte of a pad or nil character, which is part of no other character.
fn byte_of(unit: CharOrByte, codec: Option<Codec>) -> Option<u8> {
    let is_single_byte = codec.is_none_or(|codec| codec.fixed_width() == Some(8));
    let mut encoded = BitBuffer::new();
    match unit {
        CharOrByte::Byte(byte) => (is_single_byte || byte.is_ascii()).then_some(byte),
        CharOrByte::Char(character) => {
            let (codec, mut buffer) = (codec?, [0; 4]);
            let text = &*character.encode_utf8(&mut buffer);
            codec.encode(text, &mut encoded).ok()?;
            let read_back = codec.decode(encoded.as_bytes(), 0, 8, Fragment::Malformed);
            (encoded.len() == 8 && read_back.ok()? == text).then(|| encoded.as_bytes()[0])
        }
    }
}

/// Reads a binary integer of up to 64 bits, anywhere in a byte.
fn word<'a, const SIGNED: bool>(
    parser: &mut Parser<'a, '_>,
    narrow: &Narrow,
    element: &Element<'_>,
    _: &InScope<'_>,
    sink: &mut Sink<'_, 'a>,
) -> bool {
    let span = Span {
        start: parser.pos,
        end: parser.pos + narrow.bits,
    };
    if span.end > parser.end || narrow.order != parser.bit_order && !parser.pos.is_multiple_of(8) {
        return false;
    }
    let Some(byte_order) = narrow.byte_order(parser, element) else {
        return false;
    };
    let integer = byte_order::read_integer(parser.data, span, SIGNED, byte_order, narrow.order);
    let is_taken = match sink {
        Sink::Slot(slot) => slot.push_integer(integer),
        _ => sink.any_value(
            Some(Value::Int(integer)),
            element,
            &parser.run.options.limits,
        ),
    };
    if is_taken {
        (parser.pos, parser.bit_order) = (span.end, narrow.order);
    }
    is_taken
}

/// Reads content of one or more whole bytes.
fn bytes<'a, E: Extent, F: Form>(
    parser: &mut Parser<'a, '_>,
    narrow: &Narrow,
    element: &Element<'_>,
    scope: &InScope<'_>,
    sink: &mut Sink<'_, 'a>,
) -> bool {
    let start = (parser.pos / 8) as usize;
    let Some(rest) = parser.data.get(start..(parser.end / 8) as usize) else {
        return false;
    };
    if !(parser.pos | parser.end).is_multiple_of(8) || !parser.run.reads_defaults(narrow.assumed) {
        return false;
    }
    let Some(content) = E::content(parser, narrow, element, scope, rest) else {
        return false;
    };
    let Some(value) = narrow.value_in(content) else {
        return false;
    };
    let is_taken = F::convert(
        parser,
        narrow,
        element,
        start + value.start..start + value.end,
        sink,
    );
    if is_taken {
        (parser.pos, parser.bit_order) = (parser.pos + 8 * content.len() as u64, narrow.order);
    }
    is_taken
}
