//! Unparsing one occurrence: its framing, the extent of its content, and its assignments.

use dfdl_model::plan::Prop;
use proc_macro2::TokenStream;
use quote::quote;

use super::leaf::{Form, Leaf};
use super::part::{Extent, Kind, Part, fill_byte};
use super::path::{Mode, Question, Site};
use super::statements::Orders;
use super::{bytes, size};
use crate::model::Repetition;

impl<'a, 'c, 'p> Site<'a, 'c, 'p> {
    pub fn write_occurrence(&self, part: &'a Part<'c, 'p>) -> Option<TokenStream> {
        let mut code = match (&part.kind, part.element) {
            (Kind::Calculated(_) | Kind::Statements(_), _) => quote!(),
            (_, None) => self.write_content(part)?,
            (kind, Some(element)) => {
                let (opening, closing) = self.generator.write_framing(element.framing)?;
                let mut content = match kind {
                    Kind::Simple(leaf) => self.write_simple(part, leaf)?,
                    _ => self.write_complex(part)?,
                };
                if let Extent::Prefixed(word, own) = part.extent {
                    let (length, own) = (bytes(word.bits)?, size(own)?);
                    let put = word.put(
                        &quote!(&mut __run),
                        0,
                        &self.is_little(&word)?,
                        &quote!(__w.position() - __prefix - #length + #own),
                    )?;
                    content = quote! {
                        let (__prefix, mut __run, mut __fits) = (__w.position(), [0; #length], true);
                        __w.put(&__run);
                        { #content }
                        #put
                        __x::defer_if(!__fits)?;
                        __w.patch(__prefix, &__run);
                    };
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
            Extent::Content | Extent::Delimited | Extent::Prefixed(..) => None,
        })
    }

    fn write_simple(&self, part: &'a Part<'c, 'p>, leaf: &Leaf<'p>) -> Option<TokenStream> {
        let fill = fill_byte(part.element?.framing)?;
        let code = match (&leaf.form, part.extent) {
            (Form::Word(_) | Form::Binary(_), Extent::Bits(bits)) => {
                let (length, mut code) = (bytes(bits)?, TokenStream::new());
                self.write_fixed(part, leaf, 0, &mut Orders::default(), &mut code)?;
                return Some(
                    quote!(let (mut __run, mut __fits) = ([0; #length], true); #code __x::defer_if(!__fits)?; __w.put(&__run);),
                );
            }
            (Form::Bytes { least }, extent) => {
                let complete = match self.wanted(extent)? {
                    Some(length) => quote!(__w.complete(__start, #length, #fill, true)?;),
                    None => size(*least).map(|least| quote!(__w.fill(__d::usize::saturating_sub(#least, __b.len()), #fill)?;))?,
                };
                self.source(part, leaf)?
                    .with_bytes(&quote!(__w.put(__b); #complete))
            }
            (Form::Text(text), _) => self.write_text(part, leaf, text, fill)?,
            _ => return None,
        };
        let is_exposed = matches!(part.extent, Extent::Delimited)
            && !matches!(&leaf.form, Form::Text(text) if text.block.is_some());
        let check = is_exposed.then(|| quote!(__w.check_reads_whole(__start, __e)?;));
        Some(quote!(let __start = __w.position(); #code #check))
    }

    fn write_complex(&self, part: &'a Part<'c, 'p>) -> Option<TokenStream> {
        let key = if matches!(part.repetition(), Repetition::Once | Repetition::Option) {
            part.key()
        } else {
            0
        };
        let record = |question: Question| {
            part.measure
                .map(|index| quote!(__m.record(#index, #question, __w.position() - __start);))
        };
        let (value, whole, content) = (
            record(Question::ValueBits),
            record(Question::ContentBits),
            self.write_content(part)?,
        );
        let unscanned = (!matches!(part.extent, Extent::Content))
            .then(|| quote!(let __e = __x::Delimiters::NONE;));
        let complete = match self.wanted(part.extent)? {
            Some(length) => {
                let (fill, is_stored) = (
                    fill_byte(part.element?.framing)?,
                    matches!(part.extent, Extent::Counted(Prop::Computed(_), _)),
                );
                quote!(__w.complete(__start, #length, #fill, #is_stored)?;)
            }
            None => quote!(),
        };
        Some(
            quote!(let __start = __w.position(); { let __s = &__s.element(#key); #unscanned #content } #value #complete #whole),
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
        Some(quote!(__x::write(#value, __w, __s, __e)?;))
    }
}
