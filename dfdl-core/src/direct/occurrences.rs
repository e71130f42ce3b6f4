//! Parsing separators, optional elements, arrays and choices (sections 14.2, 15 and 16).

use super::{Delimiters, Mark, Reader, Scope, Step, Stop, defer_if, known, room};
use crate::plan::{SeparatorPosition, SeparatorSuppressionPolicy};
use crate::reflect::ReadCopy;

/// How many occurrences of one array may consume no data before the general parser, which counts
/// them against its limit, takes over.
const FREE_EMPTIES: usize = 16;

/// The separator of a sequence that is being parsed.
pub struct Separated<'s> {
    mark: Option<&'s Mark>,
    position: SeparatorPosition,
    suppression: SeparatorSuppressionPolicy,
    /// The delimiters around the sequence.
    outer: &'s Delimiters<'s>,
    /// Whether anything has taken a place, so that an infix separator is due.
    started: bool,
}

/// How many occurrences there may be.
#[derive(Clone, Copy)]
pub struct Bounds {
    /// So many are no points of uncertainty.
    pub certain: usize,
    /// So many are kept even if they are empty.
    pub required: usize,
    pub most: usize,
    /// Whether the first that is kept is the last, as for an `Option` that is `parsed`.
    pub single: bool,
    pub is_complex: bool,
}

impl Bounds {
    #[inline(always)]
    pub const fn exactly(count: usize) -> Self {
        Self {
            certain: count,
            required: count,
            most: count,
            single: false,
            is_complex: false,
        }
    }
}

impl<'s> Separated<'s> {
    pub const NONE: Self = Self {
        mark: None,
        position: SeparatorPosition::Infix,
        suppression: SeparatorSuppressionPolicy::AnyEmpty,
        outer: Delimiters::NONE,
        started: false,
    };

    #[inline(always)]
    pub fn new(
        mark: &'s Mark,
        position: SeparatorPosition,
        suppression: SeparatorSuppressionPolicy,
        outer: &'s Delimiters<'s>,
    ) -> Self {
        Self {
            mark: Some(mark),
            position,
            suppression,
            outer,
            started: false,
        }
    }

    #[inline(always)]
    fn leading(&self) -> Option<&'s Mark> {
        let is_due = self.position == SeparatorPosition::Prefix
            || self.position == SeparatorPosition::Infix && self.started;
        self.mark.filter(|_| is_due)
    }

    #[inline(always)]
    fn trailing(&self) -> Option<&'s Mark> {
        self.mark
            .filter(|_| self.position == SeparatorPosition::Postfix)
    }

    /// Reads the separator that is due before a required occurrence.
    #[inline(always)]
    pub fn before(&self, reader: &mut Reader<'_, '_>) -> Step<()> {
        match self.leading() {
            Some(mark) => reader.expect(mark, self.outer),
            None => Ok(()),
        }
    }

    #[inline(always)]
    pub fn after(&mut self, reader: &mut Reader<'_, '_>) -> Step<()> {
        if let Some(mark) = self.trailing() {
            reader.expect(mark, self.outer)?;
        }
        self.started = true;
        Ok(())
    }

    /// Whether the data shows a place of zero length at the cursor (section 9.2.4).
    #[inline(always)]
    fn holds_place(&self, reader: &Reader<'_, '_>, was_due: bool) -> Step<bool> {
        let Some(mark) = self.mark else {
            return Ok(false);
        };
        let (rest, open) = (reader.place.rest, reader.place.open);
        if !was_due {
            return Ok(reader.find(mark, self.outer)?.is_some());
        }
        defer_if(open && rest.len() < mark.longest)?;
        Ok(rest.is_empty() || mark.find(rest).is_some() || self.outer.longest(rest, open)? > 0)
    }

    /// Parses the occurrences of one element. `item` is told whether each is a point of uncertainty.
    #[inline(always)]
    pub fn occurrences<'a, 'l, T>(
        &mut self,
        reader: &mut Reader<'a, 'l>,
        bounds: Bounds,
        item: impl FnMut(&mut Reader<'a, 'l>, bool) -> Step<T>,
        mut keep: impl FnMut(T) -> Step<()>,
    ) -> Step<()> {
        self.gather(
            reader,
            bounds,
            item,
            #[inline(always)]
            |value, _| keep(value),
        )
    }

    /// The same, into a `Vec`.
    #[inline(always)]
    pub fn all<'a, 'l, T>(
        &mut self,
        reader: &mut Reader<'a, 'l>,
        bounds: Bounds,
        item: impl FnMut(&mut Reader<'a, 'l>, bool) -> Step<T>,
    ) -> Step<Vec<T>> {
        let (mut all, start) = (
            room::for_certain(bounds.certain, reader.left()),
            reader.left(),
        );
        self.gather(
            reader,
            bounds,
            item,
            #[inline(always)]
            |value, left| {
                // With no call on this path, the value and the `Vec` stay in registers.
                if all.len() < all.capacity() {
                    all.push(value);
                } else {
                    all = room::grown(std::mem::take(&mut all), value, start - left, left);
                }
                Ok(())
            },
        )?;
        Ok(room::fitted(all))
    }

    /// `keep` is told how many bytes are left.
    #[inline(always)]
    fn gather<'a, 'l, T>(
        &mut self,
        reader: &mut Reader<'a, 'l>,
        bounds: Bounds,
        mut item: impl FnMut(&mut Reader<'a, 'l>, bool) -> Step<T>,
        mut keep: impl FnMut(T, usize) -> Step<()>,
    ) -> Step<()> {
        let (mut places, mut kept) = (0, 0);
        while places < bounds.most && !(bounds.single && kept == 1) {
            let (outside, optional, was_due) = (
                reader.place,
                places >= bounds.certain,
                self.leading().is_some(),
            );
            match self.before(reader) {
                Err(Stop::Failed) if optional => return self.end_early(),
                outcome => outcome?,
            }
            let (inside, started, mut is_empty) = (reader.left(), self.started, false);
            let outcome = reader.attempt_if(
                optional,
                #[inline(always)]
                |reader| {
                    let value = item(reader, optional)?;
                    is_empty = reader.left() == inside;
                    self.after(reader).map(|()| value)
                },
            )?;
            places += 1;
            match outcome {
                Some(value) if !(is_empty && optional) => {
                    if is_empty && reader.left() == outside.rest.len() {
                        defer_if(places > FREE_EMPTIES)?;
                        reader.spend(0)?;
                    }
                    keep(value, reader.left())?;
                    kept += 1;
                }
                outcome => {
                    let has_trailing = outcome.is_some() && self.trailing().is_some();
                    let may_be_kept = kept < bounds.required
                        || bounds.is_complex && (has_trailing || self.mark.is_none());
                    defer_if(outcome.is_some() && may_be_kept)?;
                    if !has_trailing
                        && (kept < bounds.required || !self.holds_place(reader, was_due)?)
                    {
                        (reader.place, self.started) = (outside, started);
                        return self.end_early();
                    }
                    defer_if(self.suppression == SeparatorSuppressionPolicy::TrailingEmptyStrict)?;
                    // The separator may then count as an enclosing delimiter that is spelled the same.
                    defer_if(outcome.is_none() && was_due && self.outer.may_begin(outside.rest))?;
                    if !has_trailing {
                        self.after(reader)?;
                    }
                }
            }
        }
        Ok(())
    }

    /// Ends an array short of its bound, which needs more separators where they are never suppressed.
    #[inline(always)]
    fn end_early(&self) -> Step<()> {
        defer_if(self.mark.is_some() && self.suppression == SeparatorSuppressionPolicy::Never)
    }
}

impl Reader<'_, '_> {
    /// Adds up to `most` items, and stops before the first that is not plainly there.
    #[inline(always)]
    pub(crate) fn copies<T>(
        &mut self,
        read: Option<ReadCopy<T>>,
        most: usize,
        items: &mut Vec<T>,
        scope: &Scope<'_>,
        delimiters: &Delimiters<'_>,
    ) {
        let Some(read) = read else { return };
        items.reserve(most.min(self.left()));
        for _ in 0..most {
            let (place, uncertain) = (self.place, self.uncertain);
            let outcome = read(self, scope, delimiters);
            self.uncertain = uncertain;
            match outcome {
                Ok(item) if self.left() < place.rest.len() => items.push(item),
                _ => return self.place = place,
            }
        }
    }
}

/// Gathers exactly `N` items, with no allocation.
#[inline(always)]
pub fn array<T, const N: usize>(
    gather: impl FnOnce(&mut dyn FnMut(T) -> Step<()>) -> Step<()>,
) -> Step<[T; N]> {
    let mut items = [const { None }; N];
    let mut places = items.iter_mut();
    gather(&mut |item| known(places.next()).map(|place| *place = Some(item)))?;
    defer_if(places.next().is_some())?;
    Ok(items.map(|item| item.expect("every place is filled")))
}

/// Tries the branches of a choice in order.
#[inline(always)]
pub fn choose<'a, 'l, T>(
    reader: &mut Reader<'a, 'l>,
    branches: std::ops::Range<usize>,
    mut branch: impl FnMut(&mut Reader<'a, 'l>, usize) -> Step<T>,
) -> Step<T> {
    for index in branches {
        if let Some(value) = reader.attempt_if(
            true,
            #[inline(always)]
            |reader| branch(reader, index),
        )? {
            return Ok(value);
        }
    }
    Err(Stop::Failed)
}
