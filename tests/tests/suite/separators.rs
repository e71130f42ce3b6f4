//! Separators and their suppression (section 14.2).

use dfdl_core::{Dfdl, Options};

use crate::attributes::both_ways;

macro_rules! row {
    ($name:ident, $policy:literal, $position:literal) => {
        #[derive(Dfdl, Debug, PartialEq)]
        #[dfdl(separator = ",", separator_suppression_policy = $policy, separator_position = $position)]
        struct $name(Option<u32>, Option<u32>, Option<u32>);
    };
}

#[test]
fn never_keeps_every_place() {
    row!(Row, "never", "infix");
    both_ways(b",2,", Row(None, Some(2), None));
    both_ways(b",,", Row(None, None, None));
    assert!(Row::from_dfdl(b"1,2").is_err());
}

#[test]
fn trailing_empty_drops_the_last_places_and_tolerates_them() {
    row!(Row, "trailingEmpty", "infix");
    both_ways(b",2", Row(None, Some(2), None));
    both_ways(b"1,,3", Row(Some(1), None, Some(3)));
    assert_eq!(Row::from_dfdl(b"1,,").unwrap(), Row(Some(1), None, None));
}

#[test]
fn trailing_empty_strict_refuses_them() {
    row!(Row, "trailingEmptyStrict", "infix");
    both_ways(b",2", Row(None, Some(2), None));
    assert!(Row::from_dfdl(b",2,").is_err());
}

#[test]
fn any_empty_drops_every_empty_place() {
    row!(Row, "anyEmpty", "infix");
    // It reads back as the first field, so strict unparsing refuses it.
    let (row, lax) = (
        Row(None, Some(2), None),
        Options::new().strict_unparse(false),
    );
    assert_eq!(row.to_dfdl_with(&lax).unwrap().bytes, b"2");
    assert!(row.to_dfdl().is_err());
    assert_eq!(
        Row::from_dfdl(b"1,,3").unwrap(),
        Row(Some(1), None, Some(3))
    );
}

#[test]
fn separators_can_come_before_or_after() {
    row!(Before, "trailingEmpty", "prefix");
    row!(After, "trailingEmpty", "postfix");
    both_ways(b",,2", Before(None, Some(2), None));
    both_ways(b",2,", After(None, Some(2), None));
}

#[test]
fn a_bounded_array_keeps_its_places_before_a_later_field() {
    #[derive(Dfdl, Debug, PartialEq)]
    #[dfdl(separator = ",", separator_suppression_policy = "trailingEmpty")]
    struct Row(#[dfdl(max_occurs = 3)] Vec<u32>, String);

    both_ways(b"1,,,x", Row(vec![1], "x".into()));
}

#[test]
fn a_group_of_zero_length_loses_its_separator() {
    #[derive(Dfdl, Debug, PartialEq)]
    #[dfdl(separator = "+", separator_suppression_policy = "trailingEmpty")]
    struct Segment(String, #[dfdl(group)] Repeats);

    #[derive(Dfdl, Debug, PartialEq)]
    #[dfdl(separator = "*")]
    struct Repeats(Vec<u32>);

    both_ways(b"a", Segment("a".into(), Repeats(vec![])));
    both_ways(b"a+1*2", Segment("a".into(), Repeats(vec![1, 2])));
}

#[test]
fn a_terminator_may_be_spelt_like_the_separator() {
    #[derive(Dfdl, Debug, PartialEq)]
    #[dfdl(separator = ";", terminator = ";")]
    struct List(Vec<u32>);

    both_ways(b"5;6;", List(vec![5, 6]));
}

#[test]
fn a_blank_line_is_a_record_only_if_it_has_a_required_field() {
    #[derive(Dfdl, Debug, PartialEq)]
    #[dfdl(separator = "%LF;", separator_position = "postfix")]
    struct Lines<T>(Vec<T>);

    #[derive(Dfdl, Debug, PartialEq)]
    struct Required(String);

    #[derive(Dfdl, Debug, PartialEq)]
    struct Optional(Option<String>);

    assert_eq!(
        Lines::<Required>::from_dfdl(b"a\n\nb\n").unwrap().0.len(),
        3
    );
    assert_eq!(
        Lines::<Optional>::from_dfdl(b"a\n\nb\n").unwrap().0.len(),
        2
    );
}

#[test]
fn an_absent_field_keeps_its_place_unless_it_has_a_tag() {
    #[derive(Dfdl, Debug, PartialEq)]
    #[dfdl(separator = ",")]
    struct Row(u8, Option<u8>, Option<u8>);

    #[derive(Dfdl, Debug, PartialEq)]
    #[dfdl(separator = ",")]
    struct Tagged(u8, #[dfdl(initiator = "b")] Option<u8>, u8);

    both_ways(b"1,,3", Row(1, None, Some(3)));
    both_ways(b"1,2", Row(1, Some(2), None));
    both_ways(b"1,3", Tagged(1, None, 3));
}
