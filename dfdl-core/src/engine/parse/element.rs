//! One occurrence of an element, with its statements and its validation (section 9.5).

use super::Parser;
use super::framing::Initiated;
use super::members::{Members, Single};
use super::narrow::Sink;
use super::table::{PLAIN_STEP, Step};
use crate::base::fault::{Fault, Halt, Res};
use crate::engine::reflect::Target;
use crate::plan::{Element, Group, Member, Statements};
use crate::state::run::{DOCUMENT, Event};
use crate::state::view::{Content, Frame, Scope, View};
use crate::value::delimiter::InScope;

/// Which occurrence of which member of a group is being parsed.
#[derive(Clone, Copy)]
pub(super) struct Place {
    pub position: usize,
    pub index: usize,
    /// Whether an empty representation takes a default.
    pub required: bool,
    pub initiated: Initiated,
}

impl Place {
    /// The one occurrence of a required member.
    #[inline(always)]
    pub fn only(position: usize, initiated: Initiated) -> Self {
        Self {
            position,
            index: 0,
            required: true,
            initiated,
        }
    }
}

/// All that the routines for one occurrence of an element share.
pub(super) struct Occurrence<'o> {
    pub frame: &'o Frame<'o>,
    pub group: &'o Group<'o>,
    pub member: &'o Member<'o>,
    pub element: &'o Element<'o>,
    pub step: &'o Step,
    /// The delimiters around it.
    pub scope: &'o InScope<'o>,
    pub place: Place,
}

impl<'o> Occurrence<'o> {
    /// An element that is no member of a group, such as a length prefix, for finding its content.
    pub fn apart(frame: &'o Frame<'o>, element: &'o Element<'o>, scope: &'o InScope<'o>) -> Self {
        Self {
            frame,
            group: &DOCUMENT,
            member: &DOCUMENT.members[0],
            element,
            step: &PLAIN_STEP,
            scope,
            place: Place::only(0, Initiated::default()),
        }
    }
}

/// The representation that an occurrence turned out to have.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Rep {
    Normal,
    Nil,
    Empty,
    /// Empty, with no value to put in the infoset.
    Valueless,
}

impl Rep {
    /// That of complex content.
    #[inline(always)]
    pub fn of_length(bits: u64) -> Self {
        if bits == 0 { Self::Empty } else { Self::Normal }
    }
}

impl<'a> Parser<'a, '_> {
    /// Whether framing that is only alignment needs no fill at the cursor.
    #[inline(always)]
    pub(super) fn is_aligned(&self, only_alignment: Option<u64>) -> bool {
        matches!(only_alignment, Some(mask) if self.origin.wrapping_add(self.pos) & mask == 0)
    }

    /// Whether an observer or an expression asks about the occurrences of a member.
    #[inline(always)]
    pub(super) fn is_watched(&mut self, member: &Member) -> bool {
        self.explaining || self.run.lengths.is_wanted_name(member.name.key)
    }

    /// Parses and keeps an occurrence by its narrow routine alone, and tells whether that could.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn narrow_occurrence(
        &mut self,
        members: &mut Members<'_, '_, 'a>,
        position: usize,
        step: &Step,
    ) -> bool {
        let (true, Some(narrow)) = (step.is_narrow, &step.narrow) else {
            return false;
        };
        let (member, scope) = (&members.group.members[position], members.scope);
        let (Some(element), false) = (member.element, self.is_watched(member)) else {
            return false;
        };
        let sink = &mut match self.run.options.validate && step.has_facets {
            true => Sink::Validated(members.slot(position)),
            false => Sink::Slot(members.slot(position)),
        };
        self.is_aligned(step.framing.only_alignment) && narrow.read(self, element, scope, sink)
    }

    /// Parses one occurrence of an element or a nested group into its slot's open place.
    #[inline(never)]
    pub(super) fn occurrence(
        &mut self,
        members: &mut Members<'_, '_, 'a>,
        place: Place,
    ) -> Res<Rep> {
        let (group, scope) = (members.group, members.scope);
        let (member, step) = (
            &group.members[place.position],
            &members.table.steps[place.position],
        );
        members.open(
            place.position,
            #[inline(always)]
            |parent, target| {
                let frame = &Frame::of_member(Some(parent), member, place.index);
                let is_only_group = step.is_only_group
                    && !self.is_watched(member)
                    && self.is_aligned(step.framing.only_alignment);
                if !is_only_group {
                    let element = member.element.unwrap_or(&Element::PLAIN);
                    return self.term(
                        &Occurrence {
                            frame,
                            group,
                            member,
                            element,
                            step,
                            scope,
                            place,
                        },
                        target,
                    );
                }
                let (start, is_element) = (self.pos, member.element.is_some());
                let initiated = if is_element {
                    Initiated::default()
                } else {
                    place.initiated
                };
                match self.group(frame, (member, step), scope, target, initiated) {
                    Ok(()) if is_element => Ok(Rep::of_length(self.pos - start)),
                    Ok(()) => Ok(Rep::Normal),
                    Err(halt) => {
                        target.clear();
                        Err(halt)
                    }
                }
            },
        )
    }

    /// The same, whatever the member is like.
    #[inline(never)]
    pub(super) fn term(&mut self, at: &Occurrence<'_>, target: &mut dyn Target<'a>) -> Res<Rep> {
        let start = self.pos;
        if self.explaining {
            self.observe(at.frame, Event::Began);
        }
        let outcome = match at.member.element {
            Some(_) => self.element(at, target),
            None => self
                .group(
                    at.frame,
                    (at.member, at.step),
                    at.scope,
                    target,
                    at.place.initiated,
                )
                .map(|()| Rep::Normal),
        };
        if self.explaining {
            let event = match outcome {
                Ok(_) => Event::Parsed(target.view()),
                Err(_) => Event::Failed(self.failure.as_ref()),
            };
            self.observe(at.frame, event);
            if at.member.hidden && outcome.is_ok() {
                self.hidden.start = if self.hidden.end == start {
                    self.hidden.start
                } else {
                    start
                };
                self.hidden.end = self.pos;
            }
        }
        if outcome.is_err() {
            target.clear();
        }
        outcome
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn element(&mut self, at: &Occurrence<'_>, target: &mut dyn Target<'a>) -> Res<Rep> {
        let (frame, start, statements) = (at.frame, self.pos, at.element.statements);
        if let Some(statements) = statements {
            self.pattern_asserts(frame, statements, at.element.framing.bit_order)?;
            if at.step.discriminates_early {
                self.discriminate_early(frame, statements)?;
            }
        }
        let rep = match (self.representation(at, target), statements) {
            (Ok(Rep::Valueless), _) => return Ok(Rep::Valueless),
            (Ok(rep), _) => rep,
            (Err(Halt::Failed), Some(statements)) if !std::mem::take(&mut self.examined) => {
                return Err(self.discriminate_despite_failure(frame, statements));
            }
            (Err(halt), _) => return Err(halt),
        };
        if let Some(statements) = statements {
            self.element_statements(at, statements, target, start)?;
        }
        if at.step.has_facets
            && self.run.options.validate
            && let (Some(simple), View::Simple(value)) = (at.element.simple, target.view())
        {
            let checked = self.run.validate_value(simple, &value, frame, start);
            self.settle(frame, checked)?;
        }
        Ok(rep)
    }

    /// Runs the statements that see the element's own value.
    fn element_statements(
        &mut self,
        at: &Occurrence<'_>,
        statements: &Statements,
        target: &dyn Target<'a>,
        start: u64,
    ) -> Res<()> {
        let Place {
            position, index, ..
        } = at.place;
        let single = Single { target, index };
        let content = Content {
            group: at.group,
            fields: Some(&single),
            base: 0,
        };
        let done = Frame {
            parent: at.frame.parent,
            scope: Scope::Member {
                member: at.member,
                index,
                owner: Some((content, position)),
            },
        };
        if !statements.set_variables.is_empty() {
            let ahead = self.ahead();
            let set = self.run.set_variables(statements, &done, ahead);
            self.settle(at.frame, set)?;
        }
        self.expression_asserts(&done, statements, start)
    }

    /// The failure of a required occurrence at `start` that put nothing in the infoset.
    #[cold]
    pub(super) fn valueless(
        &mut self,
        members: &Members<'_, '_, 'a>,
        place: Place,
        start: u64,
    ) -> Halt {
        let reached = std::mem::replace(&mut self.pos, start);
        let fault = Fault::processing("expected a value, and the element is empty");
        let halt = self.fault(&members.frame_of(place), fault, None);
        self.pos = reached;
        halt
    }
}
