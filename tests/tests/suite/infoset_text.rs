//! The quick ways in which infosets are written and read give what the thorough ways give.

use std::io::{self, Read};

use dfdl_core::infoset::{Format, Reader, Writer};
use dfdl_core::{Dfdl, Error, Nillable};

#[derive(Dfdl, Debug, PartialEq)]
#[dfdl(name = "list", namespace = "urn:a", separator = ";")]
struct List {
    item: Vec<Item>,
}

#[derive(Dfdl, Debug, PartialEq)]
#[dfdl(field_namespace = "", separator = ",")]
struct Item {
    a: Option<i64>,
    #[dfdl(max_occurs = 3)]
    size: Vec<f64>,
    #[dfdl(nil_kind = "literalValue", nil_value = "-")]
    note: Nillable<String>,
    #[dfdl(namespace = "urn:b")]
    a_name_that_is_longer_than_thirty_two_bytes: String,
}

/// Gives one byte at a time, so that no whole tag is ever at hand.
struct Trickle<'b>(&'b [u8]);

impl Read for Trickle<'_> {
    fn read(&mut self, into: &mut [u8]) -> io::Result<usize> {
        self.0.read(&mut into[..1])
    }
}

fn list() -> List {
    let item = |a, note, text: &str| Item {
        a,
        size: vec![1.0, -2.5e20],
        note,
        a_name_that_is_longer_than_thirty_two_bytes: text.into(),
    };
    List {
        item: vec![
            item(Some(-12), Nillable::Nil, "é\u{1}"),
            item(None, Nillable::Value("a<b".into()), ""),
        ],
    }
}

#[test]
fn a_damaged_infoset_reads_the_same_whole_and_a_byte_at_a_time() {
    let outcome = |read: Result<List, Error>| read.map_err(|error| error.to_string());
    for format in [Format::Xml, Format::Json] {
        let text = Writer::new(format).text(&list()).unwrap();
        // The reader takes the first 256 bytes at once, to learn the encoding.
        let text = text.replacen('\n', &"\n".repeat(256), 1).into_bytes();
        let reader = Reader::new(format);
        assert_eq!(reader.read::<List>(&text).unwrap(), list());
        for at in 256..text.len() {
            for new in [
                "", " ", "\r", "/", ":", ">", "<", "x", "\"", "<a/>", "<!---->", "&#32;",
            ] {
                let changed = [&text[..at], new.as_bytes(), &text[at + 1..]].concat();
                assert_eq!(
                    outcome(reader.read(&changed)),
                    outcome(reader.read_from(Trickle(&changed))),
                    "{}",
                    changed.escape_ascii()
                );
            }
        }
    }
}

#[test]
fn a_prefix_means_what_the_nearest_declaration_says() {
    let long = "a_name_that_is_longer_than_thirty_two_bytes";
    let item = |start, end| format!("<{start}><note>n</note><p:{long}></p:{long}></{end}>");
    let read = |items: [String; 2]| {
        let root = "<q:list xmlns:q='urn:a' xmlns:p='urn:a'>";
        List::from_xml(&format!("{root}{}</q:list>", items.concat()))
    };
    let declaring = item("q:item xmlns:p='urn:b'", "q:item");
    assert!(read([declaring.clone(), declaring.clone()]).is_ok());
    let error = read([declaring, item("p:item", "p:item")]).unwrap_err();
    assert_eq!(error.path(), "/list/item[2]");
    assert!(
        error
            .message()
            .contains("found it in the namespace \"urn:a\""),
        "{error}"
    );
}

#[test]
fn a_special_character_is_escaped_at_any_place_in_text_of_any_length() {
    #[derive(Dfdl)]
    #[dfdl(document, name = "t")]
    struct Text(String);

    for before in 0..40 {
        for after in 0..40 {
            let [before, after] = [before, after].map(|len| {
                ('A'..)
                    .take(len)
                    .filter(char::is_ascii_alphabetic)
                    .collect::<String>()
            });
            for (special, xml, json) in [("", "", ""), ("&", "&amp;", "&"), ("\"", "\"", "\\\"")] {
                let text = Text(format!("{before}{special}{after}"));
                assert!(
                    text.to_xml()
                        .unwrap()
                        .ends_with(&format!("<t>{before}{xml}{after}</t>\n"))
                );
                assert!(
                    text.to_json()
                        .unwrap()
                        .contains(&format!(": \"{before}{json}{after}\"\n"))
                );
            }
        }
    }
}

#[test]
fn a_double_has_its_shortest_digits() {
    #[derive(Dfdl)]
    #[dfdl(document, name = "d")]
    struct Double(f64);

    for step in 1..3000 {
        let step = f64::from(step);
        for number in [step, step / 1000.0, -step / 7.0, 9e6 + step / 1024.0] {
            let json = Double(number).to_json().unwrap();
            assert!(json.contains(&format!(": {number:?}\n")), "{json}");
        }
    }
}

#[test]
fn each_instance_of_a_generic_type_has_the_names_of_its_own_content() {
    #[derive(Dfdl)]
    #[dfdl(name = "outer")]
    struct Outer<T> {
        inner: T,
    }
    #[derive(Dfdl)]
    struct Left {
        left: u8,
    }
    #[derive(Dfdl)]
    struct Right {
        right: u8,
    }
    let left = Outer {
        inner: Left { left: 1 },
    };
    let right = Outer {
        inner: Right { right: 2 },
    };
    assert!(left.to_xml().unwrap().contains("<left>1</left>"));
    assert!(right.to_xml().unwrap().contains("<right>2</right>"));
}

#[test]
fn an_integer_of_any_length_has_its_digits() {
    #[derive(Dfdl, Debug, PartialEq)]
    #[dfdl(name = "all", separator = ",")]
    struct Integers {
        n: Vec<i64>,
    }
    let near_powers = (0..19).flat_map(|power| [-1, 0, 1].map(|step| 10_i64.pow(power) + step));
    let in_both_halves = (0..10_000).flat_map(|half| [half, half * 10_001]);
    let n: Vec<_> = near_powers
        .chain(in_both_halves)
        .chain([-1, i64::MIN])
        .collect();
    let expected: String = n.iter().map(|n| format!("<n>{n}</n>")).collect();
    let all = Integers { n };
    let xml = Writer::new(Format::Xml).indented(false).text(&all).unwrap();
    assert!(xml.contains(&expected));
    assert!(Integers::from_xml(&xml).unwrap() == all);
    assert!(Integers::from_json(&all.to_json().unwrap()).unwrap() == all);
}
