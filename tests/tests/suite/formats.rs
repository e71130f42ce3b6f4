//! Named formats, and where each property comes from.

use dfdl_core::{Dfdl, DfdlFormat, Options};
use dfdl_tests::formats::{Dotted, Mainframe};

use crate::attributes::both_ways;

mod declared_elsewhere {
    use dfdl_core::DfdlFormat;

    #[derive(DfdlFormat)]
    #[dfdl(ref = Spaces, length = 4)]
    pub(super) struct Padded;

    #[derive(DfdlFormat)]
    #[dfdl(text_pad_kind = "padChar", text_trim_kind = "padChar")]
    struct Spaces;
}

#[test]
fn a_format_may_build_on_one_that_its_user_cannot_name() {
    #[derive(Dfdl, Debug, PartialEq)]
    struct Row {
        #[dfdl(ref = declared_elsewhere::Padded)]
        name: String,
        #[dfdl(ref = declared_elsewhere::Padded, length = 2)]
        code: String,
    }

    both_ways(
        b"ab  c ",
        Row {
            name: "ab".into(),
            code: "c".into(),
        },
    );
}

#[test]
fn a_format_may_come_from_another_crate() {
    #[derive(Dfdl, Debug, PartialEq)]
    #[dfdl(format(ref = Mainframe))]
    struct Row {
        #[dfdl(length = 2)]
        name: String,
        #[dfdl(ref = Dotted, encoding = "ASCII", length = 7)]
        host: std::net::Ipv4Addr,
    }

    both_ways(
        b"\xc1\xc21.2.3.4",
        Row {
            name: "AB".into(),
            host: [1, 2, 3, 4].into(),
        },
    );
}

#[test]
fn a_type_frames_its_group_and_format_frames_everything() {
    #[derive(Dfdl, Debug, PartialEq)]
    #[dfdl(terminator = ";", length = 1)]
    struct Group(u8, u8);

    #[derive(Dfdl, Debug, PartialEq)]
    #[dfdl(format(terminator = ";"), sequence(terminator = "."))]
    struct Everything(u8, #[dfdl(terminator = "!")] u8);

    both_ways(b"12;", Group(1, 2));
    both_ways(b"1;2!.", Everything(1, 2));
}

#[test]
fn nested_types_inherit_nothing() {
    #[derive(Dfdl, Debug, PartialEq)]
    struct Inner(u8);

    #[derive(Dfdl, Debug, PartialEq)]
    #[dfdl(representation = "binary")]
    #[allow(deprecated, reason = "the derive warns that `Inner` is text")]
    struct Outer(u8, Inner);

    both_ways(b"11", Outer(b'1', Inner(1)));
}

#[test]
fn formats_serve_as_escape_schemes_and_prefixes() {
    #[derive(DfdlFormat)]
    #[dfdl(escape_block_start = "\"", escape_block_end = "\"")]
    struct Quoted;

    #[derive(DfdlFormat)]
    #[dfdl(
        simple_type = "xs:unsignedByte",
        length = 2,
        text_number_pattern = "00"
    )]
    struct TwoDigits;

    #[derive(Dfdl, Debug, PartialEq)]
    #[dfdl(separator = ",", escape_scheme_ref = Quoted)]
    struct Row(
        String,
        #[dfdl(escape_scheme(escape_character = "\\"))] String,
        #[dfdl(escape_scheme_ref = "")] String,
        #[dfdl(prefix_length_type = TwoDigits)] String,
        #[dfdl(prefix_length_type = u16, byte_order = "littleEndian")] String,
    );

    let row = Row(
        "a,b".into(),
        "c,d".into(),
        "\"".into(),
        "e,".into(),
        "f".into(),
    );
    both_ways(b"\"a,b\",c\\,d,\",02e,,\x01\0f", row);
}

#[test]
fn facets_add_up() {
    #[derive(DfdlFormat)]
    #[dfdl(pattern = ["[a-z]+", "[0-9]+"], max_length = 4)]
    struct Word;

    #[derive(Dfdl, Debug)]
    #[dfdl(separator = ",")]
    struct Row(
        #[dfdl(ref = Word, pattern = ".*[a1]", max_length = 3)] String,
        #[dfdl(union(member(max_inclusive = 9), member(enumeration = [20, 30])))] u8,
    );

    let findings = |data: &[u8]| {
        Row::from_dfdl_with(data, &Options::new().validate(true))
            .unwrap()
            .findings
            .len()
    };
    assert_eq!([&b"ba,9"[..], b"21,20"].map(findings), [0, 0]);
    assert_eq!(
        [&b"Ba,9"[..], b"bb,9", b"bbba,9", b"a,10"].map(findings),
        [1; 4]
    );
}
