//! The input that a stream has read and not yet parsed.

use std::io::{self, Read};

use crate::base::error::{Error, ErrorKind, Finding};
use crate::base::limits::Limits;
use crate::engine::parse::Unseen;
use crate::plan::Group;
use crate::state::position::Locator;

/// The least that is asked of the reader at once.
const CHUNK: usize = 64 << 10;
/// How many bytes may be parsed again for one value before each try waits for a quarter more data.
/// Until then every read is followed by a try, so that a socket is never read beyond a message.
const FREE_REPARSING: usize = 256 << 20;

fn too_large() -> Error {
    Error::new(
        ErrorKind::Limit,
        "too much data would have to be held at once (`Limits::stream_buffer`)",
    )
}

pub(crate) fn read_all(reader: impl Read, limits: &Limits) -> Result<Vec<u8>, Error> {
    let mut data = Vec::new();
    reader
        .take((limits.stream_buffer as u64).saturating_add(1))
        .read_to_end(&mut data)?;
    if data.len() > limits.stream_buffer {
        Err(too_large())
    } else {
        Ok(data)
    }
}

pub(crate) struct Buffer<'p> {
    pub root: &'p Group<'p>,
    bytes: Vec<u8>,
    /// The part of `bytes` that is read and not yet parsed.
    start: usize,
    end: usize,
    /// Whether the reader has no more.
    pub ended: bool,
    /// Where the byte at `located`, which is not after `start`, lies in the whole input.
    locator: Locator,
    located: usize,
    reparsed: usize,
    /// Whether `bytes` are on loan, and must stay as they are.
    is_lent: bool,
}

impl<'p> Buffer<'p> {
    pub fn new(root: &'p Group<'p>) -> Self {
        Self::at(root, Locator::default())
    }

    /// An empty buffer, for the input from some place on.
    pub fn at(root: &'p Group<'p>, locator: Locator) -> Self {
        Self {
            root,
            bytes: Vec::new(),
            start: 0,
            end: 0,
            ended: false,
            locator,
            located: 0,
            reparsed: 0,
            is_lent: false,
        }
    }

    /// Makes `bytes` the pending data of an empty buffer, which then cannot be filled.
    pub fn lend(&mut self, bytes: Vec<u8>) {
        (self.end, self.bytes, self.is_lent) = (bytes.len(), bytes, true);
    }

    /// Gives back all that was lent. The buffer is of no further use.
    pub fn take_back(&mut self) -> Vec<u8> {
        std::mem::replace(self, Self::new(self.root)).bytes
    }

    /// The pending data, and what was parsed since the last fill.
    pub fn held(&self) -> &[u8] {
        &self.bytes[..self.end]
    }

    /// The line and the column of the pending data, from 0.
    pub fn line_column(&mut self) -> Option<(u64, u64)> {
        self.locate();
        self.locator.line_column()
    }

    #[inline]
    pub fn pending(&self) -> &[u8] {
        &self.bytes[self.start..self.end]
    }

    /// The offset of the pending data in the whole input.
    #[inline]
    pub fn offset(&self) -> u64 {
        self.locator.bytes + (self.start - self.located) as u64
    }

    #[inline]
    pub fn consume(&mut self, bytes: usize) {
        self.start += bytes;
        self.reparsed = if bytes > 0 { 0 } else { self.reparsed };
    }

    /// Reads more, or finds that there is no more.
    #[inline(never)]
    pub fn fill(&mut self, reader: &mut dyn Read, limits: &Limits) -> Result<(), Error> {
        if self.is_lent {
            return Err(too_large());
        }
        self.locate();
        self.bytes.copy_within(self.start..self.end, 0);
        (self.located, self.start, self.end) = (0, 0, self.end - self.start);
        if self.end > limits.stream_buffer {
            return Err(too_large());
        }
        let room = (2 * self.end)
            .max(CHUNK)
            .min(limits.stream_buffer.saturating_add(1));
        if self.bytes.len() < room {
            self.bytes.resize(room, 0);
        }
        self.reparsed += self.end;
        let enough = if self.reparsed > FREE_REPARSING {
            room.min(self.end + self.end / 4)
        } else {
            0
        };
        loop {
            match reader.read(&mut self.bytes[self.end..]) {
                Ok(0) => self.ended = true,
                Ok(count) => self.end += count,
                Err(error) if error.kind() == io::ErrorKind::Interrupted => continue,
                Err(error) => return Err(error.into()),
            }
            if self.ended || self.end >= enough {
                return Ok(());
            }
        }
    }

    fn locate(&mut self) {
        self.locator
            .pass(self.root, &self.bytes[self.located..self.start]);
        self.located = self.start;
    }

    /// Reads and drops what follows the pending data, to tell how much there is. An input may be
    /// endless, so the count stops at `Limits::stream_buffer`.
    pub fn count_rest(&self, reader: &mut dyn Read, limits: &Limits) -> Unseen {
        let mut rest = reader.take(limits.stream_buffer as u64);
        let is_whole = io::copy(&mut rest, &mut io::sink()).is_ok() && rest.limit() > 0;
        Unseen {
            bits: 8 * (limits.stream_buffer as u64 - rest.limit()),
            is_whole,
        }
    }

    /// Moves an error from its place in the pending data to its place in the whole input.
    #[cold]
    pub fn place(&mut self, mut error: Error) -> Error {
        self.locate();
        self.locator.place(&mut error, self.root, self.pending());
        error
    }

    #[inline]
    pub fn place_findings(&self, findings: Vec<Finding>, all: &mut Vec<Finding>) {
        all.extend(findings.into_iter().map(|finding| Finding {
            bit_offset: finding.bit_offset + 8 * self.offset(),
            ..finding
        }));
    }
}
