//! Why a copybook has no schema.

use std::fmt;

use crate::source::Place;

/// The class of an [`Error`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum ErrorKind {
    /// The copybook is wrong, or one that it copies cannot be found.
    Invalid,
    /// The copybook may be right, but it uses something that this reader lacks.
    Unsupported,
    /// An option is wrong.
    Usage,
    /// A file cannot be read.
    Io,
}

/// What stopped the reader. It prints as a report for people, with the source line.
#[derive(Clone, Debug)]
pub struct Error {
    kind: ErrorKind,
    message: String,
    pub(crate) place: Option<Place>,
}

pub(crate) type Result<T> = std::result::Result<T, Error>;

impl Error {
    pub(crate) fn new(kind: ErrorKind, message: impl Into<String>) -> Self {
        Self {
            kind,
            message: message.into(),
            place: None,
        }
    }

    pub(crate) fn usage(message: impl Into<String>) -> Self {
        Self::new(ErrorKind::Usage, message)
    }

    pub(crate) fn invalid(place: Place, message: impl Into<String>) -> Self {
        Self {
            place: Some(place),
            ..Self::new(ErrorKind::Invalid, message)
        }
    }

    pub(crate) fn unsupported(place: Place, what: impl fmt::Display) -> Self {
        Self {
            place: Some(place),
            ..Self::new(ErrorKind::Unsupported, format!("{what} is not supported"))
        }
    }

    /// Adds the file, the line and a caret to the message.
    pub(crate) fn shown_in(mut self, files: &crate::source::Files) -> Self {
        if let Some(place) = self.place {
            self.message = files.show(place, &self.message);
        }
        self
    }

    /// The class of the error.
    pub fn kind(&self) -> ErrorKind {
        self.kind
    }

    /// The line at fault, from 1.
    pub fn line(&self) -> Option<usize> {
        self.place.map(|place| place.line + 1)
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.message)
    }
}

impl std::error::Error for Error {}

/// What departs from IBM's rules, but has one meaning.
pub(crate) type Warnings = Vec<(Place, String)>;
