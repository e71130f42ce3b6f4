//! Optional elements and arrays (section 16).

use super::Parser;
use super::element::{Place, Rep};
use super::framing::Initiated;
use super::members::Members;
use super::optional::Optional;
use crate::base::fault::{Fault, Halt, Res};
use crate::plan::{Count, Element, Logical, Occurs, Prop};
use crate::state::run::is_among;
use crate::state::view::{Frame, View};

/// How far an array has come.
#[derive(Clone, Copy, Default)]
pub(crate) struct Progress {
    /// The occurrences that are in the infoset.
    pub kept: usize,
    /// The places in the data so far, absent ones too.
    places: u64,
    /// The places that are no points of uncertainty.
    certain: u64,
    most: u64,
}

impl Progress {
    /// How many more places the array may have.
    pub(super) fn places_left(&self) -> usize {
        usize::try_from(self.most - self.places).unwrap_or(usize::MAX)
    }

    pub(super) fn keep(&mut self, count: usize) {
        self.kept += count;
        self.places += count as u64;
    }
}

impl<'a> Parser<'a, '_> {
    #[inline(never)]
    pub(super) fn occurrences(
        &mut self,
        members: &mut Members<'_, '_, 'a>,
        place: Place,
    ) -> Res<()> {
        let start = self.pos;
        let mut progress = self.begin_occurrences(members, place)?;
        let step = &members.table.steps[place.position];
        let may_stop = matches!(
            members.element(place.position).occurs.count,
            Count::StopValue(_)
        );
        while progress.places < progress.most {
            if !may_stop && self.narrow_next(members, place.position, step) {
                progress.keep(1);
            } else if progress.places >= progress.certain && self.separators_end(members) {
                members.lacks_separator_at = self.pos;
                break;
            } else if progress.places >= progress.certain
                && members.separator.is_none()
                && self.rules_out(&step.lead)
                || !self.next_occurrence(members, place, &mut progress)?
            {
                break;
            }
        }
        if self.run.options.validate {
            let member = &members.group.members[place.position];
            self.run
                .validate_count(member, progress.kept, members.frame, start);
        }
        Ok(())
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn begin_occurrences(
        &mut self,
        members: &Members<'_, '_, 'a>,
        place: Place,
    ) -> Res<Progress> {
        let Occurs { min, max, count } = *members.element(place.position).occurs;
        let (certain, most) = match count {
            Count::Once | Count::Fixed => (max, max),
            Count::Implicit => (min, max),
            Count::Parsed => (0, Occurs::UNBOUNDED),
            Count::StopValue(_) => (Occurs::UNBOUNDED, Occurs::UNBOUNDED),
            Count::Expression(count) => members.show(|parent| {
                let frame =
                    Frame::of_member(Some(parent), &members.group.members[place.position], 0);
                self.at(&frame, |site| site.count(Prop::Computed(count)))
                    .map(|count| (count, count))
            })?,
        };
        Ok(Progress {
            kept: 0,
            places: 0,
            certain,
            most,
        })
    }

    /// Parses up to the next occurrence that goes in the infoset, and tells whether there was one.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn next_occurrence(
        &mut self,
        members: &mut Members<'_, '_, 'a>,
        first: Place,
        progress: &mut Progress,
    ) -> Res<bool> {
        let (position, element) = (first.position, members.element(first.position));
        let (occurs, step) = (element.occurs, &members.table.steps[position]);
        let is_parsed = matches!(occurs.count, Count::Parsed);
        while progress.places < progress.most
            && !(is_parsed && progress.kept == 1 && members.is_full(position))
        {
            let start = self.pos;
            let initiated = if progress.places == 0 {
                first.initiated
            } else {
                Initiated::member_of(members.group)
            };
            let place = Place {
                position,
                index: progress.kept,
                required: true,
                initiated,
            };
            let outcome = match occurs.count {
                Count::StopValue(values) => self.until_stop(members, place, element, values)?,
                _ if progress.places < progress.certain => self
                    .required_apart(members, place)
                    .map(|()| Optional::Kept)?,
                _ => {
                    let required = (progress.kept as u64) < occurs.min;
                    let place = Place {
                        required,
                        initiated: initiated.uncertain(),
                        ..place
                    };
                    self.optional(members, place, step, progress.most != Occurs::UNBOUNDED)?
                }
            };
            if !self.end_place(members, place, start, outcome)? {
                return Ok(false);
            }
            progress.places += 1;
            if outcome == Optional::Kept {
                progress.kept += 1;
                return Ok(true);
            }
        }
        Ok(false)
    }

    /// Ends the place that began at `start`, and tells whether the data had one.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn end_place(
        &mut self,
        members: &mut Members<'_, '_, 'a>,
        place: Place,
        start: u64,
        outcome: Optional,
    ) -> Res<bool> {
        if outcome == Optional::Missing {
            let count = &members.element(place.position).occurs.count;
            if !members.places.is_never_suppressed() || !matches!(count, Count::Implicit) {
                return Ok(false);
            }
            self.separator_before(members, place)?;
            self.separator_after(members, place)?;
            members.places.advance(false);
        }
        self.spend(members.frame, 0)?;
        if self.pos == start {
            self.count_empty(members.frame)?;
        }
        Ok(true)
    }

    #[cold]
    fn count_empty(&mut self, frame: &Frame<'_>) -> Res<()> {
        let left = self.empties.checked_sub(1).ok_or(Fault::limit(
            "too many occurrences consume no data (`Limits::empty_occurrences`)",
        ));
        self.empties = self.settle(frame, left)?;
        Ok(())
    }

    /// Parses an occurrence, or the stop value that ends the array (section 16.1.5).
    #[inline(never)]
    fn until_stop(
        &mut self,
        members: &mut Members<'_, '_, 'a>,
        place: Place,
        element: &Element,
        values: &[Logical],
    ) -> Res<Optional> {
        let outside = self.checkpoint();
        self.separator_before(members, place)?;
        let place = Place {
            required: (place.index as u64) < element.occurs.min,
            ..place
        };
        let (inside, uncertain) = (self.checkpoint(), self.uncertain);
        let outcome = match self.occurrence(members, place) {
            // An absent occurrence is no error, even a required one (section 16.7).
            Err(Halt::Failed) if self.uncertain == uncertain => {
                self.reset(inside);
                if self.pos == self.end || !self.holds_place(members)? {
                    return Err(Halt::Failed);
                }
                self.suppress();
                Optional::Absent
            }
            Err(halt) => return Err(halt),
            Ok(rep) => match (element.simple, members.open_view(place.position)) {
                (Some(simple), View::Simple(value)) if is_among(values, simple.ty, &value) => {
                    Optional::Missing
                }
                _ if rep == Rep::Valueless
                    || rep == Rep::Empty && !place.required && self.pos == inside.pos =>
                {
                    Optional::Absent
                }
                _ => Optional::Kept,
            },
        };
        if outcome == Optional::Kept {
            self.commit(members, place.position)?;
        } else {
            members.clear(place.position);
            self.run.findings.truncate(outside.findings);
        }
        self.separator_after(members, place)?;
        let is_first_place = members.places.is_separated() && !members.places.is_due_before();
        if outcome != Optional::Missing && self.pos == outside.pos && !is_first_place {
            let name = members.group.members[place.position].name.local;
            return Err(self.fail(members.frame, self.rest(None), || {
                format!("expected the stop value of `{name}`")
            }));
        }
        members.places.advance(false);
        Ok(outcome)
    }
}
