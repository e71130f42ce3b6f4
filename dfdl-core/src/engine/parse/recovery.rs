//! Finding where a record ends without parsing it, so that a stream can go on after a bad one.

use dfdl_model::literal::Role;

use super::Parser;
use super::element::Occurrence;
use super::framing::Expected;
use super::members::Members;
use super::streamed::Suspended;
use crate::base::error::{Error, ErrorKind, FindingKind};
use crate::base::fault::{Halt, Res};
use crate::engine::reflect::GenericField;
use crate::engine::route::{EscapedField, RecordBounds, Size};
use crate::plan::{BitOrder, Delimiter, Member, SeparatorPosition};
use crate::state::run::PlannedDelimiter;
use crate::state::view::Frame;
use crate::value::delimiter::InScope;

/// What makes an item that has parsed a bad record all the same.
#[derive(Clone, Copy, Default)]
pub(crate) struct Rejections {
    /// Data between it and the separator that must follow.
    pub surplus: bool,
    /// A validation error.
    pub invalid: bool,
}

impl<'a> Parser<'a, '_> {
    /// Fails on an item that has just parsed, if it is to be rejected. Its findings start at `first_finding`.
    pub(super) fn check_record(
        &mut self,
        members: &Members<'_, '_, 'a>,
        rejections: Rejections,
        first_finding: usize,
    ) -> Res<()> {
        if let Some(separator) = members
            .separator
            .filter(|_| rejections.surplus && members.places.is_due_before())
            && !self.at_delimiter(members.scope)?
        {
            self.expect(members.frame, separator, members.scope)?;
        }
        let mut findings = self.run.findings[first_finding..].iter();
        match findings.find(|finding| finding.kind() == FindingKind::Validation) {
            Some(finding) if rejections.invalid => {
                self.failure = Some(finding.to_error());
                Err(Halt::Failed)
            }
            _ => Ok(()),
        }
    }

    /// Passes one record of a sequence with its separator, and gives the bit at which it began.
    /// The cursor is anywhere if the end cannot be found.
    pub(super) fn pass_separated(
        &mut self,
        parent: &Frame<'_>,
        scope: &InScope<'_>,
        record: &'a Member<'a>,
        bounds: &RecordBounds,
        state: &mut Suspended,
    ) -> Res<Option<u64>> {
        let (separator, places) = (state.delimiters[2].as_ref(), &mut state.places);
        let mut start = self.pos;
        if let Some(before) = separator.filter(|_| places.is_due_before()) {
            self.pos = self.find(before, scope)?.unwrap_or(start);
            if places.position() == Some(SeparatorPosition::Infix) {
                start = self.pos;
            }
        }
        if !self.pass_record(
            Some(parent),
            record,
            bounds,
            separator.map(|own| (own, scope)),
        )? {
            return Ok(None);
        }
        // An infix separator goes with the record before it, as the end of a line does.
        let after = match separator {
            Some(separator) if places.position() != Some(SeparatorPosition::Prefix) => {
                self.find(separator, scope)?
            }
            _ => None,
        };
        self.pos = after.unwrap_or(self.pos);
        places.advance(false);
        if after.is_some() {
            places.skip_next_separator();
        }
        Ok(Some(start))
    }

    /// Passes one record, up to any `separator` after it, and tells whether its end could be found.
    ///
    /// It fails only where more data is needed. No variable or finding is changed.
    pub(crate) fn pass_record(
        &mut self,
        parent: Option<&Frame<'_>>,
        record: &'a Member<'a>,
        bounds: &RecordBounds,
        separator: Option<(&Expected<'_>, &InScope<'_>)>,
    ) -> Res<bool> {
        let (separator, scope) =
            separator.map_or((None, InScope::NONE), |(own, scope)| (Some(own), scope));
        let frame = Frame::of_member(parent, record, 0);
        let by_size = |parser: &mut Self| {
            let mut needed = GenericField::new(record, 0);
            parser.measure_occurrence(&frame, record, &bounds.parts, &mut needed)?;
            Ok(separator.is_none() || parser.at_delimiter(scope)?)
        };
        if bounds.size.is_some() && self.try_to_pass(by_size)? {
            return Ok(true);
        }
        let Some(ending) = bounds.ending else {
            // The last record of a file that was cut short.
            let left = self.end - self.pos;
            let is_cut = matches!(bounds.size, Some(Size::Fixed { bits, .. }) if left < bits);
            self.pos = self.end;
            return Ok(is_cut);
        };
        self.try_to_pass(|parser| {
            if let Some(group) = record.content.group().filter(|_| parent.is_none()) {
                parser.enter_statements(&frame, group)?;
            }
            let own = match separator {
                Some(separator) => separator.clone(),
                None => parser.prepare_apart(
                    &frame,
                    ending.delimiter,
                    ending.order,
                    Role::Terminator,
                )?,
            };
            let scope = &scope.with(&own.literals);
            if let Some(field) = &bounds.escaped {
                parser.try_to_pass(|parser| parser.pass_fields(&frame, scope, field, &own))?;
            }
            let after = parser.scan_for(&own, scope)?;
            if separator.is_none() {
                parser.pos = after;
            }
            Ok(true)
        })
    }

    /// Keeps only the new position, and only if `pass` succeeds and gives `true`.
    fn try_to_pass(&mut self, pass: impl FnOnce(&mut Self) -> Res<bool>) -> Res<bool> {
        let checkpoint = self.checkpoint();
        let (outcome, end) = (pass(self), self.pos);
        self.reset(checkpoint);
        match outcome {
            Ok(true) => self.pos = end,
            Err(halt) if self.failure.as_ref().map(Error::kind) == Some(ErrorKind::Incomplete) => {
                return Err(halt);
            }
            Ok(false) | Err(_) => self.failure = None,
        }
        Ok(outcome == Ok(true))
    }

    /// Passes any number of fields like this one, so that no delimiter in an escape is taken for `ending`.
    fn pass_fields(
        &mut self,
        frame: &Frame<'_>,
        scope: &InScope<'_>,
        field: &EscapedField,
        ending: &Expected,
    ) -> Res<bool> {
        let (order, mut delimiters) = (field.element.framing.bit_order, Vec::new());
        for &delimiter in &field.delimiters {
            delimiters.push(self.prepare_apart(frame, delimiter, order, Role::Separator)?);
        }
        scope.with_all(&mut delimiters.iter().map(|own| &*own.literals), |scope| {
            loop {
                self.simple_region(
                    &Occurrence::apart(frame, field.element, scope),
                    scope,
                    field.simple,
                )?;
                if self.find(ending, scope)?.is_some() {
                    return Ok(true);
                }
                let mut next = None;
                for delimiter in &delimiters {
                    next = next.max(self.find(delimiter, scope)?);
                }
                match next {
                    Some(after) if after > self.pos => self.pos = after,
                    _ => return Ok(true),
                }
            }
        })
    }

    /// A delimiter that no table has.
    fn prepare_apart(
        &mut self,
        frame: &Frame<'_>,
        delimiter: &Delimiter,
        order: BitOrder,
        role: Role,
    ) -> Res<Expected<'static>> {
        let planned = Some(PlannedDelimiter::new(delimiter, order, false));
        let expected = self.prepare(frame, (Some(delimiter), &planned), order, role)?;
        expected.map(Expected::into_owned).ok_or(Halt::Failed)
    }

    /// Moves to the next `delimiter` or the end of the data, and gives the position after that.
    /// Nothing is decoded, since a bad record need not be text.
    fn scan_for(&mut self, delimiter: &Expected, scope: &InScope<'_>) -> Res<u64> {
        let step = delimiter.literals.codec.min_width();
        let is_bytewise = (step, self.pos % 8) == (8, 0) && !delimiter.literals.matches_nothing;
        while self.pos < self.end {
            if is_bytewise {
                let rest = &self.data[(self.pos / 8) as usize..(self.end / 8) as usize];
                self.pos += 8 * delimiter.literals.first.span_before(rest) as u64;
            }
            if let Some(after) = self
                .find(delimiter, scope)?
                .filter(|&after| after > self.pos)
            {
                return Ok(after);
            }
            self.pos = self.end.min(self.pos + step);
        }
        if self.open {
            return Err(self.incomplete());
        }
        Ok(self.end)
    }
}
