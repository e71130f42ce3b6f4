//! The expression language (section 18).

pub mod plan;
