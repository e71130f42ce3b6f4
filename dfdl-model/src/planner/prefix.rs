//! Length prefixes (section 12.3.4).

use super::{Content, ElementInput, element};
use crate::diagnostic::{Checked, Reported};
use crate::plan::*;
use crate::property::{Lookup, Property, is_expression};

pub(super) fn plan<'p>(
    lookup: &mut Lookup<'_, 'p>,
    input: &ElementInput<'p>,
    units: Checked<LengthUnits>,
) -> Checked<Length<'p>> {
    let includes_prefix = lookup.yes(Property::PrefixIncludesPrefixLength);
    lookup.optional(Property::PrefixLengthType);
    let Some(ty) = input.prefix.as_deref() else {
        lookup.text(Property::PrefixLengthType)?;
        return Err(lookup.invalid(Property::PrefixLengthType, "it must name a simple type"));
    };
    check_type(lookup, ty)?;
    let mut inner = lookup.nested(&ty.properties, ty.origin);
    let (prefix, _) = element::plan(&mut inner, ty)?;
    let (includes_prefix, units) = (includes_prefix?, units?);
    if includes_prefix
        && matches!(prefix.length, Length::Specified { .. })
        && inner.keyword::<LengthUnits>(Property::LengthUnits)? != units
    {
        let message =
            "a prefix that includes its own length must have the `lengthUnits` of its element";
        return Err(lookup.error(Property::PrefixIncludesPrefixLength, message));
    }
    Ok(Length::Prefixed {
        prefix,
        includes_prefix,
        units,
    })
}

fn value_of<'p>(ty: &ElementInput<'p>, property: Property) -> Option<&'p str> {
    ty.properties.get(property).map(|found| found.value)
}

fn check_type(lookup: &mut Lookup<'_, '_>, ty: &ElementInput<'_>) -> Checked<()> {
    use Property::*;
    let mut faults = Vec::new();
    if !matches!(&ty.content, Content::Simple(simple) if simple.ty.is_integer()) {
        faults.push("a type that is not an integer".to_owned());
    }
    if !ty.statements.is_empty() {
        faults.push("an assert, a discriminator or a `setVariable`".to_owned());
    }
    match value_of(ty, LengthKind) {
        Some(kind @ ("delimited" | "endOfParent" | "pattern")) => {
            faults.push(format!("the `lengthKind` `{kind}`"));
        }
        Some("explicit") if value_of(ty, Length).is_some_and(is_expression) => {
            faults.push("a `length` that is an expression".to_owned());
        }
        Some("prefixed") if is_nested_too_deep(ty) => {
            faults.push("a prefix that has a prefix in turn".to_owned());
        }
        _ => {}
    }
    let allowed: [(Property, &[&str]); 7] = [
        (InputValueCalc, &[]),
        (OutputValueCalc, &[]),
        (Initiator, &[""]),
        (Terminator, &[""]),
        (Alignment, &["1", "implicit"]),
        (LeadingSkip, &["0"]),
        (TrailingSkip, &["0"]),
    ];
    for (property, values) in allowed {
        if let Some(value) = value_of(ty, property).filter(|value| !values.contains(value)) {
            faults.push(format!("the `{}` `{value}`", property.name()));
        }
    }
    for fault in &faults {
        lookup.error(
            PrefixLengthType,
            format!("a length prefix cannot have {fault}"),
        );
    }
    if faults.is_empty() {
        Ok(())
    } else {
        Err(Reported)
    }
}

fn is_nested_too_deep(ty: &ElementInput<'_>) -> bool {
    let inner = ty.prefix.as_deref();
    inner.is_some_and(|inner| value_of(inner, Property::LengthKind) == Some("prefixed"))
}
