//! More that is stated only once from edition 2 on: what the users of an enumeration all say, and a
//! delimiter or a long value that the schema itself repeats.

use std::collections::BTreeMap;

use dfdl_model::property::Property;

use super::names::upper;
use super::sharing::{User, common, is_long, is_shareable, replace};
use super::syntax::{Item, ItemId, Items, Kind, Meta, Value};

/// How often an entry stands before it gets a format.
pub(super) const MIN_REPEATS: usize = 20;
/// The most formats that are made for such entries, since one type might name them all.
const MAX_FORMATS: usize = 8;

/// An enum with an `other` variant is the named format of its fields too.
pub(super) fn share_with_enumerations(items: &mut Items, used: &[ItemId]) {
    let mut users = BTreeMap::<_, Vec<_>>::new();
    for &id in used {
        for (at, field) in items[id].fields.iter().enumerate() {
            if let Some(enumeration) = field.ty.item().filter(|&it| items[it].is_open()) {
                users
                    .entry(enumeration)
                    .or_default()
                    .push(User(id, Some(at)));
            }
        }
    }
    for (enumeration, users) in users {
        let common = common(items, &users, false);
        for user in users {
            super::sharing::remove(user.attributes(items), &common);
        }
        items[enumeration].attributes.extend(common);
    }
}

/// Gives a format to each of the entries that stand most often among `candidates` and their fields.
pub(super) fn share_repeated(items: &mut Items, mut candidates: Vec<ItemId>) {
    for _ in 0..MAX_FORMATS {
        let Some((key, users)) = most_repeated(items, &candidates) else {
            return;
        };
        let is_type = |user: &User| user.1.is_none() && items[user.0].is_group();
        let has_types = users.iter().any(is_type);
        let common = common(items, &users, has_types);
        let format = ItemId(items.0.len());
        for user in users {
            replace(user.attributes(items), &common, format);
        }
        let name = upper(&format!("common {key}"));
        candidates.push(items.push(Item::new(Kind::Format, name, common)));
    }
}

/// The key of that entry, and all that have it and still have room for a `ref`.
fn most_repeated(items: &Items, candidates: &[ItemId]) -> Option<(&'static str, Vec<User>)> {
    let delimiters = [
        Property::Initiator,
        Property::Separator,
        Property::Terminator,
    ];
    let mut users = BTreeMap::<_, Vec<_>>::new();
    for &id in candidates {
        let item = &items[id];
        let fields = item.fields.iter().enumerate();
        let fields = fields.map(|(at, field)| (Some(at), &field.attributes));
        let fields = fields.filter(|_| item.is_group());
        for (at, entries) in fields.chain([(None, &item.attributes)]) {
            let is_barred = |it: &Meta| it.key() == "ref" || at.is_some() && it.key() == "group";
            if entries.iter().any(is_barred) {
                continue;
            }
            let is_type = at.is_none() && item.is_group();
            for entry in entries.iter().filter(|it| is_shareable(it, is_type)) {
                let Meta::Pair(key, Value::Text(text)) = entry else {
                    continue;
                };
                // A tag says more where it stands than a name for it would.
                let is_delimiter =
                    delimiters.iter().any(|it| it.key() == *key) && text.contains(['%', '{']);
                let is_statement = super::statements::KEYS.contains(key);
                if is_delimiter || is_long(text) && !is_statement {
                    users.entry((*key, text)).or_default().push(User(id, at));
                }
            }
        }
    }
    let ((key, _), users) = users.into_iter().max_by_key(|(_, users)| users.len())?;
    (users.len() >= MIN_REPEATS).then_some((key, users))
}
