//! The chain on the stack through which a path or a variable is found outside its type.
//!
//! Where nothing inside looks outward, the optimizer removes the links.

use std::marker::PhantomData;

use super::{Ask, Instance, Node, Question};
use crate::reflect::DfdlUnparse;
use crate::types::Hidden;

#[derive(Clone, Copy)]
pub struct Scope<'s> {
    pub(super) outer: Option<&'s Scope<'s>>,
    pub(super) link: Link<'s>,
}

#[derive(Clone, Copy)]
pub(super) enum Link<'s> {
    /// The start of an element's content, with the key of its name, or 0 for an item of an array.
    Element(u64),
    /// Some of the children of the nearest element.
    Members(&'s dyn Members),
    Variables(&'s [Instance<'s>]),
    /// All that is around the general routine that called.
    General(&'s dyn General),
}

pub trait Members {
    /// Follows a path from the member with this key. `scope` starts at the link that holds these members.
    fn find(&self, key: u64, path: &[u64], ask: Ask, scope: &Scope<'_>) -> Node<'_>;
}

pub(super) trait General {
    fn find(&self, up: usize, path: &[u64], ask: Ask) -> Node<'_>;

    fn variable(&self, key: u64) -> Node<'_>;

    /// The type and the direction of a variable.
    fn declaration(&self, key: u64) -> Option<super::variable::Declaration>;
}

/// A closure as `Members`. Unlike a `dyn Fn` that returns a borrow, it is covariant.
pub struct Finder<'v, F>(F, PhantomData<Node<'v>>);

impl<'v, F: Fn(u64, &[u64], Ask, &Scope<'_>) -> Node<'v>> Finder<'v, F> {
    #[inline(always)]
    pub fn new(find: F) -> Self {
        Self(find, PhantomData)
    }
}

impl<'v, F: Fn(u64, &[u64], Ask, &Scope<'_>) -> Node<'v>> Members for Finder<'v, F> {
    #[inline(always)]
    fn find(&self, key: u64, path: &[u64], ask: Ask, scope: &Scope<'_>) -> Node<'_> {
        self.0(key, path, ask, scope)
    }
}

/// A set of names that may seem to hold more than it does.
#[derive(Clone, Copy)]
pub struct Names(pub u64);

impl Names {
    pub const ALL: Self = Self(u64::MAX);

    pub const fn of(mut keys: &[u64]) -> Self {
        let mut bits = 0;
        while let [key, rest @ ..] = keys {
            (bits, keys) = (bits | 1 << (*key % 64), rest);
        }
        Self(bits)
    }

    #[inline(always)]
    fn may_hold(self, key: u64) -> bool {
        self.0 >> (key % 64) & 1 != 0
    }
}

impl Scope<'_> {
    #[inline(always)]
    pub(super) fn with<'s>(&'s self, link: Link<'s>) -> Scope<'s> {
        Scope {
            outer: Some(self),
            link,
        }
    }

    #[inline(always)]
    pub fn element(&self, key: u64) -> Scope<'_> {
        self.with(Link::Element(key))
    }

    #[inline(always)]
    pub fn members<'s>(&'s self, members: &'s impl Members) -> Scope<'s> {
        self.with(Link::Members(members))
    }

    /// Follows a path that is not empty from `up` elements above the nearest.
    ///
    /// Most paths end in the first members that they meet. The way to those has no loop, so that
    /// where the links were just made it folds into a plain access.
    #[inline(always)]
    pub fn find(&self, up: usize, path: &[u64], ask: Ask) -> Node<'_> {
        let level = match (up, self.past_members().past_members()) {
            (0, _) => Some(self),
            (
                1,
                &Scope {
                    outer,
                    link: Link::Element(key),
                },
            ) if key != path[0] => outer,
            _ => None,
        };
        if let Some(
            scope @ Scope {
                link: Link::Members(members),
                ..
            },
        ) = level
        {
            let found = members.find(path[0], &path[1..], ask, scope);
            if !matches!(found, Node::Missing | Node::Absent) {
                return found;
            }
        }
        self.search(up, path, ask)
    }

    #[inline(always)]
    pub(super) fn past_members(&self) -> &Self {
        match (self.link, self.outer) {
            (Link::Members(_), Some(outer)) => outer,
            _ => self,
        }
    }

    #[inline(never)]
    fn search(&self, up: usize, path: &[u64], ask: Ask) -> Node<'_> {
        let (mut scope, mut levels, mut open) = (self, up, 0);
        while levels > 0 {
            if let Link::Element(key) = scope.link {
                (levels, open) = (levels - 1, key);
            }
            match (scope.outer, scope.link) {
                (Some(outer), _) => scope = outer,
                (None, Link::General(general)) => return general.find(levels, path, ask),
                (None, _) => return Node::Unknown,
            }
        }
        match *path {
            [key] if key == open && ask.question == Question::Count => Node::Int(1),
            // It goes back down into the element that is being processed.
            [key, _, ..] if key == open => self.search(up - 1, &path[1..], ask),
            _ => scope.search_here(path, ask),
        }
    }

    #[inline(always)]
    fn search_here(&self, path: &[u64], ask: Ask) -> Node<'_> {
        let (mut scope, mut best) = (self, Node::Missing);
        loop {
            if let Link::Members(members) = scope.link {
                match members.find(path[0], &path[1..], ask, scope) {
                    Node::Missing => {}
                    Node::Absent => best = Node::Absent,
                    found => return found,
                }
            }
            match (scope.outer, scope.link) {
                (None, Link::General(general)) => return best.or(|| general.find(0, path, ask)),
                (None, _) | (_, Link::Element(_)) => return best,
                (Some(outer), _) => scope = outer,
            }
        }
    }
}

/// Follows a path from a member of a nested group that is not being processed.
#[inline(always)]
pub fn among<'v>(
    find: impl Fn(u64, &[u64], Ask, &Scope<'_>) -> Node<'v> + Copy,
    key: u64,
    path: &[u64],
    ask: Ask,
    scope: &Scope<'_>,
) -> Node<'v> {
    find(key, path, ask, &scope.members(&Finder::new(find)))
}

/// The same from the complex element with this key, which occurs.
#[inline(always)]
pub fn beneath<'v>(
    find: impl Fn(u64, &[u64], Ask, &Scope<'_>) -> Node<'v> + Copy,
    key: u64,
    path: &[u64],
    ask: Ask,
    scope: &Scope<'_>,
) -> Node<'v> {
    let [child, rest @ ..] = path else {
        return ask.of_array(1, path);
    };
    match among(find, *child, rest, ask, &scope.element(key)) {
        Node::Missing => Node::Unknown,
        found => found,
    }
}

/// Follows a path from a member of the type whose link `scope` starts with.
#[inline(always)]
pub fn own<'v, T: DfdlUnparse>(
    value: Option<&'v T>,
    key: u64,
    path: &[u64],
    ask: Ask,
    scope: &Scope<'_>,
) -> Node<'v> {
    if T::DIRECT.names.may_hold(key) {
        T::find_direct(value, key, path, ask, scope)
    } else {
        Node::Missing
    }
}

/// [`among`] for a derived type. When unparsing, a hidden one has no `value`.
#[inline(always)]
pub fn through<'v, T: DfdlUnparse>(
    value: Option<&'v T>,
    key: u64,
    path: &[u64],
    ask: Ask,
    scope: &Scope<'_>,
) -> Node<'v> {
    if !T::DIRECT.names.may_hold(key) {
        return Node::Missing;
    }
    among(
        #[inline(always)]
        move |key, path, ask, scope| T::find_direct(value, key, path, ask, scope),
        key,
        path,
        ask,
        scope,
    )
}

/// [`beneath`] for a derived type.
#[inline(always)]
pub fn inside<'v, T: DfdlUnparse>(
    value: Option<&'v T>,
    key: u64,
    path: &[u64],
    ask: Ask,
    scope: &Scope<'_>,
) -> Node<'v> {
    beneath(
        #[inline(always)]
        move |key, path, ask, scope| T::find_direct(value, key, path, ask, scope),
        key,
        path,
        ask,
        scope,
    )
}

/// What a hidden member stores, which plays no part in unparsing (section 14.5).
#[inline(always)]
pub fn revealed<T>(hidden: Option<&Hidden<T>>, ask: Ask) -> Option<&T> {
    hidden.filter(|_| !ask.is_unparsing())?.get()
}
