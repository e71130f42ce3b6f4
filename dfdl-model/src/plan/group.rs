//! Sequences and choices (sections 14 and 15): the plan of one derived type.

use std::borrow::Cow;

use super::*;
use crate::value::Value;

#[derive(Clone, Copy, Debug)]
pub struct Group<'p> {
    pub kind: GroupKind<'p>,
    /// A struct's fields or an enum's variants, in order.
    pub members: &'p [Member<'p>],
    pub framing: &'p Framing<'p>,
    pub initiated_content: bool,
    pub statements: Option<&'p Statements<'p>>,
    pub layer: Option<&'p LayerUse<'p>>,
    /// Defined on entry, unless an enclosing type has defined them.
    pub variables: &'p [Variable<'p>],
    pub root: Root<'p>,
    pub cache: &'p Cache,
}
const_struct!(Group<'_> { kind, members, framing, initiated_content, statements, layer, variables, root, cache });

impl Group<'_> {
    /// How many members one value of it has room for.
    #[inline]
    pub fn slot_count(&self) -> usize {
        match self.kind {
            GroupKind::Sequence { .. } => self.members.len(),
            GroupKind::Choice { .. } => 1,
        }
    }

    /// With fewer occurrences than this, the member leaves nothing in the data to show that the next
    /// is absent, and a parser tries it on what follows. Of a complex element, only the first counts.
    pub fn vacant_below(&self, position: usize) -> u64 {
        let GroupKind::Sequence {
            order: Order::Ordered,
            separator,
        } = self.kind
        else {
            return 0;
        };
        let element = self.members[position].element;
        let Some(element) = element
            .filter(|element| element.statements.is_none() && position + 1 < self.members.len())
        else {
            return 0;
        };
        let Occurs { min, max, count } = *element.occurs;
        let keeps_places = max != Occurs::UNBOUNDED
            && separator.is_some_and(|it| it.suppression != SeparatorSuppressionPolicy::AnyEmpty);
        match count {
            Count::Implicit if keeps_places => 0,
            Count::Implicit | Count::Parsed if element.simple.is_some() => max,
            Count::Implicit | Count::Parsed => (min == 0).into(),
            _ => 0,
        }
    }

    /// Whether speculation passes over this branch if it has no occurrences (section 15.1.1, rule 5).
    pub fn is_missing_when_empty(&self, branch: &Member<'_>) -> bool {
        matches!(self.kind, GroupKind::Choice { dispatch: None, .. })
            && branch.element.is_some_and(|element| {
                matches!(element.occurs.count, Count::Expression(_) | Count::Parsed)
            })
    }
}

/// What matters only when the type is the whole document.
#[derive(Clone, Copy, Debug)]
pub struct Root<'p> {
    /// The name of the unframed element around the group. `None` where the group's one member is
    /// itself the root element.
    pub name: Option<Name<'p>>,
    pub skip_byte_order_mark: bool,
    /// Whether unparsing refuses what the standard allows but would read back as another value: a
    /// delimiter inside a value, or a stored length or count that disagrees with its data.
    pub strict_unparse: bool,
    /// Whether parsing refuses data that the standard lets it pass over.
    pub strict_parse: bool,
    pub direction: ParseUnparsePolicy,
}
const_struct!(Root<'_> { name, skip_byte_order_mark, strict_unparse, strict_parse, direction });

#[derive(Clone, Copy, Debug)]
pub enum GroupKind<'p> {
    Sequence {
        order: Order,
        separator: Option<&'p Separator<'p>>,
    },
    /// `length` is `choiceLength`, in bytes.
    Choice {
        length: Option<u64>,
        dispatch: Option<&'p Dispatch<'p>>,
    },
}
const_enum!(GroupKind<'_> { Sequence { order, separator }, Choice { length, dispatch } });

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Order {
    Ordered,
    /// Ordered, with at least one floating element.
    Floating,
    Unordered,
}
const_enum!(Order {
    Ordered,
    Floating,
    Unordered
});

#[derive(Clone, Copy, Debug)]
pub struct Separator<'p> {
    pub delimiter: &'p Delimiter<'p>,
    pub position: SeparatorPosition,
    pub suppression: SeparatorSuppressionPolicy,
}
const_struct!(Separator<'_> { delimiter, position, suppression });

/// Direct dispatch. Each entry ends with the index of its branch.
#[derive(Clone, Copy, Debug)]
pub struct Dispatch<'p> {
    pub key: &'p Expression<'p>,
    /// Sorted by key, with entities replaced.
    pub branches: &'p [(&'p str, usize)],
    /// `choiceBranchKeyRanges`, inclusive.
    pub ranges: &'p [((i128, i128), usize)],
    /// The branch for every other key.
    pub other: Option<usize>,
}
const_struct!(Dispatch<'_> { key, branches, ranges, other });

impl Dispatch<'_> {
    /// The branch that a key selects. An integer stands for its own digits.
    pub fn branch_of(&self, key: &Value<'_>) -> Option<usize> {
        self.listed_branch(key).or(self.other)
    }

    fn listed_branch(&self, key: &Value<'_>) -> Option<usize> {
        let mut digits = itoa::Buffer::new();
        let text = match key {
            Value::Int(number) => digits.format(*number),
            Value::Str(text) => text,
            _ => return None,
        };
        if let Ok(at) = self.branches.binary_search_by_key(&text, |&(key, _)| key) {
            return Some(self.branches[at].1);
        }
        let number: i128 = text.parse().ok()?;
        let mut ranges = self.ranges.iter();
        let range = ranges.find(|&&((low, high), _)| (low..=high).contains(&number));
        range.map(|&(_, branch)| branch)
    }
}

#[derive(Clone, Copy, Debug)]
pub struct Member<'p> {
    /// For a nested group, the name of its field or variant, which the infoset does not show.
    pub name: Name<'p>,
    /// `None` for a nested group.
    pub element: Option<&'p Element<'p>>,
    pub hidden: bool,
    pub content: Link<'p>,
}
const_struct!(Member<'_> { name, element, hidden, content });

/// The way to the plan of a complex element's or nested group's type.
#[derive(Clone, Copy, Debug)]
pub enum Link<'p> {
    /// For a simple element, and for a type that depends on a type parameter, whose plan comes
    /// with its values.
    None,
    Derived(fn() -> &'static Group<'static>),
    Loaded(&'p Group<'p>),
    /// For a simple element whose Rust type refuses or changes some values: the value that it
    /// shows once it has stored this one.
    Converted(fn(Value<'static>) -> Result<Value<'static>, Cow<'static, str>>),
}

impl<'p> Link<'p> {
    #[inline]
    pub fn group(self) -> Option<&'p Group<'p>> {
        match self {
            Self::None | Self::Converted(_) => None,
            Self::Derived(plan) => Some(plan()),
            Self::Loaded(group) => Some(group),
        }
    }
}

impl ToConst for Link<'_> {
    fn to_const(&self) -> Const {
        Const::Link
    }
}

/// A layer on a sequence.
#[derive(Clone, Copy, Debug)]
pub struct LayerUse<'p> {
    pub kind: LayerKind<'p>,
    /// The prefix of the variables that hold its parameters and results.
    pub prefix: &'p str,
}
const_struct!(LayerUse<'_> { kind, prefix });

#[derive(Clone, Copy, Debug)]
pub enum LayerKind<'p> {
    Base64Mime,
    Gzip,
    TwoByteSwap,
    FourByteSwap,
    LineFoldedImf,
    LineFoldedICalendar,
    BoundaryMark,
    FixedLength,
    Ipv4Checksum,
    User(UserLayer<'p>),
}
const_enum!(LayerKind<'_> { Base64Mime, Gzip, TwoByteSwap, FourByteSwap, LineFoldedImf, LineFoldedICalendar, BoundaryMark, FixedLength, Ipv4Checksum, User(layer) });

impl LayerKind<'_> {
    /// The built-in layers, by local name.
    pub const BUILT_IN: [(&'static str, LayerKind<'static>); 9] = [
        ("base64_MIME", LayerKind::Base64Mime),
        ("gzip", LayerKind::Gzip),
        ("twobyteswap", LayerKind::TwoByteSwap),
        ("fourbyteswap", LayerKind::FourByteSwap),
        ("lineFolded_IMF", LayerKind::LineFoldedImf),
        ("lineFolded_iCalendar", LayerKind::LineFoldedICalendar),
        ("boundaryMark", LayerKind::BoundaryMark),
        ("fixedLength", LayerKind::FixedLength),
        ("IPv4Checksum", LayerKind::Ipv4Checksum),
    ];
}

/// A layer of the user's.
#[derive(Clone, Copy, Debug)]
pub struct UserLayer<'p> {
    /// The [`Const::UserItem`] that the derive writes as `find`, or empty if none is named.
    pub item: &'p str,
    pub find: Option<fn() -> &'static dyn Any>,
}

impl ToConst for UserLayer<'_> {
    fn to_const(&self) -> Const {
        let find = match self.item {
            "" => Const::None,
            item => Const::Some(Box::new(Const::UserItem(item.to_owned()))),
        };
        Const::Struct("UserLayer", vec![("item", "".to_const()), ("find", find)])
    }
}
