//! The data of a case, from its `document` element.

use dfdl_model::encoding::Scheme;
use dfdl_model::encoding::multi_byte::MultiByte;
use dfdl_model::literal::{self, Piece};
use dfdl_model::plan::{BitOrder, Encoding};
use dfdl_model::xml::roxmltree::Node;

use super::{Resources, children, text};
use crate::Reason;
use crate::bits::Bits;

pub(super) fn read(document: Node<'_, '_>, resources: &Resources) -> Result<Bits, Reason> {
    let parts: Vec<_> = children(document, "documentPart").collect();
    let mut bits = Bits::default();
    if parts.is_empty() {
        bits.extend(text(document).as_bytes(), BitOrder::MostSignificantBitFirst);
    } else if !text(document).trim_ascii().is_empty() {
        return Err("a <document> has either text or parts".into());
    }
    let usual_order = [document]
        .iter()
        .chain(&parts)
        .find_map(|node| node.attribute("bitOrder"));
    for part in parts {
        let order = match part.attribute("bitOrder").or(usual_order) {
            None | Some("MSBFirst") => BitOrder::MostSignificantBitFirst,
            Some("LSBFirst") => BitOrder::LeastSignificantBitFirst,
            Some(other) => return Err(format!("`{other}` is not a bit order of TDML")),
        };
        match part.attribute("type").unwrap_or_default() {
            "text" => characters(part, order, &mut bits)?,
            "byte" => digits(part, 4, order, &mut bits),
            "bits" => digits(part, 1, order, &mut bits),
            "file" => bits.extend(&resources.read(&text(part))?, order),
            other => return Err(format!("`{other}` is not a type of document part")),
        }
    }
    Ok(bits)
}

/// Appends digits of `width` bits, among which anything else is a comment. Each byte is written with
/// its most significant bit on the left, and the bytes run from the left or from the right.
fn digits(part: Node<'_, '_>, width: u32, order: BitOrder, bits: &mut Bits) {
    let text = text(part);
    let digits: Vec<_> = text
        .chars()
        .filter_map(|digit| digit.to_digit(1 << width))
        .collect();
    let push = |byte: &[u32]| {
        let value = byte.iter().fold(0, |value, digit| value << width | digit);
        bits.push(value as u8, (byte.len() as u32 * width) as u8, order);
    };
    let per_byte = 8 / width as usize;
    match part.attribute("byteOrder") {
        Some("RTL") => digits.rchunks(per_byte).for_each(push),
        _ => digits.chunks(per_byte).for_each(push),
    }
}

fn characters(part: Node<'_, '_>, order: BitOrder, bits: &mut Bits) -> Result<(), Reason> {
    let name = part.attribute("encoding").unwrap_or("UTF-8").trim();
    let encoding =
        Encoding::from_name(name).ok_or_else(|| format!("the encoding `{name}` is unknown"))?;
    let text = text(part);
    let mut rest = text.as_str();
    if matches!(part.attribute("replaceDFDLEntities"), Some("true" | "1")) {
        while let Some(start) = rest.find('%') {
            encode(&rest[..start], encoding, order, bits)?;
            rest = &rest[start..];
            let end = if rest.starts_with("%%") {
                2
            } else {
                rest.find(';').map_or(1, |end| end + 1)
            };
            let entity;
            (entity, rest) = rest.split_at(end);
            match literal::parse(entity)?[..] {
                [Piece::Char(character)] => encode(&character.to_string(), encoding, order, bits)?,
                [Piece::Byte(byte)] => bits.push(byte, 8, order),
                _ => {
                    return Err(format!(
                        "`{entity}` in a document is not one character or byte"
                    ));
                }
            }
        }
    }
    encode(rest, encoding, order, bits)
}

fn encode(text: &str, encoding: Encoding, order: BitOrder, bits: &mut Bits) -> Result<(), Reason> {
    let lacking = || {
        format!(
            "the document has a character that {} lacks",
            encoding.name()
        )
    };
    let mut unit = |bytes: &mut [u8], big_endian: bool| {
        if !big_endian {
            bytes.reverse();
        }
        bits.extend(bytes, order);
    };
    match encoding.scheme() {
        Scheme::Utf8 => bits.extend(text.as_bytes(), order),
        Scheme::Ucs2 { .. } if text.chars().any(|c| c > '\u{ffff}') => return Err(lacking()),
        Scheme::Utf16 { big_endian } | Scheme::Ucs2 { big_endian } => text
            .encode_utf16()
            .for_each(|code| unit(&mut code.to_be_bytes(), big_endian)),
        Scheme::Utf32 { big_endian } => text
            .chars()
            .for_each(|code| unit(&mut u32::from(code).to_be_bytes(), big_endian)),
        Scheme::Packed(packed) => {
            let alphabet = packed.characters();
            for character in text.chars() {
                let code = alphabet.iter().position(|&other| other == Some(character));
                bits.push(code.ok_or_else(lacking)? as u8, packed.width, order);
            }
        }
        Scheme::MultiByte(_) => {
            let mut bytes = Vec::new();
            let table = MultiByte::of(encoding).ok_or_else(lacking)?;
            table
                .write(text, false, &mut bytes)
                .map_err(|_| lacking())?;
            bits.extend(&bytes, order);
        }
        _ => {
            let bytes: Option<Vec<_>> = text
                .chars()
                .map(|character| encoding.byte_of(character))
                .collect();
            bits.extend(&bytes.ok_or_else(lacking)?, order);
        }
    }
    Ok(())
}

#[cfg(test)]
mod tests {
    use dfdl_model::xml::roxmltree::Document;

    use super::*;

    fn data(attributes: &str, parts: &[(&str, &str)]) -> Result<(Vec<u8>, u64), Reason> {
        let parts = parts
            .iter()
            .map(|(attributes, text)| format!("<documentPart {attributes}>{text}</documentPart>"));
        let xml = format!(
            "<document {attributes}>{}</document>",
            parts.collect::<String>()
        );
        let document = Document::parse(&xml).unwrap();
        let resources = Resources::new("suite.tdml".as_ref(), &[]);
        read(document.root_element(), &resources).map(|bits| (bits.bytes, bits.len))
    }

    #[test]
    fn parts_join_inside_a_byte() {
        let parts = [("type='bits'", "flag 1|01"), ("type='byte'", "F f")];
        assert_eq!(data("", &parts), Ok((vec![0b1011_1111, 0b1110_0000], 11)));
    }

    #[test]
    fn least_significant_bit_first_fills_each_byte_from_the_right() {
        let parts = [
            ("type='bits' byteOrder='RTL'", "10 00000011"),
            ("type='bits'", "110"),
        ];
        assert_eq!(
            data("bitOrder='LSBFirst'", &parts),
            Ok((vec![0b11, 0b1_1010], 13))
        );
        let packed = [(
            "type='text' encoding='X-DFDL-US-ASCII-7-BIT-PACKED' bitOrder='LSBFirst'",
            "AA",
        )];
        assert_eq!(data("", &packed), Ok((vec![0b1100_0001, 0b10_0000], 14)));
    }

    #[test]
    fn text_has_an_encoding_and_entities() {
        let text = |attributes: &str, text| {
            data("", &[(&format!("type='text' {attributes}"), text)]).map(|data| data.0)
        };
        assert_eq!(text("encoding='ebcdic-cp-us'", "A1"), Ok(vec![0xC1, 0xF1]));
        assert_eq!(text("encoding='UTF-16LE'", "é"), Ok(vec![0xE9, 0]));
        assert_eq!(
            text("replaceDFDLEntities='true'", "a %CR;%%%#rFF;"),
            Ok(b"a \r%\xFF".to_vec())
        );
        assert_eq!(text("", "%CR;"), Ok(b"%CR;".to_vec()));
        assert!(text("encoding='US-ASCII'", "é").is_err());
    }
}
