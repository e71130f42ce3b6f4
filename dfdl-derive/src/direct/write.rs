//! Unparsing a group and its members.
//!
//! A calculated value may need the length of a member that comes later. Its run then gets a
//! placeholder, and is written again at the end of the sequence. So is a nested type that left one.

use std::cell::Cell;

use dfdl_model::literal::Role;
use dfdl_model::plan::{Count, GroupKind, Occurs, Prop, Separator};
use proc_macro2::{Literal, TokenStream};
use quote::{format_ident, quote};

use super::part::{Kind, Part, fill_byte};
use super::path::{Emitter, Mode};
use super::read::link;
use super::runs::{Run, Segment};
use super::statements::{Orders, checksum_arguments};
use super::{Generator, checksum, constant, size};
use crate::emit::plan_of;

/// So many fields stay in registers across a call.
const FEW_FIELDS: usize = 4;

impl<'c, 'p> Generator<'c, 'p> {
    /// Statements that write a group, whose fields have their variables.
    pub fn write_group(&self, group: usize) -> Option<TokenStream> {
        let parts = &self.parts[group];
        if !self.container.groups[group].is_choice {
            return self.write_framed(group, parts);
        }
        let mut arms = TokenStream::new();
        for part in parts {
            let (variant, alone) = (part.member.variant, std::slice::from_ref(part));
            let (pattern, code) = (self.pattern(alone), self.write_framed(group, alone)?);
            arms.extend(quote!(Self::#variant #pattern => { #code }));
        }
        let check = self.check_dispatch(group);
        Some(quote!({ #check match __t { #arms } }))
    }

    /// Under strict unparsing, defers unless the key selects the value's branch. This stands before
    /// the branches: in each of them, the table of keys would grow the code by the square of their number.
    fn check_dispatch(&self, group: usize) -> Option<TokenStream> {
        let plan = self.plans[group];
        let GroupKind::Choice { dispatch, .. } = plan.kind else {
            return None;
        };
        // The key may read the choice's own variables, which are not yet set.
        let has_variables = plan.statements.is_some_and(|own| own.assigns());
        let selected = self.dispatch(dispatch?, Mode::Write);
        let Some(selected) = selected.filter(|_| !has_variables) else {
            return Some(quote!(__x::defer_if(__w.strict)?;));
        };
        let branches = self.parts[group].iter().map(|part| {
            let (variant, index) = (part.member.variant, part.index);
            quote!(Self::#variant { .. } => #index,)
        });
        Some(quote!(__x::defer_if(__w.strict && (#selected) != match __t { #(#branches)* })?;))
    }

    fn write_framed(&self, group: usize, parts: &[Part<'c, 'p>]) -> Option<TokenStream> {
        let (plan, looks_outward) = (self.plans[group], Cell::new(false));
        let emitter = Emitter::new(self, Mode::Write, parts, &looks_outward);
        let (instances, assignments) = (
            emitter.instances(plan.statements)?,
            emitter.assignments(plan.statements)?,
        );
        let (opening, closing) = emitter.framing(plan.framing, Role::Terminator)?;
        let awaits = emitter.awaits(plan.statements);
        let mut content = match plan.kind {
            GroupKind::Sequence {
                separator: Some(separator),
                ..
            } => emitter.write_separated(separator)?,
            GroupKind::Choice {
                length: Some(length),
                ..
            } => {
                let (members, length, fill) = (
                    emitter.write_members(awaits)?,
                    size(length)?,
                    fill_byte(plan.framing)?,
                );
                quote!(let (__box, __e) = (__w.position(), __x::Delimiters::NONE); #members __w.complete(__box, #length, #fill, || false)?;)
            }
            _ => emitter.write_members(awaits)?,
        };
        if let Some(layer) = plan.layer {
            let checksum = checksum_arguments(layer)?;
            content = quote!(__w.checksummed::<#checksum>(__s, #[inline(always)] |__w| { let __e = __x::Delimiters::NONE; #content __d::Ok(()) })?;);
        }
        let nests = parts
            .iter()
            .any(|part| part.is_complex() || matches!(part.kind, Kind::Statements(_)));
        if nests {
            content = quote!(__w.descend()?; #content __w.ascend(););
        }
        let scope = (nests || looks_outward.get()).then(|| self.write_scope(group, parts));
        let assumptions = self.assumptions();
        Some(quote!(#scope #instances #assignments #assumptions #opening { #content } #closing))
    }

    /// Statements that put the members and their lengths in the scope.
    fn write_scope(&self, group: usize, parts: &[Part<'c, 'p>]) -> TokenStream {
        let measured = parts
            .iter()
            .filter_map(|part| Some((part.key(), part.measure?)));
        let (keys, places): (Vec<_>, Vec<_>) = measured.unzip();
        let count = keys.len();
        let link = match (group, count) {
            (0, 0) => quote!(let __s = &__s.own(__this, ());),
            (0, _) => quote! {
                let __s = &__s.own(__this, (&__m, |__k: __d::u64| match __k { #(#keys => __d::Some(#places),)* _ => __d::None }));
            },
            _ => {
                let stored = self.among(parts, Mode::Find);
                let answer = quote! {
                    match __x::Path::first(__k) {
                        #(#keys if __a.is_length_of(__k) => __m.bits(#places, __a.question),)*
                        _ => #stored,
                    }
                };
                link(&answer, Mode::Write)
            }
        };
        quote!(let __m = __x::Measures::<#count>::unknown(); #link)
    }
}

impl<'a, 'c, 'p> Emitter<'a, 'c, 'p> {
    /// Writes all the members, with nothing between them. If the group `awaits`, one may read a variable
    /// that a later one sets.
    fn write_members(&self, awaits: bool) -> Option<TokenStream> {
        let (mut code, mut late) = (TokenStream::new(), TokenStream::new());
        let mut checks = TokenStream::new();
        let last_measured = self.visible.iter().rposition(|part| part.measure.is_some());
        let precedes_measured = |part: &Part<'_, '_>| {
            last_measured.is_some_and(|last| part.index - self.visible[0].index < last)
        };
        for (number, segment) in self
            .generator
            .segments(self.visible, true)?
            .into_iter()
            .enumerate()
        {
            let (step, mark) = (
                format_ident!("__step{number}"),
                format_ident!("__late{number}"),
            );
            code.extend(checksum::mark(self.visible, segment.index(), &quote!(__w)));
            let alone = match segment {
                Segment::Alone(part) => Some(part),
                Segment::Run(_) => None,
            };
            match segment {
                Segment::Run(run) => {
                    let filled = self.filled_run(&run)?;
                    if run.parts.iter().any(|(part, _)| part.output().is_some()) {
                        let [put, settle] =
                            self.generator.put_late_run(run.shape(), &quote!(#step()))?;
                        code.extend(quote! {
                            let #step = __x::step(#[inline(always)] || __d::Ok(#filled));
                            let #mark = #put;
                        });
                        late.extend(quote!(if let __d::Some(__at) = #mark { #settle }));
                    } else if run.bits > 0 {
                        let length = self
                            .generator
                            .run_length(run.shape())
                            .filter(|_| run.parts.len() > FEW_FIELDS);
                        code.extend(length.map(|length| quote!(__w.reserve(#length)?;)));
                        code.extend(self.generator.put_run(run.shape(), &filled)?);
                    }
                    for &(part, _) in &run.parts {
                        code.extend(self.at(part).assignments(part.statements())?);
                    }
                }
                Segment::Alone(part)
                    if part.is_complex() && (awaits || precedes_measured(part)) =>
                {
                    let (member, may_wait) =
                        (self.write_member(part, false)?, part.may_wait(awaits));
                    code.extend(quote! {
                        let #step = __x::rewritable(#[inline(always)] |__w| { #member __d::Ok(()) });
                        let #mark = if #may_wait { __w.member(#step)? } else { #step(__w)?; __x::Late::NEVER };
                    });
                    late.extend(match awaits {
                        true => quote!(__w.seldom_again(#mark, #step)?;),
                        false => {
                            quote!(if #may_wait { __w.again(#mark, __m.were_awaited(), #step)?; })
                        }
                    });
                }
                Segment::Alone(part) => code.extend(self.write_member(part, false)?),
            }
            if let Some([note, check]) = alone.and_then(|part| self.vacancy(part, false)) {
                code.extend(note);
                checks.extend(check);
            }
        }
        let checksum = self.finish_checksum(self.visible)?;
        Some(quote!(#code #late #checksum #checks))
    }

    fn filled_run(&self, run: &Run<'a, 'c, 'p>) -> Option<TokenStream> {
        let (length, mut orders) = (self.generator.run_length(run.shape())?, Orders::default());
        let mut code = quote!(let (mut __run, mut __fits) = ([0; #length], true););
        if !run.fill.is_empty() {
            let (count, fill) = (run.fill.len(), Literal::byte_string(&run.fill));
            code.extend(quote!(__run[..#count].copy_from_slice(#fill);));
        }
        for &(part, start) in &run.parts {
            if let Some(leaf) = part.leaf() {
                self.at(part)
                    .write_in_run(part, leaf, start, &mut orders, &mut code)?;
            }
        }
        Some(quote!({ #code __x::defer_if(!__fits)?; __run }))
    }

    fn write_separated(&self, separator: &Separator<'_>) -> Option<TokenStream> {
        let literals = self.delimiter(separator.delimiter, Role::Separator)?;
        let (position, suppression) = (
            constant(&separator.position),
            constant(&separator.suppression),
        );

        let (mut members, mut checks) = (TokenStream::new(), TokenStream::new());
        for part in self.visible {
            members.extend(self.write_member(part, true)?);
            if let Some([note, check]) = self.vacancy(part, true) {
                members.extend(note);
                checks.extend(check);
            }
        }
        Some(quote! {
            let __separator = #literals;
            let (mut __sep, __e) = (__x::Separating::new(__separator, #position, #suppression, __w), &__e.with(__separator));
            #members
            __sep.end(__w)?;
            #checks
        })
    }

    /// Statements that note where an absent occurrence would start, and that check at the end of
    /// the sequence that a parser would find none there.
    fn vacancy(&self, part: &'a Part<'c, 'p>, is_separated: bool) -> Option<[TokenStream; 2]> {
        let (plan, position) = (plan_of(part.group), part.index);
        let below = self.generator.plans[part.group].vacant_below(position);
        let items = self
            .generator
            .sure_value(part, Mode::Write)
            .filter(|_| below > 0)?;
        let start = match is_separated {
            true => quote!(__sep.next_start(__w)),
            false => quote!(__w.bit_position()),
        };
        let name = format_ident!("__vacant{position}");
        Some([
            quote!(let #name = if __w.strict && (#items.as_slice().len() as __d::u64) < #below { #start } else { __d::u64::MAX };),
            quote!(if #name < __w.bit_position() { __w.check_vacancy(#plan, #position, #name)?; }),
        ])
    }

    /// Writes all the occurrences of a member.
    fn write_member(&self, part: &'a Part<'c, 'p>, is_separated: bool) -> Option<TokenStream> {
        let emitter = self.at(part);

        if part.is_once() {
            let code = emitter.write_occurrence(part)?;
            let close = match (&part.kind, part.element, part.plan()) {
                (Kind::Calculated(_), ..) => return Some(code),
                _ if !is_separated => return Some(quote!({ #code })),
                (_, None, member) => quote!(close_group(__w, &#member, __turn)),
                _ => quote!(close(__w, false, __turn)),
            };
            return Some(quote!(let __turn = __sep.open(__w)?; { #code } __sep.#close?;));
        }
        let items = self.generator.sure_value(part, Mode::Write)?;
        let stored = match part.element?.occurs.count {
            Count::Expression(count) => Some(emitter.count(Prop::Computed(count))?),
            _ => None,
        };
        let check = stored
            .map(|count| quote!(__x::defer_if(__w.strict && #count != #items.as_slice().len())?;));
        let repeats = part.repeats()?;
        self.generator.uses_index.set(false);
        let occurrence = emitter.with_value().write_occurrence(part)?;
        let index = self.index(part, &quote!(__i + 1));
        let separators = self.generator.separators(quote!(Separating), is_separated);
        Some(quote! {
            #separators.each(
                __w,
                (#items.as_slice(), &#repeats),
                #[inline(always)] |__w, __i, __v| { #index #occurrence __d::Ok(()) },
            )?;
            #check
        })
    }
}

impl Part<'_, '_> {
    pub fn repeats(&self) -> Option<TokenStream> {
        let Occurs { min, max, count } = *self.element?.occurs;
        let (is_bounded, unbounded) = (
            !matches!(count, Count::Expression(_) | Count::Parsed),
            quote!(__d::usize::MAX),
        );
        // Required occurrences that are missing take the default, which only the general routines write.
        let has_default = self
            .leaf()
            .is_some_and(|leaf| leaf.simple.default.is_some());
        let least = size(if is_bounded || has_default { min } else { 0 })?;
        let most = size(max)
            .filter(|_| is_bounded)
            .map_or(unbounded.clone(), |max| quote!(#max));
        let suppressible = match count {
            Count::Implicit | Count::Parsed => size(min).map(|min| quote!(#min))?,
            _ => unbounded,
        };
        let has_places = matches!(count, Count::Implicit) && max != Occurs::UNBOUNDED;
        Some(
            quote!(__x::Repeats { least: #least, most: #most, suppressible: #suppressible, has_places: #has_places }),
        )
    }

    /// Whether it may leave a placeholder for its group to fill, as a constant.
    fn may_wait(&self, awaits: bool) -> TokenStream {
        match (&self.kind, self.storage()) {
            (Kind::Derived, Some(storage)) if !awaits && !self.is_held() => {
                let ty = storage.value;
                quote!((const { <#ty as __d::DfdlUnparse>::DIRECT.calculates }))
            }
            _ => quote!(true),
        }
    }
}
