//! Refusing to write what would read back as another value.

use dfdl_core::{Dfdl, ErrorKind, Options};

fn refuses_unless_lax(value: &impl Dfdl, lax: &[u8]) {
    assert_eq!(value.to_dfdl().unwrap_err().kind(), ErrorKind::Unparse);
    assert_eq!(
        value
            .to_dfdl_with(&Options::new().strict_unparse(false))
            .unwrap()
            .bytes,
        lax
    );
}

#[test]
fn a_delimiter_inside_a_value() {
    #[derive(Dfdl)]
    #[dfdl(separator = ",", terminator = "%NL;")]
    struct Row(String, String);

    refuses_unless_lax(&Row("a,b".into(), "c".into()), b"a,b,c\n");
    refuses_unless_lax(&Row("a".into(), "b\rc".into()), b"a,b\rc\n");
}

#[test]
fn a_delimiter_that_begins_in_a_value_and_ends_after_it() {
    #[derive(Dfdl)]
    #[dfdl(separator = "::")]
    struct Row(String, String);

    refuses_unless_lax(&Row("a:".into(), "b".into()), b"a:::b");
    assert_eq!(
        Row("a:b".into(), "c:".into()).to_dfdl().unwrap(),
        b"a:b::c:"
    );
}

#[test]
fn a_stored_length_or_count_that_disagrees() {
    #[derive(Dfdl)]
    #[dfdl(format(fill_byte = "."))]
    struct Counted {
        #[dfdl(length = 1)]
        len: u8,
        #[dfdl(length = "{ ../len }", occurs_count = "{ ../len }")]
        words: Vec<String>,
    }

    refuses_unless_lax(
        &Counted {
            len: 2,
            words: vec!["ab".into()],
        },
        b"2ab",
    );
    refuses_unless_lax(
        &Counted {
            len: 2,
            words: vec!["ab".into(), "c".into()],
        },
        b"2abc.",
    );
}

#[test]
fn what_does_not_fit_is_refused_in_any_case() {
    #[derive(Dfdl)]
    #[dfdl(encoding = "ASCII")]
    struct Row(
        #[dfdl(representation = "binary", length = 4, length_units = "bits")] u8,
        #[dfdl(length = 2)] u32,
        String,
    );

    let lax = Options::new().strict_unparse(false);
    assert!(Row(15, 99, "e".into()).to_dfdl_with(&lax).is_ok());
    for row in [
        Row(16, 99, "e".into()),
        Row(15, 100, "e".into()),
        Row(15, 99, "é".into()),
    ] {
        assert_eq!(
            row.to_dfdl_with(&lax).unwrap_err().kind(),
            ErrorKind::Unparse
        );
    }
}
