//! The bottom floor: errors, bits and limits.

#[expect(missing_docs, reason = "public only for expansions")]
pub(crate) mod bits;
pub(crate) mod error;
#[expect(missing_docs, reason = "public only for expansions")]
pub(crate) mod fault;
pub(crate) mod limits;
