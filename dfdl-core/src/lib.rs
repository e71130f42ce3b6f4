//! DFDL 1.0 for Rust: derive parsers and writers for text, binary and mainframe data.
//!
//! A struct is a sequence, an enum is a choice, and `#[dfdl(...)]` attributes hold the properties of
//! the standard. The trait [`Dfdl`](trait@Dfdl) has the methods, and [`stream`] handles data that is
//! larger than memory. [`attributes`] is the reference for every key, and the rest of the manual is in
//! the repository's `docs` folder.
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

// The floors, from the bottom. Each imports only from those before it.
mod base;

mod value;

mod state;

mod engine;

mod io;

mod api;
// Two pages of the manual, whose examples are tested with the others.
#[cfg(all(doc, not(doctest)))]
pub mod attributes;
#[cfg(feature = "converter")]
pub mod converter;
mod expansion;
#[cfg(any(feature = "xml", feature = "json"))]
#[expect(missing_docs, reason = "public only for `dfdl-schema`")]
mod loaded;
pub mod prelude;

/// What expansions of the derive call. Not part of the public interface.
#[doc(hidden)]
pub mod __private {
    pub use crate::base::bits::{BitBuffer, read_bits};
    pub use crate::expansion::*;
    pub use crate::state::expression::{Callable, call_function};
    pub use crate::value::calendar::{format_plain_calendar, parse_plain_calendar};

    pub mod direct {
        pub use crate::engine::direct::*;
    }

    #[cfg(any(feature = "xml", feature = "json"))]
    pub mod loaded {
        pub use crate::loaded::*;
    }

    /// What `dfdl-arrow` stands on.
    #[cfg(any(feature = "xml", feature = "json"))]
    pub mod tables {
        pub use crate::engine::parse::{Block, Cells, FixedContent, FixedField, FixedMember};
        pub use crate::io::convert::{
            ColumnWriter, Conversion, Converted, Notice, PartWriter, RecordFormat, RecordPath,
            RecordWriter, STACK_SIZE,
        };
        pub use crate::io::stream::cut::Cut;
        pub use crate::loaded::{unconverted, unfit, wrong_path};
    }
    pub use crate::base::fault::{Fault, Halt, Res};
    pub use crate::engine::reflect::*;
    pub use crate::state::layer::{Ipv4Checksum, layer_of};
    pub use crate::state::view::*;
    pub use crate::value::native::{FromValue, ToValue};
    pub use crate::value::number::direct as number;
}

use dfdl_model::plan;

pub use api::Dfdl;
pub use base::error::{Error, ErrorKind, Finding, FindingKind};
pub use base::limits::Limits;
pub use dfdl_derive::{Dfdl, DfdlEnum, DfdlFormat};
pub use engine::reflect::{DfdlParse, DfdlUnparse};
#[cfg(any(feature = "xml", feature = "json"))]
pub use io::infoset;
pub use io::stream;
pub use state::layer;
pub use state::options::{Options, Parsed, Unparsed};
pub use value::types::{Date, DateTime, Hidden, InvalidCalendar, Nillable, Time};
pub use {bigdecimal::BigDecimal, chrono, num_bigint::BigInt, rust_decimal::Decimal};

#[cfg(feature = "bitvec")]
pub use bitvec;
#[cfg(feature = "serde")]
pub use {serde, value::types::exact_number};
