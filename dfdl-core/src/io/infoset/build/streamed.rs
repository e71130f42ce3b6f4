//! Reads a document in three stages: up to a large array, its items, and the rest.

use std::ops::Range;

use super::{Builder, Divert, Make, Next};
use crate::Error;
use crate::base::fault::Res;
use crate::engine::reflect::{Slot, copy_member};
use crate::engine::route::{Level, Route};
use crate::io::infoset::content_model::{self, Need};
use crate::io::infoset::mismatch::Step;
use crate::plan::{Member, Name};
use crate::state::view::Content;

/// What is to be done on leaving one sequence of the route.
#[derive(Clone, Copy)]
pub(crate) struct Entered(Holder);

#[derive(Clone, Copy)]
enum Holder {
    Group,
    Element,
    /// A required element that the infoset lacks, and what comes after it.
    Missing(Next),
}

impl<'s, 'a> Builder<'s, 'a> {
    /// Reads up to the array. In the value, the array is empty and what follows is a placeholder.
    pub fn header(
        &mut self,
        route: &Route<'s>,
        make: Make<'_, 'a>,
        entered: &mut Vec<Entered>,
    ) -> Result<(), Error> {
        let root = route.levels[0].group;
        if let Some(reordering) = &mut self.reordering {
            reordering.save_memory();
        }
        let built = self.find_root(root).and_then(|()| {
            let holder = root
                .root
                .name
                .as_ref()
                .map_or(Ok(Holder::Group), |name| self.open(name))?;
            self.descend(holder, &route.levels, make, entered)
        });
        self.outcome(built)
    }

    /// Reads each item into `slot`, hands it to `divert` and drops it.
    pub fn items(
        &mut self,
        array: &Level<'s>,
        slot: &mut dyn Slot<'a>,
        divert: Divert<'_, 'a>,
    ) -> Result<(), Error> {
        let read = self.occurrences(array.member(), array.element(), slot, Some(divert));
        self.outcome(read)
    }

    /// Reads what follows the array, into a copy of the header.
    pub fn trailer(
        &mut self,
        route: &Route<'s>,
        entered: &[Entered],
        header: Content<'_>,
        make: Make<'_, 'a>,
    ) -> Result<(), Error> {
        let built = self
            .ascend(&route.levels, entered, header, make)
            .and_then(|()| self.end(&[]));
        self.outcome(built)
    }

    fn open(&mut self, name: &'s Name<'s>) -> Res<Holder> {
        self.start(name, None, false)?;
        let entered = self.source.enter();
        self.read(entered).map(|()| Holder::Element)
    }

    fn holder(&mut self, member: &'s Member<'s>) -> Res<Holder> {
        let name = &member.name;
        let Some(element) = member.element else {
            return Ok(Holder::Group);
        };
        self.bring_forward(member, element)?;
        if self.is_next(name)? {
            self.open(name)
        } else if content_model::occurrence_need(member) < Need::Elements {
            self.path.push(Step { name, index: None });
            Ok(Holder::Missing(std::mem::replace(
                &mut self.next,
                Next::End,
            )))
        } else {
            Err(self.expected(&[name]))
        }
    }

    fn descend(
        &mut self,
        holder: Holder,
        levels: &[Level<'s>],
        make: Make<'_, 'a>,
        entered: &mut Vec<Entered>,
    ) -> Res<()> {
        let (level, below) = (&levels[0], &levels[1..]);
        entered.push(Entered(holder));
        if !matches!(holder, Holder::Group) {
            self.contents.push(level.group);
        }
        make(0, &mut |slots| {
            self.members(level, 0..level.position, slots)?;
            if !below.is_empty() {
                let holder = self.holder(level.member())?;
                let target = slots[level.position].open().1;
                self.descend(
                    holder,
                    below,
                    &mut |branch, fill| target.set_content(branch, fill),
                    entered,
                )?;
                slots[level.position].commit();
            }
            self.copy(
                Content::blank(level.group),
                level.position + 1..slots.len(),
                slots,
            )
        })
    }

    fn ascend(
        &mut self,
        levels: &[Level<'s>],
        entered: &[Entered],
        header: Content<'_>,
        make: Make<'_, 'a>,
    ) -> Res<()> {
        let (level, below) = (&levels[0], &levels[1..]);
        make(0, &mut |slots| {
            self.copy(header, 0..level.position, slots)?;
            if !below.is_empty() {
                let target = slots[level.position].open().1;
                self.ascend(
                    below,
                    &entered[1..],
                    level.inner(header),
                    &mut |branch, fill| target.set_content(branch, fill),
                )?;
                slots[level.position].commit();
            }
            self.members(level, level.position + 1..slots.len(), slots)
        })?;
        match entered[0].0 {
            Holder::Group => return Ok(()),
            Holder::Element => self.end(level.group.members)?,
            Holder::Missing(next) => self.next = next,
        }
        self.path.pop();
        self.contents.pop();
        Ok(())
    }

    fn members(
        &mut self,
        level: &Level<'s>,
        mut range: Range<usize>,
        slots: &mut [&mut dyn Slot<'a>],
    ) -> Res<()> {
        range.try_for_each(|at| self.member(&level.group.members[at], slots[at]))
    }

    fn copy(
        &mut self,
        from: Content<'_>,
        mut range: Range<usize>,
        slots: &mut [&mut dyn Slot<'a>],
    ) -> Res<()> {
        self.stored(range.try_for_each(|at| copy_member(from, at, slots[at])))
    }
}
