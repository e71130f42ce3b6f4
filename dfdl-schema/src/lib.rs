//! Loads a DFDL schema at run time, to parse and unparse with no Rust compiler.
//!
//! A loaded schema has the importer's reader and checks, and the engine that derived types run on.
//! So it accepts the same data, with the same errors and limits.
//!
//! ```no_run
//! use dfdl_schema::{Importer, Options, Schema};
//!
//! let schema = Schema::load(Importer::new("orders.dfdl.xsd").root("orders"))?;
//! let data = std::fs::read("orders.dat")?;
//! let document = schema.parse(&data, &Options::new())?.value;
//! for order in document.root().children() {
//!     let quantity = order.child("quantity").map(|quantity| quantity.get::<u32>());
//!     println!("{quantity:?}");
//! }
//! println!("{}", document.to_xml()?);
//! assert_eq!(document.unparse(&Options::new())?.bytes, data);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

#![forbid(unsafe_code)]
#![deny(missing_docs)]

mod document;
mod element;
mod loader;
mod schema;
mod stream;

pub use dfdl_core::stream::Skipped;
pub use dfdl_core::{
    Error, ErrorKind, Finding, FindingKind, Limits, Options, Parsed, Unparsed, infoset, layer,
};
pub use dfdl_xsd_import::{
    Dialect, Error as LoadError, ErrorKind as LoadErrorKind, Importer, UnqualifiedPathStepPolicy,
    copybook,
};
pub use document::Document;
pub use element::{Children, Element};
pub use loader::Loader;
pub use schema::Schema;
pub use stream::{Item, Items, Messages};
