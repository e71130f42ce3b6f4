//! Asserts, discriminators and variables (sections 7.5 to 7.7).

use super::{AssertInput, Statement, VariableInput, charset, facets, plan_each};
use crate::diagnostic::Checked;
use crate::expression::{PREDEFINED_VARIABLES, Purpose, QName, STANDARD_PREFIXES, VariableUse};
use crate::plan::*;
use crate::property::{Lookup, Property, Setting, is_expression, unescape_brace};
use crate::regex;

/// The kind of component that statements are written on.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Bearer {
    SimpleElement,
    ComplexElement,
    Group,
}

pub(super) fn plan<'p>(
    lookup: &mut Lookup<'_, 'p>,
    statements: &[Statement<'p>],
    bearer: Bearer,
) -> Checked<Option<&'p Statements<'p>>> {
    if statements.is_empty() {
        return Ok(None);
    }
    let (mut tests, mut instances, mut assignments) = (Vec::new(), Vec::new(), Vec::new());
    for &statement in statements {
        match statement {
            Statement::Assert(test) => tests.push((test, false)),
            Statement::Discriminator(test) => tests.push((test, true)),
            Statement::SetVariable { name, value } if bearer == Bearer::ComplexElement => {
                let message = "`setVariable` is not allowed on a complex element; put it on a group\n\
                               it is evaluated as on a simple one, after the element is parsed";
                lookup.tolerate(name.origin, message);
                assignments.push((name, Some(value)));
            }
            Statement::NewVariableInstance { name, .. } if bearer != Bearer::Group => {
                lookup.error_at(
                    name.origin,
                    "`newVariableInstance` is only allowed on a group",
                );
            }
            Statement::SetVariable { name, value } => assignments.push((name, Some(value))),
            Statement::NewVariableInstance { name, default } => instances.push((name, default)),
        }
    }
    let asserts = plan_tests(lookup, tests);
    let new_variables = plan_assignments(lookup, &instances, "newVariableInstance");
    let set_variables = plan_assignments(lookup, &assignments, "setVariable");
    Ok(Some(lookup.alloc(Statements {
        new_variables: new_variables?,
        set_variables: set_variables?,
        asserts: asserts?,
    })))
}

/// Each test comes with whether it is a discriminator.
fn plan_tests<'p>(
    lookup: &mut Lookup<'_, 'p>,
    mut tests: Vec<(AssertInput<'p>, bool)>,
) -> Checked<&'p [Assert<'p>]> {
    if let Some((test, _)) = tests
        .iter()
        .rfind(|test| test.1)
        .filter(|_| tests.len() > 1)
    {
        let message = "a component with a discriminator cannot also have an assert or another \
                       discriminator";
        lookup.error_at(test.test.origin, message);
    }
    tests.sort_by_key(|(test, _)| !test.is_pattern);
    let arena = lookup.arena();
    plan_each(
        arena,
        tests
            .iter()
            .map(|&(test, discriminates)| plan_test(lookup, test, discriminates)),
    )
}

fn plan_test<'p>(
    lookup: &mut Lookup<'_, 'p>,
    input: AssertInput<'p>,
    discriminates: bool,
) -> Checked<Assert<'p>> {
    let test = if input.is_pattern {
        pattern_test(lookup, input.test)
    } else {
        (lookup.compile(input.test, Some(SimpleType::Boolean), Purpose::Assert))
            .map(Test::Expression)
    };
    let message = (input.message)
        .map(|message| value(lookup, message, Some(SimpleType::String), Purpose::Assert));
    Ok(Assert {
        test: test?,
        message: message.transpose()?,
        discriminates,
        failure: input.failure,
    })
}

fn pattern_test<'p>(lookup: &mut Lookup<'_, 'p>, pattern: Setting<'p>) -> Checked<Test<'p>> {
    if pattern.value.is_empty() {
        return Err(lookup.error_at(pattern.origin, "a `testPattern` cannot be empty"));
    }
    let is = |property, value| {
        lookup
            .peek(property)
            .is_none_or(|found| found.value == value)
    };
    let is_one_byte = is(Property::Alignment, "8") && is(Property::AlignmentUnits, "bits");
    let is_in_place = is(Property::LeadingSkip, "0")
        && (is(Property::Alignment, "1") || is(Property::Alignment, "implicit") || is_one_byte);
    if !is_in_place {
        let message = "a component with a `testPattern` needs a `leadingSkip` of 0 and an \
                       `alignment` of 1 or `implicit`";
        lookup.error_at(pattern.origin, message);
    }
    let regex = regex::plan_java(lookup, pattern.value, pattern.origin);
    let charset = charset::plan(lookup);
    Ok(Test::Pattern(regex?, charset?))
}

/// An expression, or a constant in the lexical form of `ty`.
fn value<'p>(
    lookup: &mut Lookup<'_, 'p>,
    written: Setting<'p>,
    ty: Option<SimpleType>,
    purpose: Purpose,
) -> Checked<Prop<'p, &'p str>> {
    if is_expression(written.value) {
        return lookup.compile(written, ty, purpose).map(Prop::Computed);
    }
    let constant = facets::logical(
        ty.unwrap_or(SimpleType::String),
        unescape_brace(written.value),
    );
    let constant = constant.map_err(|cause| lookup.error_at(written.origin, cause))?;
    Ok(Prop::Const(constant.lexical))
}

fn plan_assignments<'p>(
    lookup: &mut Lookup<'_, 'p>,
    written: &[(Setting<'p>, Option<Setting<'p>>)],
    statement: &str,
) -> Checked<&'p [Assignment<'p>]> {
    let (arena, mut names) = (lookup.arena(), Vec::new());
    let assignments = written.iter().map(|&(reference, given)| {
        let variable = find_variable(lookup, reference)?;
        let name = &*arena.alloc_str(&variable.name);
        if names.contains(&name) {
            let message = format!("a component can have only one `{statement}` for `{name}`");
            lookup.error_at(reference.origin, message);
        }
        names.push(name);
        let value = given.map(|given| value(lookup, given, variable.ty, Purpose::SetVariable));
        Ok(Assignment {
            name,
            key: name_key(name),
            value: value.transpose()?,
        })
    });
    plan_each(arena, assignments)
}

fn find_variable(lookup: &mut Lookup<'_, '_>, reference: Setting<'_>) -> Checked<VariableUse> {
    let spelling = reference.value.trim();
    let (prefix, local) = spelling.split_once(':').unwrap_or(("", spelling));
    let context = lookup.context();
    context.locate(reference.origin);
    let namespace = context.namespace(prefix);
    let standard = STANDARD_PREFIXES
        .iter()
        .find(|entry| Some(entry.1) == namespace);
    if let Some(name) = standard.map(|(prefix, _)| format!("{prefix}:{local}"))
        && PREDEFINED_VARIABLES.iter().any(|entry| entry.0 == name)
    {
        let ty = Some(SimpleType::String);
        return Ok(VariableUse { name, ty });
    }
    let found = context.variable(QName { prefix, local });
    found.map_err(|message| lookup.error_at(reference.origin, message))
}

pub(super) fn plan_variables<'p>(
    lookup: &mut Lookup<'_, 'p>,
    inputs: &[VariableInput<'p>],
) -> Checked<&'p [Variable<'p>]> {
    let arena = lookup.arena();
    let variables = inputs.iter().enumerate().map(|(index, input)| {
        let name = input.name.value;
        if inputs[..index]
            .iter()
            .any(|earlier| earlier.name.value == name)
        {
            lookup.error_at(
                input.name.origin,
                format!("the variable `{name}` is defined twice"),
            );
        }
        plan_variable(lookup, input)
    });
    plan_each(arena, variables)
}

pub(super) fn plan_variable<'p>(
    lookup: &mut Lookup<'_, 'p>,
    input: &VariableInput<'p>,
) -> Checked<Variable<'p>> {
    let (name, ty) = (input.name.value, input.ty);
    let value =
        (input.default).map(|given| value(lookup, given, Some(ty), Purpose::DefineVariable));
    Ok(Variable {
        initial: Assignment {
            name,
            key: name_key(name),
            value: value.transpose()?,
        },
        namespace: input.namespace,
        ty,
        external: input.external,
        direction: input.direction,
    })
}
