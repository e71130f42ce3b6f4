use dfdl_model::plan::{FailureType, Prop, Test};
use dfdl_model::planner::{AssertInput, GroupInput, Statement, Statement::*};

use crate::fixture::*;

fn test(text: &'static str) -> AssertInput<'static> {
    AssertInput {
        test: at(text),
        is_pattern: !text.starts_with('{'),
        message: None,
        failure: FailureType::ProcessingError,
    }
}

fn set(name: &'static str, value: &'static str) -> Statement<'static> {
    SetVariable {
        name: at(name),
        value: at(value),
    }
}

fn with(statements: &[Statement<'static>], input: Input) -> Input {
    Input {
        statements: statements.to_vec(),
        ..input
    }
}

#[test]
fn pattern_asserts_run_first() {
    let input = with(
        &[Assert(test("{ $n eq 1 }")), Assert(test("a+"))],
        string(""),
    );
    let asserts = input.plan().statements.unwrap().asserts;
    assert!(matches!(
        (asserts[0].test, asserts[1].test),
        (Test::Pattern(..), Test::Expression(_))
    ));
}

#[test]
fn a_discriminator_stands_alone() {
    with(&[Discriminator(test("a")), Assert(test("b"))], string("")).refused("cannot also");
    with(
        &[Discriminator(test("a")), Discriminator(test("b"))],
        string(""),
    )
    .refused("cannot also");
}

#[test]
fn a_pattern_starts_where_its_component_does() {
    with(&[Assert(test(""))], string("")).refused("cannot be empty");
    with(&[Assert(test("a"))], string("leadingSkip=1")).refused("`leadingSkip`");
    with(&[Assert(test("a"))], string("alignment=2")).refused("`alignment`");
}

#[test]
fn assignments_are_typed_and_distinct() {
    let input = with(
        &[set("n", " 7 "), set("dfdl:encoding", "ASCII")],
        string(""),
    );
    let assignments = input.plan().statements.unwrap().set_variables;
    assert!(matches!(assignments[0].value, Some(Prop::Const("7"))));
    assert_eq!(assignments[1].name, "dfdl:encoding");
    with(&[set("n", "x")], string("")).refused("not a valid xs:int");
    with(&[set("m", "1")], string("")).refused("no variable `m`");
    with(&[set("n", "1"), set("n", "2")], string("")).refused("only one `setVariable`");
}

#[test]
fn variable_statements_have_their_places() {
    let instance = NewVariableInstance {
        name: at("n"),
        default: None,
    };
    let group = GroupInput {
        statements: vec![instance, set("n", "1")],
        ..sequence("", &[])
    };
    assert_eq!(group.plan().statements.unwrap().new_variables[0].name, "n");
    with(&[instance], string("")).refused("only allowed on a group");
    with(&[set("n", "1")], complex("", &group)).tolerated("complex element");
}

#[test]
fn a_hexadecimal_literal_is_a_breach_of_the_standard() {
    with(&[Assert(test("{ $n eq 0xC000 }"))], string("")).tolerated("`0xC000`");
}
