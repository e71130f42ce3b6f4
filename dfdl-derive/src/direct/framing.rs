//! The calls that read or write what is around the content of an element or a group.

use dfdl_model::literal::Role;
use dfdl_model::plan::{Closing, Framing, Opening};
use proc_macro2::TokenStream;
use quote::quote;

use super::bytes;
use super::part::fill_byte;
use super::path::{Emitter, Mode};

impl Emitter<'_, '_, '_> {
    /// What comes before the content, which has the terminator in scope, and what comes after it.
    /// `role` is the terminator's.
    pub fn framing(&self, framing: &Framing<'_>, role: Role) -> Option<(TokenStream, TokenStream)> {
        let (reads, fill) = (self.mode == Mode::Read, || fill_byte(framing));
        let skip = |bits| match (bytes(bits)?, reads) {
            _ if bits == 0 => Some(quote!()),
            (count, true) => Some(quote!(__r.bytes(#count)?;)),
            (count, false) => fill().map(|fill| quote!(__w.fill(#count, #fill)?;)),
        };
        let initiator =
            self.optional_delimiter(framing.initiator, Role::DiscriminatingInitiator)?;
        let terminator = self.optional_delimiter(framing.terminator, role)?;
        let (mut opening, mut closing) = (TokenStream::new(), TokenStream::new());
        for region in Opening::ALL {
            opening.extend(match (region, &initiator, reads) {
                (Opening::Skip, ..) => skip(framing.leading_skip)?,
                (Opening::Alignment, ..) if 8 % framing.alignment != 0 => {
                    match (bytes(framing.alignment)?, reads) {
                        (count, true) => quote!(__r.align(#count)?;),
                        (count, false) => fill().map(|fill| quote!(__w.align(#count, #fill)?;))?,
                    }
                }
                (Opening::Alignment, ..)
                    if framing.alignment == 1 || !self.generator.is_bitwise =>
                {
                    continue;
                }
                (Opening::Alignment, _, true) => quote!(__r.align_to_byte();),
                (Opening::Alignment, _, false) => {
                    fill().map(|fill| quote!(__w.align_to_byte(#fill)?;))?
                }
                (Opening::Initiator, None, _) => continue,
                (Opening::Initiator, own, true) => {
                    quote!(__r.expect(#own, __x::Delimiters::NONE)?;)
                }
                (Opening::Initiator, own, false) => quote!(__w.delimiter(#own);),
            });
        }
        if let Some(own) = &terminator {
            opening.extend(quote!(let __end = #own; let (__outer, __e) = (__e, &__e.with(__end));));
        }
        for region in Closing::ALL {
            closing.extend(match (region, reads) {
                (Closing::Terminator, _) if terminator.is_none() => continue,
                (Closing::Terminator, true) if framing.final_terminator_optional => {
                    quote!(if !__r.is_at_document_end() {
                        __r.expect(__end, __outer)?;
                    })
                }
                (Closing::Terminator, true) => quote!(__r.expect(__end, __outer)?;),
                (Closing::Terminator, false) => quote!(__w.delimiter(__end);),
                (Closing::Skip, _) => skip(framing.trailing_skip)?,
            });
        }
        Some((opening, closing))
    }
}
