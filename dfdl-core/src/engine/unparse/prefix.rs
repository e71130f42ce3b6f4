//! Writing a length prefix once its content is written (section 12.3.4).

use dfdl_model::value::Value;

use super::Unparser;
use super::element::{Item, Occurrence};
use crate::base::bits::{BitBuffer, read_bits};
use crate::base::fault::{Fault, Res};
use crate::plan::{BitOrder, Length, LengthUnits, Prop};
use crate::value::encoding::Codec;
use crate::value::facets;
use crate::value::span::{Span, unit_bits};

impl Unparser {
    /// Writes the content with any prefix, and gives the span of the content and its codec.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn prefixed_content(
        &mut self,
        it: &Occurrence<'_>,
        item: &Item<'_>,
    ) -> Res<(Span, Option<Codec>)> {
        match (it.element.length, &it.layout.prefix) {
            (
                Length::Prefixed {
                    prefix: element,
                    includes_prefix,
                    units,
                },
                Some(layout),
            ) => {
                let prefix = Occurrence {
                    element,
                    layout,
                    ..*it
                };
                self.prefixed(it, item, &prefix, includes_prefix, units)
            }
            _ => self.content(it, item),
        }
    }

    #[inline(never)]
    fn prefixed(
        &mut self,
        it: &Occurrence<'_>,
        item: &Item<'_>,
        prefix: &Occurrence<'_>,
        includes_prefix: bool,
        units: LengthUnits,
    ) -> Res<(Span, Option<Codec>)> {
        let Occurrence { frame, element, .. } = *it;
        let (order, codec) = (prefix.element.framing.bit_order, self.codec(prefix)?);
        if let Some(codec) = codec.filter(|_| prefix.element.is_text()) {
            self.align(frame, element.framing, codec.alignment())?;
        }
        self.write_in(frame, order)?;
        let reserved = match prefix.element.length {
            Length::Specified {
                length: Prop::Const(length),
                units,
            } => length.saturating_mul(unit_bits(units, codec).unwrap_or(8)),
            _ => 0,
        };
        let (start, doubts) = (self.pos(), self.doubts);
        self.reserve(frame, reserved, order)?;
        let widest = std::mem::replace(&mut self.widest, 8);
        let (content, content_codec) = self.content(it, item)?;
        let inner_alignment = self.widest;
        self.widest = widest.max(inner_alignment);
        if self.doubts != doubts {
            return Ok((content, content_codec));
        }
        if units == LengthUnits::Bytes && !content.bits().is_multiple_of(8) {
            self.fill(frame, element.framing, content.bits().wrapping_neg() % 8)?;
        }
        let length = content.measure(units, self.out.as_bytes(), content_codec);
        let written = self.settled_prefix(prefix, length, includes_prefix.then_some(units))?;
        let bits = written.len();
        if bits != reserved
            && !bits.abs_diff(reserved).is_multiple_of(inner_alignment)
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
        self.spare = written;
        let moved = |position: u64| position - reserved + bits;
        Ok((
            Span {
                start: moved(content.start),
                end: moved(content.end),
            },
            content_codec,
        ))
    }

    /// The prefix for a length. One that counts itself is tried until its own length holds still.
    #[inline(always)]
    fn settled_prefix(
        &mut self,
        prefix: &Occurrence<'_>,
        length: u64,
        own_units: Option<LengthUnits>,
    ) -> Res<BitBuffer> {
        let Some(simple) = prefix.element.simple else {
            return Err(self.fault(
                prefix.frame,
                Fault::schema("a `prefixLengthType` must be a simple type"),
            ));
        };
        let mut own = 0;
        let written = loop {
            let value = Value::Int((length + own).into());
            let item = Item::Simple(&value);
            let outer = std::mem::replace(&mut self.in_prefix, true);
            let (outcome, written) =
                self.apart(|unparser| unparser.prefixed_content(prefix, &item));
            self.in_prefix = outer;
            let (span, codec) = outcome?;
            match own_units.map(|units| span.measure(units, written.as_bytes(), codec)) {
                Some(measured) if measured > own => own = measured,
                _ => break written,
            }
        };
        let length = length + own;
        let broken = facets::check(
            simple.facets,
            &Value::Int(length.into()),
            simple.ty,
            &self.run.options.limits,
        );
        let message = match self.settle(prefix.frame, broken)? {
            Some(facet) => format!(
                "the length prefix {length} does not satisfy {}",
                facets::describe(facet)
            ),
            None if simple.ty.holds_int(length.into()) => return Ok(written),
            None => format!(
                "the length {length} does not fit its prefix, an {}",
                simple.ty
            ),
        };
        Err(self.fail(prefix.frame, message))
    }

    /// Writes to a buffer of its own. To save an allocation, put that back in `self.spare`.
    #[inline(always)]
    pub(super) fn apart<T>(&mut self, write: impl FnOnce(&mut Self) -> T) -> (T, BitBuffer) {
        let (mut own, position) = (
            std::mem::take(&mut self.spare),
            self.origin.wrapping_add(self.pos()) & !7,
        );
        own.clear();
        let outer = (
            std::mem::replace(&mut self.out, own),
            self.origin,
            self.bit_order,
        );
        self.origin = position;
        let outcome = write(self);
        let written = std::mem::replace(&mut self.out, outer.0);
        (self.origin, self.bit_order) = (outer.1, outer.2);
        (outcome, written)
    }

    /// Replaces a span of the output, moving what follows it if it must.
    pub(super) fn splice(&mut self, span: Span, new: &BitBuffer, order: BitOrder) {
        if span.bits() == new.len() {
            return self.out.overwrite(span.start, new, order);
        }
        self.abandon_placeholders(span.start);
        if let Some(range) = span
            .bytes()
            .filter(|_| new.is_aligned() && self.out.is_aligned())
        {
            self.out
                .bytes_mut()
                .splice(range, new.as_bytes().iter().copied());
            return;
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
