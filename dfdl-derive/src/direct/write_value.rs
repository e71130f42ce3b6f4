//! Converting the value of a simple element to its content.

use dfdl_model::plan::{Encoding, Prop, SimpleType, Term};
use proc_macro2::{Literal, TokenStream};
use quote::quote;

use super::extent::Extent;
use super::leaf::{Escapes, Form, Leaf, Meaning, Padding, Spelling, Text, Word};
use super::part::{Part, fill_byte};
use super::path::{Emitter, Mode};
use super::statements::Orders;
use super::typed::{Type, Typed};
use super::{bytes, constant, option, size};
use crate::model::{Family, Repetition};

/// The value that is written.
pub enum Source {
    /// One of Rust's integers.
    Integer(TokenStream),
    /// An `f32` or an `f64`.
    Float(TokenStream),
    Bool(TokenStream),
    /// A `&str`.
    Text(TokenStream),
    /// A `&[u8]`.
    Bytes(TokenStream),
    /// A `&Decimal`.
    Decimal(TokenStream),
    Value(TokenStream),
}

impl Source {
    fn value(&self) -> TokenStream {
        match self {
            Self::Integer(whole) => {
                quote!(__d::Value::Int(__x::known(__d::TryInto::try_into(#whole).ok())?))
            }
            Self::Float(plain) | Self::Bool(plain) => quote!(__d::ToValue::to_value(&#plain)),
            Self::Text(text) => quote!(__d::Value::Str(__d::Cow::Borrowed(#text))),
            Self::Bytes(bytes) => quote!(__d::Value::Bytes(__d::Cow::Borrowed(#bytes))),
            Self::Decimal(number) => quote!(__d::ToValue::to_value(#number)),
            Self::Value(value) => value.clone(),
        }
    }

    /// Runs statements in which `__y` refers to the `Value`.
    pub fn with_value(&self, code: &TokenStream) -> TokenStream {
        let value = self.value();
        quote!(match &#value { __y => { #code } })
    }

    /// Runs statements in which `__b` is the bytes.
    pub fn with_bytes(&self, code: &TokenStream) -> TokenStream {
        match self {
            Self::Bytes(bytes) => quote!({ let __b: &[__d::u8] = #bytes; #code }),
            _ => self.with_value(&quote!(let __b = __x::bytes_of(__y)?; #code)),
        }
    }

    pub fn integer(&self) -> Option<TokenStream> {
        match self {
            Self::Integer(whole) => Some(whole.clone()),
            Self::Value(value) => Some(quote!(__x::known(#value.to_i128())?)),
            _ => None,
        }
    }

    /// An `Option` of the unscaled value of a decimal, and its scale.
    fn scaled(&self) -> Option<TokenStream> {
        match self {
            Self::Decimal(number) => Some(quote!(__x::to_unscaled(#number))),
            Self::Value(value) => Some(quote!(__x::scaled(&#value))),
            _ => None,
        }
    }

    /// The unscaled `i64` of a number of type `ty` with so many decimal places.
    fn unscaled(&self, ty: SimpleType, scale: u32) -> Option<TokenStream> {
        match ty {
            SimpleType::Decimal => self
                .scaled()
                .map(|number| quote!(__x::at_scale(#number, #scale)?)),
            _ if ty.is_integer() && scale == 0 => {
                let (whole, ty) = (self.integer()?, constant(&ty));
                Some(quote!(__x::within(#whole, #ty)?))
            }
            _ => None,
        }
    }
}

impl Word<'_> {
    /// A statement that puts an integer in `run`, or clears `__fits`. With one way out for a whole
    /// run, the optimizer does not take what follows it to be rare.
    pub fn put(
        &self,
        run: &TokenStream,
        start: u64,
        is_little: &TokenStream,
        whole: &TokenStream,
    ) -> Option<TokenStream> {
        let field = self.field(start, is_little)?;
        Some(if self.meaning == Meaning::Signed {
            quote!(__fits &= #field.put_signed(#run, #whole).is_ok();)
        } else {
            quote!(__fits &= #field.put_unsigned(#run, #whole).is_ok();)
        })
    }
}

impl<'a, 'c, 'p> Emitter<'a, 'c, 'p> {
    /// A reference to the stored occurrence.
    fn item(&self, part: &Part<'c, 'p>) -> Option<TokenStream> {
        match self.has_value {
            true => Some(quote!(__v)),
            false => self.generator.sure_value(part, Mode::Write),
        }
    }

    /// The calculated, stored or default value (section 9.7).
    pub fn source(&self, part: &'a Part<'c, 'p>, leaf: &Leaf<'p>) -> Option<Source> {
        // It is patched once what it covers is written.
        if part.checksum().is_some() {
            return Some(Source::Integer(quote!(0_u8)));
        }
        let (ty, has_rep) = (leaf.simple.ty, leaf.simple.rep_type.is_some());
        let computed = match (
            part.output(),
            leaf.simple.default.filter(|_| part.is_hidden()),
        ) {
            (Some(output), _) => self.expression(output)?,
            (None, Some(default)) if ty.is_integer() => {
                self.term(&Term::Int(default.lexical.parse().ok()?))?
            }
            (None, Some(default)) => self.term(&Term::Cast(ty, &Term::Str(default.lexical)))?,
            (None, None) => {
                let (item, codec) = (self.item(part)?, part.codec()?);
                return Some(match part.family() {
                    Family::Primitive if ty.is_integer() => Source::Integer(quote!((*#item))),
                    Family::Primitive => Source::Float(quote!((*#item))),
                    Family::Bool => Source::Bool(quote!((*#item))),
                    Family::Text => Source::Text(quote!(&#item[..])),
                    Family::Bytes => Source::Bytes(quote!(&#item[..])),
                    Family::Decimal => Source::Decimal(item),
                    Family::Other if has_rep => {
                        let variant = part.unboxed(&item);
                        Source::Integer(quote!(__x::known(__d::number_of(#variant))?))
                    }
                    Family::Other => {
                        Source::Value(quote!(__x::value_of(<#codec as __d::Show<_>>::view(#item))?))
                    }
                });
            }
        };
        computed_source(computed, ty).filter(|_| !has_rep)
    }

    /// Adds the statements that put a member so many bits into `__run`.
    pub fn write_in_run(
        &self,
        part: &'a Part<'c, 'p>,
        leaf: &Leaf<'p>,
        start: u64,
        orders: &mut Orders<'p>,
        code: &mut TokenStream,
    ) -> Option<()> {
        let (Repetition::Array(_), Form::Word(word)) = (part.repetition(), &leaf.form) else {
            return self.write_fixed(part, leaf, start, orders, code);
        };
        let (items, from, step) = (
            self.generator.sure_value(part, Mode::Write)?,
            bytes(start)?,
            bytes(word.bits)?,
        );
        let put = self.with_value().put_word(
            part,
            leaf,
            word,
            &quote!(&mut __run[#from + #step * __i..]),
            0,
            &orders.of(word, self, code)?,
        )?;
        code.extend(quote!(for (__i, __v) in __d::Iterator::enumerate(#items.iter()) { #put }));
        Some(())
    }

    /// The same for one occurrence.
    pub fn write_fixed(
        &self,
        part: &'a Part<'c, 'p>,
        leaf: &Leaf<'p>,
        start: u64,
        orders: &mut Orders<'p>,
        code: &mut TokenStream,
    ) -> Option<()> {
        let Extent::Bits(bits) = part.extent else {
            return None;
        };
        if let Form::Word(word) = &leaf.form {
            let is_little = orders.of(word, self, code)?;
            code.extend(self.put_word(part, leaf, word, &quote!(&mut __run), start, &is_little)?);
            return Some(());
        }
        let (from, to, length, source) = (
            bytes(start)?,
            bytes(start + bits)?,
            bytes(bits)?,
            self.source(part, leaf)?,
        );
        let (place, converter) = (quote!(&mut __run[#from..#to]), part.converter());
        code.extend(match &leaf.form {
            Form::Binary(Some((format, signed, scale))) => {
                let (unscaled, format) = (source.unscaled(leaf.ty, *scale)?, constant(format));
                quote!(__x::known(__d::number::write_packed(#unscaled, #format, #signed, #place))?;)
            }
            Form::Binary(None) => source.with_value(
                &quote!(__x::copy(&#converter.format_binary::<#length>(__y)?, #place)?;),
            ),
            _ => source.with_bytes(&quote!(__x::copy(__b, #place)?;)),
        });
        Some(())
    }

    fn put_word(
        &self,
        part: &'a Part<'c, 'p>,
        leaf: &Leaf<'p>,
        word: &Word<'p>,
        run: &TokenStream,
        start: u64,
        is_little: &TokenStream,
    ) -> Option<TokenStream> {
        let whole = match (word.meaning, self.source(part, leaf)?) {
            (Meaning::Float, Source::Float(float)) => quote!(#float.to_bits()),
            (Meaning::Boolean(true_rep, false_rep), Source::Bool(value)) => {
                let (true_rep, bits) = (option(true_rep), word.bits as u32);
                quote!(__x::boolean_word(#value, #true_rep, #false_rep, #bits)?)
            }
            (Meaning::Signed | Meaning::Unsigned, source) => source.integer()?,
            _ => return None,
        };
        word.put(run, start, is_little, &whole)
    }

    /// Writes the value as text.
    pub fn write_text(
        &self,
        part: &'a Part<'c, 'p>,
        leaf: &Leaf<'p>,
        text: &Text,
    ) -> Option<TokenStream> {
        let (source, converter) = (self.source(part, leaf)?, part.converter());
        let value = source.value();
        let general = quote!(#converter.write(__w, #value, __slot)?;);
        let quick = match (text.meaning, &source, leaf.ty) {
            (Spelling::Plain(..), _, ty) if ty.is_integer() => {
                let word = if ty.is_signed() {
                    quote!(i64)
                } else {
                    quote!(u64)
                };
                let (whole, ty) = (source.integer()?, constant(&ty));
                Some(quote!(__x::word_of::<__d::#word>(#whole, #ty)))
            }
            (Spelling::Plain(..), Source::Float(float), _) => Some(quote!(__d::Some(#float))),
            (Spelling::Plain(..), _, SimpleType::Decimal) => Some(source.scaled()?),
            _ => None,
        };
        let mut code = match (text.meaning, &source, quick) {
            (Spelling::String, Source::Text(text), _) => quote!(__w.text(#text, __slot)?;),
            (Spelling::String, ..) => {
                source.with_value(&quote!(__w.text(__x::text_of(__y)?, __slot)?;))
            }
            (Spelling::Plain(plain), _, Some(number)) => {
                let items = &self.generator.items;
                let plain = items.constant(quote!(__d::plan::PlainNumber), &constant(&plain));
                quote!(if !__w.number(#number, #plain, __slot)? { #general })
            }
            (Spelling::Zoned(zoned), ..) if !leaf.ty.is_float() => {
                let unscaled = source.unscaled(leaf.ty, zoned.scale as u32)?;
                let (digits, layout) = (usize::from(zoned.min_digits), constant(&zoned));
                quote! {
                    match __x::Zoned::<#digits>::of(#unscaled, #layout) {
                        __d::Some(__n) => __w.encoded(__n.as_bytes(), __slot)?,
                        __d::None => { #general }
                    }
                }
            }
            (_, Source::Bool(truth), _) => match &text.truths {
                Some([yes, no]) => quote!(__w.encoded(if #truth { #yes } else { #no }, __slot)?;),
                None => general,
            },
            _ => general,
        };
        if let Some(nil) = &text.nil {
            let delimiter = self.generator.items.delimiter(nil, text.encoding);
            let trim = option(text.padding.filter(|padding| padding.trims).map(|padding| {
                let (byte, keeps_one) = (padding.byte, padding.keeps_one);
                let justification = constant(&padding.justification);
                quote!((#byte, #justification, #keeps_one))
            }));
            let (item, codec, nil) = (
                self.item(part)?,
                part.codec()?,
                Literal::byte_string(&nil.output),
            );
            code = quote! {
                let __shown = <#codec as __d::Show<_>>::view(#item);
                if let __d::View::Nil = __shown { __w.nil(#nil, __slot.fit)?; } else {
                    let __from = __w.position();
                    #code
                    if __w.strict { __w.check_not_nil(__from, &__shown, #delimiter, #trim)?; }
                }
            };
        }
        let fit = self.fit(part, text)?;
        let fit = match part.extent {
            Extent::Counted(Prop::Computed(_), _) => quote!(&#fit),
            _ => self.generator.items.constant(quote!(__x::Fit), &fit),
        };
        Some(
            quote!(let __fit = #fit; let __slot = __x::Slot { fit: __fit, delimiters: __e }; #code),
        )
    }

    /// How the text fills its content.
    pub fn fit(&self, part: &Part<'c, 'p>, text: &Text) -> Option<TokenStream> {
        let (length, padding) = (
            self.wanted(part.extent)?,
            text.padding.filter(|padding| padding.pads),
        );
        let least = padding
            .filter(|_| length.is_none())
            .map_or(0, |padding| padding.least);
        let by_characters = text.encoding == Encoding::Utf8
            && (matches!(part.extent, Extent::Counted(_, true)) || least > 0);
        let (encoding, pad, fill) = (
            constant(&text.encoding),
            Padding::fitting(padding),
            fill_byte(part.element?.framing)?,
        );
        let (length, least) = (option(length), size(least)?);
        let guard = match (&text.escapes, part.extent) {
            (Some(Escapes::Block(block)), _) => quote!(Block(#block)),
            (Some(Escapes::Character(scheme)), _) => quote!(Escape(#scheme)),
            (None, Extent::Delimited) => quote!(Exposed),
            (None, _) => quote!(Needless),
        };
        Some(quote!(__x::Fit {
            encoding: #encoding, length: #length, least: #least, by_characters: #by_characters,
            pad: #pad, fill: #fill, guard: __x::Guard::#guard,
        }))
    }
}

fn computed_source(value: Typed, ty: SimpleType) -> Option<Source> {
    Some(match ty {
        SimpleType::String => Source::Text(value.into_short(Type::Str)?),
        SimpleType::HexBinary => Source::Bytes(value.into_short(Type::Bytes)?),
        SimpleType::Boolean => Source::Bool(value.to(Type::Bool)?),
        _ if ty.is_integer() => Source::Integer(value.to(Type::Int)?),
        _ => Source::Value(value.to(Type::Value)?),
    })
}
