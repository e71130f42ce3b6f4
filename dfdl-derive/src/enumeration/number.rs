//! `#[derive(Dfdl)]` on an enum with an integer `repr`, whose variants only their numbers tell apart.
//!
//! The enum's attributes go to a hidden document of one integer, whose plan and direct code it uses.

use heck::ToSnakeCase;
use proc_macro2::{Ident, TokenStream, TokenTree};
use quote::{quote, quote_spanned};

use super::values::Values;
use crate::attribute::entry::Entry;
use crate::attribute::{Item, Reader};
use crate::emit;
use crate::model::{Native, Renaming, rust_name};

/// The keys that describe the document. Every other describes the integer.
const KEYS_OF_TYPE: [&str; 9] = [
    "crate",
    "direct",
    "format",
    "function",
    "name",
    "namespace",
    "skip_byte_order_mark",
    "strict_parse",
    "strict_unparse",
];

fn has_key(entries: &[Entry], keys: &[&str]) -> bool {
    entries
        .iter()
        .any(|entry| keys.contains(&entry.name.to_snake_case().as_str()))
}

/// The type of the integer that an enum stands for, unless it is a choice.
pub fn repr(item: &Item<'_>) -> Option<Ident> {
    let lists = item
        .input
        .attrs
        .iter()
        .filter(|attribute| attribute.path().is_ident("repr"));
    let mut words = lists
        .filter_map(|list| list.meta.require_list().ok())
        .flat_map(|list| list.tokens.clone());
    let repr = words.find_map(|word| match word {
        TokenTree::Ident(word) => Native::of(&syn::parse_quote!(#word))?
            .ty
            .is_integer()
            .then_some(word),
        _ => None,
    })?;
    let is_value = |variant: &crate::attribute::Variant<'_>| {
        let is_plain = |entry| {
            has_key(
                std::slice::from_ref(entry),
                &["name", "rep_values", "rep_value_ranges"],
            )
        };
        has_key(&variant.entries, &["other"])
            || variant.fields.is_empty() && variant.entries.iter().all(is_plain)
    };
    let is_dispatched = has_key(&item.entries, &["choice_dispatch_key", "choice"]);
    (!item.variants.is_empty() && item.variants.iter().all(is_value) && !is_dispatched)
        .then_some(repr)
}

pub fn derive<'p>(item: &'p Item<'p>, repr: &Ident, reader: &mut Reader<'p>) -> TokenStream {
    let values = Values::read(item, Renaming::default(), Some(repr), reader);
    if let Some((other, _)) = values.other.filter(|(_, kept)| !kept.is_integer()) {
        let message =
            format!("the enum is an integer, so `other` keeps one, as in `{other}({repr})`");
        reader.report.error_at(other.span(), message);
    }
    let is_renaming = |entry: &Entry| entry.name.to_snake_case() == "rename_all";
    let names = item
        .variants
        .iter()
        .flat_map(|variant| &variant.entries)
        .filter(|entry| entry.name == "name");
    for entry in names.chain(item.entries.iter().filter(|entry| is_renaming(entry))) {
        let origin = reader.report.origin(entry.key.span());
        let message = "the infoset has this enum's number; for the names of its variants, derive `DfdlEnum` with a `rep_type`";
        reader
            .report
            .warn(origin, format!("`{}` has no effect: {message}", entry.name));
    }
    if reader.report.has_errors() {
        return emit::stubs(item);
    }
    let (name, core) = (&item.input.ident, item.core_path());
    let entries = item.entries.iter().filter(|entry| !is_renaming(entry));
    let (of_type, of_integer): (Vec<_>, Vec<_>) =
        entries.partition(|entry| has_key(std::slice::from_ref(entry), &KEYS_OF_TYPE));
    let root = (!has_key(&item.entries, &["name"]))
        .then(|| rust_name(name))
        .into_iter();
    let facet = values
        .facet(true)
        .filter(|_| !has_key(&item.entries, &["enumeration"]));
    let (enumeration, outline) = (
        values.implement(item.input, true),
        emit::empty_outline(item),
    );
    let (has_other, warning) = (values.other.is_some(), byte_order_warning(item, repr));
    let integer = quote_spanned!(name.span()=> #repr);
    quote! {
        const _: () = {
            use #core::__private as __d;
            use __d::direct as __x;

            #[derive(#core::Dfdl)]
            #[dfdl(document, group, representation = "binary", #(name = #root,)* #(#of_type)*)]
            struct __Number(#[dfdl(#facet #(#of_integer)*)] #integer);

            #enumeration
            #outline
            #warning

            #[automatically_derived]
            impl __d::Fields for #name {
                fn count(&self, _: __d::usize) -> __d::usize { 1 }

                #[inline(always)]
                fn get(&self, _: __d::usize, _: __d::usize) -> __d::View<'_> {
                    <__d::Numbered as __d::Show<_>>::view(self)
                }
            }

            #[automatically_derived]
            impl __d::DfdlUnparse for #name {
                const FIELD_TYPE: __d::FieldType = __d::FieldType::Number(__Number::__dfdl_outline().group);
                const DIRECT: __x::Direct = __d::direct_of_number(
                    <__Number as __d::DfdlUnparse>::DIRECT, __Number::__dfdl_outline().group, #has_other,
                );

                fn plan() -> &'static __d::plan::Group<'static> { <__Number as __d::DfdlUnparse>::plan() }

                #[inline(always)]
                fn write_direct<__L: __x::Link>(
                    __this: __d::Option<&Self>, __w: &mut __x::Writer<'_>, __s: &__x::Scope<'_, __L>, __e: &__x::Delimiters<'_>,
                ) -> __x::Step<()> {
                    let __n = __Number(__x::narrow(__x::known(__d::number_of(__x::known(__this)?))?)?);
                    __d::DfdlUnparse::write_direct(__d::Some(&__n), __w, __s, __e)
                }
            }

            #[automatically_derived]
            impl<'__de> __d::DfdlParse<'__de> for #name {
                fn build(_: __d::usize, __f: __d::FillSlots<'_, '__de>) -> __d::Res<Self> {
                    __d::branch::<Self, __d::Numbered, _>(__f, |__v| __v)
                }

                #[inline]
                fn from_simple(__v: __d::Input<'__de>) -> __d::Result<Self, __d::Fault> {
                    <__d::Numbered as __d::Make<'__de, Self>>::simple(__v)
                }

                #[inline(always)]
                fn read_direct<__L: __x::Link>(
                    __r: &mut __x::Reader<'__de, '_>, __s: &__x::Scope<'_, __L>, __e: &__x::Delimiters<'_>,
                ) -> __x::Step<Self> {
                    let __Number(__n) = __d::DfdlParse::read_direct(__r, __s, __e)?;
                    __x::known(__d::variant_of(__x::narrow(__n)?))
                }
            }
        };
    }
}

/// What a little-endian type that holds this enum is told, if the enum leaves its order unsaid.
fn byte_order_warning(item: &Item<'_>, repr: &Ident) -> Option<TokenStream> {
    let keys = [
        "byte_order",
        "bit_order",
        "binary_number_rep",
        "representation",
        "ref",
        "format",
    ];
    let name = &item.input.ident;
    let note = format!(
        "`{name}` is big-endian inside a little-endian type, since nested types inherit nothing; give it a `byte_order`"
    );
    (repr != "u8" && repr != "i8" && !has_key(&item.entries, &keys)).then(|| {
        quote!(impl #name { #[doc(hidden)] #[deprecated(note = #note)] pub const __IN_LITTLE_ENDIAN: () = (); })
    })
}
