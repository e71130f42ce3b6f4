//! The third stage: each element and group goes through the planner that the importer uses too.

mod branches;
mod checksum;
mod context;
mod element;
mod implied;
mod layers;
mod member;
pub mod nesting;

use dfdl_model::diagnostic::{Diagnostic, Origin};
use dfdl_model::plan::{self, LayerKind, UserLayer};
use dfdl_model::planner::{self, Facts, GroupInput, MemberTerm};
use dfdl_model::property::{
    Applies, Properties, Property, PropertySet, Setting, Shape, effective, is_positional, resolve,
};

use crate::attribute::{Key, Reader};
use crate::model::{Container, Group};
use crate::report::suggestion;
use context::Elements;
use layers::{Layers, is_content, is_for_elements, is_for_groups, select};

/// The plan of one of a container's groups.
pub type Plan<'p> = &'p plan::Group<'p>;

struct Planner<'b, 'p> {
    container: &'b Container<'p>,
    reader: &'b mut Reader<'p>,
    elements: Elements<'p>,
    plans: Vec<Option<Plan<'p>>>,
    attributes_refused: bool,
    /// The properties that matter to any component so far.
    read: PropertySet,
}

pub struct Planned<'c, 'p> {
    /// One for each of the container's groups.
    pub plans: Vec<Plan<'p>>,
    /// The members of a derived type whose values an expression reads.
    pub read_as_numbers: Vec<&'c crate::model::Member<'p>>,
}

/// Plans a type, unless there is an error.
pub fn plan<'c, 'p>(
    container: &'c Container<'p>,
    reader: &mut Reader<'p>,
) -> Option<Planned<'c, 'p>> {
    let plans = vec![None; container.groups.len()];
    let attributes_refused = reader.report.has_errors();
    let mut planner = Planner {
        container,
        reader,
        elements: Elements::new(container),
        plans,
        attributes_refused,
        read: PropertySet::EMPTY,
    };
    planner.group(0, false, &[]);
    planner.warn_of_unread();
    let read_as_numbers = planner.elements.read_as_numbers(container);
    let plans: Vec<_> = planner.plans.into_iter().collect::<Option<_>>()?;
    branches::warn_of_unreachable(container, &plans, reader);
    Some(Planned {
        plans,
        read_as_numbers,
    })
}

fn is_branch_key(property: Property) -> bool {
    matches!(
        property,
        Property::ChoiceBranchKey | Property::ChoiceBranchKeyRanges
    )
}

impl<'p> Planner<'_, 'p> {
    /// Plans a group and its members. If it is `in_element`, its attributes describe that element too.
    fn group(&mut self, index: usize, in_element: bool, outer: &[Properties<'p>]) -> Option<Facts> {
        let group = &self.container.groups[index];
        let attributes = &*group.attributes;
        let alone = attributes.nested(if group.is_choice {
            Key::Choice
        } else {
            Key::Sequence
        });
        let mut inherited = layers::format_defaults(attributes, self.reader);
        inherited.extend_from_slice(outer);

        let mut own = alone.map_or_else(Layers::new, |alone| select(alone, |_| true));
        own.extend(select(attributes, |property| {
            !in_element || is_content(property) || is_for_groups(property)
        }));
        self.check_group(index, in_element);
        let layers: Vec<_> = own.iter().chain(&inherited).collect();
        let mut properties = resolve(&layers, Shape::default(), group.origin, self.reader.arena);
        let (policy, shape) = (
            Property::SeparatorSuppressionPolicy,
            Shape {
                positional: true,
                ..Shape::default()
            },
        );
        let if_positional = effective(policy, &layers, shape, group.origin, self.reader.arena);
        properties.remove(Property::ChoiceBranchKey);
        properties.remove(Property::ChoiceBranchKeyRanges);
        let mut input = GroupInput::new(group.origin, group.is_choice, properties);
        let is_dispatched = input.properties.get(Property::ChoiceDispatchKey).is_some();
        input.other_branch = branches::other(group, is_dispatched, self.reader);
        if !in_element {
            input.statements = attributes.statements();
        }
        input
            .statements
            .extend(alone.map_or_else(Vec::new, |alone| alone.statements()));
        if index == 0 {
            input.variables = self.elements.variables.clone();
            input.root_name = self.container.root_name;
        }

        let mut defaults = select(attributes, |property| {
            is_content(property) && !(in_element && is_for_elements(property))
        });
        defaults.extend(inherited);
        defaults.retain(|layer| layer.iter().next().is_some());
        let unordered = !group.is_choice
            && input
                .properties
                .get(Property::SequenceKind)
                .is_some_and(|kind| kind.value == "unordered");
        for number in 0..group.members.len() {
            input
                .members
                .push(self.member(index, number, &defaults, unordered));
        }

        let elements: Vec<_> = (input.members.iter())
            .map(|member| match member.term {
                MemberTerm::Element(element, _) => Some(element),
                _ => None,
            })
            .collect();
        if let Some(setting) = if_positional.filter(|_| is_positional(&elements)) {
            input.properties.set(policy, setting.value, setting.origin);
        }

        let outcome = planner::plan_group(self.reader.arena, &input, self.elements.at(index, None));
        self.take(outcome.diagnostics, group.origin);
        self.read = self.read.union(input.properties.read());
        let (mut planned, facts) = outcome.plan?;
        planned = checksum::add(group, planned, self.reader);
        if !in_element
            && let Some(written) = attributes.chain().find_map(|layer| {
                layer
                    .properties
                    .get(Property::DocumentFinalTerminatorCanBeMissing)
            })
            && planned.framing.terminator.is_some()
        {
            planned = self.with_final_terminator(planned, written);
        }
        self.plans[index] = Some(match input.properties.get(Property::Layer) {
            Some(name) => self.with_layer(planned, name),
            None => planned,
        });
        Some(facts)
    }

    /// A type stands for an element too, so its own `documentFinalTerminatorCanBeMissing` reaches
    /// its own terminator, which the standard does not do for a group.
    fn with_final_terminator(&mut self, group: Plan<'p>, can_be_missing: Setting<'p>) -> Plan<'p> {
        self.read = self
            .read
            .with(Property::DocumentFinalTerminatorCanBeMissing);
        let arena = self.reader.arena;
        let framing = arena.alloc(plan::Framing {
            final_terminator_optional: can_be_missing.value == "yes",
            ..*group.framing
        });
        arena.alloc(plan::Group { framing, ..*group })
    }

    /// Warns of what is written on the type and matters neither to its group nor to any member.
    fn warn_of_unread(&mut self) {
        use Property::{BitOrder, ByteOrder, LengthUnits, Representation};
        let own = &self.container.groups[0].attributes.properties;
        let is_binary = own
            .get(Representation)
            .is_some_and(|setting| setting.value == "binary");
        for (property, setting) in own.iter().filter(|written| !self.read.contains(written.0)) {
            let hint = match property {
                // Each type of a binary format says these, whatever its fields happen to be.
                Representation | ByteOrder | BitOrder | LengthUnits if is_binary => continue,
                ByteOrder => "; numbers are text without `representation = \"binary\"`",
                _ if is_content(property) => " or its fields, and nested types inherit nothing",
                _ => "",
            };
            let message = format!("`{}` has no effect on this type{hint}", property.key());
            self.reader.report.warn(setting.origin, message);
        }
    }

    /// Puts the path of the user's own layer in a plan, or checks that its layer is built in.
    fn with_layer(&mut self, group: &'p plan::Group<'p>, name: Setting<'p>) -> &'p plan::Group<'p> {
        let (Some(&layer), arena) = (group.layer, self.reader.arena) else {
            return group;
        };
        let Some((_, item)) = self.reader.layers.iter().find(|own| own.0 == name.origin) else {
            if matches!(layer.kind, LayerKind::User(_)) {
                let local = name.value.rsplit(':').next().unwrap_or_default();
                let hint = suggestion(local, &LayerKind::BUILT_IN.map(|known| known.0));
                let message = format!(
                    "one of your own is `layer(name = ..., with = ...)`, and `{local}` is not a built-in layer; {hint}"
                );
                self.reader
                    .report
                    .error(name.origin, format!("unknown layer: {message}"));
            }
            return group;
        };
        let kind = LayerKind::User(UserLayer {
            item: arena.alloc_str(&item.to_string()),
            find: None,
        });
        arena.alloc(plan::Group {
            layer: Some(arena.alloc(plan::LayerUse { kind, ..layer })),
            ..*group
        })
    }

    /// Reports what is written on a group and can reach neither it nor its members.
    fn check_group(&mut self, index: usize, in_element: bool) {
        let Group {
            attributes,
            is_choice,
            members,
            ..
        } = &self.container.groups[index];
        let (applies, key, what) = match is_choice {
            true => (Applies::CHOICE, Key::Choice, "a choice"),
            false => (Applies::SEQUENCE, Key::Sequence, "a sequence"),
        };
        if let Some(alone) = attributes.nested(key) {
            self.reader.check_properties(alone, applies, what);
        }
        for (property, setting) in attributes.properties.iter() {
            let reaches = property.info().applies;
            let is_default = is_content(property)
                && reaches.meets(Applies::ELEMENT)
                && (index == 0 || !members.is_empty());
            let message = if is_branch_key(property) && index == 0 {
                format!("`{}` goes on a variant", property.key())
            } else if reaches.meets(applies)
                || is_default
                || in_element && reaches.meets(Applies::COMPLEX)
            {
                continue;
            } else if reaches == Applies::ESCAPE_SCHEME {
                format!("`{}` goes in `escape_scheme(...)`", property.key())
            } else {
                format!("`{}` does not apply to {what}", property.key())
            };
            self.reader.report.error(setting.origin, message);
        }
    }

    /// Keeps the planner's findings. Once an attribute has been refused, what the planner says of a
    /// component as a whole may be no more than the result of its absence.
    fn take(&mut self, diagnostics: Vec<Diagnostic>, component: Origin) {
        for found in diagnostics {
            if !self.attributes_refused || found.origin != component {
                self.reader.report.add(found);
            }
        }
    }
}
