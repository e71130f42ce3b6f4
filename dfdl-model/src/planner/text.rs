//! What all text values share: padding, truncation and escapes (sections 13.2 to 13.4).

use super::facets::Constraints;
use super::{ElementInput, boolean, charset, escape, length};
use crate::diagnostic::Checked;
use crate::plan::*;
use crate::property::{Lookup, Property};
use crate::{calendar, number};

pub(super) fn plan<'p>(
    lookup: &mut Lookup<'_, 'p>,
    input: &ElementInput<'p>,
    ty: SimpleType,
    length: Checked<Length<'p>>,
    constraints: Checked<&Constraints<'p>>,
) -> Checked<&'p Text<'p>> {
    if lookup.optional_yes(Property::TextBidi) == Ok(true) {
        let message = "`textBidi` must be `no`: DFDL 1.0 has withdrawn bidirectional text";
        lookup.error(Property::TextBidi, message);
    }
    let form = match ty {
        SimpleType::String => Ok(TextForm::String),
        SimpleType::Boolean => boolean::plan_text(lookup, length),
        _ if ty.is_calendar() => calendar::plan_text_calendar(lookup, ty).map(TextForm::Calendar),
        _ => number::plan_text(lookup, ty).map(TextForm::Number),
    };
    let length = length?;
    let padding = padding(lookup, ty, length, constraints);
    let truncate = truncation(lookup, ty, length);
    let escape = match length {
        Length::Delimited => escape::plan(lookup, input.escape_scheme.as_ref()),
        _ => Ok(None),
    };
    Ok(lookup.alloc(Text {
        form: form?,
        padding: padding?,
        truncate: truncate?,
        escape: escape?,
    }))
}

/// The properties for the pad character and the justification of a type.
fn padding_properties(ty: SimpleType) -> (Property, Property) {
    use Property::*;
    match ty {
        SimpleType::String => (TextStringPadCharacter, TextStringJustification),
        SimpleType::Boolean => (TextBooleanPadCharacter, TextBooleanJustification),
        _ if ty.is_calendar() => (TextCalendarPadCharacter, TextCalendarJustification),
        _ => (TextNumberPadCharacter, TextNumberJustification),
    }
}

fn padding<'p>(
    lookup: &mut Lookup<'_, 'p>,
    ty: SimpleType,
    length: Length<'p>,
    constraints: Checked<&Constraints<'p>>,
) -> Checked<Option<Padding>> {
    let [pad, trim] = [Property::TextPadKind, Property::TextTrimKind]
        .map(|property| Ok(lookup.keyword::<PadKind>(property)? == PadKind::PadChar));
    let (pad, trim) = (pad?, trim?);
    if !pad && !trim {
        return Ok(None);
    }
    let (character, justification) = padding_properties(ty);
    let justification = lookup.keyword(justification);
    let (charset, units) = (charset::plan(lookup)?, length::units_of(length));
    let unit = charset::repeated_unit(lookup, character, charset, units);
    let is_constant = matches!(
        length,
        Length::Specified {
            length: Prop::Const(_),
            ..
        }
    );
    let min_length = match ty {
        _ if !pad => 0,
        SimpleType::String => constraints?.min_length().unwrap_or(0),
        _ if is_constant => 0,
        _ => lookup.count(Property::TextOutputMinLength)?,
    };
    if ty == SimpleType::String && min_length > 0 && units == Some(LengthUnits::Bytes) {
        charset::check_facets_in_bytes(lookup, charset, "a padded string with a `minLength`");
    }
    Ok(Some(Padding {
        unit: unit?,
        justification: justification?,
        pad,
        trim,
        min_length,
    }))
}

fn truncation(
    lookup: &mut Lookup<'_, '_>,
    ty: SimpleType,
    length: Length<'_>,
) -> Checked<Option<Justification>> {
    let truncates = ty == SimpleType::String
        && matches!(length, Length::Specified { .. })
        && lookup.yes(Property::TruncateSpecifiedLengthString)?;
    (truncates.then(|| lookup.keyword(Property::TextStringJustification))).transpose()
}
