//! The public way to write an infoset.

use std::io::Write;

use super::Format;
use super::walk::{Output, Syntax, Walker};
use crate::reflect::Content;
use crate::{DfdlUnparse, Error, Limits};

/// Writes the infoset of a value, as UTF-8.
#[derive(Clone, Copy, Debug)]
#[must_use]
pub struct Writer {
    format: Format,
    indented: bool,
    #[cfg(feature = "xml")]
    typed: bool,
    limits: Limits,
}

impl Writer {
    /// A writer of indented text.
    pub fn new(format: Format) -> Self {
        Self {
            format,
            indented: true,
            #[cfg(feature = "xml")]
            typed: false,
            limits: Limits::DEFAULT,
        }
    }

    /// Whether each element has a line of its own. Without, a document is one line.
    pub fn indented(self, indented: bool) -> Self {
        Self { indented, ..self }
    }

    /// Whether each simple value in XML has an `xsi:type`.
    #[cfg(feature = "xml")]
    pub fn typed(self, typed: bool) -> Self {
        Self { typed, ..self }
    }

    /// Replaces the limits, of which [`Limits::depth`] applies.
    pub fn limits(self, limits: Limits) -> Self {
        Self { limits, ..self }
    }

    /// Writes the infoset to `destination` in large pieces, so that it needs no buffer.
    pub fn write<T: DfdlUnparse>(
        &self,
        value: &T,
        mut destination: impl Write,
    ) -> Result<(), Error> {
        self.run(Content::of(value), Some(&mut destination))
            .map(drop)
    }

    /// The infoset as a string.
    pub fn text<T: DfdlUnparse>(&self, value: &T) -> Result<String, Error> {
        self.run(Content::of(value), None)
    }

    pub(crate) fn run(
        &self,
        root: Content<'_>,
        destination: Option<&mut dyn Write>,
    ) -> Result<String, Error> {
        let mut walker = self.walker(destination);
        walker.document(root)?;
        Ok(walker.out.text)
    }

    pub(crate) fn walker<'w>(&self, destination: Option<&'w mut dyn Write>) -> Walker<'w> {
        let syntax: Box<dyn Syntax> = match self.format {
            #[cfg(feature = "xml")]
            Format::Xml => Box::new(super::xml::XmlSyntax::new(self.typed)),
            #[cfg(feature = "json")]
            Format::Json => Box::new(super::json::JsonSyntax::default()),
        };
        Walker {
            syntax,
            out: Output::new(destination, self.indented),
            room: self.limits.depth,
        }
    }
}
