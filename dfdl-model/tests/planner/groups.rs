use dfdl_model::plan::{GroupKind, LayerKind, Occurs, Order};
use dfdl_model::planner::{GroupInput, MemberTerm};

use crate::fixture::*;

fn array(pairs: &'static str) -> Input {
    occurring(0, Occurs::UNBOUNDED, string(pairs))
}

fn with_group(mut input: GroupInput<'static>) -> GroupInput<'static> {
    input
        .members
        .push(member("nested", MemberTerm::Group(None)));
    input
}

/// A branch for each pair of keys and ranges, where `-` is none.
fn dispatch(keys: &[(&'static str, &'static str)]) -> GroupInput<'static> {
    let mut input = choice("choiceDispatchKey={ ../k }", &vec![string(""); keys.len()]);
    for (branch, &(keys, ranges)) in input.members.iter_mut().zip(keys) {
        branch.branch_keys = (keys != "-").then(|| at(keys));
        branch.branch_ranges = (ranges != "-").then(|| at(ranges));
    }
    input
}

#[test]
fn a_failed_member_causes_no_further_error() {
    let outcome = sequence("initiatedContent=yes", &[string("length=x")]).outcome();
    assert!(outcome.plan.is_none() && outcome.diagnostics.is_empty());
}

#[test]
fn a_positional_sequence_bounds_its_arrays() {
    let trailing = "separator=,|separatorSuppressionPolicy=trailingEmpty";
    sequence(trailing, &[array(""), string("inputValueCalc={ 'a' }")]).plan();
    sequence(trailing, &[array(""), string("")]).refused("unless it comes last");
    sequence("separator=,|separatorSuppressionPolicy=never", &[array("")]).refused("bounded");
    sequence("separator=,", &[array(""), string("")]).plan();
    sequence(trailing, &[array("occursCountKind=parsed")]).tolerated("`parsed`");
}

#[test]
fn members_that_come_in_any_order_are_distinct_parsed_elements() {
    let unordered = |members: &[Input]| sequence("sequenceKind=unordered", members);
    unordered(&[]).refused("needs a member");
    unordered(&[array("")]).refused("`parsed`");
    unordered(&[string("floating=yes")]).refused("`floating`");
    with_group(unordered(&[string("")])).refused("must be an element");
    let mut twins = unordered(&[string(""), string("")]);
    twins.members[1].name = twins.members[0].name;
    twins.refused("`a` is taken");

    let floating = sequence("", &[array(""), string("floating=yes")]);
    assert!(matches!(
        floating.plan().kind,
        GroupKind::Sequence {
            order: Order::Floating,
            ..
        }
    ));
    with_group(floating).refused("must be an element");
    sequence("", &[array("floating=yes|occursCountKind=implicit")]).refused("`parsed`");
}

#[test]
fn initiated_content_needs_initiators_that_are_always_there() {
    let initiated = |member| sequence("initiatedContent=yes", &[member]);
    assert!(
        with_group(initiated(string("initiator=a")))
            .plan()
            .initiated_content
    );
    initiated(string("")).refused("needs an `initiator`");
    initiated(string("initiator=a %WSP*;")).refused("zero-length");
    initiated(string("initiator=a|emptyValueDelimiterPolicy=none"))
        .tolerated("`emptyValueDelimiterPolicy`");
    initiated(nillable(string("initiator=a|nilValueDelimiterPolicy=none")))
        .tolerated("`nilValueDelimiterPolicy`");
}

#[test]
fn an_escape_character_cannot_begin_a_delimiter_in_scope() {
    let inner = sequence(
        "",
        &[escaped(
            "escapeCharacter=/|escapeEscapeCharacter=$",
            string(""),
        )],
    );
    sequence("separator=$;", &[complex("", &inner)]).refused("cannot begin with '$'");
    sequence("separator=$;", &[complex("length=4", &inner)]).plan();
}

#[test]
fn a_layer_has_no_separator() {
    let layer = sequence("layer=gz:gzip", &[string("")])
        .plan()
        .layer
        .unwrap();
    assert!(matches!(
        (layer.prefix, layer.kind),
        ("gz", LayerKind::Gzip)
    ));
    sequence("layer=gz:gzip|separator=,", &[string("")]).refused("no `separator`");
}

#[test]
fn branches_are_required_and_represented() {
    choice("", &[]).refused("at least one branch");
    choice("", &[array("")]).tolerated("`minOccurs`");
    choice("", &[occurring(0, 1, string(""))]).refused("optional");
    choice("", &[string("inputValueCalc={ 'a' }")]).refused("`inputValueCalc`");
    choice("", &[string("floating=yes")]).refused("`floating`");
}

#[test]
fn dispatch_keys_are_sorted_and_distinct() {
    let GroupKind::Choice {
        dispatch: Some(plan),
        ..
    } = dispatch(&[("z a%SP;b", "-"), ("m", "7 9 1 2")]).plan().kind
    else {
        panic!("the choice dispatches");
    };
    assert_eq!(plan.branches, [("a b", 0), ("m", 1), ("z", 0)]);
    assert_eq!(plan.ranges, [((1, 2), 1), ((7, 9), 1)]);
    dispatch(&[("a", "-"), ("-", "-")]).refused("needs a `choiceBranchKey`");
    dispatch(&[("A", "-"), ("%#65;", "-")]).refused("already a key");
    dispatch(&[("%NL;", "-")]).refused("character class");
    dispatch(&[("3", "-"), ("-", "1 5")]).refused("3 is already in a range");
    dispatch(&[("-", "5 9"), ("-", "1 5")]).refused("5 is already in a range");
}

#[test]
fn end_of_parent_needs_a_box_that_it_ends() {
    let rest = || string("lengthKind=endOfParent|encoding=ASCII");
    complex("length=4", &sequence("", &[string("length=1"), rest()])).plan();
    complex("", &choice("choiceLength=4", &[rest(), rest()])).plan();
    complex("", &sequence("", &[rest()])).refused("`implicit` or `delimited`");
    sequence("", &[rest(), string("")]).refused("follows");
    sequence("separator=,|separatorPosition=postfix", &[rest()]).refused("postfix");
    choice("terminator=;", &[rest()]).refused("its choice has a `terminator`");
    string("lengthKind=endOfParent|terminator=;").refused("has a `terminator`");
    occurring(1, 2, rest()).refused("array");

    let wide = sequence("", &[string("lengthKind=endOfParent")]);
    complex("length=4|lengthUnits=characters", &wide).plan();
    complex("length=4", &wide).refused("single bytes");
}

#[test]
fn a_delimiter_that_is_looked_for_must_have_a_length() {
    sequence("separator=%WSP*;", &[string("")]).tolerated("zero-length");
    assert_eq!(
        sequence("separator=%WSP*;", &[string("length=1")])
            .outcome()
            .diagnostics,
        []
    );
}
