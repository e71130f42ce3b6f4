//! Where a default lint of clippy's would object to source that follows the schema.

use std::collections::HashSet;

use super::syntax::{Item, Meta, Value};

/// Whether clippy's `enum_variant_names` would object to names that follow the schema's.
pub(super) fn variants_stutter(item: &Item) -> bool {
    let names = || item.fields.iter().map(|field| field.name.as_str());
    let share = |word: fn(&str) -> &str| {
        let first = names().next().map(word);
        names().all(|name| Some(word(name)) == first && word(name) != name)
    };
    let repeats_enum = |name: &str| name.starts_with(&item.name) || name.ends_with(&item.name);
    item.fields.len() >= 3 && (share(first_word) || share(last_word) || names().any(repeats_enum))
}

fn first_word(name: &str) -> &str {
    let mut rest = name.char_indices().skip(1);
    let end = rest.find(|(_, c)| !c.is_lowercase());
    &name[..end.map_or(name.len(), |(at, _)| at)]
}

fn last_word(name: &str) -> &str {
    &name[name.rfind(char::is_uppercase).unwrap_or(0)..]
}

/// Whether `duplicated_attributes` would take the parts that two statements share for a mistake.
pub(super) fn repeats_an_entry(entries: &[Meta]) -> bool {
    let mut parts = Vec::new();
    flatten(entries, "", &mut parts);
    // It reads only attributes whose values are all literals.
    let is_literal = |part: &Meta| {
        !matches!(
            part,
            Meta::Pair(_, Value::Item(_) | Value::Path(_) | Value::Texts(_))
        )
    };
    let is_compared = |part: &Meta| matches!(part, Meta::Flag(_) | Meta::Pair(_, Value::Text(_)));
    let mut seen = HashSet::new();
    parts.iter().all(|(_, part)| is_literal(part))
        && parts
            .iter()
            .any(|found| is_compared(found.1) && !seen.insert(found))
}

/// Collects each entry that is no list, with the key of the list that it is in.
fn flatten<'m>(entries: &'m [Meta], list: &'static str, parts: &mut Vec<(&'static str, &'m Meta)>) {
    for entry in entries {
        match entry {
            Meta::List(key, inner) => flatten(inner, key, parts),
            _ => parts.push((list, entry)),
        }
    }
}
