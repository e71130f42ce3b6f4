//! The statics that hold a type's plans.

use dfdl_model::constant::Const;
use dfdl_model::value::SimpleType;
use proc_macro2::{Literal, TokenStream};
use quote::{format_ident, quote, quote_spanned};
use syn::spanned::Spanned;

use super::codec::value_codec;
use super::constant::{Constants, Names};
use super::generics::Generics;
use crate::attribute::Reader;
use crate::model::{Container, Content, Conversion, Family, Group, Member};

/// The plan of the group with this index.
pub fn plan_of(index: usize) -> TokenStream {
    let index = Literal::usize_unsuffixed(index);
    quote!(&__PLANS[#index])
}

/// Defines `__PLANS`. What it takes from the user's scope is named apart, where no name of the
/// plan's types can shadow it.
pub fn statics(
    container: &Container<'_>,

    mut values: Vec<Const>,
    generics: &Generics<'_>,
    reader: &Reader<'_>,
) -> TokenStream {
    let (mut constants, mut links, mut text) = (Constants::new(), Vec::new(), String::from("["));
    let mut types = Vec::new();
    for (group, value) in container.groups.iter().zip(&mut values) {
        ask_field_types(container, group, value);
        let mut named = Vec::new();
        for member in &group.members {
            if let Some(ty) = derived_type(member, generics).filter(|_| member.is_plain_field) {
                let index = types.len();
                named.extend([
                    format!("__TYPES[{index}]"),
                    format!("__TYPES[{index}].link()"),
                ]);
                types.push(ty);
            } else if let Some(link) = link(member, generics) {
                named.push(format!("__LINKS[{}]", links.len()));
                links.push(link);
            } else {
                named.push("Link::None".to_owned());
            }
        }
        let mut members = named.into_iter();
        let user_item = |item: &str| format!("__ITEM{item}");
        let mut names = Names {
            links: &mut members,
            user_item: &user_item,
        };
        constants.write(value, &mut names, &mut text);
        text.push(',');
    }
    text.push(']');
    let initializer: TokenStream = constants
        .finish(&text)
        .parse()
        .expect("a plan is written as valid tokens");
    let (plan_count, link_count) = (values.len(), links.len());
    let mut output =
        quote!(static __PLANS: [__d::plan::Group<'static>; #plan_count] = #initializer;);
    if !links.is_empty() {
        output.extend(quote! {
            static __LINKS: [__d::plan::Link<'static>; #link_count] = [#(__d::plan::Link::#links),*];
        });
    }
    if !types.is_empty() {
        let count = types.len();
        output.extend(quote!(static __TYPES: [__d::FieldType; #count] = [#(__d::FieldType::of::<#types>()),*];));
    }
    for (index, path) in reader.user_items.iter().enumerate() {
        let name = format_ident!("__ITEM{index}");
        output.extend(match reader.layers.iter().any(|layer| layer.1 == index) {
            true => {
                let ty = format_ident!("__Layer{index}");
                quote!(type #ty = #path; const #name: __d::UserLayer = __d::layer_of::<#ty>;)
            }
            false => quote!(const #name: __d::UserFunction = |__a| __d::call_function(#path, __a);),
        });
    }
    output
}

/// Passes the element of each field of a derived type through `element_of`, with a link for that type.
fn ask_field_types(container: &Container<'_>, group: &Group<'_>, plan: &mut Const) {
    let Some(Const::Slice(planned)) = field_of(plan, "members") else {
        return;
    };
    for (member, planned) in group.members.iter().zip(planned) {
        let ty = member.derived_type().filter(|_| member.is_plain_field);
        let (Some(ty), Some(Const::Some(element))) = (ty, field_of(planned, "element")) else {
            continue;
        };
        let names = [
            member.path(container),
            quote!(#ty).to_string().replace(' ', ""),
        ];
        let arguments = [std::mem::replace(&mut **element, Const::None), Const::Link]
            .into_iter()
            .chain(names.map(Const::Str));
        **element = Const::Ref(Box::new(Const::Call(
            "__d::element_of",
            arguments.collect(),
        )));
    }
}

/// The error for a member whose value an expression reads, if its type turns out to be a group.
pub fn refuse_group(
    container: &Container<'_>,
    member: &Member<'_>,
    generics: &Generics<'_>,
) -> Option<TokenStream> {
    let (ty, span) = (
        derived_type(member, generics)?,
        member.derived_type()?.span(),
    );
    let message = format!(
        "an expression needs a simple value, but `{}` is a complex element; name one of its fields, as in `{}/field`",
        member.path(container),
        member.name.local
    );
    let refusal = quote_spanned!(span=> __d::panic!("{}", #message));
    Some(
        quote!(const _: () = if let __d::FieldType::Group(_) = __d::FieldType::of::<#ty>() { #refusal };),
    )
}

fn field_of<'c>(value: &'c mut Const, name: &str) -> Option<&'c mut Const> {
    let Const::Struct(_, fields) = value else {
        return None;
    };
    fields
        .iter_mut()
        .find(|field| field.0 == name)
        .map(|field| &mut field.1)
}

/// The variant of `Link` for a member that has a plan or a conversion, and is not generic.
fn link(member: &Member<'_>, generics: &Generics<'_>) -> Option<TokenStream> {
    if let Some(inline) = member.inline {
        let plan = plan_of(inline);
        return Some(quote!(Derived(|| #plan)));
    }
    match derived_type(member, generics) {
        Some(ty) => Some(quote!(Derived(<#ty as __d::DfdlUnparse>::plan))),
        None => conversion(member, generics),
    }
}

/// The link of a simple member whose Rust type does not keep each value of its simple type as it is.
fn conversion(member: &Member<'_>, generics: &Generics<'_>) -> Option<TokenStream> {
    let storage = member.storage()?;
    let Content::Simple(_, conversion) = &storage.content else {
        return None;
    };
    let is_exact = matches!(conversion, Conversion::Native(native) if native.family != Family::Other
        || native.ty.is_integer() || native.ty == SimpleType::Decimal);
    let (value, codec) = (storage.value, value_codec(member, storage));
    let arguments = generics
        .unborrowed(quote!(#value, #codec))
        .filter(|_| !is_exact)?;
    Some(quote!(Converted(__d::as_stored::<#arguments>)))
}

/// The type of a member's content as a static can name it, unless that is simple or generic.
pub fn derived_type(member: &Member<'_>, generics: &Generics<'_>) -> Option<TokenStream> {
    let storage = member
        .storage()
        .filter(|storage| matches!(storage.content, Content::Complex))?;
    generics.outside_impl(storage.value)
}
