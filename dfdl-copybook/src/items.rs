//! The entries of a copybook as a tree of items.

use std::collections::HashMap;
use std::ops::{Index, IndexMut};

use crate::entry::Entry;
use crate::error::{Error, ErrorKind, Result};
use crate::storage::Storage;

/// An item's position in [`Items`].
pub(crate) type Id = usize;

/// The group that holds the 01 levels, as readings of one area.
pub(crate) const TOP: Id = 0;

/// The name of a record that the copybook gives none.
const RECORD: &str = "RECORD";

/// Bytes that have one reading, or several through `REDEFINES`.
#[derive(Clone, Debug, Default)]
pub(crate) struct Area {
    /// The redefined item comes first.
    pub readings: Vec<Id>,
    pub size: u64,
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Item {
    pub entry: Entry,
    pub parent: Option<Id>,
    /// Empty in an elementary item.
    pub areas: Vec<Area>,
    pub storage: Option<Storage>,
    /// The entries of level 88 below it.
    pub conditions: Vec<Entry>,
    /// Where its first occurrence is, when every table has its greatest size.
    pub offset: u64,
    /// The greatest size of one occurrence.
    pub size: u64,
    /// How many tables of varying size come before it.
    pub shifts: usize,
    /// The item that holds its number of occurrences.
    pub counter: Option<Id>,
    /// Whether it is or holds a table of varying size.
    pub varies: bool,
}

impl Item {
    pub fn name(&self) -> &str {
        self.entry.name.as_deref().unwrap_or("FILLER")
    }

    /// The greatest size of all its occurrences.
    pub fn extent(&self) -> u64 {
        let occurs = self.entry.occurs.as_ref();
        self.size
            .saturating_mul(occurs.map_or(1, |occurs| occurs.max))
    }
}

#[derive(Clone, Debug)]
pub(crate) struct Items {
    items: Vec<Item>,
    /// By the [`key`] of their name.
    named: HashMap<String, Vec<Id>>,
    /// The entries of level 66, each with the record that it follows.
    pub renamings: Vec<(Id, Entry)>,
}

/// What spellings of a name have in common. Options may spell it as the schema does.
pub(crate) fn key(name: &str) -> String {
    name.to_uppercase().replace('_', "-")
}

impl Items {
    pub fn from_entries(entries: Vec<Entry>) -> Result<Self> {
        let record = |level, place| Entry {
            place,
            level,
            name: Some(RECORD.to_owned()),
            ..Entry::default()
        };
        let first = entries
            .first()
            .ok_or_else(|| Error::new(ErrorKind::Invalid, "the copybook describes no data"))?;
        let mut items = Self {
            items: vec![Item {
                entry: record(0, first.place),
                ..Item::default()
            }],
            named: HashMap::new(),
            renamings: Vec::new(),
        };
        // The last item, after the groups that hold it.
        let mut open: Vec<Id> = Vec::new();
        // The item that an entry of level 88 would belong to. A range of items has none.
        let mut subject = None;
        for entry in entries {
            match (entry.level, open.first()) {
                (66 | 88, None) => {
                    return Err(Error::invalid(
                        entry.place,
                        "this level must follow an item",
                    ));
                }
                (66, Some(&record)) => {
                    subject = match &entry.renames[..] {
                        [only] => items.find(only, record).ok(),
                        _ => None,
                    };
                    items.renamings.push((record, entry));
                }
                (88, Some(_)) => match subject {
                    Some(id) => items[id].conditions.push(entry),
                    None => {
                        return Err(Error::unsupported(
                            entry.place,
                            "a condition on a `RENAMES` of anything but one item",
                        ));
                    }
                },
                (1 | 77, _) => {
                    open = vec![items.attach(TOP, entry)?];
                    subject = Some(open[0]);
                }
                (level, _) => {
                    while open
                        .pop_if(|last| items[*last].entry.level >= level)
                        .is_some()
                    {}
                    if open.is_empty() {
                        open.push(items.attach(TOP, record(1, entry.place))?);
                    }
                    subject = Some(items.attach(open[open.len() - 1], entry)?);
                    open.extend(subject);
                }
            }
        }
        Ok(items)
    }

    fn attach(&mut self, parent: Id, entry: Entry) -> Result<Id> {
        if self[parent].entry.picture.is_some() {
            let message = format!(
                "`{}` has a picture, so it can have no item below it",
                self[parent].name()
            );
            return Err(Error::invalid(entry.place, message));
        }
        let last = self[parent]
            .areas
            .last()
            .map_or(&[][..], |area| &area.readings);
        if let Some(target) = &entry.redefines
            && parent != TOP
            && !last.iter().any(|&id| key(self[id].name()) == key(target))
        {
            let message = format!(
                "`{target}` is not the item before this one at its level, so it cannot be redefined"
            );
            return Err(Error::invalid(entry.place, message));
        }
        let shares = entry.redefines.is_some() || parent == TOP;
        let id = self.add(Item {
            entry,
            parent: Some(parent),
            ..Item::default()
        });
        match self[parent].areas.last_mut() {
            Some(area) if shares => area.readings.push(id),
            _ => self[parent].areas.push(Area {
                readings: vec![id],
                size: 0,
            }),
        }
        Ok(id)
    }

    fn add(&mut self, item: Item) -> Id {
        if let Some(name) = &item.entry.name {
            self.named
                .entry(key(name))
                .or_default()
                .push(self.items.len());
        }
        self.items.push(item);
        self.items.len() - 1
    }

    /// Makes an item for bytes that the copybook has no entry for. Its level is 0.
    pub fn add_filler(&mut self, parent: Id, offset: u64, storage: Storage) -> Id {
        self.add(Item {
            entry: Entry {
                place: self[parent].entry.place,
                ..Entry::default()
            },
            parent: Some(parent),
            offset,
            size: storage.size,
            storage: Some(storage),
            ..Item::default()
        })
    }

    pub fn ids(&self) -> std::ops::Range<Id> {
        0..self.items.len()
    }

    /// The item, and then the groups that hold it.
    pub fn lineage(&self, id: Id) -> impl Iterator<Item = Id> {
        std::iter::successors(Some(id), |&id| self[id].parent)
    }

    /// The innermost item that is or holds both.
    pub fn common(&self, one: Id, other: Id) -> Id {
        let holds_other = |&group: &Id| self.lineage(other).any(|id| id == group);
        self.lineage(one).find(holds_other).unwrap_or(TOP)
    }

    /// Whether the item or the groups that hold it have these names, from the inside out.
    pub fn is_within(&self, id: Id, names: &[String]) -> bool {
        let mut groups = self.lineage(id);
        names
            .iter()
            .all(|name| groups.any(|group| key(self[group].name()) == key(name)))
    }

    /// The item that a reference means. Of several, it is the one closest to `near`.
    pub fn find(&self, reference: &[String], near: Id) -> std::result::Result<Id, String> {
        let named = self
            .named
            .get(&key(&reference[0]))
            .into_iter()
            .flatten()
            .copied();
        let found = named.filter(|&id| self.is_within(id, reference));
        self.closest(found.map(|id| (id, id)), near, &reference[0])
    }

    /// Of things that belong to items, the one whose item shares the most groups with `near`.
    pub fn closest<T>(
        &self,
        found: impl Iterator<Item = (Id, T)>,
        near: Id,
        name: &str,
    ) -> std::result::Result<T, String> {
        let mut found: Vec<_> = found
            .map(|(id, thing)| (self.lineage(self.common(id, near)).count(), thing))
            .collect();
        found.sort_by_key(|entry| entry.0);
        match (found.pop(), found.last()) {
            (None, _) => Err(format!("the copybook has no `{name}`")),
            (Some(best), Some(next)) if best.0 == next.0 => Err(format!(
                "several items are called `{name}`; name a group that holds the one that is meant"
            )),
            (Some(best), _) => Ok(best.1),
        }
    }
}

impl Index<Id> for Items {
    type Output = Item;

    fn index(&self, id: Id) -> &Item {
        &self.items[id]
    }
}

impl IndexMut<Id> for Items {
    fn index_mut(&mut self, id: Id) -> &mut Item {
        &mut self.items[id]
    }
}
