//! Files as editors save them and as users lay them out.

use super::*;
use ErrorKind::SchemaDefinition;

const PRICE: &str = r#"<xs:element name="r" type="xs:int" dfdl:initiator="£"/>"#;

fn include(location: &str) -> String {
    format!(r#"<xs:include schemaLocation="{location}"/>"#)
}

/// A main document that needs the type `t:part` from `location`.
fn includer(location: &str) -> String {
    document(&(include(location) + r#"<xs:element name="r" type="t:part"/>"#))
}

/// A document with no namespace of its own that defines the type `part`.
fn part(base: &str) -> String {
    let ty =
        format!(r#"<xs:simpleType name="part"><xs:restriction base="xs:{base}"/></xs:simpleType>"#);
    bare("", &ty)
}

#[test]
fn every_way_of_saving_gives_the_same_source() {
    let (directory, clean) = (directory("saved"), document(PRICE));
    let declared = |name: &str| format!("<?xml version=\"1.0\" encoding=\"{name}\"?>\n{clean}");
    let latin1 = |text: String| text.chars().map(|c| u8::try_from(c).unwrap()).collect();
    let marked = format!("\u{FEFF}{}", declared("UTF-16"));
    let variants: [Vec<u8>; 9] = [
        format!("\u{FEFF}{clean}").into(),
        marked.encode_utf16().flat_map(u16::to_le_bytes).collect(),
        declared("UTF-16BE")
            .encode_utf16()
            .flat_map(u16::to_be_bytes)
            .collect(),
        latin1(declared("ISO-8859-1")),
        latin1(declared("windows-1252")),
        clean.replace('\n', "\r\n").into(),
        clean
            .replace("xs:", "s:")
            .replace(":xs=", ":s=")
            .replace("dfdl:", "d:")
            .replace(":dfdl=", ":d=")
            .into(),
        clean.replace("xs:", "").replace(":xs=", "=").into(),
        format!(
            "<!DOCTYPE s [<!ENTITY pound '&#xA3;'>]>{}",
            clean.replace('£', "&pound;")
        )
        .into(),
    ];
    let import = |bytes: &[u8]| {
        Importer::new(write(&directory, "price.xsd", bytes))
            .import()
            .unwrap()
            .source
    };
    let expected = import(clean.as_bytes());
    assert_has(&expected, "£");
    for bytes in variants {
        assert_eq!(import(&bytes), expected);
    }
}

#[test]
fn text_in_memory_is_not_decoded_again() {
    let text = format!(
        "<?xml version='1.0' encoding='ISO-8859-1'?>{}",
        document(PRICE)
    );
    assert_has(
        &Importer::from_text(text, "price.xsd")
            .import()
            .unwrap()
            .source,
        "\"£\"",
    );
}

#[test]
fn an_undeclared_code_page_is_named_as_the_cause() {
    let bytes: Vec<_> = document(PRICE)
        .chars()
        .map(|c| u8::try_from(c).unwrap())
        .collect();
    let path = write(&directory("undeclared"), "price.xsd", bytes);
    let report = assert_fails(
        Importer::new(path).import(),
        SchemaDefinition,
        "not valid UTF-8",
    );
    assert_has(&report, "price.xsd:2:52");
}

#[test]
fn a_location_may_be_spelled_in_many_ways() {
    let directory = directory("spellings");
    let wanted = write(&directory, "mes schémas/a part.xsd", part("short"));
    let url = format!(
        "file:///{}",
        wanted.to_str().unwrap().trim_start_matches('/')
    );
    let locations = [
        "mes schémas/a part.xsd",
        "mes%20sch%C3%A9mas/a%20part.xsd",
        r".\mes schémas\a part.xsd",
        "/mes schémas/a part.xsd",
        &url,
    ];
    for location in locations {
        let main = write(&directory, "main.xsd", includer(location));
        let import = Importer::new(&main).import().unwrap();
        assert_has(&import.source, "i16");
        let files: Vec<_> = import
            .files
            .iter()
            .map(|file| file.canonicalize().unwrap())
            .collect();
        assert_eq!(
            files,
            [main, wanted.clone()].map(|file| file.canonicalize().unwrap())
        );
    }
}

#[test]
fn the_search_goes_from_beside_to_include_directories_to_resources() {
    let project = directory("search");
    let main = write(
        &project,
        "src/test/resources/a/main.xsd",
        includer("lib/part.xsd"),
    );
    let import = || {
        Importer::new(&main)
            .include_dir(project.join("extra"))
            .import()
    };
    let report = assert_fails(
        import(),
        SchemaDefinition,
        "cannot find the schema `lib/part.xsd`",
    );
    assert_has(
        &report,
        &format!(
            "tried {}",
            project.join("extra").join("lib/part.xsd").display()
        ),
    );
    let places = [
        ("src/main/resources", "short", "i16"),
        ("extra", "long", "i64"),
        ("src/test/resources/a", "byte", "i8"),
    ];
    for (place, base, rust) in places {
        write(&project.join(place), "lib/part.xsd", part(base));
        assert_has(&import().unwrap().source, rust);
    }
}

#[test]
fn includes_may_form_a_cycle() {
    let directory = directory("cycle");
    let back = include("../cycle/main.xsd") + &include("part.xsd");
    write(
        &directory,
        "part.xsd",
        part("short").replacen('\n', &back, 1),
    );
    let import = Importer::new(write(&directory, "main.xsd", includer("part.xsd"))).import();
    assert_eq!(import.unwrap().files.len(), 2);
}

#[test]
fn a_chameleon_stands_in_each_namespace_that_includes_it() {
    let directory = directory("chameleon");
    write(&directory, "part.xsd", part("short"));
    write(
        &directory,
        "u.xsd",
        bare(r#"targetNamespace="urn:u""#, &include("part.xsd")),
    );
    let members = r#"<xs:element name="a" type="t:part"/><xs:element name="b" type="u:part" xmlns:u="urn:u"/>"#;
    let import = r#"<xs:import namespace="urn:u" schemaLocation="u.xsd"/>"#;
    let main = write(
        &directory,
        "main.xsd",
        document(&(include("part.xsd") + import + &record(members))),
    );
    let import = Importer::new(main).import().unwrap();
    assert_eq!(
        (import.source.matches(": i16").count(), import.files.len()),
        (2, 3)
    );
}

#[test]
fn the_namespace_of_a_document_must_be_the_one_asked_for() {
    let directory = directory("namespaces");
    write(&directory, "u.xsd", bare(r#"targetNamespace="urn:u""#, ""));
    for (directive, message) in [
        (include("u.xsd").as_str(), "use `xs:import`"),
        (
            r#"<xs:import namespace="urn:v" schemaLocation="u.xsd"/>"#,
            "the import is for the namespace `urn:v`",
        ),
        (
            r#"<xs:import namespace="urn:t" schemaLocation="u.xsd"/>"#,
            "use `xs:include`",
        ),
    ] {
        let main = write(
            &directory,
            "main.xsd",
            document(&format!("{directive}{PRICE}")),
        );
        assert_fails(Importer::new(main).import(), SchemaDefinition, message);
    }
}

#[test]
fn a_schema_for_another_language_is_ignored() {
    let directory = directory("foreign");
    let foreign =
        r#"<schema xmlns="http://www.w3.org/2001/XMLSchema"><attribute name="a"/></schema>"#;
    write(&directory, "other.xsd", foreign);
    let main = write(
        &directory,
        "main.xsd",
        document(&(include("other.xsd") + PRICE)),
    );
    assert_has(
        &Importer::new(main).import().unwrap().warnings[0],
        "is ignored",
    );
}

#[test]
fn a_url_is_refused() {
    refuse(
        &(include("https://schemas.invalid/part.xsd") + PRICE),
        "never loaded from the network",
    );
}

#[test]
fn an_external_entity_is_not_loaded() {
    let directory = directory("entity");
    write(&directory, "price.txt", PRICE);
    let text = format!(
        "<!DOCTYPE s [<!ENTITY price SYSTEM 'price.txt'>]>{}",
        document("&price;")
    );
    let main = write(&directory, "main.xsd", text);
    assert_fails(
        Importer::new(main).import(),
        SchemaDefinition,
        "never loaded",
    );
}

#[test]
fn a_main_file_that_is_missing_is_not_a_schema_definition_error() {
    let missing = directory("missing").join("main.xsd");
    assert_fails(
        Importer::new(missing).import(),
        ErrorKind::Io,
        "cannot read",
    );
}

#[test]
fn ibms_format_and_the_layers_are_built_in() {
    let imports = r#"
        <xs:import namespace="http://www.ibm.com/dfdl/GeneralPurposeFormat" schemaLocation="../IBMdefined/GeneralPurposeFormat.xsd"/>
        <xs:import namespace="urn:org.apache.daffodil.layers.gzip" schemaLocation="/org/apache/daffodil/layers/xsd/gzipLayer.dfdl.xsd"/>"#;
    let format = annotate(
        r#"<dfdl:format xmlns:ibm="http://www.ibm.com/dfdl/GeneralPurposeFormat" ref="ibm:GeneralPurposeFormat"/>"#,
    );
    let packed = r#"<xs:sequence dfdl:separator="" dfdlx:layer="z:gzip"><xs:element name="a" type="xs:string"/></xs:sequence>"#;
    let text = bare(
        r#"xmlns:z="urn:org.apache.daffodil.layers.gzip""#,
        &format!("{imports}{format}{}", record(packed)),
    );
    let import = Importer::from_text(text, "main.xsd").import().unwrap();
    for part in ["escape_block_start", "z:gzip", "z:compressionLevel"] {
        assert_has(&import.source, part);
    }
    assert_eq!((import.files.len(), import.warnings.len()), (0, 0));
}
