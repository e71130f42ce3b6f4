//! Reading an input in parts that start and end between items.

use std::io::{self, Read};

use super::streaming::{Streaming, part_end};
use crate::engine::route::Cutting;
use crate::io::stream::{Cut, Found, RawItems};

/// How many bytes must follow a cut. The parser looks at them to end the last item before it.
/// This also keeps cuts out of a trailer, whose lines can look like items.
pub(super) const LOOKAHEAD: usize = 16 << 10;

/// An input to which data can be given back.
pub(super) struct Rewindable<'r> {
    input: &'r mut dyn Read,
    given_back: io::Cursor<Vec<u8>>,
    /// The end or the error that reading ahead has come to, for when the parser gets there.
    stop: Option<io::Result<()>>,
}

impl<'r> Rewindable<'r> {
    pub fn new(input: &'r mut dyn Read) -> Self {
        Self {
            input,
            given_back: io::Cursor::default(),
            stop: None,
        }
    }

    pub fn give_back(&mut self, mut data: Vec<u8>) {
        let position = self.given_back.position() as usize;
        data.extend_from_slice(&self.given_back.get_ref()[position..]);
        self.given_back = io::Cursor::new(data);
    }

    /// Reads into `data` from `filled` up to `len`, and tells whether the input had so much.
    fn read_ahead(&mut self, data: &mut Vec<u8>, mut filled: usize, len: usize) -> bool {
        data.resize(len.max(filled), 0);
        while filled < data.len() {
            match self.read(&mut data[filled..]) {
                Ok(0) => break,
                Ok(count) => filled += count,
                Err(error) if error.kind() == io::ErrorKind::Interrupted => {}
                Err(error) => {
                    self.stop = Some(Err(error));
                    break;
                }
            }
        }
        data.truncate(filled);
        filled >= len
    }

    /// The error that reading ahead has come to.
    pub fn check(&mut self) -> io::Result<()> {
        self.stop.take_if(|stop| stop.is_err()).unwrap_or(Ok(()))
    }
}

impl Read for Rewindable<'_> {
    fn read(&mut self, into: &mut [u8]) -> io::Result<usize> {
        let count = self.given_back.read(into)?;
        if count > 0 || into.is_empty() {
            return Ok(count);
        }
        self.check()?;
        // A terminal would wait for more after its end.
        let count = match self.stop {
            Some(_) => 0,
            None => self.input.read(into)?,
        };
        self.stop = (count == 0).then_some(Ok(()));
        Ok(count)
    }
}

/// The items between two cuts.
pub(super) struct Part {
    pub from: Cut,
    pub to: Cut,
    /// From the first cut on, with some of what follows the second.
    pub data: Vec<u8>,
}

pub(super) struct Cutter<'t, 's, 'c> {
    pub stream: &'t Streaming<'s, 'c>,
    pub cutting: &'t Cutting<'c>,
    pub part_size: u64,
    /// The most bytes of one part.
    pub longest: usize,
    /// Where the next part starts.
    pub at: Cut,
    /// What has been read from there on.
    pub data: Vec<u8>,
}

impl<'c> Cutter<'_, '_, 'c> {
    /// Reads the next part, unless the input ends near it or the end of an item cannot be found.
    /// `items` is left anywhere. The memory of `spare` is used again.
    pub fn next(
        &mut self,
        (items, input): (&mut RawItems<'c>, &mut Rewindable<'_>),
        mut spare: Vec<u8>,
    ) -> Option<Part> {
        let (from, until) = (self.at, part_end(self.at.offset, self.part_size));
        let mut wanted = (until - from.offset) as usize + 2 * LOOKAHEAD;
        // Old bytes are read over, since clearing them is slow while another core has them cached.
        let mut filled = self.data.len();
        spare.resize(spare.len().max(filled), 0);
        spare[..filled].copy_from_slice(&self.data);
        let mut rest = std::mem::replace(&mut self.data, spare);
        let (to, len) = loop {
            let has_more = input.read_ahead(&mut self.data, filled, wanted.min(self.longest));
            filled = self.data.len();
            let found = items.with_data(from, &mut self.data, |items| {
                items.find_cut(self.stream.header, self.cutting, until)
            });
            match found {
                Found::Cut(to) => {
                    let len = (to.offset - from.offset) as usize;
                    if len + LOOKAHEAD <= self.data.len() {
                        break (to, len);
                    }
                }
                Found::NeedsMore => {}
                Found::Nothing => return None,
            }
            if !has_more || wanted >= self.longest {
                return None;
            }
            wanted *= 2;
        };
        rest.clear();
        rest.extend_from_slice(&self.data[len..]);
        self.at = to;
        let data = std::mem::replace(&mut self.data, rest);
        Some(Part { from, to, data })
    }
}
