//! The Chinese, Japanese and Korean encodings.
//!
//! Some have shift states. Every value and every delimiter starts in the initial state, so a
//! position inside a shifted run is never where one of them starts.

use std::borrow::Cow;
use std::char::REPLACEMENT_CHARACTER;

use dfdl_model::encoding::multi_byte::{MultiByte, Reader, Step};

use super::{Codec, Decoded, Fragment};

/// Stands for a shifted run that is not exactly one character, so that it matches no delimiter.
const SHIFTED_RUN: char = '\u{fffc}';

/// The first character, or the whole shifted run that `bytes` start with.
pub(super) fn first_char(encoding: MultiByte, bytes: &[u8]) -> Decoded {
    let (mut reader, mut found) = (encoding.read(bytes), None);
    while let Some((step, _)) = reader.next() {
        if step != Step::Shift {
            found = Some(found.map_or(step, |_| Step::Char(SHIFTED_RUN)));
        }
        if !reader.is_shifted() {
            let bits = bits_read(&reader, bytes);
            return match found {
                Some(Step::Char(character)) => Decoded::Char(character, bits),
                Some(Step::Malformed) => Decoded::Malformed(bits),
                _ => Decoded::Char(SHIFTED_RUN, bits),
            };
        }
    }
    Decoded::End
}

fn bits_read(reader: &Reader<'_>, bytes: &[u8]) -> u64 {
    8 * (bytes.len() - reader.rest().len()) as u64
}

fn characters_in(step: Step) -> u64 {
    match step {
        Step::Shift => 0,
        Step::Char(_) | Step::Malformed => 1,
        Step::Pair(_) => 2,
    }
}

/// Appends all whole characters. Stops with `false` at a malformed one, unless it is to be replaced.
fn read_into(text: &mut String, reader: &mut Reader<'_>, replace: bool) -> bool {
    for (step, _) in reader {
        match step {
            Step::Char(character) => text.push(character),
            Step::Pair(pair) => text.extend(pair),
            Step::Shift => {}
            Step::Malformed if replace => text.push(REPLACEMENT_CHARACTER),
            Step::Malformed => return false,
        }
    }
    true
}

/// `None` for malformed bytes, unless they are to be replaced. A run that is not closed is a fragment.
pub(super) fn decode(
    encoding: MultiByte,
    bytes: &[u8],
    replace: bool,
    fragment: Fragment,
) -> Option<String> {
    let mut text = String::with_capacity(bytes.len() + bytes.len() / 2);
    let mut reader = encoding.read(bytes);
    read_into(&mut text, &mut reader, replace).then_some(())?;
    if fragment == Fragment::Malformed && (!reader.rest().is_empty() || reader.is_in_run()) {
        replace.then(|| text.push(REPLACEMENT_CHARACTER))?;
    }
    Some(text)
}

/// Text in an encoding with shift states, read from the initial state.
pub(crate) struct Shifted<'d> {
    encoding: MultiByte,
    bytes: Cow<'d, [u8]>,
    replace: bool,
}

impl Codec {
    /// The text between two positions, if the encoding has shift states. There
    /// [`Self::decode_char`] takes a whole run at once, and this tells its characters apart.
    #[inline]
    pub(crate) fn shifted(self, data: &[u8], at: u64, end: u64) -> Option<Shifted<'_>> {
        if !self.encoding.has_shifts() {
            return None;
        }
        Some(Shifted {
            encoding: MultiByte::of(self.encoding)?,
            bytes: self.bytes_between(data, at, end),
            replace: self.replaces_errors(),
        })
    }
}

impl Shifted<'_> {
    pub(super) fn first_char(&self) -> Decoded {
        first_char(self.encoding, &self.bytes)
    }

    pub(super) fn count(&self) -> u64 {
        let steps = self.encoding.read(&self.bytes);
        steps.map(|(step, _)| characters_in(step)).sum()
    }

    /// The bits in the first `count` characters and a shift back after them, and whether they
    /// end inside a run.
    pub(crate) fn skip(&self, count: u64) -> Option<(u64, bool)> {
        let (mut reader, mut seen) = (self.encoding.read(&self.bytes), 0);
        while seen < count {
            seen += characters_in(reader.next()?.0);
        }
        reader.end_shift();
        let is_inside = seen > count || reader.is_shifted();
        Some((bits_read(&reader, &self.bytes), is_inside))
    }

    /// The text up to any malformed data that is not to be replaced, and whether there is none.
    pub(crate) fn text(&self) -> (String, bool) {
        let (mut text, mut reader) = (String::new(), self.encoding.read(&self.bytes));
        let is_whole = read_into(&mut text, &mut reader, self.replace);
        (text, is_whole)
    }

    /// The bits before the pad characters at the end.
    pub(crate) fn before_padding(&self, pad: char, fragment: Fragment) -> u64 {
        let (mut reader, mut end) = (self.encoding.read(&self.bytes), 0);
        // Where a run must be closed, one that has part of the value is kept whole.
        let mut keeps_run = false;
        while let Some((step, _)) = reader.next() {
            if keeps_run || step != Step::Shift && step != Step::Char(pad) {
                end = bits_read(&reader, &self.bytes);
                keeps_run = fragment == Fragment::Malformed && reader.is_in_run();
            }
        }
        if fragment == Fragment::Malformed && !reader.rest().is_empty() {
            return 8 * self.bytes.len() as u64;
        }
        end
    }
}
