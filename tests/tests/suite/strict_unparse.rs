//! Refusing to write what would read back as another value.

use dfdl_core::{Dfdl, ErrorKind, Nillable, Options};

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
fn a_group_is_filled_to_a_calculated_length_but_not_to_a_stored_one() {
    #[derive(Dfdl)]
    struct Body(#[dfdl(length = 1)] u8);

    #[derive(Dfdl)]
    #[dfdl(format(fill_byte = "."))]
    struct Padded {
        #[dfdl(
            length = 1,
            output_value_calc = "{ dfdl:valueLength(../body, 'bytes') + 2 }"
        )]
        len: u8,
        #[dfdl(length = "{ ../len }")]
        body: Body,
    }

    #[derive(Dfdl)]
    #[dfdl(format(fill_byte = "."))]
    struct Stale {
        #[dfdl(length = 1)]
        len: u8,
        #[dfdl(length = "{ ../len }")]
        body: Body,
    }

    let body = || Body(7);
    assert_eq!(
        Padded {
            len: 0,
            body: body()
        }
        .to_dfdl()
        .unwrap(),
        b"37.."
    );
    refuses_unless_lax(
        &Stale {
            len: 3,
            body: body(),
        },
        b"37..",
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

#[test]
fn each_kind_of_nil_value() {
    use dfdl_core::Nillable::Value;

    #[derive(Dfdl)]
    struct Logical(#[dfdl(nil_kind = "logicalValue", nil_value = "-1")] Nillable<i8>);

    #[derive(Dfdl)]
    struct Repeated(
        #[dfdl(length = 2, nil_kind = "literalCharacter", nil_value = "*")] Nillable<String>,
    );

    #[derive(Dfdl)]
    struct Complex(#[dfdl(nil_value = "%ES;")] Nillable<Optional>);

    #[derive(Dfdl)]
    struct Optional(Option<u8>);

    #[derive(Dfdl)]
    struct Initiated(
        #[dfdl(initiator = "=", nil_value = "-", nil_value_delimiter_policy = "none")]
        Nillable<String>,
    );

    refuses_unless_lax(&Logical(Value(-1)), b"-1");
    refuses_unless_lax(&Repeated(Value("**".into())), b"**");
    refuses_unless_lax(&Complex(Value(Optional(None))), b"");
    assert_eq!(Repeated(Value("*a".into())).to_dfdl().unwrap(), b"*a");
    assert_eq!(Initiated(Value("-".into())).to_dfdl().unwrap(), b"=-");
}

#[test]
fn a_dispatch_key_that_waits_for_a_length() {
    #[derive(Dfdl)]
    struct Measured {
        #[dfdl(
            length = 1,
            output_value_calc = "{ dfdl:valueLength(../body, 'bytes') }"
        )]
        len: u8,
        body: Body,
    }

    #[derive(Dfdl)]
    #[dfdl(choice_dispatch_key = "{ xs:string(../len) }")]
    enum Body {
        #[dfdl(choice_branch_key = "2")]
        Short(String),
    }

    let sized = |text: &str| Measured {
        len: 0,
        body: Body::Short(text.into()),
    };
    assert_eq!(sized("ab").to_dfdl().unwrap(), b"2ab");
    refuses_unless_lax(&sized("abc"), b"3abc");
}
