//! What the methods of [`Dfdl`](crate::Dfdl) are to a derived type, for the plan of a loaded schema.
//!
//! The crate `dfdl-schema` owns the plans, and is the public face of all this.

mod streams;

use std::io::{BufRead, Write};

pub use streams::{GenericItems, GenericMessages};

use crate::base::error::{Error, ErrorKind};
use crate::base::fault::Fault;
pub use crate::engine::parse::Extent;
use crate::engine::parse::parse_root;
use crate::engine::reflect::{DocumentType, GenericField, GenericGroup, Target};
use crate::engine::unparse::unparse_document;
pub use crate::io::convert::{Conversion, InfosetSink, Notice, RecordPath};
use crate::io::infoset::{Reader, Writer};
use crate::plan::{Group, Member};
use crate::state::options::{Options, Parsed, Unparsed};

/// The plan of a whole document.
#[derive(Clone, Copy, Debug)]
pub struct DocumentPlan<'p> {
    /// Its one member is the root element.
    pub group: &'p Group<'p>,
    /// A member whose content is `group`.
    pub holder: &'p Member<'p>,
}

impl<'p> DocumentPlan<'p> {
    pub fn parse(
        self,
        data: &'p [u8],
        options: &Options,
        extent: Extent,
    ) -> Result<Parsed<GenericGroup<'p>>, Error> {
        let mut root = GenericField::new(self.holder, 0);
        let (len, findings) = parse_root(data, Some(data), options, extent, self.group, &mut root)?;
        Ok(Parsed {
            value: root.into_group().ok_or_else(no_root)?,
            findings,
            len,
        })
    }

    /// Reads an infoset from `source`. Strings borrow from `whole`, if that has all its bytes.
    pub fn read_infoset(
        self,
        reader: &Reader<'p>,
        source: &mut dyn BufRead,
        whole: &'p [u8],
    ) -> Result<GenericGroup<'p>, Error> {
        let mut root = None;
        (reader.builder(source, whole)?).document(self.group, &mut |branch, fill| {
            root = Some(GenericGroup::build(self.group, branch, fill)?);
            Ok(())
        })?;
        root.ok_or_else(no_root)
    }
}

impl DocumentType for DocumentPlan<'_> {
    fn plan(&self) -> &Group<'_> {
        self.group
    }

    fn place(&self) -> Box<dyn Target<'_> + '_> {
        Box::new(GenericField::new(self.holder, 0))
    }
}

/// The error for a path of records that leads nowhere, or to an array that cannot be streamed.
pub fn wrong_path(reason: String) -> Error {
    Error::new(ErrorKind::SchemaDefinition, reason)
}

/// The error for a record that its table cannot hold.
pub fn unfit(reason: String) -> Error {
    Error::new(ErrorKind::Parse, reason)
}

/// The same for a value that the user's own conversion refused.
pub fn unconverted(fault: Fault) -> Error {
    Error::from_fault(fault, ErrorKind::Parse)
}

fn no_root() -> Error {
    Error::new(ErrorKind::Parse, "the root element is empty")
}

pub fn unparse(document: &GenericGroup<'_>, options: &Options) -> Result<Unparsed, Error> {
    let (mut bytes, options) = (Vec::new(), &options.for_infoset());
    let (bit_len, findings) = unparse_document(document.content(), &mut bytes, options)?;
    Ok(Unparsed {
        bytes,
        bit_len,
        findings,
    })
}

/// Writes the infoset to `destination` or, with none, gives it as text.
pub fn write_infoset(
    document: &GenericGroup<'_>,
    writer: &Writer,
    destination: Option<&mut dyn Write>,
) -> Result<String, Error> {
    writer.run(document.content(), destination)
}

/// The same outcome with another value.
pub fn map_parsed<T, U>(parsed: Parsed<T>, wrap: impl FnOnce(T) -> U) -> Parsed<U> {
    Parsed {
        value: wrap(parsed.value),
        findings: parsed.findings,
        len: parsed.len,
    }
}
