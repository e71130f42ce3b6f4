//! The messages of a large schema, each of which gets a module for the types that only it uses.

use std::cmp::Reverse;

use super::draft::Draft;
use super::names::Members;
use crate::schema::model::Schema;

/// The most structs and choices that a schema has without being large.
const MAX_SMALL: usize = 64;
/// How many types the messages among some alternatives must have, leaving out the largest message.
const MIN_DIVIDED: usize = 8;
/// What a module must not hide.
const TAKEN_MODULES: [&str; 7] = [
    "alloc",
    "clippy",
    "core",
    "dfdl_core",
    "owned",
    "rustfmt",
    "std",
];

/// A root or a branch of a choice: its name, and the index of its draft.
pub(super) type Alternative<'d> = (&'d str, usize);

#[derive(Default)]
pub(super) struct Messages {
    /// The name of each module, and the index of the draft of its message.
    pub modules: Vec<(String, usize)>,
    /// For each draft, the index of its module.
    homes: Vec<Option<usize>>,
}

impl Messages {
    /// The messages are the roots, or the branches of a choice: whichever divide the types most evenly.
    pub fn find(schema: &Schema<'_>, drafts: &[Draft<'_>], roots: Vec<Alternative<'_>>) -> Self {
        if drafts.len() <= MAX_SMALL {
            return Self::default();
        }
        let owners = owners(drafts, &roots);
        let mut sizes = vec![1; drafts.len()];
        for (index, owner) in owners.iter().enumerate() {
            if let &Some(owner) = owner {
                sizes[owner] += sizes[index];
            }
        }
        let choices = drafts.iter().rev().filter(|it| schema[it.group].is_choice);
        let branches = choices.map(|choice| {
            let slots = choice.slots.iter();
            Vec::from_iter(slots.filter_map(|slot| Some((&*slot.name, slot.content?))))
        });
        let mut sets: Vec<_> = [roots].into_iter().chain(branches).collect();
        for set in &mut sets {
            set.retain(|&(_, index)| sizes[index] > 1);
            set.sort_by_key(|&(_, index)| index);
            set.dedup_by_key(|&mut (_, index)| index);
        }
        let divided = |set: &Vec<Alternative<'_>>| {
            let sizes = set.iter().map(|&(_, index)| sizes[index]);
            sizes.clone().sum::<usize>() - sizes.max().unwrap_or(0)
        };
        sets.retain(|set| divided(set) >= MIN_DIVIDED);
        sets.sort_by_key(|set| Reverse(divided(set)));

        let mut names = Members::new(false);
        TAKEN_MODULES.iter().for_each(|name| _ = names.name(name));
        let (mut modules, mut homes) = (Vec::new(), vec![None; drafts.len()]);
        let mut holds_message = vec![false; drafts.len()];
        let with_owners = |index| std::iter::successors(Some(index), |&at: &usize| owners[at]);
        for set in sets {
            // Modules do not nest.
            let overlaps = |&(_, index): &Alternative<'_>| {
                holds_message[index] || with_owners(index).any(|at| homes[at].is_some())
            };
            if set.iter().any(overlaps) {
                continue;
            }
            for (name, index) in set {
                with_owners(index).for_each(|at| holds_message[at] = true);
                homes[index] = Some(modules.len());
                // In a script with no case, the module would have the name of its type.
                let has_case = name.contains(|c: char| c.is_lowercase() || c.is_uppercase());
                let suffix = if has_case { "" } else { " types" };
                modules.push((names.name(&format!("{name}{suffix}")), index));
            }
        }
        for index in (0..drafts.len()).rev() {
            homes[index] = homes[index].or_else(|| homes[owners[index]?]);
        }
        Self { modules, homes }
    }

    /// The index of the module that a draft is in.
    pub fn home(&self, draft: usize) -> Option<usize> {
        *self.homes.get(draft)?
    }
}

/// For each draft, the nearest one that lies on every way to it from the roots.
fn owners(drafts: &[Draft<'_>], roots: &[Alternative<'_>]) -> Vec<Option<usize>> {
    let (mut owners, mut is_reached) = (vec![None; drafts.len()], vec![false; drafts.len()]);
    roots.iter().for_each(|&(_, root)| is_reached[root] = true);
    // A draft comes after all that it holds, so of two the earlier cannot own the later.
    for (index, draft) in drafts.iter().enumerate().rev() {
        for held in draft.slots.iter().filter_map(|slot| slot.content) {
            let mut pair = match std::mem::replace(&mut is_reached[held], true) {
                true => owners[held].map(|known| (known, index)),
                false => Some((index, index)),
            };
            while let Some((a, b)) = pair.filter(|(a, b)| a != b) {
                pair = owners[a.min(b)].map(|owner| (owner, a.max(b)));
            }
            owners[held] = pair.map(|(owner, _)| owner);
        }
    }
    owners
}
