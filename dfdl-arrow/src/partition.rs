//! A part of a file that another process can read by itself.

use std::fmt;
use std::io;
use std::str::FromStr;

use dfdl_core::__private::tables::Cut;
use dfdl_core::Error;

/// The records between two places in a file, from [`Reader::partitions`](crate::Reader::partitions).
///
/// To send one to another process, write it as a string and parse that. Both must have the same
/// version of this crate.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Partition {
    pub(crate) from: Option<Cut>,
    pub(crate) to: Option<Cut>,
}

impl Partition {
    /// All of a file.
    pub const WHOLE: Self = Self {
        from: None,
        to: None,
    };

    /// The offset at which it starts.
    pub fn offset(&self) -> u64 {
        self.from.map_or(0, |cut| cut.offset)
    }
}

impl fmt::Display for Partition {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let text = |cut: Option<Cut>| {
            cut.map_or(String::new(), |cut| {
                let line = (cut.line_column).map(|(line, column)| format!(",{line},{column}"));
                let line = line.unwrap_or_default();
                format!("{},{},{}{line}", cut.offset, cut.count, cut.separator)
            })
        };
        write!(f, "{}..{}", text(self.from), text(self.to))
    }
}

impl FromStr for Partition {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        let cut = |text: &str| {
            if text.is_empty() {
                return Some(None);
            }
            // No file is so large that its bits cannot be counted.
            let number = |text: &str| text.parse().ok().filter(|number| *number < 1 << 60);
            let numbers: Vec<u64> = text.split(',').map(number).collect::<Option<_>>()?;
            let (&[offset, count, separator], line) = numbers.split_first_chunk()?;
            let line_column = match *line {
                [] => None,
                [line, column] => Some((line, column)),
                _ => return None,
            };
            Some(Some(Cut {
                offset,
                count,
                line_column,
                separator,
            }))
        };
        let cuts = (text.split_once("..")).and_then(|(from, to)| cut(from).zip(cut(to)));
        let wrong = || io::Error::new(io::ErrorKind::InvalidInput, "the text is no partition");
        Ok(cuts.map(|(from, to)| Self { from, to }).ok_or_else(wrong)?)
    }
}
