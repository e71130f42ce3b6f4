//! What sequences and choices share: statements and framing around their content.

use super::Parser;
use super::framing::{Framed, Initiated};
use super::table::{Step, Table};
use super::validity::is_surely_valid;
use crate::base::fault::{Fault, Res};
use crate::engine::reflect::Target;
use crate::plan::{Group, GroupKind, Link, Member};
use crate::state::view::{Frame, Scope, View};
use crate::value::delimiter::InScope;

/// A group whose content is about to be parsed.
#[derive(Clone, Copy)]
pub(super) struct Entered<'e> {
    /// The frame of the element or nested group that it is the content of.
    pub frame: &'e Frame<'e>,
    pub group: &'e Group<'e>,
    pub table: &'e Table,
    pub scope: &'e InScope<'e>,
}

impl<'a> Parser<'a, '_> {
    /// Parses the content of the complex element or nested group at `frame`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn group(
        &mut self,
        frame: &Frame<'_>,
        (member, step): (&Member, &Step),
        scope: &InScope<'_>,
        target: &mut dyn Target<'a>,
        initiated: Initiated,
    ) -> Res<()> {
        if !initiated.is_required
            && !matches!(member.content, Link::Loaded(_))
            && (!self.run.options.validate || !step.is_single)
            && let Some(outcome) = self.by_direct_code(frame, scope, target)
        {
            return outcome;
        }
        let Some(group) = member.content.group().or_else(|| target.plan()) else {
            return Err(self.fault(
                frame,
                Fault::schema("the type of a complex element has no plan"),
                None,
            ));
        };
        // A Rust type bounds its own size, and a schema that is loaded need not be trusted.
        let taken = match member.content {
            Link::Loaded(_) => self.run.budget.take_members(group.slot_count()).map(Some),
            _ => Ok(None),
        };
        let members_before = match taken.and_then(|before| self.run.descend().map(|()| before)) {
            Ok(before) => before,
            Err(fault) => return Err(self.fault(frame, fault, None)),
        };
        let table = step.inner(group);
        let entered = &Entered {
            frame,
            group,
            table,
            scope,
        };
        let outcome = if table.is_plain && self.is_aligned(table.framing.only_alignment) {
            self.adopt_bit_order(group.framing);
            self.group_content(entered, target)
        } else {
            self.group_with_statements(entered, target, initiated)
        };
        self.run.depth -= 1;
        if let (Err(_), Some(before)) = (outcome, members_before) {
            self.run.budget.return_members(before);
        }
        outcome
    }

    /// The outcome of the direct code of the target's type, unless that leaves the group to the engine.
    ///
    /// Validation tries only the items of arrays so. Each level above a finding would parse it again.
    #[inline(always)]
    fn by_direct_code(
        &mut self,
        frame: &Frame<'_>,
        scope: &InScope<'_>,
        target: &mut dyn Target<'a>,
    ) -> Option<Res<()>> {
        let place = target.direct()?;
        let before = (self.pos, self.bit_order, self.uncertain);
        let outcome = self.direct(frame, scope, place)?;
        let options = &self.run.options;
        if options.validate && outcome.is_ok() && !is_surely_valid(&target.view(), &options.limits)
        {
            (self.pos, self.bit_order, self.uncertain) = before;
            target.clear();
            return None;
        }
        Some(outcome)
    }

    #[inline(never)]
    fn group_with_statements(
        &mut self,
        entered: &Entered<'_>,
        target: &mut dyn Target<'a>,
        initiated: Initiated,
    ) -> Res<()> {
        let (
            &Entered {
                frame,
                group,
                table,
                scope,
            },
            start,
        ) = (entered, self.pos);
        self.enter_statements(frame, group)?;
        if let (Some(statements), true) = (group.statements, table.discriminates_early) {
            self.discriminate_early(frame, statements)?;
        }
        self.within(
            frame,
            Framed::of_group(group.framing, &table.framing),
            initiated,
            scope,
            |parser, scope| match group.layer {
                Some(layer) => parser.layered(entered, layer, target),
                None => parser.group_content(&Entered { scope, ..*entered }, target),
            },
        )?;
        let Some(statements) = group.statements else {
            return Ok(());
        };
        if !statements.asserts.is_empty() {
            match target.view() {
                View::Complex(content) => {
                    let done = Frame {
                        parent: Some(frame),
                        scope: Scope::Partial(content),
                    };
                    self.expression_asserts(&done, statements, start)?
                }
                _ => self.expression_asserts(frame, statements, start)?,
            }
        }
        self.run.close_variables(statements);
        Ok(())
    }

    #[inline]
    pub(super) fn enter_statements(&mut self, frame: &Frame<'_>, group: &Group) -> Res<()> {
        if !group.variables.is_empty() {
            let ahead = self.ahead();
            let defined = self.run.define_variables(group, frame, ahead);
            self.settle(frame, defined)?;
        }
        let Some(statements) = group.statements else {
            return Ok(());
        };
        self.pattern_asserts(frame, statements, group.framing.bit_order)?;
        if !statements.assigns() {
            return Ok(());
        }
        let ahead = self.ahead();
        let opened = self.run.open_variables(statements, frame, ahead);
        self.settle(frame, opened)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn group_content(
        &mut self,
        entered: &Entered<'_>,
        target: &mut dyn Target<'a>,
    ) -> Res<()> {
        match entered.group.kind {
            GroupKind::Sequence {
                separator: None, ..
            } => self.unseparated_sequence(entered, target),
            GroupKind::Sequence {
                separator: Some(separator),
                ..
            } => self.separated_sequence(entered, separator, target),
            GroupKind::Choice {
                length: None,
                dispatch,
            } => self.choice(entered, dispatch, target),
            GroupKind::Choice {
                length: Some(bytes),
                dispatch,
            } => {
                let (frame, group) = (entered.frame, entered.group);
                let end = self.need(frame, bytes.saturating_mul(8))?;
                let entered = &Entered {
                    scope: InScope::NONE,
                    ..*entered
                };
                let parse = &mut |parser: &mut Self| parser.choice(entered, dispatch, target);
                self.fill_box(frame, (group.framing, Some(group)), end, parse)
                    .map(drop)
            }
        }
    }
}
