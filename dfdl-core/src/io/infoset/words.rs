//! Looks at text eight bytes at a time. For the short pieces of an infoset, a call to `memchr` or
//! `memcmp` would take longer than the work.
//!
//! A test of a word gives a mask, with the high bit set in the first byte that passes. It is zero if
//! no byte does. Bits after the first mean nothing.

const ONES: u64 = u64::from_le_bytes([1; 8]);
const HIGH_BITS: u64 = 0x80 * ONES;

/// Tests for a byte below `bound`, which is at most 0x80.
#[inline(always)]
pub(super) fn below(word: u64, bound: u8) -> u64 {
    word.wrapping_sub(u64::from(bound) * ONES) & !word & HIGH_BITS
}

#[inline(always)]
pub(super) fn equal(word: u64, byte: u8) -> u64 {
    equal_but_for(0, word, byte)
}

/// Tests for a byte that differs from `byte` in no more than the bits `ignored`.
#[inline(always)]
pub(super) fn equal_but_for(ignored: u8, word: u64, byte: u8) -> u64 {
    let differences = word ^ (u64::from(byte) * ONES);
    below(differences & (u64::from(!ignored) * ONES), 1)
}

#[cfg(feature = "xml")]
#[inline(always)]
pub(super) fn not_ascii(word: u64) -> u64 {
    word & HIGH_BITS
}

/// The index of the first byte that passes the test. Bytes after the last whole word are not seen.
#[inline(always)]
pub(super) fn find(bytes: &[u8], test: impl Fn(u64) -> u64) -> Option<usize> {
    let mut words = bytes.as_chunks().0.iter().enumerate();
    words.find_map(|(index, word)| match test(u64::from_le_bytes(*word)) {
        0 => None,
        mask => Some(8 * index + mask.trailing_zeros() as usize / 8),
    })
}

/// How much white space the bytes begin with.
#[inline(always)]
pub(super) fn white_space(bytes: &[u8]) -> usize {
    let mut rest = bytes;
    while let [b'\n' | b' ' | b'\r' | b'\t', after @ ..] = rest {
        let indentation = find(after, |word| word ^ (u64::from(b' ') * ONES));
        rest = &after[indentation.unwrap_or(after.len() & !7)..];
    }
    bytes.len() - rest.len()
}

/// Equality. The two ends of a short name are compared as words, which may overlap.
#[inline(always)]
pub(super) fn same_name(left: &[u8], right: &[u8]) -> bool {
    #[inline(always)]
    fn same_ends<const N: usize>(left: &[u8], right: &[u8]) -> bool {
        left.first_chunk::<N>() == right.first_chunk()
            && left.last_chunk::<N>() == right.last_chunk()
    }
    let len = left.len();
    if len != right.len() {
        false
    } else if len < 4 {
        len == 0
            || [0, len / 2, len - 1]
                .into_iter()
                .all(|at| left[at] == right[at])
    } else if len <= 8 {
        same_ends::<4>(left, right)
    } else if len <= 16 {
        same_ends::<8>(left, right)
    } else {
        left == right
    }
}

/// What follows `name` and the byte `end`, if the bytes begin with those.
#[inline(always)]
pub(super) fn after_name<'b>(bytes: &'b [u8], name: &[u8], end: u8) -> Option<&'b [u8]> {
    let (start, rest) = bytes.split_at_checked(name.len())?;
    rest.strip_prefix(&[end]).filter(|_| same_name(start, name))
}
