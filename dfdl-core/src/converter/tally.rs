//! Reporting findings and skipped records as they come, and counting them.

use std::io::{self, Write};
use std::path::Path;

use dfdl_model::output::Destination;

use super::Stop;
use super::terminal::say;
use crate::base::error::size;
use crate::io::convert::Notice;
use crate::{Error, FindingKind};

/// How many warnings are shown. One habit of a file's writer can give one for each record.
const MOST_WARNINGS: u64 = 10;

#[derive(Default)]
pub(super) struct Tally {
    /// The input that is being read, where there are several.
    pub file: Option<String>,
    /// The number of validation errors.
    pub invalid: u64,
    warnings: u64,
    converted: u64,
    skipped: u64,
    skipped_bytes: u64,
    rejects: Option<Destination>,
    excerpt: Option<String>,
}

impl Tally {
    pub fn new(rejects: Option<Destination>) -> Self {
        Self {
            rejects,
            ..Self::default()
        }
    }

    pub fn add(&mut self, notice: Notice) -> Result<(), Error> {
        match notice {
            Notice::Converted(count) => self.converted += count,
            Notice::Excerpt(excerpt) => self.excerpt = Some(excerpt),
            Notice::Finding(finding) if finding.kind() == FindingKind::Strict => {
                self.warnings += 1;
                if self.warnings <= MOST_WARNINGS {
                    say(&format!("warning: {}", self.in_file(finding.to_string())));
                }
            }
            Notice::Finding(finding) => {
                self.invalid += u64::from(finding.kind() == FindingKind::Validation);
                say(&self.in_file(finding.to_string()));
            }
            Notice::Skipped(error) => {
                let bytes = error.skipped().map_or(&[][..], |record| &record.bytes);
                self.skipped += 1;
                self.skipped_bytes += bytes.len() as u64;
                say(&self.in_file(error.to_string()));
                if let Some(rejects) = &mut self.rejects {
                    rejects.write_all(bytes).map_err(unkept)?;
                }
            }
        }
        Ok(())
    }

    fn in_file(&self, message: String) -> String {
        match &self.file {
            Some(file) => format!("{file}: {message}"),
            None => message,
        }
    }

    /// The end of the run for an error in the current input.
    pub fn failure(&mut self, error: Error) -> Stop {
        match Stop::of(&error, self.excerpt.take()) {
            Stop::Failure(message) => Stop::Failure(self.in_file(message)),
            stop => stop,
        }
    }

    /// Says what can be done about the warnings, and how many were not shown.
    pub fn sum_up_warnings(&self) {
        let unshown = match self.warnings.saturating_sub(MOST_WARNINGS) {
            0 => String::new(),
            count => format!("{count} more such warnings are not shown; "),
        };
        if self.warnings > 0 {
            say(&format!(
                "note: {unshown}--strict-parse refuses such data, and --strict-parse=false accepts it in silence"
            ));
        }
    }

    pub fn has_skipped(&self) -> bool {
        self.skipped > 0
    }

    pub fn commit_rejects(&mut self) -> io::Result<()> {
        (self.rejects.take()).map_or(Ok(()), |rejects| rejects.commit().map_err(unkept))
    }

    pub fn summary(&self) -> String {
        let noun = if self.converted == 1 {
            "record"
        } else {
            "records"
        };
        let skipped = match self.skipped {
            0 => "none skipped".to_owned(),
            count => format!("{count} skipped ({})", size(8 * self.skipped_bytes)),
        };
        format!("{} {noun} converted, {skipped}", self.converted)
    }

    /// Ends a run that skips errors, and has come to the end of its input.
    pub fn report(&self, rejects: Option<&Path>) -> Result<(), Stop> {
        let kept = rejects.filter(|_| self.has_skipped());
        let kept = kept.map_or(String::new(), |path| {
            format!(", kept in {}", path.display())
        });
        say(&(self.summary() + &kept));
        if self.has_skipped() {
            Err(Stop::Skipped)
        } else {
            Ok(())
        }
    }
}

/// Not even a closed pipe may end the run quietly, if skipped records are lost by it.
fn unkept(error: io::Error) -> io::Error {
    io::Error::other(format!("cannot write the rejects: {error}"))
}
