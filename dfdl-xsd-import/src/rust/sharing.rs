//! Named formats for what all the users of one of the schema's simple types or formats say.

use std::collections::{BTreeMap, BTreeSet};

use dfdl_model::property::{Class, Property};
use heck::ToSnakeCase;

use super::names::upper;
use super::repeats::MIN_REPEATS;
use super::statements;
use super::syntax::{Family, Field, Item, ItemId, Items, Kind, Meta, Value};
use crate::importer::Style;

/// The derive takes a step of macro expansion, of which the compiler allows 128, for each format
/// that a type names.
const MAX_FORMATS_IN_TYPE: usize = 64;

/// Keys that describe one field or type, and that a format therefore does not hold.
const PARTICULAR: &str = "name namespace field_namespace rename_all group document format sequence \
    choice function define_variable with default fixed min_occurs max_occurs occurs_count \
    occurs_count_kind ref preceded_by ends_with";

/// Keys that are written before a `ref`.
const LEADING: [&str; 6] = [
    "preceded_by",
    "name",
    "namespace",
    "group",
    "format",
    "choice_branch_key",
];

/// A type, or one of its fields.
#[derive(Clone, Copy)]
pub(super) struct User(pub ItemId, pub Option<usize>);

impl User {
    pub fn attributes(self, items: &mut Items) -> &mut Vec<Meta> {
        match self {
            Self(id, Some(field)) => &mut items[id].fields[field].attributes,
            Self(id, None) => &mut items[id].attributes,
        }
    }
}

pub(super) fn share(items: &mut Items, style: &Style) {
    // A type's `ref` has the meaning of a type's attributes, so types and fields share nothing.
    let mut families: BTreeMap<(Family, bool), Vec<User>> = BTreeMap::new();
    for (index, item) in items.0.iter_mut().enumerate() {
        let mut named: BTreeSet<_> = item
            .fields
            .iter()
            .flat_map(|field| &field.family)
            .cloned()
            .collect();
        let formats = item.fields.iter().flat_map(|field| &field.attributes);
        let room = MAX_FORMATS_IN_TYPE
            .saturating_sub(formats.filter(|entry| entry.key() == "ref").count());
        named = named.into_iter().take(room).collect();
        let fields = item.fields.iter_mut().enumerate();
        let fields = fields.filter_map(|(at, field)| {
            Some((field.family.take_if(|f| named.contains(f))?, Some(at)))
        });
        for (family, field) in fields.chain(item.family.take().map(|family| (family, None))) {
            families
                .entry((family, field.is_none()))
                .or_default()
                .push(User(ItemId(index), field));
        }
    }
    for ((family, is_type), users) in families {
        let common = common(items, &users, is_type);
        let is_frequent = style.has_edition_2()
            && users.len() >= MIN_REPEATS
            && matches!(common[..], [Meta::Pair(_, Value::Text(_))]);
        if users.len() > 1 && is_worth_a_name(&common) || is_frequent {
            let format = ItemId(items.0.len());
            for user in users {
                replace(user.attributes(items), &common, format);
            }
            let item = Item::new(Kind::Format, upper(&family.name), common);
            items.push(Item {
                documentation: family.documentation,
                ..item
            });
        } else {
            for &User(id, field) in &users {
                if let Some(field) = field {
                    describe(&mut items[id].fields[field], &family, users.len() == 1);
                }
            }
        }
    }
}

/// Keeps what a definition that gets no format tells of a field with no documentation.
fn describe(field: &mut Field, family: &Family, is_only_user: bool) {
    let (name, definition) = (field.name.to_snake_case(), family.name.to_snake_case());
    // Where elements are known by codes, a type such as `E0026-ApplicationReference` explains one.
    let is_code = name.ends_with(|c: char| c.is_ascii_digit());
    if !field.documentation.is_empty() {
        return;
    }
    if is_only_user && !family.documentation.is_empty() {
        field.documentation.clone_from(&family.documentation);
    } else if is_code && definition.starts_with(&(name + "_")) {
        field.documentation.clone_from(&family.name);
    }
}

/// Whether a format can hold an entry of a field, or of a type.
pub(super) fn is_shareable(entry: &Meta, is_type: bool) -> bool {
    match Property::from_name(entry.key()).map(|found| found.info().class) {
        _ if PARTICULAR.split(' ').any(|key| key == entry.key()) => false,
        Some(Class::Local) => false,
        class => !is_type || class == Some(Class::Framing),
    }
}

/// The entries that every user has and that a format can hold.
pub(super) fn common(items: &mut Items, users: &[User], is_type: bool) -> Vec<Meta> {
    let is_statement = |entry: &Meta| statements::KEYS.contains(&entry.key());
    let mut common = users[0].attributes(items).clone();
    common.retain(|entry| is_shareable(entry, is_type));
    for user in &users[1..] {
        let entries = user.attributes(items);
        // A format's statements run first, so only those at the start of each list can move.
        let mut statements = entries.iter().filter(|entry| is_statement(entry));
        let mut in_step = true;
        common.retain(|entry| match is_statement(entry) {
            true => {
                in_step &= statements.next() == Some(entry);
                in_step
            }
            false => entries.contains(entry),
        });
    }
    common
}

/// Whether `ref = Name` says less than the entries do.
fn is_worth_a_name(entries: &[Meta]) -> bool {
    match entries {
        [] => false,
        [Meta::Pair(_, Value::Text(text))] => is_long(text),
        [Meta::Pair(_, Value::Texts(_)) | Meta::List(..)] | [_, _, ..] => true,
        [_] => false,
    }
}

pub(super) fn is_long(text: &str) -> bool {
    text.len() > 24
}

pub(super) fn remove(entries: &mut Vec<Meta>, common: &[Meta]) {
    for shared in common {
        if let Some(at) = entries.iter().position(|entry| entry == shared) {
            entries.remove(at);
        }
    }
}

/// Puts a reference to `format` in place of the entries that it holds.
pub(super) fn replace(entries: &mut Vec<Meta>, common: &[Meta], format: ItemId) {
    remove(entries, common);
    let names = entries
        .iter()
        .take_while(|entry| LEADING.contains(&entry.key()));
    entries.insert(names.count(), Meta::reference(format));
}
