//! Seeded properties: what is written reads back, and damaged data gives a value or an error.

use dfdl_core::Nillable;
use dfdl_core::stream::Messages;
use dfdl_core::{Decimal, Dfdl, DfdlParse, ErrorKind, Hidden, Options};
use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed};

#[derive(Dfdl, Debug, PartialEq)]
#[dfdl(representation = "binary", length_units = "bits")]
struct Widths {
    width: u8,
    #[dfdl(length = 3)]
    shift: u8,
    #[dfdl(length = "{ ../width }")]
    big: i64,
    #[dfdl(length = "{ ../width }", byte_order = "littleEndian")]
    little: i64,
    #[dfdl(
        alignment = 8,
        length = "{ ../width }",
        byte_order = "littleEndian",
        bit_order = "leastSignificantBitFirst"
    )]
    least: i64,
}

macro_rules! escaped {
    ($name:ident, $encoding:literal, $($scheme:tt)*) => {
        #[derive(Dfdl, Debug, PartialEq)]
        #[dfdl(separator = ", ::", terminator = "%LF;", format(encoding = $encoding, escape_scheme($($scheme)*)))]
        struct $name([String; 3]);
    };
}
escaped!(
    Quoted,
    "UTF-8",
    escape_kind = "escapeBlock",
    escape_block_start = "\"",
    escape_block_end = "\"",
    escape_escape_character = "\""
);
escaped!(
    Slashed,
    "UTF-16LE",
    escape_kind = "escapeCharacter",
    escape_character = "/",
    escape_escape_character = "/"
);
escaped!(
    Bracketed,
    "IBM037",
    escape_kind = "escapeBlock",
    escape_block_start = "((",
    escape_block_end = "))",
    escape_escape_character = "/"
);
escaped!(
    Marked,
    "ISO-8859-1",
    escape_kind = "escapeCharacter",
    escape_character = "/",
    escape_escape_character = "("
);

/// Either the value is refused, or it reads back.
fn reads_back<T: for<'a> DfdlParse<'a> + PartialEq + std::fmt::Debug>(value: T) -> bool {
    let Ok(bytes) = value.to_dfdl() else {
        return false;
    };
    assert_eq!(
        T::from_dfdl(&bytes).unwrap(),
        value,
        "{:?}",
        String::from_utf8_lossy(&bytes)
    );
    true
}

proptest! {
    #![proptest_config(Config { rng_seed: RngSeed::Fixed(1), failure_persistence: None, cases: 1000, ..Config::default() })]

    #[test]
    fn integers_of_any_width_and_order(width in 2_u8..=64, word: i64) {
        let value = word >> (64 - width);
        let widths = Widths { width, shift: 5, big: value, little: value, least: value };
        prop_assert!(reads_back(widths));
    }

    #[test]
    fn text_under_any_escape_scheme(texts in prop::array::uniform3("[a,:/\"()é\n]{0,6}")) {
        prop_assert!(reads_back(Quoted(texts.clone())));
        prop_assert!(reads_back(Slashed(texts.clone())));
        reads_back(Bracketed(texts.clone()));
        reads_back(Marked(texts));
    }
}

#[derive(Dfdl, Debug, PartialEq)]
#[dfdl(representation = "binary")]
struct Sample {
    #[dfdl(length = 4, length_units = "bits")]
    kind: u8,
    #[dfdl(
        length = 12,
        length_units = "bits",
        output_value_calc = "{ dfdl:valueLength(../fields, 'bytes') }"
    )]
    len: Hidden<u16>,
    #[dfdl(length = "{ ../len }")]
    fields: Fields,
    #[dfdl(
        binary_number_rep = "packed",
        binary_decimal_virtual_point = 2,
        length = 3
    )]
    price: Decimal,
    #[dfdl(prefix_length_type = u8, encoding = "UTF-16BE", occurs_count = "{ ../kind }")]
    names: Vec<String>,
    row: Quoted,
}

#[derive(Dfdl, Debug, PartialEq)]
#[dfdl(separator = "%WSP*;;", separator_suppression_policy = "trailingEmpty")]
struct Fields(
    #[dfdl(nil_kind = "literalValue", nil_value = "-")] Nillable<f64>,
    Option<dfdl_core::Date>,
    Vec<Field>,
);

#[derive(Dfdl, Debug, PartialEq)]
enum Field {
    #[dfdl(length_pattern = "[0-9]+")]
    Number(u16),
    #[dfdl(initiator = "[", terminator = "]")]
    Nested(Box<Fields>),
    Flag(bool),
}

#[test]
fn every_truncation_and_change_of_a_byte_gives_a_value_or_an_error() {
    let sample =
        b"\x20\x1e1.5 ;2024-02-29;7;[-;;true];12\x12\x34\x5d\x02\x00a\x00x,\"y,\"\"\"::z\n";
    let original = Sample::from_dfdl(sample).unwrap();
    assert!(reads_back(original));
    let check = |data: &[u8]| {
        let whole = Sample::from_dfdl(data);
        let validated = Sample::from_dfdl_with(data, &Options::new().validate(true));
        assert_eq!(
            whole.as_ref().ok(),
            validated.as_ref().ok().map(|parsed| &parsed.value)
        );
        match whole {
            Ok(value) => assert_eq!(
                Messages::<Sample, _>::new(data).next().unwrap().unwrap(),
                value
            ),
            Err(error) => assert_eq!(
                error.kind(),
                ErrorKind::Parse,
                "{error}\n{}",
                error.excerpt(data)
            ),
        }
    };
    for at in 0..sample.len() {
        check(&sample[..at]);
        assert!(
            Sample::from_dfdl_partial(&sample[..at], &Options::new())
                .unwrap()
                .is_none()
        );
        for byte in 0..=u8::MAX {
            let mut changed = *sample;
            changed[at] = byte;
            check(&changed);
        }
    }
}
