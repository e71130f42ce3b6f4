//! Which separators are written (section 14.2.3).
//!
//! The engine, streams and direct code all step through a sequence with [`Separators`].

use crate::plan::{SeparatorPosition, SeparatorSuppressionPolicy};

/// Where a sequence is written. Positions may be in any unit.
pub(crate) trait SeparatedOutput {
    type Error;

    fn position(&self) -> u64;

    fn truncate(&mut self, position: u64);

    fn write_separator(&mut self) -> Result<(), Self::Error>;

    /// Fails if the output is too large, or would be with so many more separators.
    fn check_size(&mut self, separators: u64) -> Result<(), Self::Error>;
}

/// How far the writing of a separated sequence has come.
#[derive(Clone, Copy)]
pub(crate) struct Separators {
    position: SeparatorPosition,
    suppression: SeparatorSuppressionPolicy,
    /// Whether a separator comes before the next occurrence.
    is_due: bool,
    /// The places of absent occurrences, whose separators are due if anything follows.
    empty: u64,
    /// The end of what must stay. What lies after it is trailing and has zero length.
    pub kept: u64,
}

/// How things stood before one occurrence.
#[derive(Clone, Copy)]
pub struct Place {
    /// The positions before its separator and after it.
    outside: u64,
    pub(crate) start: u64,
    was_due: bool,
}

impl Separators {
    /// For a group with no separator.
    pub const NONE: Self = Self::new(
        SeparatorPosition::Infix,
        SeparatorSuppressionPolicy::AnyEmpty,
        0,
    );

    #[inline(always)]
    pub const fn new(
        position: SeparatorPosition,
        suppression: SeparatorSuppressionPolicy,
        start: u64,
    ) -> Self {
        Self {
            position,
            suppression,
            is_due: matches!(position, SeparatorPosition::Prefix),
            empty: 0,
            kept: start,
        }
    }

    /// Whether a separator comes before the next occurrence.
    #[inline(always)]
    pub fn is_due_before(&self) -> bool {
        self.is_due
    }

    /// Writes the separators that are due before an occurrence.
    #[inline(always)]
    pub fn open<O: SeparatedOutput>(&mut self, out: &mut O) -> Result<Place, O::Error> {
        self.write_empty_places(out)?;
        let (outside, was_due) = (out.position(), self.is_due);
        if was_due {
            out.write_separator()?;
        } else {
            self.is_due = self.position == SeparatorPosition::Infix;
        }
        Ok(Place {
            outside,
            start: out.position(),
            was_due,
        })
    }

    /// Ends an occurrence. A `suppressible` one of zero length may lose its separator.
    #[inline(always)]
    pub fn close<O: SeparatedOutput>(
        &mut self,
        out: &mut O,
        place: Place,
        suppressible: bool,
    ) -> Result<(), O::Error> {
        let vanishes = suppressible && out.position() == place.start;
        if vanishes && self.suppression == SeparatorSuppressionPolicy::AnyEmpty {
            out.truncate(place.outside);
            self.is_due = place.was_due;
            return Ok(());
        }
        if self.position == SeparatorPosition::Postfix {
            out.write_separator()?;
        }
        if !vanishes {
            self.kept = out.position();
        }
        Ok(())
    }

    /// Notes the places that an array with a bound leaves empty.
    #[inline(always)]
    pub fn leave_empty(&mut self, count: u64) {
        if self.suppression != SeparatorSuppressionPolicy::AnyEmpty {
            self.empty = self.empty.saturating_add(count);
        }
    }

    /// Ends the sequence.
    #[inline(always)]
    pub fn end<O: SeparatedOutput>(&mut self, out: &mut O) -> Result<(), O::Error> {
        match self.suppression {
            SeparatorSuppressionPolicy::Never => self.write_empty_places(out)?,
            SeparatorSuppressionPolicy::TrailingEmpty
            | SeparatorSuppressionPolicy::TrailingEmptyStrict => out.truncate(self.kept),
            SeparatorSuppressionPolicy::AnyEmpty => {}
        }
        Ok(())
    }

    #[inline(always)]
    pub fn write_empty_places<O: SeparatedOutput>(&mut self, out: &mut O) -> Result<(), O::Error> {
        while self.empty > 0 {
            out.check_size(self.empty)?;
            if self.is_due || self.position == SeparatorPosition::Postfix {
                out.write_separator()?;
            }
            (self.is_due, self.empty) =
                (self.position != SeparatorPosition::Postfix, self.empty - 1);
        }
        Ok(())
    }
}
