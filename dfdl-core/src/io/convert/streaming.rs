//! Converting the items of a streamed array, one part of the input after another.

use std::io::Read;

use super::{Conversion, ItemSink, Notice, with_array};
use crate::base::error::Error;
use crate::engine::parse::FixedLayout;
use crate::engine::reflect::content_of;
use crate::engine::route::Route;
use crate::io::stream::{Batch, RawItems};
use crate::state::view::{Content, View};

/// How many values are held at once where each goes to columns as it comes. With more, the
/// allocator finds none of their memory in its caches.
const FEW: usize = 16;

/// A document whose header has been parsed.
pub(super) struct Streaming<'s, 'c> {
    pub route: &'s Route<'c>,
    pub header: Content<'s>,
    /// Present where the items are the records, and can be read by columns.
    pub layout: Option<&'s FixedLayout<'c>>,
}

/// The offset at which a part ends that holds `offset`. An item belongs to the part in which it
/// starts, so the parts are the same however many threads there are.
pub(super) fn part_end(offset: u64, part_size: u64) -> u64 {
    (offset / part_size + 1) * part_size
}

impl<'c> Conversion<'_, 'c> {
    /// Parses the header, and lends the stream that follows it.
    pub(super) fn with_stream<T, R: Read + ?Sized>(
        &mut self,
        route: &Route<'c>,
        mut input: &mut R,
        use_stream: impl FnOnce(
            &mut Self,
            &Streaming<'_, 'c>,
            &mut RawItems<'c>,
            &mut R,
        ) -> Result<T, Error>,
    ) -> Result<T, Error> {
        let mut header = self.root.place();
        let mut items = RawItems::start(route, &mut input, self.options.clone(), &mut *header)?;
        if self.skips_errors {
            items.skip_errors();
        }
        let layout = (self.records.is_array_of(route))
            .then(|| FixedLayout::of(route, self.options))
            .flatten();
        let stream = Streaming {
            route,
            header: content_of(&*header)?,
            layout: layout.as_ref(),
        };
        use_stream(self, &stream, &mut items, input)
    }

    /// Converts the items that start before `limit`, and gives how many were good. If the array
    /// ends first, the sink gets the trailer too.
    pub(super) fn convert_part(
        &mut self,
        stream: &Streaming<'_, 'c>,
        (items, input): (&mut RawItems<'c>, &mut dyn Read),
        limit: u64,
        sink: &mut dyn ItemSink,
    ) -> Result<u64, Error> {
        let (mut document, mut converted) = (self.root.place(), 0);
        items.set_limit(limit);
        while items.has_more() && !items.is_at_limit() {
            let mut count = 0;
            let take = &mut |batch: Batch<'_, '_>| {
                count = self.convert_batch(stream, batch, sink)? as u64;
                Ok(())
            };
            let advanced = items.advance(input, stream.header, take, &mut *document);
            self.findings(items.take_findings())?;
            (self.notify)(Notice::Converted(count))?;
            self.unless_skipped(advanced)?;
            converted += count;
        }
        if !items.has_more() {
            sink.trailer(content_of(&*document)?)?;
        }
        Ok(converted)
    }

    fn convert_batch(
        &self,
        stream: &Streaming<'_, 'c>,
        mut batch: Batch<'_, '_>,
        sink: &mut dyn ItemSink,
    ) -> Result<usize, Error> {
        let (mut count, has_columns) = (0, sink.writer().columns().is_some());
        if let (Some(layout), Some(columns)) = (stream.layout, sink.writer().columns()) {
            count = batch.parse_blocks(layout, &mut |block| columns.block(block));
            if count > 0 {
                return Ok(count);
            }
        }
        // Blocks leave only an item that is bad or not yet whole, and can go on after it.
        let most = stream.layout.map_or(FEW, |_| 1);
        let mut batch = Some(batch);
        with_array(self.root, stream.route, &mut |slot| {
            let Some(batch) = batch.take() else {
                return Ok(());
            };
            if has_columns {
                count = batch.parse_each(slot, most, &mut |item| add_or_refuse(sink, item));
                return Ok(());
            }
            count = batch.parse_borrowed(slot);
            (0..count).try_for_each(|index| sink.item(slot.get(index)))
        })?;
        Ok(count)
    }
}

/// Gives a sink that has columns all the records of an item, or none of them.
fn add_or_refuse(sink: &mut dyn ItemSink, item: View<'_>) -> Result<(), Error> {
    let rows = sink.writer().columns().map_or(0, |columns| columns.rows());
    sink.item(item).inspect_err(|_| {
        if let Some(columns) = sink.writer().columns() {
            columns.truncate(rows);
        }
    })
}
