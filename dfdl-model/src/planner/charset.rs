//! The encoding of a component's text (section 11).

use crate::diagnostic::Checked;
use crate::plan::*;
use crate::property::{Lookup, Property};

pub(super) fn plan<'p>(lookup: &mut Lookup<'_, 'p>) -> Checked<&'p Charset<'p>> {
    let encoding = encoding(lookup);
    let errors = lookup.keyword_or(Property::EncodingErrorPolicy, EncodingErrorPolicy::Replace);
    let aligned = aligns(lookup);
    let utf16_width = match encoding? {
        Prop::Const(encoding) if encoding.is_utf16() => lookup.keyword(Property::Utf16Width),
        Prop::Const(_) => Ok(Utf16Width::Fixed),
        Prop::Computed(_) => lookup.keyword_or(Property::Utf16Width, Utf16Width::Fixed),
    };
    Ok(lookup.alloc(Charset {
        encoding: encoding?,
        errors: errors?,
        utf16_width: utf16_width?,
        aligned: aligned?,
    }))
}

pub(super) fn encoding<'p>(lookup: &mut Lookup<'_, 'p>) -> Checked<Prop<'p, Encoding>> {
    lookup.computable(Property::Encoding, SimpleType::String, |name| {
        Encoding::from_name(name).ok_or_else(|| format!("`{name}` is not a supported encoding"))
    })
}

/// Whether the component is aligned at all.
pub(super) fn aligns(lookup: &mut Lookup<'_, '_>) -> Checked<bool> {
    let kind = lookup.keyword_or(Property::AlignmentKind, AlignmentKind::Automatic)?;
    Ok(kind == AlignmentKind::Automatic)
}

pub(super) fn bit_order(lookup: &mut Lookup<'_, '_>) -> Checked<BitOrder> {
    lookup.keyword_or(Property::BitOrder, BitOrder::MostSignificantBitFirst)
}

/// The encoding, if it is constant and its characters are not all of one byte.
pub(super) fn not_single_byte(charset: &Charset<'_>) -> Option<Encoding> {
    constant(charset).filter(|encoding| encoding.fixed_width(charset.utf16_width) != Some(8))
}

pub(super) fn constant(charset: &Charset<'_>) -> Option<Encoding> {
    match charset.encoding {
        Prop::Const(encoding) => Some(encoding),
        Prop::Computed(_) => None,
    }
}

/// Whether `character` is known to take more than one byte.
pub(super) fn is_wide(encoding: Encoding, character: char) -> bool {
    encoding.min_width() > 8 || (encoding == Encoding::Utf8 && !character.is_ascii())
}

/// The pad or nil character in `property`, which must divide a length in `units` (section 13.4).
pub(super) fn repeated_unit(
    lookup: &mut Lookup<'_, '_>,
    property: Property,
    charset: &Charset<'_>,
    units: Option<LengthUnits>,
) -> Checked<CharOrByte> {
    let unit = lookup.parsed(property, crate::literal::parse_char_or_byte)?;
    let fault = constant(charset).and_then(|encoding| {
        let name = encoding.name();
        match (unit, units?) {
            (CharOrByte::Char(character), LengthUnits::Bytes) if is_wide(encoding, character) => {
                Some(format!(
                    "must be one byte in {name}, because the length is in bytes"
                ))
            }
            (CharOrByte::Byte(_), LengthUnits::Characters)
                if encoding.fixed_width(charset.utf16_width).is_none() =>
            {
                Some(format!(
                    "cannot be a byte, because characters of {name} vary in width"
                ))
            }
            _ => None,
        }
    });
    if let Some(fault) = fault {
        let message = format!("`{}` {fault}", property.name());
        lookup.tolerate(lookup.origin_of(property), message);
    }
    Ok(unit)
}

/// Length facets count characters, so they suit a length in bytes only where the two are the same
/// (sections 12.3.3 and 12.3.7.1.1).
pub(super) fn check_facets_in_bytes(
    lookup: &mut Lookup<'_, '_>,
    charset: &Charset<'_>,
    what: &str,
) {
    if let Some(encoding) = not_single_byte(charset) {
        let message = format!(
            "{what} in {} needs `lengthUnits` to be `characters`",
            encoding.name()
        );
        lookup.tolerate(lookup.origin(), message);
    }
}
