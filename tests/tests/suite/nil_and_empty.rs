//! Nil, empty and absent representations, and defaults (sections 9.2, 9.4, 13.15 and 13.16).

use dfdl_core::Nillable::{Nil, Value};
use dfdl_core::{Dfdl, Hidden, Nillable};

use crate::attributes::both_ways;

#[test]
fn each_kind_of_nil_in_text() {
    #[derive(Dfdl, Debug, PartialEq)]
    #[dfdl(separator = ",")]
    struct Row(
        #[dfdl(nil_kind = "literalValue", nil_value = "NULL %ES;")] Nillable<u32>,
        #[dfdl(nil_kind = "literalCharacter", nil_value = "*", length = 3)] Nillable<u32>,
        #[dfdl(nil_kind = "logicalValue", nil_value = "-1 -2")] Nillable<i32>,
    );

    both_ways(b"NULL,***,-1", Row(Nil, Nil, Nil));
    both_ways(b"1,200,3", Row(Value(1), Value(200), Value(3)));
    assert_eq!(Row::from_dfdl(b",***,-02").unwrap(), Row(Nil, Nil, Nil));
}

#[test]
fn each_kind_of_nil_in_binary() {
    #[derive(Dfdl, Debug, PartialEq)]
    #[dfdl(representation = "binary")]
    struct Row(
        #[dfdl(nil_kind = "literalValue", nil_value = "%#rDE;%#rAD;")] Nillable<u16>,
        #[dfdl(
            nil_kind = "literalCharacter",
            nil_value = "%#r40;",
            binary_number_rep = "packed",
            length = 2
        )]
        Nillable<i32>,
        #[dfdl(nil_kind = "logicalValue", nil_value = "255")] Nillable<u8>,
    );

    both_ways(b"\xde\xad\x40\x40\xff", Row(Nil, Nil, Nil));
    both_ways(b"\x00\x01\x01\x2d\x03", Row(Value(1), Value(-12), Value(3)));
}

macro_rules! policies {
    ($($test:ident: $policy:literal, $nil:literal, $empty:literal;)*) => {$(
        #[test]
        fn $test() {
            #[derive(Dfdl, Debug, PartialEq)]
            #[dfdl(separator = ",")]
            struct WithNil(
                #[dfdl(initiator = "[", terminator = "]", nil_value = "-", nil_kind = "literalValue", nil_value_delimiter_policy = $policy)] Nillable<u8>,
                u8,
            );

            #[derive(Dfdl, Debug, PartialEq)]
            #[dfdl(separator = ",", format(empty_value_delimiter_policy = $policy))]
            struct WithEmpty(
                #[dfdl(initiator = "[", terminator = "]")] String,
                #[dfdl(initiator = "[", terminator = "]", default = "9")] u8,
            );

            both_ways(concat!($nil, ",1").as_bytes(), WithNil(Nil, 1));
            both_ways(b"[5],1", WithNil(Value(5), 1));
            both_ways(concat!($empty, ",[1]").as_bytes(), WithEmpty(String::new(), 1));
            assert_eq!(WithEmpty::from_dfdl(concat!("[a],", $empty).as_bytes()).unwrap(), WithEmpty("a".into(), 9));
        }
    )*};
}

policies! {
    nil_and_empty_with_no_delimiter: "none", "-", "";
    nil_and_empty_with_the_initiator: "initiator", "[-", "[";
    nil_and_empty_with_the_terminator: "terminator", "-]", "]";
    nil_and_empty_with_both_delimiters: "both", "[-]", "[]";
}

#[test]
fn an_empty_required_element_takes_its_default() {
    #[derive(Dfdl, Debug, PartialEq)]
    #[dfdl(separator = ",")]
    struct Row(
        #[dfdl(default = "7")] u8,
        #[dfdl(fixed = "x")] String,
        #[dfdl(nil_kind = "literalValue", nil_value = "-", use_nil_for_default = true)]
        Nillable<u8>,
        #[dfdl(default = "7")] Option<u8>,
    );

    assert_eq!(
        Row::from_dfdl(b",,,").unwrap(),
        Row(7, "x".into(), Nil, None)
    );
}

#[test]
fn what_is_missing_is_written_as_its_default() {
    #[derive(Dfdl)]
    #[dfdl(separator = ",")]
    struct Row(
        #[dfdl(fixed = "v1")] Hidden<String>,
        #[dfdl(nil_kind = "literalValue", nil_value = "-", use_nil_for_default = true)]
        Hidden<Nillable<u8>>,
        #[dfdl(default = "0", min_occurs = 3)] Vec<u32>,
    );

    assert_eq!(
        Row(Hidden::default(), Hidden::default(), vec![5])
            .to_dfdl()
            .unwrap(),
        b"v1,-,5,0,0"
    );
}

#[test]
fn an_empty_element_can_be_treated_as_absent() {
    #[derive(Dfdl, Debug, PartialEq)]
    #[dfdl(separator = ",", format(empty_element_parse_policy = "treatAsAbsent"))]
    struct Row(String, String);

    assert!(Row::from_dfdl(b"a,b").is_ok());
    assert!(Row::from_dfdl(b"a,").is_err());
}

#[test]
fn an_empty_optional_complex_element_is_kept_only_with_its_delimiters() {
    #[derive(Dfdl, Debug, PartialEq)]
    #[dfdl(separator = "|", separator_suppression_policy = "trailingEmpty")]
    struct Row(
        u8,
        Option<Inner>,
        #[dfdl(initiator = "(", terminator = ")")] Option<Inner>,
        u8,
    );

    #[derive(Dfdl, Debug, PartialEq)]
    struct Inner(String);

    both_ways(b"1|||2", Row(1, None, None, 2));
    both_ways(b"1||()|2", Row(1, None, Some(Inner(String::new())), 2));
}

#[test]
fn a_complex_element_can_be_nil() {
    #[derive(Dfdl, Debug, PartialEq)]
    #[dfdl(separator = "|")]
    struct Row(
        #[dfdl(
            nil_kind = "literalValue",
            nil_value = "%ES;",
            length_kind = "delimited"
        )]
        Nillable<Point>,
        u8,
    );

    #[derive(Dfdl, Debug, PartialEq)]
    #[dfdl(separator = ",")]
    struct Point(u8, u8);

    both_ways(b"|3", Row(Nil, 3));
    both_ways(b"1,2|3", Row(Value(Point(1, 2)), 3));
}

#[test]
fn the_nil_value_of_a_binary_number_may_be_a_number() {
    #[derive(Dfdl, Debug, PartialEq)]
    #[dfdl(representation = "binary")]
    struct Reading(#[dfdl(nil_value = 255)] Nillable<u8>);

    both_ways(b"\xff", Reading(Nillable::Nil));
    both_ways(b"\x01", Reading(Nillable::Value(1)));
}
