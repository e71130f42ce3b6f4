//! What strict parsing refuses, and where errors point.

use dfdl_core::{Dfdl, ErrorKind, FindingKind, Options};

fn strict() -> Options {
    Options::new().strict_parse(true)
}

#[derive(Dfdl, Debug, PartialEq)]
#[dfdl(separator = ":")]
struct Amount {
    kind: u8,
    value: Option<u32>,
    currency: Option<String>,
    note: Option<String>,
}

#[test]
fn a_bad_optional_value_may_not_slide_into_the_next_place() {
    assert_eq!(
        Amount::from_dfdl(b"9:4x5:GBP").unwrap().currency.unwrap(),
        "4x5"
    );
    let error = Amount::from_dfdl_with(b"9:4x5:GBP", &strict()).unwrap_err();
    assert_eq!(
        (error.kind(), error.path(), error.byte_offset()),
        (ErrorKind::Parse, "/Amount/value", Some(2))
    );
    assert!(error.message().contains(r#"found "4x5""#), "{error}");
    for good in [&b"9:45:GBP"[..], b"9::GBP", b"9"] {
        assert_eq!(
            Amount::from_dfdl_with(good, &strict()).unwrap().value,
            Amount::from_dfdl(good).unwrap()
        );
    }
}

#[test]
fn the_same_can_be_a_finding() {
    let parsed =
        Amount::from_dfdl_with(b"9:4x5:GBP", &Options::new().strict_findings(true)).unwrap();
    let found: Vec<_> = parsed
        .findings
        .iter()
        .map(|finding| (finding.kind(), finding.byte_offset()))
        .collect();
    assert_eq!(found, [(FindingKind::Strict, 2)]);
}

#[derive(Dfdl, Debug, PartialEq)]
struct Counts {
    #[dfdl(length = 2)]
    counts: Vec<u16>,
}

#[derive(Dfdl, Debug, PartialEq)]
#[dfdl(strict_parse = true)]
struct Padded {
    #[dfdl(length = 6, fill_byte = "_")]
    inner: Counts,
}

#[test]
fn only_fill_may_be_left_unread_inside_a_length() {
    assert_eq!(Padded::from_dfdl(b"1020__").unwrap().inner.counts, [10, 20]);
    let error = Padded::from_dfdl(b"10x030").unwrap_err();
    assert_eq!(
        (error.path(), error.byte_offset()),
        ("/Padded/inner", Some(2))
    );
    assert!(
        error.message().contains("4 bytes unread")
            && error.message().contains("/Padded/inner/counts[2]"),
        "{error}"
    );
    let relaxed = Padded::from_dfdl_with(b"10x030", &Options::new().strict_parse(false));
    assert_eq!(relaxed.unwrap().value.inner.counts, [10]);
}

#[test]
fn a_branch_that_fails_later_is_not_held_to_it() {
    #[derive(Dfdl, Debug, PartialEq)]
    enum Either {
        Counts(#[dfdl(length = 4, terminator = "!")] Counts),
        Text(String),
    }
    let parsed = Either::from_dfdl_with(b"10ab?", &strict()).unwrap();
    assert_eq!(parsed.value, Either::Text("10ab?".to_owned()));
}

#[test]
fn a_character_that_the_length_cuts_is_unread() {
    #[derive(Dfdl, Debug, PartialEq)]
    struct Name {
        #[dfdl(length = 3, length_units = "bytes")]
        name: String,
    }
    assert_eq!(Name::from_dfdl(b"ab\xc3").unwrap().name, "ab");
    let error = Name::from_dfdl_with(b"ab\xc3", &strict()).unwrap_err();
    assert_eq!(error.byte_offset(), Some(2));
}

#[derive(Dfdl, Debug, PartialEq)]
#[dfdl(separator = ",")]
struct Row {
    name: String,
    count: u8,
}

#[derive(Dfdl, Debug, PartialEq)]
struct Terminated {
    #[dfdl(terminator = "%NL;")]
    rows: Vec<Row>,
}

#[test]
fn left_over_data_leads_with_its_cause() {
    let data = b"a,1\nb,x\nc,3\n";
    let error = Terminated::from_dfdl(data).unwrap_err();
    assert_eq!(
        (error.path(), error.line_column()),
        ("/Terminated/rows[2]/count", Some((2, 3)))
    );
    assert_eq!(error.excerpt(data), "b,x\n  ^");
    assert!(
        error.causes()[0]
            .message()
            .contains("8 bytes of 12 bytes remain"),
        "{error}"
    );
}

#[test]
fn an_empty_row_is_blamed_on_its_own_line() {
    let error = Terminated::from_dfdl(b"a,1\n\nc,3\n").unwrap_err();
    assert_eq!(error.line_column(), Some((2, 1)), "{error}");
}

#[test]
fn so_it_is_where_hidden_filler_takes_the_row() {
    #[derive(Dfdl, Debug)]
    struct Sheet {
        #[dfdl(terminator = "%NL;")]
        rows: Vec<Row>,
        #[dfdl(length_pattern = "[,\\s]*")]
        cleared: dfdl_core::Hidden<Option<String>>,
    }
    assert_eq!(Sheet::from_dfdl(b"a,1\n,\n").unwrap().rows.len(), 1);
    let error = Sheet::from_dfdl(b"a,1\n,\nc,3\n").unwrap_err();
    assert_eq!(error.line_column(), Some((2, 2)), "{error}");
}
