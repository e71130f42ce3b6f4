//! Tests of behaviour, by topic.

#![forbid(unsafe_code)]

pub mod formats;

#[cfg(doctest)]
#[doc = include_str!("../../docs/attributes.md")]
struct AttributeReference;
