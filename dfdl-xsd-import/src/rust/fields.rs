//! The field or variant for an element or a nested group.

use dfdl_model::plan::Name;
use dfdl_model::property::Property;

use super::facets::Facets;
use super::statements::{simple_type, statement};
use super::syntax::{Family, Field, ItemId, Meta, Type, Value, Wrapper};
use super::values::Borrowing;
use super::{Generator, initial, values};
use crate::importer::Conversion;
use crate::schema::model::{
    Bindings, Content, Element, ElementId, Group, Member, Simple, Source, Term,
};

/// What is settled about a field before it is made.
pub(super) struct Placed {
    /// The properties that it must state.
    pub properties: Vec<Meta>,
    /// The type of its group.
    pub content: Option<ItemId>,
    /// Whether its type has room to name one more enumeration.
    pub may_enumerate: bool,
}

impl<'p> Generator<'_, 'p> {
    /// A field that has yet to be named.
    pub(super) fn field(&mut self, member: Member<'p>, placed: Placed) -> Field {
        let mut field = match member.term {
            Term::Element(id) => self.element_field(id, placed),
            Term::Group(id) => self.group_field(&self.schema[id], placed),
        };
        if member.hidden && (field.ty != Type::Unit || matches!(member.term, Term::Element(_))) {
            (field.ty, field.initial) = (field.ty.wrap(Wrapper::Hidden), None);
        }
        let keys = [
            (Property::ChoiceBranchKey, member.branch_keys),
            (Property::ChoiceBranchKeyRanges, member.branch_ranges),
        ];
        let keys = keys
            .into_iter()
            .filter_map(|(property, keys)| Some(Meta::text(property.key(), keys?)));
        let at = usize::from(matches!(member.term, Term::Group(_)));
        field.attributes.splice(at..at, keys);
        field
    }

    fn group_field(&self, group: &Group<'p>, placed: Placed) -> Field {
        let mut field = Field {
            attributes: vec![Meta::Flag("group")],
            ..Field::default()
        };
        if let Some(content) = placed.content {
            field.ty = Type::Item(content);
        } else {
            field.documentation = group.documentation.to_owned();
            field.attributes.extend(placed.properties);
            field
                .attributes
                .extend(group.statements.iter().map(statement));
        }
        field
    }

    fn element_field(&mut self, id: ElementId, placed: Placed) -> Field {
        let element = &self.schema[id];
        let mut field = Field {
            documentation: element.documentation.to_owned(),
            family: self.element_family(element),
            ..Field::default()
        };
        let (mut ty, constraints) = match &element.content {
            Content::Simple(simple) => self.simple_value(element, simple, &placed, &mut field),
            Content::Complex { .. } => (placed.content.map_or(Type::Unit, Type::Item), Vec::new()),
        };

        if element.nillable {
            ty = ty.wrap(Wrapper::Nillable);
        }
        field.ty = self.containers[id.0].hold(ty, element, &mut field.attributes);
        if let (Content::Simple(simple), true) = (&element.content, self.style.has_edition_2()) {
            field.initial = initial::value(element, simple, &field.ty, &self.items);
        }
        field.attributes.extend(placed.properties);
        field.attributes.extend(constraints);
        field
            .attributes
            .extend(element.statements.iter().map(statement));
        field
    }

    /// The type of one value, and its facets and default. Adds what the type does not imply.
    fn simple_value(
        &mut self,
        element: &Element<'p>,
        simple: &Simple<'p>,
        placed: &Placed,
        field: &mut Field,
    ) -> (Type, Vec<Meta>) {
        let attributes = &mut field.attributes;
        let mut facets = Facets::new(&simple.restrictions);
        let ty = if let Some(rep) = &element.rep {
            let enumeration = self.mapped_enumeration(element, simple, rep);
            attributes.push(Meta::reference(enumeration));
            facets.enumeration.clear();
            Type::Item(enumeration)
        } else if let Some(Conversion { rust_type, with }) = self.conversion(element, simple) {
            attributes.push(simple_type("simple_type", simple.ty));
            attributes.extend(with.map(|module| Meta::Pair("with", Value::Path(module))));
            Type::User(rust_type)
        } else if self.style.has_edition_2()
            && placed.may_enumerate
            && let (plain, _) = values::rust_type(element, simple, &facets, Borrowing::Never)
            && let Some(enumeration) = self.listed_enumeration(element, simple, plain)
        {
            attributes.push(Meta::reference(enumeration));
            facets.enumeration.clear();
            field.family = None;
            Type::Item(enumeration)
        } else {
            let (ty, is_implied) = values::rust_type(element, simple, &facets, self.borrowing);
            attributes.extend((!is_implied).then(|| simple_type("simple_type", simple.ty)));
            ty
        };
        let mut constraints = facets.attributes();
        constraints.extend(simple.default.map(|value| Meta::text("default", value)));
        constraints.extend(simple.fixed.map(|value| Meta::text("fixed", value)));
        (ty, constraints)
    }

    /// The type that the user asked for, by the name of the element or else of its type.
    fn conversion(&mut self, element: &Element<'p>, simple: &Simple<'p>) -> Option<Conversion> {
        let spellings = |name: Name<'_>| {
            [
                format!("{{{}}}{}", name.namespace, name.local),
                name.local.to_owned(),
            ]
        };
        let names = [element.name]
            .into_iter()
            .chain(simple.definition.map(|definition| definition.name));
        let (name, conversion) = names
            .flat_map(spellings)
            .find_map(|name| self.style.conversions.get_key_value(&name))?;
        self.unused_conversions.remove(name.as_str());
        Some(conversion.clone())
    }

    pub(super) fn element_family(&self, element: &Element<'p>) -> Option<Family> {
        match &element.content {
            // Its `ref` names its enum.
            _ if element.rep.is_some() => None,
            Content::Simple(Simple {
                definition: Some(definition),
                ..
            }) => Some(family(definition.name, definition.documentation)),
            _ => self.format_family(&element.properties),
        }
    }

    /// The format that a component's `dfdl:ref` names.
    pub(super) fn format_family(&self, bindings: &Bindings<'p>) -> Option<Family> {
        bindings
            .values
            .iter()
            .find_map(|binding| match binding.source {
                Source::Format(id) => Some(family(self.schema[id].name?, "")),
                _ => None,
            })
    }
}

fn family(name: Name<'_>, documentation: &str) -> Family {
    Family {
        name: name.local.to_owned(),
        namespace: name.namespace.to_owned(),
        documentation: documentation.to_owned(),
    }
}
