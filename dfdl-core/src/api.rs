//! The methods that every derived type has.

use std::io::{Read, Write};

use crate::base::error::{Error, Finding};
use crate::engine::parse::{Extent, parse_document, parse_plainly};
use crate::engine::reflect::{DfdlParse, DfdlUnparse};
use crate::engine::unparse::unparse_value;
#[cfg(any(feature = "xml", feature = "json"))]
use crate::io::infoset;
use crate::state::options::{Options, Parsed, Unparsed};

/// The methods of a type with `#[derive(Dfdl)]`.
///
/// The methods that take no [`Options`] do not validate, and drop recoverable errors.
pub trait Dfdl: DfdlUnparse + Sized {
    /// Parses all of `data`.
    #[inline]
    fn from_dfdl<'a>(data: &'a [u8]) -> Result<Self, Error>
    where
        Self: DfdlParse<'a>,
    {
        parse_plainly(data, Extent::Whole).map(|(value, _)| value)
    }

    /// Parses all of `data`, and gives the findings beside the value.
    fn from_dfdl_with<'a>(data: &'a [u8], options: &Options) -> Result<Parsed<Self>, Error>
    where
        Self: DfdlParse<'a>,
    {
        parse_document(data, options, Extent::Whole)
    }

    /// Parses the start of `data`, and gives the rest, from the next whole byte on.
    #[inline]
    fn from_dfdl_prefix<'a>(data: &'a [u8]) -> Result<(Self, &'a [u8]), Error>
    where
        Self: DfdlParse<'a>,
    {
        parse_plainly(data, Extent::Prefix)
    }

    /// Parses the start of `data`. [`Parsed::len`] tells where the rest begins.
    fn from_dfdl_prefix_with<'a>(data: &'a [u8], options: &Options) -> Result<Parsed<Self>, Error>
    where
        Self: DfdlParse<'a>,
    {
        parse_document(data, options, Extent::Prefix)
    }

    /// Parses the start of a buffer that more data may follow, as from a socket.
    ///
    /// Gives `None` when more data could change the outcome, and an error only when none could.
    /// Once the input has ended, parse what remains with [`Dfdl::from_dfdl_prefix_with`].
    fn from_dfdl_partial<'a>(
        buffer: &'a [u8],
        options: &Options,
    ) -> Result<Option<Parsed<Self>>, Error>
    where
        Self: DfdlParse<'a>,
    {
        match parse_document(buffer, options, Extent::Partial) {
            Err(error) if error.kind() == crate::ErrorKind::Incomplete => Ok(None),
            outcome => outcome.map(Some),
        }
    }

    /// Reads to the end, up to [`Limits::stream_buffer`](crate::Limits), and parses it all.
    fn read_dfdl(reader: impl Read, options: &Options) -> Result<Parsed<Self>, Error>
    where
        Self: for<'a> DfdlParse<'a>,
    {
        let data = crate::io::stream::read_all(reader, &options.limits)?;
        parse_document(&data, options, Extent::Whole)
    }

    /// Writes the value. Calculated fields are computed, whatever they store.
    #[inline]
    fn to_dfdl(&self) -> Result<Vec<u8>, Error> {
        let mut bytes = Vec::new();
        self.append_dfdl(&mut bytes)?;
        Ok(bytes)
    }

    /// Writes the value, and gives the findings and the exact length beside the data.
    fn to_dfdl_with(&self, options: &Options) -> Result<Unparsed, Error> {
        let mut bytes = Vec::new();
        let (bit_len, findings) = unparse_value(self, &mut bytes, Some(options))?;
        Ok(Unparsed {
            bytes,
            bit_len,
            findings,
        })
    }

    /// Writes the value at the end of `buffer`, which an error leaves as it was.
    #[inline]
    fn append_dfdl(&self, buffer: &mut Vec<u8>) -> Result<(), Error> {
        unparse_value(self, buffer, None).map(drop)
    }

    /// Writes the value at the end of `buffer`, and gives the findings.
    #[inline]
    fn append_dfdl_with(
        &self,
        buffer: &mut Vec<u8>,
        options: &Options,
    ) -> Result<Vec<Finding>, Error> {
        unparse_value(self, buffer, Some(options)).map(|(_, findings)| findings)
    }

    /// Writes the value to `writer`, which gets nothing if the value cannot be unparsed.
    fn write_dfdl(&self, mut writer: impl Write, options: &Options) -> Result<Vec<Finding>, Error> {
        let unparsed = self.to_dfdl_with(options)?;
        writer.write_all(&unparsed.bytes)?;
        Ok(unparsed.findings)
    }

    /// The infoset as XML. An [`infoset::Writer`] has options, and writes to a stream.
    #[cfg(feature = "xml")]
    fn to_xml(&self) -> Result<String, Error> {
        infoset::Writer::new(infoset::Format::Xml).text(self)
    }

    /// Reads an infoset in XML. An [`infoset::Reader`] has options, and reads from a stream.
    #[cfg(feature = "xml")]
    fn from_xml<'a>(xml: &'a (impl AsRef<[u8]> + ?Sized)) -> Result<Self, Error>
    where
        Self: DfdlParse<'a>,
    {
        infoset::Reader::new(infoset::Format::Xml).read(xml.as_ref())
    }

    /// The infoset as JSON. An [`infoset::Writer`] has options, and writes to a stream.
    #[cfg(feature = "json")]
    fn to_json(&self) -> Result<String, Error> {
        infoset::Writer::new(infoset::Format::Json).text(self)
    }

    /// Reads an infoset in JSON. An [`infoset::Reader`] has options, and reads from a stream.
    #[cfg(feature = "json")]
    fn from_json<'a>(json: &'a (impl AsRef<[u8]> + ?Sized)) -> Result<Self, Error>
    where
        Self: DfdlParse<'a>,
    {
        infoset::Reader::new(infoset::Format::Json).read(json.as_ref())
    }
}

impl<T: DfdlUnparse> Dfdl for T {}
