//! Turns a COBOL copybook into a DFDL schema, by the rules of IBM's Enterprise COBOL.
//!
//! ```
//! use dfdl_copybook::{Copybook, Options};
//!
//! let source = b"01 ITEM.  05 CODE PIC X(4).  05 PRICE PIC S9(5)V99 COMP-3.";
//! let copybook = Copybook::from_bytes(source, &Options::new())?;
//! assert_eq!(copybook.fixed_size(), Some(8));
//! assert_eq!(copybook.fields()[2].path, "ITEM.PRICE");
//! assert!(copybook.schema().contains(r#"dfdl:binaryNumberRep="packed""#));
//! # Ok::<(), dfdl_copybook::Error>(())
//! ```

#![forbid(unsafe_code)]
#![deny(missing_docs)]

mod copybook;
mod descriptor;
mod edited;
mod entry;
mod error;
mod fit;
#[cfg(feature = "cli")]
mod flags;
mod items;
mod keywords;
mod layout;
mod literal;
mod options;
mod picture;
mod readings;
mod schema;
mod shape;
mod source;
mod storage;

pub use copybook::{Copybook, Field};
pub use descriptor::Descriptor;
pub use error::{Error, ErrorKind};
#[cfg(feature = "cli")]
pub use flags::Flags;
pub use options::{Fill, Floats, Options, Overpunch, RecordFormat};
