//! Which elements a group can begin with, and which may be left out (sections 9.4.3 and 15.1.3).

use super::source::Tag;
use crate::plan::{Count, Element, Group, GroupKind, Member, Name};

/// How far to look into nested groups, which hand-written types can nest without end.
const REACH: usize = 64;

/// What a member needs from the infoset, from least to most.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Need {
    /// It has no required element that is visible.
    Nothing,
    /// Its required elements are simple, and have a default or an `outputValueCalc`.
    Values,
    /// It has required complex elements, but defaults can fill them.
    Structure,
    Elements,
}

/// How many occurrences the infoset must have, with defaults, and how many it may. Where the data
/// decides the count, the bounds are a matter for validation (section 16.1).
pub(super) fn bounds(element: &Element) -> (u64, u64) {
    match element.occurs.count {
        Count::Once | Count::Fixed | Count::Implicit => (element.occurs.min, element.occurs.max),
        Count::Parsed | Count::Expression(_) | Count::StopValue(_) => (0, u64::MAX),
    }
}

/// What one missing occurrence of a required element needs.
pub(super) fn occurrence_need(member: &Member) -> Need {
    occurrence_within(member, REACH)
}

fn occurrence_within(member: &Member, reach: usize) -> Need {
    let content = || {
        member
            .content
            .0
            .map_or(Need::Elements, |plan| group_need(plan(), reach))
    };
    match member.element {
        None => content(),
        Some(element) if element.nil.is_some_and(|nil| nil.is_default) => Need::Values,
        Some(element) => match element.simple {
            Some(simple) if simple.default.is_some() || simple.output.is_some() => Need::Values,
            Some(_) => Need::Elements,
            None => content().max(Need::Structure),
        },
    }
}

fn need(member: &Member, reach: usize) -> Need {
    if member.hidden || member.element.is_some_and(|element| bounds(element).0 == 0) {
        Need::Nothing
    } else {
        occurrence_within(member, reach)
    }
}

fn group_need(group: &Group, reach: usize) -> Need {
    let Some(reach) = reach.checked_sub(1) else {
        return Need::Elements;
    };
    let choice = matches!(group.kind, GroupKind::Choice { .. });
    let (mut total, settled) = if choice {
        (Need::Elements, Need::Nothing)
    } else {
        (Need::Nothing, Need::Elements)
    };
    for member in group.members {
        let need = need(member, reach);
        total = if choice {
            total.min(need)
        } else {
            total.max(need)
        };
        if total == settled {
            break;
        }
    }
    total
}

/// Whether `wanted` accepts an element of the member, outside any complex element. With `first`,
/// only the elements that can come first are offered.
fn offers(
    member: &'static Member,
    first: bool,
    reach: usize,
    wanted: &mut dyn FnMut(&'static Name) -> bool,
) -> bool {
    if member.hidden {
        return false;
    }
    if member.element.is_some() {
        return wanted(&member.name);
    }
    let (Some(plan), Some(reach)) = (member.content.0, reach.checked_sub(1)) else {
        return false;
    };
    let group = plan();
    let ordered = first && matches!(group.kind, GroupKind::Sequence { .. });
    for member in group.members {
        if offers(member, first, reach, wanted) {
            return true;
        }
        if ordered && need(member, reach) > Need::Values {
            break;
        }
    }
    false
}

/// The branch of a choice for an infoset whose next element is `next`.
pub(super) fn branch(choice: &'static Group, next: Option<&Tag>) -> Option<usize> {
    let find = |test: &dyn Fn(&'static Member) -> bool| choice.members.iter().position(test);
    let holding = |first| {
        let tag = next?;
        find(&|member| offers(member, first, REACH, &mut |name| tag.is(name)))
    };
    let needing = |most| find(&|member| need(member, REACH) <= most);
    // The plan of a group that is a type parameter is not known until it is built.
    let opaque = |member: &Member| member.element.is_none() && member.content.0.is_none();
    holding(true)
        .or_else(|| needing(Need::Nothing))
        .or_else(|| holding(false))
        .or_else(|| needing(Need::Structure))
        .or_else(|| find(&opaque))
}

/// The names of the members' elements: all of them, or those that can come first in a member.
pub(super) fn names(members: &'static [Member], first: bool) -> Vec<&'static Name> {
    let mut names = Vec::new();
    for member in members {
        offers(member, first, REACH, &mut |name| {
            names.push(name);
            false
        });
    }
    names
}
