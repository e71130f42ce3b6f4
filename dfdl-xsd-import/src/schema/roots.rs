//! Which global elements are the roots of documents.

use std::collections::HashSet;

use dfdl_model::diagnostic::did_you_mean;

use super::definitions::{Definitions, Space};
use super::read::{Expanded, Node, Sources};
use super::report::Report;
use crate::ErrorKind;

/// How many names a message lists.
const LISTED: usize = 12;

type Global<'p> = (Expanded<'p>, &'p Node<'p>);

/// The elements that are asked for, or else those chosen, with a note that says which.
pub(super) fn choose<'p>(
    definitions: &Definitions<'_, 'p>,
    wanted: &[String],
    report: &mut Report,
) -> (Vec<&'p Node<'p>>, Option<String>) {
    let (sources, globals): (_, Vec<_>) = (
        definitions.sources,
        definitions.all(Space::Element).collect(),
    );
    if globals.is_empty() {
        let origin = sources.roots().next().map(|root| root.origin);
        let message = "the schema has no global element to be the root";
        report.fail(ErrorKind::SchemaDefinition, origin, message);
        return (Vec::new(), None);
    }
    if !wanted.is_empty() {
        let found = wanted.iter().filter_map(|name| {
            let found = find(sources, &globals, name);
            found
                .map_err(|message| report.fail(ErrorKind::Usage, None, message))
                .ok()
        });
        return (found.collect(), None);
    }
    let mut chosen = globals.clone();
    narrow(&mut chosen, |global| is_in_main(sources, global));
    let referenced = referenced(sources);
    narrow(&mut chosen, |global| !referenced.contains(&global.0));
    let note = (globals.len() > 1).then(|| match chosen.len() {
        1 => format!(
            "the root is {}; choose another with `--root`",
            list(&chosen)
        ),
        _ => format!(
            "the roots are {}, which nothing else refers to; choose among them with `--root`",
            list(&chosen)
        ),
    });
    (chosen.into_iter().map(|global| global.1).collect(), note)
}

/// Keeps the preferred elements, if there are any.
fn narrow<'p>(globals: &mut Vec<Global<'p>>, prefer: impl Fn(&Global<'p>) -> bool) {
    if globals.iter().any(&prefer) {
        globals.retain(prefer);
    }
}

fn is_in_main(sources: &Sources<'_>, global: &Global<'_>) -> bool {
    std::ptr::eq(sources.document(global.1.origin), &sources.documents[0])
}

/// The elements that a `ref` names anywhere.
fn referenced<'p>(sources: &Sources<'p>) -> HashSet<Expanded<'p>> {
    let (mut names, mut pending) = (HashSet::new(), sources.roots().collect::<Vec<_>>());
    while let Some(node) = pending.pop() {
        let name = node.attribute("ref").filter(|_| node.is("element"));
        names.extend(name.and_then(|name| sources.expand_value(name).ok()));
        pending.extend(node.content());
    }
    names
}

fn find<'p>(
    sources: &Sources<'p>,
    globals: &[Global<'p>],
    wanted: &str,
) -> Result<&'p Node<'p>, String> {
    let mut found = globals.to_vec();
    found.retain(|global| sources.is_spelled(global.0, wanted));
    narrow(&mut found, |global| is_in_main(sources, global));
    narrow(&mut found, |global| {
        global.0.namespace == sources.documents[0].namespace
    });
    match found[..] {
        [(_, node)] => Ok(node),
        [] => {
            let hint = match did_you_mean(wanted, globals.iter().map(|global| global.0.local)) {
                Some(meant) => format!("did you mean `{meant}`?"),
                None => format!("it has {}", list(globals)),
            };
            Err(format!(
                "the schema has no global element `{wanted}`; {hint}"
            ))
        }
        _ => {
            let names = found
                .iter()
                .map(|(name, _)| format!("`{{{}}}{}`", name.namespace, name.local));
            let names = names.collect::<Vec<_>>().join(" or ");
            Err(format!(
                "the root `{wanted}` could be {names}; write one of those"
            ))
        }
    }
}

fn list(globals: &[Global<'_>]) -> String {
    let names = globals
        .iter()
        .take(LISTED)
        .map(|global| format!("`{}`", global.0.local));
    let names = names.collect::<Vec<_>>().join(", ");
    match globals.len().saturating_sub(LISTED) {
        0 => names,
        rest => format!("{names} and {rest} more"),
    }
}
