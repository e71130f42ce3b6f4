//! The options as the flags of a command.

use std::path::{Path, PathBuf};

use crate::{Copybook, Error, Options};

const HEADING: &str = "With a copybook";

/// The flags that say what a copybook does not.
#[derive(clap::Args, Clone, Debug, Default, PartialEq, Eq)]
#[command(about = None, long_about = None)]
#[group(id = "copybook_flags")]
pub struct Flags {
    /// How records follow each other: fixed (the default), variable, blocked, lines or crlf-lines
    #[arg(help_heading = HEADING, long, value_name = "FORMAT")]
    record_format: Option<String>,
    /// The size of a fixed record, where it is greater than the copybook's
    #[arg(help_heading = HEADING, long, value_name = "BYTES")]
    record_length: Option<String>,
    /// How the word before a variable record differs from IBM's: a list of exclusive,
    /// little-endian, and length-last, two-bytes or four-bytes
    #[arg(help_heading = HEADING, long, value_name = "LIST")]
    descriptor: Option<String>,
    /// The data's encoding, such as 037 (the default), 1047, 273 or ascii
    #[arg(help_heading = HEADING, long, value_name = "NAME")]
    encoding: Option<String>,
    /// Which reading of a REDEFINES or which 01 level applies: READING:FIELD=VALUE,VALUE, or
    /// READING:CONDITION for a level 88, or READING alone; may be repeated
    #[arg(help_heading = HEADING, long, value_name = "RULE")]
    when: Vec<String>,
    /// Signs in ASCII data: ebcdic ({A-I and }J-R, the default), ascii (p-y), realia or tandem
    #[arg(help_heading = HEADING, long, value_name = "STYLE")]
    overpunch: Option<String>,
    /// COMP-1 and COMP-2: ibm (the default in EBCDIC data) or ieee
    #[arg(help_heading = HEADING, long, value_name = "FORM")]
    floats: Option<String>,
    /// COMP-5, COMP-1 and COMP-2 are little-endian
    #[arg(help_heading = HEADING, long)]
    little_endian: bool,
    /// The program says DECIMAL-POINT IS COMMA
    #[arg(help_heading = HEADING, long)]
    decimal_comma: bool,
    /// What text is trimmed of and padded with: spaces (the default) or low-values
    #[arg(help_heading = HEADING, long, value_name = "FILL")]
    text_padding: Option<String>,
    /// What a null number holds, of which the first is written: spaces,low-values (the default),
    /// another such list, or none
    #[arg(help_heading = HEADING, long, value_name = "LIST")]
    nulls: Option<String>,
    /// Look here too for what COPY names
    #[arg(help_heading = HEADING, long, value_name = "DIR")]
    copy_dir: Vec<PathBuf>,
}

impl Flags {
    /// Whether any flag was given.
    pub fn are_given(&self) -> bool {
        *self != Self::default()
    }

    /// Reads a copybook with these flags.
    pub fn read(&self, path: &Path) -> Result<Copybook, Error> {
        Copybook::read(path, &self.options()?)
    }

    fn options(&self) -> Result<Options, Error> {
        let mut options = Options {
            little_endian: self.little_endian,
            decimal_comma: self.decimal_comma,
            when: self.when.clone(),
            copy_dirs: self.copy_dir.clone(),
            ..Options::new()
        };
        for (name, value) in [
            ("record-format", &self.record_format),
            ("record-length", &self.record_length),
            ("descriptor", &self.descriptor),
            ("encoding", &self.encoding),
            ("overpunch", &self.overpunch),
            ("floats", &self.floats),
            ("text-padding", &self.text_padding),
            ("nulls", &self.nulls),
        ] {
            if let Some(value) = value {
                options.set(name, value)?;
            }
        }
        Ok(options)
    }
}
