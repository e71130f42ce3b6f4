//! Following any path to one element.
//!
//! It builds no frames, so that values stay borrowed. Each step takes the nearest group that has
//! the name. All else, errors included, is left to the full search in `select`.

use std::ptr;

use dfdl_model::expression::evaluate::index_value;

use super::Evaluation;
use super::select::filters;
use super::tree::{NameTest, Node, Tree, element_frame};
use crate::plan::{PathStart, Step, Term};
use crate::state::view::{Content, Frame, Scope, View};

/// How far groups are searched that nest with no element between them.
const GROUP_DEPTH: u8 = 32;

pub(super) enum Found<'v> {
    Nothing,
    One(Node<'v>),
    /// The last step selects so many occurrences of an array.
    Several(usize),
    /// Only the full search can tell.
    Unsure,
}

/// The stored occurrences of one name.
#[derive(Clone, Copy)]
enum Named<'v> {
    Absent,
    Present {
        content: Content<'v>,
        position: usize,
        count: usize,
    },
    Unsure,
}

impl<'v> Evaluation<'v> {
    /// If `THOROUGH`, no other group may have a step's name.
    #[inline(always)]
    pub(super) fn find<const THOROUGH: bool>(&self, nodes: &'v Term<'v>) -> Found<'v> {
        let Term::Path(start, steps) = *nodes else {
            return Found::Unsure;
        };
        let tree = self.tree;
        let Some((mut frame, mut child, mut steps)) = tree.ascend(start, steps) else {
            return Found::Unsure;
        };
        let mut chosen = None;
        // First through the elements that have frames, and then through stored ones.
        let (mut named, mut index) = loop {
            let [Step::Child(_, key), after @ ..] = steps else {
                return match steps {
                    [] => Found::One(Node::Framed(frame)),
                    _ => Found::Unsure,
                };
            };
            let (test, predicate, rest) = filters(*key, after);
            steps = rest;
            if let Scope::Member {
                owner: Some(owner),
                index,
                ..
            } = frame.scope
            {
                break (
                    tree.named_in_element::<THOROUGH>(owner, index, test),
                    predicate,
                );
            }
            let Some(open) = child.filter(|child| test.matches_frame(child)) else {
                break (tree.named_so_far::<THOROUGH>(frame, child, test), predicate);
            };
            match self.beside_open::<THOROUGH>(frame, open, test, predicate, rest.is_empty()) {
                Found::One(Node::Framed(_)) => (frame, child) = (open, tree.child_of(open)),
                Found::One(Node::Stored {
                    owner: (content, position),
                    index,
                }) => {
                    chosen = Some(index);
                    break (
                        Named::Present {
                            content,
                            position,
                            count: 1,
                        },
                        None,
                    );
                }
                other => return other,
            }
        };
        loop {
            let (owner, count) = match named {
                Named::Present {
                    content,
                    position,
                    count,
                } => ((content, position), count),
                Named::Absent => return Found::Nothing,
                Named::Unsure => return Found::Unsure,
            };
            let at = match index.map(|index| index_value(index, self)) {
                None if count == 1 => chosen.take().unwrap_or(0),
                None if steps.is_empty() => return Found::Several(count),
                Some(Ok(Some(at))) if at < count => at,
                Some(Ok(_)) => return Found::Nothing,
                _ => return Found::Unsure,
            };
            let [Step::Child(_, key), after @ ..] = steps else {
                return match steps {
                    [] => Found::One(Node::Stored { owner, index: at }),
                    _ => Found::Unsure,
                };
            };
            let (test, predicate, rest) = filters(*key, after);
            (named, index, steps) = (
                tree.named_in_element::<THOROUGH>(owner, at, test),
                predicate,
                rest,
            );
        }
    }

    /// One copy of [`Self::find`], for what is not asked often enough to have its own.
    #[inline(never)]
    pub(super) fn find_element(&self, nodes: &'v Term<'v>) -> Found<'v> {
        self.find::<false>(nodes)
    }

    /// A step that names the child of `parent` that is being parsed, or its earlier occurrences.
    #[inline(never)]
    fn beside_open<const THOROUGH: bool>(
        &self,
        parent: &'v Frame<'v>,
        open: &'v Frame<'v>,
        test: NameTest<'_>,
        predicate: Option<&'v Term<'v>>,
        is_last: bool,
    ) -> Found<'v> {
        let Scope::Member { member, index, .. } = open.scope else {
            return Found::Unsure;
        };
        let stored = match self.tree.named_so_far::<THOROUGH>(parent, Some(open), test) {
            Named::Present {
                content,
                position,
                count,
            } if ptr::eq(&content.group.members[position], member) => {
                Some(((content, position), count))
            }
            // The open element is nearer than one in an outer group.
            Named::Present { content, .. }
                if !THOROUGH
                    && !content
                        .group
                        .members
                        .as_ptr_range()
                        .contains(&ptr::from_ref(member)) =>
            {
                None
            }
            Named::Absent => None,
            _ => return Found::Unsure,
        };
        let count = stored.map_or(0, |(_, count)| count).max(index + 1);
        let at = match predicate.map(|predicate| index_value(predicate, self)) {
            None if count == 1 => 0,
            None if is_last => return Found::Several(count),
            Some(Ok(at)) => at.unwrap_or(usize::MAX),
            _ => return Found::Unsure,
        };
        match stored {
            _ if at == index => Found::One(Node::Framed(open)),
            Some((owner, count)) if at < count => Found::One(Node::Stored { owner, index: at }),
            _ => Found::Nothing,
        }
    }
}

/// An element's frame, that of its child on the way to the origin, and the steps that are left.
type Ascent<'v> = (&'v Frame<'v>, Option<&'v Frame<'v>>, &'v [Step<'v>]);

impl<'v> Tree<'v> {
    /// The element where a path turns down. An absolute path turns at the root.
    #[inline(always)]
    pub(super) fn ascend(self, start: PathStart, steps: &'v [Step<'v>]) -> Option<Ascent<'v>> {
        let (mut frame, mut child) = (element_frame(Some(self.origin))?, None);
        match (start, steps) {
            (PathStart::Up(levels), _) => {
                for _ in 0..levels {
                    (frame, child) = (element_frame(frame.parent)?, Some(frame));
                }
                Some((frame, child, steps))
            }
            (PathStart::Document, [Step::Child(_, key), after @ ..]) => {
                while let Some(parent) = element_frame(frame.parent) {
                    (frame, child) = (parent, Some(frame));
                }
                let (test, predicate, rest) = filters(*key, after);
                (predicate.is_none() && test.matches_frame(frame)).then_some((frame, child, rest))
            }
            _ => None,
        }
    }

    /// The child of an element in progress that is on the way to the origin.
    fn child_of(self, parent: &Frame<'_>) -> Option<&'v Frame<'v>> {
        let elements = std::iter::successors(element_frame(Some(self.origin)), |frame| {
            element_frame(frame.parent)
        });
        elements.take_while(|&frame| !ptr::eq(frame, parent)).last()
    }

    /// Looks among the children of an element in progress, which are in the frames below it.
    #[inline(always)]
    fn named_so_far<const THOROUGH: bool>(
        self,
        parent: &'v Frame<'v>,
        child: Option<&'v Frame<'v>>,
        test: NameTest<'_>,
    ) -> Named<'v> {
        let (mut next, mut found) = (
            child.map_or(Some(self.origin), |child| child.parent),
            Named::Absent,
        );
        while let Some(frame) = next.filter(|&frame| !ptr::eq(frame, parent)) {
            next = frame.parent;
            let content = match frame.scope {
                Scope::Partial(content) => content,
                Scope::Member { owner: None, .. } => continue,
                Scope::Member { .. } => return Named::Unsure,
            };
            match (self.named::<THOROUGH>(content, test, GROUP_DEPTH), found) {
                (Named::Absent, _) => {}
                (named, _) if !THOROUGH => return named,
                (named, Named::Absent) => found = named,
                _ => return Named::Unsure,
            }
        }
        found
    }

    /// Looks among the children of a stored element.
    #[inline(always)]
    fn named_in_element<const THOROUGH: bool>(
        self,
        owner: (Content<'v>, usize),
        index: usize,
        test: NameTest<'_>,
    ) -> Named<'v> {
        match self.get(owner, index) {
            View::Complex(content) => self.named::<THOROUGH>(content, test, GROUP_DEPTH),
            View::Blank | View::Nil => Named::Absent,
            _ => Named::Unsure,
        }
    }

    /// Looks in a group, and then in the groups nested in it.
    #[inline(always)]
    fn named<const THOROUGH: bool>(
        self,
        mut content: Content<'v>,
        test: NameTest<'_>,
        depth: u8,
    ) -> Named<'v> {
        loop {
            let position = match *content.group.members_named(test.key) {
                [] => return Named::Absent,
                [only] => only as usize,
                ref several => {
                    return self.named_among(content, several, test, THOROUGH, depth);
                }
            };
            let member = &content.group.members[position];
            if member.element.is_some() {
                return self.occurrences(content, position, test);
            }
            match self.nested(content, position) {
                Some(nested) => content = nested,
                None => return Named::Absent,
            }
        }
    }

    #[inline(always)]
    fn occurrences(self, content: Content<'v>, position: usize, test: NameTest<'_>) -> Named<'v> {
        match self.count(content, position) {
            count @ 1.. if test.has_namespace(&content.group.members[position]) => Named::Present {
                content,
                position,
                count,
            },
            _ => Named::Absent,
        }
    }

    /// The same where several members have or may hold the name.
    #[inline(never)]
    fn named_among(
        self,
        content: Content<'v>,
        positions: &[u32],
        test: NameTest<'_>,
        is_thorough: bool,
        depth: u8,
    ) -> Named<'v> {
        let mut found = Named::Absent;
        for position in positions.iter().map(|&position| position as usize) {
            let member = &content.group.members[position];
            let named = match member.element {
                Some(_) => self.occurrences(content, position, test),
                None if !is_thorough && !matches!(found, Named::Absent) => break,
                None => match (self.nested(content, position), depth.checked_sub(1)) {
                    (None, _) => continue,
                    (Some(nested), Some(depth)) => {
                        let positions = nested.group.members_named(test.key);
                        self.named_among(nested, positions, test, is_thorough, depth)
                    }
                    (Some(_), None) => Named::Unsure,
                },
            };
            match (named, found) {
                (Named::Absent, _) => {}
                (Named::Present { .. }, Named::Absent) => found = named,
                _ => return Named::Unsure,
            }
        }
        found
    }
}
