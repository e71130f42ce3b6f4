//! Calculated values that depend on lengths (section 17).

use dfdl_core::{Dfdl, ErrorKind, Hidden, Options};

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

#[test]
fn a_length_is_put_in_place_in_the_byte_order_that_it_had_there() {
    #[derive(Dfdl, Debug, PartialEq)]
    #[dfdl(representation = "binary", direct = false)]
    struct Packet {
        header: Header,
        #[dfdl(length = "{ ../header/len }")]
        body: Body,
    }

    #[derive(Dfdl, Debug, PartialEq)]
    #[dfdl(representation = "binary", direct = false)]
    struct Header {
        #[dfdl(length = 3, length_units = "bits")]
        flags: u8,
        #[dfdl(length = 13, length_units = "bits")]
        #[dfdl(output_value_calc = "{ dfdl:valueLength(../../body, 'bytes') }")]
        len: u16,
        #[dfdl(byte_order = "{ if (../flags eq 7) then 'littleEndian' else 'bigEndian' }")]
        #[dfdl(output_value_calc = "{ ../len + 256 }")]
        more: u16,
        #[dfdl(
            representation = "text",
            length = 2,
            text_pad_kind = "padChar",
            text_trim_kind = "padChar"
        )]
        #[dfdl(text_number_pad_character = "0", text_number_justification = "right")]
        #[dfdl(output_value_calc = "{ ../len }")]
        digits: u8,
    }

    #[derive(Dfdl, Debug, PartialEq)]
    #[dfdl(representation = "binary", direct = false)]
    struct Body(Vec<u16>);

    let packet = |words| Packet {
        header: Header {
            flags: 7,
            len: 0,
            more: 0,
            digits: 0,
        },
        body: Body(vec![0x4142; words]),
    };
    assert_eq!(packet(2).to_dfdl().unwrap(), b"\xe0\x04\x04\x0104ABAB");
    let error = packet(50).to_dfdl().unwrap_err();
    assert_eq!(
        (error.path(), error.byte_offset()),
        ("/Packet/header/digits", Some(7))
    );
}

#[test]
fn a_length_stays_right_when_a_prefix_moves_its_placeholder() {
    #[derive(Dfdl)]
    #[dfdl(direct = false)]
    struct Message {
        #[dfdl(prefix_length_type = Digits)]
        head: Head,
        tail: Tail,
    }

    #[derive(dfdl_core::DfdlFormat)]
    #[dfdl(simple_type = "xs:int", length = 1)]
    struct Digit;

    #[derive(dfdl_core::DfdlFormat)]
    #[dfdl(simple_type = "xs:int", prefix_length_type = Digit)]
    struct Digits;

    #[derive(Dfdl)]
    #[dfdl(initiator = "<", direct = false)]
    struct Head(
        #[dfdl(
            length = 1,
            output_value_calc = "{ dfdl:valueLength(../../tail, 'bytes') }"
        )]
        u8,
    );

    #[derive(Dfdl)]
    #[dfdl(direct = false)]
    struct Tail(String);

    let message = Message {
        head: Head(0),
        tail: Tail("abc".into()),
    };
    assert_eq!(message.to_dfdl().unwrap(), b"12<3abc");
}

#[test]
fn a_length_that_comes_through_an_instance_of_a_variable() {
    #[derive(Dfdl)]
    #[dfdl(define_variable(name = "size", type = "xs:int"), direct = false)]
    struct Packets {
        packet: Vec<Packet>,
    }

    #[derive(Dfdl)]
    #[dfdl(format(fill_byte = "."), direct = false)]
    struct Packet {
        header: Header,
        #[dfdl(length = "{ ../header/len }")]
        body: Body,
    }

    #[derive(Dfdl)]
    #[dfdl(
        direct = false,
        new_variable_instance(
            name = "size",
            default_value = "{ dfdl:valueLength(../body, 'bytes') }"
        )
    )]
    struct Header {
        #[dfdl(
            length = 1,
            output_value_calc = "{ if ($size lt 3) then 3 else $size }"
        )]
        len: u8,
    }

    #[derive(Dfdl)]
    #[dfdl(direct = false)]
    struct Body(String);

    let packet = |text: &str| Packet {
        header: Header { len: 0 },
        body: Body(text.into()),
    };
    let packets = Packets {
        packet: vec![packet("abcd"), packet("e"), packet("fghij")],
    };
    let written = packets.to_dfdl_with(&Options::new().strict_unparse(false));
    assert_eq!(written.unwrap().bytes, b"4abcd3e..5fghij");
}
