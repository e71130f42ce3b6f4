//! Places between the items of a streamed array, at which another parser can take over.

use super::buffer::Buffer;
use super::raw_items::{Next, RawItems};
use crate::engine::route::Cutting;
use crate::state::position::Locator;
use crate::state::view::Content;

/// A place between two items, with all that a parser needs to start there.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Cut {
    /// Its offset in the whole input.
    pub offset: u64,
    /// How many items come before it, bad ones too.
    pub count: u64,
    /// The line and the column, from 0, unless the data before it was never read.
    pub line_column: Option<(u64, u64)>,
    /// The length of the separator that the next item starts with, which may be 0.
    pub separator: u64,
}

/// What comes of looking for a cut in the data at hand.
pub(crate) enum Found {
    Cut(Cut),
    NeedsMore,
    /// The end of some item cannot be found.
    Nothing,
}

impl RawItems<'_> {
    /// The offset of the data that is next to be parsed.
    pub fn offset(&self) -> u64 {
        self.buffer.offset()
    }

    /// Items that start at this offset or later are left for when it has been raised.
    pub fn set_limit(&mut self, offset: u64) {
        self.parser.limit = offset;
    }

    /// Whether an item may be next, and the limit holds it back.
    pub fn is_at_limit(&self) -> bool {
        matches!(self.next, Next::Items) && self.offset() >= self.parser.limit
    }

    /// How many more items the array may have.
    pub fn room(&self) -> u64 {
        self.parser.inside.room() as u64
    }

    /// All that has been read, while that is still no more than it took to parse the header.
    pub fn head(&self) -> Vec<u8> {
        self.buffer.held().to_vec()
    }

    /// The offset and the number of items so far, if a parser that jumps there goes on in the same way.
    pub fn place(&self) -> Option<(u64, u64)> {
        let (count, now) = (self.parser.inside.count(), self.parser.inside.checkpoint());
        let is_plain = matches!(self.next, Next::Items)
            && self.parser.bit == 0
            && now.is_like(self.parser.array_start.after(count));
        is_plain.then_some((self.offset(), count as u64))
    }

    /// The same place, as a cut.
    pub fn here(&mut self) -> Option<Cut> {
        self.place().map(|(offset, count)| Cut {
            offset,
            count,
            line_column: self.buffer.line_column(),
            separator: 0,
        })
    }

    /// Goes to a cut, and forgets the pending data and any findings.
    pub fn jump(&mut self, cut: Cut) {
        let state = self.parser.array_start.after(cut.count as usize);
        self.parser.inside.reset(state);
        self.parser.findings.clear();
        (self.parser.bit, self.next) = (0, Next::Items);
        self.buffer = Buffer::at(self.buffer.root, Locator::at(cut.offset, cut.line_column));
    }

    /// Runs `parse` after a jump, on the data from the cut on. More data may follow, but asking for
    /// it is an error.
    pub fn with_data<T>(
        &mut self,
        cut: Cut,
        data: &mut Vec<u8>,
        parse: impl FnOnce(&mut Self) -> T,
    ) -> T {
        self.jump(cut);
        self.buffer.lend(std::mem::take(data));
        let outcome = parse(self);
        *data = self.buffer.take_back();
        outcome
    }

    /// The pending data, for a caller that is about to jump.
    pub fn pending(&self) -> &[u8] {
        self.buffer.pending()
    }

    /// Passes the items that start before an offset, without parsing them.
    pub fn find_cut(&mut self, header: Content<'_>, cutting: &Cutting<'_>, until: u64) -> Found {
        let (passed, taken) = (self.parser).pass_items(&self.buffer, header, cutting, until);
        self.buffer.consume(taken);
        match passed.map(|separator| separator.zip(self.here())) {
            Ok(Some((bits, cut))) => Found::Cut(Cut {
                separator: bits / 8,
                ..cut
            }),
            Ok(None) => Found::Nothing,
            Err(()) => Found::NeedsMore,
        }
    }
}
