//! Records as Arrow batches, which other libraries take through Arrow's PyCapsule interface.

use std::sync::{Mutex, PoisonError};

use arrow_array::ffi::{FFI_ArrowArray, FFI_ArrowSchema};
use arrow_array::ffi_stream::FFI_ArrowArrayStream;
use arrow_array::{Array, RecordBatch, RecordBatchIterator, StructArray};
use arrow_schema::{ArrowError, SchemaRef};
use dfdl_arrow::{Partition, Reader};
use pyo3::IntoPyObjectExt;
use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;
use pyo3::types::{PyCapsule, PyIterator};

use crate::schema::{Options, Schema};
use crate::{errors, input};

fn schema_capsule<'py>(py: Python<'py>, schema: &SchemaRef) -> PyResult<Bound<'py, PyCapsule>> {
    let exported = FFI_ArrowSchema::try_from(&**schema);
    let exported = exported.map_err(|error| PyValueError::new_err(error.to_string()))?;
    PyCapsule::new_with_value(py, exported, c"arrow_schema")
}

/// The records of a schema, with the options for reading them.
#[pyclass(frozen, module = "dfdl._dfdl")]
pub struct Table {
    reader: Reader,
    columns: SchemaRef,
}

#[pymethods]
impl Table {
    #[new]
    fn new(
        py: Python<'_>,
        schema: &Schema,
        records: Option<String>,
        options: &Options,
        skips_errors: bool,
        threads: usize,
    ) -> PyResult<Self> {
        let reader = Reader::new(schema.schema.clone()).options(options.0.clone());
        let reader = records
            .into_iter()
            .fold(reader, Reader::records)
            .threads(threads);
        let columns = reader.schema().map_err(|error| errors::of(py, &error))?;
        let reader = if skips_errors {
            reader.skip_errors()
        } else {
            reader
        };
        Ok(Self { reader, columns })
    }

    fn __arrow_c_schema__<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyCapsule>> {
        schema_capsule(py, &self.columns)
    }

    fn partitions(
        &self,
        source: &Bound<'_, PyAny>,
        size: u64,
        each: u64,
    ) -> PyResult<Vec<(u64, String)>> {
        let (py, file) = (source.py(), input::open(source)?);
        let found = py.detach(|| self.reader.partitions(file, size, each));
        let found = found.map_err(|error| errors::of(py, &error))?;
        Ok(found
            .iter()
            .map(|it| (it.offset(), it.to_string()))
            .collect())
    }

    fn open(&self, source: &Bound<'_, PyAny>, partition: Option<&str>) -> PyResult<Batches> {
        let (py, file) = (source.py(), input::open(source)?);
        let partition = partition.map_or(Ok(Partition::WHOLE), str::parse);
        let batches = partition.and_then(|partition| self.reader.batches_in(file, partition));
        Ok(Batches(Mutex::new(
            batches.map_err(|error| errors::of(py, &error))?,
        )))
    }

    /// An Arrow stream of the batches that a Python iterator gives.
    fn stream<'py>(&self, batches: Bound<'py, PyIterator>) -> PyResult<Bound<'py, PyCapsule>> {
        let (py, batches) = (batches.py(), batches.unbind());
        let next = move || {
            Python::attach(|py| {
                let batch = batches.bind(py).clone().next()?;
                let batch = batch.and_then(|batch| Ok(batch.cast::<Batch>()?.get().0.clone()));
                // The message becomes a C string.
                let message = |error: PyErr| error.to_string().replace('\0', "\\0");
                Some(batch.map_err(|error| ArrowError::ExternalError(message(error).into())))
            })
        };
        let reader = RecordBatchIterator::new(std::iter::from_fn(next), self.columns.clone());
        let stream = FFI_ArrowArrayStream::new(Box::new(reader));
        PyCapsule::new_with_value(py, stream, c"arrow_array_stream")
    }
}

/// The reading of one input.
#[pyclass(frozen, module = "dfdl._dfdl")]
pub struct Batches(Mutex<dfdl_arrow::Batches>);

#[pymethods]
impl Batches {
    /// The next batch, the error of a record that was skipped, or `None` at the end. It comes with
    /// the findings that lead up to it.
    fn advance(&self, py: Python<'_>) -> PyResult<(Py<PyAny>, Vec<Py<PyAny>>)> {
        let (next, findings) = py.detach(|| {
            let mut batches = self.0.lock().unwrap_or_else(PoisonError::into_inner);
            (batches.next(), batches.take_findings())
        });
        let next = match next {
            Some(Ok(batch)) => Batch(batch).into_py_any(py)?,
            Some(Err(error)) if error.skipped().is_some() => {
                errors::of(py, &error).into_value(py).into_any()
            }
            Some(Err(error)) => return Err(errors::of(py, &error)),
            None => py.None(),
        };
        Ok((next, errors::of_findings(py, &findings)?))
    }
}

/// Some records, which `pyarrow.record_batch` takes without a copy.
#[pyclass(frozen, module = "dfdl")]
pub struct Batch(RecordBatch);

#[pymethods]
impl Batch {
    fn __len__(&self) -> usize {
        self.0.num_rows()
    }

    /// The interface lets a producer pass over the requested schema, and the consumer then casts.
    #[pyo3(signature = (requested_schema = None))]
    fn __arrow_c_array__<'py>(
        &self,
        py: Python<'py>,
        requested_schema: Option<Bound<'py, PyAny>>,
    ) -> PyResult<(Bound<'py, PyCapsule>, Bound<'py, PyCapsule>)> {
        drop(requested_schema);
        let array = FFI_ArrowArray::new(&StructArray::from(self.0.clone()).to_data());
        let array = PyCapsule::new_with_value(py, array, c"arrow_array")?;
        Ok((schema_capsule(py, self.0.schema_ref())?, array))
    }
}
