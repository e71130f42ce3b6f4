//! Each limit gives a clear error, on the small stack of a test's thread.

use super::*;

#[track_caller]
fn assert_exceeds(importer: Importer, part: &str) {
    assert_fails(importer.import(), ErrorKind::Unsupported, part);
}

/// `count` definitions, from `link` with the number of each and of the next.
fn chain(count: usize, link: impl Fn(usize, usize) -> String) -> String {
    (0..count).map(|n| link(n, n + 1)).collect()
}

fn nested_types(depth: usize) -> String {
    let link = |n, next| {
        format!(
            r#"<xs:complexType name="t{n}"><xs:sequence><xs:element name="e" type="t:t{next}"/></xs:sequence></xs:complexType>"#
        )
    };
    simple_types(depth, link)
}

/// The root `r` of type `t0`, and types that end in a plain one.
fn simple_types(count: usize, link: impl Fn(usize, usize) -> String) -> String {
    format!(
        r#"<xs:element name="r" type="t:t0"/>{}<xs:simpleType name="t{count}"><xs:restriction base="xs:int"/></xs:simpleType>"#,
        chain(count, link)
    )
}

#[test]
fn groups_nest_to_a_limit() {
    assert_has(&accept(&nested_types(256)).source, "T255");
    assert_exceeds(importer(&nested_types(257)), "limit of 256 levels");
    assert_exceeds(importer(&nested_types(3000)), "limit of 256 levels");
}

#[test]
fn a_type_that_was_shallow_enough_once_can_be_too_deep_elsewhere() {
    let members = r#"<xs:element name="a" type="t:t200"/><xs:element name="b" type="t:t0"/>"#;
    let body = nested_types(300).replace(r#"name="r""#, r#"name="s""#) + &record(members);
    assert_exceeds(importer(&body).root("r"), "limit of 256 levels");
}

#[test]
fn xml_nests_to_a_limit() {
    let nest = |depth| record(&("<xs:sequence>".repeat(depth) + &"</xs:sequence>".repeat(depth)));
    assert_exceeds(importer(&nest(1000)), "limit of 256 levels");
    assert_exceeds(importer(&nest(50_000)), "limit of 1024 levels");
}

#[test]
fn chains_of_types_and_formats_have_a_limit() {
    let derived = |n, next| {
        format!(r#"<xs:simpleType name="t{n}"><xs:restriction base="t:t{next}"/></xs:simpleType>"#)
    };
    accept(&simple_types(63, derived));
    assert_exceeds(importer(&simple_types(64, derived)), "limit of 64 levels");
    let format = |n, next| {
        format!(
            r#"<dfdl:defineFormat name="f{n}"><dfdl:format ref="t:f{next}"/></dfdl:defineFormat>"#
        )
    };
    let body =
        annotate(&chain(100, format)) + r#"<xs:element name="r" type="xs:int" dfdl:ref="t:f0"/>"#;
    assert_exceeds(importer(&body), "limit of 64 levels");
}

#[test]
fn unions_of_unions_have_a_limit() {
    let doubled = |n, next| {
        format!(
            r#"<xs:simpleType name="t{n}"><xs:union memberTypes="t:t{next} t:t{next}"/></xs:simpleType>"#
        )
    };
    assert_exceeds(
        importer(&simple_types(50, doubled)),
        "limit of 1024 members",
    );
}

#[test]
fn a_prefix_type_cannot_be_its_own() {
    let ty = r#"<xs:simpleType name="p" dfdl:lengthKind="prefixed" dfdl:prefixLengthType="t:p"><xs:restriction base="xs:int"/></xs:simpleType>"#;
    refuse(
        &format!(r#"{ty}<xs:element name="r" type="t:p"/>"#),
        "leads back to itself",
    );
}

#[test]
fn many_uses_of_a_large_type_have_a_limit() {
    let values = chain(4000, |n, _| format!(r#"<xs:enumeration value="{n}"/>"#));
    let members = chain(1100, |n, _| {
        format!(r#"<xs:element name="e{n}" type="t:large"/>"#)
    });
    let ty = format!(
        r#"<xs:simpleType name="large"><xs:restriction base="xs:string">{values}</xs:restriction></xs:simpleType>"#
    );
    assert_exceeds(importer(&(record(&members) + &ty)), "facets and members");
}

#[test]
fn entities_expand_to_a_limit() {
    let entities = chain(9, |n, next| {
        format!("<!ENTITY e{n} '{}'>", format!("&e{next};").repeat(10))
    });
    let text = format!(
        "<!DOCTYPE s [{entities}<!ENTITY e9 'x'>]>{}",
        document("&e0;")
    );
    assert_exceeds(
        Importer::from_text(text, "test.xsd"),
        "when they are expanded",
    );
}

#[test]
fn a_file_has_a_limit() {
    let path = write(&directory("large"), "large.xsd", "");
    let file = std::fs::File::options().write(true).open(&path).unwrap();
    file.set_len((32 << 20) + 1).unwrap();
    assert_exceeds(Importer::new(&path), "limit of 33554432 bytes");
    std::fs::remove_file(path).unwrap();
}

#[test]
fn the_documents_have_a_limit() {
    let directory = directory("many");
    let includes = chain(100, |n, _| {
        format!(r#"<xs:include schemaLocation="c{n}.xsd"/>"#)
    });
    for n in 0..100 {
        write(&directory, &format!("c{n}.xsd"), bare("", ""));
        write(
            &directory,
            &format!("n{n}.xsd"),
            bare(&format!(r#"targetNamespace="urn:{n}""#), &includes),
        );
    }
    let imports = chain(100, |n, _| {
        format!(r#"<xs:import namespace="urn:{n}" schemaLocation="n{n}.xsd"/>"#)
    });
    assert_exceeds(
        Importer::new(write(&directory, "main.xsd", bare("", &imports))),
        "limit of 10000 documents",
    );
}

#[test]
fn paths_are_checked_once_however_many_ways_lead_to_them() {
    let link = |n, next| {
        format!(
            r#"<xs:complexType name="t{n}"><xs:sequence dfdl:separator=",">
                 <xs:element name="n" type="xs:int"/>
                 <xs:element name="a" type="t:t{next}" dfdl:initiator="{{ xs:string(../n + /t:r/n) }}"/>
                 <xs:element name="b" type="t:t{next}"/>
               </xs:sequence></xs:complexType>"#
        )
    };
    assert_eq!(
        accept(&simple_types(60, link))
            .source
            .matches("../n + /r/n")
            .count(),
        60
    );
}
