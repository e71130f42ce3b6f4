//! Turns DFDL schemas into annotated Rust types, which `dfdl-core` derives parsers and writers for.
//!
//! This is the library behind the `dfdl-xsd-import` command. In a build script:
//!
//! ```no_run
//! use dfdl_xsd_import::{Edition, Importer};
//!
//! Importer::new("schemas/packet.dfdl.xsd")
//!     .edition(Edition::Two)
//!     .borrow(true)
//!     .build("packet.rs")?;
//! # Ok::<(), dfdl_xsd_import::Error>(())
//! ```
//!
//! The crate then says `include!(concat!(env!("OUT_DIR"), "/packet.rs"));`. Turn off the default
//! features there: they serve only the command.

#![forbid(unsafe_code)]
#![deny(missing_docs)]

mod edition;
mod error;
mod import;
mod importer;
mod link;
#[cfg(feature = "cli")]
mod project;
mod rust;
mod schema;
#[cfg(feature = "vendor")]
#[doc(hidden)]
pub mod vendor;

pub use dfdl_copybook as copybook;
pub use edition::Edition;
pub use error::{Error, ErrorKind};
pub use import::{Import, Root};
pub use importer::{Dialect, Importer, UnqualifiedPathStepPolicy};
#[doc(hidden)]
pub use link::{Extensions, Linked};
#[cfg(feature = "cli")]
pub use project::Project;
