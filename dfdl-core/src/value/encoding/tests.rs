//! Every encoding, in both directions.

use std::borrow::Cow;

use super::{ByteTable, Codec, Decoded, Fragment};
use crate::base::bits::BitBuffer;
use crate::plan::BitOrder::{LeastSignificantBitFirst as Least, MostSignificantBitFirst as Most};
use crate::plan::EncodingErrorPolicy::{self, Error, Replace};
use crate::plan::{Encoding, Utf16Width};

fn codec(name: &str, errors: EncodingErrorPolicy) -> Codec {
    Codec::new(
        Encoding::from_name(name).unwrap(),
        errors,
        Utf16Width::Variable,
        Least,
    )
}

fn decode(codec: Codec, data: &[u8]) -> Option<String> {
    codec
        .decode(data, 0, data.len() as u64 * 8, Fragment::Skipped)
        .ok()
        .map(Cow::into_owned)
}

fn encode(codec: Codec, text: &str) -> Option<Vec<u8>> {
    let mut out = BitBuffer::new();
    let result = codec.encode(text, &mut out);
    assert!(result.is_ok() || out.is_empty());
    result.ok().map(|()| out.into_vec())
}

/// The bytes are those that `iconv` gives, or that follow from the tables of the packed encodings.
const SAMPLES: &[(&str, &str, &[u8])] = &[
    ("US-ASCII", "A~", b"\x41\x7e"),
    ("ISO-8859-1", "\u{80}é", b"\x80\xe9"),
    ("UTF-8", "é😀", b"\xc3\xa9\xf0\x9f\x98\x80"),
    ("UTF-16BE", "a😀", b"\x00\x61\xd8\x3d\xde\x00"),
    ("UTF-16LE", "a😀", b"\x61\x00\x3d\xd8\x00\xde"),
    ("UTF-32BE", "😀", b"\x00\x01\xf6\x00"),
    ("UTF-32LE", "😀", b"\x00\xf6\x01\x00"),
    ("IBM037", "A1[!$#@Ä", b"\xc1\xf1\xba\x5a\x5b\x7b\x7c\x63"),
    ("IBM273", "A1[!$#@Ä", b"\xc1\xf1\x63\x4f\x5b\x7b\xb5\x4a"),
    ("IBM277", "A1[!$#@Ä", b"\xc1\xf1\x9e\x4f\x67\x4a\x80\x63"),
    ("IBM278", "A1[!$#@Ä", b"\xc1\xf1\xb5\x4f\x67\x63\xec\x7b"),
    ("IBM280", "A1[!$#@Ä", b"\xc1\xf1\x90\x4f\x5b\xb1\xb5\x63"),
    ("IBM284", "A1[!$#@Ä", b"\xc1\xf1\x4a\xbb\x5b\x69\x7c\x63"),
    ("IBM285", "A1[!$#@Ä", b"\xc1\xf1\xb1\x5a\x4a\x7b\x7c\x63"),
    ("IBM297", "A1[!$#@Ä", b"\xc1\xf1\x90\x4f\x5b\xb1\x44\x63"),
    ("IBM500", "A1[!$#@Ä", b"\xc1\xf1\x4a\x4f\x5b\x7b\x7c\x63"),
    ("IBM871", "A1[!$#@Ä", b"\xc1\xf1\xae\x4f\x5b\x7b\xac\x63"),
    ("IBM1047", "A1[!$#@Ä", b"\xc1\xf1\xad\x5a\x5b\x7b\x7c\x63"),
    ("IBM1140", "€[!$#@Ä", b"\x9f\xba\x5a\x5b\x7b\x7c\x63"),
    ("IBM1141", "€[!$#@Ä", b"\x9f\x63\x4f\x5b\x7b\xb5\x4a"),
    ("IBM1142", "€[!$#@Ä", b"\x5a\x9e\x4f\x67\x4a\x80\x63"),
    ("IBM1143", "€[!$#@Ä", b"\x5a\xb5\x4f\x67\x63\xec\x7b"),
    ("IBM1144", "€[!$#@Ä", b"\x9f\x90\x4f\x5b\xb1\xb5\x63"),
    ("IBM1145", "€[!$#@Ä", b"\x9f\x4a\xbb\x5b\x69\x7c\x63"),
    ("IBM1146", "€[!$#@Ä", b"\x9f\xb1\x5a\x4a\x7b\x7c\x63"),
    ("IBM1147", "€[!$#@Ä", b"\x9f\x90\x4f\x5b\xb1\x44\x63"),
    ("IBM1148", "€[!$#@Ä", b"\x9f\x4a\x4f\x5b\x7b\x7c\x63"),
    ("IBM1149", "€[!$#@Ä", b"\x9f\xae\x4f\x5b\x7b\xac\x63"),
    ("IBM437", "é╬", b"\x82\xce"),
    ("IBM850", "ø", b"\x9b"),
    ("IBM866", "Ж", b"\x86"),
    ("KOI8-R", "Ж", b"\xf6"),
    ("KOI8-U", "ї", b"\xa7"),
    ("ISO-8859-2", "ł", b"\xb3"),
    ("ISO-8859-5", "Ж", b"\xb6"),
    ("ISO-8859-7", "λ", b"\xeb"),
    ("ISO-8859-9", "\u{80}ğ", b"\x80\xf0"),
    ("ISO-8859-11", "\u{85}ก", b"\x85\xa1"),
    ("ISO-8859-15", "€", b"\xa4"),
    ("macintosh", "é", b"\x8e"),
    ("windows-1251", "Ж", b"\xc6"),
    ("windows-1252", "€", b"\x80"),
    ("Big5", "中文", b"\xa4\xa4\xa4\xe5"),
    ("EUC-JP", "日本", b"\xc6\xfc\xcb\xdc"),
    ("EUC-KR", "한글", b"\xc7\xd1\xb1\xdb"),
    ("GBK", "中文", b"\xd6\xd0\xce\xc4"),
    ("GB18030", "中😀", b"\xd6\xd0\x94\x39\xfc\x36"),
    (
        "ISO-2022-JP",
        "日本a",
        b"\x1b\x24\x42\x46\x7c\x4b\x5c\x1b\x28\x42\x61",
    ),
    ("ISO-2022-JP", "¥ｱ", b"\x1b(J\x5c\x1b(I\x31\x1b(B"),
    ("ISO-2022-JP-1", "丂", b"\x1b$(D\x30\x21\x1b(B"),
    ("EUC-JP", "丂", b"\x8f\xb0\xa1"),
    ("Shift_JIS", "〜", b"\x81\x60"),
    ("windows-31j", "～", b"\x81\x60"),
    ("windows-949", "갂", b"\x81\x41"),
    ("KOI8-U", "╝╬", b"\xae\xbe"),
    ("IBM870", "Łódź", b"\xba\xce\x84\xb7"),
    ("IBM838", "\u{e48}", b"\xed"),
    ("IBM924", "€Ý[", b"\x9f\x4a\xad"),
    ("IBM858", "€", b"\xd5"),
    ("IBM1047,swaplfnl", "\n\u{85}", b"\x15\x25"),
    ("UCS-2", "a€", b"\x00\x61\x20\xac"),
    ("X-DFDL-6-BIT-DFI-311-DUI-002", "ABCD", b"\x81\x30\x10"),
    (
        "X-DFDL-6-BIT-ICAO-AIRCRAFT-ID",
        "AB\u{a0}\u{a0}",
        b"\x04\x20\x00",
    ),
    ("Shift_JIS", "表ｱ", b"\x95\x5c\xb1"),
    (
        "X-DFDL-US-ASCII-7-BIT-PACKED",
        "UNIT1234",
        b"\x55\x67\x92\x1a\x93\xcd\x68",
    ),
    ("X-DFDL-US-ASCII-6-BIT-PACKED", "1234", b"\xb1\x3c\xd3"),
    (
        "X-DFDL-US-ASCII-6-BIT-PACKED-MSB-FIRST",
        "1234",
        b"\xc7\x2c\xf4",
    ),
    ("X-DFDL-6-BIT-ICAO-AIRCRAFT-ID", "A 09", b"\x06\x0c\x39"),
    ("X-DFDL-BITS-LSBF", "11010000", b"\x0b"),
    ("X-DFDL-BITS-MSBF", "11010000", b"\xd0"),
    ("X-DFDL-BASE4-MSBF", "0123", b"\x1b"),
    ("X-DFDL-OCTAL-MSBF", "01234567", b"\x05\x39\x77"),
    ("X-DFDL-HEX-LSBF", "1F", b"\xf1"),
    ("X-DFDL-HEX-MSBF", "1F", b"\x1f"),
];

#[test]
fn samples_decode_and_encode() {
    for &(name, text, bytes) in SAMPLES {
        assert_eq!(
            decode(codec(name, Error), bytes).as_deref(),
            Some(text),
            "{name}"
        );
        assert_eq!(
            encode(codec(name, Error), text).as_deref(),
            Some(bytes),
            "{name}"
        );
    }
}

fn built_in() -> impl Iterator<Item = Encoding> {
    Encoding::ALL
        .iter()
        .copied()
        .filter(|encoding| encoding.is_built_in())
}

/// Some text that the encoding has: all of it, where that is at most 256 characters.
fn repertoire(encoding: Encoding) -> String {
    let table: String = (0..=u8::MAX)
        .filter_map(|code| ByteTable::of(encoding).character(code))
        .collect();
    match encoding {
        Encoding::Ucs2Be | Encoding::Ucs2Le => "a\0é€\u{feff}z".into(),
        _ if encoding.is_unicode() => "a\0é€\u{feff}😀\u{10ffff}z".into(),
        _ if encoding.fixed_width(Utf16Width::Fixed).is_none() => table + "日本,z",
        _ => table,
    }
}

#[test]
fn every_encoding_reads_back_what_it_writes_at_any_position() {
    for encoding in built_in() {
        let text = repertoire(encoding);
        for (order, start) in [(Most, 0), (Most, 3), (Least, 8), (Least, 13)] {
            let order = encoding.bit_order().unwrap_or(order);
            let codec = Codec::new(encoding, Error, Utf16Width::Variable, order);
            let mut out = BitBuffer::new();
            out.push_bits(u64::MAX, start as u32, order);
            codec.encode(&text, &mut out).unwrap();
            let (data, end) = (out.as_bytes(), out.len());
            assert_eq!(
                codec.decode(data, start, end, Fragment::Malformed).unwrap(),
                text,
                "{encoding:?}"
            );
            let count = text.chars().count() as u64;
            assert_eq!(
                codec.skip_chars(data, start, end, count),
                Some(end),
                "{encoding:?}"
            );
            assert_eq!(
                codec.skip_chars(data, start, end, count + 1),
                None,
                "{encoding:?}"
            );
            assert_eq!(codec.count_chars(data, start, end), count, "{encoding:?}");
            if encoding.has_shifts() {
                continue;
            }
            let last =
                text.chars()
                    .fold(start, |at, wanted| match codec.decode_char(data, at, end) {
                        Decoded::Char(found, width) if found == wanted => at + width,
                        other => panic!("{encoding:?}: {other:?} for {wanted:?}"),
                    });
            assert_eq!(codec.decode_char(data, last, end), Decoded::End);
        }
    }
}

#[test]
fn the_derive_and_the_run_time_write_the_same_bytes() {
    for encoding in built_in().filter(|encoding| encoding.code_page().is_some()) {
        for character in repertoire(encoding).chars() {
            let code = ByteTable::of(encoding).code(character);
            assert_eq!(encoding.byte_of(character), code, "{encoding:?}");
        }
        assert_eq!(encoding.byte_of(char::REPLACEMENT_CHARACTER), None);
    }
}

#[test]
fn a_similar_character_is_written_only_as_a_replacement() {
    assert_eq!(encode(codec("Shift_JIS", Error), "¥"), None);
    assert_eq!(encode(codec("Shift_JIS", Replace), "¥"), Some(vec![0x5c]));
}

#[test]
fn packed_text_of_any_length_reads_back() {
    for encoding in built_in().filter(|encoding| encoding.alignment() == 1) {
        let alphabet = repertoire(encoding);
        let ascii = alphabet.chars().rev().filter(char::is_ascii).cycle();
        for (length, order) in (0..20).flat_map(|length| [(length, Most), (length, Least)]) {
            let text: String = ascii.clone().take(length).collect();
            let codec = Codec::new(encoding, Error, Utf16Width::Fixed, order);
            let (mut whole, mut each) = (BitBuffer::new(), BitBuffer::new());
            codec.encode(&text, &mut whole).unwrap();
            for character in text.chars() {
                let code = ByteTable::of(encoding).code(character).unwrap();
                each.push_bits(code.into(), codec.min_width() as u32, codec.order);
            }
            assert_eq!(whole, each, "{encoding:?}");
            let read = codec.decode(whole.as_bytes(), 0, whole.len(), Fragment::Malformed);
            assert_eq!(read.unwrap(), text, "{encoding:?}");
        }
    }
}

#[test]
fn an_encoding_that_is_not_built_in_names_its_feature() {
    let codec = codec("IBM939", Replace);
    match codec.decode(b"\xc1", 0, 8, Fragment::Skipped) {
        Ok(text) => assert!(codec.encoding.is_built_in() && text == "A"),
        Err(fault) => assert!(fault.message.contains("`code-pages`")),
    }
}

#[test]
fn any_bytes_decode_alike_whole_and_one_by_one() {
    let mut seed = 0x2545_f491_4f6c_dd1d_u64;
    for encoding in built_in().filter(|encoding| !encoding.has_shifts()) {
        let codec = Codec::new(encoding, Replace, Utf16Width::Variable, Most);
        for _ in 0..100 {
            seed = seed.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1);
            let data = &seed.to_be_bytes()[..6];
            let (mut at, mut text) = (0, String::new());
            loop {
                let (character, width) = match codec.decode_char(data, at, 48) {
                    Decoded::Char(character, width) => (character, width),
                    Decoded::Malformed(width) => ('\u{fffd}', width),
                    Decoded::End => break,
                };
                text.push(character);
                at += width;
            }
            assert_eq!(decode(codec, data), Some(text), "{encoding:?} {data:x?}");
        }
    }
}

#[test]
fn malformed_data_follows_the_policy() {
    let cases: &[(&str, &[u8], &str)] = &[
        ("ASCII", b"a\x80b", "a�b"),
        ("UTF-8", b"a\xc2\xffb\xed\xa0\x80\xc0\xa0\xf5", "a��b���"),
        ("UTF-16", b"\xd8\x00\x00a\xdc\x00", "�a�"),
        ("UCS-2", b"\xd8\x3d\xde\x00", "��"),
        ("EUC-KR", b"\x81\x41", "�A"),
        ("UTF-32", b"\x00\x11\x00\x00", "�"),
        ("ISO-8859-3", b"\xa5", "�"),
        ("Shift_JIS", b"\x81,", "�,"),
    ];
    for &(name, data, replaced) in cases {
        assert_eq!(decode(codec(name, Error), data), None, "{name}");
        assert_eq!(
            decode(codec(name, Replace), data).as_deref(),
            Some(replaced),
            "{name}"
        );
    }
}

#[test]
fn a_final_fragment_is_skipped_or_malformed() {
    let cases: &[(&str, &[u8])] = &[
        ("UTF-8", b"a\xe2\x82"),
        ("UTF-16", b"\x00a\xd8\x3d"),
        ("UTF-32LE", b"a\0\0\0b"),
        ("EUC-JP", b"a\xc6"),
    ];
    for &(name, data) in cases {
        assert_eq!(
            decode(codec(name, Error), data).as_deref(),
            Some("a"),
            "{name}"
        );
        let whole = |errors| {
            codec(name, errors)
                .decode(data, 0, data.len() as u64 * 8, Fragment::Malformed)
                .ok()
        };
        assert_eq!(
            (whole(Error), whole(Replace)),
            (None, Some("a�".into())),
            "{name}"
        );
    }
}

#[test]
fn a_missing_character_follows_the_policy() {
    let cases: &[(&str, &[u8])] = &[
        ("ASCII", b"A?"),
        ("latin1", b"A?"),
        ("IBM037", b"\xc1\x3f"),
        ("windows-1252", b"A?"),
        ("Shift_JIS", b"A?"),
        ("UCS-2", b"\0A\xff\xfd"),
        ("X-DFDL-5-BIT-DFI-769-DUI-002", b"\x08\x00"),
        ("X-DFDL-HEX-MSBF", b"\xa0"),
    ];
    for &(name, replaced) in cases {
        assert_eq!(encode(codec(name, Error), "A😀"), None, "{name}");
        assert_eq!(
            encode(codec(name, Replace), "A😀").as_deref(),
            Some(replaced),
            "{name}"
        );
    }
}

#[test]
fn a_surrogate_pair_is_two_characters_of_fixed_width() {
    for (width, count) in [(Utf16Width::Fixed, 2), (Utf16Width::Variable, 1)] {
        let codec = Codec::new(Encoding::Utf16Be, Error, width, Most);
        assert_eq!(
            codec.skip_chars(b"\xd8\x3d\xde\x00\x00a", 0, 48, count),
            Some(32)
        );
    }
}

#[test]
fn a_shifted_run_hides_its_bytes_from_delimiters() {
    let (codec, data) = (codec("ISO-2022-JP", Error), b"\x1b$B$,$,\x1b(B,");
    assert_eq!(
        codec.decode_char(data, 0, 88),
        Decoded::Char('\u{fffc}', 80)
    );
    assert_eq!(codec.skip_chars(data, 0, 88, 2), Some(80));
}

#[test]
fn ascii_text_is_borrowed() {
    for name in ["ASCII", "UTF-8", "ISO-8859-1", "windows-1252", "GBK"] {
        assert!(
            matches!(
                codec(name, Error).decode(b"abc", 8, 24, Fragment::Malformed),
                Ok(Cow::Borrowed("bc"))
            ),
            "{name}"
        );
    }
}
