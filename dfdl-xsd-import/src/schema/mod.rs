//! The front end: XSD files to resolved components to a checked model.

mod check;
mod definitions;
mod limits;
pub(crate) mod model;
mod prefixes;
mod read;
mod report;
mod resolve;
mod roots;
mod validity;

use std::collections::BTreeMap;
use std::fmt::Display;
use std::path::{Path, PathBuf};

use dfdl_model::diagnostic::Severity;
use dfdl_model::plan::{Arena, Closure};

use crate::{Dialect, ErrorKind, UnqualifiedPathStepPolicy};
use definitions::Definitions;
use report::Report;

/// What to read, and how.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Request<'r> {
    pub path: &'r Path,
    /// The main schema, where it is not to be read from `path`.
    pub text: Option<&'r str>,
    /// Each is `local`, `prefix:local` or `{namespace}local`. With none, the roots are chosen.
    pub roots: &'r [String],
    pub include_dirs: &'r [PathBuf],
    pub path_steps: Option<UnqualifiedPathStepPolicy>,
    /// Whether every breach of the standard is an error.
    pub strict: bool,
    /// Whether a mistake with only one possible meaning is repaired.
    pub lenient: bool,
    pub dialect: Dialect,
    /// Rust paths by the name of a layer, which is spelled as a root is.
    pub layers: &'r BTreeMap<String, String>,
    /// Rust paths by the name of a function, which is spelled as a root is.
    pub functions: &'r BTreeMap<String, String>,
    /// For a schema that is being loaded: the function that each of those paths stands for.
    pub closures: Option<&'r BTreeMap<String, Closure>>,
}

impl Request<'_> {
    /// Says how to supply a `layer` or a `function` that is not built in.
    fn hint_at_own(&self, kind: &str, name: impl Display) -> String {
        match self.closures {
            None => format!("name one of your own with `--{kind} {name}=PATH`"),
            Some(_) => {
                format!("a Rust program can supply its own, with `dfdl_schema::Loader::{kind}`")
            }
        }
    }
}

/// All that reading and checking a schema gives.
#[derive(Debug)]
pub(crate) struct Outcome<'p> {
    pub schema: Result<model::Schema<'p>, Failure>,
    /// Each starts with `warning: `, and has its place, source line and caret.
    pub warnings: Vec<String>,
    /// What was chosen, as plain sentences.
    pub notes: Vec<String>,
    /// Every file that was read.
    pub files: Vec<PathBuf>,
}

/// Why there is no model.
#[derive(Debug)]
pub(crate) struct Failure {
    pub kind: ErrorKind,
    /// Every error, each starting with `error: `, with its place, source line and caret.
    pub report: String,
}

/// Reads a schema with all that it includes, and checks what the roots reach.
pub(crate) fn load<'p>(arena: &'p Arena, request: &Request<'_>) -> Outcome<'p> {
    let mut report = Report::new(request.strict, request.lenient);
    let sources = read::read(arena, request, &mut report);
    let (mut schema, mut notes) = (None, Vec::new());
    // With a document missing, most further errors would only follow from that.
    if !report.has_errors() {
        let definitions = Definitions::gather(&sources, &mut report);
        validity::check(&definitions, &mut report);
        let (roots, note) = roots::choose(&definitions, request.roots, &mut report);
        notes.extend(note);
        let resolved = resolve::resolve(arena, &definitions, &roots, request.dialect, &mut report);
        if !resolved.is_too_large {
            schema = check::check(arena, &definitions, request, resolved, &mut report);
        }
    }
    let schema = schema.filter(|_| !report.has_errors());
    Outcome {
        schema: schema.ok_or_else(|| report.failure(&sources, &notes)),
        warnings: report.render(Severity::Warning, &sources),
        notes,
        files: sources.files,
    }
}
