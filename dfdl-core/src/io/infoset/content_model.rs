//! Which elements a group can begin with, and which may be left out (sections 9.4.3 and 15.1.3).

use rustc_hash::{FxHashMap, FxHashSet};

use super::source::Tag;
use crate::plan::{Count, Element, Group, GroupKind, Member, Name};

/// What a member needs from the infoset, from least to most.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Need {
    /// It has no required element that is visible.
    Nothing,
    /// Its required elements are simple, and have a default or an `outputValueCalc`.
    Values,
    /// It has required complex elements, but defaults can fill them.
    Structure,
    Elements,
}

/// How many occurrences the infoset must have, with defaults, and how many it may. Where the data
/// decides the count, the bounds are a matter for validation (section 16.1).
pub(super) fn bounds(element: &Element) -> (u64, u64) {
    match element.occurs.count {
        Count::Once | Count::Fixed | Count::Implicit => (element.occurs.min, element.occurs.max),
        Count::Parsed | Count::Expression(_) | Count::StopValue(_) => (0, u64::MAX),
    }
}

/// What one missing occurrence of a required element needs.
pub(super) fn occurrence_need(member: &Member) -> Need {
    Search::default().occurrence_need(member)
}

/// Looks at each group once, since types are shared and hand-written ones can recurse.
#[derive(Default)]
struct Search<'p> {
    needs: FxHashMap<*const Group<'p>, Need>,
    offered: FxHashSet<*const Group<'p>>,
}

impl<'p> Search<'p> {
    fn occurrence_need(&mut self, member: &Member<'p>) -> Need {
        let mut content = || {
            member
                .content
                .group()
                .map_or(Need::Elements, |group| self.group_need(group))
        };
        match member.element {
            None => content(),
            Some(element) if element.nil.is_some_and(|nil| nil.is_default) => Need::Values,
            Some(element) => match element.simple {
                Some(simple) if simple.default.is_some() || simple.is_computed() => Need::Values,
                Some(_) => Need::Elements,
                None => content().max(Need::Structure),
            },
        }
    }

    fn need(&mut self, member: &Member<'p>) -> Need {
        if member.hidden || member.element.is_some_and(|element| bounds(element).0 == 0) {
            Need::Nothing
        } else {
            self.occurrence_need(member)
        }
    }

    fn group_need(&mut self, group: &Group<'p>) -> Need {
        if let Some(&need) = self.needs.get(&std::ptr::from_ref(group)) {
            return need;
        }
        // Defaults cannot fill a group by way of itself.
        self.needs.insert(group, Need::Elements);
        let choice = matches!(group.kind, GroupKind::Choice { .. });
        let (mut total, settled) = if choice {
            (Need::Elements, Need::Nothing)
        } else {
            (Need::Nothing, Need::Elements)
        };
        for member in group.members {
            let need = self.need(member);
            total = if choice {
                total.min(need)
            } else {
                total.max(need)
            };
            if total == settled {
                break;
            }
        }
        self.needs.insert(group, total);
        total
    }

    /// Whether `wanted` accepts an element of the member, outside any complex element. With `first`,
    /// only the elements that can come first are offered.
    fn offers(
        &mut self,
        member: &'p Member<'p>,
        first: bool,
        wanted: &mut dyn FnMut(&'p Name<'p>) -> bool,
    ) -> bool {
        if member.hidden {
            return false;
        }
        if member.element.is_some() {
            return wanted(&member.name);
        }
        let group = member.content.group();
        let Some(group) = group.filter(|&group| self.offered.insert(group)) else {
            return false;
        };
        let ordered = first && matches!(group.kind, GroupKind::Sequence { .. });
        for member in group.members {
            if self.offers(member, first, wanted) {
                return true;
            }
            if ordered && self.need(member) > Need::Values {
                break;
            }
        }
        false
    }
}

/// What is prepared once to choose a branch.
struct Branches {
    /// For a local name, each namespace in which it can begin a branch, and that branch.
    beginning_with: FxHashMap<Box<[u8]>, Vec<(String, usize)>>,
    needing_nothing: Option<usize>,
}

impl Branches {
    fn of(choice: &Group) -> Self {
        let (mut beginning_with, mut search) = (FxHashMap::default(), Search::default());
        for (branch, member) in choice.members.iter().enumerate() {
            search.offers(member, true, &mut |name| {
                let entry = beginning_with.entry(name.local.as_bytes().into());
                Vec::push(entry.or_default(), (name.namespace.to_owned(), branch));
                false
            });
        }
        Self {
            beginning_with,
            needing_nothing: first_needing(choice, Need::Nothing),
        }
    }
}

/// The branch of a choice for an infoset whose next element is `next`.
pub(super) fn branch(choice: &Group, next: Option<&Tag>) -> Option<usize> {
    let branches = choice.cache.get(|| Branches::of(choice));
    let beginning = |tag: &Tag| {
        let mut candidates = branches.beginning_with.get(tag.local_bytes())?.iter();
        let (_, branch) = candidates.find(|(namespace, _)| tag.is_in(namespace))?;
        Some(*branch)
    };
    let holding = || {
        let (tag, mut search) = (next?, Search::default());
        let mut members = choice.members.iter();
        members.position(|member| search.offers(member, false, &mut |name| tag.is(name)))
    };
    // The plan of a group that is a type parameter is not known until it is built.
    let opaque = |member: &Member| member.element.is_none() && member.content.group().is_none();
    next.and_then(beginning)
        .or(branches.needing_nothing)
        .or_else(holding)
        .or_else(|| default_branch(choice))
        .or_else(|| choice.members.iter().position(opaque))
}

/// The branch of a choice inside a complex element that the infoset lacks (section 9.4.3.2).
pub(super) fn default_branch(choice: &Group) -> Option<usize> {
    first_needing(choice, Need::Structure)
}

fn first_needing(choice: &Group, most: Need) -> Option<usize> {
    let mut search = Search::default();
    search.needs.insert(choice, Need::Elements);
    (choice.members.iter()).position(|member| search.need(member) <= most)
}

/// The names of the members' elements: all of them, or those that can come first in a member.
pub(super) fn names<'p>(members: &'p [Member<'p>], first: bool) -> Vec<&'p Name<'p>> {
    let (mut names, mut search) = (Vec::new(), Search::default());
    for member in members {
        search.offers(member, first, &mut |name| {
            names.push(name);
            false
        });
    }
    names
}

/// Whether the member has an element with this local name, outside any complex element.
pub(super) fn holds(member: &Member, local: &str) -> bool {
    Search::default().offers(member, false, &mut |name| name.local == local)
}

/// Whether two elements with this local name can both be in one content of the group.
pub(super) fn repeats(group: &Group, local: &str) -> bool {
    fn count<'p>(
        group: &Group<'p>,
        local: &str,
        known: &mut FxHashMap<*const Group<'p>, u8>,
    ) -> u8 {
        if let Some(&count) = known.get(&std::ptr::from_ref(group)) {
            return count;
        }
        // A group that is inside itself can repeat anything.
        known.insert(group, 2);
        let visible = group.members.iter().filter(|member| !member.hidden);
        let counts = visible.map(|member| match (member.element, member.content.group()) {
            (None, Some(plan)) => count(plan, local, known),
            (element, _) => u8::from(element.is_some() && member.name.local == local),
        });
        let total = match group.kind {
            GroupKind::Choice { .. } => counts.max().unwrap_or(0),
            GroupKind::Sequence { .. } => counts.fold(0, u8::saturating_add),
        };
        known.insert(group, total);
        total
    }
    count(group, local, &mut FxHashMap::default()) > 1
}
