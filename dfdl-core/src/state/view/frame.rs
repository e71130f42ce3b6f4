//! The chain of stack frames through which an expression's path leaves a type.

use super::Content;
use crate::plan::Member;

/// One link in the chain from the current component up to the root.
#[derive(Clone, Copy)]
pub struct Frame<'f> {
    pub parent: Option<&'f Frame<'f>>,
    pub scope: Scope<'f>,
}

#[derive(Clone, Copy)]
pub enum Scope<'f> {
    /// One occurrence of an element, or a nested group where `member.element` is `None`.
    Member {
        member: &'f Member<'f>,
        /// Counted from 0.
        index: usize,
        /// The content that holds it, with the member's index there. `None` while it is being
        /// parsed: its children so far are then in the `Partial` frames below this one.
        owner: Option<(Content<'f>, usize)>,
    },
    /// A group that is being parsed, showing the occurrences that are complete.
    Partial(Content<'f>),
}

impl<'f> Frame<'f> {
    /// The frame of an occurrence that is being parsed.
    #[inline(always)]
    pub(crate) fn of_member(
        parent: Option<&'f Frame<'f>>,
        member: &'f Member<'f>,
        index: usize,
    ) -> Self {
        Self {
            parent,
            scope: Scope::Member {
                member,
                index,
                owner: None,
            },
        }
    }

    /// This frame and those above it.
    pub(crate) fn chain(&self) -> impl Iterator<Item = &Frame<'f>> {
        std::iter::successors(Some(self), |frame| frame.parent)
    }
}

/// Which length of an element an expression asks for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Measure {
    Content,
    Value,
}
