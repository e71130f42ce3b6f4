//! What is only a warning, what `--lenient` repairs, and what stays an error.

use dfdl_xsd_import::Dialect;

use super::*;

fn element(name: &str, attributes: &str) -> String {
    format!(r#"<xs:element name="{name}" {attributes}/>"#)
}

fn string(attributes: &str) -> String {
    element("a", &format!(r#"type="xs:string" {attributes}"#))
}

fn restricted(facets: &str) -> String {
    format!(
        r#"<xs:element name="a"><xs:simpleType><xs:restriction base="xs:string">{facets}</xs:restriction></xs:simpleType></xs:element>"#
    )
}

#[test]
fn harmless_breaches_are_errors_only_on_request() {
    let hidden = r#"<xs:sequence dfdl:hiddenGroupRef="t:g" dfdl:separator=";"/>"#;
    let omits_initiator = string(r#"dfdl:initiator="a" dfdl:emptyValueDelimiterPolicy="none""#);
    let scheme = annotate(
        r#"<dfdl:defineEscapeScheme name="e"><dfdl:escapeScheme escapeKind="escapeCharacter" escapeCharacter="?" escapeEscapeCharacter="?"/></dfdl:defineEscapeScheme>"#,
    );
    let keyed =
        r#"<xs:choice dfdl:choiceDispatchKey="{ 'k' }"><xs:element ref="t:a"/></xs:choice>"#;
    for (body, part) in [
        (record(""), "an empty sequence"),
        (
            record(hidden) + r#"<xs:group name="g"><xs:sequence/></xs:group>"#,
            "beside `hiddenGroupRef`",
        ),
        (
            record(&string(r#"default="1" dfdl:inputValueCalc="{ 2 }""#)),
            "cannot have a `default`",
        ),
        (
            element("r", r#"type="xs:int" dfdl:inputValueCalc="{ 1 }""#),
            "on a global element",
        ),
        (
            record(keyed) + &string(r#"dfdl:choiceBranchKey="k""#),
            "on a global element",
        ),
        (
            record(r#"<xs:sequence dfdl:byteOrder="bigEndian"/>"#),
            "has no effect",
        ),
        (
            record(&string("")).replace("<xs:complexType>", r#"<xs:complexType dfdl:length="1">"#),
            "has no effect",
        ),
        (
            record(&string(
                r#"dfdl:fillByte="0" dfdl:encoding="UTF-16BE" dfdl:trailingSkip="1" dfdl:terminator=";""#,
            )),
            "is not one byte",
        ),
        (
            record(&string(
                r#"dfdl:terminator=";" dfdl:emptyValueDelimiterPolicy="initiator""#,
            )),
            "has no initiator",
        ),
        (
            record(&format!(
                r#"<xs:sequence dfdl:initiatedContent="yes">{omits_initiator}</xs:sequence>"#
            )),
            "`initiatedContent`",
        ),
        (
            record(&element("a", r#"type="xs:int" dfdl:textNumberPattern="""#)),
            "cannot be empty",
        ),
        (
            record(&string(r#"dfdl:escapeSchemeRef="t:e""#)) + &scheme,
            "`extraEscapedCharacters` is needed",
        ),
        (
            record(&restricted(r#"<xs:whiteSpace value="preserve"/>"#)),
            "`xs:whiteSpace`",
        ),
    ] {
        let warnings = accept(&body).warnings;
        assert_eq!(warnings.len(), 1, "{warnings:?}");
        assert_has(&warnings[0], part);
        let strict = importer(&body).root("r").strict(true).import();
        let error = warnings[0].replace("warning: ", "error: ");
        assert_fails(strict, ErrorKind::SchemaDefinition, &error);
    }
}

/// Checks that a schema is refused with a hint, and that its repair gives the source of `meant`.
#[track_caller]
fn assert_repairs(wrong: &str, meant: &str) {
    let import = |text: &str| Importer::from_text(text, "test.xsd").root("r");
    assert_fails(
        import(wrong).import(),
        ErrorKind::SchemaDefinition,
        "with `--lenient`, it",
    );
    let repaired = import(wrong).lenient(true).import().unwrap();
    assert_eq!(repaired.warnings.len(), 1, "{:?}", repaired.warnings);
    assert_eq!(repaired.source, import(meant).import().unwrap().source);
}

#[test]
fn a_comment_may_hold_two_dashes() {
    let right = document(&record(r#"<xs:element name="a" type="xs:string"/>"#));
    for comment in ["<!-- é, with --flag -->", "<!----- a rule ----->"] {
        let wrong = right.replacen("<xs:element", &format!("{comment}<xs:element"), 1);
        assert_repairs(&wrong, &right);
    }
}

#[test]
fn a_missing_or_undeclared_prefix_is_supplied() {
    let right = document(&format!(
        r#"{}{}<xs:simpleType name="word"><xs:restriction base="xs:string"/></xs:simpleType>"#,
        record(
            r#"<xs:element name="a" type="t:word" form="qualified" dfdl:terminator="{ $t:end }"/>
            <xs:element name="b" type="xs:int" dfdl:inputValueCalc="{ fn:string-length(../t:a) }"/>"#
        ),
        annotate(r#"<dfdl:defineVariable name="end" defaultValue=";"/>"#),
    ));
    for (written, mistake) in [
        ("t:GeneralFormat", "GeneralFormat"),
        ("t:word", "word"),
        ("t:word", "other:word"),
        ("xs:int", "int"),
        ("xs:int", "xsd:int"),
        ("$t:end", "$end"),
        ("$t:end", "$other:end"),
        ("../t:a", "../a"),
        ("xmlns:fn", "xmlns:unused"),
    ] {
        assert_repairs(&right.replace(written, mistake), &right);
    }
}

#[test]
fn a_prefix_is_borrowed_only_if_the_documents_agree_on_it() {
    let directory = directory("borrowed");
    let format = annotate(
        r#"<dfdl:defineVariable name="bar" defaultValue="|"/>
        <dfdl:defineFormat name="row"><dfdl:format separator="{ $f:bar }"/></dfdl:defineFormat>"#,
    );
    write(
        &directory,
        "f.xsd",
        bare(r#"targetNamespace="urn:f""#, &format),
    );
    let rival = annotate(r#"<dfdl:defineVariable name="bar"/>"#);
    write(
        &directory,
        "g.xsd",
        bare(r#"targetNamespace="urn:g" xmlns:f="urn:g""#, &rival),
    );
    let import = |names: &[&str]| {
        let import =
            |name| format!(r#"<xs:import namespace="urn:{name}" schemaLocation="{name}.xsd"/>"#);
        let body = names.iter().map(import).collect::<String>()
            + &record(&string("")).replace(r#"dfdl:separator=",""#, r#"dfdl:ref="f:row""#);
        let text = document(&body).replacen("xmlns:t", r#"xmlns:f="urn:f" xmlns:t"#, 1);
        Importer::from_text(text, directory.join("main.xsd"))
            .lenient(true)
            .import()
    };
    assert_has(
        &import(&["f"]).unwrap().warnings[0],
        "it is taken as `urn:f`",
    );
    assert_fails(
        import(&["f", "g"]),
        ErrorKind::SchemaDefinition,
        "is not declared",
    );
}

#[test]
fn what_is_said_twice_counts_once() {
    let value = r#"<xs:enumeration value="x"/>"#;
    let listing = |count| document(&record(&restricted(&value.repeat(count))));
    assert_repairs(&listing(2), &listing(1));

    let typed = |own: &str| {
        let ty = r#"<xs:simpleType name="w" dfdl:initiator="a"><xs:restriction base="xs:string"/></xs:simpleType>"#;
        record(&element("a", &format!(r#"type="t:w" {own}"#))) + ty
    };
    assert_repairs(
        &document(&typed(r#"dfdl:initiator="a""#)),
        &document(&typed("")),
    );
    let differing = importer(&typed(r#"dfdl:initiator="b""#))
        .lenient(true)
        .import();
    let report = assert_fails(differing, ErrorKind::SchemaDefinition, "is given both");
    assert!(!report.contains("--lenient"), "{report}");
}

#[test]
fn an_unbounded_array_that_is_not_last_ends_where_it_stops_parsing() {
    let schema = |kind: &str| {
        let array = string(&format!(
            r#"maxOccurs="unbounded" dfdl:initiator="a" dfdl:occursCountKind="{kind}""#
        ));
        let policy = r#"dfdl:separatorSuppressionPolicy="trailingEmpty" dfdl:separator"#;
        document(
            &record(&(array + &element("b", r#"type="xs:int""#))).replace("dfdl:separator", policy),
        )
    };
    assert_repairs(&schema("implicit"), &schema("parsed"));
}

#[test]
fn a_layer_in_the_older_form_is_not_passed_over() {
    let body = record(r#"<xs:sequence dfdlx:layerTransform="gzip"/>"#);
    assert_fails(
        importer(&body).import(),
        ErrorKind::Unsupported,
        "`dfdlx:layer`",
    );
}

#[test]
fn the_dialect_is_named_only_where_it_matters() {
    let source = |members: &str, dialect| {
        importer(&record(members))
            .dialect(dialect)
            .import()
            .unwrap()
            .source
    };
    let optional = record(&string("")).replace(r#"name="r""#, r#"name="part" minOccurs="0""#);
    assert_has(
        &source(&optional, Dialect::Daffodil),
        r#"dialect = "daffodil""#,
    );
    assert!(!source(&optional, Dialect::Standard).contains("dialect"));
    assert!(!source(&string(""), Dialect::Daffodil).contains("dialect"));
}
