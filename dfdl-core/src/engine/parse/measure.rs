//! Passing a record by its sizes, reading only the values that those depend on.

use super::element::{Occurrence, Place};
use super::framing::{Framed, Initiated};
use super::group::Entered;
use super::members::Members;
use super::table::{PlannedFraming, Table};
use super::{ATTEMPT_COST, Parser};
use crate::base::fault::{Halt, Res};
use crate::engine::reflect::Target;
use crate::engine::route::{Size, Sizes, has_own_length};
use crate::plan::{Count, DelimiterPolicy, Element, Framing, Group, GroupKind, Member};
use crate::state::view::Frame;
use crate::value::delimiter::InScope;

impl<'a> Parser<'a, '_> {
    /// Passes the occurrence at `frame`, which has a size. `target` gets the values that are read.
    pub(super) fn measure_occurrence(
        &mut self,
        frame: &Frame<'_>,
        member: &Member,
        sizes: &Sizes,
        target: &mut dyn Target<'a>,
    ) -> Res<()> {
        if !sizes.is_needed(member) && self.pass_fixed(frame, sizes.of_occurrence(member))? {
            return Ok(());
        }
        let element = member.element.unwrap_or(&Element::PLAIN);
        let at = &Occurrence::apart(frame, element, InScope::NONE);
        self.pass_framed(frame, element.framing, |parser| {
            match (element.simple, member.content.group()) {
                (Some(simple), _) => parser.simple_region(at, at.scope, simple).map(drop),
                (None, Some(group)) if !has_own_length(element) => {
                    parser.measure_group(frame, group, sizes, target)
                }
                (None, _) => {
                    let codec = parser.codec(at)?;
                    let end = parser.known_end(at, at.scope, codec)?;
                    parser.pos = end.ok_or(Halt::Failed)?;
                    Ok(())
                }
            }
        })
    }

    /// Passes something of a fixed size, if it is that and the cursor is aligned for it.
    fn pass_fixed(&mut self, frame: &Frame<'_>, size: Option<Size>) -> Res<bool> {
        match size {
            Some(Size::Fixed { bits, alignment })
                if self.origin.wrapping_add(self.pos).is_multiple_of(alignment) =>
            {
                self.skip(frame, bits).map(|()| true)
            }
            _ => Ok(false),
        }
    }

    fn pass_framed(
        &mut self,
        frame: &Frame<'_>,
        framing: &Framing,
        content: impl FnOnce(&mut Self) -> Res<()>,
    ) -> Res<()> {
        let planned = PlannedFraming::new(framing);
        let framed = Framed::of_group(framing, &planned);
        // An initiator of a known size is passed unread, since it may be what is damaged.
        let policy = DelimiterPolicy::Terminator;
        let terminator =
            self.open_framing(frame, Framed { policy, ..framed }, Initiated::default())?;
        if !self.pass_fixed(frame, framing.initiator.map(Size::of_initiator))? {
            self.initiator(frame, framed, Initiated::default())?;
        }
        content(self)?;
        self.close_framing(frame, framed, terminator.as_ref(), InScope::NONE)
    }

    fn measure_group(
        &mut self,
        frame: &Frame<'_>,
        group: &Group,
        sizes: &Sizes,
        target: &mut dyn Target<'a>,
    ) -> Res<()> {
        let assigns = group.statements.filter(|own| own.assigns());
        if assigns.is_some() || !group.variables.is_empty() {
            self.enter_statements(frame, group)?;
        }
        let entered = &Entered {
            frame,
            group,
            table: Table::of(group),
            scope: InScope::NONE,
        };
        self.pass_framed(frame, group.framing, |parser| match group.kind {
            GroupKind::Choice { .. } => parser.group_content(entered, target),
            GroupKind::Sequence { .. } => target.set_content(0, &mut |slots| {
                let mut members = Members::new(entered, 0, slots);
                (0..group.members.len())
                    .try_for_each(|position| parser.measure_member(&mut members, position, sizes))
            }),
        })?;
        if let Some(statements) = assigns {
            self.run.close_variables(statements);
        }
        Ok(())
    }

    fn measure_member(
        &mut self,
        members: &mut Members<'_, '_, 'a>,
        position: usize,
        sizes: &Sizes,
    ) -> Res<()> {
        let (group, initiated) = (members.group, Initiated::default());
        let member = &group.members[position];
        let element = member.element.unwrap_or(&Element::PLAIN);
        let is_open = element.simple.is_none() && !has_own_length(element);
        let is_needed = sizes.is_needed(member);
        if is_needed && !(is_open && matches!(element.occurs.count, Count::Once)) {
            return self.member(members, position, initiated);
        }
        let place = Place::only(position, initiated);
        let count = self.begin_occurrences(members, place)?.places_left();
        let all = sizes
            .of_occurrence(member)
            .map(|one| one.times(count as u64));
        if count == 0 || !is_needed && self.pass_fixed(members.frame, all)? {
            return Ok(());
        }
        for index in 0..count {
            self.spend(members.frame, ATTEMPT_COST)?;
            members.open(position, |parent, target| {
                let frame = Frame::of_member(Some(parent), member, index);
                self.measure_occurrence(&frame, member, sizes, target)
            })?;
        }
        if is_needed {
            members.slot(position).commit();
        }
        Ok(())
    }
}
