//! Alignment, skips, fill, bit order and delimiters (sections 11 and 12).

use dfdl_core::{Dfdl, ErrorKind, Options};

use crate::attributes::both_ways;

#[test]
fn skips_and_alignment_are_filled() {
    #[derive(Dfdl, Debug, PartialEq)]
    #[dfdl(representation = "binary", format(fill_byte = "%#rEE;"))]
    struct Record {
        #[dfdl(trailing_skip = 1, alignment_units = "bytes")]
        tag: u8,
        #[dfdl(alignment = 4, alignment_units = "bytes")]
        value: u16,
    }

    both_ways(b"\x01\xee\xee\xee\x00\x02", Record { tag: 1, value: 2 });
}

#[test]
fn bit_fields_pack_in_either_order() {
    macro_rules! fields {
        ($name:ident, $bits:literal, $bytes:literal) => {
            #[derive(Dfdl, Debug, PartialEq)]
            #[dfdl(representation = "binary", length_units = "bits", format(bit_order = $bits, byte_order = $bytes))]
            struct $name(#[dfdl(length = 3)] u8, #[dfdl(length = 7)] u8, #[dfdl(length = 4)] u8, #[dfdl(length = 2)] u8);
        };
    }
    fields!(Most, "mostSignificantBitFirst", "bigEndian");
    fields!(Least, "leastSignificantBitFirst", "littleEndian");

    both_ways(&[0b0110_0010, 0b0101_0101], Most(3, 9, 5, 1));
    both_ways(&[0b0100_1011, 0b0101_0100], Least(3, 9, 5, 1));
}

#[test]
fn little_endian_bits_put_the_short_part_last() {
    #[derive(Dfdl, Debug, PartialEq)]
    #[dfdl(
        representation = "binary",
        length_units = "bits",
        byte_order = "littleEndian"
    )]
    struct Word(#[dfdl(length = 12)] u16, #[dfdl(length = 4)] i8);

    both_ways(&[0xbc, 0xaf], Word(0xabc, -1));
}

#[test]
fn a_document_may_end_inside_a_byte() {
    #[derive(Dfdl, Debug, PartialEq)]
    #[dfdl(representation = "binary", length_units = "bits")]
    struct Nibble(#[dfdl(length = 4)] u8);

    both_ways(&[0x90], Nibble(9));
    assert_eq!(Nibble(9).to_dfdl_with(&Options::new()).unwrap().bit_len, 4);
    assert_eq!(
        Nibble::from_dfdl(&[0x91]).unwrap_err().kind(),
        ErrorKind::Parse
    );
    assert_eq!(
        Nibble::from_dfdl_with(&[0x91], &Options::new().bit_len(4))
            .unwrap()
            .value,
        Nibble(9)
    );
}

#[test]
fn raw_bytes_delimit_text() {
    #[derive(Dfdl, Debug, PartialEq)]
    #[dfdl(
        initiator = "%#r02;",
        separator = "%#rFF;%#r00;",
        terminator = "%#rFE;"
    )]
    struct Frame(String, String);

    both_ways(b"\x02\xc3\xa9\xff\x00b\xfe", Frame("é".into(), "b".into()));
}

#[test]
fn the_longest_delimiter_in_scope_wins() {
    #[derive(Dfdl, Debug, PartialEq)]
    #[dfdl(separator = "||")]
    struct Outer(Inner, String);

    #[derive(Dfdl, Debug, PartialEq)]
    #[dfdl(separator = "|")]
    struct Inner(Vec<String>);

    both_ways(
        b"a|b||c",
        Outer(Inner(vec!["a".into(), "b".into()]), "c".into()),
    );
}

#[test]
fn character_classes_and_case_are_matched() {
    #[derive(Dfdl, Debug, PartialEq)]
    #[dfdl(
        initiator = "list%WSP+;",
        separator = "%NL;",
        ignore_case = true,
        output_new_line = "%CR;%LF;"
    )]
    struct List(String, #[dfdl(initiator = "end")] ());

    let list = List::from_dfdl("LiSt \t a\u{2028}END".as_bytes()).unwrap();
    assert_eq!(list.to_dfdl().unwrap(), b"list a\r\nend");
}

#[test]
fn a_delimiter_can_come_from_the_data() {
    #[derive(Dfdl, Debug, PartialEq)]
    struct Table {
        #[dfdl(length = 1)]
        mark: String,
        cells: Cells,
    }

    #[derive(Dfdl, Debug, PartialEq)]
    #[dfdl(separator = "{ ../mark }")]
    struct Cells(Vec<u32>);

    for (mark, data) in [(";", b";1;2"), ("|", b"|1|2")] {
        both_ways(
            data,
            Table {
                mark: mark.into(),
                cells: Cells(vec![1, 2]),
            },
        );
    }
}

#[test]
fn the_final_terminator_may_be_missing_only_where_the_format_says_so() {
    #[derive(Dfdl, Debug, PartialEq)]
    #[dfdl(format(document_final_terminator_can_be_missing = true))]
    struct Lax(#[dfdl(terminator = "%LF;")] Vec<u32>);

    #[derive(Dfdl, Debug, PartialEq)]
    struct Strict(#[dfdl(terminator = "%LF;")] Vec<u32>);

    assert_eq!(Lax::from_dfdl(b"1\n2").unwrap(), Lax(vec![1, 2]));
    both_ways(b"1\n2\n", Lax(vec![1, 2]));
    assert!(Strict::from_dfdl(b"1\n2").is_err());
}

#[test]
fn the_last_terminator_of_a_type_can_be_missing() {
    #[derive(Dfdl, Debug, PartialEq)]
    struct Table {
        rows: Vec<Row>,
    }

    #[derive(Dfdl, Debug, PartialEq)]
    #[dfdl(separator = ",", terminator = "%NL;")]
    #[dfdl(document_final_terminator_can_be_missing = true)]
    struct Row(String, u8);

    let rows = vec![Row("a".into(), 1), Row("b".into(), 2)];
    assert_eq!(Table::from_dfdl(b"a,1\nb,2").unwrap().rows, rows);
    both_ways(b"a,1\nb,2\n", Table { rows });
}

#[test]
fn a_negative_number_does_not_fit_in_one_bit() {
    #[derive(Dfdl, Debug, PartialEq)]
    #[dfdl(representation = "binary", length_units = "bits")]
    struct Flag(#[dfdl(length = 1)] i8, #[dfdl(length = 7)] u8);

    both_ways(b"\x80", Flag(1, 0));
    let error = Flag(-1, 0).to_dfdl().unwrap_err();
    assert!(error.to_string().contains("one bit"), "{error}");
}

#[test]
fn byte_strings_are_delimiters_in_any_encoding() {
    #[derive(dfdl_core::DfdlFormat)]
    #[dfdl(encoding = "IBM037", initiator = b"% \x89", separator = b'\0')]
    struct Marked;

    #[derive(Dfdl, Debug, PartialEq)]
    #[dfdl(ref = Marked, terminator = b"\r\n")]
    struct Pair(u8, u8);

    assert_eq!(Pair(1, 2).to_dfdl().unwrap(), b"% \x89\xf1\0\xf2\r\n");
    assert_eq!(
        Pair::from_dfdl(b"% \x89\xf1\0\xf2\r\n").unwrap(),
        Pair(1, 2)
    );
}
