//! The enum for an enumeration.

use std::collections::HashSet;

use dfdl_model::plan::SimpleType;
use dfdl_model::property::Property;

use super::names::{self, Members, upper};
use super::statements::simple_type;
use super::syntax::{Field, Item, ItemId, Kind, Meta, Type, Value};
use super::{Generator, variants};
use crate::schema::model::{Definition, Element, Enumerator, Simple};

impl<'p> Generator<'_, 'p> {
    /// The enum for an element whose `repType` is `rep`. It has no variant for other values, since
    /// the schema makes those a parse error.
    pub(super) fn mapped_enumeration(
        &mut self,
        element: &Element<'p>,
        simple: &Simple<'p>,
        rep: &Element<'p>,
    ) -> ItemId {
        let discriminant = |enumerator: &Enumerator<'_>| {
            let value = enumerator.values.trim().parse::<i32>();
            value.ok().filter(|_| enumerator.ranges.is_empty())
        };
        let enumerators = &simple.enumerators;
        let is_simple = enumerators.iter().all(|it| discriminant(it).is_some());
        let mut fields = self.variants(enumerators, &mut Members::new(true));
        let rename_all = name_values(&mut fields, enumerators);
        for (field, enumerator) in fields.iter_mut().zip(enumerators) {
            field.discriminant = discriminant(enumerator).filter(|_| is_simple);
            for (property, list) in [
                (Property::RepValues, enumerator.values),
                (Property::RepValueRanges, enumerator.ranges),
            ] {
                if !is_simple && !list.is_empty() {
                    field.attributes.push(Meta::text(property.key(), list));
                }
            }
        }
        let rep_type = Value::Item(self.integer_format(rep));
        let mut attributes = vec![Meta::Pair(Property::RepType.key(), rep_type)];
        attributes.extend(rename_all);
        self.enumeration_item(element, simple.definition, attributes, fields)
    }

    /// The enum for a string or an integer that has `xs:enumeration` facets. Only validation refuses
    /// other values, so a last variant keeps them as a `plain`.
    pub(super) fn listed_enumeration(
        &mut self,
        element: &Element<'p>,
        simple: &Simple<'p>,
        plain: Type,
    ) -> Option<ItemId> {
        let listing = simple.listing.as_deref()?;
        let (mut enumerators, mut seen) = (Vec::new(), HashSet::new());
        for enumerator in &listing.enumerators {
            let value = canonical(simple.ty, enumerator.value)?;
            if seen.insert(value.clone()) {
                let value = self.arena.alloc_str(&value);
                enumerators.push(Enumerator {
                    value,
                    ..*enumerator
                });
            }
        }
        let mut members = Members::new(true);
        let mut fields = self.variants(&enumerators, &mut members);
        let attributes = if simple.ty == SimpleType::String {
            Vec::from_iter(name_values(&mut fields, &enumerators))
        } else {
            for (field, enumerator) in fields.iter_mut().zip(&enumerators) {
                let value = Meta::number(Property::RepValues.key(), enumerator.value);
                field.attributes.push(value);
            }
            vec![simple_type("simple_type", simple.ty)]
        };
        let is_taken = fields.iter().any(|field| field.name == "Other");
        fields.push(Field {
            name: members.name(if is_taken { "Unlisted" } else { "Other" }),
            attributes: vec![Meta::Flag("other")],
            ty: match plain {
                Type::Plain("BigInt", _) => Type::Plain("i128", 16),
                plain => plain,
            },
            ..Field::default()
        });
        Some(self.enumeration_item(element, listing.definition, attributes, fields))
    }

    fn variants(&self, enumerators: &[Enumerator<'p>], members: &mut Members) -> Vec<Field> {
        let wanted = match self.style.has_edition_2() {
            true => variants::wanted_names(enumerators),
            false => enumerators.iter().map(|it| it.value.to_owned()).collect(),
        };
        let variant = |(wanted, enumerator): (&String, &Enumerator<'_>)| Field {
            name: members.name(wanted),
            documentation: enumerator.documentation.to_owned(),
            listed_value: enumerator.value.to_owned(),
            ..Field::default()
        };
        wanted.iter().zip(enumerators).map(variant).collect()
    }

    fn enumeration_item(
        &mut self,
        element: &Element<'p>,
        definition: Option<Definition<'p>>,
        attributes: Vec<Meta>,
        fields: Vec<Field>,
    ) -> ItemId {
        let name = definition.map_or(element.name, |definition| definition.name);
        let other = fields.last().map_or(0, |last| last.ty.size(&self.items));
        let id = self.intern(Item {
            documentation: definition.map_or("", |it| it.documentation).to_owned(),
            fields,
            size: if other == 0 { 4 } else { 2 * other.min(16) },
            message: self.message.filter(|_| definition.is_none()),
            has_default: self.style.has_edition_2(),
            ..Item::new(Kind::Enumeration, upper(name.local), attributes)
        });
        self.global.extend(definition.map(|_| id));
        id
    }
}

/// The one spelling of a value, if an enum can stand for values of its type.
pub(super) fn canonical(ty: SimpleType, value: &str) -> Option<String> {
    match ty {
        SimpleType::String => Some(value.to_owned()),
        _ if ty.is_integer() => Some(value.trim().parse::<i128>().ok()?.to_string()),
        _ => None,
    }
}

/// Gives each variant its value where its name does not imply that. Returns the `rename_all`.
fn name_values(fields: &mut [Field], enumerators: &[Enumerator<'_>]) -> Option<Meta> {
    let pairs = fields.iter().zip(enumerators);
    let spellings: Vec<_> = pairs.map(|(field, it)| (&*field.name, it.value)).collect();
    let convention = names::convention(&spellings, None);
    for (field, enumerator) in fields.iter_mut().zip(enumerators) {
        if names::implied(&field.name, convention) != enumerator.value {
            field.attributes.push(Meta::text("name", enumerator.value));
        }
    }
    convention.map(names::rename_all)
}
