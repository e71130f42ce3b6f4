//! The front end: XSD files to resolved components to a checked model.

pub(crate) mod model;

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use dfdl_model::plan::Arena;

use crate::{ErrorKind, UnqualifiedPathStepPolicy};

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
    /// Rust paths by the name of a layer, which is spelled as a root is.
    pub layers: &'r BTreeMap<String, String>,
    /// Rust paths by the name of a function, which is spelled as a root is.
    pub functions: &'r BTreeMap<String, String>,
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
pub(crate) fn load<'p>(_arena: &'p Arena, _request: &Request<'_>) -> Outcome<'p> {
    todo!()
}
