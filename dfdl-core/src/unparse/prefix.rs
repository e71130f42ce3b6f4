//! Writing a length prefix once its content is written (section 12.3.4).

use dfdl_model::value::Value;

use super::Unparser;
use super::element::Item;
use crate::bits::{BitBuffer, read_bits};
use crate::encoding::Codec;
use crate::facets;
use crate::fault::{Fault, Res};
use crate::plan::{BitOrder, Element, Length, LengthUnits, Prop};
use crate::reflect::Frame;
use crate::run::{Span, unit_bits};

impl Unparser {
    /// Writes the prefix and the content, and gives the span of the content and its codec.
    #[inline(never)]
    pub(super) fn prefixed(
        &mut self,
        frame: &Frame<'_>,
        element: &Element,
        item: Item<'_>,
        prefix: &Element,
        includes_prefix: bool,
        units: LengthUnits,
    ) -> Res<(Span, Option<Codec>)> {
        let order = prefix.framing.bit_order;
        let codec = match prefix.charset {
            Some(charset) => self.at(frame, |site| site.codec(charset, order))?,
            None => None,
        };
        if let Some(codec) = codec.filter(|_| prefix.is_text()) {
            self.align(frame, element.framing, codec.alignment())?;
        }
        self.write_in(frame, order)?;
        let reserved = match prefix.length {
            Length::Specified {
                length: Prop::Const(length),
                units,
            } => length.saturating_mul(unit_bits(units, codec).unwrap_or(8)),
            _ => 0,
        };
        let (start, doubts) = (self.pos(), self.doubts);
        // Room for the prefix, which is no region for the `fillByte`.
        self.room(frame, reserved)?;
        for at in (0..reserved).step_by(64) {
            self.out.push_bits(0, (reserved - at).min(64) as u32, order);
        }
        let widest = std::mem::replace(&mut self.widest, 8);
        let (content, content_codec) = self.content(frame, element, item)?;
        let inner_alignment = self.widest;
        self.widest = widest.max(inner_alignment);
        if self.doubts != doubts {
            return Ok((content, content_codec));
        }
        if units == LengthUnits::Bytes && !content.bits().is_multiple_of(8) {
            self.fill(frame, element.framing, content.bits().wrapping_neg() % 8)?;
        }
        let length = content.measure(units, self.out.as_bytes(), content_codec);
        let written =
            self.settled_prefix(frame, prefix, length, includes_prefix.then_some(units))?;
        if written.len() != reserved
            && !written
                .len()
                .abs_diff(reserved)
                .is_multiple_of(inner_alignment)
            && element.simple.is_none()
        {
            return Err(self.fault(
                frame,
                Fault::schema("a prefix of varying length before aligned content is not supported"),
            ));
        }
        self.splice(
            Span {
                start,
                end: start + reserved,
            },
            &written,
            order,
        );
        let moved = |position: u64| position - reserved + written.len();
        Ok((
            Span {
                start: moved(content.start),
                end: moved(content.end),
            },
            content_codec,
        ))
    }

    /// The prefix for a length. One that counts itself is tried until its own length holds still.
    fn settled_prefix(
        &mut self,
        frame: &Frame<'_>,
        prefix: &Element,
        length: u64,
        own_units: Option<LengthUnits>,
    ) -> Res<BitBuffer> {
        let mut own = 0;
        loop {
            let (written, span, codec) = self.write_apart(frame, prefix, length + own)?;
            match own_units.map(|units| span.measure(units, written.as_bytes(), codec)) {
                Some(measured) if measured > own => own = measured,
                _ => {
                    self.check_prefix(frame, prefix, length + own)?;
                    return Ok(written);
                }
            }
        }
    }

    fn check_prefix(&mut self, frame: &Frame<'_>, prefix: &Element, length: u64) -> Res<()> {
        let Some(simple) = prefix.simple else {
            return Ok(());
        };
        let broken = facets::check(
            simple.facets,
            &Value::Int(length.into()),
            simple.ty,
            &self.run.options.limits,
        );
        match self.settle(frame, broken)? {
            Some(facet) => Err(self.fail(
                frame,
                format!(
                    "the length prefix {length} does not satisfy {}",
                    facets::describe(facet)
                ),
            )),
            None if simple.ty.holds_int(length.into()) => Ok(()),
            None => Err(self.fail(
                frame,
                format!(
                    "the length {length} does not fit its prefix, an {}",
                    simple.ty
                ),
            )),
        }
    }

    /// Writes a prefix to a buffer of its own, and gives the span of its content there.
    fn write_apart(
        &mut self,
        frame: &Frame<'_>,
        prefix: &Element,
        length: u64,
    ) -> Res<(BitBuffer, Span, Option<Codec>)> {
        let Some(simple) = prefix.simple else {
            return Err(self.fault(
                frame,
                Fault::schema("a `prefixLengthType` must be a simple type"),
            ));
        };
        let item = Item::Simple(simple, Value::Int(length.into()));
        let position = self.origin.wrapping_add(self.pos()) & !7;
        let outer = (
            std::mem::take(&mut self.out),
            self.origin,
            self.bit_order,
            self.in_prefix,
        );
        (self.origin, self.in_prefix) = (position, true);
        let outcome = match prefix.length {
            Length::Prefixed {
                prefix: nested,
                includes_prefix,
                units,
            } => self.prefixed(frame, prefix, item, nested, includes_prefix, units),
            _ => self.content(frame, prefix, item),
        };
        let written = std::mem::take(&mut self.out);
        (self.out, self.origin, self.bit_order, self.in_prefix) = outer;
        outcome.map(|(span, codec)| (written, span, codec))
    }

    /// Replaces a span of the output, moving what follows it if it must.
    pub(super) fn splice(&mut self, span: Span, new: &BitBuffer, order: BitOrder) {
        if let Some(range) = span.bytes().filter(|_| new.is_aligned()) {
            if range.len() == new.as_bytes().len() {
                return self.out.bytes_mut()[range].copy_from_slice(new.as_bytes());
            }
            if self.out.is_aligned() {
                self.out
                    .bytes_mut()
                    .splice(range, new.as_bytes().iter().copied());
                return;
            }
        }
        let tail = self.copy(self.since(span.end), order);
        self.out.truncate(span.start, order);
        self.out.append(new, order);
        self.out.append(&tail, order);
    }

    pub(super) fn copy(&self, span: Span, order: BitOrder) -> BitBuffer {
        let mut copy = BitBuffer::new();
        for at in (span.start..span.end).step_by(64) {
            let count = (span.end - at).min(64) as u32;
            copy.push_bits(
                read_bits(self.out.as_bytes(), at, count, order),
                count,
                order,
            );
        }
        copy
    }
}
