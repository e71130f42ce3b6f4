//! From bits to characters.

use std::borrow::Cow;
use std::char::REPLACEMENT_CHARACTER;

use dfdl_model::encoding::multi_byte::MultiByte;
use dfdl_model::encoding::{NEEDS_CODE_PAGES, Scheme};

use super::{ByteTable, Codec, Decoded, Fragment, multi_byte, packed, unicode};
use crate::base::bits::read_bits;
use crate::base::fault::Fault;
use crate::plan::{Encoding, Utf16Width};

/// The whole bytes between two positions, of which the first is on a byte boundary.
#[inline]
fn whole_bytes(data: &[u8], at: u64, end: u64) -> &[u8] {
    data.get((at / 8) as usize..data.len().min((end / 8) as usize))
        .unwrap_or_default()
}

impl Codec {
    /// The failure for data that is no character.
    pub(crate) fn malformed(self) -> Fault {
        if !self.encoding.is_built_in() {
            return Fault::schema(NEEDS_CODE_PAGES);
        }
        Fault::processing(match self.encoding {
            Encoding::Ascii => "expected US-ASCII text, but a byte is above 7F",
            Encoding::Utf8 => "expected UTF-8 text, but the bytes are malformed",
            Encoding::Utf16Be | Encoding::Utf16Le => {
                "expected UTF-16 text, but a character is not complete"
            }
            _ => "expected text, but the data is no character of the encoding",
        })
    }

    /// The character at `at`. A surrogate pair is one character here, whatever `utf16Width` says,
    /// and so is a whole shifted run.
    #[inline]
    pub(crate) fn decode_char(self, data: &[u8], at: u64, end: u64) -> Decoded {
        if matches!(
            self.encoding,
            Encoding::Ascii | Encoding::Latin1 | Encoding::Utf8
        ) && at.is_multiple_of(8)
            && at + 8 <= end
            && let Some(byte @ ..0x80) = data.get((at / 8) as usize)
        {
            return Decoded::Char((*byte).into(), 8);
        }
        if self.encoding == Encoding::Ascii7Bit && at + 7 <= end.min(data.len() as u64 * 8) {
            return Decoded::Char((read_bits(data, at, 7, self.order) as u8).into(), 7);
        }
        self.decode_any_char(data, at, end)
    }

    fn decode_any_char(self, data: &[u8], at: u64, end: u64) -> Decoded {
        let left = end.min(data.len() as u64 * 8).saturating_sub(at);
        if let Scheme::Packed(code) = self.encoding.scheme() {
            let width = u64::from(code.width);
            if left < width {
                return Decoded::End;
            }
            return self.look_up(
                read_bits(data, at, code.width.into(), self.order) as u8,
                width,
            );
        }
        if at.is_multiple_of(8) {
            return self.first_char(whole_bytes(data, at, end));
        }
        if let Some(shifted) = self.shifted(data, at, end) {
            return shifted.first_char();
        }
        let bytes = [0, 8, 16, 24].map(|offset| read_bits(data, at + offset, 8, self.order) as u8);
        self.first_char(&bytes[..(left / 8).min(4) as usize])
    }

    #[inline]
    fn first_char(self, bytes: &[u8]) -> Decoded {
        match self.encoding.scheme() {
            Scheme::Utf8 => unicode::utf8_char(bytes),
            Scheme::Utf16 { big_endian } => {
                unicode::utf16_char(bytes, big_endian, self.utf16_width == Utf16Width::Fixed)
            }
            Scheme::Utf32 { big_endian } => unicode::utf32_char(bytes, big_endian),
            Scheme::Ucs2 { big_endian } => unicode::ucs2_char(bytes, big_endian),
            Scheme::MultiByte(_) => MultiByte::of(self.encoding).map_or(Decoded::End, |encoding| {
                multi_byte::first_char(encoding, bytes)
            }),
            _ => bytes
                .first()
                .map_or(Decoded::End, |&byte| self.look_up(byte, 8)),
        }
    }

    #[inline]
    fn look_up(self, code: u8, width: u64) -> Decoded {
        match ByteTable::of(self.encoding).character(code) {
            Some(character) => Decoded::Char(character, width),
            None => Decoded::Malformed(width),
        }
    }

    /// The text between two positions, under the error policy.
    #[inline]
    pub(crate) fn decode(
        self,
        data: &[u8],
        at: u64,
        end: u64,
        fragment: Fragment,
    ) -> Result<Cow<'_, str>, Fault> {
        if at.is_multiple_of(8) {
            let bytes = whole_bytes(data, at, end);
            let quick = match self.encoding.scheme() {
                Scheme::Utf8 => str::from_utf8(bytes).ok().map(Cow::Borrowed),
                Scheme::Ascii | Scheme::Latin1 | Scheme::Extended(_) if bytes.is_ascii() => {
                    str::from_utf8(bytes).ok().map(Cow::Borrowed)
                }
                Scheme::Latin1 | Scheme::Extended(_) | Scheme::Ebcdic(_) => {
                    ByteTable::of(self.encoding).decode(bytes)
                }
                _ => None,
            };
            if let Some(text) = quick {
                return Ok(text);
            }
        }
        self.decode_any(data, at, end, fragment)
            .ok_or_else(|| self.malformed())
    }

    /// The characters between two positions, if they are whole bytes of UTF-16 with no surrogate.
    #[inline]
    pub(crate) fn single_units(
        self,
        data: &[u8],
        at: u64,
        end: u64,
    ) -> Option<impl DoubleEndedIterator<Item = char>> {
        let (Scheme::Utf16 { big_endian } | Scheme::Ucs2 { big_endian }) = self.encoding.scheme()
        else {
            return None;
        };
        let pairs = whole_bytes(data, at, end).as_chunks().0;
        let characters =
            (pairs.iter()).map(move |&pair| char::from_u32(unicode::utf16_unit(pair, big_endian)));
        let is_whole = at.is_multiple_of(8) && at + 16 * pairs.len() as u64 == end;
        (is_whole && characters.clone().all(|it| it.is_some())).then(|| characters.flatten())
    }

    fn decode_any(
        self,
        data: &[u8],
        mut at: u64,
        end: u64,
        fragment: Fragment,
    ) -> Option<Cow<'_, str>> {
        let end = end.min(data.len() as u64 * 8);
        let aligned = at.is_multiple_of(8).then(|| whole_bytes(data, at, end));
        match (self.encoding.scheme(), aligned) {
            (Scheme::Utf8, Some(bytes)) if fragment == Fragment::Skipped => {
                if let Err(error) = str::from_utf8(bytes)
                    && error.error_len().is_none()
                {
                    return str::from_utf8(&bytes[..error.valid_up_to()])
                        .ok()
                        .map(Cow::Borrowed);
                }
            }
            (Scheme::Packed(code), _) => {
                let table = ByteTable::of(self.encoding);
                if let Some(text) = packed::decode(table, code.width, self.order, data, (at, end)) {
                    return Some(text.into());
                }
            }
            (Scheme::MultiByte(_), _) => {
                let encoding = MultiByte::of(self.encoding)?;
                if let Some(bytes) = aligned.filter(|bytes| encoding.is_plain_ascii(bytes)) {
                    return str::from_utf8(bytes).ok().map(Cow::Borrowed);
                }
                let bytes = self.bytes_between(data, at, end);
                return multi_byte::decode(encoding, &bytes, self.replaces_errors(), fragment)
                    .map(Cow::Owned);
            }
            _ => {}
        }
        let count = end.saturating_sub(at) / self.min_width();
        let mut text = String::with_capacity(count as usize);
        if let Some(characters) = self.single_units(data, at, end) {
            text.extend(characters);
            at = end;
        }
        loop {
            let (character, width) = match self.decode_char(data, at, end) {
                Decoded::Char(character, width) => (character, width),
                Decoded::Malformed(width) if self.replaces_errors() => {
                    (REPLACEMENT_CHARACTER, width)
                }
                Decoded::Malformed(_) => return None,
                // Fewer bits than a byte only complete the data's last one.
                Decoded::End if fragment == Fragment::Skipped || end < at + 8 => break,
                Decoded::End if self.replaces_errors() => (REPLACEMENT_CHARACTER, end - at),
                Decoded::End => return None,
            };
            text.push(character);
            at += width;
        }
        Some(if text.is_empty() {
            "".into()
        } else {
            text.into()
        })
    }

    /// The whole bytes between any two positions.
    pub(super) fn bytes_between(self, data: &[u8], at: u64, end: u64) -> Cow<'_, [u8]> {
        if at.is_multiple_of(8) {
            return whole_bytes(data, at, end).into();
        }
        let count = end.min(data.len() as u64 * 8).saturating_sub(at) / 8;
        (0..count)
            .map(|index| read_bits(data, at + index * 8, 8, self.order) as u8)
            .collect()
    }

    /// How many whole characters lie between two positions. Malformed data counts as one.
    pub(crate) fn count_chars(self, data: &[u8], mut at: u64, end: u64) -> u64 {
        if let Some(width) = self.fixed_width() {
            return (end - at) / width;
        }
        if let Some(shifted) = self.shifted(data, at, end) {
            return shifted.count();
        }
        let mut count = 0;
        while let Decoded::Char(_, bits) | Decoded::Malformed(bits) =
            self.decode_char(data, at, end)
        {
            (at, count) = (at + bits, count + 1);
        }
        count
    }

    /// The position after `count` characters, if there are as many and they do not end inside a
    /// shifted run. Malformed data counts as one.
    #[inline]
    pub(crate) fn skip_chars(self, data: &[u8], at: u64, end: u64, count: u64) -> Option<u64> {
        let least = count.checked_mul(self.min_width())?.checked_add(at)?;
        if least > end {
            return None;
        }
        let plain = || {
            self.encoding.is_ascii_compatible()
                && at.is_multiple_of(8)
                && whole_bytes(data, at, least).is_ascii()
        };
        if self.fixed_width().is_some() || plain() {
            return Some(least);
        }
        self.skip_each(data, at, end, count)
    }

    fn skip_each(self, data: &[u8], at: u64, end: u64, count: u64) -> Option<u64> {
        if let Some(shifted) = self.shifted(data, at, end) {
            let (bits, is_inside) = shifted.skip(count)?;
            return (!is_inside).then_some(at + bits);
        }
        (0..count).try_fold(at, |at, _| match self.decode_char(data, at, end) {
            Decoded::Char(_, width) | Decoded::Malformed(width) => Some(at + width),
            Decoded::End => None,
        })
    }
}
