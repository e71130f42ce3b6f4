//! The properties that a member's Rust type or one of its keys gives it.

use dfdl_model::plan::{BinaryNumberRep, BitOrder, Keyword};
use dfdl_model::property::{Properties, Property, Shape, effective};

use crate::attribute::{Reader, Referent};
use crate::model::{BitString, Content, Conversion, Member};

/// What lies between the member's `own` properties and the `defaults` around it.
pub fn over_defaults<'p>(
    member: &Member<'p>,
    own: &[&Properties<'p>],
    defaults: &[Properties<'p>],
    reader: &Reader<'p>,
) -> Properties<'p> {
    let mut implied = Properties::new();
    let Some(&Content::Simple(_, Conversion::Bits(BitString { order, length }))) =
        member.storage().map(|it| &it.content)
    else {
        return implied;
    };
    let (origin, arena) = (member.origin, reader.arena);
    if let Some(order) = order {
        implied.set(Property::BitOrder, order.word(), origin);
    }
    let layers: Vec<_> = own
        .iter()
        .copied()
        .chain([&implied])
        .chain(defaults)
        .collect();
    let order = effective(Property::BitOrder, &layers, Shape::default(), origin, arena);
    let encoding = match order.and_then(|order| BitOrder::from_word(order.value)) {
        Some(BitOrder::LeastSignificantBitFirst) => "X-DFDL-BITS-LSBF",
        _ => "X-DFDL-BITS-MSBF",
    };
    implied.set(Property::Encoding, encoding, origin);
    implied.set(Property::TextPadKind, "none", origin);
    implied.set(Property::TextTrimKind, "none", origin);
    implied.set(Property::EscapeSchemeRef, "", origin);
    if let Some(bits) = length {
        implied.set(Property::Length, arena.alloc_str(&bits.to_string()), origin);
        implied.set(Property::LengthUnits, "bits", origin);
    }
    implied
}

/// What lies between all the `written` properties and the base format.
pub fn over_base<'p>(
    member: &Member<'p>,
    written: &[&Properties<'p>],
    reader: &Reader<'p>,
) -> Properties<'p> {
    let mut implied = Properties::new();
    // A checksum in text is as wide as its field, however small it happens to be.
    if member.attributes.checksum.is_some() {
        implied.set(Property::TextPadKind, "padChar", member.origin);
        implied.set(Property::TextNumberPadCharacter, "0", member.origin);
    }
    let prefix = written
        .iter()
        .find_map(|layer| layer.get(Property::PrefixLengthType));
    if let Some(Referent::Special(_, BinaryNumberRep::Rdw)) =
        prefix.and_then(|prefix| reader.referent(prefix))
    {
        implied.set(Property::PrefixIncludesPrefixLength, "yes", member.origin);
    }
    implied
}
