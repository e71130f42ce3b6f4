//! A COBOL copybook in place of a schema, and the `copybook` command.

use std::fs::File;
use std::io::Read;
use std::path::{Path, PathBuf};
use std::process::ExitCode;

use clap::{Args, ValueHint};
use dfdl_copybook::{Copybook, Flags};
use dfdl_schema::{Importer, LoadError};

use crate::loading::Failure;
use crate::{print, say};

/// How much of a file is looked at to tell its record format.
const SAMPLE: u64 = 64 << 10;

#[derive(Args)]
#[command(about = None, long_about = None)]
pub struct Source {
    /// The DFDL schema (.xsd)
    #[arg(short, long, value_name = "FILE", value_hint = ValueHint::FilePath, help_heading = "Schema", required_unless_present = "copybook")]
    schema: Option<PathBuf>,
    /// A COBOL copybook, in place of a schema
    #[arg(long, value_name = "FILE", value_hint = ValueHint::FilePath, help_heading = "Schema", conflicts_with = "schema")]
    copybook: Option<PathBuf>,
    #[command(flatten)]
    flags: Flags,
}

impl Source {
    /// The importer of the schema, and the copybook if the schema comes from one.
    pub fn importer(&self) -> Result<(Importer, Option<Copybook>), Failure> {
        let path = self.copybook.as_ref().or(self.schema.as_ref());
        let path = path.cloned().unwrap_or_default();
        if self.copybook.is_none() && !self.flags.are_given() && !Copybook::recognizes(&path) {
            return Ok((Importer::new(path), None));
        }
        let copybook = self.flags.read(&path).map_err(LoadError::of_copybook)?;
        Ok((Importer::from_copybook(copybook.clone()), Some(copybook)))
    }
}

/// Says what the options should be for a file that they do not fit. Parsing finds the fault itself.
pub fn advise(copybook: &Copybook, data: &Path) {
    // What is read from a pipe would be lost.
    let Some(size) = data
        .metadata()
        .ok()
        .filter(|file| file.is_file())
        .map(|file| file.len())
    else {
        return;
    };
    let mut head = Vec::new();
    let read = File::open(data).and_then(|file| file.take(SAMPLE).read_to_end(&mut head));
    if read.is_err() {
        return;
    }
    if let Some(advice) = copybook.misfit(&head, size) {
        say(&format!("warning: {}: {advice}", data.display()));
    } else if let Some(advice) = copybook.untrimmed(&head) {
        say(&format!("note: {}: {advice}", data.display()));
    }
}

#[derive(Args)]
#[command(about = None, long_about = None)]
pub struct Translation {
    /// The COBOL copybook
    #[arg(value_name = "FILE", value_hint = ValueHint::FilePath)]
    copybook: PathBuf,
    /// The file to write, which is replaced only on success [default: standard output]
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,
    /// List the offset and the size of each item, in place of the schema
    #[arg(long)]
    layout: bool,
    #[command(flatten)]
    flags: Flags,
}

impl Translation {
    pub fn run(&self) -> Result<ExitCode, Failure> {
        let copybook = self
            .flags
            .read(&self.copybook)
            .map_err(LoadError::of_copybook)?;
        copybook
            .warnings()
            .iter()
            .for_each(|warning| say(&format!("{warning}\n")));
        copybook
            .notes()
            .iter()
            .for_each(|note| say(&format!("note: {note}")));
        let text = if self.layout {
            layout(&copybook)
        } else {
            copybook.schema().to_owned()
        };
        let Some(output) = &self.output else {
            return print(text.as_bytes());
        };
        let is_output = |file: &PathBuf| {
            output
                .canonicalize()
                .is_ok_and(|output| file.canonicalize().is_ok_and(|file| file == output))
        };
        if copybook.files().iter().any(is_output) {
            return Err(Failure::of_usage(
                "`-o` names a file that is read".to_owned(),
            ));
        }
        dfdl_model::output::clean_up_on_signals();
        dfdl_model::output::write(output, text.as_bytes())
            .map(|()| ExitCode::SUCCESS)
            .map_err(|cause| {
                Failure::of_file(format!("cannot write {}: {cause}", output.display()))
            })
    }
}

fn layout(copybook: &Copybook) -> String {
    let mut table = "offset    size  item\n".to_owned();
    for field in copybook.fields() {
        let indent = "  ".repeat(field.path.matches('.').count());
        let name = field.path.rsplit('.').next().unwrap_or_default();
        table += &format!(
            "{:6}  {:6}  {indent}{:02} {name}",
            field.offset, field.size, field.level
        );
        table.extend(
            field
                .picture
                .iter()
                .map(|picture| format!(" PIC {picture}")),
        );
        table.extend(field.occurs.iter().map(|count| format!(" OCCURS {count}")));
        table.push('\n');
    }
    table
}
