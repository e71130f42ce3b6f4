//! Writing the members of a sequence, with their separators (sections 14.2.3 and 16).

use dfdl_model::literal::Role;

use super::Unparser;
use super::framing::Ready;
use crate::fault::Res;
use crate::plan::{
    Count, Element, Logical, Member, Occurs, Prop, Separator, SeparatorPosition,
    SeparatorSuppressionPolicy,
};
use crate::reflect::{Content, Frame, Scope, View};
use crate::run::{is_among, is_potentially_trailing, logical_value};

/// The separator of a sequence, and how far the sequence has come.
#[derive(Clone)]
pub(crate) struct Separators {
    pub ready: Option<Ready>,
    position: SeparatorPosition,
    suppression: SeparatorSuppressionPolicy,
    started: bool,
    /// The places of absent occurrences, whose separators are due if anything follows.
    owed: u64,
    /// The end of what must stay. What lies after it is trailing and has zero length.
    pub firm: u64,
}

impl Separators {
    pub fn none() -> Self {
        Self {
            ready: None,
            position: SeparatorPosition::Infix,
            suppression: SeparatorSuppressionPolicy::AnyEmpty,
            started: false,
            owed: 0,
            firm: 0,
        }
    }
}

impl Unparser {
    pub(super) fn sequence(
        &mut self,
        frame: &Frame<'_>,
        content: Content<'_>,
        separator: Option<&'static Separator>,
    ) -> Res<()> {
        let mut separators = self.separators(frame, content, separator)?;
        let ready = separators.ready.clone();
        self.within(ready.as_ref(), |unparser| {
            (0..content.group.members.len())
                .try_for_each(|position| unparser.member(frame, content, position, &mut separators))
        })?;
        self.end_sequence(frame, content, &mut separators)
    }

    #[inline]
    pub(super) fn separators(
        &mut self,
        frame: &Frame<'_>,
        content: Content<'_>,
        separator: Option<&'static Separator>,
    ) -> Res<Separators> {
        let Some(&Separator {
            delimiter,
            position,
            suppression,
        }) = separator
        else {
            return Ok(Separators::none());
        };
        let ready = self.prepare(
            frame,
            Some(delimiter),
            content.group.framing.bit_order,
            Some(Role::Separator),
        )?;
        Ok(Separators {
            ready,
            position,
            suppression,
            started: false,
            owed: 0,
            firm: self.pos(),
        })
    }

    #[inline]
    pub(super) fn end_sequence(
        &mut self,
        frame: &Frame<'_>,
        content: Content<'_>,
        separators: &mut Separators,
    ) -> Res<()> {
        match separators.suppression {
            SeparatorSuppressionPolicy::Never => self.pay(frame, content, separators)?,
            SeparatorSuppressionPolicy::TrailingEmpty
            | SeparatorSuppressionPolicy::TrailingEmptyStrict => self.truncate(separators.firm),
            SeparatorSuppressionPolicy::AnyEmpty => {}
        }
        Ok(())
    }

    /// Writes all the occurrences of one member.
    #[inline]
    pub(super) fn member(
        &mut self,
        frame: &Frame<'_>,
        content: Content<'_>,
        position: usize,
        separators: &mut Separators,
    ) -> Res<()> {
        let member = &content.group.members[position];
        let view = || content.augmented(position, 0);
        match member.element {
            Some(element) if !matches!(element.occurs.count, Count::Once) => {
                self.occurrences(frame, content, position, element, separators)
            }
            Some(element) if element.input_value().is_some() => {
                self.term(frame, content, position, 0, view())
            }
            Some(_) => self.separated(frame, content, separators, false, |unparser| {
                unparser.term(frame, content, position, 0, view())
            }),
            None => {
                let suppressible = separators.ready.is_some() && is_potentially_trailing(member);
                self.separated(frame, content, separators, suppressible, |unparser| {
                    unparser.term(frame, content, position, 0, view())
                })
            }
        }
    }

    fn occurrences(
        &mut self,
        frame: &Frame<'_>,
        content: Content<'_>,
        position: usize,
        element: &'static Element,
        separators: &mut Separators,
    ) -> Res<()> {
        let start = self.pos();
        let stored = content.augmented_count(position);
        self.check_count(frame, content, position, element, stored)?;
        // Required occurrences that are missing take the default (section 9.4.3).
        let has_default = element
            .simple
            .is_some_and(|simple| simple.default.is_some())
            || element.nil.is_some_and(|nil| nil.is_default);
        let count = if has_default {
            stored.max(element.occurs.min as usize)
        } else {
            stored
        };
        for index in 0..count {
            self.occurrence(frame, content, position, element, index, separators)?;
        }
        self.end_occurrences(frame, content, position, element, count, separators)?;
        if self.run.options.validate {
            self.run.validate_count(
                &content.group.members[position],
                count,
                frame,
                self.origin.wrapping_add(start),
            );
        }
        Ok(())
    }

    #[inline]
    pub(super) fn occurrence(
        &mut self,
        frame: &Frame<'_>,
        content: Content<'_>,
        position: usize,
        element: &'static Element,
        index: usize,
        separators: &mut Separators,
    ) -> Res<()> {
        let (occurs, view) = (element.occurs, content.augmented(position, index));
        let suppressible = match occurs.count {
            Count::Implicit | Count::Parsed => index as u64 >= occurs.min,
            Count::StopValue(values) => self
                .check_not_stop(
                    frame,
                    &content.group.members[position],
                    element,
                    values,
                    &view,
                )
                .map(|()| index as u64 >= occurs.min)?,
            Count::Once | Count::Fixed | Count::Expression(_) => false,
        };
        self.separated(frame, content, separators, suppressible, |unparser| {
            unparser.term(frame, content, position, index, view)
        })?;
        self.room(frame, 0)
    }

    /// Checks the number of occurrences that were written, and writes what follows the last.
    pub(super) fn end_occurrences(
        &mut self,
        frame: &Frame<'_>,
        content: Content<'_>,
        position: usize,
        element: &'static Element,
        count: usize,
        separators: &mut Separators,
    ) -> Res<()> {
        let (
            Occurs {
                min,
                max,
                count: kind,
            },
            name,
        ) = (*element.occurs, content.group.members[position].name.local);
        match (kind, element.simple) {
            (Count::Fixed | Count::Implicit, _) if (count as u64) < min => Err(self.fail(
                frame,
                format!("expected at least {min} of `{name}`, found {count}"),
            )),
            (Count::Fixed | Count::Implicit, _) if count as u64 > max => Err(self.fail(
                frame,
                format!("expected at most {max} of `{name}`, found {count}"),
            )),
            (Count::Implicit, _)
                if separators.suppression != SeparatorSuppressionPolicy::AnyEmpty
                    && max != Occurs::UNBOUNDED =>
            {
                separators.owed = separators.owed.saturating_add(max - count as u64);
                Ok(())
            }
            (Count::StopValue([stop, ..]), Some(simple)) => {
                let stop = self.settle(frame, logical_value(*stop, simple.ty))?;
                let findings = self.run.findings.len();
                self.separated(frame, content, separators, false, |unparser| {
                    unparser.term(frame, content, position, count, View::Simple(stop))
                })?;
                self.run.findings.truncate(findings);
                Ok(())
            }
            _ => Ok(()),
        }
    }

    /// In strict unparsing, refuses a stored count that would read back another number of occurrences.
    #[inline]
    pub(super) fn check_count(
        &mut self,
        parent: &Frame<'_>,
        content: Content<'_>,
        position: usize,
        element: &'static Element,
        stored: usize,
    ) -> Res<()> {
        let (true, Count::Expression(expression)) = (self.strict, element.occurs.count) else {
            return Ok(());
        };
        let member = &content.group.members[position];
        let frame = Frame {
            parent: Some(parent),
            scope: Scope::Member {
                member,
                index: 0,
                owner: Some((content, position)),
            },
        };
        match self.at(&frame, |site| site.count(Prop::Computed(expression)))? {
            Some(count) if count != stored as u64 => {
                let name = member.name.local;
                Err(self.fail(
                    parent,
                    format!(
                        "`{name}` occurs {stored} times, and its count `{}` is {count}",
                        expression.text
                    ),
                ))
            }
            _ => Ok(()),
        }
    }

    fn check_not_stop(
        &mut self,
        frame: &Frame<'_>,
        member: &Member,
        element: &Element,
        values: &[Logical],
        view: &View<'_>,
    ) -> Res<()> {
        if let (Some(simple), View::Simple(value)) = (element.simple, view)
            && is_among(values, simple.ty, value)
        {
            return Err(self.fail(
                frame,
                format!("`{}` holds its stop value, {value}", member.name.local),
            ));
        }
        Ok(())
    }

    /// Writes an occurrence with its separator. A suppressible one of zero length may lose it.
    #[inline]
    fn separated(
        &mut self,
        frame: &Frame<'_>,
        content: Content<'_>,
        separators: &mut Separators,
        suppressible: bool,
        write: impl FnOnce(&mut Self) -> Res<()>,
    ) -> Res<()> {
        if separators.ready.is_none() {
            return write(self);
        }
        if separators.owed > 0 {
            self.pay(frame, content, separators)?;
        }
        let (outside, started) = (self.pos(), separators.started);
        self.separator(frame, content, separators, false)?;
        let (start, doubts) = (self.pos(), self.doubts);
        write(self)?;
        let vanishes = suppressible && self.pos() == start && self.doubts == doubts;
        if vanishes && separators.suppression == SeparatorSuppressionPolicy::AnyEmpty {
            self.truncate(outside);
            separators.started = started;
            return Ok(());
        }
        self.separator(frame, content, separators, true)?;
        if !vanishes {
            separators.firm = self.pos();
        }
        Ok(())
    }

    /// Writes the separator that is due before an occurrence, or after it.
    #[inline]
    pub(super) fn separator(
        &mut self,
        frame: &Frame<'_>,
        content: Content<'_>,
        separators: &mut Separators,
        after: bool,
    ) -> Res<()> {
        let is_due = match separators.position {
            SeparatorPosition::Prefix => !after,
            SeparatorPosition::Infix => !after && std::mem::replace(&mut separators.started, true),
            SeparatorPosition::Postfix => after,
        };
        self.delimiter(
            frame,
            content.group.framing,
            separators.ready.as_ref().filter(|_| is_due),
        )
    }

    /// Writes the separators of the absent occurrences so far.
    pub(super) fn pay(
        &mut self,
        frame: &Frame<'_>,
        content: Content<'_>,
        separators: &mut Separators,
    ) -> Res<()> {
        let owed = std::mem::take(&mut separators.owed);
        self.room(frame, owed)?;
        for _ in 0..owed {
            self.separator(frame, content, separators, false)?;
            self.separator(frame, content, separators, true)?;
            self.room(frame, 0)?;
        }
        Ok(())
    }
}
