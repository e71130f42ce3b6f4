//! The infoset as JSON.

mod read;
mod write;

pub(super) use read::JsonSource;
pub(super) use write::JsonSyntax;
