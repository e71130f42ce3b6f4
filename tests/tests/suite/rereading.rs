//! Work that the data can make a parser repeat is avoided, or counts against a limit.

use std::fmt::Debug;
use std::io::Write;

use dfdl_core::{Dfdl, DfdlParse};

use crate::limits::{is_limit, with};

/// Tries `T` at every byte.
#[derive(Dfdl, Debug)]
struct AtEachByte<T>(Vec<OrByte<T>>);

#[derive(Dfdl, Debug)]
enum OrByte<T> {
    It(T),
    #[dfdl(representation = "binary")]
    Byte(u8),
}

/// The data is right, but takes work that grows with the square of its size.
#[track_caller]
fn is_counted<T: for<'a> DfdlParse<'a> + Debug>(data: &[u8]) {
    let options = with(|limits| limits.backtracking = 100);
    let error = T::from_dfdl_with(data, &options).map(drop).unwrap_err();
    is_limit(&error, "backtracking");
}

#[test]
fn a_run_of_spaces_is_read_once() {
    #[derive(Dfdl, Debug, PartialEq)]
    #[dfdl(separator = "%WSP*;,", terminator = "%WSP+;;")]
    struct Spaced(
        String,
        #[dfdl(escape_scheme(escape_character = "/"))] String,
    );

    let text = format!("{}x", " ".repeat(100_000));
    let (value, data) = (
        Spaced(text.clone(), text.clone()),
        format!("{text},{text} ;"),
    );
    assert!(Spaced::from_dfdl(data.as_bytes()).unwrap() == value);
    assert!(value.to_dfdl().unwrap() == data.as_bytes());
    let padded = format!("a{0},b{0};", " ".repeat(100));
    assert_eq!(
        Spaced::from_dfdl(padded.as_bytes()).unwrap(),
        Spaced("a".into(), "b".into())
    );
}

#[test]
fn an_escape_block_that_never_ends() {
    #[derive(Dfdl, Debug)]
    struct Block(#[dfdl(escape_scheme(escape_block_start = "(", escape_block_end = ")"))] String);

    is_counted::<AtEachByte<Block>>(&[b'('; 10_000]);
}

#[test]
fn a_pattern_that_looks_far_ahead() {
    #[derive(Dfdl, Debug)]
    struct Letters(#[dfdl(length_pattern = "a*b|a")] Vec<String>);

    #[derive(Dfdl, Debug)]
    struct Asserted(#[dfdl(length = 1, assert(test_pattern = "(?=a*$)a"))] Vec<String>);

    is_counted::<Letters>(&[b'a'; 10_000]);
    is_counted::<Asserted>(&[b'a'; 10_000]);
}

#[test]
fn a_length_in_characters_that_is_never_met() {
    #[derive(Dfdl, Debug)]
    struct Long(#[dfdl(length = 9000, length_units = "characters")] String);

    is_counted::<AtEachByte<Long>>("é".repeat(8000).as_bytes());
}

#[test]
fn a_long_computed_delimiter() {
    #[derive(Dfdl, Debug)]
    struct Marked {
        #[dfdl(terminator = ";")]
        mark: String,
        #[dfdl(terminator = "{ ../mark }")]
        text: String,
    }

    let letters = "a".repeat(5000);
    is_counted::<Marked>(format!("{letters}b;{letters}{letters}b").as_bytes());
}

#[test]
fn a_layer_that_fails_late() {
    #[derive(Dfdl, Debug)]
    #[dfdl(layer = "m:boundaryMark")]
    #[dfdl(define_variable(name = "m:boundaryMark", default_value = "--"))]
    #[dfdl(define_variable(name = "m:layerEncoding", default_value = "ASCII"))]
    struct Marked(String);

    #[derive(Dfdl, Debug)]
    #[dfdl(layer = "b:base64_MIME")]
    struct Coded(String);

    #[derive(Dfdl, Debug)]
    #[dfdl(layer = "gz:gzip")]
    struct Packed(Vec<u8>);

    is_counted::<AtEachByte<Marked>>(&[b'a'; 10_000]);
    is_counted::<AtEachByte<Coded>>(&[&[b'*'; 10_000][..], b"=a"].concat());
    let mut encoder = flate2::write::GzEncoder::new(Vec::new(), flate2::Compression::fast());
    encoder.write_all(&vec![0; 1 << 20]).unwrap();
    let mut bomb = encoder.finish().unwrap();
    *bomb.last_mut().unwrap() ^= 1;
    is_counted::<AtEachByte<Packed>>(&bomb.repeat(100));
}

#[test]
fn an_expression_that_reads_all_that_came_before() {
    #[derive(Dfdl, Debug)]
    struct Ranks {
        ranks: Vec<Rank>,
    }

    #[derive(Dfdl, Debug)]
    struct Rank {
        #[dfdl(length = 1)]
        digit: u8,
        #[dfdl(input_value_calc = "{ fn:count(../../ranks/digit) }")]
        rank: u32,
    }

    #[derive(Dfdl, Debug)]
    struct Members {
        #[dfdl(terminator = ";")]
        known: String,
        #[dfdl(length = 1, assert = "{ fn:contains(../known, .) }")]
        members: Vec<String>,
    }

    is_counted::<Ranks>(&[b'1'; 2000]);
    is_counted::<Members>(format!("{0};{0}", "a".repeat(5000)).as_bytes());
}
