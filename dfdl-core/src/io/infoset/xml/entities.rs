//! The entities that a document declares in its `DOCTYPE`.

use std::collections::HashMap;
use std::rc::Rc;

use quick_xml::events::BytesRef;

use crate::io::infoset::source::Problem;

/// How many bytes entities may add to any document, and how many more for each byte of it.
const ALLOWANCE: u64 = 1 << 20;
const ALLOWANCE_PER_BYTE: u64 = 10;

#[derive(Default)]
pub(super) struct Entities {
    /// An external entity has no text.
    declared: HashMap<String, Option<Rc<str>>>,
    expanded: u64,
}

impl Entities {
    /// Notes the general entities in the text of a `DOCTYPE`. The first declaration of a name holds.
    pub fn declare(&mut self, mut doctype: &str) {
        while let Some(at) = doctype.find(['<', '"', '\'']) {
            doctype = &doctype[at..];
            if let Some(comment) = doctype.strip_prefix("<!--") {
                doctype = comment.split_once("-->").map_or("", |(_, rest)| rest);
            } else if let Some(declaration) = doctype.strip_prefix("<!ENTITY") {
                let declaration = declaration.trim_start();
                let (name, rest) = declaration
                    .split_once(char::is_whitespace)
                    .unwrap_or_default();
                doctype = rest.trim_start();
                let text = quoted(doctype).map(|(literal, _)| replacement(literal).into());
                self.declared.entry(name.to_owned()).or_insert(text);
            } else {
                doctype = quoted(doctype).map_or(&doctype[1..], |(_, rest)| rest);
            }
        }
    }

    /// The text for a reference that comes after `read` bytes of the document.
    pub fn expand(&mut self, name: &str, read: u64) -> Result<Rc<str>, Problem> {
        let text = match self.declared.get(name) {
            Some(Some(text)) => text,
            Some(None) => {
                return Err(Problem::new(format!(
                    "`&{name};` is an external entity, and those are never loaded"
                )));
            }
            None => {
                return Err(Problem::new(format!(
                    "the entity `&{name};` is not declared"
                )));
            }
        };
        self.expanded += 1 + text.len() as u64;
        if self.expanded > ALLOWANCE + ALLOWANCE_PER_BYTE * read {
            return Err(Problem::limit(
                "entities expand to more than 1 MiB and ten times the size of the document",
            ));
        }
        Ok(Rc::clone(text))
    }

    /// An attribute's value with its references replaced.
    pub fn attribute(&mut self, raw: &str, read: u64) -> Result<String, Problem> {
        let mut value = String::new();
        let mut waiting = vec![(Rc::<str>::from(raw), 0)];
        while let Some((text, at)) = waiting.pop() {
            let Some((plain, rest)) = text[at..].split_once('&') else {
                value.push_str(&text[at..]);
                continue;
            };
            let unclosed = || Problem::new("an `&` in an attribute has no `;`");
            let (name, rest) = rest.split_once(';').ok_or_else(unclosed)?;
            value.push_str(plain);
            waiting.push((Rc::clone(&text), text.len() - rest.len()));
            match character(name)? {
                Some(character) => value.push(character),
                None => waiting.push((self.expand(name, read)?, 0)),
            }
        }
        Ok(value)
    }
}

/// The character for a character reference or a predefined entity, named without `&` and `;`.
pub(super) fn character(name: &str) -> Result<Option<char>, Problem> {
    match quick_xml::escape::resolve_xml_entity(name) {
        Some(text) => Ok(text.chars().next()),
        None => BytesRef::new(name).resolve_char_ref().map_err(Problem::new),
    }
}

/// Splits a quoted literal from the start of `text`.
fn quoted(text: &str) -> Option<(&str, &str)> {
    let quote = text
        .chars()
        .next()
        .filter(|first| matches!(first, '"' | '\''))?;
    text[1..].split_once(quote)
}

/// An entity's replacement text, in which character references are already replaced (XML 1.0,
/// section 4.5). One for CR is kept, because the text is read again and would lose it as a line end.
fn replacement(literal: &str) -> String {
    let mut pieces = literal.split("&#");
    let mut text = pieces.next().unwrap_or_default().to_owned();
    for piece in pieces {
        let (number, rest) = piece.split_once(';').unwrap_or_default();
        match character(&format!("#{number}")) {
            Ok(Some(character)) if character != '\r' => {
                text.extend([character.encode_utf8(&mut [0; 4]), rest])
            }
            _ => text.extend(["&#", piece]),
        }
    }
    text
}
