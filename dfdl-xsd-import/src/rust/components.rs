//! What the derive must be told of an element or a group, and the named formats that that refers to.

use dfdl_model::property::{Property, Shape, ValueKind};

use super::facets::Facets;
use super::names::upper;
use super::occurrences::Container;
use super::properties::{Component, set};
use super::statements::{simple_type, statement};
use super::syntax::{Item, ItemId, Kind, Type};
use super::{Generator, values};
use crate::schema::model::{Bindings, Content, Element, ElementId, Source};

impl<'p> Generator<'_, 'p> {
    /// A component with all its properties but those that refer to something.
    pub(super) fn component(&self, bindings: &Bindings<'p>, shape: Shape) -> Component<'p> {
        let mut component = Component {
            shape,
            ..Component::default()
        };
        for binding in &bindings.values {
            let (property, info) = (binding.property, binding.property.info());
            let is_elsewhere = info.kind == ValueKind::Reference && !binding.value.is_empty()
                || matches!(
                    property,
                    Property::ChoiceBranchKey
                        | Property::ChoiceBranchKeyRanges
                        | Property::ObjectKind
                );
            if !is_elsewhere {
                set(&mut component.wanted, property, binding.value);
            }
            if matches!(binding.source, Source::Default(_)) {
                component.defaulted = component.defaulted.with(property);
            }
        }
        // Nine is also what its absence means, but the names of shared formats depend on which
        // attributes are written.
        let digits = Property::CalendarFractionDigits;
        if bindings.read.contains(digits) {
            set(&mut component.wanted, digits, "9");
            component.defaulted = component.defaulted.with(digits);
        }
        component
    }

    pub(super) fn element_component(&mut self, id: ElementId) -> Component<'p> {
        let element = &self.schema[id];
        let mut shape = Shape {
            fixed_count: matches!(self.containers[id.0], Container::Array(_)),
            ..Shape::default()
        };
        if let Content::Simple(simple) = &element.content {
            let facets = Facets::new(&simple.restrictions);
            let (ty, _) = values::rust_type(element, simple, &facets, self.borrowing);
            shape.simple = Some(simple.ty);
            shape.bytes = matches!(ty, Type::Plain("i128" | "u128", _)).then_some(16);
        }
        self.component_as(element, shape)
    }

    fn component_as(&mut self, element: &Element<'p>, shape: Shape) -> Component<'p> {
        let mut component = self.component(&element.properties, shape);
        let escape_scheme = element.escape_scheme.as_ref().map(|scheme| {
            let component = self.component(&scheme.properties, Shape::default());
            let attributes = component.standalone(self.arena);
            self.intern(Item::new(
                Kind::Format,
                upper(scheme.name.local),
                attributes,
            ))
        });
        let prefix = element
            .prefix
            .as_ref()
            .map(|prefix| self.integer_format(prefix));
        for (property, format) in [
            (Property::EscapeSchemeRef, escape_scheme),
            (Property::PrefixLengthType, prefix),
        ] {
            if let Some(ItemId(index)) = format {
                set(
                    &mut component.wanted,
                    property,
                    self.arena.alloc_str(&index.to_string()),
                );
            }
        }
        component
    }

    /// The named format for a `prefixLengthType` or a `repType`.
    pub(super) fn integer_format(&mut self, element: &Element<'p>) -> ItemId {
        let simple = match &element.content {
            Content::Simple(simple) => Some(simple),
            Content::Complex { .. } => None,
        };
        let shape = Shape {
            simple: simple.map(|simple| simple.ty),
            ..Shape::default()
        };
        let mut attributes = Vec::from_iter(shape.simple.map(|ty| simple_type("simple_type", ty)));
        attributes.extend(self.component_as(element, shape).standalone(self.arena));
        attributes.extend(
            simple
                .into_iter()
                .flat_map(|simple| Facets::new(&simple.restrictions).attributes()),
        );
        attributes.extend(element.statements.iter().map(statement));
        self.intern(Item {
            documentation: element.documentation.to_owned(),
            ..Item::new(Kind::Format, upper(element.name.local), attributes)
        })
    }
}
