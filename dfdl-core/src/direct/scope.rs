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
    /// Follows a path that is not empty. `scope` starts at the link that holds these members.
    fn find(&self, path: &[u64], ask: Ask, scope: &Scope<'_>) -> Node<'_>;
}

pub(super) trait General {
    fn find(&self, up: usize, path: &[u64], ask: Ask) -> Node<'_>;

    fn variable(&self, key: u64) -> Node<'_>;

    /// The type and the direction of a variable.
    fn declaration(&self, key: u64) -> Option<super::variable::Declaration>;
}

/// A closure as [`Members`]. Unlike a `dyn Fn` that returns a borrow, it is covariant.
pub struct Finder<'v, F>(F, PhantomData<Node<'v>>);

impl<'v, F: Fn(&[u64], Ask, &Scope<'_>) -> Node<'v>> Finder<'v, F> {
    #[inline(always)]
    pub fn new(find: F) -> Self {
        Self(find, PhantomData)
    }
}

impl<'v, F: Fn(&[u64], Ask, &Scope<'_>) -> Node<'v>> Members for Finder<'v, F> {
    #[inline]
    fn find(&self, path: &[u64], ask: Ask, scope: &Scope<'_>) -> Node<'_> {
        self.0(path, ask, scope)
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

    /// Follows a path from `up` elements above the nearest.
    #[inline]
    pub fn find(&self, up: usize, path: &[u64], ask: Ask) -> Node<'_> {
        let (mut scope, mut levels, mut open) = (self, up, 0);
        while levels > 0 {
            match scope.link {
                Link::Element(key) => (levels, open) = (levels - 1, key),
                Link::General(general) => return general.find(levels, path, ask),
                _ => {}
            }
            let Some(outer) = scope.outer else {
                return Node::Unknown;
            };
            scope = outer;
        }
        match path {
            [first] if *first == open && ask.question == Question::Count => Node::Int(1),
            [first, rest @ ..] if *first == open && !rest.is_empty() => {
                self.find_in_open(up - 1, rest, ask)
            }
            _ => scope.find_here(path, ask),
        }
    }

    /// Goes back down into the element that is being processed. An element beside it that has the
    /// same name would make the path ambiguous, which the general routines let pass too.
    #[inline(never)]
    fn find_in_open(&self, up: usize, path: &[u64], ask: Ask) -> Node<'_> {
        self.find(up, path, ask)
    }

    #[inline]
    fn find_here(&self, path: &[u64], ask: Ask) -> Node<'_> {
        let (mut next, mut best) = (Some(self), Node::Missing);
        while let Some(scope) = next {
            match scope.link {
                Link::Members(members) => match members.find(path, ask, scope) {
                    Node::Missing => {}
                    Node::Absent => best = Node::Absent,
                    found => return found,
                },
                Link::Element(_) => break,
                Link::General(general) => return best.or(|| general.find(0, path, ask)),
                Link::Variables(_) => {}
            }
            next = scope.outer;
        }
        best
    }
}

/// Follows a path among members that are not being processed: those of the element with this `key`,
/// or else of a nested group.
#[inline(always)]
pub fn among<'v>(
    find: impl Fn(&[u64], Ask, &Scope<'_>) -> Node<'v>,
    key: Option<u64>,
    path: &[u64],
    ask: Ask,
    scope: &Scope<'_>,
) -> Node<'v> {
    let (members, element) = (Finder::new(&find), scope.element(key.unwrap_or(0)));
    match (key, path) {
        (None, _) => find(path, ask, &scope.members(&members)),
        (Some(_), []) => ask.of_array(1, path),
        (Some(_), _) => match find(path, ask, &element.members(&members)) {
            Node::Missing => Node::Unknown,
            found => found,
        },
    }
}

/// Follows a path into a complex element that occurs. When unparsing, a hidden one has no `value`.
#[inline(always)]
pub fn inside<'v, T: DfdlUnparse>(
    value: Option<&'v T>,
    key: u64,
    path: &[u64],
    ask: Ask,
    scope: &Scope<'_>,
) -> Node<'v> {
    among(
        |path, ask, scope| T::find_direct(value, path, ask, scope),
        Some(key),
        path,
        ask,
        scope,
    )
}

/// Looks for a path among the members of a nested group.
#[inline(always)]
pub fn through<'v, T: DfdlUnparse>(
    value: Option<&'v T>,
    path: &[u64],
    ask: Ask,
    scope: &Scope<'_>,
) -> Node<'v> {
    among(
        |path, ask, scope| T::find_direct(value, path, ask, scope),
        None,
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
