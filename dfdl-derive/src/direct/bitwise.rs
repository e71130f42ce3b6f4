//! The types that may start or end inside a byte, and how their runs differ.

use dfdl_model::plan::{BitOrder, Framing, Group, GroupKind, Prop};
use proc_macro2::TokenStream;
use quote::quote;

use super::extent::Extent;
use super::leaf::Form;
use super::part::{Kind, Part};
use super::{Generator, bytes, constant, size};

fn allows_framing(framing: &Framing<'_>) -> bool {
    framing.is_empty() && matches!(framing.alignment, 1 | 8)
}

pub fn allows_group(group: &Group<'_>) -> bool {
    let is_plain = matches!(
        group.kind,
        GroupKind::Sequence {
            separator: None,
            ..
        } | GroupKind::Choice { length: None, .. }
    );
    is_plain && group.layer.is_none() && allows_framing(group.framing)
}

pub fn allows_member(part: &Part<'_, '_>) -> bool {
    let Some(element) = part.element else {
        return true;
    };
    match (&part.kind, part.extent) {
        (Kind::Calculated(_), _) => true,
        (Kind::Simple(leaf), extent) => {
            let is_shifted = matches!(
                (&leaf.form, extent),
                (Form::Word(_), _)
                    | (
                        Form::Bytes { .. },
                        Extent::Counted(Prop::Computed(_), false)
                    )
            );
            is_shifted && element.framing.is_empty() && element.framing.alignment == 1
        }
        (_, Extent::Prefixed(..)) => false,
        _ => allows_framing(element.framing),
    }
}

/// So many bits of constant size, in one order.
#[derive(Clone, Copy)]
pub struct Bits {
    pub count: u64,
    pub order: BitOrder,
}

impl Generator<'_, '_> {
    /// The bytes that hold a run.
    pub fn run_length(&self, bits: Bits) -> Option<TokenStream> {
        let length = if self.is_bitwise {
            size(bits.count.div_ceil(8))
        } else {
            bytes(bits.count)
        };
        length.map(|length| quote!(#length))
    }

    /// The run's count and order, as arguments.
    fn shape(&self, bits: Bits) -> Option<(TokenStream, TokenStream)> {
        size(bits.count).map(|count| (quote!(#count), constant(&bits.order)))
    }

    /// Takes the next run.
    pub fn take_run(&self, bits: Bits) -> Option<TokenStream> {
        let (length, (count, order)) = (self.run_length(bits)?, self.shape(bits)?);
        Some(match self.is_bitwise {
            true => quote!(__r.bits::<#length>(#count, #order)?),
            false => quote!(__r.run::<#length>()?),
        })
    }

    /// The statement that gives `__run` the bytes that `take_run` took.
    pub fn bind_run(&self, taken: &TokenStream) -> TokenStream {
        let bytes = self.is_bitwise.then(|| quote!(let __run = __run.bytes();));
        quote!(let __run = #taken; #bytes)
    }

    pub fn put_run(&self, bits: Bits, run: &TokenStream) -> Option<TokenStream> {
        let (count, order) = self.shape(bits)?;
        Some(match self.is_bitwise {
            true => quote!(__w.put_bits(&#run, #count, #order)?;),
            false => quote!(__w.put(&#run);),
        })
    }

    /// The place of a placeholder for the run that `step` gives, if it needs one, and the statement
    /// that later fills the one at `__at`.
    pub fn put_late_run(&self, bits: Bits, step: &TokenStream) -> Option<[TokenStream; 2]> {
        let (count, order) = self.shape(bits)?;
        Some(match self.is_bitwise {
            true => [
                quote!(__w.bits_or_placeholder(#step, #count, #order)?),
                quote!(__w.settle_bits((__at, #count), #step, #order)?;),
            ],
            false => [
                quote!(__w.run_or_placeholder(#step)?),
                quote!(__w.settle(__at, #step)?;),
            ],
        })
    }
}
