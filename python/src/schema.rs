//! Loading a schema, and converting whole documents.

use std::collections::BTreeMap;
use std::path::PathBuf;
use std::sync::Arc;

use dfdl_core::__private::loaded::Extent;
use dfdl_schema::copybook::{self, Copybook};
use dfdl_schema::{Dialect, Importer, Limits, LoadError};
use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;
use pyo3::types::{PyBytes, PyDict};

use crate::{errors, from_python, to_python};

/// What one parse or unparse is asked to do.
#[pyclass(frozen, module = "dfdl._dfdl")]
pub struct Options(pub dfdl_core::Options);

#[pymethods]
impl Options {
    #[new]
    fn new(
        variables: BTreeMap<String, String>,
        validate: bool,
        strict: Option<bool>,
        limits: BTreeMap<String, u64>,
    ) -> PyResult<Self> {
        let mut all = Limits::default();
        for (name, number) in limits {
            (all.set(&name, &number.to_string())).map_err(PyValueError::new_err)?;
        }
        let options = dfdl_core::Options::new().validate(validate).limits(all);
        let options = match strict {
            Some(strict) => options.strict_parse(strict),
            None => options.strict_findings(true),
        };
        let bind = |options: dfdl_core::Options, (name, value)| options.variable(name, value);
        Ok(Self(variables.into_iter().fold(options, bind)))
    }
}

#[pyclass(frozen, module = "dfdl._dfdl")]
pub struct Schema {
    pub schema: Arc<dfdl_schema::Schema>,
    copybook: Option<Copybook>,
}

impl Schema {
    /// Loads with the defaults of the `dfdl` command.
    fn load(
        py: Python<'_>,
        is_cautious: bool,
        source: impl FnOnce() -> Result<(Importer, Option<Copybook>), LoadError> + Send,
    ) -> PyResult<Self> {
        let loaded = py.detach(|| {
            let (importer, copybook) = source()?;
            let importer = importer.skip_byte_order_mark(is_cautious);
            let schema = dfdl_schema::Schema::load(importer.strict_unparse(is_cautious))?.into();
            Ok(Self { schema, copybook })
        });
        loaded.map_err(|error| errors::of_loading(py, &error))
    }
}

#[pymethods]
impl Schema {
    #[new]
    fn new(
        py: Python<'_>,
        path: PathBuf,
        root: Option<String>,
        include: Vec<PathBuf>,
        dialect: &str,
        lenient: bool,
        path_steps: Option<&str>,
    ) -> PyResult<Self> {
        let dialect = (dialect.parse()).map_err(|error| errors::of_loading(py, &error))?;
        let importer = Importer::new(path).dialect(dialect).lenient(lenient);
        let policy = path_steps.map(str::parse).transpose();
        let policy = policy.map_err(|error| errors::of_loading(py, &error))?;
        let importer = (policy.into_iter()).fold(importer, Importer::unqualified_path_steps);
        let importer = root.iter().fold(importer, Importer::root);
        let importer = include.iter().fold(importer, Importer::include_dir);
        Self::load(py, dialect != Dialect::Daffodil, || Ok((importer, None)))
    }

    #[staticmethod]
    fn from_copybook(
        py: Python<'_>,
        path: PathBuf,
        flags: Vec<(String, String)>,
    ) -> PyResult<Self> {
        Self::load(py, true, || {
            let mut options = copybook::Options::new();
            let copybook = (flags.iter())
                .try_for_each(|(name, value)| options.set(name, value))
                .and_then(|()| Copybook::read(path, &options))
                .map_err(LoadError::of_copybook)?;
            Ok((Importer::from_copybook(copybook.clone()), Some(copybook)))
        })
    }

    #[getter]
    fn root(&self) -> &str {
        self.schema.root_name()
    }

    #[getter]
    fn warnings(&self) -> Vec<String> {
        self.schema.warnings().to_vec()
    }

    #[getter]
    fn notes(&self) -> Vec<String> {
        self.schema.notes().to_vec()
    }

    #[getter]
    fn files(&self) -> Vec<PathBuf> {
        self.schema.files().to_vec()
    }

    /// The DFDL schema of a copybook, and the path of its records.
    #[getter]
    fn translation(&self) -> Option<(&str, String)> {
        let copybook = self.copybook.as_ref()?;
        let records = format!("/{}/{}", self.root(), copybook.record_path());
        Some((copybook.schema(), records))
    }

    fn misfit(&self, head: &[u8], size: u64) -> Option<String> {
        self.copybook.as_ref()?.misfit(head, size)
    }

    fn parse<'py>(
        &self,
        py: Python<'py>,
        data: &[u8],
        options: &Options,
    ) -> PyResult<(Bound<'py, PyDict>, Vec<Py<PyAny>>)> {
        let parsed = py.detach(|| self.schema.plan().parse(data, &options.0, Extent::Whole));
        let parsed = parsed.map_err(|error| errors::of(py, &error))?;
        let value = to_python::document(py, parsed.value.content())?;
        Ok((value, errors::of_findings(py, &parsed.findings)?))
    }

    fn unparse<'py>(
        &self,
        value: &Bound<'py, PyAny>,
        options: &Options,
    ) -> PyResult<(Bound<'py, PyBytes>, Vec<Py<PyAny>>)> {
        let (py, json) = (
            value.py(),
            from_python::json(value, self.schema.plan().group)?,
        );
        let unparsed = py.detach(|| self.schema.read_json(&json)?.unparse(&options.0));
        let unparsed = unparsed.map_err(|error| errors::of(py, &error))?;
        let findings = errors::of_findings(py, &unparsed.findings)?;
        Ok((PyBytes::new(py, &unparsed.bytes), findings))
    }
}
