//! Recognises the plain markup that makes up nearly all of an infoset, by comparing bytes.
//!
//! Each function looks at the bytes that are at hand, and gives `None` for anything else, such as a
//! comment, a reference, an attribute or a mistake. The full XML parser then reads that.

use super::characters;
use crate::io::infoset::words::{self, after_name};

/// The only attribute that plain markup has.
const NIL: &[u8] = br#" xsi:nil="true">"#;

pub(super) struct StartTag<'b> {
    /// With its prefix.
    pub name: &'b [u8],
    /// Where the local name begins in it.
    pub local: usize,
    pub is_nil: bool,
    pub len: usize,
}

/// Whether a byte is one of the ASCII characters of a name with no colon.
const IN_NAME: [bool; 256] = {
    let (mut table, mut byte) = ([false; 256], 0);
    while byte < table.len() {
        table[byte] =
            matches!(byte as u8, b'A'..=b'Z' | b'a'..=b'z' | b'0'..=b'9' | b'_' | b'-' | b'.');
        byte += 1;
    }
    table
};

/// A start tag, whose local name is likely to be `expected`.
#[inline]
pub(super) fn start_tag<'b>(bytes: &'b [u8], expected: &[u8]) -> Option<StartTag<'b>> {
    let rest = bytes.strip_prefix(b"<")?;
    let name_end = |from: usize| {
        let rest = &rest[from..];
        let len = match after_name(rest, expected, b'>') {
            Some(_) => expected.len(),
            None => rest.iter().position(|&byte| !IN_NAME[usize::from(byte)])?,
        };
        (len > 0).then_some(from + len)
    };
    let (mut local, mut end) = (0, name_end(0)?);
    if rest[end] == b':' {
        (local, end) = (end + 1, name_end(end + 1)?);
    }
    let is_nil = rest[end] != b'>';
    (!is_nil || rest[end..].starts_with(NIL)).then(|| StartTag {
        name: &rest[..end],
        local,
        is_nil,
        len: 1 + end + if is_nil { NIL.len() } else { 1 },
    })
}

/// The length of the end tag for `name`.
#[inline(always)]
pub(super) fn end_tag(bytes: &[u8], name: &[u8]) -> Option<usize> {
    after_name(bytes.strip_prefix(b"</")?, name, b'>').map(|_| name.len() + 3)
}

/// The length of text that stands for itself, and that of the end tag for `name` after it.
#[inline(always)]
pub(super) fn text(bytes: &[u8], name: &[u8]) -> Option<(usize, usize)> {
    let start = &bytes[..bytes.len().min(64)];
    let len = match words::find(start, characters::unusual_bytes) {
        Some(len) if bytes[len] == b'<' => len,
        _ => long_or_unusual_text(bytes)?,
    };
    Some((len, end_tag(&bytes[len..], name)?))
}

fn long_or_unusual_text(bytes: &[u8]) -> Option<usize> {
    let text = &bytes[..memchr::memchr3(b'<', b'&', b'\r', bytes)?];
    let is_plain = text.is_ascii() || str::from_utf8(text).is_ok_and(characters::has_no_stand_in);
    is_plain.then_some(text.len())
}
