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
    let Some(encoding) = constant(charset) else {
        return Ok(unit);
    };
    let name = encoding.name();
    let is_variable = encoding.fixed_width(charset.utf16_width).is_none();
    match (unit, units) {
        (CharOrByte::Char(character), Some(LengthUnits::Bytes)) if is_wide(encoding, character) => {
            let cause =
                format!("the length is in bytes, and {character:?} is not one byte in {name}");
            Err(lookup.invalid(property, cause))
        }
        (CharOrByte::Byte(_), Some(LengthUnits::Characters)) if is_variable => {
            let cause =
                format!("a byte cannot fill a length in characters of {name}, which vary in width");
            Err(lookup.invalid(property, cause))
        }
        _ => Ok(unit),
    }
}
