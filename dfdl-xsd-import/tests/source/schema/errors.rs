//! Schemas that are wrong, and how that is told.

use super::*;

const A: &str = r#"<xs:element name="a" type="xs:int"/>"#;
const MAYBE_A: &str = r#"<xs:element name="a" type="xs:int" minOccurs="0"/>"#;
const B: &str = r#"<xs:element name="b" type="xs:int"/>"#;

fn group(content: &str) -> String {
    format!(r#"<xs:group name="g">{content}</xs:group>"#)
}

#[test]
fn one_run_shows_every_error_with_its_line() {
    let members = "\n  <xs:element name=\"é\" type=\"xs:itn\"/>\n  <xs:element name=\"b\" type=\"xs:int\" dfdl:lengthKind=\"explicit\"/>\n";
    let expected = r#"error: there is no type `itn` in the namespace `http://www.w3.org/2001/XMLSchema`; did you mean `int`?
 --> test.xsd:3:24
  |
3 |   <xs:element name="é" type="xs:itn"/>
  |                        ^^^^^^^^^^^^^

error: the property `length` is needed here, but is not defined
 --> test.xsd:4:3
  |
4 |   <xs:element name="b" type="xs:int" dfdl:lengthKind="explicit"/>
  |   ^^^^^^^^^^^"#;
    assert_has(
        &importer(&record(members)).import().unwrap_err().to_string(),
        expected,
    );
}

#[test]
fn an_error_in_a_format_names_the_component_that_it_spoils() {
    let format = annotate(
        r#"<dfdl:defineFormat name="f"><dfdl:format encoding="nonesuch"/></dfdl:defineFormat>"#,
    );
    let element = r#"<xs:element name="r" type="xs:string" dfdl:ref="t:f"/>"#;
    refuse(
        &format!("{format}\n{element}"),
        "as it applies to the component at test.xsd:3:1",
    );
}

#[test]
fn a_repeated_error_is_counted() {
    let member =
        |n| format!(r#"<xs:element name="e{n}" type="xs:int" dfdl:lengthKind="explicit"/>"#);
    let report = importer(&record(&(0..40).map(member).collect::<String>()))
        .import()
        .unwrap_err()
        .to_string();
    assert_eq!(report.matches("error: ").count(), 5);
    assert_has(&report, "and the same in 35 more places");
}

#[test]
fn what_xsd_or_its_dfdl_subset_forbids_is_refused() {
    for (members, message) in [
        (r#"<xs:any/>"#, "`xs:any` is not in the subset"),
        (
            r#"<xs:element name="a" type="xs:token"/>"#,
            "`xs:token` is not in the subset",
        ),
        (r#"<xs:sequence maxOccurs="2"/>"#, "must occur exactly once"),
        (
            r#"<xs:element name="1a" type="xs:int"/>"#,
            "must be an XML name",
        ),
        (
            r#"<xs:element name="a" type="q:int"/>"#,
            "the prefix `q` of `q:int` is not declared",
        ),
        (
            r#"<xs:element name="a" type="xs:int" minOcurs="0"/>"#,
            "did you mean `minOccurs`?",
        ),
        (
            r#"<xs:element name="a" type="xs:int" initiator="x"/>"#,
            "did you mean `dfdl:initiator`?",
        ),
        (
            r#"<xs:element name="a" type="xs:int" minOccurs="3" maxOccurs="2"/>"#,
            "is greater than `maxOccurs`",
        ),
        (
            r#"<xs:element name="a" type="xs:int" default="1" fixed="1"/>"#,
            "both `default` and `fixed`",
        ),
        (r#"<xs:element name="a"/>"#, "needs a `type`"),
        (
            r#"<xs:element name="a"><xs:complexType/></xs:element>"#,
            "needs a sequence",
        ),
        (
            r#"<xs:element ref="t:r" minOccurs="0"/>"#,
            "DFDL has no recursion",
        ),
        (
            r#"<xs:element name="a"><xs:simpleType><xs:union memberTypes="xs:int xs:date"/></xs:simpleType></xs:element>"#,
            "derive from one type",
        ),
        (
            r#"<xs:element name="a" type="xs:anyURI"/>"#,
            "needs `dfdlx:objectKind",
        ),
        (
            r#"<xs:sequence dfdl:inputValueCalc="{ 1 }"/>"#,
            "does not apply to `xs:sequence`",
        ),
        (
            r#"<xs:sequence dfdlx:layer="t:zip"/>"#,
            "there is no layer `t:zip`",
        ),
    ] {
        refuse(&record(members), message);
    }
    refuse(&record(A).repeat(2), "is defined twice");
}

#[test]
fn particles_must_be_attributable_and_consistent() {
    let text_a = r#"<xs:element name="a" type="xs:string"/>"#;
    for members in [
        format!("{MAYBE_A}{A}"),
        format!("<xs:sequence>{B}{MAYBE_A}</xs:sequence><xs:sequence/>{A}"),
        format!("<xs:choice>{A}<xs:sequence>{A}{B}</xs:sequence></xs:choice>"),
    ] {
        refuse(&record(&members), "Unique Particle Attribution");
    }
    refuse(
        &record(&format!("{A}{B}{text_a}")),
        "must have the same named type",
    );
    accept(&record(&format!("{A}{MAYBE_A}{B}{A}")));
}

#[test]
fn statements_have_one_form() {
    for (statement, message) in [
        (
            r#"<dfdl:assert test="{ . eq 1 }">{ . eq 2 }</dfdl:assert>"#,
            "both `test` and text",
        ),
        (
            r#"<dfdl:assert testPattern="a"/>"#,
            "needs `testKind=\"pattern\"`",
        ),
        (r#"<dfdl:discriminator/>"#, "needs `test`"),
        (
            r#"<dfdl:setVariable ref="t:v" value="1"/>"#,
            "there is no variable `v`",
        ),
        (r#"<dfdl:sequence/>"#, "takes `dfdl:element`"),
        (
            r#"<dfdl:defineVariable name="v"/>"#,
            "cannot stand in this `xs:element`",
        ),
    ] {
        refuse(
            &format!(
                r#"<xs:element name="r" type="xs:int">{}</xs:element>"#,
                annotate(statement)
            ),
            message,
        );
    }
}

#[test]
fn a_hidden_group_must_write_itself() {
    let hidden = r#"<xs:sequence dfdl:hiddenGroupRef="t:g"/>"#;
    let calculated = r#"<xs:element name="c" type="xs:int" dfdl:outputValueCalc="{ 1 }"/>"#;
    let around = |kind| record(hidden) + &group(&format!("<xs:{kind}>{A}{calculated}</xs:{kind}>"));
    refuse(&around("sequence"), "unparsing has no value");
    assert_has(&accept(&around("choice")).source, "Hidden<");
    accept(&around("sequence").replace(
        r#"name="r""#,
        r#"name="r" dfdlx:parseUnparsePolicy="parseOnly""#,
    ));
    let alone =
        format!(r#"<xs:element name="r"><xs:complexType>{hidden}</xs:complexType></xs:element>"#);
    refuse(
        &(alone + &group("<xs:sequence/>")),
        "cannot be all that a complex type holds",
    );
}

#[test]
fn an_element_cannot_rule_out_a_direction_of_its_root() {
    let member = r#"<xs:element name="a" type="xs:int" dfdlx:parseUnparsePolicy="parseOnly"/>"#;
    refuse(&record(member), "that of its root is `both`");
}

#[test]
fn a_rep_type_needs_distinct_integers_that_fit() {
    let mapped = |second: &str| {
        format!(
            r#"<xs:simpleType name="code"><xs:restriction base="xs:unsignedByte"/></xs:simpleType>
            <xs:element name="r" dfdlx:repType="t:code"><xs:simpleType><xs:restriction base="xs:string">
              <xs:enumeration value="low" dfdlx:repValueRanges="0 9"/><xs:enumeration value="high" {second}/>
            </xs:restriction></xs:simpleType></xs:element>"#
        )
    };
    assert_has(&accept(&mapped(r#"dfdlx:repValues="10""#)).source, "High");
    refuse(&mapped(r#"dfdlx:repValues="9""#), "9 is given twice");
    refuse(&mapped(r#"dfdlx:repValues="256""#), "cannot hold 256");
    refuse(&mapped(""), "needs `repValues` or `repValueRanges`");
}

#[test]
fn faults_that_no_root_reaches_are_warnings() {
    let spare = r#"<xs:element name="s" type="t:nothing" dfdl:byteOrder="big"/>"#;
    let body = record(A) + spare;
    assert_eq!(accept(&body).warnings.len(), 2);
    let report = importer(&body).root("s").import().unwrap_err().to_string();
    assert_has(&report, "error: there is no type `nothing`");
}

#[test]
fn unknown_and_idle_properties_get_warnings() {
    let member =
        r#"<xs:element name="a" type="xs:int" dfdl:initiater="x" dfdl:calendarPattern="yy"/>"#;
    let warnings = accept(&record(member)).warnings;
    assert_eq!(warnings.len(), 2, "{warnings:?}");
    assert_has(
        &warnings[0],
        "`initiater` is ignored; did you mean `initiator`?",
    );
    assert_has(&warnings[1], "`calendarPattern` has no effect");
}
