//! Following a path down into a value that is not being processed.

use super::path::may_start;
use super::{Ask, Finder, Link, Node, Outer, Path, Question, Scope, Size};
use crate::engine::reflect::DfdlUnparse;
use crate::plan::Group;
use crate::value::types::Hidden;

/// The most typed links in a chain. It bounds what calculated values that read one another can make.
pub(super) const DEEPEST: usize = 32;

/// How far a search goes into groups that may contain themselves.
const NESTED_GROUPS: usize = 4;

type Descent<'v, T, P, L> = fn(Option<&'v T>, P, Ask, &Scope<'_, L>) -> Node<'v>;

const fn descent<'v, T, P, L>(function: Descent<'v, T, P, L>) -> Descent<'v, T, P, L> {
    function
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
    const fn may_hold(self, key: u64) -> bool {
        self.0 >> (key % 64) & 1 != 0
    }
}

#[inline(always)]
fn missing<'v, T, P, L>(_: Option<&'v T>, _: P, _: Ask, _: &Scope<'_, L>) -> Node<'v> {
    Node::Missing
}

/// Follows a path from a member of the type whose link `scope` starts with.
#[inline(always)]
pub(super) fn find_among<'v, T: DfdlUnparse, P: Path, L: Link>(
    value: Option<&'v T>,
    path: P,
    ask: Ask,
    scope: &Scope<'_, L>,
) -> Node<'v> {
    #[inline(always)]
    fn erasing<'v, T: DfdlUnparse, P: Path, L: Link>(
        value: Option<&'v T>,
        path: P,
        ask: Ask,
        scope: &Scope<'_, L>,
    ) -> Node<'v> {
        match const { T::DIRECT.names }.may_hold(path.first()) {
            true => find_apart(value, path.keys(), ask, &scope.erased()),
            false => Node::Missing,
        }
    }
    let descend: Descent<'v, T, P, L> = const {
        match P::KEYS {
            Some([first, ..]) if T::DIRECT.names.may_hold(*first) && L::DEPTH < DEEPEST => {
                descent(T::find_direct)
            }
            Some([first, ..]) if !T::DIRECT.names.may_hold(*first) => descent(missing),
            _ => descent(erasing),
        }
    };
    descend(value, path, ask, scope)
}

#[inline(never)]
fn find_apart<'v, T: DfdlUnparse>(
    value: Option<&'v T>,
    path: &[u64],
    ask: Ask,
    scope: &Outer<'_>,
) -> Node<'v> {
    T::find_direct(value, path, ask, scope)
}

/// The answer for a complex element that occurs, given that for what is inside it.
#[inline(always)]
pub(super) fn entered<'v>(
    path: impl Path,
    ask: Ask,
    inside: impl FnOnce() -> Node<'v>,
) -> Node<'v> {
    if path.steps() <= 1 {
        return ask.of_complex();
    }
    match inside() {
        Node::Missing => Node::Unknown,
        found => found,
    }
}

/// A value that is `HELD`, in a `Box` or a `Vec`, may be of a type that holds itself. No constant
/// path goes on in such a type, whose code would have no end.
impl<L: Link> Scope<'_, L> {
    /// Follows a path from a member of a nested group. When unparsing, a hidden one has no `value`.
    #[inline(always)]
    pub fn through<'v, const HELD: bool, T: DfdlUnparse, P: Path>(
        &self,
        value: Option<&'v T>,
        path: P,
        ask: Ask,
    ) -> Node<'v> {
        #[inline(always)]
        fn forgetting<'v, T: DfdlUnparse, P: Path, L: Link>(
            value: Option<&'v T>,
            path: P,
            ask: Ask,
            scope: &Scope<'_, L>,
        ) -> Node<'v> {
            find_among(value, path.keys(), ask, scope)
        }
        let descend: Descent<'v, T, P, _> = const {
            match HELD && T::DIRECT.holds_unknown {
                true => descent(forgetting),
                false => descent(find_among),
            }
        };
        descend(value, path, ask, &self.own(value, ()))
    }

    /// Follows a path that starts with the complex element with this key, which occurs.
    #[inline(always)]
    pub fn inside<'v, const KEY: u64, const HELD: bool, T: DfdlUnparse, P: Path>(
        &self,
        value: Option<&'v T>,
        path: P,
        ask: Ask,
    ) -> Node<'v> {
        #[inline(always)]
        fn enter<'v, const HELD: bool, T: DfdlUnparse, P: Path, L: Link>(
            value: Option<&'v T>,
            path: P,
            ask: Ask,
            scope: &Scope<'_, L>,
        ) -> Node<'v> {
            if const { T::FIELD_TYPE.is_number() } {
                let number = value.map_or(Node::Unknown, |value| Node::of_view(value.get(0, 0)));
                return ask.of_simple(number, Size::Unknown, path);
            }
            entered(
                path,
                ask,
                #[inline(always)]
                || {
                    let scope = scope.element(if HELD { 0 } else { path.first() });
                    scope.through::<HELD, _, _>(value, path.rest(), ask)
                },
            )
        }
        let descend: Descent<'v, T, P, L> = const {
            match may_start::<P>(KEY) {
                true => descent(enter::<HELD, T, P, L>),
                false => descent(missing),
            }
        };
        descend(value, path, ask, self)
    }

    /// [`Self::through`] for a group that has no type of its own.
    #[inline(always)]
    pub fn among<'v>(
        &self,
        find: impl Fn(&[u64], Ask, &Outer<'_>) -> Node<'v> + Copy,
        path: impl Path,
        ask: Ask,
    ) -> Node<'v> {
        let (outer, finder) = (self.erased(), Finder::new(find));
        find(
            path.keys(),
            ask,
            &outer.members::<true, _>(&finder).erased(),
        )
    }

    /// [`Self::inside`] for an element that has no type of its own.
    #[inline(always)]
    pub fn beneath<'v>(
        &self,
        find: impl Fn(&[u64], Ask, &Outer<'_>) -> Node<'v> + Copy,
        path: impl Path,
        ask: Ask,
    ) -> Node<'v> {
        entered(path, ask, || {
            self.element(path.first()).among(find, path.rest(), ask)
        })
    }
}

/// The answer for a name that is not in the branch of this choice that was taken.
#[inline(always)]
pub fn in_other_branches(
    choice: &'static Group<'static>,
    path: impl Path,
    ask: Ask,
) -> Node<'static> {
    match ask.question == Question::Count && declares(choice, path.first(), NESTED_GROUPS) {
        true => Node::Absent,
        false => Node::Missing,
    }
}

#[inline(never)]
fn declares(group: &Group, key: u64, depth: usize) -> bool {
    group
        .members
        .iter()
        .any(|member| match (member.element, member.content.group()) {
            (Some(_), _) => member.name.key == key,
            (None, plan) => depth > 0 && plan.is_some_and(|plan| declares(plan, key, depth - 1)),
        })
}

/// What a hidden member stores, which plays no part in unparsing (section 14.5).
#[inline(always)]
pub fn revealed<T>(hidden: Option<&Hidden<T>>, ask: Ask) -> Option<&T> {
    hidden.filter(|_| !ask.is_unparsing())?.get()
}
