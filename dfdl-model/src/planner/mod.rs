//! From the properties of a component to its plan, or to all its schema definition errors.
//!
//! A front end plans from the inside out: each element, then the group around them, then the
//! element around that. Nothing is passed inwards, so a type is planned once however often it is
//! used. What an outer component must check travels outwards as [`Facts`].
//!
//! Each function here plans one part and reports its faults. A caller runs all the parts that do
//! not depend on one another before it gives up on any, so one run finds every independent error.

mod boolean;
mod charset;
mod choice;
mod delimiter;
mod element;
mod end_of_parent;
mod escape;
mod facet_rules;
mod facets;
mod facts;
mod framing;
mod group;
mod input;
mod length;
mod medium;
mod nil;
mod occurs;
mod prefix;
mod ranges;
mod sequence;
mod simple;
mod statements;
mod text;

pub use facts::Facts;
pub use input::*;
pub use ranges::{find_overlap, parse_ranges};

use crate::diagnostic::{Checked, Diagnostic, Origin, Severity};
use crate::expression::Context;
use crate::plan::{Arena, Element, Group, Variable};
use crate::property::{Lookup, Properties};

/// What planning gives.
#[derive(Clone, Debug)]
pub struct Outcome<T> {
    /// `None` if there is an error, here or in a member.
    pub plan: Option<(T, Facts)>,
    /// Errors and warnings.
    pub diagnostics: Vec<Diagnostic>,
}

/// Plans an element. Afterwards [`Properties::read`] tells which properties of the input, and of
/// the inputs nested in it, matter.
pub fn plan_element<'p>(
    arena: &'p Arena,
    input: &ElementInput<'p>,
    context: &mut dyn Context,
) -> Outcome<&'p Element<'p>> {
    let plan = |lookup: &mut Lookup<'_, 'p>| element::plan(lookup, input);
    let (plan, diagnostics) = run(arena, &input.properties, input.origin, context, plan);
    Outcome { plan, diagnostics }
}

/// Plans a group. Every member's link is left empty, for the derive to fill.
pub fn plan_group<'p>(
    arena: &'p Arena,
    input: &GroupInput<'p>,
    context: &mut dyn Context,
) -> Outcome<&'p Group<'p>> {
    let plan = |lookup: &mut Lookup<'_, 'p>| group::plan(lookup, input);
    let (plan, diagnostics) = run(arena, &input.properties, input.origin, context, plan);
    Outcome { plan, diagnostics }
}

/// Plans one `defineVariable` by itself.
pub fn plan_variable<'p>(
    arena: &'p Arena,
    input: &VariableInput<'p>,
    context: &mut dyn Context,
) -> Result<Variable<'p>, Vec<Diagnostic>> {
    let plan = |lookup: &mut Lookup<'_, 'p>| statements::plan_variable(lookup, input);
    let (plan, diagnostics) = run(arena, &Properties::new(), input.name.origin, context, plan);
    plan.ok_or(diagnostics)
}

/// A rule that the plan does not depend on only reports, and the plan is withheld here.
fn run<'p, T>(
    arena: &'p Arena,
    properties: &Properties<'p>,
    origin: Origin,
    context: &mut dyn Context,
    plan: impl FnOnce(&mut Lookup<'_, 'p>) -> Checked<T>,
) -> (Option<T>, Vec<Diagnostic>) {
    let mut diagnostics = Vec::new();
    let mut lookup = Lookup::new(arena, properties, origin, context, &mut diagnostics);
    let plan = plan(&mut lookup).ok();
    let failed = (diagnostics.iter()).any(|found| found.severity == Severity::Error);
    (plan.filter(|_| !failed), diagnostics)
}

/// Plans every item, even after one has failed.
fn plan_each<T: Copy>(arena: &Arena, items: impl Iterator<Item = Checked<T>>) -> Checked<&[T]> {
    let items: Vec<_> = items.collect();
    let items: Vec<T> = items.into_iter().collect::<Checked<_>>()?;
    Ok(arena.alloc_slice_copy(&items))
}
