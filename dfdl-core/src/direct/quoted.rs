//! Reading delimited content that an escape scheme protects.

use super::{Block, Escape};
use super::{Delimiters, FromText, Mark, Reader, Step, Variables, decode, defer_if, known};
use crate::delimiter::{InScope, Scheme, SchemeForm};
use crate::plan::{Encoding, EscapeCharacterPolicy, Justification};
use std::borrow::Cow;

/// The escapes that are still in some content.
#[derive(Clone, Copy)]
enum Escapes {
    None,
    /// The end of a block, each time after this character.
    Ends {
        end: u8,
        escape: u8,
    },
    Characters(u8, Option<u8>),
}

/// Delimited content, which may be in an escape block or hold escape characters.
#[derive(Clone, Copy)]
pub struct Quoted<'a> {
    pub content: &'a [u8],
    /// What is inside the block, or else the content.
    inner: &'a [u8],
    escapes: Escapes,
}

impl<'a> Quoted<'a> {
    #[inline(always)]
    pub fn trimmed(self, pad: u8, justification: Justification, keeps_one: bool) -> Self {
        Self {
            inner: super::trim(self.inner, pad, justification, keeps_one),
            ..self
        }
    }

    #[inline(always)]
    pub fn text(self, encoding: Encoding) -> Step<Cow<'a, str>> {
        match self.escapes {
            Escapes::None => decode(self.inner, encoding),
            _ => self.unescaped(encoding).map(Cow::Owned),
        }
    }

    #[inline(never)]
    fn unescaped(&self, encoding: Encoding) -> Step<String> {
        let text = decode(self.inner, encoding)?;
        Ok(match self.escapes {
            Escapes::None => text.into_owned(),
            Escapes::Ends { end, escape } => without_escapes(&text, end, escape),
            Escapes::Characters(escape, escape_escape) => {
                let scheme = Scheme {
                    form: SchemeForm::Character {
                        escape: escape.into(),
                        policy: EscapeCharacterPolicy::All,
                    },
                    escape_escape: escape_escape.map(char::from),
                    extra: &[],
                };
                scheme.remove(&text, InScope::NONE).into_owned()
            }
        })
    }

    /// The content, which no escape is inside.
    #[inline(always)]
    pub fn plain(self) -> Step<&'a [u8]> {
        defer_if(!matches!(self.escapes, Escapes::None))?;
        Ok(self.inner)
    }

    /// Whether it is one of the nil values, which are in ASCII.
    pub fn is_nil(&self, nil: &Mark, encoding: Encoding) -> Step<bool> {
        let value = match self.escapes {
            Escapes::None => nil.fills(self.inner)?,
            _ => nil.fills(self.unescaped(encoding)?.as_bytes())?,
        };
        Ok(value || nil.fills(self.content)?)
    }
}

fn without_escapes(text: &str, end: u8, escape: u8) -> String {
    let (mut value, mut characters) = (String::with_capacity(text.len()), text.chars());
    while let Some(character) = characters.next() {
        let is_escape =
            character == escape.into() && characters.as_str().starts_with(char::from(end));
        value.extend(if is_escape {
            characters.next()
        } else {
            Some(character)
        });
    }
    value
}

impl<'a> Reader<'a, '_> {
    #[inline(always)]
    pub fn scan_quoted(&mut self, block: Block, delimiters: &Delimiters<'_>) -> Step<Quoted<'a>> {
        if self.place.rest.first() == Some(&block.start) {
            return self.scan_block(block, delimiters);
        }
        let content = self.scan(delimiters)?;
        Ok(Quoted {
            content,
            inner: content,
            escapes: Escapes::None,
        })
    }

    #[inline(never)]
    fn scan_block(&mut self, block: Block, delimiters: &Delimiters<'_>) -> Step<Quoted<'a>> {
        let rest = &self.place.rest[1..];
        let (length, has_escapes) = block.close(rest)?;
        let content = self.scan_from(length + 2, delimiters)?;
        defer_if(content.len() > length + 2)?;
        let escape = block.escape.filter(|_| has_escapes);
        Ok(Quoted {
            content,
            inner: &rest[..length],
            escapes: escape.map_or(Escapes::None, |escape| Escapes::Ends {
                end: block.end,
                escape,
            }),
        })
    }

    #[inline(never)]
    pub fn scan_escaped(
        &mut self,
        scheme: &Escape,
        variables: &Variables<'_>,
        delimiters: &Delimiters<'_>,
    ) -> Step<Quoted<'a>> {
        let (escape, escape_escape) = scheme.characters(variables, delimiters)?;
        let (data, open) = (self.place.rest, self.place.open);
        let (mut at, mut escapes) = (0, Escapes::None);
        let mut suspects = *delimiters.stops();
        suspects.insert(escape);
        suspects.insert(escape_escape.unwrap_or(escape));
        loop {
            at += suspects.span_before(&data[at..]);
            let Some(&byte) = data.get(at) else { break };
            if byte == escape || Some(byte) == escape_escape {
                let next = *known(data.get(at + 1).filter(|next| next.is_ascii()))?;
                defer_if(
                    byte == escape
                        && escape_escape != Some(escape)
                        && (next == escape || Some(next) == escape_escape),
                )?;
                if byte == escape || next == escape {
                    (at, escapes) = (at + 1, Escapes::Characters(escape, escape_escape));
                }
            } else if delimiters.is_at(&data[at..], open)? {
                break;
            }
            at += 1;
        }
        defer_if(open && at == data.len())?;
        let content = self.bytes(at)?;
        Ok(Quoted {
            content,
            inner: content,
            escapes,
        })
    }

    /// [`Self::string`] for such content.
    #[inline(never)]
    pub fn unquoted<T: FromText<'a>>(
        &mut self,
        content: &Quoted<'a>,
        encoding: Encoding,
    ) -> Step<T> {
        match content.escapes {
            Escapes::None => self.decode(content.inner, encoding),
            _ => T::from_text(content.unescaped(encoding)?.into()),
        }
    }
}
