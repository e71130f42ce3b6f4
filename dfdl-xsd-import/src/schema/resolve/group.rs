//! Sequences, choices, and references to them, hidden ones too (sections 14 and 15).

use std::rc::Rc;

use dfdl_model::diagnostic::{Checked, Origin, Reported};
use dfdl_model::planner::GroupInput;
use dfdl_model::property::{Properties, Property, Setting};

use super::annotations::Annotations;
use super::graph::{Edge, GroupNode};
use super::{ResolvedGroup, Resolver};
use crate::schema::definitions::Space;
use crate::schema::limits::MAX_DEPTH;
use crate::schema::model::{FormatId, GroupId, Term};
use crate::schema::read::Node;

const BRANCH_KEYS: [Property; 2] = [Property::ChoiceBranchKey, Property::ChoiceBranchKeyRanges];

/// All that decides what a group means, so that references alike share one.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) struct GroupKey {
    model_group: Origin,
    /// The reference, if anything is written on it.
    reference: Option<Origin>,
    outer_defaults: Option<FormatId>,
}

/// A use of a sequence or a choice.
struct GroupUse<'p> {
    key: GroupKey,
    model_group: &'p Node<'p>,
    /// The reference, and the definition that it names.
    reference: Option<(&'p Node<'p>, &'p Node<'p>)>,
    hidden: bool,
    branch_keys: [Option<Setting<'p>>; 2],
}

fn branch_keys<'p>(properties: &Properties<'p>) -> [Option<Setting<'p>>; 2] {
    BRANCH_KEYS.map(|property| properties.get(property))
}

impl<'p> Resolver<'_, 'p> {
    /// The group of a complex type that is named at `origin`.
    pub(super) fn complex_content(
        &mut self,
        ty: &'p Node<'p>,
        origin: Origin,
        depth: usize,
    ) -> Checked<GroupId> {
        let Some(node) = ty.child(&["sequence", "choice", "group"]) else {
            let message =
                "a complex type needs a sequence, a choice or a group reference (section 14.1)";
            return Err(ty
                .content()
                .next()
                .map_or_else(|| self.report.error(ty.origin, message), |_| Reported));
        };
        let site = self.site(node)?;
        if site.hidden {
            let message =
                "a hidden group cannot be all that a complex type holds; put a sequence around it";
            return Err(self.report.error(node.origin, message));
        }
        if node.is("sequence") && node.content().next().is_none() {
            let message =
                "an empty sequence cannot be all that a complex type holds (section 14.1)";
            self.report.tolerate(node.origin, message);
        }
        let origin = if site.reference.is_some() {
            node.origin
        } else {
            origin
        };
        self.group(&site, origin, depth)
    }

    fn site(&mut self, node: &'p Node<'p>) -> Checked<GroupUse<'p>> {
        let written = Annotations::of_component(node, self.report);
        let hides = written.properties.get(Property::HiddenGroupRef);
        let is_incidental =
            |property| property == Property::HiddenGroupRef || BRANCH_KEYS.contains(&property);
        let other = written
            .properties
            .iter()
            .find(|entry| !is_incidental(entry.0));
        let other = other.map(|entry| entry.1).or(written.reference);
        if let Some(name) = hides {
            self.check_hidden_reference(node, name, other)?;
        }
        let name = hides.or(node.attribute("ref").filter(|_| node.is("group")));
        let definition = name.map(|name| self.find(Space::Group, name)).transpose()?;
        let model_group = match definition {
            Some(definition) => definition.child(&["sequence", "choice"]).ok_or(Reported)?,
            None if node.is("group") => return Err(Reported),
            None => node,
        };
        let adds_anything = other.is_some() || !written.statements.is_empty();
        Ok(GroupUse {
            key: GroupKey {
                model_group: model_group.origin,
                reference: adds_anything.then_some(node.origin),
                outer_defaults: self.defaults(node.origin).unwrap_or(None),
            },
            model_group,
            reference: definition.map(|definition| (node, definition)),
            hidden: hides.is_some(),
            branch_keys: branch_keys(&written.properties),
        })
    }

    fn check_hidden_reference(
        &mut self,
        node: &Node<'p>,
        name: Setting<'p>,
        other: Option<Setting<'p>>,
    ) -> Checked<()> {
        if !node.is("sequence") {
            return Err(self
                .report
                .error(name.origin, "`hiddenGroupRef` can only be on a sequence"));
        }
        if let Some(child) = node.content().next() {
            return Err(self.report.error(
                child.origin,
                "a sequence with `hiddenGroupRef` must be empty",
            ));
        }

        if let Some(other) = other {
            self.report.tolerate(
                other.origin,
                "beside `hiddenGroupRef`, no other property is allowed, or has any effect",
            );
        }
        Ok(())
    }

    /// Adds a group that is used at `origin`, inside `depth` others.
    fn group(&mut self, site: &GroupUse<'p>, origin: Origin, depth: usize) -> Checked<GroupId> {
        let id = match self.groups.get(&site.key) {
            Some(&id) => id,
            None => {
                let members = self.members(site.model_group, origin, depth)?;
                self.add_group(site, members, origin)?
            }
        };
        let deepest = depth + self.resolved.graph[id].height;
        self.limit(origin, (deepest, MAX_DEPTH), "group")?;
        Ok(id)
    }

    fn members(
        &mut self,
        model_group: &'p Node<'p>,
        origin: Origin,
        depth: usize,
    ) -> Checked<Rc<[Edge<'p>]>> {
        if let Some(known) = self.members.get(&model_group.origin) {
            return Ok(known.clone());
        }
        self.enter(model_group, origin, (depth, MAX_DEPTH), "group")?;
        let mut members = Vec::new();
        for node in model_group.content() {
            members.push(self.edge(node, depth + 1));
        }
        self.open.remove(&model_group.origin);
        let members = Rc::<[_]>::from(members);
        self.members.insert(model_group.origin, members.clone());
        Ok(members)
    }

    fn edge(&mut self, node: &'p Node<'p>, depth: usize) -> Edge<'p> {
        let mut edge = Edge {
            origin: node.origin,
            term: Err(Reported),
            hidden: false,
            branch_keys: [None; 2],
        };
        if node.is("element") {
            let id = self.element(node, depth);
            if let Ok(Ok(element)) = id.map(|id| &self.resolved.elements[id.0]) {
                edge.branch_keys = branch_keys(&element.input.properties);
            }
            edge.term = id.map(Term::Element);
        } else if matches!(node.name, "sequence" | "choice" | "group")
            && let Ok(site) = self.site(node)
        {
            (edge.hidden, edge.branch_keys) = (site.hidden, site.branch_keys);
            edge.term = self.group(&site, node.origin, depth).map(Term::Group);
        }
        edge
    }

    fn add_group(
        &mut self,
        site: &GroupUse<'p>,
        members: Rc<[Edge<'p>]>,
        origin: Origin,
    ) -> Checked<GroupId> {
        let graph = &self.resolved.graph;
        let widths = members.iter().map(|edge| match edge.term {
            Ok(Term::Group(group)) => graph[group].width,
            _ => 1,
        });
        let total: usize = widths.sum();
        let width = total.min(graph.elements.len());
        self.expand(origin, total.max(members.len()))?;
        let id = GroupId(self.resolved.groups.len());
        let resolved = self.resolve_group(site);
        if let Ok(group) = &resolved {
            self.end_unbounded_arrays(&group.input, &members);
        }
        self.resolved.groups.push(resolved);
        let graph = &mut self.resolved.graph;
        let inner = members.iter().filter_map(|edge| match edge.term.ok()? {
            Term::Element(element) => graph[element].group,
            Term::Group(group) => Some(group),
        });
        let height = inner.map(|group| graph[group].height + 1).max();
        graph.order.push(Term::Group(id));
        graph.groups.push(GroupNode {
            is_choice: site.model_group.is("choice"),
            members,
            height: height.unwrap_or(0),
            width,
        });
        self.groups.insert(site.key, id);
        Ok(id)
    }

    fn resolve_group(&mut self, site: &GroupUse<'p>) -> Checked<ResolvedGroup<'p>> {
        let model_group = site.model_group;
        let mut chain = vec![model_group];
        if let Some((reference, _)) = site.reference {
            chain.push(reference);
            let inner = Annotations::of_component(model_group, self.report).properties;
            for key in branch_keys(&inner).into_iter().flatten() {
                let message = "a branch key cannot be on the content of a global group; put it on the reference";
                self.report.error(key.origin, message);
            }
            if let Some(name) = inner.get(Property::HiddenGroupRef) {
                let message = "a hidden group cannot be all that a global group holds; put a sequence around it";
                return Err(self.report.error(name.origin, message));
            }
        }
        let scope = self.scope(&chain)?;
        if let Some(name) = scope.properties.get(Property::HiddenGroupRef) {
            return Err(self
                .report
                .error(name.origin, "`hiddenGroupRef` cannot come from a format"));
        }
        let origin = site.key.reference.unwrap_or(model_group.origin);
        let mut input = GroupInput::new(origin, model_group.is("choice"), scope.properties);
        input.statements = scope.statements;
        Ok(ResolvedGroup {
            input,
            provenance: scope.provenance,
            definition: site
                .reference
                .and_then(|(_, definition)| self.definition(definition)),
            documentation: model_group.documentation(),
        })
    }
}
