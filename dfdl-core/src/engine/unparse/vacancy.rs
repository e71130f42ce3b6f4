//! Whether a parser would take what follows an absent optional element for that element.
//!
//! Strict unparsing asks this in both tiers. The parser itself gives the answer, by trying the
//! element alone on what was written.

use dfdl_model::literal::{self, Piece};

use crate::engine::parse::{Extent, parse_root};
use crate::engine::reflect::{GenericField, Target};
use crate::plan::{
    Cache, Count, Delimiter, Element, Group, GroupKind, Member, Occurs, Order, Prop, Separator,
    SeparatorPosition,
};
use crate::state::options::Options;
use crate::state::run::{DOCUMENT, root_member};
use crate::state::view::View;

/// How far into an element's content its statements and its initiator are looked for.
const DEEPEST: usize = 6;

/// For each member, the bytes that it must begin with one of. There are none for a member that is
/// not tried.
struct Beginnings(Box<[Vec<Vec<u8>>]>);

/// Whether the member at `position` is worth trying on `data`.
#[inline]
pub(crate) fn may_take(group: &Group<'_>, position: usize, data: &[u8]) -> bool {
    let Beginnings(beginnings) = group.cache.get(|| {
        let each = group.members.iter().map(|member| {
            if stands_alone(member, DEEPEST) {
                let bytes = initiator(member, DEEPEST).and_then(first_bytes);
                bytes.unwrap_or_else(|| vec![Vec::new()])
            } else {
                Vec::new()
            }
        });
        Beginnings(each.collect())
    });
    !data.is_empty() && (beginnings[position].iter()).any(|bytes| data.starts_with(bytes))
}

/// Whether the first `bits` bits of `data` begin with an occurrence of the member at `position`.
#[inline(never)]
pub(crate) fn takes(group: &Group<'_>, position: usize, data: &[u8], bits: u64) -> bool {
    let member = &group.members[position];
    let (Some(element), GroupKind::Sequence { separator, .. }) = (member.element, group.kind)
    else {
        return false;
    };
    // The data starts after the separator that would come before the element.
    let separator = separator.map(|&separator| Separator {
        position: match separator.position {
            SeparatorPosition::Postfix => SeparatorPosition::Postfix,
            _ => SeparatorPosition::Infix,
        },
        suppression: crate::plan::SeparatorSuppressionPolicy::AnyEmpty,
        ..separator
    });
    let optional = Element {
        occurs: &Occurs {
            min: 0,
            max: 1,
            count: Count::Implicit,
        },
        ..*element
    };
    let alone = Group {
        cache: &Cache::new(),
        kind: GroupKind::Sequence {
            order: Order::Ordered,
            separator: separator.as_ref(),
        },
        members: &[Member {
            element: Some(&optional),
            ..*member
        }],
        ..DOCUMENT
    };
    let (options, holder) = (Options::new().bit_len(bits), root_member(&alone));
    let mut tree = GenericField::new(&holder, 0);
    let parsed = parse_root(
        data,
        Some(data),
        &options,
        Extent::Prefix,
        &alone,
        &mut tree,
    );
    matches!((parsed, tree.view()), (Ok((1.., _)), View::Complex(read)) if read.count(0) > 0)
}

/// Whether no statement has a say in the member's presence. One might look at what is around it.
fn stands_alone(member: &Member<'_>, depth: usize) -> bool {
    member
        .element
        .is_none_or(|element| element.statements.is_none())
        && member.content.group().is_none_or(|group| {
            group.statements.is_none()
                && group.variables.is_empty()
                && (depth == 0
                    || group
                        .members
                        .iter()
                        .all(|inner| stands_alone(inner, depth - 1)))
        })
}

/// The initiator that an occurrence begins with, unless it is nil or empty.
fn initiator<'p>(member: &Member<'p>, depth: usize) -> Option<&'p Delimiter<'p>> {
    if let Some(element) = member.element.filter(|element| !element.framing.is_empty()) {
        let is_kept = element.nil.is_none_or(|nil| nil.delimiters.has_initiator());
        return element.framing.leading(None).filter(|_| is_kept);
    }
    let group = member.content.group()?;
    match (group.kind, group.members.first()) {
        _ if !group.framing.is_empty() => group.framing.leading(None),
        (
            GroupKind::Sequence {
                separator,
                order: Order::Ordered,
            },
            Some(first),
        ) if separator.is_none_or(|it| it.position != SeparatorPosition::Prefix)
            && first
                .element
                .is_none_or(|it| matches!(it.occurs.count, Count::Once)) =>
        {
            initiator(first, depth.checked_sub(1)?)
        }
        _ => None,
    }
}

/// The characters that each alternative begins with, as far as they are ASCII.
fn first_bytes(initiator: &Delimiter<'_>) -> Option<Vec<Vec<u8>>> {
    let (Prop::Const(list), false) = (initiator.literals, initiator.ignore_case) else {
        return None;
    };
    // The element is tried with the default variables, in which `dfdl:encoding` is UTF-8.
    if matches!(initiator.charset.encoding, Prop::Const(it) if !it.is_ascii_compatible()) {
        return None;
    }
    let ascii = |piece: &Piece| match *piece {
        Piece::Char(character) if character.is_ascii() => Some(character as u8),
        _ => None,
    };
    let alternatives = literal::parse_list(list).ok()?;
    let each = alternatives.iter();
    Some(
        each.map(|pieces| pieces.iter().map_while(ascii).collect())
            .collect(),
    )
}
