//! The items that the schema describes: the readings that apply, with fillers for all other bytes.

use std::collections::{HashMap, HashSet};

use crate::error::{Error, Result};
use crate::items::{Area, Id, Items, TOP};
use crate::layout::MAX_SIZE;
use crate::readings::{Branch, Rules};
use crate::storage::{Form, Storage};
use crate::{Options, RecordFormat};

/// An area, with the readings that apply.
pub(crate) struct Part {
    pub branches: Vec<Branch>,
    /// `None` where it depends on the data.
    pub size: Option<u64>,
}

pub(crate) struct Shape {
    pub items: Items,
    /// The item that is the element of one record.
    pub record: Id,
    /// The greatest size of a record.
    pub size: u64,
    /// Whether a record may end at several places, so that bytes may be left after its items.
    pub is_open: bool,
    /// Of each group that is in use.
    pub parts: HashMap<Id, Vec<Part>>,
    /// The filler that follows a reading which is shorter than its area.
    pub pads: HashMap<Id, Id>,
    /// The element name of each item that is in use.
    pub names: HashMap<Id, String>,
    /// The readings that are branches of a choice.
    pub alternatives: HashSet<Id>,
    /// The areas with several readings of which no option chooses: the one taken, and another.
    pub undecided: Vec<(Id, Id)>,
}

impl Shape {
    pub fn new(items: Items, options: &Options) -> Result<Self> {
        let rules = Rules::parse(&options.when, &items)?;
        let top = items[TOP].areas[0].clone();
        let chosen: Vec<Id> = rules
            .branches(&top, &items)?
            .iter()
            .map(|branch| branch.item)
            .collect();
        // Records that are not said to redefine each other may belong to different files.
        let is_shared = top
            .readings
            .iter()
            .any(|&id| items[id].entry.redefines.is_some());
        let sized = if is_shared { &top.readings } else { &chosen };
        let least = sized
            .iter()
            .map(|&id| items[id].extent())
            .max()
            .unwrap_or(0);
        let size = options.record_length.unwrap_or(least);
        if !(least..=MAX_SIZE).contains(&size) {
            return Err(Error::usage(format!(
                "--record-length must be from {least}, the copybook's size, to {MAX_SIZE}"
            )));
        }
        let varies = chosen.iter().any(|&id| items[id].varies);
        let mut shape = Self {
            record: match chosen[..] {
                [only] if items[only].storage.is_none() && items[only].entry.occurs.is_none() => {
                    only
                }
                _ => TOP,
            },
            items,
            size,
            is_open: varies,
            parts: HashMap::new(),
            pads: HashMap::new(),
            names: HashMap::new(),
            alternatives: HashSet::new(),
            undecided: Vec::new(),
        };
        shape.items[TOP].areas[0].size = size;
        shape.group(
            TOP,
            varies || options.record_format != RecordFormat::Fixed,
            &rules,
        )?;
        shape.name(vec![TOP]);
        shape.name_members(TOP);
        rules.check_used(&shape.items, |id| shape.names.contains_key(&id))?;
        Ok(shape)
    }

    /// `can_end` says whether the record may end where the group does.
    fn group(&mut self, id: Id, can_end: bool, rules: &Rules) -> Result<()> {
        let (areas, mut parts) = (self.items[id].areas.clone(), Vec::new());
        for (at, area) in areas.iter().enumerate() {
            parts.push(self.part(id, area, can_end && at + 1 == areas.len(), rules)?);
        }
        self.parts.insert(id, parts);
        Ok(())
    }

    fn part(&mut self, group: Id, area: &Area, can_end: bool, rules: &Rules) -> Result<Part> {
        let branches = rules.branches(area, &self.items)?;
        if !rules.names_any_of(area) {
            let is_other = |&&id: &&Id| id != branches[0].item && self.items[id].entry.level != 77;
            let other = area.readings.iter().find(is_other);
            self.undecided
                .extend(other.map(|&other| (branches[0].item, other)));
        }
        let mut size = Some(area.size);
        for id in branches.iter().map(|branch| branch.item) {
            let item = &self.items[id];
            let (is_group, repeats) = (item.storage.is_none(), item.entry.occurs.is_some());
            let (end, spare) = (item.offset + item.extent(), area.size - item.extent());
            if item.varies && area.readings.len() > 1 && !can_end {
                let what =
                    "`DEPENDING ON` in a redefined area that is not at the end of the record";
                return Err(Error::unsupported(item.entry.place, what));
            }
            if item.varies || (can_end && spare > 0) {
                (size, self.is_open) = (None, true);
            }
            if is_group {
                self.group(id, can_end && !repeats, rules)?;
                size = size.filter(|_| self.parts[&id].iter().all(|part| part.size.is_some()));
            }
            if branches.len() > 1 {
                self.alternatives.insert(id);
            }
            if spare > 0 && !can_end {
                // A branch is best one element, and a record must be.
                let is_inside = is_group && !repeats && (branches.len() > 1 || id == self.record);
                let parent = if is_inside { id } else { group };
                let pad = self
                    .items
                    .add_filler(parent, end, Storage::new(Storage::TEXT, spare));
                match self.parts.get_mut(&id).filter(|_| is_inside) {
                    Some(parts) => parts.push(Part {
                        branches: vec![Branch {
                            item: pad,
                            conditions: Vec::new(),
                        }],
                        size: Some(spare),
                    }),
                    None => _ = self.pads.insert(id, pad),
                }
            }
        }
        Ok(Part { branches, size })
    }

    /// The items in use that a group holds directly, in order.
    pub fn members(&self, group: Id) -> Vec<Id> {
        let branches = self
            .parts
            .get(&group)
            .into_iter()
            .flatten()
            .flat_map(|part| &part.branches);
        let with_pad = |branch: &Branch| [Some(branch.item), self.pads.get(&branch.item).copied()];
        branches.flat_map(with_pad).flatten().collect()
    }

    fn name_members(&mut self, group: Id) {
        let members = self.members(group);
        self.name(members.clone());
        members
            .into_iter()
            .for_each(|member| self.name_members(member));
    }

    /// Gives each a name of its own. A name that is taken gets a number.
    fn name(&mut self, mut siblings: Vec<Id>) {
        siblings.sort_by_key(|&id| self.items[id].entry.name.is_none());
        let (mut taken, mut counts) = (HashSet::from([REST.to_owned()]), HashMap::new());
        for id in siblings {
            let base = element_name(self.items[id].name());
            let count: &mut usize = counts.entry(base.to_uppercase()).or_insert(1);
            let mut name = base.clone();
            while !taken.insert(name.to_uppercase()) {
                *count += 1;
                name = format!("{base}_{count}");
            }
            self.names.insert(id, name);
        }
    }

    /// The path from one element to another, if no table and no branch lies on the way down.
    pub fn path(&self, from: Id, to: Id) -> std::result::Result<String, String> {
        match self
            .descent(from, to)
            .find(|id| self.alternatives.contains(id))
        {
            Some(branch) => Err(format!(
                "`{}` is there only when `{}` applies",
                self.items[to].name(),
                self.items[branch].name()
            )),
            None => self.path_through_choices(from, to),
        }
    }

    pub fn path_through_choices(&self, from: Id, to: Id) -> std::result::Result<String, String> {
        let name = self.items[to].name();
        if let Some(unused) = self
            .descent(from, to)
            .filter(|id| !self.names.contains_key(id))
            .last()
        {
            return Err(format!(
                "`{name}` is not read unless --when chooses `{}`",
                self.items[unused].name()
            ));
        }
        if self
            .descent(from, to)
            .any(|id| self.items[id].entry.occurs.is_some())
        {
            return Err(format!("`{name}` is in a table"));
        }
        Ok(self.steps(from, to))
    }

    /// The path to an item that is in use, whatever lies on the way.
    pub fn steps(&self, from: Id, to: Id) -> String {
        let common = self.items.common(from, to);
        let up = self
            .items
            .lineage(from)
            .take_while(|&id| id != common)
            .map(|_| "..");
        let mut down: Vec<&str> = self.descent(from, to).map(|id| &*self.names[&id]).collect();
        down.reverse();
        let start = (from == common).then_some(".");
        start
            .into_iter()
            .chain(up)
            .chain(down)
            .collect::<Vec<_>>()
            .join("/")
    }

    /// `to` and the groups that hold it, short of those that are or hold `from`.
    pub fn descent(&self, from: Id, to: Id) -> impl Iterator<Item = Id> {
        let common = self.items.common(from, to);
        self.items.lineage(to).take_while(move |&id| id != common)
    }

    /// Whether the record is all characters of the data's encoding.
    pub fn is_display(&self) -> bool {
        let mut stored = self
            .names
            .keys()
            .filter_map(|&id| self.items[id].storage.as_ref());
        stored.all(Storage::is_display)
    }

    /// The named text items that have the same place in every record.
    pub fn steady_text(&self) -> impl Iterator<Item = Id> {
        self.items.ids().filter(|id| {
            let item = &self.items[*id];
            let is_text = item
                .storage
                .as_ref()
                .is_some_and(|storage| storage.form == Storage::TEXT && !storage.is_national);
            is_text
                && item.entry.name.is_some()
                && item.shifts == 0
                && self.names.contains_key(id)
                && !self
                    .items
                    .lineage(*id)
                    .any(|outer| self.alternatives.contains(&outer))
        })
    }

    /// Adds the text items that nothing but text follows, and says whether the item is all such.
    pub fn trailing_text(&self, id: Id, found: &mut HashSet<Id>) -> bool {
        if let Some(storage) = &self.items[id].storage {
            let is_text = matches!(storage.form, Form::Text { .. });
            found.extend(is_text.then_some(id));
            return is_text;
        }
        self.parts[&id].iter().rev().all(|part| {
            let branches = part.branches.iter();
            let all_text = branches.filter(|branch| {
                found.extend(self.pads.get(&branch.item));
                self.trailing_text(branch.item, found)
            });
            all_text.count() > 0
        })
    }
}

/// The element for the bytes that a record has after its items.
pub(crate) const REST: &str = "RECORD_REST";

/// A COBOL name as an XML name. The colons of a tag such as `:PREFIX:` are left out.
fn element_name(name: &str) -> String {
    let is_kept = |c: char| {
        c.is_ascii_alphanumeric()
            || (c.is_alphabetic()
                && matches!(c, 'À'..='\u{1fff}' | '\u{3001}'..='\u{d7ff}' | '\u{f900}'..='\u{fdcf}' | '\u{fdf0}'..))
    };
    let kept = name.chars().filter(|&c| c != ':');
    let name: String = kept.map(|c| if is_kept(c) { c } else { '_' }).collect();
    match name.starts_with(|first: char| first.is_ascii_digit()) {
        true => format!("_{name}"),
        false => name,
    }
}
