//! The two commonest members of large text formats, described by a static in place of code.
//!
//! A schema may have thousands of them, and each closure costs build time and memory.

mod framed;
mod text;

pub use framed::{Framed, Source};
pub use text::Text;

use super::{Bounds, Delimiters, Outer, Repeats};

/// A member whose occurrences are `K`.
pub struct Stock<K> {
    pub kind: K,
    pub bounds: Bounds,
    pub repeats: Repeats,
}

/// What is around an occurrence.
#[derive(Clone, Copy)]
pub struct Around<'s>(pub &'s Outer<'s>, pub &'s Delimiters<'s>);
