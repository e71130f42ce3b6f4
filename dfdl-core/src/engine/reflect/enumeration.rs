//! Enums of unit variants as simple types.

use std::borrow::Cow;

use dfdl_model::value::Value;

use super::{Input, Make, Show};
use crate::base::fault::Fault;
use crate::state::view::View;

/// What `#[derive(DfdlEnum)]` implements.
#[diagnostic::on_unimplemented(
    message = "`{Self}` is not an enumeration",
    note = "a field with a `rep_type` needs an enum with `#[derive(DfdlEnum)]`"
)]
pub trait Enumeration: Sized {
    /// Each variant's value in the infoset.
    const NAMES: &'static [&'static str];
    /// The integer that each variant is written as.
    const REPS: &'static [i128];

    fn index(&self) -> usize;

    fn from_index(index: usize) -> Option<Self>;

    /// The index of the variant that an integer in the data stands for.
    fn index_of_rep(rep: i128) -> Option<usize>;
}

/// The codec of an [`Enumeration`].
pub struct Enumerated;

impl Enumerated {
    /// The integer in the data for a value in the infoset.
    pub fn rep_value<E: Enumeration>(logical: &Value<'_>) -> Option<i128> {
        E::REPS.get(index_of_name(E::NAMES, logical)?).copied()
    }
}

fn index_of_name(names: &[&str], value: &Value<'_>) -> Option<usize> {
    let Value::Str(name) = value else { return None };
    // A name that an enumeration has shown is one of these very strings.
    let shown = names.iter().position(|&known| std::ptr::eq(known, &**name));
    shown.or_else(|| names.iter().position(|known| known == name))
}

impl<E: Enumeration> Show<E> for Enumerated {
    #[inline]
    fn view(value: &E) -> View<'_> {
        View::Simple(Value::Str(Cow::Borrowed(E::NAMES[value.index()])))
    }
}

impl<E: Enumeration> Make<'_, E> for Enumerated {
    #[inline]
    fn simple(input: Input<'_>) -> Result<E, Fault> {
        let index = match input {
            Input::Value(Value::Int(rep)) => E::index_of_rep(rep),
            Input::Value(name) => index_of_name(E::NAMES, &name),
            Input::Placeholder => Some(0),
            Input::Nil => return Err(input.refusal()),
        };
        match index.and_then(E::from_index) {
            Some(variant) => Ok(variant),
            None => Err(not_enumerated()),
        }
    }
}

pub(super) fn not_enumerated() -> Fault {
    Fault::processing("expected one of the values of the enumeration")
}
