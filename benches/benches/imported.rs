//! Builds and runs the program of each selected schema of the corpus, and prints their rows.

#![forbid(unsafe_code)]

use std::process::{Command, Stdio};

use dfdl_benches::selection::Selection;
use dfdl_benches::table::Table;
use dfdl_benches::{corpus, growth, imported, race};

fn main() {
    let selection = Selection::from_arguments();
    let is_selected = |schema: &&corpus::Schema| {
        selection.has_any(&format!("imported/{}", schema.name), imported::ROWS)
    };
    let schemas: Vec<_> = corpus::SCHEMAS.iter().filter(is_selected).collect();
    if schemas.is_empty() {
        return;
    }
    if corpus::formats().is_none() {
        println!(
            "\nThe imported schemas are skipped: set {} to the corpus's directory.",
            corpus::VARIABLE
        );
        return;
    }

    // The whole workspace has the features of a plain `cargo bench`, so nothing is built twice.
    let mut cargo = Command::new(env!("CARGO"));
    cargo.args(["bench", "--quiet", "--workspace"]);
    cargo.args(
        schemas
            .iter()
            .map(|schema| format!("--bench=imported-{}", schema.name)),
    );
    cargo
        .arg("--")
        .args(std::env::args().skip(1))
        .stderr(Stdio::inherit());
    eprintln!("Building and running the imported schemas");
    let output = cargo.output().expect("cargo runs");

    let lines = String::from_utf8_lossy(&output.stdout);
    let (growths, speeds): (Vec<_>, _) = lines.lines().partition(|line| line.contains("/growth`"));
    for (mut table, lines) in [
        (Table::new("Imported schemas", race::COLUMNS), speeds),
        (
            Table::new("Imported schemas, at ten times the input", growth::COLUMNS),
            growths,
        ),
    ] {
        lines.iter().for_each(|line| table.line(line));
    }
    assert!(output.status.success(), "an imported schema failed");
}
