//! Defining variables (section 7.7.1).

use std::cell::Cell;

use dfdl_model::expression::{PREDEFINED_VARIABLES, STANDARD_PREFIXES};
use dfdl_model::value::Value;

use super::external::names;
use super::instance::{Held, Instance};
use super::{Variables, held, misuse};
use crate::fault::Fault;
use crate::plan::{ParseUnparsePolicy, SimpleType, Variable, name_key};

pub(super) struct Definition {
    pub name: Box<str>,
    /// `None` for a predefined variable.
    namespace: Option<Box<str>>,
    pub ty: SimpleType,
    pub direction: ParseUnparsePolicy,
    pub global: Instance,
    /// The scoped instance that hides the global one.
    pub innermost: Option<usize>,
}

pub(crate) const PREDEFINED_KEYS: [u64; PREDEFINED_VARIABLES.len()] = {
    let (mut keys, mut at) = ([0; PREDEFINED_VARIABLES.len()], 0);
    while at < keys.len() {
        keys[at] = name_key(PREDEFINED_VARIABLES[at].0);
        at += 1;
    }
    keys
};

/// The place of a predefined variable in their list.
#[inline]
pub(crate) fn predefined(key: u64) -> Option<usize> {
    PREDEFINED_KEYS.iter().position(|&other| other == key)
}

impl Variables {
    #[inline]
    pub fn is_defined(&self, key: u64) -> bool {
        self.find(key).or_else(|| predefined(key)).is_some()
    }

    /// Gives a value to the external variable named `local`, `prefix:local` or `{uri}local`, from
    /// when it is defined. The last value for a variable wins.
    pub fn bind_external(&mut self, name: &str, value: &str) {
        self.bindings.add(name, value);
        let dfdl = STANDARD_PREFIXES
            .iter()
            .find(|entry| entry.0 == "dfdl")
            .map_or("", |entry| entry.1);
        for (key, (spelling, _)) in PREDEFINED_KEYS.into_iter().zip(PREDEFINED_VARIABLES) {
            let bound = self
                .bindings
                .take(spelling, dfdl)
                .map(|(_, value)| value.to_owned());
            if let Some(value) = bound
                && let Some(at) = self.writable(key)
            {
                self.definitions[at].global.default = Held::Value(Value::Str(value.into()));
            }
        }
    }

    /// The name in a binding that no variable has taken.
    pub fn unused_binding(&self) -> Option<&str> {
        self.bindings.unused()
    }

    /// `defineVariable`, with the value of its `defaultValue`.
    pub fn define(&mut self, variable: &Variable, default: Option<Value<'_>>) -> Result<(), Fault> {
        let name = variable.initial.name;
        let (value, source) = match self.external_value(variable)? {
            Some(text) => (Some(Value::Str(text.into())), "external"),
            None => (default, "default"),
        };
        let wrong = |fault: Fault| {
            misuse(
                name,
                &format!("cannot take its {source} value: {}", fault.message),
            )
        };
        let default = value
            .map_or(Ok(Held::Nothing), |value| held(Ok(value), variable.ty))
            .map_err(wrong)?;
        let (ty, direction, namespace) = (
            variable.ty,
            variable.direction,
            Some(variable.namespace.into()),
        );
        let global = Instance {
            default,
            ..Instance::default()
        };
        self.add(
            variable.initial.key,
            Definition {
                name: name.into(),
                namespace,
                ty,
                direction,
                global,
                innermost: None,
            },
        );
        Ok(())
    }

    fn external_value(&self, variable: &Variable) -> Result<Option<&str>, Fault> {
        let name = variable.initial.name;
        let Some((bound, value)) = self.bindings.take(name, variable.namespace) else {
            return Ok(None);
        };
        let also_bound = |other: &&Definition| {
            other
                .namespace
                .as_ref()
                .is_some_and(|uri| names(bound, &other.name, uri))
        };
        match self.definitions.iter().find(also_bound) {
            Some(other) => Err(Fault::schema(format!(
                "the external variable `{bound}` could be `{}` or `{name}`; write it as `{{namespace}}name`",
                other.name
            ))),
            None if !variable.external => {
                Err(misuse(name, "is given a value, but is not external"))
            }
            None => Ok(Some(value)),
        }
    }

    fn add(&mut self, key: u64, definition: Definition) -> usize {
        self.version += 1;
        self.keys.push(key);
        self.definitions.push(definition);
        self.keys.len() - 1
    }

    /// The definition of a variable. A predefined one gets its own when it is first written.
    pub(super) fn writable(&mut self, key: u64) -> Option<usize> {
        self.find(key).or_else(|| {
            let at = predefined(key)?;
            let (name, default) = PREDEFINED_VARIABLES[at];
            let read_at = Cell::new(self.predefined_reads[at].get());
            let global = Instance {
                default: Held::Value(Value::Str(default.into())),
                read_at,
                ..Instance::default()
            };
            let (ty, direction) = (SimpleType::String, ParseUnparsePolicy::Both);
            Some(self.add(
                key,
                Definition {
                    name: name.into(),
                    namespace: None,
                    ty,
                    direction,
                    global,
                    innermost: None,
                },
            ))
        })
    }
}
