//! Enums of unit variants as simple types, with at most one variant that keeps any other value.

use std::borrow::Cow;
use std::cmp::Ordering;

use dfdl_model::value::Value;

use super::{Input, Make, Show};
use crate::base::fault::Fault;
use crate::state::view::View;

/// What `#[derive(DfdlEnum)]` implements, and `#[derive(Dfdl)]` for an enum that is an integer.
#[diagnostic::on_unimplemented(
    message = "`{Self}` is not an enumeration",
    note = "a field with a `rep_type` needs an enum with `#[derive(DfdlEnum)]`"
)]
pub trait Enumeration: Sized {
    /// Each listed variant's value in the infoset.
    const NAMES: &'static [&'static str];
    /// The indexes of the listed variants, in the order of their names' bytes.
    const BY_NAME: &'static [u32];
    /// The integer that each listed variant is written as.
    const REPS: &'static [i128];
    const HAS_OTHER: bool = false;

    /// The index of a listed variant, or the value that the variant marked `other` keeps.
    fn index(&self) -> Result<usize, Value<'_>>;

    /// The same with a listed variant's integer in place of its index.
    #[inline(always)]
    fn rep(&self) -> Result<i128, Value<'_>> {
        self.index().map(|index| Self::REPS[index])
    }

    fn from_index(index: usize) -> Option<Self>;

    /// The index of the variant that an integer in the data stands for.
    fn index_of_rep(rep: i128) -> Option<usize>;

    /// The variant marked `other`, if it can keep this value.
    #[inline]
    fn from_other(_value: Value<'_>) -> Option<Self> {
        None
    }
}

/// The integer in the data for a variant. It has none if that would read back as another variant.
#[inline(always)]
pub fn number_of<E: Enumeration>(variant: &E) -> Option<i128> {
    match variant.rep() {
        Ok(number) => Some(number),
        Err(other) => unlisted::<E>(&other),
    }
}

/// The variant for an integer in the data.
#[inline(always)]
pub fn variant_of<E: Enumeration>(number: i128) -> Option<E> {
    match E::index_of_rep(number) {
        Some(index) => E::from_index(index),
        None => E::from_other(Value::Int(number)),
    }
}

/// An integer, or the digits of one, for which there is no listed variant.
#[inline(always)]
fn unlisted<E: Enumeration>(value: &Value<'_>) -> Option<i128> {
    let number = match *value {
        Value::Int(number) => number,
        Value::Str(ref digits) => integer_in(digits)?,
        _ => return None,
    };
    (E::HAS_OTHER && E::index_of_rep(number).is_none()).then_some(number)
}

fn integer_in(digits: &str) -> Option<i128> {
    let is_spelled_so = |number: &i128| itoa::Buffer::new().format(*number) == digits;
    digits.parse().ok().filter(is_spelled_so)
}

/// The codec of an [`Enumeration`] whose values are strings.
pub struct Enumerated;

impl Enumerated {
    /// The integer in the data for a value in the infoset.
    pub fn rep_value<E: Enumeration>(logical: &Value<'_>) -> Option<i128> {
        match index_of_name(E::NAMES, E::BY_NAME, logical) {
            Some(index) => E::REPS.get(index).copied(),
            None => unlisted::<E>(logical),
        }
    }
}

fn index_of_name(names: &[&str], by_name: &[u32], value: &Value<'_>) -> Option<usize> {
    let Value::Str(name) = value else { return None };
    // Names are too short for a call to `memcmp` to pay.
    let order = |index: u32| match names[index as usize] {
        known if std::ptr::eq(known, &**name) => Ordering::Equal,
        known => known.bytes().cmp(name.bytes()),
    };
    let found = by_name.binary_search_by(|&index| order(index)).ok()?;
    Some(by_name[found] as usize)
}

impl<E: Enumeration> Show<E> for Enumerated {
    #[inline]
    fn view(value: &E) -> View<'_> {
        View::Simple(match value.index() {
            Ok(index) => Value::Str(Cow::Borrowed(E::NAMES[index])),
            Err(Value::Int(number)) if E::index_of_rep(number).is_none() => digits(number),
            Err(text @ Value::Str(_)) if index_of_name(E::NAMES, E::BY_NAME, &text).is_none() => {
                text
            }
            Err(_) => return listed_as_other(),
        })
    }
}

impl<E: Enumeration> Make<'_, E> for Enumerated {
    #[inline]
    fn simple(input: Input<'_>) -> Result<E, Fault> {
        let variant = match input {
            Input::Value(Value::Int(rep)) => match variant_of(rep) {
                None if E::HAS_OTHER => E::from_other(digits(rep)),
                variant => variant,
            },
            Input::Value(name) => match index_of_name(E::NAMES, E::BY_NAME, &name) {
                Some(index) => E::from_index(index),
                None if E::HAS_OTHER => E::from_other(name.reborrow())
                    .or_else(|| E::from_other(Value::Int(unlisted::<E>(&name)?))),
                None => None,
            },
            Input::Placeholder => E::from_index(0),
            Input::Nil => return Err(input.refusal()),
        };
        variant.ok_or_else(not_enumerated)
    }
}

/// The codec of an [`Enumeration`] whose values are its integers.
pub struct Numbered;

impl<E: Enumeration> Show<E> for Numbered {
    #[inline(always)]
    fn view(value: &E) -> View<'_> {
        match (number_of(value), value.index()) {
            (Some(number), _) => View::Simple(Value::Int(number)),
            (None, Err(big @ Value::BigInt(_))) => View::Simple(big),
            (None, _) => listed_as_other(),
        }
    }
}

impl<E: Enumeration> Make<'_, E> for Numbered {
    #[inline(always)]
    fn simple(input: Input<'_>) -> Result<E, Fault> {
        let variant = match input {
            Input::Value(big @ Value::BigInt(_)) if big.to_i128().is_none() => E::from_other(big),
            Input::Value(value) => value.to_i128().and_then(variant_of),
            Input::Placeholder => E::from_index(0),
            Input::Nil => return Err(input.refusal()),
        };
        variant.ok_or_else(not_enumerated)
    }
}

fn digits(number: i128) -> Value<'static> {
    Value::Str(number.to_string().into())
}

#[cold]
fn listed_as_other() -> View<'static> {
    View::Invalid(Fault::processing(
        "the variant marked `other` holds the value of a listed variant, and would read back as that one",
    ))
}

pub(super) fn not_enumerated() -> Fault {
    Fault::processing("expected one of the values of the enumeration")
}
