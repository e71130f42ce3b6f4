//! Loading a schema with layers and functions of the user's own.

use std::sync::Arc;

use dfdl_core::__private::{Callable, layer_of};
use dfdl_core::layer::Layer;
use dfdl_model::plan::Closure;
use dfdl_xsd_import::{Extensions, Importer};

use crate::{LoadError, Schema};

/// A schema that is yet to be loaded, with the code that it calls.
///
/// ```no_run
/// use dfdl_schema::{Importer, Loader};
///
/// let schema = Loader::new(Importer::new("parcels.dfdl.xsd"))
///     .function("ex:checkDigit", |number: u64| number % 7)
///     .load()?;
/// # Ok::<(), dfdl_schema::LoadError>(())
/// ```
#[derive(Clone, Debug)]
#[must_use]
pub struct Loader {
    pub(crate) importer: Importer,
    pub(crate) extensions: Extensions,
}

impl Loader {
    /// Takes the importer's schema, root and options. Those that only shape Rust source play no part.
    pub fn new(importer: Importer) -> Self {
        Self {
            importer,
            extensions: Extensions::default(),
        }
    }

    /// Implements the layer that the schema calls `local`, `prefix:local` or `{namespace}local`.
    pub fn layer<L: Layer>(mut self, name: impl Into<String>) -> Self {
        self.extensions.layers.insert(name.into(), layer_of::<L>);
        self
    }

    /// Implements a function in the schema's expressions, which is named as a layer is.
    ///
    /// It has at most 8 parameters, each of an owned type that holds a simple value, such as `i64`
    /// or `String`. It returns such a type, or a `Result` of one.
    pub fn function<F, Parameters>(mut self, name: impl Into<String>, function: F) -> Self
    where
        F: Send + Sync + 'static,
        for<'a> &'a F: Callable<'a, Parameters>,
    {
        let closure = Closure(Arc::new(move |arguments| function.call_with(arguments)));
        self.extensions.functions.insert(name.into(), closure);
        self
    }

    /// Reads and checks the schema.
    pub fn load(&self) -> Result<Schema, LoadError> {
        Schema::of(self)
    }
}
