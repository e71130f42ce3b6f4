//! Text in UTF-8 or a single-byte encoding: trimming, padding and escape blocks (section 13.2).

use std::borrow::Cow;

use super::{Delimiters, Reader, Step, Stop, Writer, defer_if, known};
use crate::encoding::ByteTable;
use crate::plan::{Encoding, Justification};
use crate::run::SHORT;

/// The text of `bytes`, borrowed where they are that text already.
#[inline(always)]
pub fn decode(bytes: &[u8], encoding: Encoding) -> Step<Cow<'_, str>> {
    known(match encoding {
        Encoding::Utf8 => str::from_utf8(bytes).ok().map(Cow::Borrowed),
        Encoding::Ascii | Encoding::Latin1 if bytes.is_ascii() => {
            str::from_utf8(bytes).ok().map(Cow::Borrowed)
        }
        _ => ByteTable::of(encoding).decode(bytes),
    })
}

/// A calculated string. The general routines count long ones against `Limits::computed_size`.
#[inline(always)]
pub fn calculated(text: String) -> Step<Cow<'static, str>> {
    defer_if(text.len() > SHORT)?;
    Ok(Cow::Owned(text))
}

/// Content without its padding. A number that is all zeros `keeps_one`.
#[inline(always)]
pub fn trim(content: &[u8], pad: u8, justification: Justification, keeps_one: bool) -> &[u8] {
    let mut value = content;
    while let ([first, rest @ ..], Justification::Right | Justification::Center) =
        (value, justification)
        && *first == pad
    {
        value = rest;
    }
    while let ([rest @ .., last], Justification::Left | Justification::Center) =
        (value, justification)
        && *last == pad
    {
        value = rest;
    }
    if keeps_one && value.is_empty() {
        &content[..content.len().min(1)]
    } else {
        value
    }
}

/// An escape block whose start, end and `escapeEscapeCharacter` are each one ASCII character.
#[derive(Clone, Copy)]
pub struct Block {
    pub start: u8,
    pub end: u8,
    pub escape: Option<u8>,
    /// `generateEscapeBlock="always"`
    pub always: bool,
    /// `extraEscapedCharacters`
    pub extra: &'static [u8],
}

impl Block {
    /// The position of the block's end in what follows its start, and whether any end is escaped.
    #[inline]
    fn close(self, inner: &[u8]) -> Step<(usize, bool)> {
        let (mut at, mut has_escapes) = (0, false);
        loop {
            let rest = known(inner.get(at..))?;
            at += known(
                rest.iter()
                    .position(|&byte| byte == self.end || Some(byte) == self.escape),
            )?;
            if Some(inner[at]) == self.escape && inner.get(at + 1) == Some(&self.end) {
                (at, has_escapes) = (at + 2, true);
            } else if inner[at] == self.end {
                return Ok((at, has_escapes));
            } else {
                at += 1;
            }
        }
    }

    fn unescape(self, text: &str) -> String {
        let (mut value, mut characters) = (String::with_capacity(text.len()), text.chars());
        while let Some(character) = characters.next() {
            let is_escape = Some(character) == self.escape.map(char::from)
                && characters.as_str().starts_with(char::from(self.end));
            value.extend(if is_escape {
                characters.next()
            } else {
                Some(character)
            });
        }
        value
    }

    /// Puts what was written from `start` on in a block.
    fn enclose(self, out: &mut Vec<u8>, start: usize) -> Step<()> {
        let last = out[start..].last().copied();
        defer_if(last.is_some() && last == self.escape && last != Some(self.end))?;
        let ends = memchr::memchr_iter(self.end, &out[start..]).count();
        let escape = if ends > 0 { known(self.escape)? } else { 0 };
        let mut from = out.len();
        out.resize(from + ends + 2, self.end);
        let mut to = out.len() - 1;
        while to > from + 1 {
            (from, to) = (from - 1, to - 1);
            out[to] = out[from];
            if out[to] == self.end {
                to -= 1;
                out[to] = escape;
            }
        }
        out.copy_within(start..from, start + 1);
        out[start] = self.start;
        Ok(())
    }
}

/// Delimited content, which may be in an escape block.
#[derive(Clone, Copy)]
pub struct Quoted<'a> {
    /// What is inside the block, or all the content if there is none.
    pub inner: &'a [u8],
    /// Whether the content, with any block, has zero length.
    pub is_empty: bool,
    /// The block, if its end occurs escaped in `inner`.
    escaped: Option<Block>,
}

impl<'a> Quoted<'a> {
    #[inline(always)]
    pub fn text(self, encoding: Encoding) -> Step<Cow<'a, str>> {
        let text = decode(self.inner, encoding)?;
        Ok(match self.escaped {
            Some(block) => block.unescape(&text).into(),
            None => text,
        })
    }

    /// The content, which no escape is inside.
    #[inline(always)]
    pub fn plain(self) -> Step<&'a [u8]> {
        defer_if(self.escaped.is_some())?;
        Ok(self.inner)
    }
}

impl<'a> Reader<'a, '_> {
    #[inline(always)]
    pub fn scan_quoted(&mut self, block: Block, delimiters: &Delimiters<'_>) -> Step<Quoted<'a>> {
        let (from, inner, escaped) = match self.place.rest.split_first() {
            Some((&first, rest)) if first == block.start => {
                let (length, has_escapes) = block.close(rest)?;
                (
                    length + 2,
                    Some(&rest[..length]),
                    has_escapes.then_some(block),
                )
            }
            _ => (0, None, None),
        };
        let content = self.scan_from(from, delimiters)?;
        defer_if(inner.is_some() && content.len() > from)?;
        Ok(Quoted {
            inner: inner.unwrap_or(content),
            is_empty: content.is_empty(),
            escaped,
        })
    }
}

/// How text fills its content region.
#[derive(Clone, Copy)]
pub struct Fit {
    pub encoding: Encoding,
    /// The specified length.
    pub length: Option<usize>,
    /// The length to pad to where none is specified.
    pub least: usize,
    /// Whether those lengths count characters.
    pub by_characters: bool,
    pub pad: Option<(u8, Justification)>,
    pub fill: u8,
}

impl Writer<'_> {
    #[inline(always)]
    pub fn text(&mut self, text: &str, fit: Fit) -> Step<()> {
        match fit.encoding {
            Encoding::Utf8 => {
                defer_if(fit.by_characters && !text.is_ascii())?;
                self.encoded(text.as_bytes(), fit)
            }
            Encoding::Ascii | Encoding::Latin1 if text.is_ascii() => {
                self.encoded(text.as_bytes(), fit)
            }
            Encoding::Ascii => Err(Stop::Defer.rarely()),
            _ => {
                let start = self.position();
                defer_if(!ByteTable::of(fit.encoding).encode(text, self.out))?;
                let length = self.position() - start;
                let (before, after) = self.padding(length, fit)?;
                self.fill(before + after, fit.pad.map_or(fit.fill, |pad| pad.0))?;
                if before > 0 {
                    self.out[start..start + length + before].rotate_left(length);
                }
                Ok(())
            }
        }
    }

    /// Writes text that is one byte for each character already.
    #[inline(always)]
    pub fn encoded(&mut self, bytes: &[u8], fit: Fit) -> Step<()> {
        let (before, after) = self.padding(bytes.len(), fit)?;
        let byte = fit.pad.map_or(fit.fill, |pad| pad.0);
        self.fill(before, byte)?;
        self.put(bytes);
        self.fill(after, byte)
    }

    /// How many bytes go before and after a value of this length.
    #[inline(always)]
    fn padding(&self, length: usize, fit: Fit) -> Step<(usize, usize)> {
        let count = match fit.length {
            Some(wanted) => known(wanted.checked_sub(length))?,
            None => fit.least.saturating_sub(length),
        };
        let before = match fit.pad {
            None => defer_if(count > 0 && self.strict).map(|()| 0)?,
            Some((_, Justification::Left)) => 0,
            Some((_, Justification::Right)) => count,
            Some((_, Justification::Center)) => count.div_ceil(2),
        };
        Ok((before, count - before))
    }

    /// Puts the content from `start` on in a block, if it needs one.
    #[inline(always)]
    pub fn quote(
        &mut self,
        start: usize,
        block: Block,
        encoding: Encoding,
        delimiters: &Delimiters<'_>,
    ) -> Step<()> {
        let content = &self.out[start..];
        let is_marked = block.always
            || content.first() == Some(&block.start)
            || block.extra.iter().any(|extra| content.contains(extra));
        defer_if(!delimiters.are_in(encoding))?;
        if is_marked || delimiters.scan(content, 0, false)? < content.len() {
            block.enclose(self.out, start)?;
        }
        Ok(())
    }
}
