//! Straight-line code for the types whose members all have common shapes.
//!
//! Each function here gives `None` for what direct code does not cover, and the type then has only
//! its plan for that direction. The routines that the code calls are in `dfdl-core`'s `direct`.
//!
//! The generated code has these names: `__r` and `__w` are the reader and the writer, `__s` the
//! scope of paths and variables, `__e` the enclosing delimiters, `__q` how paths are asked, `__l`
//! the limits, `__m` the measured lengths, and `__v` the occurrence at hand.

mod choice;
mod expression;
mod find;
mod leaf;
mod marks;
mod part;
mod path;
mod read;
mod read_element;
mod read_value;
mod runs;
mod statements;
mod typed;
mod write;
mod write_element;
mod write_value;

use std::cell::Cell;

use dfdl_model::constant::{Const, ToConst};
use dfdl_model::plan::ParseUnparsePolicy;
use proc_macro2::{Literal, TokenStream};
use quote::{format_ident, quote};

use crate::attribute::Key;
use crate::model::{Container, Repetition};
use crate::planning::Plan;
use marks::Marks;
use part::{Kind, Part};

/// What direct code adds to an expansion.
#[derive(Default)]
pub struct DirectCode {
    pub items: TokenStream,
    pub fields: TokenStream,
    pub unparse: TokenStream,
    pub parse: TokenStream,
}

struct Generator<'c, 'p> {
    container: &'c Container<'p>,
    plans: &'c [Plan<'p>],
    /// The members of each group.
    parts: Vec<Vec<Part<'c, 'p>>>,
    marks: Marks,
    /// Set once any of the type's code searches the scope.
    looks_outward: Cell<bool>,
}

/// Direct code costs build time and pays only when it is optimized. Cargo builds a macro with debug
/// assertions in the profiles that have them, so this tells a debug build from a release.
fn is_wanted(container: &Container<'_>) -> bool {
    let written = container.groups[0].attributes.scope_text(Key::Direct);
    written.map_or(!cfg!(debug_assertions), |written| written.value == "true")
}

pub fn generate<'p>(container: &Container<'p>, plans: &[Plan<'p>]) -> Option<DirectCode> {
    if !is_wanted(container) {
        return None;
    }
    let parts = (0..plans.len()).map(|group| part::of_group(container, plans, group));
    let generator = Generator {
        container,
        plans,
        parts: parts.collect::<Option<_>>()?,
        marks: Marks::default(),
        looks_outward: Cell::new(false),
    };
    let (read, write) = (
        generator.read_group(0, &quote!(Self), false),
        generator.write_group(0),
    );
    if read.is_none() && write.is_none() {
        return None;
    }
    let facts = generator.facts(read.is_some(), write.is_some());
    let (find, bind) = (
        generator.find_method(),
        generator.bind_fields(&quote!(__x::defer())),
    );
    let mut code = DirectCode {
        items: generator.marks.into_items(),
        ..DirectCode::default()
    };
    code.items.extend(quote!(
        use __d::direct as __x;
    ));
    code.unparse = quote! {
        const DIRECT: __x::Direct = #facts;
        #[inline]
        fn find_direct<'__v>(__this: __d::Option<&'__v Self>, __k: __d::u64, __p: &[__d::u64], __a: __x::Ask, __s: &__x::Scope<'_>) -> __x::Node<'__v> {
            #find
        }
    };
    if read.is_some() && container.item.input.generics.params.is_empty() {
        code.parse = quote!(
            const READ_COPY: __d::Option<__d::ReadCopy<Self>> =
                __d::Some(|__r, __s, __e| __x::read_apart(__r, __s, __e));
        );
    }
    code.parse.extend(read.map(|read| quote! {
        #[inline(always)]
        fn read_direct(__r: &mut __x::Reader<'__de, '_>, __s: &__x::Scope<'_>, __e: &__x::Delimiters<'_>) -> __x::Step<Self> {
            let (__q, __l) = (__x::Ask::PARSING, __r.limits);
            __d::Ok(#read)
        }
    }));
    if let Some(write) = write {
        code.unparse.extend(quote! {
            #[inline(always)]
            fn write_direct(__this: __d::Option<&Self>, __w: &mut __x::Writer<'_>, __s: &__x::Scope<'_>, __e: &__x::Delimiters<'_>) -> __x::Step<()> {
                let (__q, __l) = (__x::Ask::UNPARSING, __w.limits);
                #bind
                #write
                __d::Ok(())
            }
        });
        code.fields = quote!(
            fn direct(&self) -> __d::Option<&dyn __x::DirectSource> {
                __d::Some(self)
            }
        );
    }
    Some(code)
}

impl Generator<'_, '_> {
    fn facts(&self, reads: bool, writes: bool) -> TokenStream {
        let (plan, first) = (self.plans[0], self.parts[0].first());
        let reads = reads && plan.root.direction != ParseUnparsePolicy::UnparseOnly;
        let writes = writes && plan.root.direction != ParseUnparsePolicy::ParseOnly;
        let root = option(plan.root.name.map(|name| name.key));
        let starts_binary =
            plan.framing.initiator.is_none() && first.is_some_and(Part::starts_binary);
        let may_skip_mark = plan.root.skip_byte_order_mark && !starts_binary;
        let (strict_unparse, defines_variables) =
            (plan.root.strict_unparse, !plan.variables.is_empty());
        let parts = || self.parts.iter().flatten();
        let keys = parts().filter(|part| part.element.is_some()).map(Part::key);
        let (weight, looks_outward) = (
            parts().map(Part::weight).sum::<usize>(),
            self.looks_outward.get(),
        );
        let nested = parts()
            .filter(|part| matches!(part.kind, Kind::Derived))
            .filter_map(|part| {
                let (storage, is_group) = (part.storage()?, part.element.is_none());
                let ty = storage.value;
                Some(
                    match storage.repetition == Repetition::Vec || !storage.wrappers.is_empty() {
                        true => quote!(.with_unknown(#is_group)),
                        false => quote!(.with(<#ty as __d::DfdlUnparse>::DIRECT, #is_group)),
                    },
                )
            });
        quote! {
            __x::Direct {
                reads: #reads, writes: #writes, root: #root, strict_unparse: #strict_unparse,
                may_skip_mark: #may_skip_mark, defines_variables: #defines_variables,
                names: __x::Names::of(&[#(#keys),*]), weight: #weight, looks_outward: #looks_outward,
            } #(#nested)*
        }
    }
}

fn option(value: Option<impl quote::ToTokens>) -> TokenStream {
    value.map_or_else(|| quote!(__d::None), |value| quote!(__d::Some(#value)))
}

/// A size as a `usize` literal, if it is one on every target.
fn size(count: u64) -> Option<Literal> {
    Some(Literal::usize_unsuffixed(
        u32::try_from(count).ok()? as usize
    ))
}

/// Bits as whole bytes.
fn bytes(bits: u64) -> Option<Literal> {
    size(bits.is_multiple_of(8).then_some(bits / 8)?)
}

/// A small part of a plan, with no references in it, as an expression.
fn constant(value: &impl ToConst) -> TokenStream {
    fn tokens(value: &Const) -> TokenStream {
        let fields = |fields: &[(&str, Const)]| {
            let values = fields.iter().map(|field| tokens(&field.1));
            match fields.first() {
                None => quote!(),
                Some(("", _)) => quote!((#(#values),*)),
                Some(_) => {
                    let names = fields.iter().map(|field| format_ident!("{}", field.0));
                    quote!({ #(#names: #values),* })
                }
            }
        };
        match value {
            Const::Bool(truth) => quote!(#truth),
            Const::Int(whole) => {
                proc_macro2::TokenTree::from(Literal::i128_unsuffixed(*whole)).into()
            }
            Const::Some(inner) => option(Some(tokens(inner))),
            Const::Struct(ty, parts) => {
                let (ty, parts) = (format_ident!("{ty}"), fields(parts));
                quote!((__d::plan::#ty #parts))
            }
            Const::Variant(ty, variant, parts) => {
                let (ty, variant, parts) = (
                    format_ident!("{ty}"),
                    format_ident!("{variant}"),
                    fields(parts),
                );
                quote!(__d::plan::#ty::#variant #parts)
            }
            _ => quote!(__d::None),
        }
    }
    tokens(&value.to_const())
}
