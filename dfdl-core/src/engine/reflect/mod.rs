//! How the run time reads and builds the user's own types, with no tree of its own in between.

mod build;
mod codec;
mod copy;
mod document_type;
mod empty;
mod enumeration;
mod generic;
mod outline;
mod slots;
mod unparse;

pub use build::{DfdlParse, FillSlots, Slot, Target};
pub use codec::*;
pub(crate) use copy::{Before, copy_member};
pub use document_type::{Derived, DocumentType, content_of};
pub use empty::EMPTY_OUTLINE;
pub use enumeration::{Enumerated, Enumeration};
pub use generic::{GenericField, GenericGroup};
pub use outline::{OuterPath, Outline};
pub(crate) use slots::Full;
pub use slots::{Many, One, branch, unbuilt};
pub use unparse::DfdlUnparse;
