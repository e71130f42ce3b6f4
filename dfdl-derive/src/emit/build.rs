//! `DfdlParse::build`, which moves what the slots have gathered into a value.

use proc_macro2::{Literal, TokenStream};
use quote::{format_ident, quote};

use super::codec::codec;
use crate::model::{Container, Group, Member, Repetition};

pub fn method(container: &Container<'_>) -> TokenStream {
    let own = &container.groups[0];
    let body = if own.is_choice {
        branches(container)
    } else {
        gather(&quote!(Self), &own.members, &own.skipped)
    };
    quote! {
        fn build(__b: __d::usize, __f: __d::FillSlots<'_, '__de>) -> __d::Res<Self> { #body }
    }
}

/// The fields of a struct variant are built as one more branch, after the variants themselves.
fn branches(container: &Container<'_>) -> TokenStream {
    let members = &container.groups[0].members;
    let mut arms = TokenStream::new();
    for (index, member) in members.iter().enumerate() {
        let variant = member.variant;
        let path = quote!(Self::#variant);
        let built = match (
            member.storage(),
            member.inline.map(|inline| &container.groups[inline]),
        ) {
            (Some(storage), _) if storage.repetition == Repetition::Once && !storage.hidden => {
                let codec = codec(member, storage);
                quote!(__d::branch::<_, #codec, _>(__f, #path))
            }
            (
                None,
                Some(Group {
                    members: fields,
                    skipped,
                    ..
                }),
            ) if fields.is_empty() => {
                quote!(__d::branch::<(), __d::Complex, _>(__f, |()| #path { #(#skipped: __d::Default::default()),* }))
            }
            (None, Some(group)) => {
                let key = Literal::usize_unsuffixed(members.len() + index);
                let fields = gather(&path, &group.members, &group.skipped);
                arms.extend(quote!(#key => { #fields }));
                quote!(__d::branch::<Self, __d::Variant<#key>, _>(__f, |__v| __v))
            }
            _ => gather(&path, std::slice::from_ref(member), &[]),
        };
        let index = Literal::usize_unsuffixed(index);
        arms.extend(quote!(#index => { #built }));
    }
    quote!(match __b { #arms _ => __d::Err(__d::Halt::Failed) })
}

/// Makes a slot for each member, has them filled, and builds the struct or variant at `path`.
fn gather(path: &TokenStream, members: &[Member<'_>], skipped: &[&syn::Member]) -> TokenStream {
    let (mut slots, mut definitions) = (Vec::new(), TokenStream::new());
    let (mut required, mut sources, mut fields) = (Vec::new(), Vec::new(), TokenStream::new());
    for (index, member) in members.iter().enumerate() {
        let slot = format_ident!("__{index}");
        slots.push(slot.clone());
        let Some((field, storage)) = &member.field else {
            definitions.extend(quote!(let mut #slot = __d::One::<(), __d::Complex>::empty();));
            continue;
        };
        let (item, codec) = (storage.item, codec(member, storage));
        let (kind, taken, may_lack) = match storage.repetition {
            Repetition::Once => (quote!(One), quote!(#slot.value), true),
            Repetition::Option => (quote!(One), quote!(#slot.value), false),
            Repetition::Vec => (quote!(Many), quote!(#slot.done.items), false),
            Repetition::Array(_) => (quote!(Many), quote!(#slot.into_array()), true),
        };
        definitions.extend(quote!(let mut #slot = __d::#kind::<#item, #codec>::empty();));
        fields.extend(match (storage.hidden, may_lack) {
            (true, true) => quote!(#field: __d::Hidden::holding(#taken),),
            (true, false) => quote!(#field: __d::Hidden::holding(__d::Some(#taken)),),
            (false, false) => quote!(#field: #taken,),
            (false, true) => {
                required.push(slot.clone());
                sources.push(taken);
                quote!(#field: #slot,)
            }
        });
    }
    quote! {
        #definitions
        match (__f(&mut [#(&mut #slots),*]), #(#sources),*) {
            (__d::Ok(()), #(__d::Some(#required)),*) => {
                __d::Ok(#path { #fields #(#skipped: __d::Default::default()),* })
            }
            (__r, ..) => __d::Err(__d::unbuilt(__r)),
        }
    }
}
