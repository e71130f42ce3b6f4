//! Named formats.
//!
//! A derive sees only its own item, so each format defines a `macro_rules!` of its own name that
//! appends its attributes to whatever it is given and calls the next macro in a list. An item that
//! names formats expands to a call of the first, with `resume!` last in the list:
//!
//! ```text
//! A! { [B] [resume] Type { item } }
//! B! { [resume] Type { item } { A's attributes } }
//! resume! { Type { item } { A's attributes } { B's attributes } }
//! ```
//!
//! A format that names others takes the same trip, and then holds their attributes in place. So no
//! name is ever looked up outside the module where it is written.

use std::sync::atomic::{AtomicUsize, Ordering};

use proc_macro2::{Group, Span, TokenStream, TokenTree};
use quote::{format_ident, quote};

use crate::attribute::entry::{self, Entry, Value};
use crate::attribute::{Item, Placement, Reader, format_key, is_built_in_type};

use crate::report::Report;

/// Which derive is under way.
#[derive(Clone, Copy)]
pub enum Derive {
    Type,
    Format,
    Enumeration,
}

/// The path of a format, with its text for comparisons.
pub type Name = (String, TokenStream);

/// The entries of the formats that one item names.
pub struct Formats(Vec<(String, Vec<Entry>)>);

impl Formats {
    pub fn new(names: &[Name], bodies: Vec<TokenStream>, report: &mut Report) -> Self {
        let pairs = names.iter().zip(bodies);
        Self(
            pairs
                .map(|((name, _), body)| (name.clone(), entry::parse(body, report)))
                .collect(),
        )
    }

    pub fn count(&self) -> usize {
        self.0.len()
    }

    pub fn find(&self, path: &TokenStream) -> Option<(usize, &[Entry])> {
        let name = path.to_string();
        let index = self.0.iter().position(|format| format.0 == name)?;
        Some((index, &self.0[index].1))
    }

    /// An entry as a format's macro holds it.
    fn portable(&self, entry: &Entry) -> Entry {
        let value = match &entry.value {
            Value::Nested(entries) => {
                Value::Nested(entries.iter().map(|entry| self.portable(entry)).collect())
            }
            Value::Code(code) => match self.find(code).filter(|_| format_key(&entry.name)) {
                Some((_, entries)) => Value::Nested(entries.to_vec()),
                None => Value::Code(anchored(code.clone())),
            },
            other => other.clone(),
        };
        Entry {
            value,
            ..entry.clone()
        }
    }
}

/// Turns `crate` into `$crate`, which names the same crate wherever the format is used.
fn anchored(code: TokenStream) -> TokenStream {
    let anchor = |token| match token {
        TokenTree::Ident(word) if word == "crate" => quote!($crate),
        TokenTree::Group(group) => {
            TokenTree::from(Group::new(group.delimiter(), anchored(group.stream()))).into()
        }
        other => other.into(),
    };
    code.into_iter().map(anchor).collect()
}

/// The different formats that an item names, in the order of the source.
pub fn names(item: &Item<'_>) -> Vec<Name> {
    fn collect(entries: &[Entry], names: &mut Vec<Name>) {
        for entry in entries {
            match &entry.value {
                Value::Nested(entries) => collect(entries, names),
                Value::Code(path) if format_key(&entry.name) => {
                    let text = path.to_string();
                    let is_new = !(is_built_in_type(&text) && entry.name != "ref")
                        && names.iter().all(|name| name.0 != text);
                    if is_new
                        && syn::parse::Parser::parse2(syn::Path::parse_mod_style, path.clone())
                            .is_ok()
                    {
                        names.push((text, path.clone()));
                    }
                }
                _ => {}
            }
        }
    }
    let mut names = Vec::new();
    for entries in item.lists() {
        collect(entries, &mut names);
    }
    names
}

/// Sends an item through the macros of the formats that it names, of which there is at least one.
pub fn gather(
    derive: Derive,
    names: &[Name],
    core: &TokenStream,
    item: TokenStream,
) -> TokenStream {
    let (first, rest) = (&names[0].1, names[1..].iter().map(|name| &name.1));
    let derive = match derive {
        Derive::Type => quote!(Type),
        Derive::Format => quote!(Format),
        Derive::Enumeration => quote!(Enumeration),
    };
    quote!(#first! { #([#rest])* [#core::__private::resume] #derive { #item } })
}

/// Takes apart what reaches `resume!`: the derive, the item and the attributes of each format.
pub fn unpack(input: TokenStream) -> Option<(Derive, TokenStream, Vec<TokenStream>)> {
    let mut tokens = input.into_iter();
    let derive = match tokens.next()?.to_string().as_str() {
        "Type" => Derive::Type,
        "Format" => Derive::Format,
        _ => Derive::Enumeration,
    };
    let mut groups = tokens.filter_map(|token| match token {
        TokenTree::Group(group) => Some(group.stream()),
        _ => None,
    });
    Some((derive, groups.next()?, groups.collect()))
}

/// `#[derive(DfdlFormat)]`
pub fn derive<'p>(item: &'p Item<'p>, reader: &mut Reader<'p>) -> TokenStream {
    let name = &item.input.ident;
    reader.read_at(&item.entries, Placement::FORMAT);
    let is_unit = matches!(&item.input.data, syn::Data::Struct(data) if matches!(data.fields, syn::Fields::Unit));
    let mut output = if is_unit && item.input.generics.params.is_empty() {
        // Without this, the struct would count as dead code.
        quote!(const _: #name = #name;)
    } else {
        reader.report.error_at(
            name.span(),
            format!("a format is a unit struct: `struct {name};`"),
        );
        TokenStream::new()
    };
    output.extend(define(item, reader, &["crate"], TokenStream::new()));
    output
}

/// Defines the macro of a format that holds `extra` and the item's entries, but for those in `omit`.
pub fn define(
    item: &Item<'_>,
    reader: &Reader<'_>,
    omit: &[&str],
    extra: TokenStream,
) -> TokenStream {
    // Exported macros share the root of their crate, and one file may be included twice.
    static DEFINED: AtomicUsize = AtomicUsize::new(0);
    let syn::DeriveInput {
        ident: name, vis, ..
    } = item.input;
    let number = DEFINED.fetch_add(1, Ordering::Relaxed);
    let unique = format_ident!(
        "__dfdl_format_{}_{}",
        name,
        number,
        span = Span::call_site()
    );
    let export = matches!(vis, syn::Visibility::Public(_))
        .then(|| quote!(#[doc(hidden)] #[allow(non_local_definitions)] #[macro_export]));
    // The mistakes of a format are reported once, here, and not again by each type that names it.
    let entries = item
        .entries
        .iter()
        .filter(|entry| !reader.report.has_errors() && !omit.contains(&&*entry.name));
    let entries = entries.map(|entry| reader.formats.portable(entry));
    quote! {
        #export
        macro_rules! #unique {
            ([$($next:tt)*] $($rest:tt)*) => { $($next)*! { $($rest)* { #extra #(#entries)* } } };
        }
        #[doc(hidden)]
        #[allow(unused_imports)]
        #vis use #unique as #name;
    }
}
