//! Reading the items of one large array.

use std::collections::VecDeque;
use std::io::Read;

use super::Route;
use super::buffer::Buffer;
use crate::error::{Error, ErrorKind, Finding};
use crate::options::Options;
use crate::parse::{Extent, Inside, Parser};
use crate::plan::BitOrder;
use crate::reflect::{Complex, Content, DfdlParse, Many, One, Slot, Target};
use crate::run::Run;

/// How many items are parsed ahead at most.
const BATCH: usize = 256;

/// What [`Items`] does, for any types.
pub(crate) struct RawItems {
    route: Route,
    buffer: Buffer,
    options: Options,
    /// The parser between calls.
    run: Option<Run>,
    bit: u64,
    bit_order: BitOrder,
    inside: Inside,
    is_past_items: bool,
    /// Why the array ended.
    stop: Option<Error>,
    pub findings: Vec<Finding>,
}

impl RawItems {
    /// Parses up to the array, into `header`.
    pub fn start(
        route: Route,
        reader: &mut dyn Read,
        options: Options,
        header: &mut dyn Target<'static>,
    ) -> Result<Self, Error> {
        let (root, options) = (
            route.levels[0].group,
            Options {
                bit_len: None,
                ..options
            },
        );
        let mut buffer = Buffer::new(root);
        loop {
            let extent = if buffer.ended {
                Extent::Prefix
            } else {
                Extent::Partial
            };
            let parsed = Parser::for_document(buffer.pending(), None, &options, extent, root)
                .and_then(|mut parser| {
                    let inside =
                        parser.passes(root, |parser| parser.header(&route.levels, header))?;
                    Ok((
                        inside,
                        parser.take_findings(root),
                        parser.pos,
                        parser.bit_order,
                        parser.run,
                    ))
                });
            match parsed {
                Ok((inside, findings, pos, bit_order, run)) => {
                    buffer.consume((pos / 8) as usize);
                    return Ok(Self {
                        route,
                        buffer,
                        options,
                        run: Some(run),
                        bit: pos % 8,
                        bit_order,
                        inside,
                        is_past_items: false,
                        stop: None,
                        findings,
                    });
                }
                Err(error) if error.kind() == ErrorKind::Incomplete => {
                    buffer.fill(reader, &options.limits)?
                }
                Err(error) => return Err(error),
            }
        }
    }

    /// Runs the parser on the pending data, and passes what it took.
    fn resume<T>(
        &mut self,
        parse: impl FnOnce(&mut Parser<'static, '_>, &Route, &mut Inside) -> Result<T, Error>,
    ) -> Result<T, Error> {
        let run = self
            .run
            .take()
            .ok_or_else(|| Error::new(ErrorKind::Parse, "the stream has already failed"))?;
        let mut parser = Parser::new(self.buffer.pending(), None, run);
        (parser.pos, parser.bit_order) = (self.bit, self.bit_order);
        (parser.open, parser.origin) = (!self.buffer.ended, 8 * self.buffer.offset());
        parser.run.starved.set(false);
        parser.run.lengths.forget();
        parser.run.decoded = 0;
        let outcome = parse(&mut parser, &self.route, &mut self.inside)
            .map_err(|error| self.buffer.place(error));
        self.buffer
            .place_findings(std::mem::take(&mut parser.run.findings), &mut self.findings);
        let pos = parser.pos;
        (self.bit, self.bit_order) = (pos % 8, parser.bit_order);
        if outcome
            .as_ref()
            .err()
            .is_none_or(|error| error.kind() == ErrorKind::Incomplete)
        {
            self.run = Some(parser.run);
        }
        self.buffer.consume((pos / 8) as usize);
        outcome
    }

    /// Adds some items to an empty `slot`: none only at the end of the array, or with an error.
    pub fn read(
        &mut self,
        reader: &mut dyn Read,
        header: Content<'_>,
        slot: &mut dyn Slot<'static>,
    ) -> Result<(), Error> {
        while !self.is_past_items && slot.count() == 0 {
            let batch = self.resume(|parser, route, inside| {
                parser.run.depth = route.levels.len();
                let batch = Parser::with_header(None, &route.levels, header, &mut |frame| {
                    parser.plain_items(frame, route.array(), inside, BATCH, slot);
                    // An item that does not end in the buffer is dear, so it waits for its own turn.
                    let general = if slot.count() == 0 { BATCH } else { 0 };
                    for _ in 0..general {
                        if !parser.passes(header.group, |parser| {
                            parser.item(frame, route.array(), inside, slot)
                        })? {
                            return Ok(true);
                        }
                    }
                    Ok(false)
                });
                parser.run.depth = 0;
                batch
            });
            match batch {
                Ok(false) => {}
                Ok(true) => {
                    let stop = self.resume(|parser, route, inside| {
                        Ok(Parser::with_header(
                            None,
                            &route.levels,
                            header,
                            &mut |frame| parser.why_no_item(frame, route.array(), inside, slot),
                        ))
                    })?;
                    (self.is_past_items, self.stop) =
                        (true, stop.map(|stop| self.buffer.place(stop)));
                }
                Err(error) if error.kind() != ErrorKind::Incomplete => return Err(error),
                Err(_) if slot.count() == 0 => self.buffer.fill(reader, &self.options.limits)?,
                Err(_) => {}
            }
        }
        Ok(())
    }

    /// Parses the rest of the input, once all the items are read, into a copy of the header.
    pub fn finish(
        &mut self,
        reader: &mut dyn Read,
        header: Content<'_>,
        document: &mut dyn Target<'static>,
    ) -> Result<(), Error> {
        // What remains is a trailer, or left-over data of which the start is enough to show.
        while !self.buffer.ended
            && self.buffer.pending().len() <= self.options.limits.stream_buffer.min(1 << 20)
        {
            self.buffer.fill(reader, &self.options.limits)?;
        }
        loop {
            let finished = self.resume(|parser, route, inside| {
                let delimiters = parser.run.delimiters.clone();
                let finished = parser.passes(header.group, |parser| {
                    parser.run.delimiters = delimiters.clone();
                    parser.trailer(header.group, &route.levels, inside, header, document)
                });
                parser.run.delimiters = delimiters;
                finished.and_then(|()| parser.run.check_bindings())
            });
            match finished {
                Err(error) if error.kind() == ErrorKind::Incomplete => {
                    self.buffer.fill(reader, &self.options.limits)?
                }
                Err(mut error) => {
                    error.add_farthest(self.stop.take());
                    return Err(error);
                }
                Ok(()) => return Ok(()),
            }
        }
    }
}

/// An iterator over the items of one large array in a document, such as the packets of a capture.
///
/// The array is the first `Vec<Item>` that lies in required, ordered sequences with no length or
/// layer of their own. Expressions in the items see the header, but no expression may refer to the
/// array itself. The iterator ends only once the rest of the document has parsed, so that data
/// that is cut short or left over is an error.
///
/// ```
/// use dfdl_core::{Dfdl, stream::Items};
///
/// #[derive(Dfdl)]
/// #[dfdl(representation = "binary")]
/// struct Log {
///     width: u8,
///     entries: Vec<Entry>,
/// }
///
/// #[derive(Dfdl)]
/// struct Entry {
///     #[dfdl(length = "{ ../../width }")]
///     text: String,
/// }
///
/// let mut entries = Items::<Log, Entry, _>::new(&b"\x03onetwo"[..])?;
/// assert_eq!(entries.header().width, 3);
/// assert_eq!(entries.next().unwrap()?.text, "one");
/// assert_eq!(entries.next().unwrap()?.text, "two");
/// assert!(entries.next().is_none());
/// # Ok::<(), dfdl_core::Error>(())
/// ```
pub struct Items<Doc, Item, R> {
    reader: R,
    raw: RawItems,
    document: Doc,
    ready: VecDeque<Item>,
    /// The error that follows the items that are ready.
    error: Option<Error>,
    is_done: bool,
}

impl<Doc: DfdlParse<'static>, Item: DfdlParse<'static>, R: Read> Items<Doc, Item, R> {
    /// Reads the header, with the default options.
    pub fn new(reader: R) -> Result<Self, Error> {
        Self::with_options(reader, Options::new())
    }

    /// Reads the header. [`Options::bit_len`] does not apply.
    pub fn with_options(mut reader: R, options: Options) -> Result<Self, Error> {
        let mut header = One::<Doc, Complex>::NEW;
        let raw = RawItems::start(
            Route::to_items(Doc::plan(), Item::plan())?,
            &mut reader,
            options,
            &mut header,
        )?;
        let document = header
            .value
            .ok_or_else(|| Error::new(ErrorKind::Parse, "the document has no header"))?;
        Ok(Self {
            reader,
            raw,
            document,
            ready: VecDeque::new(),
            error: None,
            is_done: false,
        })
    }

    /// The document with its array empty. Until the iterator ends, the fields after the array are
    /// placeholders.
    pub fn header(&self) -> &Doc {
        &self.document
    }

    /// Takes the findings so far, which may run some items ahead of the iterator.
    pub fn take_findings(&mut self) -> Vec<Finding> {
        std::mem::take(&mut self.raw.findings)
    }

    /// Reads past any items that are left, and gives the document with its array empty.
    pub fn finish(mut self) -> Result<Doc, Error> {
        self.try_for_each(|item| item.map(drop))?;
        match self.raw.run {
            Some(_) => Ok(self.document),
            None => Err(Error::new(
                ErrorKind::Parse,
                "the stream has already failed",
            )),
        }
    }

    #[inline(never)]
    fn refill(&mut self) -> Result<(), Error> {
        let mut batch = Many::<Item, Complex>::NEW;
        // A large allocation for each batch would make the allocator merge the items' small ones.
        batch.done.items = std::mem::take(&mut self.ready).into();
        let read = self
            .raw
            .read(&mut self.reader, Content::of(&self.document), &mut batch);
        self.ready = batch.done.items.into();
        read?;
        if self.ready.is_empty() {
            let mut whole = One::<Doc, Complex>::NEW;
            self.raw
                .finish(&mut self.reader, Content::of(&self.document), &mut whole)?;
            self.is_done = true;
            if let Some(document) = whole.value {
                self.document = document;
            }
        }
        Ok(())
    }
}

impl<Doc: DfdlParse<'static>, Item: DfdlParse<'static>, R: Read> Iterator for Items<Doc, Item, R> {
    type Item = Result<Item, Error>;

    #[inline]
    fn next(&mut self) -> Option<Self::Item> {
        if self.ready.is_empty() && self.error.is_none() && !self.is_done {
            self.error = self.refill().err();
            self.is_done |= self.raw.run.is_none();
        }
        self.ready
            .pop_front()
            .map(Ok)
            .or_else(|| self.error.take().map(Err))
    }
}
