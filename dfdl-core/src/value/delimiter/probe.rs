//! Passing over text that holds no delimiter, eight bytes at a time.

use super::ByteSet;

const ONES: u64 = u64::MAX / 0xff;
const HIGH: u64 = ONES << 7;

/// A few bytes to look for. It finds each of them, and may find others.
#[derive(Clone, Copy)]
pub(crate) struct Probe {
    /// The last four that were added.
    bytes: u32,
    count: u8,
    /// Whether it stands for all the bytes beyond ASCII too.
    beyond_ascii: bool,
}

impl Probe {
    const CAPACITY: u8 = 4;
    pub const EMPTY: Self = Self {
        bytes: 0,
        count: 0,
        beyond_ascii: false,
    };
    /// Passes over nothing.
    pub const ALL: Self = Self {
        count: u8::MAX,
        ..Self::EMPTY
    };
    pub const BEYOND_ASCII: Self = Self {
        beyond_ascii: true,
        ..Self::EMPTY
    };

    pub const fn of(byte: u8) -> Self {
        Self {
            bytes: byte as u32,
            count: 1,
            beyond_ascii: false,
        }
    }

    pub fn for_set(set: &ByteSet) -> Self {
        let beyond_ascii = set.iter().filter(|byte| !byte.is_ascii()).count();
        set.iter().fold(Self::EMPTY, |all, byte| {
            all.union(match byte {
                0x80.. if beyond_ascii > 1 => Self::BEYOND_ASCII,
                _ => Self::of(byte),
            })
        })
    }

    #[inline(always)]
    pub const fn union(self, other: Self) -> Self {
        Self {
            bytes: self.bytes.unbounded_shl(8 * other.count as u32) | other.bytes,
            count: self.count.saturating_add(other.count),
            beyond_ascii: self.beyond_ascii | other.beyond_ascii,
        }
    }

    /// A word whose lowest set bit is in the first byte that it finds, if any.
    #[inline(always)]
    fn found(self, word: u64) -> u64 {
        // A lane that is not in use looks for zero, and a borrow can mark bytes only after the first.
        let zeros = |byte: u8| {
            let difference = word ^ (ONES * u64::from(byte));
            difference.wrapping_sub(ONES) & !difference
        };
        let ([a, b, c, d], high) = (
            self.bytes.to_le_bytes(),
            u64::from(self.beyond_ascii).wrapping_neg(),
        );
        (word & high | zeros(a) | zeros(b) | zeros(c) | zeros(d)) & HIGH
    }

    /// A position from `at` on, before which none of the bytes is.
    #[inline(always)]
    pub fn skip(self, data: &[u8], mut at: usize) -> usize {
        while self.count <= Self::CAPACITY
            && let Some(&chunk) = data.get(at..).and_then(<[u8]>::first_chunk)
        {
            match self.found(u64::from_le_bytes(chunk)) {
                0 => at += chunk.len(),
                found => return at + found.trailing_zeros() as usize / 8,
            }
        }
        at
    }

    /// Whether it surely finds nothing in `data`, whose end is covered by loads that overlap.
    #[inline(always)]
    pub fn misses(self, data: &[u8]) -> bool {
        let last = if let Some(&last) = data.last_chunk() {
            if self.skip(data, 0) + last.len() <= data.len() {
                return false;
            }
            u64::from_le_bytes(last)
        } else if let (Some(&first), Some(&last)) = (data.first_chunk(), data.last_chunk()) {
            u64::from(u32::from_le_bytes(first)) << 32 | u64::from(u32::from_le_bytes(last))
        } else if let (Some(&first), Some(&last)) = (data.first(), data.last()) {
            u64::from(u32::from_le_bytes([
                first,
                data[data.len() / 2],
                last,
                last,
            ])) * 0x1_0000_0001
        } else {
            return true;
        };
        self.count <= Self::CAPACITY && self.found(last) == 0
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn it_stops_at_the_first_of_its_bytes_or_in_the_last_chunk() {
        let mut rng = fastrand::Rng::with_seed(8);
        for _ in 0..2000 {
            let (wanted, beyond_ascii) = ([(); 4].map(|()| rng.u8(..)), rng.bool());
            let wanted = &wanted[..rng.usize(..=4)];
            let start = if beyond_ascii {
                Probe::BEYOND_ASCII
            } else {
                Probe::EMPTY
            };
            let probe = wanted
                .iter()
                .fold(start, |all, &byte| all.union(Probe::of(byte)));
            let data = [(); 48].map(|()| rng.u8(1..if beyond_ascii { 0x84 } else { 0xff }));
            let first = data
                .iter()
                .position(|byte| wanted.contains(byte) || beyond_ascii && !byte.is_ascii());
            assert_eq!(probe.skip(&data, 0), first.unwrap_or(48));
            assert!(probe.skip(&data[..47], 0) >= first.unwrap_or(48).min(40));
            for length in 0..=data.len() {
                assert_eq!(
                    probe.misses(&data[..length]),
                    first.is_none_or(|at| at >= length)
                );
            }
        }
    }

    #[test]
    fn with_too_many_bytes_it_skips_nothing() {
        let probe = b"abcde"
            .iter()
            .fold(Probe::EMPTY, |all, &byte| all.union(Probe::of(byte)));
        assert_eq!(probe.skip(b"..........a..........", 2), 2);
        assert_eq!(
            Probe::ALL
                .union(Probe::of(b'a'))
                .skip(b"..........a..........", 2),
            2
        );
    }
}
