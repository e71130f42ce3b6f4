//! Text in UTF-8 or a single-byte encoding: decoding and trimming it (section 13.2).

use std::borrow::Cow;

use super::{FromText, Reader, Step, known, short};
use crate::plan::{Encoding, Justification};
use crate::value::encoding::ByteTable;
use crate::value::trim::{Sides, trimmed};

/// The text of `bytes`, borrowed where they are that text already.
#[inline(always)]
pub fn decode(bytes: &[u8], encoding: Encoding) -> Step<Cow<'_, str>> {
    known(match encoding {
        Encoding::Utf8 => str::from_utf8(bytes).ok().map(Cow::Borrowed),
        Encoding::Ascii | Encoding::Latin1 if bytes.is_ascii() => {
            str::from_utf8(bytes).ok().map(Cow::Borrowed)
        }
        _ => ByteTable::of(encoding).decode(bytes),
    })
}

impl<'a> Reader<'a, '_> {
    /// The value of text that is part of the data, for a type that has much of it.
    #[inline(never)]
    pub fn string<T: FromText<'a>>(&mut self, bytes: &'a [u8], encoding: Encoding) -> Step<T> {
        self.decode(bytes, encoding)
    }

    #[inline(always)]
    pub(super) fn decode<T: FromText<'a>>(
        &mut self,
        bytes: &'a [u8],
        encoding: Encoding,
    ) -> Step<T> {
        let start = bytes
            .as_ptr()
            .addr()
            .wrapping_sub(self.data.as_ptr().addr());
        if matches!(
            encoding,
            Encoding::Utf8 | Encoding::Ascii | Encoding::Latin1
        ) && let Some(text) = self
            .ascii
            .text(self.data, start..start.wrapping_add(bytes.len()))
        {
            return T::from_text(Cow::Borrowed(text));
        }
        T::decode(bytes, encoding)
    }
}

/// A calculated string.
#[inline(always)]
pub fn calculated(text: String) -> Step<Cow<'static, str>> {
    short(&text)?;
    Ok(Cow::Owned(text))
}

/// Content without its padding. A number that is all zeros `keeps_one`.
#[inline(always)]
pub fn trim(content: &[u8], pad: u8, justification: Justification, keeps_one: bool) -> &[u8] {
    let value = &content[trimmed(content, pad, Sides::of(justification))];
    if keeps_one && value.is_empty() {
        &content[..content.len().min(1)]
    } else {
        value
    }
}
