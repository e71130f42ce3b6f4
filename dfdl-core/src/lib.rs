//! DFDL 1.0 for Rust: derive parsers and writers for text, binary and mainframe data.

#![forbid(unsafe_code)]

mod api;

mod boolean;

mod byte_order;

mod delimiter;

mod direct;

mod error;

pub mod layer;

mod options;

mod parse;

mod position;

mod run;

pub mod stream;

mod unparse;

mod expression;

mod bits;

mod calendar;

#[cfg(feature = "converter")]
pub mod converter;

mod encoding;

mod expansion;

mod facets;

mod fault;

#[cfg(any(feature = "xml", feature = "json"))]
pub mod infoset;

mod limits;

mod number;

mod plan;

pub mod prelude;

mod reflect;

mod types;

mod regex;

mod variables;

/// What expansions of the derive call. Not part of the public interface.
#[doc(hidden)]
pub mod __private {
    pub use crate::expansion::*;

    pub use crate::expression::call_function;

    pub use crate::bits::{BitBuffer, read_bits};

    pub use crate::calendar::{format_plain_calendar, parse_plain_calendar};

    pub mod direct {
        pub use crate::direct::*;
    }

    pub use crate::fault::{Fault, Halt, Res};

    pub use crate::number::direct as number;

    pub use crate::layer::layer_of;

    pub use crate::reflect::*;
}

pub use api::Dfdl;

pub use error::{Error, ErrorKind, Finding, FindingKind};

pub use limits::Limits;

pub use options::{Options, Parsed, Unparsed};

pub use reflect::{DfdlParse, DfdlUnparse};

pub use dfdl_derive::{Dfdl, DfdlEnum, DfdlFormat};

pub use types::{Date, DateTime, Hidden, InvalidCalendar, Nillable, Time};

pub use {bigdecimal::BigDecimal, chrono, num_bigint::BigInt, rust_decimal::Decimal};

#[cfg(feature = "serde")]
pub use serde;
