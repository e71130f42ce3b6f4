//! A command that converts one format's data to XML or JSON and back (feature `converter`).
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
mod conversion;
mod large;
mod terminal;

use std::error::Error as _;
use std::fs::File;
use std::io::{self, IsTerminal};
use std::path::Path;
use std::process::ExitCode;

use arguments::{Arguments, Command, InfosetType, Job};
use clap::Parser;
use conversion::Conversion;
use dfdl_model::output::{self, Destination};
use terminal::{Watched, say};

use crate::{DfdlParse, Error, ErrorKind, Finding, FindingKind};

/// Runs `parse` or `unparse` for the root type `T`, as the process's arguments ask.
///
/// The status is 0 when it is done, 1 when the input or a file is at fault, and 2 for wrong usage.
pub fn run<T: for<'a> DfdlParse<'a>>() -> ExitCode {
    let outcome = match Arguments::parse().command {
        Command::Parse(job) => convert(job, |conversion, input| conversion.parse::<T>(input)),
        Command::Unparse(job) if job.infoset_type == InfosetType::Null => {
            Err(Stop::Usage("`-I null` is only for parse".into()))
        }
        Command::Unparse(job) => convert(job, |conversion, input| conversion.unparse::<T>(input)),
    };
    let (message, status) = match outcome {
        Ok(()) | Err(Stop::ClosedPipe) => return ExitCode::SUCCESS,
        Err(Stop::Failure(message)) => (message, 1),
        Err(Stop::Usage(message)) => (message, 2),
    };
    say(&format!("error: {message}"));
    ExitCode::from(status)
}

enum Stop {
    Usage(String),
    Failure(String),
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
}

fn convert(
    mut job: Job,
    direction: fn(&mut Conversion<'_>, &mut dyn io::Read) -> Result<(), Error>,
) -> Result<(), Stop> {
    let options = &job.options().map_err(Stop::Usage)?;
    let [source, target] = [&job.input, &job.output]
        .map(|path| path.as_deref().filter(|path| *path != Path::new("-")));
    let cannot = |verb, path: &Path, error| {
        Stop::Failure(format!("cannot {verb} {}: {error}", path.display()))
    };
    let on_terminal = target.is_none() && io::stdout().is_terminal();
    let mut input = match source {
        Some(path) => open(path, on_terminal).map_err(|error| cannot("read", path, error))?,
        None => Watched::new(Box::new(io::stdin().lock()), None, on_terminal),
    };
    let mut destination = match target {
        Some(path) => {
            output::clean_up_on_signals();
            Destination::file(path).map_err(|error| cannot("write", path, error))?
        }
        None => Destination::standard_output(),
    };

    let mut tally = Tally::default();
    let mut conversion = Conversion {
        job: &job,
        options,
        output: &mut destination,
        tally: &mut tally,
        excerpt: None,
    };
    direction(&mut conversion, &mut input)
        .map_err(|error| Stop::of(&error, conversion.excerpt.take()))?;
    if tally.invalid > 0 {
        let plural = if tally.invalid == 1 { "" } else { "s" };
        let unwritten = target.map(|path| format!(", so {} was not written", path.display()));
        return Err(Stop::Failure(format!(
            "{} validation error{plural}{}",
            tally.invalid,
            unwritten.unwrap_or_default()
        )));
    }
    destination
        .commit()
        .map_err(|error| Stop::of(&error.into(), None))
}

fn open(path: &Path, output_is_terminal: bool) -> io::Result<Watched> {
    let file = File::open(path)?;
    let metadata = file.metadata()?;
    if metadata.is_dir() {
        return Err(io::ErrorKind::IsADirectory.into());
    }
    Ok(Watched::new(
        Box::new(file),
        Some(metadata.len()),
        output_is_terminal,
    ))
}

/// Reports findings as they come, and counts those that fail the conversion.
#[derive(Default)]
struct Tally {
    invalid: u64,
}

impl Tally {
    fn add(&mut self, findings: impl IntoIterator<Item = Finding>) {
        for finding in findings {
            self.invalid += u64::from(finding.kind() == FindingKind::Validation);
            say(&finding.to_string());
        }
    }
}
