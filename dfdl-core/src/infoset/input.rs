//! The bytes of an infoset: as UTF-8, counted in lines, and bounded in size.

use std::io::{self, BufRead, Cursor, Read};
use std::rc::Rc;

use super::source::Problem;

/// Lines and columns are counted from 0, and columns in characters.
#[derive(Clone, Copy, Default)]
pub(crate) struct Position {
    pub offset: u64,
    pub line: u64,
    pub column: u64,
}

pub(crate) struct Input<'r> {
    bytes: Box<dyn BufRead + 'r>,
    /// The texts of entities, innermost last, each with how much of it has been read.
    inserted: Vec<(Rc<str>, usize)>,
    pub position: Position,
    /// How many bytes one tag or value may take.
    item_limit: u64,
    item_start: u64,
}

impl<'r> Input<'r> {
    /// UTF-8 is read as it comes. Any other encoding is decoded whole, within the limit.
    pub fn new(reader: &'r mut dyn BufRead, item_limit: usize) -> Result<Self, Problem> {
        let item_limit = item_limit as u64;
        let mut head = Vec::new();
        let failed = |error| Problem::from(&error);
        reader.take(256).read_to_end(&mut head).map_err(failed)?;
        let mut position = Position::default();
        let bytes: Box<dyn BufRead> = if is_utf8(&head) {
            let mut head = Cursor::new(head);
            if head.get_ref().starts_with("\u{FEFF}".as_bytes()) {
                position.offset = 3;
                head.set_position(3);
            }
            Box::new(head.chain(reader))
        } else {
            reader
                .take(item_limit)
                .read_to_end(&mut head)
                .map_err(failed)?;
            if head.len() as u64 > item_limit {
                return Err(Problem::limit(
                    "an infoset that is not UTF-8 is larger than `Limits::stream_buffer`",
                ));
            }
            let text = dfdl_model::xml::decode(&head).map_err(Problem::new)?;
            Box::new(Cursor::new(text.into_owned()))
        };
        Ok(Self {
            bytes,
            inserted: Vec::new(),
            position,
            item_limit,
            item_start: 0,
        })
    }

    pub fn start_item(&mut self) {
        self.item_start = self.position.offset;
    }

    /// Has `text` read before the rest.
    #[cfg(feature = "xml")]
    pub fn insert(&mut self, text: Rc<str>) {
        self.inserted.push((text, 0));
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
    let declaration = String::from_utf8_lossy(declaration).to_ascii_lowercase();
    declaration.contains("utf-8") || !declaration.contains("encoding")
}

impl BufRead for Input<'_> {
    fn fill_buf(&mut self) -> io::Result<&[u8]> {
        if self.position.offset - self.item_start > self.item_limit {
            let message = "a tag or value is larger than `Limits::stream_buffer`";
            return Err(io::Error::new(io::ErrorKind::QuotaExceeded, message));
        }
        while self
            .inserted
            .pop_if(|(text, at)| *at == text.len())
            .is_some()
        {}
        match self.inserted.last() {
            Some((text, at)) => Ok(&text.as_bytes()[*at..]),
            None => self.bytes.fill_buf(),
        }
    }

    fn consume(&mut self, count: usize) {
        if let Some((_, at)) = self.inserted.last_mut() {
            *at += count;
        } else if count > 0 {
            // The bytes are in the buffer already, so asking for them again cannot fail.
            for &byte in self.bytes.fill_buf().unwrap_or_default().iter().take(count) {
                if byte == b'\n' {
                    self.position.line += 1;
                    self.position.column = 0;
                } else {
                    self.position.column += u64::from(byte & 0xC0 != 0x80);
                }
            }
            self.position.offset += count as u64;
            self.bytes.consume(count);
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
