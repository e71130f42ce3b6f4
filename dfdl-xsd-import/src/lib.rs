//! Turns DFDL schemas into annotated Rust types.

#![forbid(unsafe_code)]

mod error;
mod import;
mod importer;
#[cfg(feature = "cli")]
mod project;
mod rust;
mod schema;
#[cfg(feature = "vendor")]
#[doc(hidden)]
pub mod vendor;

pub use error::{Error, ErrorKind};
pub use import::{Import, Root};
pub use importer::{Importer, UnqualifiedPathStepPolicy};
#[cfg(feature = "cli")]
pub use project::Project;
