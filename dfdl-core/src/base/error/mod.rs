//! The errors and findings that reach the caller.

mod excerpt;
mod finding;
mod skipped;

use std::fmt;

pub(crate) use excerpt::{quote, size};
pub use finding::{Finding, FindingKind};
pub use skipped::Skipped;

use crate::base::fault::{Fault, FaultKind};

/// The class of an [`Error`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum ErrorKind {
    /// The data does not match the format.
    Parse,
    /// The value cannot be written in the format.
    Unparse,
    /// The format itself is at fault, in a way that only running it could show.
    SchemaDefinition,
    /// One of the [`Limits`](crate::Limits) was exceeded.
    Limit,
    /// An XML or JSON infoset does not match the type.
    Infoset,
    /// Reading or writing failed.
    Io,
    /// The buffer ends too early to tell: call again with more data.
    Incomplete,
}

/// Why parsing or unparsing failed, and where.
///
/// Its `Display` form gives the class, the position, the path, what was expected and found, and
/// the failures behind it.
pub struct Error(Box<Facts>);

struct Facts {
    kind: ErrorKind,
    message: String,
    found: Option<String>,
    path: String,
    bit_offset: Option<u64>,
    line_column: Option<(u64, u64)>,
    /// How this failure relates to the one that it is a cause of.
    role: String,
    causes: Vec<Error>,
    note: Option<String>,
    skipped: Option<Skipped>,
    source: Option<std::io::Error>,
    /// For left-over data, which is usually only the effect of another failure: how many bits
    /// before it that failure may lie.
    left_over: Option<u64>,
}

impl Error {
    /// The class of the error.
    pub fn kind(&self) -> ErrorKind {
        self.0.kind
    }

    /// What was expected or went wrong, without the position and the causes.
    pub fn message(&self) -> &str {
        &self.0.message
    }

    /// The data that was found instead, quoted.
    pub fn found(&self) -> Option<&str> {
        self.0.found.as_deref()
    }

    /// The path of elements, such as `/file/record[2]/price`. Indexes count from 1.
    pub fn path(&self) -> &str {
        &self.0.path
    }

    /// The offset of the byte at which the error lies, counted from 0.
    pub fn byte_offset(&self) -> Option<u64> {
        self.0.bit_offset.map(|bits| bits / 8)
    }

    /// The offset in bits from the start of the data.
    pub fn bit_offset(&self) -> Option<u64> {
        self.0.bit_offset
    }

    /// The line and the column, both counted from 1, where the data is text.
    pub fn line_column(&self) -> Option<(u64, u64)> {
        self.0.line_column
    }

    /// The failures behind this one: why each branch of a choice failed, and the farthest failure
    /// that backtracking suppressed. Where a failure left data over, that is listed here too.
    pub fn causes(&self) -> &[Error] {
        &self.0.causes
    }

    /// The record that a stream passed because of this error, if it skips errors and goes on.
    pub fn skipped(&self) -> Option<&Skipped> {
        self.0.skipped.as_ref()
    }

    pub(crate) fn skipped_mut(&mut self) -> &mut Option<Skipped> {
        &mut self.0.skipped
    }

    /// The data around the error, with a caret under it. `data` is what was given to the parser.
    pub fn excerpt(&self, data: &[u8]) -> String {
        let offset = self.byte_offset().map_or(0, |offset| offset as usize);
        excerpt::around(data, offset, self.0.line_column.is_some())
    }

    pub(crate) fn new(kind: ErrorKind, message: impl Into<String>) -> Self {
        Self(Box::new(Facts {
            kind,
            message: message.into(),
            found: None,
            path: String::new(),
            bit_offset: None,
            line_column: None,
            role: String::new(),
            causes: Vec::new(),
            note: None,
            skipped: None,
            source: None,
            left_over: None,
        }))
    }

    pub(crate) fn left_over(message: String, bits_before: u64) -> Self {
        let mut error = Self::new(ErrorKind::Parse, message);
        error.0.left_over = Some(bits_before);
        error
    }

    /// The error for a fault, where a processing error has the class `processing`.
    pub(crate) fn from_fault(fault: Fault, processing: ErrorKind) -> Self {
        let kind = match fault.kind {
            FaultKind::Processing | FaultKind::Pending => processing,
            FaultKind::Schema => ErrorKind::SchemaDefinition,
            FaultKind::Limit => ErrorKind::Limit,
        };
        Self::new(kind, fault.message)
    }

    pub(crate) fn at(mut self, path: String, bit_offset: Option<u64>) -> Self {
        (self.0.path, self.0.bit_offset) = (path, bit_offset);
        self
    }

    pub(crate) fn finding(mut self, found: Option<String>) -> Self {
        self.0.found = found;
        self
    }

    pub(crate) fn add_cause(&mut self, role: String, mut cause: Error) {
        cause.0.role = role;
        self.0.causes.push(cause);
    }

    /// Adds the farthest failure that backtracking suppressed, if it tells more than this one.
    ///
    /// If that is why data is left over, it takes the lead, and this one becomes its cause.
    pub(crate) fn add_farthest(&mut self, farthest: Option<Error>) {
        let tells_more = |farthest: &Self| {
            self.kind() == ErrorKind::Parse
                && farthest.reach() + self.0.left_over.unwrap_or(0) >= self.reach()
        };
        let Some(mut farthest) = farthest.filter(tells_more) else {
            return;
        };
        if self.0.left_over.is_none() {
            return self.add_cause("the attempt that got farthest failed".to_owned(), farthest);
        }
        while let Some(at) = farthest.farther_cause() {
            farthest = farthest.0.causes.swap_remove(at);
        }
        let mut left_over = std::mem::replace(self, farthest);
        (self.0.role, self.0.note) = (String::new(), left_over.0.note.take());
        self.add_cause("so parsing stopped".to_owned(), left_over);
    }

    /// The index of the cause that got farthest, if it got farther than this failure.
    fn farther_cause(&self) -> Option<usize> {
        let (reach, own) = (self.reach(), self.0.bit_offset.unwrap_or(0));
        self.0
            .causes
            .iter()
            .position(|cause| reach > own && cause.reach() == reach)
    }

    /// The failure that got farthest, of this one and those behind it.
    pub(crate) fn deepest(&self) -> &Self {
        self.farther_cause()
            .map_or(self, |at| self.0.causes[at].deepest())
    }

    pub(crate) fn drop_causes(&mut self) {
        self.0.causes.clear();
    }

    /// The greatest offset of this failure and those behind it.
    pub(crate) fn reach(&self) -> u64 {
        let behind = self.0.causes.iter().map(Self::reach);
        behind.fold(self.0.bit_offset.unwrap_or(0), u64::max)
    }

    pub(crate) fn add_note(&mut self, note: impl Into<String>) {
        let note = note.into();
        self.0.note = Some(match self.0.note.take() {
            Some(first) if first.ends_with(&note) => first,
            Some(first) => format!("{first}\n  note: {note}"),
            None => note,
        });
    }

    /// Replaces each offset, here and in the causes, with its place in the whole input.
    pub(crate) fn place(&mut self, place: &dyn Fn(u64) -> (u64, Option<(u64, u64)>)) {
        if let Some(bits) = self.0.bit_offset {
            let (bits, line_column) = place(bits);
            (self.0.bit_offset, self.0.line_column) = (Some(bits), line_column);
        }
        self.0
            .causes
            .iter_mut()
            .for_each(|cause| cause.place(place));
    }

    fn describe(&self, f: &mut fmt::Formatter<'_>, indent: usize) -> fmt::Result {
        let facts = &*self.0;
        if let Some(bits) = facts.bit_offset {
            write!(f, " at byte {}", bits / 8)?;
            if bits % 8 != 0 {
                write!(f, ", bit {}", bits % 8)?;
            }
        }
        if let Some((line, column)) = facts.line_column {
            write!(f, " (line {line}, column {column})")?;
        }
        if !facts.path.is_empty() {
            write!(f, " in {}", facts.path)?;
        }
        write!(f, ": {}", facts.message)?;
        if let Some(found) = &facts.found {
            write!(f, ", found {found}")?;
        }
        for cause in &facts.causes {
            write!(f, "\n{:indent$}{}", "", cause.0.role)?;
            cause.describe(f, indent + 2)?;
        }
        facts
            .note
            .as_ref()
            .map_or(Ok(()), |note| write!(f, "\n  note: {note}"))
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if let Some(Skipped {
            number,
            offset,
            bytes,
        }) = &self.0.skipped
        {
            let length = size(8 * bytes.len() as u64);
            write!(
                f,
                "record {number} at byte {offset} ({length}) is skipped: "
            )?;
        }
        f.write_str(match self.0.kind {
            ErrorKind::Parse => "parse error",
            ErrorKind::Unparse => "unparse error",
            ErrorKind::SchemaDefinition => "schema definition error",
            ErrorKind::Limit => "limit exceeded",
            ErrorKind::Infoset => "infoset error",
            ErrorKind::Io => "input or output error",
            ErrorKind::Incomplete => "incomplete data",
        })?;
        self.describe(f, 2)
    }
}

/// The same as `Display`, since `unwrap` and a failing `main` show this form to people.
impl fmt::Debug for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

impl std::error::Error for Error {
    fn source(&self) -> Option<&(dyn std::error::Error + 'static)> {
        self.0.source.as_ref().map(|source| source as _)
    }
}

impl From<std::io::Error> for Error {
    fn from(source: std::io::Error) -> Self {
        let mut error = Self::new(ErrorKind::Io, source.to_string());
        error.0.source = Some(source);
        error
    }
}
