//! From the bytes of a copybook, and of those that it copies, to tokens.

mod copy;
mod decode;
mod form;
mod token;

use std::path::PathBuf;

pub(crate) use copy::{expand, read_file};
pub(crate) use decode::lines;
pub(crate) use form::holds_entries;
pub(crate) use token::{Cursor, Token, TokenKind, sentences};

/// A position in a file. Each part counts from 0.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Place {
    pub file: usize,
    pub line: usize,
    pub column: usize,
}

pub(crate) struct File {
    pub name: String,
    /// `None` for a source in memory.
    pub path: Option<PathBuf>,
    pub lines: Vec<String>,
}

/// Every source that was read, the main one first.
#[derive(Default)]
pub(crate) struct Files(pub Vec<File>);

impl Files {
    /// A message with its place, its source line and a caret.
    pub fn show(&self, place: Place, message: &str) -> String {
        const SHOWN: usize = 120;
        let file = &self.0[place.file];
        let text = file.lines.get(place.line).map_or("", String::as_str);
        let skipped = place.column.saturating_sub(SHOWN - 40);
        let text: String = text.chars().skip(skipped).take(SHOWN).collect();
        let (number, column) = ((place.line + 1).to_string(), place.column + 1);
        let (margin, indent) = (" ".repeat(number.len()), " ".repeat(place.column - skipped));
        format!(
            "{message}\n{margin}--> {}:{number}:{column}\n{margin} |\n{number} | {}\n{margin} | {indent}^",
            file.name,
            text.trim_end()
        )
    }
}
