//! Choices (section 15).

use std::collections::BTreeMap;

use super::{MemberInput, MemberTerm, find_overlap, parse_ranges, sequence};
use crate::diagnostic::{Checked, Origin};
use crate::literal;
use crate::plan::*;
use crate::property::{Lookup, Property, Setting};

pub(super) fn plan<'p>(
    lookup: &mut Lookup<'_, 'p>,
    branches: &[MemberInput<'p>],
    other: Option<usize>,
) -> Checked<GroupKind<'p>> {
    check_branches(lookup, branches);
    let length = lookup
        .keyword(Property::ChoiceLengthKind)
        .and_then(|kind| match kind {
            ChoiceLengthKind::Implicit => Ok(None),
            ChoiceLengthKind::Explicit => lookup.count(Property::ChoiceLength).map(Some),
        });
    let dispatch = lookup
        .optional(Property::ChoiceDispatchKey)
        .map(|_| dispatch(lookup, branches, other));
    if dispatch.is_none() {
        warn_of_unused_keys(lookup, branches);
    }
    Ok(GroupKind::Choice {
        length: length?,
        dispatch: dispatch.transpose()?,
    })
}

fn check_branches(lookup: &mut Lookup<'_, '_>, branches: &[MemberInput<'_>]) {
    if branches.is_empty() {
        lookup.error_at(lookup.origin(), "a choice needs at least one branch");
    }
    sequence::check_none_floats(lookup, branches, "a choice");
    for branch in branches {
        let fault = match branch.element() {
            Some(element) if (element.occurs.min, element.occurs.max) == (0, 1) => "be optional",
            Some(element) if element.occurs.min == 0 => {
                let message = "an array that is a branch of a choice needs a `minOccurs` above 0";
                lookup.tolerate(branch.origin, message);
                continue;
            }
            Some(element) if element.input_value().is_some() => "have `inputValueCalc`",
            _ => continue,
        };
        let message = format!("a branch of a choice cannot {fault}; put the element in a sequence");
        lookup.error_at(branch.origin, message);
    }
}

fn warn_of_unused_keys(lookup: &mut Lookup<'_, '_>, branches: &[MemberInput<'_>]) {
    let mut keys = branches
        .iter()
        .filter_map(|b| b.branch_keys.or(b.branch_ranges));
    if let Some(key) = keys.next() {
        let message = "branch keys have no effect, because the choice has no `choiceDispatchKey`";
        lookup.warn_at(key.origin, message);
    }
}

fn dispatch<'p>(
    lookup: &mut Lookup<'_, 'p>,
    branches: &[MemberInput<'p>],
    other: Option<usize>,
) -> Checked<&'p Dispatch<'p>> {
    let key = lookup.expression(Property::ChoiceDispatchKey, SimpleType::String);
    let mut keys = Keys::default();
    for (index, branch) in branches.iter().enumerate() {
        if let Some(written) = branch.branch_keys {
            keys.add_texts(lookup, written, index);
        }
        if let Some(written) = branch.branch_ranges {
            keys.add_ranges(lookup, written, index);
        }
        if branch.branch_keys.or(branch.branch_ranges).is_none()
            && !matches!(branch.term, MemberTerm::Failed)
            && other != Some(index)
        {
            let message = "the choice has a `choiceDispatchKey`, so this branch needs a \
                           `choiceBranchKey` or `choiceBranchKeyRanges`";
            lookup.error_at(branch.origin, message);
        }
    }
    keys.check_ranges(lookup);
    let arena = lookup.arena();
    let texts = (keys.texts.iter()).map(|(text, target)| (&*arena.alloc_str(text), target.0));
    let ranges = (keys.ranges.iter()).map(|&(range, target)| (range, target.0));
    Ok(lookup.alloc(Dispatch {
        key: key?,
        branches: arena.alloc_slice_fill_iter(texts),
        ranges: arena.alloc_slice_fill_iter(ranges),
        other,
    }))
}

/// The index of a branch, and where its key is written.
type Target = (usize, Origin);

#[derive(Default)]
struct Keys {
    texts: BTreeMap<String, Target>,
    ranges: Vec<((i128, i128), Target)>,
}

impl Keys {
    fn add_texts(&mut self, lookup: &mut Lookup<'_, '_>, written: Setting<'_>, branch: usize) {
        let mut refuse = |cause: &str| {
            lookup.error_at(
                written.origin,
                format!("`choiceBranchKey` is not valid: {cause}"),
            );
        };
        match literal::parse_text_list(written.value) {
            Err(cause) => refuse(&cause),
            Ok(texts) if texts.is_empty() => refuse("it cannot be empty"),
            Ok(texts) => {
                for text in texts {
                    if self.texts.contains_key(&text) {
                        refuse(&format!("`{text}` is already a key in this choice"));
                    }
                    self.texts.insert(text, (branch, written.origin));
                }
            }
        }
    }

    fn add_ranges(&mut self, lookup: &mut Lookup<'_, '_>, written: Setting<'_>, branch: usize) {
        let target = (branch, written.origin);
        match parse_ranges(written.value) {
            Ok(ranges) => self
                .ranges
                .extend(ranges.into_iter().map(|range| (range, target))),
            Err(cause) => {
                let message = format!("`choiceBranchKeyRanges` is not valid: {cause}");
                lookup.error_at(written.origin, message);
            }
        }
    }

    fn check_ranges(&mut self, lookup: &mut Lookup<'_, '_>) {
        let among_ranges = find_overlap(&mut self.ranges);
        let with_texts = self.texts.iter().filter_map(|(text, &target)| {
            let value = text.parse().ok()?;
            let mut ranges = self.ranges.iter();
            (ranges.any(|&((low, high), _)| (low..=high).contains(&value)))
                .then_some((value, target))
        });
        for (value, (_, origin)) in among_ranges.into_iter().chain(with_texts) {
            let message =
                format!("the key {value} is already in a range of `choiceBranchKeyRanges`");
            lookup.error_at(origin, message);
        }
    }
}
