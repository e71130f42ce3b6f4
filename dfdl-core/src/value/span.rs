//! Regions of the data, and their lengths.

use crate::plan::LengthUnits;
use crate::value::encoding::Codec;

/// A region of the data, in bits.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Span {
    pub start: u64,
    pub end: u64,
}

impl Span {
    #[inline]
    pub fn bits(self) -> u64 {
        self.end - self.start
    }

    /// The bytes of a span that starts and ends on a byte.
    #[inline]
    pub fn bytes(self) -> Option<std::ops::Range<usize>> {
        (self.start | self.end)
            .is_multiple_of(8)
            .then_some((self.start / 8) as usize..(self.end / 8) as usize)
    }

    /// The length in some units. Without a codec, a character is a byte.
    pub fn measure(self, units: LengthUnits, data: &[u8], codec: Option<Codec>) -> u64 {
        match (units, codec) {
            (LengthUnits::Bits, _) => self.bits(),
            (LengthUnits::Characters, Some(codec)) => self.characters(data, codec),
            _ => self.bits().div_ceil(8),
        }
    }

    /// How many whole characters the span holds.
    pub fn characters(self, data: &[u8], codec: Codec) -> u64 {
        codec.count_chars(data, self.start, self.end)
    }
}

/// The bits in one unit of length, unless characters vary in width.
#[inline]
pub(crate) fn unit_bits(units: LengthUnits, codec: Option<Codec>) -> Option<u64> {
    match (units, codec) {
        (LengthUnits::Bits, _) => Some(1),
        (LengthUnits::Characters, Some(codec)) => codec.fixed_width(),
        _ => Some(8),
    }
}
