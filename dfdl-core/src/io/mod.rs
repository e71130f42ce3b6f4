//! Streams and infosets.

#[cfg(any(feature = "xml", feature = "json"))]
#[expect(missing_docs, reason = "public only for `dfdl-schema`")]
pub(crate) mod convert;
#[cfg(any(feature = "xml", feature = "json"))]
pub mod infoset;
pub mod stream;
