//! Writing the members of a sequence, with their separators (section 14.2.3).

use dfdl_model::literal::Role;

use super::Unparser;
use super::framing::Ready;
use crate::fault::Res;
use crate::plan::{Count, Separator, SeparatorPosition, SeparatorSuppressionPolicy};
use crate::reflect::{Content, Frame};
use crate::run::is_potentially_trailing;

/// The separator of a sequence, and how far the sequence has come.
#[derive(Clone)]
pub(crate) struct Separators {
    pub ready: Option<Ready>,
    position: SeparatorPosition,
    pub suppression: SeparatorSuppressionPolicy,
    started: bool,
    /// The places of absent occurrences, whose separators are due if anything follows.
    pub owed: u64,
    /// The end of what must stay. What lies after it is trailing and has zero length.
    pub firm: u64,
}

impl Separators {
    /// The length of the separator that would come before the next occurrence.
    pub fn bits_before(&self) -> u64 {
        let is_due = self.position == SeparatorPosition::Prefix
            || self.position == SeparatorPosition::Infix && self.started;
        let literals = self
            .ready
            .as_ref()
            .and_then(|ready| ready.literals.as_ref());
        let output = literals.and_then(|literals| literals.output.as_ref().ok());
        output.filter(|_| is_due).map_or(0, |output| output.len())
    }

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
        separator: Option<&Separator>,
    ) -> Res<()> {
        let mut separators = self.separators(frame, content, separator)?;
        let (ready, outer) = (separators.ready.clone(), self.vacancies.len());
        self.within(ready.as_ref(), |unparser| {
            (0..content.group.members.len())
                .try_for_each(|position| unparser.member(frame, content, position, &mut separators))
        })?;
        self.end_sequence(frame, content, &mut separators)?;
        for at in outer..self.vacancies.len() {
            let (position, start) = self.vacancies[at];
            self.check_vacancy(frame, content, position, start)?;
        }
        self.vacancies.truncate(outer);
        Ok(())
    }

    #[inline]
    pub(super) fn separators(
        &mut self,
        frame: &Frame<'_>,
        content: Content<'_>,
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

    /// Writes an occurrence with its separator. A suppressible one of zero length may lose it.
    #[inline]
    pub(super) fn separated(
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
