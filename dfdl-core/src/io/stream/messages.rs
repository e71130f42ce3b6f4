//! One document after another.

use std::io::{Read, Write};
use std::marker::PhantomData;

use super::RawMessages;
use crate::base::error::{Error, Finding};
use crate::engine::direct::read_document;
use crate::engine::parse::{Extent, parse_document};
use crate::engine::reflect::{DfdlParse, DfdlUnparse};
use crate::engine::unparse::unparse_value;
use crate::state::options::Options;

/// An iterator over the documents of a stream, each of which starts on a byte.
///
/// It buffers its reader. It ends after an error, unless the error is the reader's own, such as a
/// time-out, after which it can go on, or unless it [skips errors](Self::skip_errors).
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
    raw: RawMessages<'static>,
    message: PhantomData<fn() -> T>,
}

impl<T: for<'a> DfdlParse<'a>, R: Read> Messages<T, R> {
    /// Reads messages with the default options.
    pub fn new(reader: R) -> Self {
        Self::with_options(reader, Options::new())
    }

    /// Reads messages. Variables start afresh in each, and [`Options::bit_len`] does not apply.
    pub fn with_options(reader: R, options: Options) -> Self {
        Self {
            reader,
            raw: RawMessages::new(T::plan(), options),
            message: PhantomData,
        }
    }

    /// Goes on after a bad message: its error has [`Error::skipped`], and more messages follow it.
    ///
    /// The next message is found by a fixed size, a length or a terminator. Where the format has
    /// none of those, the error says so and ends the stream. With validation on, an invalid message
    /// is skipped too.
    #[must_use]
    pub fn skip_errors(mut self) -> Self {
        self.raw.skip_errors();
        self
    }

    /// The findings of the message that was read last.
    pub fn findings(&self) -> &[Finding] {
        &self.raw.findings
    }

    /// How many bytes the messages so far took.
    pub fn offset(&self) -> u64 {
        self.raw.buffer.offset()
    }

    /// All that direct code cannot do on the data at hand.
    #[inline(never)]
    fn next_in_full(&mut self) -> Option<Result<T, Error>> {
        let mut message = None;
        let read = self.raw.next(&mut self.reader, &mut |attempt| {
            let parsed = parse_document::<T>(attempt.data, attempt.options, attempt.extent);
            attempt.judge(parsed.map(|parsed| {
                message = Some(parsed.value);
                (parsed.len, parsed.findings)
            }));
            Ok(())
        })?;
        read.map(|()| message).transpose()
    }
}

impl<T: for<'a> DfdlParse<'a>, R: Read> Iterator for Messages<T, R> {
    type Item = Result<T, Error>;

    #[inline(always)]
    fn next(&mut self) -> Option<Self::Item> {
        let raw = &mut self.raw;
        let data = raw.buffer.pending();
        if raw.is_plain()
            && !raw.options.validate
            && let Ok((value, rest)) = read_document(data, Some(&raw.options), Extent::Partial)
            && rest.len() < data.len()
        {
            raw.buffer.consume(data.len() - rest.len());
            raw.count += 1;
            return Some(Ok(value));
        }
        self.next_in_full()
    }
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
        let (_, findings) = unparse_value(message, &mut self.bytes, Some(&self.options))?;
        self.writer.write_all(&self.bytes)?;
        Ok(findings)
    }

    /// Flushes the writer and gives it back.
    pub fn finish(mut self) -> Result<W, Error> {
        self.writer.flush()?;
        Ok(self.writer)
    }
}
