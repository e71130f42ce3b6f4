//! What the plan of a group settles for writing, prepared once.

use std::ops::RangeInclusive;
use std::sync::{Arc, OnceLock};

use super::narrow::Routine;
use crate::plan::{
    Count, Element, Framing, Group, GroupKind, Length, Member, NilValue, Occurs, Statements,
};
use crate::state::run::{Defaults, PlannedDelimiter, is_potentially_trailing};
use crate::value::encoding::Codec;

pub(super) struct Table {
    /// One for each member.
    pub rows: Box<[Row]>,
    pub delimiters: Delimiters,
    pub separator: Option<PlannedDelimiter>,
    /// Whether the group is nothing but its alignment and its members.
    pub is_bare: bool,
    /// A bit for each of the first 64 members that is nothing but its empty places when it is absent.
    /// The second set is for strict unparsing, which checks a stored count.
    pub omissible: [u64; 2],
    pub has_checksums: bool,
}

pub(super) struct Delimiters {
    pub initiator: Option<PlannedDelimiter>,
    pub terminator: Option<PlannedDelimiter>,
}

pub(super) struct Row {
    pub position: usize,
    pub presence: Presence,
    /// The counts at which an optional element or an array is nothing but its occurrences.
    pub plain_counts: RangeInclusive<usize>,
    /// The same in strict unparsing.
    pub strict_counts: RangeInclusive<usize>,
    /// The index from which an occurrence of zero length may lose its separator.
    pub suppressible_from: usize,
    /// The key of the member's name.
    pub key: u64,
    pub is_nillable: bool,
    pub shape: Shape,
    /// Whether what the member stores is written. A hidden member's value plays no part.
    pub is_stored: bool,
    /// How many places an optional element or an array has in a sequence that keeps empty places.
    pub places: u64,
    /// See [`Group::vacant_below`].
    pub vacant_below: u64,
    pub layout: Layout,
    /// The table of the content, unless that depends on a type parameter.
    inner: Option<OnceLock<Arc<Table>>>,
}

/// How a member takes its place in a sequence.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Presence {
    Once,
    /// An optional element or an array.
    Counted,
    /// An element with `inputValueCalc`, which has no separator.
    Unrepresented,
}

/// What an occurrence is, where that spares it the steps that any element may need.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Shape {
    Group,
    /// A complex element that is nothing but its alignment and its group.
    Content,
    /// A simple element that is nothing but its stored value.
    Stored,
    /// The same, for a value that is calculated, hidden or stands for an integer.
    Derived,
    /// An element with `inputValueCalc` that sets no variable.
    Nothing,
    Other,
}

/// How an element is written, whatever its name.
pub(super) struct Layout {
    pub routine: Routine,
    /// The codec and the routine hold while these variables have their defaults.
    pub assumed: Defaults,
    pub codec: Option<Codec>,
    pub delimiters: Delimiters,
    pub nil: Option<Box<PlannedDelimiter>>,
    pub prefix: Option<Box<Layout>>,
}

fn sets_variables(statements: Option<&Statements>) -> bool {
    statements.is_some_and(Statements::assigns)
}

impl Table {
    #[inline]
    pub fn of<'p>(group: &Group<'p>) -> &'p Arc<Self> {
        group.cache.get(|| Arc::new(Self::new(group)))
    }

    fn new(group: &Group) -> Self {
        let separator = match group.kind {
            GroupKind::Sequence { separator, .. } => separator,
            GroupKind::Choice { .. } => None,
        };
        let rows: Box<[_]> = (0..group.members.len())
            .map(|position| Row::new(group, position))
            .collect();
        let omissible = |is_strict: bool| {
            let is_omissible = |(row, member): &(&Row, &Member)| {
                let count = member.element.map(|element| element.occurs.count);
                (row.presence == Presence::Counted
                    && row.is_stored
                    && row.plain_counts.contains(&0))
                    && !(is_strict && matches!(count, Some(Count::Expression(_))))
            };
            let members = rows.iter().zip(group.members).take(64);
            (members.filter(is_omissible)).fold(0, |bits, (row, _)| bits | 1 << row.position)
        };
        Self {
            omissible: [false, true].map(omissible),
            rows,
            delimiters: Delimiters::new(group.framing),
            separator: separator
                .map(|it| PlannedDelimiter::new(it.delimiter, group.framing.bit_order, true)),
            is_bare: group.framing.is_empty()
                && !sets_variables(group.statements)
                && group.variables.is_empty()
                && group.layer.is_none()
                && !group.has_checksums(),
            has_checksums: group.has_checksums(),
        }
    }
}

impl Delimiters {
    pub const NONE: &Self = &Self {
        initiator: None,
        terminator: None,
    };

    fn new(framing: &Framing) -> Self {
        let planned = |delimiter| PlannedDelimiter::new(delimiter, framing.bit_order, true);
        Self {
            initiator: framing.initiator.map(planned),
            terminator: framing.terminator.map(planned),
        }
    }
}

impl Row {
    fn new(group: &Group, position: usize) -> Self {
        let member = &group.members[position];
        let element = member.element.unwrap_or(&Element::PLAIN);
        let (Occurs { min, max, count }, vacant_below) =
            (*element.occurs, group.vacant_below(position));
        let size = |count| usize::try_from(count).unwrap_or(usize::MAX);
        let from = |least| size(least)..=size(max);
        let (plain_counts, strict_counts) = match count {
            Count::StopValue(_) => (from(u64::MAX), from(u64::MAX)),
            Count::Expression(_) => (from(min), from(u64::MAX)),
            _ => (from(min), from(min.max(vacant_below))),
        };
        Self {
            position,
            presence: match count {
                Count::Once if element.input_value().is_some() => Presence::Unrepresented,
                Count::Once => Presence::Once,
                _ => Presence::Counted,
            },
            plain_counts,
            strict_counts,
            suppressible_from: match count {
                _ if member.element.is_none() && is_potentially_trailing(member) => 0,
                Count::Implicit | Count::Parsed | Count::StopValue(_) => size(min),
                Count::Once | Count::Fixed | Count::Expression(_) => usize::MAX,
            },
            key: member.name.key,
            is_nillable: element.nil.is_some(),
            shape: Shape::of(member),
            is_stored: !member.hidden,
            places: match count {
                Count::Implicit if max != Occurs::UNBOUNDED => max,
                _ => 0,
            },
            vacant_below,
            layout: Layout::new(element),
            inner: member.content.group().map(|_| OnceLock::new()),
        }
    }

    /// The table of `group`, which is the content of this member.
    #[inline(always)]
    pub fn inner<'t>(&'t self, group: &Group<'t>) -> &'t Table {
        match &self.inner {
            Some(inner) => inner.get_or_init(|| Arc::clone(Table::of(group))),
            None => Table::of(group),
        }
    }
}

impl Shape {
    fn of(member: &Member) -> Self {
        let Some(element) = member.element else {
            return Self::Group;
        };
        match (element.simple, element.length) {
            _ if sets_variables(element.statements) => Self::Other,
            _ if element.input_value().is_some() => Self::Nothing,
            _ if !element.framing.is_empty() => Self::Other,
            (None, Length::Content | Length::Delimited) if element.charset.is_none() => {
                Self::Content
            }
            (None, _) | (_, Length::Prefixed { .. }) => Self::Other,
            (Some(simple), _)
                if !member.hidden && simple.output.is_none() && simple.rep_type.is_none() =>
            {
                Self::Stored
            }
            (Some(_), _) => Self::Derived,
        }
    }
}

impl Layout {
    fn new(element: &Element) -> Self {
        let (mut assumed, order) = (Defaults::NONE, element.framing.bit_order);
        let codec = element
            .charset
            .and_then(|charset| assumed.codec(charset, order));
        Self {
            routine: Routine::of(element, codec).unwrap_or(Routine::None),
            assumed,
            codec,
            delimiters: Delimiters::new(element.framing),
            nil: match element.nil.map(|nil| nil.value) {
                Some(NilValue::Literal(list)) => {
                    Some(Box::new(PlannedDelimiter::new(list, order, true)))
                }
                _ => None,
            },
            prefix: match element.length {
                Length::Prefixed { prefix, .. } => Some(Box::new(Self::new(prefix))),
                _ => None,
            },
        }
    }
}
