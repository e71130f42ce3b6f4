//! How much padding and fill goes around a value that is written (sections 12.3.7.2 and 13.2).

use crate::plan::Justification;

/// How many of `count` pad characters go before the value, and how many after it.
#[inline(always)]
pub(crate) fn split(count: u64, justification: Justification) -> (u64, u64) {
    let before = match justification {
        Justification::Left => 0,
        Justification::Right => count,
        Justification::Center => count.div_ceil(2),
    };
    (before, count - before)
}

/// How much of a length is left for fill, unless the value cannot be written at that length.
///
/// Strict unparsing `refuses_fill` where a parser would read it as part of the value.
#[inline(always)]
pub(crate) fn unused(taken: u64, length: u64, refuses_fill: bool) -> Option<u64> {
    length
        .checked_sub(taken)
        .filter(|&unused| unused == 0 || !refuses_fill)
}

/// The length of content in which each character is one byte.
#[derive(Clone, Copy)]
pub(crate) struct ByteLength {
    pub specified: Option<usize>,
    /// The length to pad to where none is specified.
    pub least: usize,
    /// The pad byte. With none, the fill byte follows the value.
    pub pad: Option<(u8, Justification)>,
    pub fill: u8,
}

impl ByteLength {
    /// How many bytes go before and after a value of this length, and which byte.
    #[inline(always)]
    pub fn margins(&self, taken: usize, strict: bool) -> Option<(usize, usize, u8)> {
        let length = self.specified.unwrap_or(self.least.max(taken));
        let count = unused(taken as u64, length as u64, strict && self.pad.is_none())?;
        let (byte, justification) = self.pad.unwrap_or((self.fill, Justification::Left));
        let (before, after) = split(count, justification);
        Some((before as usize, after as usize, byte))
    }
}
