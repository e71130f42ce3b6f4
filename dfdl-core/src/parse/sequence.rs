//! Ordered sequences and their separators (section 14.2).

use dfdl_model::literal::Role;

use super::Parser;
use super::element::{Place, Rep};
use super::filling::Members;
use super::framing::Expected;
use super::framing::Initiated;
use crate::fault::{Halt, Res};
use crate::plan::{
    Count, Element, Group, GroupKind, Occurs, Order, Separator, SeparatorPosition,
    SeparatorSuppressionPolicy,
};
use crate::reflect::{Frame, Scope, Target};
use crate::run::is_potentially_trailing;

/// The separator of a sequence, and how far the sequence has come.
#[derive(Clone)]
pub(crate) struct Separators {
    pub expected: Option<Expected>,
    pub position: SeparatorPosition,
    pub suppression: SeparatorSuppressionPolicy,
    /// Whether anything has taken a place, so that an infix separator is due.
    pub started: bool,
    /// Whether the last separator was for something of zero length that could have been left out.
    pub dangling: bool,
    /// Where the separator that is due was last looked for in vain.
    pub missing_at: Option<u64>,
}

impl Separators {
    pub fn none() -> Self {
        Self {
            expected: None,
            position: SeparatorPosition::Infix,
            suppression: SeparatorSuppressionPolicy::AnyEmpty,
            started: false,
            dangling: false,
            missing_at: None,
        }
    }

    /// The separator that is due before the next occurrence.
    #[inline]
    pub fn before(&self) -> Option<&Expected> {
        let is_due = self.position == SeparatorPosition::Prefix
            || self.position == SeparatorPosition::Infix && self.started;
        self.expected.as_ref().filter(|_| is_due)
    }

    #[inline]
    pub fn after(&self) -> Option<&Expected> {
        self.expected
            .as_ref()
            .filter(|_| self.position == SeparatorPosition::Postfix)
    }

    /// Notes that an occurrence took a place.
    #[inline]
    pub fn advance(&mut self, dangles: bool) {
        self.dangling = dangles && (self.before().is_some() || self.after().is_some());
        self.started = true;
    }
}

impl<'a> Parser<'a, '_> {
    pub(super) fn sequence(
        &mut self,
        frame: &Frame<'_>,
        group: &Group,
        order: Order,
        separator: Option<&Separator>,
        target: &mut dyn Target<'a>,
    ) -> Res<()> {
        let mut separators = self.separators(frame, group, separator)?;
        let expected = separators.expected.clone();
        self.within(expected.as_ref(), |parser| {
            target.set_content(0, &mut |slots| {
                let mut members = Members {
                    group,
                    frame,
                    first: 0,
                    slots,
                };
                let outcome = match order {
                    Order::Ordered => parser.ordered(&mut members, 0, &mut separators),
                    Order::Floating | Order::Unordered => {
                        parser.unordered(&mut members, order, &mut separators)
                    }
                };
                parser.examine(&members, outcome)
            })
        })
    }

    #[inline]
    pub(super) fn separators(
        &mut self,
        frame: &Frame<'_>,
        group: &Group,
        separator: Option<&Separator>,
    ) -> Res<Separators> {
        let Some(&Separator {
            delimiter,
            position,
            suppression,
        }) = separator
        else {
            return Ok(Separators::none());
        };
        let expected = self.prepare(
            frame,
            Some(delimiter),
            group.framing.bit_order,
            Role::Separator,
        )?;
        Ok(Separators {
            expected,
            position,
            suppression,
            started: false,
            dangling: false,
            missing_at: None,
        })
    }

    /// Parses the members from `first` on.
    #[inline]
    pub(super) fn ordered(
        &mut self,
        members: &mut Members<'_, '_, 'a>,
        first: usize,
        separators: &mut Separators,
    ) -> Res<()> {
        for position in first..members.group.members.len() {
            self.member(
                members,
                position,
                separators,
                Initiated::member_of(members.group),
            )?;
        }
        if separators.dangling
            && separators.suppression == SeparatorSuppressionPolicy::TrailingEmptyStrict
        {
            return Err(self.fail(members.frame, None, || {
                "expected no separator for an empty element at the end of the sequence".to_owned()
            }));
        }
        Ok(())
    }

    /// On a failure, evaluates the discriminators of the group and its element, which see the
    /// members so far (section 9.5.2).
    #[inline]
    pub(super) fn examine(&mut self, members: &Members<'_, '_, 'a>, outcome: Res<()>) -> Res<()> {
        if outcome != Err(Halt::Failed) {
            return outcome;
        }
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
        Err(halt)
    }

    /// Parses all the occurrences of one member, with their separators.
    #[inline]
    pub(super) fn member(
        &mut self,
        members: &mut Members<'_, '_, 'a>,
        position: usize,
        separators: &mut Separators,
        initiated: Initiated,
    ) -> Res<()> {
        let group = members.group;
        let member = &group.members[position];
        let place = Place {
            group,
            position,
            member,
            index: 0,
            required: true,
            initiated,
        };
        match member.element {
            // Once the separators have run out, no optional element is there.
            Some(Element {
                occurs:
                    Occurs {
                        min: 0,
                        count: Count::Implicit,
                        ..
                    },
                ..
            }) if separators.missing_at == Some(self.pos)
                && separators.suppression != SeparatorSuppressionPolicy::Never =>
            {
                Ok(())
            }
            Some(element) if !matches!(element.occurs.count, Count::Once) => {
                self.occurrences(members, place, element, separators)
            }
            Some(element) if element.input_value().is_some() => self
                .required(members, place, &mut Separators::none())
                .map(drop),
            None if separators.expected.is_some()
                && separators.suppression != SeparatorSuppressionPolicy::Never
                && is_potentially_trailing(member) =>
            {
                self.suppressible_group(members, place, separators)
            }
            _ => self.required(members, place, separators).map(drop),
        }
    }

    /// Parses an occurrence that must be there.
    #[inline]
    pub(super) fn required(
        &mut self,
        members: &mut Members<'_, '_, 'a>,
        place: Place<'_>,
        separators: &mut Separators,
    ) -> Res<Rep> {
        self.separator(members.frame, place, separators.before())?;
        let rep = members.open(place.position, |frame, target| {
            self.term(Some(frame), place, target)
        })?;
        if rep == Rep::Valueless {
            return Err(self.valueless(members.frame, place));
        }
        members.slot(place.position).commit();
        self.separator(members.frame, place, separators.after())?;
        separators.advance(false);
        Ok(rep)
    }

    /// Reads a separator that is due, whose absence is blamed on the occurrence.
    #[inline]
    pub(super) fn separator(
        &mut self,
        parent: &Frame<'_>,
        place: Place<'_>,
        expected: Option<&Expected>,
    ) -> Res<()> {
        let Some(expected) = expected else {
            return Ok(());
        };
        self.expect(
            &Frame {
                parent: Some(parent),
                scope: Scope::Member {
                    member: place.member,
                    index: place.index,
                    owner: None,
                },
            },
            expected,
        )
    }

    /// Parses a nested group whose separator may be left out when it has zero length (section 14.2.2.3).
    fn suppressible_group(
        &mut self,
        members: &mut Members<'_, '_, 'a>,
        place: Place<'_>,
        separators: &mut Separators,
    ) -> Res<()> {
        let outside = self.pos;
        if let Some(before) = separators.before() {
            let Some(after) = self.find(before)? else {
                return self
                    .boxed(outside, |parser| {
                        parser.required(members, place, &mut Separators::none())
                    })
                    .map(drop);
            };
            self.pos = after;
        }
        let start = self.pos;
        self.required(members, place, &mut Separators::none())?;
        if self.pos > start {
            self.separator(members.frame, place, separators.after())?;
            separators.advance(false);
        } else if self.holds_place(separators)? {
            self.separator(members.frame, place, separators.after())?;
            separators.advance(true);
        } else {
            self.pos = outside;
        }
        Ok(())
    }

    /// Whether the data shows a place of zero length at the cursor: the absent representation
    /// (section 9.2.4), rather than no representation at all.
    pub(super) fn holds_place(&mut self, separators: &Separators) -> Res<bool> {
        let Some(expected) = &separators.expected else {
            return Ok(false);
        };
        if separators.before().is_some() {
            self.at_delimiter()
        } else {
            Ok(self.find(expected)?.is_some())
        }
    }
}
