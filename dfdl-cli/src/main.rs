//! The `dfdl` command: any schema on any file, with no compiler.

#![forbid(unsafe_code)]

use std::io::{self, Write};
use std::path::PathBuf;
use std::process::ExitCode;

use clap::{Args, Parser, ValueEnum};
use dfdl_schema::infoset::{Format, Reader, Writer};
use dfdl_schema::{Importer, Options, Schema};

/// Reads and writes any data that a DFDL schema describes.
#[derive(Parser)]
#[command(name = "dfdl", version)]
enum Command {
    /// Read data, and write its infoset
    Parse(Job),
    /// Read an infoset, and write its data
    Unparse(Job),
    /// Run TDML test suites
    Test(dfdl_tdml::Arguments),
}

#[derive(Args)]
struct Job {
    /// The DFDL schema
    #[arg(short, long, value_name = "FILE")]
    schema: PathBuf,
    /// The root element
    #[arg(short, long, value_name = "NAME")]
    root: Option<String>,
    /// Also look here for included and imported schemas
    #[arg(long = "include", value_name = "DIR")]
    include_dirs: Vec<PathBuf>,
    /// The infoset's syntax; null parses and writes nothing
    #[arg(short = 'I', long, value_name = "TYPE", default_value = "xml")]
    infoset_type: InfosetType,
    /// The file to read
    input: PathBuf,
}

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
enum InfosetType {
    Xml,
    Json,
    Null,
}

fn main() -> ExitCode {
    let outcome = match Command::parse() {
        Command::Parse(job) => convert(job, true),
        Command::Unparse(job) => convert(job, false),
        Command::Test(arguments) => return dfdl_tdml::run_loaded(&arguments),
    };
    outcome.map_or_else(
        |error| {
            eprintln!("{error}");
            ExitCode::FAILURE
        },
        |()| ExitCode::SUCCESS,
    )
}

fn convert(job: Job, parses: bool) -> Result<(), Box<dyn std::error::Error>> {
    let importer = (job.root.iter()).fold(Importer::new(job.schema), Importer::root);
    let schema = Schema::load((job.include_dirs.iter()).fold(importer, Importer::include_dir))?;
    let (input, options) = (std::fs::read(job.input)?, Options::new());
    let format = match job.infoset_type {
        InfosetType::Json => Format::Json,
        InfosetType::Xml | InfosetType::Null => Format::Xml,
    };
    if parses {
        let document = schema.parse(&input, &options)?.value;
        if job.infoset_type != InfosetType::Null {
            document.write_infoset(&Writer::new(format), io::stdout().lock())?;
        }
    } else {
        let document = schema.read_infoset(&Reader::new(format), &input)?;
        io::stdout().write_all(&document.unparse(&options)?.bytes)?;
    }
    Ok(())
}
