//! The builder through which the command and build scripts import a schema.

use std::collections::BTreeMap;
use std::path::PathBuf;

use crate::{Error, Import};

/// What a path step with no prefix may match.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum UnqualifiedPathStepPolicy {
    /// An element in no namespace.
    #[default]
    NoNamespace,
    /// An element in the default namespace.
    DefaultNamespace,
    /// An element in the default namespace or, where there is none, one in no namespace.
    PreferDefaultNamespace,
}

/// A schema, and the options with which to turn it into Rust source.
#[derive(Clone, Debug)]
#[must_use]
pub struct Importer {
    path: PathBuf,
    text: Option<String>,
    roots: Vec<String>,
    include_dirs: Vec<PathBuf>,
    path_steps: Option<UnqualifiedPathStepPolicy>,
    style: Style,
}

/// The options that shape the source.
#[derive(Clone, Debug, Default)]
pub(crate) struct Style {
    pub borrow: bool,
    pub serde: bool,
    pub lean: bool,
    pub skip_byte_order_mark: bool,
    pub strict_unparse: bool,
    pub layers: BTreeMap<String, String>,
    pub functions: BTreeMap<String, String>,
    pub conversions: BTreeMap<String, Conversion>,
}

/// A Rust type of the user's own in place of a simple type.
#[derive(Clone, Debug)]
pub(crate) struct Conversion {
    pub rust_type: String,
    pub with: Option<String>,
}

impl Importer {
    /// Imports the schema in a file.
    pub fn new(schema: impl Into<PathBuf>) -> Self {
        Self {
            path: schema.into(),
            text: None,
            roots: Vec::new(),
            include_dirs: Vec::new(),
            path_steps: None,
            style: Style::default(),
        }
    }

    /// Imports a schema held in memory, as if it were the file at `path`: messages name that file,
    /// and includes are looked for beside it.
    pub fn from_text(text: impl Into<String>, path: impl Into<PathBuf>) -> Self {
        Self {
            text: Some(text.into()),
            ..Self::new(path)
        }
    }

    /// Adds a global element to import, as `local`, `prefix:local` or `{namespace}local`.
    ///
    /// With none, the importer chooses, and says so in [`Import::notes`].
    pub fn root(mut self, name: impl Into<String>) -> Self {
        self.roots.push(name.into());
        self
    }

    /// Adds a directory in which to look for included and imported schemas.
    pub fn include_dir(mut self, directory: impl Into<PathBuf>) -> Self {
        self.include_dirs.push(directory.into());
        self
    }

    /// Sets what a path step with no prefix may match.
    pub fn unqualified_path_steps(mut self, policy: UnqualifiedPathStepPolicy) -> Self {
        self.path_steps = Some(policy);
        self
    }

    /// Makes strings and bytes borrow from the input where they can.
    pub fn borrow(mut self, borrow: bool) -> Self {
        self.style.borrow = borrow;
        self
    }

    /// Derives serde's `Serialize` and `Deserialize`, which needs the `serde` feature of `dfdl-core`.
    pub fn serde(mut self, serde: bool) -> Self {
        self.style.serde = serde;
        self
    }

    /// Skips a Unicode byte order mark at the start of the data, which the standard reads as content.
    pub fn skip_byte_order_mark(mut self, skip: bool) -> Self {
        self.style.skip_byte_order_mark = skip;
        self
    }

    /// Refuses to unparse what the standard allows but would read back as another value.
    pub fn strict_unparse(mut self, strict: bool) -> Self {
        self.style.strict_unparse = strict;
        self
    }

    /// Names the Rust type that implements one of the schema's layers.
    pub fn layer(mut self, name: impl Into<String>, rust_path: impl Into<String>) -> Self {
        self.style.layers.insert(name.into(), rust_path.into());
        self
    }

    /// Names the Rust function that implements a function in the schema's expressions.
    pub fn function(mut self, name: impl Into<String>, rust_path: impl Into<String>) -> Self {
        self.style.functions.insert(name.into(), rust_path.into());
        self
    }

    /// Gives `rust_type` to the simple elements that have this name or a type of this name. The type
    /// converts to and from the usual one with `From` or `TryFrom`.
    pub fn field_type(self, name: impl Into<String>, rust_type: impl Into<String>) -> Self {
        self.convert(name.into(), rust_type.into(), None)
    }

    /// As [`field_type`](Self::field_type), but the functions in the module `with` convert the value.
    pub fn field_type_with(
        self,
        name: impl Into<String>,
        rust_type: impl Into<String>,
        with: impl Into<String>,
    ) -> Self {
        self.convert(name.into(), rust_type.into(), Some(with.into()))
    }

    fn convert(mut self, name: String, rust_type: String, with: Option<String>) -> Self {
        let conversion = Conversion { rust_type, with };
        self.style.conversions.insert(name, conversion);
        self
    }

    /// Leaves out documentation and every derive but `Dfdl`, for source that only a compiler reads.
    #[doc(hidden)]
    pub fn lean(mut self, lean: bool) -> Self {
        self.style.lean = lean;
        self
    }

    /// Reads and checks the schema, and generates the source.
    pub fn import(&self) -> Result<Import, Error> {
        todo!()
    }

    /// For a build script: imports the schema, writes the source to `file_name` in `OUT_DIR`, passes
    /// the warnings to cargo, and tells it to run the script again when a file that was read changes.
    pub fn build(&self, file_name: &str) -> Result<Import, Error> {
        todo!("{file_name}")
    }
}
