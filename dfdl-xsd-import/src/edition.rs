//! The editions of the imported source.

use std::str::FromStr;

use crate::{Error, ErrorKind};

/// The rules by which a schema becomes Rust. Those of a released edition never change its names or types.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
#[non_exhaustive]
pub enum Edition {
    /// The names and types of the first release.
    #[default]
    One,
    /// For new code: enums for enumerations, an `Option` wherever the count is 0 or 1, `Default`,
    /// and a module for each message of a large schema. Unparsing is strict, and a byte order mark
    /// is skipped.
    Two,
}

impl FromStr for Edition {
    type Err = Error;

    /// Reads `1` or `2`.
    fn from_str(number: &str) -> Result<Self, Error> {
        match number {
            "1" => Ok(Self::One),
            "2" => Ok(Self::Two),
            _ => Err(Error::new(ErrorKind::Usage, "expected 1 or 2")),
        }
    }
}
