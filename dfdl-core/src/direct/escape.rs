//! Escape blocks and escape characters that are each one byte of ASCII (section 13.2.1).

use super::{Delimiters, Fit, Step, Variables, Writer, defer_if, known};
use crate::delimiter::ByteSet;
use crate::plan::Encoding;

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
    /// Whether content needs a block whatever the delimiters are.
    #[inline(always)]
    pub(super) fn is_forced_by(&self, content: &[u8]) -> bool {
        self.always
            || content.first() == Some(&self.start)
            || self.extra.iter().any(|extra| content.contains(extra))
    }

    /// The position of the block's end in what follows its start, and whether any end is escaped.
    #[inline]
    pub(super) fn close(self, inner: &[u8]) -> Step<(usize, bool)> {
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

/// An escape character, or the one that escapes it.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Character {
    Byte(u8),
    Variable(u64),
}

/// A scheme with `escapeCharacterPolicy="all"`.
pub struct Escape {
    escape: Character,
    escape_escape: Option<Character>,
    /// `extraEscapedCharacters`
    extra: ByteSet,
}

impl Escape {
    pub const fn new(escape: Character, escape_escape: Option<Character>, extra: &[u8]) -> Self {
        Self {
            escape,
            escape_escape,
            extra: ByteSet::of(extra),
        }
    }

    /// The escape character and the one that escapes it, with which no delimiter may begin.
    #[inline(always)]
    pub(super) fn characters(
        &self,
        variables: &Variables<'_>,
        delimiters: &Delimiters<'_>,
    ) -> Step<(u8, Option<u8>)> {
        let byte = |character| {
            let byte = match character {
                Character::Byte(byte) => byte,
                Character::Variable(key) => match *variables.text(key)?.as_bytes() {
                    [byte] if byte.is_ascii_graphic() && byte != b'%' => byte,
                    _ => return super::defer(),
                },
            };
            defer_if(delimiters.may_begin(&[byte])).map(|()| byte)
        };
        let escape = byte(self.escape)?;
        Ok((
            escape,
            match self.escape_escape {
                Some(same) if same == self.escape => Some(escape),
                other => other.map(byte).transpose()?,
            },
        ))
    }
}

impl Writer<'_> {
    /// Escapes the content from `start` on.
    #[inline(never)]
    pub(super) fn escape(
        &mut self,
        start: usize,
        scheme: &Escape,
        fit: &Fit,
        variables: &Variables<'_>,
        delimiters: &Delimiters<'_>,
    ) -> Step<()> {
        let (escape, escape_escape) = scheme.characters(variables, delimiters)?;
        defer_if(!delimiters.are_in(fit.encoding))?;
        let (content, mut suspects) = (&self.out[start..], scheme.extra.union(delimiters.stops()));
        suspects.insert(escape);
        if suspects.span_before(content) == content.len() {
            return Ok(());
        }
        // Escapes go in from the end, but what needs one is judged without them.
        let mut marked = smallvec::SmallVec::<[(usize, u8); 8]>::new();
        for (at, &byte) in content.iter().enumerate() {
            if byte == escape {
                marked.push((at, known(escape_escape)?));
            } else if scheme.extra.contains(byte)
                || delimiters.begin(&content[at..], self.strict)?
            {
                let before = content[..at].last().copied();
                let is_ambiguous =
                    before.is_some() && before == escape_escape && before != Some(escape);
                defer_if(!byte.is_ascii() || is_ambiguous)?;
                marked.push((at, escape));
            }
        }
        if marked.is_empty() {
            return Ok(());
        }
        // Padding would have counted the escapes.
        defer_if(content.len() <= fit.least)?;
        let mut end = self.out.len();
        self.out.resize(end + marked.len(), 0);
        while let Some((at, mark)) = marked.pop() {
            self.out
                .copy_within(start + at..end, start + at + marked.len() + 1);
            self.out[start + at + marked.len()] = mark;
            end = start + at;
        }
        Ok(())
    }

    /// Puts the content from `start` on in a block, if it needs one.
    #[inline(never)]
    pub(super) fn quote(
        &mut self,
        start: usize,
        block: &Block,
        encoding: Encoding,
        delimiters: &Delimiters<'_>,
    ) -> Step<()> {
        let content = &self.out[start..];

        defer_if(!delimiters.are_in(encoding))?;
        if block.is_forced_by(content) || delimiters.occur_in(content, self.strict)? {
            block.enclose(self.out, start)?;
        }
        Ok(())
    }
}
