//! Escape blocks and escape characters that are each one byte of ASCII (section 13.2.1).

use smallvec::SmallVec;

use super::{Delimiters, Slot, Step, Writer, defer_if, known};
use crate::plan::{EscapeCharacterPolicy, GenerateEscapeBlock};
use crate::value::delimiter::{ByteSet, Scheme, SchemeForm, Specials};

/// An escape block whose start, end and `escapeEscapeCharacter` are each one ASCII character.
#[derive(Clone, Copy)]
pub struct Block {
    pub start: &'static str,
    pub end: &'static str,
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
            || content.first() == self.start.as_bytes().first()
            || self.extra.iter().any(|extra| content.contains(extra))
    }

    /// The scheme, apart from `extra`.
    #[inline(always)]
    pub(super) fn scheme(&self) -> Scheme<'static> {
        Scheme {
            form: SchemeForm::Block {
                start: self.start,
                end: self.end,
                generate: match self.always {
                    true => GenerateEscapeBlock::Always,
                    false => GenerateEscapeBlock::WhenNeeded,
                },
                encloses_end: false,
            },
            escape_escape: self.escape.map(char::from),
            extra: &[],
        }
    }
}

/// A scheme with `escapeCharacterPolicy="all"`.
pub struct Escape {
    pub(super) escape: u8,
    pub(super) escape_escape: Option<u8>,
    /// `extraEscapedCharacters`
    extra: ByteSet,
}

impl Escape {
    pub const fn new(escape: u8, escape_escape: Option<u8>, extra: &[u8]) -> Self {
        Self {
            escape,
            escape_escape,
            extra: ByteSet::of(extra),
        }
    }

    /// The scheme, apart from `extra`. No delimiter may begin with one of its two characters.
    #[inline(always)]
    pub(super) fn scheme(&self, delimiters: &Delimiters<'_>) -> Step<Scheme<'static>> {
        let other = self.escape_escape.unwrap_or(self.escape);
        defer_if(delimiters.may_begin(&[self.escape]) || delimiters.may_begin(&[other]))?;
        Ok(Scheme {
            form: SchemeForm::Character {
                escape: self.escape.into(),
                policy: EscapeCharacterPolicy::All,
            },
            escape_escape: self.escape_escape.map(char::from),
            extra: &[],
        })
    }
}

impl Writer<'_> {
    /// Escapes the content from `start` on.
    #[inline(never)]
    pub(super) fn escape(&mut self, start: usize, scheme: &Escape, slot: Slot<'_>) -> Step<()> {
        let general = scheme.scheme(slot.delimiters)?;
        let length = self.position() - start;
        self.protect(start, &general, &scheme.extra, slot)?;
        // Padding would have counted the escapes.
        defer_if(length <= slot.fit.least && self.position() - start > length)
    }

    /// Puts the content from `start` on in a block, if it needs one.
    #[inline(never)]
    pub(super) fn quote(&mut self, start: usize, block: &Block, slot: Slot<'_>) -> Step<()> {
        self.protect(start, &block.scheme(), &ByteSet::of(block.extra), slot)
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
