//! The slots in which a derived type's members gather.
//!
//! Every derived type instantiates these, so they use `match` and no generic combinators.

use std::borrow::Cow;
use std::marker::PhantomData;

use dfdl_model::value::Value;

use super::{FillSlots, Input, Make, ReadDirect, Slot, Target};
use crate::base::fault::{Fault, Halt, Res};
use crate::engine::capacity::reserve_one;
use crate::engine::direct::{Delimiters, DirectTarget, Outer, Reader, Step, Stop};
use crate::plan::Group;
use crate::state::view::View;

/// The methods of [`Slot`] that add a simple value, each with its own copy of the slot's `add`.
macro_rules! push_methods {
    () => {
        fn push(&mut self, value: Option<Value<'a>>) -> bool {
            match value {
                Some(value) if const { C::PLAN.is_none() } => self.add(value),
                _ => false,
            }
        }

        fn push_integer(&mut self, integer: i128) -> bool {
            (const { C::PLAN.is_none() }) && self.add(Value::Int(integer))
        }

        fn push_text(&mut self, text: &'a str) -> bool {
            (const { C::PLAN.is_none() }) && self.add(Value::Str(Cow::Borrowed(text)))
        }
    };
}

/// The slot of a member that occurs at most once, kept by the codec `C`.
pub struct One<T, C> {
    pub value: Option<T>,
    committed: bool,
    full: Full,
    codec: PhantomData<C>,
}

impl<T, C> One<T, C> {
    /// It is no constant, which would be copied whole, with all the room for its value.
    #[inline(always)]
    pub const fn empty() -> Self {
        Self {
            value: None,
            committed: false,
            full: Full,
            codec: PhantomData,
        }
    }

    #[inline(always)]
    fn add<'a>(&mut self, value: Value<'a>) -> bool
    where
        C: Make<'a, T>,
    {
        match C::simple(Input::Value(value)) {
            Ok(value) if self.value.is_none() => (self.value, self.committed) = (Some(value), true),
            _ => return false,
        }
        true
    }

    #[inline]
    fn set<'a>(&mut self, input: Input<'a>) -> Result<(), Fault>
    where
        C: Make<'a, T>,
    {
        match C::simple(input) {
            Ok(value) => self.value = Some(value),
            Err(fault) => return Err(fault),
        }
        Ok(())
    }
}

impl<'a, T, C: Make<'a, T>> Slot<'a> for One<T, C> {
    fn count(&self) -> usize {
        self.committed.into()
    }

    fn get(&self, index: usize) -> View<'_> {
        if self.committed && index == 0 {
            self.view()
        } else {
            View::Blank
        }
    }

    fn open(&mut self) -> (Option<&dyn Slot<'a>>, &mut dyn Target<'a>) {
        (None, if self.committed { &mut self.full } else { self })
    }

    fn commit(&mut self) {
        self.committed = true;
    }

    push_methods!();
}

impl<'a, T, C: Make<'a, T>> Target<'a> for One<T, C> {
    fn set_value(&mut self, value: Value<'a>) -> Result<(), Fault> {
        self.set(Input::Value(value))
    }

    fn set_placeholder(&mut self) -> Result<(), Fault> {
        self.set(Input::Placeholder)
    }

    fn set_nil(&mut self) -> Result<(), Fault> {
        self.set(Input::Nil)
    }

    fn set_content(&mut self, branch: usize, fill: FillSlots<'_, 'a>) -> Res<()> {
        match C::complex(branch, fill) {
            Ok(value) => self.value = Some(value),
            Err(halt) => return Err(halt),
        }
        Ok(())
    }

    fn plan(&self) -> Option<&'static Group<'static>> {
        follow(C::PLAN)
    }

    fn direct(&mut self) -> Option<&mut dyn DirectTarget<'a>> {
        if const { C::READ.is_some() } {
            Some(self)
        } else {
            None
        }
    }

    fn view(&self) -> View<'_> {
        match &self.value {
            Some(value) => C::view(value),
            None => View::Blank,
        }
    }

    fn clear(&mut self) {
        self.value = None;
    }
}

impl<T, C> One<T, C> {
    #[inline(never)]
    fn read_by<'d>(
        &mut self,
        read: Option<ReadDirect<'d, T>>,
        reader: &mut Reader<'d, '_>,
        scope: &Outer<'_>,
        delimiters: &Delimiters<'_>,
    ) -> Step<()> {
        let Some(read) = read else {
            return Err(Stop::Defer);
        };
        match read(reader, scope, delimiters) {
            Ok(value) => self.value = Some(value),
            Err(stop) => return Err(stop),
        }
        Ok(())
    }
}

impl<'a, T, C: Make<'a, T>> DirectTarget<'a> for One<T, C> {
    fn read(
        &mut self,
        reader: &mut Reader<'a, '_>,
        scope: &Outer<'_>,
        delimiters: &Delimiters<'_>,
    ) -> Step<()> {
        self.read_by(C::READ, reader, scope, delimiters)
    }

    fn read_copy(
        &mut self,
        reader: &mut Reader<'_, '_>,
        scope: &Outer<'_>,
        delimiters: &Delimiters<'_>,
    ) -> Step<()> {
        self.read_by(
            C::READ_COPY.map(|read| read as _),
            reader,
            scope,
            delimiters,
        )
    }
}

fn follow(link: Option<fn() -> &'static Group<'static>>) -> Option<&'static Group<'static>> {
    link.map(|plan| plan())
}

/// The slot of an array.
pub struct Many<T, C> {
    pub done: Done<T, C>,
    next: One<T, C>,
}

/// The committed occurrences of an array.
pub struct Done<T, C> {
    pub items: Vec<T>,
    full: Full,
    codec: PhantomData<C>,
}

impl<T, C> Many<T, C> {
    #[inline(always)]
    pub const fn empty() -> Self {
        Self {
            done: Done {
                items: Vec::new(),
                full: Full,
                codec: PhantomData,
            },
            next: One::empty(),
        }
    }

    #[inline(always)]
    fn add<'a>(&mut self, value: Value<'a>) -> bool
    where
        C: Make<'a, T>,
    {
        match C::simple(Input::Value(value)) {
            Ok(value) => {
                reserve_one(&mut self.done.items, usize::MAX);
                self.done.items.push(value);
            }
            Err(_) => return false,
        }
        true
    }

    /// The occurrences, if there are exactly `N`.
    pub fn into_array<const N: usize>(self) -> Option<[T; N]> {
        self.done.items.try_into().ok()
    }
}

impl<'a, T, C: Make<'a, T>> Slot<'a> for Many<T, C> {
    fn count(&self) -> usize {
        self.done.items.len()
    }

    fn get(&self, index: usize) -> View<'_> {
        self.done.get(index)
    }

    fn open(&mut self) -> (Option<&dyn Slot<'a>>, &mut dyn Target<'a>) {
        (Some(&self.done), &mut self.next)
    }

    fn commit(&mut self) {
        reserve_one(&mut self.done.items, usize::MAX);
        if let Some(value) = self.next.value.take() {
            self.done.items.push(value);
        }
    }

    push_methods!();

    fn read_copies(
        &mut self,
        most: usize,
        reader: &mut Reader<'_, '_>,
        scope: &Outer<'_>,
        delimiters: &Delimiters<'_>,
    ) {
        if const { C::READ_COPY.is_some() } {
            reader.copies(C::READ_COPY, most, &mut self.done.items, scope, delimiters);
        }
    }
}

impl<'a, T, C: Make<'a, T>> Slot<'a> for Done<T, C> {
    fn count(&self) -> usize {
        self.items.len()
    }

    fn get(&self, index: usize) -> View<'_> {
        C::item(&self.items, index)
    }

    fn open(&mut self) -> (Option<&dyn Slot<'a>>, &mut dyn Target<'a>) {
        (None, &mut self.full)
    }

    fn commit(&mut self) {}
}

/// The place for an occurrence that the Rust type has no room for. It takes nothing.
#[derive(Clone)]
pub(crate) struct Full;

impl<'a> Target<'a> for Full {
    fn set_value(&mut self, _: Value<'a>) -> Result<(), Fault> {
        self.set_nil()
    }

    fn set_placeholder(&mut self) -> Result<(), Fault> {
        self.set_nil()
    }

    fn set_nil(&mut self) -> Result<(), Fault> {
        Err(Fault::processing(
            "the field holds one occurrence at most; use a `Vec`",
        ))
    }

    fn set_content(&mut self, _: usize, _: FillSlots<'_, 'a>) -> Res<()> {
        Err(Halt::Failed)
    }

    fn plan(&self) -> Option<&'static Group<'static>> {
        None
    }

    fn view(&self) -> View<'_> {
        View::Blank
    }

    fn clear(&mut self) {}
}

/// Builds a variant that holds one occurrence. As a function of its own, it keeps the stack frame
/// of a large enum's `build` small.
#[inline]
pub fn branch<'a, T, C: Make<'a, T>, E>(fill: FillSlots<'_, 'a>, wrap: fn(T) -> E) -> Res<E> {
    let mut slot = One::<T, C>::empty();
    match (fill(&mut [&mut slot]), slot.value) {
        (Ok(()), Some(value)) => Ok(wrap(value)),
        (Ok(()), None) => Err(Halt::Failed),
        (Err(halt), _) => Err(halt),
    }
}

/// Why a value could not be built: filling its slots failed, or left one short of occurrences.
#[inline]
pub fn unbuilt(filled: Res<()>) -> Halt {
    filled.err().unwrap_or(Halt::Failed)
}
