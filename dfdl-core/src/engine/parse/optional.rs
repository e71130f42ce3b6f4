//! An occurrence that need not be there, and whether it has a place when it is not (section 9.3.2).

use dfdl_model::value::Value;

use super::element::{Place, Rep};
use super::framing::Initiated;
use super::members::Members;
use super::table::Step;
use super::{Attempt, Checkpoint, Parser};
use crate::base::fault::Res;
use crate::state::view::View;
use crate::value::delimiter::Nothing;

/// What became of an occurrence that need not be there.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Optional {
    Kept,
    /// It has a place in the data, but nothing for the infoset.
    Absent,
    Missing,
}

impl<'a> Parser<'a, '_> {
    /// Parses an element that occurs once or not at all.
    #[inline(never)]
    pub(super) fn optional_element(
        &mut self,
        members: &mut Members<'_, '_, 'a>,
        position: usize,
        step: &Step,
    ) -> Res<()> {
        let (start, initiated) = (self.pos, Initiated::member_of(members.group).uncertain());
        let place = Place {
            required: false,
            ..Place::only(position, initiated)
        };
        let outcome = self.optional(members, place, step, true)?;
        self.end_place(members, place, start, outcome).map(drop)
    }

    /// Parses an occurrence at a point of uncertainty.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn optional(
        &mut self,
        members: &mut Members<'_, '_, 'a>,
        place: Place,
        step: &Step,
        is_bounded: bool,
    ) -> Res<Optional> {
        let (start, order) = (self.pos, self.bit_order);
        if !self.try_separator(members)? {
            return Ok(Optional::Missing);
        }
        if let Some(nothing) = step.when_empty
            && !(place.required || self.explaining || members.places.is_due_after())
            && self.is_aligned(step.framing.only_alignment)
            && matches!(self.window().byte_at(self.pos), Some(byte) if members.scope.is_sure(byte))
        {
            return self.absent_or_missing(members, place, start, nothing);
        }
        // `narrow_next` takes only a separator of one byte.
        let is_untried = members.places.is_due_before() && members.separator_byte.is_none();
        if is_untried && self.narrow_occurrence(members, place.position, step) {
            members.places.advance(false);
            return Ok(Optional::Kept);
        }
        let outside = Checkpoint {
            pos: start,
            bit_order: order,
            ..self.checkpoint()
        };
        self.attempt_optional(members, (place, step), outside, is_bounded)
    }

    /// The same, once any separator before it is read. A bounded array may hold nils that take no room.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn attempt_optional(
        &mut self,
        members: &mut Members<'_, '_, 'a>,
        (place, step): (Place, &Step),
        outside: Checkpoint,
        is_bounded: bool,
    ) -> Res<Optional> {
        let inside = self.pos;
        let attempt = if self.rules_out(&step.lead) {
            Attempt::Missing
        } else {
            self.attempt(members.frame, |parser| {
                let rep = parser.occurrence(members, place)?;
                let is_zero_length = parser.pos == inside;
                parser
                    .separator_after(members, place)
                    .inspect_err(|_| members.clear(place.position))?;
                Ok((rep, is_zero_length))
            })?
        };
        let nothing = match attempt {
            Attempt::Exists((rep, is_zero_length)) => {
                let adds_nothing = rep == Rep::Valueless
                    || rep == Rep::Empty
                        && is_zero_length
                        && !place.required
                        && !keeps_empty(members, place.position);
                // An unbounded array must make progress (section 16.6), which a first separator is yet to show.
                let may_go_on = is_bounded
                    || self.pos > outside.pos
                    || members.places.is_separated()
                    || place.index == 0 && place.required;
                if !adds_nothing && may_go_on {
                    self.commit(members, place.position)?;
                    members.places.advance(is_zero_length && !place.required);
                    return Ok(Optional::Kept);
                }
                members.clear(place.position);
                // What is not in the infoset has no findings, but its variables stay set (section 9.4.2).
                self.run.findings.truncate(outside.findings);
                match (is_zero_length, rep) {
                    (false, _) => Nothing::Delimiters,
                    (true, Rep::Valueless) => Nothing::ZeroLength,
                    (true, _) => Nothing::EmptyValue,
                }
            }
            Attempt::Missing => {
                let checkpoint = Checkpoint {
                    pos: inside,
                    ..outside
                };
                if self.run.is_strict_about_data() {
                    self.note_passed_over(members, place, checkpoint)?;
                }
                self.suppress();
                self.reset(checkpoint);
                Nothing::Failed
            }
        };
        self.absent_or_missing(members, place, outside.pos, nothing)
    }

    /// Decides whether an occurrence that gave nothing has a place. Its separator began at `outside`.
    #[inline(never)]
    fn absent_or_missing(
        &mut self,
        members: &mut Members<'_, '_, 'a>,
        place: Place,
        outside: u64,
        nothing: Nothing,
    ) -> Res<Optional> {
        let (mut places, step) = (members.places, &members.table.steps[place.position]);
        let is_absent = !(nothing == Nothing::Failed && place.required)
            && places.is_absent(
                &mut self.at_place(members, outside),
                nothing,
                step.precedes_required,
            )?;
        if !is_absent {
            self.pos = outside;
            return Ok(Optional::Missing);
        }
        if nothing == Nothing::Failed {
            self.separator_after(members, place)?;
        }
        places.advance(nothing != Nothing::Delimiters);
        members.places = places;
        Ok(Optional::Absent)
    }
}

/// Whether the optional occurrence of zero length in a slot's open place is kept, although section
/// 9.4.2.4 drops it. Published schemas rely on that for a blank line that holds an empty field,
/// and where there is no separator, for content that is nil or calculated.
fn keeps_empty(members: &mut Members<'_, '_, '_>, position: usize) -> bool {
    fn holds_value(view: View<'_>, empty_counts: bool) -> bool {
        match view {
            View::Complex(content) => (0..content.group.members.len())
                .any(|member| holds_value(content.get(member, 0), empty_counts)),
            View::Simple(Value::Str(text)) => empty_counts || !text.is_empty(),
            View::Simple(Value::Bytes(bytes)) => empty_counts || !bytes.is_empty(),
            View::Simple(_) | View::Nil => true,
            View::Blank | View::Invalid(_) => false,
        }
    }
    let (places, element) = (members.places, members.element(position));
    match (element.simple, places.is_separated()) {
        (Some(_), _) => false,
        (None, true) if element.keeps_empty => true,
        (None, true) if !places.is_due_after() => false,
        (None, is_postfix) => holds_value(members.open_view(position), is_postfix),
    }
}
