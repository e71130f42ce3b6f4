//! The narrow routines, each of which writes the content of one common kind of simple element.
//!
//! One that meets anything unusual, errors included, writes nothing and leaves the element to the
//! routines that handle every case.

mod binary;
mod text;

use std::borrow::Cow;

use dfdl_model::value::Value;

use super::Unparser;
use super::element::Occurrence;
use super::group::OpenGroup;
use super::table::{Layout, Row};
use crate::plan::{BinaryForm, BitOrder, Element, Length, Prop, SimpleForm};
use crate::state::view::View;
use crate::value::delimiter::InScope;
use crate::value::encoding::Codec;
use crate::value::span::unit_bits;
use binary::Word;
use text::Characters;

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
            Length::Delimited | Length::Pattern(_) | Length::Prefixed { .. } | Length::Varint => {
                None
            }
            _ => return None,
        };
        if let Some(word) = bits.and_then(|bits| Word::of(element, bits)) {
            return Some(Self::Word(word));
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
                match word.byte_order.or_else(|| self.known_byte_order(it)) {
                    Some(order) => self.word(word, order, number),
                    None => false,
                }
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
