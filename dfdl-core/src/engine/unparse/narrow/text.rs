//! The narrow routine for text in which each character of ASCII is one byte.

use dfdl_model::value::Value;

use super::LONGEST;
use crate::engine::unparse::Unparser;
use crate::engine::unparse::element::Occurrence;
use crate::engine::unparse::text::encode_unit;
use crate::plan::{
    BitOrder, Element, Encoding, Escape, Fill, GenerateEscapeBlock, Length, LengthUnits,
    PlainNumber, SimpleForm, StandardNumber, Text, TextForm, TextNumber,
};
use crate::state::run::AsciiCharacter;
use crate::value::delimiter::{ByteSet, InScope, Scheme, SchemeForm};
use crate::value::encoding::Codec;
use crate::value::padding::ByteLength;
use crate::value::{calendar, number};

pub(in crate::engine::unparse) struct Characters {
    codec: Codec,
    length: ByteLength,
    /// Whether the element can have no length but that of its value.
    is_free: bool,
    /// Whether any string is written as it is, and not only one of ASCII.
    takes_utf8: bool,
    keeps_ascii: bool,
    pub(super) is_string: bool,
    is_delimited: bool,
    bit_order: BitOrder,
    escapes: Option<Escapes>,
    /// The form of a number while the variable with this key makes its decimal separator a point.
    with_point: Option<(PlainNumber, u64)>,
}

/// What makes a value need its escape scheme, apart from the delimiters.
struct Escapes {
    /// The scheme's own bytes, and all beyond ASCII.
    suspects: ByteSet,
    /// The escape and escape-escape characters, with which no delimiter may begin.
    marks: ByteSet,
    /// A variable that holds either of those.
    variable: Option<AsciiCharacter>,
}

impl Characters {
    pub(super) fn of(
        element: &Element,
        text: &Text,
        codec: Codec,
        specified: Option<usize>,
    ) -> Option<Self> {
        let (encoding, order) = (codec.encoding(), element.framing.bit_order);
        if encoding != Encoding::Utf8 && codec.fixed_width() != Some(8) || codec.alignment() != 8 {
            return None;
        }
        let byte = |unit| {
            encode_unit(unit, Some(codec), order)
                .ok()
                .filter(|unit| unit.bits == 8)
                .map(|unit| unit.word as u8)
        };
        let padding = text.padding.filter(|padding| padding.pad);
        let least = padding
            .filter(|_| specified.is_none())
            .map_or(0, |padding| padding.min_length);
        let units = match element.length {
            Length::Specified { units, .. } | Length::Prefixed { units, .. } => units,
            _ => LengthUnits::Characters,
        };
        if least > LONGEST || least > 0 && units == LengthUnits::Bits {
            return None;
        }
        let (pad, fill) = match (padding, element.framing.fill) {
            (Some(padding), _) => (Some((byte(padding.unit)?, padding.justification)), 0),
            (None, _) if specified.is_none() => (None, 0),
            (None, Fill::Byte(byte)) => (None, byte),
            (None, Fill::Char(character, _))
                if character.is_ascii() && encoding.is_ascii_compatible() =>
            {
                (None, character as u8)
            }
            (None, Fill::Char(character, _)) => (None, encoding.byte_of(character)?),
        };
        let is_free = specified.is_none() && least == 0;
        Some(Self {
            codec,
            length: ByteLength {
                specified,
                least: least as usize,
                pad,
                fill,
            },
            is_free,
            takes_utf8: encoding == Encoding::Utf8 && (is_free || units != LengthUnits::Characters),
            keeps_ascii: encoding.is_ascii_compatible(),
            is_string: matches!(text.form, TextForm::String),
            is_delimited: matches!(element.length, Length::Delimited),
            bit_order: order,
            with_point: match (text.form, element.simple) {
                (TextForm::Number(number), Some(simple)) => {
                    number.plain_with_point(simple.rep_type.unwrap_or(simple.ty))
                }
                _ => None,
            },
            escapes: match text.escape {
                Some(escape) => Some(Escapes::of(escape)?),
                None => None,
            },
        })
    }
}

impl Escapes {
    fn of(escape: &Escape) -> Option<Self> {
        let (mut marks, mut variable) = (ByteSet::EMPTY, None);
        let mut note = |property| {
            match AsciiCharacter::of(property)? {
                AsciiCharacter::Constant(mark) => marks.insert(mark),
                own if variable.is_none_or(|other| other == own) => variable = Some(own),
                AsciiCharacter::Variable(_) => return None,
            }
            Some(())
        };
        escape.escape_escape.map_or(Some(()), &mut note)?;
        // The escape character is among the marks, or in the variable.
        let form =
            SchemeForm::of(escape.kind, |own| note(own).map(|()| char::MAX).ok_or(())).ok()?;
        let mut suspects = ByteSet::of(&const { beyond_ascii() });
        match form {
            _ if escape.computed_extra.is_some() => return None,
            SchemeForm::Block {
                generate: GenerateEscapeBlock::Always,
                ..
            } => return None,
            SchemeForm::Block { .. } => {}
            SchemeForm::Character { .. } => suspects = suspects.union(&marks),
        }
        let scheme = Scheme {
            form,
            escape_escape: None,
            extra: escape.extra,
        };
        Some(Self {
            suspects: suspects.union(&scheme.own_bytes()),
            marks,
            variable,
        })
    }
}

const fn beyond_ascii() -> [u8; 128] {
    let (mut bytes, mut at) = ([0; 128], 0);
    while at < bytes.len() {
        (bytes[at], at) = (0x80 + at as u8, at + 1);
    }
    bytes
}

impl Unparser {
    /// Writes a number, a calendar or a boolean.
    #[inline(never)]
    pub(super) fn plain_formatted(
        &mut self,
        it: &Occurrence<'_>,
        text: &Characters,
        value: &Value<'_>,
    ) -> bool {
        let start = self.out.as_bytes().len();
        let plain = text
            .with_point
            .filter(|&(_, key)| self.run.variables.read_text(key) == Some("."));
        let plain = plain.map(|(plain, _)| plain);
        if text.is_free
            && text.keeps_ascii
            && text.escapes.is_none()
            && format_ascii(it, plain, value, self.out.bytes_mut())
        {
            return self.keep_bytes(it, start);
        }
        let mut bytes = std::mem::take(&mut self.bytes);
        bytes.clear();
        let is_written = (format_ascii(it, plain, value, &mut bytes)
            || self.format_any(it, value, &mut bytes))
            && self.plain_text(text, it.scope, &bytes);
        self.bytes = bytes;
        is_written
    }

    #[inline(never)]
    fn format_any(&mut self, it: &Occurrence<'_>, value: &Value<'_>, out: &mut Vec<u8>) -> bool {
        let mut formatted = std::mem::take(&mut self.text);
        let is_formatted = self.format_text(it, value, &mut formatted).is_ok();
        out.extend_from_slice(formatted.as_bytes());
        self.text = formatted;
        is_formatted
    }

    /// Writes a text, which is given in UTF-8.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn plain_text(
        &mut self,
        text: &Characters,
        scope: &InScope<'_>,
        value: &[u8],
    ) -> bool {
        let is_plain = match &text.escapes {
            Some(escapes) => self.needs_no_escape(scope, escapes, value),
            None => text.takes_utf8 || is_ascii(value),
        };
        let start = self.out.as_bytes().len();
        if !is_plain || !self.out.is_aligned() {
            return false;
        } else if text.is_free && text.keeps_ascii {
            self.out.bytes_mut().extend_from_slice(value);
        } else if !self.padded(text, value) {
            self.out.bytes_mut().truncate(start);
            return false;
        }
        let is_exposed = self.strict && text.is_delimited && text.escapes.is_none();
        self.keep(start, Some(scope).filter(|_| is_exposed), text.bit_order)
    }

    #[inline(never)]
    fn padded(&mut self, text: &Characters, value: &[u8]) -> bool {
        let Some((before, after, byte)) = text.length.margins(value.len(), self.strict) else {
            return false;
        };
        let bytes = self.out.bytes_mut();
        let start = bytes.len() + before;
        if before > 0 {
            bytes.resize(start, byte);
        }
        if text.keeps_ascii {
            bytes.extend_from_slice(value);
        } else if !str::from_utf8(value)
            .is_ok_and(|value| text.codec.encode(value, &mut self.out).is_ok())
        {
            return false;
        }
        if after > 0 {
            self.out
                .bytes_mut()
                .resize(start + value.len() + after, byte);
        }
        true
    }

    /// Whether a value is ASCII, and has no byte that its escape scheme might have to protect.
    #[inline(always)]
    fn needs_no_escape(&self, scope: &InScope<'_>, escapes: &Escapes, value: &[u8]) -> bool {
        let stops = scope.stops();
        let mut suspects = escapes.suspects.union(stops);
        if let Some(variable) = escapes.variable {
            match self.run.known_ascii(variable) {
                Some(mark) if !stops.contains(mark) => suspects.insert(mark),
                _ => return false,
            }
        }
        self.has_ascii_delimiters
            && !escapes.marks.meets(stops)
            && suspects.span_before(value) == value.len()
    }
}

/// Appends a number or a calendar of a common form, or else appends nothing.
#[inline(always)]
fn format_ascii(
    it: &Occurrence<'_>,
    plain: Option<PlainNumber>,
    value: &Value<'_>,
    out: &mut Vec<u8>,
) -> bool {
    let Some(SimpleForm::Text(text)) = it.element.simple.map(|simple| simple.form) else {
        return false;
    };
    match text.form {
        TextForm::Number(&TextNumber::Standard(number)) if plain.is_some() => number::format_ascii(
            &TextNumber::Standard(StandardNumber { plain, ..number }),
            it.ty(),
            value,
            out,
        ),
        TextForm::Number(number) => number::format_ascii(number, it.ty(), value, out),
        TextForm::Calendar(calendar) => calendar::format_ascii(calendar, it.ty(), value, out),
        TextForm::String | TextForm::Boolean { .. } => false,
    }
}

/// For a short value, two loads that overlap are quicker than the library's loop.
#[inline(always)]
fn is_ascii(value: &[u8]) -> bool {
    match (value.len(), value.first_chunk(), value.last_chunk()) {
        (..=8, Some(&first), Some(&last)) => {
            (u32::from_ne_bytes(first) | u32::from_ne_bytes(last)) & 0x8080_8080 == 0
        }
        (length @ 1..4, ..) => (value[0] | value[length / 2] | value[length - 1]).is_ascii(),
        _ => value.is_ascii(),
    }
}
