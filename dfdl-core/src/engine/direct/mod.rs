//! The direct tier: the narrow routines that a derived type's straight-line code calls.
//!
//! Direct code covers only the cases that are common. It gives up with [`Stop::Defer`] at anything
//! else, and the general routines then start again from where the type began, trying the direct code
//! of each member's type in turn. It explains nothing.
//!
//! So each routine here has one duty: to succeed, or to fail, only where the general ones would.

mod arithmetic;
mod ask;
mod bits;
mod bitwise;
mod callback;
mod checksum;
mod delimiter;
mod descent;
mod escape;
mod fit;
mod gathering;
mod handover;
mod instance;
pub mod interpreted;
mod links;
mod literals;
mod measures;
mod native;
mod nesting;
mod node;
mod occurrences;
mod path;
mod quoted;
mod reader;
mod root;
mod scope;
mod separators;
mod text;
mod value;
mod variable;
mod varint;
mod writer;

pub use dfdl_model::byte_literals::Atom;

pub use crate::value::checksum::Covered;
pub use arithmetic::*;
pub use ask::{Ask, Question, Size};
pub use bits::*;
pub use callback::{read_by_plan, write_by_plan};
pub use checksum::checksum_key;
pub use delimiter::Delimiters;
pub use descent::{Names, in_other_branches, revealed};
pub use escape::{Block, Escape};
pub use fit::{Fit, Guard, Slot};
pub use handover::{DirectSource, DirectTarget};
pub use instance::{Instance, Kept, keep};
pub use links::Finder;
pub use literals::ByteLiterals;
pub use measures::Measures;
pub use native::*;
pub use nesting::{Nested, read_apart};
pub use node::{Node, Stored};
pub use occurrences::{Bounds, EarlyDiscriminator, Separated, choose};
pub use path::{End, Key, Path, Steps};
pub use reader::Reader;
pub use root::{Direct, Lead, handles};
pub(crate) use root::{read_document, write_document};
pub use scope::{Link, Outer, Scope, Search};
pub use separators::{Repeats, Separating};
pub use text::*;
pub use value::*;
pub use variable::{Defaults, Variables};
pub use writer::{Late, Writer, rewritable};

/// Why direct code stopped.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Stop {
    /// The data does not match, and the general routines would find the same.
    Failed,
    /// The general routines must decide.
    Defer,
    /// An expression needs a length or a variable that what is not written yet will give.
    Pending,
}

pub type Step<T> = Result<T, Stop>;

impl Stop {
    /// Marks the way out as unlikely. Without that, the optimizer takes what follows a few checks
    /// to be rare, and inlines nothing there.
    #[inline(always)]
    fn rarely(self) -> Self {
        #[cold]
        #[inline]
        fn cold() {}
        cold();
        self
    }
}

/// The value, or else the general routines must decide.
#[inline(always)]
pub fn known<T>(value: Option<T>) -> Step<T> {
    match value {
        Some(value) => Ok(value),
        None => Err(Stop::Defer.rarely()),
    }
}

#[inline(always)]
pub fn defer_if(condition: bool) -> Step<()> {
    if condition {
        Err(Stop::Defer.rarely())
    } else {
        Ok(())
    }
}

#[inline(always)]
pub fn defer<T>() -> Step<T> {
    Err(Stop::Defer.rarely())
}

/// Gives a closure its signature, and a place where it may have `#[inline(always)]`.
#[inline(always)]
pub fn step<T, F: Fn() -> Step<T>>(closure: F) -> F {
    closure
}

/// Runs a block in which `?` ends the block alone.
#[inline(always)]
pub fn now<T>(block: impl FnOnce() -> Step<T>) -> Step<T> {
    block()
}
