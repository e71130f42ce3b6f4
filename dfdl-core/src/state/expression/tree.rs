//! The infoset as paths see it: stored values, and the chain of frames for what is being parsed.

use std::ptr;

use dfdl_model::expression::evaluate::{Failure, FailureKind, Outcome};

use crate::plan::{Element, Member};
use crate::state::view::{Content, Frame, Scope, View};

/// How deeply groups may nest with no element between them. Only a recursive type comes near.
const MAX_GROUP_DEPTH: usize = 256;

/// An element, or the document.
#[derive(Clone, Copy)]
pub(super) enum Node<'v> {
    Document,
    /// An element whose frame leads to its ancestors.
    Framed(&'v Frame<'v>),
    /// An occurrence of one member of this content.
    Stored {
        owner: (Content<'v>, usize),
        index: usize,
    },
}

#[inline(always)]
fn is_element(frame: &&Frame<'_>) -> bool {
    matches!(frame.scope, Scope::Member { member, .. } if member.element.is_some())
}

/// The frame of the nearest element at or above a frame.
#[inline(always)]
pub(super) fn element_frame<'v>(frame: Option<&'v Frame<'v>>) -> Option<&'v Frame<'v>> {
    let mut frame = frame?;
    while !is_element(&frame) {
        frame = frame.parent?;
    }
    Some(frame)
}

impl<'v> Node<'v> {
    /// The nearest element at or above a frame.
    #[inline]
    pub fn at(frame: Option<&'v Frame<'v>>) -> Self {
        element_frame(frame).map_or(Self::Document, Self::Framed)
    }

    #[inline]
    pub fn frame(self) -> Option<&'v Frame<'v>> {
        match self {
            Self::Framed(frame) => Some(frame),
            _ => None,
        }
    }

    /// Only a node with a frame knows its parent.
    #[inline]
    pub fn parent(self) -> Option<Self> {
        self.frame().map(|frame| Self::at(frame.parent))
    }

    #[inline]
    pub fn scope(self) -> Option<Scope<'v>> {
        match self {
            Self::Document => None,
            Self::Framed(frame) => Some(frame.scope),
            Self::Stored { owner, index } => {
                let member = &owner.0.group.members[owner.1];
                Some(Scope::Member {
                    member,
                    index,
                    owner: Some(owner),
                })
            }
        }
    }

    /// Calls `visit` with this child of `parent`, in a frame.
    #[inline]
    pub fn with_frame<T>(self, parent: Node<'_>, visit: impl FnOnce(Node<'_>) -> T) -> T {
        match (self, self.scope()) {
            (Self::Stored { .. }, Some(scope)) => visit(Node::Framed(&Frame {
                parent: parent.frame(),
                scope,
            })),
            _ => visit(self),
        }
    }

    /// The declaration, and which of its occurrences this is.
    #[inline]
    pub fn occurrence(self) -> Option<(&'v Member<'v>, usize)> {
        match self.scope()? {
            Scope::Member { member, index, .. } => Some((member, index)),
            Scope::Partial(_) => None,
        }
    }

    /// This node and the elements above it.
    pub fn lineage(self) -> impl Iterator<Item = (&'v Member<'v>, usize)> {
        std::iter::successors(Some(self), |node| node.parent()).filter_map(Self::occurrence)
    }

    /// What tells a node with a frame from all others in its document.
    pub fn identity(self) -> impl Iterator<Item = (usize, usize)> {
        self.lineage()
            .map(|(member, index)| (ptr::from_ref(member).addr(), index))
    }
}

/// The name that a step asks for.
#[derive(Clone, Copy)]
pub(super) struct NameTest<'t> {
    pub key: u64,
    pub namespace: Option<&'t str>,
}

impl NameTest<'_> {
    #[inline(always)]
    pub fn matches(self, member: &Member) -> bool {
        member.name.key == self.key && self.has_namespace(member)
    }

    #[inline(always)]
    pub fn matches_frame(self, frame: &Frame<'_>) -> bool {
        matches!(frame.scope, Scope::Member { member, .. } if self.matches(member))
    }

    #[inline(always)]
    pub fn has_namespace(self, member: &Member) -> bool {
        let own = member.name.namespace;
        (self.namespace).is_none_or(|uri| uri.len() == own.len() && (own.is_empty() || uri == own))
    }
}

/// The occurrences of one element in its parent, of which there is at least one.
#[derive(Clone, Copy)]
pub(super) struct Occurrences<'v> {
    owner: Option<(Content<'v>, usize)>,
    stored: usize,
    /// The occurrence that is being parsed, with its index.
    open: Option<(&'v Frame<'v>, usize)>,
}

impl<'v> Occurrences<'v> {
    fn only_open(open: (&'v Frame<'v>, usize)) -> Self {
        Self {
            owner: None,
            stored: 0,
            open: Some(open),
        }
    }

    #[inline]
    pub fn len(&self) -> usize {
        self.open
            .map_or(self.stored, |(_, index)| self.stored.max(index + 1))
    }

    #[inline]
    pub fn node(&self, index: usize) -> Option<Node<'v>> {
        match (self.open, self.owner) {
            (Some((frame, open)), _) if open == index => Some(Node::Framed(frame)),
            (_, Some(owner)) if index < self.stored => Some(Node::Stored { owner, index }),
            _ => None,
        }
    }
}

/// The elements as they are seen from one frame.
#[derive(Clone, Copy)]
pub(super) struct Tree<'v> {
    pub origin: &'v Frame<'v>,
    /// Whether hidden elements are as the unparser makes them, not as they are stored.
    pub augmented: bool,
}

/// Takes the occurrences of each child that has the name.
type Visit<'s, 'v> = &'s mut dyn FnMut(Occurrences<'v>) -> Outcome<()>;

/// What the frames below a group in progress stand for.
#[derive(Clone, Copy, Default)]
struct InProgress<'v> {
    /// The child that is being parsed, if it matches and has not been visited.
    child: Option<(&'v Frame<'v>, usize)>,
    /// A nested group that has been searched already.
    group: Option<&'v Member<'v>>,
}

impl<'v> Tree<'v> {
    #[inline(always)]
    pub fn count(self, content: Content<'v>, member: usize) -> usize {
        if self.augmented {
            content.augmented_count(member)
        } else {
            content.count(member)
        }
    }

    #[inline(always)]
    pub fn get(self, (content, member): (Content<'v>, usize), index: usize) -> View<'v> {
        if self.augmented {
            content.augmented(member, index)
        } else {
            content.get(member, index)
        }
    }

    /// What the node holds. The document and an element in progress hold nothing yet.
    #[inline]
    pub fn view(self, node: Node<'v>) -> Option<View<'v>> {
        match node.scope()? {
            Scope::Member { owner, index, .. } => Some(self.get(owner?, index)),
            Scope::Partial(_) => None,
        }
    }

    /// The content of a nested group, if it is there.
    #[inline(always)]
    pub fn nested(self, content: Content<'v>, member: usize) -> Option<Content<'v>> {
        if self.augmented && content.augmented_count(member) == 0 {
            return None;
        }
        match self.get((content, member), 0) {
            View::Complex(nested) => Some(nested),
            _ => None,
        }
    }

    /// Visits the children that have one name.
    pub fn children(self, node: Node<'v>, test: NameTest<'_>, visit: Visit<'_, 'v>) -> Outcome<()> {
        match self.view(node) {
            Some(View::Complex(content)) => {
                self.scan(content, test, visit, &mut InProgress::default(), 0)
            }
            Some(View::Invalid(fault)) => Err(fault.into()),
            Some(_) => Ok(()),
            None => self.children_so_far(node.frame(), test, visit),
        }
    }

    /// The children of an element in progress are in the frames between it and the origin.
    fn children_so_far(
        self,
        parent: Option<&'v Frame<'v>>,
        test: NameTest<'_>,
        visit: Visit<'_, 'v>,
    ) -> Outcome<()> {
        let below = |from: &'v Frame<'v>| {
            let chain = std::iter::successors(Some(from), |frame| frame.parent);
            chain.take_while(move |&frame| !parent.is_some_and(|parent| ptr::eq(frame, parent)))
        };
        let child = below(self.origin).filter(is_element).last();
        let mut inner = InProgress::default();
        for frame in below(child.unwrap_or(self.origin)) {
            let content = match frame.scope {
                Scope::Member { member, index, .. } if member.element.is_some() => {
                    inner.child = test.matches(member).then_some((frame, index));
                    continue;
                }
                Scope::Member {
                    member,
                    index,
                    owner,
                } => {
                    inner.group = Some(member);
                    match owner.map(|owner| self.get(owner, index)) {
                        Some(View::Complex(content)) => content,
                        _ => continue,
                    }
                }
                Scope::Partial(content) => content,
            };
            self.scan(content, test, visit, &mut inner, 0)?;
        }
        (inner.child).map_or(Ok(()), |open| visit(Occurrences::only_open(open)))
    }

    /// Searches one group and those nested in it.
    fn scan(
        self,
        content: Content<'v>,
        test: NameTest<'_>,
        visit: Visit<'_, 'v>,
        inner: &mut InProgress<'v>,
        depth: usize,
    ) -> Outcome<()> {
        if depth > MAX_GROUP_DEPTH {
            return Err(Failure::new(
                FailureKind::Limit,
                "groups nest too deeply for a path",
            ));
        }
        for &position in content.group.members_named(test.key) {
            let position = position as usize;
            let member = &content.group.members[position];
            if member.element.is_none() {
                if !inner
                    .group
                    .is_some_and(|searched| ptr::eq(searched, member))
                    && let Some(nested) = self.nested(content, position)
                {
                    self.scan(nested, test, visit, inner, depth + 1)?;
                }
            } else if test.has_namespace(member) {
                let is_open = |open: &mut (&Frame<'_>, usize)| matches!(open.0.scope, Scope::Member { member: own, .. } if ptr::eq(own, member));
                let occurrences = Occurrences {
                    owner: Some((content, position)),
                    stored: self.count(content, position),
                    open: inner.child.take_if(is_open),
                };
                if occurrences.len() > 0 {
                    visit(occurrences)?;
                }
            }
        }
        Ok(())
    }
}

/// The one occurrence that names lead to, from `up` elements above the nearest, with what it holds.
pub(crate) fn single_occurrence<'v>(
    origin: &'v Frame<'v>,
    up: usize,
    keys: &[u64],
    augmented: bool,
) -> Option<(&'v Element<'v>, View<'v>)> {
    let tree = Tree { origin, augmented };
    let mut node = (0..up).try_fold(Node::at(Some(origin)), |node, _| node.parent())?;
    for &key in keys {
        let (mut child, mut count) = (None, 0);
        let test = NameTest {
            key,
            namespace: None,
        };
        let visit = &mut |found: Occurrences<'v>| {
            (child, count) = (found.node(0), count + found.len());
            Ok(())
        };
        tree.children(node, test, visit).ok()?;
        node = child.filter(|_| count == 1)?;
    }
    Some((node.occurrence()?.0.element?, tree.view(node)?))
}
