//! The offset and the size of each item, with the slack bytes of `SYNCHRONIZED`.

use crate::Field;
use crate::error::{Error, Result, Warnings};
use crate::items::{Area, Id, Items, TOP};
use crate::storage::{Form, Inherited, Storage};

/// The size of IBM's largest item.
pub(crate) const MAX_SIZE: u64 = 999_999_999;

pub(crate) fn lay_out(
    items: &mut Items,
    decimal_comma: bool,
    warnings: &mut Warnings,
) -> Result<()> {
    // An item comes after the groups that hold it, so their clauses are known by then.
    let mut inherited: Vec<Inherited> = Vec::new();
    for id in items.ids() {
        let item = &mut items[id];
        let outer = item.parent.map(|parent| inherited[parent]);
        let clauses = outer.unwrap_or_default().with(&item.entry);
        inherited.push(clauses);
        if item.areas.is_empty() {
            item.storage = Some(Storage::of(&item.entry, clauses, decimal_comma, warnings)?);
        }
    }
    let mut placer = Placer { items, inherited };
    placer.place(TOP, 0, 0)?;
    items.ids().try_for_each(|id| find_counter(items, id))
}

struct Placer<'i> {
    items: &'i mut Items,
    inherited: Vec<Inherited>,
}

/// What an item means to those after it.
#[derive(Clone, Copy)]
struct Placed {
    /// The greatest boundary of anything in it.
    boundary: u64,
    shifts: usize,
}

impl Placer<'_> {
    /// The boundary of the item's first byte. Slack bytes come before a group that begins with a
    /// synchronized item, not inside it.
    fn first_boundary(&self, id: Id) -> u64 {
        match (&self.items[id].storage, self.items[id].areas.first()) {
            (Some(storage), _) if self.inherited[id].is_synchronized => storage.boundary(),
            (_, Some(area)) => self.first_boundary(area.readings[0]),
            _ => 1,
        }
    }

    fn slack(&mut self, group: Id, offset: u64, size: u64) -> Option<Area> {
        (size > 0).then(|| Area {
            readings: vec![
                self.items
                    .add_filler(group, offset, Storage::new(Form::Bytes, size)),
            ],
            size,
        })
    }

    fn place(&mut self, id: Id, offset: u64, shifts: usize) -> Result<Placed> {
        let mut placed = Placed {
            boundary: self.first_boundary(id),
            shifts,
        };
        let place = self.items[id].entry.place;
        if !offset.is_multiple_of(placed.boundary) {
            return Err(Error::invalid(
                place,
                "a synchronized item must redefine one that is on its boundary",
            ));
        }
        let too_large =
            || Error::invalid(place, format!("an item may have at most {MAX_SIZE} bytes"));
        let mut end = offset
            + self.items[id]
                .storage
                .as_ref()
                .map_or(0, |storage| storage.size);
        let mut areas = Vec::new();
        for mut area in std::mem::take(&mut self.items[id].areas) {
            let start = end.next_multiple_of(self.first_boundary(area.readings[0]));
            areas.extend(self.slack(id, end, start - end));
            let shifts = placed.shifts;
            for &reading in &area.readings {
                let inner = self.place(reading, start, shifts)?;
                placed.boundary = placed.boundary.max(inner.boundary);
                placed.shifts = placed.shifts.max(inner.shifts);
                area.size = area.size.max(self.items[reading].extent());
            }
            end = start + area.size;
            areas.push(area);
        }
        let mut size = end - offset;
        if let Some(occurs) = &self.items[id].entry.occurs {
            if occurs.is_range && occurs.min != occurs.max && occurs.depending_on.is_none() {
                return Err(Error::invalid(
                    place,
                    "`OCCURS` with `TO` needs `DEPENDING ON`",
                ));
            }
            placed.shifts += usize::from(occurs.depending_on.is_some());
            // Each occurrence of a group must be on the same boundaries as the first.
            if !areas.is_empty() {
                let padded = size.next_multiple_of(placed.boundary);
                areas.extend(self.slack(id, end, padded - size));
                size = padded;
            }
        }
        let item = &mut self.items[id];
        (item.offset, item.size, item.areas) = (offset, size, areas);
        (item.shifts, item.varies) = (shifts, placed.shifts > shifts);
        (item.extent() <= MAX_SIZE)
            .then_some(placed)
            .ok_or_else(too_large)
    }
}

fn find_counter(items: &mut Items, id: Id) -> Result<()> {
    let entry = &items[id].entry;
    let Some(reference) = entry
        .occurs
        .as_ref()
        .and_then(|occurs| occurs.depending_on.as_ref())
    else {
        return Ok(());
    };
    let fault = |cause: &str| {
        Error::invalid(
            entry.place,
            format!("`DEPENDING ON {}`: {cause}", reference[0]),
        )
    };
    let counter = items.find(reference, id).map_err(|cause| fault(&cause))?;
    let digits = items[counter].storage.as_ref().and_then(Storage::digits);
    if digits.is_none_or(|digits| digits.scale != 0) {
        return Err(fault("the count must be a whole number"));
    }
    if items.common(counter, id) == TOP
        || items[counter].offset + items[counter].size > items[id].offset
    {
        return Err(fault(
            "the count must come before the table, in the same record",
        ));
    }
    items[id].counter = Some(counter);
    Ok(())
}

fn path(items: &Items, id: Id) -> String {
    let mut names: Vec<_> = items.lineage(id).map(|id| items[id].name()).collect();
    names.reverse();
    names[1..].join(".")
}

pub(crate) fn field(items: &Items, id: Id) -> Field {
    let item = &items[id];
    Field {
        path: path(items, id),
        level: item.entry.level,
        offset: item.offset,
        size: item.size,
        occurs: item.entry.occurs.as_ref().map(|occurs| occurs.max),
        picture: item.entry.picture.clone().map(|picture| picture.0),
    }
}

/// Every entry that describes storage, in the copybook's order, and then those of level 66.
pub(crate) fn fields(items: &Items) -> Result<Vec<Field>> {
    let written = items.ids().filter(|&id| items[id].entry.level > 0);
    let mut fields: Vec<_> = written.map(|id| field(items, id)).collect();
    for (record, entry) in &items.renamings {
        let find = |reference: &Vec<String>| {
            let found = items
                .find(reference, *record)
                .map_err(|cause| Error::invalid(entry.place, cause));
            found.map(|id| &items[id])
        };
        let (first, last) = (
            find(&entry.renames[0])?,
            find(&entry.renames[entry.renames.len() - 1])?,
        );
        if last.offset < first.offset {
            return Err(Error::invalid(
                entry.place,
                "the last item of `RENAMES` comes before the first",
            ));
        }
        fields.push(Field {
            path: format!(
                "{}.{}",
                path(items, *record),
                entry.name.as_deref().unwrap_or("FILLER")
            ),
            level: entry.level,
            offset: first.offset,
            size: last.offset + last.extent() - first.offset,
            occurs: None,
            picture: None,
        });
    }
    Ok(fields)
}
