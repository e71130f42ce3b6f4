//! The delimiter that ends a record.

use dfdl_model::literal::{Piece, parse_list};
use rustc_hash::{FxHashMap, FxHashSet};

use super::has_own_length;
use crate::plan::{
    BitOrder, Count, Delimiter, Element, Framing, Group, GroupKind, Length, Member, Order, Prop,
    Separator, SeparatorPosition, Simple, SimpleForm, Statements,
};

/// How far the first or the last member is followed down, since a type may hold itself.
const DEEPEST: usize = 32;

#[derive(Clone, Copy)]
pub(crate) struct Ending<'p> {
    pub delimiter: &'p Delimiter<'p>,
    pub order: BitOrder,
    /// Whether the same delimiter also stands inside a record, as in one of several lines.
    pub is_shared: bool,
}

impl<'p> Ending<'p> {
    /// The separator between records, or else the last delimiter in one. Where that also stands
    /// inside a record, it serves only if the start of a record cannot be taken for another part.
    pub(super) fn of(
        record: &Member<'p>,
        separator: Option<(&'p Separator<'p>, BitOrder)>,
    ) -> Option<Self> {
        let (delimiter, order) = match separator {
            Some((separator, order)) => (separator.delimiter, order),
            None => last_delimiter(record, DEEPEST)?,
        };
        let mut uses = Uses {
            delimiter,
            groups: FxHashMap::default(),
        };
        let is_shared =
            uses.in_occurrence(record) > u8::from(separator.is_none()) || is_white_space(delimiter);
        (!is_shared || announces_itself(record, DEEPEST)).then_some(Self {
            delimiter,
            order,
            is_shared,
        })
    }
}

fn is_same(one: &Delimiter, other: &Delimiter) -> bool {
    match (one.literals, other.literals) {
        (Prop::Const(one), Prop::Const(other)) => one == other,
        (Prop::Computed(one), Prop::Computed(other)) => one.text == other.text,
        _ => false,
    }
}

/// Whether any white space is this delimiter, so that the padding of a value is too.
fn is_white_space(delimiter: &Delimiter) -> bool {
    let is_space =
        |piece: &Piece| matches!(piece, Piece::Space | Piece::SpacePlus | Piece::SpaceStar);
    let Prop::Const(list) = delimiter.literals else {
        return false;
    };
    parse_list(list).is_ok_and(|literals| literals.iter().any(|pieces| pieces.iter().all(is_space)))
}

fn is_represented(member: &&Member) -> bool {
    (member.element).is_none_or(|element| element.input_value().is_none())
}

fn last_delimiter<'p>(member: &Member<'p>, depth: usize) -> Option<(&'p Delimiter<'p>, BitOrder)> {
    let group = member.content.group();
    let framings = (member.element.map(|element| element.framing).into_iter())
        .chain(group.map(|group| group.framing));
    for framing in framings {
        match framing.terminator {
            _ if framing.trailing_skip > 0 => return None,
            Some(terminator) => return Some((terminator, framing.bit_order)),
            None if member.element.is_some_and(has_own_length) => return None,
            None => {}
        }
    }
    let (group, depth) = (
        group.filter(|group| group.layer.is_none())?,
        depth.checked_sub(1)?,
    );
    match group.kind {
        GroupKind::Sequence {
            separator: Some(separator),
            ..
        } if separator.position == SeparatorPosition::Postfix => {
            Some((separator.delimiter, group.framing.bit_order))
        }
        GroupKind::Sequence {
            order: Order::Ordered,
            ..
        } => {
            let last = group.members.iter().rfind(is_represented)?;
            let is_required = (last.element).is_none_or(|element| element.occurs.min > 0);
            last_delimiter(last, depth).filter(|_| is_required)
        }
        GroupKind::Sequence { .. }
        | GroupKind::Choice {
            length: Some(_), ..
        } => None,
        GroupKind::Choice { length: None, .. } => {
            // Halving the depth bounds the work on choices of choices.
            let mut branches =
                (group.members.iter()).map(|branch| last_delimiter(branch, depth / 2));
            let first = branches.next()??;
            let agrees =
                |other: Option<(_, _)>| other.is_some_and(|other| is_same(first.0, other.0));
            branches.all(agrees).then_some(first)
        }
    }
}

/// Whether an occurrence starts with an initiator, or with something that is tested.
fn announces_itself(member: &Member, depth: usize) -> bool {
    let is_marked = |framing: &Framing, statements: Option<&Statements>| {
        framing.initiator.is_some() || statements.is_some_and(|all| !all.asserts.is_empty())
    };
    if (member.element).is_some_and(|element| is_marked(element.framing, element.statements)) {
        return true;
    }
    let (Some(group), Some(depth)) = (member.content.group(), depth.checked_sub(1)) else {
        return false;
    };
    let mut members = group.members.iter().filter(is_represented);
    is_marked(group.framing, group.statements)
        || match group.kind {
            GroupKind::Sequence { .. } => {
                (members.next()).is_some_and(|first| announces_itself(first, depth))
            }
            GroupKind::Choice { .. } => members.all(|branch| announces_itself(branch, depth / 2)),
        }
}

/// Counts how often a delimiter can stand in something: 0, 1, or more.
struct Uses<'p> {
    delimiter: &'p Delimiter<'p>,
    /// By the address of the group's plan.
    groups: FxHashMap<usize, u8>,
}

impl Uses<'_> {
    const MANY: u8 = 2;

    fn in_framing(&self, framing: &Framing) -> u8 {
        let delimiters = framing.initiator.into_iter().chain(framing.terminator);
        delimiters
            .filter(|own| is_same(own, self.delimiter))
            .count() as u8
    }

    fn in_occurrence(&mut self, member: &Member) -> u8 {
        let own = (member.element).map_or(0, |element| self.in_framing(element.framing));
        own + member
            .content
            .group()
            .map_or(0, |group| self.in_group(group))
    }

    fn in_group(&mut self, group: &Group) -> u8 {
        let address = std::ptr::from_ref(group).addr();
        if let Some(&known) = self.groups.get(&address) {
            return known;
        }
        self.groups.insert(address, Self::MANY);
        let separates = matches!(group.kind, GroupKind::Sequence { separator: Some(separator), .. }
            if is_same(separator.delimiter, self.delimiter));
        let mut most = 0;
        for member in group.members.iter().filter(is_represented) {
            let repeats =
                (member.element).is_some_and(|own| !matches!(own.occurs.count, Count::Once));
            let uses = (self.in_occurrence(member) + u8::from(separates)) << u8::from(repeats);
            most = Self::MANY.min(match group.kind {
                GroupKind::Sequence { .. } => most + uses,
                GroupKind::Choice { .. } => most.max(uses),
            });
        }
        let uses = Self::MANY.min(most + self.in_framing(group.framing));
        self.groups.insert(address, uses);
        uses
    }
}

/// A delimited element with an escape scheme, which is taken to be like all the fields of a record.
pub(crate) struct EscapedField<'p> {
    pub element: &'p Element<'p>,
    pub simple: &'p Simple<'p>,
    /// The delimiters of the record that are in scope for it.
    pub delimiters: Vec<&'p Delimiter<'p>>,
}

impl<'p> EscapedField<'p> {
    pub(super) fn first_in(record: &Member<'p>) -> Option<Self> {
        Self::search(record, &mut FxHashSet::default())
    }

    fn search(member: &Member<'p>, seen: &mut FxHashSet<usize>) -> Option<Self> {
        let element = member.element.unwrap_or(&Element::PLAIN);
        let mut field = match (element.length, element.simple, member.content.group()) {
            (Length::Delimited, Some(simple), _) => {
                let is_escaped =
                    matches!(simple.form, SimpleForm::Text(text) if text.escape.is_some());
                is_escaped.then_some(Self {
                    element,
                    simple,
                    delimiters: Vec::new(),
                })?
            }
            (Length::Content | Length::Delimited, _, Some(group))
                if seen.insert(std::ptr::from_ref(group).addr()) =>
            {
                let mut field =
                    (group.members.iter()).find_map(|inner| Self::search(inner, seen))?;
                if let GroupKind::Sequence { separator, .. } = group.kind {
                    field.delimiters.extend(separator.map(|own| own.delimiter));
                }
                field.delimiters.extend(group.framing.terminator);
                field
            }
            _ => return None,
        };
        field.delimiters.extend(element.framing.terminator);
        Some(field)
    }
}
