//! [types]: crate::attributes::types
//!
#![doc = include_str!("properties.md")]

/// [reference]: crate::attributes
///
#[doc = include_str!("types.md")]
pub mod types {}
