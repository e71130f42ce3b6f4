//! The branch marked `other`, and the branches that no data can reach.

use dfdl_model::constant::ToConst;
use dfdl_model::literal::{Piece, parse_list};
use dfdl_model::plan::{
    BinaryForm, BinaryNumber, Count, Delimiter, DelimiterPolicy, Element, EmptyElementParsePolicy,
    Framing, GroupKind, Length, LengthUnits, Member as Planned, Order, Prop, SimpleForm,
    Statements,
};
use quote::ToTokens;

use super::Plan;
use crate::attribute::{Key, Reader};
use crate::model::{Container, Content, Conversion, Family, Group, Member};

/// The position of the branch marked `other`.
pub fn other(group: &Group<'_>, is_dispatched: bool, reader: &mut Reader<'_>) -> Option<usize> {
    let mut found = None;
    for (position, member) in group.members.iter().enumerate() {
        let Some(origin) = member.attributes.origin(Key::Other) else {
            continue;
        };
        let mistake = match found.replace(position) {
            _ if !group.is_choice => "`other` goes on a variant of an enum",
            Some(_) => "only one variant can be `other`",
            None if !is_dispatched && position + 1 < group.members.len() => {
                "with no `choice_dispatch_key` the variants are tried in order, so `other` must be the last"
            }
            None => continue,
        };
        reader.report.error(origin, mistake);
    }
    found
}

/// What some content asks of the data, where that is no more than its presence.
#[derive(Clone, Copy)]
enum Accepts {
    /// So many bits, whatever they are.
    Bits(u64),
    /// All that there is up to a delimiter.
    Rest,
    /// The same, if it is text.
    Text,
}

/// A branch of a choice that is parsed by trial.
struct Branch<'b, 'p> {
    member: &'b Member<'p>,
    planned: &'p Planned<'p>,
    /// The initiator that it must begin with, and the alternatives of that.
    initiator: Option<(&'p Delimiter<'p>, Vec<Vec<Piece>>)>,
    /// What it takes after that, if it cannot fail on what it finds.
    accepts: Option<Accepts>,
}

struct Choice<'b, 'p> {
    container: &'b Container<'p>,
    plans: &'b [Plan<'p>],
}

/// Warns of each branch whose data an earlier one always takes.
pub fn warn_of_unreachable<'p>(
    container: &Container<'p>,
    plans: &[Plan<'p>],
    reader: &mut Reader<'p>,
) {
    if !matches!(plans[0].kind, GroupKind::Choice { dispatch: None, .. }) {
        return;
    }
    let (choice, members) = (Choice { container, plans }, &container.groups[0].members);
    let branches = members.iter().zip(plans[0].members);
    let branches: Vec<_> = branches
        .map(|(member, planned)| choice.branch(member, planned))
        .collect();
    let advice = match container
        .item
        .variants
        .iter()
        .all(|it| it.fields.is_empty() && it.entries.is_empty())
    {
        true => {
            "for an integer give the enum `#[repr(u8)]`, and for the variants' names derive `DfdlEnum`"
        }
        false => {
            "reorder them, or tell them apart by an `initiator`, a `discriminator` or a `choice_dispatch_key`"
        }
    };
    for (position, later) in branches.iter().enumerate() {
        let earlier = branches[..position]
            .iter()
            .find(|earlier| choice.hides(earlier, later));
        if let Some((earlier, variant)) = earlier
            .and_then(|it| it.member.variant)
            .zip(later.member.variant)
        {
            let message = format!(
                "`{variant}` is never parsed, because `{earlier}` comes first and takes its data; {advice}"
            );
            reader.report.warn(later.member.origin, message);
        }
    }
}

/// Whether a component cannot fail on its framing or its statements, but for its initiator.
fn is_lenient(framing: &Framing<'_>, statements: Option<&Statements<'_>>) -> bool {
    statements.is_none()
        && Framing {
            initiator: None,
            ..*framing
        }
        .is_empty()
}

fn constant_bits(element: &Element<'_>) -> Option<u64> {
    match element.length {
        Length::Specified {
            length: Prop::Const(bits),
            units: LengthUnits::Bits,
        } => Some(bits),
        Length::Specified {
            length: Prop::Const(bytes),
            units: LengthUnits::Bytes,
        } => bytes.checked_mul(8),
        _ => None,
    }
}

impl<'b, 'p> Choice<'b, 'p> {
    fn branch(&self, member: &'b Member<'p>, planned: &'p Planned<'p>) -> Branch<'b, 'p> {
        let leading = match (planned.element, member.inline) {
            (Some(it), _) if it.nil.is_none() && it.empty_delimiters == DelimiterPolicy::Both => {
                it.framing.leading(None)
            }
            (None, Some(inline)) => self.plans[inline].framing.leading(None),
            _ => None,
        };
        let initiator = leading.and_then(|delimiter| match delimiter.literals {
            Prop::Const(list) => Some((delimiter, parse_list(list).ok()?)),
            Prop::Computed(_) => None,
        });
        let accepts = self.accepts(member, planned, initiator.as_ref().map(|it| it.0));
        Branch {
            member,
            planned,
            initiator,
            accepts,
        }
    }

    /// What a member takes after the initiator that is `known`.
    fn accepts(
        &self,
        member: &Member<'p>,
        planned: &Planned<'p>,
        known: Option<&Delimiter<'p>>,
    ) -> Option<Accepts> {
        let is_plain = |framing: &Framing<'p>, statements| {
            let is_known =
                |own: &Delimiter<'p>| known.is_some_and(|known| std::ptr::eq(known, own));
            is_lenient(framing, statements) && framing.initiator.is_none_or(is_known)
        };
        let element = planned.element.unwrap_or(&Element::PLAIN);
        let is_once = matches!(element.occurs.count, Count::Once)
            && element.empty_policy == EmptyElementParsePolicy::TreatAsEmpty;
        if !is_once || !is_plain(element.framing, element.statements) {
            return None;
        }
        match (element.simple, member.inline, member.storage()) {
            (Some(simple), _, Some(storage)) => {
                let Content::Simple(_, Conversion::Native(native)) = storage.content else {
                    return None;
                };
                match (simple.form, native.family, element.length) {
                    (SimpleForm::Bytes { .. }, Family::Bytes, Length::Delimited)
                        if native.bytes.is_none() =>
                    {
                        Some(Accepts::Rest)
                    }
                    (SimpleForm::Text(text), Family::Text, Length::Delimited)
                        if text.escape.is_none() =>
                    {
                        Some(Accepts::Text)
                    }
                    (SimpleForm::Bytes { .. }, Family::Bytes, _) => {
                        constant_bits(element).map(Accepts::Bits)
                    }
                    (
                        SimpleForm::Binary {
                            form:
                                BinaryForm::Number(BinaryNumber::Base2 { .. } | BinaryNumber::Float(_)),
                            ..
                        },
                        Family::Primitive,
                        _,
                    ) if native.ty == simple.ty => constant_bits(element).map(Accepts::Bits),
                    _ => None,
                }
            }
            _ if !matches!(element.length, Length::Content | Length::Delimited) => None,
            (None, Some(inline), _) => {
                let plan = self.plans[inline];
                let is_bare = matches!(
                    plan.kind,
                    GroupKind::Sequence {
                        order: Order::Ordered,
                        separator: None
                    }
                );
                if !is_bare
                    || plan.layer.is_some()
                    || plan.has_checksums()
                    || !is_plain(plan.framing, plan.statements)
                {
                    return None;
                }
                let mut members = self.container.groups[inline]
                    .members
                    .iter()
                    .zip(plan.members);
                members.try_fold(Accepts::Bits(0), |all, (member, planned)| {
                    match (all, self.accepts(member, planned, None)?) {
                        (Accepts::Bits(0), next) => Some(next),
                        (Accepts::Bits(before), Accepts::Bits(bits)) => {
                            before.checked_add(bits).map(Accepts::Bits)
                        }
                        _ => None,
                    }
                })
            }
            (None, None, Some(storage)) if storage.is_unit() => Some(Accepts::Bits(0)),
            _ => None,
        }
    }

    /// How many bits a member is known to take at least, apart from its framing.
    fn least_bits(&self, member: &Member<'p>, planned: &Planned<'p>) -> u64 {
        let element = planned.element.unwrap_or(&Element::PLAIN);
        match (element.occurs.count, constant_bits(element), member.inline) {
            (Count::Once, Some(bits), _) => bits,
            (Count::Once, None, Some(inline)) => {
                let members = self.container.groups[inline]
                    .members
                    .iter()
                    .zip(self.plans[inline].members);
                members.fold(0, |all, (member, planned)| {
                    self.least_bits(member, planned).saturating_add(all)
                })
            }
            _ => 0,
        }
    }

    fn hides(&self, earlier: &Branch<'b, 'p>, later: &Branch<'b, 'p>) -> bool {
        if let Some((own, starts)) = &earlier.initiator {
            let Some((other, alternatives)) = &later.initiator else {
                return false;
            };
            let begins = |pieces: &Vec<Piece>| starts.iter().any(|start| pieces.starts_with(start));
            if !alternatives.iter().all(begins)
                || other.ignore_case && !own.ignore_case
                || own.charset.to_const() != other.charset.to_const()
            {
                return false;
            }
            if self.plans[0].initiated_content {
                return true;
            }
        }
        let is_text =
            later.initiator.is_some() || later.planned.element.is_some_and(Element::is_text);
        match earlier.accepts {
            Some(Accepts::Rest) => true,
            Some(Accepts::Text) if is_text => true,
            Some(Accepts::Bits(bits)) if bits <= self.least_bits(later.member, later.planned) => {
                true
            }
            _ => is_alike(earlier, later),
        }
    }
}

/// Whether two variants hold the same type in the same way.
fn is_alike(one: &Branch<'_, '_>, other: &Branch<'_, '_>) -> bool {
    let held = |branch: &Branch<'_, '_>| {
        let storage = branch
            .member
            .storage()
            .filter(|_| branch.member.inline.is_none())?;
        let is_converted = matches!(storage.content, Content::Simple(_, Conversion::User { .. }));
        (!is_converted).then(|| storage.item.to_token_stream().to_string())
    };
    held(one).is_some_and(|ty| Some(ty) == held(other))
        && one.planned.element.to_const() == other.planned.element.to_const()
}
