//! Whether each root can be parsed and unparsed as it claims: hidden groups must be able to write
//! themselves (section 14.5), and no element may rule out a direction that its root has.

use std::collections::HashMap;

use dfdl_model::diagnostic::Origin;
use dfdl_model::plan::ParseUnparsePolicy::{self, Both, ParseOnly, UnparseOnly};
use dfdl_model::planner::{Content, ElementInput};
use dfdl_model::property::Property;
use dfdl_model::property::keywords::Keyword;

use crate::schema::model::Term;
use crate::schema::report::Report;
use crate::schema::resolve::Resolved;

/// What a term, with all inside it, means for the directions.
#[derive(Clone, Copy, Default)]
struct Needs {
    /// An element that cannot be written without a value from the infoset.
    value: Option<Origin>,
    parse_only: Option<Origin>,
    unparse_only: Option<Origin>,
}

fn policy(input: &ElementInput<'_>) -> ParseUnparsePolicy {
    let written = input.properties.get(Property::ParseUnparsePolicy);
    written
        .and_then(|policy| Keyword::from_word(policy.value))
        .unwrap_or(Both)
}

fn writes_itself(input: &ElementInput<'_>) -> bool {
    let value = |property| input.properties.get(property).map(|setting| setting.value);
    let has_default = matches!(&input.content, Content::Simple(simple) if simple.default.or(simple.fixed).is_some());
    input.min_occurs == 0
        || has_default
        || value(Property::InputValueCalc)
            .or(value(Property::OutputValueCalc))
            .is_some()
        || (input.nillable && value(Property::UseNilForDefault) == Some("yes"))
}

pub(super) fn check(resolved: &Resolved<'_>, report: &mut Report) {
    let (graph, mut all, mut unwritable) =
        (&resolved.graph, HashMap::<Term, Needs>::new(), Vec::new());
    for &term in &graph.order {
        let mut needs = Needs::default();
        match term {
            Term::Element(id) => {
                let inner = graph[id].group.map(|group| all[&Term::Group(group)]);
                if let Ok(element) = &resolved.elements[id.0] {
                    needs = of_element(&element.input, inner);
                }
            }
            Term::Group(id) => {
                let mut has_free_member = false;
                for edge in graph[id].members.iter() {
                    let mut member = edge.term.map_or(Needs::default(), |term| all[&term]);
                    if edge.hidden {
                        unwritable.extend(member.value.take());
                    }
                    has_free_member |= member.value.is_none();
                    needs.value = needs.value.or(member.value);
                    needs.parse_only = needs.parse_only.or(member.parse_only);
                    needs.unparse_only = needs.unparse_only.or(member.unparse_only);
                }
                needs
                    .value
                    .take_if(|_| graph[id].is_choice && has_free_member);
            }
        }
        all.insert(term, needs);
    }
    for &id in &graph.roots {
        let Ok(root) = &resolved.elements[id.0] else {
            continue;
        };
        let (own, needs) = (policy(&root.input), all[&Term::Element(id)]);
        for (other, origin) in [
            (ParseOnly, needs.parse_only),
            (UnparseOnly, needs.unparse_only),
        ] {
            if let Some(origin) = origin.filter(|_| other != own) {
                let (other, own) = (other.word(), own.word());
                let message = format!(
                    "this element's `parseUnparsePolicy` is `{other}`, but that of its root is `{own}`"
                );
                report.error(origin, message);
            }
        }
        for origin in unwritable.drain(..).filter(|_| own != ParseOnly) {
            report.error(
                origin,
                "this element is in a hidden group, so unparsing has no value for it\n\
                 give it an `outputValueCalc` or a `default`, or make it optional",
            );
        }
    }
}

fn of_element(input: &ElementInput<'_>, inner: Option<Needs>) -> Needs {
    let here = Some(input.origin);
    let mut needs = inner.unwrap_or(Needs {
        value: here.filter(|_| matches!(input.content, Content::Simple(_))),
        ..Needs::default()
    });
    needs.value.take_if(|_| writes_itself(input));
    match policy(input) {
        ParseOnly => needs.parse_only = here,
        UnparseOnly => needs.unparse_only = here,
        Both => {}
    }
    needs
}
