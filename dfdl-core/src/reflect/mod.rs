//! How the run time reads and builds the user's own types, with no tree of its own in between.

mod build;
mod frame;
mod view;

pub use build::{DfdlParse, FillSlots, Slot, Target};
pub(crate) use frame::Host;
pub use frame::{Frame, Measure, Scope};
pub use view::{Content, DfdlUnparse, Fields, View};
