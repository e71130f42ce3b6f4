//! The members that a static describes, in place of code.

use dfdl_model::literal::Role;
use dfdl_model::plan::{Count, Delimiter, EmptyElementParsePolicy, Framing, Prop, Term};
use proc_macro2::TokenStream;
use quote::{format_ident, quote};

use super::extent::Extent;
use super::leaf::{Form, Spelling};
use super::part::{Kind, Part};
use super::path::{Mode, Site};
use super::{constant, option};
use crate::model::{Family, Repetition};

/// The word in the names of the core's methods for a member.
fn kind_of(part: &Part<'_, '_>) -> &'static str {
    if part.is_complex() { "framed" } else { "text" }
}

impl<'a, 'c, 'p> Site<'a, 'c, 'p> {
    /// The value of the field, if the member is a stock one.
    pub fn read_stock(&self, part: &'a Part<'c, 'p>, is_separated: bool) -> Option<TokenStream> {
        let suffix = match part.repetition() {
            Repetition::Once => "once",
            Repetition::Option => "optional",
            _ => "all",
        };
        let (arguments, item) = (self.stock(part)?, part.storage()?.item);
        let method = format_ident!("{}_{suffix}", kind_of(part));
        let separators = self.generator.separators(quote!(Separated), is_separated);
        Some(quote!(#separators.#method::<#item>(__r, #arguments)?))
    }

    pub fn write_stock(&self, part: &'a Part<'c, 'p>, is_separated: bool) -> Option<TokenStream> {
        let (arguments, field) = (
            self.stock(part)?,
            self.generator.sure_value(part, Mode::Write)?,
        );
        let items = if part.is_once() {
            quote!(__d::from_ref(#field))
        } else {
            quote!(#field.as_slice())
        };
        let separators = self.generator.separators(quote!(Separating), is_separated);
        let method = format_ident!("{}", kind_of(part));
        Some(quote!(#separators.#method(__w, #items, #arguments)?;))
    }

    /// The static, and what is around the member.
    fn stock(&self, part: &'a Part<'c, 'p>) -> Option<TokenStream> {
        let (generator, element, storage) = (self.generator, part.element?, part.storage()?);
        let undelimited = Framing {
            initiator: None,
            terminator: None,
            ..*element.framing
        };
        let is_plain = undelimited.is_empty()
            && element.statements.is_none()
            && element.nil.is_none()
            && element.empty_policy != EmptyElementParsePolicy::TreatAsAbsent
            && matches!(
                element.occurs.count,
                Count::Once | Count::Implicit | Count::Parsed
            )
            && !matches!(storage.repetition, Repetition::Array(_))
            && storage.wrappers.is_empty()
            && !storage.hidden;
        // Only an element that occurs once at most has lengths that others may ask for.
        let is_unmeasured = generator.is_textual
            || generator.is_compact && !generator.is_ragged && part.measure.is_none();
        if !(is_plain && is_unmeasured) {
            return None;
        }
        let (ty, kind, scope) = match (&part.kind, part.extent) {
            (Kind::Derived, Extent::Content) => {
                let item = storage.item;
                (quote!(Framed), self.framed(part)?, quote!(toward::<#item>))
            }
            (Kind::Simple(_), Extent::Delimited) => {
                (quote!(Text), self.text(part)?, quote!(unlinked))
            }
            _ => return None,
        };
        let (bounds, repeats) = (self.bounds(part)?, part.repeats()?);
        let value = quote!(__x::stock::Stock { kind: __x::stock::#ty #kind, bounds: #bounds, repeats: #repeats });
        let name = generator.items.name(
            quote!(static),
            quote!(__x::stock::Stock<__x::stock::#ty>),
            value,
            "",
        );
        Some(quote!(&#name, __x::stock::Around(&__s.#scope(), __e)))
    }

    fn framed(&self, part: &Part<'c, 'p>) -> Option<TokenStream> {
        let (framing, key, is_array) = (part.element?.framing, part.key(), part.is_array());
        let group = self.generator.plans[part.group];
        // The initiator of a branch resolves its choice too.
        if group.initiated_content && self.generator.container.groups[part.group].is_choice {
            return None;
        }
        let initiator = self.mark_source(framing.initiator, Role::DiscriminatingInitiator)?;
        let terminator = self.mark_source(framing.terminator, part.element?.terminator_role())?;
        let (may_end_document, is_initiated) =
            (framing.final_terminator_optional, group.initiated_content);
        Some(quote!({
            key: #key, is_array: #is_array, initiator: __x::stock::Source::#initiator, terminator: __x::stock::Source::#terminator,
            may_end_document: #may_end_document, is_initiated: #is_initiated,
        }))
    }

    fn text(&self, part: &Part<'c, 'p>) -> Option<TokenStream> {
        let leaf = part
            .leaf()
            .filter(|_| part.is_bare() && part.family() == Family::Text)?;
        let (Form::Text(text), None, None) = (&leaf.form, leaf.simple.default, leaf.simple.output)
        else {
            return None;
        };
        let trim = option(text.padding.filter(|padding| padding.trims).map(|padding| {
            let (byte, justification) = (padding.byte, constant(&padding.justification));
            quote!((#byte, #justification))
        }));
        let fit = self
            .fit(part, text)
            .filter(|_| matches!(text.meaning, Spelling::String))?;
        Some(quote!({ fit: #fit, trim: #trim }))
    }

    fn mark_source(&self, delimiter: Option<&Delimiter<'_>>, role: Role) -> Option<TokenStream> {
        let Some(delimiter) = delimiter else {
            return Some(quote!(None));
        };
        match delimiter.literals {
            Prop::Const(_) => self
                .mark(delimiter, role)
                .map(|mark| mark.value)
                .map(|mark| quote!(Const(#mark))),
            Prop::Computed(list) => {
                let Term::Variable(_, key) = list.term else {
                    return None;
                };
                self.computed(delimiter, list, role)
                    .map(|name| quote!(Variable(&#name, #key)))
            }
        }
    }
}
