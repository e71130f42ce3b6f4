//! Varints and record descriptor words.

use dfdl_core::prelude::*;
use dfdl_core::{DfdlParse, Options};

#[derive(Dfdl, Debug, PartialEq)]
struct Unsigned(#[dfdl(binary_number_rep = "leb128")] u64);

#[derive(Dfdl, Debug, PartialEq)]
struct Signed(#[dfdl(binary_number_rep = "leb128")] i64);

#[derive(Dfdl, Debug, PartialEq)]
#[dfdl(representation = "binary", byte_order = "littleEndian")]
struct Zigzag(#[dfdl(binary_number_rep = "zigzag")] i32);

#[track_caller]
fn both_ways<T: for<'a> DfdlParse<'a> + PartialEq + std::fmt::Debug>(value: T, data: &[u8]) {
    assert_eq!(value.to_dfdl().unwrap(), data);
    assert_eq!(T::from_dfdl(data).unwrap(), value);
    for length in 0..data.len() {
        assert!(
            T::from_dfdl_partial(&data[..length], &Options::new())
                .unwrap()
                .is_none()
        );
    }
}

fn nine_then(byte: u8, last: u8) -> Vec<u8> {
    [&[byte; 9][..], &[last]].concat()
}

#[test]
fn each_form_has_its_bytes() {
    both_ways(Unsigned(0), &[0]);
    both_ways(Unsigned(624_485), &[0xe5, 0x8e, 0x26]);
    both_ways(Unsigned(u64::MAX), &nine_then(0xff, 1));
    both_ways(Signed(63), &[0x3f]);
    both_ways(Signed(64), &[0xc0, 0]);
    both_ways(Signed(-64), &[0x40]);
    both_ways(Signed(-123_456), &[0xc0, 0xbb, 0x78]);
    both_ways(Signed(i64::MAX), &nine_then(0xff, 0));
    both_ways(Signed(i64::MIN), &nine_then(0x80, 0x7f));
    both_ways(Zigzag(-1), &[1]);
    both_ways(Zigzag(64), &[0x80, 1]);
    both_ways(Zigzag(i32::MIN), &[0xff, 0xff, 0xff, 0xff, 0x0f]);
    assert_eq!(Unsigned::from_dfdl(&[0x81, 0x80, 0]).unwrap(), Unsigned(1));
}

#[test]
fn what_does_not_fit_is_refused() {
    assert!(Unsigned::from_dfdl(&nine_then(0xff, 2)).is_err());
    assert!(Signed::from_dfdl(&nine_then(0xff, 1)).is_err());
    assert!(Zigzag::from_dfdl(&[0x80, 0x80, 0x80, 0x80, 0x10]).is_err());
    let error = Unsigned::from_dfdl(&[0x80; 11]).unwrap_err().to_string();
    assert!(error.contains("at most 10 bytes"), "{error}");
}

#[test]
fn a_varint_is_a_prefix_or_a_calculated_length() {
    #[derive(Dfdl, Debug, PartialEq)]
    struct Inner(#[dfdl(prefix_length_type = leb128)] String);

    #[derive(Dfdl, Debug, PartialEq)]
    struct Outer {
        #[dfdl(
            binary_number_rep = "leb128",
            output_value_calc = "{ dfdl:valueLength(../first, 'bytes') }"
        )]
        length: Hidden<u32>,
        #[dfdl(length = "{ ../length }")]
        first: Inner,
        #[dfdl(prefix_length_type(simple_type = "xs:int", binary_number_rep = "zigzag"))]
        second: Inner,
    }

    let text = "x".repeat(200);
    let inner = [b"\xc8\x01", text.as_bytes()].concat();
    let outer = Outer {
        length: Hidden::default(),
        first: Inner(text.clone()),
        second: Inner(text),
    };
    both_ways(
        outer,
        &[&b"\xca\x01"[..], &inner, b"\x94\x03", &inner].concat(),
    );
}

#[test]
fn a_record_descriptor_word_counts_itself_and_ends_in_zeros() {
    #[derive(Dfdl, Debug, PartialEq)]
    struct Record(#[dfdl(prefix_length_type = "rdw")] Vec<u8>);

    #[derive(Dfdl, Debug, PartialEq)]
    struct Exclusive(
        #[dfdl(prefix_length_type = "rdw", prefix_includes_prefix_length = false)] Vec<u8>,
    );

    both_ways(Record(vec![7]), b"\0\x05\0\0\x07");
    both_ways(Exclusive(vec![7]), b"\0\x01\0\0\x07");
    assert!(Record::from_dfdl(b"\0\x03\0\0").is_err());
    assert!(
        Record::from_dfdl(b"\0\x05\x01\0\x07")
            .unwrap_err()
            .to_string()
            .contains("spanned")
    );
    assert!(Record(vec![0; 65_532]).to_dfdl().is_err());
}

#[test]
fn a_type_may_make_varints_its_default() {
    #[derive(Dfdl, Debug, PartialEq)]
    #[dfdl(
        representation = "binary",
        binary_number_rep = "leb128",
        bit_order = "leastSignificantBitFirst"
    )]
    struct Entry {
        #[dfdl(length = 1, length_units = "bits")]
        flag: bool,
        id: u32,
        #[dfdl(prefix_length_type = u16)]
        name: String,
        ratio: f32,
        #[dfdl(nil_value = "0")]
        parent: Nillable<u16>,
    }

    let entry = Entry {
        flag: true,
        id: 300,
        name: "a".into(),
        ratio: 1.0,
        parent: Nillable::Nil,
    };
    assert_eq!(Entry::from_xml(&entry.to_xml().unwrap()).unwrap(), entry);
    both_ways(entry, b"\x01\xac\x02\x01\0a\0\0\x80\x3f\0");
}
