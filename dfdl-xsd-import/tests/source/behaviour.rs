//! Imported types mean what their schemas mean.

use std::net::Ipv4Addr;

use dfdl_core::prelude::*;

use crate::{exact, four_numbers, hostile, namespaces, shapes, shapes_with_serde};

/// The data of the two examples in section 1.2 of the standard.
const BINARY: &[u8] = b"\0\0\0\x05\0\x77\x9e\x8c\x16\x9a\x54\xdd\x0a\x1b\x4a\x3f\xce\x29\x46\xf6";
const TEXT: &[u8] = b"5,7839372,8.6E-200,-7.1E8";

/// Checks that a type reads those four numbers from the data, and writes the data again.
macro_rules! assert_four_numbers {
    ($ty:ty, $data:expr) => {
        let value = <$ty>::from_dfdl($data).unwrap();
        assert_eq!(
            (value.w, value.x, value.y, value.z),
            (5, 7_839_372, 8.6e-200, -7.1e8)
        );
        assert_eq!(value.to_dfdl().unwrap(), $data);
    };
}

#[test]
fn the_standards_examples_imported() {
    assert_four_numbers!(four_numbers::Binary, BINARY);
    assert_four_numbers!(four_numbers::Text, TEXT);
}

#[test]
fn the_standards_examples_by_hand() {
    #[derive(Dfdl)]
    #[dfdl(representation = "binary")]
    struct Binary {
        w: i32,
        x: i32,
        y: f64,
        z: f32,
    }

    #[derive(Dfdl)]
    #[dfdl(separator = ",")]
    struct Text {
        w: i32,
        x: i32,
        #[dfdl(text_number_pattern = "0.0E+000")]
        y: f64,
        #[dfdl(text_number_pattern = "0.0E0")]
        z: f32,
    }

    assert_four_numbers!(Binary, BINARY);
    assert_four_numbers!(Text, TEXT);
}

#[test]
fn hostile_text_stays_text() {
    let data = "a\"#\\\u{202e}b\"#*/\"c\"#n7\"#d".as_bytes();
    let value = hostile::ResultType::from_dfdl(data).unwrap();
    assert_eq!(
        [&value.r#type, &value.type_2, &value.self_field],
        ["a", "b", "c"]
    );
    assert_eq!(value.a_b_c, hostile::ResultOption::None(7));
    assert_eq!(value.größe.as_ref().unwrap().r#gen, "d");
    assert_eq!(value.to_dfdl().unwrap(), data);
}

#[test]
fn paths_tell_namespaces_apart() {
    let order = namespaces::Order::from_dfdl(b"1,3,abc,d").unwrap();
    assert_eq!((order.code.as_str(), order.note.as_str()), ("abc", "d"));
}

#[test]
fn the_infoset_has_each_namespace() {
    let order = namespaces::Order::from_dfdl(b"1,3,abc,d").unwrap();
    let xml = order.to_xml().unwrap();
    let document = roxmltree::Document::parse(&xml).unwrap();
    let elements = document.descendants().filter(roxmltree::Node::is_element);
    let names: Vec<_> = elements
        .map(|node| {
            (
                node.tag_name().namespace().unwrap_or(""),
                node.tag_name().name(),
            )
        })
        .collect();
    let (orders, parts) = ("urn:example:orders", "urn:example:parts");
    assert_eq!(
        names,
        [
            (orders, "order"),
            ("", "size"),
            (parts, "size"),
            (orders, "code"),
            ("", "note")
        ]
    );
    assert_eq!(namespaces::Order::from_xml(&xml).unwrap(), order);
}

const DRAWING: &[u8] = b"\x02\x01\x02\x03\x04\x0a\x02hi\x02me\xff\xfe\x01\0\0\0\0\0\0\0\0\xca\xfe";

#[test]
fn each_shape_has_its_rust_type() {
    use shapes::{Address, Colour, Drawing, FromGroup, Point, Shape};

    let (from, to) = (Point { xy: [1, 2] }, Point { xy: [3, 4] });
    let drawing = Drawing {
        tag: Hidden::default(),
        shape: Shape::FromGroup(FromGroup { from, to }),
        colour: Colour::Value50Grey,
        title: "hi",
        author: Some("me"),
        small: -2_i64,
        large: 1_u128 << 64,
        scaled: BigInt::from(-20),
        rest: &[0xca, 0xfe],
    };
    assert_eq!(Drawing::from_dfdl(DRAWING).unwrap(), drawing);
    assert_eq!(drawing.to_dfdl().unwrap(), DRAWING);
    assert_eq!(
        Address::from_dfdl(b"@\x7f\0\0\x01").unwrap().address,
        Ipv4Addr::LOCALHOST
    );
}

#[test]
fn serde_sees_all_but_what_is_hidden() {
    let drawing = shapes_with_serde::Drawing::from_dfdl(DRAWING).unwrap();
    let json = serde_json::to_string(&drawing).unwrap();
    assert!(
        json.starts_with(r#"{"shape":{"FromGroup":{"from":{"xy":[1,2]}"#),
        "{json}"
    );
    let copy: shapes_with_serde::Drawing = serde_json::from_str(&json).unwrap();
    assert_eq!(copy.to_dfdl().unwrap(), DRAWING);
}

const ENTRY: &[u8] = b"13:14:15.123456;-18446744073709551617;1.25;0;7;r0.0000000001;r-";

#[test]
fn every_digit_travels_through_serde() {
    let json = serde_json::to_string(&exact::Entry::from_dfdl(ENTRY).unwrap()).unwrap();
    assert_eq!(
        json,
        r#"{"at":"13:14:15.123456","serial":"-18446744073709551617","price":"1.25","pair":["0","7"],"rate":[{"Value":"0.0000000001"},"Nil"],"extra":null}"#
    );
    let copy: exact::Entry = serde_json::from_str(&json).unwrap();
    assert_eq!(copy.to_dfdl().unwrap(), ENTRY);
}

#[test]
fn serde_reads_the_forms_of_the_number_types_and_never_rounds() {
    let read = |price: &str| {
        serde_json::from_str::<exact::Entry>(&format!(
            r#"{{"at":"13:14:15.123456","serial":[-1,[1,0,1]],"price":{price},"pair":[[0,[]],7],"rate":[{{"Value":"1E-10"}},"Nil"]}}"#
        ))
    };
    for price in [r#""1.25""#, "1.25"] {
        assert_eq!(read(price).unwrap().to_dfdl().unwrap(), ENTRY);
    }
    for price in [
        r#""0.12345678901234567890123456789012""#,
        "0.12345678901234567891",
        r#""1e2000000000""#,
    ] {
        assert!(read(price).is_err(), "{price}");
    }
}
