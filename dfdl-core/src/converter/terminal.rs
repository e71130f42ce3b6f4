//! Standard error: messages, and a line of progress where it is a terminal.

use std::fs::File;
use std::io::{self, IsTerminal, Read, Write};
use std::path::Path;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::{Duration, Instant};

use super::Stop;
use super::job::named;

const INTERVAL: Duration = Duration::from_millis(250);

static PROGRESS_SHOWN: AtomicBool = AtomicBool::new(false);

/// Writes to standard error, where a failure could not be reported anyway.
fn put(text: &str) {
    let _ = io::stderr().write_all(text.as_bytes());
}

fn show_progress(line: &str) {
    if PROGRESS_SHOWN.swap(!line.is_empty(), Ordering::Relaxed) || !line.is_empty() {
        put(&format!("\r{line:40}\r"));
    }
}

pub(super) fn say(line: &str) {
    show_progress("");
    put(&format!("{line}\n"));
}

/// An input that shows how much of it has been read.
pub(super) struct Watched {
    input: Box<dyn Read>,
    size: Option<u64>,
    read: u64,
    /// `None` where nothing is shown.
    next_report: Option<Instant>,
}

impl Watched {
    /// Opens a file, or standard input for none or `-`. Progress is not shown where it would mix
    /// with output on the same terminal.
    pub fn open(path: Option<&Path>, output_is_terminal: bool) -> Result<Self, Stop> {
        let Some(path) = named(path) else {
            return Ok(Self::new(
                Box::new(io::stdin().lock()),
                None,
                output_is_terminal,
            ));
        };
        let opened = File::open(path).and_then(|file| match file.metadata()? {
            found if found.is_dir() => Err(io::ErrorKind::IsADirectory.into()),
            found => Ok(Self::new(
                Box::new(file),
                Some(found.len()),
                output_is_terminal,
            )),
        });
        opened.map_err(|error| Stop::Failure(format!("cannot read {}: {error}", path.display())))
    }

    fn new(input: Box<dyn Read>, size: Option<u64>, output_is_terminal: bool) -> Self {
        let shown = io::stderr().is_terminal() && !output_is_terminal;
        let next_report = shown.then(|| Instant::now() + INTERVAL);
        Self {
            input,
            size,
            read: 0,
            next_report,
        }
    }
}

impl Read for Watched {
    fn read(&mut self, into: &mut [u8]) -> io::Result<usize> {
        let count = self.input.read(into)?;
        self.read += count as u64;
        if let Some(due) = self
            .next_report
            .as_mut()
            .filter(|due| **due <= Instant::now())
        {
            *due = Instant::now() + INTERVAL;
            show_progress(&progress(self.read, self.size));
        }
        Ok(count)
    }
}

impl Drop for Watched {
    fn drop(&mut self) {
        show_progress("");
    }
}

fn progress(read: u64, size: Option<u64>) -> String {
    let megabytes = |bytes| bytes as f64 / 1e6;
    match size.filter(|&size| size > 0) {
        Some(size) => format!(
            "{:.1} of {:.1} MB ({}%)",
            megabytes(read),
            megabytes(size),
            100 * read / size
        ),
        None => format!("{:.1} MB", megabytes(read)),
    }
}

#[cfg(test)]
mod tests {
    use super::progress;

    #[test]
    fn progress_has_a_share_where_the_size_is_known() {
        assert_eq!(
            progress(2_500_000, Some(10_000_000)),
            "2.5 of 10.0 MB (25%)"
        );
        assert_eq!(progress(2_500_000, None), "2.5 MB");
    }
}
