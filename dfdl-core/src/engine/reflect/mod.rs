//! How the run time reads and builds the user's own types, with no tree of its own in between.

#[cfg(feature = "bitvec")]
mod bit_array;
mod build;
mod codec;
mod copy;
mod document_type;
mod empty;
mod enumeration;
mod field_type;
mod generic;
mod message;
mod outline;
mod slots;
mod unparse;

#[cfg(feature = "bitvec")]
pub use bit_array::Bits;
pub use build::{DfdlParse, FillSlots, Slot, Target};
pub use codec::*;
pub(crate) use copy::{Before, copy_member};
pub use document_type::{Derived, DocumentType, content_of};
pub use empty::EMPTY_OUTLINE;
pub use enumeration::{Enumerated, Enumeration, Numbered, number_of, variant_of};
pub use field_type::*;
pub use generic::{GenericField, GenericGroup};
pub use outline::{OuterPath, Outline};
pub(crate) use slots::Full;
pub use slots::{Many, One, branch, unbuilt};
pub use unparse::DfdlUnparse;
