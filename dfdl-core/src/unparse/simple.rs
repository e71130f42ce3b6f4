//! Writing the content of a simple element that is binary or nil (section 13).

use dfdl_model::value::Value;

use super::Unparser;
use super::content::Wanted;
use super::text::encode_unit;
use crate::bits::read_bits;
use crate::delimiter::Window;
use crate::encoding::Codec;
use crate::error::quote;
use crate::fault::{Fault, Res};
use crate::plan::{
    BinaryForm, ByteOrder, CharOrByte, Element, Length, LengthUnits, NilValue, Prop, Simple,
    SimpleForm,
};
use crate::reflect::{Frame, Measure};
use crate::run::{Ahead, Budget, Site, Span, unit_bits};
use crate::{boolean, byte_order, calendar, number};

impl Unparser {
    #[inline]
    pub(super) fn simple(
        &mut self,
        frame: &Frame<'_>,
        element: &Element,
        simple: &Simple,
        value: &Value<'_>,
        codec: Option<Codec>,
    ) -> Res<()> {
        let start = self.pos();
        self.write_in(frame, element.framing.bit_order)?;
        match (simple.form, codec, value) {
            (SimpleForm::Text(text), Some(codec), _) => {
                self.text(frame, element, simple, text, value, codec)?
            }
            (SimpleForm::Binary { form, byte_order }, ..) => {
                self.binary(frame, element, simple, form, byte_order, value)?
            }
            (SimpleForm::Bytes { min_length, .. }, _, Value::Bytes(bytes)) => {
                self.opaque(frame, element, bytes, min_length)?
            }
            _ => return Err(self.fail(frame, format!("expected a value of type {}", simple.ty))),
        }
        if self.strict
            && matches!(element.length, Length::Delimited)
            && !self.run.delimiters.is_empty()
        {
            self.check_reads_whole(frame, simple, start, codec)?;
        }
        Ok(())
    }

    /// Refuses content with no escape scheme in which a parser would find a delimiter.
    fn check_reads_whole(
        &mut self,
        frame: &Frame<'_>,
        simple: &Simple,
        start: u64,
        codec: Option<Codec>,
    ) -> Res<()> {
        let codec = match simple.form {
            SimpleForm::Text(text) if text.escape.is_some() => return Ok(()),
            SimpleForm::Text(_) => codec,
            _ => None,
        };
        let span = self.since(start);
        self.scanned = Some((span, codec));
        self.check_unbroken(frame, span, codec)
    }

    /// Refuses a value in which a delimiter begins, going by what is written so far.
    pub(super) fn check_unbroken(
        &mut self,
        frame: &Frame<'_>,
        value: Span,
        codec: Option<Codec>,
    ) -> Res<()> {
        let window = Window {
            data: self.out.as_bytes(),
            end: self.pos(),
            starved: &self.run.starved,
            budget: &Budget::unlimited(),
        };
        match self.run.delimiters.show(|scope| scope.scan(window, value.start, codec, None)) {
            Ok(scanned) if scanned.end >= value.end || !self.run.delimiters.show(|scope| scope.is_at(window, scanned.end)) => Ok(()),
            _ => Err(self.fail(frame, "a value holds a delimiter, or the start of one, and there is no escape scheme to protect it".to_owned())),
        }
    }

    fn binary(
        &mut self,
        frame: &Frame<'_>,
        element: &Element,
        simple: &Simple,
        form: BinaryForm,
        byte_order: Prop<ByteOrder>,
        value: &Value<'_>,
    ) -> Res<()> {
        let (start, order, ty) = (
            self.pos(),
            element.framing.bit_order,
            simple.rep_type.unwrap_or(simple.ty),
        );
        let bits = match self.wanted(frame, element, start)? {
            Wanted::Exactly(length, units) => {
                Some(length.saturating_mul(unit_bits(units, None).unwrap_or(8)))
            }
            Wanted::Free => None,
            Wanted::Pending(_) => return self.placeholder(frame, element, None),
        };
        self.room(frame, bits.unwrap_or(0))?;
        if self.strict && bits == Some(1) && matches!(value, Value::Int(..0)) {
            return Err(self.fail(
                frame,
                format!("{value} does not fit in one bit, which reads as 0 or 1"),
            ));
        }
        let site = Site {
            run: &self.run,
            frame,
            ahead: Ahead::NONE,
        };
        let (out, bytes) = (&mut self.out, &mut self.bytes);
        let written = site.byte_order(byte_order, order).and_then(|byte_order| {
            bytes.clear();
            let bits = match (form, value, bits) {
                (BinaryForm::Number(number), &Value::Int(word), Some(bits))
                    if fits_word(byte_order::word_sign(number, ty, bits), word, bits) =>
                {
                    byte_order::write_word(out, word as u64, bits as u32, byte_order, order);
                    return Ok(());
                }
                (
                    BinaryForm::Boolean {
                        true_rep,
                        false_rep,
                    },
                    &Value::Bool(value),
                    _,
                ) => {
                    let bits = boolean::check_bits(bits.unwrap_or(32))?;
                    byte_order::write_word(
                        out,
                        boolean::format_binary(value, true_rep, false_rep, bits)?,
                        bits,
                        byte_order,
                        order,
                    );
                    return Ok(());
                }
                (BinaryForm::Boolean { .. }, ..) => {
                    return Err(Fault::processing("expected a boolean"));
                }
                (BinaryForm::Number(number), ..) => {
                    number::format_binary(number, ty, value, bits, &site, bytes)?
                }
                (BinaryForm::Calendar(calendar), ..) => {
                    calendar::format_binary(calendar, ty, value, bits, &site, bytes)?
                }
            };
            byte_order::write_number(out, bytes, bits, byte_order, order);
            Ok(())
        });
        if self.converted(frame, written, value)?.is_none() {
            return self.placeholder(frame, element, None);
        }
        self.record(frame, Measure::Value, self.since(start), None, self.doubts);
        Ok(())
    }

    /// Like [`Self::eventually`], and an error shows the value.
    #[inline]
    pub(super) fn converted<T>(
        &mut self,
        frame: &Frame<'_>,
        outcome: Result<T, Fault>,
        value: &Value<'_>,
    ) -> Res<Option<T>> {
        self.eventually(frame, outcome).inspect_err(|_| {
            self.failure = self
                .failure
                .take()
                .map(|error| error.finding(Some(quote(&value.to_string()))));
        })
    }

    fn opaque(
        &mut self,
        frame: &Frame<'_>,
        element: &Element,
        bytes: &[u8],
        min_length: u64,
    ) -> Res<()> {
        let (start, outer, order) = (self.pos(), self.certainty(), element.framing.bit_order);
        self.room(frame, 8 * bytes.len() as u64)?;
        self.out.push_bytes(bytes, order);
        self.record(frame, Measure::Value, self.since(start), None, outer.doubts);
        match self.wanted(frame, element, start)? {
            Wanted::Free => self.fill(
                frame,
                element.framing,
                min_length
                    .saturating_sub(bytes.len() as u64)
                    .saturating_mul(8),
            ),
            Wanted::Exactly(bits, LengthUnits::Bits)
                if !bits.is_multiple_of(8) && bits.div_ceil(8) == bytes.len() as u64 =>
            {
                let spare = read_bits(
                    self.out.as_bytes(),
                    start + bits,
                    (bits.wrapping_neg() % 8) as u32,
                    order,
                );
                if spare != 0 && self.strict {
                    return Err(self.fail(
                        frame,
                        format!(
                            "the value has bits set beyond the element's length of {bits} bits"
                        ),
                    ));
                }
                self.truncate(start + bits);
                self.record(
                    frame,
                    Measure::Content,
                    self.since(start),
                    None,
                    outer.doubts,
                );
                Ok(())
            }
            wanted => self.complete(frame, element, wanted, (start, outer), None, true),
        }
    }

    /// Writes a literal nil value (section 13.15).
    pub(super) fn nil(
        &mut self,
        frame: &Frame<'_>,
        element: &Element,
        codec: Option<Codec>,
    ) -> Res<()> {
        let (start, outer, order) = (self.pos(), self.certainty(), element.framing.bit_order);
        let padding = match element.simple.map(|simple| simple.form) {
            Some(SimpleForm::Text(text)) => text.padding.filter(|padding| padding.pad),
            _ => None,
        };
        match element.nil.map(|nil| nil.value) {
            Some(NilValue::Literal(list)) => {
                let mut ready = self.prepare(frame, Some(list), order, None)?;
                // Text is aligned by now, and a binary nil starts where its value would.
                ready.iter_mut().for_each(|ready| ready.aligned = false);
                self.delimiter(frame, element.framing, ready.as_ref())?;
            }
            Some(NilValue::Character(unit)) => {
                let wanted = self.wanted(frame, element, start)?;
                self.write_in(frame, order)?;
                let count = self.shortfall(wanted, Span { start, end: start }, unit, codec);
                self.repeat(frame, unit, count, codec)?;
                if let (CharOrByte::Byte(byte), Wanted::Exactly(length, LengthUnits::Bits)) =
                    (unit, wanted)
                {
                    let bits = (length % 8) as u32;
                    self.out
                        .push_bits(read_bits(&[byte], 0, bits, order), bits, order);
                }
            }
            Some(NilValue::Empty) => {}
            Some(NilValue::Logical { .. }) | None => {
                return Err(self.fail(frame, "the element has no nil value".to_owned()));
            }
        }
        self.record(
            frame,
            Measure::Value,
            self.since(start),
            codec,
            outer.doubts,
        );
        let wanted = self.wanted(frame, element, start)?;
        if let (Some(padding), Some(codec)) = (padding, codec) {
            self.pad(frame, element, wanted, start, padding, codec)?;
        }
        self.complete(frame, element, wanted, (start, outer), codec, true)
    }

    /// Writes a pad or nil character `count` times.
    pub(super) fn repeat(
        &mut self,
        frame: &Frame<'_>,
        unit: CharOrByte,
        count: u64,
        codec: Option<Codec>,
    ) -> Res<()> {
        if count == 0 {
            return Ok(());
        }
        let once = self.settle(frame, encode_unit(unit, codec, self.bit_order))?;
        self.room(frame, count.saturating_mul(once.bits))?;
        if once.bits == 8 && self.out.is_aligned() {
            let bytes = self.out.bytes_mut();
            bytes.resize(bytes.len() + count as usize, once.word as u8);
        } else {
            (0..count).for_each(|_| {
                self.out
                    .push_bits(once.word, once.bits as u32, self.bit_order)
            });
        }
        Ok(())
    }
}

#[inline]
fn fits_word(signed: Option<bool>, word: i128, bits: u64) -> bool {
    match signed {
        Some(true) => matches!(word >> (bits - 1), 0 | -1),
        Some(false) => word >> bits == 0,
        None => false,
    }
}
