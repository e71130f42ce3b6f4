//! Codecs: marker types that say how one occurrence is kept in a Rust type.
//!
//! The derive chooses one from a field's type and attributes. They are apart from the type itself
//! because one type can be kept in several ways: a `Vec<u8>` is bytes or an array of numbers.

use std::borrow::Cow;
use std::fmt::Display;
use std::marker::PhantomData;

use dfdl_model::value::Value;

use super::{DfdlParse, DfdlUnparse, FillSlots};
use crate::base::fault::{Fault, Halt, Res};
use crate::engine::direct::{Delimiters, Outer, Reader, Step, known, read_apart};
use crate::plan::Group;
use crate::state::view::{Content, View};
use crate::value::native::{FromValue, ToValue};
use crate::value::types::Nillable;

/// Reads an occurrence from a `T`.
pub trait Show<T> {
    /// The plan of a derived type.
    const PLAN: Option<fn() -> &'static Group<'static>> = None;

    fn view(value: &T) -> View<'_>;

    /// One occurrence of an optional element or an array.
    #[inline]
    fn item(items: &[T], index: usize) -> View<'_> {
        if index < items.len() {
            Self::view(&items[index])
        } else {
            View::Blank
        }
    }
}

/// What a simple occurrence or a nil is made from.
pub enum Input<'a> {
    Value(Value<'a>),
    /// Any value will do.
    Placeholder,
    Nil,
}

pub type ReadDirect<'a, T> = fn(&mut Reader<'a, '_>, &Outer<'_>, &Delimiters<'_>) -> Step<T>;
pub type ReadCopy<T> = fn(&mut Reader<'_, '_>, &Outer<'_>, &Delimiters<'_>) -> Step<T>;

/// Makes a `T` from an occurrence in data that lives for `'a`.
pub trait Make<'a, T>: Show<T> {
    /// The direct code of a derived type that has some.
    const READ: Option<ReadDirect<'a, T>> = None;
    /// The same, if the type borrows nothing.
    const READ_COPY: Option<ReadCopy<T>> = None;

    fn simple(input: Input<'a>) -> Result<T, Fault> {
        Err(input.refusal())
    }

    fn complex(_branch: usize, _fill: FillSlots<'_, 'a>) -> Res<T> {
        Err(Halt::Failed)
    }
}

impl Input<'_> {
    #[cold]
    pub(super) fn refusal(self) -> Fault {
        Fault::processing(match self {
            Self::Nil => "the element is not nillable",
            _ => "a complex element cannot have a simple value",
        })
    }
}

/// A type that holds a simple value by itself.
pub struct Native;

impl<T: ToValue> Show<T> for Native {
    #[inline]
    fn view(value: &T) -> View<'_> {
        View::Simple(value.to_value())
    }
}

impl<'a, T: FromValue<'a>> Make<'a, T> for Native {
    #[inline(always)]
    fn simple(input: Input<'a>) -> Result<T, Fault> {
        match input {
            Input::Value(value) => T::from_value(value),
            Input::Placeholder => Ok(T::placeholder()),
            Input::Nil => Err(input.refusal()),
        }
    }
}

/// A decimal type that holds an integer.
pub struct Integral;

impl<T: ToValue> Show<T> for Integral {
    fn view(value: &T) -> View<'_> {
        match value.to_value().to_big_int() {
            Some(whole) => View::Simple(Value::from_big_int(whole)),
            None => View::Invalid(Fault::processing(
                "expected an integer, and found a fraction",
            )),
        }
    }
}

impl<'a, T: FromValue<'a>> Make<'a, T> for Integral {
    fn simple(input: Input<'a>) -> Result<T, Fault> {
        Native::simple(input)
    }
}

/// A derived type.
pub struct Complex;

impl<T: DfdlUnparse> Show<T> for Complex {
    const PLAN: Option<fn() -> &'static Group<'static>> = Some(T::plan);

    #[inline]
    fn view(value: &T) -> View<'_> {
        Content::view(T::plan(), value, 0)
    }
}

impl<'a, T: DfdlParse<'a>> Make<'a, T> for Complex {
    const READ: Option<ReadDirect<'a, T>> = if T::DIRECT.reads {
        Some(read_apart)
    } else {
        None
    };
    const READ_COPY: Option<ReadCopy<T>> = if T::DIRECT.reads { T::READ_COPY } else { None };

    #[inline]
    fn complex(branch: usize, fill: FillSlots<'_, 'a>) -> Res<T> {
        T::build(branch, fill)
    }
}

/// The fields of a variant, kept in the enum itself, which builds them as its branch `KEY`.
pub struct Variant<const KEY: usize>;

impl<T: DfdlUnparse, const KEY: usize> Show<T> for Variant<KEY> {
    fn view(value: &T) -> View<'_> {
        value.get(value.branch(), 0)
    }
}

impl<'a, T: DfdlParse<'a>, const KEY: usize> Make<'a, T> for Variant<KEY> {
    fn complex(_branch: usize, fill: FillSlots<'_, 'a>) -> Res<T> {
        T::build(KEY, fill)
    }
}

/// A [`Nillable`] around what `C` keeps.
pub struct OrNil<C>(PhantomData<C>);

impl<T, C: Show<T>> Show<Nillable<T>> for OrNil<C> {
    const PLAN: Option<fn() -> &'static Group<'static>> = C::PLAN;

    #[inline]
    fn view(value: &Nillable<T>) -> View<'_> {
        match value {
            Nillable::Nil => View::Nil,
            Nillable::Value(value) => C::view(value),
        }
    }
}

impl<'a, T, C: Make<'a, T>> Make<'a, Nillable<T>> for OrNil<C> {
    #[inline]
    fn simple(input: Input<'a>) -> Result<Nillable<T>, Fault> {
        match input {
            Input::Nil => Ok(Nillable::Nil),
            _ => C::simple(input).map(Nillable::Value),
        }
    }

    fn complex(branch: usize, fill: FillSlots<'_, 'a>) -> Res<Nillable<T>> {
        C::complex(branch, fill).map(Nillable::Value)
    }
}

/// A `Box` around what `C` keeps.
pub struct Boxed<C>(PhantomData<C>);

impl<T, C: Show<T>> Show<Box<T>> for Boxed<C> {
    const PLAN: Option<fn() -> &'static Group<'static>> = C::PLAN;

    fn view(value: &Box<T>) -> View<'_> {
        C::view(value)
    }
}

impl<'a, T, C: Make<'a, T>> Make<'a, Box<T>> for Boxed<C> {
    const READ: Option<ReadDirect<'a, Box<T>>> = match C::READ {
        Some(_) => Some(|reader, scope, delimiters| {
            known(C::READ)?(reader, scope, delimiters).map(Box::new)
        }),
        None => None,
    };

    fn simple(input: Input<'a>) -> Result<Box<T>, Fault> {
        C::simple(input).map(Box::new)
    }

    fn complex(branch: usize, fill: FillSlots<'_, 'a>) -> Res<Box<T>> {
        C::complex(branch, fill).map(Box::new)
    }
}

/// A type of the user's that converts to and from the carrier `K`.
pub struct Via<K>(PhantomData<K>);

impl<T: Clone, K: ToValue + TryFrom<T, Error: Display>> Show<T> for Via<K> {
    fn view(value: &T) -> View<'_> {
        carried(K::try_from(value.clone()))
    }
}

impl<'a, T, K> Make<'a, T> for Via<K>
where
    T: Clone + TryFrom<K, Error: Display>,
    K: FromValue<'a> + TryFrom<T, Error: Display>,
{
    fn simple(input: Input<'a>) -> Result<T, Fault> {
        converted(input, T::try_from)
    }
}

/// The view of the carrier that a conversion of the user's gave.
pub fn carried<K: ToValue>(carrier: Result<K, impl Display>) -> View<'static> {
    match carrier {
        Ok(carrier) => View::Simple(carrier.to_value().into_owned()),
        Err(error) => View::Invalid(Fault::processing(error.to_string())),
    }
}

/// Makes a carrier, and passes it through a conversion of the user's.
#[inline]
pub fn converted<'a, K: FromValue<'a>, T, E: Display>(
    input: Input<'a>,
    convert: impl FnOnce(K) -> Result<T, E>,
) -> Result<T, Fault> {
    convert(Native::simple(input)?).map_err(|error| Fault::processing(error.to_string()))
}

/// The value that a `T` shows once it has stored this one.
pub fn as_stored<T, C: Make<'static, T>>(
    value: Value<'static>,
) -> Result<Value<'static>, Cow<'static, str>> {
    let stored = C::simple(Input::Value(value)).map_err(|fault| fault.message)?;
    match C::view(&stored) {
        View::Simple(value) => Ok(value.into_owned()),
        View::Invalid(fault) => Err(fault.message),
        _ => Err("expected a simple value".into()),
    }
}
