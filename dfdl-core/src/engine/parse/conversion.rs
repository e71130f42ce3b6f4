//! From a simple element's content to its value, or to nil (section 13).

use std::borrow::Cow;

use dfdl_model::value::Value;

use super::Parser;
use super::element::Occurrence;
use super::simple::Region;
use crate::base::bits::read_bits;
use crate::base::fault::{Fault, Res};
use crate::plan::{
    BinaryCalendar, BinaryForm, BitOrder, ByteOrder, CharOrByte, Element, Nil, NilValue, Simple,
    SimpleForm, SimpleType, Text, TextForm, TextNumber,
};
use crate::state::run::Site;
use crate::state::view::Frame;
use crate::value::delimiter::Window;
use crate::value::encoding::{Codec, Fragment};
use crate::value::host::Host;
use crate::value::span::Span;
use crate::value::{boolean, byte_order, calendar, number};

impl<'a> Parser<'a, '_> {
    /// Whether the region is a literal nil value (section 13.16).
    pub(super) fn is_literal_nil(
        &mut self,
        at: &Occurrence<'_>,
        nil: &Nil,
        region: &Region,
    ) -> Res<bool> {
        let (frame, element, order) = (at.frame, at.element, at.element.framing.bit_order);
        let Span { start, end } = region.content;
        Ok(match nil.value {
            NilValue::Logical { .. } => false,
            NilValue::Empty => region.value.bits() == 0,
            NilValue::Literal(list) => {
                let Some(planned) = &at.step.nil_values else {
                    return Ok(false);
                };
                let literals = self.at(frame, |site| {
                    site.planned_literals(planned, list, order, None)
                })?;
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

    /// Text that is borrowed from the input where nothing has to change.
    #[inline]
    pub(super) fn decode(
        &self,
        span: Span,
        codec: Codec,
        fragment: Fragment,
    ) -> Result<Cow<'a, str>, Fault> {
        match self.lent {
            Some(lent) => codec.decode(lent, span.start, span.end, fragment),
            None => Ok(codec
                .decode(self.data, span.start, span.end, fragment)?
                .into_owned()
                .into()),
        }
    }

    #[inline]
    fn text_of(&self, region: &Region) -> Result<Cow<'a, str>, Fault> {
        let Some(codec) = region.codec else {
            return Err(Fault::schema("text needs an `encoding`"));
        };
        Ok(
            match (
                &region.scheme,
                self.decode(region.value, codec, region.fragment)?,
            ) {
                (None, text) => text,
                (Some(scheme), Cow::Borrowed(text)) => scheme.remove(text, region.scope),
                (Some(scheme), Cow::Owned(text)) => {
                    scheme.remove(&text, region.scope).into_owned().into()
                }
            },
        )
    }

    /// The value of a region. For an element with a `repType`, it is the integer in the data.
    #[inline]
    pub(super) fn convert(
        &mut self,
        frame: &Frame<'_>,
        element: &Element,
        simple: &Simple,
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
        value.map_err(|fault| {
            let fault = match self.explaining {
                true => show_pattern(fault, simple),
                false => fault,
            };
            self.fault(frame, fault, Some(region.found()))
        })
    }

    fn convert_other(
        &self,
        site: &Site<'_>,
        element: &Element,
        simple: &Simple,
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
            SimpleForm::Binary { form, byte_order } => self.read_binary(
                form,
                ty,
                span,
                (site.byte_order(byte_order, order)?, order),
                site,
            ),
        }
    }

    #[inline]
    pub(super) fn read_binary(
        &self,
        form: BinaryForm,
        ty: SimpleType,
        span: Span,
        (byte_order, order): (ByteOrder, BitOrder),
        host: &dyn Host,
    ) -> Result<Value<'static>, Fault> {
        let (bits, reordered) = (span.bits(), &mut None);
        let bytes =
            |reordered| byte_order::number_bytes(self.data, span, (byte_order, order), reordered);
        match form {
            BinaryForm::Number(number) => match byte_order::word_sign(number, ty, bits) {
                Some(signed) => Ok(Value::Int(byte_order::read_integer(
                    self.data, span, signed, byte_order, order,
                ))),
                None => number::parse_binary(number, ty, bytes(reordered), bits, host),
            },
            BinaryForm::Calendar(calendar) => {
                calendar::parse_binary(calendar, ty, bytes(reordered), bits, host)
            }
            BinaryForm::Boolean {
                true_rep,
                false_rep,
            } => {
                boolean::check_bits(bits)?;
                let word = byte_order::read_word(self.data, span, byte_order, order);
                boolean::parse_binary(word, true_rep, false_rep).map(Value::Bool)
            }
        }
    }
}

/// Names the pattern that a fault's message ends by referring to. Only the explaining pass pays
/// for that.
#[cold]
fn show_pattern(fault: Fault, simple: &Simple) -> Fault {
    let pattern = match simple.form {
        _ if !fault.message.ends_with(" the pattern") => return fault,
        SimpleForm::Text(text) => match text.form {
            TextForm::Number(TextNumber::Standard(number)) => number.written,
            TextForm::Calendar(calendar) => calendar.pattern,
            _ => return fault,
        },
        SimpleForm::Binary {
            form: BinaryForm::Calendar(BinaryCalendar::Packed { digits, .. }),
            ..
        } => digits.pattern,
        _ => return fault,
    };
    Fault::processing(format!("{} `{pattern}`", fault.message))
}
