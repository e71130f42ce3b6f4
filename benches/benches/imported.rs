//! Builds and runs the program of each selected schema, and prints their rows.

#![forbid(unsafe_code)]

use std::process::{Command, Output, Stdio};

use dfdl_benches::selection::Selection;
use dfdl_benches::table::Table;
use dfdl_benches::{corpus, growth, imported, race};

fn main() {
    let selection = Selection::from_arguments();
    let is_selected = |schema: &&corpus::Schema| {
        selection.has_any(&format!("imported/{}", schema.name), imported::ROWS)
    };
    let selected = corpus::SCHEMAS.iter().filter(is_selected);
    let (schemas, skipped): (Vec<_>, Vec<_>) = selected.partition(|schema| schema.file().is_some());
    if !skipped.is_empty() {
        println!(
            "\nThe published schemas are skipped: set {} to the corpus's directory.",
            corpus::VARIABLE
        );
    }
    let (tuned, plain): (Vec<_>, Vec<_>) = schemas.into_iter().partition(|schema| schema.is_tuned);
    let (mut lines, mut all_ran) = (String::new(), true);
    // The default members have the features of a plain `cargo bench`, so nothing is built twice.
    for (schemas, flags) in [
        (plain, &["--profile=release", "--package=dfdl-benches"][..]),
        (tuned, &["--profile=bench"]),
    ] {
        if !schemas.is_empty() {
            let output = run(&schemas, flags);
            lines += &String::from_utf8_lossy(&output.stdout);
            all_ran &= output.status.success();
        }
    }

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
    assert!(all_ran, "an imported schema failed");
}

fn run(schemas: &[&corpus::Schema], flags: &[&str]) -> Output {
    let targets = schemas
        .iter()
        .map(|schema| format!("--bench=imported-{}", schema.name));
    let mut cargo = Command::new(env!("CARGO"));
    cargo.args(["bench", "--quiet"]).args(flags).args(targets);
    cargo.arg("--").args(std::env::args().skip(1));
    eprintln!("Building and running imported schemas");
    cargo.stderr(Stdio::inherit()).output().expect("cargo runs")
}
