//! The keys that have named parts: statements, variables, functions, layers and checksums.

use darling::FromMeta;
use dfdl_model::literal::parse_char_or_byte;
use dfdl_model::plan::{Callee, CharOrByte, ChecksumMethod, FailureType, ParseUnparsePolicy};
use dfdl_model::planner::{AssertInput, Statement, VariableInput};
use dfdl_model::property::Setting;
use dfdl_model::value::SimpleType;

use super::entry::{Entry, Text, Value};
use super::parts::Code;
use super::{Key, Reader};

#[derive(FromMeta)]
struct Assert {
    test: Option<Text>,
    test_pattern: Option<Text>,
    message: Option<Text>,
    failure_type: Option<Text>,
}

#[derive(FromMeta)]
struct SetVariable {
    name: Text,
    value: Text,
}

#[derive(FromMeta)]
struct NewVariableInstance {
    name: Text,
    default_value: Option<Text>,
}

#[derive(FromMeta)]
struct DefineVariable {
    name: Text,
    #[darling(rename = "type")]
    ty: Option<Text>,
    default_value: Option<Text>,
    external: Option<bool>,
    namespace: Option<Text>,
    direction: Option<Text>,
}

/// A function or a layer of the user's.
#[derive(FromMeta)]
struct UserItem {
    name: Text,
    with: Code,
}

#[derive(FromMeta)]
struct Checksum {
    algorithm: Option<Text>,
    with: Option<Code>,
    from: Option<Text>,
    to: Option<Text>,
    blank: Option<Text>,
}

/// What `checksum(...)` says.
#[derive(Clone, Copy)]
pub struct ChecksumInput<'p> {
    pub method: ChecksumMethod<'p>,
    pub from: Option<Setting<'p>>,
    pub to: Option<Setting<'p>>,
    pub blank: Option<u8>,
}

impl<'p> Reader<'p> {
    fn kept(&mut self, text: Text) -> Setting<'p> {
        Setting {
            value: self.arena.alloc_str(&text.text),
            origin: self.report.origin(text.span),
        }
    }

    fn optional(&mut self, text: Option<Text>) -> Option<Setting<'p>> {
        text.map(|text| self.kept(text))
    }

    fn refuse<T>(&mut self, entry: &Entry, message: &str) -> Option<T> {
        self.report.error_at(entry.key.span(), message);
        None
    }

    pub(super) fn statement(&mut self, key: Key, entry: &'p Entry) -> Option<Statement<'p>> {
        Some(match key {
            Key::Assert => Statement::Assert(self.assert(entry)?),
            Key::Discriminator => match self.assert(entry)? {
                test if test.failure == FailureType::ProcessingError => {
                    Statement::Discriminator(test)
                }
                _ => return self.refuse(entry, "a discriminator has no `failure_type`"),
            },
            Key::SetVariable => {
                let SetVariable { name, value } = self.parts(entry)?;
                Statement::SetVariable {
                    name: self.kept(name),
                    value: self.kept(value),
                }
            }
            _ => {
                let NewVariableInstance {
                    name,
                    default_value,
                } = self.parts(entry)?;
                Statement::NewVariableInstance {
                    name: self.kept(name),
                    default: self.optional(default_value),
                }
            }
        })
    }

    fn assert(&mut self, entry: &'p Entry) -> Option<AssertInput<'p>> {
        let Value::Nested(_) = entry.value else {
            return Some(AssertInput {
                test: self.text(entry)?,
                is_pattern: false,
                message: None,
                failure: FailureType::ProcessingError,
            });
        };
        let parts: Assert = self.parts(entry)?;
        let failure = self.optional(parts.failure_type);
        let failure = failure.and_then(|word| self.keyword(word, "a failure type"));
        let (test, is_pattern) = match (parts.test, parts.test_pattern) {
            (Some(test), None) => (test, false),
            (None, Some(pattern)) => (pattern, true),
            (Some(_), Some(_)) => {
                return self.refuse(entry, "give `test` or `test_pattern`, not both");
            }
            (None, None) => return self.refuse(entry, &format!("`{}` needs `test`", entry.name)),
        };
        Some(AssertInput {
            test: self.kept(test),
            is_pattern,
            message: self.optional(parts.message),
            failure: failure.unwrap_or(FailureType::ProcessingError),
        })
    }

    pub(super) fn variable(&mut self, entry: &'p Entry) -> Option<VariableInput<'p>> {
        let parts: DefineVariable = self.parts(entry)?;
        let ty = self.optional(parts.ty).and_then(|ty| self.simple_type(ty));
        let direction = self.optional(parts.direction);
        let direction = direction.and_then(|word| self.keyword(word, "a direction"));
        Some(VariableInput {
            name: self.kept(parts.name),
            namespace: self
                .optional(parts.namespace)
                .map_or("", |namespace| namespace.value),
            ty: ty.unwrap_or(SimpleType::String),
            default: self.optional(parts.default_value),
            external: parts.external.unwrap_or(false),
            direction: direction.unwrap_or(ParseUnparsePolicy::Both),
        })
    }

    /// `key(name = "prefix:name", with = path)`: the name, and the index of the path.
    pub(super) fn user_item(&mut self, entry: &'p Entry) -> Option<(Setting<'p>, usize)> {
        let UserItem { name, with } = self.parts(entry)?;
        Some((self.kept(name), self.add_user_item(with)))
    }

    fn add_user_item(&mut self, Code(path): Code) -> usize {
        self.user_items.push(path);
        self.user_items.len() - 1
    }

    pub(super) fn checksum(&mut self, entry: &'p Entry) -> Option<ChecksumInput<'p>> {
        let parts: Checksum = self.parts(entry)?;
        let method = match (self.optional(parts.algorithm), parts.with) {
            (Some(word), None) => {
                ChecksumMethod::BuiltIn(self.keyword(word, "a checksum algorithm")?)
            }
            (None, Some(function)) => {
                let item = self
                    .arena
                    .alloc_str(&self.add_user_item(function).to_string());
                ChecksumMethod::User(self.arena.alloc(Callee::Item(item)))
            }
            _ => {
                return self.refuse(
                    entry,
                    "a checksum needs either `algorithm = \"...\"` or `with = function`",
                );
            }
        };
        let blank = match parts
            .blank
            .map(|byte| (byte.text.parse(), parse_char_or_byte(&byte.text)))
        {
            None => None,
            Some((Ok(byte), _) | (_, Ok(CharOrByte::Byte(byte)))) => Some(byte),
            Some(_) => return self.refuse(entry, "`blank` is one byte, such as `b' '` or `0xFF`"),
        };
        Some(ChecksumInput {
            method,
            from: self.optional(parts.from),
            to: self.optional(parts.to),
            blank,
        })
    }
}
