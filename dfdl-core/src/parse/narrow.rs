//! The narrow routines, each of which reads the content of one common kind of simple element.
//!
//! They work on bytes and need no frame. At anything unusual, be it an escape, a nil, empty content
//! or an error, they give `None` and leave the cursor, and the general routine reads the element.

use std::borrow::Cow;
use std::ops::Range;

use dfdl_model::value::Value;

use super::Parser;
use crate::bits::BitBuffer;
use crate::delimiter::{ByteSet, InScope};
use crate::encoding::{ByteTable, Codec, Fragment};
use crate::plan::{
    BinaryForm, BitOrder, CharOrByte, Element, Encoding, Escape, EscapeForm, Length, NilValue,
    Prop, Simple, SimpleForm, Text, TextForm,
};
use crate::run::{Defaults, PlannedDelimiter, Span, VariablesOnly, unit_bits};
use crate::trim::{Sides, trimmed};
use crate::{byte_order, calendar, number};

/// The most bytes of a number or a date that are translated to ASCII on the stack.
const LONGEST_TRANSLATED: usize = 48;

/// How much text is checked to be ASCII at once, so that each short value need not be.
const CHECKED_AT_FIRST: usize = 128;
const CHECKED_AT_MOST: usize = 8192;

pub(super) enum Narrow {
    /// A binary integer of up to 64 bits, anywhere in a byte.
    Word { bits: u8, signed: bool },
    /// Whole bytes.
    Bytes(Box<Bytes>),
}

pub(super) struct Bytes {
    /// `None` for delimited content.
    length: Option<usize>,
    /// Present for text.
    codec: Option<Codec>,
    assumed: Defaults,
    /// Whether the length is right only for characters of one byte.
    needs_ascii: bool,
    padding: Option<(u8, Sides)>,
    /// The bytes that a nil value can begin with.
    nil: Option<ByteSet>,
    /// The bytes that it can end with. Most packed numbers begin as low values do, but none ends so.
    nil_ends: Option<ByteSet>,
}

impl Narrow {
    pub fn of(element: &Element, nil_values: Option<&PlannedDelimiter>) -> Option<Self> {
        let (simple, mut assumed) = (element.simple?, Defaults::NONE);
        let (text, codec) = match simple.form {
            SimpleForm::Calculated(_) => return None,
            SimpleForm::Text(text) => (
                Some(text),
                Some(assumed.codec(element.charset?, element.framing.bit_order)?),
            ),
            SimpleForm::Binary { .. } | SimpleForm::Bytes { .. } => (None, None),
        };
        let is_utf8 = codec.is_some_and(|codec| codec.encoding() == Encoding::Utf8);
        if !is_utf8
            && codec.is_some_and(|codec| codec.fixed_width() != Some(8) || codec.alignment() != 8)
        {
            return None;
        }
        let bits = match element.length {
            Length::Delimited => None,
            Length::Specified {
                length: Prop::Const(length @ 1..),
                units,
            } => Some(length.checked_mul(unit_bits(units, codec).unwrap_or(8))?),
            _ => return None,
        };
        if let (
            SimpleForm::Binary {
                form: BinaryForm::Number(number),
                ..
            },
            Some(bits),
            None,
        ) = (simple.form, bits, element.nil)
            && let Some(signed) =
                byte_order::word_sign(number, simple.rep_type.unwrap_or(simple.ty), bits)
        {
            return Some(Self::Word {
                bits: bits as u8,
                signed,
            });
        }
        let nil = match element.nil.map(|nil| nil.value) {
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
            (None, None) => nil,
        };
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
        // Escapes are found by their bytes in ASCII, and a block may start after padding.
        let is_escaped = text.is_some_and(|text| text.escape.is_some());
        let is_ascii = codec.is_some_and(|codec| codec.encoding().is_ascii_compatible());
        let suits = bits.is_none_or(|bits| bits % 8 == 0) && (!is_escaped || is_ascii);
        let length = bits.map(|bits| usize::try_from(bits / 8).unwrap_or(usize::MAX));
        let needs_ascii = is_utf8 && bits.is_some();
        suits.then(|| {
            Self::Bytes(Box::new(Bytes {
                length,
                codec,
                assumed,
                needs_ascii,
                padding,
                nil,
                nil_ends,
            }))
        })
    }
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

/// A part of the data that is known to be ASCII.
#[derive(Clone, Copy, Default)]
pub(super) struct Checked<'t> {
    text: &'t str,
    start: usize,
}

impl<'a> Parser<'a, '_> {
    /// Reads the content of a simple element, which is never of zero length.
    #[inline(always)]
    pub(super) fn narrow_value(
        &mut self,
        narrow: &Narrow,
        element: &Element,
        scope: &InScope<'_>,
    ) -> Option<Value<'a>> {
        let (simple, order) = (element.simple?, element.framing.bit_order);
        match narrow {
            &Narrow::Word { bits, signed } => {
                let SimpleForm::Binary { byte_order, .. } = simple.form else {
                    return None;
                };
                let span = Span {
                    start: self.pos,
                    end: self.pos + u64::from(bits),
                };
                if span.end > self.end || order != self.bit_order && !self.pos.is_multiple_of(8) {
                    return None;
                }
                let byte_order = self.run.known_byte_order(byte_order, order)?;
                (self.pos, self.bit_order) = (span.end, order);
                Some(Value::Int(byte_order::read_integer(
                    self.data, span, signed, byte_order, order,
                )))
            }
            Narrow::Bytes(bytes) => self.narrow_bytes(bytes, simple, order, scope),
        }
    }

    #[inline(always)]
    fn narrow_bytes(
        &mut self,
        narrow: &Bytes,
        simple: &Simple,
        order: BitOrder,
        scope: &InScope<'_>,
    ) -> Option<Value<'a>> {
        if !(self.pos | self.end).is_multiple_of(8) || !self.run.reads_defaults(narrow.assumed) {
            return None;
        }
        let start = (self.pos / 8) as usize;
        let rest = self.data.get(start..(self.end / 8) as usize)?;
        let text = if let SimpleForm::Text(text) = simple.form {
            Some(text)
        } else {
            None
        };
        let escape = text.and_then(|text| text.escape);
        let content = rest.get(
            ..narrow
                .length
                .or_else(|| self.delimited_length(rest, escape, scope))?,
        )?;
        let first = *content.first()?;
        let value = match narrow.padding {
            Some((pad, sides)) => trimmed(content, pad, sides),
            None => 0..content.len(),
        };
        if let Some(nil) = &narrow.nil
            && (nil.contains(first) || value.is_empty() || nil.contains(content[value.start]))
            && (narrow.nil_ends.as_ref())
                .is_none_or(|ends| ends.contains(content[content.len() - 1]))
        {
            return None;
        }
        if let Some(Escape {
            kind: EscapeForm::Block { start: opening, .. },
            ..
        }) = escape
            && (value.is_empty() || opening.as_bytes().first() == Some(&content[value.start]))
        {
            return None;
        }
        let range = start + value.start..start + value.end;
        let value = match (text, narrow.codec) {
            (Some(text), Some(codec)) => {
                self.text_value(range, simple, text, codec, narrow.needs_ascii)?
            }
            _ => self.binary_value(range, simple, order)?,
        };
        (self.pos, self.bit_order) = (self.pos + 8 * content.len() as u64, order);
        Some(value)
    }

    /// The length of content in which there is no escape character.
    #[inline(always)]
    fn delimited_length(
        &self,
        rest: &[u8],
        escape: Option<&Escape>,
        scope: &InScope<'_>,
    ) -> Option<usize> {
        let length = match escape {
            Some(&Escape {
                kind: EscapeForm::Character { escape, .. },
                escape_escape,
                ..
            }) => {
                let escape = self.run.known_ascii(escape)?;
                let other = escape_escape.map_or(Some(escape), |own| self.run.known_ascii(own))?;
                let stops = scope.stops();
                if stops.contains(escape) || stops.contains(other) {
                    return None;
                }
                let ends = |&byte: &u8| stops.contains(byte) || byte == escape;
                rest.iter().position(ends).unwrap_or(rest.len())
            }
            _ if scope.is_empty() => rest.len(),
            _ => scope.span(rest),
        };
        let is_end = match rest.get(length) {
            Some(&byte) if scope.is_whole(byte) => true,
            Some(_) => {
                scope.is_at(self.window(), self.pos + 8 * length as u64)
                    && !(self.open && self.run.starved.get())
            }
            None => !self.open,
        };
        is_end.then_some(length)
    }

    /// The value of text that is trimmed, and has no escapes.
    #[inline(always)]
    pub(super) fn text_value(
        &mut self,
        range: Range<usize>,
        simple: &Simple,
        text: &Text,
        codec: Codec,
        needs_ascii: bool,
    ) -> Option<Value<'a>> {
        let is_ascii = codec.encoding().is_ascii_compatible();
        if let TextForm::String = text.form {
            if is_ascii && let Some(text) = self.ascii(range.clone()) {
                return Some(Value::Str(text));
            }
            let span = Span {
                start: 8 * range.start as u64,
                end: 8 * range.end as u64,
            };
            return (!needs_ascii).then(|| self.decode_plainly(span, codec).map(Value::Str))?;
        }
        let (mut bytes, mut translated) = (self.data.get(range)?, [0; LONGEST_TRANSLATED]);
        if !is_ascii {
            let table = ByteTable::of(codec.encoding());
            let translated = translated.get_mut(..bytes.len())?;
            for (ascii, &byte) in translated.iter_mut().zip(bytes) {
                *ascii = table.character(byte).filter(char::is_ascii)? as u8;
            }
            bytes = translated;
        }
        let ty = simple.rep_type.unwrap_or(simple.ty);
        match text.form {
            TextForm::Number(number) => {
                number::parse_ascii(number, ty, bytes, &self.run.options.limits).or_else(|| {
                    let text = str::from_utf8(bytes).ok().filter(|text| text.is_ascii())?;
                    number::parse_text(number, ty, text, &VariablesOnly(&self.run)).ok()
                })
            }
            TextForm::Calendar(calendar) => calendar::parse_ascii(calendar, ty, bytes),
            TextForm::String | TextForm::Boolean { .. } => None,
        }
    }

    #[inline(never)]
    fn decode_plainly(&self, span: Span, codec: Codec) -> Option<Cow<'a, str>> {
        self.decode(span, codec, Fragment::Malformed).ok()
    }

    #[inline]
    fn binary_value(
        &self,
        range: Range<usize>,
        simple: &Simple,
        order: BitOrder,
    ) -> Option<Value<'a>> {
        let (form, byte_order) = match simple.form {
            SimpleForm::Binary { form, byte_order } => {
                (form, self.run.known_byte_order(byte_order, order)?)
            }
            _ => {
                return Some(Value::Bytes(match self.lent {
                    Some(lent) => lent.get(range)?.into(),
                    None => self.data.get(range)?.to_vec().into(),
                }));
            }
        };
        let span = Span {
            start: 8 * range.start as u64,
            end: 8 * range.end as u64,
        };
        let ty = simple.rep_type.unwrap_or(simple.ty);
        self.read_binary(
            form,
            ty,
            span,
            (byte_order, order),
            &VariablesOnly(&self.run),
        )
        .ok()
    }

    /// The text of some bytes, if they are all ASCII.
    #[inline(always)]
    pub(super) fn ascii(&mut self, range: Range<usize>) -> Option<Cow<'a, str>> {
        let Checked { text, start } = self.checked;
        match text.get(range.start.wrapping_sub(start)..range.end.wrapping_sub(start)) {
            Some(text) => Some(text.into()),
            None => self.check_ascii(range),
        }
    }

    #[inline(never)]
    fn check_ascii(&mut self, range: Range<usize>) -> Option<Cow<'a, str>> {
        let bytes = self
            .data
            .get(range.clone())
            .filter(|bytes| bytes.is_ascii())?;
        let Some(lent) = self.lent else {
            return str::from_utf8(bytes)
                .ok()
                .map(|text| text.to_owned().into());
        };
        let wanted = (2 * self.checked.text.len()).clamp(CHECKED_AT_FIRST, CHECKED_AT_MOST);
        let ahead = lent[range.end..].chunks(32).take(wanted / 32);
        let more: usize = ahead
            .take_while(|chunk| chunk.is_ascii())
            .map(<[u8]>::len)
            .sum();
        let text = str::from_utf8(&lent[range.start..range.end + more]).ok()?;
        self.checked = Checked {
            text,
            start: range.start,
        };
        text.get(..bytes.len()).map(Cow::Borrowed)
    }
}
