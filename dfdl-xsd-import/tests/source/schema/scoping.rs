//! The three syntaxes of a property, and which value wins (sections 7 and 8).

use super::*;

fn element(attributes: &str, annotations: &str) -> String {
    format!(
        r#"<xs:element name="r" type="xs:int" {attributes}>{}</xs:element>"#,
        annotate(annotations)
    )
}

fn named_format(name: &str, attributes: &str) -> String {
    annotate(&format!(
        r#"<dfdl:defineFormat name="{name}"><dfdl:format {attributes}/></dfdl:defineFormat>"#
    ))
}

const ELEMENT_FORM: &str =
    r#"<dfdl:element><dfdl:property name="initiator"><![CDATA[<]]></dfdl:property></dfdl:element>"#;

#[test]
fn the_three_syntaxes_mean_the_same() {
    let short = accept(&element(r#"dfdl:initiator="&lt;""#, "")).source;
    assert_has(&short, r#"initiator = "<""#);
    assert_eq!(
        accept(&element("", r#"<dfdl:element initiator="&lt;"/>"#)).source,
        short
    );
    assert_eq!(accept(&element("", ELEMENT_FORM)).source, short);
    refuse(
        &element(r#"dfdl:initiator="x""#, ELEMENT_FORM),
        "is given twice",
    );
}

#[test]
fn a_property_beside_a_ref_overrides_the_format() {
    let formats = named_format("base", r#"initiator="A" terminator="B""#)
        + &named_format("derived", r#"ref="t:base" initiator="C""#);
    let inherited = accept(&(element(r#"dfdl:ref="t:derived""#, "") + &formats)).source;
    assert_has(&inherited, r#"initiator = "C""#);
    assert_has(&inherited, r#"terminator = "B""#);
    let overridden =
        accept(&(element(r#"dfdl:ref="t:derived" dfdl:initiator="D""#, "") + &formats)).source;
    assert_has(&overridden, r#"initiator = "D""#);
}

#[test]
fn formats_cannot_form_a_cycle() {
    let formats = named_format("a", r#"ref="t:b""#) + &named_format("b", r#"ref="t:a""#);
    refuse(
        &(element(r#"dfdl:ref="t:a""#, "") + &formats),
        "leads back to a format",
    );
}

#[test]
fn a_reference_cannot_repeat_a_property_of_its_target() {
    let targets = r#"
        <xs:simpleType name="s" dfdl:initiator="A"><xs:restriction base="xs:int"/></xs:simpleType>
        <xs:element name="e" type="xs:int" dfdl:initiator="A"/>
        <xs:group name="g"><xs:sequence dfdl:initiator="A"/></xs:group>"#;
    for member in [
        r#"<xs:element name="a" type="t:s" dfdl:initiator="B"/>"#,
        r#"<xs:element ref="t:e" dfdl:initiator="B"/>"#,
        r#"<xs:group ref="t:g" dfdl:initiator="B"/>"#,
    ] {
        refuse(&(record(member) + targets), "neither overrides");
    }
}

#[test]
fn the_defaults_of_the_innermost_document_win() {
    let directory = directory("defaults");
    let ty = r#"<xs:simpleType name="s"><xs:restriction base="xs:int"/></xs:simpleType>"#;
    write(
        &directory,
        "inner.xsd",
        bare("", &(annotate(r#"<dfdl:format initiator="inner"/>"#) + ty)),
    );
    let body = r#"<xs:include schemaLocation="inner.xsd"/><xs:element name="r" type="t:s"/>"#;
    let main = document(body).replace(
        "lengthKind=",
        r#"initiator="lost" terminator="outer" lengthKind="#,
    );
    let source = Importer::new(write(&directory, "main.xsd", main))
        .import()
        .unwrap()
        .source;
    assert_has(&source, r#"initiator = "inner""#);
    assert_has(&source, r#"terminator = "outer""#);
    assert!(!source.contains("lost"), "{source}");
}

#[test]
fn a_schema_has_no_defaults_but_its_own() {
    let text = bare("", r#"<xs:element name="r" type="xs:string"/>"#);
    let outcome = Importer::from_text(text, "test.xsd").import();
    assert_fails(
        outcome,
        ErrorKind::SchemaDefinition,
        "the property `lengthKind` is needed",
    );
}
