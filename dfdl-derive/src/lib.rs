//! The derive macro behind dfdl-core.

#![forbid(unsafe_code)]
