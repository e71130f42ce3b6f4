//! Writing an element's content at the length that it must have (section 12.3).

use super::element::Item;
use super::{Certainty, Unparser};
use crate::encoding::Codec;
use crate::error::size;
use crate::fault::Res;
use crate::plan::{Element, Length, LengthUnits, Prop, Simple, SimpleType};
use crate::reflect::{Content, Frame, Measure};
use crate::run::{Span, unit_bits};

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
    #[inline]
    pub(super) fn content(
        &mut self,
        frame: &Frame<'_>,
        element: &Element,
        item: Item<'_>,
    ) -> Res<(Span, Option<Codec>)> {
        let order = element.framing.bit_order;
        let codec = match element.charset {
            Some(charset) => self.at(frame, |site| site.codec(charset, order))?,
            None => None,
        };
        if let (Some(charset), Some(codec), true) = (
            element.charset,
            codec,
            element.is_text() && !matches!(element.length, Length::Prefixed { .. }),
        ) && charset.aligned
        {
            self.align(frame, element.framing, codec.alignment())?;
        }
        let (start, outer) = (self.pos(), self.certainty());
        match item {
            Item::Complex(content) => self.complex(frame, element, content, codec)?,
            Item::Simple(simple, value) if codec.is_some() || element.charset.is_none() => {
                self.simple(frame, element, simple, &value, codec)?
            }
            Item::Nil => self.nil(frame, element, codec)?,
            Item::Simple(..) | Item::Pending => self.placeholder(frame, element, codec)?,
        }
        let span = self.since(start);
        self.record(frame, Measure::Content, span, codec, outer.doubts);
        Ok((span, codec))
    }

    /// The length of the content that starts at `start`. Ask after recording the value's own length,
    /// which the answer may depend on.
    #[inline]
    pub(super) fn wanted(
        &mut self,
        frame: &Frame<'_>,
        element: &Element,
        start: u64,
    ) -> Res<Wanted> {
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

    /// Stands in for a value that is not known yet, with its length if that is known.
    pub(super) fn placeholder(
        &mut self,
        frame: &Frame<'_>,
        element: &Element,
        codec: Option<Codec>,
    ) -> Res<()> {
        let start = self.pos();
        let (length, units) = match self.wanted(frame, element, start)? {
            Wanted::Exactly(length, units) => (Some(length), units),
            Wanted::Pending(units) => (None, units),
            Wanted::Free => (None, LengthUnits::Characters),
        };
        match (length, unit_bits(units, codec)) {
            (Some(length), Some(width)) => {
                self.write_in(frame, element.framing.bit_order)?;
                self.fill(frame, element.framing, length.saturating_mul(width))?;
                if !element.is_text()
                    && !matches!(
                        element.simple,
                        Some(Simple {
                            ty: SimpleType::HexBinary,
                            ..
                        })
                    )
                {
                    self.record(frame, Measure::Value, self.since(start), codec, self.doubts);
                }
            }
            (_, width) => self.doubt(width.unwrap_or(8)),
        }
        Ok(())
    }

    fn complex(
        &mut self,
        frame: &Frame<'_>,
        element: &Element,
        content: Content<'_>,
        codec: Option<Codec>,
    ) -> Res<()> {
        let (start, outer) = (self.pos(), self.certainty());
        if matches!(element.length, Length::Content | Length::Delimited) {
            self.group(frame, content)?;
            self.record(
                frame,
                Measure::Value,
                self.since(start),
                codec,
                outer.doubts,
            );
            return Ok(());
        }
        let room = self.box_end;
        self.box_end = match element.length {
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
            Length::EndOfParent => room,
            _ => None,
        };
        self.boxed(|unparser| unparser.group(frame, content))?;
        self.box_end = room;
        self.record(
            frame,
            Measure::Value,
            self.since(start),
            codec,
            outer.doubts,
        );
        let wanted = self.wanted(frame, element, start)?;
        let is_stored_length = matches!(
            element.length,
            Length::Specified {
                length: Prop::Computed(_),
                ..
            }
        );
        self.complete(
            frame,
            element,
            wanted,
            (start, outer),
            codec,
            is_stored_length,
        )
    }

    /// Fills what began at `start` to the wanted length, and refuses it if it is longer.
    ///
    /// Strict unparsing also refuses to fill where the fill `would_be_read` as data.
    pub(super) fn complete(
        &mut self,
        frame: &Frame<'_>,
        element: &Element,
        wanted: Wanted,
        (start, outer): (u64, Certainty),
        codec: Option<Codec>,
        would_be_read: bool,
    ) -> Res<()> {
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
            && (taken > due || taken < due && would_be_read && self.strict)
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
