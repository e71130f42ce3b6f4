//! One document after another.

use std::io::{Read, Write};
use std::marker::PhantomData;

use super::buffer::Buffer;
use crate::api::Dfdl;
use crate::direct::read_document;
use crate::error::{Error, ErrorKind, Finding};
use crate::options::Options;
use crate::parse::{Extent, parse_document};
use crate::reflect::{DfdlParse, DfdlUnparse};

/// An iterator over the documents of a stream, each of which starts on a byte.
///
/// It buffers its reader. It ends after an error, unless the error is the reader's own, such as a
/// time-out, after which it can go on.
///
/// ```
/// use dfdl_core::{Dfdl, stream::Messages};
///
/// #[derive(Dfdl)]
/// #[dfdl(representation = "binary")]
/// struct Reading {
///     sensor: u8,
///     value: i16,
/// }
///
/// let file: &[u8] = &[1, 0, 20, 2, 0, 22];
/// let mut sum = 0;
/// for reading in Messages::<Reading, _>::new(file) {
///     sum += reading?.value;
/// }
/// assert_eq!(sum, 42);
/// # Ok::<(), dfdl_core::Error>(())
/// ```
pub struct Messages<T, R> {
    reader: R,
    buffer: Buffer,
    options: Options,
    findings: Vec<Finding>,
    failed: bool,
    message: PhantomData<fn() -> T>,
}

impl<T: for<'a> DfdlParse<'a>, R: Read> Messages<T, R> {
    /// Reads messages with the default options.
    pub fn new(reader: R) -> Self {
        Self::with_options(reader, Options::new())
    }

    /// Reads messages. Variables start afresh in each, and [`Options::bit_len`] does not apply.
    pub fn with_options(reader: R, options: Options) -> Self {
        let options = Options {
            bit_len: None,
            ..options
        };
        Self {
            reader,
            buffer: Buffer::new(T::plan()),
            options,
            findings: Vec::new(),
            failed: false,
            message: PhantomData,
        }
    }

    /// The findings of the message that was read last.
    pub fn findings(&self) -> &[Finding] {
        &self.findings
    }

    /// How many bytes the messages so far took.
    pub fn offset(&self) -> u64 {
        self.buffer.offset()
    }

    /// All that direct code cannot do on the data at hand.
    #[inline(never)]
    fn next_in_full(&mut self) -> Option<Result<T, Error>> {
        self.findings.clear();
        while !self.failed {
            let data = self.buffer.pending();
            if !data.is_empty() {
                let extent = if self.buffer.ended {
                    Extent::Prefix
                } else {
                    Extent::Partial
                };
                match parse_document::<T>(data, &self.options, extent) {
                    Ok(parsed) if parsed.len > 0 => {
                        if !parsed.findings.is_empty() {
                            self.buffer
                                .place_findings(parsed.findings, &mut self.findings);
                        }
                        self.buffer.consume(parsed.len);
                        return Some(Ok(parsed.value));
                    }
                    Ok(_) => return Some(Err(self.fail(no_progress()))),
                    Err(error) if error.kind() == ErrorKind::Incomplete => {}
                    Err(error) => return Some(Err(self.fail(error))),
                }
            } else if self.buffer.ended {
                break;
            }
            if let Err(error) = self.buffer.fill(&mut self.reader, &self.options.limits) {
                return Some(Err(self.fail(error)));
            }
        }
        None
    }

    #[cold]
    fn fail(&mut self, error: Error) -> Error {
        self.failed = error.kind() != ErrorKind::Io;
        self.buffer.place(error)
    }
}

impl<T: for<'a> DfdlParse<'a>, R: Read> Iterator for Messages<T, R> {
    type Item = Result<T, Error>;

    #[inline(always)]
    fn next(&mut self) -> Option<Self::Item> {
        let data = self.buffer.pending();
        if !self.failed
            && self.findings.is_empty()
            && let Ok((value, rest)) = read_document(data, Some(&self.options), Extent::Partial)
            && rest.len() < data.len()
        {
            self.buffer.consume(data.len() - rest.len());
            return Some(Ok(value));
        }
        self.next_in_full()
    }
}

#[cold]
fn no_progress() -> Error {
    Error::new(
        ErrorKind::Parse,
        "expected a message that takes some of the data that is left",
    )
    .at(String::new(), Some(0))
}

/// Writes one document after another, each whole or not at all.
///
/// Each is one call to the writer, so give it a [`BufWriter`](std::io::BufWriter) for a file.
pub struct MessageWriter<W> {
    writer: W,
    bytes: Vec<u8>,
    options: Options,
}

impl<W: Write> MessageWriter<W> {
    /// Writes messages with the default options.
    pub fn new(writer: W) -> Self {
        Self::with_options(writer, Options::new())
    }

    /// Writes messages. Variables start afresh in each.
    pub fn with_options(writer: W, options: Options) -> Self {
        Self {
            writer,
            bytes: Vec::new(),
            options,
        }
    }

    /// Writes a message, and gives its findings.
    #[inline]
    pub fn write<T: DfdlUnparse>(&mut self, message: &T) -> Result<Vec<Finding>, Error> {
        self.bytes.clear();
        let findings = message.append_dfdl_with(&mut self.bytes, &self.options)?;
        self.writer.write_all(&self.bytes)?;
        Ok(findings)
    }

    /// Flushes the writer and gives it back.
    pub fn finish(mut self) -> Result<W, Error> {
        self.writer.flush()?;
        Ok(self.writer)
    }
}
