//! Records as lines of JSON, in both directions.

use std::io::{self, BufRead, Read, Write};

use crate::base::error::{Error, ErrorKind};
use crate::base::limits::Limits;
use crate::io::convert::{Converted, PartWriter, RecordFormat, RecordPath, RecordWriter};
use crate::io::infoset::walk::Walker;
use crate::io::infoset::{Format, Writer};
use crate::plan::Member;
use crate::state::run::DOCUMENT;
use crate::state::view::View;

/// Writes each record as an object of its members. A simple record is its own one member.
pub(super) struct LineWriter<'w>(Walker<'w>);

impl<'w> LineWriter<'w> {
    pub fn new(output: Option<&'w mut dyn Write>, limits: Limits) -> Self {
        let writer = Writer::new(Format::Json).indented(false).limits(limits);
        Self(writer.walker(output))
    }
}

impl RecordWriter for LineWriter<'_> {
    fn record(&mut self, member: &Member, record: View<'_>) -> Result<(), Error> {
        let walker = &mut self.0;
        if matches!(record, View::Nil) && member.content.group().is_some() {
            walker.output().push("null\n");
            return walker.output().drain_if_full();
        }
        walker.start_document(&DOCUMENT);
        match record {
            View::Complex(content) => walker.content(content)?,
            simple => walker.occurrence(member, simple)?,
        }
        walker.end_document();
        walker.output().drain_if_full()
    }
}

impl PartWriter for LineWriter<'_> {
    fn drain(&mut self) -> Result<(), Error> {
        self.0.output().drain()
    }

    fn take(&mut self) -> Result<Converted, Error> {
        PartWriter::take(self.0.output())
    }

    fn append(&mut self, part: Converted) -> Result<(), Error> {
        self.0.output().append(part)
    }
}

pub(super) struct Ndjson(pub Limits);

impl RecordFormat for Ndjson {
    fn part_writer(&self) -> Box<dyn RecordWriter + '_> {
        Box::new(LineWriter::new(None, self.0))
    }
}

/// The JSON that stands around the records in the infoset of a whole document.
pub(super) struct Envelope {
    opening: String,
    closing: String,
    /// The key around each value, where the records are simple.
    key: Option<String>,
    /// The path of the records.
    path: String,
}

impl Envelope {
    pub fn of(records: &RecordPath<'_>) -> Self {
        let keys = records.names().map(|name| format!("{{\"{name}\":"));
        let name = records.member().name.local;
        let (open, close) = match records.element().occurs.can_repeat() {
            true => ("[", "]"),
            false => ("", ""),
        };
        Self {
            opening: keys.collect::<String>() + open,
            closing: close.to_owned() + &"}".repeat(records.names().count()),
            path: records.to_string(),
            key: (records.element().simple).map(|_| format!("\"{name}\"")),
        }
    }

    /// Reads `lines` as the JSON of one document, in which they keep their line numbers.
    pub fn around<R: BufRead>(&self, lines: R, limits: &Limits) -> Enveloped<'_, R> {
        Enveloped {
            envelope: self,
            lines: Some(lines),
            longest: limits.stream_buffer as u64,
            ready: io::Cursor::new(self.opening.clone().into_bytes()),
            has_record: false,
        }
    }

    /// Moves an error from its place in the document's JSON to its place in lines that come after
    /// so many others with so many bytes.
    pub fn place(&self, mut error: Error, (lines, bytes): (u64, u64)) -> Error {
        let (Some(offset), Some((line, column))) = (error.byte_offset(), error.line_column())
        else {
            return error;
        };
        if error.kind() == ErrorKind::Infoset || error.kind() == ErrorKind::Limit {
            if error.kind() == ErrorKind::Infoset && !error.path().starts_with(&self.path) {
                let path = &self.path;
                error.add_note(format!("each line must be one {path}; a format that needs more than its records needs XML or JSON"));
            }
            // One byte is put before each line.
            let opening = self.opening.len() as u64;
            let offset = bytes + offset.saturating_sub(opening + line);
            let first = if line == 1 {
                self.opening.chars().count() as u64
            } else {
                0
            };
            let column = column.saturating_sub(first + 1).max(1);
            error.place(&|_| (8 * offset, Some((lines + line, column))));
        }
        error
    }

    /// Blanks out all of `{"key": value}` but the value.
    fn unwrap_value(&self, line: &mut [u8]) -> Option<()> {
        let Some(key) = &self.key else {
            return Some(());
        };
        let rest = line
            .trim_ascii_start()
            .strip_prefix(b"{")?
            .trim_ascii_start();
        let rest = rest.strip_prefix(key.as_bytes())?.trim_ascii_start();
        let start = line.len() - rest.strip_prefix(b":")?.len();
        let end = line.trim_ascii_end().strip_suffix(b"}")?.len();
        line[..start].fill(b' ');
        line[end] = b' ';
        Some(())
    }
}

pub(super) struct Enveloped<'e, R> {
    envelope: &'e Envelope,
    /// `None` once they have ended.
    lines: Option<R>,
    longest: u64,
    ready: io::Cursor<Vec<u8>>,
    has_record: bool,
}

impl<R: BufRead> Enveloped<'_, R> {
    fn next_line(&mut self) -> io::Result<()> {
        let Some(lines) = &mut self.lines else {
            return Ok(());
        };
        self.ready.set_position(0);
        let ready = self.ready.get_mut();
        ready.clear();
        ready.push(b' ');
        let length = lines
            .take(self.longest.saturating_add(1))
            .read_until(b'\n', ready)?;
        if length as u64 > self.longest {
            let message = "one line is longer than `Limits::stream_buffer`";
            return Err(io::Error::new(io::ErrorKind::QuotaExceeded, message));
        } else if length == 0 {
            self.lines = None;
            ready.extend_from_slice(self.envelope.closing.as_bytes());
        } else if !ready.trim_ascii().is_empty() {
            if ready[1..].starts_with("\u{feff}".as_bytes()) {
                ready[1..4].fill(b' ');
            }
            // A line of another shape is left for the reader to refuse.
            let _ = self.envelope.unwrap_value(ready);
            if std::mem::replace(&mut self.has_record, true) {
                ready[0] = b',';
            }
        }
        Ok(())
    }
}

impl<R: BufRead> Read for Enveloped<'_, R> {
    fn read(&mut self, into: &mut [u8]) -> io::Result<usize> {
        if self.ready.fill_buf()?.is_empty() {
            self.next_line()?;
        }
        self.ready.read(into)
    }
}
