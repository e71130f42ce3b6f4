//! Parsing a choice: by dispatch, or from the first branch that the data allows.

use std::cell::Cell;

use dfdl_model::byte_literals::Atom;
use dfdl_model::plan::{Dispatch, SimpleType, Term};
use proc_macro2::{Literal, TokenStream};
use quote::quote;

use super::delimiters::spelled;
use super::part::{Kind, Part};
use super::path::{Emitter, Mode};
use super::read::link;
use super::typed::{Type, Typed};
use super::{Generator, size};

impl<'c, 'p> Generator<'c, 'p> {
    pub fn read_choice(
        &self,
        length: Option<u64>,
        dispatch: Option<&Dispatch<'_>>,
    ) -> Option<TokenStream> {
        let (parts, initiated) = (
            &self.parts[0],
            self.plans[0].initiated_content && dispatch.is_none(),
        );
        let plan = self.plans[0];
        if (plan.members.iter()).any(|branch| plan.is_missing_when_empty(branch)) {
            return None;
        }
        let mut arms = TokenStream::new();
        for (index, part) in parts.iter().enumerate() {
            let (alone, variant, local) = (
                std::slice::from_ref(part),
                part.member.variant,
                part.local(),
            );
            let members = self.read_members(alone, None, initiated, true)?;
            let value = match (&part.kind, part.member.inline) {
                (Kind::Inline(_), _) if part.storage().is_none() => quote!(#local),
                (_, Some(inline)) if part.storage().is_none() => self.construct(
                    &quote!(Self::#variant),
                    &[],
                    &self.container.groups[inline].skipped,
                ),
                _ => self.construct(&quote!(Self::#variant), alone, &[]),
            };
            arms.extend(quote!(#index => { #members #value }));
        }
        let branch = quote!(match __k { #arms _ => return __d::Err(__x::Stop::Failed) });
        let mut code = match dispatch {
            Some(dispatch) => self
                .dispatch(dispatch, Mode::Read)
                .map(|index| quote!(let __k = #index;))?,
            None => quote!(),
        };
        code.extend(link(&self.other_branches(), Mode::Read));
        code.extend(match dispatch {
            Some(_) => branch,
            None => {
                let (first, count) = (self.first_branch(), parts.len());
                quote!(__x::choose(__r, #first..#count, #[inline(always)] |__r, __k| __d::Ok(#branch))?)
            }
        });
        Some(match length {
            Some(length) => size(length).map(|length| {
                quote! {
                    let (__after, __e) = (__r.enter(#length)?, __x::Delimiters::NONE);
                    let __g = { #code };
                    __r.leave(__after);
                    __g
                }
            })?,
            None => code,
        })
    }

    /// What a branch must begin with, where nothing can happen before its initiator.
    fn initiators(&self, part: &Part<'c, 'p>) -> Option<Vec<Vec<Atom>>> {
        let (framing, statements) = match (part.element, &part.kind) {
            (Some(element), _) if part.is_once() => (element.framing, element.statements),
            (None, &Kind::Inline(inline)) => {
                (self.plans[inline].framing, self.plans[inline].statements)
            }
            _ => return None,
        };
        Some(spelled(framing.leading(statements)?)?.0.alternatives)
    }

    /// The index of the first branch that its initiator does not rule out. The compiler makes a
    /// decision tree of the patterns.
    fn first_branch(&self) -> TokenStream {
        let (mut arms, mut longest, mut otherwise) = (TokenStream::new(), 0, 0_usize);
        for alternatives in self.parts[0].iter().map_while(|part| self.initiators(part)) {
            for atoms in alternatives {
                let mut bytes: Vec<_> = atoms
                    .iter()
                    .map_while(|atom| {
                        if let Atom::Byte(byte) = atom {
                            Some(quote!(#byte))
                        } else {
                            None
                        }
                    })
                    .collect();
                if let Some(Atom::Letter(lower)) = atoms.get(bytes.len()) {
                    let upper = lower.to_ascii_uppercase();
                    bytes.push(quote!(#lower | #upper | 0x80..=0xff));
                }
                longest = longest.max(bytes.len());
                arms.extend(quote!([#(#bytes,)* ..] => #otherwise,));
            }
            otherwise += 1;
        }
        quote!((match __r.ahead(#longest)? { #arms _ => #otherwise }))
    }

    /// The index of the branch, or one that is none. `xs:string` of an integer is not computed.
    pub fn dispatch(&self, dispatch: &Dispatch<'_>, mode: Mode) -> Option<TokenStream> {
        let looks_outward = Cell::new(false);
        let key = Emitter::new(self, mode, &[], &looks_outward).term(match &dispatch.key.term {
            Term::Cast(SimpleType::String, operand) => operand,
            term => term,
        })?;
        let numbers = dispatch.branches.iter().filter_map(|&(text, index)| {
            let number = text
                .parse::<i64>()
                .ok()
                .filter(|number| number.to_string() == text)?;
            Some(quote!(#number => #index,))
        });
        let ranges = dispatch.ranges.iter().filter_map(|&((low, high), index)| {
            let (low, high) = (
                i64::try_from(low.max(i64::MIN.into())).ok()?,
                i64::try_from(high.min(i64::MAX.into())).ok()?,
            );
            Some(quote!(#low..=#high => #index,))
        });
        let other = dispatch
            .other
            .map_or_else(|| quote!(__d::usize::MAX), |other| quote!(#other));
        let by_number = quote!({ #(#numbers)* #(#ranges)* _ => #other });
        let words = dispatch.branches.iter().map(|&(text, index)| {
            let text = Literal::byte_string(text.as_bytes());
            quote!(#text => #index,)
        });
        let otherwise = if dispatch.ranges.is_empty() {
            other
        } else {
            quote!(__x::defer::<__d::usize>()?)
        };
        let by_word = quote!({ b"" => __x::defer()?, #(#words)* _ => #otherwise });
        match key {
            Typed(Type::Int, number) => Some(quote!(match #number #by_number)),
            Typed(Type::Word | Type::Str | Type::Joined | Type::Value, _) => key
                .to(Type::Str)
                .map(|text| quote!(match #text.as_bytes() #by_word)),
            Typed(Type::Node, node) => Some(quote! {
                match #node {
                    __x::Node::Int(__k) => match __k #by_number,
                    __k => match __k.str()?.as_bytes() #by_word,
                }
            }),
            _ => None,
        }
    }
}
