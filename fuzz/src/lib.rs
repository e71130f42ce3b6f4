//! What the fuzz targets share: the laws that they check, and the formats that they check them on.

pub mod described;
pub mod laws;
pub mod types;
