//! The length kinds, padding and truncation (sections 12.3, 13.2 and 13.4).

use dfdl_core::{Dfdl, DfdlFormat, ErrorKind};

use crate::attributes::both_ways;

#[test]
fn end_of_parent_takes_the_rest_of_a_box_or_of_the_document() {
    #[derive(Dfdl, Debug, PartialEq)]
    struct Document {
        #[dfdl(length = 6)]
        record: Record,
        #[dfdl(length_kind = "endOfParent")]
        rest: Vec<u8>,
    }

    #[derive(Dfdl, Debug, PartialEq)]
    #[dfdl(encoding = "ASCII", separator = ",")]
    struct Record {
        code: u8,
        #[dfdl(
            length_kind = "endOfParent",
            text_pad_kind = "padChar",
            text_trim_kind = "padChar"
        )]
        note: String,
    }

    both_ways(
        b"7,a,b \x00\x01",
        Document {
            record: Record {
                code: 7,
                note: "a,b".into(),
            },
            rest: vec![0, 1],
        },
    );
}

#[test]
fn a_prefix_may_count_itself() {
    #[derive(Dfdl, Debug, PartialEq)]
    struct Both(
        #[dfdl(prefix_length_type = u8)] String,
        #[dfdl(prefix_length_type = u16, prefix_includes_prefix_length = true)] String,
    );

    both_ways(b"\x02ab\x00\x05cde", Both("ab".into(), "cde".into()));
    assert_eq!(
        Both::from_dfdl(b"\x00\x00\x01").unwrap_err().kind(),
        ErrorKind::Parse
    );
    assert_eq!(
        Both("a".repeat(256), String::new())
            .to_dfdl()
            .unwrap_err()
            .kind(),
        ErrorKind::Unparse
    );
}

#[test]
fn a_prefix_may_have_a_prefix() {
    #[derive(DfdlFormat)]
    #[dfdl(simple_type = "xs:int", length = 1)]
    struct Digit;

    #[derive(DfdlFormat)]
    #[dfdl(simple_type = "xs:int", prefix_length_type = Digit)]
    struct Length;

    #[derive(Dfdl, Debug, PartialEq)]
    struct Texts(#[dfdl(prefix_length_type = Length)] Vec<String>);

    both_ways(
        b"13abc212twelve bytes",
        Texts(vec!["abc".into(), "twelve bytes".into()]),
    );
    assert!(Texts::from_dfdl(b"0abc").is_err());
}

#[test]
fn lengths_in_characters_count_characters_of_any_width() {
    #[derive(Dfdl, Debug, PartialEq)]
    #[dfdl(length_units = "characters")]
    struct Names {
        #[dfdl(prefix_length_type(
            simple_type = "xs:int",
            length = 1,
            length_units = "characters"
        ))]
        prefixed: String,
        #[dfdl(length = 4, text_pad_kind = "padChar", text_trim_kind = "padChar")]
        padded: String,
        #[dfdl(length = 2)]
        boxed: Word,
    }

    #[derive(Dfdl, Debug, PartialEq)]
    struct Word(String);

    both_ways(
        "3añ€日本  😀é".as_bytes(),
        Names {
            prefixed: "añ€".into(),
            padded: "日本".into(),
            boxed: Word("😀é".into()),
        },
    );
}

#[test]
fn a_pattern_gives_the_length() {
    #[derive(Dfdl, Debug, PartialEq)]
    struct Measure(#[dfdl(length_pattern = "[0-9]+")] u32, String);

    both_ways(b"120km", Measure(120, "km".into()));
}

#[test]
fn padding_follows_the_justification() {
    #[derive(Dfdl, Debug, PartialEq)]
    #[dfdl(
        text_pad_kind = "padChar",
        text_trim_kind = "padChar",
        text_string_pad_character = "*",
        format(length = 5)
    )]
    struct Row(
        String,
        #[dfdl(text_string_justification = "right")] String,
        #[dfdl(text_string_justification = "center")] String,
        #[dfdl(text_number_pad_character = "0", text_number_justification = "right")] u32,
    );

    both_ways(
        b"ab******cd**ef*00000",
        Row("ab".into(), "cd".into(), "ef".into(), 0),
    );
}

#[test]
fn a_long_string_is_cut_only_where_the_format_says_so() {
    #[derive(Dfdl)]
    #[dfdl(truncate_specified_length_string = true)]
    struct Cut(
        #[dfdl(length = 3)] String,
        #[dfdl(length = 3, text_string_justification = "right")] String,
    );

    #[derive(Dfdl)]
    struct Whole(#[dfdl(length = 3)] String);

    assert_eq!(
        Cut("aéb".into(), "abcde".into()).to_dfdl().unwrap(),
        "aécde".as_bytes()
    );
    assert_eq!(
        Whole("abcd".into()).to_dfdl().unwrap_err().kind(),
        ErrorKind::Unparse
    );
}

#[test]
fn a_choice_of_explicit_length_is_filled() {
    #[derive(Dfdl, Debug, PartialEq)]
    struct Record(Field, String);

    #[derive(Dfdl, Debug, PartialEq)]
    #[dfdl(choice_length_kind = "explicit", choice_length = 4, fill_byte = ".")]
    enum Field {
        #[dfdl(length = 2)]
        Number(u8),
        #[dfdl(length = 4)]
        Text(String),
    }

    both_ways(b"12..x", Record(Field::Number(12), "x".into()));
    both_ways(b"abcdx", Record(Field::Text("abcd".into()), "x".into()));
}

#[test]
fn packed_numbers_and_bytes_can_be_delimited() {
    #[derive(Dfdl, Debug, PartialEq)]
    #[dfdl(
        representation = "binary",
        separator = ":",
        encoding = "ISO-8859-1",
        format(length_kind = "delimited")
    )]
    struct Row(#[dfdl(binary_number_rep = "packed")] i32, Vec<u8>);

    both_ways(b"\x12\x3d:\xff\x00", Row(-123, vec![0xff, 0]));
    assert!(Row(1, vec![b':']).to_dfdl().is_err());
}
