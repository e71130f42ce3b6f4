//! The `dfdl-xsd-import` command.

use std::io::{self, Write};
use std::path::PathBuf;
use std::process::ExitCode;
use std::str::FromStr;

use clap::Parser;
use dfdl_xsd_import::{
    Dialect, Edition, Error, ErrorKind, Import, Importer, UnqualifiedPathStepPolicy,
};

/// Turns a DFDL schema into annotated Rust types.
///
/// Source goes to standard output and diagnostics to standard error. The exit status is 0 when
/// done, 1 when the schema is at fault, and 2 for wrong usage.
#[derive(Parser)]
#[command(version)]
struct Arguments {
    /// The DFDL schema (.xsd), or a COBOL copybook
    schema: PathBuf,
    /// The rules for names and types: 2 for new code, or 1 for those of the first release
    #[arg(long, value_name = "NUMBER", default_value = "1", value_parser = word::<Edition>)]
    edition: Edition,
    /// A global element to import, as NAME, PREFIX:NAME or {NAMESPACE}NAME; may be repeated
    #[arg(short, long, value_name = "NAME")]
    root: Vec<String>,
    /// Look here too for included and imported schemas
    #[arg(short = 'I', long, value_name = "DIR")]
    include: Vec<PathBuf>,
    /// Make strings and bytes borrow from the input where they can
    #[arg(long)]
    borrow: bool,
    /// Derive serde's Serialize and Deserialize
    #[arg(long)]
    serde: bool,
    /// Write the source to FILE, which is replaced only on success
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,
    /// Write a cargo project: the types as a library, and a converter to and from XML and JSON
    #[arg(long = "crate", value_name = "DIR", conflicts_with = "output")]
    project: Option<PathBuf>,
    /// With --crate, replace files that are already there
    #[arg(long, requires = "project")]
    force: bool,
    /// What a path step with no prefix matches: noNamespace, defaultNamespace or preferDefaultNamespace
    #[arg(long, value_name = "POLICY", value_parser = word::<UnqualifiedPathStepPolicy>)]
    unqualified_path_steps: Option<UnqualifiedPathStepPolicy>,
    /// Refuse the harmless breaches of the standard that otherwise get a warning
    #[arg(long)]
    strict: bool,
    /// Repair, with a warning, the mistakes that have only one possible meaning
    #[arg(long, conflicts_with = "strict")]
    lenient: bool,
    /// Whose values to give where they differ: standard or daffodil
    #[arg(long, value_name = "NAME", default_value = "standard", value_parser = word::<Dialect>)]
    dialect: Dialect,
    /// Skip a Unicode byte order mark at the start of the data [default: true from edition 2]
    #[arg(long, value_name = "BOOL", num_args = 0..=1, require_equals = true, default_missing_value = "true")]
    skip_byte_order_mark: Option<bool>,
    /// Refuse to unparse a value that would read back as another [default: true from edition 2]
    #[arg(long, value_name = "BOOL", num_args = 0..=1, require_equals = true, default_missing_value = "true")]
    strict_unparse: Option<bool>,
    /// The Rust type that implements one of the schema's layers
    #[arg(long, value_name = "NAME=PATH", value_parser = mapping)]
    layer: Vec<(String, String)>,
    /// The Rust function that implements a function in the schema's expressions
    #[arg(long, value_name = "NAME=PATH", value_parser = mapping)]
    function: Vec<(String, String)>,
    /// Your own Rust type for the simple elements that have this name, or a type of this name
    #[arg(long = "type", value_name = "NAME=TYPE[,with=MODULE]", value_parser = mapping)]
    field_type: Vec<(String, String)>,
    #[command(flatten)]
    copybook: dfdl_copybook::Flags,
}

fn mapping(text: &str) -> Result<(String, String), &'static str> {
    match text.split_once('=') {
        Some((name, path)) if !name.is_empty() && !path.is_empty() => {
            Ok((name.to_owned(), path.to_owned()))
        }
        _ => Err("expected the schema's name, `=` and a Rust path"),
    }
}

fn word<T: FromStr<Err = Error>>(name: &str) -> Result<T, String> {
    name.parse()
        .map_err(|error: Error| error.to_string().replace("error: ", ""))
}

impl Arguments {
    fn importer(&self) -> Result<Importer, Error> {
        let source = match self.copybook.are_given() {
            true => Importer::from_copybook(
                self.copybook
                    .read(&self.schema)
                    .map_err(Error::of_copybook)?,
            ),
            false => Importer::new(&self.schema),
        };
        let mut importer = source
            .borrow(self.borrow)
            .serde(self.serde)
            .strict(self.strict)
            .lenient(self.lenient)
            .dialect(self.dialect)
            .edition(self.edition);
        if let Some(skip) = self.skip_byte_order_mark {
            importer = importer.skip_byte_order_mark(skip);
        }
        if let Some(strict) = self.strict_unparse {
            importer = importer.strict_unparse(strict);
        }
        importer = self.root.iter().fold(importer, Importer::root);
        importer = self.include.iter().fold(importer, Importer::include_dir);
        if let Some(policy) = self.unqualified_path_steps {
            importer = importer.unqualified_path_steps(policy);
        }
        for (name, path) in &self.layer {
            importer = importer.layer(name, path);
        }
        for (name, path) in &self.function {
            importer = importer.function(name, path);
        }
        for (name, target) in &self.field_type {
            importer = match target.rsplit_once(",with=") {
                Some((ty, module)) => importer.field_type_with(name, ty, module),
                None => importer.field_type(name, target),
            };
        }
        Ok(importer)
    }

    fn run(&self) -> Result<ExitCode, Error> {
        if let Some(directory) = &self.project {
            let project = self.importer()?.project()?;
            report(project.import());
            for note in project.write(directory, self.force)? {
                say(&format!("note: {note}"));
            }
            return Ok(ExitCode::SUCCESS);
        }
        let import = self.importer()?.import()?;
        report(&import);
        match &self.output {
            Some(path) => import.write(path).map(|()| ExitCode::SUCCESS),
            None => Ok(print(&import.source)),
        }
    }
}

fn report(import: &Import) {
    for warning in &import.warnings {
        say(warning);
    }
    for note in &import.notes {
        say(&format!("note: {note}"));
    }
}

fn print(source: &str) -> ExitCode {
    let mut output = io::stdout().lock();
    match output
        .write_all(source.as_bytes())
        .and_then(|()| output.flush())
    {
        Err(cause) if cause.kind() != io::ErrorKind::BrokenPipe => {
            say(&format!("error: cannot write to standard output: {cause}"));
            ExitCode::FAILURE
        }
        _ => ExitCode::SUCCESS,
    }
}

/// Unlike `eprintln!`, this does not panic when standard error is closed.
fn say(message: &str) {
    let _ = writeln!(io::stderr(), "{}", message.trim_end());
}

fn main() -> ExitCode {
    dfdl_model::output::clean_up_on_signals();
    match Arguments::parse().run() {
        Ok(status) => status,
        Err(error) => {
            say(&error.to_string());
            ExitCode::from(match error.kind() {
                ErrorKind::Usage => 2,
                _ => 1,
            })
        }
    }
}
