//! What Python can give as the data of a table.

use std::fs::File;
use std::io::{self, BufReader, Cursor, Read, Seek, SeekFrom};
use std::path::PathBuf;

use pyo3::prelude::*;
use pyo3::pybacked::PyBackedBytes;

/// Each read of a Python object waits for the interpreter's lock, so there must be few.
const READ_SIZE: usize = 1 << 20;

pub trait Input: Read + Seek + Send {}

impl<T: Read + Seek + Send> Input for T {}

/// Opens bytes, a path, or a binary file object.
pub fn open(source: &Bound<'_, PyAny>) -> PyResult<Box<dyn Input>> {
    if let Ok(bytes) = source.extract::<PyBackedBytes>() {
        Ok(Box::new(Cursor::new(bytes)))
    } else if source.hasattr("read")? {
        let object = FileObject(source.clone().unbind());
        Ok(Box::new(BufReader::with_capacity(READ_SIZE, object)))
    } else {
        let path: PathBuf = source.extract()?;
        let named =
            |cause: io::Error| io::Error::new(cause.kind(), format!("{}: {cause}", path.display()));
        Ok(Box::new(
            source.py().detach(|| File::open(&path)).map_err(named)?,
        ))
    }
}

struct FileObject(Py<PyAny>);

impl FileObject {
    fn call<T>(&self, call: impl FnOnce(&Bound<'_, PyAny>) -> PyResult<T>) -> io::Result<T> {
        let outcome = Python::try_attach(|py| call(self.0.bind(py)).map_err(io::Error::other));
        outcome.unwrap_or_else(|| Err(io::Error::other("Python is shutting down")))
    }
}

impl Read for FileObject {
    fn read(&mut self, into: &mut [u8]) -> io::Result<usize> {
        let bytes: PyBackedBytes =
            self.call(|file| Ok(file.call_method1("read", (into.len(),))?.extract()?))?;
        let too_many = || io::Error::other("`read` gave more bytes than it was asked for");
        (into.get_mut(..bytes.len()).ok_or_else(too_many)?).copy_from_slice(&bytes);
        Ok(bytes.len())
    }
}

impl Seek for FileObject {
    fn seek(&mut self, to: SeekFrom) -> io::Result<u64> {
        let (offset, whence) = match to {
            SeekFrom::Start(offset) => (i128::from(offset), 0),
            SeekFrom::Current(offset) => (offset.into(), 1),
            SeekFrom::End(offset) => (offset.into(), 2),
        };
        self.call(|file| file.call_method1("seek", (offset, whence))?.extract())
    }
}
