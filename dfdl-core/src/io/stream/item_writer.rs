//! Writing the items of one large array.

use std::io::Write;
use std::marker::PhantomData;

use crate::base::error::{Error, ErrorKind, Finding};
use crate::engine::reflect::DfdlUnparse;
use crate::engine::route::{Purpose, Route, with_count};
use crate::engine::unparse::{Entered, Unparser};
use crate::state::options::Options;
use crate::state::view::{Content, Fields, View};

/// How many bytes gather before they go to the writer.
const CHUNK: u64 = 64 << 10;

/// What [`ItemWriter`] does, for any types.
pub(crate) struct RawItemWriter<'p> {
    route: Route<'p>,
    /// The unparser between calls, until one fails.
    unparser: Option<Unparser>,
    entered: Vec<Entered>,
    count: usize,
}

impl<'p> RawItemWriter<'p> {
    /// Unparses what comes before the array.
    pub fn start(route: Route<'p>, options: &Options, header: Content<'_>) -> Result<Self, Error> {
        let mut unparser = Unparser::new(header.group, &mut Vec::new(), options)?;
        let entered = unparser.passes(|unparser| unparser.header(&route.levels, header))?;
        let unparser = Some(unparser);
        Ok(Self {
            route,
            unparser,
            entered,
            count: 0,
        })
    }

    fn resume(
        &mut self,
        write: impl FnOnce(&mut Unparser, &Route, &mut Vec<Entered>) -> Result<(), Error>,
    ) -> Result<Vec<Finding>, Error> {
        let mut unparser = self
            .unparser
            .take()
            .ok_or_else(|| Error::new(ErrorKind::Unparse, "the stream has already failed"))?;
        unparser.run.lengths.forget();
        unparser.run.calculations.forget();
        unparser.run.variables.forget();
        write(&mut unparser, &self.route, &mut self.entered)?;
        let findings = std::mem::take(&mut unparser.run.findings);
        self.unparser = Some(unparser);
        Ok(findings)
    }

    /// Writes the next item, which `item` gives for any member and index.
    pub fn write(
        &mut self,
        writer: &mut dyn Write,
        header: Content<'_>,
        item: &dyn Fields,
    ) -> Result<Vec<Finding>, Error> {
        let index = self.count;
        self.count += 1;
        self.resume(|unparser, route, entered| {
            let separators = unparser
                .passes(|unparser| unparser.item_at(&route.levels, entered, header, index, item))?;
            let Some(entered) = entered.last_mut() else {
                return Ok(());
            };
            entered.separators = separators;
            if unparser.out.len() >= 8 * CHUNK {
                unparser.drain(entered, |bytes| writer.write_all(bytes))?;
            }
            Ok(())
        })
    }

    /// Writes what follows the array in `document`, and flushes.
    pub fn finish(
        mut self,
        writer: &mut dyn Write,
        document: Content<'_>,
    ) -> Result<Vec<Finding>, Error> {
        let count = self.count;
        self.resume(|unparser, route, entered| {
            unparser.passes(|unparser| {
                with_count(&route.levels, document, count, &mut |document| {
                    unparser.trailer(&route.levels, entered, document, count)
                })
            })?;
            unparser.run.check_bindings()?;
            writer.write_all(unparser.out.as_bytes())?;
            Ok(writer.flush()?)
        })
    }
}

struct Each<'v>(Content<'v>);

impl Fields for Each<'_> {
    fn count(&self, _member: usize) -> usize {
        usize::MAX
    }

    fn get(&self, _member: usize, _index: usize) -> View<'_> {
        View::Complex(self.0)
    }
}

/// Writes a document with one large array, an item at a time.
///
/// The array is the one that [`Items`](super::Items) reads. Nothing before it may be calculated
/// from it, and what follows it may use only the number of its items. Output is buffered, and complete only after [`ItemWriter::finish`].
///
/// ```
/// use dfdl_core::{Dfdl, stream::ItemWriter};
///
/// #[derive(Dfdl)]
/// #[dfdl(separator = "%NL;", separator_position = "postfix")]
/// struct Table {
///     title: String,
///     rows: Vec<Row>,
/// }
///
/// #[derive(Dfdl)]
/// struct Row {
///     total: u32,
/// }
///
/// let header = Table { title: "totals".into(), rows: Vec::new() };
/// let mut rows = ItemWriter::new(Vec::new(), header)?;
/// for total in [7, 42] {
///     rows.write(&Row { total })?;
/// }
/// assert_eq!(rows.finish()?.0, b"totals\n7\n42\n");
/// # Ok::<(), dfdl_core::Error>(())
/// ```
pub struct ItemWriter<Doc, Item, W> {
    writer: W,
    raw: RawItemWriter<'static>,
    document: Doc,
    item: PhantomData<fn(&Item)>,
}

impl<Doc: DfdlUnparse, Item: DfdlUnparse, W: Write> ItemWriter<Doc, Item, W> {
    /// Starts a document whose array is empty, with the default options.
    pub fn new(writer: W, header: Doc) -> Result<Self, Error> {
        Self::with_options(writer, header, Options::new())
    }

    /// Starts a document whose array is empty.
    pub fn with_options(writer: W, header: Doc, options: Options) -> Result<Self, Error> {
        let route = Route::to_items(Doc::plan(), Item::plan(), Purpose::Unparse)?;
        route.check_empty(Content::of(&header))?;
        let raw = RawItemWriter::start(route, &options, Content::of(&header))?;
        Ok(Self {
            writer,
            raw,
            document: header,
            item: PhantomData,
        })
    }

    /// Writes the next item, and gives the findings since the last. After an error, nothing more can be written.
    pub fn write(&mut self, item: &Item) -> Result<Vec<Finding>, Error> {
        self.raw.write(
            &mut self.writer,
            Content::of(&self.document),
            &Each(Content::of(item)),
        )
    }

    /// The document, to set the fields after the array, such as totals. Those before it are already written.
    pub fn trailer_mut(&mut self) -> &mut Doc {
        &mut self.document
    }

    /// Writes what follows the array, and gives back the writer with the last findings.
    pub fn finish(mut self) -> Result<(W, Vec<Finding>), Error> {
        self.raw.route.check_empty(Content::of(&self.document))?;
        let findings = self
            .raw
            .finish(&mut self.writer, Content::of(&self.document))?;
        Ok((self.writer, findings))
    }
}
