//! What the derive must be told of an element or a group, and the named formats that that refers to.

use dfdl_model::property::{Property, Shape, ValueKind};

use super::facets::Facets;
use super::names::{self, Members, upper};
use super::occurrences::Container;
use super::properties::{Component, set};
use super::statements::{simple_type, statement};
use super::syntax::{Field, Item, ItemId, Kind, Meta, Type, Value};
use super::{Generator, values};
use crate::schema::model::{Bindings, Content, Element, Enumerator, Simple, Source};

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

    pub(super) fn element_component(&mut self, element: &Element<'p>) -> Component<'p> {
        let mut shape = Shape {
            fixed_count: matches!(Container::of(element, &self.flags), Container::Array(_)),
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
    fn integer_format(&mut self, element: &Element<'p>) -> ItemId {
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

    /// The enum for an element whose `repType` is `rep`.
    pub(super) fn enumeration(
        &mut self,
        element: &Element<'p>,
        simple: &Simple<'p>,
        rep: &Element<'p>,
    ) -> ItemId {
        let discriminant = |enumerator: &Enumerator<'_>| {
            enumerator
                .values
                .trim()
                .parse::<i32>()
                .ok()
                .filter(|_| enumerator.ranges.is_empty())
        };
        let is_simple = simple
            .enumerators
            .iter()
            .all(|enumerator| discriminant(enumerator).is_some());
        let mut members = Members::new(true);
        let rust_names: Vec<_> = simple
            .enumerators
            .iter()
            .map(|e| members.name(e.value))
            .collect();
        let pairs = rust_names.iter().zip(&simple.enumerators);
        let spellings: Vec<_> = pairs
            .clone()
            .map(|(name, e)| (name.as_str(), e.value))
            .collect();
        let convention = names::convention(&spellings, None);

        let variant = |(name, enumerator): (&String, &Enumerator<'_>)| {
            let renamed = names::implied(name, convention) != enumerator.value;
            let mut attributes =
                Vec::from_iter(renamed.then(|| Meta::text("name", enumerator.value)));
            for (property, list) in [
                (Property::RepValues, enumerator.values),
                (Property::RepValueRanges, enumerator.ranges),
            ] {
                if !is_simple && !list.is_empty() {
                    attributes.push(Meta::text(property.key(), list));
                }
            }
            Field {
                name: name.clone(),
                documentation: enumerator.documentation.to_owned(),
                attributes,
                discriminant: discriminant(enumerator).filter(|_| is_simple),
                ..Field::default()
            }
        };
        let mut attributes = vec![Meta::Pair(
            Property::RepType.key(),
            Value::Item(self.integer_format(rep)),
        )];
        attributes.extend(convention.map(names::rename_all));
        let name = simple
            .definition
            .map_or(element.name, |definition| definition.name);
        self.intern(Item {
            documentation: simple
                .definition
                .map_or("", |definition| definition.documentation)
                .to_owned(),
            fields: pairs.map(variant).collect(),
            size: 4,
            ..Item::new(Kind::Enumeration, upper(name.local), attributes)
        })
    }
}
