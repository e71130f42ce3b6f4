//! The chain on the stack through which a path is followed outside its type.
//!
//! The links are typed as far as code is inlined, so a path among them costs no search. Where a call
//! is made, the chain is erased to a `dyn Search`, and paths go on as slices.

use std::marker::PhantomData;

use super::descent::find_among;
use super::{Ask, Instance, Measures, Node, Path, Question, Step, Variables, known};
use crate::reflect::DfdlUnparse;

/// More levels than there are. A search this far up gives the number that it passed.
pub(super) const BEYOND: usize = usize::MAX / 2;

#[derive(Clone, Copy)]
pub struct Scope<'s, L> {
    pub(super) link: L,
    pub(super) setting: Setting<'s>,
}

/// A scope whose links are not known.
pub type Outer<'s> = Scope<'s, &'s dyn Search>;

/// What is in force at one place, apart from the elements.
#[derive(Clone, Copy)]
pub(super) struct Setting<'s> {
    pub variables: &'s Variables<'s>,
    /// `dfdl:occursIndex`, or 0 where it is not known.
    pub index: usize,
}

pub trait Link: Copy {
    /// How many links from here on are typed.
    const DEPTH: usize;

    /// The innermost instance of a variable, if a typed link has it.
    fn instance<const KEY: u64>(&self) -> Option<&Instance<'_>>;

    /// Follows a path that is not empty from `up` elements above the nearest.
    fn lookup<P: Path>(&self, up: usize, path: P, ask: Ask) -> Node<'_>;

    #[inline(always)]
    fn erased(&self) -> &dyn Search {
        self
    }

    /// The same as `lookup`, for a link further in. Only constant paths are worth inlining.
    #[inline(always)]
    fn pass<P: Path>(&self, up: usize, path: P, ask: Ask) -> Node<'_> {
        match const { P::KEYS.is_some() } {
            true => self.lookup(up, path, ask),
            false => self.erased().search(up, path.keys(), ask),
        }
    }
}

pub trait Search {
    fn search(&self, up: usize, path: &[u64], ask: Ask) -> Node<'_>;
}

impl<L: Link> Search for L {
    #[inline(never)]
    fn search(&self, up: usize, path: &[u64], ask: Ask) -> Node<'_> {
        self.lookup(up, path, ask)
    }
}

impl Link for &dyn Search {
    const DEPTH: usize = 0;

    #[inline(always)]
    fn instance<const KEY: u64>(&self) -> Option<&Instance<'_>> {
        None
    }

    #[inline(always)]
    fn lookup<P: Path>(&self, up: usize, path: P, ask: Ask) -> Node<'_> {
        (**self).search(up, path.keys(), ask)
    }

    #[inline(always)]
    fn erased(&self) -> &dyn Search {
        *self
    }
}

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
    key: u64,
    outer: &'s L,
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
    key: u64,
    before: &'s [T],
    outer: &'s L,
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
    value: Option<&'s T>,
    measured: M,
    outer: &'s L,
    setting: Setting<'s>,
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
    find: &'s F,
    outer: &'s L,
    setting: Setting<'s>,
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

impl<'s> Setting<'s> {
    #[inline(always)]
    fn around<L>(self, link: L) -> Scope<'s, L> {
        Scope {
            link,
            setting: self,
        }
    }
}

impl<'s> Outer<'s> {
    pub const NONE: &'static Outer<'static> = &Outer::new(&Top, Variables::NONE);

    pub(super) const fn new(link: &'s dyn Search, variables: &'s Variables<'s>) -> Self {
        Self {
            link,
            setting: Setting {
                variables,
                index: 0,
            },
        }
    }
}

impl<'s, L: Link> Scope<'s, L> {
    #[inline(always)]
    pub fn erased(&self) -> Outer<'_> {
        self.setting.around(self.link.erased())
    }

    /// The same with no links, for a type whose paths stay inside it.
    #[inline(always)]
    pub fn unlinked(&self) -> Outer<'s> {
        self.setting.around(&Top)
    }

    #[inline(always)]
    pub fn element(&self, key: u64) -> Scope<'_, Element<'_, L>> {
        let outer = &self.link;
        self.setting.around(Element { key, outer })
    }

    #[inline(always)]
    pub fn item<'i, T>(&'i self, key: u64, before: &'i [T]) -> Scope<'i, Item<'i, T, L>> {
        let outer = &self.link;
        self.setting.around(Item { key, before, outer })
    }

    #[inline(always)]
    pub fn own<'o, T, M>(
        &'o self,
        value: Option<&'o T>,
        measured: M,
    ) -> Scope<'o, Own<'o, T, M, L>> {
        self.setting.around(Own {
            value,
            measured,
            outer: &self.link,
            setting: self.setting,
        })
    }

    #[inline(always)]
    pub fn members<'m, const CALCULATING: bool, F>(
        &'m self,
        find: &'m F,
    ) -> Scope<'m, Members<'m, F, L, CALCULATING>> {
        self.setting.around(Members {
            find,
            outer: &self.link,
            setting: self.setting,
        })
    }

    /// The scope inside the item of an array with this index, counted from 1, or 0 if it is not known.
    #[inline(always)]
    pub fn at(&self, index: usize) -> Self {
        Setting {
            index,
            ..self.setting
        }
        .around(self.link)
    }

    #[inline(always)]
    pub fn occurs_index(&self) -> Step<i64> {
        known(
            self.setting
                .index
                .try_into()
                .ok()
                .filter(|&index| index > 0),
        )
    }

    /// Follows a path that is not empty from `up` elements above the nearest.
    #[inline(always)]
    pub fn find<P: Path>(&self, up: usize, path: P, ask: Ask) -> Node<'_> {
        match self.link.lookup(up, path, ask) {
            Node::Open if const { matches!(P::KEYS, Some([_, _, ..])) } => {
                self.find(up.wrapping_sub(1), path.rest(), ask)
            }
            found => found,
        }
    }

    /// How many elements enclose this place, which is how far up the document is.
    #[inline]
    pub fn levels(&self) -> Step<usize> {
        let found = self.link.erased().search(BEYOND, &[0], Ask::PARSING);
        known(found.int()?.try_into().ok())
    }

    /// Whether the nearest element is the root, and has this key.
    #[inline]
    pub fn is_root(&self, key: u64) -> bool {
        let ask = Ask::PARSING.about(Question::Count);
        self.levels() == Ok(1) && self.link.erased().search(1, &[key], ask).int() == Ok(1)
    }
}
