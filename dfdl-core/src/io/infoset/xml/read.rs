//! Reads XML as a series of elements: plain markup directly, and the rest through an XML parser.

use quick_xml::Reader;
use quick_xml::events::Event;

use super::scope::Scope;
use super::{characters, entities, plain};
use crate::io::infoset::input::{Input, Position};
use crate::io::infoset::source::{PlainElement, Problem, Source, Tag, excerpt};
use crate::io::infoset::words::{after_name, white_space};
use crate::plan::Name;

pub(crate) struct XmlSource<'r> {
    reader: Reader<Input<'r>>,
    event: Vec<u8>,
    scope: Scope,
    /// Whether the open element was written as `<name/>`.
    in_empty_tag: bool,
    /// The text that the parser has read since the last tag.
    text: String,
}

impl<'r> XmlSource<'r> {
    pub fn new(input: Input<'r>) -> Self {
        let mut reader = Reader::from_reader(input);
        // The parser does not see every tag, so `Scope` matches them.
        let config = reader.config_mut();
        (config.check_end_names, config.allow_unmatched_ends) = (false, true);
        Self {
            reader,
            event: Vec::new(),
            scope: Scope::new(),
            in_empty_tag: false,
            text: String::new(),
        }
    }

    /// Reads white space and a tag, if they are plain markup, and says whether it is a start tag.
    #[inline]
    fn plain_child(&mut self, tag: &mut Tag, expected: &str) -> Option<bool> {
        if self.in_empty_tag || self.scope.is_outside_root() {
            return None;
        }
        let input = self.reader.get_mut();
        let bytes = input.at_hand();
        let space = white_space(bytes);
        let bytes = &bytes[space..];
        let is_start = bytes.get(1) != Some(&b'/');
        let len = if is_start {
            let start = plain::start_tag(bytes, expected.as_bytes())?;
            self.scope.open_plain(&start, tag)?;
            start.len
        } else {
            let len = plain::end_tag(bytes, self.scope.plain_name()?)?;
            self.scope.close();
            len
        };
        tag.offset = input.offset() + space as u64;
        input.skip(space + len);
        Some(is_start)
    }

    #[inline(never)]
    fn parsed_child(&mut self, tag: &mut Tag) -> Result<bool, Problem> {
        let found = self.next_tag(tag)?;
        match self.text.trim_ascii() {
            "" => Ok(found),
            stray => Err(Problem::new(format!(
                "expected elements, found the text {}",
                excerpt(stray)
            ))),
        }
    }

    #[inline(never)]
    fn parsed_text(&mut self) -> Result<&str, Problem> {
        let mut child = Tag::default();
        if self.next_tag(&mut child)? {
            return Err(Problem::new(format!(
                "expected a simple value, found the element `{}`",
                child.local()
            )));
        }
        Ok(&self.text)
    }

    /// Has the parser gather text up to the next tag, and says whether that is a start tag.
    fn next_tag(&mut self, tag: &mut Tag) -> Result<bool, Problem> {
        self.text.clear();
        if std::mem::take(&mut self.in_empty_tag) {
            tag.offset = self.offset();
            self.scope.close();
            return Ok(false);
        }
        let mut literal = false;
        loop {
            tag.offset = self.offset();
            let read = tag.offset;
            self.event.clear();
            let event = match self.reader.read_event_into(&mut self.event) {
                Ok(event) => event,
                Err(quick_xml::Error::Io(error)) => return Err(Problem::from(&*error)),
                Err(error) => return Err(Problem::new(error)),
            };
            let mut add = |piece: &str| {
                characters::restore(piece, std::mem::take(&mut literal), &mut self.text)
            };
            match event {
                Event::Text(piece) => add(&piece.xml10_content()),
                Event::CData(piece) => add(&piece.xml10_content()),
                Event::GeneralRef(name) => match entities::character(&name)? {
                    Some(character) => add(character.encode_utf8(&mut [0; 4])),
                    None => self
                        .reader
                        .get_mut()
                        .insert(self.scope.entities.expand(&name, read)?),
                },
                Event::Start(start) => return self.scope.open(&start, tag).map(|()| true),
                Event::Empty(start) => {
                    self.in_empty_tag = true;
                    return self.scope.open(&start, tag).map(|()| true);
                }
                Event::End(end) => {
                    self.scope.check_end(end.name().0)?;
                    self.scope.close();
                    return Ok(false);
                }
                Event::Eof if self.scope.is_outside_root() => return Ok(false),
                Event::Eof => {
                    return Err(Problem::new("the XML ends before this element's end tag"));
                }
                Event::DocType(doctype) => self.scope.entities.declare(&doctype),
                Event::PI(instruction) => literal = instruction.target() == characters::LITERAL,
                Event::Comment(_) | Event::Decl(_) => {}
            }
        }
    }
}

impl Source for XmlSource<'_> {
    fn next_child(&mut self, tag: &mut Tag, expected: &str) -> Result<bool, Problem> {
        let input = self.reader.get_mut();
        input.keep_from_here();
        input.start_item();
        match self.plain_child(tag, expected) {
            Some(found) => Ok(found),
            None => self.parsed_child(tag),
        }
    }

    fn enter(&mut self) -> Result<(), Problem> {
        Ok(())
    }

    fn text(&mut self) -> Result<(&str, u64), Problem> {
        let input = self.reader.get_mut();
        input.start_item();
        let start = input.offset();
        let name = self.scope.plain_name();
        let Some((len, end_tag)) = name.and_then(|name| plain::text(input.at_hand(), name)) else {
            return Ok((self.parsed_text()?, start));
        };
        self.scope.close();
        let text = &self.reader.get_mut().take_bytes(len + end_tag)[..len];
        Ok((str::from_utf8(text).map_err(Problem::new)?, start))
    }

    fn peek_plain(&mut self, name: &Name) -> Option<PlainElement<'_>> {
        if self.in_empty_tag || self.scope.is_outside_root() {
            return None;
        }
        let prefix = self.scope.prefix_of(name.namespace)?;
        let input = self.reader.get_mut();
        input.keep_from_here();
        input.start_item();
        let bytes = input.at_hand();
        let space = white_space(bytes);
        let tag = bytes[space..].strip_prefix(b"<")?;
        let local = match prefix.split_last() {
            Some((&colon, prefix)) => after_name(tag, prefix, colon)?,
            None => tag,
        };
        let content = after_name(local, name.local.as_bytes(), b'>')?;
        let (len, end_tag) = plain::text(content, &tag[..prefix.len() + name.local.len()])?;
        let start = bytes.len() - content.len();
        Some(PlainElement {
            offset: input.offset() + space as u64,
            text: input.text(start..start + len)?,
            text_offset: input.offset() + start as u64,
            len: start + len + end_tag,
        })
    }

    fn skip_plain(&mut self, len: usize) {
        self.reader.get_mut().skip(len);
    }

    fn offset(&self) -> u64 {
        self.reader.get_ref().offset()
    }

    fn locate(&self, offset: u64) -> Position {
        self.reader.get_ref().locate(offset)
    }
}
