//! `checksum(...)`

use dfdl_core::prelude::*;
use dfdl_core::{Options, stream};

#[test]
fn each_algorithm_gives_its_check_value() {
    macro_rules! check {
        ($($algorithm:literal $value:literal)*) => {$({
            #[derive(Dfdl)]
            #[dfdl(representation = "binary")]
            struct Summed([u8; 9], #[dfdl(checksum(algorithm = $algorithm))] u64);

            let data = Summed(*b"123456789", 0).to_dfdl().unwrap();
            assert_eq!(Summed::from_dfdl(&data).unwrap().1, $value, $algorithm);
        })*};
    }
    check! {
        "crc8" 0xf4 "crc8-maxim" 0xa1 "crc16" 0xbb3d "crc16-ccitt-false" 0x29b1 "crc16-kermit" 0x2189
        "crc16-modbus" 0x4b37 "crc16-x25" 0x906e "crc16-xmodem" 0x31c3 "crc32" 0xcbf4_3926 "crc32c" 0xe306_9283
        "crc32-bzip2" 0xfc89_1918 "crc32-mpeg2" 0x0376_e6e7 "crc64-ecma" 0x6c40_df5f_0b49_7347
        "crc64-xz" 0x995d_c9bb_df19_39fa "xor8" 0x31 "sum8" 0xdd "sum16" 0x1dd "sum32" 0x1dd "internet" 0xf62a
    }
}

#[derive(Dfdl, Debug, PartialEq)]
#[dfdl(separator = ",", terminator = ";")]
struct Line {
    name: String,
    first: Option<u8>,
    second: Option<u8>,
    #[dfdl(
        checksum(algorithm = "sum8", from = "first"),
        length = 2,
        text_standard_base = 16,
        hex_case = "upper"
    )]
    sum: u8,
}

fn line(first: Option<u8>, second: Option<u8>) -> Line {
    Line {
        name: "n".into(),
        first,
        second,
        sum: 0,
    }
}

#[test]
fn only_the_separators_between_the_members_are_covered() {
    for (value, data) in [
        (line(Some(1), Some(2)), "n,1,2,8F;"),
        (line(None, Some(2)), "n,,2,5E;"),
        (line(Some(1), None), "n,1,,5D;"),
        (line(None, None), "n,,,2C;"),
        (line(Some(100), Some(11)), "n,100,11,1F;"),
        (line(Some(255), Some(9)), "n,255,9,01;"),
    ] {
        let written = value.to_dfdl_with(&Options::new().verify(true)).unwrap();
        assert_eq!(String::from_utf8(written.bytes).unwrap(), data);
    }
}

#[test]
fn the_error_has_both_values_and_the_place() {
    let error = Line::from_dfdl(b"n,1,2,8E;").unwrap_err();
    assert_eq!((error.path(), error.bit_offset()), ("/Line/sum", Some(48)));
    let text = error.to_string();
    assert!(
        text.contains("143 (0x8F)") && text.contains("found 142 (0x8E)"),
        "{text}"
    );
}

#[test]
fn an_infoset_may_leave_it_out() {
    let xml =
        Line::from_xml("<Line><name>n</name><first>1</first><second>2</second></Line>").unwrap();
    assert_eq!(xml.to_dfdl().unwrap(), b"n,1,2,8F;");
    let parsed = Line::from_dfdl(b"n,1,2,8f;").unwrap();
    assert_eq!(
        Line::from_json(&parsed.to_json().unwrap()).unwrap().sum,
        0x8f
    );
}

#[test]
fn a_function_may_give_any_simple_value() {
    fn ends(bytes: &[u8]) -> Result<[u8; 2], &'static str> {
        Ok([
            *bytes.first().ok_or("nothing to sum")?,
            bytes[bytes.len() - 1],
        ])
    }

    #[derive(Dfdl, Debug)]
    struct Summed(
        #[dfdl(terminator = "!")] String,
        #[dfdl(checksum(with = ends))] [u8; 2],
    );

    assert_eq!(Summed("abc".into(), [0; 2]).to_dfdl().unwrap(), b"abc!a!");
    assert!(Summed::from_dfdl(b"abc!a!").is_ok() && Summed::from_dfdl(b"abc!b!").is_err());
}

#[test]
fn it_covers_other_checksums_and_lengths_that_are_known_late() {
    #[derive(Dfdl, Debug)]
    #[dfdl(representation = "binary")]
    struct Header {
        #[dfdl(checksum(algorithm = "xor8", from = "length"))]
        outer: Hidden<u8>,
        #[dfdl(output_value_calc = "{ dfdl:valueLength(../../body, 'bytes') }")]
        length: Hidden<u8>,
        #[dfdl(checksum(algorithm = "sum8", from = "length", to = "tag", blank = 1))]
        inner: Hidden<u8>,
        tag: u8,
    }

    #[derive(Dfdl, Debug)]
    struct Packet {
        header: Header,
        #[dfdl(length = "{ ../header/length }")]
        body: Body,
        #[dfdl(checksum(algorithm = "sum16"))]
        total: Hidden<u16>,
    }

    #[derive(Dfdl, Debug)]
    struct Body(String);

    let header = Header {
        outer: Hidden::default(),
        length: Hidden::default(),
        inner: Hidden::default(),
        tag: 4,
    };
    let data = Packet {
        header,
        body: Body("hi".into()),
        total: Hidden::default(),
    }
    .to_dfdl()
    .unwrap();
    assert_eq!(data, b"\x01\x02\x07\x04hi223");
    assert_eq!(Packet::from_dfdl(&data).unwrap().body.0, "hi");
}

#[test]
fn it_is_checked_in_each_item_of_a_stream_and_refused_around_them() {
    #[derive(Dfdl, Debug)]
    struct File {
        lines: Vec<Line>,
    }

    #[derive(Dfdl, Debug)]
    struct Summed {
        lines: Vec<Line>,
        #[dfdl(checksum(algorithm = "sum8"))]
        sum: u8,
    }

    let data = &b"n,1,2,8F;n,,,2C;n,,,00;"[..];
    let items = stream::Items::<File, Line, _>::new(data).unwrap();
    assert_eq!(
        items.map(|item| item.is_ok()).collect::<Vec<_>>(),
        [true, true, false]
    );
    let refused = stream::Items::<Summed, Line, _>::new(data);
    assert!(refused.is_err_and(|error| error.to_string().contains("checksum")));
}

#[test]
fn a_last_checksum_may_vary_in_width_and_wait_for_a_length() {
    #[derive(Dfdl, Debug)]
    #[dfdl(separator = "|", separator_position = "postfix")]
    struct Header {
        #[dfdl(output_value_calc = "{ dfdl:valueLength(../body, 'bytes') }")]
        length: Hidden<u8>,
        body: Body,
        #[dfdl(checksum(algorithm = "sum16"))]
        sum: Hidden<u16>,
    }

    #[derive(Dfdl, Debug)]
    struct Body(String);

    #[derive(Dfdl, Debug)]
    struct Outer(#[dfdl(prefix_length_type = u8)] Header);

    let header = Header {
        length: Hidden::default(),
        body: Body("z".repeat(10)),
        sum: Hidden::default(),
    };
    let written = Outer(header)
        .to_dfdl_with(&Options::new().verify(true).validate(true))
        .unwrap();
    assert_eq!(written.bytes, b"\x1310|zzzzzzzzzz|1565|");
}

#[test]
fn what_it_covers_must_be_whole_bytes() {
    #[derive(Dfdl, Debug)]
    #[dfdl(representation = "binary", length_units = "bits")]
    struct Odd(
        #[dfdl(length = 4)] u8,
        #[dfdl(length = 4)] u8,
        #[dfdl(checksum(algorithm = "sum8", from = "field1"))] u8,
    );

    for error in [
        Odd(1, 2, 0).to_dfdl().unwrap_err(),
        Odd::from_dfdl(&[1, 1]).unwrap_err(),
    ] {
        assert!(
            error.to_string().contains("start and end on a byte"),
            "{error}"
        );
    }
}
