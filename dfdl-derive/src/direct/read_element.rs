//! Parsing one occurrence: its framing, the extent of its content, and its statements.

use dfdl_model::plan::{EmptyElementParsePolicy, Prop, SimpleType};
use proc_macro2::TokenStream;
use quote::quote;

use super::bitwise::Bits;
use super::extent::{Extent, Prefix};
use super::leaf::{Escapes, Form, Leaf, Padding, Text};
use super::part::{Kind, Part};
use super::path::Emitter;
use super::read::guarded;
use super::statements::Orders;
use super::typed::Type;
use super::{bytes, constant, size};
use crate::model::Repetition;

impl<'a, 'c, 'p> Emitter<'a, 'c, 'p> {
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
                let (opening, closing) =
                    self.framing(element.framing, element.terminator_role())?;
                let discriminate = element
                    .framing
                    .initiator
                    .map(|_| quote!(if #initiated { __r.discriminate(); }));
                let content = match kind {
                    Kind::Simple(leaf) => self.read_simple(part, leaf, optional)?,
                    _ => self.read_complex(part)?,
                };
                match closing.is_empty() {
                    true => quote!({ #opening #discriminate #content }),
                    false => {
                        quote!({ #opening #discriminate let __o = { #content }; #closing __o })
                    }
                }
            }
        };
        let value = self.with_statements(part, value)?;
        let early = self.generator.plans[part.group].members[part.index].early_discriminator();
        let Some(holds) = early.and_then(|test| self.outcome_of(test)) else {
            return Some(value);
        };

        let early_check = self.generator.early_check(&holds, &part.plan());
        Some(quote!({ #early_check #value }))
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
        let emitter = self.with_value();
        let (assignments, asserts) = (
            emitter.assignments(Some(statements))?,
            emitter.asserts(Some(statements))?,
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
            _ => part.made(
                &value
                    .to(Type::Value)
                    .map(|value| quote!(#value.into_owned()))?,
            ),
        }
    }

    /// The length in bytes that is given or read before the content.
    fn read_length(&self, extent: Extent<'p>) -> Option<TokenStream> {
        match extent {
            Extent::Bits(bits) => bytes(bits).map(|count| quote!(#count)),
            Extent::Counted(length, _) => self.count(length),
            Extent::Prefixed(prefix, own) => {
                let (length, own) = (size(prefix.length())?, size(own)?);
                let run = quote!(__r.run::<#length>()?);
                let prefix = match prefix {
                    Prefix::Word(word) => word.integer(&run, 0, &self.is_little(&word)?)?,
                    Prefix::RecordDescriptor => {
                        quote!(__x::known(__d::number::read_descriptor(#run))?)
                    }
                    Prefix::Varint(form, ty) => {
                        let (form, ty) = (constant(&form), constant(&ty));
                        quote!(__r.varint(#form, #ty)?)
                    }
                    Prefix::Digits(digits) => {
                        let (text, ty) = (trimmed(&run, digits.padding), constant(&digits.ty));
                        quote!(__x::prefix_length(#text, #ty)?)
                    }
                };
                Some(quote!(__x::known(__x::narrow::<__d::usize>(#prefix)?.checked_sub(#own))?))
            }
            Extent::Content | Extent::Delimited | Extent::Varint => None,
        }
    }

    fn read_simple(
        &self,
        part: &'a Part<'c, 'p>,
        leaf: &Leaf<'p>,
        optional: &TokenStream,
    ) -> Option<TokenStream> {
        let element = part.element?;
        if let Form::Varint(form) = &leaf.form {
            let (form, ty) = (constant(form), constant(&leaf.ty));
            return part.made_of_integer(&quote!(__r.varint(#form, #ty)?));
        }
        if let Form::Word(word) = &leaf.form {
            let (count, order, mut code) = (word.bits, word.bit_order, TokenStream::new());
            let run = self
                .generator
                .bind_run(&self.generator.take_run(Bits { count, order })?);
            let value = self.read_word(
                part,
                word,
                &quote!(__run),
                0,
                &mut Orders::default(),
                &mut code,
            )?;
            return Some(quote!(#run #code #value));
        }
        let (region, is_empty) = match (part.extent, &leaf.form) {
            (
                Extent::Delimited,
                Form::Text(Text {
                    escapes: Some(escapes),
                    ..
                }),
            ) => {
                let region = match escapes {
                    Escapes::Block(block) => quote!(__r.scan_quoted(&#block, __e)?),
                    Escapes::Character(scheme) => {
                        quote!(__r.scan_escaped(&#scheme, __e)?)
                    }
                };
                (region, quote!(__b.content.is_empty()))
            }
            (extent, _) if self.generator.is_bitwise => {
                let (length, order) = (
                    self.read_length(extent)?,
                    constant(&element.framing.bit_order),
                );
                (
                    quote!({ let __n = #length; __r.octets(__n, #order)? }),
                    quote!(__b.is_empty()),
                )
            }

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
        ) && element.framing.is_empty()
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
        let value = match self.generator.is_bitwise {
            true => {
                let (borrowed, owned) = (
                    self.converted(part, leaf)?,
                    part.made(&quote!(__d::Value::Bytes(__b)))?,
                );
                quote!(match __b { __d::Cow::Borrowed(__b) => #borrowed, __b => #owned })
            }
            false => self.converted(part, leaf)?,
        };
        let Form::Text(text @ Text { nil: Some(nil), .. }) = &leaf.form else {
            return Some(quote!(let __b = #region; #check #value));
        };
        let (nil, content) = (
            self.generator.items.delimiter(nil, text.encoding),
            quote!(__b),
        );
        let is_nil = match text.escapes {
            Some(_) => {
                let (content, encoding) = (text.trimmed(&content), constant(&text.encoding));
                quote!(#content.is_nil(#nil, #encoding)?)
            }
            None => {
                let value = text.trimmed(&content);
                quote!(#nil.fills(#value)? || #nil.fills(__b)?)
            }
        };
        let (item, codec) = (part.storage()?.item, part.codec()?);
        // A nil that takes no data is kept or not by rules of its own.
        Some(quote! {
            let __b = #region;
            if #is_nil { __x::defer_if(#optional && #is_empty)?; __x::nil::<#item, #codec>()? } else { #check #value }
        })
    }

    fn read_complex(&self, part: &'a Part<'c, 'p>) -> Option<TokenStream> {
        let key = part.key();
        let scope = match part.repetition() {
            _ if part.is_single() => quote!(__s.element(#key)),
            Repetition::Vec if part.storage()?.wrappers.is_empty() => {
                quote!(__s.item(#key, __before))
            }
            _ => quote!(__s.element(0)),
        };
        let content = self.read_content(part, false)?;
        let mut code = quote!(let __s = &#scope; let __o = #content;);
        if !matches!(part.extent, Extent::Content) {
            let length = self.read_length(part.extent)?;
            let enter = if matches!(part.extent, Extent::Counted(_, true)) {
                quote!(enter_characters)
            } else {
                quote!(enter)
            };
            let whole = self.generator.is_bitwise.then(|| quote!(__r.whole()?;));
            code = quote!(#whole let __n = #length; let (__after, __e) = (__r.#enter(__n)?, __x::Delimiters::NONE); #code __r.leave(__after););
        }
        if part.element?.empty_policy == EmptyElementParsePolicy::TreatAsAbsent {
            code = match part.extent {
                Extent::Content => {
                    quote!(let __left = __r.progress(); #code __x::defer_if(__r.progress() == __left)?;)
                }
                _ => quote!(#code __x::defer_if(__n == 0)?;),
            };
        }
        Some(quote!(#code __o))
    }

    fn read_content(&self, part: &'a Part<'c, 'p>, initiated: bool) -> Option<TokenStream> {
        let value = match (&part.kind, part.storage(), part.member.variant) {
            (&Kind::Inline(inline), None, Some(variant)) => {
                self.generator
                    .read_group(inline, &quote!(Self::#variant), initiated)?
            }
            (&Kind::Inline(inline), ..) => {
                self.generator.read_group(inline, &quote!(), initiated)?
            }
            _ => part
                .nesting()
                .map(|nesting| quote!(#nesting::read(__r, __s, __e)?))?,
        };
        Some(boxed(part, value))
    }
}

/// Bytes without their padding.
fn trimmed(bytes: &TokenStream, padding: Option<Padding>) -> TokenStream {
    match padding.and_then(Padding::trimming) {
        Some(trimming) => quote!(__x::trim(#bytes, #trimming)),
        None => bytes.clone(),
    }
}

impl Text {
    /// Its content without the padding.
    pub fn trimmed(&self, content: &TokenStream) -> TokenStream {
        match (&self.escapes, self.padding.and_then(Padding::trimming)) {
            (Some(_), Some(trimming)) => quote!(#content.trimmed(#trimming)),
            _ => trimmed(content, self.padding),
        }
    }
}

fn boxed(part: &Part<'_, '_>, value: TokenStream) -> TokenStream {
    let wrappers = part
        .storage()
        .into_iter()
        .flat_map(|storage| &storage.wrappers);
    wrappers.fold(value, |inner, _| quote!(__d::Box::new(#inner)))
}
