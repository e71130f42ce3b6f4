//! What an import gives.

use std::path::{Path, PathBuf};

use dfdl_model::output;

use crate::{Error, ErrorKind};

/// The Rust source for a schema, and what was learned on the way.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Import {
    /// Items for a module file or for `include!`.
    pub source: String,
    /// The root elements, in the order in which they were asked for.
    pub roots: Vec<Root>,
    /// What is allowed but probably a mistake, each with its place in the schema.
    pub warnings: Vec<String>,
    /// What the importer chose, such as the root.
    pub notes: Vec<String>,
    /// Every file that was read.
    pub files: Vec<PathBuf>,
}

/// A root element and the type that stands for its documents.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Root {
    /// The element's local name.
    pub element: String,
    /// The element's namespace, or nothing.
    pub namespace: String,
    /// The name of the type, which is at the top level of the source.
    pub type_name: String,
    /// Whether the type has a lifetime parameter.
    pub borrows: bool,
}

impl Import {
    /// Writes the source to a file. An earlier file is replaced whole or not at all, and is not
    /// touched if it is already the same.
    pub fn write(&self, path: impl AsRef<Path>) -> Result<(), Error> {
        let path = path.as_ref();
        if let Ok(target) = path.canonicalize()
            && self
                .files
                .iter()
                .any(|file| file.canonicalize().is_ok_and(|file| file == target))
        {
            let message = format!(
                "{} is a file of the schema, so it cannot be the output",
                path.display()
            );
            return Err(Error::new(ErrorKind::Usage, message));
        }
        output::write(path, self.source.as_bytes()).map_err(|cause| Error::writing(path, &cause))
    }
}
