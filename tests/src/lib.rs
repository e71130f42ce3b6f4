//! Tests of behaviour, by topic.

#![forbid(unsafe_code)]

pub mod formats;
