//! The built-in layers, and one of the user's.

use dfdl_core::layer::{Decoded, Layer, LayerContext, LayerError};
use dfdl_core::{Dfdl, ErrorKind, Hidden};

use crate::attributes::both_ways;

macro_rules! layered {
    ($name:ident, $layer:literal) => {
        #[derive(Dfdl, Debug, PartialEq)]
        #[dfdl(layer = $layer)]
        struct $name(String);
    };
}

#[test]
fn base64_is_written_in_lines() {
    layered!(Text, "b:base64_MIME");
    both_ways(b"aGVsbG8=", Text("hello".into()));
    both_ways(
        format!("{}\r\nYWFh", "YWFh".repeat(19)).as_bytes(),
        Text("a".repeat(60)),
    );
    assert_eq!(Text::from_dfdl(b"QU*J\xffD").unwrap().0, "ABC");
    assert_eq!(Text::from_dfdl(b"QR=\r\n=").unwrap().0, "A");
    assert!(Text::from_dfdl(b"QQ==QQ==").is_err());
    assert_eq!(Text::from_dfdl(b"a*").unwrap_err().kind(), ErrorKind::Parse);
}

#[test]
fn gzip_finds_its_own_end_and_has_a_length() {
    layered!(Packed, "gz:gzip");

    #[derive(Dfdl, Debug, PartialEq)]
    struct Envelope {
        #[dfdl(
            representation = "binary",
            output_value_calc = "{ dfdl:valueLength(../packed, 'bytes') }"
        )]
        size: Hidden<u8>,
        packed: Packed,
        after: String,
    }

    let envelope = Envelope {
        size: Hidden::default(),
        packed: Packed("ab".repeat(500)),
        after: "end".into(),
    };
    let bytes = envelope.to_dfdl().unwrap();
    assert_eq!(
        (usize::from(bytes[0]), &bytes[1..3]),
        (bytes.len() - 4, &[0x1f, 0x8b][..])
    );
    assert_eq!(Envelope::from_dfdl(&bytes).unwrap(), envelope);
    assert!(Envelope::from_dfdl(&bytes[..bytes.len() - 8]).is_err());
}

#[test]
fn gzip_reads_all_its_members() {
    layered!(Packed, "gz:gzip");

    #[derive(Dfdl, Debug, PartialEq)]
    #[dfdl(layer = "gz:gzip")]
    struct Pair(#[dfdl(length = 2)] String);

    #[derive(Dfdl, Debug, PartialEq)]
    struct Pairs(Vec<Pair>);

    let member = |text: &str| Packed(text.into()).to_dfdl().unwrap();
    let data = ["ab", "", "cd"].map(member).concat();
    assert_eq!(Packed::from_dfdl(&data).unwrap().0, "abcd");
    assert!(Packed::from_dfdl(&data[..data.len() - 1]).is_err());
    // A sequence that ends with a member leaves the others to what follows it.
    let pairs = [Pair("ab".into()), Pair("cd".into())];
    assert_eq!(Pairs::from_dfdl(&data).unwrap().0, pairs);
}

#[test]
fn bytes_swap_in_words() {
    layered!(Two, "s:twobyteswap");
    layered!(Four, "s:fourbyteswap");
    both_ways(b"badce", Two("abcde".into()));
    both_ways(b"dcbahgfe", Four("abcdefgh".into()));
}

#[test]
fn long_lines_fold() {
    layered!(Mail, "f:lineFolded_IMF");
    layered!(Calendar, "f:lineFolded_iCalendar");
    let long = "a".repeat(74);
    both_ways(
        format!("{long}\r\n bbbbbb\r\nc").as_bytes(),
        Mail(format!("{long} bbbbbb\r\nc")),
    );
    both_ways(
        format!("{long}\r\n éb").as_bytes(),
        Calendar(format!("{long}éb")),
    );
    assert!(Mail("a\r\n b".into()).to_dfdl().is_err());
}

#[test]
fn a_mark_or_a_length_bounds_borrowed_content() {
    #[derive(Dfdl, Debug, PartialEq)]
    #[dfdl(
        define_variable(name = "m:boundaryMark", default_value = "--"),
        define_variable(name = "m:layerEncoding", default_value = "ASCII")
    )]
    #[dfdl(define_variable(name = "n:fixedLength", type = "xs:unsignedInt", default_value = "3"))]
    struct Parts<'a>(Marked<'a>, Fixed<'a>, &'a str);

    #[derive(Dfdl, Debug, PartialEq)]
    #[dfdl(layer = "m:boundaryMark")]
    struct Marked<'a>(&'a str);

    #[derive(Dfdl, Debug, PartialEq)]
    #[dfdl(layer = "n:fixedLength")]
    struct Fixed<'a>(&'a str);

    let parts = Parts(Marked("a-b"), Fixed("cde"), "f");
    assert_eq!(Parts::from_dfdl(b"a-b--cdef").unwrap(), parts);
    assert_eq!(parts.to_dfdl().unwrap(), b"a-b--cdef");
    assert!(Parts(Marked("a-"), Fixed("cde"), "").to_dfdl().is_err());
    assert!(Parts(Marked("a"), Fixed("cd"), "").to_dfdl().is_err());
}

#[test]
fn the_ipv4_checksum_is_computed_in_both_directions() {
    #[derive(Dfdl, Debug, PartialEq)]
    #[dfdl(define_variable(name = "ip:IPv4Checksum", type = "xs:unsignedShort"))]
    struct Packet {
        header: Header,
        #[dfdl(input_value_calc = "{ $ip:IPv4Checksum }")]
        computed: u16,
    }

    #[derive(Dfdl, Debug, PartialEq)]
    #[dfdl(layer = "ip:IPv4Checksum", representation = "binary")]
    struct Header([u16; 10]);

    let words = [
        0x4500, 0x0014, 0, 0, 0x4001, 0, 0x0a00, 0x0001, 0x0a00, 0x0002,
    ];
    let bytes = Packet {
        header: Header(words),
        computed: 0,
    }
    .to_dfdl()
    .unwrap();
    let packet = Packet::from_dfdl(&bytes).unwrap();
    assert_eq!((packet.header.0[5], packet.computed), (0x66e7, 0x66e7));
}

/// Ends its content with the sum of the bytes, and publishes the sum.
struct Summed;

fn sum(bytes: &[u8]) -> u8 {
    bytes.iter().fold(0, |sum, &byte| sum.wrapping_add(byte))
}

impl Layer for Summed {
    fn decode<'d>(
        input: &'d [u8],
        context: &mut LayerContext<'_>,
    ) -> Result<Decoded<'d>, LayerError> {
        match input.split_last() {
            Some((&last, content)) if last == sum(content) => {
                context.set("sum", last).map(|()| Decoded::rest(content))
            }
            _ => Err(LayerError::new("the sum is wrong")),
        }
    }

    fn encode(
        content: &[u8],
        out: &mut Vec<u8>,
        context: &mut LayerContext<'_>,
    ) -> Result<(), LayerError> {
        out.extend(content.iter().chain([&sum(content)]));
        context.set("sum", sum(content))
    }
}

#[test]
fn a_layer_of_the_users_sees_calculated_values() {
    #[derive(Dfdl, Debug, PartialEq)]
    #[dfdl(layer(name = "my:summed", with = Summed), define_variable(name = "my:sum", type = "xs:unsignedByte"))]
    struct Frame {
        #[dfdl(
            representation = "binary",
            output_value_calc = "{ dfdl:valueLength(../body, 'bytes') }"
        )]
        len: u8,
        body: Vec<u8>,
    }

    both_ways(
        &[2, 10, 20, 32],
        Frame {
            len: 2,
            body: vec![10, 20],
        },
    );
    assert_eq!(
        Frame::from_dfdl(&[2, 10, 20, 33]).unwrap_err().message(),
        "the sum is wrong"
    );
}
