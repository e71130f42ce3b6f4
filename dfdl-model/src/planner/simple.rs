//! The representation of a simple element's value (section 13).

use super::facets::Constraints;
use super::medium::Medium;
use super::{ElementInput, boolean, charset, length, text};
use crate::diagnostic::Checked;
use crate::plan::*;
use crate::property::{Lookup, Property};
use crate::{calendar, number};

/// `None` for a complex element.
pub(super) fn plan_form<'p>(
    lookup: &mut Lookup<'_, 'p>,
    input: &ElementInput<'p>,
    medium: Medium,
    length: Checked<Length<'p>>,
    constraints: Checked<&Constraints<'p>>,
) -> Checked<Option<SimpleForm<'p>>> {
    let form = match medium {
        Medium::Complex => return Ok(None),
        Medium::Text(ty) => SimpleForm::Text(text::plan(lookup, input, ty, length, constraints)?),
        Medium::HexBinary => bytes(lookup, length?, constraints?)?,
        Medium::Packed(ty) | Medium::BaseTwo(ty) | Medium::Word(ty, _) | Medium::Varint(ty) => {
            binary(lookup, ty, length)?
        }
    };
    Ok(Some(form))
}

fn binary<'p>(
    lookup: &mut Lookup<'_, 'p>,
    ty: SimpleType,
    length: Checked<Length<'p>>,
) -> Checked<SimpleForm<'p>> {
    let form = match ty {
        SimpleType::Boolean => boolean::plan_binary(lookup, length),
        _ if ty.is_calendar() => {
            calendar::plan_binary_calendar(lookup, ty).map(BinaryForm::Calendar)
        }
        _ => {
            let bits = length.ok().and_then(length::constant_bits);
            number::plan_binary(lookup, ty, bits).map(BinaryForm::Number)
        }
    };
    // These have one order of bytes, which conversions are given as it stands in the data.
    if let Ok(form @ BinaryForm::Number(BinaryNumber::Varint(_) | BinaryNumber::RecordDescriptor)) =
        form
    {
        let byte_order = Prop::Const(ByteOrder::BigEndian);
        return Ok(SimpleForm::Binary { form, byte_order });
    }
    let byte_order = lookup.computable_keyword(Property::ByteOrder)?;
    if matches!(byte_order, Prop::Const(ByteOrder::BigEndian))
        && charset::bit_order(lookup)? == BitOrder::LeastSignificantBitFirst
    {
        let message =
            "`bitOrder` `leastSignificantBitFirst` needs `byteOrder` to be `littleEndian`";
        return Err(lookup.error(Property::BitOrder, message));
    }
    Ok(SimpleForm::Binary {
        form: form?,
        byte_order,
    })
}

fn bytes<'p>(
    lookup: &mut Lookup<'_, 'p>,
    length: Length<'p>,
    constraints: &Constraints<'p>,
) -> Checked<SimpleForm<'p>> {
    let in_bits = length::units_of(length) == Some(LengthUnits::Bits);
    let byte_order = if in_bits && lookup.optional(Property::ByteOrder).is_some() {
        lookup.computable_keyword(Property::ByteOrder)?
    } else {
        Prop::Const(ByteOrder::BigEndian)
    };
    let min_length = constraints.min_length().unwrap_or(0);
    Ok(SimpleForm::Bytes {
        min_length,
        byte_order,
    })
}

/// The logical values listed in `property`, of which there must be one at least.
pub(super) fn logical_values<'p>(
    lookup: &mut Lookup<'_, 'p>,
    property: Property,
    ty: SimpleType,
) -> Checked<&'p [Logical<'p>]> {
    let arena = lookup.arena();
    let texts = lookup.parsed(property, |list| {
        let texts = crate::literal::split_list(list).map(|item| match item {
            "%ES;" => Ok(String::new()),
            _ => crate::literal::parse_text(item),
        });
        texts.collect::<Result<Vec<_>, _>>()
    })?;
    if texts.is_empty() {
        return Err(lookup.invalid(property, "it must list at least one value"));
    }
    let values = texts.iter().map(|text| {
        let logical = super::facets::logical(ty, arena.alloc_str(text));
        logical.map_err(|cause| lookup.invalid(property, cause))
    });
    super::plan_each(arena, values)
}
