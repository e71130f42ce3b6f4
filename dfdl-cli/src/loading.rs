//! The flags that choose a schema, and loading it.

use std::path::PathBuf;
use std::str::FromStr;

use clap::{Args, ValueHint};
use dfdl_core::converter::Defaults;
use dfdl_schema::{Dialect, Importer, LoadError, LoadErrorKind, Schema, UnqualifiedPathStepPolicy};
use dfdl_tdml::Config;

use crate::copybook::{self, Source};
use crate::say;

#[derive(Args)]
#[command(about = None, long_about = None)]
pub struct Loading {
    #[command(flatten)]
    source: Source,
    /// The root element, as NAME, PREFIX:NAME or {NAMESPACE}NAME
    #[arg(short, long, value_name = "NAME", help_heading = HEADING)]
    root: Option<String>,
    /// Look here too for included and imported schemas
    #[arg(long, value_name = "DIR", value_hint = ValueHint::DirPath, help_heading = HEADING)]
    include: Vec<PathBuf>,
    /// Whose values and defaults to take where they differ: standard or daffodil
    #[arg(long, value_name = "NAME", default_value = "standard", value_parser = word::<Dialect>, help_heading = HEADING)]
    dialect: Dialect,
    /// Refuse the harmless breaches of the standard that otherwise get a warning
    #[arg(long, help_heading = HEADING)]
    strict: bool,
    /// Repair, with a warning, the mistakes that have only one possible meaning
    #[arg(long, conflicts_with = "strict", help_heading = HEADING)]
    lenient: bool,
    /// What a path step with no prefix matches: noNamespace, defaultNamespace or preferDefaultNamespace
    #[arg(long, value_name = "POLICY", value_parser = word::<UnqualifiedPathStepPolicy>, help_heading = HEADING)]
    unqualified_path_steps: Option<UnqualifiedPathStepPolicy>,
    /// Skip a Unicode byte order mark at the start of the data [default: true, unless the dialect is daffodil]
    #[arg(long, value_name = "BOOL", num_args = 0..=1, require_equals = true, default_missing_value = "true", help_heading = HEADING)]
    skip_byte_order_mark: Option<bool>,
    /// Refuse to unparse a value that would read back as another [default: true, unless the dialect is daffodil]
    #[arg(long, value_name = "BOOL", num_args = 0..=1, require_equals = true, default_missing_value = "true", help_heading = HEADING)]
    strict_unparse: Option<bool>,
    /// A configuration file of Apache Daffodil's, with variables and tunables
    #[arg(short, long, value_name = "FILE", value_hint = ValueHint::FilePath, help_heading = HEADING)]
    config: Option<PathBuf>,
    /// Set a tunable of Apache Daffodil's; only unqualifiedPathStepPolicy has a meaning here
    #[arg(short = 'T', value_name = "NAME=VALUE", help_heading = HEADING)]
    tunables: Vec<String>,
}

const HEADING: &str = "Schema";

fn word<T: FromStr<Err = LoadError>>(name: &str) -> Result<T, String> {
    (name.parse::<T>()).map_err(|error| error.to_string().replace("error: ", ""))
}

/// What ends the command before any data is read.
pub struct Failure {
    pub report: String,
    pub status: u8,
}

impl Failure {
    pub fn of_file(message: String) -> Self {
        let report = format!("error: {message}");
        Self { report, status: 1 }
    }

    pub fn of_usage(message: String) -> Self {
        let report = format!("error: {message}");
        Self { report, status: 2 }
    }
}

impl From<LoadError> for Failure {
    fn from(error: LoadError) -> Self {
        Self {
            report: error.to_string(),
            status: if error.kind() == LoadErrorKind::Usage {
                2
            } else {
                1
            },
        }
    }
}

impl Loading {
    /// Loads the schema, and says what was chosen or ignored, and whether `data` can fit a copybook.
    pub fn load(&self, data: &[PathBuf]) -> Result<(Schema, Defaults), Failure> {
        let config = self.config()?;
        for name in &config.ignored {
            say(&format!(
                "warning: the tunable `{name}` has no meaning here, and is ignored"
            ));
        }
        let is_cautious = self.dialect != Dialect::Daffodil;
        let (importer, copybook) = self.source.importer()?;
        let mut importer = importer
            .dialect(self.dialect)
            .strict(self.strict)
            .lenient(self.lenient)
            .skip_byte_order_mark(self.skip_byte_order_mark.unwrap_or(is_cautious))
            .strict_unparse(self.strict_unparse.unwrap_or(is_cautious));
        importer = self.root.iter().fold(importer, Importer::root);
        importer = self.include.iter().fold(importer, Importer::include_dir);
        if let Some(policy) = self.unqualified_path_steps.or(config.path_steps) {
            importer = importer.unqualified_path_steps(policy);
        }
        let schema = Schema::load(importer)?;
        schema
            .notes()
            .iter()
            .for_each(|note| say(&format!("note: {note}")));
        if let Some(copybook) = &copybook {
            data.iter()
                .for_each(|file| copybook::advise(copybook, file));
        }
        let defaults = Defaults {
            records: copybook
                .map(|copybook| format!("/{}/{}", schema.root_name(), copybook.record_path())),
            #[cfg(feature = "parquet")]
            tables: Some(dfdl_arrow::lay_out_table),
            #[cfg(not(feature = "parquet"))]
            tables: None,
            infers_type: true,
            warns_of_doubtful_data: is_cautious,
            variables: config.variables,
            protected: Some(schema.files().iter().chain(&self.config).cloned().collect()),
        };
        Ok((schema, defaults))
    }

    fn config(&self) -> Result<Config, Failure> {
        let read = self.config.as_deref().map(Config::read_file).transpose();
        let mut config = read.map_err(Failure::of_file)?.unwrap_or_default();
        for tunable in &self.tunables {
            let set = match tunable.split_once('=') {
                Some((name, value)) => config.tune(name, value),
                None => Err(format!("`-T {tunable}` has no `=`")),
            };
            set.map_err(Failure::of_usage)?;
        }
        Ok(config)
    }
}
