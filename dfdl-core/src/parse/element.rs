//! One occurrence of an element, with its statements and its validation (section 9.5).

use super::Parser;
use super::filling::Single;
use super::framing::Initiated;
use crate::fault::{Fault, Halt, Res};
use crate::plan::{Element, Group, Member};
use crate::reflect::{Content, Frame, Scope, Target, View};
use crate::run::Event;

/// Which occurrence of which member is being parsed.
#[derive(Clone, Copy)]
pub(super) struct Place<'p> {
    pub group: &'p Group<'p>,
    pub position: usize,
    pub member: &'p Member<'p>,
    pub index: usize,
    /// Whether an empty representation takes a default.
    pub required: bool,

    pub initiated: Initiated,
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

impl<'a> Parser<'a, '_> {
    /// Parses one occurrence of an element or a nested group into `target`.
    pub(super) fn term(
        &mut self,
        parent: Option<&Frame<'_>>,
        place: Place<'_>,
        target: &mut dyn Target<'a>,
    ) -> Res<Rep> {
        let frame = Frame {
            parent,
            scope: Scope::Member {
                member: place.member,
                index: place.index,
                owner: None,
            },
        };
        if self.explaining {
            self.observe(&frame, Event::Began);
        }
        let outcome = match place.member.element {
            Some(element) => self.element(&frame, place, element, target),
            None => self
                .group(&frame, place.member, target, place.initiated)
                .map(|()| Rep::Normal),
        };
        if self.explaining {
            self.observe(
                &frame,
                match outcome {
                    Ok(_) => Event::Parsed(target.view()),
                    Err(_) => Event::Failed(self.failure.as_ref()),
                },
            );
        }
        if outcome.is_err() {
            target.clear();
        }
        outcome
    }

    #[inline]
    fn element(
        &mut self,
        frame: &Frame<'_>,
        place: Place<'_>,
        element: &Element,
        target: &mut dyn Target<'a>,
    ) -> Res<Rep> {
        let start = self.pos;
        let Some(statements) = element.statements else {
            let rep = self.representation(frame, place, element, target)?;
            self.validate(frame, element, target, start)?;
            return Ok(rep);
        };
        self.pattern_asserts(frame, statements, element.framing.bit_order)?;
        if self.is_discriminated_against(frame, place.member) {
            return Err(self.refused(frame, statements));
        }
        let rep = match self.representation(frame, place, element, target) {
            Ok(Rep::Valueless) => return Ok(Rep::Valueless),
            Ok(rep) => rep,
            Err(Halt::Failed) if !std::mem::take(&mut self.examined) => {
                return Err(self.discriminate_despite_failure(frame, statements));
            }
            Err(halt) => return Err(halt),
        };
        let single = Single {
            target,
            index: place.index,
        };
        let owner = Some((
            Content {
                group: place.group,
                fields: Some(&single),
                base: 0,
            },
            place.position,
        ));
        let done = Frame {
            parent: frame.parent,
            scope: Scope::Member {
                member: place.member,
                index: place.index,
                owner,
            },
        };
        if !statements.set_variables.is_empty() {
            let ahead = self.ahead();
            let set = self.run.set_variables(statements, &done, ahead);
            self.settle(frame, set)?;
        }
        self.expression_asserts(&done, statements, start)?;
        self.validate(frame, element, target, start)?;
        Ok(rep)
    }

    #[inline]
    fn validate(
        &mut self,
        frame: &Frame<'_>,
        element: &Element,
        target: &dyn Target<'a>,
        start: u64,
    ) -> Res<()> {
        if self.run.options.validate
            && let (Some(simple), View::Simple(value)) = (element.simple, target.view())
        {
            let checked = self.run.validate_value(simple, &value, frame, start);
            self.settle(frame, checked)?;
        }
        Ok(())
    }

    /// The failure of a required occurrence that put nothing in the infoset.
    pub(super) fn valueless(&mut self, parent: &Frame<'_>, place: Place<'_>) -> Halt {
        let frame = Frame {
            parent: Some(parent),
            scope: Scope::Member {
                member: place.member,
                index: place.index,
                owner: None,
            },
        };
        self.fault(
            &frame,
            Fault::processing("expected a value, and the element is empty"),
            None,
        )
    }
}
