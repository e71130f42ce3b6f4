//! The links of a scope: the elements and the members that enclose a place.

use super::descent::find_among;
use super::scope::{BEYOND, Setting};
use super::{Ask, Instance, Measures, Node, Path, Question};
use super::{Link, Outer, Search};
use crate::engine::reflect::DfdlUnparse;
use std::marker::PhantomData;

/// The end of a chain.
pub(super) struct Top;

impl Search for Top {
    fn search(&self, up: usize, _: &[u64], _: Ask) -> Node<'_> {
        match up {
            0 => Node::Missing,
            _ => levels_passed(up).map_or(Node::Unknown, Node::of_integer),
        }
    }
}

/// How many elements a search has passed, if it is one that counts them.
pub(super) fn levels_passed(up: usize) -> Option<usize> {
    (up > BEYOND / 2).then(|| BEYOND - up)
}

/// The items of a link that is inside an `outer` one, and has no variable of its own.
macro_rules! further_in {
    ($outer:ty) => {
        const DEPTH: usize = <$outer>::DEPTH + 1;

        #[inline(always)]
        fn instance<const KEY: u64>(&self) -> Option<&Instance<'_>> {
            self.outer.instance::<KEY>()
        }
    };
}

/// The innermost instance of the variable `OWN`.
#[derive(Clone, Copy)]
pub struct Declared<'s, const OWN: u64, L> {
    pub(super) instance: &'s Instance<'s>,
    pub(super) outer: &'s L,
}

impl<const OWN: u64, L: Link> Link for Declared<'_, OWN, L> {
    const DEPTH: usize = L::DEPTH + 1;

    #[inline(always)]
    fn instance<const KEY: u64>(&self) -> Option<&Instance<'_>> {
        match KEY == OWN {
            true => Some(self.instance),
            false => self.outer.instance::<KEY>(),
        }
    }

    #[inline(always)]
    fn lookup<P: Path>(&self, up: usize, path: P, ask: Ask) -> Node<'_> {
        self.outer.pass(up, path, ask)
    }

    #[inline(always)]
    fn erased(&self) -> &dyn Search {
        self.outer.erased()
    }
}

/// The start of an element's content, with the key of its name, or 0 for an item of an array.
#[derive(Clone, Copy)]
pub struct Element<'s, L> {
    pub(super) key: u64,
    pub(super) outer: &'s L,
}

impl<L: Link> Link for Element<'_, L> {
    further_in!(L);

    #[inline(always)]
    fn lookup<P: Path>(&self, up: usize, path: P, ask: Ask) -> Node<'_> {
        let is_named = up == 1 && path.first() == self.key;
        match up {
            0 => Node::Missing,
            _ if is_named && path.steps() > 1 => Node::Open,
            _ if is_named && ask.question == Question::Count => ask.of_complex(),
            _ => self.outer.pass(up - 1, path, ask),
        }
    }
}

/// The start of an item that is being parsed, with the items before it.
pub struct Item<'s, T, L> {
    pub(super) key: u64,
    pub(super) before: &'s [T],
    pub(super) outer: &'s L,
}

impl<T: DfdlUnparse, L: Link> Link for Item<'_, T, L> {
    further_in!(L);

    #[inline(always)]
    fn lookup<P: Path>(&self, up: usize, path: P, ask: Ask) -> Node<'_> {
        match up {
            0 => Node::Missing,
            1 if path.first() == self.key => earlier_item(self.before, path.keys(), ask),
            _ => self.outer.pass(up - 1, path, ask),
        }
    }
}

#[inline(never)]
fn earlier_item<'v, T: DfdlUnparse>(before: &'v [T], path: &[u64], ask: Ask) -> Node<'v> {
    match ask.select(before.len(), true, path.len()) {
        Ok((index, ask)) => Outer::NONE.inside::<0, true, _, _>(before.get(index), path, ask),
        Err(_) => Node::Unknown,
    }
}

/// The members of a derived value. While it is being written, some have lengths.
pub struct Own<'s, T, M, L> {
    pub(super) value: Option<&'s T>,
    pub(super) measured: M,
    pub(super) outer: &'s L,
    pub(super) setting: Setting<'s>,
}

/// The lengths of the members that have been written.
pub trait Measured: Copy {
    fn bits(&self, key: u64, question: Question) -> Option<Node<'static>>;
}

impl Measured for () {
    #[inline(always)]
    fn bits(&self, _: u64, _: Question) -> Option<Node<'static>> {
        None
    }
}

/// With the place of each key.
impl<const N: usize, F: Copy + Fn(u64) -> Option<usize>> Measured for (&Measures<N>, F) {
    #[inline(always)]
    fn bits(&self, key: u64, question: Question) -> Option<Node<'static>> {
        Some(self.0.bits(self.1(key)?, question))
    }
}

impl<T: DfdlUnparse, M: Measured, L: Link> Link for Own<'_, T, M, L> {
    further_in!(L);

    #[inline(always)]
    fn lookup<P: Path>(&self, up: usize, path: P, ask: Ask) -> Node<'_> {
        let mut found = Node::Missing;
        if up == 0 {
            if ask.is_length_of(path)
                && let Some(bits) = self.measured.bits(path.first(), ask.question)
            {
                return bits;
            }
            found = find_among(self.value, path, ask, &self.setting.around(*self));
        }
        found.or(
            #[inline(always)]
            || self.outer.pass(up, path, ask),
        )
    }
}

/// Some of the children of the nearest element, for which a closure answers. If it is `CALCULATING`,
/// it is given the scope from this link on.
pub struct Members<'s, F, L, const CALCULATING: bool> {
    pub(super) find: &'s F,
    pub(super) outer: &'s L,
    pub(super) setting: Setting<'s>,
}

pub trait Find {
    fn find(&self, path: &[u64], ask: Ask, scope: &Outer<'_>) -> Node<'_>;
}

/// A closure as `Find`. Unlike a `dyn Fn` that returns a borrow, it is covariant.
pub struct Finder<'v, F>(F, PhantomData<Node<'v>>);

impl<'v, F: Fn(&[u64], Ask, &Outer<'_>) -> Node<'v>> Finder<'v, F> {
    #[inline(always)]
    pub fn new(find: F) -> Self {
        Self(find, PhantomData)
    }
}

impl<'v, F: Fn(&[u64], Ask, &Outer<'_>) -> Node<'v>> Find for Finder<'v, F> {
    #[inline(always)]
    fn find(&self, path: &[u64], ask: Ask, scope: &Outer<'_>) -> Node<'_> {
        self.0(path, ask, scope)
    }
}

impl<F: Find, L: Link, const CALCULATING: bool> Link for Members<'_, F, L, CALCULATING> {
    further_in!(L);

    #[inline(always)]
    fn lookup<P: Path>(&self, up: usize, path: P, ask: Ask) -> Node<'_> {
        let mut found = Node::Missing;
        if up == 0 {
            let scope = match CALCULATING {
                true => &self.setting.around(self.erased()),
                false => Outer::NONE,
            };
            found = self.find.find(path.keys(), ask, scope);
        }
        found.or(
            #[inline(always)]
            || self.outer.pass(up, path, ask),
        )
    }
}

/// `Clone` and `Copy` with no bounds on what a link refers to.
macro_rules! copied {
    ($([$($parameters:tt)*] $link:ty;)*) => {$(
        impl<$($parameters)*> Copy for $link {}

        impl<$($parameters)*> Clone for $link {
            fn clone(&self) -> Self {
                *self
            }
        }
    )*};
}

copied! {
    [T, L] Item<'_, T, L>;
    [T, M: Copy, L] Own<'_, T, M, L>;
    [F, L, const CALCULATING: bool] Members<'_, F, L, CALCULATING>;
}
