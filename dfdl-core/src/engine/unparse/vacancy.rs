//! Whether a parser would take what follows an absent optional element for that element.
//!
//! Strict unparsing asks this in both tiers. The parser itself gives the answer, by trying the
//! element alone on what was written.

use crate::engine::parse::{Extent, parse_root};
use crate::engine::reflect::{GenericField, Target};
use crate::plan::{
    Cache, Count, Element, Framing, Group, GroupKind, Member, Occurs, Order, Separator,
    SeparatorPosition,
};
use crate::state::options::Options;
use crate::state::run::{DOCUMENT, PlannedDelimiter, root_member};
use crate::state::view::View;
use crate::value::delimiter::{ByteSet, Start};

/// How far into an element's content its statements and its initiator are looked for.
const DEEPEST: usize = 6;

/// What each member of a group may begin with.
pub(crate) struct Beginnings(Box<[Beginning]>);

struct Beginning {
    /// It is empty for a member that is not tried.
    first: ByteSet,
    /// Those of its initiator, where that is known.
    starts: Option<Box<[Start]>>,
    /// That of the group in which [`takes`] tries the member alone.
    cache: Cache,
}

impl Beginnings {
    #[inline]
    pub fn of<'p>(group: &Group<'p>) -> &'p Self {
        (group.cache).get(|| Self(group.members.iter().map(Beginning::of).collect()))
    }

    /// Whether the member at `position` is worth trying on `data`.
    #[inline(always)]
    pub fn may_take(&self, position: usize, data: &[u8]) -> bool {
        let own = &self.0[position];
        matches!(data.first(), Some(&byte) if own.first.contains(byte)) && own.may_begin(data)
    }
}

impl Beginning {
    fn of(member: &Member<'_>) -> Self {
        let any = |first| Self {
            first,
            starts: None,
            cache: Cache::new(),
        };
        if !stands_alone(member, DEEPEST) {
            return any(ByteSet::EMPTY);
        }
        // The element is tried with the default variables, which a planned delimiter assumes too.
        let planned = |framing: &Framing| {
            PlannedDelimiter::new(framing.leading(None)?, framing.bit_order, false).literals
        };
        match initiated(member, DEEPEST).and_then(planned) {
            Some(own) if !own.matches_nothing => Self {
                first: own.first,
                starts: Some(own.starts().into()),
                ..any(ByteSet::EMPTY)
            },
            _ => any(ByteSet::ALL),
        }
    }

    fn may_begin(&self, data: &[u8]) -> bool {
        let word = data
            .first_chunk()
            .copied()
            .unwrap_or_else(|| std::array::from_fn(|at| data.get(at).copied().unwrap_or(0)));
        let may_begin = |start: &Start| start.begins(u64::from_le_bytes(word)) != Some(false);
        (self.starts.as_ref()).is_none_or(|starts| starts.iter().any(may_begin))
    }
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
        cache: &Beginnings::of(group).0[position].cache,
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

/// The framing that an occurrence begins with, unless it is nil or empty.
fn initiated<'p>(member: &Member<'p>, depth: usize) -> Option<&'p Framing<'p>> {
    if let Some(element) = member.element.filter(|element| !element.framing.is_empty()) {
        let is_kept = element.nil.is_none_or(|nil| nil.delimiters.has_initiator());
        return is_kept.then_some(element.framing);
    }
    let group = member.content.group()?;
    match (group.kind, group.members.first()) {
        _ if !group.framing.is_empty() => Some(group.framing),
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
            initiated(first, depth.checked_sub(1)?)
        }
        _ => None,
    }
}
