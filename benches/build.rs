//! Imports the schemas, for optimized builds only.

use std::path::PathBuf;
use std::{env, fs};

#[path = "src/corpus.rs"]
mod corpus;

fn main() -> Result<(), Box<dyn std::error::Error>> {
    println!("cargo::rerun-if-changed=build.rs");
    if env::var("PROFILE").as_deref() != Ok("release") {
        return Ok(());
    }
    println!("cargo::rerun-if-changed=schemas");
    println!("cargo::rerun-if-env-changed={}", corpus::VARIABLE);
    let out = PathBuf::from(env::var_os("OUT_DIR").expect("cargo sets OUT_DIR"));
    for schema in corpus::SCHEMAS {
        let Some(importer) = schema.importer() else {
            continue;
        };
        // `Importer::build` would repeat the schemas' warnings in each run.
        let source = importer.import()?.source;
        let general = without_direct_code(&source);
        fs::write(out.join(format!("{}-general.rs", schema.name)), general)?;
        fs::write(out.join(format!("{}.rs", schema.name)), source)?;
    }
    Ok(())
}

/// The same types, for the rows that measure the general routines alone.
fn without_direct_code(source: &str) -> String {
    let mut general = String::new();
    for line in source.split_inclusive('\n') {
        general.push_str(line);
        if line.trim_start().starts_with("#[derive(Dfdl,") {
            general.push_str("#[dfdl(direct = false)]\n");
        }
    }
    assert!(general != source, "the source derives `Dfdl` for no type");
    general
}
