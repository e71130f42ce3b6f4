//! Character encodings: their names and widths.

pub mod plan;
