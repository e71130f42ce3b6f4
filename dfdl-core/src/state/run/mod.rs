//! What parsing and unparsing share: the state of one run, and the properties computed in it.

mod defaults;
mod delimiters;
mod lengths;
mod measured;
mod observer;
mod path;
mod root;
mod site;
mod statements;
mod trailing;
mod validation;

use std::cell::Cell;

pub(crate) use defaults::{AsciiCharacter, Defaults, VariablesOnly};
pub(crate) use delimiters::{PlannedDelimiter, Shared};
pub(crate) use lengths::Lengths;
#[cfg(feature = "converter")]
pub(crate) use observer::bytes_and_bits;
pub(crate) use observer::{Event, Observation, Observer};
pub(crate) use path::{Identity, identity_of, path_of};
pub(crate) use root::{DOCUMENT, first_charset, root_member};
pub(crate) use site::{Ahead, Site, is_among, is_logical_nil, logical_value};
pub(crate) use trailing::is_potentially_trailing;

use crate::base::error::{Error, ErrorKind, Finding};
use crate::base::fault::Fault;
use crate::plan::Encoding;
use crate::state::expression::Calculations;
use crate::state::options::Options;
use crate::state::variables::Variables;
use crate::value::budget::Budget;

pub(crate) struct Run {
    /// Without the external variables, which `variables` holds.
    pub options: Options,
    pub unparsing: bool,
    pub variables: Variables,
    pub lengths: Lengths,
    pub calculations: Calculations,
    pub findings: Vec<Finding>,
    /// Set when something tried to read past the end of the data in view.
    pub starved: Cell<bool>,
    pub budget: Budget,
    /// How many groups enclose the cursor.
    pub depth: usize,
    /// How many bytes layers have decoded to.
    pub decoded: usize,
    computed_delimiters: delimiters::ComputedDelimiters,
    known_defaults: defaults::KnownDefaults,
    /// The last computed encoding, by the key of its name.
    computed_encoding: Cell<Option<(u64, Encoding)>>,
}

impl Run {
    #[inline]
    pub fn new(options: &Options, unparsing: bool) -> Self {
        let mut variables = Variables::new(unparsing);
        for (name, value) in &options.variables {
            variables.bind_external(name, value);
        }
        Self {
            options: Options {
                variables: Vec::new(),
                tracer: options.tracer.clone(),
                ..*options
            },
            unparsing,
            variables,
            lengths: Lengths::default(),
            calculations: Calculations::default(),
            findings: Vec::new(),
            starved: Cell::new(false),
            budget: Budget::with_space(options.limits.computed_size),
            depth: 0,
            decoded: 0,
            computed_delimiters: Default::default(),
            known_defaults: Default::default(),
            computed_encoding: Cell::new(None),
        }
    }

    /// Whether the parser looks for data that the standard lets it pass over.
    #[inline]
    pub fn is_strict_about_data(&self) -> bool {
        self.options.strict_findings || self.options.strict_parse == Some(true)
    }

    /// Enters a group. The caller takes one from `depth` when it leaves.
    #[inline]
    pub fn descend(&mut self) -> Result<(), Fault> {
        let limit = self.options.limits.depth;
        if self.depth >= limit {
            return Err(too_deep(limit));
        }
        self.depth += 1;
        Ok(())
    }

    /// Refuses an external value that no variable took, as its name is likely misspelt.
    pub fn check_bindings(&self) -> Result<(), Error> {
        match self.variables.unused_binding() {
            Some(name) => Err(Error::new(
                ErrorKind::SchemaDefinition,
                format!("the format has no external variable `{name}`"),
            )),
            None => Ok(()),
        }
    }
}

#[cold]
fn too_deep(limit: usize) -> Fault {
    Fault::limit(format!(
        "groups nest more than {limit} deep (`Limits::depth`)"
    ))
}
