//! The facets of a simple type, with the steps of its derivation made one.

use std::collections::BTreeMap;

use dfdl_model::planner::{FacetKind, Restriction};

use super::syntax::{Meta, Value};

/// The key of each facet that has one value, and of the facet that cannot stand beside it.
const SINGLE: [(FacetKind, &str, Option<FacetKind>); 8] = {
    use FacetKind::*;
    [
        (MinLength, "min_length", None),
        (MaxLength, "max_length", None),
        (MinInclusive, "min_inclusive", Some(MinExclusive)),
        (MinExclusive, "min_exclusive", Some(MinInclusive)),
        (MaxInclusive, "max_inclusive", Some(MaxExclusive)),
        (MaxExclusive, "max_exclusive", Some(MaxInclusive)),
        (TotalDigits, "total_digits", None),
        (FractionDigits, "fraction_digits", None),
    ]
};

/// Each step narrows those before it, so the last value of a facet says all. Patterns add up.
#[derive(Default)]
pub(super) struct Facets<'p> {
    single: BTreeMap<usize, &'p str>,
    pub enumeration: Vec<&'p str>,
    patterns: Vec<Vec<&'p str>>,
    unions: Vec<Vec<Facets<'p>>>,
}

impl<'p> Facets<'p> {
    pub fn new(restrictions: &[Restriction<'p>]) -> Self {
        let mut facets = Self::default();
        for restriction in restrictions {
            match restriction {
                Restriction::Union(members) => {
                    facets
                        .unions
                        .push(members.iter().map(|member| Self::new(member)).collect());
                }
                Restriction::Facets(step) => facets.restrict(|kind| {
                    let found = step.iter().filter(|facet| facet.0 == kind);
                    found.map(|facet| facet.1.value).collect()
                }),
            }
        }
        facets
    }

    fn restrict(&mut self, values: impl Fn(FacetKind) -> Vec<&'p str>) {
        for (kind, _, rival) in SINGLE {
            let is_length = matches!(kind, FacetKind::MinLength | FacetKind::MaxLength);
            let exact = values(FacetKind::Length).pop().filter(|_| is_length);
            if let Some(value) = exact.or_else(|| values(kind).pop()) {
                rival.map(|rival| self.single.remove(&(rival as usize)));
                self.single.insert(kind as usize, value);
            }
        }
        let (enumeration, patterns) = (values(FacetKind::Enumeration), values(FacetKind::Pattern));
        if !enumeration.is_empty() {
            self.enumeration = enumeration;
        }
        if !patterns.is_empty() && !self.patterns.contains(&patterns) {
            self.patterns.push(patterns);
        }
    }

    pub fn get(&self, kind: FacetKind) -> Option<&'p str> {
        self.single.get(&(kind as usize)).map(|value| value.trim())
    }

    pub fn attributes(&self) -> Vec<Meta> {
        let texts = |values: &[&str]| Value::Texts(values.iter().map(|&v| v.to_owned()).collect());
        let single = SINGLE
            .iter()
            .filter_map(|&(kind, key, _)| Some(Meta::number(key, self.get(kind)?)));
        let mut entries: Vec<_> = single.collect();
        // It says nothing, unless it makes a length of 0 exact.
        if self.get(FacetKind::MaxLength) != Some("0") {
            entries.retain(|entry| *entry != Meta::number("min_length", "0"));
        }
        if !self.enumeration.is_empty() {
            entries.push(Meta::Pair("enumeration", texts(&self.enumeration)));
        }
        entries.extend(self.patterns.iter().map(|step| match step[..] {
            [pattern] => Meta::text("pattern", pattern),
            _ => Meta::Pair("pattern", texts(step)),
        }));
        let member = |member: &Self| Meta::List("member", member.attributes());
        let unions = self.unions.iter();
        entries.extend(
            unions.map(|members| Meta::List("union", members.iter().map(member).collect())),
        );
        entries
    }
}
