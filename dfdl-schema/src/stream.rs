//! Data that is larger than memory, or that arrives in pieces.

use std::fmt;
use std::io::{Read, Write};

use dfdl_core::__private::loaded::{
    Conversion, GenericItems, GenericMessages, InfosetSink, Notice, RecordPath, wrong_path,
};
use dfdl_core::__private::{Fields, GenericGroup};
use dfdl_core::infoset::{Reader, Writer};

use crate::{Document, Element, Error, Finding, Options, Schema};

impl Schema {
    /// Reads the header of a document, and gives an iterator over the items of its main array: the
    /// one that may be longest. The rules are those of [`dfdl_core::stream::Items`].
    pub fn items<R: Read>(&self, reader: R, options: Options) -> Result<Items<'_, R>, Error> {
        self.items_of(&RecordPath::main(self.plan().group), reader, options)
    }

    /// The same for the array at a path such as `/file/batch`, or the outermost one on that path.
    pub fn items_at<R: Read>(
        &self,
        path: &str,
        reader: R,
        options: Options,
    ) -> Result<Items<'_, R>, Error> {
        let records = RecordPath::named(self.plan().group, path).map_err(wrong_path)?;
        self.items_of(&records, reader, options)
    }

    fn items_of<'s, R: Read>(
        &'s self,
        records: &RecordPath<'s>,
        mut reader: R,
        options: Options,
    ) -> Result<Items<'s, R>, Error> {
        let generic = GenericItems::start(*self.plan(), records, &mut reader, options)?;
        Ok(Items { reader, generic })
    }

    /// An iterator over one document after another, as [`dfdl_core::stream::Messages`] is.
    pub fn messages<R: Read>(&self, reader: R, options: Options) -> Messages<'_, R> {
        let generic = GenericMessages::new(*self.plan(), options);
        Messages { reader, generic }
    }

    /// Parses a document straight to its infoset, and gives the findings.
    ///
    /// An input of over 1 MiB is converted an item at a time, if its main array can be streamed.
    /// `output` may then have part of the infoset when an error comes.
    pub fn parse_to_infoset(
        &self,
        mut input: impl Read,
        writer: &Writer,
        mut output: impl Write,
        options: &Options,
    ) -> Result<Vec<Finding>, Error> {
        let sink = &mut InfosetSink::new(*writer, &mut output);
        self.convert(options, |conversion| {
            conversion.parse_to_infoset(&mut input, sink)
        })
    }

    /// Unparses straight from an infoset, in the same way.
    pub fn unparse_infoset(
        &self,
        reader: &Reader<'static>,
        mut input: impl Read,
        mut output: impl Write,
        options: &Options,
    ) -> Result<Vec<Finding>, Error> {
        self.convert(options, |conversion| {
            conversion.unparse(*reader, &mut input, &mut output)
        })
    }

    fn convert(
        &self,
        options: &Options,
        direction: impl FnOnce(&mut Conversion<'_, '_>) -> Result<(), Error>,
    ) -> Result<Vec<Finding>, Error> {
        let mut findings = Vec::new();
        direction(&mut Conversion {
            root: self.plan(),
            options,
            records: &RecordPath::main(self.plan().group),
            skips_errors: false,
            notify: &mut |notice| {
                if let Notice::Finding(finding) = notice {
                    findings.push(finding);
                }
                Ok(())
            },
        })?;
        Ok(findings)
    }
}

/// An iterator over the items of one large array. It ends only once the rest of the document has
/// parsed, so that data that is cut short or left over is an error.
pub struct Items<'s, R> {
    reader: R,
    generic: GenericItems<'s>,
}

impl<'s, R> Items<'s, R> {
    /// Goes on after a bad item: its error has [`Error::skipped`], and more items follow it.
    #[must_use]
    pub fn skip_errors(mut self) -> Self {
        self.generic.skip_errors();
        self
    }

    /// The root element, with the array empty. What follows the array is there once the iterator
    /// has ended.
    pub fn root(&self) -> Element<'_> {
        Element::new(self.generic.document.content(), 0, 0)
    }

    /// Takes the findings so far, which may run some items ahead of the iterator.
    pub fn take_findings(&mut self) -> Vec<Finding> {
        self.generic.take_findings()
    }
}

impl<'s, R: Read> Iterator for Items<'s, R> {
    type Item = Result<Item<'s>, Error>;

    fn next(&mut self) -> Option<Self::Item> {
        Some(self.generic.next(&mut self.reader)?.map(Item))
    }
}

/// One item of a streamed array. It owns its data.
#[derive(Clone)]
pub struct Item<'s>(GenericGroup<'s>);

impl Item<'_> {
    /// The item's element.
    pub fn element(&self) -> Element<'_> {
        Element::new(self.0.content(), self.0.branch(), 0)
    }
}

impl fmt::Debug for Item<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.element().fmt(f)
    }
}

/// An iterator over the documents of a stream, each of which starts on a byte and owns its data.
pub struct Messages<'s, R> {
    reader: R,
    generic: GenericMessages<'s>,
}

impl<R> Messages<'_, R> {
    /// Goes on after a bad message: its error has [`Error::skipped`], and more messages follow it.
    #[must_use]
    pub fn skip_errors(mut self) -> Self {
        self.generic.skip_errors();
        self
    }

    /// The findings of the message that was read last.
    pub fn findings(&self) -> &[Finding] {
        self.generic.findings()
    }

    /// How many bytes the messages so far took.
    pub fn offset(&self) -> u64 {
        self.generic.offset()
    }
}

impl<'s, R: Read> Iterator for Messages<'s, R> {
    type Item = Result<Document<'s>, Error>;

    fn next(&mut self) -> Option<Self::Item> {
        Some(self.generic.next(&mut self.reader)?.map(Document))
    }
}
