//! Paths, functions of elements, calculated values and functions of the user's (sections 17 and 18).

use std::sync::atomic::{AtomicUsize, Ordering};

use dfdl_core::{Dfdl, ErrorKind, Nillable};

#[derive(Dfdl, Debug, PartialEq)]
#[dfdl(separator = ";")]
struct Table {
    sizes: Sizes,
    #[dfdl(occurs_count = "{ fn:count(../sizes/size) }")]
    row: Vec<Row>,
}

#[derive(Dfdl, Debug, PartialEq)]
#[dfdl(separator = ",")]
struct Sizes {
    size: Vec<u32>,
}

#[derive(Dfdl, Debug, PartialEq)]
struct Row {
    #[dfdl(length = "{ /Table/sizes/size[dfdl:occursIndex()] }")]
    text: String,
    #[dfdl(input_value_calc = "{ fn:count(..) }")]
    rows_so_far: u32,
    #[dfdl(input_value_calc = "{ if (dfdl:occursIndex() eq 1) then ''
                                 else ../../row[dfdl:occursIndex() - 1]/text }")]
    previous: String,
}

#[test]
fn paths_reach_finished_elements_and_those_in_progress() {
    let data = b"1,3;a;b;c";
    let table = Table::from_dfdl(data).unwrap();
    let rows: Vec<_> = table
        .row
        .iter()
        .map(|row| (&*row.text, row.rows_so_far, &*row.previous))
        .collect();
    assert_eq!(rows, [("a", 1, ""), ("b;c", 2, "a")]);
    assert_eq!(table.to_dfdl().unwrap(), data);
}

#[derive(Dfdl, Debug)]
#[dfdl(separator = ",")]
struct Sets {
    #[dfdl(max_occurs = 4)]
    n: Vec<i32>,
    #[dfdl(input_value_calc = "{ fn:count(../n except ../n[2]) }")]
    others: u32,
    #[dfdl(input_value_calc = "{ ../n intersect ../n[3] }")]
    third: i32,
    #[dfdl(input_value_calc = "{ (../n except ../n[1])[1] }")]
    second: i32,
    #[dfdl(input_value_calc = "{ fn:count(../n/..) }")]
    parents: u32,
    #[dfdl(input_value_calc = "{ fn:exactly-one(../n except ../n[1] except ../n[2]) + 1 }")]
    last_plus_one: i32,
}

#[test]
fn sets_of_elements_go_by_identity() {
    let sets = Sets::from_dfdl(b"7,7,9").unwrap();
    assert_eq!(sets.n, [7, 7, 9]);
    assert_eq!(
        (
            sets.others,
            sets.third,
            sets.second,
            sets.parents,
            sets.last_plus_one
        ),
        (2, 9, 7, 1, 10)
    );
    let error = Sets::from_dfdl(b"1,2,3,4").unwrap_err();
    assert_eq!(error.kind(), ErrorKind::SchemaDefinition);
    assert!(
        error.message().contains("`fn:exactly-one` is given 2"),
        "{error}"
    );
}

#[derive(Dfdl, Debug, PartialEq)]
#[dfdl(separator = ",")]
struct Probe {
    #[dfdl(nil_value = "-", max_inclusive = 9)]
    digit: Nillable<u8>,
    #[dfdl(initiator = "+")]
    extra: Option<u16>,
    #[dfdl(
        input_value_calc = "{ fn:concat(fn:nilled(../digit), ' ', dfdl:checkConstraints(../digit), ' ',
        fn:exists(../extra), ' ', if (../extra) then dfdl:hexBinary(../extra) else fn:local-name()) }"
    )]
    facts: String,
}

#[test]
fn functions_see_nil_presence_facets_and_declared_types() {
    let facts = |data: &[u8]| Probe::from_dfdl(data).unwrap().facts;
    assert_eq!(facts(b"-"), "true true false facts");
    assert_eq!(facts(b"12,+1"), "false false true 0001");
}

#[derive(Dfdl, Debug, PartialEq)]
#[dfdl(separator = ",")]
struct Quotient {
    a: i32,
    b: Option<i32>,
    #[dfdl(input_value_calc = "{ ../a idiv ../b }")]
    quotient: i8,
}

#[test]
fn wrong_data_and_wrong_schemas_give_different_errors() {
    let kind = |data: &[u8]| Quotient::from_dfdl(data).unwrap_err().kind();
    assert_eq!(Quotient::from_dfdl(b"-7,2").unwrap().quotient, -3);
    assert_eq!(kind(b"1,0"), ErrorKind::Parse);
    assert_eq!(kind(b"256,2"), ErrorKind::Parse);
    assert_eq!(kind(b"1"), ErrorKind::SchemaDefinition);
}

#[derive(Dfdl, Debug)]
#[dfdl(separator = ",")]
struct Circle {
    #[dfdl(output_value_calc = "{ ../egg }")]
    hen: u8,
    #[dfdl(output_value_calc = "{ ../hen }")]
    egg: u8,
}

#[test]
fn a_cycle_names_its_members() {
    let error = Circle { hen: 1, egg: 2 }.to_dfdl().unwrap_err();
    assert_eq!(error.kind(), ErrorKind::SchemaDefinition);
    assert!(
        error.message().contains("`hen` needs `egg` needs `hen`"),
        "{error}"
    );
}

fn repeat(text: &str, times: usize) -> Result<String, &'static str> {
    (times < 5)
        .then(|| text.repeat(times))
        .ok_or("too many times")
}

#[derive(Dfdl, Debug)]
#[dfdl(separator = ",", function(name = "ex:repeat", with = repeat))]
struct Echo {
    text: String,
    times: u8,
    #[dfdl(input_value_calc = "{ ex:repeat(../text, ../times) }")]
    echo: String,
}

#[test]
fn an_expression_calls_a_rust_function() {
    assert_eq!(Echo::from_dfdl(b"ab,2").unwrap().echo, "abab");
    let error = Echo::from_dfdl(b"ab,7").unwrap_err();
    assert_eq!(error.kind(), ErrorKind::Parse);
    assert!(
        error.to_string().contains("`ex:repeat`: too many times"),
        "{error}"
    );
}

#[derive(Dfdl, Debug, PartialEq)]
struct Flagged {
    #[dfdl(initiator = "#", length = 1)]
    flag: Option<u8>,
    body: Body,
}

#[derive(Dfdl, Debug, PartialEq)]
enum Body {
    #[dfdl(discriminator = "{ ../../flag eq 1 }")]
    Special(String),
    Plain(String),
}

#[test]
fn a_discriminator_on_an_absent_element_only_fails() {
    assert_eq!(
        Flagged::from_dfdl(b"#1a").unwrap().body,
        Body::Special("a".into())
    );
    assert_eq!(
        Flagged::from_dfdl(b"a").unwrap().body,
        Body::Plain("a".into())
    );
}

#[derive(Dfdl, Debug)]
struct Packet {
    #[dfdl(prefix_length_type = u8)]
    payload: Payload,
}

#[derive(Dfdl, Debug)]
struct Payload {
    #[dfdl(length = "{ dfdl:contentLength(.., 'bytes') - 1 }")]
    head: String,
    tail: String,
}

#[test]
fn a_prefixed_length_is_known_inside_its_element() {
    let Payload { head, tail } = Packet::from_dfdl(b"\x03abc").unwrap().payload;
    assert_eq!((&*head, &*tail), ("ab", "c"));
    assert_eq!(
        Packet::from_dfdl(b"\0").unwrap_err().kind(),
        ErrorKind::SchemaDefinition
    );
}

static TALLIES: AtomicUsize = AtomicUsize::new(0);

fn tally() -> usize {
    TALLIES.fetch_add(1, Ordering::Relaxed)
}

#[derive(Dfdl, Debug)]
#[dfdl(separator = ",", direct = false, function(name = "ex:tally", with = tally))]
struct Measured {
    #[dfdl(input_value_calc = "{ ex:tally() }")]
    passes_before: u32,
    #[dfdl(assert = "{ dfdl:contentLength(., 'bytes') eq 3 }")]
    word: String,
    #[dfdl(input_value_calc = "{ dfdl:valueLength(../word, 'characters') }")]
    letters: u32,
}

#[test]
fn a_length_that_the_plan_shows_takes_no_second_pass() {
    let parsed = Measured::from_dfdl("né".as_bytes()).unwrap();
    assert_eq!((parsed.passes_before, parsed.letters), (0, 2));
    let error = Measured::from_dfdl(b"no").unwrap_err();
    assert_eq!(error.kind(), ErrorKind::Parse);
}

#[derive(Dfdl, Debug)]
#[dfdl(group)]
enum Size {
    #[dfdl(initiator = "s", length = 1, name = "size")]
    Short(u8),
    #[dfdl(initiator = "l", length = 2, name = "size")]
    Long(u8),
}

#[derive(Dfdl, Debug)]
#[dfdl(group)]
struct Wrapped<G> {
    #[dfdl(group)]
    inner: G,
}

#[derive(Dfdl, Debug)]
struct Nested {
    #[dfdl(group)]
    head: Wrapped<Size>,
    #[dfdl(length = "{ dfdlx:bitAnd(../size, 0x0F) }")]
    text: String,
    #[dfdl(input_value_calc = "{ fn:count(../size) + fn:count(/Nested/text) }")]
    count: u8,
}

#[test]
fn a_path_looks_through_choices_and_generic_groups() {
    for data in ["s2ab", "l18ab"] {
        let parsed = Nested::from_dfdl(data.as_bytes()).unwrap();
        assert_eq!((&*parsed.text, parsed.count), ("ab", 2));
        assert_eq!(parsed.to_dfdl().unwrap(), data.as_bytes());
    }
}
