//! Cutting a file into partitions, which other processes convert each by itself.

use std::io::{Read, Seek, SeekFrom};

use super::cutter::{Cutter, LOOKAHEAD, Rewindable};
use super::streaming::part_end;
use super::{Conversion, RecordFormat, RecordSink, RecordWriter, Sink};
use crate::base::error::{Error, ErrorKind};
use crate::engine::route::Purpose;
use crate::io::stream::Cut;

/// How many bytes are searched for cuts at once.
const LONGEST_STEP: u64 = 1 << 20;

impl Conversion<'_, '_> {
    /// Cuts about `spacing` bytes apart in a file of `size` bytes. There are none where the format
    /// cannot be cut, and none after a record whose end cannot be found.
    ///
    /// Of a file of fixed records, only the header is read.
    pub fn cuts(
        &mut self,
        input: &mut dyn Read,
        size: u64,
        spacing: u64,
    ) -> Result<Vec<Cut>, Error> {
        let route = self.records.route(self.root.plan(), Purpose::Parse).ok();
        let route = route.filter(|_| spacing > 0 && size > spacing);
        let Some((cutting, route)) = route.and_then(|route| Some((route.cutting().ok()?, route)))
        else {
            return Ok(Vec::new());
        };
        let mut cuts = Vec::new();
        let found = self.with_stream(&route, input, |conversion, stream, items, input| {
            let Some(first) = items.here() else {
                return Ok(());
            };
            if let Some(stride) = cutting.stride {
                let last = size.saturating_sub(first.offset + LOOKAHEAD as u64) / stride;
                let each = spacing.div_ceil(stride);
                let counts = (each..=last.min(items.room())).step_by(each as usize);
                cuts.extend(counts.map(|count| Cut {
                    offset: first.offset + count * stride,
                    count,
                    line_column: None,
                    separator: 0,
                }));
                return Ok(());
            }
            let mut cutter = Cutter {
                stream,
                cutting: &cutting,
                part_size: spacing.min(LONGEST_STEP),
                longest: conversion.options.limits.stream_buffer,
                at: first,
                data: items.pending().to_vec(),
            };
            let (input, mut spare) = (&mut Rewindable::new(input), Vec::new());
            while let Some(part) = cutter.next((items, input), spare) {
                if part.to.offset >= part_end(part.from.offset, spacing) {
                    cuts.push(part.to);
                }
                spare = part.data;
            }
            Ok(input.check()?)
        });
        match found {
            Err(error) if error.kind() == ErrorKind::Io => Err(error),
            // A bad header is reported when the file is converted.
            _ => Ok(cuts),
        }
    }

    /// Converts the records between two cuts, where `None` is the start or the end of the file.
    pub fn parse_partition(
        &mut self,
        file: &mut (impl Read + Seek),
        (from, to): (Option<Cut>, Option<Cut>),
        format: &dyn RecordFormat,
        writer: &mut dyn RecordWriter,
    ) -> Result<(), Error> {
        if from.or(to).is_none() {
            return self.parse_records(file, format, writer, 1);
        }
        let route = self.records.route(self.root.plan(), Purpose::Parse);
        let route = &route.map_err(|reason| Error::new(ErrorKind::SchemaDefinition, reason))?;
        let (mut sink, end) = (
            RecordSink::new(self.records, writer),
            to.map(|cut| cut.offset),
        );
        self.with_stream(route, file, |conversion, stream, items, file| {
            let sink = &mut *sink.header(route, stream.header)?;
            if let Some(cut) = from {
                sink.start_in_array()?;
                items.jump(cut);
                file.seek(SeekFrom::Start(cut.offset))?;
            }
            while items.has_more() && end.is_none_or(|end| items.offset() < end) {
                let limit = part_end(items.offset(), format.part_size());
                let limit = limit.min(end.unwrap_or(u64::MAX));
                conversion.convert_part(stream, (items, file), limit, sink)?;
                sink.writer().drain()?;
            }
            // Skipping a record takes the separator after it too.
            let reached = |cut: &Cut| match items.place() {
                Some((offset, _)) => offset == cut.offset,
                None => items.has_more() && items.offset() == cut.offset + cut.separator,
            };
            match to.filter(|cut| !reached(cut)) {
                None => Ok(()),
                Some(cut) => {
                    let message =
                        "the file was cut here, where no record ends; read it as one partition";
                    Err(Error::new(ErrorKind::Parse, message)
                        .at(String::new(), Some(8 * cut.offset)))
                }
            }
        })
    }
}
