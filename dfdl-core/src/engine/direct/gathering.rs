//! Where the occurrences of a member go.
//!
//! Where the items are reached by a call anyway, one loop serves all members, through a `dyn`.

use super::occurrences::Gather;
use super::reader::Place;
use super::{Bounds, Delimiters, Outer, Reader, Separated, Step, Stop, defer_if, known};
use crate::engine::capacity;
use crate::engine::reflect::{DfdlUnparse, ReadCopy};

/// Parses one occurrence, given whether it is a point of uncertainty, and those before it.
pub trait Occurrence<'a, 'l, T>: FnMut(&mut Reader<'a, 'l>, bool, &[T]) -> Step<T> {}

impl<'a, 'l, T, F: FnMut(&mut Reader<'a, 'l>, bool, &[T]) -> Step<T>> Occurrence<'a, 'l, T> for F {}

/// The same as an object. A `dyn FnMut` would have two functions for each closure.
trait Parse<'a, 'l, T> {
    fn parse(&mut self, reader: &mut Reader<'a, 'l>, optional: bool, before: &[T]) -> Step<T>;
}

impl<'a, 'l, T, F: Occurrence<'a, 'l, T>> Parse<'a, 'l, T> for F {
    #[inline(always)]
    fn parse(&mut self, reader: &mut Reader<'a, 'l>, optional: bool, before: &[T]) -> Step<T> {
        self(reader, optional, before)
    }
}

/// A member's step, and what it fills.
struct Collecting<'i, S, F: ?Sized> {
    store: S,
    item: &'i mut F,
    most: usize,
    /// How many bytes were left at the start of a `Vec`, or the place in an array.
    start: usize,
}

impl<'i, S, F: ?Sized> Collecting<'i, S, F> {
    #[inline(always)]
    fn new(store: S, item: &'i mut F, bounds: &Bounds, reader: &Reader<'_, '_>) -> Self {
        Self {
            store,
            item,
            most: bounds.most,
            start: reader.left(),
        }
    }
}

impl<'a, 'l, T, F: Parse<'a, 'l, T>> Gather<'a, 'l> for Collecting<'_, Vec<T>, F> {
    type Item = T;

    #[inline(always)]
    fn item(&mut self, reader: &mut Reader<'a, 'l>, optional: bool, _: usize) -> Step<T> {
        self.item.parse(reader, optional, &self.store)
    }

    #[inline(always)]
    fn keep(&mut self, value: T, left: usize) -> Step<()> {
        // With no call on this path, the value and the `Vec` stay in registers.
        if self.store.len() < self.store.capacity() {
            self.store.push(value);
        } else {
            let full = std::mem::take(&mut self.store);
            self.store = capacity::grown(full, value, self.most, self.start - left, left);
        }
        Ok(())
    }
}

impl<'a, 'l, T, F: Parse<'a, 'l, T>, const N: usize> Gather<'a, 'l>
    for Collecting<'_, [Option<T>; N], F>
{
    type Item = T;

    #[inline(always)]
    fn item(&mut self, reader: &mut Reader<'a, 'l>, optional: bool, kept: usize) -> Step<T> {
        self.start = kept;
        self.item.parse(reader, optional, &[])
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

impl<'a, 'l, T> Fill<'a, 'l> for Collecting<'_, Vec<T>, dyn Parse<'a, 'l, T> + '_> {
    fn fill(&mut self, reader: &mut Reader<'a, 'l>, optional: bool, kept: usize) -> Step<()> {
        capacity::drop_after(&mut self.store, kept);
        match self.item.parse(reader, optional, &self.store) {
            Ok(value) => {
                capacity::reserve_one(&mut self.store, self.most);
                self.store.push(value);
            }
            Err(stop) => return Err(stop),
        }
        Ok(())
    }
}

impl<'a, 'l, T> Fill<'a, 'l> for Collecting<'_, Option<T>, dyn Parse<'a, 'l, T> + '_> {
    fn fill(&mut self, reader: &mut Reader<'a, 'l>, optional: bool, kept: usize) -> Step<()> {
        if kept > 0 {
            return Err(Stop::Defer);
        }
        match self.item.parse(reader, optional, &[]) {
            Ok(value) => self.store = Some(value),
            Err(stop) => return Err(stop),
        }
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

impl Separated<'_> {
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
        bounds: &Bounds,
        mut item: impl Occurrence<'a, 'l, T>,
    ) -> Step<Vec<T>> {
        let room = capacity::for_certain(bounds.certain, reader.left());
        let mut collecting = Collecting::new(room, &mut item, bounds, reader);
        self.gather(reader, *bounds, &mut collecting)?;
        Ok(capacity::fitted(collecting.store))
    }

    #[inline(never)]
    fn all_apart<'a, 'l, T>(
        &mut self,
        reader: &mut Reader<'a, 'l>,
        bounds: &Bounds,
        item: &mut dyn Parse<'a, 'l, T>,
    ) -> Step<Vec<T>> {
        if self.has_none(reader, bounds) {
            return Ok(Vec::new());
        }
        let mut collecting = Collecting::new(Vec::new(), item, bounds, reader);
        match self.fill(reader, bounds, &mut collecting) {
            Ok(kept) => capacity::drop_after(&mut collecting.store, kept),
            Err(stop) => return Err(stop),
        }
        Ok(collecting.store)
    }

    /// The same for items of a derived type, which are `PACKED` if nothing is between them.
    #[inline(always)]
    pub fn all_of<'a, 'l, const PACKED: bool, T: DfdlUnparse>(
        &mut self,
        reader: &mut Reader<'a, 'l>,
        bounds: &Bounds,
        mut item: impl Occurrence<'a, 'l, T>,
    ) -> Step<Vec<T>> {
        if const { PACKED && matches!(T::DIRECT.size, Some(1..)) } {
            reader.table(bounds, const { T::DIRECT.size }.unwrap_or(0), item)
        } else if const { T::DIRECT.is_called() } {
            self.all_apart(reader, bounds, &mut item)
        } else {
            self.all(reader, bounds, item)
        }
    }

    /// Parses an optional element.
    #[inline(always)]
    pub fn optional<'a, 'l, T>(
        &mut self,
        reader: &mut Reader<'a, 'l>,
        bounds: &Bounds,
        mut item: impl Occurrence<'a, 'l, T>,
    ) -> Step<Option<T>> {
        let mut collecting = Collecting::new([None], &mut item, bounds, reader);
        self.gather(reader, *bounds, &mut collecting)?;
        let [value] = collecting.store;
        Ok(value)
    }

    #[inline(never)]
    fn optional_apart<'a, 'l, T>(
        &mut self,
        reader: &mut Reader<'a, 'l>,
        bounds: &Bounds,
        item: &mut dyn Parse<'a, 'l, T>,
    ) -> Step<Option<T>> {
        if self.has_none(reader, bounds) {
            return Ok(None);
        }
        let mut collecting = Collecting::new(None, item, bounds, reader);
        match self.fill(reader, bounds, &mut collecting) {
            Ok(0) => Ok(None),
            Ok(_) => Ok(collecting.store),
            Err(stop) => Err(stop),
        }
    }

    /// The same for one of a derived type.
    #[inline(always)]
    pub fn optional_of<'a, 'l, T: DfdlUnparse>(
        &mut self,
        reader: &mut Reader<'a, 'l>,
        bounds: &Bounds,
        mut item: impl Occurrence<'a, 'l, T>,
    ) -> Step<Option<T>> {
        match const { T::DIRECT.is_called() } {
            true => self.optional_apart(reader, bounds, &mut item),
            false => self.optional(reader, bounds, item),
        }
    }

    /// Parses exactly `N` occurrences, with no allocation.
    #[inline(always)]
    pub fn array<'a, 'l, T, const N: usize>(
        &mut self,
        reader: &mut Reader<'a, 'l>,
        bounds: &Bounds,
        mut item: impl Occurrence<'a, 'l, T>,
    ) -> Step<[T; N]> {
        let mut collecting = Collecting::new([const { None }; N], &mut item, bounds, reader);
        defer_if(self.gather(reader, *bounds, &mut collecting)? != N)?;
        Ok(collecting
            .store
            .map(|item| item.expect("every place is filled")))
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
        let (mut all, items) = (Vec::with_capacity(count), self.bytes(count * size)?);
        let after = self.place;
        self.place.end -= after.rest.len() + items.len();
        // In this form, the optimizer drops the checks that the item and `push` would make.
        for bytes in items.chunks_exact(size) {
            defer_if(all.len() == all.capacity())?;
            (self.place.rest, self.place.end) = (bytes, self.place.end + size);
            all.push(item(self, false, &[]).map_err(|_| Stop::Defer)?);
        }
        self.place = Place {
            partial: self.place.partial,
            ..after
        };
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
