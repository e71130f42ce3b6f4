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
use super::path::{Mode, Site};
use super::read::link;
use super::runs::{Run, Segment};
use super::statements::{Orders, checksum_key};
use super::{Generator, constant, size};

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
        Some(quote!(match __t { #arms }))
    }

    fn write_framed(&self, group: usize, parts: &[Part<'c, 'p>]) -> Option<TokenStream> {
        let (plan, looks_outward) = (self.plans[group], Cell::new(false));
        let site = Site::new(self, Mode::Write, parts, &looks_outward);
        let (instances, assignments) = (
            site.instances(plan.statements)?,
            site.assignments(plan.statements)?,
        );
        let (opening, closing) = site.write_framing(plan.framing, Role::Terminator)?;
        let awaits = site.awaits(plan.statements);
        let mut content = match plan.kind {
            GroupKind::Sequence {
                separator: Some(separator),
                ..
            } => site.write_separated(separator)?,
            GroupKind::Choice {
                length: Some(length),
                ..
            } => {
                let (members, length, fill) = (
                    site.write_members(awaits)?,
                    size(length)?,
                    fill_byte(plan.framing)?,
                );
                quote!(let (__box, __e) = (__w.position(), __x::Delimiters::NONE); #members __w.complete(__box, #length, #fill, false)?;)
            }
            _ => site.write_members(awaits)?,
        };
        if let Some(layer) = plan.layer {
            let key = checksum_key(layer)?;
            content = quote!(__w.ipv4_header::<#key>(__s, #[inline(always)] |__w| { let __e = __x::Delimiters::NONE; #content __d::Ok(()) })?;);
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

impl<'a, 'c, 'p> Site<'a, 'c, 'p> {
    /// Writes all the members, with nothing between them. If the group `awaits`, one may read a variable
    /// that a later one sets.
    fn write_members(&self, awaits: bool) -> Option<TokenStream> {
        let (mut code, mut late) = (TokenStream::new(), TokenStream::new());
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
                        code.extend(self.generator.put_run(run.shape(), &filled)?);
                    }
                    for &(part, _) in &run.parts {
                        code.extend(self.at(part).assignments(part.statements())?);
                    }
                }
                Segment::Alone(part)
                    if part.is_complex() && (awaits || precedes_measured(part)) =>
                {
                    let member = self.write_member(part, false)?;
                    code.extend(quote! {
                        let #step = __x::rewritable(#[inline(always)] |__w| { #member __d::Ok(()) });
                        let #mark = __w.member(#step)?;
                    });
                    late.extend(match awaits {
                        true => quote!(__w.seldom_again(#mark, #step)?;),
                        false => quote!(__w.again(#mark, __m.were_awaited(), #step)?;),
                    });
                }
                Segment::Alone(part) => code.extend(self.write_member(part, false)?),
            }
        }
        Some(quote!(#code #late))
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
        let (mark, compact) = (
            self.mark(separator.delimiter, Role::Separator)?.value,
            self.generator.is_compact,
        );
        let (position, suppression) = (
            constant(&separator.position),
            constant(&separator.suppression),
        );
        let members = self
            .visible
            .iter()
            .map(|part| self.write_member(part, true))
            .collect::<Option<TokenStream>>()?;
        Some(quote! {
            let __mark = #mark;
            let (mut __sep, __e) = (__x::Separating::<#compact>::new(__mark, #position, #suppression, __w), &__e.with(__mark));
            #members
            __sep.end(__w)?;
        })
    }

    /// Writes all the occurrences of a member.
    fn write_member(&self, part: &'a Part<'c, 'p>, is_separated: bool) -> Option<TokenStream> {
        let site = self.at(part);
        let separated = |suppressible: TokenStream, code: TokenStream| match is_separated {
            true => {
                quote!(__sep.around(__w, #suppressible, #[inline(always)] |__w| { #code __d::Ok(()) })?;)
            }
            false => quote!({ #code }),
        };
        if part.is_once() {
            let code = site.write_occurrence(part)?;
            return Some(match (&part.kind, part.element) {
                (Kind::Calculated(_), _) => code,
                (Kind::Statements(_), _) if is_separated => return None,
                // A nested group of zero length may lose its separator (section 14.2.3).
                (_, None) if is_separated => separated(
                    quote!(false),
                    quote!(let __from = __w.position(); { #code } __x::defer_if(__w.position() == __from)?;),
                ),
                _ => separated(quote!(false), code),
            });
        }
        let (items, Occurs { min, max, count }) = (
            self.generator.sure_value(part, Mode::Write)?,
            *part.element?.occurs,
        );
        let (least, most) = (
            size(min)?,
            size(max).map_or_else(|| quote!(__d::usize::MAX), |max| quote!(#max)),
        );
        let mut check = match count {
            Count::Expression(count) => site
                .count(Prop::Computed(count))
                .map(|count| quote!(__w.strict && #count != __all.len()))?,
            Count::Parsed => quote!(false),
            _ => quote!(!(#least..=#most).contains(&__all.len())),
        };
        if part
            .leaf()
            .is_some_and(|leaf| leaf.simple.default.is_some())
        {
            check.extend(quote!(|| !(#least..).contains(&__all.len())));
        }
        let suppressible = if matches!(count, Count::Implicit | Count::Parsed) {
            quote!((#least..).contains(&__i))
        } else {
            quote!(false)
        };
        self.generator.uses_index.set(false);
        let occurrence = site.with_value().write_occurrence(part)?;
        let index = self.index(part, &quote!(__i + 1));
        let each = separated(suppressible, quote!(#index #occurrence));
        let skip = (is_separated && matches!(count, Count::Implicit) && max != Occurs::UNBOUNDED)
            .then(|| quote!(__sep.skip(#most - __all.len());));
        Some(quote!({
            let __all = #items.as_slice();
            for (__i, __v) in __d::Iterator::enumerate(__all.iter()) { #each }
            __x::defer_if(#check)?;
            #skip
        }))
    }
}
