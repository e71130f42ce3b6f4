//! Escape schemes: every row of the standard's Appendix A, with letters for its dots.

use std::borrow::Cow;

use dfdl_core::{Dfdl, ErrorKind};

use crate::attributes::both_ways;

/// Checks rows of logical and physical data, each followed by a second field.
macro_rules! table {
    ($test:ident, $separator:literal, ($($scheme:tt)*), $rows:expr) => {
        #[test]
        fn $test() {
            #[derive(Dfdl, Debug, PartialEq)]
            #[dfdl(separator = $separator, format(escape_scheme($($scheme)*)))]
            struct Pair(String, String);

            for (logical, physical) in $rows {
                let data = format!("{physical}{}z", $separator);
                both_ways(data.as_bytes(), Pair(logical.into(), "z".into()));
            }
        }
    };
}

table!(
    an_escape_character_that_escapes_itself,
    ";",
    (
        escape_kind = "escapeCharacter",
        escape_character = "/",
        escape_escape_character = "/",
        extra_escaped_characters = "?"
    ),
    [
        ("ab", "ab"),
        ("a/b", "a//b"),
        ("a/b/c", "a//b//c"),
        ("a//b", "a////b"),
        ("/a", "//a"),
        ("a/", "a//"),
        ("/a/b", "//a//b"),
        ("a/b/", "a//b//"),
        ("a;b", "a/;b"),
        ("a/;b", "a///;b"),
        (";a", "/;a"),
        ("a?b", "a/?b"),
    ]
);

table!(
    an_escape_character_that_another_escapes,
    ";",
    (
        escape_kind = "escapeCharacter",
        escape_character = "/",
        escape_escape_character = "%%",
        extra_escaped_characters = "?"
    ),
    [
        ("ab", "ab"),
        ("a/b", "a%/b"),
        ("a/b/c", "a%/b%/c"),
        ("a//b", "a%/%/b"),
        ("/a", "%/a"),
        ("a/", "a%/"),
        ("/a/b", "%/a%/b"),
        ("a/b/", "a%/b%/"),
        ("a;b", "a/;b"),
        ("a/;b", "a%//;b"),
        (";a", "/;a"),
        ("a?b", "a/?b"),
        ("a%b", "a%b"),
        ("a%/b", "a%%/b"),
        ("a/%b", "a%/%b"),
    ]
);

table!(
    a_separator_of_several_characters,
    "sep",
    (
        escape_kind = "escapeCharacter",
        escape_character = "/",
        escape_escape_character = "%%"
    ),
    [
        ("asepb", "a/sepb"),
        ("a/sepb", "a%//sepb"),
        ("sepa", "/sepa")
    ]
);

table!(
    a_block_whose_ends_differ,
    ";",
    (
        escape_kind = "escapeBlock",
        escape_block_start = "[",
        escape_block_end = "]",
        escape_escape_character = "%%",
        extra_escaped_characters = "?"
    ),
    [
        ("ab", "ab"),
        ("[a", "[[a]"),
        ("]a", "]a"),
        ("a[b", "a[b"),
        ("a]b", "a]b"),
        ("a]", "a]"),
        ("[[a", "[[[a]"),
        ("a]]", "a]]"),
        ("a[[b", "a[[b"),
        ("a]]b", "a]]b"),
        ("[a]", "[[a%]]"),
        ("[a]b", "[[a%]b]"),
        ("a[b]", "a[b]"),
        ("[a[b]", "[[a[b%]]"),
        ("[a]b]", "[[a%]b%]]"),
        ("[[a]", "[[[a%]]"),
        ("[a]]", "[[a%]%]]"),
        ("[[a]]", "[[[a%]%]]"),
        ("a%b", "a%b"),
        ("a%%b", "a%%b"),
        ("a%[b", "a%[b"),
        ("a%]b", "a%]b"),
        ("%[a", "%[a"),
        ("a%]", "a%]"),
        ("%[a%]", "%[a%]"),
        ("[a%b]", "[[a%b%]]"),
        ("[a%]b]", "[[a%%]b%]]"),
        ("a;b", "[a;b]"),
        ("a%;b", "[a%;b]"),
        ("[a;b]", "[[a;b%]]"),
        ("a?b", "[a?b]"),
    ]
);

table!(
    a_block_whose_ends_are_the_same,
    ";",
    (
        escape_kind = "escapeBlock",
        escape_block_start = "'",
        escape_block_end = "'",
        escape_escape_character = "%%",
        extra_escaped_characters = "?"
    ),
    [
        ("ab", "ab"),
        ("'a", "'%'a'"),
        ("a'b", "a'b"),
        ("a'", "a'"),
        ("''a", "'%'%'a'"),
        ("a''", "a''"),
        ("a''b", "a''b"),
        ("'a'", "'%'a%''"),
        ("'a'b", "'%'a%'b'"),
        ("a'b'", "a'b'"),
        ("'a'b'", "'%'a%'b%''"),
        ("''a'", "'%'%'a%''"),
        ("'a''", "'%'a%'%''"),
        ("''a''", "'%'%'a%'%''"),
        ("a%b", "a%b"),
        ("a%%b", "a%%b"),
        ("a%'b", "a%'b"),
        ("%'a", "%'a"),
        ("a%'", "a%'"),
        ("'a%'", "'%'a%%''"),
        ("%'a%'", "%'a%'"),
        ("'a%b'", "'%'a%b%''"),
        ("'a%'b'", "'%'a%%'b%''"),
        ("a;b", "'a;b'"),
        ("a%;b", "'a%;b'"),
        ("'a;b'", "'%'a;b%''"),
        ("a?b", "'a?b'"),
    ]
);

table!(
    only_delimiters_are_escaped_under_that_policy,
    ";",
    (
        escape_kind = "escapeCharacter",
        escape_character = "/",
        escape_escape_character = "",
        extra_escaped_characters = "?",
        escape_character_policy = "delimiters"
    ),
    [("a;b", "a/;b"), ("a?b", "a?b"), ("a/b", "a/b")]
);

#[derive(Dfdl, Debug, PartialEq)]
#[dfdl(separator = ",")]
#[dfdl(format(escape_scheme(
    escape_kind = "escapeBlock",
    escape_block_start = "\"",
    escape_block_end = "\"",
    escape_escape_character = "\""
)))]
struct Quoted<'a>(Cow<'a, str>, Cow<'a, str>);

#[test]
fn a_quoted_field_is_borrowed_unless_it_holds_a_quote() {
    let row = Quoted::from_dfdl(br#""a,b","say ""hi""""#).unwrap();
    assert!(matches!(row.0, Cow::Borrowed("a,b")));
    assert_eq!(row.1, r#"say "hi""#);
}

#[test]
fn a_block_must_end() {
    let error = Quoted::from_dfdl(br#"a,"b"#).unwrap_err();
    assert_eq!(error.kind(), ErrorKind::Parse);
    assert!(
        error.message().contains("end of the escape block"),
        "{error}"
    );
}

#[test]
fn a_value_that_would_escape_its_own_block_is_refused() {
    #[derive(Dfdl)]
    #[dfdl(format(escape_scheme(
        escape_kind = "escapeBlock",
        escape_block_start = "<<",
        escape_block_end = ">>",
        escape_escape_character = "#",
        generate_escape_block = "always"
    )))]
    struct Note(String);

    assert_eq!(Note("a # b".into()).to_dfdl().unwrap(), b"<<a # b>>");
    assert_eq!(
        Note("a #".into()).to_dfdl().unwrap_err().kind(),
        ErrorKind::Unparse
    );
}
