//! One test case, with all that it refers to.

use std::path::PathBuf;
use std::sync::Arc;

use dfdl_xsd_import::UnqualifiedPathStepPolicy;

use crate::Reason;
use crate::bits::Bits;
use crate::tree::Element;

pub struct Case {
    /// The TDML file, as it was named on the command line.
    pub file: PathBuf,
    pub name: String,
    /// Or why the case cannot be run.
    pub test: Result<Test, Reason>,
}

pub struct Test {
    pub target: Target,
    pub direction: Direction,
    pub expectation: Expectation,
    pub document: Option<Bits>,
    pub infoset: Option<Element>,
    pub validate: bool,
    /// The names and values of external variables.
    pub variables: Vec<(String, String)>,
}

/// What to import.
#[derive(Clone)]
pub struct Target {
    pub schema: Arc<Schema>,
    pub root: Option<String>,
    pub path_steps: Option<UnqualifiedPathStepPolicy>,
}

pub struct Schema {
    pub path: PathBuf,
    /// For a schema that is embedded in the file at `path`.
    pub text: Option<String>,
}

#[derive(Clone, Copy)]
pub enum Direction {
    Parse,
    Unparse,
}

#[derive(Clone, Copy)]
pub enum Expectation {
    Success {
        round_trip: RoundTrip,
        /// Whether there must be validation errors, where the case says.
        findings: Option<bool>,
    },
    /// An error of this class, or of either.
    Error(Option<Class>),
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum RoundTrip {
    None,
    OnePass,
    TwoPass,
    ThreePass,
}

impl RoundTrip {
    pub(super) fn named(name: &str) -> Result<Self, Reason> {
        match name {
            "none" | "false" => Ok(Self::None),
            "onePass" | "true" => Ok(Self::OnePass),
            "twoPass" => Ok(Self::TwoPass),
            "threePass" => Ok(Self::ThreePass),
            _ => Err(format!("`{name}` is not a round trip mode")),
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Class {
    SchemaDefinition,
    Processing,
}

impl Class {
    /// The class that the texts of a case's expected errors name.
    pub(super) fn named_in(texts: impl Iterator<Item = String>) -> Option<Self> {
        let texts = texts.collect::<Vec<_>>().join("\n").to_lowercase();
        if texts.contains("schema definition error") {
            Some(Self::SchemaDefinition)
        } else if texts.contains("parse error") || texts.contains("left over data") {
            Some(Self::Processing)
        } else {
            None
        }
    }

    pub fn name(self) -> &'static str {
        match self {
            Self::SchemaDefinition => "a schema definition error",
            Self::Processing => "a processing error",
        }
    }
}
