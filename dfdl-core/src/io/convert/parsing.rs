//! From data to a sink.

use std::io::Read;

use super::{
    Conversion, Division, InfosetSink, Notice, RecordFormat, RecordSink, RecordWriter, Sink,
    TEXT_PART_SIZE,
};
use crate::base::error::{Error, ErrorKind};
use crate::engine::parse::{Extent, parse_root};
use crate::engine::reflect::content_of;
use crate::engine::route::Purpose;
use crate::io::stream::read_all;

impl Conversion<'_, '_> {
    /// Parses one document, and writes its infoset.
    pub fn parse_to_infoset(
        &mut self,
        input: &mut dyn Read,
        sink: &mut InfosetSink<'_>,
    ) -> Result<(), Error> {
        let division = Division {
            part_size: TEXT_PART_SIZE,
            threads: 1,
            lend_sink: &|_| {},
        };
        self.parse(input, sink, division)
    }

    /// Parses one document on so many threads at most, and gives its records to a writer of `format`.
    pub fn parse_records(
        &mut self,
        input: &mut dyn Read,
        format: &dyn RecordFormat,
        writer: &mut dyn RecordWriter,
        threads: usize,
    ) -> Result<(), Error> {
        let records = self.records;
        let division = Division {
            part_size: format.part_size(),
            threads,
            lend_sink: &|lend| lend(&mut RecordSink::new(records, &mut *format.part_writer())),
        };
        self.parse(input, &mut RecordSink::new(records, writer), division)
    }

    /// Parses one document.
    pub(crate) fn parse(
        &mut self,
        input: &mut dyn Read,
        sink: &mut dyn Sink,
        division: Division<'_>,
    ) -> Result<(), Error> {
        let must_stream = self.skips_errors || sink.has_columns();
        let (start, route) = self.start(input, Purpose::Parse, must_stream)?;
        let input = &mut start.as_slice().chain(input);
        let not_streamed = match route {
            Ok(route) => return self.parse_items(&route, input, sink, division),
            Err(reason) => reason,
        };
        self.parse_whole(input, sink, &not_streamed)
            .map_err(|mut error| {
                if self.skips_errors && error.kind() == ErrorKind::Parse {
                    error.add_note(format!("no record can be skipped: {not_streamed}"));
                }
                error
            })
    }

    fn parse_whole(
        &mut self,
        input: &mut dyn Read,
        sink: &mut dyn Sink,
        not_streamed: &str,
    ) -> Result<(), Error> {
        let data = &read_all(input, &self.options.limits).map_err(|mut error| {
            if error.kind() == ErrorKind::Limit {
                error.add_note(not_streamed);
            }
            error
        })?;
        let (plan, mut document) = (self.root.plan(), self.root.place());
        match parse_root(
            data,
            Some(data),
            self.options,
            Extent::Whole,
            plan,
            &mut *document,
        ) {
            Ok((_, findings)) => self.findings(findings)?,
            Err(error) if error.byte_offset().is_none() => return Err(error),
            Err(error) => {
                return (self.notify)(Notice::Excerpt(error.excerpt(data))).and(Err(error));
            }
        }
        (self.notify)(Notice::Converted(1))?;
        sink.document(content_of(&*document)?)
    }

    /// Parses one document after another.
    #[cfg(feature = "converter")]
    pub(crate) fn parse_each(
        &mut self,
        input: &mut dyn Read,
        sink: &mut dyn Sink,
    ) -> Result<(), Error> {
        let root = self.root;
        let mut messages = crate::io::stream::RawMessages::new(root.plan(), self.options.clone());
        if self.skips_errors {
            messages.skip_errors();
        }
        while let Some(read) = messages.next(input, &mut |attempt| {
            let (data, mut message) = (attempt.data, root.place());
            let (options, extent) = (attempt.options, attempt.extent);
            let parsed = parse_root(
                data,
                Some(data),
                options,
                extent,
                root.plan(),
                &mut *message,
            );
            match attempt.judge(parsed) {
                true => sink.document(content_of(&*message)?),
                false => Ok(()),
            }
        }) {
            self.findings(messages.findings.drain(..))?;
            (self.notify)(Notice::Converted(read.is_ok().into()))?;
            self.unless_skipped(read)?;
        }
        Ok(())
    }

    /// Passes on an error that ends the conversion, and only tells of one that cost a record.
    pub(super) fn unless_skipped(&mut self, outcome: Result<(), Error>) -> Result<(), Error> {
        match outcome {
            Err(error) if error.skipped().is_some() => (self.notify)(Notice::Skipped(error)),
            outcome => outcome,
        }
    }
}
