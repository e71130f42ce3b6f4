//! Reading back what was written.

use dfdl_core::chrono::NaiveDate;
use dfdl_core::prelude::*;
use dfdl_core::stream::ItemWriter;
use dfdl_core::{Error, ErrorKind, Options};

fn verified(value: &impl Dfdl) -> Result<String, Error> {
    let unparsed = value.to_dfdl_with(&Options::new().verify(true))?;
    Ok(String::from_utf8_lossy(&unparsed.bytes).into_owned())
}

/// The path and the message of the refusal of a value that is written without `verify`.
#[track_caller]
fn refusal(value: &impl Dfdl) -> String {
    value.to_dfdl().unwrap();
    let error = verified(value).unwrap_err();
    assert_eq!(error.kind(), ErrorKind::Unparse);
    format!("{}: {}", error.path(), error.message())
}

#[derive(Dfdl)]
#[dfdl(separator = ",", direct = true)]
struct Words<'a> {
    word: Vec<&'a str>,
}

#[test]
fn an_empty_item_that_is_left_out() {
    let words = |word: &[&'static str]| Words {
        word: word.to_vec(),
    };
    assert_eq!(verified(&words(&["a", "b"])).unwrap(), "a,b");
    assert_eq!(
        refusal(&words(&["a", "", "b"])),
        r#"/Words/word[2]: "" reads back as "b""#
    );
    assert_eq!(
        refusal(&words(&["a", ""])),
        r#"/Words/word[2]: "" reads back as absent"#
    );

    let mut buffer = b"kept".to_vec();
    let outcome = words(&["a", ""]).append_dfdl_with(&mut buffer, &Options::new().verify(true));
    assert!(outcome.is_err());
    assert_eq!(buffer, b"kept");
}

#[test]
fn a_year_in_another_century() {
    #[derive(Dfdl)]
    struct Born {
        #[dfdl(calendar_pattern = "yyMMdd")]
        day: NaiveDate,
    }

    let born = |year| Born {
        day: NaiveDate::from_ymd_opt(year, 3, 1).unwrap(),
    };
    assert_eq!(verified(&born(1990)).unwrap(), "900301");
    assert_eq!(
        refusal(&born(1950)),
        r#"/Born/day: "1950-03-01" reads back as "2050-03-01""#
    );
}

#[test]
fn a_value_that_breaks_its_assert() {
    #[derive(Dfdl)]
    struct Version {
        #[dfdl(assert = "{ . eq 1 }")]
        number: u8,
    }

    assert_eq!(verified(&Version { number: 1 }).unwrap(), "1");
    let error = verified(&Version { number: 2 }).unwrap_err();
    assert_eq!(
        (error.kind(), error.path()),
        (ErrorKind::Unparse, "/Version/number")
    );
    assert_eq!(error.causes()[0].kind(), ErrorKind::Parse);
}

#[test]
fn branches_are_chosen_as_the_rust_types_choose_them() {
    #[derive(DfdlEnum)]
    enum Colour {
        Red,
    }

    #[derive(Dfdl)]
    enum Paint {
        #[dfdl(ref = Colour)]
        Known(Colour),
        Other(String),
    }

    assert_eq!(verified(&Paint::Known(Colour::Red)).unwrap(), "Red");
    assert_eq!(verified(&Paint::Other("Teal".into())).unwrap(), "Teal");
    assert_eq!(
        refusal(&Paint::Other("Red".into())),
        "/Paint: the branch `Other` reads back as the branch `Known`"
    );
}

#[test]
fn calculated_and_hidden_members_are_not_compared() {
    #[derive(Dfdl)]
    #[dfdl(separator = ",")]
    struct Counted {
        #[dfdl(output_value_calc = "{ fn:string-length(../text) }")]
        len: u8,
        #[dfdl(default = "7")]
        version: Hidden<u8>,
        #[dfdl(input_value_calc = "{ ../len * 2 }")]
        twice: u32,
        ratio: f64,
        text: String,
    }

    let counted = Counted {
        len: 0,
        version: Hidden::default(),
        twice: 0,
        ratio: f64::NAN,
        text: "abc".into(),
    };
    assert_eq!(verified(&counted).unwrap(), "3,7,NaN,abc");
}

#[test]
fn generic_types_and_a_last_partial_byte() {
    #[derive(Dfdl)]
    #[dfdl(separator = ";")]
    struct List<T> {
        item: Vec<T>,
    }

    #[derive(Dfdl)]
    #[dfdl(representation = "binary")]
    struct Bits(#[dfdl(length = 3, length_units = "bits")] u8);

    let list = |word: &[&'static str]| List {
        item: vec![List {
            item: vec![Words {
                word: word.to_vec(),
            }],
        }],
    };
    assert_eq!(verified(&list(&["a", "b"])).unwrap(), "a,b");
    assert!(refusal(&list(&["", "b"])).starts_with("/List/item[1]/item[1]/word[1]:"));
    assert_eq!(verified(&Bits(2)).unwrap(), "@");
}

#[test]
fn a_stream_of_items_refuses_to_verify() {
    #[derive(Dfdl)]
    #[dfdl(separator = "%NL;")]
    struct Lines<'a> {
        line: Vec<Words<'a>>,
    }

    let (header, options) = (Lines { line: Vec::new() }, Options::new().verify(true));
    let writer = ItemWriter::<_, Words<'_>, _>::with_options(Vec::new(), header, options);
    assert!(writer.is_err_and(|error| error.message().contains("`verify`")));
}
