//! Reading values: for expressions, the unparser and the infoset writers.

mod frame;

use std::ops::Range;

use dfdl_model::value::Value;

pub use frame::{Frame, Measure, Scope};

use crate::base::fault::Fault;
use crate::plan::{Group, GroupKind, Member};

/// The members of a group, by their index in its plan.
#[doc(hidden)]
pub trait Fields {
    /// How many occurrences the member has. A branch that was not taken has none.
    fn count(&self, member: usize) -> usize;

    /// One occurrence, counted from 0. Past the count, it is [`View::Blank`].
    fn get(&self, member: usize, index: usize) -> View<'_>;

    /// A bit for each of the first 64 members that is known to have no occurrences. It saves asking
    /// for the count of each, in a type where most are absent.
    fn absent(&self) -> u64 {
        0
    }

    /// The index of an enum's variant.
    fn branch(&self) -> usize {
        0
    }

    /// The value itself, where its type has direct code for unparsing.
    fn direct(&self) -> Option<&dyn crate::engine::direct::DirectSource> {
        None
    }

    /// The integer that stands for an enumeration's value in the data, for a member with a `repType`.
    fn rep_value(&self, _member: usize, _logical: &Value<'_>) -> Option<i128> {
        None
    }
}

/// One occurrence of a member.
pub enum View<'v> {
    /// No value is stored: the occurrence takes its calculated or default value.
    Blank,
    Nil,
    Simple(Value<'v>),
    Complex(Content<'v>),
    /// The user's own conversion refused the value.
    Invalid(Fault),
}

/// The content of a complex element or a nested group.
#[derive(Clone, Copy)]
pub struct Content<'v> {
    pub group: &'v Group<'v>,
    /// `None` where nothing is stored, as in a hidden group that is being unparsed.
    pub fields: Option<&'v dyn Fields>,
    /// Added to each member's index. An enum numbers the fields of a variant after its branches.
    pub base: usize,
}

impl<'v> Content<'v> {
    /// The view of a group whose members are those of `fields` from `base` on.
    #[inline]
    pub fn view(group: &'v Group<'v>, fields: &'v dyn Fields, base: usize) -> View<'v> {
        View::Complex(Self {
            group,
            fields: Some(fields),
            base,
        })
    }

    pub fn blank(group: &'v Group<'v>) -> Self {
        Self {
            group,
            fields: None,
            base: 0,
        }
    }

    /// The branch of a choice. With nothing stored it is the first (section 15.1.3.1).
    #[inline]
    pub(crate) fn branch(&self) -> usize {
        self.fields.map_or(0, Fields::branch)
    }

    /// The positions of the members of a sequence, or that of the branch of a choice.
    #[inline]
    pub(crate) fn present(&self) -> Range<usize> {
        match self.group.kind {
            GroupKind::Choice { .. } => {
                let branch = self.branch();
                branch..branch + 1
            }
            GroupKind::Sequence { .. } => 0..self.group.members.len(),
        }
    }

    /// How many occurrences of the member are stored.
    #[inline]
    pub fn count(&self, member: usize) -> usize {
        self.fields
            .map_or(0, |fields| fields.count(self.base + member))
    }

    /// One stored occurrence.
    #[inline(always)]
    pub fn get(&self, member: usize, index: usize) -> View<'v> {
        match self.fields {
            Some(fields) => fields.get(self.base + member, index),
            None => View::Blank,
        }
    }

    /// The integer in the data for a value of a member with a `repType`.
    pub(crate) fn rep_value(&self, member: usize, logical: &Value<'_>) -> Option<i128> {
        let simple = self.group.members[member].element?.simple?;
        match (simple.rep_map, logical) {
            (Some(map), Value::Str(name)) => map.integer_of(name),
            _ => self.fields?.rep_value(self.base + member, logical),
        }
    }

    fn stores(&self, member: &Member) -> bool {
        self.fields.is_some() && !member.hidden
    }

    /// How many occurrences the unparser sees. What a hidden member stores plays no part (section 14.5).
    #[inline]
    pub(crate) fn augmented_count(&self, member: usize) -> usize {
        let plan = &self.group.members[member];
        if self.stores(plan) {
            self.count(member)
        } else if matches!(self.group.kind, GroupKind::Choice { .. }) && self.branch() != member {
            0
        } else {
            plan.element
                .map_or(1, |element| element.occurs.min as usize)
        }
    }

    /// One occurrence as the unparser sees it. Only a simple element is [`View::Blank`].
    #[inline]
    pub(crate) fn augmented(&self, member: usize, index: usize) -> View<'v> {
        let plan = &self.group.members[member];
        if self.stores(plan) {
            let view = self.get(member, index);
            if !matches!(view, View::Blank) {
                return view;
            }
        }
        (plan.content.group()).map_or(View::Blank, |group| View::Complex(Content::blank(group)))
    }
}
