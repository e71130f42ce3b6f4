//! Defining variables (section 7.7.1).

use std::cell::Cell;
use std::sync::Arc;

use dfdl_model::expression::{PREDEFINED_VARIABLES, STANDARD_PREFIXES};
use dfdl_model::value::Value;

use super::external::names;
use super::instance::{Held, Instance};
use super::{Declaration, Variables, held, misuse};
use crate::base::fault::Fault;
use crate::plan::{Variable, name_key};

/// A variable in one run.
pub(super) struct Definition {
    pub key: u64,
    pub declared: Arc<Declaration>,
    /// Its default is one that is external or computed, and stands before the declared one.
    pub global: Instance,
    /// The scoped instance that hides the global one.
    pub innermost: Option<usize>,
}

/// For the low bits of a key, where the first definition with them is, counted from 1.
pub(super) struct Index([u8; 128]);

impl Default for Index {
    fn default() -> Self {
        Self([0; 128])
    }
}

impl Index {
    #[inline(always)]
    pub fn find(&self, key: u64, definitions: &[Definition]) -> Option<usize> {
        let mut at = usize::from(self.0[key as usize % self.0.len()]).checked_sub(1)?;
        while definitions.get(at)?.key != key {
            at += 1;
        }
        Some(at)
    }

    fn add(&mut self, key: u64, at: usize) {
        let first = &mut self.0[key as usize % self.0.len()];
        if *first == 0 {
            *first = u8::try_from(at + 1).unwrap_or(u8::MAX);
        }
    }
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

    /// Makes room for so many more definitions.
    pub fn reserve(&mut self, count: usize) {
        self.definitions.reserve(count);
    }

    /// `defineVariable`, if the declaration is all that it needs.
    #[inline]
    pub fn define_settled(&mut self, key: u64, declared: &Arc<Declaration>) -> bool {
        let is_settled = declared.is_settled && self.bindings.is_empty();
        if is_settled {
            self.add(key, Arc::clone(declared), Instance::default());
        }
        is_settled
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
        let global = Instance {
            default,
            ..Instance::default()
        };
        let declared = Arc::new(Declaration::new(variable));
        self.add(variable.initial.key, declared, global);
        Ok(())
    }

    fn external_value(&self, variable: &Variable) -> Result<Option<&str>, Fault> {
        let name = variable.initial.name;
        let Some((bound, value)) = self.bindings.take(name, variable.namespace) else {
            return Ok(None);
        };
        let also_bound = |other: &&Definition| {
            (other.declared.namespace)
                .as_ref()
                .is_some_and(|uri| names(bound, &other.declared.name, uri))
        };
        match self.definitions.iter().find(also_bound) {
            Some(other) => Err(Fault::schema(format!(
                "the external variable `{bound}` could be `{}` or `{name}`; write it as `{{namespace}}name`",
                other.declared.name
            ))),
            None if !variable.external => {
                Err(misuse(name, "is given a value, but is not external"))
            }
            None => Ok(Some(value)),
        }
    }

    #[inline]
    fn add(&mut self, key: u64, declared: Arc<Declaration>, global: Instance) -> usize {
        let at = self.definitions.len();
        self.version += 1;
        self.index.add(key, at);
        self.definitions.push(Definition {
            key,
            declared,
            global,
            innermost: None,
        });
        at
    }

    /// The definition of a variable. A predefined one gets its own when it is first written.
    #[inline]
    pub(super) fn writable(&mut self, key: u64) -> Option<usize> {
        self.find(key).or_else(|| {
            let at = predefined(key)?;
            let global = Instance {
                read_at: Cell::new(self.predefined_reads[at].get()),
                ..Instance::default()
            };
            Some(self.add(key, Arc::new(Declaration::predefined(at)), global))
        })
    }
}
