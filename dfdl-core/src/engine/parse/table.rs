//! What the parser settles once for each group, so that a member costs it one dispatch.

use std::sync::{Arc, OnceLock};

use super::lead::{Lead, RuledOut};
use super::narrow::{Narrow, has_given_length};
use crate::plan::{
    Count, DelimiterPolicy, Element, EmptyElementParsePolicy, Framing, Group, GroupKind, Length,
    Member, NilValue, Order, SeparatorSuppressionPolicy,
};
use crate::state::run::{Defaults, PlannedDelimiter, is_potentially_trailing};
use crate::value::delimiter::Nothing;
use crate::value::encoding::Codec;

pub(super) struct Table {
    /// One for each member.
    pub steps: Box<[Step]>,
    pub framing: PlannedFraming,
    pub separator: Option<PlannedDelimiter>,
    /// Whether it has no statements, variables or layer.
    pub is_plain: bool,
    pub has_checksums: bool,
    /// Whether its discriminator can be evaluated before its content is parsed (section 9.5.1).
    pub discriminates_early: bool,
    pub ruled_out: Option<RuledOut>,
    /// The members that may come in any order.
    pub floating: Box<[usize]>,
    /// The dispatch keys that are integers, sorted, each with its branch.
    pub integer_keys: Box<[(i128, usize)]>,
}

/// How one member is parsed.
pub(super) struct Step {
    pub route: Route,
    /// Whether an occurrence is all content, which `narrow` can read.
    pub is_narrow: bool,
    /// Whether it occurs once at most.
    pub is_single: bool,
    pub narrow: Option<Narrow>,
    /// In its place, where an expression or a prefix gives the length.
    pub narrow_within: Option<Box<Narrow>>,
    /// Whether it is a complex element that is nothing but its group.
    pub is_only_group: bool,
    /// What an optional occurrence is where a delimiter is next, if that needs no parsing.
    pub when_empty: Option<Nothing>,
    /// Whether a later member always has a place.
    pub precedes_required: bool,
    /// Whether it and all later members are left out once the separators have run out.
    pub ends_without_separator: bool,
    /// Whether a nil or empty value leaves out a delimiter.
    pub has_several_framings: bool,
    pub has_facets: bool,
    pub discriminates_early: bool,
    pub framing: PlannedFraming,
    pub lead: Option<Lead>,
    pub codec: Option<(Codec, Defaults)>,
    pub nil_values: Option<PlannedDelimiter>,
    /// The table of the content, unless that depends on a type parameter.
    inner: Option<OnceLock<Arc<Table>>>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Route {
    Once,
    /// `inputValueCalc`, which has no place in the data.
    Calculated,
    /// A nested group that may lose its separator when it has zero length (section 14.2.2.3).
    SuppressibleGroup,
    /// The data decides how many occurrences there are, and it may decide for none.
    Optional,
    Repeated,
}

/// The delimiters of a [`Framing`].
pub(super) struct PlannedFraming {
    pub initiator: Option<PlannedDelimiter>,
    pub terminator: Option<PlannedDelimiter>,
    /// Where alignment is all the framing, the bits of a position that are 0 if it needs no fill.
    pub only_alignment: Option<u64>,
}

impl PlannedFraming {
    pub fn new(framing: &Framing) -> Self {
        let planned = |delimiter| PlannedDelimiter::new(delimiter, framing.bit_order, false);
        let is_bare = (framing.leading_skip, framing.trailing_skip) == (0, 0)
            && framing.initiator.or(framing.terminator).is_none()
            && framing.alignment.is_power_of_two();
        Self {
            initiator: framing.initiator.map(planned),
            terminator: framing.terminator.map(planned),
            only_alignment: is_bare.then(|| framing.alignment - 1),
        }
    }
}

impl Table {
    #[inline]
    pub fn of<'p>(group: &Group<'p>) -> &'p Arc<Self> {
        group.cache.get(|| Arc::new(Self::new(group)))
    }

    fn new(group: &Group) -> Self {
        let (order, separator, dispatch) = match group.kind {
            GroupKind::Sequence { order, separator } => (order, separator, None),
            GroupKind::Choice { dispatch, .. } => (Order::Ordered, None, dispatch),
        };
        let suppresses =
            separator.is_some_and(|own| own.suppression != SeparatorSuppressionPolicy::Never);
        let each = group.members.iter();
        let mut steps: Box<[_]> = each.map(|member| Step::new(member, suppresses)).collect();
        let (mut precedes_required, mut is_all_optional) = (false, suppresses);
        for (step, member) in steps.iter_mut().zip(group.members).rev() {
            is_all_optional &= step.route == Route::Optional;
            (step.precedes_required, step.ends_without_separator) =
                (precedes_required, is_all_optional);
            precedes_required |= !is_potentially_trailing(member);
        }
        let floats = |&position: &usize| {
            let is_floating = group.members[position]
                .element
                .is_some_and(|own| own.floating);
            (order == Order::Unordered || is_floating) && steps[position].route != Route::Calculated
        };
        let as_integer = |&(key, branch): &(&str, usize)| {
            let integer = key.parse::<i128>().ok();
            Some((
                integer.filter(|integer| integer.to_string() == key)?,
                branch,
            ))
        };
        let keys = dispatch.map_or(&[][..], |dispatch| dispatch.branches);
        let mut integer_keys: Box<[_]> = keys.iter().filter_map(as_integer).collect();
        integer_keys.sort_unstable();
        Self {
            floating: (0..steps.len()).filter(floats).collect(),
            ruled_out: RuledOut::of(&steps),
            steps,
            framing: PlannedFraming::new(group.framing),
            separator: separator
                .map(|own| PlannedDelimiter::new(own.delimiter, group.framing.bit_order, false)),
            has_checksums: group.has_checksums(),
            is_plain: group.statements.is_none()
                && group.variables.is_empty()
                && group.layer.is_none(),
            discriminates_early: group.early_discriminator().is_some()
                && !group.discriminates_inside(),
            integer_keys,
        }
    }
}

/// The step of an element with no framing, or of a nested group.
pub(super) static PLAIN_STEP: Step = Step::PLAIN;

impl Step {
    const PLAIN: Self = Self {
        route: Route::Once,
        is_narrow: false,
        is_single: true,
        narrow: None,
        narrow_within: None,
        is_only_group: true,
        when_empty: None,
        precedes_required: false,
        ends_without_separator: false,
        has_several_framings: false,
        has_facets: false,
        discriminates_early: false,
        framing: PlannedFraming {
            initiator: None,
            terminator: None,
            only_alignment: Some(0),
        },
        lead: None,
        codec: None,
        nil_values: None,
        inner: None,
    };

    /// The table of `group`, which is the content of this member.
    #[inline(always)]
    pub fn inner<'t>(&'t self, group: &Group<'t>) -> &'t Table {
        match &self.inner {
            Some(inner) => inner.get_or_init(|| Arc::clone(Table::of(group))),
            None => Table::of(group),
        }
    }

    fn new(member: &Member, suppresses: bool) -> Self {
        let (lead, inner) = (
            Lead::of(member),
            member.content.group().map(|_| OnceLock::new()),
        );
        let Some(element) = member.element else {
            let route = match suppresses && is_potentially_trailing(member) {
                true => Route::SuppressibleGroup,
                false => Route::Once,
            };
            return Self {
                route,
                lead,
                inner,
                ..Self::PLAIN
            };
        };
        let route = match (element.occurs.count, element.occurs.min) {
            (Count::Once, _) if element.input_value().is_some() => Route::Calculated,
            (Count::Once, _) => Route::Once,
            (Count::Implicit, 0) => Route::Optional,
            _ => Route::Repeated,
        };
        let (framing, order) = (
            PlannedFraming::new(element.framing),
            element.framing.bit_order,
        );
        let mut assumed = Defaults::NONE;
        let codec = element
            .charset
            .and_then(|charset| assumed.codec(charset, order));
        let nil_values = match element.nil.map(|nil| nil.value) {
            Some(NilValue::Literal(list)) => Some(PlannedDelimiter::new(list, order, false)),
            _ => None,
        };
        let (narrow, narrow_within) = match Narrow::of(element, nil_values.as_ref()) {
            own if has_given_length(element) => (None, own.map(Box::new)),
            own => (own, None),
        };
        let is_bare = framing.only_alignment.is_some() && element.statements.is_none();
        let is_narrow = is_bare && narrow.is_some();
        Self {
            route,
            is_narrow,
            is_single: element.occurs.max == 1,
            narrow,
            narrow_within,
            is_only_group: is_bare && is_only_group(element),
            when_empty: when_empty(element).filter(|_| is_narrow),
            has_several_framings: has_several_framings(element),
            has_facets: element
                .simple
                .is_some_and(|simple| !simple.facets.is_empty()),
            discriminates_early: member.early_discriminator().is_some()
                && !member.discriminates_inside(),
            framing,
            lead,
            codec: codec.map(|codec| (codec, assumed)),
            nil_values,
            inner,
            ..Self::PLAIN
        }
    }
}

fn when_empty(element: &Element) -> Option<Nothing> {
    let has_value = element.simple?.can_be_empty()
        && element.empty_policy == EmptyElementParsePolicy::TreatAsEmpty;
    (element.nil.is_none() && matches!(element.length, Length::Delimited)).then_some(if has_value {
        Nothing::EmptyValue
    } else {
        Nothing::ZeroLength
    })
}

fn is_only_group(element: &Element) -> bool {
    element.simple.is_none()
        && element.nil.is_none()
        && element.charset.is_none()
        && matches!(element.length, Length::Content | Length::Delimited)
        && element.empty_policy != EmptyElementParsePolicy::TreatAsAbsent
}

pub(super) fn has_several_framings(element: &Element) -> bool {
    let framing = element.framing;
    framing.initiator.or(framing.terminator).is_some()
        && (element.empty_delimiters != DelimiterPolicy::Both
            || element
                .nil
                .is_some_and(|nil| nil.delimiters != DelimiterPolicy::Both))
}
