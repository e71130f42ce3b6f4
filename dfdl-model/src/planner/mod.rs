//! From the properties of a component to its plan, or to all its schema definition errors.
//!
//! A front end plans from the inside out: each element, then the group around them, then the
//! element around that. Nothing is passed inwards, so a type is planned once however often it is
//! used. What an outer component must check travels outwards as [`Facts`].

mod facts;
mod input;

pub use facts::Facts;
pub use input::*;

use crate::diagnostic::{Diagnostic, Origin};
use crate::expression::Context;
use crate::plan::{Arena, Element, Group, Variable};

/// What planning gives.
#[derive(Clone, Debug)]
pub struct Outcome<T> {
    /// `None` if there is an error, here or in a member.
    pub plan: Option<(T, Facts)>,
    /// Errors and warnings.
    pub diagnostics: Vec<Diagnostic>,
}

/// Plans an element. Afterwards [`Properties::read`](crate::property::Properties::read) tells which
/// properties of the input, and of the inputs nested in it, matter.
pub fn plan_element<'p>(
    _arena: &'p Arena,
    _input: &ElementInput<'p>,
    _context: &mut dyn Context,
) -> Outcome<&'p Element<'p>> {
    todo!()
}

/// Plans a group. Every member's link is left empty, for the derive to fill.
pub fn plan_group<'p>(
    _arena: &'p Arena,
    _input: &GroupInput<'p>,
    _context: &mut dyn Context,
) -> Outcome<&'p Group<'p>> {
    todo!()
}

/// Plans one `defineVariable` by itself.
pub fn plan_variable<'p>(
    _arena: &'p Arena,
    _input: &VariableInput<'p>,
    _context: &mut dyn Context,
) -> Result<Variable<'p>, Vec<Diagnostic>> {
    todo!()
}

/// The errors that an element has only as the root of a document.
pub fn check_root(_facts: &Facts, _origin: Origin) -> Vec<Diagnostic> {
    todo!()
}
