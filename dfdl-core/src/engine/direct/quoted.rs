//! Reading delimited content that an escape scheme protects.

use super::{Block, Escape};
use super::{ByteLiterals, Delimiters, FromText, Reader, Step, decode, defer_if, known};
use crate::plan::{Encoding, Justification};
use crate::value::delimiter::{ByteSet, InScope};
use std::borrow::Cow;

/// The escapes that are still in some content.
#[derive(Clone, Copy)]
enum Escapes {
    None,
    Block(&'static Block),
    Characters(&'static Escape),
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
        // A block is never padded here, so its content is all of it.
        let (scheme, bytes) = match self.escapes {
            Escapes::None => return decode(self.inner, encoding).map(Cow::into_owned),
            Escapes::Block(block) => (block.scheme(), self.content),
            Escapes::Characters(own) => (own.scheme(Delimiters::NONE)?, self.inner),
        };
        Ok(scheme
            .remove(&decode(bytes, encoding)?, InScope::NONE)
            .into_owned())
    }

    /// The content, which no escape is inside.
    #[inline(always)]
    pub fn plain(self) -> Step<&'a [u8]> {
        defer_if(!matches!(self.escapes, Escapes::None))?;
        Ok(self.inner)
    }

    /// Whether it is one of the nil values, which are in ASCII.
    pub fn is_nil(&self, nil: &ByteLiterals, encoding: Encoding) -> Step<bool> {
        let value = match self.escapes {
            Escapes::None => nil.fills(self.inner)?,
            _ => nil.fills(self.unescaped(encoding)?.as_bytes())?,
        };
        Ok(value || nil.fills(self.content)?)
    }
}

impl<'a> Reader<'a, '_> {
    #[inline(always)]
    pub fn scan_quoted(
        &mut self,
        block: &'static Block,
        delimiters: &Delimiters<'_>,
    ) -> Step<Quoted<'a>> {
        let rest = self.place.rest;
        let Some((length, has_escapes)) = known(block.scheme().skip_block(rest, 0).ok())? else {
            let content = self.scan(delimiters)?;
            return Ok(Quoted {
                content,
                inner: content,
                escapes: Escapes::None,
            });
        };
        let content = self.scan_from(length as usize, delimiters)?;
        defer_if(content.len() > length as usize)?;
        Ok(Quoted {
            content,
            inner: &content[1..content.len() - 1],
            escapes: if has_escapes {
                Escapes::Block(block)
            } else {
                Escapes::None
            },
        })
    }

    #[inline(never)]
    pub fn scan_escaped(
        &mut self,
        own: &'static Escape,
        delimiters: &Delimiters<'_>,
    ) -> Step<Quoted<'a>> {
        let (scheme, data, open) = (own.scheme(delimiters)?, self.place.rest, self.place.open);
        let (mut at, mut escapes) = (0, Escapes::None);
        let stops = delimiters.stops().union(&ByteSet::of(&[
            own.escape,
            own.escape_escape.unwrap_or(own.escape),
        ]));
        loop {
            at += stops.span_before(&data[at..]);
            if let Some(after) = scheme.skip_escape(data, at as u64) {
                // Here a character is one byte.
                defer_if(!data[at..after as usize].is_ascii())?;
                (at, escapes) = (after as usize, Escapes::Characters(own));
            } else if at == data.len() || delimiters.is_at(&data[at..], open)? {
                break;
            } else {
                at += 1;
            }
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
