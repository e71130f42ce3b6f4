//! The importer's functions, and the names and types that it writes.

use std::path::PathBuf;

use dfdl_xsd_import::{Error, ErrorKind, Import, Importer, Root, UnqualifiedPathStepPolicy};

fn schemas() -> PathBuf {
    [env!("CARGO_MANIFEST_DIR"), "../examples/schemas"]
        .iter()
        .collect()
}

fn importer(name: &str) -> Importer {
    Importer::new(schemas().join(format!("{name}.dfdl.xsd")))
}

/// The lines of imported source that a program can depend on: all but comments and `dfdl` attributes.
fn interface(source: &str) -> Vec<&str> {
    let mut in_attribute = false;
    let is_kept = |line: &&str| {
        let is_attribute = in_attribute || line.starts_with("#[dfdl(");
        in_attribute = is_attribute && !line.ends_with(")]");
        !is_attribute && !line.is_empty() && !line.starts_with("//")
    };
    source.lines().map(str::trim).filter(is_kept).collect()
}

#[test]
fn the_same_options_give_the_same_names_and_types() {
    let strict = |name| importer(name).strict_unparse(true);
    let stock = strict("stock").borrow(true).skip_byte_order_mark(true);
    let packet = importer("packet")
        .function("crc:ccitt", "ccitt")
        .borrow(true);
    for (importer, released) in [
        (strict("ledger"), include_str!("imported/ledger.rs")),
        (strict("order"), include_str!("imported/order.rs")),
        (stock, include_str!("imported/stock.rs")),
        (packet, include_str!("imported/packet.rs")),
    ] {
        assert_eq!(
            interface(&importer.import().unwrap().source),
            interface(released)
        );
    }
}

#[test]
fn every_option_is_taken() {
    let text = std::fs::read_to_string(schemas().join("ledger.dfdl.xsd")).unwrap();
    let import = Importer::from_text(text, "ledger.xsd")
        .root("ledger")
        .include_dir(schemas())
        .unqualified_path_steps("preferDefaultNamespace".parse().unwrap())
        .unqualified_path_steps(UnqualifiedPathStepPolicy::PreferDefaultNamespace)
        .unqualified_path_steps(UnqualifiedPathStepPolicy::DefaultNamespace)
        .unqualified_path_steps(UnqualifiedPathStepPolicy::NoNamespace)
        .strict(true)
        .serde(true)
        .layer("unused", "Unused")
        .field_type("branch", "Branch")
        .field_type_with("runDate", "Day", "days")
        .import()
        .unwrap();
    let Import {
        source,
        roots,
        warnings,
        notes,
        files,
        ..
    } = &import;
    let Root {
        element,
        namespace: _,
        type_name,
        borrows,
        ..
    } = &roots[0];
    assert_eq!(
        (&**element, &**type_name, *borrows),
        ("ledger", "Ledger", false)
    );
    assert!(warnings.is_empty() && notes.is_empty() && files.is_empty());
    for part in ["pub branch: Branch", "with = days", "Serialize"] {
        assert!(source.contains(part), "{source}");
    }

    let directory = tempfile::tempdir().unwrap();
    let file = directory.path().join("ledger.rs");
    import.write(&file).unwrap();
    assert_eq!(std::fs::read_to_string(file).unwrap(), *source);

    let project = importer("ledger").project().unwrap();
    assert_eq!(project.import().roots[0].type_name, "Ledger");
    let _write: fn(
        &dfdl_xsd_import::Project,
        &std::path::Path,
        bool,
    ) -> Result<Vec<String>, Error> = dfdl_xsd_import::Project::write;
    let _build: fn(&Importer, &str) -> Result<Import, Error> = Importer::build;
}

#[test]
fn errors_have_their_kinds() {
    let kind = |importer: Importer| importer.import().unwrap_err().kind();
    assert_eq!(kind(importer("absent")), ErrorKind::Io);
    assert_eq!(kind(importer("ledger").root("absent")), ErrorKind::Usage);
    assert_eq!(
        kind(Importer::from_text("<a/>", "a.xsd")),
        ErrorKind::SchemaDefinition
    );
    let _ = ErrorKind::Unsupported;
}
