//! The derives and the field types, for `use dfdl_core::prelude::*`.

#[doc(no_inline)]
pub use std::borrow::Cow;

#[doc(no_inline)]
pub use chrono::{NaiveDate, NaiveDateTime, NaiveTime};

#[doc(no_inline)]
pub use crate::{
    BigDecimal, BigInt, Date, DateTime, Decimal, Dfdl, DfdlEnum, DfdlFormat, Hidden, Nillable, Time,
};
