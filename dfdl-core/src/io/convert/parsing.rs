//! From data to a sink.

use std::io::Read;

use super::{Conversion, InfosetSink, Notice, Sink, with_array};
use crate::base::error::{Error, ErrorKind};
use crate::engine::parse::{Extent, parse_root};
use crate::engine::reflect::content_of;
use crate::engine::route::{Purpose, Route};
use crate::io::stream::{Batch, RawItems, read_all};

impl Conversion<'_, '_> {
    /// Parses one document, and writes its infoset.
    pub fn parse_to_infoset(
        &mut self,
        input: &mut dyn Read,
        sink: &mut InfosetSink<'_>,
    ) -> Result<(), Error> {
        self.parse(input, Some(sink))
    }

    /// Parses one document.
    pub(crate) fn parse(
        &mut self,
        input: &mut dyn Read,
        sink: Option<&mut (dyn Sink + '_)>,
    ) -> Result<(), Error> {
        let (start, route) = self.start(input, Purpose::Parse)?;
        let input = &mut start.as_slice().chain(input);
        let not_streamed = match route {
            Ok(route) => return self.parse_items(&route, input, sink),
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
        sink: Option<&mut (dyn Sink + '_)>,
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
        sink.map_or(Ok(()), |sink| sink.document(content_of(&*document)?))
    }

    fn parse_items(
        &mut self,
        route: &Route,
        input: &mut dyn Read,
        sink: Option<&mut (dyn Sink + '_)>,
    ) -> Result<(), Error> {
        let root = self.root;
        let (mut header, mut document) = (root.place(), root.place());
        let mut items = RawItems::start(route, input, self.options.clone(), &mut *header)?;
        if self.skips_errors {
            items.skip_errors();
        }
        let header = content_of(&*header)?;
        let mut sink = sink.map(|sink| sink.header(route, header)).transpose()?;
        while items.has_more() {
            let mut count = 0;
            let take = &mut |batch: Batch<'_, '_>| {
                let mut batch = Some(batch);
                with_array(root, route, &mut |slot| {
                    count = batch.take().map_or(0, |batch| batch.parse_borrowed(slot));
                    let Some(sink) = &mut sink else { return Ok(()) };
                    (0..count).try_for_each(|index| sink.item(slot.get(index)))
                })
            };
            let advanced = items.advance(input, header, take, &mut *document);
            self.findings(items.take_findings())?;
            (self.notify)(Notice::Converted(count as u64))?;
            self.unless_skipped(advanced)?;
        }
        sink.map_or(Ok(()), |mut sink| sink.trailer(content_of(&*document)?))
    }

    /// Parses one document after another.
    #[cfg(feature = "converter")]
    pub(crate) fn parse_each(
        &mut self,
        input: &mut dyn Read,
        mut sink: Option<&mut (dyn Sink + '_)>,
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
            match (attempt.judge(parsed), &mut sink) {
                (true, Some(sink)) => sink.document(content_of(&*message)?),
                _ => Ok(()),
            }
        }) {
            self.findings(messages.findings.drain(..))?;
            (self.notify)(Notice::Converted(read.is_ok().into()))?;
            self.unless_skipped(read)?;
        }
        Ok(())
    }

    /// Passes on an error that ends the conversion, and only tells of one that cost a record.
    fn unless_skipped(&mut self, outcome: Result<(), Error>) -> Result<(), Error> {
        match outcome {
            Err(error) if error.skipped().is_some() => (self.notify)(Notice::Skipped(error)),
            outcome => outcome,
        }
    }
}
