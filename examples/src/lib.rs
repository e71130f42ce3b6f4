//! Programs to learn from.

#![forbid(unsafe_code)]
