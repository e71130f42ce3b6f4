//! Makes the names of types unique from edition 2 on: at the top level, and in each module.
//!
//! A type is never named after a parent unless that is its only one, so types that are alike are
//! copied again where their name needs a parent's in front.

use std::collections::{BTreeMap, BTreeSet, HashMap, HashSet};

use super::names::{self, MAX_LENGTH, Taken, number};
use super::syntax::{ItemId, Items, Kind};

/// What decides between types that want the same name.
pub(super) struct Claims<'c> {
    pub roots: &'c [ItemId],
    /// The types of global definitions.
    pub global: &'c HashSet<ItemId>,
    /// The types of messages, which the top level exports from their modules.
    pub messages: &'c [ItemId],
}

struct Scopes<'i> {
    items: &'i mut Items,
    /// The name that each item had before.
    wanted: Vec<String>,
    parents: BTreeMap<ItemId, BTreeSet<ItemId>>,
    /// The types that have a parent's name in front.
    qualified: HashSet<ItemId>,
}

/// Names the types among `used`, and puts each enumeration that one message alone uses in its module.
pub(super) fn name_types(items: &mut Items, used: &[ItemId], claims: &Claims<'_>) {
    let mut parents = BTreeMap::<_, BTreeSet<_>>::new();
    for &id in used {
        parents.entry(id).or_default();
        for held in items[id].references() {
            parents.entry(held).or_default().insert(id);
        }
    }
    // The top level is first, since no name in a module may hide one of its names.
    let mut scopes = BTreeMap::<_, Vec<_>>::new();
    for (&id, users) in parents.iter().rev() {
        if items[id].kind == Kind::Enumeration {
            let homes: BTreeSet<_> = users.iter().map(|&user| items[user].message).collect();
            items[id].message = homes
                .first()
                .copied()
                .flatten()
                .filter(|_| homes.len() == 1);
        }
        if items[id].kind != Kind::Format {
            let scope = items[id].message.filter(|_| !claims.messages.contains(&id));
            scopes.entry(scope).or_default().push(id);
        }
    }
    let mut state = Scopes {
        wanted: items.0.iter().map(|item| item.name.clone()).collect(),
        items,
        parents,
        qualified: HashSet::new(),
    };
    let mut top = names::reserved();
    for (scope, ids) in scopes {
        match scope {
            None => state.name_scope(&ids, claims, &mut top),
            Some(_) => state.name_scope(&ids, claims, &mut top.clone()),
        }
    }
}

/// Names the formats among `used`, which are all at the top level.
pub(super) fn name_formats(items: &mut Items, used: &[ItemId]) {
    let (formats, types): (Vec<_>, Vec<_>) =
        used.iter().partition(|&&id| items[id].kind == Kind::Format);
    let mut taken = names::reserved();
    taken.extend(types.into_iter().map(|id| (items[id].name.clone(), 1)));
    for id in formats {
        let name = &mut items[id].name;
        if taken.contains_key(name) && !name.ends_with("Format") {
            *name += "Format";
        }
        *name = number(&mut taken, name, "");
    }
}

impl Scopes<'_> {
    /// `ids` has each type before those that it holds.
    fn name_scope(&mut self, ids: &[ItemId], claims: &Claims<'_>, taken: &mut Taken) {
        let mut rivals = HashMap::<_, usize>::new();
        for id in ids {
            *rivals.entry(self.wanted[id.0].clone()).or_default() += 1;
        }
        let is_global = |id: &ItemId| claims.roots.contains(id) || claims.global.contains(id);
        let mut by_claim = ids.to_vec();
        by_claim.sort_by_key(|id| (!claims.roots.contains(id), !is_global(id)));
        let mut keeps = HashSet::new();
        for id in by_claim {
            let name = &self.wanted[id.0];
            if !taken.contains_key(name) && (is_global(&id) || rivals[name] == 1) {
                taken.insert(name.clone(), 1);
                keeps.insert(id);
            }
        }
        for &id in ids {
            match (is_global(&id), keeps.contains(&id)) {
                (true, true) => {}
                (true, false) => {
                    let name = &self.wanted[id.0];
                    let suffix = if name.ends_with("Type") { "" } else { "Type" };
                    self.items[id].name = number(taken, &format!("{name}{suffix}"), "");
                }
                (false, true) if !self.follows_qualified_parent(id) => {}
                (false, _) => self.name_after_parents(id, taken),
            }
        }
    }

    /// What follows the parent's wanted name in that of a type, as `Choice` does in `ItemChoice`.
    fn after_parent(&self, id: ItemId, parent: ItemId) -> Option<&str> {
        let rest = self.wanted[id.0].strip_prefix(&self.wanted[parent.0]);
        rest.filter(|rest| rest.starts_with(char::is_uppercase))
    }

    fn follows_qualified_parent(&self, id: ItemId) -> bool {
        self.parents[&id].iter().any(|&parent| {
            self.qualified.contains(&parent) && self.after_parent(id, parent).is_some()
        })
    }

    fn name_after_parents(&mut self, id: ItemId, taken: &mut Taken) {
        for (index, parent) in self.parents[&id].clone().into_iter().enumerate() {
            let wanted = &self.wanted[id.0];
            let own = match self.after_parent(id, parent) {
                Some(rest) => rest,
                None if *wanted != self.wanted[parent.0] => wanted,
                None if self.items[id].kind == Kind::Enumeration => "Value",
                None => "Content",
            };
            let name = format!("{}{own}", names::without_choice(&self.items[parent].name));
            let fits = name.chars().count() <= MAX_LENGTH;
            let name = number(taken, if fits { &name } else { wanted }, "");
            let named = if index == 0 {
                id
            } else {
                self.copy(id, parent)
            };
            self.items[named].name = name;
            self.qualified.insert(named);
        }
    }

    /// Gives `parent` a copy of a type for itself.
    fn copy(&mut self, id: ItemId, parent: ItemId) -> ItemId {
        let copy = self.items.push(self.items[id].clone());
        self.wanted.push(self.wanted[id.0].clone());
        self.items[parent].redirect(id, copy);
        for held in self.items[copy].references() {
            self.parents.entry(held).or_default().insert(copy);
        }
        copy
    }
}
