//! Delimiters (section 12.2), scanning for them (12.3.2) and escaping them (13.2.1).

mod byte_set;
mod escape;
mod literals;
mod scope;

pub(crate) use byte_set::ByteSet;
pub(crate) use escape::{Scheme, SchemeForm};
pub(crate) use literals::{Literals, Shared, Spelling};
pub(crate) use scope::InScope;

use std::cell::Cell;

use crate::run::Budget;

/// The data that may be read, which notes whether anything tried to read past it.
#[derive(Clone, Copy)]
pub(crate) struct Window<'w> {
    pub data: &'w [u8],
    /// In bits.
    pub end: u64,
    pub starved: &'w Cell<bool>,
    pub budget: &'w Budget,
}
