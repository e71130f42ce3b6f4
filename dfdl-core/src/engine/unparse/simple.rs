//! Writing the content of a simple element that is binary or nil (section 13).

use dfdl_model::value::Value;

use super::Unparser;
use super::content::Wanted;
use super::element::Occurrence;
use super::framing::Ready;
use super::text::encode_unit;
use crate::base::bits::read_bits;
use crate::base::error::quote;
use crate::base::fault::{Fault, Res};
use crate::plan::{
    BinaryForm, ByteOrder, CharOrByte, Length, LengthUnits, NilValue, Prop, SimpleForm,
};
use crate::state::view::{Frame, Measure};
use crate::value::encoding::Codec;
use crate::value::span::{Span, unit_bits};
use crate::value::{boolean, byte_order, calendar, number};

impl Unparser {
    #[inline]
    pub(super) fn simple(
        &mut self,
        it: &Occurrence<'_>,
        value: &Value<'_>,
        codec: Option<Codec>,
    ) -> Res<()> {
        let Occurrence { frame, element, .. } = *it;
        let start = self.pos();
        self.write_in(frame, element.framing.bit_order)?;
        match (element.simple.map(|simple| simple.form), codec, value) {
            (Some(SimpleForm::Text(text)), Some(codec), _) => self.text(it, text, value, codec)?,
            (Some(SimpleForm::Binary { form, byte_order }), ..) => {
                self.binary(it, form, byte_order, value)?
            }
            (Some(SimpleForm::Bytes { min_length, .. }), _, Value::Bytes(bytes)) => {
                self.opaque(it, bytes, min_length)?
            }
            _ => {
                return Err(self.fail(
                    frame,
                    format!(
                        "expected a value of type {}",
                        element.simple.map_or(it.ty(), |simple| simple.ty)
                    ),
                ));
            }
        }
        if self.strict && matches!(element.length, Length::Delimited) && !it.scope.is_empty() {
            self.check_reads_whole(it, start, codec)?;
        }
        Ok(())
    }

    fn binary(
        &mut self,
        it: &Occurrence<'_>,
        form: BinaryForm,
        byte_order: Prop<ByteOrder>,
        value: &Value<'_>,
    ) -> Res<()> {
        let Occurrence { frame, element, .. } = *it;
        let (start, order, ty) = (self.pos(), element.framing.bit_order, it.ty());
        let bits = match self.wanted(it, start)? {
            Wanted::Exactly(length, units) => {
                Some(length.saturating_mul(unit_bits(units, None).unwrap_or(8)))
            }
            Wanted::Free => None,
            Wanted::Pending(_) => return self.placeholder(it, None),
        };
        self.check_size(frame, bits.unwrap_or(0))?;
        if self.strict && bits == Some(1) && matches!(value, Value::Int(..0)) {
            return Err(self.fail(
                frame,
                format!("{value} does not fit in one bit, which reads as 0 or 1"),
            ));
        }
        let mut bytes = std::mem::take(&mut self.bytes);
        bytes.clear();
        let written = self
            .site(frame)
            .byte_order(byte_order, order)
            .and_then(|byte_order| {
                let (word, bits) = match (form, value, bits) {
                    (BinaryForm::Number(number), &Value::Int(word), Some(bits))
                        if fits_word(byte_order::word_sign(number, ty, bits), word, bits) =>
                    {
                        (word as u64, bits as u32)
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
                        (
                            boolean::format_binary(value, true_rep, false_rep, bits)?,
                            bits,
                        )
                    }
                    _ => {
                        let bits = self.format_binary(it, value, bits, &mut bytes)?;
                        byte_order::write_number(&mut self.out, &bytes, bits, byte_order, order);
                        return Ok(());
                    }
                };
                byte_order::write_word(&mut self.out, word, bits, byte_order, order);
                Ok(())
            });
        self.bytes = bytes;
        if self.converted(frame, written, value)?.is_none() {
            return self.placeholder(it, None);
        }
        self.record(frame, Measure::Value, self.since(start), None, self.doubts);
        Ok(())
    }

    /// Appends a binary number or calendar big-endian, and gives its length in bits.
    #[inline(always)]
    pub(super) fn format_binary(
        &self,
        it: &Occurrence<'_>,
        value: &Value<'_>,
        bits: Option<u64>,
        out: &mut Vec<u8>,
    ) -> Result<u64, Fault> {
        let site = &self.site(it.frame);
        match it.element.simple.map(|simple| simple.form) {
            Some(SimpleForm::Binary {
                form: BinaryForm::Number(number),
                ..
            }) => number::format_binary(number, it.ty(), value, bits, site, out),
            Some(SimpleForm::Binary {
                form: BinaryForm::Calendar(calendar),
                ..
            }) => calendar::format_binary(calendar, it.ty(), value, bits, site, out),
            _ => Err(Fault::processing("expected a boolean")),
        }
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

    fn opaque(&mut self, it: &Occurrence<'_>, bytes: &[u8], min_length: u64) -> Res<()> {
        let Occurrence { frame, element, .. } = *it;
        let (start, outer, order) = (self.pos(), self.certainty(), element.framing.bit_order);
        self.check_size(frame, 8 * bytes.len() as u64)?;
        self.out.push_bytes(bytes, order);
        self.record(frame, Measure::Value, self.since(start), None, outer.doubts);
        match self.wanted(it, start)? {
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
            wanted => self.complete(it, wanted, (start, outer), None, true),
        }
    }

    /// Writes a literal nil value (section 13.15).
    pub(super) fn nil(&mut self, it: &Occurrence<'_>, codec: Option<Codec>) -> Res<()> {
        let Occurrence { frame, element, .. } = *it;
        let (start, outer, order) = (self.pos(), self.certainty(), element.framing.bit_order);
        let padding = match element.simple.map(|simple| simple.form) {
            Some(SimpleForm::Text(text)) => text.padding.filter(|padding| padding.pad),
            _ => None,
        };
        match element.nil.map(|nil| nil.value) {
            Some(NilValue::Literal(list)) => {
                let mut ready =
                    self.prepare(&it.framed(), Some(list), it.layout.nil.as_deref(), None)?;
                // Text is aligned by now, and a binary nil starts where its value would.
                if let Ready::Known { aligned, .. } = &mut ready {
                    *aligned = false;
                }
                self.delimiter(&it.framed(), &ready)?;
            }
            Some(NilValue::Character(unit)) => {
                let wanted = self.wanted(it, start)?;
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
        let wanted = self.wanted(it, start)?;
        if let (Some(padding), Some(codec)) = (padding, codec) {
            self.pad(it, wanted, start, padding, codec)?;
        }
        self.complete(it, wanted, (start, outer), codec, true)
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
        self.check_size(frame, count.saturating_mul(once.bits))?;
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
