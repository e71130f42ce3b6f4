//! Tests of behaviour, by topic.

#![forbid(unsafe_code)]
