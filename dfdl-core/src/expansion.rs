//! The names that expansions use, which the user's own items could otherwise shadow.

pub use std::borrow::Cow;
pub use std::boxed::Box;
pub use std::convert::TryInto;
pub use std::default::Default;
pub use std::iter::Iterator;
pub use std::marker::PhantomData;
pub use std::option::Option::{self, None, Some};
pub use std::panic;
pub use std::primitive::{bool, f32, f64, i8, i16, i32, i64, i128, str, u8, u16, u32, u64, usize};
pub use std::result::Result::{self, Err, Ok};
pub use std::slice::from_ref;
pub use std::string::String;
pub use std::vec::Vec;

pub use dfdl_derive::resume;
pub use dfdl_model::value::Value;

pub use crate::{BigDecimal, BigInt, Date, DateTime, Hidden, Nillable, Time};

/// All that the text of a plan names.
pub mod plan {
    pub use std::option::Option::{None, Some};

    pub use dfdl_model::plan::*;
}

/// A function of the user's, as an expression calls it.
pub type UserFunction =
    fn(&[Value<'_>]) -> Result<Value<'static>, dfdl_model::expression::evaluate::Failure>;

/// The way to a layer of the user's.
pub type UserLayer = fn() -> &'static dyn std::any::Any;
