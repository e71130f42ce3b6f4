//! Tests of the derive's compile errors.

#![forbid(unsafe_code)]
