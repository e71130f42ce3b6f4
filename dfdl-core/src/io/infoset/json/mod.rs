//! The infoset as JSON.

mod object;
mod read;
mod tokens;
mod write;

pub(super) use read::JsonSource;
pub(super) use write::JsonSyntax;
