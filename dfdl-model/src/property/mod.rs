//! The properties of DFDL: their names, values and where they apply.

mod base;
mod info;
pub mod keywords;
mod lookup;
mod table;
mod values;

pub use base::{PLAIN_NUMBER_PATTERN, Shape, effective, is_positional, resolve};
pub use info::{Applies, Class, Info, Source, ValueKind, is_expression};
pub use lookup::Lookup;
pub(crate) use lookup::{parse_count, unescape_brace};
pub use table::Property;
pub use values::{Properties, PropertySet, Setting};
