//! Why an import failed.

use std::path::Path;
use std::{fmt, io};

use crate::schema::Failure;

/// The class of an [`Error`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum ErrorKind {
    /// A schema definition error: the schema is wrong, or one that it includes cannot be found.
    SchemaDefinition,
    /// The schema may be right, but it uses something that this implementation lacks.
    Unsupported,
    /// An option is wrong, such as a root that the schema does not have.
    Usage,
    /// The schema cannot be read, or the output cannot be written.
    Io,
}

/// Everything that stopped an import. It prints as a report for people, with each source line.
#[derive(Clone)]
pub struct Error {
    kind: ErrorKind,
    report: String,
}

impl Error {
    pub(crate) fn new(kind: ErrorKind, message: impl fmt::Display) -> Self {
        let report = format!("error: {message}");
        Self { kind, report }
    }

    /// A warning often names the cause of an error, such as a misspelt property, so they come first.
    pub(crate) fn from_failure(failure: Failure, warnings: &[String]) -> Self {
        let parts = warnings.iter().chain([&failure.report]);
        let parts: Vec<_> = parts.map(|part| part.trim_end()).collect();
        Self {
            kind: failure.kind,
            report: parts.join("\n\n"),
        }
    }

    pub(crate) fn writing(path: &Path, cause: &io::Error) -> Self {
        Self::new(
            ErrorKind::Io,
            format_args!("cannot write {}: {cause}", path.display()),
        )
    }

    /// The class of the error.
    pub fn kind(&self) -> ErrorKind {
        self.kind
    }

    // A `From` would leave the error type of some closures that use `?` unknown.
    #[doc(hidden)]
    pub fn of_copybook(error: dfdl_copybook::Error) -> Self {
        let kind = match error.kind() {
            dfdl_copybook::ErrorKind::Unsupported => ErrorKind::Unsupported,
            dfdl_copybook::ErrorKind::Usage => ErrorKind::Usage,
            dfdl_copybook::ErrorKind::Io => ErrorKind::Io,
            _ => ErrorKind::SchemaDefinition,
        };
        Self::new(kind, error)
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.report)
    }
}

// A build script's `main` and `unwrap` both print with `Debug`, and the report must stay readable.
impl fmt::Debug for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "\n{self}")
    }
}

impl std::error::Error for Error {}
