//! A group that is being parsed, and how expressions see it.

use super::element::Place;
use super::framing::Expected;
use super::group::Entered;
use super::strict::PassedOver;
use super::table::Table;
use crate::engine::reflect::{Slot, Target};
use crate::plan::{Element, Group};
use crate::state::view::{Content, Fields, Frame, Scope, View};
use crate::value::delimiter::{InScope, Places};

/// The slots of a group, around the one that is open.
pub(super) struct Filling<'s, 'x, 'a> {
    /// The index of the member in the first slot, which for a choice is the branch.
    pub first: usize,
    pub before: &'s [&'x mut (dyn Slot<'a> + 'x)],
    /// The occurrences so far of the member that is being parsed. To copy them just after
    /// [`Slot::open`] has stored them would stall the processor.
    pub open: &'s Option<&'s dyn Slot<'a>>,
    pub after: &'s [&'x mut (dyn Slot<'a> + 'x)],
}

impl<'s, 'x, 'a> Filling<'s, 'x, 'a> {
    /// Slots of which none is open.
    #[inline]
    pub fn closed(first: usize, slots: &'s [&'x mut (dyn Slot<'a> + 'x)]) -> Self {
        Self {
            first,
            before: slots,
            open: &None,
            after: &[],
        }
    }

    #[inline]
    pub fn frame<'f>(&'f self, parent: &'f Frame<'f>, group: &'f Group<'f>) -> Frame<'f> {
        Frame {
            parent: Some(parent),
            scope: Scope::Partial(Content {
                group,
                fields: Some(self),
                base: 0,
            }),
        }
    }

    #[inline(always)]
    fn slot(&self, member: usize) -> Option<&dyn Slot<'a>> {
        let at = member.checked_sub(self.first)?;
        match at.checked_sub(self.before.len()) {
            None => Some(&*self.before[at]),
            Some(0) => *self.open,
            Some(past) => self.after.get(past - 1).map(|slot| &**slot),
        }
    }
}

impl Fields for Filling<'_, '_, '_> {
    fn count(&self, member: usize) -> usize {
        self.slot(member).map_or(0, Slot::count)
    }

    fn get(&self, member: usize, index: usize) -> View<'_> {
        match self.slot(member) {
            Some(slot) => slot.get(index),
            None => View::Blank,
        }
    }

    fn branch(&self) -> usize {
        self.first
    }
}

/// One occurrence that is complete but not yet committed.
pub(super) struct Single<'s, 'a> {
    pub target: &'s dyn Target<'a>,
    pub index: usize,
}

impl Fields for Single<'_, '_> {
    fn count(&self, _member: usize) -> usize {
        self.index + 1
    }

    fn get(&self, _member: usize, index: usize) -> View<'_> {
        if index == self.index {
            self.target.view()
        } else {
            View::Blank
        }
    }
}

/// A group whose slots are being filled.
pub(super) struct Members<'m, 'x, 'a> {
    pub group: &'m Group<'m>,
    /// The frame of the element or nested group that it is the content of.
    pub frame: &'m Frame<'m>,
    pub first: usize,
    pub slots: &'m mut [&'x mut (dyn Slot<'a> + 'x)],
    pub table: &'m Table,
    /// The delimiters in scope of the members, the group's own included.
    pub scope: &'m InScope<'m>,
    pub separator: Option<&'m Expected<'m>>,
    /// A byte that is the separator, whatever follows it.
    pub separator_byte: Option<u8>,
    pub places: Places,
    /// Where the separator that is due was last looked for in vain.
    pub lacks_separator_at: u64,
    pub passed_over: Option<Box<PassedOver>>,
}

impl<'m, 'x, 'a> Members<'m, 'x, 'a> {
    /// The start of a group with no separator.
    #[inline(always)]
    pub fn new(
        entered: &Entered<'m>,
        first: usize,
        slots: &'m mut [&'x mut (dyn Slot<'a> + 'x)],
    ) -> Self {
        let &Entered {
            frame,
            group,
            table,
            scope,
        } = entered;
        Self {
            group,
            frame,
            first,
            slots,
            table,
            scope,
            separator: None,
            separator_byte: None,
            places: Places::UNSEPARATED,
            lacks_separator_at: u64::MAX,
            passed_over: None,
        }
    }

    #[inline(always)]
    pub fn separate(&mut self, separator: Option<&'m Expected<'m>>, places: Places) {
        (self.separator, self.places) = (separator, places);
        self.separator_byte = match separator.and_then(|own| own.literals.usual_byte) {
            Some(byte) if !self.scope.is_undecided(byte) => Some(byte),
            _ => None,
        };
    }

    /// A nested group counts as a required element with no framing.
    #[inline(always)]
    pub fn element(&self, position: usize) -> &'m Element<'m> {
        self.group.members[position]
            .element
            .unwrap_or(&Element::PLAIN)
    }

    /// The frame that an error about an occurrence takes its path from.
    #[inline]
    pub fn frame_of(&self, place: Place) -> Frame<'m> {
        Frame::of_member(
            Some(self.frame),
            &self.group.members[place.position],
            place.index,
        )
    }

    /// What is in a slot's open place.
    pub fn open_view(&mut self, position: usize) -> View<'_> {
        self.slot(position).open().1.view()
    }

    /// Empties a slot's open place.
    pub fn clear(&mut self, position: usize) {
        self.slot(position).open().1.clear();
    }

    #[inline]
    pub fn slot(&mut self, position: usize) -> &mut dyn Slot<'a> {
        &mut *self.slots[position - self.first]
    }

    /// Whether the member's Rust type has no room for another occurrence.
    pub fn is_full(&mut self, position: usize) -> bool {
        let slot = self.slot(position);
        slot.count() > 0 && slot.open().0.is_none()
    }

    /// Calls `read` with a frame that shows all the slots.
    #[inline]
    pub fn show<T>(&self, read: impl FnOnce(&Frame<'_>) -> T) -> T {
        read(&Filling::closed(self.first, self.slots).frame(self.frame, self.group))
    }

    /// Calls `fill` with the place for a member's next occurrence, and a frame that shows the rest.
    #[inline(always)]
    pub fn open<T>(
        &mut self,
        position: usize,
        fill: impl FnOnce(&Frame<'_>, &mut dyn Target<'a>) -> T,
    ) -> T {
        let (before, rest) = self.slots.split_at_mut(position - self.first);
        let (slot, after) = rest.split_at_mut(1);
        let opened = slot[0].open();
        fill(
            &Filling {
                first: self.first,
                before,
                open: &opened.0,
                after,
            }
            .frame(self.frame, self.group),
            &mut *opened.1,
        )
    }
}
