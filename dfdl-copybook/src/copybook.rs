//! A copybook that has been read: its schema and its layout.

use std::fs;
use std::io::Read;
use std::path::{Path, PathBuf};

use dfdl_model::plan::Encoding;

use crate::error::{Result, Warnings};
use crate::fit::Sample;
use crate::items::{Items, TOP};
use crate::shape::Shape;
use crate::source::{self, File, Files};
use crate::{Descriptor, Error, ErrorKind, Fill, Options, RecordFormat, entry, layout, schema};

/// An entry of a copybook, and where its bytes are.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Field {
    /// The names from the record down, as the copybook spells them, with `.` between.
    pub path: String,
    /// The level number.
    pub level: u8,
    /// Where its first occurrence begins, from 0, when every table has its greatest size.
    pub offset: u64,
    /// The greatest size of one occurrence, in bytes.
    pub size: u64,
    /// The greatest number of occurrences of a table.
    pub occurs: Option<u64>,
    /// The picture, in upper case.
    pub picture: Option<String>,
}

/// A copybook that has been read: a DFDL schema for a file of its records, and their layout.
#[derive(Clone, Debug)]
pub struct Copybook {
    schema: String,
    fields: Vec<Field>,
    record_path: String,
    record_size: u64,
    record_format: RecordFormat,
    descriptor: Descriptor,
    encoding: Encoding,
    is_text: bool,
    /// The text items that are trimmed of spaces, and have one place in every record.
    trimmed: Vec<Field>,
    warnings: Vec<String>,
    notes: Vec<String>,
    files: Vec<PathBuf>,
}

impl Copybook {
    /// Reads a file. `COPY` looks beside it, and then in [`Options::copy_dirs`].
    pub fn read(path: impl AsRef<Path>, options: &Options) -> Result<Self> {
        let path = path.as_ref();
        let bytes = source::read_file(path).map_err(|cause| {
            Error::new(
                ErrorKind::Io,
                format!("cannot read {}: {cause}", path.display()),
            )
        })?;
        Self::from_source(&bytes, Some(path), options)
    }

    /// Reads a copybook that is in memory, in any encoding that a file may have.
    pub fn from_bytes(source: &[u8], options: &Options) -> Result<Self> {
        Self::from_source(source, None, options)
    }

    fn from_source(source: &[u8], path: Option<&Path>, options: &Options) -> Result<Self> {
        let encoding = options.check()?;
        let main = File {
            name: path.map_or("copybook".to_owned(), |path| path.display().to_string()),
            path: path.map(Path::to_owned),
            lines: source::lines(source, encoding),
        };
        if is_xml(&main.lines) {
            return Err(Error::usage(format!(
                "{} is XML, but a copybook or one of its options was given",
                main.name
            )));
        }
        let mut files = Files::default();
        Self::translate(main, options, encoding, &mut files).map_err(|error| error.shown_in(&files))
    }

    /// Whether a regular file holds a copybook, and so no XML document.
    pub fn recognizes(path: &Path) -> bool {
        let mut head = Vec::new();
        let mut read = || fs::File::open(path)?.take(64 << 10).read_to_end(&mut head);
        if !path.is_file() || read().is_err() || head.trim_ascii_start().starts_with(b"<") {
            return false;
        }
        let lines = source::lines(&head, Encoding::Ibm037);
        !is_xml(&lines) && source::holds_entries(&lines)
    }

    fn translate(
        main: File,
        options: &Options,
        encoding: Encoding,
        files: &mut Files,
    ) -> Result<Self> {
        let tokens = source::expand(main, options, encoding, files)?;
        let entries = source::sentences(&tokens).into_iter().map(entry::parse);
        let mut items = Items::from_entries(
            entries
                .filter_map(Result::transpose)
                .collect::<Result<_>>()?,
        )?;
        let mut warnings = Warnings::new();
        if let Some(last) = tokens
            .last()
            .filter(|last| last.kind != source::TokenKind::Period && !last.is("END-EXEC"))
        {
            warnings.push((
                last.place,
                "the last entry has no period; is the copybook cut short?".to_owned(),
            ));
        }
        layout::lay_out(&mut items, options.decimal_comma, &mut warnings)?;
        let fields = layout::fields(&items)?;
        let shape = Shape::new(items, options)?;
        let schema = schema::write(&shape, options, encoding, &mut warnings)?;
        Ok(Self {
            schema,
            fields,
            record_path: schema::record_path(&shape, options),
            record_size: shape.size,
            record_format: options.record_format,
            descriptor: options.descriptor,
            encoding,
            is_text: shape.is_display(),
            trimmed: match options.text_padding {
                Fill::Spaces => shape
                    .steady_text()
                    .map(|id| layout::field(&shape.items, id))
                    .collect(),
                Fill::LowValues => Vec::new(),
            },
            warnings: show(warnings, files),
            notes: undecided(&shape).into_iter().collect(),
            files: files
                .0
                .iter()
                .filter_map(|file| file.path.clone())
                .collect(),
        })
    }

    /// The DFDL schema. Its one global element is `records`, and it includes no other file.
    pub fn schema(&self) -> &str {
        &self.schema
    }

    /// Every entry that names bytes, whichever readings apply. Those of level 66 come last.
    pub fn fields(&self) -> &[Field] {
        &self.fields
    }

    /// The path from the root to the array of records, such as `CUSTOMER` or `block/CUSTOMER`.
    pub fn record_path(&self) -> &str {
        &self.record_path
    }

    /// The greatest size of a record's items, without a descriptor word or a line end.
    pub fn record_size(&self) -> u64 {
        self.record_size
    }

    /// The distance from each record to the next, in a file of fixed records.
    pub fn fixed_size(&self) -> Option<u64> {
        (self.record_format == RecordFormat::Fixed).then_some(self.record_size)
    }

    /// How records follow each other.
    pub fn record_format(&self) -> RecordFormat {
        self.record_format
    }

    /// The word before each record and each block, in the formats that have one.
    pub fn descriptor(&self) -> Option<Descriptor> {
        self.record_format
            .has_descriptor()
            .then_some(self.descriptor)
    }

    /// Whether a record is all text. If so, no record of a file of lines holds a line end.
    pub fn is_text(&self) -> bool {
        self.is_text
    }

    /// Why a file of `size` bytes that begins with `head` cannot have the record format, and the
    /// options that would fit it. 64 KiB are enough to tell.
    pub fn misfit(&self, head: &[u8], size: u64) -> Option<String> {
        let sample = Sample {
            head,
            file_size: size,
            record_size: self.record_size,
            encoding: self.encoding,
            is_text: self.is_text,
        };
        sample.misfit(self.record_format, self.descriptor)
    }

    /// Says so if the first record of a file has text that ends in low values, which will be kept.
    pub fn untrimmed(&self, head: &[u8]) -> Option<String> {
        let words = 1 + usize::from(self.record_format == RecordFormat::Blocked);
        let record = head.get(self.descriptor().map_or(0, |word| words * word.size())..)?;
        let field = self.trimmed.iter().find(|field| {
            let text = record.get(field.offset as usize..(field.offset + field.size) as usize);
            matches!(text, Some([0x21..=0xFF, .., 0]))
        })?;
        Some(format!(
            "`{}` ends in low values, which --text-padding low-values would trim",
            field.path
        ))
    }

    /// What departs from IBM's rules. Each starts with `warning: `, and has its source line.
    pub fn warnings(&self) -> &[String] {
        &self.warnings
    }

    /// What was chosen, as plain sentences.
    pub fn notes(&self) -> &[String] {
        &self.notes
    }

    /// Every file that was read.
    pub fn files(&self) -> &[PathBuf] {
        &self.files
    }
}

fn is_xml(lines: &[String]) -> bool {
    lines
        .iter()
        .find_map(|line| line.trim_start().chars().next())
        == Some('<')
}

/// A warning that repeats is shown once, and counted.
fn show(warnings: Warnings, files: &Files) -> Vec<String> {
    let mut distinct: Vec<(_, String, usize)> = Vec::new();
    for (place, message) in warnings {
        match distinct.iter_mut().find(|known| known.1 == message) {
            Some(known) => known.2 += 1,
            None => distinct.push((place, message, 0)),
        }
    }
    let shown = distinct
        .into_iter()
        .map(|(place, message, more)| match more {
            0 => files.show(place, &format!("warning: {message}")),
            _ => files.show(place, &format!("warning: {message} (here and {more} more)")),
        });
    shown.collect()
}

fn undecided(shape: &Shape) -> Option<String> {
    let &(taken, other) = shape.undecided.first()?;
    let what = if shape.items[taken].parent == Some(TOP) {
        "every record is"
    } else {
        "redefined bytes are"
    };
    let (taken, other) = (shape.items[taken].name(), shape.items[other].name());
    let more = match shape.undecided.len() - 1 {
        0 => String::new(),
        1 => ", and one more area by its first reading".to_owned(),
        more => format!(", and {more} more areas by their first readings"),
    };
    Some(format!(
        "{what} read as `{taken}`{more}; to read `{other}`, say --when {other} or --when {other}:FIELD=VALUE"
    ))
}
