//! Paths that go up and then down through names that one member alone has, with no predicate.
//!
//! Most paths are such, and a step of one is a look-up and a call. Where one is not, or leads to
//! nothing, a search decides.

use std::ptr;

use super::elements::output;
use super::tree::{NameTest, Node, Tree};
use crate::plan::{Count, Member, Step, Term};
use crate::state::view::{Content, Frame, Scope, View};

/// The only member that has or may hold the element of the next step, with its position and the
/// steps that are left inside it.
#[inline(always)]
fn only_member<'v, 's>(
    content: &Content<'v>,
    steps: &'s [Step<'s>],
) -> Option<(usize, &'v Member<'v>, &'s [Step<'s>])> {
    only_among(content, candidates(content, steps)?, steps)
}

/// The positions of the members that have or may hold the element of the next step.
#[inline(always)]
fn candidates<'v>(content: &Content<'v>, steps: &[Step<'_>]) -> Option<&'v [u32]> {
    match *steps {
        [Step::Child(_, key), ..] => Some(content.group.members_named(key)),
        _ => None,
    }
}

/// [`only_member`], where its [`candidates`] are known.
#[inline(always)]
fn only_among<'v, 's>(
    content: &Content<'v>,
    candidates: &[u32],
    steps: &'s [Step<'s>],
) -> Option<(usize, &'v Member<'v>, &'s [Step<'s>])> {
    let (&[position], &[Step::Child(_, key), ref rest @ ..]) = (candidates, steps) else {
        return None;
    };
    let member = content.group.members.get(position as usize)?;
    let rest = match (member.element, rest) {
        (None, _) => steps,
        (_, &[Step::Namespace(uri), ref rest @ ..]) => {
            let namespace = Some(uri);
            (NameTest { key, namespace }.has_namespace(member)).then_some(rest)?
        }
        _ => rest,
    };
    Some((position as usize, member, rest))
}

/// The nearest group of an element in progress that has or may hold the element of the next step, with
/// its [`candidates`].
#[inline(always)]
fn group_so_far<'v>(
    parent: &Frame<'_>,
    mut frame: &'v Frame<'v>,
    key: u64,
) -> Option<(Content<'v>, &'v [u32])> {
    while !ptr::eq(frame, parent) {
        match &frame.scope {
            Scope::Partial(content) => match content.group.members_named(key) {
                [] => frame = frame.parent?,
                candidates => return Some((*content, candidates)),
            },
            Scope::Member { owner: None, .. } => frame = frame.parent?,
            Scope::Member { .. } => return None,
        }
    }
    None
}

/// Where a value is stored, if one is.
pub(super) enum Storage<'v> {
    At(Content<'v>, usize, usize),
    /// The unparser calculates the element, or takes its default.
    Augmented,
    Unknown,
}

impl<'v> Tree<'v> {
    /// Where the value at the end of a plain path would be. Its element may yet be absent.
    #[inline(always)]
    pub fn storage_of(self, path: &'v Term<'v>) -> Storage<'v> {
        self.try_storage_of(path).unwrap_or(Storage::Unknown)
    }

    #[inline(always)]
    fn try_storage_of(self, path: &'v Term<'v>) -> Option<Storage<'v>> {
        let Term::Path(start, steps) = *path else {
            return None;
        };
        let (frame, child, mut steps) = self.ascend(start, steps)?;
        let is_augmented =
            |member: &Member| self.augmented && (member.hidden || output(member).is_some());
        let (mut content, mut positions) = match (&frame.scope, steps) {
            (&Scope::Member { member, .. }, _) if is_augmented(member) => {
                return Some(Storage::Augmented);
            }
            (
                &Scope::Member {
                    owner: Some((content, position)),
                    index,
                    ..
                },
                _,
            ) => {
                if steps.is_empty() {
                    return Some(Storage::At(content, position, index));
                }
                let content = complex(content.get(position, index))?;
                (content, candidates(&content, steps)?)
            }
            (_, &[Step::Child(_, key), ..]) => match child {
                None => group_so_far(frame, self.origin, key)?,
                Some(&Frame {
                    parent,
                    scope: Scope::Member { member, .. },
                }) if member.name.key != key => group_so_far(frame, parent?, key)?,
                Some(_) => return None,
            },
            _ => return None,
        };
        loop {
            let (position, member, rest) = only_among(&content, positions, steps)?;
            if is_augmented(member) {
                return Some(Storage::Augmented);
            }
            let may_repeat = |count| !matches!(count, &Count::Once);
            if (member.element).is_some_and(|element| may_repeat(&element.occurs.count))
                && content.count(position) != 1
            {
                return None;
            }
            if rest.is_empty() {
                return Some(Storage::At(content, position, 0));
            }
            (content, steps) = (complex(content.get(position, 0))?, rest);
            positions = candidates(&content, steps)?;
        }
    }

    /// Reads, in its frame, the element at the end of a plain path from a complete element.
    #[inline]
    pub fn read_plainly<T>(self, path: &'v Term<'v>, read: &impl Fn(Node<'_>) -> T) -> Option<T> {
        let Term::Path(start, steps) = *path else {
            return None;
        };
        let (frame, _, steps) = self.ascend(start, steps)?;
        if steps.is_empty() {
            return Some(read(Node::Framed(frame)));
        }
        self.read_within(
            frame,
            complex(self.view(Node::Framed(frame))?)?,
            steps,
            read,
        )
    }

    fn read_within<T>(
        self,
        parent: &Frame<'_>,
        content: Content<'v>,
        steps: &[Step<'_>],
        read: &impl Fn(Node<'_>) -> T,
    ) -> Option<T> {
        let (position, member, rest) = only_member(&content, steps)?;
        if member.element.is_none() {
            return self.read_within(parent, self.nested(content, position)?, rest, read);
        }
        if self.count(content, position) != 1 {
            return None;
        }
        let frame = &Frame {
            parent: Some(parent),
            scope: Scope::Member {
                member,
                index: 0,
                owner: Some((content, position)),
            },
        };
        match rest {
            [] => Some(read(Node::Framed(frame))),
            _ => self.read_within(
                frame,
                complex(self.get((content, position), 0))?,
                rest,
                read,
            ),
        }
    }
}

#[inline(always)]
fn complex(view: View<'_>) -> Option<Content<'_>> {
    let View::Complex(content) = view else {
        return None;
    };
    // It owns nothing, and to drop it would take a call.
    std::mem::forget(view);
    Some(content)
}
