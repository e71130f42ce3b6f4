//! Statements and variable definitions as attributes.

use dfdl_model::plan::{FailureType, ParseUnparsePolicy, SimpleType};
use dfdl_model::planner::{AssertInput, Statement, VariableInput};
use dfdl_model::property::keywords::Keyword;
use dfdl_model::property::{Setting, is_expression};

use super::syntax::Meta;

/// The keys of statements, whose order matters.
pub(super) const KEYS: [&str; 4] = [
    "assert",
    "discriminator",
    "set_variable",
    "new_variable_instance",
];

pub(super) fn statement(statement: &Statement<'_>) -> Meta {
    let [assert, discriminator, set_variable, new_instance] = KEYS;
    match *statement {
        Statement::Assert(input) => test(assert, input),
        Statement::Discriminator(input) => test(discriminator, input),
        Statement::SetVariable { name, value } => Meta::List(
            set_variable,
            vec![Meta::text("name", name.value), computable("value", value)],
        ),
        Statement::NewVariableInstance { name, default } => {
            let mut parts = vec![Meta::text("name", name.value)];
            parts.extend(default.map(|value| computable("default_value", value)));
            Meta::List(new_instance, parts)
        }
    }
}

fn test(key: &'static str, input: AssertInput<'_>) -> Meta {
    let mut parts = vec![match input.is_pattern {
        true => Meta::text("test_pattern", input.test.value),
        false => computable("test", input.test),
    }];
    parts.extend(input.message.map(|message| computable("message", message)));
    if input.failure != FailureType::ProcessingError {
        parts.push(Meta::text("failure_type", input.failure.word()));
    }
    match parts.len() {
        1 if !input.is_pattern => computable(key, input.test),
        _ => Meta::List(key, parts),
    }
}

pub(super) fn variable(variable: &VariableInput<'_>) -> Meta {
    let mut parts = vec![Meta::text("name", variable.name.value)];
    if variable.ty != SimpleType::String {
        parts.push(simple_type("type", variable.ty));
    }
    parts.extend(
        variable
            .default
            .map(|value| computable("default_value", value)),
    );
    if variable.external {
        parts.push(Meta::Flag("external"));
    }
    if !variable.namespace.is_empty() {
        parts.push(Meta::text("namespace", variable.namespace));
    }
    if variable.direction != ParseUnparsePolicy::Both {
        parts.push(Meta::text("direction", variable.direction.word()));
    }
    Meta::List("define_variable", parts)
}

pub(super) fn simple_type(key: &'static str, ty: SimpleType) -> Meta {
    Meta::text(key, format!("xs:{}", ty.word()))
}

fn computable(key: &'static str, setting: Setting<'_>) -> Meta {
    match is_expression(setting.value) {
        true => Meta::text(key, one_line(setting.value)),
        false => Meta::text(key, setting.value),
    }
}

/// An expression with one space for each run of whitespace outside its string literals.
pub(super) fn one_line(expression: &str) -> String {
    let mut line = String::new();
    let (mut quote, mut comments) = (None, 0_usize);
    for c in expression.trim_ascii().chars() {
        match (quote, c) {
            (Some(open), _) => quote = quote.filter(|_| c != open),
            (None, ':') if line.ends_with('(') => comments += 1,
            (None, ')') if line.ends_with(':') => comments = comments.saturating_sub(1),
            (None, '\'' | '"') if comments == 0 => quote = Some(c),
            (None, ' ' | '\t' | '\r' | '\n') => {
                if !line.ends_with(' ') {
                    line.push(' ');
                }
                continue;
            }
            _ => {}
        }
        line.push(c);
    }
    line
}

#[cfg(test)]
mod tests {
    #[test]
    fn whitespace_in_a_literal_is_kept() {
        let text = " {\n\tif (. eq 'a  ''  b') (: it's  so :)\r\n  then \"x\n\"  else '' } ";
        let expected = "{ if (. eq 'a  ''  b') (: it's so :) then \"x\n\" else '' }";
        assert_eq!(super::one_line(text), expected);
    }
}
