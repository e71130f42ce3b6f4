//! XSD's rules for the elements of one content model: Unique Particle Attribution (section 8.2.1)
//! and Element Declarations Consistent. To XSD, a hidden group is an empty sequence.

use std::collections::BTreeMap;

use crate::schema::model::{ElementId, Term};
use crate::schema::read::Sources;
use crate::schema::report::Report;
use crate::schema::resolve::{Graph, TypeIdentity};

/// One element for each local name and namespace.
type Particles<'p> = BTreeMap<(&'p str, &'p str), ElementId>;

/// What the members around a term need to know of it.
#[derive(Clone, Default)]
struct Summary<'p> {
    /// What it can start with.
    first: Particles<'p>,
    /// What it can go on with at a point where it could also have ended.
    trailing: Particles<'p>,
    all: Particles<'p>,
    is_required: bool,
}

pub(super) fn check<'p>(graph: &Graph<'p>, sources: &Sources<'p>, report: &mut Report) {
    let mut summaries = Vec::<Summary<'p>>::new();
    let mut conflict = |earlier: ElementId, later: ElementId, rule: &str| {
        let (name, other) = (
            graph[later].name.local,
            sources.describe(graph[earlier].origin),
        );
        let message = format!("two elements called `{name}` {rule}\nthe other is at {other}");
        // No data has to be attributed to calculated elements.
        let have_no_data = graph[earlier].is_calculated && graph[later].is_calculated;
        if have_no_data && graph[earlier].identity == graph[later].identity {
            report.tolerate(graph[later].origin, message);
        } else {
            report.error(graph[later].origin, message);
        }
    };
    for group in &graph.groups {
        let mut whole = Summary {
            is_required: group.is_choice,
            ..Summary::default()
        };
        for edge in group.members.iter() {
            let own;
            let member = match edge.term {
                Ok(Term::Group(id)) if !edge.hidden => &summaries[id.0],
                term => {
                    own = leaf(graph, term.ok());
                    &own
                }
            };
            let rivals = if group.is_choice {
                &whole.first
            } else {
                &whole.trailing
            };
            for (earlier, later) in shared(rivals, &member.first) {
                conflict(
                    earlier,
                    later,
                    "could both match the same item, against XSD's Unique Particle Attribution",
                );
            }
            for (earlier, later) in shared(&whole.all, &member.all) {
                let types = [earlier, later].map(|id| graph[id].identity);
                if types[0] != types[1] && !types.contains(&TypeIdentity::Other) {
                    conflict(
                        earlier,
                        later,
                        "in one complex type must have the same named type",
                    );
                }
            }
            whole.add(member, group.is_choice);
        }
        if !whole.is_required {
            whole.trailing.extend(&whole.first);
        }
        summaries.push(whole);
    }
}

/// The summary of an element, a hidden group, or a member that was not resolved.
fn leaf<'p>(graph: &Graph<'p>, term: Option<Term>) -> Summary<'p> {
    match term {
        Some(Term::Element(id)) if graph[id].max_occurs > 0 => {
            let element = &graph[id];
            let itself = Particles::from([((element.name.local, element.name.namespace), id)]);
            let is_open = element.min_occurs < element.max_occurs;
            Summary {
                first: itself.clone(),
                trailing: if is_open {
                    itself.clone()
                } else {
                    Particles::new()
                },
                all: itself,
                is_required: element.min_occurs > 0,
            }
        }
        _ => Summary {
            is_required: term.is_none(),
            ..Summary::default()
        },
    }
}

fn shared(earlier: &Particles<'_>, later: &Particles<'_>) -> Vec<(ElementId, ElementId)> {
    let pairs = later
        .iter()
        .filter_map(|(name, &id)| Some((*earlier.get(name)?, id)));
    pairs.collect()
}

impl Summary<'_> {
    fn add(&mut self, member: &Self, is_branch: bool) {
        if is_branch || !self.is_required {
            self.first.extend(&member.first);
        }
        if is_branch {
            self.is_required &= member.is_required;
        } else if member.is_required {
            self.is_required = true;
            self.trailing.clear();
        }
        self.trailing.extend(&member.trailing);
        self.all.extend(&member.all);
    }
}
