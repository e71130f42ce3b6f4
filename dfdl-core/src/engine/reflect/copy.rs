//! Copying part of one value into another that is being built.

use super::{Slot, Target};
use crate::base::fault::{Fault, Halt};
use crate::plan::{Count, GroupKind};
use crate::state::view::{Content, Fields, View};

/// How deep placeholders go in a type that contains itself.
const DEEPEST: usize = 256;

/// The members of a group that come before `position`.
pub(crate) struct Before<'v> {
    pub content: Content<'v>,
    pub position: usize,
}

impl Fields for Before<'_> {
    fn count(&self, member: usize) -> usize {
        if member < self.position {
            self.content.count(member)
        } else {
            0
        }
    }

    fn get(&self, member: usize, index: usize) -> View<'_> {
        if member < self.position {
            self.content.get(member, index)
        } else {
            View::Blank
        }
    }
}

/// Copies a member's occurrences. Blank content gives the fewest placeholders that the Rust type needs.
pub(crate) fn copy_member(
    from: Content<'_>,
    position: usize,
    slot: &mut dyn Slot<'_>,
) -> Result<(), Fault> {
    copy_within(from, position, slot, DEEPEST)
}

fn copy_within(
    from: Content<'_>,
    position: usize,
    slot: &mut dyn Slot<'_>,
    depth: usize,
) -> Result<(), Fault> {
    let member = &from.group.members[position];
    let count = match member.element.map(|element| element.occurs) {
        _ if from.fields.is_some() => from.count(position),
        _ if !slot.needs_placeholders() => 0,
        Some(occurs) if !matches!(occurs.count, Count::Once | Count::Fixed) => 0,
        occurs => occurs.map_or(1, |occurs| occurs.min as usize),
    };
    for index in 0..count {
        let target = slot.open().1;
        match (
            from.get(position, index),
            member.content.group().or(target.plan()),
        ) {
            (View::Blank, _) if member.hidden => return Ok(()),
            (View::Blank, Some(group)) => copy_content(Content::blank(group), target, depth)?,
            (View::Blank, None) => target.set_placeholder()?,
            (View::Nil, _) => target.set_nil()?,
            (View::Simple(value), _) => target.set_value(value.into_owned())?,
            (View::Complex(content), _) => copy_content(content, target, depth)?,
            (View::Invalid(fault), _) => return Err(fault),
        }
        slot.commit();
    }
    Ok(())
}

fn copy_content(from: Content<'_>, target: &mut dyn Target<'_>, depth: usize) -> Result<(), Fault> {
    let mut fault = Fault::limit("a value nests too deeply to be copied");
    let first = if matches!(from.group.kind, GroupKind::Choice { .. }) {
        from.branch()
    } else {
        0
    };
    let built = target.set_content(first, &mut |slots| {
        let depth = depth.checked_sub(1).ok_or(Halt::Fatal)?;
        let mut slots = slots.iter_mut().enumerate();
        slots
            .try_for_each(|(at, slot)| copy_within(from, first + at, &mut **slot, depth))
            .map_err(|cause| {
                fault = cause;
                Halt::Fatal
            })
    });
    built.map_err(|_| fault)
}
