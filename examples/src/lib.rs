//! Types imported from the schemas in `schemas/`. The programs in `src/bin/` use them.

pub mod ledger;
pub mod order;
pub mod packet;
pub mod stock;

use std::path::{Path, PathBuf};

/// The file named by the program's first argument, or else a sample from `data/`.
pub fn input(sample: &str) -> PathBuf {
    let sample = Path::new(env!("CARGO_MANIFEST_DIR"))
        .join("data")
        .join(sample);
    std::env::args_os().nth(1).map_or(sample, PathBuf::from)
}

/// Runs a program, and prints its error as a sentence.
pub fn run(program: fn() -> Result<(), Box<dyn std::error::Error>>) -> std::process::ExitCode {
    program().map_or_else(
        |error| {
            eprintln!("error: {error}");
            std::process::ExitCode::FAILURE
        },
        |()| std::process::ExitCode::SUCCESS,
    )
}
