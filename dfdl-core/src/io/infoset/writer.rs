//! The public way to write an infoset.

use std::io::Write;

use super::Format;
use super::output::Output;
use super::walk::{Walk, Walker};
use crate::state::view::Content;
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
        walker.start_root(root);
        walker.content(root)?;
        walker.end_root(root)?;
        Ok(walker.output().take())
    }

    pub(crate) fn walker<'w>(&self, destination: Option<&'w mut dyn Write>) -> Walker<'w> {
        let (out, depth_left) = (Output::new(destination, self.indented), self.limits.depth);
        match self.format {
            #[cfg(feature = "xml")]
            Format::Xml => {
                let sink = super::xml::XmlSyntax::new(out, self.typed);
                Box::new(Walk { sink, depth_left })
            }
            #[cfg(feature = "json")]
            Format::Json => {
                let sink = super::json::JsonSyntax::new(out);
                Box::new(Walk { sink, depth_left })
            }
        }
    }
}
