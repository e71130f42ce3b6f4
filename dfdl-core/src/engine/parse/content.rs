//! Finding where an element's content ends (section 12.3).

use dfdl_model::value::Value;

use super::Parser;
use super::element::Occurrence;
use crate::base::bits::read_bits;
use crate::base::fault::{Fault, Res};
use crate::plan::{BitOrder, Charset, Element, Length, LengthUnits, Regex};
use crate::state::view::Frame;
use crate::value::delimiter::InScope;
use crate::value::encoding::Codec;
use crate::value::facets;
use crate::value::number::direct::{LONGEST_VARINT, ends_varint};
use crate::value::regex;
use crate::value::span::unit_bits;

impl Parser<'_, '_> {
    /// The codec of an element that has characters.
    #[inline(always)]
    pub(super) fn codec(&mut self, at: &Occurrence<'_>) -> Res<Option<Codec>> {
        match (at.element.charset, at.step.codec) {
            (None, _) => Ok(None),
            (_, Some((codec, assumed))) if self.run.reads_defaults(assumed) => Ok(Some(codec)),
            (Some(charset), _) => self.at(at.frame, |site| {
                site.codec(charset, at.element.framing.bit_order).map(Some)
            }),
        }
    }

    /// Reads any prefix, and gives the end of content whose length is known before it is read.
    ///
    /// `None` is for content that is delimited, or as long as its children.
    #[inline]
    pub(super) fn known_end(
        &mut self,
        at: &Occurrence<'_>,
        scope: &InScope<'_>,
        codec: Option<Codec>,
    ) -> Res<Option<u64>> {
        let &Occurrence { frame, element, .. } = at;
        let (length, units) = match element.length {
            Length::Content | Length::Delimited => return Ok(None),
            Length::EndOfParent if self.open => return Err(self.incomplete()),
            Length::EndOfParent => return Ok(Some(self.end)),
            Length::Varint => return self.varint_end(frame, element.framing.bit_order).map(Some),
            Length::Pattern(pattern) => {
                let charset = element
                    .charset
                    .ok_or_else(|| Fault::schema("a `lengthPattern` needs an `encoding`"));
                let charset = self.settle(frame, charset)?;
                let bits =
                    self.match_pattern(frame, pattern, charset, element.framing.bit_order)?;
                return Ok(Some(self.pos + bits.unwrap_or(0)));
            }
            Length::Specified { length, units } => {
                (self.at(frame, |site| site.count(length))?, units)
            }
            Length::Prefixed {
                prefix,
                includes_prefix,
                units,
            } => (
                self.prefix(at, scope, prefix, includes_prefix, units)?,
                units,
            ),
        };
        if let Some(width) = unit_bits(units, codec) {
            return self.need(frame, length.saturating_mul(width)).map(Some);
        }
        match codec.and_then(|codec| codec.skip_chars(self.data, self.pos, self.end, length)) {
            Some(end) => Ok(Some(end)),
            None if self.open => Err(self.incomplete()),
            None => {
                // The characters were counted one by one, unless there is less than a byte for each.
                if length <= (self.end - self.pos) / 8 {
                    self.spend(frame, length)?;
                }
                Err(self.fail(frame, self.rest(codec), || {
                    format!("expected {length} characters")
                }))
            }
        }
    }

    /// The end of the varint at the cursor.
    #[inline(never)]
    fn varint_end(&mut self, frame: &Frame<'_>, order: BitOrder) -> Res<u64> {
        for length in 1..=LONGEST_VARINT as u64 {
            let end = self.need(frame, 8 * length)?;
            if ends_varint(read_bits(self.data, end - 8, 8, order) as u8) {
                return Ok(end);
            }
        }
        Err(self.fail(frame, self.rest(None), || {
            format!("expected a varint of at most {LONGEST_VARINT} bytes")
        }))
    }

    /// The length of the match at the cursor, which is first aligned for text.
    pub(super) fn match_pattern(
        &mut self,
        frame: &Frame<'_>,
        pattern: &Regex,
        charset: &Charset,
        order: BitOrder,
    ) -> Res<Option<u64>> {
        let codec = self.at(frame, |site| site.codec(charset, order))?;
        self.align_text(frame, charset, codec)?;
        let matched = regex::match_length(
            pattern,
            codec,
            self.data,
            self.pos,
            self.end,
            &self.run.options.limits,
        );
        let matched = self.settle(frame, matched)?;
        self.spend(frame, matched.work)?;
        if matched.hit_end && self.open {
            Err(self.incomplete())
        } else {
            Ok(matched.bits)
        }
    }

    /// The length that a prefix gives (section 12.3.4).
    #[inline(never)]
    fn prefix(
        &mut self,
        owner: &Occurrence<'_>,
        scope: &InScope<'_>,
        prefix: &Element,
        includes_prefix: bool,
        units: LengthUnits,
    ) -> Res<u64> {
        let (frame, at) = (owner.frame, &Occurrence::apart(owner.frame, prefix, scope));
        let Some(simple) = prefix.simple else {
            return Err(self.fault(
                frame,
                Fault::schema("a `prefixLengthType` must be a simple type"),
                None,
            ));
        };
        let region = self.simple_region(at, scope, simple)?;
        let value = self.convert(frame, prefix, simple, &region)?;
        let found = Some(region.found());
        let broken = facets::check(simple.facets, &value, simple.ty, &self.run.options.limits);
        if let Some(facet) = self.settle(frame, broken)? {
            return Err(self.fail(frame, found, || {
                format!(
                    "expected a length prefix that satisfies {}",
                    facets::describe(facet)
                )
            }));
        }
        let own = if includes_prefix {
            region.content.measure(units, self.data, region.codec)
        } else {
            0
        };
        let length = match value {
            Value::Int(length) => u64::try_from(length)
                .ok()
                .and_then(|length| length.checked_sub(own)),
            _ => None,
        };
        length.ok_or_else(|| {
            self.fail(frame, found, || {
                format!("expected a length prefix of at least {own}")
            })
        })
    }
}
