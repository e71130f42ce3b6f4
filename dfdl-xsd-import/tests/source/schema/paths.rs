//! Expressions are checked in every context of use, and take one spelling.

use dfdl_xsd_import::UnqualifiedPathStepPolicy;

use super::*;

fn calculated(expression: &str) -> String {
    format!(r#"<xs:element name="c" type="xs:int" dfdl:inputValueCalc="{{ {expression} }}"/>"#)
}

fn holder(name: &str, members: &str) -> String {
    format!(
        r#"<xs:element name="{name}"><xs:complexType><xs:sequence>{members}</xs:sequence></xs:complexType></xs:element>"#
    )
}

const N: &str = r#"<xs:element name="n" type="xs:int"/>"#;
const QUALIFIED_N: &str = r#"<xs:element name="n" type="xs:int" form="qualified"/>"#;

#[test]
fn a_path_must_lead_somewhere_from_every_use() {
    let group = format!(
        r#"<xs:group name="g"><xs:sequence>{}</xs:sequence></xs:group>"#,
        calculated("../n")
    );
    let (with, without) = (
        format!(r#"{N}<xs:group ref="t:g"/>"#),
        r#"<xs:group ref="t:g"/>"#,
    );
    accept(&(record(&(holder("a", &with) + &holder("b", &with))) + &group));
    refuse(
        &(record(&(holder("a", &with) + &holder("b", without))) + &group),
        "`b` has no element `n`",
    );
}

#[test]
fn an_absolute_path_starts_at_the_root_that_holds_it() {
    let body =
        record(&(N.to_owned() + &calculated("/t:r/n"))) + &holder("s", &calculated("/t:r/n"));
    accept(&body);
    let report = assert_fails(importer(&body).import(), ErrorKind::SchemaDefinition, "t:r");
    assert_has(&report, "note: the roots are `r`, `s`");
}

#[test]
fn the_policy_for_steps_is_suggested_where_it_helps() {
    let body = record(&(QUALIFIED_N.to_owned() + &calculated("../n"))).replacen(
        ' ',
        r#" xmlns="urn:t" "#,
        1,
    );
    refuse(&body, "--unqualified-path-step");
    let policy = UnqualifiedPathStepPolicy::DefaultNamespace;
    assert_has(
        &importer(&body)
            .unqualified_path_steps(policy)
            .import()
            .unwrap()
            .source,
        "{ ../n }",
    );
}

#[test]
fn a_step_keeps_its_namespace_only_where_that_decides() {
    let path = calculated("../t:n");
    assert_has(
        &accept(&record(&format!("{QUALIFIED_N}{path}"))).source,
        "{ ../n }",
    );
    assert_has(
        &accept(&record(&format!("{N}{QUALIFIED_N}{path}"))).source,
        "{ ../Q{urn:t}n }",
    );
}

#[test]
fn each_namespace_gets_one_prefix() {
    let variable = annotate(r#"<dfdl:defineVariable name="v" type="xs:int" defaultValue="1"/>"#);
    let local = r#" xmlns:other="urn:t" xmlns:f="http://www.w3.org/2005/xpath-functions" "#;
    let member = calculated("f:abs($other:v)").replacen(' ', local, 1);
    assert_has(
        &accept(&(record(&member) + &variable)).source,
        "{ fn:abs($t:v) }",
    );
}

#[test]
fn variables_are_defined_after_those_that_they_read() {
    let variables = |second: &str| {
        record(&calculated("$t:a"))
            + &annotate(&format!(
                r#"<dfdl:defineVariable name="a" type="xs:int" defaultValue="{{ $t:b }}"/>
                   <dfdl:defineVariable name="b" type="xs:int" defaultValue="{second}"/>"#
            ))
    };
    let source = accept(&variables("1")).source;
    assert!(
        source.find(r#""t:b""#).unwrap() < source.find(r#""t:a""#).unwrap(),
        "{source}"
    );
    refuse(&variables("{ $t:a }"), "depends on itself");
}

#[test]
fn functions_and_layers_are_mapped_by_option() {
    let body = record(&format!(
        r#"<xs:sequence dfdlx:layer="t:mask">{}</xs:sequence>"#,
        calculated("t:sum(1)")
    ));
    assert_fails(
        importer(&body).import(),
        ErrorKind::SchemaDefinition,
        "--function t:sum=PATH",
    );
    let import = importer(&body)
        .function("{urn:t}sum", "crate::add")
        .layer("t:mask", "crate::Mask");
    let source = import.import().unwrap().source;
    assert_has(&source, "crate::add");
    assert_has(&source, "crate::Mask");
}
