//! The arguments of `parse` and `unparse`.

use std::num::NonZeroUsize;
use std::path::{Path, PathBuf};

use clap::{Args, ValueEnum};

use super::arguments::Settings;
use super::{Defaults, Stop};
use crate::io::convert::RecordPath;
use crate::plan::Group;

/// The arguments of `parse` and `unparse`.
#[derive(Args)]
#[command(about = None, long_about = None)]
pub struct Job {
    /// The files to read, one after another [default: standard input]
    #[arg(value_name = "FILE")]
    pub(super) inputs: Vec<PathBuf>,
    /// The file to write, which is replaced only on success [default: standard output]
    #[arg(short, long, value_name = "FILE")]
    pub(super) output: Option<PathBuf>,
    /// The infoset's syntax [default: xml]
    #[arg(short = 'I', long, value_name = "TYPE", value_enum)]
    infoset_type: Option<InfosetType>,
    /// The elements that are the records, such as /file/batch/entry [default: the main array]
    #[arg(long, value_name = "PATH")]
    pub(super) records: Option<String>,
    /// What a bad record does to parsing
    #[arg(long, value_name = "ACTION", value_enum, default_value_t = OnError::Stop)]
    pub(super) on_error: OnError,
    /// Keep the bytes of the skipped records in this file
    #[arg(long, value_name = "FILE")]
    pub(super) rejects: Option<PathBuf>,
    /// In parse, convert so many parts of a large file side by side [default: one for each core]
    #[arg(short, long, value_name = "NUMBER")]
    pub(super) jobs: Option<NonZeroUsize>,
    /// In CSV, put ' before text that a spreadsheet would take for a formula
    #[arg(long)]
    pub(super) escape_formulas: bool,
    /// In unparse, read the data back and compare it with the infoset, which is held whole
    #[arg(long)]
    pub(super) verify: bool,
    /// Convert a series of documents, whose infosets have a NUL between them
    #[arg(long)]
    pub(super) stream: bool,
    /// Write each infoset on one line
    #[arg(long)]
    pub(super) compact: bool,
    #[command(flatten)]
    pub(super) settings: Settings,
}

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
pub(super) enum InfosetType {
    Xml,
    Json,
    /// A line of JSON for each record
    #[value(alias = "jsonl")]
    Ndjson,
    /// A row for each record (parse only)
    Csv,
    /// A Parquet file, with a row for each record (parse only)
    Parquet,
    /// The same as an Arrow IPC file (parse only)
    #[value(alias = "feather")]
    Arrow,
    /// Parse, and write nothing
    Null,
}

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
pub(super) enum OnError {
    /// End with the error
    Stop,
    /// Report it, and go on at the next record
    Skip,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Direction {
    Parse,
    Unparse,
}

/// A path that is not `-`.
pub(super) fn named(path: Option<&Path>) -> Option<&Path> {
    path.filter(|path| *path != Path::new("-"))
}

impl Job {
    /// The syntax that is asked for, or that the name of the infoset's file implies.
    pub(super) fn infoset_type(&self, direction: Direction, defaults: &Defaults) -> InfosetType {
        let file = match direction {
            Direction::Parse => self.output.as_ref(),
            Direction::Unparse => self.inputs.first(),
        };
        let extension = file
            .filter(|_| defaults.infers_type)
            .and_then(|file| file.extension()?.to_str());
        let implied = extension.and_then(|extension| InfosetType::from_str(extension, true).ok());
        let implied = implied.filter(|&implied| implied != InfosetType::Null);
        self.infoset_type.or(implied).unwrap_or(InfosetType::Xml)
    }

    /// Refuses flags that would have no effect, and files that would overwrite one another.
    pub(super) fn check(
        &self,
        direction: Direction,
        ty: InfosetType,
        defaults: &Defaults,
    ) -> Result<(), Stop> {
        let (unparses, skips) = (
            direction == Direction::Unparse,
            self.on_error == OnError::Skip,
        );
        let is_read = |path: &Path| {
            let mut read = self
                .inputs
                .iter()
                .chain(defaults.protected.iter().flatten());
            read.any(|other| is_same_file(other, path))
        };
        let output = named(self.output.as_deref());
        let is_in_use =
            |path: &Path| is_read(path) || output.is_some_and(|output| is_same_file(output, path));
        let mistakes = [
            (!unparses && self.verify, "`--verify` is only for unparse"),
            (
                unparses && ty == InfosetType::Null,
                "`-I null` is only for parse",
            ),
            (
                unparses && ty == InfosetType::Csv,
                "CSV is only for parse; unparse reads xml, json and ndjson",
            ),
            (
                unparses && matches!(ty, InfosetType::Parquet | InfosetType::Arrow),
                "Parquet and Arrow are only for parse; unparse reads xml, json and ndjson",
            ),
            (
                unparses && self.jobs.is_some(),
                "`--jobs` is only for parse",
            ),
            (unparses && skips, "`--on-error skip` is only for parse"),
            (
                unparses && self.stream && self.records.is_some(),
                "with `--stream`, unparse takes whole documents and no `--records`",
            ),
            (
                self.rejects.is_some() && !skips,
                "`--rejects` needs `--on-error skip`",
            ),
            (
                self.escape_formulas && ty != InfosetType::Csv,
                "`--escape-formulas` needs `-I csv`",
            ),
            (
                self.rejects.as_deref().is_some_and(is_in_use),
                "`--rejects` names the output, or a file that is read",
            ),
            (
                defaults.protected.is_some() && output.is_some_and(is_read),
                "`-o` names a file that is read",
            ),
        ];
        match mistakes.into_iter().find(|mistake| mistake.0) {
            Some((_, message)) => Err(Stop::Usage(message.into())),
            None => Ok(()),
        }
    }

    /// In a series of documents, each is a record unless a path says otherwise.
    pub(super) fn record_path<'p>(
        &self,
        document: &'p Group<'p>,
        defaults: &Defaults,
    ) -> Result<RecordPath<'p>, Stop> {
        let known = defaults.records.as_ref().filter(|_| !self.stream);
        match self.records.as_ref().or(known) {
            Some(path) => RecordPath::named(document, path).map_err(Stop::Usage),
            None if self.stream => Ok(RecordPath::root(document)),
            None => Ok(RecordPath::main(document)),
        }
    }
}

fn is_same_file(one: &Path, other: &Path) -> bool {
    let whole = |path: &Path| {
        path.canonicalize()
            .or_else(|_| std::path::absolute(path))
            .ok()
    };
    // Any number of outputs can go to a device.
    let is_device = one.metadata().is_ok_and(|found| !found.is_file());
    !is_device && whole(one).is_some_and(|one| Some(one) == whole(other))
}
