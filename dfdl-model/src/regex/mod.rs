//! Regular expressions (section 19).

pub mod plan;
