//! The codec of each member, and what it asks of the type parameters.

use dfdl_model::value::SimpleType;
use proc_macro2::{Literal, TokenStream};
use quote::{format_ident, quote};

use super::generics::Generics;
use crate::model::{Content, Conversion, Member, Repetition, Storage, Wrapper};

/// The codec of the value inside any wrappers.
pub fn value_codec(member: &Member<'_>, storage: &Storage<'_>) -> TokenStream {
    match &storage.content {
        Content::Complex if member.is_plain_field => quote!(__d::Field),
        Content::Complex | Content::Unknown => quote!(__d::Complex),
        Content::Simple(_, Conversion::Numbered) => quote!(__d::Numbered),
        Content::Simple(_, Conversion::Bits(bits)) => {
            match bits.length.map(Literal::u64_unsuffixed) {
                Some(length) => quote!(__d::Bits<#length>),
                None => quote!(__d::Native),
            }
        }
        Content::Simple(ty, Conversion::Native(native))
            if native.ty == SimpleType::Decimal && ty.is_integer() =>
        {
            quote!(__d::Integral)
        }
        Content::Simple(_, Conversion::Native(_)) => quote!(__d::Native),
        Content::Simple(_, Conversion::Enumerated) => quote!(__d::Enumerated),
        Content::Simple(
            _,
            Conversion::User {
                carrier,
                module: None,
                ..
            },
        ) => quote!(__d::Via<#carrier>),
        Content::Simple(_, Conversion::User { .. }) => {
            let name = module_codec_name(member);
            quote!(#name<Self>)
        }
    }
}

/// The codec of one occurrence.
pub fn codec(member: &Member<'_>, storage: &Storage<'_>) -> TokenStream {
    storage.wrappers.iter().rfold(
        value_codec(member, storage),
        |inner, wrapper| match wrapper {
            Wrapper::Nillable => quote!(__d::OrNil<#inner>),
            Wrapper::Box => quote!(__d::Boxed<#inner>),
        },
    )
}

fn module_codec_name(member: &Member<'_>) -> syn::Ident {
    format_ident!("__With{}", member.origin.0)
}

/// Defines the codec of a member that has `with`.
pub fn module_codec(member: &Member<'_>, generics: &Generics<'_>) -> Option<TokenStream> {
    let Storage {
        value,
        content:
            Content::Simple(
                _,
                Conversion::User {
                    carrier,
                    module: Some(module),
                    ..
                },
            ),
        ..
    } = member.storage()?
    else {
        return None;
    };
    let (name, owner) = (module_codec_name(member), generics.own_type());
    let codec = quote!(#name<#owner>);
    let show = generics.header(false, quote!(__d::Show<#value>), &codec);
    let make = generics.header(true, quote!(__d::Make<'__de, #value>), &codec);
    Some(quote! {
        struct #name<__T>(__d::PhantomData<__T>);
        #show {
            fn view<'__v>(__v: &'__v #value) -> __d::View<'__v> {
                __d::carried::<#carrier>(#module::unparse(__v))
            }
        }
        #make {
            fn simple(__v: __d::Input<'__de>) -> __d::Result<#value, __d::Fault> {
                __d::converted(__v, |__c: #carrier| #module::parse(__c))
            }
        }
    })
}

/// Adds what a member needs of the type parameters in its type.
pub fn add_bounds(member: &Member<'_>, generics: &mut Generics<'_>) {
    let Some(storage) = member
        .storage()
        .filter(|storage| generics.varies(storage.value))
    else {
        return;
    };
    let value = storage.value;
    let may_recurse =
        storage.repetition == Repetition::Vec || storage.wrappers.contains(&Wrapper::Box);
    match &storage.content {
        // A bound on a type that holds this one could never be proved.
        Content::Complex if may_recurse => {
            for parameter in generics.parameters_in(value) {
                generics
                    .show_bounds
                    .push(quote!(#parameter: __d::DfdlUnparse));
                generics
                    .make_bounds
                    .push(quote!(#parameter: __d::DfdlParse<'__de>));
            }
        }
        Content::Complex => {
            generics.show_bounds.push(quote!(#value: __d::DfdlUnparse));
            generics
                .make_bounds
                .push(quote!(#value: __d::DfdlParse<'__de>));
        }
        Content::Simple(_, Conversion::Enumerated | Conversion::Numbered) => {
            generics.show_bounds.push(quote!(#value: __d::Enumeration))
        }
        Content::Simple(
            _,
            Conversion::User {
                carrier,
                module: None,
                ..
            },
        ) => {
            generics
                .show_bounds
                .push(quote!(__d::Via<#carrier>: __d::Show<#value>));
            generics
                .make_bounds
                .push(quote!(__d::Via<#carrier>: __d::Make<'__de, #value>));
        }
        _ => {}
    }
}
