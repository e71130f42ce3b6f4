//! The messages for an infoset that does not fit the format.

use super::content_model;
use super::input::Position;
use super::source::{Problem, Tag};
use crate::Error;
use crate::plan::{Member, Name};

/// How many names a message lists.
const LISTED: usize = 8;

/// One element on the path from the root.
pub(super) struct Step<'p> {
    pub name: &'p Name<'p>,
    /// For an array, counted from 0.
    pub index: Option<u64>,
}

pub(super) fn locate(problem: Problem, position: Position, path: &[Step]) -> Error {
    let step = |step: &Step| match step.index {
        Some(index) => format!("/{}[{}]", step.name.local, index + 1),
        None => format!("/{}", step.name.local),
    };
    let error = Error::new(problem.kind, problem.message);
    let mut error = error.at(path.iter().map(step).collect(), Some(8 * position.offset));
    error.place(&|bits| (bits, Some((position.line + 1, position.column + 1))));
    error
}

/// One of `names` must come next, but `found` does, or nothing.
pub(super) fn expected(names: &[&Name], found: Option<&Tag>) -> Problem {
    if let Some(problem) = found.and_then(|tag| wrong_namespace(names, tag)) {
        return problem;
    }
    let found = found.map_or("no more elements".to_owned(), |tag| {
        format!("`{}`", tag.local().escape_debug())
    });
    let choice = if names.len() == 1 {
        "the element"
    } else {
        "one of"
    };
    Problem::new(format!("expected {choice} {}, found {found}", list(names)))
}

pub(super) fn too_few(name: &Name, count: u64, least: u64) -> Problem {
    Problem::new(format!(
        "expected at least {least} occurrences of `{}`, found {count}",
        name.local
    ))
}

/// The element `found` comes after all the members have been read. With `cut_short`, it may have been
/// looked for and not found.
pub(super) fn left_over(members: &[Member], found: &Tag, cut_short: bool) -> Problem {
    let names = content_model::names(members, false);
    let local = found.local().escape_debug();
    if names.iter().any(|name| found.is(name)) {
        let order = list(&names);
        if cut_short {
            return Problem::limit(format!(
                "the key `{local}` comes too far after its place to be found there; put it before the large values (the order is {order})"
            ));
        }
        Problem::new(format!(
            "the element `{local}` is out of order, or is one more than is allowed here (the order is {order})"
        ))
    } else if let Some(problem) = wrong_namespace(&names, found) {
        problem
    } else if names.is_empty() {
        Problem::new(format!("expected no more elements, found `{local}`"))
    } else {
        Problem::new(format!(
            "unexpected element `{local}` (the elements here are {})",
            list(&names)
        ))
    }
}

fn wrong_namespace(names: &[&Name], found: &Tag) -> Option<Problem> {
    let name = names.iter().find(|name| name.local == found.local())?;
    let describe = |namespace: &str| match namespace {
        "" => "no namespace".to_owned(),
        _ => format!("the namespace {namespace:?}"),
    };
    let (wanted, actual) = (
        describe(name.namespace),
        describe(found.namespace.as_deref()?),
    );
    Some(Problem::new(format!(
        "expected `{}` in {wanted}, found it in {actual}",
        name.local
    )))
}

fn list(names: &[&Name]) -> String {
    let mut listed: Vec<_> = names
        .iter()
        .take(LISTED)
        .map(|name| format!("`{}`", name.local))
        .collect();
    if names.len() > LISTED {
        listed.push(format!("and {} more", names.len() - LISTED));
    }
    listed.join(", ")
}
