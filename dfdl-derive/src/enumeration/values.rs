//! The variants of an enum that is a simple type, and its impl of `Enumeration`.

use dfdl_model::diagnostic::Origin;
use dfdl_model::property::{Applies, Property};
use dfdl_model::value::SimpleType;
use proc_macro2::{Ident, Literal, TokenStream};
use quote::{ToTokens, quote};

use crate::attribute::{Attributes, Item, Key, Placement, Reader, Variant};
use crate::model::{Native, Renaming, rust_name};

/// Integers in the data, from the first to the last, and where they are written.
type Range = (i128, i128, Origin);

/// A variant that stands for known values.
struct Listed<'p> {
    ident: &'p Ident,
    name: String,
    /// Empty where only the compiler can evaluate its discriminant.
    ranges: Vec<Range>,
    /// The `i128` that it is written as.
    written: TokenStream,
}

#[derive(Default)]
pub struct Values<'p> {
    listed: Vec<Listed<'p>>,
    /// The variant marked `other`, and the simple type of what it keeps.
    pub other: Option<(&'p Ident, SimpleType)>,
}

impl<'p> Values<'p> {
    /// With the type of its `repr`, a discriminant may be any constant expression.
    pub fn read(
        item: &'p Item<'p>,
        renaming: Renaming,
        repr: Option<&Ident>,
        reader: &mut Reader<'p>,
    ) -> Self {
        let (mut values, mut last_written) = (Self::default(), (None, 0));
        for (index, variant) in item.variants.iter().enumerate() {
            let ident = &variant.syntax.ident;
            let origin = reader.report.origin(ident.span());
            let own = reader.read_at(&variant.entries, Placement::VALUE);
            reader.check_properties(&own, Applies::ENUMERATION, "a value of an enumeration");
            if let Some((_, written)) = &variant.syntax.discriminant {
                last_written = (Some(written), index);
            }
            if own.has(Key::Other) {
                values.read_other(variant, origin, reader);
                continue;
            }
            if !variant.fields.is_empty() {
                reader.report.error(
                    origin,
                    "a value of an enumeration has no fields; for a choice, derive `Dfdl`",
                );
            }
            let name = own.own_text(Key::Name).map_or_else(
                || renaming.apply(rust_name(ident)),
                |name| name.value.to_owned(),
            );
            if values.listed.iter().any(|earlier| earlier.name == name) {
                reader
                    .report
                    .error(origin, format!("an earlier variant is also named `{name}`"));
            }
            let (base, offset) = (last_written.0, (index - last_written.1) as i128);
            let discriminant = base
                .map_or(Some(0), integer_literal)
                .and_then(|base| base.checked_add(offset));
            let mut ranges = listed_ranges(&own, reader);
            if ranges.is_empty() {
                ranges.extend(discriminant.map(|value| (value, value, origin)));
            }
            let written = match (ranges.first(), repr) {
                (Some((first, ..)), _) => quote!(#first),
                (None, Some(repr)) => {
                    quote!({ let __n: #repr = #base; __n as __d::i128 + #offset })
                }
                (None, None) => {
                    reader.report.error(
                        origin,
                        "the discriminant is not a literal; give `rep_values` too",
                    );
                    quote!(0)
                }
            };
            values.listed.push(Listed {
                ident,
                name,
                ranges,
                written,
            });
        }
        if values.listed.is_empty() || !item.input.generics.params.is_empty() {
            reader.report.error_at(
                item.input.ident.span(),
                "an enumeration needs variants without fields, and no generics",
            );
        }
        check_overlap(values.ranges().collect(), reader);
        values
    }

    fn read_other(&mut self, variant: &'p Variant<'p>, origin: Origin, reader: &mut Reader<'p>) {
        let field = variant.fields.first().filter(|_| variant.is_newtype());
        let ty = field
            .and_then(|field| Native::of(field.ty))
            .map(|native| native.ty);
        let mistake = match ty.filter(|&ty| ty.is_integer() || ty == SimpleType::String) {
            _ if self.other.is_some() => "only one variant can be `other`",
            _ if variant.entries.len() > 1 => "the variant marked `other` takes no other key",
            None => {
                "the variant marked `other` keeps the unknown value in one field, as in `Other(u8)` or `Other(String)`"
            }
            Some(ty) => return self.other = Some((&variant.syntax.ident, ty)),
        };
        reader.report.error(origin, mistake);
    }

    fn ranges(&self) -> impl Iterator<Item = Range> {
        self.listed
            .iter()
            .flat_map(|variant| variant.ranges.iter().copied())
    }

    pub fn names(&self) -> impl Iterator<Item = &str> {
        self.listed.iter().map(|variant| variant.name.as_str())
    }

    /// The facet by which validation reports what `other` keeps, as an entry of an attribute.
    pub fn facet(&self, is_numbered: bool) -> Option<TokenStream> {
        self.other?;
        if !is_numbered {
            let names = self.names();
            return Some(quote!(enumeration = [#(#names),*],));
        }
        if self.listed.iter().any(|variant| variant.ranges.is_empty()) {
            return None;
        }
        let (single, wide): (Vec<_>, Vec<_>) = self.ranges().partition(|range| range.0 == range.1);
        let numbers = single.iter().map(|range| range.0.to_string());
        let listed = (!single.is_empty()).then(|| quote!(enumeration = [#(#numbers),*],));
        if wide.is_empty() {
            return listed;
        }
        let bounds = wide.iter().map(|(first, last, _)| {
            let (first, last) = (first.to_string(), last.to_string());
            quote!(min_inclusive = #first, max_inclusive = #last)
        });
        let members = listed.into_iter().chain(bounds);
        Some(quote!(union(#(member(#members)),*),))
    }

    /// The impl of `Enumeration`, for where `__d` is in scope. With no values, it is a stub.
    ///
    /// An enum that `is_integer` finds its number by a match, which optimizes better than a table.
    pub fn implement(&self, input: &syn::DeriveInput, is_integer: bool) -> TokenStream {
        let variants: Vec<_> = self.listed.iter().map(|variant| variant.ident).collect();
        let indexes: Vec<_> = (0..variants.len()).map(Literal::usize_unsuffixed).collect();
        let (names, written) = (
            self.names(),
            self.listed.iter().map(|variant| &variant.written),
        );
        let patterns = self.listed.iter().zip(&indexes).map(|(variant, index)| {
            let ranges = variant
                .ranges
                .iter()
                .map(|(first, last, _)| quote!(#first..=#last));
            match variant.ranges.is_empty() {
                true => quote!(_ if __r == <Self as __d::Enumeration>::REPS[#index]),
                false => quote!(#(#ranges)|*),
            }
        });
        // A guard for each of hundreds of codes, which are seldom read as integers, is slow to build.
        let index_of_rep =
            match is_integer || self.listed.iter().any(|variant| !variant.ranges.is_empty()) {
                true => quote!(match __r { #(#patterns => __d::Some(#indexes),)* _ => __d::None }),
                false => quote!(__d::Iterator::position(
                    &mut <Self as __d::Enumeration>::REPS.iter(),
                    |&__o| __o == __r
                )),
            };
        let mut by_name: Vec<_> = self.names().zip(&indexes).collect();
        by_name.sort_by_key(|&(name, _)| name);
        let by_name = by_name.into_iter().map(|(_, index)| index);
        let rest = match self.other {
            Some((other, _)) => {
                Some(quote!(Self::#other(ref __v) => __d::Err(__d::ToValue::to_value(__v))))
            }
            None => variants.is_empty().then(|| quote!(_ => __d::Ok(0))),
        };
        let rep = is_integer.then(|| {
            quote! {
                #[inline(always)]
                fn rep(&self) -> __d::Result<__d::i128, __d::Value<'_>> {
                    match *self { #(Self::#variants {} => __d::Ok(const { <Self as __d::Enumeration>::REPS[#indexes] }),)* #rest }
                }
            }
        });
        let other = self.other.map(|(other, _)| {
            quote! {
                const HAS_OTHER: __d::bool = true;

                #[inline(always)]
                fn from_other(__v: __d::Value<'_>) -> __d::Option<Self> {
                    __d::FromValue::from_value(__v).ok().map(Self::#other)
                }
            }
        });
        let (name, (parameters, arguments, _)) = (&input.ident, input.generics.split_for_impl());
        quote! {
            #[automatically_derived]
            impl #parameters __d::Enumeration for #name #arguments {
                const NAMES: &'static [&'static __d::str] = &[#(#names),*];
                const BY_NAME: &'static [__d::u32] = &[#(#by_name),*];
                const REPS: &'static [__d::i128] = &[#(#written),*];

                #[inline]
                fn index(&self) -> __d::Result<__d::usize, __d::Value<'_>> {
                    match *self { #(Self::#variants {} => __d::Ok(#indexes),)* #rest }
                }

                #[inline]
                fn from_index(__i: __d::usize) -> __d::Option<Self> {
                    match __i { #(#indexes => __d::Some(Self::#variants {}),)* _ => __d::None }
                }

                #[inline]
                fn index_of_rep(__r: __d::i128) -> __d::Option<__d::usize> {
                    #index_of_rep
                }

                #rep
                #other
            }
        }
    }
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

/// The integers that a variant lists. It is written as the start of the first range.
fn listed_ranges(own: &Attributes<'_>, reader: &mut Reader<'_>) -> Vec<Range> {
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
    ranges
}

fn check_overlap(mut ranges: Vec<Range>, reader: &mut Reader<'_>) {
    ranges.sort_unstable();
    for pair in ranges.windows(2).filter(|pair| pair[1].0 <= pair[0].1) {
        let message = format!("the integer {} is given more than once", pair[1].0);
        reader.report.error(pair[0].2.max(pair[1].2), message);
    }
}
