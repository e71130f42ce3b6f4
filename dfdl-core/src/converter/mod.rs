//! A command that converts one format's data to XML, JSON or CSV, and back (feature `converter`).
//!
//! `dfdl-xsd-import --crate` writes a project around it, but any derived type can have one:
//!
//! ```no_run
//! #[derive(dfdl_core::Dfdl)]
//! #[dfdl(separator = ",")]
//! struct Point {
//!     x: i32,
//!     y: i32,
//! }
//!
//! fn main() -> std::process::ExitCode {
//!     dfdl_core::converter::run::<Point>()
//! }
//! ```

mod arguments;
mod csv;
mod explain;
mod job;
mod ndjson;
mod null;
mod parse;
mod session;
mod tally;
mod terminal;
mod unparse;

use std::error::Error as _;
use std::io;
use std::marker::PhantomData;
use std::path::{Path, PathBuf};
use std::process::ExitCode;

use clap::Parser;
#[doc(hidden)]
pub use explain::Explanation;
use job::Direction;
#[doc(hidden)]
pub use job::Job;
#[doc(hidden)]
pub use parse::{LayOutTable, TableFile, TableFormat};
use tally::Tally;
use terminal::say;

use crate::engine::reflect::{Derived, DocumentType};
use crate::{DfdlParse, Error, ErrorKind};

/// Runs `parse`, `unparse` or `explain` for the root type `T`, as the process's arguments ask.
///
/// The status is 0 when it is done, 1 when the input or a file is at fault, 2 for wrong usage, and
/// 3 when it is done but has skipped bad records.
pub fn run<T: for<'a> DfdlParse<'a>>() -> ExitCode {
    Command::parse().run(&Derived::<T>(PhantomData), &Defaults::default())
}

/// Converts between data and its infoset, as XML, JSON or records.
///
/// Exit status: 0 done, 1 the input is at fault or a file cannot be used, 2 wrong usage, 3 done
/// with records skipped.
#[doc(hidden)]
#[derive(Parser)]
pub enum Command {
    /// Read data, and write its infoset
    Parse(Job),
    /// Read an infoset, and write its data
    Unparse(Job),
    /// Show the bytes of each element, up to any fault
    Explain(Explanation),
}

/// What the `dfdl` command does differently from a converter, when no flag says otherwise.
#[doc(hidden)]
#[derive(Default)]
pub struct Defaults {
    /// Whether the extension of a file tells the infoset's syntax.
    pub infers_type: bool,
    /// The path of the records, where it is known without `--records`.
    pub records: Option<String>,
    /// Whether there is a warning for what `--strict-parse` would refuse.
    pub warns_of_doubtful_data: bool,
    /// The external variables of a configuration file.
    pub variables: Vec<(String, String)>,
    /// If present, the output may replace neither these files nor an input.
    pub protected: Option<Vec<PathBuf>>,
    /// Present if Parquet and Arrow can be written.
    pub tables: Option<LayOutTable>,
}

impl Command {
    /// The files that are to be parsed.
    #[doc(hidden)]
    pub fn data_files(&self) -> &[PathBuf] {
        match self {
            Self::Parse(job) => &job.inputs,
            Self::Unparse(_) => &[],
            Self::Explain(explanation) => explanation.input.as_slice(),
        }
    }

    #[doc(hidden)]
    pub fn run(self, root: &dyn DocumentType, defaults: &Defaults) -> ExitCode {
        let outcome = match self {
            Self::Parse(job) => session::run(job, Direction::Parse, root, defaults),
            Self::Unparse(job) => session::run(job, Direction::Unparse, root, defaults),
            Self::Explain(explanation) => explanation.run(root, defaults),
        };
        let (message, status) = match outcome {
            Ok(()) | Err(Stop::ClosedPipe) => return ExitCode::SUCCESS,
            Err(Stop::Failure(message)) => (message, 1),
            Err(Stop::Usage(message)) => (message, 2),
            Err(Stop::Skipped) => return ExitCode::from(3),
        };
        say(&format!("error: {message}"));
        ExitCode::from(status)
    }
}

enum Stop {
    Usage(String),
    Failure(String),
    /// All is written but the records that were skipped, and the summary has said so.
    Skipped,
    /// Whoever reads the output has had enough.
    ClosedPipe,
}

impl Stop {
    fn of(error: &Error, excerpt: Option<String>) -> Self {
        let cause = error
            .source()
            .and_then(|source| source.downcast_ref::<io::Error>());
        if cause.is_some_and(|cause| cause.kind() == io::ErrorKind::BrokenPipe) {
            return Self::ClosedPipe;
        }
        let hint = (error.kind() == ErrorKind::Limit)
            .then(|| "note: --limit NAME=NUMBER raises a limit".to_owned());
        let lines: Vec<_> = [Some(error.to_string()), excerpt, hint]
            .into_iter()
            .flatten()
            .collect();
        Self::Failure(lines.join("\n"))
    }

    /// Fails a run that has had so many validation errors, and was to write `target`.
    fn unless_valid(invalid: u64, target: Option<&Path>) -> Result<(), Self> {
        if invalid == 0 {
            return Ok(());
        }
        let plural = if invalid == 1 { "" } else { "s" };
        let unwritten = target.map(|path| format!(", so {} was not written", path.display()));
        let unwritten = unwritten.unwrap_or_default();
        Err(Self::Failure(format!(
            "{invalid} validation error{plural}{unwritten}"
        )))
    }
}

impl From<Error> for Stop {
    fn from(error: Error) -> Self {
        Self::of(&error, None)
    }
}

impl From<io::Error> for Stop {
    fn from(error: io::Error) -> Self {
        Error::from(error).into()
    }
}
