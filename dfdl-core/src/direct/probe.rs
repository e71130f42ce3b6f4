//! Passing over text that holds no delimiter, eight bytes at a time.

const ONES: u64 = u64::MAX / 0xff;
const HIGH: u64 = ONES << 7;

/// A few bytes to look for. It finds each of them, and may find others.
#[derive(Clone, Copy)]
pub(super) struct Probe {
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

    #[inline(always)]
    pub const fn union(self, other: Self) -> Self {
        Self {
            bytes: self.bytes.unbounded_shl(8 * other.count as u32) | other.bytes,
            count: self.count.saturating_add(other.count),
            beyond_ascii: self.beyond_ascii | other.beyond_ascii,
        }
    }

    /// A position from `at` on, before which none of the bytes is.
    #[inline(always)]
    pub fn skip(self, data: &[u8], mut at: usize) -> usize {
        if self.count > Self::CAPACITY {
            return at;
        }
        // A lane that is not in use looks for zero.
        let lanes = self.bytes.to_le_bytes().map(|byte| ONES * u64::from(byte));
        let high = if self.beyond_ascii { HIGH } else { 0 };
        while let Some(&chunk) = data.get(at..).and_then(<[u8]>::first_chunk) {
            let word = u64::from_le_bytes(chunk);
            // A borrow can mark bytes only after the first that is zero.
            let zeros = |lane: u64| (word ^ lane).wrapping_sub(ONES) & !(word ^ lane);
            let found = lanes
                .into_iter()
                .fold(word & high, |all, lane| all | zeros(lane))
                & HIGH;
            if found != 0 {
                return at + found.trailing_zeros() as usize / 8;
            }
            at += 8;
        }
        at
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn it_stops_at_the_first_of_its_bytes_or_in_the_last_seven() {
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
            let data = [(); 40].map(|()| rng.u8(1..if beyond_ascii { 0x84 } else { 0xff }));
            let first = data
                .iter()
                .position(|byte| wanted.contains(byte) || beyond_ascii && !byte.is_ascii());
            assert_eq!(probe.skip(&data, 0), first.unwrap_or(40));
            assert!(probe.skip(&data[..39], 0) >= first.unwrap_or(40).min(32));
        }
    }

    #[test]
    fn with_too_many_bytes_it_skips_nothing() {
        let probe = b"abcde"
            .iter()
            .fold(Probe::EMPTY, |all, &byte| all.union(Probe::of(byte)));
        assert_eq!(probe.skip(b"..........a.....", 2), 2);
        assert_eq!(
            Probe::ALL
                .union(Probe::of(b'a'))
                .skip(b"..........a.....", 2),
            2
        );
    }
}
