//! Parsing one occurrence: its framing, the extent of its content, and its statements.

use dfdl_model::plan::{EmptyElementParsePolicy, Prop, SimpleType};
use proc_macro2::TokenStream;
use quote::quote;

use super::leaf::{Form, Leaf, Text};
use super::part::{Extent, Kind, Part, is_unframed};
use super::path::Site;
use super::read::guarded;
use super::statements::Orders;
use super::typed::Type;
use super::{bytes, size};
use crate::model::Repetition;

impl<'a, 'c, 'p> Site<'a, 'c, 'p> {
    /// The value of an occurrence. Its initiator discriminates if `initiated` is true, and it is a
    /// point of uncertainty if `optional` is.
    pub fn read_occurrence(
        &self,
        part: &'a Part<'c, 'p>,
        initiated: &TokenStream,
        optional: &TokenStream,
    ) -> Option<TokenStream> {
        let is_initiated = initiated.to_string() == "true";
        let value = match (&part.kind, part.element) {
            (Kind::Calculated(_) | Kind::Statements(_), _) => self.read_unrepresented(part)?,
            (Kind::Derived, None) if is_initiated => return None,
            (_, None) => self.read_content(part, is_initiated)?,
            (kind, Some(element)) => {
                let (opening, closing) = self.generator.read_framing(element.framing, false)?;
                let discriminate = element
                    .framing
                    .initiator
                    .map(|_| quote!(if #initiated { __r.discriminate(); }));
                let content = match kind {
                    Kind::Simple(leaf) => self.read_simple(part, leaf, optional)?,
                    _ => self.read_complex(part)?,
                };
                quote!({ #opening #discriminate let __o = { #content }; #closing __o })
            }
        };
        self.with_statements(part, value)
    }

    pub fn with_statements(
        &self,
        part: &'a Part<'c, 'p>,
        mut value: TokenStream,
    ) -> Option<TokenStream> {
        let Some(statements) = part.statements() else {
            return Some(value);
        };
        if let Some(failure) = self
            .despite_failure(Some(statements))
            .filter(|_| part.element.is_some())
        {
            value = guarded(&value, &failure);
        }
        let site = self.with_value();
        let (assignments, asserts) = (
            site.assignments(Some(statements))?,
            site.asserts(Some(statements))?,
        );
        Some(quote!({ let __value = #value; let __v = &__value; #assignments #asserts __value }))
    }

    /// The value of a member that takes no data.
    pub fn read_unrepresented(&self, part: &'a Part<'c, 'p>) -> Option<TokenStream> {
        let Kind::Calculated(expression) = part.kind else {
            return Some(boxed(part, quote!(())));
        };
        let value = self.expression(expression)?;
        match part.element?.simple?.ty {
            SimpleType::String => part.made_of_text(
                &value
                    .into_string()
                    .map(|text| quote!(__x::calculated(#text)?))?,
            ),
            SimpleType::Boolean => part.made_of_bool(&value.to(Type::Bool)?),
            ty if ty.is_integer() => part.made_of_integer(&value.to(Type::Int)?),
            _ => None,
        }
    }

    /// The length in bytes that is given or read before the content.
    fn read_length(&self, extent: Extent<'p>) -> Option<TokenStream> {
        match extent {
            Extent::Bits(bits) => bytes(bits).map(|count| quote!(#count)),
            Extent::Counted(length, _) => self.count(length),
            Extent::Prefixed(word, own) => {
                let (length, own) = (bytes(word.bits)?, size(own)?);
                let prefix =
                    word.integer(&quote!(__r.run::<#length>()?), 0, &self.is_little(&word)?)?;
                Some(quote!(__x::known(__x::narrow::<__d::usize>(#prefix)?.checked_sub(#own))?))
            }
            Extent::Content | Extent::Delimited => None,
        }
    }

    fn read_simple(
        &self,
        part: &'a Part<'c, 'p>,
        leaf: &Leaf<'p>,
        optional: &TokenStream,
    ) -> Option<TokenStream> {
        let element = part.element?;
        if let Form::Word(word) = &leaf.form {
            let (length, mut code) = (bytes(word.bits)?, TokenStream::new());
            let value = self.read_word(
                part,
                word,
                &quote!(__run),
                0,
                &mut Orders::default(),
                &mut code,
            )?;
            return Some(quote!(let __run = __r.run::<#length>()?; #code #value));
        }
        let (region, is_empty) = match (part.extent, &leaf.form) {
            (
                Extent::Delimited,
                Form::Text(Text {
                    block: Some(block), ..
                }),
            ) => (quote!(__r.scan_quoted(#block, __e)?), quote!(__b.is_empty)),
            (Extent::Delimited, _) => (quote!(__r.scan(__e)?), quote!(__b.is_empty())),
            (extent, _) => {
                let take = if matches!(extent, Extent::Counted(_, true)) {
                    quote!(characters)
                } else {
                    quote!(bytes)
                };
                let length = self.read_length(extent)?;
                (
                    quote!({ let __n = #length; __r.#take(__n)? }),
                    quote!(__b.is_empty()),
                )
            }
        };
        // An optional number of zero length fails here, which leaves it out as the standard does. But
        // if anything else of it was in the data, that must stay consumed.
        let is_bare = matches!(
            part.extent,
            Extent::Delimited | Extent::Counted(Prop::Computed(_), _)
        ) && is_unframed(element.framing)
            && element.statements.is_none();
        let check = match part.extent {
            extent if extent.is_never_empty() => quote!(),
            _ if leaf.simple.default.is_some()
                || element.empty_policy == EmptyElementParsePolicy::TreatAsAbsent =>
            {
                quote!(__x::defer_if(#is_empty)?;)
            }
            _ if leaf.may_be_empty() || is_bare => quote!(),
            _ => quote!(__x::defer_if(#optional && #is_empty)?;),
        };
        let value = part.converted(leaf)?;
        Some(quote!(let __b = #region; #check #value))
    }

    fn read_complex(&self, part: &'a Part<'c, 'p>) -> Option<TokenStream> {
        let key = if matches!(part.repetition(), Repetition::Once | Repetition::Option) {
            part.key()
        } else {
            0
        };
        let content = self.read_content(part, false)?;
        let mut code = quote!(let __s = &__s.element(#key); let __o = #content;);
        if !matches!(part.extent, Extent::Content) {
            let length = self.read_length(part.extent)?;
            code = quote!(let __n = #length; let (__after, __e) = (__r.enter(__n)?, __x::Delimiters::NONE); #code __r.leave(__after););
        }
        if part.element?.empty_policy == EmptyElementParsePolicy::TreatAsAbsent {
            code = match part.extent {
                Extent::Content => {
                    quote!(let __left = __r.left(); #code __x::defer_if(__r.left() == __left)?;)
                }
                _ => quote!(#code __x::defer_if(__n == 0)?;),
            };
        }
        Some(quote!(#code __o))
    }

    fn read_content(&self, part: &'a Part<'c, 'p>, initiated: bool) -> Option<TokenStream> {
        let value = match (&part.kind, part.storage(), part.member.variant) {
            (&Kind::Inline(inline), None, variant) => {
                self.generator
                    .read_group(inline, &quote!(Self::#variant), initiated)?
            }
            (&Kind::Inline(inline), ..) => {
                self.generator.read_group(inline, &quote!(), initiated)?
            }
            (_, storage, _) => storage
                .map(|storage| storage.value)
                .map(|ty| quote!(__x::read::<#ty>(__r, __s, __e)?))?,
        };
        Some(boxed(part, value))
    }
}

fn boxed(part: &Part<'_, '_>, value: TokenStream) -> TokenStream {
    let wrappers = part
        .storage()
        .into_iter()
        .flat_map(|storage| &storage.wrappers);
    wrappers.fold(value, |inner, _| quote!(__d::Box::new(#inner)))
}
