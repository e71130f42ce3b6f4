//! The content of a simple element: isolating it, trimming it and converting it (section 13).

use std::borrow::Cow;

use dfdl_model::value::Value;

use super::Parser;
use super::explain::Found;
use crate::bits::read_bits;
use crate::delimiter::{Scheme, SchemeForm, Window};
use crate::encoding::{Codec, Decoded, Fragment};
use crate::fault::{Fault, Res};
use crate::plan::{
    BinaryForm, CharOrByte, Element, Justification, Length, Nil, NilValue, Padding, Simple,
    SimpleForm, Text, TextForm,
};
use crate::reflect::Frame;
use crate::run::{Site, Span, is_among};
use crate::{boolean, byte_order, calendar, number};

/// The SimpleContent region, which the cursor has passed.
pub(super) struct Region {
    pub content: Span,
    /// The content without its padding.
    pub value: Span,
    /// Present for text.
    pub codec: Option<Codec>,
    /// Present where the content may hold escapes.
    scheme: Option<Scheme>,
    fragment: Fragment,
}

impl Region {
    pub fn found(&self) -> Found {
        Found {
            span: self.content,
            codec: self.codec,
        }
    }
}

impl<'a> Parser<'a, '_> {
    #[inline]
    pub(super) fn simple_region(
        &mut self,
        frame: &Frame<'_>,
        element: &'static Element,
        simple: &'static Simple,
    ) -> Res<Region> {
        let order = element.framing.bit_order;
        let (text, codec) = match (simple.form, element.charset) {
            (SimpleForm::Text(text), Some(charset))
                if matches!(element.length, Length::Prefixed { .. }) =>
            {
                (
                    Some(text),
                    Some(self.at(frame, |site| site.codec(charset, order))?),
                )
            }
            (SimpleForm::Text(text), Some(charset)) => {
                (Some(text), Some(self.begin_text(frame, charset, order)?))
            }
            _ => (None, None),
        };
        let padding = text
            .and_then(|text| text.padding)
            .filter(|padding| padding.trim);
        let (end, scheme) = match self.known_end(frame, element, codec)? {
            Some(end) => (end, None),
            None => self.scan(frame, text, padding, codec)?,
        };
        if end > self.pos {
            self.read_in(frame, order)?;
        }
        let content = Span {
            start: self.pos,
            end,
        };
        self.pos = end;
        let fragment = match element.length {
            Length::Delimited => Fragment::Malformed,
            _ => Fragment::Skipped,
        };
        let value = match (padding, codec, text) {
            (Some(padding), Some(codec), Some(text)) => {
                self.trim(content, padding, codec, text, fragment)
            }
            _ => content,
        };
        Ok(Region {
            content,
            value,
            codec,
            scheme,
            fragment,
        })
    }

    /// The end of delimited content, and the scheme of any escapes in it.
    #[inline]
    fn scan(
        &mut self,
        frame: &Frame<'_>,
        text: Option<&'static Text>,
        padding: Option<Padding>,
        codec: Option<Codec>,
    ) -> Res<(u64, Option<Scheme>)> {
        let scheme = match text.and_then(|text| text.escape) {
            Some(escape) => Some(self.at(frame, |site| site.scheme(escape))?),
            None => None,
        };
        let mut start = self.pos;
        // A block starts after the left padding.
        if let (
            Some(Scheme {
                form: SchemeForm::Block { .. },
                ..
            }),
            Some(padding),
            Some(codec),
        ) = (scheme, padding, codec)
        {
            while padding.justification != Justification::Left
                && let Some(after) = self.after_unit(padding.unit, codec, start, self.end)
                && !self.run.delimiters.is_at(self.window(), start)
            {
                start = after;
            }
        }
        let scanned = self
            .run
            .delimiters
            .scan(self.window(), start, codec, scheme.as_ref());
        self.check_starved()?;
        match scanned {
            Ok(scanned) => Ok((scanned.end, scheme.filter(|_| scanned.escaped))),
            Err(fault) => {
                self.spend(frame, (self.end - self.pos) / 8)?;
                Err(self.fault(frame, fault, self.rest(codec)))
            }
        }
    }

    /// The position after one pad or nil character at `at`.
    #[inline]
    fn after_unit(&self, unit: CharOrByte, codec: Codec, at: u64, end: u64) -> Option<u64> {
        match unit {
            CharOrByte::Char(wanted) => match codec.decode_char(self.data, at, end) {
                Decoded::Char(found, bits) if found == wanted => Some(at + bits),
                _ => None,
            },
            CharOrByte::Byte(byte) => {
                let after = at + codec.min_width().next_multiple_of(8);
                let is_byte = |at| read_bits(self.data, at, 8, self.bit_order) == u64::from(byte);
                (after <= end && (at..after).step_by(8).all(is_byte)).then_some(after)
            }
        }
    }

    fn trim(
        &self,
        content: Span,
        padding: Padding,
        codec: Codec,
        text: &Text,
        fragment: Fragment,
    ) -> Span {
        let Span { mut start, mut end } = content;
        let (left, right) = (
            padding.justification != Justification::Left,
            padding.justification != Justification::Right,
        );
        if let (CharOrByte::Char(pad @ '\0'..='\x7f'), Some(range), true) = (
            padding.unit,
            content.bytes(),
            codec.encoding().is_ascii_compatible(),
        ) {
            let (bytes, is_pad) = (&self.data[range], |byte: &&u8| **byte == pad as u8);
            let leading = if left {
                bytes.iter().take_while(is_pad).count()
            } else {
                0
            };
            let trailing = if right {
                bytes[leading..].iter().rev().take_while(is_pad).count()
            } else {
                0
            };
            (start, end) = (start + 8 * leading as u64, end - 8 * trailing as u64);
        } else {
            while left && let Some(after) = self.after_unit(padding.unit, codec, start, end) {
                start = after;
            }
            if right {
                end = self.end_before_padding(Span { start, end }, padding.unit, codec, fragment);
            }
        }
        let trimmed = Span { start, end };
        if start == end {
            self.with_one_zero(content, trimmed, codec, text)
                .unwrap_or(trimmed)
        } else {
            trimmed
        }
    }

    /// A number with one of the zeros that were trimmed from it, for where it has no digit left
    /// (section 13.6, textNumberPadCharacter).
    fn with_one_zero(&self, content: Span, value: Span, codec: Codec, text: &Text) -> Option<Span> {
        let (TextForm::Number(_), zero @ CharOrByte::Char('0')) = (text.form, text.padding?.unit)
        else {
            return None;
        };
        if value.start > content.start {
            let width = self.after_unit(zero, codec, content.start, content.end)? - content.start;
            Some(Span {
                start: value.start - width,
                ..value
            })
        } else {
            let end = self.after_unit(zero, codec, value.end, content.end)?;
            Some(Span { end, ..value })
        }
    }

    /// Reads forwards, since a character of several bytes may end like the pad character.
    fn end_before_padding(
        &self,
        span: Span,
        unit: CharOrByte,
        codec: Codec,
        fragment: Fragment,
    ) -> u64 {
        let (mut at, mut end) = (span.start, span.start);
        loop {
            if let Some(after) = self.after_unit(unit, codec, at, span.end) {
                at = after;
            } else if let Decoded::Char(_, bits) | Decoded::Malformed(bits) =
                codec.decode_char(self.data, at, span.end)
            {
                at += bits;
                end = at;
            } else if fragment == Fragment::Malformed && at + 8 <= span.end {
                // Part of a character is no padding, and is left for decoding to refuse.
                return span.end;
            } else {
                return end;
            }
        }
    }

    /// Whether the region is a literal nil value (section 13.16).
    pub(super) fn is_literal_nil(
        &mut self,
        frame: &Frame<'_>,
        element: &'static Element,
        nil: &'static Nil,
        region: &Region,
    ) -> Res<bool> {
        let order = element.framing.bit_order;
        let Span { start, end } = region.content;
        Ok(match nil.value {
            NilValue::Logical { .. } => false,
            NilValue::Empty => region.value.bits() == 0,
            NilValue::Literal(list) => {
                let literals = self.at(frame, |site| site.literals(list, order, None))?;
                let starved = std::cell::Cell::new(false);
                let fills = |span: Span| {
                    literals.fills(
                        Window {
                            data: self.data,
                            end: span.end,
                            starved: &starved,
                            budget: &self.run.budget,
                        },
                        span.start,
                    )
                };
                let unescaped = region.scheme.and_then(|_| self.text_of(region).ok());
                fills(region.value)
                    || fills(region.content)
                    || unescaped.is_some_and(|text| literals.spell(&text))
            }
            NilValue::Character(CharOrByte::Byte(byte)) => {
                start < end
                    && (start..end).step_by(8).all(|at| {
                        let bits = (end - at).min(8) as u32;
                        read_bits(self.data, at, bits, order) == read_bits(&[byte], 0, bits, order)
                    })
            }
            NilValue::Character(unit) => {
                let Some(charset) = element.charset else {
                    return Ok(false);
                };
                let codec = self.at(frame, |site| site.codec(charset, order))?;
                start < end
                    && self.end_before_padding(region.content, unit, codec, region.fragment)
                        == start
            }
        })
    }

    pub(super) fn is_logical_nil(
        nil: &'static Nil,
        simple: &'static Simple,
        value: &Value<'_>,
    ) -> bool {
        let NilValue::Logical {
            values,
            ignore_case,
        } = nil.value
        else {
            return false;
        };
        match value {
            Value::Str(text) if ignore_case => values
                .iter()
                .any(|nil| nil.lexical.to_lowercase() == text.to_lowercase()),
            _ => is_among(values, simple.ty, value),
        }
    }

    /// The text of a region, borrowed from the input where nothing has to change.
    #[inline]
    fn text_of(&self, region: &Region) -> Result<Cow<'a, str>, Fault> {
        let (Span { start, end }, Some(codec)) = (region.value, region.codec) else {
            return Err(Fault::schema("text needs an `encoding`"));
        };
        let text = match self.lent {
            Some(lent) => codec.decode(lent, start, end, region.fragment)?,
            None => codec
                .decode(self.data, start, end, region.fragment)?
                .into_owned()
                .into(),
        };
        Ok(match (&region.scheme, text) {
            (None, text) => text,
            (Some(scheme), Cow::Borrowed(text)) => scheme.remove(text, &self.run.delimiters),
            (Some(scheme), Cow::Owned(text)) => scheme
                .remove(&text, &self.run.delimiters)
                .into_owned()
                .into(),
        })
    }

    /// The value of a region. For an element with a `repType`, it is the integer in the data.
    #[inline]
    pub(super) fn convert(
        &mut self,
        frame: &Frame<'_>,
        element: &'static Element,
        simple: &'static Simple,
        region: &Region,
    ) -> Res<Value<'a>> {
        let site = Site {
            run: &self.run,
            frame,
            ahead: self.ahead(),
        };
        let value = match simple.form {
            SimpleForm::Text(Text {
                form: TextForm::String,
                ..
            }) => self.text_of(region).map(Value::Str),
            _ => self.convert_other(&site, element, simple, region),
        };
        value.map_err(|fault| self.fault(frame, fault, Some(region.found())))
    }

    fn convert_other(
        &self,
        site: &Site<'_>,
        element: &'static Element,
        simple: &'static Simple,
        region: &Region,
    ) -> Result<Value<'a>, Fault> {
        let (ty, span, order) = (
            simple.rep_type.unwrap_or(simple.ty),
            region.value,
            element.framing.bit_order,
        );
        match simple.form {
            SimpleForm::Calculated(expression) => site.evaluate(expression).map(Value::into_owned),
            SimpleForm::Bytes { .. } => Ok(Value::Bytes(match (span.bytes(), self.lent) {
                (Some(range), Some(lent)) => lent[range].into(),
                _ => byte_order::read_bytes(self.data, span, order).into(),
            })),
            SimpleForm::Text(text) => match (text.form, self.text_of(region)?) {
                (TextForm::String, content) => Ok(Value::Str(content)),
                (TextForm::Number(number), content) => {
                    number::parse_text(number, ty, &content, site).or_else(|fault| {
                        let value = (region.codec)
                            .and_then(|codec| self.with_one_zero(region.content, span, codec, text))
                            .ok_or(fault)?;
                        number::parse_text(
                            number,
                            ty,
                            &self.text_of(&Region { value, ..*region })?,
                            site,
                        )
                    })
                }
                (TextForm::Calendar(calendar), content) => {
                    calendar::parse_text(calendar, ty, &content, site)
                }
                (
                    TextForm::Boolean {
                        true_rep,
                        false_rep,
                        ignore_case,
                    },
                    content,
                ) => {
                    let (true_rep, false_rep) =
                        site.boolean_reps(element, text, true_rep, false_rep)?;
                    boolean::parse_text(&content, &true_rep, &false_rep, ignore_case)
                        .map(Value::Bool)
                }
            },
            SimpleForm::Binary { form, byte_order } => {
                let (bits, byte_order) = (span.bits(), site.byte_order(byte_order, order)?);
                let word = || byte_order::read_word(self.data, span, byte_order, order);
                let bytes = || byte_order::read_number(self.data, span, byte_order, order);
                match form {
                    BinaryForm::Number(number) => match byte_order::word_sign(number, ty, bits) {
                        Some(true) => Ok(Value::Int(
                            (((word() << (64 - bits)) as i64) >> (64 - bits)).into(),
                        )),
                        Some(false) => Ok(Value::Int(word().into())),
                        None => number::parse_binary(number, ty, &bytes(), bits, site),
                    },
                    BinaryForm::Calendar(calendar) => {
                        calendar::parse_binary(calendar, ty, &bytes(), bits, site)
                    }
                    BinaryForm::Boolean {
                        true_rep,
                        false_rep,
                    } => {
                        boolean::check_bits(bits)?;
                        boolean::parse_binary(word(), true_rep, false_rep).map(Value::Bool)
                    }
                }
            }
        }
    }
}
