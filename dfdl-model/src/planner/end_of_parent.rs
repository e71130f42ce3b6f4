//! Where `lengthKind="endOfParent"` is allowed (section 12.3.6).
//!
//! Such an element has an open end, which each enclosing component passes outwards until one with
//! a length of its own, or the document, bounds it.

use super::medium::Medium;
use super::{ElementInput, GroupInput, MemberInput, charset, length};
use crate::diagnostic::Origin;
use crate::plan::*;
use crate::property::Lookup;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) struct OpenEnd {
    origin: Origin,
    /// Whether the content is text whose characters are not all of one byte.
    is_wide_text: bool,
}

impl OpenEnd {
    fn refuse(self, lookup: &mut Lookup<'_, '_>, cause: &str) {
        let message = format!("`lengthKind` cannot be `endOfParent` when {cause}");
        lookup.error_at(self.origin, message);
    }

    fn check_framing(self, lookup: &mut Lookup<'_, '_>, framing: &Framing<'_>, whose: &str) {
        if framing.terminator.is_some() {
            self.refuse(lookup, &format!("{whose} has a `terminator`"));
        }
        if framing.trailing_skip > 0 {
            self.refuse(lookup, &format!("{whose} has a `trailingSkip`"));
        }
    }

    fn bound_in_bytes(self, lookup: &mut Lookup<'_, '_>) {
        if self.is_wide_text {
            let cause =
                "the encoding is not of single bytes and the parent's length is not in characters";
            self.refuse(lookup, cause);
        }
    }
}

/// The open end of an element, given that of its content.
pub(super) fn through_element(
    lookup: &mut Lookup<'_, '_>,
    input: &ElementInput<'_>,
    element: &Element<'_>,
    medium: Medium,
    inner: Option<OpenEnd>,
) -> Option<OpenEnd> {
    match element.length {
        Length::EndOfParent => {
            let text = element
                .charset
                .filter(|_| matches!(medium, Medium::Text(_)));
            let end = OpenEnd {
                origin: input.origin,
                is_wide_text: text.and_then(charset::not_single_byte).is_some()
                    || inner.is_some_and(|inner| inner.is_wide_text),
            };
            end.check_framing(lookup, element.framing, "the element");
            if input.max_occurs > 1 {
                end.refuse(lookup, "the element is an array");
            }
            return Some(end);
        }
        Length::Content | Length::Delimited => {
            inner?.refuse(
                lookup,
                "the parent's `lengthKind` is `implicit` or `delimited`",
            );
        }
        other if length::units_of(other).is_some_and(|units| units != LengthUnits::Characters) => {
            inner?.bound_in_bytes(lookup);
        }
        _ => {}
    }
    None
}

/// The open end of a group, given those of its members.
pub(super) fn through_group(
    lookup: &mut Lookup<'_, '_>,
    input: &GroupInput<'_>,
    group: &Group<'_>,
) -> Option<OpenEnd> {
    let mut outward: Option<OpenEnd> = None;
    for (index, member) in input.members.iter().enumerate() {
        let Some(end) = member.facts().and_then(|facts| facts.open_end) else {
            continue;
        };
        match group.kind {
            GroupKind::Choice {
                length: Some(_), ..
            } => {
                end.bound_in_bytes(lookup);
                continue;
            }
            GroupKind::Choice { .. } => end.check_framing(lookup, group.framing, "its choice"),
            GroupKind::Sequence { order, separator } => {
                check_sequence(lookup, end, order, separator, &input.members[index + 1..]);
                if group.layer.is_some() {
                    continue;
                }
                end.check_framing(lookup, group.framing, "its sequence");
            }
        }
        outward = outward.filter(|kept| kept.is_wide_text).or(Some(end));
    }
    outward
}

fn check_sequence(
    lookup: &mut Lookup<'_, '_>,
    end: OpenEnd,
    order: Order,
    separator: Option<&Separator<'_>>,
    later: &[MemberInput<'_>],
) {
    if later.iter().any(MemberInput::is_represented) {
        end.refuse(lookup, "another element or group follows");
    }
    if order != Order::Ordered {
        end.refuse(lookup, "its sequence is unordered or has floating elements");
    }
    if separator.is_some_and(|separator| separator.position == SeparatorPosition::Postfix) {
        end.refuse(lookup, "its sequence has a postfix separator");
    }
}
