//! Delimiters (section 12.2), scanning for them (12.3.2) and escaping them (13.2.1).

mod byte_set;
mod escape;
mod literals;
mod pieces;
mod places;
mod probe;
mod protect;
mod scope;
mod separators;
mod short_forms;
mod start;

pub(crate) use byte_set::ByteSet;
pub(crate) use escape::{Scheme, SchemeForm};
pub(crate) use literals::{Literals, Spelling};
pub use places::Places;
pub(crate) use places::{Look, Nothing};
pub(crate) use probe::Probe;
pub(crate) use protect::Specials;
pub(crate) use scope::InScope;
pub use separators::Place;
pub(crate) use separators::{SeparatedOutput, Separators};
pub(crate) use start::Start;

use std::cell::Cell;

use crate::value::budget::Budget;

/// The data that may be read, which notes whether anything tried to read past it.
#[derive(Clone, Copy)]
pub(crate) struct Window<'w> {
    pub data: &'w [u8],
    /// In bits.
    pub end: u64,
    pub starved: &'w Cell<bool>,
    pub budget: &'w Budget,
}

impl Window<'_> {
    /// The byte that starts at a position, if one does.
    #[inline(always)]
    pub fn byte_at(&self, at: u64) -> Option<u8> {
        let is_whole = at.is_multiple_of(8) && at + 8 <= self.end;
        if is_whole {
            self.data.get((at / 8) as usize).copied()
        } else {
            None
        }
    }

    /// The eight bytes that start at a position, as little-endian.
    #[inline(always)]
    pub fn word_at(&self, at: u64) -> Option<u64> {
        let bytes = self.data.get((at / 8) as usize..)?.first_chunk()?;
        (at.is_multiple_of(8) && at + 64 <= self.end).then(|| u64::from_le_bytes(*bytes))
    }
}
