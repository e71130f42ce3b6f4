//! Which global elements are imported.

use super::*;

fn globals() -> String {
    record(r#"<xs:element ref="t:part"/>"#)
        + r#"<xs:element name="part" type="xs:int"/><xs:element name="other" type="xs:int"/>"#
}

fn roots(importer: Importer) -> Vec<String> {
    let roots = importer.import().unwrap().roots;
    roots.into_iter().map(|root| root.element).collect()
}

#[test]
fn the_elements_that_nothing_refers_to_are_chosen() {
    assert_eq!(roots(importer(&globals())), ["r", "other"]);
    assert_has(
        &importer(&globals()).import().unwrap().notes[0],
        "the roots are `r`, `other`",
    );
}

#[test]
fn a_root_has_three_spellings() {
    for name in ["part", "t:part", "{urn:t}part"] {
        assert_eq!(roots(importer(&globals()).root(name)), ["part"]);
    }
}

#[test]
fn an_unknown_root_is_wrong_usage() {
    let import = |name| importer(&globals()).root(name).import();
    assert_fails(import("prat"), ErrorKind::Usage, "did you mean `part`?");
    assert_fails(
        import("{urn:u}part"),
        ErrorKind::Usage,
        "it has `r`, `part`, `other`",
    );
}
