//! The struct for a sequence, and the enum for a choice.

use std::collections::{BTreeMap, HashSet};

use dfdl_model::naming::Convention;
use dfdl_model::plan::GroupKind;
use dfdl_model::planner::Statement;
use dfdl_model::property::{Class, Properties, Property, is_expression};

use super::boxing::box_large;
use super::defaults::Defaults;
use super::draft::{Draft, Slot};
use super::fields::Placed;
use super::markers::{fold_markers, is_marker};
use super::names::{self, Members};
use super::properties::{attributes, is_general, set, value};
use super::statements::{statement, variable};
use super::syntax::{Field, Item, ItemId, Kind, Meta, Value};
use super::{Generator, initial};
use crate::schema::model::{Binding, Bindings, Element, Group, Source, Term};

/// The derive takes a step of macro expansion, of which the compiler allows 128, for each format
/// that a type names, and an enumeration is one.
const MAX_ENUMERATIONS_IN_TYPE: usize = 90;

impl<'p> Generator<'_, 'p> {
    /// `built` has the item of each earlier draft.
    pub(super) fn group_item(
        &mut self,
        draft: &Draft<'p>,
        defaults: &Defaults<'p>,
        built: &[ItemId],
    ) -> ItemId {
        let group = &self.schema[draft.group];
        let none = Properties::new();
        let unshared = |slot: &Slot<'p>| {
            let own = slot.component.complete(
                Properties::new(),
                [&none, &defaults.properties],
                self.arena,
            );
            (self.has_family(slot, &own), own)
        };
        let unshared: Vec<_> = draft.slots.iter().map(unshared).collect();
        let loners = unshared.iter().filter(|(has_family, _)| !has_family);
        let shared = shared_by_fields(draft, loners.map(|(_, own)| own));

        let mut members = Members::new(group.is_choice);
        let (mut fields, mut enumerations) = (Vec::new(), HashSet::new());
        let folds_markers = self.style.has_edition_2() && !group.is_choice;
        for (slot, (has_family, mut own)) in draft.slots.iter().zip(unshared) {
            if shared.iter().next().is_some() {
                // A field that may share a named format says the same in every type.
                let start = if has_family { own } else { Properties::new() };
                own = slot
                    .component
                    .complete(start, [&shared, &defaults.properties], self.arena);
            }
            let placed = Placed {
                properties: attributes(&own),
                content: slot.content.map(|index| built[index]),
                may_enumerate: enumerations.len() < MAX_ENUMERATIONS_IN_TYPE,
            };
            let mut field = self.field(slot.member, placed);
            if !(folds_markers && is_marker(&field)) {
                field.name = members.name(&slot.name);
            }
            let has_key = slot
                .member
                .branch_keys
                .or(slot.member.branch_ranges)
                .is_some();
            if !has_key
                && matches!(
                    group.plan.kind,
                    GroupKind::Choice {
                        dispatch: Some(_),
                        ..
                    }
                )
            {
                field.attributes.insert(1, Meta::Flag("other"));
            }
            enumerations.extend(field.ty.item().filter(|&id| !self.items[id].is_group()));
            fields.push(field);
        }

        let mut entries = defaults.attributes.clone();
        let convention = self.name_elements(draft, &mut fields, defaults);
        if let Some(convention) = convention.filter(|_| convention != defaults.convention) {
            entries.retain(|entry| entry.key() != "rename_all");
            entries.push(names::rename_all(convention));
        }
        if draft.is_nested && self.has_expression(draft) {
            entries.insert(0, Meta::Flag("group"));
        }
        entries.extend(attributes(&shared));
        let own = draft.own.complete(
            self.stated_for_format(group),
            [&shared, &defaults.properties],
            self.arena,
        );
        let (mut variables, mut family) = (
            self.instantiated_variables(group),
            self.format_family(&group.properties),
        );
        if self.style.has_edition_2() && !variables.is_empty() {
            (variables, family) = (vec![self.variables_format()], None);
        }
        entries.extend(variables);
        entries.extend(group_attributes(group, own));
        let mut documentation = draft.documentation.to_owned();
        if folds_markers {
            entries.extend(fold_markers(&mut fields, &mut documentation));
        }

        let kind = if group.is_choice {
            Kind::Choice
        } else {
            Kind::Sequence
        };
        let item = Item {
            documentation,
            family,
            message: self.message,
            ..Item::new(kind, draft.name.clone(), entries)
        };
        let id = self.intern(self.with_fields(item, fields));
        self.global.extend(draft.is_global.then_some(id));
        id
    }

    /// The derive infers a suppression policy for some sequences. Where a named format gives it, all
    /// that format's users state it, so that it moves to their Rust format.
    fn stated_for_format(&self, group: &Group<'p>) -> Properties<'p> {
        let (mut stated, policy) = (Properties::new(), Property::SeparatorSuppressionPolicy);
        for binding in &group.properties.values {
            if self.style.has_edition_2()
                && binding.property == policy
                && matches!(binding.source, Source::Format(_))
                && policy.info().base != Some(binding.value)
            {
                set(&mut stated, policy, binding.value);
            }
        }
        stated
    }

    pub(super) fn with_fields(&self, item: Item, mut fields: Vec<Field>) -> Item {
        box_large(
            &mut fields,
            item.kind == Kind::Choice,
            &self.items,
            self.style,
        );
        let sizes = fields.iter().map(|field| field.ty.size(&self.items));
        let size = match item.kind {
            Kind::Choice => sizes.max().unwrap_or(0) + 8,
            _ => sizes.sum(),
        };
        let borrows = fields.iter().any(|field| field.ty.borrows(&self.items));
        Item {
            size: size.next_multiple_of(8),
            borrows,
            has_default: self.style.has_edition_2()
                && initial::is_possible(&item, &fields, &self.items),
            fields,
            ..item
        }
    }

    /// The root defines every variable. A type that makes a new instance repeats the definition, so
    /// that the derive knows the variable's type and direction.
    fn instantiated_variables(&self, group: &Group<'p>) -> Vec<Meta> {
        let definition = |statement: &Statement<'_>| match statement {
            Statement::NewVariableInstance { name, .. } => {
                let mut variables = self.schema.variables.iter();
                variables
                    .find(|known| known.name.value == name.value)
                    .map(variable)
            }
            _ => None,
        };
        group.statements.iter().filter_map(definition).collect()
    }

    /// Whether a type has an expression, which might look at the members around a nested group.
    fn has_expression(&self, draft: &Draft<'p>) -> bool {
        let computes = |bindings: &Bindings<'_>| {
            let mut values = bindings.values.iter();
            values.any(|binding| is_expression(binding.value))
        };
        let in_group =
            |group: &Group<'_>| !group.statements.is_empty() || computes(&group.properties);
        let in_element = |element: &Element<'_>| {
            let escape_scheme = element.escape_scheme.as_ref();
            !element.statements.is_empty()
                || computes(&element.properties)
                || escape_scheme.is_some_and(|scheme| computes(&scheme.properties))
        };
        in_group(&self.schema[draft.group])
            || draft.slots.iter().any(|slot| match slot.member.term {
                Term::Element(id) => {
                    let element = &self.schema[id];
                    in_element(element)
                        || element
                            .prefix
                            .iter()
                            .chain(&element.rep)
                            .any(|part| in_element(part))
                }
                Term::Group(id) => slot.content.is_none() && in_group(&self.schema[id]),
            })
    }

    /// Whether a member takes enough from a definition in the schema to share a named format.
    fn has_family(&self, slot: &Slot<'p>, own: &Properties<'p>) -> bool {
        let Term::Element(id) = slot.member.term else {
            return false;
        };
        let element = &self.schema[id];
        let is_inherited = |binding: &&Binding<'_>| {
            matches!(binding.source, Source::Type | Source::Format(_))
                && own.get(binding.property).is_some()
        };
        let has_facets = element
            .plan
            .simple
            .is_some_and(|simple| !simple.facets.is_empty());
        element
            .properties
            .values
            .iter()
            .filter(is_inherited)
            .count()
            + usize::from(has_facets)
            > 1
    }

    /// Gives each element its name and namespace where those are not implied. Returns the `rename_all`.
    fn name_elements(
        &self,
        draft: &Draft<'p>,
        fields: &mut [Field],
        defaults: &Defaults<'p>,
    ) -> Option<Convention> {
        let mut elements: Vec<_> = (draft.slots.iter().zip(fields))
            .filter_map(|(slot, field)| match slot.member.term {
                Term::Element(id) => Some((field, self.schema[id].name)),
                Term::Group(_) => None,
            })
            .collect();
        let pairs: Vec<_> = elements
            .iter()
            .map(|(field, name)| (field.name.as_str(), name.local))
            .collect();
        let convention = names::convention(&pairs, defaults.convention);
        for (field, name) in &mut elements {
            if name.namespace != defaults.namespace {
                field
                    .attributes
                    .insert(0, Meta::text("namespace", name.namespace));
            }
            if names::implied(&field.name, convention) != name.local {
                field.attributes.insert(0, Meta::text("name", name.local));
            }
        }
        convention
    }
}

/// What a type says of its group, of which `own` has the properties.
fn group_attributes(group: &Group<'_>, mut own: Properties<'_>) -> Vec<Meta> {
    // Beside the others, these would be defaults for the members too.
    let mut content = Properties::new();
    for (property, setting) in own.clone().iter() {
        if property.info().class == Class::Content {
            set(&mut content, property, setting.value);
            own.remove(property);
        }
    }
    let (mut entries, content) = (attributes(&own), attributes(&content));
    if !content.is_empty() {
        entries.push(Meta::List(
            if group.is_choice {
                "choice"
            } else {
                "sequence"
            },
            content,
        ));
    }
    entries.extend(group.layer.iter().map(|layer| match &layer.item {
        None => Meta::text("layer", layer.name),
        Some(path) => {
            let with = Meta::Pair("with", Value::Path(path.clone()));
            Meta::List("layer", vec![Meta::text("name", layer.name), with])
        }
    }));
    entries.extend(group.statements.iter().map(statement));
    entries
}

/// The content properties that a type can state once, in place of several of `fields`.
fn shared_by_fields<'f, 'p: 'f>(
    draft: &Draft<'p>,
    fields: impl Iterator<Item = &'f Properties<'p>>,
) -> Properties<'p> {
    let mut repeats: BTreeMap<(Property, &str), usize> = BTreeMap::new();
    for (property, setting) in fields.flat_map(Properties::iter) {
        // Written on a type, this would reach the terminator of its group too.
        let stays = property == Property::DocumentFinalTerminatorCanBeMissing;
        if is_general(property) && property.info().class == Class::Content && !stays {
            *repeats.entry((property, setting.value)).or_default() += 1;
        }
    }
    let mut shared = Properties::new();
    for ((property, repeated), count) in repeats.into_iter().filter(|&(_, count)| count > 1) {
        let values = draft
            .components()
            .filter_map(|component| value(&component.wanted, property));
        // Each that differs may have to say so, and should be the exception.
        if count > 1 + 3 * values.filter(|&value| value != repeated).count() {
            set(&mut shared, property, repeated);
        }
    }
    shared
}
