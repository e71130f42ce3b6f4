//! Writing text: formatting, escaping, truncating and padding (sections 13.2 and 13.4).

use std::borrow::Cow;

use dfdl_model::value::Value;

use super::Unparser;
use super::content::Wanted;
use super::element::Occurrence;
use crate::base::bits::{BitBuffer, read_bits};
use crate::base::fault::{Fault, Res};
use crate::plan::{
    BitOrder, CharOrByte, Justification, Length, LengthUnits, Padding, SimpleForm, Text, TextForm,
};
use crate::state::view::{Frame, Measure};
use crate::value::encoding::Codec;
use crate::value::span::{Span, unit_bits};
use crate::value::{boolean, calendar, number};

/// One pad or nil character as bits.
pub(super) struct Unit {
    pub word: u64,
    pub bits: u64,
}

pub(super) fn encode_unit(
    unit: CharOrByte,
    codec: Option<Codec>,
    order: BitOrder,
) -> Result<Unit, Fault> {
    match (unit, codec) {
        (CharOrByte::Byte(byte), _) => {
            let bits = codec.map_or(8, |codec| codec.min_width().next_multiple_of(8));
            Ok(Unit {
                word: u64::from_ne_bytes([byte; 8]) >> (64 - bits),
                bits,
            })
        }
        (CharOrByte::Char(character), Some(codec))
            if !(character.is_ascii() && codec.encoding().is_ascii_compatible()) =>
        {
            let mut encoded = BitBuffer::new();
            codec.encode(character.encode_utf8(&mut [0; 4]), &mut encoded)?;
            let bits = encoded.len().min(64);
            Ok(Unit {
                word: read_bits(encoded.as_bytes(), 0, bits as u32, order),
                bits,
            })
        }
        (CharOrByte::Char(character), _) => Ok(Unit {
            word: character.into(),
            bits: 8,
        }),
    }
}

impl Unparser {
    #[inline]
    pub(super) fn text(
        &mut self,
        it: &Occurrence<'_>,
        text: &Text,
        value: &Value<'_>,
        codec: Codec,
    ) -> Res<()> {
        if let (TextForm::String, Value::Str(string)) = (text.form, value) {
            return self.characters(it, text, string, codec);
        }
        let mut formatted = std::mem::take(&mut self.text);
        let outcome = self.format_text(it, value, &mut formatted);
        match self.converted(it.frame, outcome, value)? {
            Some(()) => self.characters(it, text, &formatted, codec)?,
            None => self.placeholder(it, Some(codec))?,
        }
        self.text = formatted;
        Ok(())
    }

    /// Replaces `out` with the text of a value that is not a string.
    pub(super) fn format_text(
        &self,
        it: &Occurrence<'_>,
        value: &Value<'_>,
        out: &mut String,
    ) -> Result<(), Fault> {
        let (site, ty) = (&self.site(it.frame), it.ty());
        let mismatch = || Fault::processing(format!("expected a value of type {ty}"));
        let Some(SimpleForm::Text(text)) = it.element.simple.map(|simple| simple.form) else {
            return Err(mismatch());
        };
        out.clear();
        match (text.form, value) {
            (TextForm::Number(number), _) => number::format_text(number, ty, value, site, out),
            (TextForm::Calendar(calendar), _) => {
                calendar::format_text(calendar, ty, value, site, out)
            }
            (
                TextForm::Boolean {
                    true_rep,
                    false_rep,
                    ..
                },
                &Value::Bool(value),
            ) => {
                let (true_rep, false_rep) =
                    site.boolean_reps(it.element, text, true_rep, false_rep)?;
                out.push_str(&boolean::first_text(if value {
                    &true_rep
                } else {
                    &false_rep
                })?);
                Ok(())
            }
            _ => Err(mismatch()),
        }
    }

    #[inline]
    fn characters(
        &mut self,
        it: &Occurrence<'_>,
        text: &Text,
        value: &str,
        codec: Codec,
    ) -> Res<()> {
        let (frame, start, outer) = (it.frame, self.pos(), self.certainty());
        let strict = self.strict;
        let escaped = match text.escape {
            Some(escape) => self.at(frame, |site| site.escaped(escape, value, it.scope, strict))?,
            None => Some(Cow::Borrowed(value)),
        };
        let Some(escaped) = escaped else {
            return self.placeholder(it, Some(codec));
        };
        let encoded = codec.encode(&escaped, &mut self.out);
        self.converted(frame, encoded, &Value::Str(value.into()))?;
        if text.truncate.is_none() {
            self.record(
                frame,
                Measure::Value,
                self.since(start),
                Some(codec),
                outer.doubts,
            );
        }
        let wanted = self.wanted(it, start)?;
        if let Some(justification) = text.truncate {
            if matches!(wanted, Wanted::Pending(_)) {
                // How much of the value is left is not known either.
                self.doubt(codec.min_width());
            }
            self.cut(frame, &escaped, wanted, start, justification, codec)?;
            self.record(
                frame,
                Measure::Value,
                self.since(start),
                Some(codec),
                outer.doubts,
            );
        }
        if let Some(padding) = text.padding.filter(|padding| padding.pad) {
            self.pad(it, wanted, start, padding, codec)?;
        }
        let leaves_a_character = !matches!(wanted, Wanted::Free)
            && self.shortfall(wanted, self.since(start), CharOrByte::Byte(0), Some(codec)) > 0;
        self.complete(it, wanted, (start, outer), Some(codec), leaves_a_character)
    }

    /// Rewrites a string that is too long with as many characters as fit.
    fn cut(
        &mut self,
        frame: &Frame<'_>,
        mut value: &str,
        wanted: Wanted,
        start: u64,
        justification: Justification,
        codec: Codec,
    ) -> Res<()> {
        let Wanted::Exactly(length, units) = wanted else {
            return Ok(());
        };
        let fits = |unparser: &Self| {
            unparser
                .since(start)
                .measure(units, unparser.out.as_bytes(), Some(codec))
                <= length
        };
        while justification != Justification::Center && !fits(self) {
            // No more characters than this can fit, so a long value is not cut one at a time.
            let most = unit_bits(units, Some(codec)).map_or(length, |width| {
                length.saturating_mul(width) / codec.min_width()
            });
            let count = value.chars().count();
            let excess = self
                .since(start)
                .measure(units, self.out.as_bytes(), Some(codec))
                - length;
            let keep = (count - 1)
                .min(most as usize)
                .min(count.saturating_sub(excess as usize / 32));
            let boundary = |characters| {
                value
                    .char_indices()
                    .nth(characters)
                    .map_or(value.len(), |(at, _)| at)
            };
            value = if justification == Justification::Left {
                &value[..boundary(keep)]
            } else {
                &value[boundary(count - keep)..]
            };
            self.truncate(start);
            let encoded = codec.encode(value, &mut self.out);
            self.settle(frame, encoded)?;
        }
        Ok(())
    }

    /// How many more of `unit` fit after a span, within the wanted length.
    #[inline]
    pub(super) fn shortfall(
        &self,
        wanted: Wanted,
        span: Span,
        unit: CharOrByte,
        codec: Option<Codec>,
    ) -> u64 {
        let Wanted::Exactly(length, units) = wanted else {
            return 0;
        };
        match unit_bits(units, codec) {
            Some(width) => match length.saturating_mul(width).saturating_sub(span.bits()) {
                0 => 0,
                bits => {
                    bits / encode_unit(unit, codec, self.bit_order)
                        .map_or(8, |unit| unit.bits.max(1))
                }
            },
            None => length.saturating_sub(span.measure(units, self.out.as_bytes(), codec)),
        }
    }

    /// Pads what began at `start` to the wanted length, or to the least that the padding asks for.
    pub(super) fn pad(
        &mut self,
        it: &Occurrence<'_>,
        wanted: Wanted,
        start: u64,
        padding: Padding,
        codec: Codec,
    ) -> Res<()> {
        let Occurrence { frame, element, .. } = *it;
        let wanted = match (wanted, element.length) {
            (Wanted::Free, Length::Prefixed { units, .. }) => {
                Wanted::Exactly(padding.min_length, units)
            }
            (Wanted::Free, _) => Wanted::Exactly(padding.min_length, LengthUnits::Characters),
            _ => wanted,
        };
        let count = self.shortfall(wanted, self.since(start), padding.unit, Some(codec));
        let (left, right) = crate::value::padding::split(count, padding.justification);
        if left > 0 {
            let value_end = self.pos();
            self.repeat(frame, padding.unit, left, Some(codec))?;
            self.rotate(Span {
                start,
                end: value_end,
            });
        }
        self.repeat(frame, padding.unit, right, Some(codec))
    }

    /// Moves what follows a span to before it.
    fn rotate(&mut self, span: Span) {
        if let Some(range) = span.bytes().filter(|_| self.out.is_aligned()) {
            return self.out.bytes_mut()[range.start..].rotate_left(range.len());
        }
        let moved = self.copy(self.since(span.end), self.bit_order);
        self.truncate(span.end);
        self.splice(
            Span {
                start: span.start,
                end: span.start,
            },
            &moved,
            self.bit_order,
        );
    }
}
