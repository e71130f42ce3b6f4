//! The hex dump beside the elements.

use std::io::{self, Write};
use std::ops::Range;

use super::recorder::Row;
use crate::base::error::{Error, size};
use crate::state::run::bytes_and_bits;
use crate::value::encoding::{Codec, Decoded};

const BYTES_IN_LINE: usize = 8;
/// How many lines the bytes of one element or one gap may take.
const MOST_LINES: usize = 4;
/// How many levels of elements are shown by their indentation.
const DEEPEST: usize = 40;

/// The parameters of an ANSI escape sequence.
#[derive(Clone, Copy, PartialEq, Eq)]
struct Style(&'static str);

const PLAIN: Style = Style("");
const FAINT: Style = Style("2");
const COMPLEX: Style = Style("1");
const FAULT: Style = Style("1;31");
/// Taken in turn, so that the bytes of a value and the value have a colour of their own.
const VALUES: [Style; 4] = [Style("36"), Style("33"), Style("32"), Style("35")];

pub(super) struct Listing<'l> {
    pub output: &'l mut dyn Write,
    pub data: &'l [u8],
    /// The encoding of the text column.
    pub codec: Option<Codec>,
    pub is_coloured: bool,
    /// How many bits have been shown.
    pub shown: u64,
}

impl Listing<'_> {
    /// Shows the rows, and all the data between them and up to `end`.
    pub fn elements(&mut self, rows: &[Row], end: u64) -> io::Result<()> {
        let heading = format!(
            "{:>10} {:>8}  {:24} {:9} element",
            "offset", "length", "bytes", "text"
        );
        writeln!(self.output, "{}", self.paint(FAINT, &heading))?;
        let mut styles = VALUES.into_iter().cycle();
        for row in rows {
            if row.decoded.is_none() {
                self.gap(row.start)?;
            }
            let indent = "  ".repeat(row.depth.min(DEEPEST));
            let hidden = if row.is_hidden { " (hidden)" } else { "" };
            let name = format!("{indent}{}{hidden}", row.name);
            let offset = bytes_and_bits(row.start) + row.decoded.as_ref().map_or("", |_| "*");
            let length = (row.end).map_or(String::new(), |end| length(end - row.start));
            match (&row.value, row.end) {
                (Some(value), Some(end)) => {
                    let style = styles.next().unwrap_or(PLAIN);
                    let label = format!("{name} = {}", self.paint(style, value));
                    let bytes = match &row.decoded {
                        Some(decoded) => decoded,
                        None => self.take(row.start..end),
                    };
                    self.lines(&offset, &length, bytes, style, &label)?;
                }
                _ => self.lines(&offset, &length, &[], PLAIN, &self.paint(COMPLEX, &name))?,
            }
        }
        self.gap(end)?;
        if rows.iter().any(|row| row.decoded.is_some()) {
            writeln!(
                self.output,
                "{}",
                self.paint(FAINT, "* in the data that a layer decoded")
            )?;
        }
        Ok(())
    }

    /// Shows the data at the failure that got farthest, with its message.
    pub fn fault(&mut self, error: &Error) -> io::Result<()> {
        let (reach, cause) = (error.reach(), error.deepest());
        let rest = self.data.get((reach / 8) as usize..).unwrap_or_default();
        let message: String = cause
            .message()
            .chars()
            .filter(|c| !c.is_control())
            .collect();
        let label = self.paint(FAULT, &format!("<-- {message}"));
        let bytes = &rest[..rest.len().min(2 * BYTES_IN_LINE)];
        self.lines(&bytes_and_bits(reach), "", bytes, FAULT, &label)
    }

    /// Shows what belongs to no value, up to `end`: delimiters, padding, or a layer's own data.
    fn gap(&mut self, end: u64) -> io::Result<()> {
        let start = self.shown;
        if end <= start {
            return Ok(());
        }
        let bytes = self.take(start..end);
        self.lines(
            &bytes_and_bits(start),
            &length(end - start),
            bytes,
            FAINT,
            "",
        )
    }

    fn lines(
        &mut self,
        offset: &str,
        length: &str,
        bytes: &[u8],
        style: Style,
        label: &str,
    ) -> io::Result<()> {
        let mut lines = bytes.chunks(BYTES_IN_LINE);
        let first = self.dump(lines.next().unwrap_or_default(), style);
        let place = self.paint(FAINT, &format!("{offset:>10} {length:>8}"));
        writeln!(
            self.output,
            "{}",
            format!("{place}  {first} {label}").trim_end()
        )?;
        for line in lines.by_ref().take(MOST_LINES - 1) {
            writeln!(
                self.output,
                "{:21}{}",
                "",
                self.dump(line, style).trim_end()
            )?;
        }
        if lines.next().is_some() {
            writeln!(self.output, "{:21}{}", "", self.paint(style, "..."))?;
        }
        Ok(())
    }

    fn dump(&self, bytes: &[u8], style: Style) -> String {
        let hex: String = bytes.iter().map(|byte| format!("{byte:02x} ")).collect();
        let text: String = bytes.iter().map(|&byte| self.character(byte)).collect();
        self.paint(style, &format!("{hex:24} {text:9}"))
    }

    /// Only what takes one column and cannot command a terminal is shown.
    fn character(&self, byte: u8) -> char {
        let decoded = match self.codec.map(|codec| codec.decode_char(&[byte], 0, 8)) {
            Some(Decoded::Char(character, 8)) => character,
            _ if byte.is_ascii() => byte.into(),
            _ => '.',
        };
        match decoded {
            ' '..='~' | '\u{c0}'..='\u{24f}' => decoded,
            _ => '.',
        }
    }

    fn paint(&self, style: Style, text: &str) -> String {
        if self.is_coloured && style != PLAIN {
            format!("\x1b[{}m{text}\x1b[0m", style.0)
        } else {
            text.to_owned()
        }
    }
}

impl<'l> Listing<'l> {
    /// The bytes that hold some bits, which then count as shown.
    fn take(&mut self, bits: Range<u64>) -> &'l [u8] {
        self.shown = self.shown.max(bits.end);
        match bits.is_empty() {
            true => &[],
            false => &self.data[(bits.start / 8) as usize..bits.end.div_ceil(8) as usize],
        }
    }
}

/// Whole bytes as a bare number.
fn length(bits: u64) -> String {
    match bits % 8 {
        0 => (bits / 8).to_string(),
        _ => size(bits),
    }
}
