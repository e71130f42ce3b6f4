//! Enums that are integers, and the variant marked `other`.

use dfdl_core::Options;
use dfdl_core::prelude::*;

#[derive(Dfdl, Debug, PartialEq, Clone, Copy)]
#[repr(u8)]
enum Kind {
    Data = 1,
    Ack = 2,
    #[dfdl(other)]
    Unknown(u8),
}

const BASE: u16 = 0x100;

#[derive(Dfdl, Debug, PartialEq)]
#[dfdl(byte_order = "littleEndian")]
#[repr(u16)]
enum Closed {
    First = BASE + 1,
    Second,
}

#[derive(Dfdl, Debug, PartialEq)]
#[dfdl(representation = "binary")]
struct Packet {
    #[dfdl(assert = "{ . ne 0 }")]
    kind: Kind,
    #[dfdl(length = "{ ../kind }")]
    body: String,
    #[dfdl(initiator = ";")]
    last: Option<Closed>,
}

fn findings<'a, T: dfdl_core::DfdlParse<'a>>(data: &'a [u8]) -> Vec<String> {
    let parsed = T::from_dfdl_with(data, &Options::new().validate(true)).unwrap();
    parsed
        .findings
        .iter()
        .map(|finding| finding.path().to_owned())
        .collect()
}

#[test]
fn an_enum_with_a_repr_is_its_integer() {
    assert_eq!(Kind::from_dfdl(&[2]).unwrap(), Kind::Ack);
    assert_eq!(Kind::from_dfdl(&[3]).unwrap(), Kind::Unknown(3));
    assert_eq!(Kind::Unknown(9).to_dfdl().unwrap(), [9]);
    assert_eq!(Closed::Second.to_dfdl().unwrap(), [2, 1]);
    assert_eq!(Closed::from_dfdl(&[1, 1]).unwrap(), Closed::First);
    let error = Closed::from_dfdl(&[3, 1]).unwrap_err().to_string();
    assert!(
        error.contains("one of the values") && error.contains("03 01"),
        "{error}"
    );
}

#[test]
fn expressions_and_infosets_see_the_number() {
    let data = b"\x03abc;\x02\x01";
    let packet = Packet::from_dfdl(data).unwrap();
    assert_eq!(
        (packet.kind, &*packet.body, &packet.last),
        (Kind::Unknown(3), "abc", &Some(Closed::Second))
    );
    assert_eq!(
        packet
            .to_dfdl_with(&Options::new().verify(true))
            .unwrap()
            .bytes,
        data
    );
    assert!(Packet::from_dfdl(b"\0").is_err());
    let (xml, json) = (packet.to_xml().unwrap(), packet.to_json().unwrap());
    assert!(
        xml.contains("<kind>3</kind>") && xml.contains("<last>258</last>"),
        "{xml}"
    );
    assert_eq!(Packet::from_xml(&xml).unwrap(), packet);
    assert_eq!(Packet::from_json(&json).unwrap(), packet);
    assert_eq!(findings::<Packet>(data), ["/Packet/kind"]);
    assert_eq!(findings::<Packet>(b"\x01a"), [""; 0]);
}

#[test]
fn other_cannot_hold_a_listed_value() {
    let error = Kind::Unknown(1).to_dfdl().unwrap_err().to_string();
    assert!(error.contains("marked `other`"), "{error}");
    assert!(
        Row {
            code: Code::Other("A".into()),
            ..Row::default()
        }
        .to_dfdl()
        .is_err()
    );
    assert!(
        Row {
            protocol: Protocol::Other(6),
            ..Row::default()
        }
        .to_dfdl()
        .is_err()
    );
}

#[test]
fn it_can_be_a_type_argument_or_a_group() {
    #[derive(Dfdl, Debug, PartialEq)]
    struct Pair<T>(T, #[dfdl(group)] Kind);

    let pair = Pair::<Kind>::from_dfdl(&[1, 7]).unwrap();
    assert_eq!(pair, Pair(Kind::Data, Kind::Unknown(7)));
    assert_eq!(pair.to_dfdl().unwrap(), [1, 7]);
}

#[test]
fn variants_that_initiators_tell_apart_stay_a_choice() {
    #[derive(Dfdl, Debug, PartialEq)]
    #[repr(u8)]
    enum Answer {
        #[dfdl(initiator = "Y")]
        Yes = 1,
        #[dfdl(initiator = "N")]
        No = 0,
    }

    assert_eq!(Answer::from_dfdl(b"N").unwrap(), Answer::No);
}

#[derive(DfdlEnum, Debug, Default, PartialEq)]
enum Code {
    #[default]
    A,
    B,
    #[dfdl(other)]
    Other(String),
}

#[derive(DfdlEnum, Debug, Default, PartialEq)]
#[dfdl(rep_type = u8)]
#[repr(u8)]
enum Protocol {
    #[default]
    Tcp = 6,
    #[dfdl(other)]
    Other(u8),
}

#[derive(DfdlEnum, Debug, Default, PartialEq)]
#[dfdl(simple_type = "xs:int")]
enum Level {
    #[default]
    #[dfdl(rep_values = 5)]
    High,
    #[dfdl(rep_value_ranges = "10 19")]
    Teen,
    #[dfdl(other)]
    Other(i32),
}

#[derive(Dfdl, Debug, Default, PartialEq)]
struct Row {
    #[dfdl(ref = Protocol)]
    protocol: Protocol,
    #[dfdl(ref = Code, terminator = ",")]
    code: Code,
    #[dfdl(ref = Level)]
    level: Level,
}

#[test]
fn an_enumeration_keeps_an_unlisted_value_that_validation_reports() {
    let (data, row) = (
        b"\x07C,-6",
        Row {
            protocol: Protocol::Other(7),
            code: Code::Other("C".into()),
            level: Level::Other(-6),
        },
    );
    assert_eq!(Row::from_dfdl(data).unwrap(), row);
    assert_eq!(
        row.to_dfdl_with(&Options::new().verify(true))
            .unwrap()
            .bytes,
        data
    );
    assert_eq!(Row::from_xml(&row.to_xml().unwrap()).unwrap(), row);
    assert_eq!(Row::from_json(&row.to_json().unwrap()).unwrap(), row);
    assert_eq!(
        findings::<Row>(data),
        ["/Row/protocol", "/Row/code", "/Row/level"]
    );
    assert_eq!(findings::<Row>(b"\x06B,12"), [""; 0]);
    assert_eq!(Row::default().to_dfdl().unwrap(), b"\x06A,5");
}

#[test]
fn the_other_branch_takes_every_unknown_key_and_no_known_one() {
    #[derive(Dfdl, Debug, PartialEq)]
    #[dfdl(separator = ":")]
    struct Line {
        key: String,
        value: Value,
    }

    #[derive(Dfdl, Debug, PartialEq)]
    #[dfdl(choice_dispatch_key = "{ ../key }")]
    enum Value {
        #[dfdl(choice_branch_key = "n")]
        Number(u8),
        #[dfdl(other)]
        Text(String),
    }

    for data in [&b"x:12"[..], b":12"] {
        let line = Line::from_dfdl(data).unwrap();
        assert_eq!(line.value, Value::Text("12".into()));
        assert_eq!(line.to_dfdl().unwrap(), data);
    }
    assert!(Line::from_dfdl(b"n:x").is_err());
    assert!(
        Line {
            key: "n".into(),
            value: Value::Text("1".into())
        }
        .to_dfdl()
        .is_err()
    );
}
