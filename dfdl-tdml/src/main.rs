//! The command that runs TDML test suites on imported and compiled schemas.

#![forbid(unsafe_code)]

use std::process::ExitCode;

use clap::Parser;

/// Runs TDML test suites: imports each schema, compiles the source and judges each case.
///
/// It needs cargo and rustc. What it builds is kept in the user's cache directory, or in the
/// directory that DFDL_TDML_CACHE names.
///
/// Exit status: 0 if every case passes, 1 if not, 2 for wrong usage.
#[derive(Parser)]
#[command(version)]
struct Command {
    #[command(flatten)]
    shared: dfdl_tdml::Arguments,
    /// Test the direct code that the derive adds in release builds, which takes longer to compile
    #[arg(long)]
    direct: bool,
}

fn main() -> ExitCode {
    let command = Command::parse();
    dfdl_tdml::run_compiled(&command.shared, command.direct)
}
