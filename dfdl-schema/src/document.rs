//! The value of a whole document.

use std::fmt;
use std::io::Write;

use dfdl_core::__private::{GenericGroup, loaded};
use dfdl_core::infoset::{Format, Writer};

use crate::{Element, Error, Options, Unparsed};

/// The infoset of one document. It borrows its schema, and the data or text that it was read from.
#[derive(Clone)]
pub struct Document<'a>(pub(crate) GenericGroup<'a>);

impl Document<'_> {
    /// The root element.
    pub fn root(&self) -> Element<'_> {
        Element::new(self.0.content(), 0, 0)
    }

    /// Writes the data. Calculated elements are computed, whatever they hold.
    pub fn unparse(&self, options: &Options) -> Result<Unparsed, Error> {
        loaded::unparse(&self.0, options)
    }

    /// The infoset as XML.
    pub fn to_xml(&self) -> Result<String, Error> {
        self.to_text(&Writer::new(Format::Xml))
    }

    /// The infoset as JSON.
    pub fn to_json(&self) -> Result<String, Error> {
        self.to_text(&Writer::new(Format::Json))
    }

    /// The infoset in the writer's format and layout.
    pub fn to_text(&self, writer: &Writer) -> Result<String, Error> {
        loaded::write_infoset(&self.0, writer, None)
    }

    /// Writes the infoset to `destination` in large pieces, so that it needs no buffer.
    pub fn write_infoset(&self, writer: &Writer, mut destination: impl Write) -> Result<(), Error> {
        loaded::write_infoset(&self.0, writer, Some(&mut destination)).map(drop)
    }
}

impl fmt::Debug for Document<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.root().fmt(f)
    }
}
