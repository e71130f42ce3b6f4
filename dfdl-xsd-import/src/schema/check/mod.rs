//! From the inside out: plans each component once, and assembles the model.

mod assemble;
mod context;
mod directions;
mod family;
mod particles;
mod variables;

use std::collections::{BTreeMap, HashMap};

use dfdl_model::diagnostic::{Checked, Diagnostic, Origin, Reported, did_you_mean};
use dfdl_model::expression::Context;
use dfdl_model::plan::{self, Arena, GroupKind, LayerKind, Name};
use dfdl_model::planner::{Content, Facts, MemberInput, MemberTerm, plan_element, plan_group};
use dfdl_model::property::{Properties, Property, Setting};

use super::Request;
use super::definitions::Definitions;
use super::model::{Element, ElementId, Group, GroupId, Layer, Member, Schema, Term};
use super::read::split_name;
use super::report::Report;
use super::resolve::{Edge, Graph, Provenance, Resolved, ResolvedElement, ResolvedGroup};
use context::SchemaContext;
use family::Family;

/// Runs every check that depends on the roots. With an error on record there may be no model.
pub(super) fn check<'p>(
    arena: &'p Arena,
    definitions: &Definitions<'_, 'p>,
    request: &Request<'_>,
    resolved: Resolved<'p>,
    report: &mut Report,
) -> Option<Schema<'p>> {
    directions::check(&resolved, report);
    let graph = &resolved.graph;
    let family = Family::new(graph);
    let mut checker = Checker {
        arena,
        graph,
        context: SchemaContext::new(arena, definitions, request, &family, report.is_lenient()),
        report,
        formats: resolved.flattened,
        planned: HashMap::new(),
        rewritten: HashMap::new(),
        usage: BTreeMap::new(),
    };
    let (variables, planned_variables) = checker.variables();
    let (mut elements, mut groups) = (Vec::new(), Vec::new());
    let (mut element_inputs, mut group_inputs) =
        (resolved.elements.into_iter(), resolved.groups.into_iter());
    for &term in &graph.order {
        checker.context.term = Some(term);
        match term {
            Term::Element(id) => elements.push(
                element_inputs
                    .next()?
                    .ok()
                    .and_then(|e| checker.element(id, e)),
            ),
            Term::Group(id) => {
                groups.push(group_inputs.next()?.ok().and_then(|g| checker.group(id, g)))
            }
        }
    }

    checker.context.report_repairs(checker.report);
    particles::check(graph, definitions.sources, checker.report);
    if !checker.report.has_errors() {
        checker.warn_of_unused();
    }
    Some(Schema {
        roots: graph.roots.clone(),
        elements: elements.into_iter().collect::<Option<_>>()?,
        groups: groups.into_iter().collect::<Option<_>>()?,
        formats: resolved.formats,
        variables,
        planned_variables,
        functions: checker.context.functions.into_iter().collect(),
        documentation: definitions.sources.roots().next()?.documentation(),
    })
}

struct Checker<'c, 'p> {
    arena: &'p Arena,
    graph: &'c Graph<'p>,
    context: SchemaContext<'c, 'p>,
    report: &'c mut Report,
    /// The flattened properties of each format.
    formats: Vec<Properties<'p>>,
    /// The components in which no error was found.
    planned: HashMap<Term, MemberTerm<'p>>,
    /// The canonical form of each expression. A default is used by many components.
    rewritten: HashMap<Setting<'p>, &'p str>,
    /// Each property written on a component, and whether any use of the component reads it.
    usage: BTreeMap<Origin, (Property, bool)>,
}

impl<'p> Checker<'_, 'p> {
    fn element(&mut self, id: ElementId, resolved: ResolvedElement<'p>) -> Option<Element<'p>> {
        let ResolvedElement { mut input, details } = resolved;
        let group = self.graph[id].group;
        if let Some(group) = group {
            input.content = Content::Complex(self.facts(group));
        }
        let outcome = plan_element(self.arena, &input, &mut self.context);
        self.absorb(
            outcome.diagnostics,
            input.origin,
            &input.properties,
            &details.provenance,
        );
        let (plan, facts): (&plan::Element<'_>, _) = outcome.plan?;
        self.planned
            .insert(Term::Element(id), MemberTerm::Element(plan, facts));
        self.assemble(input, details, group, plan)
    }

    fn absorb(
        &mut self,
        found: Vec<Diagnostic>,
        component: Origin,
        properties: &Properties<'p>,
        provenance: &Provenance,
    ) {
        self.report.absorb(found, |origin| {
            let (property, _) = properties.iter().find(|entry| entry.1.origin == origin)?;
            let is_shared = provenance.own().all(|own| own != property);
            (is_shared && origin != component).then_some(component)
        });
    }

    fn facts(&self, group: GroupId) -> Option<Facts> {
        match self.planned.get(&Term::Group(group))? {
            MemberTerm::Group(facts) => *facts,
            _ => None,
        }
    }

    fn group(&mut self, id: GroupId, resolved: ResolvedGroup<'p>) -> Option<Group<'p>> {
        let (mut input, edges) = (resolved.input, &self.graph[id].members);
        input.members = edges.iter().map(|edge| self.member(edge)).collect();
        let written = input.properties.get(Property::Layer);
        let layer = written.map(|written| self.layer(written)).transpose();
        if let (Some(written), Ok(Some(layer))) = (written, &layer) {
            input
                .properties
                .set(Property::Layer, layer.name, written.origin);
        }
        let outcome = plan_group(self.arena, &input, &mut self.context);
        self.absorb(
            outcome.diagnostics,
            input.origin,
            &input.properties,
            &resolved.provenance,
        );
        let (plan, facts) = outcome.plan?;
        self.planned
            .insert(Term::Group(id), MemberTerm::Group(Some(facts)));
        let dispatches = matches!(
            plan.kind,
            GroupKind::Choice {
                dispatch: Some(_),
                ..
            }
        );
        let members = edges.iter().map(|edge| {
            let [branch_keys, branch_ranges] = edge.branch_keys.map(|key| {
                if let Some(key) = key.filter(|_| !dispatches) {
                    let message =
                        "a branch key has no effect outside a choice with `choiceDispatchKey`";
                    self.report.warn(key.origin, message);
                }
                Some(key.filter(|_| dispatches)?.value)
            });
            Some(Member {
                term: edge.term.ok()?,
                hidden: edge.hidden,
                branch_keys,
                branch_ranges,
            })
        });
        Some(Group {
            members: members.collect::<Option<_>>()?,
            is_choice: input.is_choice,
            definition: resolved.definition,
            documentation: resolved.documentation,
            properties: self.bindings(&input.properties, &resolved.provenance),
            statements: self.statements(input.statements),
            layer: layer.ok()?,
            plan,
        })
    }

    fn member(&self, edge: &Edge<'p>) -> MemberInput<'p> {
        let planned = edge.term.ok().and_then(|term| self.planned.get(&term));
        let [branch_keys, branch_ranges] = edge.branch_keys;
        MemberInput {
            origin: edge.origin,
            name: match edge.term {
                Ok(Term::Element(id)) => self.graph[id].name,
                _ => Name::new("", ""),
            },
            term: planned.copied().unwrap_or(MemberTerm::Failed),
            hidden: edge.hidden,
            branch_keys,
            branch_ranges,
        }
    }

    fn layer(&mut self, written: Setting<'p>) -> Checked<Layer<'p>> {
        self.context.locate(written.origin);
        let name = self.context.expand(split_name(written.value));
        let name = name.map_err(|message| self.report.error(written.origin, message))?;
        let item = self.context.mapped(self.context.request.layers, name);
        let built_in = LayerKind::BUILT_IN.map(|layer| layer.0);
        if item.is_none() && !built_in.contains(&name.local) {
            let hint = match did_you_mean(name.local, built_in) {
                Some(meant) => format!("did you mean `{meant}`?"),
                None => self.context.request.hint_at_own("layer", written.value),
            };
            self.report.error(
                written.origin,
                format!("there is no layer `{}`; {hint}", written.value),
            );
            return Err(Reported);
        }
        Ok(Layer {
            name: self.context.spell(name, written.origin),
            item: item.map(str::to_owned),
        })
    }

    /// One warning for each property, at the first place where it has no effect.
    fn warn_of_unused(&mut self) {
        let mut unused = BTreeMap::new();
        for (&origin, &(property, _)) in self.usage.iter().filter(|usage| !usage.1.1) {
            unused.entry(property).or_insert((origin, 0)).1 += 1;
        }
        for (property, (origin, count)) in unused {
            let others = match count {
                1 => String::new(),
                _ => format!("\nnor on {} more", count - 1),
            };
            let name = property.name();
            self.report.warn(
                origin,
                format!("`{name}` has no effect on this component{others}"),
            );
        }
    }
}
