//! Converting content to the value of a simple element.

use dfdl_model::plan::SimpleType;
use proc_macro2::TokenStream;
use quote::quote;

use super::extent::Extent;
use super::leaf::{Form, Leaf, Meaning, Spelling, Text, Word};
use super::part::Part;
use super::path::Emitter;
use super::statements::Orders;
use super::{bytes, constant, option, size};
use crate::model::{Family, Repetition, sized_integer};

impl Word<'_> {
    pub fn field(&self, start: u64, is_little: &TokenStream) -> Option<TokenStream> {
        let (start, bits) = (size(start)?, size(self.bits)?);
        Some(quote!(__x::field(#start, #bits, #is_little)))
    }

    /// Its bits in `run`, as a `u64` or an `i64`.
    pub fn integer(
        &self,
        run: &TokenStream,
        start: u64,
        is_little: &TokenStream,
    ) -> Option<TokenStream> {
        let field = self.field(start, is_little)?;
        Some(if self.meaning == Meaning::Signed {
            quote!(#field.signed(#run))
        } else {
            quote!(#field.unsigned(#run))
        })
    }
}

impl<'a, 'c, 'p> Emitter<'a, 'c, 'p> {
    /// The value of a member that starts so many bits into `__run`, after the statements in `code`.
    pub fn read_in_run(
        &self,
        part: &'a Part<'c, 'p>,
        leaf: &Leaf<'p>,
        start: u64,
        orders: &mut Orders<'p>,
        code: &mut TokenStream,
    ) -> Option<TokenStream> {
        let Extent::Bits(bits) = part.extent else {
            return None;
        };
        match (&leaf.form, part.repetition()) {
            (Form::Word(word), Repetition::Array(count)) => {
                let value = self.read_word(part, word, &quote!(__b), 0, orders, code)?;
                let (start, step, count) = (bytes(start)?, bytes(bits)?, size(count?)?);
                Some(
                    quote!(__x::words::<_, #count>(&__run[#start..], #step, #[inline(always)] |__b| __d::Ok(#value))?),
                )
            }
            (Form::Word(word), _) => {
                self.read_word(part, word, &quote!(__run), start, orders, code)
            }
            _ => {
                let (from, to, value) = (
                    bytes(start)?,
                    bytes(start + bits)?,
                    self.converted(part, leaf)?,
                );
                Some(quote!({ let __b = &__run[#from..#to]; #value }))
            }
        }
    }

    /// The occurrence whose content is `__b`.
    pub fn converted(&self, part: &Part<'c, 'p>, leaf: &Leaf<'p>) -> Option<TokenStream> {
        match &leaf.form {
            Form::Text(text) if matches!(text.meaning, Spelling::String) => {
                part.converted_string(text, self.generator.is_mostly_text)
            }
            _ => part.converted(leaf),
        }
    }

    pub fn read_word(
        &self,
        part: &Part<'c, 'p>,
        word: &Word<'p>,
        run: &TokenStream,
        start: u64,
        orders: &mut Orders<'p>,
        code: &mut TokenStream,
    ) -> Option<TokenStream> {
        let bits = word.integer(run, start, &orders.of(word, self, code)?)?;
        match word.meaning {
            Meaning::Unsigned | Meaning::Signed => part.made_of_held(&bits),
            Meaning::Float if word.bits == 32 => {
                part.made_of_float(&quote!(__d::f32::from_bits(#bits as __d::u32)))
            }
            Meaning::Float => part.made_of_float(&quote!(__d::f64::from_bits(#bits))),
            Meaning::Boolean(true_rep, false_rep) => {
                let true_rep = option(true_rep);
                part.made_of_bool(&quote!(__x::boolean(#bits, #true_rep, #false_rep)?))
            }
        }
    }
}

impl Part<'_, '_> {
    /// An occurrence, from a `Value`.
    pub fn made(&self, value: &TokenStream) -> Option<TokenStream> {
        let (item, codec) = (self.storage()?.item, self.codec()?);
        Some(quote!(__x::make::<#item, #codec>(#value)?))
    }

    pub fn made_of_integer(&self, whole: &TokenStream) -> Option<TokenStream> {
        let item = self.storage()?.item;
        if self.is_primitive() {
            Some(quote!(__x::narrow::<#item>(#whole)?))
        } else {
            self.made(&quote!(__d::Value::Int(#whole as __d::i128)))
        }
    }

    /// The same from one that is in the range of the element's type.
    fn made_of_held(&self, whole: &TokenStream) -> Option<TokenStream> {
        let (item, ty) = (self.storage()?.item, self.element?.simple?.ty);
        match self.is_primitive() && sized_integer(&quote!(#item).to_string()) == Some(ty) {
            true => Some(quote!((#whole as #item))),
            false => self.made_of_integer(whole),
        }
    }

    pub fn made_of_bool(&self, truth: &TokenStream) -> Option<TokenStream> {
        if self.family() == Family::Bool {
            Some(truth.clone())
        } else {
            self.made(&quote!(__d::Value::Bool(#truth)))
        }
    }

    /// An occurrence, from a `Cow<str>`.
    pub fn made_of_text(&self, text: &TokenStream) -> Option<TokenStream> {
        let item = self.storage()?.item;
        match self.family() {
            Family::Text => Some(quote!(<#item as __x::FromText>::from_text(#text)?)),
            _ => self.made(&quote!(__d::Value::Str(#text))),
        }
    }

    /// An occurrence, from an unscaled value and its scale.
    fn made_of_decimal(&self, scaled: &TokenStream) -> Option<TokenStream> {
        match self.family() {
            Family::Decimal => Some(quote!(__x::from_unscaled(#scaled)?)),
            _ => self.made(&quote!(__x::decimal(#scaled))),
        }
    }

    fn made_of_float(&self, float: &TokenStream) -> Option<TokenStream> {
        match self.element?.simple?.ty {
            _ if self.is_primitive() => Some(float.clone()),
            SimpleType::Float => self.made(&quote!(__d::Value::Float(#float))),
            _ => self.made(&quote!(__d::Value::Double(#float))),
        }
    }

    fn converted(&self, leaf: &Leaf<'_>) -> Option<TokenStream> {
        let converter = self.converter();
        match &leaf.form {
            Form::Word(_) | Form::Varint(_) => None,
            Form::Bytes { .. } if self.family() == Family::Bytes => {
                let item = self.storage()?.item;
                Some(quote!(__x::from_bytes::<#item>(__b)?))
            }
            Form::Bytes { .. } => self.made(&quote!(__d::Value::Bytes(__d::Cow::Borrowed(__b)))),
            Form::Binary(None) => self.made(&quote!(#converter.parse_binary(__b)?)),
            Form::Binary(Some((format, signed, scale))) => {
                let format = constant(format);
                self.unscaled(
                    leaf.ty,
                    &quote!(__d::number::read_packed(__b, #format, #signed)),
                    *scale,
                    &self.made(&quote!(#converter.parse_binary(__b)?))?,
                )
            }
            Form::Text(text) => self.converted_text(leaf.ty, text),
        }
    }

    /// In a type that `is_mostly_text`, the reader decodes.
    fn converted_string(&self, text: &Text, is_mostly_text: bool) -> Option<TokenStream> {
        let (item, encoding, value) = (
            self.storage()?.item,
            constant(&text.encoding),
            text.trimmed(&quote!(__b)),
        );
        match (&text.escapes, self.family() == Family::Text) {
            (Some(_), true) => Some(quote!(__r.unquoted::<#item>(&#value, #encoding)?)),
            (Some(_), false) => self.made_of_text(&quote!(#value.text(#encoding)?)),
            (None, true) if is_mostly_text => Some(quote!(__r.string::<#item>(#value, #encoding)?)),
            (None, true) => Some(quote!(<#item as __x::FromText>::decode(#value, #encoding)?)),
            (None, false) => self.made_of_text(&quote!(__x::decode(#value, #encoding)?)),
        }
    }

    fn converted_text(&self, ty: SimpleType, text: &Text) -> Option<TokenStream> {
        let (converter, encoding) = (self.converter(), constant(&text.encoding));
        let (content, plain) = (
            text.trimmed(&quote!(__b)),
            text.escapes.as_ref().map(|_| quote!(.plain()?)),
        );
        let is_whole = text.escapes.is_none() && text.padding.is_none();
        let prepare = (!is_whole).then(|| quote!(let __b = #content #plain;));
        let (item, codec) = (self.storage()?.item, self.codec()?);
        let lost_zeros = text
            .padding
            .is_some_and(|padding| padding.trims && padding.keeps_one);
        let general = quote!(#converter.read::<#item, #codec>(__b, #encoding, #lost_zeros)?);
        let value = match (text.meaning, ty) {
            (Spelling::Plain(plain), _) if ty.is_integer() => {
                let read = if plain.signed && ty.is_signed() {
                    quote!(read_i64)
                } else {
                    quote!(read_u64)
                };
                self.unscaled(ty, &quote!(__d::number::#read(__b)), 0, &general)
            }
            (Spelling::Plain(plain), SimpleType::Decimal) if plain.signed => self.quick_or(
                &quote!(__d::number::read_decimal(__b)),
                self.made_of_decimal(&quote!(__n))?,
                &general,
            ),
            (Spelling::Plain(plain), SimpleType::Float | SimpleType::Double) if plain.signed => {
                let read = if ty == SimpleType::Float {
                    quote!(read_f32)
                } else {
                    quote!(read_f64)
                };
                self.quick_or(
                    &quote!(__d::number::#read(__b)),
                    self.made_of_float(&quote!(__n))?,
                    &general,
                )
            }
            (Spelling::Zoned(zoned), _) => {
                let layout = constant(&zoned);
                self.unscaled(
                    ty,
                    &quote!(__d::number::read_zoned(__b, #layout)),
                    zoned.scale as u32,
                    &general,
                )
            }
            _ => match &text.truths {
                Some([yes, no]) => self.quick_or(
                    &quote!((match __b { #yes => __d::Some(true), #no => __d::Some(false), _ => __d::None })),
                    self.made_of_bool(&quote!(__n))?,
                    &general,
                ),
                None => Some(general),
            },
        }?;
        Some(quote!({ #prepare #value }))
    }

    /// The occurrence from an integer that a quick conversion may give, with so many decimal places.
    fn unscaled(
        &self,
        ty: SimpleType,
        quick: &TokenStream,
        scale: u32,
        general: &TokenStream,
    ) -> Option<TokenStream> {
        match ty {
            SimpleType::Decimal => self.quick_or(
                quick,
                self.made_of_decimal(&quote!((__n, #scale)))?,
                general,
            ),
            _ if ty.is_integer() && scale == 0 => {
                let ty = constant(&ty);
                self.quick_or(
                    &quote!(__x::held(#quick, #ty)),
                    self.made_of_held(&quote!(__n))?,
                    general,
                )
            }
            _ => Some(general.clone()),
        }
    }

    fn quick_or(
        &self,
        quick: &TokenStream,
        made: TokenStream,
        general: &TokenStream,
    ) -> Option<TokenStream> {
        Some(quote!(match #quick { __d::Some(__n) => #made, __d::None => #general }))
    }
}
