//! Character encodings (section 11 and Appendix D).

use dfdl_core::Dfdl;

#[test]
fn a_computed_encoding_governs_content_and_delimiters() {
    #[derive(Dfdl, Debug, PartialEq)]
    struct Tagged {
        #[dfdl(terminator = ":")]
        name: String,
        #[dfdl(encoding = "{ ../name }", terminator = "|")]
        text: String,
    }
    let cases: [(&str, &str, &[u8]); 8] = [
        ("ebcdic-cp-us", "A¢", b"\xc1\x4a\x4f"),
        ("1141", "Ä€", b"\x4a\x9f\xbb"),
        ("UTF-16", "\u{100}\u{7c00}", b"\x01\x00\x7c\x00\x00\x7c"),
        ("utf-32le", "😀", b"\x00\xf6\x01\x00|\0\0\0"),
        ("latin1", "\u{80}", b"\x80|"),
        ("cp1252", "€", b"\x80|"),
        // The bytes of the next two characters include that of the terminator.
        ("Shift_JIS", "ポ", b"\x83||"),
        ("ISO-2022-JP", "日", b"\x1b$BF|\x1b(B|"),
    ];
    for (name, text, bytes) in cases {
        let (tagged, data) = (
            Tagged {
                name: name.into(),
                text: text.into(),
            },
            [name.as_bytes(), b":", bytes].concat(),
        );
        assert_eq!(Tagged::from_dfdl(&data).unwrap(), tagged);
        assert_eq!(tagged.to_dfdl().unwrap(), data);
    }
    let error = Tagged::from_dfdl(b"klingon:a|").unwrap_err().to_string();
    assert!(error.contains("klingon"), "{error}");
}

#[test]
fn errors_are_errors_unless_they_are_to_be_replaced() {
    #[derive(Dfdl, Debug, PartialEq)]
    #[dfdl(encoding = "US-ASCII")]
    struct Strict {
        text: String,
    }
    #[derive(Dfdl, Debug, PartialEq)]
    #[dfdl(encoding = "US-ASCII", encoding_error_policy = "replace")]
    struct Replacing {
        text: String,
    }
    assert!(Strict::from_dfdl(b"caf\xe9").is_err());
    let error = Strict {
        text: "café".into(),
    }
    .to_dfdl()
    .unwrap_err()
    .to_string();
    assert!(error.contains("U+00E9"), "{error}");
    let replaced = Replacing::from_dfdl(b"caf\xe9").unwrap();
    assert_eq!(replaced.text, "caf\u{fffd}");
    assert_eq!(replaced.to_dfdl().unwrap(), b"caf?");
}

#[test]
fn lengths_in_characters_follow_the_encoding() {
    #[derive(Dfdl, Debug, PartialEq)]
    #[dfdl(length_units = "characters")]
    struct Three {
        #[dfdl(length = 2)]
        utf8: String,
        #[dfdl(length = 2, encoding = "UTF-16BE", utf16_width = "variable")]
        variable: String,
        #[dfdl(length = 2, encoding = "UTF-16LE", utf16_width = "fixed")]
        fixed: String,
    }
    let three = Three {
        utf8: "é😀".into(),
        variable: "😀a".into(),
        fixed: "😀".into(),
    };
    let data = b"\xc3\xa9\xf0\x9f\x98\x80\xd8\x3d\xde\x00\x00a\x3d\xd8\x00\xde";
    assert_eq!(Three::from_dfdl(data).unwrap(), three);
    assert_eq!(three.to_dfdl().unwrap(), data);
}

#[test]
fn packed_text_starts_at_any_bit() {
    // The second example of section 33.4, with one bit to complete its last byte.
    #[derive(Dfdl, Debug, PartialEq)]
    #[dfdl(
        bit_order = "leastSignificantBitFirst",
        byte_order = "littleEndian",
        length_units = "bits"
    )]
    struct Unit {
        #[dfdl(representation = "binary", length = 3)]
        number: u8,
        #[dfdl(encoding = "X-DFDL-US-ASCII-7-BIT-PACKED", terminator = "%DEL;")]
        name: String,
        #[dfdl(representation = "binary", length = 1)]
        spare: u8,
    }
    let unit = Unit {
        number: 7,
        name: "ABC".into(),
        spare: 0,
    };
    assert_eq!(Unit::from_dfdl(b"\x0f\x0a\x87\x7f").unwrap(), unit);
    assert_eq!(unit.to_dfdl().unwrap(), b"\x0f\x0a\x87\x7f");
}

#[test]
fn a_length_pattern_matches_characters_and_not_bytes() {
    #[derive(Dfdl, Debug, PartialEq)]
    #[dfdl(encoding = "IBM037")]
    struct Code {
        #[dfdl(length_pattern = r"\p{Lu}+")]
        letters: String,
        #[dfdl(length_pattern = r"\d+?(?=0)")]
        number: u32,
        rest: String,
    }
    let code = Code {
        letters: "AÄ".into(),
        number: 12,
        rest: "03".into(),
    };
    assert_eq!(Code::from_dfdl(b"\xc1\x63\xf1\xf2\xf0\xf3").unwrap(), code);
}

#[test]
fn a_fragment_is_skipped_only_in_a_length_in_bytes() {
    #[derive(Dfdl, Debug, PartialEq)]
    struct Counted {
        #[dfdl(length = 3)]
        text: String,
    }
    #[derive(Dfdl, Debug, PartialEq)]
    struct Delimited {
        text: String,
    }
    #[derive(Dfdl, Debug, PartialEq)]
    #[dfdl(separator = ",")]
    struct Separated {
        text: String,
        rest: String,
    }
    assert_eq!(Counted::from_dfdl(b"a\xe2\x82").unwrap().text, "a");
    assert!(Delimited::from_dfdl(b"a\xe2\x82").is_err());
    assert!(Separated::from_dfdl(b"a\xe2\x82,b").is_err());
}

#[test]
fn trimming_keeps_part_of_a_character_from_being_lost() {
    #[derive(Dfdl, Debug, PartialEq)]
    #[dfdl(format(encoding = "UTF-16BE"), text_trim_kind = "padChar")]
    struct Wide(#[dfdl(terminator = ";")] String);

    assert_eq!(Wide::from_dfdl(b"\0a\0 \0;").unwrap(), Wide("a".into()));
    assert!(Wide::from_dfdl(b"\0a\xd8\0\0;").is_err());
    assert!(Wide::from_dfdl(b"\0a\0 \xd8\0\0;").is_err());
}

#[test]
fn a_fragment_at_the_end_of_delimited_text_is_replaced() {
    #[derive(Dfdl, Debug, PartialEq)]
    #[dfdl(format(encoding_error_policy = "replace"))]
    struct Tagged {
        #[dfdl(terminator = ":")]
        name: String,
        #[dfdl(encoding = "{ ../name }")]
        text: String,
    }
    let cases: [&[u8]; 6] = [
        b"UTF-16:\0a\0",
        b"UTF-32:\0\0\0a\0\0",
        b"UCS-2:\0a\0",
        b"Shift_JIS:a\x93",
        b"GB18030:a\x81\x30\x81",
        b"IBM939:\x81\x0e\x45",
    ];
    for data in cases {
        assert_eq!(Tagged::from_dfdl(data).unwrap().text, "a\u{fffd}");
    }
}

#[test]
fn utf_16_is_trimmed_by_whole_characters_with_or_without_pairs() {
    #[derive(Dfdl, Debug)]
    struct Padded {
        #[dfdl(encoding = "UTF-16LE", length = 8, length_units = "bytes")]
        #[dfdl(text_trim_kind = "padChar", encoding_error_policy = "error")]
        text: String,
    }
    let read = |units: [u16; 4]| Padded::from_dfdl(units.map(u16::to_le_bytes).as_flattened());
    // Each byte of U+2020 is that of a space.
    for (units, text) in [
        ([0xe9, 0x20, 0x2020, 0x20], "é †"),
        ([0xd83d, 0xde00, 0x20, 0x20], "😀"),
        ([0x20; 4], ""),
    ] {
        assert_eq!(read(units).unwrap().text, text);
    }
    assert!(read([0x61, 0xd83d, 0x20, 0x20]).is_err());
}

#[test]
fn part_of_a_character_is_skipped_only_at_the_end_of_its_length() {
    #[derive(Dfdl, Debug)]
    #[dfdl(length_units = "bytes", text_trim_kind = "padChar")]
    struct Names {
        #[dfdl(length = 3, encoding_error_policy = "error")]
        strict: String,
        #[dfdl(length = 3, encoding_error_policy = "replace")]
        lax: String,
        #[dfdl(length = 3, encoding = "Shift_JIS", encoding_error_policy = "replace")]
        japanese: String,
    }
    let read = |data| Names::from_dfdl(data).map(|it| [it.strict, it.lax, it.japanese]);
    assert_eq!(read(b"ab\xc3ab\xc3ab\x83").unwrap(), ["ab", "ab", "ab"]);
    assert_eq!(
        read(b"a  a\xc3 a\x83 ").unwrap(),
        ["a", "a\u{fffd}", "a\u{fffd}"]
    );
    let error = read(b"a\xc3 a  a  ").unwrap_err();
    assert!(error.message().contains("malformed"), "{error}");
}
