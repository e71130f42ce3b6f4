//! Ordered sequences (section 14).

use dfdl_model::literal::Role;

use super::Parser;
use super::element::{Place, Rep};
use super::framing::{Expected, Initiated};
use super::group::Entered;
use super::members::Members;
use super::table::{Route, Step};
use crate::base::fault::{Halt, Res};
use crate::engine::reflect::Target;
use crate::plan::{GroupKind, Order, Separator};
use crate::state::view::Scope;
use crate::value::delimiter::{InScope, Places};

impl<'a> Parser<'a, '_> {
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn unseparated_sequence(
        &mut self,
        entered: &Entered<'_>,
        target: &mut dyn Target<'a>,
    ) -> Res<()> {
        target.set_content(0, &mut |slots| {
            self.sequence(&mut Members::new(entered, 0, slots))
        })
    }

    #[inline(never)]
    pub(super) fn separated_sequence(
        &mut self,
        entered: &Entered<'_>,
        separator: &Separator,
        target: &mut dyn Target<'a>,
    ) -> Res<()> {
        let Some(expected) = &self.prepare_separator(entered, Some(separator))? else {
            return self.unseparated_sequence(entered, target);
        };
        let entered = &Entered {
            scope: &entered.scope.with(&expected.literals),
            ..*entered
        };
        let mut read = |parser: &mut Self, mut places: Places| {
            let outcome = target.set_content(0, &mut |slots| {
                let members = &mut Members::new(entered, 0, slots);
                members.separate(Some(expected), places);
                let outcome = parser.sequence(members);
                places = members.places;
                outcome
            });
            (outcome, places.has_second_reading())
        };
        let (places, checkpoint, uncertain) = (
            Places::new(separator.position, separator.suppression),
            self.checkpoint(),
            self.uncertain,
        );
        match read(self, places) {
            (Err(Halt::Failed), true) => {}
            (outcome, _) => return outcome,
        }
        self.charge(entered.frame, checkpoint.pos)?;
        let first = (self.pos, self.uncertain, self.failure.take());
        self.uncertain = uncertain;
        self.reset(checkpoint);
        let (outcome, _) = read(self, places.for_second_reading());
        match outcome {
            Err(Halt::Failed) => (self.pos, self.uncertain, self.failure) = first,
            _ => first
                .2
                .into_iter()
                .for_each(|failure| self.keep_farthest(failure)),
        }
        outcome
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn prepare_separator<'t>(
        &mut self,
        entered: &Entered<'t>,
        separator: Option<&Separator>,
    ) -> Res<Option<Expected<'t>>> {
        let (delimiter, order) = (
            separator.map(|own| own.delimiter),
            entered.group.framing.bit_order,
        );
        self.prepare(
            entered.frame,
            (delimiter, &entered.table.separator),
            order,
            Role::Separator,
        )
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn sequence(&mut self, members: &mut Members<'_, '_, 'a>) -> Res<()> {
        let outcome = match members.group.kind {
            GroupKind::Sequence {
                order: order @ (Order::Floating | Order::Unordered),
                ..
            } => self.unordered(members, order),
            _ if members.table.has_checksums => self.checksummed(members),
            _ => self
                .ordered(members, 0..members.table.steps.len())
                .and_then(|()| self.end_sequence(members)),
        };
        self.examine(members, outcome)
    }

    /// Parses the members at some positions. This loop is where most of the parser's time goes.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn ordered(
        &mut self,
        members: &mut Members<'_, '_, 'a>,
        positions: std::ops::Range<usize>,
    ) -> Res<()> {
        let initiated = Initiated::member_of(members.group);
        let (steps, mut position) = (&members.table.steps[..positions.end], positions.start);
        while let Some(step) = steps.get(position) {
            match step.route {
                Route::Once => self.required(members, Place::only(position, initiated), step)?,
                // Once the separators have run out, no optional element is there.
                Route::Optional
                    if members.lacks_separator_at == self.pos
                        && !members.places.is_never_suppressed() =>
                {
                    if step.ends_without_separator {
                        break;
                    }
                }
                Route::Optional if members.separator.is_none() && self.rules_out(&step.lead) => {
                    position += self.count_ruled_out(&members.table.ruled_out, position + 1);
                }
                Route::Optional if self.separators_end(members) => {
                    members.lacks_separator_at = self.pos;
                    if step.ends_without_separator {
                        break;
                    }
                }
                Route::Optional if step.is_single => {
                    if !self.narrow_next(members, position, step) {
                        self.optional_element(members, position, step)?;
                    }
                }
                _ => self.member(members, position, initiated)?,
            }
            if members.passed_over.is_some() {
                self.check_passed_over(members);
            }
            position += 1;
        }
        Ok(())
    }

    /// Whether the next byte shows that the separator which is due is not there, and need not be.
    #[inline(always)]
    pub(super) fn separators_end(&self, members: &Members<'_, '_, 'a>) -> bool {
        let (Some(separator), Some(byte)) = (members.separator, self.window().byte_at(self.pos))
        else {
            return false;
        };
        members.places.is_due_before()
            && !members.places.is_never_suppressed()
            && !separator.literals.first.contains(byte)
    }

    /// Parses and keeps an occurrence with the separator before it, if both are as plain as can be.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn narrow_next(
        &mut self,
        members: &mut Members<'_, '_, 'a>,
        position: usize,
        step: &Step,
    ) -> bool {
        let start = self.pos;
        // A value that is kept at once could not be taken back for want of a separator after it.
        let is_kept = step.is_narrow
            && !members.places.is_due_after()
            && (!members.places.is_due_before() || self.take_separator_byte(members))
            && self.narrow_occurrence(members, position, step);
        match is_kept {
            true => members.places.advance(false),
            false => self.pos = start,
        }
        is_kept
    }

    #[inline(always)]
    pub(super) fn end_sequence(&mut self, members: &Members<'_, '_, 'a>) -> Res<()> {
        match members.places.ends_badly() {
            true => Err(self.fail(members.frame, None, || {
                "expected no separator for an empty element at the end of the sequence".to_owned()
            })),
            false => Ok(()),
        }
    }

    /// On a failure, evaluates the discriminators of the group and its element, which see the
    /// members so far (section 9.5.2).
    #[inline(always)]
    pub(super) fn examine(&mut self, members: &Members<'_, '_, 'a>, outcome: Res<()>) -> Res<()> {
        match outcome {
            Err(Halt::Failed) => Err(self.examine_failure(members)),
            _ => outcome,
        }
    }

    #[inline(never)]
    fn examine_failure(&mut self, members: &Members<'_, '_, 'a>) -> Halt {
        let group = members.group;
        let is_sequence = matches!(group.kind, GroupKind::Sequence { .. });
        let element = match members.frame.scope {
            Scope::Member { member, .. } => member.element.and_then(|element| element.statements),
            Scope::Partial(_) => None,
        };
        let mut halt = Halt::Failed;
        for statements in [group.statements, element]
            .into_iter()
            .flatten()
            .filter(|_| is_sequence)
        {
            halt = members.show(|frame| self.discriminate_despite_failure(frame, statements));
        }
        self.examined = is_sequence && element.is_some();
        halt
    }

    /// Parses all the occurrences of one member, with their separators.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn member(
        &mut self,
        members: &mut Members<'_, '_, 'a>,
        position: usize,
        initiated: Initiated,
    ) -> Res<()> {
        let (place, step) = (
            Place::only(position, initiated),
            &members.table.steps[position],
        );
        match step.route {
            Route::Once => self.required_apart(members, place),
            Route::Calculated => self.unseparated(members, place),
            Route::SuppressibleGroup => self.suppressible_group(members, place),
            Route::Optional | Route::Repeated => self.occurrences(members, place),
        }
    }

    /// Parses an occurrence that must be there.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn required(
        &mut self,
        members: &mut Members<'_, '_, 'a>,
        place: Place,
        step: &Step,
    ) -> Res<()> {
        self.separator_before(members, place)?;
        if !self.narrow_occurrence(members, place.position, step) {
            self.unseparated(members, place)?;
        }
        self.separator_after(members, place)?;
        members.places.advance(false);
        Ok(())
    }

    #[inline(never)]
    pub(super) fn required_apart(
        &mut self,
        members: &mut Members<'_, '_, 'a>,
        place: Place,
    ) -> Res<()> {
        self.required(members, place, &members.table.steps[place.position])
    }

    /// The same, without its separators.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn unseparated(&mut self, members: &mut Members<'_, '_, 'a>, place: Place) -> Res<()> {
        let start = self.pos;
        match self.occurrence(members, place)? {
            Rep::Valueless => Err(self.valueless(members, place, start)),
            _ => self.commit(members, place.position),
        }
    }

    /// Keeps the occurrence in a slot's open place.
    #[inline(always)]
    pub(super) fn commit(&mut self, members: &mut Members<'_, '_, 'a>, position: usize) -> Res<()> {
        if self.has_refusals && self.uncertain == 0 {
            self.refuse_strictly()
                .inspect_err(|_| members.clear(position))?;
        }
        members.slot(position).commit();
        Ok(())
    }

    /// Parses a nested group whose separator may be left out when it has zero length (section 14.2.2.3).
    #[inline(never)]
    fn suppressible_group(&mut self, members: &mut Members<'_, '_, 'a>, place: Place) -> Res<()> {
        let outside = self.pos;
        if !self.try_separator(members)? {
            let scope = std::mem::replace(&mut members.scope, InScope::NONE);
            let outcome = self.boxed(outside, |parser| parser.unseparated(members, place));
            members.scope = scope;
            return outcome;
        }
        let start = self.pos;
        self.unseparated(members, place)?;
        let (is_empty, step) = (self.pos == start, &members.table.steps[place.position]);
        if is_empty
            && !(self.holds_place(members)? && members.places.grants_place(step.precedes_required))
        {
            self.pos = outside;
            return Ok(());
        }
        self.separator_after(members, place)?;
        members.places.advance(is_empty);
        Ok(())
    }
}
