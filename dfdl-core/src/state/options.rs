//! What a caller can ask of one parse or unparse, and what it gets back.

use std::fmt;
use std::sync::Arc;

use crate::base::error::Finding;
use crate::base::limits::Limits;
use crate::state::run::Observer;

/// External variables, validation, limits and tracing.
///
/// ```
/// let options = dfdl_core::Options::new().variable("dfdl:byteOrder", "littleEndian").validate(true);
/// ```
#[derive(Clone, Default)]
pub struct Options {
    pub(crate) variables: Vec<(String, String)>,
    pub(crate) validate: bool,
    pub(crate) limits: Limits,
    pub(crate) bit_len: Option<u64>,
    pub(crate) strict_unparse: Option<bool>,
    pub(crate) strict_parse: Option<bool>,
    pub(crate) strict_findings: bool,
    pub(crate) tracer: Option<Observer>,
    pub(crate) verify: bool,
    /// Whether the value to unparse comes straight from an infoset, and not from a program.
    pub(crate) is_infoset: bool,
}

/// What the methods without options use.
pub(crate) static DEFAULT: Options = Options::new();

impl Options {
    /// No external variables, no validation, and the default limits.
    pub const fn new() -> Self {
        Self {
            variables: Vec::new(),
            validate: false,
            limits: Limits::DEFAULT,
            bit_len: None,
            strict_unparse: None,
            verify: false,
            is_infoset: false,
            strict_parse: None,
            strict_findings: false,
            tracer: None,
        }
    }

    /// Gives an external variable a value, in the lexical form of its type. The name may be
    /// `local`, `prefix:local` or `{namespace}local`.
    #[must_use]
    pub fn variable(mut self, name: impl Into<String>, value: impl Into<String>) -> Self {
        self.variables.push((name.into(), value.into()));
        self
    }

    /// Checks facets, `fixed` values and occurrence bounds, and lists what fails as findings.
    #[must_use]
    pub fn validate(mut self, validate: bool) -> Self {
        self.validate = validate;
        self
    }

    /// Replaces the limits.
    #[must_use]
    pub fn limits(mut self, limits: Limits) -> Self {
        self.limits = limits;
        self
    }

    /// The exact length in bits of a document to parse, which may end inside a byte.
    #[must_use]
    pub fn bit_len(mut self, bits: u64) -> Self {
        self.bit_len = Some(bits);
        self
    }

    /// Overrides the root type's `strict_unparse`: whether to refuse a value that the standard
    /// lets be written but that would read back as another.
    #[must_use]
    pub fn strict_unparse(mut self, strict: bool) -> Self {
        self.strict_unparse = Some(strict);
        self
    }

    /// Makes unparsing read back what it wrote, and fail at the first element that differs from the
    /// value. Calculated and hidden members are not compared.
    ///
    /// This needs the whole document, so an [`ItemWriter`](crate::io::stream::ItemWriter) refuses it.
    #[must_use]
    pub fn verify(mut self, verify: bool) -> Self {
        self.verify = verify;
        self
    }

    /// Overrides the root type's `strict_parse`: whether to refuse data that the standard lets a
    /// parser pass over. That is a byte left unread inside an explicit length, unless it is fill or
    /// padding, and a bad optional value that a later member takes for its own.
    #[must_use]
    pub fn strict_parse(mut self, strict: bool) -> Self {
        self.strict_parse = Some(strict);
        self
    }

    /// Lists as findings what [`Options::strict_parse`] would refuse.
    #[must_use]
    pub fn strict_findings(mut self, list: bool) -> Self {
        self.strict_findings = list;
        self
    }

    /// Calls `line` for each element that the parser tries, and again with the outcome.
    #[must_use]
    pub fn trace(mut self, line: impl Fn(&str) + Send + Sync + 'static) -> Self {
        self.tracer = Some(Arc::new(move |seen| {
            if let Some(text) = seen.line() {
                line(&text);
            }
        }));
        self
    }

    #[cfg(any(feature = "xml", feature = "json"))]
    pub(crate) fn for_infoset(&self) -> Self {
        Self {
            is_infoset: true,
            ..self.clone()
        }
    }
}

impl fmt::Debug for Options {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Options")
            .field("variables", &self.variables)
            .field("validate", &self.validate)
            .field("limits", &self.limits)
            .finish_non_exhaustive()
    }
}

/// A parsed value, with what was found wrong with it.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Parsed<T> {
    /// The value.
    pub value: T,
    /// Validation errors and recoverable errors, in the order of the data.
    pub findings: Vec<Finding>,
    /// How many bytes the value took.
    pub len: usize,
}

/// Written data, with what was found wrong with its value.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Unparsed {
    /// The data. A last byte that is only partly used ends in zero bits.
    pub bytes: Vec<u8>,
    /// The exact length of the data.
    pub bit_len: u64,
    /// Validation errors, in the order of the data.
    pub findings: Vec<Finding>,
}
