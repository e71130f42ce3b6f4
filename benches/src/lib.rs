//! Measurements beside hand-written code and peers: the formats, and what the bench targets share.
//!
//! Each target prints Markdown tables. `docs/performance.md` has the commands and the method.

#![forbid(unsafe_code)]

pub mod corpus;
pub mod formats;
pub mod growth;
pub mod imported;
pub mod race;
pub mod random;
pub mod selection;
pub mod table;
pub mod variants;

use dfdl_core::{Dfdl, DfdlParse};

/// The least size of an input whose speed is measured, in bytes.
pub const INPUT: usize = 10_000_000;

/// A format with a generator of inputs.
pub trait Workload {
    /// The first part of the names of its rows.
    const NAME: &'static str;
    type Document<'a>: DfdlParse<'a> + Dfdl + PartialEq;

    /// Documents of `bytes` in all, or a little more, the same in each run.
    fn documents(bytes: usize) -> Vec<Vec<u8>>;

    #[inline(always)]
    fn parse(data: &[u8]) -> Self::Document<'_> {
        Self::Document::from_dfdl(data).unwrap_or_else(|error| panic!("{}: {error}", Self::NAME))
    }
}

/// Empties `out`, and writes `values` to it.
#[inline(always)]
pub fn unparse_each<T: Dfdl>(values: &[T], out: &mut Vec<u8>) {
    out.clear();
    for value in values {
        value
            .append_dfdl(out)
            .unwrap_or_else(|error| panic!("{error}"));
    }
}

/// Parses one message after another from a slice.
#[inline(always)]
pub fn parse_each<'a, T: DfdlParse<'a> + Dfdl>(mut data: &'a [u8], mut take: impl FnMut(T)) {
    while !data.is_empty() {
        let (value, rest) = T::from_dfdl_prefix(data).unwrap_or_else(|error| panic!("{error}"));
        take(value);
        data = rest;
    }
}

/// The same, for timing: each value is shown to the optimizer's barrier where it lies, and dropped.
#[inline(always)]
pub fn pass_each<'a, T: DfdlParse<'a> + Dfdl>(data: &'a [u8]) {
    let mut data = opaque(data);
    while !data.is_empty() {
        match &T::from_dfdl_prefix(data) {
            Ok((value, rest)) => {
                data = rest;
                std::hint::black_box(value);
            }
            Err(error) => panic!("{error}"),
        }
    }
}

/// Hides which bytes these are. Unlike `black_box`, it does not pin a loop's cursor to the stack.
#[inline(always)]
pub fn opaque(data: &[u8]) -> &[u8] {
    &data[std::hint::black_box(0)..]
}

/// Makes the compiler produce all of a value, which is then dropped.
#[inline(always)]
pub fn consume<T>(value: T) {
    std::hint::black_box(&value);
}
