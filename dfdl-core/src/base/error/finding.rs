//! What is wrong with a value that was parsed or written all the same.

use std::fmt;

use super::{Error, ErrorKind};

/// The class of a [`Finding`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum FindingKind {
    /// A facet, a `fixed` value or an occurrence bound does not hold.
    Validation,
    /// An assert with `failureType="recoverableError"` does not hold.
    Recoverable,
    /// What [`Options::strict_parse`](crate::Options::strict_parse) would refuse.
    Strict,
}

/// A validation error or a recoverable error. Neither stops parsing or unparsing.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Finding {
    pub(crate) kind: FindingKind,
    pub(crate) path: String,
    pub(crate) message: String,
    pub(crate) bit_offset: u64,
}

impl Finding {
    /// The class of the finding.
    pub fn kind(&self) -> FindingKind {
        self.kind
    }

    /// The path of the element, such as `/file/record[2]/price`.
    pub fn path(&self) -> &str {
        &self.path
    }

    /// What does not hold.
    pub fn message(&self) -> &str {
        &self.message
    }

    /// The offset of the element in the data, counted from 0.
    pub fn byte_offset(&self) -> u64 {
        self.bit_offset / 8
    }

    /// The error of a record that is refused for this finding.
    pub(crate) fn to_error(&self) -> Error {
        let message = format!("the record is not valid: {}", self.message);
        Error::new(ErrorKind::Parse, message).at(self.path.clone(), Some(self.bit_offset))
    }
}

impl fmt::Display for Finding {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let class = match self.kind {
            FindingKind::Validation => "validation error",
            FindingKind::Recoverable => "recoverable error",
            FindingKind::Strict => "doubtful data",
        };
        write!(
            f,
            "{class} at byte {} in {}: {}",
            self.byte_offset(),
            self.path,
            self.message
        )
    }
}
