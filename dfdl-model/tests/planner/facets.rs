use dfdl_model::plan::{Facet, Logical, SimpleType};
use dfdl_model::planner::{FacetKind, FacetKind::*, Restriction};

use crate::fixture::*;

fn int(facets: &[(FacetKind, &'static str)]) -> Input {
    restricted(simple(SimpleType::Int, ""), facets)
}

#[test]
fn a_facet_must_suit_its_type() {
    int(&[(MaxLength, "1")]).refused("does not apply to xs:int");
    int(&[(Pattern, "1")]).refused("does not apply");
    int(&[(MaxInclusive, "2147483648")]).refused("not a valid xs:int");
    int(&[(Enumeration, "1"), (Enumeration, "1")]).refused("already has");
    int(&[(TotalDigits, "0")]).refused("at least 1");
    int(&[(FractionDigits, "1")]).refused("must be 0");
}

#[test]
fn bounds_must_leave_room() {
    int(&[(MinInclusive, "5"), (MaxInclusive, "5")]).plan();
    int(&[(MinInclusive, "5"), (MaxExclusive, "5")]).refused("conflicts");
    int(&[(MaxInclusive, "4"), (MinInclusive, "5")]).refused("conflicts");
    int(&[(MinInclusive, "1"), (MinExclusive, "0")]).refused("cannot add");
    restricted(string(""), &[(MinLength, "3"), (MaxLength, "2")]).refused("conflicts");
    restricted(string(""), &[(Length, "3"), (MinLength, "3")]).refused("cannot add");
}

#[test]
fn a_derived_type_narrows_its_base() {
    let base = || int(&[(MinInclusive, "0")]);
    let facets = restricted(base(), &[(MinExclusive, "3")])
        .plan()
        .simple
        .unwrap()
        .facets;
    assert!(matches!(
        facets,
        [Facet::MinExclusive(Logical { lexical: "3", .. })]
    ));
    restricted(base(), &[(MinInclusive, "-1")]).refused("conflicts with `minInclusive` 0");
    restricted(base(), &[(Enumeration, "-1")]).refused("excludes `-1`");
    restricted(int(&[(Enumeration, "01")]), &[(Enumeration, "1")]).plan();
    restricted(int(&[(Enumeration, "1")]), &[(Enumeration, "2")]).refused("excludes `2`");
}

#[test]
fn patterns_are_alternatives_within_a_step_and_add_up_across_steps() {
    let input = restricted(string(""), &[(Pattern, "a+"), (Pattern, "b+")]);
    let facets = restricted(input, &[(Pattern, "..")])
        .plan()
        .simple
        .unwrap()
        .facets;
    assert!(matches!(facets, [Facet::Pattern(_), Facet::Pattern(_)]));
}

#[test]
fn each_member_of_a_union_has_its_own_facets() {
    let members = [(MaxInclusive, "1"), (MinInclusive, "5")]
        .map(|(kind, value)| vec![Restriction::Facets(vec![(kind, at(value))])]);
    let mut input = int(&[]);
    content(&mut input)
        .restrictions
        .push(Restriction::Union(members.to_vec()));
    assert!(matches!(
        input.plan().simple.unwrap().facets,
        [Facet::Union([[_], [_]])]
    ));
}

#[test]
fn a_default_must_be_a_value_of_the_type() {
    let with = |default: Option<_>, fixed: Option<_>| {
        let mut input = int(&[(MaxInclusive, "9")]);
        content(&mut input).default = default.map(at);
        content(&mut input).fixed = fixed.map(at);
        input
    };
    let fixed = with(None, Some(" 7 ")).plan().simple.unwrap();
    assert_eq!(fixed.default.unwrap().lexical, "7");
    assert!(matches!(fixed.facets, [_, Facet::Fixed(_)]));
    with(Some("10"), None).refused("`maxInclusive` excludes");
    with(Some("x"), None).refused("not a valid xs:int");
    with(Some("1"), Some("1")).refused("both");
}
