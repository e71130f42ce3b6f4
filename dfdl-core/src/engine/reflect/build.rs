//! Building values: for the parser and the infoset readers.

use dfdl_model::value::Value;

use super::{DfdlUnparse, Input, ReadCopy};
use crate::base::fault::{Fault, Res};
use crate::engine::direct::{Delimiters, DirectTarget, Link, Outer, Reader, Scope, Step, Stop};
use crate::plan::Group;
use crate::state::view::View;

/// Fills a sequence's slots, one for each member, or the one slot of a choice's branch.
pub type FillSlots<'r, 'a> = &'r mut dyn FnMut(&mut [&mut dyn Slot<'a>]) -> Res<()>;

/// A type that can be parsed from data that lives for `'a`. Derive it with `#[derive(Dfdl)]`.
#[diagnostic::on_unimplemented(
    message = "`{Self}` is not a DFDL type",
    note = "derive `Dfdl` for it, or give the field a `simple_type` to convert it to and from"
)]
pub trait DfdlParse<'a>: DfdlUnparse + Sized {
    /// Makes empty slots, has them filled, and moves their values into a new `Self`.
    ///
    /// The caller leaves as many occurrences in each slot as its Rust type needs. A hidden member's
    /// slot may stay empty.
    #[doc(hidden)]
    fn build(branch: usize, fill: FillSlots<'_, 'a>) -> Res<Self>;

    /// The value of an enum that stands for an integer.
    #[doc(hidden)]
    #[inline]
    fn from_simple(input: Input<'a>) -> Result<Self, Fault> {
        Err(input.refusal())
    }

    /// Parses the type's group.
    #[doc(hidden)]
    #[inline]
    fn read_direct<L: Link>(
        _: &mut Reader<'a, '_>,
        _: &Scope<'_, L>,
        _: &Delimiters<'_>,
    ) -> Step<Self> {
        Err(Stop::Defer)
    }

    /// The same, for data that does not live long enough to be borrowed: a stream's or a layer's.
    #[doc(hidden)]
    const READ_COPY: Option<ReadCopy<Self>> = None;
}

/// Where the occurrences of one member gather.
pub trait Slot<'a> {
    /// How many occurrences are committed.
    fn count(&self) -> usize;

    /// One committed occurrence, counted from 0.
    fn get(&self, index: usize) -> View<'_>;

    /// The place for the next occurrence, beside the committed ones of an array.
    ///
    /// What is put there must be committed or cleared before the slot is read again.
    fn open(&mut self) -> (Option<&dyn Slot<'a>>, &mut dyn Target<'a>);

    /// Keeps what was put in the open place.
    fn commit(&mut self);

    /// Whether a value can be built only if the slot has its required occurrences, as a Rust type's can.
    fn needs_placeholders(&self) -> bool {
        true
    }

    /// Adds a simple value in one step, and tells whether there was one that the slot could take.
    /// It comes as conversions give it, which saves a copy.
    fn push(&mut self, value: Option<Value<'a>>) -> bool {
        let is_taken = value.is_some_and(|value| self.open().1.set_value(value).is_ok());
        if is_taken {
            self.commit();
        }
        is_taken
    }

    /// The same for the commonest values, which then need not pass through memory.
    fn push_integer(&mut self, integer: i128) -> bool {
        self.push(Some(Value::Int(integer)))
    }

    fn push_text(&mut self, text: &'a str) -> bool {
        self.push(Some(Value::Str(text.into())))
    }

    /// Adds up to `most` occurrences that lie end to end, as far as direct code reads them.
    fn read_copies(
        &mut self,
        _most: usize,
        _: &mut Reader<'_, '_>,
        _: &Outer<'_>,
        _: &Delimiters<'_>,
    ) {
    }
}

/// The place for one occurrence.
pub trait Target<'a> {
    /// Stores a simple value, or fails if the Rust type cannot hold it exactly. A `repType`
    /// enumeration takes its name as a string, or its integer in the data.
    fn set_value(&mut self, value: Value<'a>) -> Result<(), Fault>;

    /// Stores any value, for an element that `outputValueCalc` will compute.
    fn set_placeholder(&mut self) -> Result<(), Fault>;

    fn set_nil(&mut self) -> Result<(), Fault>;

    /// Stores a complex value, as [`DfdlParse::build`] makes it.
    fn set_content(&mut self, branch: usize, fill: FillSlots<'_, 'a>) -> Res<()>;

    /// The plan of a derived type, for a member whose link is `None`.
    fn plan(&self) -> Option<&'static Group<'static>>;

    /// The place itself, where its type has direct code for parsing.
    fn direct(&mut self) -> Option<&mut dyn DirectTarget<'a>> {
        None
    }

    /// What is stored, or [`View::Blank`].
    fn view(&self) -> View<'_>;

    fn clear(&mut self);
}
