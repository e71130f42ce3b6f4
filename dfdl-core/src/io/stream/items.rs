//! Reading the items of one large array.

use std::collections::VecDeque;
use std::io::Read;

use super::RawItems;
use crate::base::error::{Error, ErrorKind, Finding};
use crate::engine::reflect::{Complex, DfdlParse, Many, One};
use crate::engine::route::{Purpose, Route};
use crate::state::options::Options;
use crate::state::view::Content;

/// An iterator over the items of one large array in a document, such as the packets of a capture.
///
/// The array is the first `Vec<Item>` that lies in required, ordered sequences with no length or
/// layer of their own. Expressions in the items see the header. Those after the array may count its
/// items, and no other may refer to it. The iterator ends only once the rest of the document has parsed, so that data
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
    raw: RawItems<'static>,
    document: Doc,
    ready: VecDeque<Item>,
}

impl<Doc: DfdlParse<'static>, Item: DfdlParse<'static>, R: Read> Items<Doc, Item, R> {
    /// Reads the header, with the default options.
    pub fn new(reader: R) -> Result<Self, Error> {
        Self::with_options(reader, Options::new())
    }

    /// Reads the header. [`Options::bit_len`] does not apply.
    pub fn with_options(mut reader: R, options: Options) -> Result<Self, Error> {
        let mut header = One::<Doc, Complex>::empty();
        let raw = RawItems::start(
            &Route::to_items(Doc::plan(), Item::plan(), Purpose::Parse)?,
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
        })
    }

    /// Goes on after a bad item: its error has [`Error::skipped`], and more items follow it.
    ///
    /// The next item is found by a fixed size, a length, or a separator or terminator. Where the
    /// format has none of those, the error says so and ends the stream. With validation on, an
    /// invalid item is skipped too.
    #[must_use]
    pub fn skip_errors(mut self) -> Self {
        self.raw.skip_errors();
        self
    }

    /// The document with its array empty. Until the iterator ends, the fields after the array are
    /// placeholders.
    pub fn header(&self) -> &Doc {
        &self.document
    }

    /// Takes the findings so far, which may run some items ahead of the iterator.
    pub fn take_findings(&mut self) -> Vec<Finding> {
        self.raw.take_findings()
    }

    /// Reads past any items that are left, and gives the document with its array empty.
    pub fn finish(mut self) -> Result<Doc, Error> {
        self.try_for_each(|item| item.map(drop))?;
        if self.raw.is_finished() {
            Ok(self.document)
        } else {
            Err(Error::new(
                ErrorKind::Parse,
                "the stream has already failed",
            ))
        }
    }

    #[inline(never)]
    fn refill(&mut self) -> Result<(), Error> {
        let (mut slot, mut whole) = (Many::<Item, Complex>::empty(), One::<Doc, Complex>::empty());
        // A large allocation for each batch would make the allocator merge the items' small ones.
        slot.done.items = std::mem::take(&mut self.ready).into();
        let advanced = self.raw.advance(
            &mut self.reader,
            Content::of(&self.document),
            &mut |batch| {
                let count = batch.parse_owned(&mut slot);
                slot.done.items.truncate(count);
                Ok(())
            },
            &mut whole,
        );
        self.ready = slot.done.items.into();
        if let Some(document) = whole.value.filter(|_| self.raw.is_finished()) {
            self.document = document;
        }
        advanced
    }
}

impl<Doc: DfdlParse<'static>, Item: DfdlParse<'static>, R: Read> Iterator for Items<Doc, Item, R> {
    type Item = Result<Item, Error>;

    #[inline]
    fn next(&mut self) -> Option<Self::Item> {
        if self.ready.is_empty()
            && self.raw.has_more()
            && let Err(error) = self.refill()
        {
            return Some(Err(error));
        }
        self.ready.pop_front().map(Ok)
    }
}
