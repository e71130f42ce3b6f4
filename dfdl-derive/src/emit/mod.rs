//! The last stage: tokens.
//!
//! An expansion reaches everything that it needs, the standard library included, through `__d`, and
//! starts its own names with two underscores. So nothing that the user has named can get in its way.

mod build;
mod codec;
mod constant;
mod fields;
mod generics;
mod outline;
mod plans;

use dfdl_model::constant::ToConst;
use dfdl_model::plan;
use proc_macro2::TokenStream;
use quote::{quote, quote_spanned};

use crate::attribute::{Item, Reader};
use crate::model::Container;
use crate::planning::{Planned, nesting};

pub use codec::codec;
pub use generics::Generics;
pub use plans::plan_of;

pub fn impls(
    container: &Container<'_>,
    planned: &Planned<'_, '_>,
    reader: &Reader<'_>,
) -> TokenStream {
    let plans = &planned.plans;
    let members = || container.groups.iter().flat_map(|group| &group.members);
    let mut generics = Generics::new(container.item.input);
    members().for_each(|member| codec::add_bounds(member, &mut generics));
    let constants: Vec<_> = plans
        .iter()
        .map(|plan| plan::Group::to_const(plan))
        .collect();
    let mut items = outline::statics(container, &constants, &generics);
    items.extend(plans::statics(container, constants, &generics, reader));
    items.extend(
        (planned.read_as_numbers.iter())
            .filter_map(|member| plans::refuse_group(container, member, &generics)),
    );
    items.extend(nesting::checks(container, |ty| generics.outside_impl(ty)));
    if let Some(warning) = nesting::warning(container, plans) {
        let header = generics.inherent_header();
        items.extend(quote!(#header { #warning }));
    }
    items.extend(members().filter_map(|member| codec::module_codec(member, &generics)));
    let plan = plans::plan_of(0);
    let (message, span) = (quote!(__m), container.item.input.ident.span());
    let refusal = quote_spanned!(span=> __d::panic!("{}", #message.as_str()));
    let unparse = quote! {
        const PATHS_LEAD_SOMEWHERE: () = if let __d::Some(#message) = __OUTLINES[0].check_as_root() { #refusal };
        fn plan() -> &'static __d::plan::Group<'static> { #plan }
    };
    let mut methods = [
        fields::methods(container),
        unparse,
        build::method(container),
    ];
    if let Some(direct) = crate::direct::generate(container, plans) {
        items.extend(direct.items);
        for (general, direct) in
            methods
                .iter_mut()
                .zip([direct.fields, direct.unparse, direct.parse])
        {
            general.extend(direct);
        }
    }
    assemble(container.item, &generics, items, methods)
}

/// Impls that stand beside an error, so that no use of the type adds another.
pub fn stubs(item: &Item<'_>) -> TokenStream {
    let fields = quote! {
        fn count(&self, _: __d::usize) -> __d::usize { loop {} }
        fn get(&self, _: __d::usize, _: __d::usize) -> __d::View<'_> { loop {} }
    };
    let unparse = quote!(
        fn plan() -> &'static __d::plan::Group<'static> {
            loop {}
        }
    );
    let parse = quote!(
        fn build(_: __d::usize, _: __d::FillSlots<'_, '__de>) -> __d::Res<Self> {
            loop {}
        }
    );
    assemble(
        item,
        &Generics::new(item.input),
        empty_outline(item),
        [fields, unparse, parse],
    )
}

/// The way to the outline of a type that has no members for a path to name.
pub fn empty_outline(item: &Item<'_>) -> TokenStream {
    outline::accessor(&Generics::new(item.input), &quote!(&__d::EMPTY_OUTLINE))
}

fn assemble(
    item: &Item<'_>,
    generics: &Generics<'_>,
    items: TokenStream,
    [fields, unparse, parse]: [TokenStream; 3],
) -> TokenStream {
    let (core, ty) = (item.core_path(), generics.own_type());
    let fields_header = generics.header(false, quote!(__d::Fields), &ty);
    let unparse_header = generics.header(false, quote!(__d::DfdlUnparse), &ty);
    let parse_header = generics.header(true, quote!(__d::DfdlParse<'__de>), &ty);
    quote! {
        #[allow(clippy::needless_question_mark, clippy::unused_unit)]
        const _: () = {
            use #core::__private as __d;
            #items
            #fields_header { #fields }
            #unparse_header { #unparse }
            #parse_header { #parse }
        };
    }
}
