//! Parsing a group and its members.

use std::cell::Cell;

use dfdl_model::literal::Role;
use dfdl_model::plan::{GroupKind, Separator, SeparatorPosition};
use proc_macro2::TokenStream;
use quote::quote;

use super::part::{Kind, Part};
use super::path::{Emitter, Mode};
use super::runs::{Run, Segment};
use super::statements::{Orders, checksum_arguments};
use super::{Generator, checksum, constant};
use crate::emit::plan_of;

/// How many links of one group may be typed. The compiler limits how deeply types nest.
const TYPED_LINKS: usize = 8;

impl<'c, 'p> Generator<'c, 'p> {
    /// The value of a group, which is built as `path`. If it is `initiated`, its initiator discriminates.
    pub fn read_group(
        &self,
        group: usize,
        path: &TokenStream,
        initiated: bool,
    ) -> Option<TokenStream> {
        let (plan, parts, looks_outward) =
            (self.plans[group], &self.parts[group], Cell::new(false));
        let emitter = Emitter::new(self, Mode::Read, &[], &looks_outward);
        let (instances, assignments) = (
            emitter.instances(plan.statements)?,
            emitter.assignments(plan.statements)?,
        );
        let (mut opening, closing) = emitter.framing(plan.framing, Role::Terminator)?;
        if initiated && plan.framing.initiator.is_some() {
            opening.extend(quote!(__r.discriminate();));
        }
        let (mut enter, mut leave) = (TokenStream::new(), TokenStream::new());
        if parts.iter().any(Part::is_complex)
            || parts
                .iter()
                .any(|part| matches!(part.kind, Kind::Statements(_)))
        {
            (enter, leave) = (quote!(__r.descend()?;), quote!(__r.ascend();));
        }
        if let Some(layer) = plan.layer {
            let checksum = checksum_arguments(layer)?;
            enter.extend(quote!(let (__layer, __e) = (__r.enter_checksum::<#checksum>(__s)?, __x::Delimiters::NONE);));
            leave = quote!(__r.leave(__layer); #leave);
        }
        let content = match plan.kind {
            GroupKind::Sequence { separator, .. } => {
                let members = self.read_members(parts, separator, plan.initiated_content, false)?;
                let value = self.construct(path, parts, &self.container.groups[group].skipped);
                quote!(#members #value)
            }
            GroupKind::Choice { length, dispatch } => self.read_choice(length, dispatch)?,
        };
        let (mut content, mut early_check) = (content, None);
        let early = plan.early_discriminator();
        if let Some(holds) = early.and_then(|test| emitter.outcome_of(test)) {
            let plan = plan_of(group);
            early_check = Some(self.early_check(&holds, &quote!((#plan))));
            content = guarded(&quote!({ #content }), &quote!(__r.despite_failure(#holds)));
        }
        let mut value = quote!({ #opening #enter let __g = { #content }; #leave #closing __g });
        if let Some(failure) = emitter
            .despite_failure(plan.statements)
            .filter(|_| early_check.is_none())
        {
            value = guarded(&value, &failure);
        }
        let asserts = match plan
            .statements
            .filter(|statements| !statements.asserts.is_empty())
        {
            None => quote!(),
            Some(_) if group > 0 && !parts.is_empty() => return None,
            statements => {
                let link = (group == 0).then(|| quote!(let __s = &__s.own(__d::Some(&__g), ());));
                let asserts = emitter.asserts(statements)?;
                quote!({ #link #asserts })
            }
        };
        let assumptions = self.assumptions();
        Some(
            quote!({ #instances #assignments #assumptions #early_check let __g = #value; #asserts __g }),
        )
    }

    /// Fails early if a discriminator that `holds` is false. `component` is its member's or group's plan.
    pub fn early_check(&self, holds: &TokenStream, component: &TokenStream) -> TokenStream {
        let purpose = component.to_string();
        let value = quote!(__x::EarlyDiscriminator::new());
        let name = self.items.name(
            quote!(static),
            quote!(__x::EarlyDiscriminator),
            value,
            &purpose,
        );
        quote!(#name.check(#holds, || #component.discriminates_inside())?;)
    }

    pub fn construct(
        &self,
        path: &TokenStream,
        parts: &[Part<'c, 'p>],
        skipped: &[&syn::Member],
    ) -> TokenStream {
        let fields = parts.iter().filter_map(|part| {
            let (field, local) = (part.member.field.as_ref()?.0, part.local());
            Some(if part.is_hidden() {
                quote!(#field: __d::Hidden::holding(__d::Some(#local)))
            } else {
                quote!(#field: #local)
            })
        });
        if path.is_empty() {
            quote!(())
        } else {
            quote!(#path { #(#fields,)* #(#skipped: __d::Default::default(),)* })
        }
    }

    /// Statements that give each member's variable its value.
    pub fn read_members(
        &self,
        parts: &[Part<'c, 'p>],
        separator: Option<&Separator<'_>>,
        initiated_content: bool,
        in_choice: bool,
    ) -> Option<TokenStream> {
        let mut members = Members {
            generator: self,
            parts,
            linked: 0,
            links: 0,
            code: TokenStream::new(),
            looks_outward: &Cell::new(false),
        };
        let segments = match separator {
            Some(Separator {
                delimiter,
                position,
                suppression,
            }) => {
                let emitter = Emitter::new(self, Mode::Read, &[], members.looks_outward);

                let (delimiter, position, suppression) = (
                    emitter.delimiter(delimiter, Role::Separator)?,
                    constant(position),
                    constant(suppression),
                );
                members.code = quote! {
                    let __separator = #delimiter;
                    let (mut __sep, __e) = (__x::Separated::new(__separator, #position, #suppression, __e), &__e.with(__separator));
                };
                parts.iter().map(Segment::Alone).collect()
            }
            None => self.segments(parts, false)?,
        };
        for segment in segments {
            members
                .code
                .extend(checksum::mark(parts, segment.index(), &quote!(__r)));
            match segment {
                Segment::Run(run) => members.run(&run)?,

                Segment::Alone(part) if part.is_once() => members.once(
                    part,
                    separator.map(|separator| separator.position),
                    in_choice && initiated_content,
                )?,
                Segment::Alone(_) if in_choice && initiated_content => return None,
                Segment::Alone(part) => {
                    let (emitter, local) = (members.emitter(part), part.local());
                    let value =
                        emitter.read_repeated(part, separator.is_some(), initiated_content)?;
                    members.add(part, quote!(let #local = #value;));
                }
            }
        }
        let emitter = Emitter::new(self, Mode::Read, &[], members.looks_outward);
        members.code.extend(emitter.finish_checksum(parts)?);
        Some(members.code)
    }
}

/// The statement that erases the scope before the link with this number, if one is due.
pub fn erased_after(links: usize) -> Option<TokenStream> {
    links
        .is_multiple_of(TYPED_LINKS)
        .then(|| quote!(let __s = &__s.erased();))
}

/// Statements that put `answer` in the scope.
pub fn link(answer: &TokenStream, mode: Mode) -> TokenStream {
    let calculating = mode != Mode::Read;
    quote! {
        let __f = __x::Finder::new(#[inline(always)] |__k, __a, __s| #answer);
        let __s = &__s.members::<#calculating, _>(&__f);
    }
}

/// The value of a block, whose failure becomes the `Stop` that `failure` gives.
pub fn guarded(block: &TokenStream, failure: &TokenStream) -> TokenStream {
    quote! {
        match __x::now(#[inline(always)] || __d::Ok(#block)) {
            __d::Err(__x::Stop::Failed) => return __d::Err(#failure),
            __outcome => __outcome?,
        }
    }
}

struct Members<'a, 'c, 'p> {
    generator: &'a Generator<'c, 'p>,
    parts: &'a [Part<'c, 'p>],
    /// How many of the members are in the scope.
    linked: usize,
    links: usize,
    code: TokenStream,
    looks_outward: &'a Cell<bool>,
}

impl<'a, 'c, 'p> Members<'a, 'c, 'p> {
    fn emitter(&self, part: &'a Part<'c, 'p>) -> Emitter<'a, 'c, 'p> {
        let before = &self.parts[..part.index - self.parts[0].index];
        Emitter::new(self.generator, Mode::Read, before, self.looks_outward).at(part)
    }

    /// Adds a member's code. If that may search the scope, the members before it go there first.
    fn add(&mut self, part: &'a Part<'c, 'p>, code: TokenStream) {
        let before = self.emitter(part).visible;
        if (self.looks_outward.take() || part.is_complex()) && self.linked < before.len() {
            let answer = self.generator.among(&before[self.linked..], Mode::Read);
            self.links += 1;
            self.code.extend(erased_after(self.links));
            self.code.extend(link(&answer, Mode::Read));
            self.linked = before.len();
        }
        self.code.extend(code);
    }

    fn run(&mut self, run: &Run<'a, 'c, 'p>) -> Option<()> {
        let (first, mut orders) = (run.parts[0].0, Orders::default());
        let mut take = self.generator.take_run(run.shape())?;
        if run.parts.iter().any(|(part, _)| part.discriminates()) {
            // Where there is too little for the run, the general parser might reach a discriminator.
            let failure = self
                .emitter(first)
                .despite_failure(first.statements())
                .unwrap_or_else(|| quote!(__x::Stop::Failed));
            let is_first = if run.parts.len() == 1 {
                quote!(true)
            } else {
                quote!(__r.left() == 0 && __r.is_whole())
            };
            let failure = first.leaf().map_or_else(
                || quote!(__x::Stop::Defer),
                |_| quote!(if #is_first { #failure } else { __x::Stop::Defer }),
            );
            take = guarded(&take, &failure);
        }
        if run.bits > 0 {
            self.add(first, self.generator.bind_run(&take));
        }
        for &(part, start) in &run.parts {
            let (emitter, mut code) = (self.emitter(part), TokenStream::new());
            let value = match part.leaf() {
                Some(leaf) => emitter.read_in_run(part, leaf, start, &mut orders, &mut code)?,
                None => emitter.read_unrepresented(part)?,
            };
            let (value, local) = (emitter.with_statements(part, value)?, part.local());
            self.add(part, quote!(#code let #local = #value;));
            if part
                .statements()
                .is_some_and(|statements| !statements.set_variables.is_empty())
            {
                orders = Orders::default();
            }
        }
        Some(())
    }

    fn once(
        &mut self,
        part: &'a Part<'c, 'p>,
        separator: Option<SeparatorPosition>,
        initiated: bool,
    ) -> Option<()> {
        let (local, value) = (
            part.local(),
            self.emitter(part)
                .read_occurrence(part, &quote!(#initiated), &quote!(false))?,
        );
        let (local, value) = match self.generator.parsed_length(part) {
            Some(bits) => (
                quote!((#local, #bits)),
                quote!({ let (__from, __o) = (__r.bit_position(), #value); (__o, __r.bit_position() - __from) }),
            ),
            None => (quote!(#local), value),
        };
        let code = match part.kind {
            _ if separator.is_none() || matches!(part.kind, Kind::Calculated(_)) => {
                quote!(let #local = #value;)
            }
            _ if part.element.is_some() => match separator {
                Some(SeparatorPosition::Postfix) => quote!(let #local = #value; __sep.after(__r)?;),
                _ => quote!(__sep.lead(__r)?; let #local = #value;),
            },
            _ => {
                let member = part.plan();
                quote! {
                    let (__opened, __inner) = __sep.open_group(__r, &#member, __e)?;
                    let #local = { let __e = __inner; #value };
                    __sep.close_group(__r, &#member, &__opened)?;
                }
            }
        };
        self.add(part, code);
        Some(())
    }
}
