//! Unparsing one occurrence: its framing, the extent of its content, and its assignments.

use dfdl_model::plan::{Prop, Term};
use proc_macro2::TokenStream;
use quote::quote;

use super::bitwise::Bits;
use super::extent::{Extent, Prefix};
use super::leaf::{Form, Leaf, Padding};
use super::part::{Kind, Part, fill_byte};
use super::path::{Emitter, Mode, Question};
use super::statements::Orders;
use super::{bytes, constant, size};

impl<'a, 'c, 'p> Emitter<'a, 'c, 'p> {
    /// Writes a prefix, which counts so many bytes of its `own`, and the content.
    fn write_prefixed(
        &self,
        prefix: Prefix<'p>,
        own: u64,
        content: &TokenStream,
    ) -> Option<TokenStream> {
        let (length, own) = (size(prefix.length())?, size(own)?);
        let count = quote!(__w.position() - __prefix - #length + #own);
        let patch = match prefix {
            Prefix::Word(word) => {
                let put = word.put(&quote!(&mut __run), 0, &self.is_little(&word)?, &count)?;
                quote! {
                    let (mut __run, mut __fits) = ([0; #length], true);
                    #put
                    __x::defer_if(!__fits)?;
                    __w.patch(__prefix, &__run);
                }
            }
            Prefix::RecordDescriptor => {
                quote!(__w.patch(__prefix, &__x::known(__d::number::write_descriptor(#count))?);)
            }
            Prefix::Varint(form, ty) => {
                let (form, ty) = (constant(&form), constant(&ty));
                quote!(__w.prefix_varint(__prefix, #form, #ty)?;)
            }
            Prefix::Digits(digits) => {
                let (ty, layout, encoding) = (
                    constant(&digits.ty),
                    constant(&digits.layout),
                    constant(&digits.encoding),
                );
                let (pad, fill) = (Padding::fitting(digits.padding), digits.fill);
                quote! {
                    __w.patch_prefix(__prefix, __x::word_of(#count, #ty), &(#layout, __x::Fit {
                        encoding: #encoding, length: __d::Some(#length), least: 0, by_characters: false, pad: #pad, fill: #fill,
                        guard: __x::Guard::Needless,
                    }))?;
                }
            }
        };
        Some(quote!(let __prefix = __w.position(); __w.put(&[0; #length]); { #content } #patch))
    }

    pub fn write_occurrence(&self, part: &'a Part<'c, 'p>) -> Option<TokenStream> {
        let mut code = match (&part.kind, part.element) {
            (Kind::Calculated(_) | Kind::Statements(_), _) => quote!(),
            (_, None) => self.write_content(part)?,
            (kind, Some(element)) => {
                let (opening, closing) =
                    self.framing(element.framing, element.terminator_role())?;
                let mut content = match kind {
                    Kind::Simple(leaf) => self.write_simple(part, leaf)?,
                    _ => self.write_complex(part)?,
                };
                if let Extent::Prefixed(prefix, own) = part.extent {
                    content = self.write_prefixed(prefix, own, &content)?;
                }
                quote!({ #opening { #content } #closing })
            }
        };
        code.extend(self.assignments(part.statements())?);
        Some(code)
    }

    /// The specified length in bytes, or in characters that must each be one.
    pub fn wanted(&self, extent: Extent<'p>) -> Option<Option<TokenStream>> {
        Some(match extent {
            Extent::Bits(bits) => Some(bytes(bits).map(|count| quote!(#count))?),
            Extent::Counted(length, _) => Some(self.count(length)?),
            Extent::Content | Extent::Delimited | Extent::Prefixed(..) | Extent::Varint => None,
        })
    }

    fn write_simple(&self, part: &'a Part<'c, 'p>, leaf: &Leaf<'p>) -> Option<TokenStream> {
        let fill = fill_byte(part.element?.framing)?;
        let code = match (&leaf.form, part.extent) {
            (Form::Word(_) | Form::Binary(_), Extent::Bits(bits)) => {
                let bits = Bits {
                    count: bits,
                    order: part.element?.framing.bit_order,
                };
                let (length, mut code) = (self.generator.run_length(bits)?, TokenStream::new());
                let put = self.generator.put_run(bits, &quote!(__run))?;
                self.write_fixed(part, leaf, 0, &mut Orders::default(), &mut code)?;
                return Some(
                    quote!(let (mut __run, mut __fits) = ([0; #length], true); #code __x::defer_if(!__fits)?; #put),
                );
            }
            (Form::Bytes { least }, extent) => {
                let complete = match self.wanted(extent)? {
                    Some(length) => quote!(__w.complete(__start, #length, #fill, || true)?;),
                    None => size(*least).map(|least| quote!(__w.fill(__d::usize::saturating_sub(#least, __b.len()), #fill)?;))?,
                };
                let put = match self.generator.is_bitwise {
                    true => {
                        let order = constant(&part.element?.framing.bit_order);
                        quote!(__w.put_bits(__b, 8 * __b.len(), #order)?;)
                    }
                    false => quote!(__w.put(__b);),
                };
                self.source(part, leaf)?.with_bytes(&quote!(#put #complete))
            }
            (Form::Varint(form), _) => {
                let (whole, form, ty) = (
                    self.source(part, leaf)?.integer()?,
                    constant(form),
                    constant(&leaf.ty),
                );
                return Some(quote!(__w.varint(#whole, #form, #ty)?;));
            }
            (Form::Text(text), _) => return self.write_text(part, leaf, text),
            _ => return None,
        };
        let check = matches!(part.extent, Extent::Delimited)
            .then(|| quote!(__w.check_reads_whole(__start, __e)?;));
        Some(quote!(let __start = __w.position(); #code #check))
    }

    fn write_complex(&self, part: &'a Part<'c, 'p>) -> Option<TokenStream> {
        let key = if part.is_single() { part.key() } else { 0 };
        let record = |question: Question| {
            part.measure
                .map(|index| quote!(__m.record(#index, #question, __w.bit_position() - __first);))
        };
        let (value, whole, content) = (
            record(Question::ValueBits),
            record(Question::ContentBits),
            self.write_content(part)?,
        );
        let unscanned = (!matches!(part.extent, Extent::Content))
            .then(|| quote!(let __e = __x::Delimiters::NONE;));
        let aligned =
            (self.generator.is_bitwise && unscanned.is_some()).then(|| quote!(__w.whole()?;));
        let complete = match self.wanted(part.extent)? {
            Some(length) => {
                let fill = fill_byte(part.element?.framing)?;
                let is_stored = match part.extent {
                    Extent::Counted(Prop::Computed(own), _) if reads_one_value(&own.term) => {
                        quote!(|| { let __q = __q.for_stored(); __x::now(|| __d::Ok(#length)).is_ok() })
                    }
                    Extent::Counted(Prop::Computed(_), _) => quote!(|| true),
                    _ => quote!(|| false),
                };
                let check = matches!(part.extent, Extent::Counted(_, true))
                    .then(|| quote!(__w.check_ascii(__start)?;));
                quote!(__w.complete(__start, #length, #fill, #is_stored)?; #check)
            }
            None => quote!(),
        };
        Some(
            quote!(#aligned let (__start, __first) = (__w.position(), __w.bit_position()); { let __s = &__s.element(#key); #unscanned #content } #aligned #value #complete #whole),
        )
    }

    fn write_content(&self, part: &'a Part<'c, 'p>) -> Option<TokenStream> {
        if let Kind::Inline(inline) = part.kind {
            return self
                .generator
                .write_group(inline)
                .map(|code| quote!({ #code }));
        }
        let value = match self.has_value {
            true => super::option(Some(part.unboxed(&quote!(__v)))),
            false => self
                .generator
                .possible_content(part, Mode::Write, &quote!(__q)),
        };
        let nesting = part.nesting()?;
        Some(quote!(#nesting::write(#value, __w, __s, __e)?;))
    }
}

/// Whether all that a term reads is the value of one element.
fn reads_one_value(term: &Term<'_>) -> bool {
    let (mut paths, mut is_plain) = (0, true);
    term.walk(&mut |part| match part {
        Term::Path(..) => paths += 1,
        Term::Int(_) | Term::Cast(..) | Term::Arithmetic(..) => {}
        _ => is_plain = false,
    });
    paths == 1 && is_plain
}
