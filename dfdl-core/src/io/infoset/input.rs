//! The bytes of an infoset: as UTF-8, in a window that moves, and bounded in size.

use std::io::{self, BufRead, Read};
use std::ops::Range;
use std::rc::Rc;

use super::source::Problem;

/// How many bytes are asked of a stream at once.
const CHUNK: usize = 64 << 10;
/// How many bytes tell the encoding.
const HEAD: usize = 256;

/// Lines and columns are counted from 0, and columns in characters.
#[derive(Clone, Copy, Default)]
pub(crate) struct Position {
    pub offset: u64,
    pub line: u64,
    pub column: u64,
}

impl Position {
    fn after(self, bytes: &[u8]) -> Self {
        let (column, last_line) = match memchr::memrchr(b'\n', bytes) {
            Some(at) => (0, &bytes[at + 1..]),
            None => (self.column, bytes),
        };
        let characters = last_line.iter().filter(|&&byte| byte & 0xC0 != 0x80);
        Self {
            offset: self.offset + bytes.len() as u64,
            line: self.line + memchr::memchr_iter(b'\n', bytes).count() as u64,
            column: column + characters.count() as u64,
        }
    }
}

#[derive(Clone)]
enum Bytes<'r> {
    Borrowed(&'r [u8]),
    /// Shared only once no more is read into it.
    Owned(Rc<Vec<u8>>),
}

pub(crate) struct Input<'r> {
    bytes: Bytes<'r>,
    /// The start of borrowed bytes, as far as it is known to be UTF-8.
    checked: &'r str,
    /// Where more comes from, until it has ended.
    stream: Option<&'r mut dyn Read>,
    /// The window is `bytes[start..end]`, and `at` is the next byte to read.
    start: usize,
    at: usize,
    end: usize,
    /// The position of `start`. Lines are counted only for an error, or as bytes leave the window.
    origin: Position,
    /// The bytes from here on stay in the window.
    kept: usize,
    /// The texts of entities, innermost last, each with how much of it has been read.
    inserted: Vec<(Rc<str>, usize)>,
    /// How many bytes one tag or value may take.
    item_limit: usize,
    item_start: u64,
}

impl<'r> Input<'r> {
    /// `checked` is as much of `bytes` as is UTF-8.
    pub fn of_slice(bytes: &'r [u8], checked: &'r str, item_limit: usize) -> Result<Self, Problem> {
        let input = Self::new(Bytes::Borrowed(bytes), bytes.len(), item_limit);
        Self { checked, ..input }.decoded()
    }

    pub fn of_stream(stream: &'r mut dyn Read, item_limit: usize) -> Result<Self, Problem> {
        let mut input = Self::new(Bytes::Owned(Rc::default()), 0, item_limit);
        input.stream = Some(stream);
        input.decoded()
    }

    fn new(bytes: Bytes<'r>, end: usize, item_limit: usize) -> Self {
        Self {
            bytes,
            checked: "",
            stream: None,
            start: 0,
            at: 0,
            end,
            origin: Position::default(),
            kept: 0,
            inserted: Vec::new(),
            item_limit,
            item_start: 0,
        }
    }

    /// UTF-8 is read as it comes. Any other encoding is decoded whole, within the limit.
    fn decoded(mut self) -> Result<Self, Problem> {
        while self.end < HEAD && self.read_more()? {}
        let head = &self.unread()[..self.end.min(HEAD)];
        if is_utf8(head) {
            if head.starts_with("\u{FEFF}".as_bytes()) {
                (self.start, self.kept, self.at, self.origin.offset) = (3, 3, 3, 3);
            }
            return Ok(self);
        }
        while self.end <= self.item_limit && self.read_more()? {}
        if self.end > self.item_limit {
            return Err(Problem::limit(
                "an infoset that is not UTF-8 is larger than `Limits::stream_buffer`",
            ));
        }
        let text = dfdl_model::xml::decode(self.unread()).map_err(Problem::new)?;
        let text = text.into_owned().into_bytes();
        let end = text.len();
        Ok(Self::new(Bytes::Owned(text.into()), end, self.item_limit))
    }

    #[inline]
    fn buffer(&self) -> &[u8] {
        match &self.bytes {
            Bytes::Borrowed(bytes) => bytes,
            Bytes::Owned(bytes) => bytes,
        }
    }

    /// What the window holds of the document's own text, from the next byte on.
    #[inline]
    pub fn unread(&self) -> &[u8] {
        &self.buffer()[self.at..self.end]
    }

    /// What can be read with no more from the stream, and within the limit on one tag or value.
    #[inline(always)]
    pub fn at_hand(&self) -> &[u8] {
        let used = (self.offset() - self.item_start) as usize;
        let allowed = match self.inserted.is_empty() {
            true => self.item_limit.saturating_sub(used),
            false => 0,
        };
        let unread = self.unread();
        &unread[..unread.len().min(allowed)]
    }

    /// Some of the bytes that are at hand, if they are UTF-8.
    #[inline(always)]
    pub fn text(&self, range: Range<usize>) -> Option<&str> {
        let range = self.at + range.start..self.at + range.end;
        match self.checked.get(range.clone()) {
            Some(text) => Some(text),
            None => str::from_utf8(&self.buffer()[range]).ok(),
        }
    }

    /// Passes over some of the bytes that are at hand.
    #[inline]
    pub fn skip(&mut self, count: usize) {
        self.at += count;
    }

    /// The same, and gives them.
    #[cfg(feature = "xml")]
    #[inline]
    pub fn take_bytes(&mut self, count: usize) -> &[u8] {
        self.at += count;
        &self.buffer()[self.at - count..self.at]
    }

    /// Adds to the window, and says whether there was anything to add.
    pub fn read_more(&mut self) -> io::Result<bool> {
        if self.stream.is_none() {
            return Ok(false);
        }
        self.release();
        let (Some(stream), Bytes::Owned(bytes)) = (&mut self.stream, &mut self.bytes) else {
            return Ok(false);
        };
        let bytes = Rc::make_mut(bytes);
        if self.start > 0 {
            bytes.copy_within(self.start..self.end, 0);
            (self.at, self.end) = (self.at - self.start, self.end - self.start);
            (self.start, self.kept) = (0, 0);
        }
        if bytes.len() < self.end + CHUNK {
            bytes.resize(self.end + CHUNK, 0);
        }
        let count = loop {
            match stream.read(&mut bytes[self.end..self.end + CHUNK]) {
                Err(error) if error.kind() == io::ErrorKind::Interrupted => {}
                result => break result?,
            }
        };
        self.end += count;
        if count == 0 {
            self.stream = None;
        }
        Ok(count > 0)
    }

    /// Moves the window's start up to what is kept.
    fn release(&mut self) {
        self.origin = self.origin.after(&self.buffer()[self.start..self.kept]);
        self.start = self.kept;
    }

    /// The offset of the next byte in the whole input.
    #[inline]
    pub fn offset(&self) -> u64 {
        self.origin.offset + (self.at - self.start) as u64
    }

    fn index(&self, offset: u64) -> usize {
        (self.start + offset.saturating_sub(self.origin.offset) as usize).min(self.end)
    }

    /// The position of a byte that has been kept.
    pub fn locate(&self, offset: u64) -> Position {
        self.origin
            .after(&self.buffer()[self.start..self.index(offset)])
    }

    /// Lets go of all that has been read, and keeps what follows until the next call.
    #[inline]
    pub fn keep_from_here(&mut self) {
        self.kept = self.at;
    }

    #[inline]
    pub fn start_item(&mut self) {
        self.item_start = self.offset();
    }

    /// Has `text` read before the rest.
    #[cfg(feature = "xml")]
    pub fn insert(&mut self, text: Rc<str>) {
        self.inserted.push((text, 0));
    }
}

#[cfg(feature = "json")]
impl Input<'_> {
    /// Goes back to a byte that has been kept.
    pub fn rewind(&mut self, offset: u64) {
        self.at = self.index(offset);
        self.start_item();
    }

    /// Whether the whole of the rest is in memory.
    pub fn is_whole(&self) -> bool {
        self.stream.is_none()
    }

    /// An input of its own for what has been read since [`Self::keep_from_here`].
    pub fn kept(&mut self) -> Self {
        let mut part = if self.is_whole() {
            Self {
                checked: self.checked,
                start: self.start,
                at: self.kept,
                kept: self.kept,
                ..Self::new(self.bytes.clone(), self.at, self.item_limit)
            }
        } else {
            self.release();
            let copy = self.buffer()[self.kept..self.at].to_vec();
            let end = copy.len();
            Self::new(Bytes::Owned(copy.into()), end, self.item_limit)
        };
        part.origin = self.origin;
        part.start_item();
        part
    }
}

/// Whether neither the first bytes nor an XML declaration point to another encoding.
fn is_utf8(head: &[u8]) -> bool {
    if matches!(
        head,
        [0 | 0xFE | 0xFF, ..] | [_, 0, ..] | [0x4C, 0x6F, 0xA7, ..]
    ) {
        return false;
    }
    let Some(declaration) = head.strip_prefix(b"<?xml") else {
        return true;
    };
    let declaration = declaration
        .split(|&byte| byte == b'>')
        .next()
        .unwrap_or_default();
    let has = |word: &[u8]| {
        let mut places = declaration.windows(word.len());
        places.any(|place| place.eq_ignore_ascii_case(word))
    };
    has(b"utf-8") || !has(b"encoding")
}

impl BufRead for Input<'_> {
    #[inline]
    fn fill_buf(&mut self) -> io::Result<&[u8]> {
        if self.offset() - self.item_start > self.item_limit as u64 {
            let message = "a tag or value is larger than `Limits::stream_buffer`";
            return Err(io::Error::new(io::ErrorKind::QuotaExceeded, message));
        }
        while self
            .inserted
            .pop_if(|(text, at)| *at == text.len())
            .is_some()
        {}
        if self.inserted.is_empty() && self.at == self.end {
            self.read_more()?;
        }
        Ok(match self.inserted.last() {
            Some((text, at)) => &text.as_bytes()[*at..],
            None => self.unread(),
        })
    }

    #[inline]
    fn consume(&mut self, count: usize) {
        match self.inserted.last_mut() {
            Some((_, at)) => *at += count,
            None => self.at += count,
        }
    }
}

impl Read for Input<'_> {
    fn read(&mut self, into: &mut [u8]) -> io::Result<usize> {
        let count = self.fill_buf()?.read(into)?;
        self.consume(count);
        Ok(count)
    }
}
