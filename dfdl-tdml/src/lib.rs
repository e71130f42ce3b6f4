//! The TDML runner behind the commands `dfdl-tdml` and `dfdl test`. It is no public interface.
//!
//! Each case goes the way that a user would. With the feature `compiled`, its schema is imported,
//! the source is compiled, and the derived methods are called. With `loaded`, the schema is loaded.

#![forbid(unsafe_code)]

mod backend;
mod bits;
#[cfg(feature = "compiled")]
mod cache;
mod compare;
#[cfg(feature = "loaded")]
#[expect(dead_code, reason = "the rest serves compiled programs")]
#[path = "harness/lib.rs"]
mod harness;
#[cfg(feature = "compiled")]
mod import;
mod judge;
#[cfg(feature = "loaded")]
mod loaded;
mod parallel;
#[cfg(not(feature = "loaded"))]
#[expect(dead_code, reason = "`LOAD` serves loaded schemas")]
#[path = "harness/protocol.rs"]
mod protocol;
mod report;
#[cfg(feature = "compiled")]
mod run;
mod suite;
mod tree;
mod worker;

use std::num::NonZeroUsize;
use std::path::{Path, PathBuf};
use std::process::ExitCode;
use std::str::FromStr;
use std::time::Duration;

use backend::{Backend, Settings};
use dfdl_xsd_import::{Dialect, Edition};
#[cfg(feature = "loaded")]
use harness::protocol;
#[cfg(feature = "loaded")]
pub use loaded::run_loaded;
#[cfg(feature = "compiled")]
pub use run::run_compiled;
pub use suite::Config;

/// Why something failed, for people.
type Reason = String;

/// The flags that both commands have.
#[derive(clap::Args)]
#[command(about = None, long_about = None)]
pub struct Arguments {
    /// TDML files, or directories to search for them
    #[arg(required = true, value_name = "TDML_FILE_OR_DIR")]
    paths: Vec<PathBuf>,
    /// Also look here for schemas, data, infosets and configurations
    #[arg(short = 'I', value_name = "DIR")]
    include_dirs: Vec<PathBuf>,
    /// Run only the cases with this name
    #[arg(long, value_name = "CASE")]
    only: Vec<String>,
    /// Write a line for each case: file, case, pass or fail, and reason, with tabs between
    #[arg(long, value_name = "FILE")]
    report: Option<PathBuf>,
    /// List the cases that pass too, and give each failure in full, with the imported source
    #[arg(short, long)]
    verbose: bool,
    /// How many imports, builds or cases to run at once [default: the number of processors]
    #[arg(short, long, value_name = "COUNT")]
    jobs: Option<NonZeroUsize>,
    /// How long one import, parse or unparse may take
    #[arg(long, value_name = "SECONDS", default_value_t = 30)]
    timeout: u64,
    /// Whose values to give where they differ: standard or daffodil
    #[arg(long, value_name = "NAME", default_value = "standard", value_parser = word::<Dialect>)]
    dialect: Dialect,
    /// The importer's edition: 2 unparses strictly, skips a byte order mark, and has other Rust types
    #[arg(long, value_name = "NUMBER", default_value = "1", value_parser = word::<Edition>)]
    edition: Edition,
    /// Repair the mistakes in a schema that have only one possible meaning
    #[arg(long)]
    lenient: bool,
    /// Compile nothing, and judge only whether each import succeeds or fails as it should
    #[arg(long, hide = true)]
    import_only: bool,
}

fn word<T: FromStr<Err = dfdl_xsd_import::Error>>(name: &str) -> Result<T, String> {
    (name.parse::<T>()).map_err(|error| error.to_string().replace("error: ", ""))
}

const WRONG_USAGE: u8 = 2;

impl Arguments {
    fn run(&self, backend: &dyn Backend) -> ExitCode {
        match run(self, backend) {
            Ok(true) => ExitCode::SUCCESS,
            Ok(false) => ExitCode::FAILURE,
            Err(reason) => {
                eprintln!("error: {reason}");
                ExitCode::from(WRONG_USAGE)
            }
        }
    }

    fn settings(&self) -> Settings<'_> {
        Settings {
            include_dirs: &self.include_dirs,
            jobs: self
                .jobs
                .or_else(|| std::thread::available_parallelism().ok())
                .map_or(1, NonZeroUsize::get),
            timeout: Duration::from_secs(self.timeout),
            dialect: self.dialect,
            edition: self.edition,
            lenient: self.lenient,
            import_only: self.import_only,
            verbose: self.verbose,
        }
    }
}

/// Says whether everything passed.
fn run(arguments: &Arguments, backend: &dyn Backend) -> Result<bool, Reason> {
    let settings = arguments.settings();
    let mut files = Vec::new();
    for path in &arguments.paths {
        gather(path, &mut files)
            .map_err(|error| format!("cannot read {}: {error}", path.display()))?;
    }
    if files.is_empty() {
        return Err("there is no .tdml file in those directories".into());
    }
    if let Some(missing) = arguments
        .include_dirs
        .iter()
        .find(|directory| !directory.is_dir())
    {
        return Err(format!("-I {} is not a directory", missing.display()));
    }

    let (mut cases, mut all_read) = (Vec::new(), true);
    let read = |file: &PathBuf| suite::read(file, &arguments.include_dirs, &arguments.only);
    for suite in parallel::map(&files, settings.jobs, read) {
        match suite {
            Ok(suite) => cases.extend(suite),
            Err(reason) => {
                eprintln!("error: {reason}");
                all_read = false;
            }
        }
    }
    let absent = |name: &&String| cases.iter().all(|case| case.name != **name);
    if let Some(name) = arguments.only.iter().find(absent).filter(|_| all_read) {
        return Err(format!("no case is named `{name}`"));
    }

    let verdicts = backend::judge(backend, &cases, &settings);
    report::print(&cases, &verdicts, arguments.verbose);
    if let Some(path) = &arguments.report {
        let table = report::table(&cases, &verdicts);
        dfdl_model::output::clean_up_on_signals();
        dfdl_model::output::write(path, table.as_bytes())
            .map_err(|error| format!("cannot write {}: {error}", path.display()))?;
    }
    Ok(all_read && verdicts.iter().all(Result::is_ok))
}

/// Adds a file, or the TDML files under a directory in the order of their names.
fn gather(path: &Path, files: &mut Vec<PathBuf>) -> std::io::Result<()> {
    if !path.metadata()?.is_dir() {
        files.push(path.to_owned());
        return Ok(());
    }
    let mut entries = path.read_dir()?.collect::<Result<Vec<_>, _>>()?;
    entries.sort_by_key(|entry| entry.file_name());
    for entry in entries {
        let path = entry.path();
        if entry.file_type()?.is_dir() {
            gather(&path, files)?;
        } else if path
            .extension()
            .is_some_and(|extension| extension == "tdml")
        {
            files.push(path);
        }
    }
    Ok(())
}
