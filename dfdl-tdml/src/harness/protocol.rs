//! The messages between the runner and a compiled program. Both are built with this file.
//!
//! A message is a list of fields, of which the first is one of the words below. The program keeps
//! one value, which `PARSE` and `READ` replace.

use std::io::{self, Read, Write};

/// Path, text, root, path step policy. Only for loaded schemas, where a module has no name.
pub const LOAD: &[u8] = b"load";
/// Module, data, length in bits, options. The answer has the findings.
pub const PARSE: &[u8] = b"parse";
/// Options. The answer has the data, its length in bits and the findings.
pub const UNPARSE: &[u8] = b"unparse";
/// Module, XML.
pub const READ: &[u8] = b"read";
/// The answer has the XML.
pub const WRITE: &[u8] = b"write";

/// The first option, where validation is on. Each variable's name and value follow.
pub const VALIDATE: &[u8] = b"validate";

/// An answer. Each of the others has the error's text.
pub const DONE: &[u8] = b"done";
pub const SCHEMA_ERROR: &[u8] = b"schema";
pub const PROCESSING_ERROR: &[u8] = b"processing";
/// A schema cannot be loaded, for another reason than a schema definition error.
pub const BROKEN: &[u8] = b"broken";

pub fn send(mut to: impl Write, fields: &[&[u8]]) -> io::Result<()> {
    let mut message = (fields.len() as u64).to_le_bytes().to_vec();
    for field in fields {
        message.extend((field.len() as u64).to_le_bytes());
        message.extend_from_slice(field);
    }
    to.write_all(&message)?;
    to.flush()
}

pub fn receive(from: &mut impl Read) -> io::Result<Vec<Vec<u8>>> {
    fn field(from: &mut impl Read, length: u64) -> io::Result<Vec<u8>> {
        let mut bytes = Vec::new();
        let read = from.take(length).read_to_end(&mut bytes)?;
        if read as u64 == length {
            Ok(bytes)
        } else {
            Err(io::ErrorKind::UnexpectedEof.into())
        }
    }
    let count = number(&field(from, 8)?);
    let next = |_| field(from, 8).and_then(|length| field(from, number(&length)));
    (0..count).map(next).collect()
}

/// The number in a field that `u64::to_le_bytes` made.
pub fn number(field: &[u8]) -> u64 {
    field.try_into().map_or(0, u64::from_le_bytes)
}
