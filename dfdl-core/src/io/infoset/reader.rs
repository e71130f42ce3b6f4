//! The public way to read an infoset.

use std::io::Read;

use super::Format;
use super::build::{Builder, Lender, Make};
use super::input::Input;
use super::source::Source;
use crate::{DfdlParse, Error, Limits};

/// Holds the values that a borrowing type cannot borrow from the infoset's own text: bytes, which
/// are hexadecimal there, and strings with escapes.
#[derive(Debug, Default)]
pub struct Arena(pub(super) dfdl_model::plan::Arena);

impl Arena {
    /// An empty arena. What it holds is freed when it is dropped.
    pub fn new() -> Self {
        Self::default()
    }
}

/// Reads a value from its infoset.
#[derive(Clone, Copy, Debug)]
#[must_use]
pub struct Reader<'a> {
    format: Format,
    limits: Limits,
    arena: Option<&'a Arena>,
}

impl<'a> Reader<'a> {
    /// A reader with the default limits and no arena.
    pub fn new(format: Format) -> Self {
        Self {
            format,
            limits: Limits::DEFAULT,
            arena: None,
        }
    }

    /// Replaces the limits, of which `depth`, `digits`, `exponent` and `stream_buffer` apply.
    pub fn limits(self, limits: Limits) -> Self {
        Self { limits, ..self }
    }

    /// Lets fields such as `&str` and `&[u8]` borrow from `arena`.
    pub fn arena(self, arena: &'a Arena) -> Self {
        let arena = Some(arena);
        Self { arena, ..self }
    }

    /// Reads an infoset that is in memory. A string with no escapes can be borrowed from it.
    pub fn read<T: DfdlParse<'a>>(&self, infoset: &'a [u8]) -> Result<T, Error> {
        self.value(&mut std::io::empty(), infoset)
    }

    /// Reads an infoset from a file or stream, to its end.
    pub fn read_from<T: DfdlParse<'a>>(&self, mut source: impl Read) -> Result<T, Error> {
        self.value(&mut source, &[])
    }

    fn value<T: DfdlParse<'a>>(&self, stream: &mut dyn Read, input: &'a [u8]) -> Result<T, Error> {
        made(&mut |make| self.builder(stream, input)?.document(T::plan(), make))
    }

    /// A builder that reads `input`, or where that is empty, `stream`.
    pub(crate) fn builder<'s>(
        &self,
        stream: &'s mut dyn Read,
        input: &'a [u8],
    ) -> Result<Builder<'s, 'a>, Error>
    where
        'a: 's,
    {
        let lender = Lender::new(input, self.arena);
        let bytes = match input {
            [] => Input::of_stream(stream, self.limits.stream_buffer),
            _ => Input::of_slice(input, lender.input, self.limits.stream_buffer),
        };
        let bytes = bytes.map_err(|problem| Error::new(problem.kind, problem.message))?;
        let source: Box<dyn Source> = match self.format {
            #[cfg(feature = "xml")]
            Format::Xml => Box::new(super::xml::XmlSource::new(bytes)),
            #[cfg(feature = "json")]
            Format::Json => Box::new(super::json::JsonSource::new(bytes)),
        };
        Ok(Builder::new(source, lender, self.limits))
    }
}

/// The value that `build` makes, which is all of reading that depends on its type.
pub(crate) fn made<'a, T: DfdlParse<'a>>(
    build: &mut dyn FnMut(Make<'_, 'a>) -> Result<(), Error>,
) -> Result<T, Error> {
    let mut value = None;
    build(&mut |branch, fill| {
        value = Some(T::build(branch, fill)?);
        Ok(())
    })?;
    match value {
        Some(value) => Ok(value),
        None => unreachable!("the builder makes the root or fails"),
    }
}
