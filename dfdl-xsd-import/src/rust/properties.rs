//! The fewest properties from which the derive arrives at the values that the schema gives.

use dfdl_model::diagnostic::Origin;
use dfdl_model::literal;
use dfdl_model::plan::Arena;
use dfdl_model::property::Property::{self, *};
use dfdl_model::property::{
    Class, Properties, PropertySet, Shape, ValueKind, effective, is_expression,
};

use super::statements::one_line;
use super::syntax::{ItemId, Meta, Value};

/// Properties that say something of one component only, and so are always written on it.
const PARTICULAR: &[Property] = &[
    Length,
    LengthPattern,
    ChoiceLength,
    OccursCount,
    OccursStopValue,
];

/// Properties that the derive infers from others, so that those are settled first.
const INFERRED: &[Property] = &[
    LengthKind,
    OccursCountKind,
    ChoiceLengthKind,
    CalendarPatternKind,
    EscapeKind,
    NilKind,
    Alignment,
    AlignmentUnits,
];

/// Properties that say most about a field, in the order in which they are written before the rest.
const LEADING: &[Property] = &[
    Representation,
    Encoding,
    BinaryNumberRep,
    LengthKind,
    Length,
    LengthUnits,
    LengthPattern,
    PrefixLengthType,
    OccursCountKind,
    OccursCount,
    Initiator,
    Separator,
    SeparatorPosition,
    SeparatorSuppressionPolicy,
    Terminator,
];

/// An element, a group or an escape scheme, with the value of each property that matters to it.
///
/// A property that refers to a named format has the index of that item for its value.
#[derive(Clone, Debug, Default)]
pub(super) struct Component<'p> {
    pub shape: Shape,
    pub wanted: Properties<'p>,
    /// Those of `wanted` that come from the format of a schema document.
    pub defaulted: PropertySet,
}

/// Whether the derive can infer a property's value from a type or from other properties.
pub(super) fn is_inferred(property: Property) -> bool {
    INFERRED.contains(&property)
}

/// Whether a property may be a default for many components.
pub(super) fn is_general(property: Property) -> bool {
    !PARTICULAR.contains(&property) && property.info().class != Class::Local
}

pub(super) fn value<'p>(properties: &Properties<'p>, property: Property) -> Option<&'p str> {
    properties.get(property).map(|setting| setting.value)
}

pub(super) fn set<'p>(properties: &mut Properties<'p>, property: Property, value: &'p str) {
    properties.set(property, value, Origin::default());
}

impl<'p> Component<'p> {
    /// Whether the derive gives `property` its wanted value under `layers`.
    pub fn gets(&self, property: Property, layers: &[&Properties<'p>], arena: &'p Arena) -> bool {
        let found = effective(property, layers, self.shape, Origin::default(), arena);
        found.map(|setting| setting.value) == value(&self.wanted, property)
    }

    /// Adds to `own` what the component must say under `defaults`, which come nearest first.
    pub fn complete(
        &self,
        mut own: Properties<'p>,
        defaults: [&Properties<'p>; 2],
        arena: &'p Arena,
    ) -> Properties<'p> {
        let mut state = |property| {
            let Some(wanted) = value(&self.wanted, property) else {
                return false;
            };
            let is_needed = own.get(property).is_none()
                && (PARTICULAR.contains(&property)
                    || !self.gets(property, &[&own, defaults[0], defaults[1]], arena));
            if is_needed {
                set(&mut own, property, wanted);
            }
            is_needed
        };
        for (property, _) in self
            .wanted
            .iter()
            .filter(|&(property, _)| !is_inferred(property))
        {
            state(property);
        }
        // Stating one of these can change what is inferred for another.
        while INFERRED.iter().filter(|&&property| state(property)).count() > 0 {}
        own
    }

    /// What the component must say over the base format alone.
    pub fn standalone(&self, arena: &'p Arena) -> Vec<Meta> {
        let none = Properties::new();
        attributes(&self.complete(Properties::new(), [&none, &none], arena))
    }
}

/// Properties as the entries of an attribute.
pub(super) fn attributes(properties: &Properties<'_>) -> Vec<Meta> {
    let mut entries: Vec<_> = properties.iter().collect();
    let rank = |property| LEADING.iter().position(|&leading| leading == property);
    entries.sort_by_key(|&(property, _)| rank(property).unwrap_or(LEADING.len()));
    let entries = entries.into_iter();
    entries
        .map(|(property, setting)| attribute(property, setting.value))
        .collect()
}

fn attribute(property: Property, value: &str) -> Meta {
    let (info, key) = (property.info(), property.key());
    match info.kind {
        _ if info.computable && is_expression(value) => Meta::text(key, one_line(value)),
        ValueKind::Literals => Meta::text(
            key,
            literal::split_list(value).collect::<Vec<_>>().join(" "),
        ),
        ValueKind::Reference => match value.parse() {
            Ok(index) => Meta::Pair(key, Value::Item(ItemId(index))),
            Err(_) => Meta::text(key, value),
        },
        ValueKind::Count
        | ValueKind::CountOrImplicit
        | ValueKind::CountOrEmpty
        | ValueKind::Integer => Meta::number(key, value),
        _ => Meta::text(key, value),
    }
}
