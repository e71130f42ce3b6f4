//! Parsing an optional element or an array.

use dfdl_model::plan::{Count, Occurs, Prop};
use proc_macro2::TokenStream;
use quote::quote;

use super::delimiters::spelled;
use super::extent::Extent;
use super::part::{Kind, Part};
use super::path::Emitter;
use super::{bytes, option, size};
use crate::model::Repetition;

impl<'a, 'c, 'p> Emitter<'a, 'c, 'p> {
    /// The value of the field.
    pub fn read_repeated(
        &self,
        part: &'a Part<'c, 'p>,
        is_separated: bool,
        initiated_content: bool,
    ) -> Option<TokenStream> {
        let (generator, bounds) = (self.generator, self.bounds(part)?);
        generator.uses_index.set(false);
        let value = self.read_occurrence(
            part,
            &quote!(#initiated_content && __optional),
            &quote!(__optional),
        )?;
        let index = match part.repetition() {
            Repetition::Array(_) => quote!(0),
            _ => quote!(__before.len() + 1),
        };
        let index = self.index(part, &index);
        let item = quote!(#[inline(always)] |__r, __optional, __before| { #index __d::Ok(#value) });
        let is_packed = !is_separated && part.is_bare();
        let is_derived = matches!(part.kind, Kind::Derived) && part.storage()?.wrappers.is_empty();
        let method = match (part.repetition(), &part.kind, part.extent) {
            (Repetition::Vec, _, Extent::Bits(bits))
                if is_packed && part.takes_any_bits() && bits % 8 == 0 =>
            {
                let size = bytes(bits)?;
                return Some(quote!({ let __n = &#bounds; __r.table(__n, #size, #item)? }));
            }
            (Repetition::Vec, _, extent) if is_derived => {
                let is_packed = is_packed && matches!(extent, Extent::Content);
                quote!(all_of::<#is_packed, _>)
            }
            (Repetition::Option, ..) if is_derived => quote!(optional_of),
            (Repetition::Vec, ..) => quote!(all),
            (Repetition::Option, ..) => quote!(optional),
            (Repetition::Array(Some(count)), ..) => {
                size(count).map(|count| quote!(array::<_, #count>))?
            }
            _ => return None,
        };
        let separators = generator.separators(quote!(Separated), is_separated);
        Some(quote!({ let __n = &#bounds; #separators.#method(__r, __n, #item)? }))
    }

    /// The statement that gives an array's `dfdl:occursIndex`, after the code for an occurrence is made.
    pub fn index(&self, part: &Part<'c, 'p>, index: &TokenStream) -> Option<TokenStream> {
        let may_be_read = self.generator.uses_index.get() || part.is_complex();
        (part.is_array() && may_be_read).then(|| quote!(let __s = &__s.at(#index);))
    }

    pub fn bounds(&self, part: &'a Part<'c, 'p>) -> Option<TokenStream> {
        let (Occurs { min, max, count }, is_complex) = (*part.element?.occurs, part.is_complex());
        let (required, most) = (
            size(min)?,
            size(max).map_or_else(|| quote!(__d::usize::MAX), |max| quote!(#max)),
        );
        let initiator = option(self.leading_initiator(part));
        let later = &self.generator.plans[part.group].members[part.index + 1..];
        let precedes = later.iter().any(|member| {
            member
                .element
                .is_none_or(|element| element.always_has_place())
        });
        Some(match count {
            Count::Once | Count::Fixed => {
                size(max).map(|count| quote!(__x::Bounds::exactly(#count)))?
            }
            Count::Expression(count) => self
                .count(Prop::Computed(count))
                .map(|count| quote!(__x::Bounds::exactly(#count)))?,
            Count::Implicit => {
                quote!(__x::Bounds { certain: #required, required: #required, most: #most, single: false, is_complex: #is_complex, may_precede_required: #precedes, initiator: #initiator })
            }
            Count::Parsed => {
                let single = part.repetition() == Repetition::Option;
                quote!(__x::Bounds { certain: 0, required: #required, most: __d::usize::MAX, single: #single, is_complex: #is_complex, may_precede_required: #precedes, initiator: #initiator })
            }
            Count::StopValue(_) => return None,
        })
    }

    /// The constant initiator of each occurrence, where nothing can happen before it.
    fn leading_initiator(&self, part: &Part<'c, 'p>) -> Option<TokenStream> {
        let element = part.element?;
        let (spelled, encoding) = spelled(element.framing.leading(element.statements)?)?;
        Some(self.generator.items.delimiter(&spelled, encoding))
    }
}
