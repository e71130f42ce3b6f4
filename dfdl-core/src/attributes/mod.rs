//! [types]: crate::attributes::types
//!
#![doc = include_str!("properties.md")]

/// [reference]: crate::attributes
/// [strict parsing]: crate::Options::strict_parse
/// [strict unparsing]: crate::Options::strict_unparse
///
#[doc = include_str!("types.md")]
pub mod types {}
