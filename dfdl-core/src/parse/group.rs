//! What sequences and choices share: statements and framing around their content.

use dfdl_model::literal::Role;

use super::Parser;
use super::framing::Initiated;
use crate::fault::{Fault, Res};
use crate::plan::{Group, GroupKind, Member};
use crate::reflect::{Frame, Scope, Target, View};

impl<'a> Parser<'a, '_> {
    /// Parses the content of the complex element or nested group at `frame`.
    pub(super) fn group(
        &mut self,
        frame: &Frame<'_>,
        member: &Member,
        target: &mut dyn Target<'a>,
        initiated: Initiated,
    ) -> Res<()> {
        if !initiated.is_required
            && let Some(outcome) = target.direct().and_then(|place| self.direct(frame, place))
        {
            return outcome;
        }
        let group = member.content.group().or_else(|| target.plan());
        let entered = group
            .ok_or(Fault::schema("the type of a complex element has no plan"))
            .and_then(|group| self.run.descend().map(|()| group));
        let group = self.settle(frame, entered)?;
        let outcome = if group.statements.is_none() && group.variables.is_empty() {
            self.framed_group(frame, group, target, initiated)
        } else {
            self.group_with_statements(frame, group, target, initiated)
        };
        self.run.depth -= 1;
        outcome
    }

    fn group_with_statements(
        &mut self,
        frame: &Frame<'_>,
        group: &Group,
        target: &mut dyn Target<'a>,
        initiated: Initiated,
    ) -> Res<()> {
        let start = self.pos;
        self.enter_statements(frame, group)?;
        if let Some(statements) = group.statements
            && self.is_group_discriminated_against(frame, group)
        {
            return Err(self.refused(frame, statements));
        }
        self.framed_group(frame, group, target, initiated)?;
        let Some(statements) = group.statements else {
            return Ok(());
        };
        match target.view() {
            View::Complex(content) => self.expression_asserts(
                &Frame {
                    parent: Some(frame),
                    scope: Scope::Partial(content),
                },
                statements,
                start,
            )?,
            _ => self.expression_asserts(frame, statements, start)?,
        }
        self.run.close_variables(statements);
        Ok(())
    }

    pub(super) fn enter_statements(&mut self, frame: &Frame<'_>, group: &Group) -> Res<()> {
        let ahead = self.ahead();
        let defined = self.run.define_variables(group, frame, ahead);
        self.settle(frame, defined)?;
        let Some(statements) = group.statements else {
            return Ok(());
        };
        self.pattern_asserts(frame, statements, group.framing.bit_order)?;
        let opened = self.run.open_variables(statements, frame, ahead);
        self.settle(frame, opened)
    }

    #[inline]
    fn framed_group(
        &mut self,
        frame: &Frame<'_>,
        group: &Group,
        target: &mut dyn Target<'a>,
        initiated: Initiated,
    ) -> Res<()> {
        let framing = group.framing;
        self.leading_alignment(frame, framing)?;
        self.initiator(frame, framing, initiated)?;
        let terminator = self.prepare(
            frame,
            framing.terminator,
            framing.bit_order,
            Role::Terminator,
        )?;
        self.within(terminator.as_ref(), |parser| match group.layer {
            Some(layer) => parser.layered(frame, group, layer, target),
            None => parser.group_content(frame, group, target),
        })?;
        if let Some(terminator) = &terminator {
            self.terminator(frame, framing, terminator)?;
        }
        self.skip(frame, framing.trailing_skip)
    }

    #[inline]
    pub(super) fn group_content(
        &mut self,
        frame: &Frame<'_>,
        group: &Group,
        target: &mut dyn Target<'a>,
    ) -> Res<()> {
        match group.kind {
            GroupKind::Sequence { order, separator } => {
                self.sequence(frame, group, order, separator, target)
            }
            GroupKind::Choice {
                length: None,
                dispatch,
            } => self.choice(frame, group, dispatch, target),
            GroupKind::Choice {
                length: Some(bytes),
                dispatch,
            } => {
                let end = self.need(frame, bytes.saturating_mul(8))?;
                self.boxed(end, |parser| parser.choice(frame, group, dispatch, target))?;
                self.pos = end;
                Ok(())
            }
        }
    }
}
