//! Writing separators (section 14.2.3).

use super::nesting::outlined;
use super::{Mark, Step, Writer, defer_if};
use crate::plan::{SeparatorPosition, SeparatorSuppressionPolicy};

/// The separator of a sequence that is being written. If it is `COMPACT`, its steps are calls.
pub struct Separating<'s, const COMPACT: bool> {
    mark: &'s Mark,
    position: SeparatorPosition,
    suppression: SeparatorSuppressionPolicy,
    started: bool,
    /// The places of absent occurrences, whose separators are due if anything follows.
    owed: usize,
    /// The end of what must stay. What lies after it is trailing and has zero length.
    firm: usize,
}

/// How things stood before one occurrence.
#[derive(Clone, Copy)]
struct Turn {
    /// The positions before its separator and after it.
    outside: usize,
    start: usize,
    started: bool,
}

impl<'s, const COMPACT: bool> Separating<'s, COMPACT> {
    #[inline(always)]
    pub fn new(
        mark: &'s Mark,
        position: SeparatorPosition,
        suppression: SeparatorSuppressionPolicy,
        writer: &Writer<'_>,
    ) -> Self {
        Self {
            mark,
            position,
            suppression,
            started: false,
            owed: 0,
            firm: writer.position(),
        }
    }

    #[inline(always)]
    fn separate(&mut self, writer: &mut Writer<'_>, after: bool) {
        let is_due = match self.position {
            SeparatorPosition::Prefix => !after,
            SeparatorPosition::Infix => !after && std::mem::replace(&mut self.started, true),
            SeparatorPosition::Postfix => after,
        };
        if is_due {
            writer.mark(self.mark);
        }
    }

    #[inline(always)]
    fn pay(&mut self, writer: &mut Writer<'_>) -> Step<()> {
        for _ in 0..std::mem::take(&mut self.owed) {
            defer_if(writer.position() > writer.most)?;
            self.separate(writer, false);
            self.separate(writer, true);
        }
        Ok(())
    }

    /// Writes an occurrence with its separator. A suppressible one of zero length may lose it.
    #[inline(always)]
    pub fn around<'w>(
        &mut self,
        writer: &mut Writer<'w>,
        suppressible: bool,
        write: impl FnOnce(&mut Writer<'w>) -> Step<()>,
    ) -> Step<()> {
        let turn = self.open(writer)?;
        write(writer)?;
        self.close(writer, suppressible, turn);
        Ok(())
    }

    #[inline(always)]
    fn open(&mut self, writer: &mut Writer<'_>) -> Step<Turn> {
        outlined::<COMPACT, _>(
            #[inline(always)]
            || {
                self.pay(writer)?;
                let (outside, started) = (writer.position(), self.started);
                self.separate(writer, false);
                let start = writer.position();
                Ok(Turn {
                    outside,
                    start,
                    started,
                })
            },
        )
    }

    #[inline(always)]
    fn close(&mut self, writer: &mut Writer<'_>, suppressible: bool, turn: Turn) {
        outlined::<COMPACT, _>(
            #[inline(always)]
            || {
                let vanishes = suppressible && writer.position() == turn.start;
                if vanishes && self.suppression == SeparatorSuppressionPolicy::AnyEmpty {
                    writer.out.truncate(turn.outside);
                    self.started = turn.started;
                    return;
                }
                self.separate(writer, true);
                if !vanishes {
                    self.firm = writer.position();
                }
            },
        );
    }

    /// Notes the places that an implicit array with a bound left empty.
    #[inline(always)]
    pub fn skip(&mut self, places: usize) {
        if self.suppression != SeparatorSuppressionPolicy::AnyEmpty {
            self.owed = self.owed.saturating_add(places);
        }
    }

    #[inline(always)]
    pub fn end(mut self, writer: &mut Writer<'_>) -> Step<()> {
        match self.suppression {
            SeparatorSuppressionPolicy::Never => self.pay(writer)?,
            SeparatorSuppressionPolicy::TrailingEmpty
            | SeparatorSuppressionPolicy::TrailingEmptyStrict => writer.out.truncate(self.firm),
            SeparatorSuppressionPolicy::AnyEmpty => {}
        }
        Ok(())
    }
}
