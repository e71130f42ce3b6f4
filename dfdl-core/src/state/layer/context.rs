//! A layer's parameters and results, which are DFDL variables.

use std::fmt::Display;
use std::str::FromStr;

use dfdl_model::value::Value;
use smallvec::SmallVec;

use super::LayerError;
use crate::base::fault::Fault;
use crate::plan::name_key;
use crate::state::variables::Variables;

/// Gives a layer the variables that have its prefix.
pub struct LayerContext<'c> {
    prefix: &'c str,
    variables: &'c mut Variables,
    size_limit: usize,
    provisional: bool,
    /// The bytes that a built-in layer read or made, whether or not it succeeded.
    pub(super) work: usize,
}

impl<'c> LayerContext<'c> {
    pub(super) fn new(
        prefix: &'c str,
        variables: &'c mut Variables,
        size_limit: usize,
        provisional: bool,
    ) -> Self {
        Self {
            prefix,
            variables,
            size_limit,
            provisional,
            work: 0,
        }
    }

    /// Calls `with` with the full name of a variable and its key.
    fn named<T>(&self, local: &str, with: impl FnOnce(&str, u64) -> T) -> T {
        let mut name = SmallVec::<[u8; 64]>::from_slice(self.prefix.as_bytes());
        name.extend((!name.is_empty()).then_some(b':'));
        name.extend_from_slice(local.as_bytes());
        let name = str::from_utf8(&name).unwrap_or(local);
        with(name, name_key(name))
    }

    /// Whether the format defines the variable with this local name.
    pub fn has(&self, name: &str) -> bool {
        self.named(name, |_, key| self.variables.is_defined(key))
    }

    /// The value of a variable, converted from its lexical form.
    pub fn get<T: FromStr>(&self, name: &str) -> Result<T, LayerError> {
        let text = self
            .named(name, |name, key| self.variables.read(name, key))
            .map_err(LayerError)?
            .to_string();
        text.parse().map_err(|_| {
            LayerError(Fault::schema(format!(
                "the layer cannot use `{text}` for `{name}`"
            )))
        })
    }

    /// Sets a variable, such as a checksum, from its lexical form.
    pub fn set(&mut self, name: &str, value: impl Display) -> Result<(), LayerError> {
        self.set_value(name, Value::Str(value.to_string().into()))
    }

    pub(super) fn set_value(&mut self, name: &str, value: Value<'_>) -> Result<(), LayerError> {
        let key = self.named(name, |_, key| key);
        let value = if self.provisional {
            Err(Fault::pending())
        } else {
            Ok(value)
        };
        self.variables.set_by_key(key, value).map_err(LayerError)
    }

    /// The most bytes that the layer may decode to, by [`Limits::decompressed_size`](crate::Limits).
    pub fn size_limit(&self) -> usize {
        self.size_limit
    }

    /// Refuses a decoded size beyond [`Self::size_limit`], with an error that no backtracking suppresses.
    pub fn check_size(&self, size: usize) -> Result<(), LayerError> {
        if size > self.size_limit {
            return Err(LayerError(Fault::limit(
                "layers decode to too much data (`Limits::decompressed_size`)",
            )));
        }
        Ok(())
    }
}
