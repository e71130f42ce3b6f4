//! Escape blocks and escape characters that are each one byte of ASCII (section 13.2.1).

use smallvec::SmallVec;

use super::{Delimiters, Slot, Step, Variables, Writer, defer_if, known};
use crate::delimiter::{ByteSet, Scheme, SchemeForm, Specials};
use crate::plan::{EscapeCharacterPolicy, GenerateEscapeBlock};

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
    pub(super) fn escape(&mut self, start: usize, scheme: &Escape, slot: Slot<'_>) -> Step<()> {
        let (escape, escape_escape) = scheme.characters(slot.variables, slot.delimiters)?;
        let general = Scheme {
            form: SchemeForm::Character {
                escape: escape.into(),
                policy: EscapeCharacterPolicy::All,
            },
            escape_escape: escape_escape.map(char::from),
            extra: &[],
        };
        let length = self.position() - start;
        self.protect(start, &general, &scheme.extra, slot)?;
        // Padding would have counted the escapes.
        defer_if(length <= slot.fit.least && self.position() - start > length)
    }

    /// Puts the content from `start` on in a block, if it needs one.
    #[inline(never)]
    pub(super) fn quote(&mut self, start: usize, block: &Block, slot: Slot<'_>) -> Step<()> {
        let (mut opening, mut closing) = ([0; 4], [0; 4]);
        let general = Scheme {
            form: SchemeForm::Block {
                start: char::from(block.start).encode_utf8(&mut opening),
                end: char::from(block.end).encode_utf8(&mut closing),
                generate: match block.always {
                    true => GenerateEscapeBlock::Always,
                    false => GenerateEscapeBlock::WhenNeeded,
                },
                encloses_end: false,
            },
            escape_escape: block.escape.map(char::from),
            extra: &[],
        };
        self.protect(start, &general, &ByteSet::of(block.extra), slot)
    }

    /// Applies a scheme, and its `extra` characters, to the content from `start` on.
    #[inline(always)]
    fn protect(
        &mut self,
        start: usize,
        scheme: &Scheme<'_>,
        extra: &ByteSet,
        slot: Slot<'_>,
    ) -> Step<()> {
        defer_if(!slot.delimiters.are_in(slot.fit.encoding))?;
        let (end, first) = (self.position(), extra.union(slot.delimiters.stops()));
        if !matches!(
            scheme.form,
            SchemeForm::Block {
                generate: GenerateEscapeBlock::Always,
                ..
            }
        ) && first
            .union(&scheme.own_bytes())
            .span_before(&self.out[start..])
            == end - start
        {
            return Ok(());
        }
        let (value, mut is_sure) = (SmallVec::<[u8; 64]>::from_slice(&self.out[start..]), true);
        let is_at = |at: usize, or_part| {
            let found = slot.delimiters.begin(&value[at..], or_part);
            // An escape character may not go inside a character of several bytes.
            let splits =
                !value[at].is_ascii() && matches!(scheme.form, SchemeForm::Character { .. });
            is_sure &= found == Ok(false) || found.is_ok() && !splits;
            extra.contains(value[at]) || found == Ok(true)
        };
        self.out.truncate(start);
        if !known(
            scheme
                .protect(&value, Specials { first, is_at }, self.strict, self.out)
                .ok(),
        )? {
            self.put(&value);
        }
        defer_if(!is_sure)
    }
}
