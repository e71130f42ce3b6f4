//! Validating a value that direct code has parsed (section 9.6).
//!
//! This only tells that there is nothing to find. Findings have offsets, so for any other value the
//! general routines parse the data again.

use crate::base::limits::Limits;
use crate::plan::{Count, Element, Group, GroupKind, Link, Member};
use crate::state::view::{Content, View};
use crate::value::facets;

/// How deep the plans are looked through for facets. Deeper ones are taken to have some.
const DEEPEST: usize = 16;

/// The positions of the members of a group that could be invalid, or hold something that could.
struct Checked(Box<[usize]>);

impl Checked {
    #[inline]
    fn of<'p>(group: &Group<'p>, depth: usize) -> &'p Self {
        group.cache.get(|| {
            let is_checked = |&position: &usize| is_checked(&group.members[position], depth);
            Self((0..group.members.len()).filter(is_checked).collect())
        })
    }
}

fn is_checked(member: &Member, depth: usize) -> bool {
    let element = member.element.unwrap_or(&Element::PLAIN);
    // The parser itself keeps the other counts within their bounds.
    let is_count_free = match element.occurs.count {
        Count::Once | Count::Fixed => false,
        Count::Implicit => element.occurs.min > 0,
        Count::Parsed | Count::StopValue(_) | Count::Expression(_) => true,
    };
    is_count_free
        || match (element.simple, member.content.group(), depth) {
            (Some(simple), ..) => !simple.facets.is_empty(),
            (None, Some(group), 1..) => !Checked::of(group, depth - 1).0.is_empty(),
            (None, ..) => true,
        }
}

/// Whether validation would surely find nothing in an occurrence of a complex element or a group.
#[inline(never)]
pub(super) fn is_surely_valid(view: &View<'_>, limits: &Limits) -> bool {
    let View::Complex(content) = view else {
        return matches!(view, View::Nil);
    };
    let checked = &Checked::of(content.group, DEEPEST).0;
    match content.group.kind {
        GroupKind::Sequence { .. } => (checked.iter()).all(|&at| is_valid(content, at, limits)),
        GroupKind::Choice { .. } => {
            let branch = content.branch();
            checked.binary_search(&branch).is_err() || is_valid(content, branch, limits)
        }
    }
}

/// The same for all the occurrences of one member.
#[inline(always)]
fn is_valid(content: &Content<'_>, position: usize, limits: &Limits) -> bool {
    let member = &content.group.members[position];
    let element = member.element.unwrap_or(&Element::PLAIN);
    let count = match element.occurs.count {
        Count::Once => 1,
        _ => content.count(position),
    };
    (element.occurs.min..=element.occurs.max).contains(&(count as u64))
        && (0..count).all(
            |index| match (element.simple, &content.get(position, index)) {
                (Some(simple), _) if simple.facets.is_empty() => true,
                // A conversion of the user's may have changed the value.
                (Some(_), _) if matches!(member.content, Link::Converted(_)) => false,
                (Some(simple), View::Simple(value)) => {
                    matches!(
                        facets::check(simple.facets, value, simple.ty, limits),
                        Ok(None)
                    )
                }
                (_, view) => is_surely_valid(view, limits),
            },
        )
}
