//! Finding where a record ends without parsing it, so that a stream can go on after a bad one.

use dfdl_model::literal::Role;

use super::Parser;
use super::framing::Expected;
use super::sequence::Separators;
use crate::error::{Error, ErrorKind, FindingKind};
use crate::fault::{Halt, Res};
use crate::plan::{Member, SeparatorPosition};
use crate::reflect::{Frame, GenericField, Scope};
use crate::stream::{EscapedField, RecordBounds, Size};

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
        frame: &Frame<'_>,
        separators: &Separators,
        rejections: Rejections,
        first_finding: usize,
    ) -> Res<()> {
        if let Some(separator) = separators.before().filter(|_| rejections.surplus)
            && !self.at_delimiter()?
        {
            self.expect(frame, separator)?;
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
        record: &'a Member<'a>,
        bounds: &RecordBounds,
        separators: &mut Separators,
    ) -> Res<Option<u64>> {
        let mut start = self.pos;
        if let Some(before) = separators.before() {
            self.pos = self.find(before)?.unwrap_or(start);
            if separators.position == SeparatorPosition::Infix {
                start = self.pos;
            }
        }
        if !self.pass_record(Some(parent), record, bounds, separators.expected.as_ref())? {
            return Ok(None);
        }
        // An infix separator goes with the record before it, as the end of a line does.
        let after = match &separators.expected {
            Some(separator) if separators.position != SeparatorPosition::Prefix => {
                self.find(separator)?
            }
            _ => None,
        };
        self.pos = after.unwrap_or(self.pos);
        separators.advance(false);
        separators.started = after.is_none();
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
        separator: Option<&Expected>,
    ) -> Res<bool> {
        let frame = Frame {
            parent,
            scope: Scope::Member {
                member: record,
                index: 0,
                owner: None,
            },
        };
        let by_size = |parser: &mut Self| {
            let mut needed = GenericField::new(record, 0);
            parser.measure_occurrence(&frame, record, &bounds.parts, &mut needed)?;
            Ok(separator.is_none() || parser.at_delimiter()?)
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
            let delimiter = Some(ending.delimiter);
            let own = match separator {
                Some(separator) => Some(separator.clone()),
                None => parser.prepare(&frame, delimiter, ending.order, Role::Terminator)?,
            };
            let own = own.ok_or(Halt::Failed)?;
            parser.bring_in_scope(Some(&own));
            if let Some(field) = &bounds.escaped {
                parser.try_to_pass(|parser| parser.pass_fields(&frame, field, &own))?;
            }
            let after = parser.scan_for(&own)?;
            if separator.is_none() {
                parser.pos = after;
            }
            Ok(true)
        })
    }

    /// Keeps only the new position, and only if `pass` succeeds and gives `true`.
    fn try_to_pass(&mut self, pass: impl FnOnce(&mut Self) -> Res<bool>) -> Res<bool> {
        let (mark, depth) = (self.mark(), self.run.delimiters.depth());
        let (outcome, end) = (pass(self), self.pos);
        self.reset(mark);
        self.run.delimiters.truncate(depth);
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
        field: &EscapedField,
        ending: &Expected,
    ) -> Res<bool> {
        let (order, mut delimiters) = (field.element.framing.bit_order, Vec::new());
        for &delimiter in &field.delimiters {
            delimiters.extend(self.prepare(frame, Some(delimiter), order, Role::Separator)?);
        }
        delimiters
            .iter()
            .for_each(|own| self.bring_in_scope(Some(own)));
        loop {
            self.simple_region(frame, field.element, field.simple)?;
            if self.find(ending)?.is_some() {
                return Ok(true);
            }
            let mut next = None;
            for delimiter in &delimiters {
                next = next.max(self.find(delimiter)?);
            }
            match next {
                Some(after) if after > self.pos => self.pos = after,
                _ => return Ok(true),
            }
        }
    }

    /// Moves to the next `delimiter` or the end of the data, and gives the position after that.
    /// Nothing is decoded, since a bad record need not be text.
    fn scan_for(&mut self, delimiter: &Expected) -> Res<u64> {
        let step = delimiter.literals.codec.min_width();
        while self.pos < self.end {
            if let Some(after) = self.find(delimiter)?.filter(|&after| after > self.pos) {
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
