//! A field whose own type could hold the value still goes through its conversion.

use dfdl_core::Dfdl;

mod halves {
    pub fn parse(doubled: u8) -> Result<u8, &'static str> {
        let half = doubled.is_multiple_of(2).then_some(doubled / 2);
        half.ok_or("it is odd")
    }

    pub fn unparse(half: &u8) -> Result<u8, &'static str> {
        half.checked_mul(2).ok_or("it is too large")
    }
}

mod reversed {
    pub fn parse(text: String) -> Result<String, &'static str> {
        unparse(&text)
    }

    pub fn unparse(text: &str) -> Result<String, &'static str> {
        Ok(text.chars().rev().collect())
    }
}

tiers! {
    use super::{halves, reversed};

    #[derive(Dfdl, Debug)]
    #[dfdl(ref = Outer, format(representation = "binary"))]
    pub struct Packet {
        #[dfdl(with = halves)]
        pub count: u8,
        #[dfdl(with = halves, simple_type = "xs:unsignedByte")]
        pub pair: [u8; 2],
        #[dfdl(via = u8)]
        pub wide: u32,
        #[dfdl(with = halves, simple_type = "xs:unsignedByte", occurs_count = "{ ../count }")]
        pub items: Vec<u8>,
        #[dfdl(with = halves, input_value_calc = "{ ../count + 2 }")]
        pub more: u8,
        pub row: Row,
    }

    #[derive(Dfdl, Debug)]
    #[dfdl(ref = Inner, separator = ",", terminator = ";")]
    pub struct Row {
        #[dfdl(with = halves, assert = "{ . eq ../../count }")]
        pub count: u8,
        #[dfdl(with = reversed)]
        pub name: String,
        #[dfdl(with = reversed)]
        pub first: Option<String>,
        #[dfdl(with = reversed)]
        pub second: Option<String>,
        #[dfdl(with = halves)]
        pub last: Option<u8>,
    }
}

const SAMPLE: &[u8] = b"\x02\x04\x06\x07\x08\x0a2,ab,cd,ef,12;";

agree!(conversions: Packet, SAMPLE);

#[test]
fn each_field_is_converted() {
    let packet = direct::Packet::from_dfdl(SAMPLE).unwrap();
    assert_eq!((packet.count, packet.pair, packet.wide), (1, [2, 3], 7));
    assert_eq!((&packet.items[..], packet.more), (&[4, 5][..], 2));
    let row = &packet.row;
    assert_eq!((row.count, &row.name[..], row.last), (1, "ba", Some(6)));
    assert_eq!(row.second.as_deref(), Some("fe"));
    assert_eq!(packet.to_dfdl().unwrap(), SAMPLE);
}
