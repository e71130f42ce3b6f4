//! Reading and writing at any bit position, in either bit order (section 11.4).

use crate::plan::BitOrder;

/// The `count` bits, at most 64, that start `at` bits into `data`.
///
/// The first bit is the most significant of the value or the least, as `order` says. Bits past the
/// end of `data` are zero.
#[inline]
pub fn read_bits(data: &[u8], at: u64, count: u32, order: BitOrder) -> u64 {
    if count == 0 {
        return 0;
    }
    let rest = data.get((at / 8) as usize..).unwrap_or_default();
    let skip = (at % 8) as u32;
    let word = rest.first_chunk().copied().unwrap_or_else(|| {
        let mut word = [0; 8];
        word[..rest.len()].copy_from_slice(rest);
        word
    });
    let ninth = if skip + count > 64 {
        u64::from(rest.get(8).copied().unwrap_or(0))
    } else {
        0
    };
    match order {
        BitOrder::MostSignificantBitFirst => {
            (u64::from_be_bytes(word) << skip | ninth >> (8 - skip)) >> (64 - count)
        }
        BitOrder::LeastSignificantBitFirst => {
            (u64::from_le_bytes(word) >> skip | ninth << (63 - skip) << 1)
                & u64::MAX >> (64 - count)
        }
    }
}

/// Bytes with a length in bits. The unused bits of the last byte are zero.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct BitBuffer {
    bytes: Vec<u8>,
    /// How many bits of the last byte are unused.
    spare: u32,
}

impl BitBuffer {
    #[inline]
    pub const fn new() -> Self {
        Self::from_vec(Vec::new())
    }

    #[inline]
    pub const fn from_vec(bytes: Vec<u8>) -> Self {
        Self { bytes, spare: 0 }
    }

    /// The length in bits.
    #[inline]
    pub fn len(&self) -> u64 {
        self.bytes.len() as u64 * 8 - u64::from(self.spare)
    }

    #[inline]
    pub fn is_empty(&self) -> bool {
        self.bytes.is_empty()
    }

    /// Whether the length is a whole number of bytes.
    #[inline]
    pub fn is_aligned(&self) -> bool {
        self.spare == 0
    }

    /// Adds the low `count` bits of `value`, at most 64, so that [`read_bits`] gives them back.
    #[inline]
    pub fn push_bits(&mut self, value: u64, count: u32, order: BitOrder) {
        if count == 0 {
            return;
        }
        let (mut value, mut count) = (value & u64::MAX >> (64 - count), count);
        if let (1.., Some(last)) = (self.spare, self.bytes.last_mut()) {
            let taken = count.min(self.spare);
            count -= taken;
            match order {
                BitOrder::MostSignificantBitFirst => {
                    *last |= ((value >> count) as u8) << (self.spare - taken)
                }
                BitOrder::LeastSignificantBitFirst => {
                    *last |= (value as u8) << (8 - self.spare);
                    value >>= taken;
                }
            }
            self.spare -= taken;
            if count == 0 {
                return;
            }
        }
        let word = match order {
            BitOrder::MostSignificantBitFirst => (value << (64 - count)).to_be_bytes(),
            BitOrder::LeastSignificantBitFirst => value.to_le_bytes(),
        };
        // Copying a constant length and cutting it back is quicker than copying a variable one.
        let length = self.bytes.len() + count.div_ceil(8) as usize;
        self.bytes.extend_from_slice(&word);
        self.bytes.truncate(length);
        self.spare = count.wrapping_neg() % 8;
    }

    #[inline]
    pub fn push_bytes(&mut self, bytes: &[u8], order: BitOrder) {
        if self.is_aligned() {
            self.bytes.extend_from_slice(bytes);
        } else {
            self.push_unaligned(bytes, order);
        }
    }

    fn push_unaligned(&mut self, bytes: &[u8], order: BitOrder) {
        for chunk in bytes.chunks(8) {
            let count = chunk.len() as u32 * 8;
            self.push_bits(read_bits(chunk, 0, count, order), count, order);
        }
    }

    /// Adds all the bits of `other`, whose last byte was written in `order` too.
    #[inline]
    pub fn append(&mut self, other: &Self, order: BitOrder) {
        if self.is_aligned() {
            self.bytes.extend_from_slice(&other.bytes);
            self.spare = other.spare;
        } else {
            let length = self.len() + other.len();
            self.push_unaligned(&other.bytes, order);
            self.truncate(length, order);
        }
    }

    /// Replaces as many bits as `other` has, from the position `at` on.
    #[inline]
    pub fn overwrite(&mut self, at: u64, other: &Self, order: BitOrder) {
        if at.is_multiple_of(8) && other.is_aligned() {
            return self.bytes[(at / 8) as usize..][..other.bytes.len()]
                .copy_from_slice(&other.bytes);
        }
        let mask = |at: u64| match order {
            BitOrder::MostSignificantBitFirst => 0x80 >> (at % 8),
            BitOrder::LeastSignificantBitFirst => 1_u8 << (at % 8),
        };
        for (from, to) in (0..other.len()).zip(at..) {
            let byte = &mut self.bytes[(to / 8) as usize];
            *byte &= !mask(to);
            if other.bytes[(from / 8) as usize] & mask(from) != 0 {
                *byte |= mask(to);
            }
        }
    }

    /// Keeps the first `bits` bits.
    #[inline]
    pub fn truncate(&mut self, bits: u64, order: BitOrder) {
        if bits >= self.len() {
            return;
        }
        self.bytes.truncate(bits.div_ceil(8) as usize);
        self.spare = (bits.wrapping_neg() % 8) as u32;
        if let Some(last) = self.bytes.last_mut() {
            *last &= match order {
                BitOrder::MostSignificantBitFirst => u8::MAX << self.spare,
                BitOrder::LeastSignificantBitFirst => u8::MAX >> self.spare,
            };
        }
    }

    #[inline]
    pub fn clear(&mut self) {
        self.bytes.clear();
        self.spare = 0;
    }

    #[inline]
    pub fn as_bytes(&self) -> &[u8] {
        &self.bytes
    }

    /// The bytes, to write to directly. Change their number only while [`Self::is_aligned`].
    #[inline]
    pub fn bytes_mut(&mut self) -> &mut Vec<u8> {
        &mut self.bytes
    }

    #[inline]
    pub fn into_vec(self) -> Vec<u8> {
        self.bytes
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use BitOrder::{LeastSignificantBitFirst as Least, MostSignificantBitFirst as Most};

    #[test]
    fn fields_lie_as_section_11_4_shows() {
        for (order, bytes) in [
            (Most, [0b0110_0010, 0b0101_0101]),
            (Least, [0b0100_1011, 0b0101_0100]),
        ] {
            let mut out = BitBuffer::new();
            for (value, count) in [(3, 3), (9, 7), (5, 4), (1, 2)] {
                out.push_bits(value, count, order);
            }
            assert_eq!(out.as_bytes(), bytes);
        }
    }

    #[test]
    fn every_width_reads_back_from_every_offset() {
        const VALUE: u64 = 0x9e37_79b9_7f4a_7c15;
        for order in [Most, Least] {
            for (skip, count) in (0..16).flat_map(|skip| (1..=64).map(move |count| (skip, count))) {
                let (mut field, mut out) = (BitBuffer::new(), BitBuffer::new());
                field.push_bits(VALUE, count, order);
                out.push_bits(u64::MAX, skip, order);
                let before = out.clone();
                out.append(&field, order);
                assert_eq!(out.len(), u64::from(skip + count));
                let read = read_bits(out.as_bytes(), skip.into(), count, order);
                assert_eq!(read, VALUE & u64::MAX >> (64 - count));
                out.truncate(skip.into(), order);
                assert_eq!(out, before);
            }
        }
    }
}
