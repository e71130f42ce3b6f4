//! Straight-line code for the types whose members all have common shapes.
//!
//! Each function here gives `None` for what direct code does not cover, and the type then has only
//! its plan for that direction. The routines that the code calls are in `dfdl-core`'s `direct`.
//!
//! The generated code has these names: `__r` and `__w` are the reader and the writer, `__s` the
//! scope of paths and variables, `__e` the enclosing delimiters, `__q` how paths are asked, `__l`
//! the limits, `__m` the measured lengths, and `__v` the occurrence at hand.

mod bitwise;
mod checksum;
mod choice;
mod delimiters;
mod dependencies;
mod expression;
mod extent;
mod facts;
mod find;
mod framing;
mod leaf;
mod part;
mod path;
mod read;
mod read_element;
mod read_repeated;
mod read_value;
mod runs;
mod statements;
mod typed;
mod write;
mod write_element;
mod write_value;

use std::cell::Cell;

use dfdl_model::constant::{Const, ToConst};
use proc_macro2::{Literal, TokenStream};
use quote::{format_ident, quote};

use crate::attribute::Key;
use crate::model::Container;
use crate::planning::Plan;
use delimiters::Items;
use dependencies::{BYTE_ORDER, Dependencies};
use leaf::Form;
use part::Part;

/// The most members of a type with direct code whose occurrences are found by trying. With more, its
/// code would be mostly a walk over absent members, which the engine's table does as well.
const MOST_TRIED: usize = 4;
/// The most text members of a type that still counts as binary.
const MOST_TEXTS: usize = 2;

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
    dependencies: &'c Dependencies,
    items: Items,
    /// These three are as in the core's `Direct`.
    is_bitwise: bool,
    is_mostly_text: bool,
    reach: Cell<u8>,
    /// Set when code reads `dfdl:occursIndex`.
    uses_index: Cell<bool>,
    /// Set once a path from the document is taken to start in this type.
    assumes_root: Cell<bool>,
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
    let dependencies = Dependencies::of(plans);
    // A type that aligns itself is bitwise only if it must be.
    let bitwise_first = plans[0].framing.alignment == 1;
    let mut code = [bitwise_first, !bitwise_first]
        .into_iter()
        .find_map(|is_bitwise| Generator::new(container, plans, &dependencies, is_bitwise)?.code())
        .or_else(|| {
            dependencies
                .is_closed(container, plans)
                .then(|| planned(&dependencies))
        })?;
    code.items.extend(quote!(
        use __d::direct as __x;
    ));
    Some(code)
}

impl<'c, 'p> Generator<'c, 'p> {
    fn new(
        container: &'c Container<'p>,
        plans: &'c [Plan<'p>],
        dependencies: &'c Dependencies,
        is_bitwise: bool,
    ) -> Option<Self> {
        if is_bitwise && !plans.iter().all(|plan| bitwise::allows_group(plan)) {
            return None;
        }
        let parts =
            (0..plans.len()).map(|group| part::of_group(container, plans, group, is_bitwise));
        let parts: Vec<_> = parts.collect::<Option<_>>()?;
        let count = |test: fn(&Part<'_, '_>) -> bool| {
            parts.iter().flatten().filter(|part| test(part)).count()
        };
        if is_bitwise && count(|part| !bitwise::allows_member(part)) > 0 {
            return None;
        }
        if count(|part| part.is_tried() && !part.takes_any_bits()) > MOST_TRIED {
            return None;
        }
        let texts = count(|part| {
            part.leaf()
                .is_some_and(|leaf| matches!(leaf.form, Form::Text(_)))
        });
        Some(Self {
            container,
            plans,
            parts,
            dependencies,
            items: Items::default(),
            is_bitwise,
            is_mostly_text: dependencies.has_delimiters || texts > MOST_TEXTS,
            reach: Cell::new(0),
            uses_index: Cell::new(false),
            assumes_root: Cell::new(false),
        })
    }

    fn code(self) -> Option<DirectCode> {
        let (read, write) = (
            self.read_group(0, &quote!(Self), false),
            self.write_group(0),
        );
        if read.is_none() && write.is_none() {
            return None;
        }
        let (find, bind) = (self.find_method(), self.bind_fields(&quote!(__x::defer())));
        let facts = self.facts(read.is_some(), write.is_some());
        let root = self.plans[0].root.name.filter(|_| self.assumes_root.get());
        let root = root
            .map(|name| name.key)
            .map(|key| quote!(__x::defer_if(!__s.is_root(#key))?;));
        let mut code = DirectCode {
            unparse: quote!(const DIRECT: __x::Direct = #facts; #find),
            ..DirectCode::default()
        };
        if let Some(read) = read {
            code.parse = read_method(&quote! {
                let (__q, __l) = (__x::Ask::PARSING, __r.limits);
                #root
                __d::Ok(#read)
            });
            if self.container.item.input.generics.params.is_empty() {
                code.parse.extend(quote!(
                    const READ_COPY: __d::Option<__d::ReadCopy<Self>> =
                        __d::Some(|__r, __s, __e| __x::read_apart(__r, __s, __e));
                ));
            }
        }
        if let Some(write) = write {
            code.unparse.extend(write_method(&quote! {
                let (__q, __l) = (__x::Ask::UNPARSING, __w.limits);
                #root
                #bind
                #write
                __d::Ok(())
            }));
            code.fields = quote!(
                fn direct(&self) -> __d::Option<&dyn __x::DirectSource> {
                    if const { <Self as __d::DfdlUnparse>::DIRECT.defers } {
                        __d::None
                    } else {
                        __d::Some(self)
                    }
                }
            );
        }
        code.items = self.items.into_tokens();
        Some(code)
    }

    /// Defers unless the predefined variables that the code takes for constants have their defaults.
    fn assumptions(&self) -> Option<TokenStream> {
        assumptions(self.dependencies.predefined & !BYTE_ORDER)
    }
}

fn assumptions(predefined: u8) -> Option<TokenStream> {
    (predefined != 0).then(|| quote!(__s.assume(__x::Defaults(#predefined))?;))
}

/// For a type with no direct code: a call to the engine. The types around it then keep their direct code.
fn planned(dependencies: &Dependencies) -> DirectCode {
    let (assumptions, reach) = (
        assumptions(dependencies.predefined),
        u8::from(dependencies.has_paths),
    );
    let write = write_method(&quote!(#assumptions __x::write_by_plan(__this, __w, __e)));
    DirectCode {
        unparse: quote! {
            const DIRECT: __x::Direct = __x::Direct { reach: #reach, ..__x::Direct::PLANNED };
            #write
        },
        parse: read_method(&quote!(#assumptions __x::read_by_plan(__r, __e))),
        ..DirectCode::default()
    }
}

fn read_method(body: &TokenStream) -> TokenStream {
    quote! {
        #[inline(always)]
        fn read_direct<__L: __x::Link>(__r: &mut __x::Reader<'__de, '_>, __s: &__x::Scope<'_, __L>, __e: &__x::Delimiters<'_>) -> __x::Step<Self> {
            #body
        }
    }
}

fn write_method(body: &TokenStream) -> TokenStream {
    quote! {
        #[inline(always)]
        fn write_direct<__L: __x::Link>(__this: __d::Option<&Self>, __w: &mut __x::Writer<'_>, __s: &__x::Scope<'_, __L>, __e: &__x::Delimiters<'_>) -> __x::Step<()> {
            #body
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
