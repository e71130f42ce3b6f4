//! `checksum(...)`: which members a checksum covers, and where it may stand.

use dfdl_model::plan::{
    self, Checksum, ChecksumMethod, Count, GroupKind, Keyword, Length, Order, Prop,
};
use dfdl_model::property::Setting;

use crate::attribute::{ChecksumInput, Key, Reader};
use crate::model::{Group, rust_name};
use crate::report::suggestion;

/// The plan of a group with the checksums of its members in it.
pub fn add<'p>(
    group: &Group<'p>,
    plan: &'p plan::Group<'p>,
    reader: &mut Reader<'p>,
) -> &'p plan::Group<'p> {
    let mut checksums = Vec::new();
    for (position, member) in group.members.iter().enumerate() {
        let (Some(input), Some(origin)) = (
            member.attributes.checksum,
            member.attributes.origin(Key::Checksum),
        ) else {
            continue;
        };
        let Some(checksum) = covering(input, position, group, reader) else {
            continue;
        };
        match mistake(&checksum, input, position, plan) {
            Some(message) => reader.report.error(origin, message),
            None => checksums.push((position, checksum)),
        }
    }
    if checksums.is_empty() {
        return plan;
    }
    if !rank(&mut checksums) {
        reader.report.error(
            group.origin,
            "checksums cover each other, so none can be computed first",
        );
    }
    let (arena, members) = (reader.arena, reader.arena.alloc_slice_copy(plan.members));
    for (position, checksum) in checksums {
        members[position].element = members[position].element.map(|element| {
            let checksum = Some(&*arena.alloc(checksum));
            let simple = element.simple.map(|simple| {
                &*arena.alloc(plan::Simple {
                    checksum,
                    ..*simple
                })
            });
            &*arena.alloc(plan::Element { simple, ..*element })
        });
    }
    arena.alloc(plan::Group { members, ..*plan })
}

/// With no `from` it starts at the first member, and with no `to` it ends before the checksum or
/// else at the last member.
fn covering<'p>(
    input: ChecksumInput<'p>,
    position: usize,
    group: &Group<'p>,
    reader: &mut Reader<'p>,
) -> Option<Checksum<'p>> {
    let [from, to] =
        [input.from, input.to].map(|name| name.map(|name| position_of(name, group, reader)));
    let from = from.unwrap_or(Some(0))?;
    let last = if from < position {
        position
    } else {
        group.members.len()
    } - 1;
    Some(Checksum {
        method: input.method,
        from,
        to: to.unwrap_or(Some(last))?,
        blank: input.blank.unwrap_or(0),
        rank: 0,
    })
}

/// A member is known by the name of its element, or else of its field.
fn position_of(name: Setting<'_>, group: &Group<'_>, reader: &mut Reader<'_>) -> Option<usize> {
    let names: Vec<_> = group
        .members
        .iter()
        .map(|member| member.name.local)
        .collect();
    let is_field = |member: &crate::model::Member<'_>| matches!(member.field, Some((syn::Member::Named(field), _)) if rust_name(field) == name.value);
    let found = (names.iter().position(|&known| known == name.value))
        .or_else(|| group.members.iter().position(is_field));
    if found.is_none() {
        let message = format!(
            "`{}` is not a field beside the checksum; {}",
            name.value,
            suggestion(name.value, &names)
        );
        reader.report.error(name.origin, message);
    }
    found
}

fn mistake(
    checksum: &Checksum<'_>,
    input: ChecksumInput<'_>,
    position: usize,
    plan: &plan::Group<'_>,
) -> Option<String> {
    let element = plan.members[position].element?;
    let (simple, covers_itself) = (
        element.simple?,
        (checksum.from..=checksum.to).contains(&position),
    );
    let GroupKind::Sequence {
        order: Order::Ordered,
        separator,
    } = plan.kind
    else {
        return Some("a checksum must be a field of an ordered sequence".to_owned());
    };
    let is_constant = matches!(
        element.length,
        Length::Specified {
            length: Prop::Const(_),
            ..
        }
    );
    let sets_variables = element
        .statements
        .is_some_and(|it| !it.set_variables.is_empty());
    let message = match checksum.method {
        ChecksumMethod::BuiltIn(algorithm)
            if !simple.ty.is_integer() || !simple.ty.holds_int((1 << algorithm.bits()) - 1) =>
        {
            let (name, bits) = (algorithm.word(), algorithm.bits());
            return Some(format!(
                "`{name}` needs a field that holds every `u{bits}`; that may be binary or text"
            ));
        }
        _ if checksum.from > checksum.to => "`from` must not come after `to`",
        _ if (checksum.from, checksum.to) == (position, position) => {
            "this checksum covers nothing but itself"
        }
        _ if !matches!(element.occurs.count, Count::Once) || element.nil.is_some() => {
            "a checksum cannot be optional, nillable or an array"
        }
        _ if simple.output.is_some()
            || element.input_value().is_some()
            || simple.rep_type.is_some()
            || sets_variables =>
        {
            "a checksum cannot have a calculated value, a `rep_type` or a `set_variable`"
        }
        _ if checksum.to >= position && !simple.ty.is_integer() => {
            "a checksum that is no integer must come after what it covers"
        }
        _ if !is_constant && (covers_itself || position + 1 < plan.members.len()) => {
            "a checksum needs a constant `length`, unless it is the last field and does not cover itself"
        }
        _ if covers_itself && separator.is_some() => {
            "a checksum cannot cover itself in a sequence that has a separator"
        }
        _ if !covers_itself && input.blank.is_some() => {
            "`blank` is only for a checksum that lies between its `from` and its `to`"
        }
        _ => return None,
    };
    Some(message.to_owned())
}

/// Ranks each checksum above those that it covers, and tells whether that can be done.
fn rank(checksums: &mut [(usize, Checksum<'_>)]) -> bool {
    for _ in 0..checksums.len() {
        for at in 0..checksums.len() {
            let (own, Checksum { from, to, .. }) = checksums[at];
            let covered = checksums
                .iter()
                .filter(|(other, _)| *other != own && (from..=to).contains(other));
            checksums[at].1.rank = covered.map(|(_, other)| other.rank + 1).max().unwrap_or(0);
        }
    }
    checksums
        .iter()
        .all(|(_, checksum)| checksum.rank < checksums.len())
}
