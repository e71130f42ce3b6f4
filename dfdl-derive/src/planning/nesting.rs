//! Warnings about a nested type that does not suit the type around it, as it inherits nothing.
//!
//! Neither derive sees the other type. So the nested type defines a deprecated constant, and the
//! one around it names that. Types with nothing to warn of have the constant from `Suitable`.

use dfdl_model::plan::{Element, Length, LengthUnits, SimpleType};
use dfdl_model::property::Property;
use proc_macro2::TokenStream;
use quote::{quote, quote_spanned};
use syn::spanned::Spanned;

use super::Plan;
use crate::model::Container;

/// The constants that this type names on its members' types, each with that type and for a static.
pub fn checks(
    container: &Container<'_>,
    name_of: impl Fn(&syn::Type) -> Option<TokenStream>,
) -> TokenStream {
    let says = |property, value| {
        let mut layers = container.groups[0].attributes.scope();
        layers
            .find_map(|layer| layer.properties.get(property))
            .is_some_and(|it| it.value == value)
    };
    if !says(Property::Representation, "binary") || container.item.allows_warnings() {
        return TokenStream::new();
    }
    let is_little = says(Property::ByteOrder, "littleEndian")
        || says(Property::BitOrder, "leastSignificantBitFirst");
    let members = container.groups.iter().flat_map(|group| &group.members);
    let mut named = TokenStream::new();
    for ty in members.filter_map(|member| member.derived_type()) {
        let Some(name) = name_of(ty) else { continue };
        named.extend(quote_spanned!(ty.span()=> <#name>::__IN_BINARY,));
        named.extend(is_little.then(|| quote_spanned!(ty.span()=> <#name>::__IN_LITTLE_ENDIAN,)));
    }
    if named.is_empty() {
        return named;
    }
    quote!(const _: &[()] = { #[allow(unused_imports)] use __d::Suitable as _; &[#named] };)
}

/// The deprecated constant of a type with no attributes whose numbers were surely meant to be binary.
pub fn warning(container: &Container<'_>, plans: &[Plan<'_>]) -> Option<TokenStream> {
    let is_text_by_default = |element: &Element<'_>| {
        let is_number = element
            .simple
            .is_some_and(|it| it.ty.is_numeric() || it.ty == SimpleType::Boolean);
        let is_open = matches!(element.length, Length::Delimited) && element.framing.is_empty();
        is_number
            && element.is_text()
            && (is_open
                || matches!(
                    element.length,
                    Length::Specified {
                        units: LengthUnits::Bits,
                        ..
                    }
                ))
    };
    if container
        .item
        .entries
        .iter()
        .any(|entry| !matches!(&*entry.name, "crate" | "direct"))
    {
        return None;
    }
    let groups = container.groups.iter().zip(plans);
    let mut members = groups.flat_map(|(group, plan)| group.members.iter().zip(plan.members));
    let (member, _) = members.find(|(member, planned)| {
        let mut written = member.attributes.chain();
        written.all(|layer| layer.properties.get(Property::Representation).is_none())
            && planned.element.is_some_and(is_text_by_default)
    })?;
    let (name, field) = (&container.item.input.ident, member.name.local);
    let note = format!(
        "`{name}` has `{field}` as text inside a binary type, since nested types inherit nothing; \
         give `{name}` the attribute `#[dfdl(representation = \"binary\")]`, or `\"text\"` if that is meant"
    );
    Some(quote!(
        #[doc(hidden)]
        #[deprecated(note = #note)]
        pub const __IN_BINARY: () = ();
    ))
}
