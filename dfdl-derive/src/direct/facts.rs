//! The constants by which the core chooses how to call a type's direct code.

use dfdl_model::plan::{GroupKind, ParseUnparsePolicy};
use proc_macro2::TokenStream;
use quote::quote;

use super::delimiters::spelled;
use super::dependencies::BYTE_ORDER;
use super::extent::Extent;
use super::leaf::{Form, Meaning};
use super::part::{Kind, Part};
use super::runs::Segment;
use super::{Generator, bytes, option};
use crate::model::Family;

impl Part<'_, '_> {
    /// Whether an occurrence is nothing but its content.
    pub fn is_bare(&self) -> bool {
        self.element.is_none_or(|element| {
            element.framing.is_empty() && element.statements.is_none() && element.nil.is_none()
        })
    }

    /// Whether an occurrence is any bits of one number.
    pub fn takes_any_bits(&self) -> bool {
        let is_total = match self.leaf().map(|leaf| &leaf.form) {
            Some(Form::Word(word)) => {
                self.is_primitive() && !matches!(word.meaning, Meaning::Boolean(..))
            }
            Some(Form::Bytes { .. }) => self.family() == Family::Bytes,
            _ => false,
        };
        is_total
            && self.checksum().is_none()
            && self.is_bare()
            && matches!(self.extent, Extent::Bits(1..))
    }
}

impl Generator<'_, '_> {
    pub fn facts(&self, reads: bool, writes: bool) -> TokenStream {
        let (plan, first) = (self.plans[0], self.parts[0].first());
        let reads = reads && plan.root.direction != ParseUnparsePolicy::UnparseOnly;
        let writes = writes && plan.root.direction != ParseUnparsePolicy::ParseOnly;
        let root = option(plan.root.name.map(|name| name.key));
        let starts_binary =
            plan.framing.initiator.is_none() && first.is_some_and(Part::starts_binary);
        let may_skip_mark = plan.root.skip_byte_order_mark && !starts_binary;
        let strict_parse = plan.root.strict_parse;
        let (strict_unparse, defines_variables) =
            (plan.root.strict_unparse, !plan.variables.is_empty());
        let parts = || self.parts.iter().flatten();
        let keys = parts().filter(|part| part.element.is_some()).map(Part::key);
        let (weight, reach) = (parts().map(Part::weight).sum::<usize>(), self.reach.get());
        let (is_mostly_text, is_bitwise) = (self.is_mostly_text, self.is_bitwise);
        let has_variables = self.dependencies.has_variables;
        let calculates = parts().any(|part| part.output().is_some());
        let lead = self.lead().unwrap_or_else(|| quote!(__d::None));
        let size = option(self.own_bits().and_then(bytes));
        let nested = parts()
            .filter(|part| matches!(part.kind, Kind::Derived))
            .filter_map(|part| {
                let (ty, is_group) = (part.storage()?.value, part.element.is_none());
                Some(match part.is_held() {
                    true => quote!(.with_unknown(#is_group)),
                    false => quote!(.with(<#ty as __d::DfdlUnparse>::DIRECT, #is_group)),
                })
            });
        let is_sequence = matches!(plan.kind, GroupKind::Sequence { .. });
        let required = self.parts[0]
            .iter()
            .filter(|part| {
                is_sequence
                    && matches!(part.kind, Kind::Derived)
                    && part.is_once()
                    && !part.is_held()
            })
            .filter_map(|part| Some(part.storage()?.value));
        quote! {
            __x::Direct {
                reads: #reads, writes: #writes, root: #root, strict_unparse: #strict_unparse, strict_parse: #strict_parse,
                may_skip_mark: #may_skip_mark, defines_variables: #defines_variables,
                names: __x::Names::of(&[#(#keys),*]), weight: #weight, reach: #reach, size: #size, lead: #lead,
                calculates: #calculates, defers: false,
                has_variables: #has_variables, is_mostly_text: #is_mostly_text, is_bitwise: #is_bitwise, ..__x::Direct::NONE
            } #(#nested)* #(.requiring(<#required as __d::DfdlUnparse>::DIRECT))*
        }
    }

    /// An `Option` of the constant initiator that the type starts with, before anything else can happen.
    fn lead(&self) -> Option<TokenStream> {
        let (plan, assumed) = (self.plans[0], self.dependencies.predefined & !BYTE_ORDER);
        let own = |delimiter| {
            let (spelled, encoding) = spelled(delimiter)?;
            let delimiter = self.items.delimiter(&spelled, encoding);
            Some(
                quote!(__d::Some(&__x::Lead { delimiter: #delimiter, assumed: __x::Defaults(#assumed) })),
            )
        };
        if plan.framing.initiator.is_some() {
            return own(plan.framing.leading(plan.statements)?);
        }
        let is_plain = self.is_plain();
        let first = self.parts[0]
            .first()
            .filter(|first| is_plain && first.is_once())?;
        match (first.element, &first.kind, first.extent) {
            (Some(element), ..) if !first.is_bare() => {
                own(element.framing.leading(element.statements)?)
            }
            (_, Kind::Derived, Extent::Content) if !first.is_held() => {
                let ty = first.storage()?.value;
                Some(quote!(<#ty as __d::DfdlUnparse>::DIRECT.lead))
            }
            _ => None,
        }
    }

    /// Whether it is a sequence with nothing but its members.
    fn is_plain(&self) -> bool {
        let plan = self.plans[0];
        matches!(
            plan.kind,
            GroupKind::Sequence {
                separator: None,
                ..
            }
        ) && plan.framing.is_empty()
            && plan.statements.is_none()
            && plan.layer.is_none()
    }

    /// The length without the nested types, if any data of that length is a value.
    fn own_bits(&self) -> Option<u64> {
        let is_plain = self.is_plain();
        let bits = |segment| match segment {
            Segment::Run(run) => run
                .parts
                .iter()
                .all(|(part, _)| part.takes_any_bits())
                .then_some(run.bits),
            Segment::Alone(part) => {
                let is_nested =
                    matches!((&part.kind, part.extent), (Kind::Derived, Extent::Content));
                (is_nested && part.is_once() && part.is_bare()).then_some(0)
            }
        };
        let each = self.segments(&self.parts[0], false).filter(|_| is_plain)?;
        // Alignment between the runs would depend on where each ends.
        each.into_iter()
            .map(|segment| bits(segment).filter(|bits| bits % 8 == 0))
            .sum()
    }
}
