//! One run of `parse` or `unparse`.

use std::cell::RefCell;
use std::io::{self, BufRead, BufReader, Read, Write};

use super::arguments::{InfosetType, Job};
use super::{Tally, large};
use crate::infoset::{Format, Reader, Writer};
use crate::stream::{Messages, Route, read_all};
use crate::{Dfdl, DfdlParse, DfdlUnparse, Error, ErrorKind, Options};

/// An input of up to this size is converted whole, so that a failure writes nothing at all.
const SMALL: u64 = 1 << 20;

pub(super) struct Conversion<'c> {
    pub job: &'c Job,
    pub options: &'c Options,
    pub output: &'c mut dyn Write,
    pub tally: &'c mut Tally,
    /// The data around a parse error, where it is at hand.
    pub excerpt: Option<String>,
}

impl Conversion<'_> {
    fn format(&self) -> Option<Format> {
        match self.job.infoset_type {
            InfosetType::Xml => Some(Format::Xml),
            InfosetType::Json => Some(Format::Json),
            InfosetType::Null => None,
        }
    }

    pub fn parse<T: for<'a> DfdlParse<'a>>(&mut self, input: &mut dyn Read) -> Result<(), Error> {
        let writer = |format| {
            Writer::new(format)
                .indented(!self.job.compact)
                .limits(self.options.limits)
        };
        let writer = self.format().map(writer);
        if self.job.stream {
            return self.parse_each::<T>(input, writer);
        }
        let (start, route) = start_and_route::<T>(input)?;
        let mut input = start.as_slice().chain(input);
        if let Some(Ok(route)) = &route {
            let walker = writer.map(|writer| writer.walker(Some(self.output)));
            return large::parse::<T>(route, &mut input, walker, self.options, self.tally);
        }
        let data = read_all(input, &self.options.limits).map_err(|mut error| {
            if error.kind() == ErrorKind::Limit {
                error.add_note(match route {
                    Some(Err(reason)) => format!("the input cannot be streamed, because {reason}"),
                    _ => "an input of up to 1 MiB is not streamed".to_owned(),
                });
            }
            error
        })?;
        let parsed = T::from_dfdl_with(&data, self.options).inspect_err(|error| {
            self.excerpt = error.byte_offset().map(|_| error.excerpt(&data));
        })?;
        self.tally.add(parsed.findings);
        writer.map_or(Ok(()), |writer| {
            writer.write(&parsed.value, &mut *self.output)
        })
    }

    fn parse_each<T: for<'a> DfdlParse<'a>>(
        &mut self,
        input: &mut dyn Read,
        writer: Option<Writer>,
    ) -> Result<(), Error> {
        let output = &RefCell::new(&mut *self.output as &mut dyn Write);
        let mut messages =
            Messages::<T, _>::with_options(FlushFirst { input, output }, self.options.clone());
        let mut between = &b""[..];
        while let Some(message) = messages.next().transpose()? {
            self.tally.add(messages.findings().iter().cloned());
            if let Some(writer) = writer {
                output
                    .borrow_mut()
                    .write_all(std::mem::replace(&mut between, b"\0"))?;
                writer.write(&message, &mut *output.borrow_mut())?;
            }
        }
        Ok(())
    }

    pub fn unparse<T: for<'a> DfdlParse<'a>>(&mut self, input: &mut dyn Read) -> Result<(), Error> {
        let reader = Reader::new(self.format().unwrap_or(Format::Xml)).limits(self.options.limits);
        if self.job.stream {
            return self.unparse_each::<T>(input, reader);
        }
        let (start, route) = start_and_route::<T>(input)?;
        if self.format() == Some(Format::Xml) && start.trim_ascii_start().starts_with(b"{") {
            return Err(Error::new(
                ErrorKind::Infoset,
                "the infoset looks like JSON; add `-I json`",
            ));
        }
        let mut input = start.as_slice().chain(input);
        if let Some(Ok(route)) = &route {
            return large::unparse::<T>(
                route,
                reader,
                &mut input,
                self.output,
                self.options,
                self.tally,
            );
        }
        let findings = reader
            .read_from::<T>(input)?
            .write_dfdl(&mut *self.output, self.options)?;
        self.tally.add(findings);
        Ok(())
    }

    fn unparse_each<T: for<'a> DfdlParse<'a>>(
        &mut self,
        input: &mut dyn Read,
        reader: Reader<'_>,
    ) -> Result<(), Error> {
        let output = &RefCell::new(&mut *self.output as &mut dyn Write);
        let mut input = BufReader::new(FlushFirst { input, output });
        let (mut infoset, limit) = (Vec::new(), self.options.limits.stream_buffer as u64);
        while input
            .by_ref()
            .take(limit.saturating_add(1))
            .read_until(0, &mut infoset)?
            > 0
        {
            if infoset.len() as u64 > limit {
                return Err(Error::new(
                    ErrorKind::Limit,
                    "one infoset is larger than `Limits::stream_buffer`",
                ));
            }
            infoset.pop_if(|last| *last == 0);
            if !infoset.trim_ascii().is_empty() {
                let message: T = reader.read(&infoset)?;
                self.tally
                    .add(message.write_dfdl(&mut *output.borrow_mut(), self.options)?);
            }
            infoset.clear();
        }
        Ok(())
    }
}

/// Reads the start of the input and, if there is more, finds the array to stream or why there is none.
fn start_and_route<T: DfdlUnparse>(
    input: &mut dyn Read,
) -> io::Result<(Vec<u8>, Option<Result<Route, String>>)> {
    let mut start = Vec::new();
    let is_large = input.take(SMALL + 1).read_to_end(&mut start)? as u64 > SMALL;
    Ok((start, is_large.then(|| Route::to_largest(T::plan()))))
}

/// An input that flushes the output before it waits, so that a live source is converted as it comes.
struct FlushFirst<'f, 'w> {
    input: &'f mut dyn Read,
    output: &'f RefCell<&'w mut dyn Write>,
}

impl Read for FlushFirst<'_, '_> {
    fn read(&mut self, into: &mut [u8]) -> io::Result<usize> {
        self.output.borrow_mut().flush()?;
        self.input.read(into)
    }
}
