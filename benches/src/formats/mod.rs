//! Hand-written formats, each with its generator and its baseline.

pub mod commands;
pub mod csv;
pub mod fixed;
pub mod ipv4;
pub mod mainframe;
pub mod nested;
pub mod tagged;
mod wire;
