//! The narrow routines for binary numbers and calendars.

use std::ops::RangeInclusive;

use dfdl_model::value::Value;

use crate::engine::unparse::Unparser;
use crate::engine::unparse::element::Occurrence;
use crate::plan::{BinaryForm, BitOrder, ByteOrder, Element, Prop, SimpleForm};
use crate::value::byte_order;

/// An integer in base 2.
pub(in crate::engine::unparse) struct Word {
    values: RangeInclusive<i128>,
    bits: u32,
    /// `None` where it is computed.
    pub(super) byte_order: Option<ByteOrder>,
    bit_order: BitOrder,
    starts_on_byte: bool,
}

impl Word {
    pub(super) fn of(element: &Element, bits: u64) -> Option<Self> {
        let simple = element.simple?;
        let SimpleForm::Binary {
            form: BinaryForm::Number(number),
            byte_order,
        } = simple.form
        else {
            return None;
        };
        let signed = byte_order::word_sign(number, simple.rep_type.unwrap_or(simple.ty), bits)?;
        let least = if signed { -1 << (bits - 1) } else { 0 };
        Some(Self {
            values: least..=least + (1 << bits) - 1,
            bits: bits as u32,
            byte_order: match byte_order {
                Prop::Const(byte_order) => Some(byte_order),
                Prop::Computed(_) => None,
            },
            bit_order: element.framing.bit_order,
            starts_on_byte: element.framing.alignment > 1,
        })
    }
}

impl Unparser {
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn word(&mut self, word: &Word, byte_order: ByteOrder, number: i128) -> bool {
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
    pub(in crate::engine::unparse) fn known_byte_order(
        &mut self,
        it: &Occurrence<'_>,
    ) -> Option<ByteOrder> {
        match it.element.simple?.form {
            SimpleForm::Binary { byte_order, .. } => {
                let order = it.element.framing.bit_order;
                (self.run.known_byte_order(byte_order, order))
                    .or_else(|| self.site(it.frame).byte_order(byte_order, order).ok())
            }
            _ => None,
        }
    }

    #[inline(never)]
    pub(super) fn plain_binary(
        &mut self,
        it: &Occurrence<'_>,
        bits: Option<u64>,
        value: &Value<'_>,
    ) -> bool {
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
}
