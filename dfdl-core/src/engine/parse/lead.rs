//! Telling from the next few bytes that a member is not there, without an attempt to parse it.

use super::Parser;
use super::table::{Route, Step, has_several_framings};
use crate::plan::{
    Count, Framing, Group, GroupKind, Length, Member, Order, SeparatorPosition, Statements, Test,
};
use crate::state::run::{Defaults, PlannedDelimiter};
use crate::value::delimiter::{ByteSet, Start};

/// How many groups deep an initiator is looked for.
const DEEPEST: usize = 6;

/// How many initiators one member may begin with.
const MOST_STARTS: usize = 64;

/// The initiators of which an occurrence must begin with one, before anything else can happen.
#[derive(Default)]
pub(super) struct Lead {
    first: ByteSet,
    assumed: Defaults,
    starts: Vec<Start>,
}

impl Lead {
    /// That of one occurrence of a member.
    pub fn of(member: &Member) -> Option<Self> {
        let mut lead = Self::default();
        lead.add_member(member, DEEPEST).map(|()| lead)
    }

    fn add_member(&mut self, member: &Member, depth: usize) -> Option<()> {
        if let Some(element) = member.element {
            let nil_keeps_it = element.nil.is_none_or(|nil| nil.delimiters.has_initiator());
            holds(starts_quietly(element.framing, element.statements))?;
            if element.framing.initiator.is_some() {
                holds(nil_keeps_it && element.empty_delimiters.has_initiator())?;
                return self.add_initiator(element.framing);
            }
            holds(matches!(
                element.length,
                Length::Content | Length::Delimited
            ))?;
            holds(element.nil.is_none() && !has_several_framings(element))?;
        }
        self.add_group(member.content.group()?, depth.checked_sub(1)?)
    }

    fn add_group(&mut self, group: &Group, depth: usize) -> Option<()> {
        let sets_variables = group.statements.is_some_and(|own| own.assigns());
        holds(starts_quietly(group.framing, group.statements))?;
        holds(group.variables.is_empty() && !sets_variables)?;
        if group.framing.initiator.is_some() {
            return self.add_initiator(group.framing);
        }
        holds(group.layer.is_none())?;
        let leaders = match group.kind {
            GroupKind::Choice {
                dispatch: None,
                length: None,
            } => group.members,
            GroupKind::Sequence {
                order: Order::Ordered,
                separator,
            } if separator.is_none_or(|own| own.position != SeparatorPosition::Prefix) => {
                group.members.get(..1)?
            }
            _ => return None,
        };
        holds(!leaders.is_empty())?;
        leaders.iter().try_for_each(|member| {
            holds(is_required(member))?;
            self.add_member(member, depth)
        })
    }

    fn add_initiator(&mut self, framing: &Framing) -> Option<()> {
        let planned = PlannedDelimiter::new(framing.initiator?, framing.bit_order, false);
        let literals = planned
            .literals
            .filter(|literals| !literals.matches_nothing)?;
        self.first = self.first.union(&literals.first);
        self.assumed = self.assumed.union(planned.assumed);
        self.starts.extend(literals.starts());
        holds(self.starts.len() <= MOST_STARTS)
    }
}

/// For a sequence of many optional elements, those of its first 64 members that each byte rules out.
pub(super) struct RuledOut {
    /// A bit for each member.
    by_byte: Box<[u64; 256]>,
    assumed: Defaults,
}

impl RuledOut {
    /// With fewer members to rule out, it is as quick to ask each.
    const FEWEST: usize = 6;

    pub fn of(steps: &[Step]) -> Option<Self> {
        let optional =
            (steps.iter().take(64).enumerate()).filter(|(_, step)| step.route == Route::Optional);
        let leads = optional.filter_map(|(position, step)| Some((position, step.lead.as_ref()?)));
        holds(leads.clone().count() >= Self::FEWEST)?;
        let all = leads
            .clone()
            .fold(0, |all, (position, _)| all | 1 << position);
        let (mut by_byte, mut assumed) = (Box::new([all; 256]), Defaults::NONE);
        for (position, lead) in leads {
            assumed = assumed.union(lead.assumed);
            for byte in lead.first.iter() {
                by_byte[usize::from(byte)] &= !(1 << position);
            }
        }
        Some(Self { by_byte, assumed })
    }
}

fn holds(condition: bool) -> Option<()> {
    condition.then_some(())
}

/// Whether the member fails unless its first occurrence is there.
pub(super) fn is_required(member: &Member) -> bool {
    member.element.is_none_or(|element| {
        matches!(
            element.occurs.count,
            Count::Once | Count::Fixed | Count::Implicit
        ) && element.occurs.min > 0
    })
}

/// Whether a component on a byte boundary starts with its initiator or content, and has no
/// statement that runs though it fails.
fn starts_quietly(framing: &Framing, statements: Option<&Statements>) -> bool {
    let mut asserts = statements.map_or(&[][..], |own| own.asserts).iter();
    framing.leading_skip == 0
        && 8 % framing.alignment == 0
        && asserts.all(|assert| !assert.discriminates && matches!(assert.test, Test::Expression(_)))
}

impl Parser<'_, '_> {
    /// Whether an attempt at an occurrence would fail at its initiator. The pass that explains
    /// makes every attempt.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn rules_out(&self, lead: &Option<Lead>) -> bool {
        matches!(lead, Some(lead) if !self.explaining && self.lacks(lead))
    }

    /// How many members in a row, from `position` on, the next byte rules out as [`Self::rules_out`] would.
    #[inline(always)]
    pub(super) fn count_ruled_out(&self, table: &Option<RuledOut>, position: usize) -> usize {
        match (table, self.window().byte_at(self.pos)) {
            (Some(table), Some(byte)) if position < 64 && self.run.has_defaults(table.assumed) => {
                (table.by_byte[usize::from(byte)] >> position).trailing_ones() as usize
            }
            _ => 0,
        }
    }

    #[inline(always)]
    pub(super) fn lacks(&self, lead: &Lead) -> bool {
        let Some(byte) = self.window().byte_at(self.pos) else {
            return false;
        };
        (!lead.first.contains(byte) || self.lacks_start(lead))
            && self.run.has_defaults(lead.assumed)
    }

    #[inline(never)]
    fn lacks_start(&self, lead: &Lead) -> bool {
        let word = self.window().word_at(self.pos);
        word.is_some_and(|word| {
            lead.starts
                .iter()
                .all(|start| start.begins(word) == Some(false))
        })
    }
}
