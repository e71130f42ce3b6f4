//! Fields at constant places in a run of bytes. Once inlined, each is a load and a shift.

use super::{Step, Stop, defer_if};

/// Where a field of at most 64 bits lies, within at most eight bytes.
#[derive(Clone, Copy)]
pub struct Field {
    start: usize,
    bits: usize,
    /// Whether the first byte, and the first bit of each, is the least significant.
    little: bool,
}

/// A field that is little-endian only if it is whole bytes, or if its bits are in that order too.
#[inline(always)]
pub const fn field(start: usize, bits: usize, little: bool) -> Field {
    Field {
        start,
        bits,
        little,
    }
}

impl Field {
    /// The bytes that it touches, and how far up their value it lies.
    #[inline(always)]
    fn place(self) -> (std::ops::Range<usize>, usize) {
        let end = self.start + self.bits;
        let shift = if self.little {
            self.start % 8
        } else {
            end.wrapping_neg() % 8
        };
        (self.start / 8..end.div_ceil(8), shift)
    }

    #[inline(always)]
    pub fn unsigned(self, run: &[u8]) -> u64 {
        let (range, shift) = self.place();
        let (mut word, count) = ([0; 8], range.len());
        word[..count].copy_from_slice(&run[range]);
        let word = if self.little {
            u64::from_le_bytes(word)
        } else {
            u64::from_be_bytes(word) >> (64 - 8 * count)
        };
        word >> shift & u64::MAX >> (64 - self.bits)
    }

    #[inline(always)]
    pub fn signed(self, run: &[u8]) -> i64 {
        ((self.unsigned(run) << (64 - self.bits)) as i64) >> (64 - self.bits)
    }

    /// Sets the field, whose bits in the run must be zero.
    #[inline(always)]
    pub fn put_unsigned(self, run: &mut [u8], value: impl TryInto<u64>) -> Step<()> {
        let Ok(value) = value.try_into() else {
            return Err(Stop::Defer.rarely());
        };
        defer_if(value > u64::MAX >> (64 - self.bits))?;
        let (range, shift) = self.place();
        let word = if self.little {
            value << shift
        } else {
            (value << shift << (64 - 8 * range.len())).swap_bytes()
        };
        let bytes = &word.to_le_bytes()[..range.len()];
        if (self.start | self.bits).is_multiple_of(8) {
            run[range].copy_from_slice(bytes);
        } else {
            // A wider load after a narrow store would stall.
            run[range]
                .iter_mut()
                .zip(bytes)
                .for_each(|(place, byte)| *place |= byte);
        }
        Ok(())
    }

    #[inline(always)]
    pub fn put_signed(self, run: &mut [u8], value: impl TryInto<i64>) -> Step<()> {
        let Ok(value) = value.try_into() else {
            return Err(Stop::Defer.rarely());
        };
        defer_if(!matches!(value >> (self.bits - 1), 0 | -1))?;
        self.put_unsigned(run, value as u64 & u64::MAX >> (64 - self.bits))
    }
}

/// A binary boolean. With no `true_rep`, every value but `false_rep` is true.
#[inline(always)]
pub fn boolean(word: u64, true_rep: Option<u32>, false_rep: u32) -> Step<bool> {
    crate::value::boolean::parse_binary(word, true_rep, false_rep)
        .map_err(|_| Stop::Failed.rarely())
}

#[inline(always)]
pub fn boolean_word(truth: bool, true_rep: Option<u32>, false_rep: u32, bits: u32) -> Step<u64> {
    crate::value::boolean::format_binary(truth, true_rep, false_rep, bits).map_err(|_| Stop::Defer)
}

/// An array of numbers, each `step` bytes after the last.
#[inline(always)]
pub fn words<T: Copy + Default, const N: usize>(
    run: &[u8],
    step: usize,
    read: impl Fn(&[u8]) -> Step<T>,
) -> Step<[T; N]> {
    let mut items = [T::default(); N];
    for (item, bytes) in items.iter_mut().zip(run.chunks_exact(step)) {
        *item = read(bytes)?;
    }
    Ok(items)
}

/// Fills a place in a run with bytes that are exactly as long.
#[inline(always)]
pub fn copy(bytes: &[u8], place: &mut [u8]) -> Step<()> {
    defer_if(bytes.len() != place.len())?;
    place.copy_from_slice(bytes);
    Ok(())
}

/// An integer in the Rust type of its field.
#[inline(always)]
pub fn narrow<T>(wide: impl TryInto<T>) -> Step<T> {
    wide.try_into().map_err(|_| Stop::Failed.rarely())
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::base::bits::read_bits;
    use crate::plan::BitOrder::{LeastSignificantBitFirst, MostSignificantBitFirst};

    #[test]
    fn every_field_agrees_with_the_general_reader() {
        let data = 0x9e37_79b9_7f4a_7c15_f39c_c060_5ced_c834_u128.to_be_bytes();
        for (little, order) in [
            (false, MostSignificantBitFirst),
            (true, LeastSignificantBitFirst),
        ] {
            for (start, bits) in
                (0..16).flat_map(|start| (1..=64 - start % 8).map(move |bits| (start, bits)))
            {
                let (place, mut run) = (field(start, bits, little), [0; 16]);
                assert_eq!(
                    place.unsigned(&data),
                    read_bits(&data, start as u64, bits as u32, order)
                );
                place.put_signed(&mut run, place.signed(&data)).unwrap();
                assert_eq!(place.unsigned(&run), place.unsigned(&data));
                assert_eq!(
                    u128::from_be_bytes(run).count_ones(),
                    place.unsigned(&data).count_ones()
                );
            }
        }
    }
}
