//! Sequences (section 14).

use std::collections::HashSet;

use super::{MemberInput, MemberTerm, delimiter};
use crate::diagnostic::Checked;
use crate::literal::Role;
use crate::plan::*;
use crate::property::{Lookup, Property};

pub(super) fn plan<'p>(
    lookup: &mut Lookup<'_, 'p>,
    members: &[MemberInput<'p>],
) -> Checked<GroupKind<'p>> {
    let order = order(lookup, members);
    let delimiter = delimiter::plan(lookup, Property::Separator, Role::Separator)?;
    let order = order?;
    let separator = delimiter.map(|delimiter| {
        let position = lookup.keyword(Property::SeparatorPosition);
        let suppression = match order {
            Order::Unordered => SeparatorSuppressionPolicy::AnyEmpty,
            _ => lookup.keyword(Property::SeparatorSuppressionPolicy)?,
        };
        check_positions(lookup, members, suppression);
        Ok(lookup.alloc(Separator {
            delimiter,
            position: position?,
            suppression,
        }))
    });
    Ok(GroupKind::Sequence {
        order,
        separator: separator.transpose()?,
    })
}

fn is_floating(member: &MemberInput<'_>) -> bool {
    member.element().is_some_and(|element| element.floating)
}

fn order(lookup: &mut Lookup<'_, '_>, members: &[MemberInput<'_>]) -> Checked<Order> {
    let floating = || members.iter().filter(|member| is_floating(member));
    match lookup.keyword(Property::SequenceKind)? {
        SequenceKind::Ordered if floating().next().is_none() => Ok(Order::Ordered),
        SequenceKind::Ordered => {
            check_only_elements(lookup, members, "a sequence with floating elements");
            check_movable(lookup, floating(), "a floating element");
            Ok(Order::Floating)
        }
        SequenceKind::Unordered if members.is_empty() => {
            Err(lookup.error_at(lookup.origin(), "an unordered sequence needs a member"))
        }
        SequenceKind::Unordered => {
            check_only_elements(lookup, members, "an unordered sequence");
            check_movable(lookup, members.iter(), "a member of an unordered sequence");
            check_none_floats(lookup, members, "an unordered sequence");
            Ok(Order::Unordered)
        }
    }
}

pub(super) fn check_none_floats(
    lookup: &mut Lookup<'_, '_>,
    members: &[MemberInput<'_>],
    group: &str,
) {
    for member in members.iter().filter(|member| is_floating(member)) {
        lookup.error_at(
            member.origin,
            format!("an element in {group} cannot be `floating`"),
        );
    }
}

fn check_only_elements(lookup: &mut Lookup<'_, '_>, members: &[MemberInput<'_>], group: &str) {
    for member in members {
        if matches!(member.term, MemberTerm::Group(_)) {
            lookup.error_at(
                member.origin,
                format!("every member of {group} must be an element"),
            );
        }
    }
}

/// Checks the elements that may come in any order (sections 14.3.1 and 14.4).
fn check_movable<'m, 'p: 'm>(
    lookup: &mut Lookup<'_, '_>,
    members: impl Iterator<Item = &'m MemberInput<'p>>,
    what: &str,
) {
    let mut names = HashSet::new();
    for member in members {
        let Some(element) = member.element() else {
            continue;
        };
        if !matches!(element.occurs.count, Count::Once | Count::Parsed) {
            let message = format!(
                "{what} that is optional or an array needs `occursCountKind` to be `parsed`"
            );
            lookup.error_at(member.origin, message);
        }
        let Name {
            local, namespace, ..
        } = member.name;
        if !names.insert((local, namespace)) {
            let message = format!("{what} needs a name of its own, but `{local}` is taken");
            lookup.error_at(member.origin, message);
        }
    }
}

/// Checks that a positional sequence can tell its members apart by position (section 14.2.2).
fn check_positions(
    lookup: &mut Lookup<'_, '_>,
    members: &[MemberInput<'_>],
    suppression: SeparatorSuppressionPolicy,
) {
    if suppression == SeparatorSuppressionPolicy::AnyEmpty {
        return;
    }
    let last = members.iter().rposition(MemberInput::is_represented);
    for (index, member) in members.iter().enumerate() {
        let Some(occurs) = member.element().map(|element| element.occurs) else {
            continue;
        };
        let describe = |fault| {
            let policy = suppression.word();
            format!("under `separatorSuppressionPolicy` `{policy}`, this element {fault}")
        };
        match (occurs.count, occurs.max) {
            (Count::Parsed, _) => {
                lookup.tolerate(
                    member.origin,
                    describe("cannot have `occursCountKind` `parsed`"),
                );
            }
            (Count::Implicit, Occurs::UNBOUNDED)
                if suppression == SeparatorSuppressionPolicy::Never =>
            {
                lookup.error_at(member.origin, describe("needs a bounded `maxOccurs`"));
            }
            (Count::Implicit, Occurs::UNBOUNDED) if Some(index) != last => {
                let fault = "needs a bounded `maxOccurs` unless it comes last";
                lookup.error_at(member.origin, describe(fault));
            }
            _ => {}
        }
    }
}
