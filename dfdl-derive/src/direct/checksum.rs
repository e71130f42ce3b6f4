//! A checksum among the members of a sequence, which is checked or patched at the sequence's end.
//!
//! `__at0`, `__at1` and so on are the positions before the members with those numbers.

use dfdl_model::plan::{Checksum, ChecksumMethod};
use proc_macro2::TokenStream;
use quote::{format_ident, quote};

use super::leaf::{Form, Word};
use super::part::Part;
use super::path::{Emitter, Mode};
use super::{constant, option, size};

impl<'p> Part<'_, 'p> {
    pub fn checksum(&self) -> Option<&'p Checksum<'p>> {
        self.element?.simple?.checksum
    }
}

/// Whether the position before the member with this number is needed.
pub fn is_marked(parts: &[Part<'_, '_>], index: usize) -> bool {
    parts.iter().any(|part| {
        part.checksum()
            .is_some_and(|it| [it.from, it.to + 1, part.index, part.index + 1].contains(&index))
    })
}

/// The statement that notes that position, if it is needed.
pub fn mark(parts: &[Part<'_, '_>], index: usize, cursor: &TokenStream) -> Option<TokenStream> {
    let name = format_ident!("__at{index}");
    is_marked(parts, index).then(|| quote!(let #name = #cursor.position();))
}

impl<'a, 'c, 'p> Emitter<'a, 'c, 'p> {
    /// The statements at the end of a sequence. Only one binary checksum of whole bytes has any.
    pub fn finish_checksum(&self, parts: &'a [Part<'c, 'p>]) -> Option<TokenStream> {
        let mut checksums = parts
            .iter()
            .filter_map(|part| Some((part, part.checksum()?)));
        let Some((part, checksum)) = checksums.next() else {
            return Some(quote!());
        };
        let (ChecksumMethod::BuiltIn(algorithm), Form::Word(word @ Word { bits, .. })) =
            (checksum.method, &part.leaf()?.form)
        else {
            return None;
        };
        if checksums.next().is_some()
            || self.generator.is_bitwise
            || !part.is_bare()
            || !part.is_primitive()
        {
            return None;
        }
        let [from, to, start, end] = [checksum.from, checksum.to + 1, part.index, part.index + 1]
            .map(|at| format_ident!("__at{at}"));
        let (blank, covers_itself) = (
            checksum.blank,
            (checksum.from..=checksum.to).contains(&part.index),
        );
        let (algorithm, own) = (
            constant(&algorithm),
            option(covers_itself.then(|| quote!((#start..#end, #blank)))),
        );
        let arguments = quote!(#algorithm, __x::Covered { all: #from..#to, own: #own });
        if self.mode == Mode::Read {
            let (end, stored) = (mark(parts, parts.len(), &quote!(__r)), part.local());
            return Some(
                quote!(#end __x::defer_if(__r.checksum(#arguments) != __x::narrow::<__d::u64>(#stored)?)?;),
            );
        }
        let (end, length) = (mark(parts, parts.len(), &quote!(__w)), size(bits / 8)?);
        let is_little = self.at(part).is_little(word)?;
        let put = word.put(
            &quote!(&mut __run),
            0,
            &is_little,
            &quote!(__w.checksum(#arguments)?),
        )?;
        Some(quote! {
            #end
            let (mut __run, mut __fits) = ([0; #length], true);
            #put
            __x::defer_if(!__fits)?;
            __w.patch(#start, &__run);
        })
    }
}
