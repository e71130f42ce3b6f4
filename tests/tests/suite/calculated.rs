//! Calculated values that depend on lengths (section 17).

use dfdl_core::{Dfdl, ErrorKind, Hidden};

use crate::attributes::both_ways;

#[test]
fn value_length_leaves_out_the_padding_that_content_length_has() {
    #[derive(Dfdl, Debug, PartialEq)]
    #[dfdl(separator = ",")]
    struct Row {
        #[dfdl(output_value_calc = "{ dfdl:valueLength(../text, 'characters') }")]
        value: u32,
        #[dfdl(output_value_calc = "{ dfdl:contentLength(../text, 'bytes') }")]
        content: u32,
        #[dfdl(length = 12, text_pad_kind = "padChar", text_trim_kind = "padChar")]
        text: String,
        #[dfdl(input_value_calc = "{ dfdl:valueLength(../text, 'bytes') }")]
        seen: u32,
    }

    let bytes = Row {
        value: 0,
        content: 0,
        text: "né".into(),
        seen: 0,
    }
    .to_dfdl()
    .unwrap();
    assert_eq!(bytes, "2,12,né         ".as_bytes());
    assert_eq!(Row::from_dfdl(&bytes).unwrap().seen, 3);
}

#[test]
fn lengths_nest_to_any_depth() {
    #[derive(Dfdl, Debug, PartialEq)]
    struct Node {
        #[dfdl(
            terminator = ":",
            output_value_calc = "{ dfdl:valueLength(../body, 'bytes') }"
        )]
        len: Hidden<u32>,
        #[dfdl(length = "{ ../len }")]
        body: Body,
    }

    #[derive(Dfdl, Debug, PartialEq)]
    enum Body {
        Node(Box<Node>),
        Leaf(String),
    }

    let (mut node, mut text) = (
        Node {
            len: Hidden::default(),
            body: Body::Leaf("leaf".into()),
        },
        "4:leaf".to_owned(),
    );
    for _ in 0..30 {
        node = Node {
            len: Hidden::default(),
            body: Body::Node(Box::new(node)),
        };
        text = format!("{}:{text}", text.len());
    }
    both_ways(text.as_bytes(), node);
}

#[test]
fn a_length_counts_the_alignment_that_follows_a_calculated_field() {
    #[derive(Dfdl, Debug, PartialEq)]
    struct Outer {
        #[dfdl(
            representation = "binary",
            output_value_calc = "{ dfdl:valueLength(../inner, 'bytes') }"
        )]
        size: u8,
        inner: Inner,
    }

    #[derive(Dfdl, Debug, PartialEq)]
    struct Inner {
        #[dfdl(
            terminator = ":",
            output_value_calc = "{ dfdl:valueLength(../text, 'bytes') }"
        )]
        len: u32,
        #[dfdl(
            alignment = 8,
            alignment_units = "bytes",
            fill_byte = ".",
            length = "{ ../len }"
        )]
        text: String,
    }

    both_ways(
        b"\x1110:....0123456789",
        Outer {
            size: 17,
            inner: Inner {
                len: 10,
                text: "0123456789".into(),
            },
        },
    );
}

#[test]
fn a_cycle_names_its_members() {
    #[derive(Dfdl)]
    #[dfdl(separator = ",")]
    struct Knot {
        #[dfdl(output_value_calc = "{ dfdl:contentLength(../second, 'bytes') }")]
        first: u32,
        #[dfdl(output_value_calc = "{ dfdl:contentLength(../first, 'bytes') }")]
        second: u32,
    }

    let error = Knot {
        first: 0,
        second: 0,
    }
    .to_dfdl()
    .unwrap_err();
    assert_eq!(error.kind(), ErrorKind::SchemaDefinition);
    assert!(
        error.message().contains("/Knot/first, /Knot/second"),
        "{error}"
    );
}
