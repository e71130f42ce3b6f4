//! A schema of 2 MB such as an exchange publishes: 300 message types of some 25 documented fields,
//! a third of them with a repeating group, over a dictionary of simple types.

use dfdl_benches::random::{self, Rng};

const MESSAGES: usize = 300;
const SIMPLE_TYPES: usize = 400;
const SIZE: usize = 2_000_000;

const HEAD: &str = r#"<?xml version="1.0" encoding="UTF-8"?>
<xs:schema xmlns:xs="http://www.w3.org/2001/XMLSchema" xmlns:dfdl="http://www.ogf.org/dfdl/dfdl-1.0/"
           xmlns:fn="http://www.w3.org/2005/xpath-functions">
  <xs:include schemaLocation="org/apache/daffodil/xsd/DFDLGeneralFormat.dfdl.xsd"/>
  <xs:annotation>
    <xs:appinfo source="http://www.ogf.org/dfdl/">
      <dfdl:format ref="GeneralFormat" representation="binary" byteOrder="littleEndian" encoding="US-ASCII"
                   lengthKind="implicit" lengthUnits="bytes" alignment="1" binaryNumberRep="binary"/>
    </xs:appinfo>
  </xs:annotation>
  <xs:element name="Feed">
    <xs:complexType>
      <xs:sequence>
        <xs:element name="Message" type="Message" maxOccurs="unbounded" dfdl:occursCountKind="implicit"/>
      </xs:sequence>
    </xs:complexType>
  </xs:element>
  <xs:complexType name="Message">
    <xs:sequence>
      <xs:element name="Length" type="xs:unsignedShort" dfdl:outputValueCalc="{ dfdl:valueLength(../Body, 'bytes') }"/>
      <xs:element name="Template" type="xs:unsignedShort"/>
      <xs:element name="Body" dfdl:lengthKind="explicit" dfdl:length="{ ../Length }">
        <xs:complexType>
          <xs:choice dfdl:choiceDispatchKey="{ xs:string(../Template) }">
"#;

pub fn schema() -> String {
    let (rng, mut text) = (&mut Rng::with_seed(300), HEAD.to_owned());
    for index in 0..MESSAGES {
        text += &format!(
            "            <xs:element name=\"Kind{index}\" type=\"Kind{index}\" dfdl:choiceBranchKey=\"{index}\"/>\n"
        );
    }
    text += "          </xs:choice>\n        </xs:complexType>\n      </xs:element>\n    </xs:sequence>\n  </xs:complexType>\n";
    for index in 0..SIMPLE_TYPES {
        text += &simple_type(rng, index);
    }
    for index in 0..MESSAGES {
        text += &format!(
            "  <xs:complexType name=\"Kind{index}\">\n    <xs:sequence>\n{}",
            fields(rng, 12..=36)
        );
        if index % 3 == 0 {
            text += &format!(
                r#"      <xs:element name="Count" type="xs:unsignedByte" dfdl:outputValueCalc="{{ fn:count(../Entry) }}"/>
      <xs:element name="Entry" minOccurs="0" maxOccurs="255" dfdl:occursCountKind="expression" dfdl:occursCount="{{ ../Count }}">
        <xs:complexType><xs:sequence>
{}        </xs:sequence></xs:complexType>
      </xs:element>
"#,
                fields(rng, 4..=12)
            );
        }
        text += "    </xs:sequence>\n  </xs:complexType>\n";
    }
    text += "</xs:schema>\n";
    assert!(
        (SIZE..SIZE + SIZE / 10).contains(&text.len()),
        "the schema has {} bytes",
        text.len()
    );
    text
}

fn simple_type(rng: &mut Rng, index: usize) -> String {
    const INTEGERS: &[&str] = &[
        "unsignedByte",
        "unsignedShort",
        "unsignedInt",
        "unsignedLong",
        "int",
        "long",
    ];
    let (base, properties) = match rng.u8(..10) {
        0..3 => {
            let padded = r#"dfdl:textPadKind="padChar" dfdl:textTrimKind="padChar""#;
            (
                "string",
                format!(
                    r#" dfdl:lengthKind="explicit" dfdl:length="{}" {padded}"#,
                    rng.u8(1..=24)
                ),
            )
        }
        3 => {
            let point = rng.u8(2..=8);
            (
                "decimal",
                format!(
                    r#" dfdl:lengthKind="explicit" dfdl:length="8" dfdl:binaryDecimalVirtualPoint="{point}""#
                ),
            )
        }
        _ => (INTEGERS[rng.usize(..INTEGERS.len())], String::new()),
    };
    format!(
        "  <xs:simpleType name=\"Type{index}\"{properties}>\n    <xs:restriction base=\"xs:{base}\"/>\n  </xs:simpleType>\n"
    )
}

fn fields(rng: &mut Rng, count: std::ops::RangeInclusive<usize>) -> String {
    (0..rng.usize(count))
        .map(|index| {
            let (name, ty) = (
                random::words(rng, 18).replace(' ', ""),
                rng.usize(..SIMPLE_TYPES),
            );
            format!(
                "      <xs:element name=\"{name}{index}\" type=\"Type{ty}\">
        <xs:annotation>
          <xs:documentation>{}.</xs:documentation>
        </xs:annotation>
      </xs:element>\n",
                random::words(rng, 150)
            )
        })
        .collect()
}
