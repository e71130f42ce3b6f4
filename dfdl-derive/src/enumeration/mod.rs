//! Enums as simple types: those that derive `DfdlEnum`, and in `number` those with an integer `repr`.

pub mod number;
mod values;

use proc_macro2::TokenStream;
use quote::quote;

use crate::attribute::{Item, Key, Placement, Reader};
use crate::model::Renaming;
use crate::{emit, format};
use values::Values;

/// `#[derive(DfdlEnum)]`
pub fn derive<'p>(item: &'p Item<'p>, reader: &mut Reader<'p>) -> TokenStream {
    let attributes = reader.read_at(&item.entries, Placement::ENUMERATION);
    let renaming = Renaming::read(attributes.own_text(Key::RenameAll), reader);
    let mut values = Values::read(item, renaming, None, reader);
    let ty = attributes
        .text(Key::SimpleType)
        .and_then(|ty| reader.simple_type(ty));
    let is_numbered = ty.is_some_and(|ty| ty.is_integer());
    if let Some((other, kept)) = values.other {
        let is_digits = |name: &str| name.parse::<i128>().is_ok();
        if is_numbered && !kept.is_integer() {
            reader.report.error_at(
                other.span(),
                "the values are integers, so `other` must keep an integer",
            );
        } else if !is_numbered && kept.is_integer() && values.names().any(is_digits) {
            let message = "the infoset shows what `other` keeps as digits, so no variant can have digits as its name";
            reader.report.error_at(other.span(), message);
        }
    }
    let facet = values.facet(is_numbered);
    let facet = facet.filter(|_| !attributes.has(Key::Enumeration) && !reader.report.has_errors());
    let omitted = ["crate", "rename_all", "renameAll"];
    let mut output = format::define(item, reader, &omitted, quote!(enumerated, #facet));
    if reader.report.has_errors() {
        values = Values::default();
    }
    let (core, enumeration, outline) = (
        item.core_path(),
        values.implement(item.input, false),
        emit::empty_outline(item),
    );
    let (name, (parameters, arguments, _)) =
        (&item.input.ident, item.input.generics.split_for_impl());
    output.extend(quote! {
        const _: () = {
            use #core::__private as __d;

            #enumeration
            #outline
            #[automatically_derived]
            impl #parameters __d::NeedsRef for #name #arguments {}
        };
    });
    output
}
