//! A bad record that a stream has passed.

/// The record that an [`Error`](crate::Error) cost, where a stream goes on after it.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Skipped {
    /// Its place among the records, good and bad, counted from 1.
    pub number: u64,
    /// The offset of its first byte in the whole input.
    pub offset: u64,
    /// Its data, exactly, with its separator.
    pub bytes: Vec<u8>,
}
