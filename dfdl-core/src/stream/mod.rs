//! Data that is larger than memory, or that arrives in pieces.

use std::io::Read;

use crate::error::{Error, ErrorKind};
use crate::limits::Limits;

fn too_large() -> Error {
    Error::new(
        ErrorKind::Limit,
        "too much data would have to be held at once (`Limits::stream_buffer`)",
    )
}

pub(crate) fn read_all(reader: impl Read, limits: &Limits) -> Result<Vec<u8>, Error> {
    let mut data = Vec::new();
    reader
        .take((limits.stream_buffer as u64).saturating_add(1))
        .read_to_end(&mut data)?;
    if data.len() > limits.stream_buffer {
        Err(too_large())
    } else {
        Ok(data)
    }
}
