//! What a copybook does not say about a file.

use std::collections::BTreeMap;
use std::path::PathBuf;
use std::str::FromStr;

use dfdl_model::plan::{Encoding, Utf16Width};

use crate::error::Result;
use crate::{Descriptor, Error};

/// Defines an enum that is read from the words of the command line.
macro_rules! words {
    ($(#[doc = $doc:literal])* $name:ident { $($(#[doc = $about:literal])* $variant:ident = $word:literal,)* }) => {
        $(#[doc = $doc])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        #[non_exhaustive]
        pub enum $name { $($(#[doc = $about])* $variant,)* }

        impl FromStr for $name {
            type Err = Error;

            fn from_str(word: &str) -> Result<Self> {
                match word.trim().to_ascii_lowercase().as_str() {
                    $($word => Ok(Self::$variant),)*
                    _ => Err(Error::usage(format!("`{word}` is not one of {}", [$($word),*].join(", ")))),
                }
            }
        }
    };
}

words! {
    /// How records follow each other in a file.
    RecordFormat {
        /// All have the greatest size that the copybook allows (RECFM F and FB).
        Fixed = "fixed",
        /// Each follows a descriptor word with its length (RECFM V, and VB without its blocks).
        Variable = "variable",
        /// Variable records in blocks, each of which has a descriptor word too (RECFM VB).
        Blocked = "blocked",
        /// Each is a line. Any line end is read, and LF is written, or NEL in EBCDIC.
        Lines = "lines",
        /// As `Lines`, but CR and LF are written.
        CrlfLines = "crlf-lines",
    }
}

words! {
    /// How the sign of a `DISPLAY` number shares a digit's byte, where the data is not EBCDIC.
    Overpunch {
        /// As EBCDIC text is translated: `{` and `A` to `I`, or `}` and `J` to `R` if negative.
        Ebcdic = "ebcdic",
        /// As in Micro Focus and GnuCOBOL: `p` to `y` if negative.
        Ascii = "ascii",
        /// As in CA Realia: a space to `)` if negative.
        Realia = "realia",
        /// As on Tandem: bytes 80 to 89 if negative.
        Tandem = "tandem",
    }
}

words! {
    /// The form of `COMP-1` and `COMP-2`.
    Floats {
        /// IBM's hexadecimal floating point.
        Ibm = "ibm",
        /// IEEE 754.
        Ieee = "ieee",
    }
}

words! {
    /// What unused bytes hold.
    Fill {
        /// Spaces.
        Spaces = "spaces",
        /// Bytes of zero.
        LowValues = "low-values",
    }
}

/// What a copybook does not say about a file. The defaults are those of z/OS.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Options {
    /// How records follow each other.
    pub record_format: RecordFormat,
    /// The size of a fixed record, where it is greater than the copybook's.
    pub record_length: Option<u64>,
    /// The word before each variable record and each block.
    pub descriptor: Descriptor,
    /// The name or CCSID of the data's encoding.
    pub encoding: String,
    /// The signs of `DISPLAY` numbers, where the data is not EBCDIC.
    pub overpunch: Overpunch,
    /// With `None`, floats are IBM's in EBCDIC data, and IEEE in any other.
    pub floats: Option<Floats>,
    /// Whether `COMP-5`, `COMP-1` and `COMP-2` are little-endian.
    pub little_endian: bool,
    /// Whether the program says `DECIMAL-POINT IS COMMA`.
    pub decimal_comma: bool,
    /// What text is trimmed of, and padded with.
    pub text_padding: Fill,
    /// What a null decimal number is filled with. The first is written.
    pub nulls: Vec<Fill>,
    /// Which reading of a `REDEFINES`, or which 01 level, applies. Each is `READING`,
    /// `READING:FIELD=VALUE,VALUE` or `READING:CONDITION`, where the last names a level 88.
    pub when: Vec<String>,
    /// Where else to look for what `COPY` names.
    pub copy_dirs: Vec<PathBuf>,
    /// Sources by name, which `COPY` takes before it looks for a file.
    pub members: BTreeMap<String, Vec<u8>>,
}

impl Default for Options {
    fn default() -> Self {
        Self {
            record_format: RecordFormat::Fixed,
            record_length: None,
            descriptor: Descriptor::IBM,
            encoding: "037".to_owned(),
            overpunch: Overpunch::Ebcdic,
            floats: None,
            little_endian: false,
            decimal_comma: false,
            text_padding: Fill::Spaces,
            nulls: vec![Fill::Spaces, Fill::LowValues],
            when: Vec::new(),
            copy_dirs: Vec::new(),
            members: BTreeMap::new(),
        }
    }
}

impl Options {
    /// Fixed records in code page 037.
    pub fn new() -> Self {
        Self::default()
    }

    /// Sets an option as the flag of that name does, such as `record-format` or `record_format`.
    /// `when` and `copy-dir` add to their lists.
    pub fn set(&mut self, name: &str, value: &str) -> Result<()> {
        fn plain<T: FromStr>(value: &str, wanted: &str) -> Result<T> {
            let parsed = value.to_ascii_lowercase().parse();
            parsed.map_err(|_| Error::usage(format!("`{value}` is not {wanted}")))
        }
        let mut set = || {
            match name.replace('_', "-").as_str() {
                "record-format" => self.record_format = value.parse()?,
                "record-length" => self.record_length = Some(plain(value, "a number")?),
                "descriptor" => self.descriptor = value.parse()?,
                "encoding" => self.encoding = value.to_owned(),
                "overpunch" => self.overpunch = value.parse()?,
                "floats" => self.floats = Some(value.parse()?),
                "little-endian" => self.little_endian = plain(value, "true or false")?,
                "decimal-comma" => self.decimal_comma = plain(value, "true or false")?,
                "text-padding" => self.text_padding = value.parse()?,
                "nulls" if value == "none" => self.nulls.clear(),
                "nulls" => self.nulls = value.split(',').map(str::parse).collect::<Result<_>>()?,
                "when" => self.when.push(value.to_owned()),
                "copy-dir" => self.copy_dirs.push(value.into()),
                _ => return Err(Error::usage("a copybook has no such option")),
            }
            Ok(())
        };
        set().map_err(|error| Error::usage(format!("--{name}: {error}")))
    }

    /// Refuses options that contradict each other, and gives the encoding.
    pub(crate) fn check(&self) -> Result<Encoding> {
        let name = &self.encoding;
        let encoding = Encoding::from_name(name)
            .ok_or_else(|| Error::usage(format!("--encoding: `{name}` is not a known encoding")))?;
        let fault = if encoding.min_width() != 8 || encoding.alignment() != 8 {
            "--encoding must have one byte for each digit; `PIC N` is always UTF-16"
        } else if self.record_length.is_some() && self.record_format != RecordFormat::Fixed {
            "--record-length is only for --record-format fixed"
        } else if self.descriptor != Descriptor::IBM && !self.record_format.has_descriptor() {
            "--descriptor needs --record-format variable or blocked"
        } else if self.overpunch != Overpunch::Ebcdic && encoding.is_ebcdic() {
            "--overpunch is for data that is not EBCDIC; name its --encoding"
        } else {
            return Ok(encoding);
        };
        Err(Error::usage(fault))
    }
}

impl RecordFormat {
    pub(crate) fn has_descriptor(self) -> bool {
        matches!(self, Self::Variable | Self::Blocked)
    }

    pub(crate) fn is_lines(self) -> bool {
        matches!(self, Self::Lines | Self::CrlfLines)
    }
}

impl Fill {
    pub(crate) fn character(self) -> char {
        match self {
            Self::Spaces => ' ',
            Self::LowValues => '\0',
        }
    }
}

pub(crate) fn is_single_byte(encoding: Encoding) -> bool {
    encoding.fixed_width(Utf16Width::Fixed) == Some(8)
}

/// An encoding like `encoding` in which every byte is one character.
pub(crate) fn bytewise(encoding: Encoding) -> Encoding {
    let page = encoding.code_page();
    match (
        page.is_some_and(|page| !page.contains(&None)),
        encoding.is_ebcdic(),
    ) {
        (true, _) => encoding,
        (_, true) => Encoding::Ibm037,
        _ => Encoding::Latin1,
    }
}

/// The character of each byte, in the [`bytewise`] encoding.
pub(crate) fn characters(encoding: Encoding) -> Vec<char> {
    bytewise(encoding)
        .code_page()
        .into_iter()
        .flatten()
        .flatten()
        .collect()
}
