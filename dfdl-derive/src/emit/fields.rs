//! The methods of `Fields`, through which a value is read.

use proc_macro2::{Literal, TokenStream};
use quote::quote;

use super::codec::codec;
use super::plans::plan_of;
use crate::model::{Container, Content, Conversion, Group, Member, Repetition, Storage};

/// With so many optional members and arrays, a struct tells at once which are absent.
const FEWEST_SPARSE: usize = 3;

#[derive(Default)]
struct Arms {
    count: TokenStream,
    get: TokenStream,
    rep_value: TokenStream,
    /// The terms of `Fields::absent`.
    absent: Vec<TokenStream>,
}

pub fn methods(container: &Container<'_>) -> TokenStream {
    let own = &container.groups[0];
    let mut arms = Arms::default();
    arms.add(container, own, None);
    let Arms {
        count,
        get,
        rep_value,
        absent,
    } = arms;
    let members = Literal::usize_unsuffixed(own.members.len());
    let mut methods = if own.is_choice {
        let variants = own.members.iter().map(|member| member.variant);
        let indexes = (0..own.members.len()).map(Literal::usize_unsuffixed);
        quote! {
            fn count(&self, __m: __d::usize) -> __d::usize {
                match (self, __m) { #count _ => (__m >= #members || __m == __d::Fields::branch(self)) as __d::usize }
            }
            fn get(&self, __m: __d::usize, __i: __d::usize) -> __d::View<'_> {
                match (self, __m, __i) { #get _ => __d::View::Blank }
            }
            fn branch(&self) -> __d::usize {
                match *self { #(Self::#variants { .. } => #indexes,)* }
            }
        }
    } else {
        quote! {
            fn count(&self, __m: __d::usize) -> __d::usize {
                match __m { #count _ => 1 }
            }
            fn get(&self, __m: __d::usize, __i: __d::usize) -> __d::View<'_> {
                match (__m, __i) { #get _ => __d::View::Blank }
            }
        }
    };
    if absent.len() >= FEWEST_SPARSE && !own.is_choice {
        methods.extend(quote!(fn absent(&self) -> __d::u64 { #(#absent)|* }));
    }
    if !rep_value.is_empty() {
        methods.extend(quote! {
            fn rep_value(&self, __m: __d::usize, __v: &__d::Value<'_>) -> __d::Option<__d::i128> {
                match __m { #rep_value _ => __d::None }
            }
        });
    }
    methods
}

impl Arms {
    /// Adds the members of a group, which lies in `variant` if it is not the type's own.
    fn add(&mut self, container: &Container<'_>, group: &Group<'_>, variant: Option<&syn::Ident>) {
        for (index, member) in group.members.iter().enumerate() {
            let (position, index) = (
                group.base + index,
                Literal::usize_unsuffixed(group.base + index),
            );
            let variant = member.variant.or(variant);
            match (&member.field, member.inline) {
                (Some((field, storage)), _) => {
                    let (pattern, place) = match variant {
                        Some(variant) => (
                            Some(quote!(Self::#variant { #field: __v, .. },)),
                            quote!((*__v)),
                        ),
                        None => (None, quote!(self.#field)),
                    };
                    if storage.repetition != Repetition::Once && !storage.hidden && position < 64 {
                        self.absent
                            .push(quote!(((#place.as_slice().is_empty() as __d::u64) << #index)));
                    }
                    self.add_field(member, storage, &index, pattern, &place);
                }
                (None, Some(inline)) if member.variant.is_none() => {
                    let pattern = variant.map(|variant| quote!(Self::#variant { .. },));
                    let plan = plan_of(inline);
                    self.get
                        .extend(quote!((#pattern #index, 0) => __d::Content::view(#plan, &(), 0),));
                }
                (None, Some(inline)) => {
                    let (plan, inner) = (plan_of(inline), &container.groups[inline]);
                    let base = Literal::usize_unsuffixed(inner.base);
                    self.get.extend(quote!((Self::#variant { .. }, #index, 0) => __d::Content::view(#plan, self, #base),));
                    self.add(container, inner, variant);
                }
                (None, None) => {}
            }
        }
    }

    fn add_field(
        &mut self,
        member: &Member<'_>,
        storage: &Storage<'_>,
        index: &Literal,
        variant: Option<TokenStream>,
        place: &TokenStream,
    ) {
        let items = match (storage.hidden, storage.repetition) {
            (false, Repetition::Once) => None,
            (false, _) | (true, Repetition::Once) => Some(quote!(#place.as_slice())),
            (true, _) => Some(quote!(#place.get().map_or(&[][..], |__h| __h.as_slice()))),
        };
        if let Some(items) = &items {
            let pattern = if variant.is_some() {
                quote!((#variant #index))
            } else {
                quote!(#index)
            };
            self.count.extend(quote!(#pattern => #items.len(),));
        }
        let codec = codec(member, storage);
        self.get.extend(match (member.inline.map(plan_of), items) {
            (Some(plan), _) => quote!((#variant #index, 0) => { let _ = &#place; __d::Content::view(#plan, &(), 0) }),
            (None, None) => {
                quote!((#variant #index, 0) => <#codec as __d::Show<_>>::view(&#place),)
            }
            (None, Some(items)) => {
                quote!((#variant #index, _) => <#codec as __d::Show<_>>::item(#items, __i),)
            }
        });
        if let Content::Simple(_, Conversion::Enumerated) = storage.content {
            let value = storage.value;
            self.rep_value
                .extend(quote!(#index => __d::Enumerated::rep_value::<#value>(__v),));
        }
    }
}
