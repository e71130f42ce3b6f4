//! Writing separators (section 14.2.3).

use super::nesting::outlined;
use super::{Mark, Step, Writer, defer_if};
use crate::plan::{Member, SeparatorPosition, SeparatorSuppressionPolicy};
use crate::run::is_potentially_trailing;

/// The separator of a sequence that is being written. If it is `COMPACT`, its steps are calls.
pub struct Separating<'s, const COMPACT: bool> {
    mark: Option<&'s Mark>,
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
pub struct Turn {
    /// The positions before its separator and after it.
    outside: usize,
    start: usize,
    started: bool,
}

/// How often a member may occur.
pub struct Repeats {
    pub least: usize,
    pub most: usize,
    /// The index from which occurrences are suppressible.
    pub suppressible: usize,
    /// Whether it has a place for each of `most`, as an implicit array with a bound does.
    pub has_places: bool,
}

/// Occurrences, with the step that writes one.
trait Items<'w> {
    fn write(&self, writer: &mut Writer<'w>, index: usize) -> Step<()>;
}

impl<'w, T, F: Fn(&mut Writer<'w>, usize, &T) -> Step<()>> Items<'w> for (&[T], F) {
    fn write(&self, writer: &mut Writer<'w>, index: usize) -> Step<()> {
        self.1(writer, index, &self.0[index])
    }
}

impl<'s, const COMPACT: bool> Separating<'s, COMPACT> {
    pub const NONE: Self = Self {
        mark: None,
        position: SeparatorPosition::Infix,
        suppression: SeparatorSuppressionPolicy::AnyEmpty,
        started: false,
        owed: 0,
        firm: 0,
    };

    #[inline(always)]
    pub fn new(
        mark: &'s Mark,
        position: SeparatorPosition,
        suppression: SeparatorSuppressionPolicy,
        writer: &Writer<'_>,
    ) -> Self {
        Self {
            mark: Some(mark),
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
        if let Some(mark) = self.mark.filter(|_| is_due) {
            writer.mark(mark);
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

    /// Writes the occurrences of an optional element or an array.
    #[inline(always)]
    pub fn each<'w, T>(
        &mut self,
        writer: &mut Writer<'w>,
        (items, repeats): (&[T], &Repeats),
        write: impl Fn(&mut Writer<'w>, usize, &T) -> Step<()>,
    ) -> Step<()> {
        if COMPACT {
            return self.each_apart(writer, items.len(), repeats, &(items, write));
        }
        self.each_here(
            writer,
            items.len(),
            repeats,
            #[inline(always)]
            |writer, index| write(writer, index, &items[index]),
        )
    }

    #[inline(never)]
    fn each_apart<'w>(
        &mut self,
        writer: &mut Writer<'w>,
        count: usize,
        repeats: &Repeats,
        items: &dyn Items<'w>,
    ) -> Step<()> {
        self.each_here(writer, count, repeats, |writer, index| {
            items.write(writer, index)
        })
    }

    #[inline(always)]
    pub(super) fn each_here<'w>(
        &mut self,
        writer: &mut Writer<'w>,
        count: usize,
        repeats: &Repeats,
        write: impl Fn(&mut Writer<'w>, usize) -> Step<()>,
    ) -> Step<()> {
        for index in 0..count {
            let turn = self.begin(writer)?;
            write(writer, index)?;
            self.finish(writer, index >= repeats.suppressible, turn);
        }
        self.count(count, repeats)
    }

    /// Where the next occurrence would start.
    #[inline(always)]
    pub fn next_start(&self, writer: &Writer<'_>) -> u64 {
        let is_due = self.position == SeparatorPosition::Prefix
            || self.position == SeparatorPosition::Infix && self.started;
        let mark = self.mark.filter(|_| is_due);
        writer.bit_position() + mark.map_or(0, |mark| 8 * mark.output.len() as u64)
    }

    /// Writes the separators that are due before an occurrence.
    #[inline(always)]
    pub fn open(&mut self, writer: &mut Writer<'_>) -> Step<Turn> {
        outlined::<COMPACT, _>(
            #[inline(always)]
            || self.begin(writer),
        )
    }

    #[inline(always)]
    fn begin(&mut self, writer: &mut Writer<'_>) -> Step<Turn> {
        self.pay(writer)?;
        let (outside, started) = (writer.position(), self.started);
        self.separate(writer, false);
        let start = writer.position();
        Ok(Turn {
            outside,
            start,
            started,
        })
    }

    /// Ends an occurrence. A `suppressible` one of zero length may lose its separator.
    #[inline(always)]
    pub fn close(&mut self, writer: &mut Writer<'_>, suppressible: bool, turn: Turn) {
        outlined::<COMPACT, _>(
            #[inline(always)]
            || self.finish(writer, suppressible, turn),
        );
    }

    #[inline(always)]
    fn finish(&mut self, writer: &mut Writer<'_>, suppressible: bool, turn: Turn) {
        let vanishes = suppressible && self.mark.is_some() && writer.position() == turn.start;
        if vanishes && self.suppression == SeparatorSuppressionPolicy::AnyEmpty {
            writer.out.truncate(turn.outside);
            self.started = turn.started;
            return;
        }
        self.separate(writer, true);
        if !vanishes {
            self.firm = writer.position();
        }
    }

    /// The same for a nested group.
    #[inline]
    pub fn close_group(&mut self, writer: &mut Writer<'_>, member: &Member, turn: Turn) {
        let suppressible = writer.position() == turn.start && is_potentially_trailing(member);
        self.close(writer, suppressible, turn);
    }

    /// Checks how many occurrences there were, and notes the places that they left empty.
    #[inline(always)]
    pub(super) fn count(&mut self, count: usize, repeats: &Repeats) -> Step<()> {
        defer_if(count < repeats.least || count > repeats.most)?;
        if repeats.has_places && self.suppression != SeparatorSuppressionPolicy::AnyEmpty {
            self.owed = self.owed.saturating_add(repeats.most - count);
        }
        Ok(())
    }

    #[inline(always)]
    pub fn end(&mut self, writer: &mut Writer<'_>) -> Step<()> {
        outlined::<COMPACT, _>(
            #[inline(always)]
            || self.conclude(writer),
        )
    }

    #[inline(always)]
    fn conclude(&mut self, writer: &mut Writer<'_>) -> Step<()> {
        match self.suppression {
            SeparatorSuppressionPolicy::Never => self.pay(writer)?,
            SeparatorSuppressionPolicy::TrailingEmpty
            | SeparatorSuppressionPolicy::TrailingEmptyStrict => writer.out.truncate(self.firm),
            SeparatorSuppressionPolicy::AnyEmpty => {}
        }
        Ok(())
    }
}
