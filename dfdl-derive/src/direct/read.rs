//! Parsing a group and its members.

use std::cell::Cell;

use dfdl_model::plan::{Count, Framing, GroupKind, Occurs, Prop, Separator};
use proc_macro2::TokenStream;
use quote::quote;

use super::part::{Kind, Part};
use super::path::{Mode, Site};
use super::runs::{Run, Segment, segments};
use super::statements::{Orders, checksum_key};
use super::{Generator, bytes, constant, size};
use crate::model::Repetition;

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
        let site = Site::new(self, Mode::Read, &[], &looks_outward);
        let (instances, assignments) = (
            site.instances(plan.statements)?,
            site.assignments(plan.statements)?,
        );
        let (opening, closing) = self.read_framing(plan.framing, initiated)?;
        let (mut enter, mut leave) = (TokenStream::new(), TokenStream::new());
        if parts.iter().any(Part::is_complex)
            || parts
                .iter()
                .any(|part| matches!(part.kind, Kind::Statements(_)))
        {
            (enter, leave) = (quote!(__r.descend()?;), quote!(__r.ascend();));
        }
        if let Some(layer) = plan.layer {
            let key = checksum_key(layer)?;
            enter.extend(quote!(let (__layer, __e) = (__r.enter_ipv4_header(__s, #key)?, __x::Delimiters::NONE);));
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
        let mut value = quote!({ #opening #enter let __g = { #content }; #leave #closing __g });
        if let Some(failure) = site.despite_failure(plan.statements) {
            value = guarded(&value, &failure);
        }
        let asserts = match plan
            .statements
            .filter(|statements| !statements.asserts.is_empty())
        {
            None => quote!(),
            Some(_) if group > 0 && !parts.is_empty() => return None,
            statements => {
                let link = (group == 0)
                    .then(|| link(&quote!(__x::own(__d::Some(&__g), __k, __p, __a, __s))));
                let asserts = site.asserts(statements)?;
                quote!({ #link #asserts })
            }
        };
        Some(quote!({ #instances #assignments let __g = #value; #asserts __g }))
    }

    /// What comes before the content, which has the terminator in scope, and what comes after it.
    pub fn read_framing(
        &self,
        framing: &Framing<'_>,
        initiated: bool,
    ) -> Option<(TokenStream, TokenStream)> {
        let skip = |bits| bytes(bits).map(|count| (bits > 0).then(|| quote!(__r.bytes(#count)?;)));
        let (mut opening, mut closing) = (
            skip(framing.leading_skip)?.unwrap_or_default(),
            TokenStream::new(),
        );
        if 8 % framing.alignment != 0 {
            let count = bytes(framing.alignment)?;
            opening.extend(quote!(__r.align(#count)?;));
        }
        if let Some(initiator) = self.marks.optional(framing.initiator)? {
            opening.extend(quote!(__r.expect(#initiator, __x::Delimiters::NONE)?;));
            opening.extend(initiated.then(|| quote!(__r.discriminate();)));
        }
        if let Some(terminator) = self.marks.optional(framing.terminator)? {
            opening.extend(quote!(let (__outer, __e) = (__e, &__e.with(#terminator));));
            closing = quote!(__r.expect(#terminator, __outer)?;);
            if framing.final_terminator_optional {
                closing = quote!(if !__r.is_at_document_end() { #closing });
            }
        }
        closing.extend(skip(framing.trailing_skip)?);
        Some((opening, closing))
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
            code: TokenStream::new(),
            looks_outward: &Cell::new(false),
        };
        let segments = match separator {
            Some(Separator {
                delimiter,
                position,
                suppression,
            }) => {
                let (mark, position, suppression) = (
                    self.marks.name(delimiter)?,
                    constant(position),
                    constant(suppression),
                );
                members.code = quote! {
                    let (mut __sep, __e) = (__x::Separated::new(#mark, #position, #suppression, __e), &__e.with(#mark));
                };
                parts.iter().map(Segment::Alone).collect()
            }
            None => segments(parts, false)?,
        };
        for segment in segments {
            match segment {
                Segment::Run(run) => members.run(&run)?,
                Segment::Alone(part) if part.is_once() => {
                    members.once(part, separator.is_some(), in_choice && initiated_content)?
                }
                Segment::Alone(_) if in_choice && initiated_content => return None,
                Segment::Alone(part) => {
                    members.repeated(part, separator.is_some(), initiated_content)?
                }
            }
        }
        Some(members.code)
    }
}

/// Statements that put `answer` in the scope.
pub fn link(answer: &TokenStream) -> TokenStream {
    quote! {
        let __f = __x::Finder::new(#[inline(always)] |__k, __p, __a, __s| #answer);
        let __s = &__s.members(&__f);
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
    code: TokenStream,
    looks_outward: &'a Cell<bool>,
}

impl<'a, 'c, 'p> Members<'a, 'c, 'p> {
    fn site(&self, part: &'a Part<'c, 'p>) -> Site<'a, 'c, 'p> {
        let before = &self.parts[..part.index - self.parts[0].index];
        Site::new(self.generator, Mode::Read, before, self.looks_outward).at(part)
    }

    /// Adds a member's code. If that may search the scope, the members before it go there first.
    fn add(&mut self, part: &'a Part<'c, 'p>, code: TokenStream) {
        let before = self.site(part).visible;
        if (self.looks_outward.take() || part.is_complex()) && self.linked < before.len() {
            let answer = self.generator.among(&before[self.linked..], Mode::Read);
            self.code.extend(link(&answer));
            self.linked = before.len();
        }
        self.code.extend(code);
    }

    fn run(&mut self, run: &Run<'a, 'c, 'p>) -> Option<()> {
        let (length, first, mut orders) = (bytes(run.bits)?, run.parts[0].0, Orders::default());
        let mut take = quote!(__r.run::<#length>()?);
        if run.parts.iter().any(|(part, _)| part.discriminates()) {
            // Where there is too little for the run, the general parser might reach a discriminator.
            let failure = self
                .site(first)
                .despite_failure(first.statements())
                .unwrap_or_else(|| quote!(__x::Stop::Failed));
            let is_first = if run.parts.len() == 1 {
                quote!(true)
            } else {
                quote!(__r.left() == 0)
            };
            let failure = first.leaf().map_or_else(
                || quote!(__x::Stop::Defer),
                |_| quote!(if #is_first { #failure } else { __x::Stop::Defer }),
            );
            take = guarded(&take, &failure);
        }
        if run.bits > 0 {
            self.add(first, quote!(let __run = #take;));
        }
        for &(part, start) in &run.parts {
            let (site, mut code) = (self.site(part), TokenStream::new());
            let value = match part.leaf() {
                Some(leaf) => site.read_in_run(part, leaf, start, &mut orders, &mut code)?,
                None => site.read_unrepresented(part)?,
            };
            let (value, local) = (site.with_statements(part, value)?, part.local());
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

    fn once(&mut self, part: &'a Part<'c, 'p>, is_separated: bool, initiated: bool) -> Option<()> {
        let (local, value) = (
            part.local(),
            self.site(part)
                .read_occurrence(part, &quote!(#initiated), &quote!(false))?,
        );
        let code = match part.kind {
            Kind::Statements(_) if is_separated => return None,
            _ if !is_separated || matches!(part.kind, Kind::Calculated(_)) => {
                quote!(let #local = #value;)
            }
            _ if part.element.is_some() => {
                quote!(__sep.before(__r)?; let #local = #value; __sep.after(__r)?;)
            }
            // A nested group of zero length may have no separator (section 14.2.2.3).
            _ => quote! {
                __x::known(__sep.before(__r).ok())?;
                let (__left, #local) = (__r.left(), #value);
                __x::defer_if(__r.left() == __left)?;
                __sep.after(__r)?;
            },
        };
        self.add(part, code);
        Some(())
    }

    fn repeated(
        &mut self,
        part: &'a Part<'c, 'p>,
        is_separated: bool,
        initiated_content: bool,
    ) -> Option<()> {
        let (site, local, Occurs { min, max, count }) =
            (self.site(part), part.local(), *part.element?.occurs);
        let (required, most) = (
            size(min)?,
            size(max).map_or_else(|| quote!(__d::usize::MAX), |max| quote!(#max)),
        );
        let is_complex = part.is_complex();
        let bounds = match count {
            Count::Once | Count::Fixed => {
                size(max).map(|count| quote!(__x::Bounds::exactly(#count)))?
            }
            Count::Expression(count) => site
                .count(Prop::Computed(count))
                .map(|count| quote!(__x::Bounds::exactly(#count)))?,
            Count::Implicit => {
                quote!(__x::Bounds { certain: #required, required: #required, most: #most, single: false, is_complex: #is_complex })
            }
            Count::Parsed => {
                let single = part.repetition() == Repetition::Option;
                quote!(__x::Bounds { certain: 0, required: #required, most: __d::usize::MAX, single: #single, is_complex: #is_complex })
            }
            Count::StopValue(_) => return None,
        };
        let value = site.read_occurrence(
            part,
            &quote!(#initiated_content && __optional),
            &quote!(__optional),
        )?;
        let separators = if is_separated {
            quote!(__sep)
        } else {
            quote!({ __x::Separated::NONE })
        };
        let item = quote!(#[inline(always)] |__r, __optional| __d::Ok(#value));
        let gather = |keep| quote!(#separators.occurrences(__r, __n, #item, #keep));
        let gathered = match part.repetition() {
            Repetition::Vec => quote!(#separators.all(__r, __n, #item)?),
            Repetition::Option => {
                let gather = gather(quote!(|__o| __x::defer_if(
                    __d::Option::replace(&mut __all, __o).is_some()
                )));
                quote!(let mut __all = __d::None; #gather?; __all)
            }
            Repetition::Array(Some(count)) => {
                let (count, gather) = (size(count)?, gather(quote!(__keep)));
                quote!(__x::array::<_, #count>(|__keep| #gather)?)
            }
            _ => return None,
        };
        self.add(part, quote!(let #local = { let __n = #bounds; #gathered };));
        Some(())
    }
}
