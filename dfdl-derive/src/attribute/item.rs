//! An item's fields and variants, each with its entries.

use proc_macro2::TokenStream;
use quote::quote;

use super::entry::{self, Entry, Value};
use crate::report::Report;

pub struct Item<'i> {
    pub input: &'i syn::DeriveInput,
    pub entries: Vec<Entry>,
    /// Those of a struct.
    pub fields: Vec<Field<'i>>,
    /// Those of an enum.
    pub variants: Vec<Variant<'i>>,
}

pub struct Field<'i> {
    pub member: syn::Member,
    pub ty: &'i syn::Type,
    pub entries: Vec<Entry>,
}

pub struct Variant<'i> {
    pub syntax: &'i syn::Variant,
    /// For a newtype variant, those of its field too.
    pub entries: Vec<Entry>,
    pub fields: Vec<Field<'i>>,
}

impl<'i> Item<'i> {
    pub fn parse(input: &'i syn::DeriveInput, report: &mut Report) -> Self {
        let entries = entry::of_attributes(&input.attrs, report);
        let (fields, variants) = match &input.data {
            syn::Data::Struct(data) => (fields(&data.fields, report), Vec::new()),
            syn::Data::Enum(data) => {
                let variants = data
                    .variants
                    .iter()
                    .map(|variant| Variant::parse(variant, report));
                (Vec::new(), variants.collect())
            }
            syn::Data::Union(_) => Default::default(),
        };
        Self {
            input,
            entries,
            fields,
            variants,
        }
    }

    /// Every list of entries, in the order of the source.
    pub fn lists(&self) -> Vec<&[Entry]> {
        let mut lists = vec![&self.entries[..]];
        lists.extend(self.fields.iter().map(|field| &field.entries[..]));
        for variant in &self.variants {
            lists.push(&variant.entries);
            lists.extend(variant.fields.iter().map(|field| &field.entries[..]));
        }
        lists
    }

    /// Whether it has `#[allow(deprecated)]`, which does not reach the items that a derive adds.
    pub fn allows_warnings(&self) -> bool {
        let lists = self
            .input
            .attrs
            .iter()
            .filter(|attribute| attribute.path().is_ident("allow"));
        let mut lints = lists
            .filter_map(|list| list.meta.require_list().ok())
            .flat_map(|list| list.tokens.clone());
        lints.any(|lint| lint.to_string() == "deprecated")
    }

    /// The path of `dfdl-core`.
    pub fn core_path(&self) -> TokenStream {
        let written = self.entries.iter().find_map(|entry| match &entry.value {
            Value::Code(path) if entry.name == "crate" => Some(path.clone()),
            _ => None,
        });
        written.unwrap_or_else(|| quote!(::dfdl_core))
    }
}

impl<'i> Variant<'i> {
    fn parse(syntax: &'i syn::Variant, report: &mut Report) -> Self {
        let entries = entry::of_attributes(&syntax.attrs, report);
        let mut variant = Self {
            syntax,
            entries,
            fields: fields(&syntax.fields, report),
        };
        if variant.is_newtype() {
            variant.entries.append(&mut variant.fields[0].entries);
        }
        variant
    }

    pub fn is_newtype(&self) -> bool {
        matches!(self.syntax.fields, syn::Fields::Unnamed(_)) && self.fields.len() == 1
    }
}

fn fields<'i>(fields: &'i syn::Fields, report: &mut Report) -> Vec<Field<'i>> {
    let read = |(field, member): (&'i syn::Field, _)| Field {
        member,
        ty: &field.ty,
        entries: entry::of_attributes(&field.attrs, report),
    };
    fields.iter().zip(fields.members()).map(read).collect()
}
