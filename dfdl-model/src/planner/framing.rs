//! Alignment, skips and fill (section 12.1), and the delimiters around a component.

use super::medium::Medium;
use super::{charset, delimiter};
use crate::diagnostic::Checked;
use crate::literal::{self, Role};
use crate::plan::*;
use crate::property::{Lookup, Property};

/// The framing of an element, or with no `length_kind`, of a group.
pub(super) fn plan<'p>(
    lookup: &mut Lookup<'_, 'p>,
    medium: Checked<Medium>,
    length_kind: Option<LengthKind>,
) -> Checked<&'p Framing<'p>> {
    let is_delimited = length_kind == Some(LengthKind::Delimited);
    let role = if is_delimited {
        Role::ScannedTerminator
    } else {
        Role::Terminator
    };
    let leading_skip = skip(lookup, Property::LeadingSkip);
    let alignment = medium.and_then(|medium| alignment(lookup, medium));
    let trailing_skip = skip(lookup, Property::TrailingSkip);
    let initiator = delimiter::plan(lookup, Property::Initiator, Role::Initiator);
    let terminator = delimiter::plan(lookup, Property::Terminator, role);
    let bit_order = charset::bit_order(lookup);
    let mut framing = Framing {
        leading_skip: leading_skip?,
        alignment: alignment?,
        trailing_skip: trailing_skip?,
        initiator: initiator?,
        terminator: terminator?,
        bit_order: bit_order?,
        ..Framing::NONE
    };
    if is_delimited && framing.trailing_skip > 0 && framing.terminator.is_none() {
        let message = "a delimited element with a `trailingSkip` needs a `terminator`";
        lookup.error(Property::TrailingSkip, message);
    }
    if length_kind.is_some() && framing.terminator.is_some() {
        framing.final_terminator_optional =
            lookup.optional_yes(Property::DocumentFinalTerminatorCanBeMissing)?;
    }
    let leaves_gaps =
        framing.alignment > 8 || framing.leading_skip > 0 || framing.trailing_skip > 0;
    if leaves_gaps || lookup.optional(Property::FillByte).is_some() {
        let is_likely = leaves_gaps || length_kind == Some(LengthKind::Explicit);
        framing.fill = fill(lookup, is_likely)?;
    }
    Ok(lookup.alloc(framing))
}

/// A count of `alignmentUnits`, in bits.
fn to_bits(lookup: &mut Lookup<'_, '_>, property: Property, count: u64) -> Checked<u64> {
    match lookup.keyword(Property::AlignmentUnits)? {
        AlignmentUnits::Bits => Ok(count),
        AlignmentUnits::Bytes => (count.checked_mul(8))
            .ok_or_else(|| lookup.invalid(property, format!("{count} bytes is too large"))),
    }
}

fn skip(lookup: &mut Lookup<'_, '_>, property: Property) -> Checked<u64> {
    match lookup.count(property)? {
        0 => Ok(0),
        count => to_bits(lookup, property, count),
    }
}

fn alignment(lookup: &mut Lookup<'_, '_>, medium: Medium) -> Checked<u64> {
    if !charset::aligns(lookup)? {
        return Ok(1);
    }
    // A computed encoding aligns its own text once it is known.
    let (mandatory, cause) = match medium {
        Medium::Text(_) => match charset::encoding(lookup)? {
            Prop::Const(encoding) => (encoding.alignment(), encoding.name()),
            Prop::Computed(_) => (1, ""),
        },
        Medium::Packed(_) => (4, "a packed decimal"),
        _ => (1, ""),
    };
    if lookup.text(Property::Alignment)? == "implicit" {
        return Ok(match medium {
            Medium::Complex | Medium::Text(_) => mandatory,
            _ => medium.natural_bits().unwrap_or(8),
        });
    }
    let count = lookup.count(Property::Alignment)?;
    match to_bits(lookup, Property::Alignment, count)? {
        0 => Err(lookup.invalid(Property::Alignment, "it must be at least 1")),
        bits if bits % mandatory == 0 => Ok(bits),
        bits => {
            let message = format!(
                "{cause} needs an `alignment` that is a multiple of {mandatory} bits, not {bits}"
            );
            Err(lookup.error(Property::Alignment, message))
        }
    }
}

/// A character that is not one byte is an error only once it is written. It is reported before
/// that where fill `is_likely`.
fn fill<'p>(lookup: &mut Lookup<'_, 'p>, is_likely: bool) -> Checked<Fill<'p>> {
    let character = match lookup.parsed(Property::FillByte, literal::parse_char_or_byte)? {
        CharOrByte::Byte(byte) => return Ok(Fill::Byte(byte)),
        CharOrByte::Char(character) => character,
    };
    if let Prop::Const(encoding) = charset::encoding(lookup)? {
        if let Some(byte) = encoding.byte_of(character) {
            return Ok(Fill::Byte(byte));
        }
        if is_likely && (encoding.min_width() != 8 || charset::is_wide(encoding, character)) {
            let message = format!(
                "the `fillByte` {character:?} is not one byte in {}; use a byte entity such as `%#r00;`\n\
                 unparsing fails if it has to write fill",
                encoding.name()
            );
            lookup.tolerate(lookup.origin_of(Property::FillByte), message);
        }
    }
    // The substitute for a character that the encoding lacks is not the fill byte.
    let charset = Charset {
        errors: EncodingErrorPolicy::Error,
        ..*charset::plan(lookup)?
    };
    Ok(Fill::Char(character, lookup.alloc(charset)))
}
