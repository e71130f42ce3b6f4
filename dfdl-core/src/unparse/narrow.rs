//! The narrow routines, each of which writes the content of one common kind of simple element.
//!
//! One that meets anything unusual, errors included, writes nothing and leaves the element to the
//! routines that handle every case.

use std::borrow::Cow;
use std::ops::RangeInclusive;

use dfdl_model::value::Value;

use super::Unparser;
use super::element::Occurrence;
use super::group::OpenGroup;
use super::table::{Layout, Row};
use super::text::encode_unit;
use crate::delimiter::{ByteSet, InScope, Scheme, SchemeForm};
use crate::encoding::Codec;
use crate::padding::ByteLength;
use crate::plan::{
    BinaryForm, BitOrder, ByteOrder, Element, Encoding, Escape, EscapeForm, Fill,
    GenerateEscapeBlock, Length, LengthUnits, Prop, SimpleForm, Term, Text, TextForm,
};
use crate::reflect::View;
use crate::run::unit_bits;
use crate::{byte_order, calendar, number};

/// The most bytes of padding or fill that are written with no look at `Limits::output_size`.
const LONGEST: u64 = 4096;

pub(super) enum Routine {
    None,
    Word(Word),
    /// Any other binary number or calendar, in whole bytes.
    Binary {
        bits: Option<u64>,
    },
    Bytes {
        specified: Option<usize>,
    },
    Text(Box<Characters>),
}

/// An integer in base 2.
pub(super) struct Word {
    values: RangeInclusive<i128>,
    bits: u32,
    /// `None` where it is computed.
    byte_order: Option<ByteOrder>,
    bit_order: BitOrder,
    starts_on_byte: bool,
}

/// Text in which each character of ASCII is one byte.
pub(super) struct Characters {
    codec: Codec,
    length: ByteLength,
    /// Whether the element can have no length but that of its value.
    is_free: bool,
    /// Whether any string is written as it is, and not only one of ASCII.
    takes_utf8: bool,
    keeps_ascii: bool,
    is_string: bool,
    is_delimited: bool,
    bit_order: BitOrder,
    escapes: Option<Escapes>,
}

/// What makes a value need its escape scheme, apart from the delimiters.
struct Escapes {
    /// The scheme's own bytes, and all beyond ASCII.
    suspects: ByteSet,
    /// The escape and escape-escape characters, with which no delimiter may begin.
    marks: ByteSet,
    /// The key of a variable that holds either of those.
    variable: Option<u64>,
}

/// What a variable stood for, in one version of the variables.
#[derive(Clone, Copy)]
pub(super) struct Remembered<T> {
    key: u64,
    version: u64,
    meaning: T,
}

impl Routine {
    pub fn of(element: &Element, codec: Option<Codec>) -> Option<Self> {
        let simple = element
            .simple
            .filter(|_| codec.is_some() || element.charset.is_none())?;
        let bits = match element.length {
            Length::Specified {
                length: Prop::Const(length),
                units,
            } => {
                // Text has a byte for each character here.
                let width = unit_bits(units, codec).or(element.is_text().then_some(8))?;
                Some(
                    length
                        .checked_mul(width)
                        .filter(|&bits| bits <= 8 * LONGEST)?,
                )
            }
            Length::Delimited | Length::Pattern(_) | Length::Prefixed { .. } => None,
            _ => return None,
        };
        if let (
            SimpleForm::Binary {
                form: BinaryForm::Number(number),
                byte_order,
            },
            Some(bits @ 1..=64),
        ) = (simple.form, bits)
            && let Some(signed) =
                byte_order::word_sign(number, simple.rep_type.unwrap_or(simple.ty), bits)
        {
            let least = if signed { -1 << (bits - 1) } else { 0 };
            return Some(Self::Word(Word {
                values: least..=least + (1 << bits) - 1,
                bits: bits as u32,
                byte_order: match byte_order {
                    Prop::Const(byte_order) => Some(byte_order),
                    Prop::Computed(_) => None,
                },
                bit_order: element.framing.bit_order,
                starts_on_byte: element.framing.alignment > 1,
            }));
        }
        let specified = bits.map(|bits| (bits / 8) as usize);
        match simple.form {
            _ if bits.is_some_and(|bits| !bits.is_multiple_of(8)) => None,
            SimpleForm::Binary {
                form: BinaryForm::Boolean { .. },
                ..
            }
            | SimpleForm::Calculated(_) => None,
            SimpleForm::Binary { .. } => Some(Self::Binary { bits }),
            SimpleForm::Bytes { min_length, .. } => {
                (specified.is_some() || min_length == 0).then_some(Self::Bytes { specified })
            }
            SimpleForm::Text(text) => {
                Characters::of(element, text, codec?, specified).map(|it| Self::Text(Box::new(it)))
            }
        }
    }
}

impl Characters {
    fn of(element: &Element, text: &Text, codec: Codec, specified: Option<usize>) -> Option<Self> {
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
            (None, Fill::Char(character, _)) => {
                (None, byte(crate::plan::CharOrByte::Char(character))?)
            }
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
            match property {
                Prop::Const(mark @ '\0'..='\x7f') => marks.insert(mark as u8),
                Prop::Const(_) => return None,
                Prop::Computed(expression) => match expression.term {
                    Term::Variable(_, key) if variable.is_none_or(|other| other == key) => {
                        variable = Some(key)
                    }
                    _ => return None,
                },
            }
            Some(())
        };
        escape.escape_escape.map_or(Some(()), &mut note)?;
        let mut suspects = ByteSet::of(&const { beyond_ascii() });
        let form = match escape.kind {
            _ if escape.computed_extra.is_some() => return None,
            EscapeForm::Block {
                generate: GenerateEscapeBlock::Always,
                ..
            } => return None,
            EscapeForm::Block {
                start,
                end,
                generate,
                encloses_end,
            } => SchemeForm::Block {
                start,
                end,
                generate,
                encloses_end,
            },
            EscapeForm::Character { escape, policy } => {
                note(escape)?;
                suspects = suspects.union(&marks);
                // The character is among the marks, or in the variable.
                SchemeForm::Character {
                    escape: char::MAX,
                    policy,
                }
            }
        };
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
    /// Writes an occurrence that is nothing but its stored value by its narrow routine, or else tells
    /// that it has written nothing.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn stored(&mut self, group: &OpenGroup<'_>, row: &Row, index: usize) -> bool {
        let Some(fields) = group.content.fields else {
            return false;
        };
        let is_checked = self.run.options.validate || row.is_nillable && self.strict;
        if is_checked || self.run.lengths.may_be_wanted(row.key) || !self.may_take(&row.layout) {
            return false;
        }
        let view = fields.get(group.content.base + row.position, index);
        // These two need no frame. Their views own nothing, and to drop them would take a call.
        match (&row.layout.routine, &view) {
            (Routine::Text(text), &View::Simple(Value::Str(Cow::Borrowed(string))))
                if text.is_string =>
            {
                std::mem::forget(view);
                self.plain_text(text, group.scope, string.as_bytes())
            }
            (
                Routine::Word(
                    word @ Word {
                        byte_order: Some(order),
                        ..
                    },
                ),
                &View::Simple(Value::Int(number)),
            ) => {
                std::mem::forget(view);
                self.word(word, *order, number)
            }
            (_, View::Simple(value)) => self.stored_value(group, row, index, value),
            _ => false,
        }
    }

    #[inline(never)]
    fn stored_value(
        &mut self,
        group: &OpenGroup<'_>,
        row: &Row,
        index: usize,
        value: &Value<'_>,
    ) -> bool {
        let frame = &group.frame_of(row.position, index);
        group.content.group.members[row.position]
            .element
            .is_some_and(|element| {
                self.by_routine(
                    &Occurrence {
                        frame,
                        element,
                        layout: &row.layout,
                        scope: group.scope,
                    },
                    value,
                )
            })
    }

    /// Writes the content by the element's narrow routine, or else tells that it has written nothing.
    #[inline(never)]
    pub(super) fn narrow(&mut self, it: &Occurrence<'_>, value: &Value<'_>) -> bool {
        !self.run.lengths.is_wanted(it.frame)
            && self.may_take(it.layout)
            && self.by_routine(it, value)
    }

    /// Whether what the routine was prepared for holds here.
    #[inline(always)]
    fn may_take(&self, layout: &Layout) -> bool {
        self.grain == 0 && self.run.reads_defaults(layout.assumed)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn by_routine(&mut self, it: &Occurrence<'_>, value: &Value<'_>) -> bool {
        match (&it.layout.routine, value) {
            (Routine::Word(word), &Value::Int(number)) => {
                let order = word.byte_order.or_else(|| self.known_byte_order(it));
                order.is_some_and(|order| self.word(word, order, number))
            }
            (Routine::Text(text), Value::Str(string)) if text.is_string => {
                self.plain_text(text, it.scope, string.as_bytes())
            }
            _ if !self.out.is_aligned() => false,
            (Routine::Text(text), _) => self.plain_formatted(it, text, value),
            (&Routine::Binary { bits }, _) => self.plain_binary(it, bits, value),
            (&Routine::Bytes { specified }, Value::Bytes(bytes))
                if specified.is_none_or(|length| length == bytes.len()) =>
            {
                let start = self.out.as_bytes().len();
                let fits = self.pos() + 8 * bytes.len() as u64 <= self.most;
                fits && {
                    self.out.bytes_mut().extend_from_slice(bytes);
                    self.keep_bytes(it, start)
                }
            }
            _ => false,
        }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn word(&mut self, word: &Word, byte_order: ByteOrder, number: i128) -> bool {
        let may_start =
            self.out.is_aligned() || !word.starts_on_byte && word.bit_order == self.bit_order;
        if !may_start || number < *word.values.start() || number > *word.values.end() {
            return false;
        }
        self.bit_order = word.bit_order;
        byte_order::write_word(
            &mut self.out,
            number as u64,
            word.bits,
            byte_order,
            word.bit_order,
        );
        true
    }

    /// The byte order of a binary element, unless it is pending or wrong.
    #[inline(always)]
    pub(super) fn known_byte_order(&mut self, it: &Occurrence<'_>) -> Option<ByteOrder> {
        match it.element.simple?.form {
            SimpleForm::Binary {
                byte_order: Prop::Const(byte_order),
                ..
            } => Some(byte_order),
            SimpleForm::Binary { byte_order, .. } => self.computed_byte_order(it, byte_order),
            _ => None,
        }
    }

    #[inline(never)]
    fn computed_byte_order(
        &mut self,
        it: &Occurrence<'_>,
        property: Prop<ByteOrder>,
    ) -> Option<ByteOrder> {
        let order = it.element.framing.bit_order;
        let key = match (property, order) {
            (Prop::Computed(expression), BitOrder::MostSignificantBitFirst) => {
                match expression.term {
                    Term::Variable(_, key) => Some(key),
                    _ => None,
                }
            }
            _ => None,
        };
        let version = self.run.variables.version();
        if let Some(known) = self
            .byte_order
            .filter(|known| (Some(known.key), known.version) == (key, version))
        {
            return Some(known.meaning);
        }
        let meaning = self.site(it.frame).byte_order(property, order).ok()?;
        self.byte_order = key.map(|key| Remembered {
            key,
            version,
            meaning,
        });
        Some(meaning)
    }

    #[inline(never)]
    fn plain_binary(&mut self, it: &Occurrence<'_>, bits: Option<u64>, value: &Value<'_>) -> bool {
        let Some(byte_order) = self.known_byte_order(it) else {
            return false;
        };
        let (start, mut out) = (
            self.out.as_bytes().len(),
            std::mem::take(self.out.bytes_mut()),
        );
        let written = self.format_binary(it, value, bits, &mut out);
        let is_whole = written.is_ok_and(|bits| bits == 8 * (out.len() - start) as u64);
        match (is_whole, byte_order) {
            (false, _) => out.truncate(start),
            (true, ByteOrder::LittleEndian) => out[start..].reverse(),
            (true, ByteOrder::BigEndian) => {}
        }
        *self.out.bytes_mut() = out;
        is_whole && self.keep_bytes(it, start)
    }

    #[inline(never)]
    fn plain_formatted(
        &mut self,
        it: &Occurrence<'_>,
        text: &Characters,
        value: &Value<'_>,
    ) -> bool {
        let mut ascii = std::mem::take(&mut self.bytes);
        ascii.clear();
        let is_ascii = match it.element.simple.map(|simple| simple.form) {
            Some(SimpleForm::Text(Text {
                form: TextForm::Number(number),
                ..
            })) => number::format_ascii(number, it.ty(), value, &mut ascii),
            Some(SimpleForm::Text(Text {
                form: TextForm::Calendar(calendar),
                ..
            })) => calendar::format_ascii(calendar, it.ty(), value, &mut ascii),
            _ => false,
        };
        let mut formatted = std::mem::take(&mut self.text);
        let is_formatted = is_ascii || self.format_text(it, value, &mut formatted).is_ok();
        let bytes = if is_ascii {
            &ascii[..]
        } else {
            formatted.as_bytes()
        };
        let is_written = is_formatted && self.plain_text(text, it.scope, bytes);
        (self.bytes, self.text) = (ascii, formatted);
        is_written
    }

    /// Writes a text, which is given in UTF-8.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn plain_text(&mut self, text: &Characters, scope: &InScope<'_>, value: &[u8]) -> bool {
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
    fn needs_no_escape(&mut self, scope: &InScope<'_>, escapes: &Escapes, value: &[u8]) -> bool {
        let stops = scope.stops();
        let mut suspects = escapes.suspects.union(stops);
        if let Some(key) = escapes.variable {
            match self.escape_character(key) {
                Some(mark) if !stops.contains(mark) => suspects.insert(mark),
                _ => return false,
            }
        }
        self.has_ascii_delimiters
            && !escapes.marks.meets(stops)
            && suspects.span_before(value) == value.len()
    }

    /// The character that a variable holds, if it is one of ASCII that stands for itself.
    #[inline(always)]
    fn escape_character(&mut self, key: u64) -> Option<u8> {
        let version = self.run.variables.version();
        match self.escape_character {
            Some(known) if (known.key, known.version) == (key, version) => Some(known.meaning),
            _ => self.read_escape_character(key),
        }
    }

    #[inline(never)]
    fn read_escape_character(&mut self, key: u64) -> Option<u8> {
        let meaning = match *self.run.variables.read_text(key)?.as_bytes() {
            [byte] if byte.is_ascii_graphic() && byte != b'%' => byte,
            _ => return None,
        };
        let version = self.run.variables.version();
        self.escape_character = Some(Remembered {
            key,
            version,
            meaning,
        });
        Some(meaning)
    }

    #[inline(always)]
    fn keep_bytes(&mut self, it: &Occurrence<'_>, start: usize) -> bool {
        let is_exposed = self.strict && matches!(it.element.length, Length::Delimited);
        self.keep(
            start,
            Some(it.scope).filter(|_| is_exposed),
            it.element.framing.bit_order,
        )
    }

    /// Keeps the content from the byte `start` on, unless one of these delimiters may begin in it.
    #[inline(always)]
    fn keep(&mut self, start: usize, delimiters: Option<&InScope<'_>>, order: BitOrder) -> bool {
        if let Some(scope) = delimiters
            && may_begin_in(scope, &self.out.as_bytes()[start..])
        {
            self.out.bytes_mut().truncate(start);
            return false;
        }
        self.bit_order = order;
        true
    }
}

#[inline(never)]
fn may_begin_in(scope: &InScope<'_>, content: &[u8]) -> bool {
    scope.span(content) < content.len()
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
