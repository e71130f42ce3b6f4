//! Turns DFDL schemas into annotated Rust types.

#![forbid(unsafe_code)]
