//! The direct tier: the narrow routines that a derived type's straight-line code calls.
//!
//! Direct code covers types that start and end on a byte, and only the cases that are common. It
//! gives up with [`Stop::Defer`] at anything else, and the general routines then start again from
//! where the type began, trying the direct code of each member's type in turn. It explains nothing.
//!
//! So each routine here has one duty: to succeed, or to fail, only where the general ones would.

mod arithmetic;
mod bits;
mod delimiter;
mod handover;
mod native;
mod nesting;
mod node;
mod occurrences;
mod probe;
mod reader;
mod room;
mod root;
mod scope;
mod separators;
mod text;
mod value;
mod variable;
mod writer;

pub use arithmetic::*;
pub use bits::*;
pub use delimiter::{Delimiters, Mark};
pub use handover::{DirectSource, DirectTarget};
pub use native::*;
pub use nesting::read_apart;
pub use nesting::{read, write};
pub use node::{Ask, Measures, Node, Question, Size};
pub use occurrences::{Bounds, Separated, array, choose};
pub use reader::Reader;
pub use root::{Direct, handles};
pub(crate) use root::{read_document, write_document};
pub use scope::{Finder, Names, Scope, among, beneath, inside, own, revealed, through};
pub use separators::Separating;
pub use text::*;
pub use value::*;
pub use variable::Instance;
pub use writer::{Late, Writer, rewritable};

/// Why direct code stopped.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Stop {
    /// The data does not match, and the general routines would find the same.
    Failed,
    /// The general routines must decide.
    Defer,
    /// An expression needs the length of something that is not written yet.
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
