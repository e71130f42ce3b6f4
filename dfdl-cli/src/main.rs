//! The `dfdl` command: any schema on any file, with no compiler.
//!
//! `parse`, `unparse` and `explain` are those of `dfdl_core::converter`, and `test` is the runner of
//! `dfdl-tdml`. This package gives them a loaded schema.

#![forbid(unsafe_code)]

mod copybook;
mod loading;
mod outline;

use std::io::{self, Write};
use std::process::ExitCode;

use clap::{Args, CommandFactory, Parser};
use clap_complete::Shell;
use dfdl_core::converter::{self, Explanation, Job};
use loading::{Failure, Loading};

/// Reads and writes any data that a DFDL schema describes.
///
/// Exit status: 0 done, 1 the schema or the input is at fault or a file cannot be used, 2 wrong
/// usage, 3 done with records skipped.
#[derive(Parser)]
#[command(name = "dfdl", version)]
enum Command {
    /// Read data, and write it as XML, JSON, NDJSON, CSV, Parquet or Arrow
    #[command(mut_arg("infoset_type", |flag| flag.help(PARSE_TYPE)))]
    Parse(WithSchema<Job>),
    /// Read XML, JSON or NDJSON, and write its data
    #[command(mut_arg("infoset_type", |flag| flag.help(UNPARSE_TYPE)))]
    Unparse(WithSchema<Job>),
    /// Show a hex dump beside the elements, up to any fault
    Explain(WithSchema<Explanation>),
    /// List a schema's errors and warnings, and outline its elements
    Check(Loading),
    /// Write the DFDL schema of a COBOL copybook
    Copybook(copybook::Translation),
    /// Run TDML test suites; the status is 1 unless every case passes
    Test(dfdl_tdml::Arguments),
    /// Write the script that completes this command in a shell
    Completions { shell: Shell },
}

const PARSE_TYPE: &str = "The syntax to write [default: by the extension of -o, or else xml]";
const UNPARSE_TYPE: &str = "The syntax to read [default: by the extension of FILE, or else xml]";

#[derive(Args)]
#[command(about = None, long_about = None)]
struct WithSchema<T: Args> {
    #[command(flatten)]
    loading: Loading,
    #[command(flatten)]
    arguments: T,
}

impl<T: Args> WithSchema<T> {
    fn run(self, command: fn(T) -> converter::Command) -> Result<ExitCode, Failure> {
        let command = command(self.arguments);
        let (schema, defaults) = self.loading.load(command.data_files())?;
        match schema.warnings().len() {
            0 => {}
            1 => say("note: the schema has a warning, which `dfdl check` shows"),
            count => say(&format!(
                "note: the schema has {count} warnings, which `dfdl check` shows"
            )),
        }
        let status = command.run(schema.plan(), &defaults);
        // The process is about to end, which frees the plans sooner.
        std::mem::forget(schema);
        Ok(status)
    }
}

fn check(loading: &Loading) -> Result<ExitCode, Failure> {
    let (schema, _) = loading.load(&[])?;
    schema
        .warnings()
        .iter()
        .for_each(|warning| say(&format!("{}\n", warning.trim_end())));
    print(outline::of(schema.plan().group).as_bytes())
}

fn completions(shell: Shell) -> Result<ExitCode, Failure> {
    let mut script = Vec::new();
    clap_complete::generate(shell, &mut Command::command(), "dfdl", &mut script);
    print(&script)
}

fn print(text: &[u8]) -> Result<ExitCode, Failure> {
    let mut output = io::stdout().lock();
    match output.write_all(text).and_then(|()| output.flush()) {
        Err(cause) if cause.kind() != io::ErrorKind::BrokenPipe => Err(Failure::of_file(format!(
            "cannot write to standard output: {cause}"
        ))),
        _ => Ok(ExitCode::SUCCESS),
    }
}

/// Unlike `eprintln!`, this does not panic when standard error is closed.
fn say(message: &str) {
    let _ = writeln!(io::stderr(), "{message}");
}

fn main() -> ExitCode {
    let outcome = match Command::parse() {
        Command::Parse(job) => job.run(converter::Command::Parse),
        Command::Unparse(job) => job.run(converter::Command::Unparse),
        Command::Explain(explanation) => explanation.run(converter::Command::Explain),
        Command::Check(loading) => check(&loading),
        Command::Copybook(translation) => translation.run(),
        Command::Test(arguments) => Ok(dfdl_tdml::run_loaded(&arguments)),
        Command::Completions { shell } => completions(shell),
    };
    outcome.unwrap_or_else(|failure| {
        say(failure.report.trim_end());
        ExitCode::from(failure.status)
    })
}
