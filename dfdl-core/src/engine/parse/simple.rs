//! Isolating and trimming the content of a simple element (sections 12.3 and 13.2).

use super::Parser;
use super::element::Occurrence;
use super::explain::Found;
use crate::base::bits::read_bits;
use crate::base::fault::Res;
use crate::plan::{CharOrByte, Justification, Length, Padding, Simple, SimpleForm, Text, TextForm};
use crate::state::view::Frame;
use crate::value::delimiter::{InScope, Scheme, SchemeForm};
use crate::value::encoding::{Codec, Decoded, Fragment};
use crate::value::span::Span;
use crate::value::trim::{Sides, trimmed};

/// The SimpleContent region, which the cursor has passed.
pub(super) struct Region<'p> {
    pub content: Span,
    /// The content without its padding.
    pub value: Span,
    /// Present for text.
    pub codec: Option<Codec>,
    /// Present where the content may hold escapes.
    pub scheme: Option<Scheme<'p>>,
    pub scope: &'p InScope<'p>,
    pub fragment: Fragment,
}

impl Region<'_> {
    pub fn found(&self) -> Found {
        Found {
            span: self.content,
            codec: self.codec,
        }
    }
}

impl<'a> Parser<'a, '_> {
    #[inline]
    pub(super) fn simple_region<'p>(
        &mut self,
        at: &Occurrence<'_>,
        scope: &'p InScope<'p>,
        simple: &Simple<'p>,
    ) -> Res<Region<'p>> {
        let (frame, element, order) = (at.frame, at.element, at.element.framing.bit_order);
        let (text, codec) = match (simple.form, element.charset) {
            (SimpleForm::Text(text), Some(charset)) => {
                let codec = self.codec(at)?;
                if let Some(codec) =
                    codec.filter(|_| !matches!(element.length, Length::Prefixed { .. }))
                {
                    self.align_text(frame, charset, codec)?;
                }
                (Some(text), codec)
            }
            _ => (None, None),
        };
        let padding = text
            .and_then(|text| text.padding)
            .filter(|padding| padding.trim);
        let (end, scheme) = match self.known_end(at, scope, codec)? {
            Some(end) => (end, None),
            None => self.scan(frame, scope, text, padding, codec)?,
        };
        if end > self.pos {
            self.read_in(frame, order)?;
        }
        let content = Span {
            start: self.pos,
            end,
        };
        self.pos = end;
        let mut fragment = match element.length {
            Length::Delimited | Length::Pattern(_) => Fragment::Malformed,
            _ => Fragment::Skipped,
        };
        if let (Some(codec), Fragment::Skipped, true) =
            (codec, fragment, self.run.is_strict_about_data())
        {
            self.check_cut_character(frame, element.framing, content, codec);
        }
        let value = match (padding, codec, text) {
            (Some(padding), Some(codec), Some(text)) => {
                let value = self.trim(content, padding, codec, text, fragment);
                // Part of a character that padding follows is broken, and not cut off (section 11.2.1).
                // Padding may lie inside a shifted run, which trimming then leaves open.
                if value.end < content.end && !codec.encoding().has_shifts() {
                    fragment = Fragment::Malformed;
                }
                value
            }
            _ => content,
        };
        Ok(Region {
            content,
            value,
            codec,
            scheme,
            scope,
            fragment,
        })
    }

    /// The end of delimited content, and the scheme of any escapes in it.
    #[inline]
    fn scan<'p>(
        &mut self,
        frame: &Frame<'_>,
        scope: &InScope<'_>,
        text: Option<&Text<'p>>,
        padding: Option<Padding>,
        codec: Option<Codec>,
    ) -> Res<(u64, Option<Scheme<'p>>)> {
        let scheme = match text.and_then(|text| text.escape) {
            Some(escape) => Some(self.at(frame, |site| site.scheme(escape, scope))?),
            None => None,
        };
        let mut start = self.pos;
        // A block starts after the left padding.
        if let (
            Some(Scheme {
                form: SchemeForm::Block { .. },
                ..
            }),
            Some(padding),
            Some(codec),
        ) = (scheme, padding, codec)
        {
            while padding.justification != Justification::Left
                && let Some(after) = self.after_unit(padding.unit, codec, start, self.end)
                && !scope.is_at(self.window(), start)
            {
                start = after;
            }
        }
        let scanned = scope.scan(self.window(), start, codec, scheme.as_ref());
        self.check_starved()?;
        match scanned {
            Ok(scanned) => Ok((scanned.end, scheme.filter(|_| scanned.escaped))),
            Err(fault) => {
                self.spend(frame, (self.end - self.pos) / 8)?;
                Err(self.fault(frame, fault, self.rest(codec)))
            }
        }
    }

    /// The position after one pad or nil character at `at`.
    #[inline]
    fn after_unit(&self, unit: CharOrByte, codec: Codec, at: u64, end: u64) -> Option<u64> {
        match unit {
            CharOrByte::Char(wanted) => match codec.decode_char(self.data, at, end) {
                Decoded::Char(found, bits) if found == wanted => Some(at + bits),
                _ => None,
            },
            CharOrByte::Byte(byte) => {
                let after = at + codec.min_width().next_multiple_of(8);
                let is_byte = |at| read_bits(self.data, at, 8, self.bit_order) == u64::from(byte);
                (after <= end && (at..after).step_by(8).all(is_byte)).then_some(after)
            }
        }
    }

    fn trim(
        &self,
        content: Span,
        padding: Padding,
        codec: Codec,
        text: &Text,
        fragment: Fragment,
    ) -> Span {
        let Span { mut start, mut end } = content;
        let sides = Sides::of(padding.justification);
        if let (CharOrByte::Char(pad @ '\0'..='\x7f'), Some(range), true) = (
            padding.unit,
            content.bytes(),
            codec.encoding().is_ascii_compatible(),
        ) {
            let value = trimmed(&self.data[range], pad as u8, sides);
            (start, end) = (start + 8 * value.start as u64, start + 8 * value.end as u64);
        } else {
            while sides.left
                && let Some(after) = self.after_unit(padding.unit, codec, start, end)
            {
                start = after;
            }
            if sides.right {
                end = self.end_before_padding(Span { start, end }, padding.unit, codec, fragment);
            }
        }
        let trimmed = Span { start, end };
        if start == end {
            self.with_one_zero(content, trimmed, codec, text)
                .unwrap_or(trimmed)
        } else {
            trimmed
        }
    }

    /// A number with one of the zeros that were trimmed from it, for where it has no digit left
    /// (section 13.6, textNumberPadCharacter).
    pub(super) fn with_one_zero(
        &self,
        content: Span,
        value: Span,
        codec: Codec,
        text: &Text,
    ) -> Option<Span> {
        let (TextForm::Number(_), zero @ CharOrByte::Char('0')) = (text.form, text.padding?.unit)
        else {
            return None;
        };
        if value.start > content.start {
            let width = self.after_unit(zero, codec, content.start, content.end)? - content.start;
            Some(Span {
                start: value.start - width,
                ..value
            })
        } else {
            let end = self.after_unit(zero, codec, value.end, content.end)?;
            Some(Span { end, ..value })
        }
    }

    /// Reads forwards, since a character of several bytes may end like the pad character.
    pub(super) fn end_before_padding(
        &self,
        span: Span,
        unit: CharOrByte,
        codec: Codec,
        fragment: Fragment,
    ) -> u64 {
        if let CharOrByte::Char(pad) = unit
            && let Some(shifted) = codec.shifted(self.data, span.start, span.end)
        {
            return span.start + shifted.before_padding(pad, fragment);
        }
        if let CharOrByte::Char(pad) = unit
            && let Some(characters) = codec.single_units(self.data, span.start, span.end)
        {
            return span.end - 16 * characters.rev().take_while(|&it| it == pad).count() as u64;
        }
        let (mut at, mut end) = (span.start, span.start);
        loop {
            if let Some(after) = self.after_unit(unit, codec, at, span.end) {
                at = after;
            } else if let Decoded::Char(_, bits) | Decoded::Malformed(bits) =
                codec.decode_char(self.data, at, span.end)
            {
                at += bits;
                end = at;
            } else if at + 8 <= span.end
                && (fragment == Fragment::Malformed || codec.encoding().has_shifts())
            {
                // Part of a character is no padding, and is left for decoding to refuse.
                return span.end;
            } else {
                return end;
            }
        }
    }
}
