//! The infoset of any derived type as XML (feature `xml`) or JSON (feature `json`).
//!
//! The methods of [`Dfdl`](crate::Dfdl), such as `to_xml` and `from_json`, cover the usual cases.
//! A [`Writer`] or a [`Reader`] adds options and works on streams.

pub(crate) mod build;
mod content_model;
mod input;
#[cfg(feature = "json")]
mod json;
mod mismatch;
pub(crate) mod output;
pub(crate) mod reader;
mod source;
pub(crate) mod walk;
mod words;
mod writer;
#[cfg(feature = "xml")]
mod xml;

pub use reader::{Arena, Reader};
pub use writer::Writer;

/// The syntax in which an infoset is written.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Format {
    /// An element for each element, in its namespace.
    #[cfg(feature = "xml")]
    Xml,
    /// An object for each complex element, and an array for each array.
    #[cfg(feature = "json")]
    Json,
}

const TOO_DEEP: &str = "elements and groups nest more deeply than `Limits::depth`";
