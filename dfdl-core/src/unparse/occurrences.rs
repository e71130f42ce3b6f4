//! Writing optional elements and arrays (section 16).

use super::Unparser;
use super::sequence::Separators;
use crate::fault::Res;
use crate::plan::{Count, Element, Logical, Member, Occurs, Prop, SeparatorSuppressionPolicy};
use crate::reflect::{Content, Frame, Scope, View};
use crate::run::{is_among, logical_value};

impl Unparser {
    pub(super) fn occurrences(
        &mut self,
        frame: &Frame<'_>,
        content: Content<'_>,
        position: usize,
        element: &Element,
        separators: &mut Separators,
    ) -> Res<()> {
        let start = self.pos();
        let stored = content.augmented_count(position);
        self.check_count(frame, content, position, element, stored)?;
        let count = stored.max(element.defaulted_count());
        for index in 0..count {
            self.occurrence(frame, content, position, element, index, separators)?;
        }
        self.end_occurrences(frame, content, position, element, count, separators)?;
        if self.strict && (count as u64) < content.group.vacant_below(position) {
            let start = self.pos() + separators.bits_before();
            self.vacancies.push((position, start));
        }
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
        element: &Element,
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
        element: &Element,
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
        element: &Element,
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
}
