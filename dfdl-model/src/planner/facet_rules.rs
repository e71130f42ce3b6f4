//! The constraints that XSD puts on facets (XML Schema Part 2, section 4.3).

use std::cmp::Ordering;
use std::collections::HashSet;

use super::FacetKind::{self, *};
use crate::diagnostic::Checked;
use crate::plan::{Facet, Keyword, Logical, SimpleType};
use crate::property::{Lookup, Setting};
use crate::regex;
use crate::value::{Value, compare, is_same, parse_lexical};

/// Checks that each facet of one restriction suits the type and the others.
pub(super) fn check_kinds(
    lookup: &mut Lookup<'_, '_>,
    ty: SimpleType,
    written: &[(FacetKind, Setting<'_>)],
) -> Checked<()> {
    let (mut seen, mut listed, mut outcome) = (Vec::new(), HashSet::new(), Ok(()));
    for &(kind, Setting { value, origin }) in written {
        let name = kind.word();
        if !applies(kind, ty) {
            let message = format!("the facet `{name}` does not apply to xs:{}", ty.word());
            outcome = Err(lookup.error_at(origin, message));
        } else if kind == Enumeration && !listed.insert(value) {
            let message = format!("the enumeration already has the value `{value}`");
            outcome = Err(lookup.error_at(origin, message));
        } else if !matches!(kind, Enumeration | Pattern) {
            if let Some(other) = seen.iter().find(|&&other| are_rivals(kind, other)) {
                let message = format!("a restriction with `{}` cannot add `{name}`", other.word());
                outcome = Err(lookup.error_at(origin, message));
            }
            seen.push(kind);
        }
    }
    outcome
}

fn applies(kind: FacetKind, ty: SimpleType) -> bool {
    match kind {
        Length | MinLength | MaxLength => matches!(ty, SimpleType::String | SimpleType::HexBinary),
        MinInclusive | MaxInclusive | MinExclusive | MaxExclusive => {
            ty.is_numeric() || ty.is_calendar()
        }
        TotalDigits | FractionDigits => ty.is_integer() || ty == SimpleType::Decimal,
        Enumeration => ty != SimpleType::Boolean,
        Pattern => ty == SimpleType::String,
    }
}

/// Whether two facets set the same bound.
fn are_rivals(one: FacetKind, other: FacetKind) -> bool {
    let ordered = |one, other| {
        matches!(
            (one, other),
            (Length, MinLength | MaxLength)
                | (MinInclusive, MinExclusive)
                | (MaxInclusive, MaxExclusive)
        )
    };
    one == other || ordered(one, other) || ordered(other, one)
}

/// A bound on a value, on its length or on its digits.
#[derive(Clone, Copy)]
enum Limit<'p> {
    Count(u64),
    Value(Logical<'p>),
}

impl Limit<'_> {
    fn of(facet: Facet<'_>) -> Option<(FacetKind, Limit<'_>)> {
        Some(match facet {
            Facet::MinLength(count) => (MinLength, Limit::Count(count)),
            Facet::MaxLength(count) => (MaxLength, Limit::Count(count)),
            Facet::TotalDigits(count) => (TotalDigits, Limit::Count(count)),
            Facet::FractionDigits(count) => (FractionDigits, Limit::Count(count)),
            Facet::MinInclusive(value) => (MinInclusive, Limit::Value(value)),
            Facet::MaxInclusive(value) => (MaxInclusive, Limit::Value(value)),
            Facet::MinExclusive(value) => (MinExclusive, Limit::Value(value)),
            Facet::MaxExclusive(value) => (MaxExclusive, Limit::Value(value)),
            _ => return None,
        })
    }

    fn order(self, other: Self, ty: SimpleType) -> Option<Ordering> {
        match (self, other) {
            (Self::Count(one), Self::Count(other)) => Some(one.cmp(&other)),
            (Self::Value(one), Self::Value(other)) => order(ty, one, other),
            _ => None,
        }
    }
}

impl std::fmt::Display for Limit<'_> {
    fn fmt(&self, out: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        match self {
            Self::Count(count) => count.fmt(out),
            Self::Value(value) => value.lexical.fmt(out),
        }
    }
}

fn order(ty: SimpleType, one: Logical<'_>, other: Logical<'_>) -> Option<Ordering> {
    let [one, other] = [one, other].map(|value| parse_lexical(ty, value.lexical).ok());
    compare(&one?, &other?)
}

/// Whether `new` makes `old` needless, given that the two do not conflict.
pub(super) fn supersedes(new: Facet<'_>, old: Facet<'_>) -> bool {
    (Limit::of(new).zip(Limit::of(old))).is_some_and(|(new, old)| are_rivals(new.0, old.0))
}

/// Why `new` cannot be added beside `old`: it widens that bound, or leaves no room.
pub(super) fn conflict(ty: SimpleType, old: Facet<'_>, new: Facet<'_>) -> Option<String> {
    let ((old_kind, old), (new_kind, new)) = (Limit::of(old)?, Limit::of(new)?);
    let order = new.order(old, ty)?;
    let conflicts = match (new_kind, old_kind) {
        (MinInclusive, MinExclusive)
        | (MaxInclusive, MinExclusive)
        | (MaxExclusive, MinInclusive) => order.is_le(),
        (MaxInclusive, MaxExclusive)
        | (MinInclusive, MaxExclusive)
        | (MinExclusive, MaxInclusive) => order.is_ge(),
        (_, MinInclusive | MinExclusive | MinLength) | (TotalDigits, FractionDigits) => {
            order.is_lt()
        }
        _ => order.is_gt(),
    };
    let (new_kind, old_kind) = (new_kind.word(), old_kind.word());
    conflicts.then(|| format!("`{new_kind}` {new} conflicts with `{old_kind}` {old}"))
}

/// The first range, length, pattern or enumeration that a value breaks.
pub(super) fn excluded_by(
    ty: SimpleType,
    value: Logical<'_>,
    facets: &[Facet<'_>],
) -> Option<FacetKind> {
    facets.iter().find_map(|&facet| {
        if let Facet::Enumeration(enumerated) = facet {
            let own = value.value(ty).ok()?;
            let is_listed = enumerated
                .values
                .iter()
                .any(|listed| parse_lexical(ty, listed).is_ok_and(|listed| is_same(&listed, &own)));
            return (!is_listed).then_some(Enumeration);
        }
        if let Facet::Pattern(pattern) = facet {
            let tree = regex::parse(pattern.text, pattern.dialect).ok()?;
            return (regex::matches_whole(&tree, value.lexical) == Some(false)).then_some(Pattern);
        }
        let (kind, limit) = Limit::of(facet)?;
        let measure = match (kind, parse_lexical(ty, value.lexical).ok()?) {
            (TotalDigits | FractionDigits, _) => return None,
            (_, Value::Str(text)) => Limit::Count(text.chars().count() as u64),
            (_, Value::Bytes(bytes)) => Limit::Count(bytes.len() as u64),
            _ => Limit::Value(value),
        };
        let order = measure.order(limit, ty)?;
        let is_outside = match kind {
            MinExclusive => order.is_le(),
            MaxExclusive => order.is_ge(),
            MinInclusive | MinLength => order.is_lt(),
            _ => order.is_gt(),
        };
        is_outside.then_some(kind)
    })
}
