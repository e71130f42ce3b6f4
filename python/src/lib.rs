//! `dfdl._dfdl`, the part of the Python package that is written in Rust.
//!
//! It is private to the package, whose Python modules give the interface and its documentation.
#![forbid(unsafe_code)]

mod errors;
mod from_python;
mod input;
mod schema;
mod table;
mod to_python;

#[pyo3::pymodule]
mod _dfdl {
    #[pymodule_export]
    use crate::schema::{Options, Schema};
    #[pymodule_export]
    use crate::table::{Batch, Batches, Table};
}
