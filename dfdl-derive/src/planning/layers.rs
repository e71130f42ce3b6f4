//! Which written properties reach which component.

use dfdl_model::property::{Applies, Class, Properties, Property};

use crate::attribute::{Attributes, Key, Reader};

/// Sets of properties, the nearest first.
pub type Layers<'p> = Vec<Properties<'p>>;

/// The properties of `attributes` and of their formats that `keep` accepts.
pub fn select<'p>(attributes: &Attributes<'p>, keep: impl Fn(Property) -> bool) -> Layers<'p> {
    let filtered = |layer: &Attributes<'p>| {
        let mut kept = layer.properties.clone();
        for (property, _) in layer.properties.iter().filter(|written| !keep(written.0)) {
            kept.remove(property);
        }
        kept
    };
    attributes.chain().map(filtered).collect()
}

pub fn is_content(property: Property) -> bool {
    property.info().class == Class::Content
}

/// Whether a property of a struct variant describes its sequence, and not the element around that.
pub fn is_for_groups(property: Property) -> bool {
    !property.info().applies.meets(Applies::ELEMENT)
}

/// Whether a content property of a struct variant describes its element, and not the fields in that.
pub fn is_for_elements(property: Property) -> bool {
    property.info().applies == Applies::ELEMENT && property != Property::LengthUnits
}

/// What `format(...)` gives.
pub fn format_defaults<'p>(attributes: &Attributes<'p>, reader: &mut Reader<'p>) -> Layers<'p> {
    let Some(format) = attributes.nested(Key::Format) else {
        return Layers::new();
    };
    for layer in format.chain() {
        let local = layer
            .properties
            .iter()
            .filter(|written| written.0.info().class == Class::Local);
        let keys = layer
            .own_keys()
            .filter(|written| !written.0.suits_defaults());
        let local = local.map(|(property, setting)| (property.key(), setting.origin));
        for (name, origin) in local.chain(keys.map(|(key, origin)| (key.name(), origin))) {
            reader.report.error(
                origin,
                format!("`{name}` cannot be a default in `format(...)`"),
            );
        }
    }
    format
        .chain()
        .map(|layer| layer.properties.clone())
        .collect()
}
