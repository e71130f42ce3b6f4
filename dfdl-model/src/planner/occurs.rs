//! The occurrences of an element (section 16).

use super::{Content, ElementInput, simple};
use crate::diagnostic::Checked;
use crate::expression::Purpose;
use crate::plan::*;
use crate::property::{Lookup, Property};

pub(super) fn is_once(input: &ElementInput<'_>) -> bool {
    (input.min_occurs, input.max_occurs) == (1, 1)
}

pub(super) fn plan<'p>(
    lookup: &mut Lookup<'_, 'p>,
    input: &ElementInput<'p>,
) -> Checked<&'p Occurs<'p>> {
    let (min, max) = (input.min_occurs, input.max_occurs);
    if is_once(input) {
        check_unused_count(lookup)?;
        return Ok(&Occurs::ONCE);
    }
    if min > max {
        let message = format!("`minOccurs` ({min}) is greater than `maxOccurs` ({max})");
        return Err(lookup.error_at(input.origin, message));
    }
    let count = match lookup.keyword(Property::OccursCountKind)? {
        OccursCountKind::Fixed if min != max => {
            let message = "`occursCountKind` `fixed` needs `minOccurs` to equal `maxOccurs`";
            return Err(lookup.error_at(input.origin, message));
        }
        OccursCountKind::Fixed => Count::Fixed,
        OccursCountKind::Implicit => Count::Implicit,
        OccursCountKind::Parsed => Count::Parsed,
        OccursCountKind::Expression => {
            Count::Expression(lookup.expression(Property::OccursCount, SimpleType::Long)?)
        }
        OccursCountKind::StopValue => {
            let Content::Simple(content) = &input.content else {
                let message = "`occursCountKind` `stopValue` needs an element of simple type";
                return Err(lookup.error(Property::OccursCountKind, message));
            };
            let values = simple::logical_values(lookup, Property::OccursStopValue, content.ty);
            Count::StopValue(values?)
        }
    };
    Ok(lookup.alloc(Occurs { min, max, count }))
}

/// An element that occurs once has no use for `occursCount`, but a wrong one is still an error.
fn check_unused_count(lookup: &mut Lookup<'_, '_>) -> Checked<()> {
    let kind = lookup.peek(Property::OccursCountKind);
    if let Some(count) = lookup.peek(Property::OccursCount)
        && kind.is_some_and(|kind| kind.value == OccursCountKind::Expression.word())
    {
        lookup.compile(count, Some(SimpleType::Long), Purpose::Property)?;
    }
    Ok(())
}
