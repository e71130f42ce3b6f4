//! The types that the roots reach, before it is settled where each property is written.

use std::collections::HashMap;

use dfdl_model::plan::{GroupKind, Order};
use dfdl_model::property::{Shape, is_positional};

use super::Generator;
use super::names::{upper, without_choice};
use super::outline::always_fails;
use super::properties::Component;
use crate::schema::model::{Content, Definition, Element, FormatId, GroupId, Member, Term};

/// A struct or an enum.
pub(super) struct Draft<'p> {
    pub group: GroupId,
    pub name: String,
    pub documentation: &'p str,
    /// The sequence or choice itself.
    pub own: Component<'p>,
    pub slots: Vec<Slot<'p>>,
    /// The format of the schema document that declares most of it.
    pub document: Option<FormatId>,
    /// Whether it is used with no element around it.
    pub is_nested: bool,
    /// Whether it is a global type or group, or is used in several places.
    pub is_global: bool,
}

/// A field or a variant.
pub(super) struct Slot<'p> {
    pub member: Member<'p>,
    /// What its Rust name is made from.
    pub name: String,
    /// Empty for a group that has a type, where its properties are written.
    pub component: Component<'p>,
    /// The index of the draft of its type, if it has one.
    pub content: Option<usize>,
}

/// Where a nested group stands in its parent.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Place {
    Branch,
    Last,
    Earlier,
}

/// Drafts, each after those of its members.
#[derive(Default)]
pub(super) struct Drafts<'p> {
    pub list: Vec<Draft<'p>>,
    by_group: HashMap<GroupId, usize>,
}

impl<'p> Draft<'p> {
    pub fn components(&self) -> impl Iterator<Item = &Component<'p>> {
        self.slots
            .iter()
            .map(|slot| &slot.component)
            .chain([&self.own])
    }
}

impl<'p> Generator<'_, 'p> {
    /// The draft for the content of a complex element, unless that is nothing at all.
    fn draft_content(&mut self, drafts: &mut Drafts<'p>, element: &Element<'p>) -> Option<usize> {
        match element.content {
            Content::Complex { group, definition } if !self.outline.is_void(group) => {
                Some(self.draft(drafts, group, definition, upper(element.name.local)))
            }
            _ => None,
        }
    }

    /// The draft for a group. It is named after the innermost definition, or else `name`.
    pub(super) fn draft(
        &mut self,
        drafts: &mut Drafts<'p>,
        id: GroupId,
        outer: Option<Definition<'p>>,
        name: String,
    ) -> usize {
        let (own, definition) = (self.outline.own(id), self.schema[id].definition.or(outer));
        let group = &self.schema[own];
        if let Some(inner) = self.outline.wrapped(id) {
            return self.draft(drafts, inner, definition, name);
        }
        if let Some(&index) = drafts.by_group.get(&id) {
            drafts.list[index].is_global = true;
            return index;
        }
        let name = definition.map_or(name, |definition| upper(definition.name.local));
        let unordered = matches!(
            group.plan.kind,
            GroupKind::Sequence {
                order: Order::Unordered,
                ..
            }
        );
        let members = self.outline.members(id);
        let slots = members
            .iter()
            .map(|&member| self.slot(drafts, member, (id, &name), unordered))
            .collect();
        let documents = members.iter().filter_map(|member| match member.term {
            Term::Element(id) => self.schema[id].properties.defaults,
            Term::Group(_) => None,
        });
        let elements: Vec<_> = (members.iter())
            .map(|member| match member.term {
                Term::Element(id) => Some(self.schema[id].plan),
                Term::Group(_) => None,
            })
            .collect();
        let shape = Shape {
            positional: is_positional(&elements),
            ..Shape::default()
        };
        let documented = definition.map(|definition| definition.documentation);
        drafts.list.push(Draft {
            group: own,
            name,
            documentation: documented
                .filter(|text| !text.is_empty())
                .unwrap_or(self.schema[id].documentation),
            own: self.component(&group.properties, shape),
            slots,
            document: super::commonest(documents.chain(group.properties.defaults)),
            is_nested: false,
            is_global: definition.is_some(),
        });
        drafts.by_group.insert(id, drafts.list.len() - 1);
        drafts.list.len() - 1
    }

    fn slot(
        &mut self,
        drafts: &mut Drafts<'p>,
        member: Member<'p>,
        parent: (GroupId, &str),
        unordered: bool,
    ) -> Slot<'p> {
        let (name, component, content) = match member.term {
            Term::Element(id) => {
                let element = &self.schema[id];
                let mut component = self.element_component(id);
                component.shape.unordered = unordered;
                (
                    element.name.local.to_owned(),
                    component,
                    self.draft_content(drafts, element),
                )
            }
            Term::Group(id) if self.outline.is_marker(&member) => {
                let group = &self.schema[id];
                let name = match group.definition {
                    Some(definition) => definition.name.local,
                    None if group
                        .plan
                        .framing
                        .initiator
                        .or(group.plan.framing.terminator)
                        .is_some() =>
                    {
                        "mark"
                    }
                    None if self.style.has_edition_2() && always_fails(group) => "rejected",
                    None if self.style.has_edition_2() => "empty",
                    None if !group.statements.is_empty() => "check",
                    None => "empty",
                };
                (
                    name.to_owned(),
                    self.component(&group.properties, Shape::default()),
                    None,
                )
            }
            Term::Group(id) => {
                let (name, type_name) = self.group_names(id, parent.1, self.place(id, parent.0));
                let index = self.draft(drafts, id, None, type_name);
                drafts.list[index].is_nested = true;
                (name, Component::default(), Some(index))
            }
        };
        Slot {
            member,
            name,
            component,
            content,
        }
    }

    fn place(&self, id: GroupId, parent: GroupId) -> Place {
        match self.outline.members(parent).last() {
            _ if self.schema[parent].is_choice => Place::Branch,
            Some(last) if last.term == Term::Group(id) => Place::Last,
            _ => Place::Earlier,
        }
    }

    /// Whether the name of a sequence's first element would not tell what it is: it starts with a
    /// choice, or it is the rest of its parent and starts with an element that may be absent.
    fn is_body(&self, id: GroupId, place: Place) -> bool {
        let members = self.outline.members(id).iter();
        let mut shown = members.filter(|it| !it.hidden && !self.outline.is_marker(it));
        match shown.next().map(|first| first.term) {
            Some(Term::Group(first)) => self.schema[first].is_choice,
            Some(Term::Element(first)) => {
                place == Place::Last && self.schema[first].min_occurs == 0 && shown.next().is_some()
            }
            None => false,
        }
    }

    /// Names for the field and for the type of a group with no element around it.
    fn group_names(&self, id: GroupId, parent: &str, place: Place) -> (String, String) {
        let group = &self.schema[id];
        if let Some(definition) = group.definition {
            return (
                definition.name.local.to_owned(),
                upper(definition.name.local),
            );
        }
        if let Some(inner) = self.outline.wrapped(id) {
            return self.group_names(inner, parent, place);
        }
        let mut members = self.outline.members(id).iter();
        let first = members.find_map(|member| match member.term {
            Term::Element(id) if !member.hidden => Some(self.schema[id].name.local),
            _ => None,
        });
        let layer = group
            .layer
            .as_ref()
            .and_then(|layer| layer.name.rsplit(':').next());
        if let Some(name) = layer.map(|layer| format!("{layer} layer")) {
            return (name.clone(), upper(&name));
        }
        match first {
            _ if group.is_choice => ("choice".to_owned(), upper(&format!("{parent} choice"))),
            _ if self.style.has_edition_2() && self.is_body(id, place) => {
                let parent = without_choice(parent);
                ("body".to_owned(), upper(&format!("{parent} body")))
            }
            Some(first) if self.style.has_edition_2() && place == Place::Branch => {
                (first.to_owned(), upper(&format!("{first} group")))
            }
            Some(first) => (format!("{first} group"), upper(&format!("{first} group"))),
            None => ("group".to_owned(), upper(&format!("{parent} group"))),
        }
    }
}
