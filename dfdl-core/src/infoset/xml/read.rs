//! Reads XML as a series of elements.

use quick_xml::Reader;
use quick_xml::events::{BytesStart, Event};
use quick_xml::name::{Namespace, NamespaceError, NamespaceResolver, ResolveResult};

use super::entities::{self, Entities};
use super::{XSI, characters};
use crate::infoset::input::{Input, Position};
use crate::infoset::source::{Problem, Source, Tag, excerpt};

/// Each is compared with the others, and each namespace slows the look-up of every name within.
const MOST_ATTRIBUTES: usize = 1024;

pub(crate) struct XmlSource<'r> {
    reader: Reader<Input<'r>>,
    event: Vec<u8>,
    scope: Scope,
    /// The text between two tags of a complex element.
    between: String,
}

/// What gives names and references their meaning.
#[derive(Default)]
struct Scope {
    namespaces: NamespaceResolver,
    entities: Entities,
    depth: u16,
}

impl<'r> XmlSource<'r> {
    pub fn new(input: Input<'r>) -> Self {
        let mut reader = Reader::from_reader(input);
        reader.config_mut().expand_empty_elements = true;
        let mut scope = Scope::default();
        scope.namespaces.set_max_namespace_bindings(MOST_ATTRIBUTES);
        Self {
            reader,
            event: Vec::new(),
            scope,
            between: String::new(),
        }
    }

    /// Gathers text up to the next tag, and says whether that is a start tag.
    fn next_tag(&mut self, text: &mut String, tag: &mut Tag) -> Result<bool, Problem> {
        self.reader.get_mut().start_item();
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
            let mut add =
                |piece: &str| characters::restore(piece, std::mem::take(&mut literal), text);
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
                Event::Start(start) | Event::Empty(start) => {
                    self.scope.open(&start, tag)?;
                    return Ok(true);
                }
                Event::End(_) => {
                    self.scope.depth = self.scope.depth.saturating_sub(1);
                    self.scope.namespaces.set_level(self.scope.depth);
                    return Ok(false);
                }
                Event::Eof if self.scope.depth == 0 => return Ok(false),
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

impl Scope {
    fn open(&mut self, start: &BytesStart<'_>, tag: &mut Tag) -> Result<(), Problem> {
        let too_deep = || Problem::limit(crate::infoset::TOO_DEEP);
        self.depth = self.depth.checked_add(1).ok_or_else(too_deep)?;
        self.namespaces.set_level(self.depth);
        tag.nil = None;
        if !start.attributes_raw().is_empty() {
            self.attributes(start, tag)?;
        }
        let (namespace, local) = self.namespaces.resolve_element(start.name());
        tag.set_name(local.into_inner(), Some(bound(namespace)?));
        Ok(())
    }

    fn attributes(&mut self, start: &BytesStart<'_>, tag: &mut Tag) -> Result<(), Problem> {
        let mut others = Vec::new();
        for (count, attribute) in start.attributes().enumerate() {
            if count == MOST_ATTRIBUTES {
                return Err(Problem::limit(format!(
                    "an element has more than {MOST_ATTRIBUTES} attributes"
                )));
            }
            let attribute = attribute.map_err(Problem::new)?;
            let value = self.entities.attribute(&attribute.value, tag.offset)?;
            match attribute.key.as_namespace_binding() {
                Some(prefix) => {
                    self.namespaces
                        .add(prefix, Namespace(&value))
                        .map_err(|error| match error {
                            NamespaceError::TooManyBindings(most) => {
                                Problem::limit(format!("more than {most} namespaces are in scope"))
                            }
                            error => Problem::new(error),
                        })?
                }
                None => others.push((attribute.key, value)),
            }
        }
        for (key, value) in others {
            let (namespace, local) = self.namespaces.resolve_attribute(key);
            match (bound(namespace)?, local.into_inner(), value.trim()) {
                (XSI, "nil", "true" | "1") => tag.nil = Some(true),
                (XSI, "nil", "false" | "0") => tag.nil = Some(false),
                (XSI, "nil", value) => {
                    return Err(Problem::new(format!(
                        "expected `true` or `false` for xsi:nil, found {}",
                        excerpt(value)
                    )));
                }
                ("", name, _) => {
                    return Err(Problem::new(format!(
                        "found the attribute `{name}`, but an infoset keeps its values in elements"
                    )));
                }
                _ => {}
            }
        }
        Ok(())
    }
}

fn bound(resolved: ResolveResult<'_>) -> Result<&str, Problem> {
    match resolved {
        ResolveResult::Bound(namespace) => Ok(namespace.0),
        ResolveResult::Unbound => Ok(""),
        ResolveResult::Unknown(prefix) => Err(Problem::new(format!(
            "the prefix `{prefix}` is not declared"
        ))),
    }
}

impl Source for XmlSource<'_> {
    fn next_child(&mut self, tag: &mut Tag) -> Result<bool, Problem> {
        self.reader.get_mut().keep_from_here();
        let mut between = std::mem::take(&mut self.between);
        between.clear();
        let found = self.next_tag(&mut between, tag)?;
        let stray = between.trim_ascii();
        if !stray.is_empty() {
            return Err(Problem::new(format!(
                "expected elements, found the text {}",
                excerpt(stray)
            )));
        }
        self.between = between;
        Ok(found)
    }

    fn enter(&mut self) -> Result<(), Problem> {
        Ok(())
    }

    fn text(&mut self, text: &mut String) -> Result<u64, Problem> {
        let start = self.offset();
        let mut child = Tag::default();
        if self.next_tag(text, &mut child)? {
            return Err(Problem::new(format!(
                "expected a simple value, found the element `{}`",
                child.local
            )));
        }
        Ok(start)
    }

    fn offset(&self) -> u64 {
        self.reader.get_ref().offset()
    }

    fn locate(&self, offset: u64) -> Position {
        self.reader.get_ref().locate(offset)
    }
}
