//! Binary content in its byte and bit order (sections 11.3 and 13.7.1).
//!
//! Conversions see a number as big-endian bytes, with zero bits above it. In little-endian data the
//! whole bytes come first, and what is left over is the most significant part.

use smallvec::SmallVec;

use crate::base::bits::{BitBuffer, read_bits};
use crate::plan::{BinaryNumber, BitOrder, ByteOrder, SimpleType};
use crate::value::span::Span;

pub(crate) type NumberBytes = SmallVec<[u8; 32]>;

/// The groups of up to eight bits in a span, the short one first or last.
fn groups(data: &[u8], span: Span, short_first: bool, order: BitOrder) -> impl Iterator<Item = u8> {
    let mut at = span.start;
    std::iter::from_fn(move || {
        let left = span.end - at;
        let count = if short_first && !left.is_multiple_of(8) {
            left % 8
        } else {
            left.min(8)
        };
        at += count;
        (count > 0).then(|| read_bits(data, at - count, count as u32, order) as u8)
    })
}

pub(crate) fn read_number(
    data: &[u8],
    span: Span,
    byte_order: ByteOrder,
    order: BitOrder,
) -> NumberBytes {
    let mut bytes = match span.bytes() {
        Some(range) => NumberBytes::from_slice(&data[range]),
        None => groups(data, span, byte_order == ByteOrder::BigEndian, order).collect(),
    };
    if byte_order == ByteOrder::LittleEndian {
        bytes.reverse();
    }
    bytes
}

/// The same, and `reordered` is used only if the data does not have the bytes as they are.
#[inline]
pub(crate) fn number_bytes<'b>(
    data: &'b [u8],
    span: Span,
    (byte_order, order): (ByteOrder, BitOrder),
    reordered: &'b mut Option<NumberBytes>,
) -> &'b [u8] {
    match span.bytes() {
        Some(range) if byte_order == ByteOrder::BigEndian => &data[range],
        _ => reordered.insert(read_number(data, span, byte_order, order)),
    }
}

/// An integer of 1 to 64 bits, in two's complement if it is signed.
#[inline(always)]
pub(crate) fn read_integer(
    data: &[u8],
    span: Span,
    signed: bool,
    byte_order: ByteOrder,
    order: BitOrder,
) -> i128 {
    let (word, unused) = (read_word(data, span, byte_order, order), 64 - span.bits());
    if signed {
        ((word << unused) as i64 >> unused).into()
    } else {
        word.into()
    }
}

/// An unsigned number of 1 to 64 bits.
#[inline]
pub(crate) fn read_word(data: &[u8], span: Span, byte_order: ByteOrder, order: BitOrder) -> u64 {
    let bits = span.bits() as u32;
    let word = read_bits(data, span.start, bits, order);
    if byte_order == ByteOrder::BigEndian
        || order == BitOrder::LeastSignificantBitFirst
        || bits <= 8
    {
        return word;
    }
    let (whole, short) = (bits & !7, bits % 8);
    let low = (word >> short).swap_bytes() >> (64 - whole);
    if short == 0 {
        low
    } else {
        low | (word & ((1 << short) - 1)) << whole
    }
}

pub(crate) fn write_number(
    out: &mut BitBuffer,
    bytes: &[u8],
    bits: u64,
    byte_order: ByteOrder,
    order: BitOrder,
) {
    let Some((&top, rest)) = bytes.split_first() else {
        return;
    };
    let top_bits = (bits - 8 * rest.len() as u64) as u32;
    if byte_order == ByteOrder::BigEndian {
        out.push_bits(top.into(), top_bits, order);
        out.push_bytes(rest, order);
    } else {
        rest.iter()
            .rev()
            .for_each(|&byte| out.push_bits(byte.into(), 8, order));
        out.push_bits(top.into(), top_bits, order);
    }
}

/// Writes the low 1 to 64 bits of a word.
#[inline(always)]
pub(crate) fn write_word(
    out: &mut BitBuffer,
    word: u64,
    bits: u32,
    byte_order: ByteOrder,
    order: BitOrder,
) {
    let is_in_order = byte_order == ByteOrder::BigEndian
        || order == BitOrder::LeastSignificantBitFirst
        || bits <= 8;
    let (whole, short) = (bits & !7, bits % 8);
    let word = match (is_in_order, short) {
        (true, _) => word,
        (false, 0) => word.swap_bytes() >> (64 - whole),
        (false, _) => {
            word.swap_bytes() >> (64 - whole) << short | word >> whole & ((1 << short) - 1)
        }
    };
    out.push_bits(word, bits, order);
}

/// The bytes of `xs:hexBinary` in the order of the data. The bits of a last short byte keep the
/// places that the bit order gives them.
pub(crate) fn read_bytes(data: &[u8], span: Span, order: BitOrder) -> Vec<u8> {
    let mut bytes: Vec<u8> = groups(data, span, false, order).collect();
    if let Some(last) = bytes
        .last_mut()
        .filter(|_| order == BitOrder::MostSignificantBitFirst)
    {
        *last <<= span.bits().wrapping_neg() % 8;
    }
    bytes
}

/// Whether a number is signed, if it is a plain integer whose length is one that its type allows.
#[inline]
pub(crate) fn word_sign(number: &BinaryNumber, ty: SimpleType, bits: u64) -> Option<bool> {
    let widest = ty.bits().filter(|_| ty.is_integer())?;
    number
        .plain_integer()
        .filter(|&signed| (1 + u64::from(signed)..=widest.into()).contains(&bits))
}
