//! Following a path down into a value by its plan, with no code for its type.

use super::{Ask, Node, Question};
use crate::plan::Member;
use crate::reflect::{Content, View};

/// Follows a path from a member of `content`.
pub(super) fn among<'v>(content: Option<Content<'v>>, path: &[u64], ask: Ask) -> Node<'v> {
    let (Some(content), [key, ..], false) = (content, path, ask.is_indexed()) else {
        return Node::Unknown;
    };
    let mut best = Node::Missing;
    for (at, member) in content.group.members.iter().enumerate() {
        if member.element.is_some() && member.name.key != *key {
            continue;
        }
        best = match (best, about(content, at, member, path, ask)) {
            (best, Node::Missing) => best,
            (Node::Missing | Node::Absent, found) => found,
            (best, Node::Absent) => best,
            _ => return Node::Unknown,
        };
    }
    best
}

/// Follows a path that starts with the complex element whose content this is.
pub(super) fn inside<'v>(content: Option<Content<'v>>, path: &[u64], ask: Ask) -> Node<'v> {
    super::descent::entered(path, ask, || among(content, &path[1..], ask))
}

fn about<'v>(content: Content<'v>, at: usize, member: &Member, path: &[u64], ask: Ask) -> Node<'v> {
    if member.hidden && ask.is_unparsing() {
        return Node::Unknown;
    }
    let count = content.count(at);
    let Some(element) = member.element else {
        return match (count, content.get(at, 0)) {
            (0, _) => Node::Missing,
            (_, View::Complex(nested)) => among(Some(nested), path, ask),
            _ => Node::Unknown,
        };
    };
    let is_calculated =
        ask.is_unparsing() && element.simple.is_some_and(|simple| simple.output.is_some());
    match (count, ask.question, path) {
        (0, ..) if !member.hidden => Node::Absent,
        (1.., Question::Count, [_]) => Node::of_integer(count),
        (1, ..) if element.occurs.max == 1 && !is_calculated => match content.get(at, 0) {
            View::Complex(nested) => inside(Some(nested), path, ask),
            view if ask.question == Question::Value && path.len() == 1 => Node::of_view(view),
            _ => Node::Unknown,
        },
        _ => Node::Unknown,
    }
}
