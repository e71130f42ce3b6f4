//! The records of a DFDL format as Arrow [`RecordBatch`]es, for a loaded schema or a derived type.
//!
//! ```
//! use dfdl_arrow::Reader;
//! use dfdl_core::Dfdl;
//!
//! #[derive(Dfdl)]
//! #[dfdl(separator = "%NL;", separator_position = "postfix")]
//! struct Points {
//!     points: Vec<Point>,
//! }
//!
//! #[derive(Dfdl)]
//! #[dfdl(separator = ",")]
//! struct Point {
//!     x: i32,
//!     label: Option<String>,
//! }
//!
//! for batch in Reader::of::<Points>().batches(&b"3,up\n4\n"[..])? {
//!     let batch = batch?;
//!     assert_eq!((batch.num_rows(), batch["label"].null_count()), (2, 1));
//! }
//! # Ok::<(), dfdl_core::Error>(())
//! ```
//!
//! The types of the columns are listed in the repository's `docs/tables.md`.
#![forbid(unsafe_code)]
#![deny(missing_docs)]

mod batches;
mod builder;
mod column;
#[cfg(feature = "files")]
mod files;
mod layout;
mod partition;
mod reader;
mod types;
mod writer;

pub use arrow_array::{self, RecordBatch};
pub use arrow_schema;
pub use batches::Batches;
#[cfg(feature = "files")]
#[doc(hidden)]
pub use files::lay_out_table;
pub use partition::Partition;
pub use reader::{Event, Reader};

/// Runs the example in the manual.
#[cfg(all(doctest, feature = "schema"))]
#[doc = include_str!("../../docs/tables.md")]
struct Manual;
