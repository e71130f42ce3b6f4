//! A member as direct code sees it.

use std::collections::HashMap;

use dfdl_model::plan::{
    self, Count, DelimiterPolicy, Element, Expression, Fill, Framing, GroupKind, Order, Statements,
};
use proc_macro2::{Ident, TokenStream};
use quote::{format_ident, quote};

use super::delimiters::byte_encoding;
use super::extent::Extent;
use super::leaf::{Form, Leaf};
use crate::emit::{codec, plan_of};
use crate::model::{Container, Content, Conversion, Family, Member, Repetition, Storage};
use crate::planning::Plan;

pub struct Part<'c, 'p> {
    pub group: usize,
    pub index: usize,
    pub member: &'c Member<'p>,
    /// `None` for a nested group.
    pub element: Option<&'p Element<'p>>,
    pub extent: Extent<'p>,
    pub kind: Kind<'p>,
    /// Whether another element of its sequence has the same name.
    pub has_namesake: bool,
    /// Its place among the complex elements of its sequence whose lengths are recorded.
    pub measure: Option<usize>,
}

pub enum Kind<'p> {
    Simple(Leaf<'p>),
    Calculated(&'p Expression<'p>),
    /// Its content is that of another type.
    Derived,
    /// Its content is the group with this index.
    Inline(usize),
    /// An empty sequence that has nothing but statements.
    Statements(Option<&'p Statements<'p>>),
}

pub fn of_group<'c, 'p>(
    container: &'c Container<'p>,
    plans: &[Plan<'p>],
    group: usize,
    is_bitwise: bool,
) -> Option<Vec<Part<'c, 'p>>> {
    if matches!(
        plans[group].kind,
        GroupKind::Sequence {
            order: Order::Floating | Order::Unordered,
            ..
        }
    ) || plans[group].has_checksums()
        && !matches!(
            plans[group].kind,
            GroupKind::Sequence {
                separator: None,
                ..
            }
        )
    {
        return None;
    }
    let members = container.groups[group]
        .members
        .iter()
        .zip(plans[group].members)
        .enumerate();
    let part = |(index, (member, plan)): (usize, (&'c Member<'p>, &plan::Member<'p>))| {
        let extent = plan.element.map_or(Some(Extent::Content), Extent::of)?;
        let kind = match (plan.element, member.inline) {
            (None, Some(inline)) if is_bare(plans[inline], is_bitwise) => {
                Kind::Statements(plans[inline].statements)
            }
            (_, Some(inline)) => Kind::Inline(inline),
            (
                Some(
                    element @ Element {
                        simple: Some(_), ..
                    },
                ),
                _,
            ) => match element.input_value() {
                Some(expression) => Kind::Calculated(expression),
                None => Kind::Simple(Leaf::of(element, &extent)?),
            },
            _ => Kind::Derived,
        };
        Some(Part {
            group,
            index,
            member,
            element: plan.element,
            extent,
            kind,
            has_namesake: false,
            measure: None,
        })
        .filter(Part::is_covered)
    };
    let mut parts = members.map(part).collect::<Option<Vec<_>>>()?;
    let together = if container.groups[group].is_choice {
        1
    } else {
        parts.len().max(1)
    };
    parts.chunks_mut(together).for_each(relate);
    Some(parts)
}

/// Fills in what each of the members that exist together must know of the others.
fn relate(parts: &mut [Part<'_, '_>]) {
    let (mut uses, mut measures) = (HashMap::<u64, usize>::new(), 0..);
    for part in parts.iter().filter(|part| part.element.is_some()) {
        *uses.entry(part.key()).or_default() += 1;
    }
    for part in parts.iter_mut().filter(|part| part.element.is_some()) {
        part.has_namesake = uses[&part.key()] > 1;
        if part.is_complex() && part.is_single() {
            part.measure = measures.next();
        }
    }
}

fn is_bare(group: &plan::Group<'_>, is_bitwise: bool) -> bool {
    let has_instances = group
        .statements
        .is_some_and(|statements| !statements.new_variables.is_empty());
    group.members.is_empty()
        && group.layer.is_none()
        && !has_instances
        && group.framing.is_empty()
        && !(is_bitwise && group.framing.alignment > 1)
}

pub fn fill_byte(framing: &Framing<'_>) -> Option<u8> {
    match framing.fill {
        Fill::Byte(byte) => Some(byte),
        Fill::Char(character, charset) => byte_encoding(charset)?.byte_of(character),
    }
}

impl<'c, 'p> Part<'c, 'p> {
    fn is_covered(&self) -> bool {
        let Some(element) = self.element else {
            return true;
        };
        let is_delimited =
            element.framing.initiator.is_some() || element.framing.terminator.is_some();
        let has_other_forms = is_delimited
            && element.empty_delimiters != DelimiterPolicy::Both
            && !self.extent.is_never_empty();
        let is_counted = match (self.repetition(), element.occurs.count) {
            (Repetition::Once, count) => matches!(count, Count::Once),
            (_, Count::StopValue(_)) => false,
            _ => {
                !self.is_hidden()
                    && !matches!(self.kind, Kind::Calculated(_))
                    && self.output().is_none()
            }
        };
        let is_nil_covered = element.nil.is_none_or(|nil| {
            let has_literal = matches!(self.leaf().map(|leaf| &leaf.form), Some(Form::Text(text)) if text.nil.is_some());
            has_literal && element.framing.conforms(nil.delimiters) && !self.is_hidden() && self.output().is_none()
        });
        is_nil_covered && !has_other_forms && is_counted && !element.keeps_empty
    }

    pub fn storage(&self) -> Option<&'c Storage<'p>> {
        self.member.storage()
    }

    pub fn repetition(&self) -> Repetition {
        self.storage()
            .map_or(Repetition::Once, |storage| storage.repetition)
    }

    pub fn is_once(&self) -> bool {
        self.repetition() == Repetition::Once
    }

    /// Whether its field holds one occurrence at most, which paths reach with no index.
    pub fn is_single(&self) -> bool {
        matches!(self.repetition(), Repetition::Once | Repetition::Option) && !self.is_array()
    }

    /// Whether only an attempt tells if there is a further occurrence.
    pub fn is_tried(&self) -> bool {
        let count = self.element.map(|element| element.occurs.count);
        !self.is_once() && matches!(count, Some(Count::Implicit | Count::Parsed))
    }

    pub fn is_hidden(&self) -> bool {
        self.storage().is_some_and(|storage| storage.hidden)
    }

    pub fn is_complex(&self) -> bool {
        matches!(self.kind, Kind::Derived | Kind::Inline(_))
    }

    /// Whether its derived value is in a `Box` or a `Vec`, and so may hold this very type.
    pub fn is_held(&self) -> bool {
        self.storage().is_some_and(|storage| {
            storage.repetition == Repetition::Vec || !storage.wrappers.is_empty()
        })
    }

    /// The type through which the core calls the code of its type.
    pub fn nesting(&self) -> Option<TokenStream> {
        let (ty, is_group, is_held) = (
            self.storage()?.value,
            self.element.is_none(),
            self.is_held(),
        );
        Some(quote!(__x::Nested::<Self, #ty, #is_group, #is_held, _>))
    }

    /// Whether it has a `dfdl:occursIndex` of its own.
    pub fn is_array(&self) -> bool {
        self.element.is_some_and(|element| element.occurs.max > 1)
    }

    /// Roughly how much code it has, where a binary number is 1.
    pub fn weight(&self) -> usize {
        let is_calculated = self.output().is_some() || matches!(self.kind, Kind::Calculated(_));
        let is_converted = matches!(
            self.leaf().map(|leaf| &leaf.form),
            Some(Form::Text(_) | Form::Binary(_))
        );
        let extras = [
            is_calculated,
            is_converted,
            self.statements().is_some(),
            !self.is_once(),
        ];
        1 + 4 * extras.into_iter().filter(|&extra| extra).count()
    }

    pub fn key(&self) -> u64 {
        self.member.name.key
    }

    pub fn leaf(&self) -> Option<&Leaf<'p>> {
        if let Kind::Simple(leaf) = &self.kind {
            Some(leaf)
        } else {
            None
        }
    }

    /// `outputValueCalc`
    pub fn output(&self) -> Option<&'p Expression<'p>> {
        self.element?.simple?.output
    }

    pub fn statements(&self) -> Option<&'p Statements<'p>> {
        match self.kind {
            Kind::Statements(statements) => statements,
            _ => self.element?.statements,
        }
    }

    pub fn discriminates(&self) -> bool {
        self.statements()
            .and_then(Statements::discriminator)
            .is_some()
    }

    pub fn starts_binary(&self) -> bool {
        let is_binary = self
            .leaf()
            .is_some_and(|leaf| !matches!(leaf.form, Form::Text(_)));
        is_binary
            && self
                .element
                .is_some_and(|element| element.framing.initiator.is_none())
    }

    pub fn family(&self) -> Family {
        match self
            .storage()
            .filter(|storage| storage.wrappers.is_empty())
            .map(|storage| &storage.content)
        {
            Some(&Content::Simple(ty, Conversion::Native(native)))
                if native.family != Family::Decimal || ty == native.ty =>
            {
                native.family
            }
            _ => Family::Other,
        }
    }

    /// Whether an occurrence is its value, with no conversion or wrapper.
    pub fn is_native(&self) -> bool {
        self.storage().is_some_and(|storage| {
            storage.wrappers.is_empty()
                && matches!(storage.content, Content::Simple(_, Conversion::Native(_)))
        })
    }

    /// Whether an occurrence is one of Rust's integers or floats.
    pub fn is_primitive(&self) -> bool {
        self.family() == Family::Primitive
    }

    /// The variable that holds the member's value, or a reference to its field.
    pub fn local(&self) -> Ident {
        format_ident!("__v{}_{}", self.group, self.index)
    }

    pub fn codec(&self) -> Option<TokenStream> {
        Some(codec(self.member, self.storage()?))
    }

    /// Its plan at run time.
    pub fn plan(&self) -> TokenStream {
        let (plan, index) = (plan_of(self.group), self.index);
        quote!((#plan).members[#index])
    }

    /// The general conversions for this member.
    pub fn converter(&self) -> TokenStream {
        let (plan, index) = (plan_of(self.group), self.index);
        quote!(__x::Converter::new(#plan, #index, __l, __s.variables()))
    }
}
