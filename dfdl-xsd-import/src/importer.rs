//! The builder through which the command and build scripts import a schema.

use std::collections::BTreeMap;
use std::env;
use std::path::{Path, PathBuf};
use std::str::FromStr;

use dfdl_copybook::Copybook;
use dfdl_model::plan::Arena;

use crate::link::{self, Extensions, Linked};
use crate::schema::{self, Outcome, Request};
use crate::{Edition, Error, ErrorKind, Import, rust};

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

/// Who decides where an implementation gives other values than the standard does.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Dialect {
    /// DFDL 1.0.
    #[default]
    Standard,
    /// Apache Daffodil: `bcd` and `ibm4690Packed` calendars have no zone, empty optional complex
    /// elements are kept, and a value that holds the end of an escape block is written in a block.
    Daffodil,
}

/// A schema, and the options with which to turn it into Rust source.
#[derive(Clone, Debug)]
#[must_use]
pub struct Importer {
    path: PathBuf,
    text: Option<String>,
    copybook: Option<Copybook>,
    roots: Vec<String>,
    include_dirs: Vec<PathBuf>,
    path_steps: Option<UnqualifiedPathStepPolicy>,
    strict: bool,
    lenient: bool,
    dialect: Dialect,
    style: Style,
}

/// The options that shape the source.
#[derive(Clone, Debug, Default)]
pub(crate) struct Style {
    pub edition: Edition,
    pub borrow: bool,
    pub serde: bool,
    pub lean: bool,
    skip_byte_order_mark: Option<bool>,
    strict_unparse: Option<bool>,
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
    /// Imports the schema in a file. A COBOL copybook is taken too, with the default options.
    pub fn new(schema: impl Into<PathBuf>) -> Self {
        Self {
            path: schema.into(),
            text: None,
            copybook: None,
            roots: Vec::new(),
            include_dirs: Vec::new(),
            path_steps: None,
            strict: false,
            lenient: false,
            dialect: Dialect::Standard,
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

    /// Imports the schema of a COBOL copybook. Unparsing is [strict](Self::strict_unparse) by default.
    pub fn from_copybook(copybook: Copybook) -> Self {
        let path = copybook.files().first().cloned();
        Self {
            copybook: Some(copybook),
            ..Self::new(path.unwrap_or_else(|| "copybook".into()))
        }
        .strict_unparse(true)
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

    /// Refuses the harmless breaches of the standard that Apache Daffodil allows, which otherwise
    /// get a warning.
    pub fn strict(mut self, strict: bool) -> Self {
        self.strict = strict;
        self
    }

    /// Repairs, with a warning, the mistakes that have only one possible meaning: a missing or
    /// undeclared prefix, a repeated enumeration value, and an unbounded array that is not last.
    pub fn lenient(mut self, lenient: bool) -> Self {
        self.lenient = lenient;
        self
    }

    /// Follows another implementation where its values differ from those of the standard.
    pub fn dialect(mut self, dialect: Dialect) -> Self {
        self.dialect = dialect;
        self
    }

    /// Sets the rules by which names and types are made, and the defaults of
    /// [`strict_unparse`](Self::strict_unparse) and [`skip_byte_order_mark`](Self::skip_byte_order_mark).
    /// New code should ask for the latest. The default stays [`Edition::One`].
    pub fn edition(mut self, edition: Edition) -> Self {
        self.style.edition = edition;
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
    /// It is on by default from [`Edition::Two`].
    pub fn skip_byte_order_mark(mut self, skip: bool) -> Self {
        self.style.skip_byte_order_mark = Some(skip);
        self
    }

    /// Refuses to unparse what the standard allows but would read back as another value.
    /// It is on by default from [`Edition::Two`].
    pub fn strict_unparse(mut self, strict: bool) -> Self {
        self.style.strict_unparse = Some(strict);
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

    /// Leaves out documentation and the derives that the types can do without, for source that only a compiler reads.
    #[doc(hidden)]
    pub fn lean(mut self, lean: bool) -> Self {
        self.style.lean = lean;
        self
    }

    /// Reads and checks the schema, and generates the source.
    pub fn import(&self) -> Result<Import, Error> {
        self.import_noting(&mut Vec::new())
    }

    /// For a build script: imports the schema, writes the source to `file_name` in `OUT_DIR`, passes
    /// the warnings to cargo, and tells it to run the script again when a file that was read changes.
    pub fn build(&self, file_name: &str) -> Result<Import, Error> {
        let directory = env::var_os("OUT_DIR").ok_or_else(|| {
            Error::new(
                ErrorKind::Usage,
                "`OUT_DIR` is not set; `build` is for build scripts",
            )
        })?;
        let mut files = Vec::new();
        let import = self.import_noting(&mut files);
        for file in files {
            println!("cargo::rerun-if-changed={}", file.display());
        }
        let import = import?;
        for line in import.warnings.iter().flat_map(|warning| warning.lines()) {
            println!("cargo::warning={}", line.trim_start_matches("warning: "));
        }
        import.write(Path::new(&directory).join(file_name))?;
        Ok(import)
    }

    /// Imports the schema for a cargo project.
    #[cfg(feature = "cli")]
    pub fn project(&self) -> Result<crate::Project, Error> {
        let import = self.import()?;
        let borrows = import.roots.iter().any(|root| root.borrows);
        let owned = borrows
            .then(|| self.clone().borrow(false).import())
            .transpose()?;
        Ok(crate::Project {
            import,
            owned,
            serde: self.style.serde,
        })
    }

    /// Reads and checks the schema, and gives the plans of its first root, for `dfdl-schema`.
    #[doc(hidden)]
    pub fn link<'p>(&self, arena: &'p Arena, extensions: &Extensions) -> Result<Linked<'p>, Error> {
        // Where source has the path of a Rust item, these have the name again.
        let named = |name: &String| (name.clone(), name.clone());
        let request = Request {
            layers: &extensions.layers.keys().map(named).collect(),
            functions: &extensions.functions.keys().map(named).collect(),
            closures: Some(&extensions.functions),
            ..self.request()
        };
        let mut outcome = self.load(arena, request)?;
        let schema = outcome
            .schema
            .map_err(|failure| Error::from_failure(failure, &outcome.warnings))?;
        let root = schema.roots[0];
        if schema.roots.len() > 1 {
            let name = schema[root].name.local;
            outcome.notes.push(format!("`{name}` is taken as the root"));
        }
        Ok(Linked {
            document: link::document(arena, &schema, root, &self.style, extensions)?,
            warnings: outcome.warnings,
            notes: outcome.notes,
            files: outcome.files,
        })
    }

    /// Reads and checks the schema, which may be that of a copybook.
    fn load<'p>(&self, arena: &'p Arena, request: Request<'_>) -> Result<Outcome<'p>, Error> {
        let is_copybook =
            self.copybook.is_none() && self.text.is_none() && Copybook::recognizes(&self.path);
        let recognized = is_copybook
            .then(|| Copybook::read(&self.path, &Default::default()))
            .transpose()
            .map_err(Error::of_copybook)?;
        let Some(copybook) = self.copybook.as_ref().or(recognized.as_ref()) else {
            return Ok(schema::load(arena, &request));
        };
        let text = Some(copybook.schema());
        let mut outcome = schema::load(arena, &Request { text, ..request });
        outcome.warnings.splice(..0, copybook.warnings().to_vec());
        outcome.notes.splice(..0, copybook.notes().to_vec());
        outcome.files = copybook.files().to_vec();
        Ok(outcome)
    }

    fn request(&self) -> Request<'_> {
        Request {
            path: &self.path,
            text: self.text.as_deref(),
            roots: &self.roots,
            include_dirs: &self.include_dirs,
            path_steps: self.path_steps,
            strict: self.strict,
            lenient: self.lenient,
            dialect: self.dialect,
            layers: &self.style.layers,
            functions: &self.style.functions,
            closures: None,
        }
    }

    /// Leaves the files that were read in `files`, even on failure.
    fn import_noting(&self, files: &mut Vec<PathBuf>) -> Result<Import, Error> {
        self.style.check()?;
        let arena = Arena::new();
        let outcome = self.load(&arena, self.request())?;
        files.clone_from(&outcome.files);
        let schema = outcome
            .schema
            .map_err(|failure| Error::from_failure(failure, &outcome.warnings))?;
        let file_name = self.path.file_name().unwrap_or_default().to_string_lossy();
        let (source, roots) = rust::generate(&arena, &schema, &self.style, &file_name)?;
        Ok(Import {
            source,
            roots,
            warnings: outcome.warnings,
            notes: outcome.notes,
            files: outcome.files,
        })
    }
}

impl Style {
    /// Whether the rules of edition 2 apply.
    pub fn has_edition_2(&self) -> bool {
        self.edition >= Edition::Two
    }

    pub fn skips_byte_order_mark(&self) -> bool {
        self.skip_byte_order_mark.unwrap_or(self.has_edition_2())
    }

    pub fn unparses_strictly(&self) -> bool {
        self.strict_unparse.unwrap_or(self.has_edition_2())
    }

    /// Refuses a mapping that would not be a Rust path or type in the source.
    fn check(&self) -> Result<(), Error> {
        let conversions = self.conversions.values();
        let modules = conversions
            .clone()
            .filter_map(|conversion| conversion.with.as_ref());
        let paths = self
            .layers
            .values()
            .chain(self.functions.values())
            .chain(modules);
        let types = conversions.map(|conversion| (&conversion.rust_type, ":<>[](),; "));
        for (text, marks) in paths.map(|path| (path, ":")).chain(types) {
            let is_allowed = |c: char| c.is_alphanumeric() || "_#".contains(c) || marks.contains(c);
            if text.is_empty() || !text.chars().all(is_allowed) {
                let message = format!("`{}` is not a Rust path", text.escape_debug());
                return Err(Error::new(ErrorKind::Usage, message));
            }
        }
        Ok(())
    }
}

impl FromStr for UnqualifiedPathStepPolicy {
    type Err = Error;

    /// Reads the names that Apache Daffodil gives the policies, such as `defaultNamespace`.
    fn from_str(name: &str) -> Result<Self, Error> {
        match name {
            "noNamespace" => Ok(Self::NoNamespace),
            "defaultNamespace" => Ok(Self::DefaultNamespace),
            "preferDefaultNamespace" => Ok(Self::PreferDefaultNamespace),
            _ => {
                let message = "expected noNamespace, defaultNamespace or preferDefaultNamespace";
                Err(Error::new(ErrorKind::Usage, message))
            }
        }
    }
}

impl FromStr for Dialect {
    type Err = Error;

    /// Reads `standard` or `daffodil`.
    fn from_str(name: &str) -> Result<Self, Error> {
        match name {
            "standard" => Ok(Self::Standard),
            "daffodil" => Ok(Self::Daffodil),
            _ => Err(Error::new(
                ErrorKind::Usage,
                "expected standard or daffodil",
            )),
        }
    }
}
