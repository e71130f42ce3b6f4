//! Arrays, unordered sequences, floating elements and points of uncertainty (sections 9.3 and 14 to 16).

use dfdl_core::{Dfdl, ErrorKind, Options};

use crate::attributes::both_ways;

#[test]
fn a_stop_value_ends_an_array() {
    #[derive(Dfdl, Debug, PartialEq)]
    #[dfdl(separator = ",")]
    struct Row(
        #[dfdl(occurs_count_kind = "stopValue", occurs_stop_value = "0 -1")] Vec<i32>,
        i32,
    );

    both_ways(b"3,4,0,5", Row(vec![3, 4], 5));
    both_ways(b"0,5", Row(vec![], 5));
    assert_eq!(Row::from_dfdl(b"3,-1,5").unwrap(), Row(vec![3], 5));
    assert!(Row::from_dfdl(b"3,4").is_err());
    assert_eq!(
        Row(vec![-1], 5).to_dfdl().unwrap_err().kind(),
        ErrorKind::Unparse
    );
}

#[test]
fn implicit_bounds_hold_in_both_directions() {
    #[derive(Dfdl, Debug, PartialEq)]
    #[dfdl(separator = ",")]
    struct Row(#[dfdl(min_occurs = 2, max_occurs = 3)] Vec<u32>);

    both_ways(b"1,2,3", Row(vec![1, 2, 3]));
    assert!(Row::from_dfdl(b"1").is_err() && Row::from_dfdl(b"1,2,3,4").is_err());
    assert!(Row(vec![1]).to_dfdl().is_err() && Row(vec![1; 4]).to_dfdl().is_err());
}

#[test]
fn a_parsed_count_ignores_the_bounds() {
    #[derive(Dfdl, Debug, PartialEq)]
    #[dfdl(separator = ",")]
    struct Row(#[dfdl(occurs_count_kind = "parsed", max_occurs = 1)] Vec<u32>);

    both_ways(b"1,2,3", Row(vec![1, 2, 3]));
}

#[test]
fn an_unordered_sequence_is_read_in_any_order_and_written_in_its_own() {
    #[derive(Dfdl, Debug, PartialEq)]
    #[dfdl(
        sequence_kind = "unordered",
        separator = ",",
        format(occurs_count_kind = "parsed")
    )]
    struct Fields(
        #[dfdl(initiator = "a=")] u8,
        #[dfdl(initiator = "b=")] Option<u8>,
        #[dfdl(initiator = "c=")] Vec<u32>,
    );

    assert_eq!(
        Fields::from_dfdl(b"c=3,a=1,c=4").unwrap(),
        Fields(1, None, vec![3, 4])
    );
    both_ways(b"a=1,b=2,c=3,c=4", Fields(1, Some(2), vec![3, 4]));
    assert!(Fields::from_dfdl(b"c=3").is_err());
    assert!(Fields::from_dfdl(b"a=1,a=2").is_err());
}

#[test]
fn floating_elements_go_anywhere_but_inside_an_array() {
    #[derive(Dfdl, Debug, PartialEq)]
    #[dfdl(separator = ",")]
    struct Message {
        #[dfdl(initiator = "H")]
        head: u8,
        #[dfdl(initiator = "N", floating = true, occurs_count_kind = "parsed")]
        notes: Vec<String>,
        #[dfdl(initiator = "L")]
        lines: Vec<u32>,
        #[dfdl(initiator = "T")]
        tail: u8,
    }

    let message = || Message {
        head: 1,
        notes: vec!["a".into(), "b".into(), "c".into()],
        lines: vec![2, 3],
        tail: 4,
    };
    assert_eq!(
        Message::from_dfdl(b"Na,H1,L2,L3,Nb,T4,Nc").unwrap(),
        message()
    );
    both_ways(b"H1,Na,Nb,Nc,L2,L3,T4", message());
    assert!(Message::from_dfdl(b"H1,L2,Na,L3,T4").is_err());
    assert!(Message::from_dfdl(b"T4,H1").is_err());
}

#[test]
#[expect(deprecated, reason = "one choice has a branch that is never parsed")]
fn an_initiator_discriminates_where_the_content_is_initiated() {
    macro_rules! choice {
        ($name:ident, $initiated:literal) => {
            #[derive(Dfdl, Debug, PartialEq)]
            #[dfdl(initiated_content = $initiated)]
            enum $name {
                #[dfdl(initiator = "#")]
                Number(u32),
                #[dfdl(initiator = "#")]
                Text(String),
            }
        };
    }
    choice!(Bound, "yes");
    choice!(Free, "no");

    assert!(Bound::from_dfdl(b"#x").is_err());
    assert_eq!(Free::from_dfdl(b"#x").unwrap(), Free::Text("x".into()));
}

#[test]
fn a_discriminator_counts_even_when_its_element_fails() {
    #[derive(Dfdl, Debug, PartialEq)]
    enum Record {
        #[dfdl(discriminator = "{ ./kind eq 'n' }", separator = ":")]
        Number {
            kind: String,
            value: u32,
        },
        Other(String),
    }

    assert_eq!(
        Record::from_dfdl(b"t:x").unwrap(),
        Record::Other("t:x".into())
    );
    assert_eq!(
        Record::from_dfdl(b"n:x").unwrap_err().path(),
        "/Record/Number/value"
    );
}

#[test]
fn an_array_ends_when_it_makes_no_progress() {
    #[derive(Dfdl, Debug, PartialEq)]
    struct Row(#[dfdl(length_pattern = "a*")] Vec<String>, String);

    assert_eq!(
        Row::from_dfdl(b"aab").unwrap(),
        Row(vec!["aa".into()], "b".into())
    );
}

#[test]
fn a_false_discriminator_on_what_came_before_spares_parsing_the_element() {
    #[derive(Dfdl, Debug, PartialEq)]
    struct Message {
        #[dfdl(length = 1)]
        kind: String,
        body: Body,
    }

    #[derive(Dfdl, Debug, PartialEq)]
    enum Body {
        #[dfdl(discriminator = "{ ../../kind eq 'a' }")]
        First { text: String },
        #[dfdl(discriminator = "{ ../../kind eq 'b' }")]
        Second { text: String },
    }

    let options = Options::new().trace(|line| assert!(!line.contains("First/text")));
    let parsed = Message::from_dfdl_with(b"bx", &options).unwrap();
    assert_eq!(parsed.value.body, Body::Second { text: "x".into() });
}
