//! Which nested groups may be left out of a separated sequence.

use crate::plan::{Group, GroupKind, Member};

/// How deep the search goes into groups that may contain themselves.
const DEEPEST: usize = 8;

/// Whether a nested group has no framing and can do without any element (section 14.2.1).
pub(crate) fn is_potentially_trailing(member: &Member) -> bool {
    can_vanish(member, DEEPEST)
}

fn can_vanish(member: &Member, depth: usize) -> bool {
    match (member.element, member.content.group()) {
        (Some(element), _) => !element.always_has_place(),
        (None, Some(plan)) => depth > 0 && group_can_vanish(plan, depth - 1),
        (None, None) => false,
    }
}

fn group_can_vanish(group: &Group, depth: usize) -> bool {
    let framing = group.framing;
    let is_bare = framing.initiator.is_none()
        && framing.terminator.is_none()
        && framing.leading_skip == 0
        && framing.trailing_skip == 0;
    let mut members = group.members.iter();
    is_bare
        && match group.kind {
            GroupKind::Sequence { .. } => members.all(|member| can_vanish(member, depth)),
            GroupKind::Choice { length, .. } => {
                length.is_none() && members.any(|member| can_vanish(member, depth))
            }
        }
}
