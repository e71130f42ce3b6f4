//! The infoset as XML.

mod characters;
mod entities;
mod plain;
mod read;
mod scope;
mod write;

pub(super) use read::XmlSource;
pub(super) use write::XmlSyntax;

const XSI: &str = "http://www.w3.org/2001/XMLSchema-instance";
