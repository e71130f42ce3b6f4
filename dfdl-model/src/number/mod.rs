//! Numbers (sections 13.5 to 13.8).

pub mod plan;
