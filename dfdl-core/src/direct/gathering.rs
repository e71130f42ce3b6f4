//! Where the occurrences of a member go.
//!
//! In compact code, one loop serves all members, and calls each one's own step through a `dyn`.

use super::occurrences::Gather;
use super::{
    Bounds, Delimiters, Mark, Outer, Reader, Separated, Step, Stop, defer_if, known, room,
};
use crate::reflect::{DfdlUnparse, ReadCopy};

/// Parses one occurrence, given whether it is a point of uncertainty, and those before it.
pub trait Occurrence<'a, 'l, T>: FnMut(&mut Reader<'a, 'l>, bool, &[T]) -> Step<T> {}

impl<'a, 'l, T, F: FnMut(&mut Reader<'a, 'l>, bool, &[T]) -> Step<T>> Occurrence<'a, 'l, T> for F {}

/// A member's step, and what it fills.
struct Filling<'i, S, F> {
    store: &'i mut S,
    item: F,
    most: usize,
    /// How many bytes were left at the start of a `Vec`, or the place in an array.
    start: usize,
}

impl<'a, 'l, T, F: Occurrence<'a, 'l, T>> Gather<'a, 'l> for Filling<'_, Vec<T>, F> {
    type Item = T;

    #[inline(always)]
    fn item(&mut self, reader: &mut Reader<'a, 'l>, optional: bool, _: usize) -> Step<T> {
        (self.item)(reader, optional, self.store)
    }

    #[inline(always)]
    fn keep(&mut self, value: T, left: usize) -> Step<()> {
        // With no call on this path, the value and the `Vec` stay in registers.
        if self.store.len() < self.store.capacity() {
            self.store.push(value);
        } else {
            let full = std::mem::take(self.store);
            *self.store = room::grown(full, value, self.most, self.start - left, left);
        }
        Ok(())
    }
}

impl<'a, 'l, T, F: Occurrence<'a, 'l, T>, const N: usize> Gather<'a, 'l>
    for Filling<'_, [Option<T>; N], F>
{
    type Item = T;

    #[inline(always)]
    fn item(&mut self, reader: &mut Reader<'a, 'l>, optional: bool, kept: usize) -> Step<T> {
        self.start = kept;
        (self.item)(reader, optional, &[])
    }

    #[inline(always)]
    fn keep(&mut self, value: T, _: usize) -> Step<()> {
        known(self.store.get_mut(self.start)).map(|place| *place = Some(value))
    }
}

/// Parses an occurrence into the place after the first `kept`.
trait Fill<'a, 'l> {
    fn fill(&mut self, reader: &mut Reader<'a, 'l>, optional: bool, kept: usize) -> Step<()>;
}

impl<'a, 'l, T, F: Occurrence<'a, 'l, T>> Fill<'a, 'l> for Filling<'_, Vec<T>, F> {
    fn fill(&mut self, reader: &mut Reader<'a, 'l>, optional: bool, kept: usize) -> Step<()> {
        let value = (self.item)(reader, optional, self.store.get(..kept).unwrap_or_default())?;
        room::put(self.store, kept, self.most, value);
        Ok(())
    }
}

impl<'a, 'l, T, F: Occurrence<'a, 'l, T>> Fill<'a, 'l> for Filling<'_, Option<T>, F> {
    fn fill(&mut self, reader: &mut Reader<'a, 'l>, optional: bool, kept: usize) -> Step<()> {
        defer_if(kept > 0)?;
        *self.store = Some((self.item)(reader, optional, &[])?);
        Ok(())
    }
}

impl<'a, 'l> Gather<'a, 'l> for &mut (dyn Fill<'a, 'l> + '_) {
    type Item = ();

    #[inline(always)]
    fn item(&mut self, reader: &mut Reader<'a, 'l>, optional: bool, kept: usize) -> Step<()> {
        self.fill(reader, optional, kept)
    }

    #[inline(always)]
    fn keep(&mut self, (): (), _: usize) -> Step<()> {
        Ok(())
    }
}

/// An `initiator` is one that each occurrence starts with, before anything else can happen.
impl<const COMPACT: bool> Separated<'_, COMPACT> {
    #[inline(never)]
    fn fill<'a, 'l>(
        &mut self,
        reader: &mut Reader<'a, 'l>,
        bounds: &Bounds,
        mut step: &mut dyn Fill<'a, 'l>,
    ) -> Step<usize> {
        self.gather(reader, *bounds, &mut step)
    }

    /// Parses the occurrences of an array.
    #[inline(always)]
    pub fn all<'a, 'l, T>(
        &mut self,
        reader: &mut Reader<'a, 'l>,
        (bounds, initiator): (&Bounds, Option<&Mark>),
        item: impl Occurrence<'a, 'l, T>,
    ) -> Step<Vec<T>> {
        if COMPACT && self.has_none(reader, bounds, initiator) {
            return Ok(Vec::new());
        }
        let (most, start) = (bounds.most, reader.left());
        if COMPACT {
            let mut all = Vec::new();
            let kept = self.fill(
                reader,
                bounds,
                &mut Filling {
                    store: &mut all,
                    item,
                    most,
                    start,
                },
            )?;
            if kept < all.len() {
                room::cut(&mut all, kept);
            }
            return Ok(all);
        }
        let mut all = room::for_certain(bounds.certain, start);
        self.gather(
            reader,
            *bounds,
            &mut Filling {
                store: &mut all,
                item,
                most,
                start,
            },
        )?;
        Ok(room::fitted(all))
    }

    /// The same for items of a derived type that have nothing between them.
    #[inline(always)]
    pub fn end_to_end<'a, 'l, T: DfdlUnparse>(
        &mut self,
        reader: &mut Reader<'a, 'l>,
        (bounds, initiator): (&Bounds, Option<&Mark>),
        item: impl Occurrence<'a, 'l, T>,
    ) -> Step<Vec<T>> {
        match const { matches!(T::DIRECT.size, Some(1..)) } {
            true => reader.table(bounds, const { T::DIRECT.size }.unwrap_or(0), item),
            false => self.all(reader, (bounds, initiator), item),
        }
    }

    /// Parses an optional element.
    #[inline(always)]
    pub fn optional<'a, 'l, T>(
        &mut self,
        reader: &mut Reader<'a, 'l>,
        (bounds, initiator): (&Bounds, Option<&Mark>),
        item: impl Occurrence<'a, 'l, T>,
    ) -> Step<Option<T>> {
        if !COMPACT {
            let mut place = [None];
            self.gather(
                reader,
                *bounds,
                &mut Filling {
                    store: &mut place,
                    item,
                    most: 1,
                    start: 0,
                },
            )?;
            let [value] = place;
            return Ok(value);
        }
        let mut value = None;
        if !self.has_none(reader, bounds, initiator)
            && self.fill(
                reader,
                bounds,
                &mut Filling {
                    store: &mut value,
                    item,
                    most: 1,
                    start: 0,
                },
            )? == 0
        {
            value = None;
        }
        Ok(value)
    }

    /// Parses exactly `N` occurrences, with no allocation.
    #[inline(always)]
    pub fn array<'a, 'l, T, const N: usize>(
        &mut self,
        reader: &mut Reader<'a, 'l>,
        (bounds, _): (&Bounds, Option<&Mark>),
        item: impl Occurrence<'a, 'l, T>,
    ) -> Step<[T; N]> {
        let mut places = [const { None }; N];
        let kept = self.gather(
            reader,
            *bounds,
            &mut Filling {
                store: &mut places,
                item,
                most: N,
                start: 0,
            },
        )?;
        defer_if(kept != N)?;
        Ok(places.map(|item| item.expect("every place is filled")))
    }
}

impl<'a, 'l> Reader<'a, 'l> {
    /// Parses an array whose items have nothing between them, and are any `size` bytes. Its length is
    /// known beforehand, so the loop has no call in it.
    #[inline(always)]
    pub fn table<T>(
        &mut self,
        bounds: &Bounds,
        size: usize,
        mut item: impl Occurrence<'a, 'l, T>,
    ) -> Step<Vec<T>> {
        let count = known(self.left().checked_div(size))?.min(bounds.most);
        if count < bounds.certain {
            return Err(self.short().rarely());
        }
        defer_if(self.place.open && count < bounds.most)?;
        let mut all = Vec::with_capacity(count);
        for _ in 0..count {
            let value = item(self, false, &[]).map_err(|_| Stop::Defer)?;
            defer_if(all.len() == all.capacity())?;
            all.push(value);
        }
        Ok(all)
    }

    /// Adds up to `most` items, and stops before the first that is not plainly there.
    #[inline(always)]
    pub(crate) fn copies<T>(
        &mut self,
        read: Option<ReadCopy<T>>,
        most: usize,
        items: &mut Vec<T>,
        scope: &Outer<'_>,
        delimiters: &Delimiters<'_>,
    ) {
        let Some(read) = read else { return };
        items.reserve(most.min(self.left()));
        for _ in 0..most {
            let (place, uncertain) = (self.place, self.uncertain);
            let outcome = read(self, scope, delimiters);
            self.uncertain = uncertain;
            match outcome {
                Ok(item) if self.progress() != place.progress() => items.push(item),
                _ => return self.place = place,
            }
        }
    }
}
