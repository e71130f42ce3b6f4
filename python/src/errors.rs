//! Errors as the exceptions of `dfdl.errors`.

use std::error::Error as _;
use std::io;

use dfdl_core::{Error, ErrorKind, Finding, FindingKind};
use dfdl_schema::{LoadError, LoadErrorKind};
use pyo3::exceptions::{PyOSError, PyValueError};
use pyo3::prelude::*;
use pyo3::types::PyBytes;

fn instance<'py>(py: Python<'py>, class: &str, message: &str) -> PyResult<Bound<'py, PyAny>> {
    py.import("dfdl.errors")?.getattr(class)?.call1((message,))
}

fn raised(instance: PyResult<Bound<'_, PyAny>>) -> PyErr {
    instance.map_or_else(|failure| failure, PyErr::from_value)
}

pub fn of_loading(py: Python<'_>, error: &LoadError) -> PyErr {
    let report = error.to_string();
    let message = report.strip_prefix("error: ").unwrap_or(&report).trim_end();
    match error.kind() {
        LoadErrorKind::Usage => PyValueError::new_err(message.to_owned()),
        LoadErrorKind::Io => PyOSError::new_err(message.to_owned()),
        _ => raised(instance(py, "SchemaError", message)),
    }
}

pub fn of_unparsing(py: Python<'_>, path: &str, message: &str) -> PyErr {
    let place = if path.is_empty() { "" } else { " in " };
    let message = format!("unparse error{place}{path}: {message}");
    let error = instance(py, "UnparseError", &message);
    raised(error.and_then(|error| error.setattr("path", path).map(|()| error)))
}

pub fn of(py: Python<'_>, error: &Error) -> PyErr {
    if let Some(cause) = (error.source()).and_then(|cause| cause.downcast_ref::<io::Error>()) {
        return match cause.get_ref().and_then(|own| own.downcast_ref::<PyErr>()) {
            Some(raised) => raised.clone_ref(py),
            None => io::Error::new(cause.kind(), cause.to_string()).into(),
        };
    }
    let class = match error.kind() {
        // Its offset is in JSON that the caller never saw.
        ErrorKind::Infoset => {
            let found = error.found().map(|found| format!(", found {found}"));
            let message = error.message().to_owned() + &found.unwrap_or_default();
            return of_unparsing(py, error.path(), &message);
        }
        ErrorKind::Unparse => "UnparseError",
        ErrorKind::SchemaDefinition => "SchemaError",
        ErrorKind::Limit => "LimitError",
        _ => "ParseError",
    };
    raised(
        instance(py, class, &error.to_string()).and_then(|exception| {
            exception.setattr("path", error.path())?;
            exception.setattr("offset", error.byte_offset())?;
            exception.setattr("line", error.line_column().map(|place| place.0))?;
            exception.setattr("column", error.line_column().map(|place| place.1))?;
            if let Some(record) = error.skipped() {
                exception.setattr("record", record.number)?;
                exception.setattr("record_offset", record.offset)?;
                exception.setattr("data", PyBytes::new(py, &record.bytes))?;
            }
            Ok(exception)
        }),
    )
}

/// A `ValidationError` or a `DataWarning` for each finding.
pub fn of_findings(py: Python<'_>, findings: &[Finding]) -> PyResult<Vec<Py<PyAny>>> {
    let exception = |finding: &Finding| {
        let class = match finding.kind() {
            FindingKind::Validation => "ValidationError",
            _ => "DataWarning",
        };
        let exception = instance(py, class, &finding.to_string())?;
        exception.setattr("path", finding.path())?;
        exception.setattr("offset", finding.byte_offset())?;
        Ok(exception.unbind())
    };
    findings.iter().map(exception).collect()
}
