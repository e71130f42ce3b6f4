//! Checking a stretch of the data for ASCII at once, which is far quicker than value by value.

use std::ops::Range;

/// The least and the most bytes that are checked beyond a value.
const AHEAD: (usize, usize) = (64, 4096);

const CHUNK: usize = 32;

/// A part of the data that is known to be ASCII.
#[derive(Clone, Copy, Default)]
pub(crate) struct AsciiRun<'d> {
    text: &'d str,
    start: usize,
}

impl<'d> AsciiRun<'d> {
    /// The text of some bytes of `data`, if they are all ASCII. `data` is the same in each call.
    #[inline(always)]
    pub fn text(&mut self, data: &'d [u8], range: Range<usize>) -> Option<&'d str> {
        let Some((_, from)) = self
            .text
            .split_at_checked(range.start.wrapping_sub(self.start))
        else {
            return self.check(data, range);
        };
        match from.split_at_checked(range.end.wrapping_sub(range.start)) {
            Some((text, _)) => Some(text),
            None => self.check(data, range),
        }
    }

    #[inline(never)]
    fn check(&mut self, data: &'d [u8], range: Range<usize>) -> Option<&'d str> {
        let length = data
            .get(range.clone())
            .filter(|bytes| bytes.is_ascii())?
            .len();
        let ahead = data[range.end..]
            .chunks(CHUNK)
            .take((2 * self.text.len()).clamp(AHEAD.0, AHEAD.1) / CHUNK);
        let more: usize = ahead
            .take_while(|chunk| chunk.is_ascii())
            .map(<[u8]>::len)
            .sum();
        (self.text, self.start) = (
            str::from_utf8(&data[range.start..range.end + more]).ok()?,
            range.start,
        );
        self.text.get(..length)
    }
}
