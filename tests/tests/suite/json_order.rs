//! JSON infosets whose keys are in another order than the format's.

use std::io::{self, Read};

use dfdl_core::infoset::{Format, Reader};
use dfdl_core::{Dfdl, ErrorKind, Limits};

#[derive(Dfdl, Debug, PartialEq)]
#[dfdl(name = "m", separator = ";")]
struct Message {
    note: Option<String>,
    #[dfdl(default = 5)]
    level: u8,
    #[dfdl(group)]
    sender: Sender,
    point: Vec<Point>,
    id: u8,
}

#[derive(Dfdl, Debug, PartialEq)]
enum Sender {
    #[dfdl(group)]
    Firm { name: String, tax: u8 },
    #[dfdl(group)]
    Person { age: u8, name: String },
}

#[derive(Dfdl, Debug, PartialEq)]
#[dfdl(separator = ",")]
struct Point {
    x: Option<i32>,
    y: i32,
}

/// Gives one byte at a time, and is interrupted before each.
struct Trickle<'b>(&'b [u8], bool);

impl Read for Trickle<'_> {
    fn read(&mut self, into: &mut [u8]) -> io::Result<usize> {
        self.1 = !self.1;
        if self.1 {
            return Err(io::ErrorKind::Interrupted.into());
        }
        self.0.read(&mut into[..1])
    }
}

fn message() -> Message {
    let name = "K".repeat(300);
    Message {
        note: Some("}\"]\\".into()),
        level: 9,
        sender: Sender::Person { age: 40, name },
        point: vec![Point { x: Some(1), y: 2 }, Point { x: None, y: 3 }],
        id: 7,
    }
}

#[test]
fn every_order_of_keys_gives_the_same_value() {
    let name = format!(r#""name": "{}""#, "K".repeat(300));
    for mut number in 0..720 {
        let mut entries = vec![
            r#""note": "}\"]\\""#,
            r#""level": 9"#,
            r#""age" : 40"#,
            &name,
            r#""point": [{"y": 2, "x": 1}, {"y": 3, "x": []}]"#,
            r#""id": 7"#,
        ];
        let mut shuffled = Vec::new();
        while !entries.is_empty() {
            let count = entries.len();
            shuffled.push(entries.remove(number % count));
            number /= count;
        }
        let json = format!(r#"{{"m": {{ {} }}}}"#, shuffled.join(" ,\n"));
        assert_eq!(Message::from_json(&json).unwrap(), message(), "{json}");
        let streamed = Reader::new(Format::Json).read_from(Trickle(json.as_bytes(), false));
        assert_eq!(streamed.ok(), Some(message()), "{json}");
    }
}

#[test]
fn an_interrupted_read_of_xml_is_tried_again() {
    let xml = message().to_xml().unwrap();
    let streamed = Reader::new(Format::Xml).read_from(Trickle(xml.as_bytes(), false));
    assert_eq!(streamed.ok(), Some(message()));
}

#[test]
fn the_order_decides_between_two_elements_of_one_name() {
    #[derive(Dfdl, Debug, PartialEq)]
    #[dfdl(name = "t", separator = ",")]
    struct Twice {
        #[dfdl(name = "a")]
        before: Option<u8>,
        b: u8,
        #[dfdl(name = "a")]
        after: Option<u8>,
    }
    let read = |json| Twice::from_json(json).map(|twice| (twice.before, twice.after));
    assert_eq!(read(r#"{"t": {"b": 1, "a": 2}}"#).unwrap(), (None, Some(2)));
    assert_eq!(read(r#"{"t": {"a": 2, "b": 1}}"#).unwrap(), (Some(2), None));
}

#[test]
fn a_mistake_in_a_key_that_was_set_aside_has_its_place() {
    let padding = " ".repeat(300);
    let json = |entry| {
        format!("{{\"m\": {{{padding}\n  {entry},\n\"id\": 1, \"tax\": 1, \"name\": \"\"}}}}")
    };
    for (entry, message, place) in [
        (r#""point": {"y": "z"}"#, "xs:int", (2, 13)),
        (r#""point": [{"y": 1}}"#, "expected `,` or `]`", (2, 21)),
        (r#""other": 1"#, "unexpected element `other`", (2, 3)),
        (r#""id": 2"#, "one more than is allowed", (3, 1)),
    ] {
        let json = json(entry);
        let streamed = Reader::new(Format::Json).read_from(Trickle(json.as_bytes(), false));
        for error in [Message::from_json(&json), streamed].map(Result::unwrap_err) {
            assert!(error.message().contains(message), "{error}");
            assert_eq!(error.line_column(), Some(place), "{error}");
        }
    }
}

#[test]
fn what_a_stream_sets_aside_is_bounded() {
    let mut limits = Limits::default();
    limits.stream_buffer = 5000;
    let reader = Reader::new(Format::Json).limits(limits);
    let points = format!(r#""point": [{}]"#, [r#"{"y": 1}"#; 1000].join(","));
    let read = |entries: String| {
        reader.read_from::<Message>(format!(r#"{{"m": {{{entries}}}}}"#).as_bytes())
    };
    let late = read(format!(r#""id": 1, "tax": 1, "name": "", {points}"#));
    assert_eq!(late.unwrap().point.len(), 1000);
    for (entries, key) in [
        (
            format!(r#""id": 1, "tax": 1, {points}, "name": """#),
            "`name`",
        ),
        (
            format!(r#""id": 1, "tax": 1, "name": "", {points}, "level": 1"#),
            "`level`",
        ),
    ] {
        let error = read(entries).unwrap_err();
        assert!(
            error.kind() == ErrorKind::Limit && error.message().contains(key),
            "{error}"
        );
    }
}
