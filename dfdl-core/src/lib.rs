//! DFDL 1.0 for Rust: derive parsers and writers for text, binary and mainframe data.
//!
//! A struct is a sequence, an enum is a choice, and `#[dfdl(...)]` attributes hold the properties of
//! the standard. The trait [`Dfdl`](trait@Dfdl) has the methods, and [`stream`] handles data that is
//! larger than memory. The manual is in the repository's `docs` folder.
//!
//! ```
//! use dfdl_core::Dfdl;
//!
//! #[derive(Dfdl)]
//! #[dfdl(initiator = "(", separator = ",", terminator = ")")]
//! struct Point {
//!     x: i32,
//!     y: i32,
//! }
//!
//! let point = Point::from_dfdl(b"(3,-4)")?;
//! assert_eq!(Point { x: 0, ..point }.to_dfdl()?, b"(0,-4)");
//! # Ok::<(), dfdl_core::Error>(())
//! ```

#![forbid(unsafe_code)]
#![deny(missing_docs)]

mod api;
#[expect(missing_docs, reason = "public only for expansions")]
mod bits;
mod boolean;
mod byte_order;
mod calendar;
#[cfg(any(feature = "xml", feature = "json"))]
#[expect(missing_docs, reason = "public only for `dfdl-schema`")]
mod convert;
#[cfg(feature = "converter")]
pub mod converter;
mod delimiter;
#[expect(missing_docs, reason = "public only for expansions")]
mod direct;
mod encoding;
mod error;
mod expansion;
mod expression;
mod facets;
#[expect(missing_docs, reason = "public only for expansions")]
mod fault;
#[cfg(any(feature = "xml", feature = "json"))]
pub mod infoset;
pub mod layer;
mod limits;
#[cfg(any(feature = "xml", feature = "json"))]
#[expect(missing_docs, reason = "public only for `dfdl-schema`")]
mod loaded;
#[expect(missing_docs, reason = "public only for expansions")]
mod number;
mod options;
mod padding;
mod parse;
mod position;
pub mod prelude;
#[expect(missing_docs, reason = "public only for expansions")]
mod reflect;
mod regex;
mod run;
pub mod stream;
mod trim;
mod types;
mod unparse;
mod variables;

/// What expansions of the derive call. Not part of the public interface.
#[doc(hidden)]
pub mod __private {
    pub use crate::bits::{BitBuffer, read_bits};
    pub use crate::calendar::{format_plain_calendar, parse_plain_calendar};
    pub use crate::expansion::*;
    pub use crate::expression::{Callable, call_function};

    pub mod direct {
        pub use crate::direct::*;
    }

    #[cfg(any(feature = "xml", feature = "json"))]
    pub mod loaded {
        pub use crate::loaded::*;
    }

    pub use crate::fault::{Fault, Halt, Res};
    pub use crate::layer::{Ipv4Checksum, layer_of};
    pub use crate::number::direct as number;
    pub use crate::reflect::*;
}

use dfdl_model::plan;

pub use api::Dfdl;
pub use dfdl_derive::{Dfdl, DfdlEnum, DfdlFormat};
pub use error::{Error, ErrorKind, Finding, FindingKind};
pub use limits::Limits;
pub use options::{Options, Parsed, Unparsed};
pub use reflect::{DfdlParse, DfdlUnparse};
pub use types::{Date, DateTime, Hidden, InvalidCalendar, Nillable, Time};
pub use {bigdecimal::BigDecimal, chrono, num_bigint::BigInt, rust_decimal::Decimal};

#[cfg(feature = "serde")]
pub use {serde, types::exact_number};
