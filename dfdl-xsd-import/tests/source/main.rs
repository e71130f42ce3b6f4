//! The source that the importer writes.
//!
//! Each snapshot is also a module here, so the compiler, clippy and rustfmt all see it, and the
//! tests run it. After a change to the importer, review them with `cargo insta review`.

mod behaviour;
#[cfg(feature = "cli")]
mod command;
mod edition_2;
mod growth;
mod schema;

use dfdl_xsd_import::{Edition, Importer};

#[path = "snapshots/catalog.snap.rs"]
mod catalog;
#[path = "snapshots/four_numbers.snap.rs"]
mod four_numbers;
#[path = "snapshots/hostile.snap.rs"]
mod hostile;
#[path = "snapshots/namespaces.snap.rs"]
mod namespaces;
#[path = "snapshots/nested.snap.rs"]
mod nested;
#[path = "snapshots/shapes.snap.rs"]
mod shapes;

mod shapes_with_serde {
    include!("snapshots/shapes_with_serde.snap.rs");
}

mod payments {
    include!("snapshots/payments.snap.rs");
}

mod exact {
    include!("snapshots/exact.snap.rs");
}

fn schema(name: &str) -> String {
    format!(
        "{}/tests/source/schemas/{name}.xsd",
        env!("CARGO_MANIFEST_DIR")
    )
}

#[test]
fn the_snapshots_are_current() {
    let file = |name| Importer::new(schema(name));
    let shapes = || file("shapes").root("drawing").root("address");
    let importers = [
        (
            "four_numbers",
            file("four_numbers").root("binary").root("text"),
        ),
        (
            "catalog",
            Importer::from_text(edition_2::catalog(), "catalog.xsd").edition(Edition::Two),
        ),
        (
            "payments",
            file("payments").edition(Edition::Two).serde(true),
        ),
        ("exact", file("exact").serde(true)),
        ("hostile", file("hostile")),
        ("namespaces", file("namespaces").root("order")),
        (
            "nested",
            Importer::from_text(growth::nested(20), "nested.xsd"),
        ),
        (
            "shapes",
            shapes()
                .borrow(true)
                .field_type("address", "std::net::Ipv4Addr"),
        ),
        (
            "shapes_with_serde",
            file("shapes").root("drawing").borrow(true).serde(true),
        ),
    ];
    let mut settings = insta::Settings::clone_current();
    settings.set_prepend_module_to_snapshot(false);
    settings.set_omit_expression(true);
    let _scope = settings.bind_to_scope();
    for (name, importer) in importers {
        let source = importer.import().unwrap().source;
        insta::assert_binary_snapshot!(&format!("{name}.rs"), source.into_bytes());
    }
}
