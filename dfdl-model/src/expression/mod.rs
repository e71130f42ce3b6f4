//! The expression language (section 18).

mod context;
mod function;
pub mod plan;

pub use context::*;

use crate::plan::Arena;
use crate::value::SimpleType;
use plan::Expression;

/// A schema definition error in an expression.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Mistake {
    /// The bytes of the expression's text that are at fault.
    pub span: std::ops::Range<usize>,
    pub message: String,
}

/// Parses and checks `text`, braces included. The result is cast to `required` when it is evaluated.
pub fn compile<'p>(
    _arena: &'p Arena,
    _text: &str,
    _required: Option<SimpleType>,
    _purpose: Purpose,
    _context: &mut dyn Context,
) -> Result<&'p Expression<'p>, Vec<Mistake>> {
    todo!()
}

/// Rewrites an expression for an attribute, where only the standard prefixes are bound.
///
/// Functions and variables take their canonical spelling. A step loses its prefix, or becomes
/// `Q{uri}local` if `qualify` says so of its local name. All else stays as written.
pub fn canonical(
    _text: &str,
    _context: &mut dyn Context,
    _qualify: &dyn Fn(&str) -> bool,
) -> Result<String, Vec<Mistake>> {
    todo!()
}

/// How far from its own element an expression looks.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Reach {
    /// It looks at no element.
    Nowhere,
    /// At most so many elements above the current one.
    Up(u32),
    /// Any distance: it has an absolute path, or calls `dfdl:occursIndex`.
    Document,
}

impl Expression<'_> {
    pub fn reach(&self) -> Reach {
        todo!()
    }
}
