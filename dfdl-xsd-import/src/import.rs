//! What an import gives.

use std::path::PathBuf;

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
