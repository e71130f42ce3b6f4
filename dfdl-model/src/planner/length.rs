//! How an element's length is found (section 12.3).

use super::facets::Constraints;
use super::medium::Medium;
use super::{ElementInput, boolean, charset, prefix};
use crate::diagnostic::Checked;
use crate::plan::*;
use crate::property::{Lookup, Property, parse_count};
use crate::regex;

pub(super) fn plan<'p>(
    lookup: &mut Lookup<'_, 'p>,
    input: &ElementInput<'p>,
    medium: Medium,
    kind: LengthKind,
    constraints: Checked<&Constraints<'p>>,
) -> Checked<Length<'p>> {
    match kind {
        _ if matches!(medium, Medium::Varint(_)) => Ok(Length::Varint),
        LengthKind::Explicit => explicit(lookup, medium),
        LengthKind::Implicit => implicit(lookup, medium, constraints),
        LengthKind::Prefixed => {
            let units = units(lookup, medium);
            prefix::plan(lookup, input, units)
        }
        LengthKind::Pattern => {
            let value = lookup.text(Property::LengthPattern)?;
            let origin = lookup.origin_of(Property::LengthPattern);
            regex::plan_java(lookup, value, origin).map(Length::Pattern)
        }
        LengthKind::Delimited | LengthKind::EndOfParent if !medium.has_free_length() => {
            let message = format!(
                "`lengthKind` cannot be `{}` for {medium}; give it a `length`",
                kind.word()
            );
            Err(lookup.error(Property::LengthKind, message))
        }
        LengthKind::Delimited => Ok(Length::Delimited),
        LengthKind::EndOfParent => Ok(Length::EndOfParent),
    }
}

/// The units of a specified length.
pub(super) fn units_of(length: Length<'_>) -> Option<LengthUnits> {
    match length {
        Length::Specified { units, .. } | Length::Prefixed { units, .. } => Some(units),
        _ => None,
    }
}

/// A length in bits, where it is constant and not in characters.
pub(super) fn constant_bits(length: Length<'_>) -> Option<u64> {
    let Length::Specified {
        length: Prop::Const(count),
        units,
    } = length
    else {
        return None;
    };
    match units {
        LengthUnits::Bits => Some(count),
        LengthUnits::Bytes => Some(count.saturating_mul(8)),
        LengthUnits::Characters => None,
    }
}

/// Bits are allowed for every type, as in Daffodil.
fn units(lookup: &mut Lookup<'_, '_>, medium: Medium) -> Checked<LengthUnits> {
    let units = lookup.keyword(Property::LengthUnits)?;
    if units == LengthUnits::Characters && !matches!(medium, Medium::Text(_) | Medium::Complex) {
        let message = format!("`lengthUnits` must be `bytes` or `bits` for {medium}");
        return Err(lookup.error(Property::LengthUnits, message));
    }
    Ok(units)
}

fn explicit<'p>(lookup: &mut Lookup<'_, 'p>, medium: Medium) -> Checked<Length<'p>> {
    let length = lookup.computable(Property::Length, SimpleType::Long, parse_count);
    let units = units(lookup, medium);
    let length = Length::Specified {
        length: length?,
        units: units?,
    };
    let is_computed_in_bits = matches!(
        length,
        Length::Specified {
            length: Prop::Computed(_),
            units: LengthUnits::Bits
        }
    );
    if is_computed_in_bits && matches!(medium, Medium::Word(..)) {
        let message = format!("a computed length of {medium} must be in bytes");
        return Err(lookup.error(Property::LengthUnits, message));
    }
    if let Some(bits) = constant_bits(length)
        && let Some(allowed) = bits_needed(medium, bits)
    {
        let message = format!("the length of {medium} must be {allowed}, not {bits} bits");
        return Err(lookup.error(Property::Length, message));
    }
    Ok(length)
}

/// The lengths that a binary boolean or calendar may have, if `bits` is not among them (section
/// 12.3.7.2). Numbers have a check of their own, which also serves computed lengths.
fn bits_needed(medium: Medium, bits: u64) -> Option<String> {
    match medium {
        Medium::BaseTwo(SimpleType::Boolean) if !(1..=32).contains(&bits) => {
            Some("from 1 to 32 bits".to_owned())
        }
        Medium::Word(ty, exact) if ty.is_calendar() && bits != exact => {
            Some(format!("{exact} bits"))
        }
        Medium::Packed(ty) if ty.is_calendar() && !bits.is_multiple_of(4) => {
            Some("a multiple of 4 bits".to_owned())
        }
        _ => None,
    }
}

fn implicit<'p>(
    lookup: &mut Lookup<'_, 'p>,
    medium: Medium,
    constraints: Checked<&Constraints<'p>>,
) -> Checked<Length<'p>> {
    let (count, units) = match (medium, medium.natural_bits()) {
        (Medium::Complex, _) => return Ok(Length::Content),
        (_, Some(bits)) => (bits / 8, LengthUnits::Bytes),
        (Medium::HexBinary, _) => (from_facets(lookup, constraints?)?, LengthUnits::Bytes),
        (Medium::Text(SimpleType::String), _) => {
            let units = string_units(lookup);
            (from_facets(lookup, constraints?)?, units?)
        }
        (Medium::Text(SimpleType::Boolean), _) => {
            (boolean::implicit_length(lookup)?, LengthUnits::Characters)
        }
        _ => {
            let message = format!("{medium} has no implicit length; give it another `lengthKind`");
            return Err(lookup.error(Property::LengthKind, message));
        }
    };
    let length = Prop::Const(count);
    Ok(Length::Specified { length, units })
}

fn from_facets(lookup: &mut Lookup<'_, '_>, constraints: &Constraints<'_>) -> Checked<u64> {
    match (constraints.min_length(), constraints.max_length()) {
        (Some(min), Some(max)) if min == max => Ok(max),
        _ => {
            let message = "an implicit length needs the facets `minLength` and `maxLength`, \
                           with the same value";
            Err(lookup.error_at(lookup.origin(), message))
        }
    }
}

fn string_units(lookup: &mut Lookup<'_, '_>) -> Checked<LengthUnits> {
    if lookup.keyword::<LengthUnits>(Property::LengthUnits)? != LengthUnits::Bytes {
        return Ok(LengthUnits::Characters);
    }
    let charset = charset::plan(lookup)?;
    charset::check_facets_in_bytes(lookup, charset, "a string of implicit length");
    Ok(LengthUnits::Bytes)
}
