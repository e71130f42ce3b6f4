//! Writing separators (section 14.2.3).

use super::{ByteLiterals, Step, Stop, Writer, defer_if};
use crate::plan::{Member, SeparatorPosition, SeparatorSuppressionPolicy};
use crate::state::run::is_potentially_trailing;
use crate::value::delimiter::{Place, SeparatedOutput, Separators};

/// The separator of a sequence that is being written.
pub struct Separating<'s> {
    delimiter: Option<&'s ByteLiterals>,
    separators: Separators,
}

/// The output, as [`Separators`] writes the separators of one sequence to it.
struct Output<'o, 'w>(&'o mut Writer<'w>, Option<&'o ByteLiterals>);

impl SeparatedOutput for Output<'_, '_> {
    type Error = Stop;

    #[inline(always)]
    fn position(&self) -> u64 {
        self.0.position() as u64
    }

    #[inline(always)]
    fn truncate(&mut self, position: u64) {
        self.0.out.truncate(position as usize);
    }

    #[inline(always)]
    fn write_separator(&mut self) -> Step<()> {
        if let Some(delimiter) = self.1 {
            self.0.delimiter(delimiter);
        }
        Ok(())
    }

    #[inline(always)]
    fn check_size(&mut self, _separators: u64) -> Step<()> {
        defer_if(self.0.position() > self.0.most)
    }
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

impl<'s> Separating<'s> {
    pub const NONE: Self = Self {
        delimiter: None,
        separators: Separators::NONE,
    };

    #[inline(always)]
    pub fn new(
        delimiter: &'s ByteLiterals,
        position: SeparatorPosition,
        suppression: SeparatorSuppressionPolicy,
        writer: &Writer<'_>,
    ) -> Self {
        Self {
            delimiter: Some(delimiter),
            separators: Separators::new(position, suppression, writer.position() as u64),
        }
    }

    /// Writes the occurrences of an optional element or an array.
    #[inline(always)]
    pub fn each<'w, T>(
        &mut self,
        writer: &mut Writer<'w>,
        (items, repeats): (&[T], &Repeats),
        write: impl Fn(&mut Writer<'w>, usize, &T) -> Step<()>,
    ) -> Step<()> {
        let count = items.len();
        for (index, item) in items.iter().enumerate() {
            let place = self.separators.open(&mut Output(writer, self.delimiter))?;
            write(writer, index, item)?;
            let suppressible = index >= repeats.suppressible && self.delimiter.is_some();
            self.separators
                .close(&mut Output(writer, self.delimiter), place, suppressible)?;
        }
        self.count(count, repeats)
    }

    /// Where the next occurrence would start.
    #[inline(always)]
    pub fn next_start(&self, writer: &Writer<'_>) -> u64 {
        let delimiter = self.delimiter.filter(|_| self.separators.is_due_before());
        writer.bit_position() + delimiter.map_or(0, |delimiter| 8 * delimiter.output.len() as u64)
    }

    /// Writes the separators that are due before an occurrence.
    #[inline(always)]
    pub fn open(&mut self, writer: &mut Writer<'_>) -> Step<Place> {
        self.separators.open(&mut Output(writer, self.delimiter))
    }

    /// Ends an occurrence. A `suppressible` one of zero length may lose its separator.
    #[inline(always)]
    pub fn close(&mut self, writer: &mut Writer<'_>, suppressible: bool, place: Place) -> Step<()> {
        self.separators
            .close(&mut Output(writer, self.delimiter), place, suppressible)
    }

    /// The same for a nested group.
    #[inline]
    pub fn close_group(
        &mut self,
        writer: &mut Writer<'_>,
        member: &Member,
        place: Place,
    ) -> Step<()> {
        let suppressible =
            writer.position() as u64 == place.start && is_potentially_trailing(member);
        self.close(writer, suppressible, place)
    }

    /// Checks how many occurrences there were, and notes the places that they left empty.
    #[inline(always)]
    pub(super) fn count(&mut self, count: usize, repeats: &Repeats) -> Step<()> {
        defer_if(count < repeats.least || count > repeats.most)?;
        if repeats.has_places {
            self.separators.leave_empty((repeats.most - count) as u64);
        }
        Ok(())
    }

    #[inline(always)]
    pub fn end(&mut self, writer: &mut Writer<'_>) -> Step<()> {
        self.separators.end(&mut Output(writer, self.delimiter))
    }
}
