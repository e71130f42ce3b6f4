//! The Chinese, Japanese and Korean encodings, through `encoding_rs`.

use std::char::REPLACEMENT_CHARACTER;

use encoding_rs::{DecoderResult, EncoderResult};

use super::{Decoded, Fragment};
use crate::plan::Encoding;

const ESCAPE: u8 = 0x1b;
/// What ends a shifted run in ISO-2022-JP.
const SHIFT_TO_ASCII: &[u8] = b"\x1b(B";

/// The entry of the Encoding Standard for an encoding whose scheme says that it has one.
pub(super) fn web_encoding(encoding: Encoding) -> &'static encoding_rs::Encoding {
    match encoding {
        Encoding::Big5 => encoding_rs::BIG5,
        Encoding::EucJp => encoding_rs::EUC_JP,
        Encoding::EucKr => encoding_rs::EUC_KR,
        Encoding::Gbk => encoding_rs::GBK,
        Encoding::Gb18030 => encoding_rs::GB18030,
        Encoding::ShiftJis => encoding_rs::SHIFT_JIS,
        _ => encoding_rs::Encoding::for_label(encoding.name().as_bytes())
            .unwrap_or(encoding_rs::REPLACEMENT),
    }
}

/// The first character. In ISO-2022-JP it has the width of the whole shifted run that it starts,
/// since no position within a run can be read without the shift before it.
pub(super) fn first_char(encoding: Encoding, bytes: &[u8]) -> Decoded {
    match bytes {
        [] => return Decoded::End,
        [byte, ..] if byte.is_ascii() && *byte != ESCAPE => {
            return Decoded::Char((*byte).into(), 8);
        }
        _ => {}
    }
    let mut decoder = web_encoding(encoding).new_decoder_without_bom_handling();
    let mut utf8 = [0; 16];
    for length in 1..=bytes.len() {
        let byte = &bytes[length - 1..length];
        let (result, read, written) =
            decoder.decode_to_utf8_without_replacement(byte, &mut utf8, false);
        if let DecoderResult::Malformed(_, after) = result {
            let bad = (length - 1 + read).saturating_sub(after.into());
            return Decoded::Malformed(bad.max(1) as u64 * 8);
        }
        if let Decoded::Char(character, _) = super::unicode::utf8_char(&utf8[..written]) {
            let width = match encoding {
                Encoding::Iso2022Jp => memchr::memmem::find(bytes, SHIFT_TO_ASCII)
                    .map_or(bytes.len(), |shift| shift + SHIFT_TO_ASCII.len()),
                _ => length,
            };
            return Decoded::Char(character, width as u64 * 8);
        }
    }
    Decoded::End
}

/// The bytes in the first `count` characters of ISO-2022-JP, with a shift back to ASCII after them.
pub(super) fn shifted_length(bytes: &[u8], count: u64) -> Option<usize> {
    let (mut at, mut width) = (0, 1);
    for _ in 0..count {
        while let [ESCAPE, set, _, ..] = bytes.get(at..)? {
            width = if *set == b'$' { 2 } else { 1 };
            at += 3;
        }
        at += width;
    }
    let shifts_back = bytes.get(at..)?.starts_with(SHIFT_TO_ASCII);
    Some(at + if shifts_back { SHIFT_TO_ASCII.len() } else { 0 })
}

/// `None` for malformed bytes, unless they are to be replaced.
pub(super) fn decode(
    encoding: Encoding,
    mut bytes: &[u8],
    replace: bool,
    fragment: Fragment,
) -> Option<String> {
    let mut decoder = web_encoding(encoding).new_decoder_without_bom_handling();
    let mut text = String::new();
    loop {
        text.reserve(bytes.len().min(4096) * 3 + 16);
        let (result, read) = decoder.decode_to_string_without_replacement(
            bytes,
            &mut text,
            fragment == Fragment::Malformed,
        );
        bytes = &bytes[read..];
        match result {
            DecoderResult::InputEmpty => return Some(text),
            DecoderResult::OutputFull => {}
            DecoderResult::Malformed(..) if replace => text.push(REPLACEMENT_CHARACTER),
            DecoderResult::Malformed(..) => return None,
        }
    }
}

/// Fails with the first character that has no code, unless it is to be replaced.
pub(super) fn encode(
    encoding: Encoding,
    mut text: &str,
    replace: bool,
    out: &mut Vec<u8>,
) -> Result<(), char> {
    let mut encoder = web_encoding(encoding).new_encoder();
    let mut chunk = [0; 256];
    loop {
        let (result, read, written) =
            encoder.encode_from_utf8_without_replacement(text, &mut chunk, true);
        text = &text[read..];
        out.extend_from_slice(&chunk[..written]);
        match result {
            EncoderResult::InputEmpty => return Ok(()),
            EncoderResult::OutputFull => {}
            EncoderResult::Unmappable(_) if replace => out.push(b'?'),
            EncoderResult::Unmappable(character) => return Err(character),
        }
    }
}
