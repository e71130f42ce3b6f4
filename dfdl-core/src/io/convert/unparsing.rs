//! From an infoset to data.

use std::io::{Read, Write};

use dfdl_model::value::Value;

use super::{Conversion, with_array};
use crate::base::error::Error;
use crate::engine::reflect::{Target, content_of};
use crate::engine::route::{Purpose, Route};
use crate::engine::unparse::unparse_document;
use crate::io::infoset::Reader;
use crate::io::stream::RawItemWriter;
use crate::state::view::{Content, Fields, View};

impl<'c> Conversion<'_, 'c> {
    /// Unparses one infoset.
    pub fn unparse(
        &mut self,
        reader: Reader<'c>,
        input: &mut dyn Read,
        output: &mut dyn Write,
    ) -> Result<(), Error> {
        if self.options.verify {
            return self.unparse_whole(reader, input, output);
        }
        let (start, route) = self.start(input, Purpose::Unparse, false)?;
        let input = &mut start.as_slice().chain(input);
        match route {
            Ok(route) => self.unparse_items(&route, reader, input, output),
            Err(_) => self.unparse_whole(reader, input, output),
        }
    }

    /// Holds the whole value in memory, and writes nothing unless all of it can be unparsed.
    pub(crate) fn unparse_whole(
        &mut self,
        reader: Reader<'c>,
        input: &mut dyn Read,
        output: &mut dyn Write,
    ) -> Result<(), Error> {
        let mut document = self.root.place();
        (reader.builder(input, &[])?).document(self.root.plan(), &mut |branch, fill| {
            document.set_content(branch, fill)
        })?;
        let (mut data, options) = (Vec::new(), &self.options.for_infoset());
        let (_, findings) = unparse_document(content_of(&*document)?, &mut data, options)?;
        output.write_all(&data)?;
        self.findings(findings)
    }

    fn unparse_items(
        &mut self,
        route: &Route<'c>,
        reader: Reader<'c>,
        input: &mut dyn Read,
        output: &mut dyn Write,
    ) -> Result<(), Error> {
        let (mut builder, mut entered) = (reader.builder(input, &[])?, Vec::new());
        let (mut header, mut document) = (self.root.place(), self.root.place());
        builder.header(
            route,
            &mut |branch, fill| header.set_content(branch, fill),
            &mut entered,
        )?;
        let header = content_of(&*header)?;
        let sequence = route.sequence_in(header);

        let mut items = RawItemWriter::start(route.clone(), &self.options.for_infoset(), header)?;
        with_array(self.root, route, &mut |slot| {
            builder.items(route.array(), slot, &mut |item| {
                self.findings(items.write(output, header, &Item { item, sequence })?)
            })
        })?;
        builder.trailer(route, &entered, header, &mut |branch, fill| {
            document.set_content(branch, fill)
        })?;
        self.findings(items.finish(output, content_of(&*document)?)?)
    }
}

/// One item, shown at any index of its array.
struct Item<'i, 'a> {
    item: &'i dyn Target<'a>,
    sequence: Content<'i>,
}

impl Fields for Item<'_, '_> {
    fn count(&self, _member: usize) -> usize {
        usize::MAX
    }

    fn get(&self, _member: usize, _index: usize) -> View<'_> {
        self.item.view()
    }

    fn rep_value(&self, member: usize, logical: &Value<'_>) -> Option<i128> {
        self.sequence.rep_value(member, logical)
    }
}
