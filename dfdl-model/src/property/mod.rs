//! The properties of DFDL: their names, values and where they apply.

pub mod keywords;
