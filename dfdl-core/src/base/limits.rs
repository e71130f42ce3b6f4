//! Bounds on the work and memory that any input can cause.

use std::num::ParseIntError;
use std::str::FromStr;

/// Bounds on the work and memory that any input can cause.
///
/// Exceeding one is an error that no backtracking suppresses. Start from [`Limits::default`] and
/// change the fields that you need.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Limits {
    /// How deeply elements and groups may nest. Default: 200.
    pub depth: usize,
    /// How many array occurrences may consume no data, beyond one for each byte of input. Default: 1,000,000.
    pub empty_occurrences: u64,
    /// How much work may go to backtracking and to looking ahead or back, for each byte of input,
    /// beyond a first 10,000,000 units. A failed attempt costs 64 units, and a byte that is read
    /// again costs one. Default: 10,000.
    pub backtracking: u64,
    /// How many elements and groups the value of a loaded schema may have room for, for each byte of
    /// its input, beyond a first 4,000,000. Each takes 48 bytes, even if it is absent. Default: 16.
    pub members: u64,
    /// How many steps one match of a regular expression with look-around or back-references may take,
    /// beyond 32 for each character, and how many places it may keep to go back to. Default: 1,000,000.
    pub regex_steps: usize,
    /// How many digits a number may have. Default: 10,000.
    pub digits: usize,
    /// How large a decimal's exponent may be, in either direction. Default: 10,000.
    pub exponent: u32,
    /// How many bytes the layers of one document may decode to. Default: 256 MiB.
    pub decompressed_size: usize,
    /// How many bytes the long strings that expressions give may have in all, beyond the size of the
    /// input. A long string has over 256 bytes. Default: 64 MiB.
    pub computed_size: usize,
    /// How many bytes one call may write. Default: 512 MiB.
    pub output_size: usize,
    /// How many bytes a stream may buffer for one message or item. Default: 256 MiB.
    pub stream_buffer: usize,
}

/// The members that a generic value may have, however short its input.
pub(crate) const FREE_MEMBERS: u64 = 4_000_000;
pub(crate) const TOO_MANY_MEMBERS: &str =
    "the value has too many elements and groups for the size of its input (`Limits::members`)";

impl Limits {
    /// Sets a field by its name, for a command line or another language.
    #[doc(hidden)]
    pub fn set(&mut self, name: &str, number: &str) -> Result<(), String> {
        fn set<T: FromStr<Err = ParseIntError>>(
            field: &mut T,
            number: &str,
        ) -> Result<(), ParseIntError> {
            number.parse().map(|number| *field = number)
        }
        match name {
            "depth" => set(&mut self.depth, number),
            "empty_occurrences" => set(&mut self.empty_occurrences, number),
            "backtracking" => set(&mut self.backtracking, number),
            "members" => set(&mut self.members, number),
            "regex_steps" => set(&mut self.regex_steps, number),
            "digits" => set(&mut self.digits, number),
            "exponent" => set(&mut self.exponent, number),
            "decompressed_size" => set(&mut self.decompressed_size, number),
            "computed_size" => set(&mut self.computed_size, number),
            "output_size" => set(&mut self.output_size, number),
            "stream_buffer" => set(&mut self.stream_buffer, number),
            _ => return Err(format!("no limit is named `{name}`")),
        }
        .map_err(|error| format!("`{number}` is not a value for the limit {name}: {error}"))
    }

    /// How many members a generic value may have, where it is made from so many bytes.
    #[inline]
    pub(crate) fn members_for(&self, size: u64) -> u64 {
        size.saturating_mul(self.members)
            .saturating_add(FREE_MEMBERS)
    }

    pub(crate) const DEFAULT: Self = Self {
        depth: 200,
        empty_occurrences: 1_000_000,
        backtracking: 10_000,
        members: 16,
        regex_steps: 1_000_000,
        digits: 10_000,
        exponent: 10_000,
        decompressed_size: 256 << 20,
        computed_size: 64 << 20,
        output_size: 512 << 20,
        stream_buffer: 256 << 20,
    };
}

impl Default for Limits {
    fn default() -> Self {
        Self::DEFAULT
    }
}
