//! Writing an element's content at the length that it must have (section 12.3).

use super::element::{Item, Occurrence};
use super::table::Table;
use super::{Certainty, Unparser};
use crate::base::error::size;
use crate::base::fault::Res;
use crate::plan::{Length, LengthUnits, Prop};
use crate::state::view::{Content, Frame, Measure};
use crate::value::delimiter::InScope;
use crate::value::encoding::Codec;
use crate::value::padding;
use crate::value::span::{Span, unit_bits};

/// The length that content must have.
#[derive(Clone, Copy)]
pub(super) enum Wanted {
    /// Whatever the value needs.
    Free,
    Exactly(u64, LengthUnits),
    /// One that a later pass will know.
    Pending(LengthUnits),
}

/// Where a parent of constant length ends, for an element that reaches to there (section 12.3.6).
#[derive(Clone, Copy)]
pub(super) enum BoxEnd {
    Bit(u64),
    /// After a number of characters whose widths vary.
    Characters {
        from: u64,
        length: u64,
        codec: Option<Codec>,
    },
}

impl Unparser {
    /// Writes the content region, and gives its span and the codec of its characters.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn content(
        &mut self,
        it: &Occurrence<'_>,
        item: &Item<'_>,
    ) -> Res<(Span, Option<Codec>)> {
        let start = self.pos();
        match item {
            Item::Simple(value) if self.narrow(it, value) => {
                Ok((self.since(start), it.layout.codec))
            }
            &Item::Complex(content, table)
                if matches!(
                    (it.element.length, it.element.charset),
                    (Length::Content | Length::Delimited, None)
                ) =>
            {
                let doubts = self.doubts;
                self.group(it.frame, it.scope, content, table)?;
                self.record_both(it.frame, start, doubts);
                Ok((self.since(start), None))
            }
            _ => self.any_content(it, item),
        }
    }

    #[inline(never)]
    fn any_content(&mut self, it: &Occurrence<'_>, item: &Item<'_>) -> Res<(Span, Option<Codec>)> {
        let (Occurrence { frame, element, .. }, codec) = (*it, self.codec(it)?);
        if let (Some(charset), Some(codec)) = (element.charset, codec)
            && charset.aligned
            && element.is_text()
            && !matches!(element.length, Length::Prefixed { .. })
        {
            self.align(frame, element.framing, codec.alignment())?;
        }
        let (start, doubts) = (self.pos(), self.doubts);
        let has_codec = codec.is_some() || element.charset.is_none();
        match item {
            &Item::Complex(content, table) => self.complex(it, content, table, codec)?,
            Item::Nil => self.nil(it, codec)?,
            Item::Simple(value) if has_codec => self.simple(it, value, codec)?,
            Item::Pending if has_codec => self.calculated_placeholder(it, codec)?,
            Item::Simple(_) | Item::Pending => self.placeholder(it, codec)?,
        }
        let span = self.since(start);
        self.record(frame, Measure::Content, span, codec, doubts);
        Ok((span, codec))
    }

    /// The codec of an element that has characters, unless it is pending.
    #[inline]
    pub(super) fn codec(&mut self, it: &Occurrence<'_>) -> Res<Option<Codec>> {
        match (it.element.charset, it.layout.codec) {
            (None, _) => Ok(None),
            (_, Some(codec)) if self.run.reads_defaults(it.layout.assumed) => Ok(Some(codec)),
            (Some(charset), _) => self.at(it.frame, |site| {
                site.codec(charset, it.element.framing.bit_order)
            }),
        }
    }

    /// Writes content in which a parser does not look for the enclosing delimiters, and which ends at `end`.
    #[inline(always)]
    pub(super) fn boxed(
        &mut self,
        end: Option<BoxEnd>,
        write: impl FnOnce(&mut Self) -> Res<()>,
    ) -> Res<()> {
        let outer = std::mem::replace(&mut self.box_end, end);
        let outcome = write(self);
        // A parser's scan ends with the box, so it cannot run into the delimiter that follows.
        (self.box_end, self.scanned) = (outer, None);
        outcome
    }

    /// The length of the content that starts at `start`. Ask after recording the value's own length,
    /// which the answer may depend on.
    #[inline]
    pub(super) fn wanted(&mut self, it: &Occurrence<'_>, start: u64) -> Res<Wanted> {
        let Occurrence { frame, element, .. } = *it;
        Ok(match (element.length, self.box_end) {
            (Length::Specified { length, units }, _) => self
                .at(frame, |site| site.count(length))?
                .map_or(Wanted::Pending(units), |length| {
                    Wanted::Exactly(length, units)
                }),
            (Length::EndOfParent, Some(BoxEnd::Bit(end))) => {
                Wanted::Exactly(end.saturating_sub(start), LengthUnits::Bits)
            }
            (
                Length::EndOfParent,
                Some(BoxEnd::Characters {
                    from,
                    length,
                    codec,
                }),
            ) if element.is_text() => {
                let (before, units) = (
                    Span {
                        start: from,
                        end: start,
                    },
                    LengthUnits::Characters,
                );
                let taken = before.measure(units, self.out.as_bytes(), codec);
                Wanted::Exactly(length.saturating_sub(taken), units)
            }
            _ => Wanted::Free,
        })
    }

    fn complex(
        &mut self,
        it: &Occurrence<'_>,
        content: Content<'_>,
        table: &Table,
        codec: Option<Codec>,
    ) -> Res<()> {
        let Occurrence { frame, element, .. } = *it;
        let (start, outer) = (self.pos(), self.certainty());
        if matches!(element.length, Length::Content | Length::Delimited) {
            self.group_apart(frame, it.scope, content, table)?;
            self.record(
                frame,
                Measure::Value,
                self.since(start),
                codec,
                outer.doubts,
            );
            return Ok(());
        }
        let end = match element.length {
            Length::Specified {
                length: Prop::Const(length),
                units,
            } => Some(match unit_bits(units, codec) {
                Some(width) => BoxEnd::Bit(start.saturating_add(length.saturating_mul(width))),
                None => BoxEnd::Characters {
                    from: start,
                    length,
                    codec,
                },
            }),
            Length::EndOfParent => self.box_end,
            _ => None,
        };
        self.boxed(end, |unparser| {
            unparser.group_apart(frame, InScope::NONE, content, table)
        })?;
        self.record(
            frame,
            Measure::Value,
            self.since(start),
            codec,
            outer.doubts,
        );
        if !self.placeholders.is_empty() {
            self.replace_before(frame);
        }
        if let (Length::Pattern(pattern), Some(codec)) = (element.length, codec)
            && self.strict
            && self.doubts == outer.doubts
        {
            self.check_matches_whole(frame, pattern, codec, start)?;
        }
        let wanted = self.wanted(it, start)?;
        // A length that the schema calculates is meant, as a constant one is, and cannot be stale.
        let is_stored_length = match (element.length, wanted) {
            (
                Length::Specified {
                    length: Prop::Computed(expression),
                    ..
                },
                Wanted::Exactly(length, units),
            ) => {
                let due = unit_bits(units, codec).map(|width| length.saturating_mul(width));
                self.strict
                    && due != Some(self.since(start).bits())
                    && !self.site(frame).reads_only_calculated(expression)
            }
            _ => false,
        };
        self.complete(it, wanted, (start, outer), codec, is_stored_length)
    }

    /// Fills what began at `start` to the wanted length, and refuses it if it is longer.
    ///
    /// Strict unparsing also refuses to fill where the fill `would_be_read` as data.
    pub(super) fn complete(
        &mut self,
        it: &Occurrence<'_>,
        wanted: Wanted,
        (start, outer): (u64, Certainty),
        codec: Option<Codec>,
        would_be_read: bool,
    ) -> Res<()> {
        let Occurrence { frame, element, .. } = *it;
        let (length, units) = match wanted {
            Wanted::Free => return Ok(()),
            Wanted::Exactly(length, units) => (length, units),
            Wanted::Pending(units) => {
                self.doubt(unit_bits(units, codec).unwrap_or(8));
                return Ok(());
            }
        };
        let span = self.since(start);
        let width = unit_bits(units, codec);
        let (taken, due) = match width {
            Some(width) => (span.bits(), length.saturating_mul(width)),
            None => (span.measure(units, self.out.as_bytes(), codec), length),
        };
        if self.doubts == outer.doubts
            && padding::unused(taken, due, would_be_read && self.strict).is_none()
        {
            let say = |count| {
                if width.is_some() {
                    size(count)
                } else {
                    format!("{count} characters")
                }
            };
            return Err(self.fail(
                frame,
                format!(
                    "the value takes {}, and the element's length is {}",
                    say(taken),
                    say(due)
                ),
            ));
        }
        match (width, codec) {
            (None, Some(codec)) => self.fill(
                frame,
                element.framing,
                due.saturating_sub(taken).saturating_mul(codec.min_width()),
            ),
            _ => self.fill_box(frame, element.framing, start, due, outer),
        }
    }

    /// Records the lengths of an element whose content, from `start` on, is all value.
    #[inline(always)]
    pub(super) fn record_both(&mut self, frame: &Frame<'_>, start: u64, doubts: u64) {
        if self.run.lengths.is_wanted(frame) {
            self.record(frame, Measure::Value, self.since(start), None, doubts);
            self.record(frame, Measure::Content, self.since(start), None, doubts);
        }
    }

    /// Records a length that an expression wants, unless a doubt arose since there were `doubts`.
    #[inline]
    pub(super) fn record(
        &mut self,
        frame: &Frame<'_>,
        measure: Measure,
        span: Span,
        codec: Option<Codec>,
        doubts: u64,
    ) {
        if self.run.lengths.is_wanted(frame) && self.doubts == doubts && !self.in_prefix {
            self.run
                .lengths
                .record(frame, measure, span, self.out.as_bytes(), codec);
        }
    }
}
