//! Data that is larger than memory, or that arrives in pieces.
//!
//! | To | Use |
//! | --- | --- |
//! | read one document after another | [`Messages`] |
//! | write them | [`MessageWriter`] |
//! | read the items of one large array in a document | [`Items`] |
//! | write them | [`ItemWriter`] |
//! | parse a buffer that you fill yourself, as in async code | [`Dfdl::from_dfdl_partial`](crate::Dfdl::from_dfdl_partial) |
//!
//! The values are the same however the input is cut into pieces.

mod buffer;
mod item_writer;
mod items;
mod mentions;
mod messages;
mod route;

pub(crate) use buffer::read_all;
pub use item_writer::ItemWriter;
#[cfg(feature = "converter")]
pub(crate) use item_writer::RawItemWriter;
pub use items::Items;
#[cfg(feature = "converter")]
pub(crate) use items::RawItems;
pub use messages::{MessageWriter, Messages};
pub(crate) use route::{Level, Route};
