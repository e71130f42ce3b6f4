//! The code that answers for a type's members when a path comes from another type.
//!
//! In it `__k` is the path from a member on, and `__a` what is asked.

use std::cell::Cell;

use dfdl_model::plan::Encoding;
use proc_macro2::TokenStream;
use quote::quote;

use super::Generator;
use super::extent::Extent;
use super::leaf::{Form, Text};
use super::part::{Kind, Part};
use super::path::{Emitter, Mode};
use super::statements::declared;
use super::typed::Type;
use crate::emit::plan_of;
use crate::model::{Family, Repetition};

impl Part<'_, '_> {
    /// Whether the value always fills the content.
    pub fn has_fixed_value(&self) -> bool {
        self.leaf()
            .is_some_and(|leaf| matches!(leaf.form, Form::Word(_) | Form::Binary(_)))
    }

    fn size(&self) -> TokenStream {
        let is_string = |text: &Text| {
            matches!(text.meaning, super::leaf::Spelling::String)
                && text.escapes.is_none()
                && !text.truncates
        };
        match (self.leaf().map(|leaf| &leaf.form), self.extent) {
            (_, Extent::Bits(bits)) if self.has_fixed_value() => {
                quote!(__x::Size::Bits(#bits as __d::i64))
            }
            (Some(Form::Bytes { .. }), _) => quote!(__x::Size::Own),
            (Some(Form::Text(text)), _) if is_string(text) && text.encoding == Encoding::Utf8 => {
                quote!(__x::Size::Own)
            }
            (Some(Form::Text(text)), _) if is_string(text) => quote!(__x::Size::Characters),
            _ => quote!(__x::Size::Unknown),
        }
    }

    /// A reference to the derived value, from one to the item that may box it.
    pub fn unboxed(&self, item: &TokenStream) -> TokenStream {
        let stars = self
            .storage()
            .into_iter()
            .flat_map(|storage| &storage.wrappers)
            .map(|_| quote!(*));
        quote!(&#(#stars)* *#item)
    }
}

impl<'c, 'p> Generator<'c, 'p> {
    /// Whether the type can be written with no value, as it is inside a hidden group.
    pub fn is_hideable(&self) -> bool {
        let needs_nothing = |part: &Part<'_, '_>| {
            part.is_once() && (part.leaf().is_none() || part.output().is_some() || part.is_hidden())
        };
        !self.container.groups[0].is_choice && self.parts[0].iter().all(needs_nothing)
    }

    /// The fields of a struct or a variant as a pattern.
    pub fn pattern(&self, parts: &[Part<'c, 'p>]) -> TokenStream {
        let fields = parts
            .iter()
            .flat_map(|part| match (&part.member.field, part.member.inline) {
                (Some((field, _)), _) => vec![(*field, part.local())],
                (None, inline) => {
                    let inner = inline.into_iter().flat_map(|inline| &self.parts[inline]);
                    inner
                        .filter_map(|part| Some((part.member.field.as_ref()?.0, part.local())))
                        .collect()
                }
            });
        let (fields, locals): (Vec<_>, Vec<_>) = fields.unzip();
        quote!({ #(#fields: #locals,)* .. })
    }

    /// Gives each field of a struct its variable: a reference, or an `Option` of one if it is hideable.
    pub fn bind_fields(&self, otherwise: &TokenStream) -> TokenStream {
        let fields = self.parts[0].iter().filter(|part| part.storage().is_some());
        let (pattern, locals) = (self.pattern(&self.parts[0]), fields.map(Part::local));
        if self.container.groups[0].is_choice {
            return quote!(let __d::Some(__t) = __this else { return #otherwise };);
        }
        if !self.is_hideable() {
            return quote!(let __d::Some(Self #pattern) = __this else { return #otherwise };);
        }
        let (values, nones) = (locals.clone(), locals.clone().map(|_| quote!(__d::None)));
        quote! {
            let (#(#locals,)*) = match __this { __d::Some(Self #pattern) => (#(__d::Some(#values),)*), __d::None => (#(#nones,)*) };
        }
    }

    /// A reference to a member's field, or its value so far, where there always is one.
    pub fn sure_value(&self, part: &Part<'c, 'p>, mode: Mode) -> Option<TokenStream> {
        let local = part.local();
        match mode {
            Mode::Read => Some(quote!((&#local))),
            _ => (!part.is_hidden() && !self.is_hideable()).then(|| quote!(#local)),
        }
    }

    /// An `Option` of a reference to a member that occurs once. Unparsing ignores what is hidden.
    pub fn possible_value(
        &self,
        part: &Part<'c, 'p>,
        mode: Mode,
        ask: &TokenStream,
    ) -> TokenStream {
        let local = part.local();
        match (
            self.sure_value(part, mode),
            part.is_hidden(),
            self.is_hideable(),
        ) {
            (Some(value), ..) => quote!(__d::Some(#value)),
            (None, false, _) => quote!(#local),
            (None, true, false) => quote!(__x::revealed(__d::Some(#local), #ask)),
            (None, true, true) => quote!(__x::revealed(#local, #ask)),
        }
    }

    /// The same for the derived value inside any boxes.
    pub fn possible_content(
        &self,
        part: &Part<'c, 'p>,
        mode: Mode,
        ask: &TokenStream,
    ) -> TokenStream {
        let (value, unboxed) = (
            self.possible_value(part, mode, ask),
            part.unboxed(&quote!(__c)),
        );
        if part
            .storage()
            .is_some_and(|storage| storage.wrappers.is_empty())
        {
            value
        } else {
            quote!(#value.map(|__c| #unboxed))
        }
    }

    pub fn find_method(&self) -> TokenStream {
        let answer = self.answer();
        quote! {
            #[inline(always)]
            fn find_direct<'__v, __P: __x::Path, __L: __x::Link>(__this: __d::Option<&'__v Self>, __k: __P, __a: __x::Ask, __s: &__x::Scope<'_, __L>) -> __x::Node<'__v> {
                #answer
            }
        }
    }

    fn answer(&self) -> TokenStream {
        let bind = self.bind_fields(&quote!(__x::Node::Unknown));
        if !self.container.groups[0].is_choice {
            let answer = self.among(&self.parts[0], Mode::Find);
            return quote!(#bind #answer);
        }
        let arms = self.parts[0].iter().map(|part| {
            let (variant, alone) = (part.member.variant, std::slice::from_ref(part));
            let (pattern, answer) = (self.pattern(alone), self.among(alone, Mode::Find));
            quote!(Self::#variant #pattern => #answer,)
        });
        let others = self.other_branches();
        quote!(#bind (match __t { #(#arms)* }).or(#[inline(always)] || #others))
    }

    /// The answer for the branches of the choice that were not taken.
    pub fn other_branches(&self) -> TokenStream {
        let keys = self.parts[0]
            .iter()
            .filter(|part| part.element.is_some())
            .map(Part::key);
        let (plan, has_groups) = (
            plan_of(0),
            self.parts[0].iter().any(|part| part.element.is_none()),
        );
        let otherwise = match has_groups {
            true => quote!(__x::in_other_branches(#plan, __k, __a)),
            false => quote!(__x::Node::Missing),
        };
        quote!(match __x::Path::first(__k) { #(#keys => __x::Node::Absent,)* _ => #otherwise })
    }

    /// The answer for some members of a group.
    pub fn among(&self, parts: &[Part<'c, 'p>], mode: Mode) -> TokenStream {
        let (mut arms, mut groups) = (TokenStream::new(), TokenStream::new());
        for part in parts
            .iter()
            .filter(|part| !matches!(part.kind, Kind::Statements(_)))
        {
            let key = part.key();
            let answer = self.about_member(part, mode).filter(|_| !part.has_namesake);
            let answer = answer.unwrap_or_else(|| quote!(__x::Node::Unknown));
            match part.element {
                Some(_) => arms.extend(quote!(#key => #answer,)),
                None => groups.extend(quote!(.or(#[inline(always)] || #answer))),
            }
        }
        quote!((match __x::Path::first(__k) { #arms _ => __x::Node::Missing }) #groups)
    }

    /// The answer for a member, whose name starts the path if it is an element.
    pub fn about_member(&self, part: &Part<'c, 'p>, mode: Mode) -> Option<TokenStream> {
        let unknown = quote!(__x::Node::Unknown);
        Some(match (part.repetition(), &part.kind) {
            (Repetition::Option, _) if part.is_single() => {
                let (items, answer) = (
                    self.sure_value(part, mode)?,
                    self.about_occurrence(part, &quote!(__o), mode)?,
                );
                quote!(match #items { __d::Some(__o) => #answer, __d::None => __x::Node::Absent })
            }
            (Repetition::Option | Repetition::Vec | Repetition::Array(_), _) => {
                let (items, is_array) = (self.sure_value(part, mode)?, part.is_array());
                let items = quote!(#items.as_slice());
                let answer = self.about_occurrence(part, &quote!(__o), mode)?;
                let index =
                    (is_array && part.is_complex()).then(|| quote!(let __s = &__s.at(__n + 1);));
                quote! {
                    match __a.select(#items.len(), #is_array, __x::Path::steps(__k)) {
                        __d::Ok((__n, __a)) => { let __o = &#items[__n]; #index #answer }
                        __d::Err(__o) => __o,
                    }
                }
            }
            (_, Kind::Derived) => {
                self.descend(part, mode, &self.possible_content(part, mode, &quote!(__a)))
            }
            (_, &Kind::Inline(inline)) if mode == Mode::Read && !self.parts[inline].is_empty() => {
                return None;
            }
            (_, &Kind::Inline(inline)) => {
                let answer = self.among(&self.parts[inline], Mode::Find);
                let hide = self.hide_instances(part.group, mode);
                let method = if part.element.is_some() {
                    quote!(beneath)
                } else {
                    quote!(among)
                };
                quote!({ #hide __s.#method(|__k, __a, __s| #answer, __k, __a) })
            }
            _ => {
                let (value, stored, size) = (
                    self.possible_value(part, mode, &quote!(__a)),
                    stored_node(part, &quote!(__o))?,
                    part.size(),
                );
                let stored = match self.sure_value(part, mode) {
                    Some(sure) => stored_node(part, &sure)?,
                    None => {
                        quote!(match #value { __d::Some(__o) => #stored, __d::None => #unknown })
                    }
                };
                let node = match part.output().filter(|_| mode != Mode::Read) {
                    Some(_) => {
                        let calculated = self.calculated(part).unwrap_or(unknown);
                        quote!(if __a.is_unparsing() && __a.needs_value(#size) { #calculated } else { #stored })
                    }
                    None => stored,
                };
                quote!(__a.of_simple(#node, #size, __k))
            }
        })
    }

    pub fn about_occurrence(
        &self,
        part: &Part<'c, 'p>,
        item: &TokenStream,
        mode: Mode,
    ) -> Option<TokenStream> {
        if part.is_complex() {
            let value = part.unboxed(item);
            return Some(self.descend(part, mode, &quote!(__d::Some(#value))));
        }
        let (node, size) = (stored_node(part, item)?, part.size());
        Some(quote!(__a.of_simple(#node, #size, __k)))
    }

    fn descend(&self, part: &Part<'c, 'p>, mode: Mode, value: &TokenStream) -> TokenStream {
        let (hide, key, is_held) = (
            self.hide_instances(part.group, mode),
            part.key(),
            part.is_held(),
        );
        match part.element {
            Some(_) => quote!({ #hide __s.inside::<#key, #is_held, _, _>(#value, __k, __a) }),
            None => quote!({ #hide __s.through::<#is_held, _, _>(#value, __k, __a) }),
        }
    }

    /// A path that passes through a group does not make the group's instances of variables.
    fn hide_instances(&self, group: usize, mode: Mode) -> Option<TokenStream> {
        let instances = self.plans[group]
            .statements
            .filter(|_| mode == Mode::Find)?
            .new_variables;
        let keys = instances.iter().map(|instance| instance.key).enumerate();
        Some(
            keys.map(|(place, key)| declared(place, key, &quote!(__x::Instance::unknown(#key))))
                .collect(),
        )
    }

    /// The value of `outputValueCalc`, for a path from elsewhere.
    fn calculated(&self, part: &Part<'c, 'p>) -> Option<TokenStream> {
        let looks_outward = Cell::new(false);
        let emitter = Emitter::new(self, Mode::Find, self.siblings(part), &looks_outward);
        let instances = emitter.instances(self.plans[part.group].statements)?;
        let value = emitter
            .at(part)
            .expression(part.output()?)?
            .to(Type::Node)?;
        let key = part.key();
        Some(
            quote!(__x::Path::calculated::<#key, _>(__k, || { let __q = __a.deeper()?; #instances let __o = #value.detach(); __d::Ok(__o) })),
        )
    }

    /// The members whose fields exist together with this one's.
    pub fn siblings(&self, part: &Part<'c, 'p>) -> &[Part<'c, 'p>] {
        let all = &self.parts[part.group];
        if self.container.groups[part.group].is_choice {
            &all[part.index..=part.index]
        } else {
            all
        }
    }
}

fn stored_node(part: &Part<'_, '_>, item: &TokenStream) -> Option<TokenStream> {
    let (codec, ty) = (part.codec()?, part.element?.simple?.ty);
    Some(match ty {
        _ if ty.is_integer() && part.is_primitive() => quote!(__x::Node::of_integer(*#item)),
        _ if part.family() == Family::Bool => quote!(__x::Node::Bool(*#item)),
        _ if part.family() == Family::Text => quote!(__x::Node::Str(&#item[..])),
        _ if part.family() == Family::Bytes => quote!(__x::Node::Bytes(&#item[..])),
        _ if (ty.is_calendar() || ty.is_numeric() && !ty.is_integer()) && part.is_native() => {
            quote!(__x::Node::Other(#item))
        }
        _ if ty.is_calendar() || ty.is_numeric() && !ty.is_integer() => quote!(__x::Node::Unknown),
        _ => quote!(__x::Node::of_view(<#codec as __d::Show<_>>::view(#item))),
    })
}
