//! Finding a group's members by the name that a path asks for.

use std::collections::{BTreeMap, BTreeSet};

use super::Group;

/// A hash table, by [`name_key`](super::name_key), of the members that have or may hold an element.
#[derive(Debug)]
pub(super) struct MembersByName {
    /// A power of two in length, and at most half full.
    entries: Box<[Entry]>,
}

/// A vacant entry lists the nested groups that may hold any name.
#[derive(Clone, Debug)]
struct Entry {
    key: u64,
    positions: Box<[u32]>,
}

const VACANT: u64 = 0;

/// The keys of the elements in a nested group and the groups in it, if all their plans are known.
fn keys_within(group: Option<&Group<'_>>) -> Option<BTreeSet<u64>> {
    let (mut keys, mut seen, mut unvisited) = (BTreeSet::new(), BTreeSet::new(), vec![group?]);
    while let Some(group) = unvisited.pop() {
        if seen.insert(std::ptr::from_ref(group).addr()) {
            for member in group.members {
                match member.element {
                    Some(_) => drop(keys.insert(member.name.key)),
                    None => unvisited.push(member.content.group()?),
                }
            }
        }
    }
    Some(keys)
}

impl MembersByName {
    #[cold]
    fn new(group: &Group<'_>) -> Self {
        let (mut named, mut unknown) = (BTreeMap::<u64, Vec<u32>>::new(), Vec::new());
        for (position, member) in (0..).zip(group.members) {
            let keys = match member.element {
                Some(_) => Some(BTreeSet::from([member.name.key])),
                None => keys_within(member.content.group()),
            };
            match keys {
                Some(keys) => {
                    (keys.into_iter()).for_each(|key| named.entry(key).or_default().push(position))
                }
                None => unknown.push(position),
            }
        }
        let vacant = Entry {
            key: VACANT,
            positions: unknown.as_slice().into(),
        };
        let mut table = Self {
            entries: vec![vacant; (2 * named.len() + 1).next_power_of_two()].into(),
        };
        for (key, mut positions) in named {
            positions.extend(&unknown);
            positions.sort_by_key(|&at| (group.members[at as usize].element.is_none(), at));
            let (at, positions) = (table.place_of(key), positions.into());
            table.entries[at] = Entry { key, positions };
        }
        table
    }

    #[inline(always)]
    fn place_of(&self, key: u64) -> usize {
        let mut at = key as usize;
        loop {
            at &= self.entries.len() - 1;
            match self.entries[at].key {
                found if found == key || found == VACANT => return at,
                _ => at += 1,
            }
        }
    }
}

impl<'p> Group<'p> {
    /// The positions of the elements whose name has this key, and then those of the nested groups
    /// that may hold such an element.
    #[inline(always)]
    pub fn members_named(&self, key: u64) -> &'p [u32] {
        let table = self.cache.names.get_or_init(|| MembersByName::new(self));
        &table.entries[table.place_of(key)].positions
    }
}
