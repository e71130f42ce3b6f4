//! Strict unparsing refuses the same values in each tier.

use dfdl_core::{Dfdl, ErrorKind, Nillable, Options};

tiers! {
    #[derive(Dfdl)]
    #[dfdl(ref = Outer, separator = ",")]
    pub struct Tagged {
        pub kind: u8,
        pub body: Body,
    }

    #[derive(Dfdl)]
    #[dfdl(ref = Inner, choice_dispatch_key = "{ xs:string(../kind) }")]
    pub enum Body {
        #[dfdl(choice_branch_key = "1")]
        Word(String),
        #[dfdl(choice_branch_key = "2 3")]
        Number(u32),
    }

    #[derive(Dfdl)]
    #[dfdl(ref = Outer, separator = ",", define_variable(name = "key", default_value = "2"))]
    pub struct Relayed {
        pub kind: u8,
        pub body: RelayedBody,
    }

    #[derive(Dfdl)]
    #[dfdl(ref = Inner, choice_dispatch_key = "{ $key }")]
    #[dfdl(new_variable_instance(name = "key", default_value = "{ xs:string(../kind) }"))]
    pub enum RelayedBody {
        #[dfdl(choice_branch_key = "1")]
        Word(String),
        #[dfdl(choice_branch_key = "2")]
        Number(u32),
    }

    #[derive(Dfdl)]
    #[dfdl(ref = Inner, separator = ",")]
    pub struct Nils {
        #[dfdl(nil_value = "none -")]
        pub word: Nillable<String>,
        #[dfdl(nil_value = "0", length = 3, text_pad_kind = "padChar", text_trim_kind = "padChar")]
        #[dfdl(text_number_pad_character = "%SP;", text_number_justification = "right")]
        pub number: Nillable<u8>,
    }

    #[derive(DfdlEnum)]
    pub enum Colour {
        Red,
    }

    #[derive(Dfdl)]
    #[dfdl(ref = Inner, separator = ",")]
    pub struct Gaps {
        pub count: Option<u32>,
        #[dfdl(initiator = "id=")]
        pub id: Option<String>,
        #[dfdl(ref = Colour)]
        pub colour: Option<Colour>,
        pub rest: String,
    }

    #[derive(Dfdl)]
    #[dfdl(ref = Inner, representation = "binary")]
    pub struct Bytes {
        pub wide: Option<u16>,
        pub rest: Vec<u8>,
    }
}

/// Checks what is written leniently, and whether strict unparsing refuses it with these words.
#[track_caller]
fn check(value: &impl Dfdl, lenient: &str, refusal: Option<&str>) {
    let written = value.to_dfdl_with(&Options::new().strict_unparse(false));
    assert_eq!(written.unwrap().bytes, lenient.as_bytes());
    match (value.to_dfdl(), refusal) {
        (Ok(bytes), None) => assert_eq!(bytes, lenient.as_bytes()),
        (Err(error), Some(words)) => {
            assert_eq!(error.kind(), ErrorKind::Unparse);
            assert!(error.message().contains(words), "{error}");
        }
        (outcome, _) => panic!("{lenient}: {outcome:?}"),
    }
}

macro_rules! in_each_tier {
    ($body:block) => {
        in_each_tier!($body direct mixed general)
    };
    ($body:block $($tier:ident)*) => {$({
        use $tier::*;
        $body
    })*};
}

#[test]
fn a_dispatch_key_must_select_the_branch() {
    in_each_tier!({
        let tagged = |kind| Tagged {
            kind,
            body: Body::Number(7),
        };
        check(&tagged(2), "2,7", None);
        check(&tagged(3), "3,7", None);
        check(&tagged(1), "1,7", Some("selects `Word`"));
        check(&tagged(9), "9,7", Some("selects no branch"));
    });
}

#[test]
fn a_dispatch_key_sees_the_variables_of_its_choice() {
    in_each_tier!({
        let relayed = |kind, body| Relayed { kind, body };
        check(&relayed(1, RelayedBody::Word("a".into())), "1,a", None);
        check(&relayed(2, RelayedBody::Number(7)), "2,7", None);
        let wrong = relayed(1, RelayedBody::Number(7));
        check(&wrong, "1,7", Some("selects `Word`"));
    });
}

#[test]
fn a_value_must_differ_from_its_nil_values() {
    in_each_tier!({
        let nils = |word: &str, number| Nils {
            word: Nillable::Value(word.into()),
            number: Nillable::Value(number),
        };
        check(&nils("nones", 10), "nones, 10", None);
        check(&nils("none", 1), "none,  1", Some("nil value"));
        check(&nils("-", 1), "-,  1", Some("nil value"));
        check(&nils("a", 0), "a,  0", Some("nil value"));
    });
}

#[test]
fn what_follows_an_absent_element_must_not_look_like_it() {
    in_each_tier!({
        let gaps = |count, rest: &str| Gaps {
            count,
            id: None,
            colour: None,
            rest: rest.into(),
        };
        check(&gaps(None, "five"), "five", None);
        check(&gaps(Some(4), "5"), "4,5", None);
        check(&gaps(None, "5"), "5", Some("absent `count`"));
        check(&gaps(Some(4), "id=x"), "4,id=x", Some("absent `id`"));
        check(&gaps(Some(4), "Red"), "4,Red", Some("absent `colour`"));
        let bytes = |rest: &[u8]| Bytes {
            wide: None,
            rest: rest.to_vec(),
        };
        check(&bytes(b"a"), "a", None);
        check(&bytes(b"ab"), "ab", Some("absent `wide`"));
    });
}

mod filled {
    tiers! {
        #[derive(Dfdl, Debug)]
        #[dfdl(ref = Outer, representation = "binary")]
        pub struct Packet {
            header: Header,
            #[dfdl(length = "{ ../header/padded }")]
            first: Byte,
            #[dfdl(length = "{ ../header/stored }")]
            second: Byte,
        }

        #[derive(Dfdl, Debug)]
        #[dfdl(ref = Inner, representation = "binary")]
        pub struct Header {
            #[dfdl(output_value_calc = "{ 3 }")]
            padded: u8,
            stored: u8,
        }

        #[derive(Dfdl, Debug)]
        #[dfdl(ref = Inner, representation = "binary")]
        pub struct Byte(u8);
    }

    #[test]
    fn direct_code_fills_to_a_calculated_length_and_refuses_a_stored_one() {
        use dfdl_core::{__private::direct::handles, Dfdl};

        assert_eq!(handles::<direct::Packet>(b"\x03\x01a\0\0b"), (true, true));
        let stale = b"\x03\x02a\0\0b\0";
        assert!(direct::Packet::from_dfdl(stale).unwrap().to_dfdl().is_err());
        assert!(mixed::Packet::from_dfdl(stale).unwrap().to_dfdl().is_err());
        assert!(
            general::Packet::from_dfdl(stale)
                .unwrap()
                .to_dfdl()
                .is_err()
        );
    }
}
