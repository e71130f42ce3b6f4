//! The plan: what is left of a format once every constant property is settled.
//!
//! The planner builds these types in an arena. The derive writes them out as statics, where the
//! lifetime is `'static`, and the routines of `dfdl-core` read them. All of them are `Copy`, and
//! each has a unique name here, because expansions name them through this module.

mod arena;
mod checksum;
mod early_discriminator;
mod element;
mod framing;
mod group;
mod names;
mod simple;
mod statement;

use std::any::Any;
use std::sync::OnceLock;

pub use arena::Arena;
pub use checksum::*;
pub use element::*;
pub use framing::*;
pub use group::*;
pub use simple::*;
pub use statement::*;

pub use crate::calendar::plan::*;
pub use crate::encoding::plan::*;
pub use crate::expression::plan::*;
pub use crate::number::plan::*;
pub use crate::property::keywords::*;
pub use crate::regex::plan::*;
pub use crate::value::{Moment, Scalar, SimpleType};

use crate::constant::{Const, ToConst, Visit};

/// A property that the standard lets an expression compute.
#[derive(Clone, Copy, Debug)]
pub enum Prop<'p, T> {
    Const(T),
    Computed(&'p Expression<'p>),
}

impl<T: ToConst> ToConst for Prop<'_, T> {
    fn to_const(&self) -> Const {
        let (variant, value) = match self {
            Self::Const(value) => ("Const", T::to_const(value)),
            Self::Computed(expression) => ("Computed", ToConst::to_const(expression)),
        };
        Const::Variant("Prop", variant, vec![("", value)])
    }

    fn each_expression(&self, visit: Visit<'_>) {
        if let Self::Computed(expression) = self {
            visit(expression);
        }
    }
}

/// The integer by which paths and variable references find a name (64-bit FNV-1a).
pub const fn name_key(name: &str) -> u64 {
    extended_key(0xcbf2_9ce4_8422_2325, name)
}

/// The key of a name, given the key of its start and the rest of it.
pub const fn extended_key(mut key: u64, rest: &str) -> u64 {
    let (bytes, mut at) = (rest.as_bytes(), 0);
    while at < bytes.len() {
        key = (key ^ bytes[at] as u64).wrapping_mul(0x100_0000_01b3);
        at += 1;
    }
    key
}

/// Keeps what the run time prepares once from the plan node that refers to it, such as a compiled
/// regular expression. It holds one value of each type that is asked for.
#[derive(Debug, Default)]
pub struct Cache {
    first: OnceLock<Box<Cached<dyn Any + Send + Sync>>>,
    /// Each step of a path asks for this, so it has a place that needs no search.
    names: OnceLock<names::MembersByName>,
}

#[derive(Debug)]
struct Cached<T: ?Sized> {
    next: Cache,
    value: T,
}

impl Cache {
    pub const fn new() -> Self {
        Self {
            first: OnceLock::new(),
            names: OnceLock::new(),
        }
    }

    /// The prepared value of this type. Threads that ask at once may each prepare one.
    #[inline]
    pub fn get<T: Any + Send + Sync>(&self, prepare: impl FnOnce() -> T) -> &T {
        let mut cache = self;
        while let Some(cached) = cache.first.get() {
            match cached.value.downcast_ref() {
                Some(value) => return value,
                None => cache = &cached.next,
            }
        }
        self.add(prepare)
    }

    #[cold]
    fn add<T: Any + Send + Sync>(&self, prepare: impl FnOnce() -> T) -> &T {
        // No lock is held meanwhile, so `prepare` may use this cache too.
        let mut new: Option<Box<Cached<dyn Any + Send + Sync>>> = Some(Box::new(Cached {
            next: Self::new(),
            value: prepare(),
        }));
        let mut cache = self;
        loop {
            let cached =
                (cache.first).get_or_init(|| new.take().expect("the search ends where it is put"));
            match cached.value.downcast_ref() {
                Some(value) => return value,
                None => cache = &cached.next,
            }
        }
    }
}

impl ToConst for &Cache {
    fn to_const(&self) -> Const {
        Const::Cache
    }
}
