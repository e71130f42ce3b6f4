//! Measurements beside hand-written code and peers.

#![forbid(unsafe_code)]
