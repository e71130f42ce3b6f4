//! The keys that have named parts: statements, variables, functions and layers.

use dfdl_model::plan::{FailureType, ParseUnparsePolicy};
use dfdl_model::planner::{AssertInput, Statement, VariableInput};
use dfdl_model::property::Setting;
use dfdl_model::value::SimpleType;
use heck::ToSnakeCase;

use super::entry::{Entry, Value};
use super::{Key, Reader};
use crate::report::suggestion;

impl<'p> Reader<'p> {
    /// The parts of `entry(...)`, in the order of `names`.
    fn parts<const N: usize>(
        &mut self,
        entry: &'p Entry,
        names: [&str; N],
    ) -> Option<[Option<&'p Entry>; N]> {
        let (mut parts, errors) = ([None; N], self.report.errors());
        for part in self.nested(entry)? {
            let name = if part.name.contains(char::is_uppercase) {
                part.name.to_snake_case()
            } else {
                part.name.clone()
            };
            let message = match names.iter().position(|known| *known == name) {
                Some(index) if parts[index].replace(part).is_none() => continue,
                Some(_) => format!("`{name}` is given twice"),
                None => format!(
                    "`{}` has no part `{}`; {}",
                    entry.name,
                    part.name,
                    suggestion(&name, &names)
                ),
            };
            self.report.error_at(part.key.span(), message);
        }
        (self.report.errors() == errors).then_some(parts)
    }

    fn required(
        &mut self,
        entry: &Entry,
        part: Option<&'p Entry>,
        name: &str,
    ) -> Option<&'p Entry> {
        if part.is_none() {
            self.report
                .error_at(entry.key.span(), format!("`{}` needs `{name}`", entry.name));
        }
        part
    }

    fn required_text(
        &mut self,
        entry: &Entry,
        part: Option<&'p Entry>,
        name: &str,
    ) -> Option<Setting<'p>> {
        self.required(entry, part, name)
            .and_then(|part| self.text(part))
    }

    fn optional_text(&mut self, part: Option<&'p Entry>) -> Option<Setting<'p>> {
        self.text(part?)
    }

    pub(super) fn statement(&mut self, key: Key, entry: &'p Entry) -> Option<Statement<'p>> {
        Some(match key {
            Key::Assert => Statement::Assert(self.assert(entry)?),
            Key::Discriminator => {
                let discriminator = self.assert(entry)?;
                if discriminator.failure != FailureType::ProcessingError {
                    self.report
                        .error_at(entry.key.span(), "a discriminator has no `failure_type`");
                }
                Statement::Discriminator(discriminator)
            }
            Key::SetVariable => {
                let [name, value] = self.parts(entry, ["name", "value"])?;
                let name = self.required_text(entry, name, "name");
                let value = self.required_text(entry, value, "value");
                Statement::SetVariable {
                    name: name?,
                    value: value?,
                }
            }
            _ => {
                let [name, default] = self.parts(entry, ["name", "default_value"])?;
                let default = self.optional_text(default);
                Statement::NewVariableInstance {
                    name: self.required_text(entry, name, "name")?,
                    default,
                }
            }
        })
    }

    fn assert(&mut self, entry: &'p Entry) -> Option<AssertInput<'p>> {
        let [test, pattern, message, failure] = match entry.value {
            Value::Nested(_) => {
                self.parts(entry, ["test", "test_pattern", "message", "failure_type"])?
            }
            _ => [Some(entry), None, None, None],
        };
        if let (Some(_), Some(pattern)) = (test, pattern) {
            self.report.error_at(
                pattern.key.span(),
                "give `test` or `test_pattern`, not both",
            );
        }
        let failure = self
            .optional_text(failure)
            .and_then(|word| self.keyword(word, "a failure type"));
        Some(AssertInput {
            message: self.optional_text(message),
            test: self.required_text(entry, test.or(pattern), "test")?,
            is_pattern: test.is_none(),
            failure: failure.unwrap_or(FailureType::ProcessingError),
        })
    }

    pub(super) fn variable(&mut self, entry: &'p Entry) -> Option<VariableInput<'p>> {
        let names = [
            "name",
            "type",
            "default_value",
            "external",
            "namespace",
            "direction",
        ];
        let [name, ty, default, external, namespace, direction] = self.parts(entry, names)?;
        let ty = self.optional_text(ty).and_then(|ty| self.simple_type(ty));
        let direction = self
            .optional_text(direction)
            .and_then(|word| self.keyword(word, "a direction"));
        Some(VariableInput {
            namespace: self
                .optional_text(namespace)
                .map_or("", |namespace| namespace.value),
            ty: ty.unwrap_or(SimpleType::String),
            default: self.optional_text(default),
            external: external
                .and_then(|external| self.flag(external))
                .unwrap_or(false),
            direction: direction.unwrap_or(ParseUnparsePolicy::Both),
            name: self.required_text(entry, name, "name")?,
        })
    }

    /// `key(name = "prefix:name", with = path)`: the name, and the index of the path.
    pub(super) fn user_item(&mut self, entry: &'p Entry) -> Option<(Setting<'p>, usize)> {
        let [name, with] = self.parts(entry, ["name", "with"])?;
        let name = self.required_text(entry, name, "name");
        let path = self
            .required(entry, with, "with")
            .and_then(|with| self.code(with))?;
        self.user_items.push(path);
        Some((name?, self.user_items.len() - 1))
    }
}
