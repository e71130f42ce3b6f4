//! The infoset as XML.

mod characters;
mod entities;
mod read;
mod write;

pub(super) use read::XmlSource;
pub(super) use write::XmlSyntax;

const XSI: &str = "http://www.w3.org/2001/XMLSchema-instance";
