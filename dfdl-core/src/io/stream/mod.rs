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
#[cfg_attr(not(any(feature = "xml", feature = "json")), expect(dead_code))]
pub(crate) mod cut;
mod item_writer;
mod items;
mod messages;
mod paused;
mod raw_items;
mod raw_messages;
mod skipping;

pub use crate::base::error::Skipped;
pub(crate) use buffer::read_all;
#[cfg(any(feature = "xml", feature = "json"))]
pub(crate) use cut::{Cut, Found};
pub use item_writer::ItemWriter;
#[cfg(any(feature = "xml", feature = "json"))]
pub(crate) use item_writer::RawItemWriter;
pub use items::Items;
pub use messages::{MessageWriter, Messages};
#[cfg(any(feature = "xml", feature = "json"))]
pub(crate) use raw_items::Batch;
pub(crate) use raw_items::RawItems;
pub(crate) use raw_messages::RawMessages;
