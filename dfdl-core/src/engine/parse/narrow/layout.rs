//! Records in which every simple element has a constant place, so that they can be read by columns.

use dfdl_model::constant::ToConst;

use super::Narrow;
use crate::base::limits::Limits;
use crate::engine::parse::table::{Step, Table};
use crate::engine::route::{Route, Sizes};
use crate::plan::{
    BinaryForm, BinaryNumber, BitOrder, ByteOrder, Count, Element, Encoding, Group, GroupKind,
    Length, Link, Order, PackedFormat, SimpleForm, SimpleType, Term, TextForm, ZonedBytes,
};
use crate::state::options::Options;
use crate::value::encoding::ByteTable;

/// How many occurrences of elements and groups a record may have, and how deep.
const MOST_OCCURRENCES: usize = 100_000;
const DEEPEST: usize = 32;

/// One member of a record, or the record itself.
pub struct FixedMember<'p> {
    /// How often it occurs in each occurrence of its group.
    pub count: usize,
    /// What each occurrence holds.
    pub content: FixedContent<'p>,
}

/// What an occurrence of a [`FixedMember`] holds.
pub enum FixedContent<'p> {
    /// The value of a simple element.
    Field(FixedField<'p>),
    /// Each member of a sequence, hidden ones too.
    Members(Vec<FixedMember<'p>>),
}

/// A simple element, with the places of its occurrences.
pub struct FixedField<'p> {
    pub(super) group: &'p Group<'p>,
    pub(super) position: usize,
    pub(super) step: &'p Step,
    /// From the start of the record, in order.
    pub(super) offsets: Vec<usize>,
    pub(super) len: usize,
    pub(super) form: Option<ColumnForm>,
}

/// The conversions that have a loop of their own. The routines are those of direct code.
#[derive(Clone, Copy)]
pub(super) enum ColumnForm {
    Text(&'static ByteTable),
    Number {
        digits: Digits,
        scale: i32,
        /// The least and the greatest value of the element's type.
        range: (i64, i64),
    },
}

#[derive(Clone, Copy)]
pub(super) enum Digits {
    Packed { format: PackedFormat, signed: bool },
    Zoned(ZonedBytes),
    Base2 { order: ByteOrder, signed: bool },
}

/// The items of a streamed array, where they lie end to end and all have one layout.
pub(crate) struct FixedLayout<'p> {
    pub(super) size: usize,
    pub(super) record: FixedMember<'p>,
}

impl<'p> FixedLayout<'p> {
    /// There is none where the options ask for checks that only the general routines make, nor for a
    /// derived type, whose Rust types can refuse a value that its plan allows.
    pub fn of(route: &Route<'p>, options: &Options) -> Option<Self> {
        let (array, limits, usual) = (route.array(), &options.limits, Limits::DEFAULT);
        if !matches!(array.member().content, Link::Loaded(_))
            || options.validate
            || options.tracer.is_some()
            || limits.depth < usual.depth
            || limits.digits < usual.digits
            || limits.exponent < usual.exponent
            || array.separator.is_some()
            || matches!(array.element().occurs.count, Count::StopValue(_))
        {
            return None;
        }
        let mut search = Search {
            sizes: route.bounds()?.parts,
            occurrences: 0,
        };
        let (content, size) = search.content(array.group, array.position, vec![0], DEEPEST)?;
        let record = FixedMember { count: 1, content };
        (size > 0).then_some(Self { size, record })
    }
}

struct Search {
    sizes: Sizes,
    occurrences: usize,
}

impl Search {
    fn size_of(&self, group: &Group, position: usize) -> Option<usize> {
        let size = self.sizes.of_occurrence(&group.members[position])?;
        size.whole_bytes()?.try_into().ok()
    }

    /// The content and the size of a member whose occurrences start at `offsets`.
    fn content<'p>(
        &mut self,
        group: &'p Group<'p>,
        position: usize,
        offsets: Vec<usize>,
        depth: usize,
    ) -> Option<(FixedContent<'p>, usize)> {
        let (member, len) = (&group.members[position], self.size_of(group, position)?);
        let element = member.element.unwrap_or(&Element::PLAIN);
        if !element.framing.is_empty() || element.statements.is_some() || len == 0 {
            return None;
        }
        let Some(simple) = element.simple else {
            let inner = member.content.group().filter(|_| element.nil.is_none())?;
            let (members, filled) = self.members(inner, &offsets, depth.checked_sub(1)?)?;
            return (filled == len).then_some((FixedContent::Members(members), len));
        };
        if !stands_alone(element) {
            return None;
        }
        let step = &Table::of(group).steps[position];
        let narrow = step.narrow.as_ref().filter(|_| simple.rep_type.is_none());
        let field = FixedField {
            group,
            position,
            step,
            offsets,
            len,
            form: narrow.and_then(|narrow| ColumnForm::of(element, narrow)),
        };
        Some((FixedContent::Field(field), len))
    }

    /// The members of a sequence whose occurrences start at `starts`, and their size.
    fn members<'p>(
        &mut self,
        group: &'p Group<'p>,
        starts: &[usize],
        depth: usize,
    ) -> Option<(Vec<FixedMember<'p>>, usize)> {
        let GroupKind::Sequence {
            order: Order::Ordered,
            separator: None,
        } = group.kind
        else {
            return None;
        };
        if !Table::of(group).is_plain || group.has_checksums() || !group.framing.is_empty() {
            return None;
        }
        let (mut members, mut at) = (Vec::new(), 0_usize);
        for (position, member) in group.members.iter().enumerate() {
            let occurs = member.element.unwrap_or(&Element::PLAIN).occurs;
            let count = match occurs.count {
                Count::Once | Count::Fixed => occurs.max,
                Count::Implicit if occurs.min == occurs.max => occurs.max,
                _ => return None,
            };
            let (count, len) = (usize::try_from(count).ok()?, self.size_of(group, position)?);
            self.occurrences = (self
                .occurrences
                .checked_add(count.checked_mul(starts.len())?))
            .filter(|&all| all <= MOST_OCCURRENCES)?;
            let each = |start| (0..count).map(move |index| start + at + index * len);
            let offsets = starts.iter().copied().flat_map(each).collect();
            let (content, _) = self.content(group, position, offsets, depth)?;
            members.push(FixedMember { count, content });
            at += count * len;
        }
        Some((members, at))
    }
}

/// Whether a simple element can be parsed with none of the other elements at hand.
fn stands_alone(element: &Element) -> bool {
    let output = element.simple.and_then(|simple| simple.output);
    let mut reads_elements = false;
    element.each_expression(&mut |expression| {
        reads_elements |= !matches!(expression.term, Term::Variable(..))
            && output.is_none_or(|output| !std::ptr::addr_eq(output, expression));
    });
    !reads_elements && matches!(element.length, Length::Specified { .. })
}

impl ColumnForm {
    fn of(element: &Element, narrow: &Narrow) -> Option<Self> {
        let (simple, bits) = (element.simple?, narrow.bits);
        let (digits, scale) = match simple.form {
            _ if narrow.order != BitOrder::MostSignificantBitFirst => return None,
            SimpleForm::Text(text) => match (text.form, narrow.codec.encoding()) {
                _ if text.escape.is_some() => return None,
                (TextForm::String, Encoding::Utf8) => {
                    return Some(Self::Text(ByteTable::of(Encoding::Ascii)));
                }
                (TextForm::String, encoding) => return Some(Self::Text(ByteTable::of(encoding))),
                (TextForm::Number(number), encoding) if encoding != Encoding::Utf8 => {
                    let zoned = number.zoned_bytes()?;
                    (Digits::Zoned(zoned), zoned.scale)
                }
                _ => return None,
            },
            SimpleForm::Binary {
                form: BinaryForm::Number(number),
                ..
            } if number.check_length(simple.ty, bits).is_ok() => {
                match (*number, narrow.byte_order?) {
                    (BinaryNumber::Base2 { signed, scale }, order) if bits <= 64 => {
                        (Digits::Base2 { order, signed }, scale)
                    }
                    (
                        BinaryNumber::Packed {
                            format,
                            signed,
                            scale,
                        },
                        ByteOrder::BigEndian,
                    ) => (Digits::Packed { format, signed }, scale),
                    _ => return None,
                }
            }
            _ => return None,
        };
        let (least, most) = match simple.ty {
            _ if scale.unsigned_abs() > Limits::DEFAULT.exponent / 2 => return None,
            SimpleType::Decimal => (i128::MIN, i128::MAX),
            ty if !ty.is_integer() || scale != 0 => return None,
            SimpleType::NonNegativeInteger => (0, i128::MAX),
            ty => ty.range().unwrap_or((i128::MIN, i128::MAX)),
        };
        let narrowed = |bound: i128| bound.clamp(i64::MIN.into(), i64::MAX.into()) as i64;
        Some(Self::Number {
            digits,
            scale,
            range: (narrowed(least), narrowed(most)),
        })
    }
}
