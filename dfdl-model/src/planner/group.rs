//! What sequences and choices share.

use super::facts::{Facts, Initiation, Scanning};
use super::medium::Medium;
use super::statements::{self, Bearer};
use super::{GroupInput, MemberInput, MemberTerm};
use super::{choice, delimiter, end_of_parent, framing, plan_each, sequence};
use crate::diagnostic::{Checked, Reported};
use crate::plan::*;
use crate::property::{Lookup, Property};

pub(super) fn plan<'p>(
    lookup: &mut Lookup<'_, 'p>,
    input: &GroupInput<'p>,
) -> Checked<(&'p Group<'p>, Facts)> {
    let framing = framing::plan(lookup, Ok(Medium::Complex), None);
    let kind = if input.is_choice {
        choice::plan(lookup, &input.members, input.other_branch)
    } else {
        sequence::plan(lookup, &input.members)
    };
    let initiated_content = initiated_content(lookup, input, kind);
    let statements = statements::plan(lookup, &input.statements, Bearer::Group);
    let variables = statements::plan_variables(lookup, &input.variables);
    let layer = kind.and_then(|kind| layer(lookup, kind));
    let root = root(lookup, input);
    let members = plan_each(lookup.arena(), input.members.iter().map(member));
    let group = Group {
        cache: lookup.cache(),
        kind: kind?,
        members: members.unwrap_or_default(),
        framing: framing?,
        initiated_content: initiated_content?,
        statements: statements?,
        layer: layer?,
        variables: variables?,
        root: root?,
    };
    let facts = Facts {
        initiation: Initiation::of(group.framing.initiator),
        scanning: scanning(lookup, input, &group),
        open_end: end_of_parent::through_group(lookup, input, &group),
        direction: None,
    };
    members.map(|_| (lookup.alloc(group), facts))
}

fn member<'p>(input: &MemberInput<'p>) -> Checked<Member<'p>> {
    if matches!(input.term, MemberTerm::Failed) {
        return Err(Reported);
    }
    Ok(Member {
        name: input.name,
        element: input.element(),
        hidden: input.hidden,
        content: Link::None,
    })
}

fn initiated_content(
    lookup: &mut Lookup<'_, '_>,
    input: &GroupInput<'_>,
    kind: Checked<GroupKind<'_>>,
) -> Checked<bool> {
    if input.members.is_empty() || !lookup.yes(Property::InitiatedContent)? {
        return Ok(false);
    }
    if let Ok(GroupKind::Choice {
        dispatch: Some(_), ..
    }) = kind
    {
        let message = "a choice cannot have both `initiatedContent` and `choiceDispatchKey`";
        return Err(lookup.error(Property::InitiatedContent, message));
    }
    for member in input
        .members
        .iter()
        .filter(|member| member.is_represented())
    {
        let describe =
            |need| format!("its group has `initiatedContent`, so this member needs {need}");
        if let Some(need) = missing_initiator(member) {
            lookup.error_at(member.origin, describe(need));
        } else if let Some(need) = member.element().and_then(omitted_initiator) {
            lookup.tolerate(member.origin, describe(need));
        }
    }
    Ok(true)
}

fn missing_initiator(member: &MemberInput<'_>) -> Option<&'static str> {
    match member.facts()?.initiation {
        Initiation::Missing => Some("an `initiator`"),
        Initiation::CanBeEmpty => Some("an `initiator` that cannot match zero-length data"),
        Initiation::Discriminating => None,
    }
}

/// The policy that an element needs for its empty or nil representation to have the initiator too.
fn omitted_initiator(element: &Element<'_>) -> Option<&'static str> {
    if !element.empty_delimiters.has_initiator() {
        return Some("an `emptyValueDelimiterPolicy` of `initiator` or `both`");
    }
    (!element.nil?.delimiters.has_initiator())
        .then_some("a `nilValueDelimiterPolicy` of `initiator` or `both`")
}

fn layer<'p>(
    lookup: &mut Lookup<'_, 'p>,
    kind: GroupKind<'p>,
) -> Checked<Option<&'p LayerUse<'p>>> {
    let Some(spelling) = lookup.optional(Property::Layer) else {
        return Ok(None);
    };
    if !matches!(
        kind,
        GroupKind::Sequence {
            order: Order::Ordered,
            separator: None
        }
    ) {
        let message = "only an ordered sequence with no `separator` can have a `layer`; \
                       move the rest into a group inside it";
        return Err(lookup.error(Property::Layer, message));
    }
    let (prefix, name) = spelling.split_once(':').unwrap_or(("", spelling));
    let built_in = LayerKind::BUILT_IN
        .into_iter()
        .find(|&(known, _)| known == name);
    let user = LayerKind::User(UserLayer {
        item: "",
        find: None,
    });
    let kind = built_in.map_or(user, |(_, kind)| kind);
    Ok(Some(lookup.alloc(LayerUse { kind, prefix })))
}

fn root<'p>(lookup: &mut Lookup<'_, 'p>, input: &GroupInput<'p>) -> Checked<Root<'p>> {
    let skip_byte_order_mark = lookup.optional_yes(Property::SkipByteOrderMark);
    let strict_parse = lookup.optional_yes(Property::StrictParse);
    let strict_unparse = lookup.optional_yes(Property::StrictUnparse);
    let own = lookup.keyword_or(Property::ParseUnparsePolicy, ParseUnparsePolicy::Both)?;
    let root_element = match input.members[..] {
        [only] if input.root_name.is_none() && own == ParseUnparsePolicy::Both => only.facts(),
        _ => None,
    };
    Ok(Root {
        name: input.root_name,
        skip_byte_order_mark: skip_byte_order_mark?,
        strict_unparse: strict_unparse?,
        strict_parse: strict_parse?,
        direction: root_element
            .and_then(|facts| facts.direction)
            .unwrap_or(own),
    })
}

/// Checks the group's delimiters against its delimited members, which see further ones too unless
/// the group bounds them.
fn scanning(lookup: &mut Lookup<'_, '_>, input: &GroupInput<'_>, group: &Group<'_>) -> Scanning {
    let members = input.members.iter().filter_map(MemberInput::facts);
    let scanning = members.fold(Scanning::default(), |all, facts| all.merge(facts.scanning));
    match group.kind {
        _ if group.layer.is_some() => return Scanning::default(),
        GroupKind::Choice {
            length: Some(_), ..
        } => return Scanning::default(),
        GroupKind::Choice { .. } => {}
        GroupKind::Sequence { separator, .. } => {
            let separator = separator.map(|separator| separator.delimiter);
            delimiter::check_scanned(lookup, Property::Separator, separator, scanning);
        }
    }
    delimiter::check_scanned(
        lookup,
        Property::Terminator,
        group.framing.terminator,
        scanning,
    );
    scanning
}
