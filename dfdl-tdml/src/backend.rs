//! What the ways of running cases share: compiling imported source, and loading the schema.

use std::collections::HashMap;
use std::io::IsTerminal;
use std::path::PathBuf;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::{Arc, OnceLock};
use std::time::Duration;

use dfdl_xsd_import::{Dialect, Edition, ErrorKind, Importer};

use crate::judge::{Stop, Verdict};
use crate::suite::{Case, Class, Target, Test};

pub trait Backend {
    /// Gives every case its verdict. The cases of one group have the same target.
    fn judge(&self, groups: Vec<Vec<Open<'_>>>, settings: &Settings<'_>);
}

pub struct Settings<'s> {
    pub include_dirs: &'s [PathBuf],
    pub jobs: usize,
    pub timeout: Duration,
    pub dialect: Dialect,
    pub edition: Edition,
    pub lenient: bool,
    pub import_only: bool,
    #[cfg_attr(
        not(feature = "compiled"),
        expect(dead_code, reason = "it adds the source")
    )]
    pub verbose: bool,
}

/// A case that is still to be judged.
pub struct Open<'c> {
    pub test: &'c Test,
    pub verdict: &'c OnceLock<Verdict>,
}

impl Settings<'_> {
    pub fn importer(&self, target: &Target) -> Importer {
        let schema = &target.schema;
        let mut importer = match &schema.text {
            Some(text) => Importer::from_text(text, &schema.path),
            None => Importer::new(&schema.path),
        };
        importer = importer
            .dialect(self.dialect)
            .edition(self.edition)
            .lenient(self.lenient);
        importer = self
            .include_dirs
            .iter()
            .fold(importer, Importer::include_dir);
        importer = target.root.iter().fold(importer, Importer::root);
        importer = target
            .path_steps
            .into_iter()
            .fold(importer, Importer::unqualified_path_steps);
        importer
    }
}

/// The verdict on each case.
pub fn judge(backend: &dyn Backend, cases: &[Case], settings: &Settings<'_>) -> Vec<Verdict> {
    let verdicts: Vec<_> = cases.iter().map(|_| OnceLock::new()).collect();
    backend.judge(by_target(cases, &verdicts), settings);
    verdicts
        .into_iter()
        .map(|verdict| verdict.into_inner().expect("each case is judged"))
        .collect()
}

/// Fails the cases that could not be read, and gathers the others by schema and root.
fn by_target<'c>(cases: &'c [Case], verdicts: &'c [OnceLock<Verdict>]) -> Vec<Vec<Open<'c>>> {
    let mut groups: Vec<Vec<Open<'_>>> = Vec::new();
    let mut by_target = HashMap::new();
    for (case, verdict) in cases.iter().zip(verdicts) {
        match &case.test {
            Err(reason) => drop(verdict.set(Err(reason.clone()))),
            Ok(test) => {
                let target = &test.target;
                let key = (
                    Arc::as_ptr(&target.schema),
                    &target.root,
                    target.path_steps.map(|policy| policy as u8),
                );
                let at = *by_target.entry(key).or_insert(groups.len());
                groups.resize_with(groups.len().max(at + 1), Vec::new);
                groups[at].push(Open { test, verdict });
            }
        }
    }
    groups
}

/// What it means for a case that its schema is refused.
pub fn refusal(error: &dfdl_xsd_import::Error) -> Stop {
    match error.kind() {
        ErrorKind::SchemaDefinition => Stop::Error(Class::SchemaDefinition, errors_first(error)),
        _ => Stop::Broken(format!("the import failed: {}", errors_first(error))),
    }
}

/// The importer's report with its warnings moved to the end, since the first paragraph is the reason.
fn errors_first(error: &dfdl_xsd_import::Error) -> String {
    let report = error.to_string();
    match report.split_once("\n\nerror: ") {
        Some((warnings, errors)) if warnings.starts_with("warning: ") => {
            format!("error: {errors}\n\n{warnings}")
        }
        _ => report,
    }
}

/// A count on the last line of a terminal.
pub struct Progress {
    verb: &'static str,
    done: AtomicUsize,
    total: usize,
}

impl Progress {
    pub fn new(verb: &'static str, total: usize) -> Self {
        let progress = Self {
            verb,
            done: AtomicUsize::new(0),
            total,
        };
        progress.advance(0);
        progress
    }

    pub fn advance(&self, count: usize) {
        let done = self.done.fetch_add(count, Ordering::Relaxed) + count;
        show(&format!("{done} of {} {}", self.total, self.verb));
    }
}

impl Drop for Progress {
    fn drop(&mut self) {
        show("");
    }
}

fn show(line: &str) {
    if std::io::stderr().is_terminal() {
        eprint!("\r{line:40}\r");
    }
}
