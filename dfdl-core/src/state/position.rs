//! Where an offset lies in the whole input: its line and column, and any byte order mark before it.

use crate::base::bits::BitBuffer;
use crate::base::error::{Error, Finding};
use crate::plan::{BitOrder, Encoding, EncodingErrorPolicy, Group, Prop};
use crate::state::run::first_charset;
use crate::value::encoding::{Codec, Decoded};

/// The codec of the text that a document starts with. A computed encoding is taken for UTF-8.
pub(crate) fn first_codec(group: &Group) -> Option<Codec> {
    let charset = first_charset(group)?;
    let encoding = if let Prop::Const(encoding) = charset.encoding {
        encoding
    } else {
        Encoding::Utf8
    };
    Some(Codec::new(
        encoding,
        EncodingErrorPolicy::Error,
        charset.utf16_width,
        BitOrder::MostSignificantBitFirst,
    ))
}

/// The length of the byte order mark of a Unicode text format, if the data starts with it, or with
/// as much of it as the data is long.
#[inline]
pub(crate) fn byte_order_mark(group: &Group, data: &[u8]) -> Option<usize> {
    if !matches!(
        data,
        [] | [0xef | 0xfe | 0xff, ..] | [0] | [0, 0] | [0, 0, 0xfe, ..]
    ) {
        return None;
    }
    let mut mark = BitBuffer::new();
    first_codec(group)?.encode("\u{feff}", &mut mark).ok()?;
    let mark = mark.as_bytes();
    (data.starts_with(mark) || mark.starts_with(data)).then_some(mark.len())
}

/// What to say of a byte order mark at the start of a text document that the format does not skip.
fn stray_mark(group: &Group, data: &[u8]) -> Option<String> {
    let marked = match data {
        [0xef, 0xbb, 0xbf, ..] => "UTF-8",
        [0xff, 0xfe, 0, 0, ..] => "UTF-32LE",
        [0, 0, 0xfe, 0xff, ..] => "UTF-32BE",
        [0xff, 0xfe, ..] => "UTF-16LE",
        [0xfe, 0xff, ..] => "UTF-16BE",
        _ => return None,
    };
    let encoding = first_codec(group)?.encoding().name();
    match (byte_order_mark(group, data), group.root.skip_byte_order_mark) {
        (Some(_), true) => None,
        (Some(_), false) => Some("the data starts with a byte order mark, which this format does not skip (see `skip_byte_order_mark`)".to_owned()),
        (None, _) => Some(format!("the data starts with the byte order mark of {marked}, and the format's encoding is {encoding}")),
    }
}

/// Where in the whole input the data in view begins.
#[derive(Clone, Copy, Default)]
pub(crate) struct Locator {
    pub bytes: u64,
    lines: u64,
    columns: u64,
    /// Whether some of the input was never read, so that the line is unknown.
    has_gap: bool,
}

impl Locator {
    /// The place at an offset, with its line and its column from 0.
    pub fn at(bytes: u64, line_column: Option<(u64, u64)>) -> Self {
        let (lines, columns) = line_column.unwrap_or_default();
        Self {
            bytes,
            lines,
            columns,
            has_gap: line_column.is_none(),
        }
    }

    pub fn line_column(&self) -> Option<(u64, u64)> {
        (!self.has_gap).then_some((self.lines, self.columns))
    }

    /// Moves past the first `bits` of `data`.
    fn advanced(mut self, codec: Codec, data: &[u8], bits: u64) -> Self {
        let mut at = 0;
        let (encoding, bytes) = (codec.encoding(), &data[..(bits / 8) as usize]);
        if encoding.is_ascii_compatible() || encoding.is_ebcdic() {
            // EBCDIC has both a new line and a line feed.
            let (one, other) = if encoding.is_ebcdic() {
                (0x15, 0x25)
            } else {
                (b'\n', b'\n')
            };
            let mut line = bytes;
            if let Some(last) = memchr::memrchr2(one, other, bytes) {
                let ends = |end| memchr::memchr_iter(end, bytes).count() as u64;
                self.lines += ends(one) + if one == other { 0 } else { ends(other) };
                (self.columns, line, at) = (0, &bytes[last + 1..], 8 * (last as u64 + 1));
            }
            if codec.fixed_width() == Some(8) || line.is_ascii() {
                self.columns += line.len() as u64;
                return self;
            }
            if encoding == Encoding::Utf8 {
                self.columns += line.iter().filter(|&byte| byte & 0xc0 != 0x80).count() as u64;
                return self;
            }
        }
        loop {
            let (ends_line, width) = match codec.decode_char(data, at, bits) {
                Decoded::Char(character, width) => (character == '\n', width),
                Decoded::Malformed(width) => (false, width),
                Decoded::End => return self,
            };
            (self.lines, self.columns) = if ends_line {
                (self.lines + 1, 0)
            } else {
                (self.lines, self.columns + 1)
            };
            at += width;
        }
    }

    /// Moves past bytes that a stream is done with.
    pub fn pass(&mut self, group: &Group, data: &[u8]) {
        if let Some(codec) = first_codec(group) {
            *self = self.advanced(codec, data, 8 * data.len() as u64);
        }
        self.bytes += data.len() as u64;
    }

    pub fn place(&self, error: &mut Error, group: &Group, data: &[u8]) {
        let codec = first_codec(group).filter(|_| !self.has_gap);
        error.place(&|bits| {
            let place = codec.map(|codec| self.advanced(codec, data, bits));
            (
                8 * self.bytes + bits,
                place.map(|place| (place.lines + 1, place.columns + 1)),
            )
        });
        if let Some(note) = stray_mark(group, data).filter(|_| self.bytes == 0) {
            error.add_note(note);
        }
    }

    pub fn place_finding(&self, finding: &mut Finding, group: &Group, data: &[u8]) {
        finding.bit_offset += 8 * self.bytes;
        if finding.bit_offset == 0
            && let Some(note) = stray_mark(group, data)
        {
            finding.message = format!("{}; {note}", finding.message);
        }
    }
}
