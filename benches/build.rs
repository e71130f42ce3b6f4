//! Imports the corpus's schemas, for optimized builds only.

use std::env;

use dfdl_xsd_import::{Error, Importer, UnqualifiedPathStepPolicy};

#[path = "src/corpus.rs"]
mod corpus;

fn main() -> Result<(), Error> {
    println!("cargo::rerun-if-changed=build.rs");
    if env::var("PROFILE").as_deref() != Ok("release") {
        return Ok(());
    }
    println!("cargo::rerun-if-env-changed={}", corpus::VARIABLE);
    let Some(formats) = corpus::formats() else {
        return Ok(());
    };
    for schema in corpus::SCHEMAS {
        let mut importer = Importer::new(formats.join(schema.path))
            .root(schema.root)
            .include_dir(formats.join("ethernetIP/src/main/resources"))
            .borrow(true);
        if schema.name == "nacha" {
            importer = importer.unqualified_path_steps(UnqualifiedPathStepPolicy::DefaultNamespace);
        }
        // `Importer::build` would repeat the schemas' warnings in each run.
        let out = std::path::PathBuf::from(env::var_os("OUT_DIR").expect("cargo sets OUT_DIR"));
        importer
            .import()?
            .write(out.join(format!("{}.rs", schema.name)))?;
    }
    Ok(())
}
