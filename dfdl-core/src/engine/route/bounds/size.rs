//! The sizes of a record's parts, as far as the plan settles them.

use dfdl_model::literal::{Piece, parse_list};
use rustc_hash::FxHashMap;

use crate::engine::route::references::{Purpose, References};
use crate::plan::{
    BitOrder, Charset, Count, Delimiter, DelimiterPolicy, Element, Framing, Group, GroupKind,
    Length, LengthUnits, Member, Order, Prop, Statements,
};
use crate::value::encoding::Codec;
use crate::value::span::unit_bits;

/// How much data something takes. Where only parsing all of it would tell, there is no `Size`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Size {
    /// Always so many bits, if it starts at a multiple of `alignment`.
    Fixed { bits: u64, alignment: u64 },
    /// Lengths, counts or delimiters in the data give it.
    Measured,
}

impl Size {
    const ZERO: Self = Self::of_bits(0);

    const fn of_bits(bits: u64) -> Self {
        Self::Fixed { bits, alignment: 1 }
    }

    const fn aligning_to(alignment: u64) -> Self {
        Self::Fixed { bits: 0, alignment }
    }

    /// This and then `next`. The sum is fixed only if no bits are needed to align `next`.
    fn then(self, next: Self) -> Self {
        let (
            Self::Fixed { bits, alignment },
            Self::Fixed {
                bits: more,
                alignment: needed,
            },
        ) = (self, next)
        else {
            return Self::Measured;
        };
        let (lesser, greater) = (alignment.min(needed), alignment.max(needed));
        match bits.checked_add(more) {
            Some(sum) if bits.is_multiple_of(needed) && greater.is_multiple_of(lesser) => {
                Self::Fixed {
                    bits: sum,
                    alignment: greater,
                }
            }
            _ => Self::Measured,
        }
    }

    /// The bytes of a fixed size that needs no fill when it starts on a byte, and ends on one.
    pub fn whole_bytes(self) -> Option<u64> {
        match self {
            Self::Fixed { bits, alignment } if bits % 8 == 0 && 8 % alignment == 0 => {
                Some(bits / 8)
            }
            _ => None,
        }
    }

    pub fn times(self, count: u64) -> Self {
        match self {
            Self::Fixed { bits, alignment } if count == 1 || bits.is_multiple_of(alignment) => {
                let total = bits.checked_mul(count);
                total.map_or(Self::Measured, |bits| Self::Fixed { bits, alignment })
            }
            _ => Self::Measured,
        }
    }

    /// The size of an initiator, where every one of its literals has the same.
    pub fn of_initiator(initiator: &Delimiter) -> Self {
        let bits = || {
            let (Prop::Const(list), codec) = (initiator.literals, codec_of(initiator.charset)?)
            else {
                return None;
            };
            let is_ascii_compatible = codec.encoding().is_ascii_compatible();
            let width = |piece: &Piece| match piece {
                Piece::Byte(_) => Some(8),
                Piece::Char(character) if character.is_ascii() && is_ascii_compatible => Some(8),
                Piece::Char(_) => codec.fixed_width(),
                _ => None,
            };
            let literals = parse_list(list).ok()?;
            let mut sizes = literals.iter().map(|pieces| pieces.iter().map(width).sum());
            let first: Option<u64> = sizes.next()?;
            first.filter(|_| sizes.all(|size| size == first))
        };
        bits().map_or(Self::Measured, |bits| {
            text_alignment(initiator.charset).then(Self::of_bits(bits))
        })
    }

    /// A terminator is matched and not counted, so that a record of the wrong length is noticed.
    fn framed(self, framing: &Framing) -> Self {
        Self::of_bits(framing.leading_skip)
            .then(Self::aligning_to(framing.alignment))
            .then(framing.initiator.map_or(Self::ZERO, Self::of_initiator))
            .then(self)
            .then(framing.terminator.map_or(Self::ZERO, |_| Self::Measured))
            .then(Self::of_bits(framing.trailing_skip))
    }
}

fn codec_of(charset: &Charset) -> Option<Codec> {
    let Prop::Const(encoding) = charset.encoding else {
        return None;
    };
    let order = BitOrder::MostSignificantBitFirst;
    Some(Codec::new(
        encoding,
        charset.errors,
        charset.utf16_width,
        order,
    ))
}

fn text_alignment(charset: &Charset) -> Size {
    match codec_of(charset) {
        _ if !charset.aligned => Size::ZERO,
        Some(codec) => Size::aligning_to(codec.alignment()),
        // No encoding needs more.
        None => Size::aligning_to(8),
    }
}

#[derive(Clone, Copy, Default)]
struct GroupFacts {
    size: Option<Size>,
    /// Whether a size may depend on a value in it.
    is_needed: bool,
}

/// The size of each group in one record, and which values the sizes depend on.
pub(crate) struct Sizes {
    /// By the address of the group's plan.
    groups: FxHashMap<usize, GroupFacts>,
    references: References,
}

impl Sizes {
    pub(super) fn within(record: &Member) -> Self {
        let mut sizes = Self {
            groups: FxHashMap::default(),
            references: References::new(Purpose::Measure),
        };
        sizes.references.add_members(std::slice::from_ref(record));
        sizes.learn(record);
        sizes
    }

    fn learn(&mut self, member: &Member) {
        let Some(group) = member.content.group() else {
            return;
        };
        let address = std::ptr::from_ref(group).addr();
        if self.groups.contains_key(&address) {
            return;
        }
        // A type that holds itself finds this entry, and so has no size.
        self.groups.insert(address, GroupFacts::default());
        group.members.iter().for_each(|member| self.learn(member));
        let facts = GroupFacts {
            size: self
                .of_content(group)
                .map(|size| size.framed(group.framing)),
            is_needed: sets_variables(group.statements)
                || group.members.iter().any(|member| self.is_needed(member)),
        };
        self.groups.insert(address, facts);
    }

    fn facts(&self, member: &Member) -> GroupFacts {
        let address = (member.content.group()).map(|group| std::ptr::from_ref(group).addr());
        let facts = address.and_then(|address| self.groups.get(&address));
        facts.copied().unwrap_or_default()
    }

    /// Whether a size may depend on the member's value, so that it cannot just be passed.
    pub fn is_needed(&self, member: &Member) -> bool {
        match member.element {
            Some(element)
                if self.references.names(member.name.key) || sets_variables(element.statements) =>
            {
                true
            }
            Some(element) if has_own_length(element) => false,
            _ => self.facts(member).is_needed,
        }
    }

    fn of_content(&self, group: &Group) -> Option<Size> {
        let mut sizes = group.members.iter().map(|member| self.of_member(member));
        match group.kind {
            _ if group.layer.is_some() => None,
            GroupKind::Sequence {
                order: Order::Ordered,
                separator: None,
            } => sizes.try_fold(Size::ZERO, |sum, size| Some(sum.then(size?))),
            GroupKind::Sequence { .. } => None,
            GroupKind::Choice {
                length: Some(bytes),
                ..
            } => bytes.checked_mul(8).map(Size::of_bits),
            GroupKind::Choice { length: None, .. } => {
                let first = sizes.next()?.filter(|size| *size != Size::Measured);
                first.filter(|_| sizes.all(|size| size == first))
            }
        }
    }

    /// The size of all the occurrences of a member.
    fn of_member(&self, member: &Member) -> Option<Size> {
        let one = self.of_occurrence(member)?;
        let occurs = member.element.unwrap_or(&Element::PLAIN).occurs;
        match occurs.count {
            Count::Once | Count::Fixed => Some(one.times(occurs.max)),
            Count::Implicit if occurs.min == occurs.max => Some(one.times(occurs.max)),
            Count::Expression(_) => Some(Size::Measured),
            Count::Implicit | Count::Parsed | Count::StopValue(_) => None,
        }
    }

    pub fn of_occurrence(&self, member: &Member) -> Option<Size> {
        let Some(element) = member.element else {
            return self.facts(member).size;
        };
        let (framing, charset) = (element.framing, element.charset);
        let nil = (element.nil).map_or(DelimiterPolicy::Both, |nil| nil.delimiters);
        let content = match element.length {
            _ if element.input_value().is_some() => return Some(Size::ZERO),
            // What it holds decides which delimiters it has.
            _ if !framing.conforms(nil) || !framing.conforms(element.empty_delimiters) => None,
            Length::Content | Length::Delimited if element.nil.is_none() => self.facts(member).size,
            Length::Content | Length::Delimited | Length::EndOfParent => None,
            Length::Specified {
                length: Prop::Const(length),
                units,
            } => {
                let codec = charset.and_then(codec_of);
                let is_known = codec.is_some() || units != LengthUnits::Characters;
                let unit = unit_bits(units, codec).filter(|_| is_known);
                let bits = unit.and_then(|unit| unit.checked_mul(length));
                let start =
                    (charset.filter(|_| element.is_text())).map_or(Size::ZERO, text_alignment);
                Some(start.then(bits.map_or(Size::Measured, Size::of_bits)))
            }
            Length::Specified { .. }
            | Length::Prefixed { .. }
            | Length::Pattern(_)
            | Length::Varint => Some(Size::Measured),
        };
        Some(content?.framed(framing))
    }
}

/// Whether an element's length is known before its content is read.
pub(crate) fn has_own_length(element: &Element) -> bool {
    !matches!(element.length, Length::Content | Length::Delimited)
}

fn sets_variables(statements: Option<&Statements>) -> bool {
    statements.is_some_and(|statements| !statements.set_variables.is_empty())
}
