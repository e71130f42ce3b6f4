//! Reading and checking schemas.

mod errors;
mod files;
mod leniency;
mod limits;
mod paths;
mod roots;
mod scoping;

use std::path::{Path, PathBuf};

use dfdl_xsd_import::{Error, ErrorKind, Import, Importer};

const PREFIXES: &str = r#"xmlns:xs="http://www.w3.org/2001/XMLSchema" xmlns:dfdl="http://www.ogf.org/dfdl/dfdl-1.0/" xmlns:dfdlx="http://www.ogf.org/dfdl/dfdl-1.0/extensions" xmlns:fn="http://www.w3.org/2005/xpath-functions" xmlns:t="urn:t""#;

/// DFDL annotations inside their XSD wrapping.
fn annotate(annotations: &str) -> String {
    format!(
        r#"<xs:annotation><xs:appinfo source="http://www.ogf.org/dfdl/">{annotations}</xs:appinfo></xs:annotation>"#
    )
}

/// A document with no defaults, whose `body` starts on line 2.
fn bare(attributes: &str, body: &str) -> String {
    format!("<xs:schema {PREFIXES} {attributes}>\n{body}\n</xs:schema>")
}

/// A document for `urn:t` with delimited text as its default, whose `body` starts on line 2.
fn document(body: &str) -> String {
    let include =
        r#"<xs:include schemaLocation="/org/apache/daffodil/xsd/DFDLGeneralFormat.dfdl.xsd"/>"#;
    let format = annotate(r#"<dfdl:format ref="t:GeneralFormat" lengthKind="delimited"/>"#);
    bare(
        r#"targetNamespace="urn:t""#,
        &format!("{body}\n{include}{format}"),
    )
}

/// The element `r` around a sequence.
fn record(members: &str) -> String {
    format!(
        r#"<xs:element name="r"><xs:complexType><xs:sequence dfdl:separator=",">{members}</xs:sequence></xs:complexType></xs:element>"#
    )
}

fn importer(body: &str) -> Importer {
    Importer::from_text(document(body), "test.xsd")
}

#[track_caller]
fn accept(body: &str) -> Import {
    importer(body).root("r").import().unwrap()
}

#[track_caller]
fn assert_has(text: &str, part: &str) {
    assert!(text.contains(part), "no {part:?} in:\n{text}");
}

/// Checks that an import fails with an error of this class that says `part`.
#[track_caller]
fn assert_fails(outcome: Result<Import, Error>, kind: ErrorKind, part: &str) -> String {
    let Err(error) = outcome else {
        panic!("expected an error with {part:?}");
    };
    let report = error.to_string();
    assert_has(&report, part);
    assert_eq!(error.kind(), kind, "{report}");
    report
}

/// Checks that the root `r` has exactly one schema definition error, which says `part`.
#[track_caller]
fn refuse(body: &str, part: &str) {
    let report = assert_fails(
        importer(body).root("r").import(),
        ErrorKind::SchemaDefinition,
        part,
    );
    let errors = report.lines().filter(|line| line.starts_with("error: "));
    assert_eq!(errors.count(), 1, "{report}");
}

/// An empty directory for one test.
fn directory(name: &str) -> PathBuf {
    let directory = Path::new(env!("CARGO_TARGET_TMPDIR"))
        .join("schema")
        .join(name);
    if directory.exists() {
        std::fs::remove_dir_all(&directory).unwrap();
    }
    directory
}

fn write(directory: &Path, name: &str, content: impl AsRef<[u8]>) -> PathBuf {
    let path = directory.join(name);
    std::fs::create_dir_all(path.parent().unwrap()).unwrap();
    std::fs::write(&path, content).unwrap();
    path
}
