//! Facets and the values `default` and `fixed` (section 5.3).

use super::{FacetKind, Restriction, SimpleInput, facet_rules, plan_each};
use crate::diagnostic::{Checked, Origin};
use crate::plan::*;
use crate::property::{Lookup, Setting};
use crate::regex;

/// What XSD says of an element's values.
#[derive(Default)]
pub(super) struct Constraints<'p> {
    /// Of each kind but patterns and unions, only the narrowest.
    pub(super) facets: &'p [Facet<'p>],
    pub(super) default: Option<Logical<'p>>,
}

impl Constraints<'_> {
    pub(super) fn min_length(&self) -> Option<u64> {
        self.facets.iter().find_map(|facet| match facet {
            Facet::MinLength(length) => Some(*length),
            _ => None,
        })
    }

    pub(super) fn max_length(&self) -> Option<u64> {
        self.facets.iter().find_map(|facet| match facet {
            Facet::MaxLength(length) => Some(*length),
            _ => None,
        })
    }
}

/// A value of `ty` in its lexical form.
pub(super) fn logical(ty: SimpleType, text: &str) -> Result<Logical<'_>, String> {
    let lexical = if ty == SimpleType::String {
        text
    } else {
        text.trim()
    };
    Logical::new(ty, lexical)
        .map_err(|cause| format!("`{text}` is not a valid xs:{}: {cause}", ty.word()))
}

pub(super) fn plan<'p>(
    lookup: &mut Lookup<'_, 'p>,
    input: &SimpleInput<'p>,
) -> Checked<Constraints<'p>> {
    let facets = derive(lookup, input.ty, &input.restrictions);
    if let (Some(_), Some(fixed)) = (input.default, input.fixed) {
        lookup.error_at(
            fixed.origin,
            "an element cannot have both `default` and `fixed`",
        );
    }
    let default = (input.fixed.or(input.default))
        .map(|written| {
            permitted(
                lookup,
                input.ty,
                written,
                facets.as_deref().unwrap_or_default(),
            )
        })
        .transpose()?;
    let mut facets = facets?;
    facets.extend(input.fixed.and(default).map(Facet::Fixed));
    let facets = lookup.arena().alloc_slice_copy(&facets);
    Ok(Constraints { facets, default })
}

/// A value that `facets` must allow.
fn permitted<'p>(
    lookup: &mut Lookup<'_, 'p>,
    ty: SimpleType,
    written: Setting<'p>,
    facets: &[Facet<'p>],
) -> Checked<Logical<'p>> {
    let value = logical(ty, written.value).and_then(|value| {
        match facet_rules::excluded_by(ty, value, facets) {
            Some(kind) => Err(format!(
                "the type's `{}` excludes `{}`",
                kind.word(),
                value.lexical
            )),
            None => Ok(value),
        }
    });
    value.map_err(|message| lookup.error_at(written.origin, message))
}

fn derive<'p>(
    lookup: &mut Lookup<'_, 'p>,
    ty: SimpleType,
    restrictions: &[Restriction<'p>],
) -> Checked<Vec<Facet<'p>>> {
    let (arena, mut facets, mut outcome) = (lookup.arena(), Vec::new(), Ok(()));
    for restriction in restrictions {
        let step = match restriction {
            Restriction::Facets(written) => restrict(lookup, ty, written, &mut facets),
            Restriction::Union(members) => {
                let members = members.iter().map(|member| {
                    derive(lookup, ty, member).map(|facets| &*arena.alloc_slice_copy(&facets))
                });
                plan_each(arena, members).map(|members| facets.push(Facet::Union(members)))
            }
        };
        outcome = outcome.and(step);
    }
    outcome.map(|()| facets)
}

/// Applies one step of derivation to the `facets` of its base.
fn restrict<'p>(
    lookup: &mut Lookup<'_, 'p>,
    ty: SimpleType,
    written: &[(FacetKind, Setting<'p>)],
    facets: &mut Vec<Facet<'p>>,
) -> Checked<()> {
    facet_rules::check_kinds(lookup, ty, written)?;
    let of_kind = |kind| {
        written
            .iter()
            .filter(move |facet| facet.0 == kind)
            .map(|facet| facet.1)
    };
    let (arena, mut outcome) = (lookup.arena(), Ok(()));
    if of_kind(FacetKind::Enumeration).next().is_some() {
        let values =
            of_kind(FacetKind::Enumeration).map(|value| permitted(lookup, ty, value, facets));
        outcome = plan_each(arena, values).map(|values| {
            facets.retain(|facet| !matches!(facet, Facet::Enumeration(_)));
            let values = arena.alloc_slice_fill_iter(values.iter().map(|value| value.lexical));
            let cache = lookup.cache();
            facets.push(Facet::Enumeration(lookup.alloc(Enumerated {
                ty,
                values,
                cache,
            })));
        });
    }
    if let Some(Setting { origin, .. }) = of_kind(FacetKind::Pattern).next() {
        let alternatives: Vec<_> = of_kind(FacetKind::Pattern)
            .map(|found| found.value)
            .collect();
        let value = arena.alloc_str(&alternatives.join("|"));
        let pattern = regex::plan_xsd(lookup, value, origin);
        outcome = outcome.and(pattern.map(|pattern| facets.push(Facet::Pattern(pattern))));
    }
    for &(kind, setting) in written {
        let limits = limits(ty, kind, setting.value).map_err(|cause| {
            lookup.error_at(
                setting.origin,
                format!("`{}` is not valid: {cause}", kind.word()),
            )
        });
        let added = limits.and_then(|limits| {
            (limits.into_iter())
                .try_for_each(|limit| add(lookup, ty, limit, setting.origin, facets))
        });
        outcome = outcome.and(added);
    }
    outcome
}

fn add<'p>(
    lookup: &mut Lookup<'_, 'p>,
    ty: SimpleType,
    limit: Facet<'p>,
    origin: Origin,
    facets: &mut Vec<Facet<'p>>,
) -> Checked<()> {
    if let Some(message) = facets
        .iter()
        .find_map(|&old| facet_rules::conflict(ty, old, limit))
    {
        return Err(lookup.error_at(origin, message));
    }
    facets.retain(|&old| !facet_rules::supersedes(limit, old));
    facets.push(limit);
    Ok(())
}

/// The bounds that one facet sets. Enumerations and patterns set none.
fn limits(ty: SimpleType, kind: FacetKind, text: &str) -> Result<Vec<Facet<'_>>, String> {
    let count = || crate::property::parse_count(text.trim());
    Ok(match kind {
        FacetKind::Enumeration | FacetKind::Pattern => Vec::new(),
        FacetKind::Length => vec![Facet::MinLength(count()?), Facet::MaxLength(count()?)],
        FacetKind::MinLength => vec![Facet::MinLength(count()?)],
        FacetKind::MaxLength => vec![Facet::MaxLength(count()?)],
        FacetKind::MinInclusive => vec![Facet::MinInclusive(logical(ty, text)?)],
        FacetKind::MaxInclusive => vec![Facet::MaxInclusive(logical(ty, text)?)],
        FacetKind::MinExclusive => vec![Facet::MinExclusive(logical(ty, text)?)],
        FacetKind::MaxExclusive => vec![Facet::MaxExclusive(logical(ty, text)?)],
        FacetKind::TotalDigits if count()? == 0 => return Err("it must be at least 1".to_owned()),
        FacetKind::TotalDigits => vec![Facet::TotalDigits(count()?)],
        FacetKind::FractionDigits if ty.is_integer() && count()? > 0 => {
            return Err("it must be 0 for an integer".to_owned());
        }
        FacetKind::FractionDigits => vec![Facet::FractionDigits(count()?)],
    })
}
