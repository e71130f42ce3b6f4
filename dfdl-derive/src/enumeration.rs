//! `#[derive(DfdlEnum)]`: an enum of unit variants as a simple type.

use dfdl_model::diagnostic::Origin;
use dfdl_model::property::{Applies, Property};
use proc_macro2::{Literal, TokenStream};
use quote::{ToTokens, quote};

use crate::attribute::{Attributes, Item, Key, Placement, Reader};
use crate::format;
use crate::model::{Renaming, rust_name};

/// Integers in the data, from the first to the last, and where they are written.
type Range = (i128, i128, Origin);

pub fn derive<'p>(item: &'p Item<'p>, reader: &mut Reader<'p>) -> TokenStream {
    let (name, core) = (&item.input.ident, item.core_path());
    let attributes = reader.read_at(&item.entries, Placement::ENUMERATION);
    let renaming = Renaming::read(attributes.own_text(Key::RenameAll), reader);
    if item.variants.is_empty() || !item.input.generics.params.is_empty() {
        reader.report.error_at(
            name.span(),
            "`DfdlEnum` needs an enum with variants and no generics",
        );
    }
    let (mut names, mut ranges, mut discriminant) = (Vec::new(), Vec::new(), Some(-1));
    for variant in &item.variants {
        let ident = &variant.syntax.ident;
        let origin = reader.report.origin(ident.span());
        let own = reader.read_at(&variant.entries, Placement::VALUE);
        reader.check_properties(&own, Applies::ENUMERATION, "a value of an enumeration");
        if !variant.fields.is_empty() {
            reader.report.error(
                origin,
                "a value of an enumeration has no fields; for a choice, derive `Dfdl`",
            );
        }
        let text = own.own_text(Key::Name).map_or_else(
            || renaming.apply(rust_name(ident)),
            |name| name.value.to_owned(),
        );
        if names.contains(&text) {
            reader
                .report
                .error(origin, format!("an earlier variant is also named `{text}`"));
        }
        names.push(text);
        discriminant = match &variant.syntax.discriminant {
            Some((_, written)) => integer_literal(written),
            None => discriminant.and_then(|previous: i128| previous.checked_add(1)),
        };
        ranges.push(reps(&own, discriminant, origin, reader));
    }
    check_overlap(ranges.concat(), reader);

    let mut output = format::define(
        item,
        reader,
        &["crate", "rename_all", "renameAll"],
        quote!(enumerated,),
    );
    if reader.report.has_errors() {
        (names, ranges) = Default::default();
    }
    let variants: Vec<_> = item
        .variants
        .iter()
        .take(names.len())
        .map(|variant| &variant.syntax.ident)
        .collect();
    let indexes: Vec<_> = (0..names.len()).map(Literal::usize_unsuffixed).collect();
    let written = ranges.iter().map(|ranges| ranges[0].0);
    let patterns = ranges.iter().map(|ranges| {
        let patterns = ranges.iter().map(|(first, last, _)| quote!(#first..=#last));
        quote!(#(#patterns)|*)
    });
    let stub = reader.report.has_errors().then(|| quote!(_ => 0));
    let (impl_generics, type_generics, _) = item.input.generics.split_for_impl();
    output.extend(quote! {
        const _: () = {
            use #core::__private as __d;
            #[automatically_derived]
            impl #impl_generics __d::Enumeration for #name #type_generics {
                const NAMES: &'static [&'static __d::str] = &[#(#names),*];
                const REPS: &'static [__d::i128] = &[#(#written),*];
                #[inline]
                fn index(&self) -> __d::usize {
                    match *self { #(Self::#variants {} => #indexes,)* #stub }
                }
                #[inline]
                fn from_index(__i: __d::usize) -> __d::Option<Self> {
                    match __i { #(#indexes => __d::Some(Self::#variants {}),)* _ => __d::None }
                }
                #[inline]
                fn index_of_rep(__r: __d::i128) -> __d::Option<__d::usize> {
                    match __r { #(#patterns => __d::Some(#indexes),)* _ => __d::None }
                }
            }
        };
    });
    output
}

fn integer_literal(expression: &syn::Expr) -> Option<i128> {
    let text = expression.to_token_stream().to_string();
    let (sign, digits) = text
        .strip_prefix('-')
        .map_or((1, &*text), |digits| (-1, digits));
    match syn::parse_str(digits).ok()? {
        syn::Lit::Int(integer) => Some(sign * integer.base10_parse::<i128>().ok()?),
        syn::Lit::Byte(byte) => Some(byte.value().into()),
        _ => None,
    }
}

/// The integers of one variant. It is written as the start of the first range.
fn reps(
    own: &Attributes<'_>,
    discriminant: Option<i128>,
    origin: Origin,
    reader: &mut Reader<'_>,
) -> Vec<Range> {
    let mut ranges = Vec::new();
    for (property, width) in [(Property::RepValues, 1), (Property::RepValueRanges, 2)] {
        let Some(written) = own.properties.get(property) else {
            continue;
        };
        let Ok(numbers) = written
            .value
            .split_ascii_whitespace()
            .map(str::parse)
            .collect::<Result<Vec<i128>, _>>()
        else {
            reader
                .report
                .error(written.origin, "expected integers of at most 128 bits");
            continue;
        };
        for range in numbers.chunks(width) {
            match range.get(width - 1) {
                Some(&last) if range[0] <= last => ranges.push((range[0], last, written.origin)),
                _ => reader.report.error(
                    written.origin,
                    "expected pairs of integers, each with the lesser first",
                ),
            }
        }
    }
    if ranges.is_empty() {
        match discriminant {
            Some(value) => ranges.push((value, value, origin)),
            None => reader.report.error(
                origin,
                "the discriminant is not a literal; give `rep_values` too",
            ),
        }
    }
    ranges
}

fn check_overlap(mut ranges: Vec<Range>, reader: &mut Reader<'_>) {
    ranges.sort_unstable();
    for pair in ranges.windows(2).filter(|pair| pair[1].0 <= pair[0].1) {
        let message = format!("the integer {} is given more than once", pair[1].0);
        reader.report.error(pair[0].2.max(pair[1].2), message);
    }
}
