//! From the bytes of an XML file to its text (XML 1.0, appendix F).

use std::borrow::Cow;

use super::XmlError;
use crate::encoding::Scheme;
use crate::encoding::multi_byte::{MultiByte, Step};
use crate::plan::Encoding;

/// The text before the first byte that has no meaning in the encoding.
type Undecodable = String;

/// Decodes by the byte order mark, or else by the XML declaration, or else as UTF-8.
///
/// The text has no byte order mark, and every line ends in a line feed alone.
pub fn decode(bytes: &[u8]) -> Result<Cow<'_, str>, XmlError> {
    let (encoding, bytes) = match bytes {
        [0xEF, 0xBB, 0xBF, rest @ ..] => (Encoding::Utf8, rest),
        [0, 0, 0xFE, 0xFF, rest @ ..] => (Encoding::Utf32Be, rest),
        [0xFF, 0xFE, 0, 0, rest @ ..] => (Encoding::Utf32Le, rest),
        [0xFE, 0xFF, rest @ ..] => (Encoding::Utf16Be, rest),
        [0xFF, 0xFE, rest @ ..] => (Encoding::Utf16Le, rest),
        [0, 0, 0, 1..=0x7F, ..] => (Encoding::Utf32Be, bytes),
        [1..=0x7F, 0, 0, 0, ..] => (Encoding::Utf32Le, bytes),
        [0, 1..=0x7F, ..] => (Encoding::Utf16Be, bytes),
        [1..=0x7F, 0, ..] => (Encoding::Utf16Le, bytes),
        [0x4C, 0x6F, 0xA7, 0x94, ..] => (declared(bytes, Encoding::Ibm037)?, bytes),
        _ => (declared(bytes, Encoding::Utf8)?, bytes),
    };
    let text = transcode(bytes, encoding).map_err(|before| {
        let message = format!(
            "the file is not valid {}; save it as UTF-8, or name its encoding in the XML declaration",
            encoding.name()
        );
        XmlError::after(&before, message)
    })?;
    // NEL ends the lines of an EBCDIC file.
    let other_end = if encoding.is_ebcdic() { '\u{85}' } else { '\r' };
    if !text.contains('\r') && !text.contains(other_end) {
        return Ok(text);
    }
    let text = text.replace("\r\n", "\n");
    Ok(text.replace(['\r', other_end], "\n").into())
}

/// The encoding that the declaration names, where the declaration itself can be read as `family`.
fn declared(bytes: &[u8], family: Encoding) -> Result<Encoding, XmlError> {
    let head = transcode(&bytes[..bytes.len().min(512)], family).unwrap_or_else(Cow::Owned);
    let Some(name) = declared_name(&head) else {
        return Ok(family);
    };
    match Encoding::from_name(name) {
        // An editor that saves a UTF-16 file as UTF-8 leaves its declaration alone.
        Some(encoding) if encoding.is_unicode() => Ok(family),
        Some(encoding) if !matches!(encoding.scheme(), Scheme::Packed(_)) => {
            let agrees = encoding.is_ebcdic() == family.is_ebcdic();
            Ok(if agrees { encoding } else { family })
        }
        _ => {
            let message = format!("the XML declaration names an unknown encoding, `{name}`");
            Err(XmlError::after("", message))
        }
    }
}

fn declared_name(head: &str) -> Option<&str> {
    let declaration = head.strip_prefix("<?xml")?.split("?>").next()?;
    let (_, value) = declaration.split_once("encoding")?;
    value.split(['"', '\'']).nth(1)
}

fn transcode(bytes: &[u8], encoding: Encoding) -> Result<Cow<'_, str>, Undecodable> {
    if let Some(page) = encoding.code_page() {
        return collect(bytes.iter().map(|&byte| page[usize::from(byte)]));
    }
    match encoding.scheme() {
        Scheme::Utf8 => std::str::from_utf8(bytes)
            .map(Cow::Borrowed)
            .map_err(|error| String::from_utf8_lossy(&bytes[..error.valid_up_to()]).into_owned()),
        Scheme::Utf16 { big_endian } => {
            let (units, odd) = bytes.as_chunks();
            let unit = if big_endian {
                u16::from_be_bytes
            } else {
                u16::from_le_bytes
            };
            let characters = char::decode_utf16(units.iter().map(|&pair| unit(pair)));
            collect(characters.map(Result::ok).chain(odd.iter().map(|_| None)))
        }
        Scheme::Utf32 { big_endian } => collect(bytes.chunks(4).map(|unit| {
            let code = u32::from_be_bytes(unit.try_into().ok()?);
            char::from_u32(if big_endian { code } else { code.swap_bytes() })
        })),
        _ => transcode_multi_byte(bytes, encoding),
    }
}

fn collect(
    characters: impl Iterator<Item = Option<char>>,
) -> Result<Cow<'static, str>, Undecodable> {
    let mut text = String::new();
    for character in characters {
        match character {
            Some(character) => text.push(character),
            None => return Err(text),
        }
    }
    Ok(text.into())
}

fn transcode_multi_byte(
    bytes: &[u8],
    encoding: Encoding,
) -> Result<Cow<'static, str>, Undecodable> {
    let mut reader = MultiByte::of(encoding).ok_or_else(String::new)?.read(bytes);
    let mut text = String::new();
    for (step, _) in reader.by_ref() {
        match step {
            Step::Char(character) => text.push(character),
            Step::Pair(pair) => text.extend(pair),
            Step::Shift => {}
            Step::Malformed => return Err(text),
        }
    }
    if reader.rest().is_empty() {
        Ok(text.into())
    } else {
        Err(text)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn unicode_is_known_with_or_without_a_mark() {
        for text in ["\u{FEFF}<a>é𝄞</a>", "<a>é𝄞</a>"] {
            let wide = || text.chars().map(u32::from);
            let forms: [Vec<u8>; 5] = [
                text.into(),
                text.encode_utf16().flat_map(u16::to_be_bytes).collect(),
                text.encode_utf16().flat_map(u16::to_le_bytes).collect(),
                wide().flat_map(u32::to_be_bytes).collect(),
                wide().flat_map(u32::to_le_bytes).collect(),
            ];
            for bytes in forms {
                assert_eq!(decode(&bytes).unwrap(), "<a>é𝄞</a>");
            }
        }
    }

    #[test]
    fn the_declared_encoding_is_used() {
        for (name, byte, character) in [
            ("ISO-8859-1", 0x80, '\u{80}'),
            ("windows-1252", 0x80, '€'),
            ("Shift_JIS", 0xB1, 'ｱ'),
            ("UTF-16", b'x', 'x'),
        ] {
            let head = format!("<?xml version='1.0' encoding='{name}'?>");
            let bytes = [head.as_bytes(), &[byte]].concat();
            assert_eq!(decode(&bytes).unwrap(), format!("{head}{character}"));
        }
    }

    #[test]
    fn ebcdic_is_known_by_its_declaration() {
        let text = "<?xml version='1.0' encoding='IBM500'?><a>[]</a>";
        let bytes = text.chars().filter_map(|c| Encoding::Ibm500.byte_of(c));
        assert_eq!(decode(&bytes.collect::<Vec<_>>()).unwrap(), text);
    }

    #[test]
    fn line_endings_become_line_feeds() {
        assert_eq!(decode(b"<a>\r\n\r\n</a>\r").unwrap(), "<a>\n\n</a>\n");
    }

    #[test]
    fn an_undeclared_legacy_encoding_is_refused_where_it_shows() {
        let error = decode(b"<a>\n caf\xE9</a>").unwrap_err();
        assert_eq!((error.line, error.column), (2, 5));
        assert!(error.message.contains("not valid UTF-8"), "{error}");
    }
}
