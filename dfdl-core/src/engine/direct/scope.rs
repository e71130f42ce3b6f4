//! The chain on the stack through which a path is followed outside its type.
//!
//! The links are typed as far as code is inlined, so a path among them costs no search. Where a call
//! is made, the chain is erased to a `dyn Search`, and paths go on as slices.

use super::links::{Element, Item, Members, Own, Top};
use super::{Ask, Instance, Node, Path, Question, Step, Variables, known};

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

impl<'s> Setting<'s> {
    #[inline(always)]
    pub(super) fn around<L>(self, link: L) -> Scope<'s, L> {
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
