//! Optional elements and arrays (section 16).

use dfdl_model::value::Value;

use super::element::{Place, Rep};
use super::filling::Members;
use super::framing::Initiated;
use super::sequence::Separators;
use super::{Attempt, Mark, Parser};
use crate::fault::{Fault, Halt, Res};
use crate::plan::{Count, Element, Group, Logical, Occurs, Prop, SeparatorSuppressionPolicy};
use crate::reflect::{Frame, Scope, View};
use crate::run::is_among;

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
    pub(super) fn room(&self) -> usize {
        usize::try_from(self.most - self.places).unwrap_or(usize::MAX)
    }

    pub(super) fn keep(&mut self, count: usize) {
        self.kept += count;
        self.places += count as u64;
    }
}

/// What became of an occurrence that need not be there.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Optional {
    Kept,
    /// It has a place in the data, but nothing for the infoset.
    Absent,
    Missing,
}

impl<'a> Parser<'a, '_> {
    #[inline]
    pub(super) fn occurrences(
        &mut self,
        members: &mut Members<'_, '_, 'a>,
        place: Place<'_>,
        element: &Element,
        separators: &mut Separators,
    ) -> Res<()> {
        let start = self.pos;
        let mut progress = self.begin_occurrences(members, place, element)?;
        while self.next_occurrence(members, place, element, separators, &mut progress)? {}
        if self.run.options.validate {
            self.run
                .validate_count(place.member, progress.kept, members.frame, start);
        }
        Ok(())
    }

    #[inline]
    pub(super) fn begin_occurrences(
        &mut self,
        members: &Members<'_, '_, 'a>,
        place: Place<'_>,
        element: &Element,
    ) -> Res<Progress> {
        let Occurs { min, max, count } = *element.occurs;
        let (certain, most) = match count {
            Count::Once | Count::Fixed => (max, max),
            Count::Implicit => (min, max),
            Count::Parsed => (0, Occurs::UNBOUNDED),
            Count::StopValue(_) => (Occurs::UNBOUNDED, Occurs::UNBOUNDED),
            Count::Expression(count) => members.show(|parent| {
                let frame = Frame {
                    parent: Some(parent),
                    scope: Scope::Member {
                        member: place.member,
                        index: 0,
                        owner: None,
                    },
                };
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
    #[inline]
    pub(super) fn next_occurrence(
        &mut self,
        members: &mut Members<'_, '_, 'a>,
        place: Place<'_>,
        element: &Element,
        separators: &mut Separators,
        progress: &mut Progress,
    ) -> Res<bool> {
        let occurs = element.occurs;
        let is_parsed = matches!(occurs.count, Count::Parsed);
        while progress.places < progress.most
            && !(is_parsed && progress.kept == 1 && members.is_full(place.position))
        {
            let start = self.pos;
            let place = Place {
                index: progress.kept,
                initiated: if progress.places == 0 {
                    place.initiated
                } else {
                    Initiated::member_of(place.group)
                },
                ..place
            };
            let outcome = match occurs.count {
                Count::StopValue(values) => {
                    self.until_stop(members, place, element, values, separators)?
                }
                _ if progress.places < progress.certain => self
                    .required(members, place, separators)
                    .map(|_| Optional::Kept)?,
                _ => {
                    let required = (progress.kept as u64) < occurs.min;
                    let place = Place {
                        required,
                        initiated: place.initiated.uncertain(),
                        ..place
                    };
                    self.optional(
                        members,
                        place,
                        separators,
                        progress.most != Occurs::UNBOUNDED,
                    )?
                }
            };
            let is_unsuppressed =
                separators.suppression == SeparatorSuppressionPolicy::Never && !is_parsed;
            match outcome {
                Optional::Missing
                    if is_unsuppressed
                        && separators.expected.is_some()
                        && !matches!(occurs.count, Count::StopValue(_)) =>
                {
                    self.separator(
                        members.frame,
                        place,
                        separators.before().or(separators.after()),
                    )?;
                    separators.advance(false);
                }
                Optional::Missing => return Ok(false),
                Optional::Kept | Optional::Absent => {}
            }
            progress.places += 1;
            self.spend(members.frame, 0)?;
            if self.pos == start {
                self.count_empty(members.frame)?;
            }
            if outcome == Optional::Kept {
                progress.kept += 1;
                return Ok(true);
            }
        }
        Ok(false)
    }

    #[cold]
    fn count_empty(&mut self, frame: &Frame<'_>) -> Res<()> {
        let left = self.empties.checked_sub(1).ok_or(Fault::limit(
            "too many occurrences consume no data (`Limits::empty_occurrences`)",
        ));
        self.empties = self.settle(frame, left)?;
        Ok(())
    }

    /// Parses an occurrence at a point of uncertainty. A bounded array may hold nils that take no room.
    #[inline]
    pub(super) fn optional(
        &mut self,
        members: &mut Members<'_, '_, 'a>,
        place: Place<'_>,
        separators: &mut Separators,
        is_bounded: bool,
    ) -> Res<Optional> {
        let outside = self.mark();
        if let Some(before) = separators.before() {
            let Some(after) = self.find(before)? else {
                separators.missing_at = Some(self.pos);
                return Ok(Optional::Missing);
            };
            self.pos = after;
        }
        let inside = Mark {
            pos: self.pos,
            ..outside
        };
        let attempt = members.open(place.position, |frame, target| {
            let attempt = self.attempt(frame, |parser| {
                let rep = parser.term(Some(frame), place, target)?;
                let is_zero_length = parser.pos == inside.pos;
                parser.separator(frame, place, separators.after())?;
                Ok((rep, is_zero_length))
            });
            let keeps = match attempt {
                Ok(Attempt::Exists((Rep::Valueless, _))) => false,
                Ok(Attempt::Exists((Rep::Empty, true)))
                    if !place.required && !is_telling(target.view(), separators) =>
                {
                    false
                }
                // An unbounded array must make progress (section 16.6), which a first separator is yet to show.
                Ok(Attempt::Exists(_)) => {
                    is_bounded
                        || self.pos > outside.pos
                        || separators.expected.is_some()
                        || place.index == 0 && place.required
                }
                Ok(Attempt::Missing) | Err(_) => false,
            };
            if !keeps {
                target.clear();
            }
            attempt.map(|attempt| (attempt, keeps))
        })?;
        match attempt {
            (Attempt::Exists((_, is_zero_length)), true) => {
                members.slot(place.position).commit();
                separators.advance(is_zero_length && !place.required);
                Ok(Optional::Kept)
            }
            (Attempt::Exists((_, is_zero_length)), false) => {
                // What is not in the infoset has no findings, but its variables stay set (section 9.4.2).
                self.run.findings.truncate(outside.findings);
                if is_zero_length
                    && separators.after().is_none()
                    && (!self.holds_place(separators)?
                        || self.was_terminator(place.group, separators, outside.pos)?)
                {
                    self.pos = outside.pos;
                    return Ok(Optional::Missing);
                }
                separators.advance(is_zero_length);
                Ok(Optional::Absent)
            }
            (Attempt::Missing, _) => {
                self.suppress();
                self.reset(inside);
                if place.required
                    || !self.holds_place(separators)?
                    || self.was_terminator(place.group, separators, outside.pos)?
                {
                    self.reset(outside);
                    return Ok(Optional::Missing);
                }
                self.separator(members.frame, place, separators.after())?;
                separators.advance(true);
                Ok(Optional::Absent)
            }
        }
    }

    /// Whether the separator just read at `at` is better taken for the sequence's terminator,
    /// spelt the same, since no other separator follows (section 12.3.2, rule 3).
    fn was_terminator(&mut self, group: &Group, separators: &Separators, at: u64) -> Res<bool> {
        let Some(own) = separators
            .before()
            .filter(|_| group.framing.terminator.is_some())
        else {
            return Ok(false);
        };
        Ok(self
            .run
            .delimiters
            .show(|scope| scope.outer_is_at(self.window(), at))
            && self.find(own)?.is_none())
    }

    /// Parses an occurrence, or the stop value that ends the array (section 16.1.5).
    fn until_stop(
        &mut self,
        members: &mut Members<'_, '_, 'a>,
        place: Place<'_>,
        element: &Element,
        values: &[Logical],
        separators: &mut Separators,
    ) -> Res<Optional> {
        let outside = self.mark();
        self.separator(members.frame, place, separators.before())?;
        let place = Place {
            required: (place.index as u64) < element.occurs.min,
            ..place
        };
        let (inside, uncertain) = (self.mark(), self.uncertain);
        let outcome = members.open(place.position, |frame, target| {
            let rep = self.term(Some(frame), place, target)?;
            let stops = match (element.simple, target.view()) {
                (Some(simple), View::Simple(value)) => is_among(values, simple.ty, &value),
                _ => false,
            };
            let adds_nothing = rep == Rep::Valueless
                || rep == Rep::Empty && !place.required && self.pos == inside.pos;
            if !stops && !adds_nothing {
                return Ok(Optional::Kept);
            }
            target.clear();
            self.run.findings.truncate(outside.findings);
            Ok(if stops {
                Optional::Missing
            } else {
                Optional::Absent
            })
        });
        let outcome = match outcome {
            // An absent occurrence is no error, even a required one (section 16.7).
            Err(Halt::Failed) if self.uncertain == uncertain => {
                self.reset(inside);
                if self.pos == self.end || !self.holds_place(separators)? {
                    return Err(Halt::Failed);
                }
                self.suppress();
                Optional::Absent
            }
            outcome => outcome?,
        };
        if outcome == Optional::Kept {
            members.slot(place.position).commit();
        }
        self.separator(members.frame, place, separators.after())?;
        if outcome != Optional::Missing
            && self.pos == outside.pos
            && (separators.started || separators.expected.is_none())
        {
            return Err(self.fail(members.frame, self.rest(None), || {
                format!("expected the stop value of `{}`", place.member.name.local)
            }));
        }
        separators.advance(false);
        Ok(outcome)
    }
}

/// Whether an optional complex occurrence of zero length is kept, although section 9.4.2.4 drops
/// it. Published schemas rely on it for a blank line that holds an empty field, and where there is
/// no separator, for content that is nil or calculated.
fn is_telling(view: View<'_>, separators: &Separators) -> bool {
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
    let is_postfix = separators.after().is_some();
    matches!(view, View::Complex(_))
        && (is_postfix || separators.expected.is_none())
        && holds_value(view, is_postfix)
}
