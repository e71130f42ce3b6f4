//! Empty sequences, which have no field from edition 2 on.

use super::syntax::{Field, Meta, Type};

/// Whether a field stands for an empty sequence.
pub(super) fn is_marker(field: &Field) -> bool {
    field.ty == Type::Unit && field.attributes.first() == Some(&Meta::Flag("group"))
}

/// Turns the field of each empty sequence into an entry of the next field. Returns the entries of
/// those at the end, which go on the type that has this `documentation`.
pub(super) fn fold_markers(fields: &mut Vec<Field>, documentation: &mut String) -> Vec<Meta> {
    let fold = |markers: &mut Vec<Field>, key, documentation: &mut String| {
        let entry = |mut marker: Field| {
            if !marker.documentation.is_empty() {
                documentation.extend(["\n\n", &marker.documentation]);
            }
            Meta::List(key, marker.attributes.split_off(1))
        };
        markers.drain(..).map(entry).collect::<Vec<_>>()
    };
    let mut markers = Vec::new();
    for mut field in std::mem::take(fields) {
        if is_marker(&field) {
            markers.push(field);
        } else {
            let entries = fold(&mut markers, "preceded_by", &mut field.documentation);
            field.attributes.splice(..0, entries);
            fields.push(field);
        }
    }
    fold(&mut markers, "ends_with", documentation)
}
