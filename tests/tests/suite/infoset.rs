//! The infoset as XML and JSON, in both directions.

use dfdl_core::infoset::{Arena, Format, Reader, Writer};
use dfdl_core::{BigDecimal, BigInt, Dfdl, ErrorKind, Hidden, Limits, Nillable};
use proptest::prelude::*;
use proptest::test_runner::{Config, RngAlgorithm, TestRng, TestRunner};

#[derive(Dfdl, Debug, PartialEq)]
#[dfdl(
    name = "order",
    namespace = "urn:shop",
    field_namespace = "",
    separator = ";"
)]
struct Order {
    #[dfdl(output_value_calc = "{ 'v1' }")]
    version: Hidden<String>,
    #[dfdl(namespace = "urn:ids")]
    id: u32,
    #[dfdl(nil_kind = "literalValue", nil_value = "-")]
    note: Nillable<String>,
    #[dfdl(max_occurs = 2)]
    line: Vec<Line>,
}

#[derive(Dfdl, Debug, PartialEq)]
#[dfdl(separator = ",")]
struct Line {
    paid: bool,
    weight: f64,
}

fn order() -> Order {
    let line = |paid, weight| Line { paid, weight };
    Order {
        version: Hidden::default(),
        id: 7,
        note: Nillable::Nil,
        line: vec![line(true, 1.5), line(false, f64::INFINITY)],
    }
}

const XML: &str = r#"<?xml version="1.0" encoding="UTF-8"?>
<tns:order xmlns:tns="urn:shop" xmlns:ns1="urn:ids" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance">
  <ns1:id>7</ns1:id>
  <note xsi:nil="true"></note>
  <line>
    <paid>true</paid>
    <weight>1.5</weight>
  </line>
  <line>
    <paid>false</paid>
    <weight>INF</weight>
  </line>
</tns:order>
"#;

const JSON: &str = r#"{
  "order": {
    "id": 7,
    "note": null,
    "line": [
      {
        "paid": true,
        "weight": 1.5
      },
      {
        "paid": false,
        "weight": "INF"
      }
    ]
  }
}
"#;

#[derive(Dfdl, Debug, PartialEq)]
#[dfdl(document, name = "t")]
struct Text(String);

#[test]
fn both_formats_have_their_shape_and_read_back() {
    assert_eq!(order().to_xml().unwrap(), XML);
    assert_eq!(order().to_json().unwrap(), JSON);
    assert_eq!(Order::from_xml(XML).unwrap(), order());
    assert_eq!(Order::from_json(JSON).unwrap(), order());
}

#[test]
fn a_long_infoset_passes_through_a_stream() {
    #[derive(Dfdl, Debug, PartialEq)]
    #[dfdl(separator = ",")]
    struct Numbers {
        n: Vec<u32>,
    }
    let numbers = Numbers {
        n: (0..30_000).collect(),
    };
    for format in [Format::Xml, Format::Json] {
        let mut text = Vec::new();
        Writer::new(format)
            .indented(false)
            .write(&numbers, &mut text)
            .unwrap();
        assert_eq!(text.iter().filter(|&&byte| byte == b'\n').count(), 1);
        assert_eq!(
            Reader::new(format).read_from::<Numbers>(&text[..]).unwrap(),
            numbers
        );
    }
}

#[test]
fn prefixes_are_free_but_namespaces_are_not() {
    let xml = "<order xmlns='urn:shop'><id xmlns='urn:ids'>7</id><note xmlns=''>n</note></order>";
    assert_eq!(
        Order::from_xml(xml).unwrap().note,
        Nillable::Value("n".into())
    );
    let error = Order::from_xml(&xml.replace(" xmlns=''", "")).unwrap_err();
    assert_eq!(
        error.message(),
        r#"expected `note` in no namespace, found it in the namespace "urn:shop""#
    );
}

#[test]
fn numbers_keep_every_digit() {
    #[derive(Dfdl, Debug, PartialEq)]
    #[dfdl(separator = ",")]
    struct Big {
        whole: BigInt,
        part: BigDecimal,
    }
    let (whole, part) = ("9".repeat(50), format!("0.{}", "1".repeat(50)));
    let big = Big::from_json(&format!(
        r#"{{"Big": {{"whole": {whole}, "part": "{part}"}}}}"#
    ))
    .unwrap();
    assert!(
        big.to_json()
            .unwrap()
            .contains(&format!(r#""part": {part}"#))
    );
    assert!(
        big.to_xml()
            .unwrap()
            .contains(&format!("<whole>{whole}</whole>"))
    );
}

#[test]
fn a_zone_is_dropped_only_where_the_data_has_no_place_for_it() {
    use dfdl_core::chrono::NaiveDate;
    #[derive(Dfdl, Debug)]
    #[dfdl(document, name = "d")]
    struct Plain(#[dfdl(calendar_pattern = "yyyyMMdd")] NaiveDate);
    #[derive(Dfdl, Debug)]
    #[dfdl(document, name = "d")]
    struct Zoned(#[dfdl(calendar_pattern = "yyyyMMddZ")] NaiveDate);
    let xml = "<d>2024-02-29+09:00</d>";
    assert_eq!(
        Plain::from_xml(xml).unwrap().to_dfdl().unwrap(),
        b"20240229"
    );
    assert_eq!(Zoned::from_xml(xml).unwrap_err().kind(), ErrorKind::Infoset);
}

#[test]
fn characters_that_xml_lacks_have_stand_ins() {
    let xml = Text("<&>\r\n\0\u{FFFF}\u{E001}".into()).to_xml().unwrap();
    assert!(xml.ends_with("<t>&lt;&amp;&gt;&#xD;\n\u{E000}\u{F0FF}<?dfdl-literal?>\u{E001}</t>\n"));
    assert_eq!(
        Text::from_xml("<t>&#xE00D;\r\n<![CDATA[<]]><!-- -->x</t>")
            .unwrap()
            .0,
        "\r\n<x"
    );
    assert_eq!(
        Text::from_json(r#"{"t": "\ud83d\ude00\/"}"#).unwrap().0,
        "\u{1F600}/"
    );
}

#[test]
fn every_string_survives_a_round_trip() {
    let awkward = "[\\x00-\\x22&'<>\\]\\\\\\x7F-\\x86\u{2028}\u{E000}-\u{E020}\u{E800}\u{F0FE}\u{F0FF}\u{FEFF}\u{FFFD}-\u{10000}]{0,12}";
    let config = Config {
        failure_persistence: None,
        ..Config::default()
    };
    let mut runner =
        TestRunner::new_with_rng(config, TestRng::deterministic_rng(RngAlgorithm::ChaCha));
    let outcome = runner.run(&awkward.prop_map(Text), |text| {
        prop_assert_eq!(&Text::from_xml(&text.to_xml()?)?, &text);
        prop_assert_eq!(&Text::from_json(&text.to_json()?)?, &text);
        Ok(())
    });
    outcome.unwrap();
}

#[test]
fn borrowing_types_borrow_from_the_text_or_an_arena() {
    #[derive(Dfdl, Debug)]
    #[dfdl(document, name = "t")]
    struct Borrowed<'a>(&'a str);
    assert_eq!(Borrowed::from_xml("<t>plain</t>").unwrap().0, "plain");
    assert_eq!(Borrowed::from_json(r#"{"t": "plain"}"#).unwrap().0, "plain");
    assert!(
        Borrowed::from_xml("<t>&lt;</t>")
            .unwrap_err()
            .message()
            .contains("Arena")
    );
    let arena = Arena::new();
    let escaped: Borrowed = Reader::new(Format::Xml)
        .arena(&arena)
        .read(b"<t>&lt;</t>")
        .unwrap();
    assert_eq!(escaped.0, "<");
}

#[test]
fn what_is_missing_is_defaulted_or_computed() {
    #[derive(Dfdl)]
    #[dfdl(separator = ",")]
    struct Sparse {
        #[dfdl(output_value_calc = "{ ../last + 1 }")]
        next: u8,
        #[dfdl(default = "5", min_occurs = 2, max_occurs = 3)]
        level: Vec<u8>,
        #[dfdl(
            nil_kind = "literalValue",
            nil_value = "-",
            use_nil_for_default = "yes"
        )]
        note: Nillable<String>,
        inner: Inner,
        last: u8,
    }
    #[derive(Dfdl)]
    struct Inner {
        #[dfdl(default = "x")]
        mark: String,
    }
    let sparse = Sparse::from_xml("<Sparse><level>1</level><last>8</last></Sparse>").unwrap();
    assert_eq!(sparse.to_dfdl().unwrap(), b"9,1,5,-,x,8");
    let superseded = Sparse::from_xml("<Sparse><next/><last>8</last></Sparse>").unwrap();
    assert_eq!(superseded.to_dfdl().unwrap(), b"9,5,5,-,x,8");
}

#[test]
fn a_branch_is_found_through_nested_groups() {
    #[derive(Dfdl, Debug, PartialEq)]
    #[dfdl(name = "c", rename_all = "lowercase")]
    enum Choice {
        One(u8),
        #[dfdl(group, separator = ",")]
        Pair {
            maybe: Option<u8>,
            sure: u8,
        },
        #[dfdl(group)]
        Nothing,
    }
    assert_eq!(
        Choice::from_xml("<c><one>1</one></c>").unwrap(),
        Choice::One(1)
    );
    let pair = Choice::from_json(r#"{"c": {"sure": 2}}"#).unwrap();
    assert_eq!(
        pair,
        Choice::Pair {
            maybe: None,
            sure: 2
        }
    );
    assert!(
        pair.to_xml()
            .unwrap()
            .ends_with("<c>\n  <sure>2</sure>\n</c>\n")
    );
    assert_eq!(Choice::from_xml("<c/>").unwrap(), Choice::Nothing);
}

#[test]
fn an_infoset_that_does_not_fit_is_refused_with_its_place() {
    let third = "<line><paid>true</paid><weight>1</weight></line></tns:order>";
    for (old, new, message, path, line) in [
        (
            "<paid>false</paid>",
            "",
            "expected the element `paid`, found `weight`",
            "/order/line[2]",
            11,
        ),
        (
            "<weight>1.5</weight>",
            "",
            "found no more elements",
            "/order/line[1]",
            8,
        ),
        (
            "1.5",
            "heavy",
            r#"cannot read "heavy" as xs:double"#,
            "/order/line[1]/weight",
            7,
        ),
        (">7<", ">-7<", "xs:unsignedInt", "/order/id", 3),
        (
            "</tns:order>",
            "<version/></tns:order>",
            "unexpected element `version`",
            "/order",
            13,
        ),
        (
            "</tns:order>",
            third,
            "one more than is allowed",
            "/order",
            13,
        ),
        (
            "<paid>true",
            "<paid xsi:nil='true'>",
            "not nillable",
            "/order/line[1]/paid",
            6,
        ),
        (
            "<paid>true",
            "<paid><x/>",
            "expected a simple value",
            "/order/line[1]/paid",
            6,
        ),
        (
            "<paid>true",
            "stray<paid>true",
            "found the text \"stray\"",
            "/order/line[1]",
            6,
        ),
        (
            "<paid>true",
            "<paid value='1'>true",
            "attribute `value`",
            "/order/line[1]",
            6,
        ),
    ] {
        let error = Order::from_xml(&XML.replace(old, new)).unwrap_err();
        assert!(
            error.kind() == ErrorKind::Infoset && error.message().contains(message),
            "{error}"
        );
        assert_eq!(
            (error.path(), error.line_column().unwrap().0),
            (path, line),
            "{error}"
        );
    }
    for (old, new, message) in [
        ("7,", "7", "expected `,` or `}`, found a string"),
        ("7,", "[7, 8],", "expected the element `note`, found `id`"),
        ("7,", "{},", "expected a simple value, found an object"),
        ("true", "yes", "expected a JSON value"),
        ("null", "nul", "expected a JSON value"),
        ("\"INF\"", "\"\\ud800x\"", "surrogate"),
        ("  }\n}", "  }\n}}", "expected the end of the JSON"),
    ] {
        let error = Order::from_json(&JSON.replace(old, new)).unwrap_err();
        assert!(
            error.kind() == ErrorKind::Infoset && error.message().contains(message),
            "{error}"
        );
    }
}

#[test]
fn no_truncated_infoset_is_accepted_and_no_changed_byte_panics() {
    for (format, text) in [(Format::Xml, XML), (Format::Json, JSON)] {
        let (reader, text) = (Reader::new(format), text.trim_end().as_bytes());
        for at in 0..text.len() {
            assert!(reader.read::<Order>(&text[..at]).is_err());
            for byte in *b"\0\"&<[\\\xFF" {
                let changed = [&text[..at], &[byte], &text[at + 1..]].concat();
                if let Err(error) = reader.read::<Order>(&changed) {
                    assert_eq!(error.kind(), ErrorKind::Infoset, "{error}");
                }
            }
        }
    }
}

#[test]
fn files_are_read_as_editors_save_them() {
    let utf16 = |text: &str| {
        text.encode_utf16()
            .flat_map(u16::to_le_bytes)
            .collect::<Vec<_>>()
    };
    let entities = "<!DOCTYPE t [<!-- <!ENTITY e 'no'> --><!ENTITY e '&#233;'><!ENTITY all '<t>caf&e;</t>'>]>&all;";
    for xml in [
        "\u{FEFF}<t>caf\u{E9}</t>\r\n".as_bytes(),
        &utf16("\u{FEFF}<?xml version='1.0' encoding='UTF-16'?><t>caf\u{E9}</t>"),
        b"<?xml version='1.0' encoding='ISO-8859-1'?><t>caf\xE9</t>",
        entities.as_bytes(),
    ] {
        assert_eq!(Text::from_xml(xml).unwrap().0, "caf\u{E9}");
    }
    assert_eq!(
        Text::from_json(&utf16("\u{FEFF}{\"t\": \"caf\u{E9}\"}"))
            .unwrap()
            .0,
        "caf\u{E9}"
    );
    assert_eq!(
        Text::from_json("\u{FEFF}{\"t\": \"x\"}\r\n").unwrap().0,
        "x"
    );
}

#[test]
fn entities_are_bounded_and_never_external() {
    let level = |n| format!("<!ENTITY e{n} '{}'>", format!("&e{};", n - 1).repeat(10));
    let laughs = format!(
        "<!DOCTYPE t [<!ENTITY e0 'ha'>{}]>",
        (1..10).map(level).collect::<String>()
    );
    for xml in [
        format!("{laughs}<t>&e9;</t>"),
        format!("{laughs}<t xmlns='&e9;'/>"),
        "<!DOCTYPE t [<!ENTITY e '&e;'>]><t>&e;</t>".into(),
    ] {
        assert_eq!(Text::from_xml(&xml).unwrap_err().kind(), ErrorKind::Limit);
    }
    let external = Text::from_xml("<!DOCTYPE t [<!ENTITY e SYSTEM 'Cargo.toml'>]><t>&e;</t>");
    assert!(external.unwrap_err().message().contains("never loaded"));
}

#[test]
fn a_recursive_choice_is_searched_once() {
    #[derive(Dfdl, Debug, PartialEq)]
    #[dfdl(name = "e", rename_all = "lowercase")]
    enum Term {
        #[dfdl(initiator = "-")]
        Negative(Box<Term>),
        #[dfdl(initiator = "(", terminator = ")")]
        Inner(Box<Term>),
        Number(i32),
    }
    let error = Term::from_xml("<e><x/></e>").unwrap_err();
    assert!(
        error
            .message()
            .contains("one of `negative`, `inner`, `number`"),
        "{error}"
    );
    let term = Term::from_xml("<e><inner><number>1</number></inner></e>").unwrap();
    assert_eq!(term, Term::Inner(Term::Number(1).into()));
}

#[test]
fn attributes_are_bounded() {
    let many: String = (0..200_000).map(|n| format!(" xmlns:p{n}='u'")).collect();
    assert_eq!(
        Text::from_xml(&format!("<t{many}/>")).unwrap_err().kind(),
        ErrorKind::Limit
    );
}

#[test]
fn depth_and_size_are_bounded() {
    #[derive(Dfdl, Debug)]
    #[dfdl(name = "n", initiator = "(")]
    struct Nest {
        n: Option<Box<Nest>>,
    }
    assert_eq!(
        Nest::from_xml(&"<n>".repeat(100_000)).unwrap_err().kind(),
        ErrorKind::Limit
    );
    assert_eq!(
        Nest::from_json(&"{\"n\":".repeat(100_000))
            .unwrap_err()
            .kind(),
        ErrorKind::Limit
    );
    let deep = (0..300).fold(Nest { n: None }, |inner, _| Nest {
        n: Some(inner.into()),
    });
    assert_eq!(deep.to_xml().unwrap_err().kind(), ErrorKind::Limit);

    let mut limits = Limits::default();
    limits.stream_buffer = 1000;
    let endless = std::io::Read::chain(&b"<t>"[..], std::io::repeat(b'x'));
    let error = Reader::new(Format::Xml)
        .limits(limits)
        .read_from::<Text>(endless)
        .unwrap_err();
    assert_eq!(error.kind(), ErrorKind::Limit);
}
