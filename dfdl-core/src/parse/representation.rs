//! Establishing an occurrence's representation: nil, empty or normal (sections 9.2, 9.3.2 and 9.4.2).

use dfdl_model::value::Value;

use super::Parser;
use super::element::{Place, Rep};
use super::framing::Initiated;
use crate::encoding::Codec;
use crate::fault::{Halt, Res};
use crate::plan::{
    DelimiterPolicy, Element, EmptyElementParsePolicy, Length, NilValue, Prop, Simple, SimpleType,
};
use crate::reflect::{Frame, Measure, Target};
use crate::run::{Span, logical_value};

/// What an occurrence is being read as.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Reading {
    /// Whatever stands between both delimiters.
    Any,
    Nil,
    Empty,
}

impl<'a> Parser<'a, '_> {
    #[inline]
    pub(super) fn representation(
        &mut self,
        frame: &Frame<'_>,
        place: Place<'_>,
        element: &Element,
        target: &mut dyn Target<'a>,
    ) -> Res<Rep> {
        if let Some(expression) = element.input_value() {
            let value = self.at(frame, |site| {
                site.evaluate(expression).map(Value::into_owned)
            })?;
            self.settle(frame, target.set_value(value))?;
            self.record(frame, None, [Span { start: 0, end: 0 }; 2]);
            return Ok(Rep::Normal);
        }
        let framing = element.framing;
        self.leading_alignment(frame, framing)?;
        let is_delimited = framing.initiator.is_some() || framing.terminator.is_some();
        let nil_policy = element
            .nil
            .map_or(DelimiterPolicy::Both, |nil| nil.delimiters);
        let rep = if is_delimited
            && (nil_policy != DelimiterPolicy::Both
                || element.empty_delimiters != DelimiterPolicy::Both)
        {
            self.by_policy(frame, place, element, target, nil_policy)?
        } else {
            self.framed(
                frame,
                place,
                element,
                target,
                Reading::Any,
                DelimiterPolicy::Both,
            )?
        };
        self.skip(frame, framing.trailing_skip)?;
        if rep == Rep::Empty && element.empty_policy == EmptyElementParsePolicy::TreatAsAbsent {
            target.clear();
            return Ok(Rep::Valueless);
        }
        Ok(rep)
    }

    /// Tries each representation where nil or empty values leave out a delimiter.
    #[inline(never)]
    fn by_policy(
        &mut self,
        frame: &Frame<'_>,
        place: Place<'_>,
        element: &Element,
        target: &mut dyn Target<'a>,
        nil_policy: DelimiterPolicy,
    ) -> Res<Rep> {
        let (mark, uncertain) = (self.mark(), self.uncertain);
        if nil_policy != DelimiterPolicy::Both {
            match self.framed(frame, place, element, target, Reading::Nil, nil_policy) {
                Err(Halt::Failed) => (self.uncertain, self.failure) = (uncertain, None),
                outcome => return outcome,
            }
            self.charge(frame, mark.pos)?;
            target.clear();
            self.reset(mark);
        }
        let normal = self.framed(
            frame,
            place,
            element,
            target,
            Reading::Any,
            DelimiterPolicy::Both,
        );
        let has_length = matches!(
            element.length,
            Length::Specified {
                length: Prop::Const(1..),
                ..
            }
        );
        if normal != Err(Halt::Failed)
            || element.empty_delimiters == DelimiterPolicy::Both
            || has_length
        {
            return normal;
        }
        self.charge(frame, mark.pos)?;
        let failed = (self.pos, self.uncertain, self.failure.take());
        self.uncertain = uncertain;
        target.clear();
        self.reset(mark);
        let empty = self.framed(
            frame,
            place,
            element,
            target,
            Reading::Empty,
            element.empty_delimiters,
        );
        if empty == Err(Halt::Failed) {
            (self.pos, self.uncertain, self.failure) = failed;
        }
        empty
    }

    /// Reads the content between the delimiters that `policy` names.
    #[inline]
    fn framed(
        &mut self,
        frame: &Frame<'_>,
        place: Place<'_>,
        element: &Element,
        target: &mut dyn Target<'a>,
        reading: Reading,
        policy: DelimiterPolicy,
    ) -> Res<Rep> {
        let framing = element.framing;
        if policy.has_initiator() {
            self.initiator(frame, framing, place.initiated)?;
        }
        let role = element.terminator_role();
        let terminator = self.prepare(frame, framing.terminator, framing.bit_order, role)?;
        let rep = self.within(terminator.as_ref(), |parser| match element.simple {
            Some(simple) => parser.simple_content(frame, place, element, simple, target, reading),
            None => parser.complex_content(frame, place, element, target, reading),
        })?;
        if let Some(terminator) = terminator.filter(|_| policy.has_terminator()) {
            self.terminator(frame, framing, &terminator)?;
        }
        Ok(rep)
    }

    #[inline]
    fn simple_content(
        &mut self,
        frame: &Frame<'_>,
        place: Place<'_>,
        element: &Element,
        simple: &Simple,
        target: &mut dyn Target<'a>,
        reading: Reading,
    ) -> Res<Rep> {
        let region = self.simple_region(frame, element, simple)?;
        self.record(frame, region.codec, [region.content, region.value]);
        if let Some(nil) = element.nil
            && (reading == Reading::Nil
                || reading == Reading::Any && element.framing.conforms(nil.delimiters))
            && self.is_literal_nil(frame, element, nil, &region)?
        {
            return self.settle(frame, target.set_nil()).map(|()| Rep::Nil);
        }
        let is_empty = region.content.bits() == 0;
        if reading == Reading::Nil || reading == Reading::Empty && !is_empty {
            return Err(Halt::Failed);
        }
        let can_be_empty = matches!(
            simple.rep_type.unwrap_or(simple.ty),
            SimpleType::String | SimpleType::HexBinary
        );
        let rep = if is_empty
            && (reading == Reading::Empty || element.framing.conforms(element.empty_delimiters))
        {
            Rep::Empty
        } else {
            Rep::Normal
        };
        if rep == Rep::Empty {
            match (place.required, element.nil, simple.default) {
                (true, Some(nil), _) if nil.is_default => {
                    return self.settle(frame, target.set_nil()).map(|()| rep);
                }
                (true, _, Some(default)) => {
                    let stored = logical_value(default, simple.ty)
                        .and_then(|value| target.set_value(value.into_owned()));
                    return self.settle(frame, stored).map(|()| rep);
                }
                (false, ..) if !can_be_empty => return Ok(Rep::Valueless),
                _ => {}
            }
        }
        let value = self.convert(frame, element, simple, &region)?;
        let (stored, rep) = match element.nil {
            Some(nil) if Self::is_logical_nil(nil, simple, &value) => (target.set_nil(), Rep::Nil),
            _ => (target.set_value(value), rep),
        };
        stored
            .map(|()| rep)
            .map_err(|fault| self.fault(frame, fault, Some(region.found())))
    }

    fn complex_content(
        &mut self,
        frame: &Frame<'_>,
        place: Place<'_>,
        element: &Element,
        target: &mut dyn Target<'a>,
        reading: Reading,
    ) -> Res<Rep> {
        let codec = match element.charset {
            Some(charset) => {
                Some(self.at(frame, |site| site.codec(charset, element.framing.bit_order))?)
            }
            None => None,
        };
        let mut end = self.known_end(frame, element, codec)?;
        let start = self.pos;
        let nil = element.nil.filter(|nil| {
            reading == Reading::Nil
                || reading == Reading::Any && element.framing.conforms(nil.delimiters)
        });
        if nil.is_some() || reading != Reading::Any {
            let is_empty = if let Some(end) = end {
                end == start
            } else {
                self.at_delimiter()?
            };
            if is_empty && nil.is_some_and(|nil| !matches!(nil.value, NilValue::Logical { .. })) {
                self.record(frame, codec, [Span { start, end: start }; 2]);
                return self.settle(frame, target.set_nil()).map(|()| Rep::Nil);
            }
            match reading {
                Reading::Any => {}
                Reading::Empty if is_empty => end = Some(start),
                Reading::Empty | Reading::Nil => return Err(Halt::Failed),
            }
        }
        if let Some(end) = end {
            // Expressions inside may ask for a length that is already specified.
            self.record(frame, codec, [Span { start, end }; 2]);
        }
        match end {
            Some(end) => self.boxed(end, |parser| {
                parser.group(frame, place.member, target, Initiated::default())
            })?,
            None => self.group(frame, place.member, target, Initiated::default())?,
        }
        let value = Span {
            start,
            end: self.pos,
        };
        self.pos = end.unwrap_or(self.pos);
        self.record(
            frame,
            codec,
            [
                Span {
                    start,
                    end: self.pos,
                },
                value,
            ],
        );
        Ok(if self.pos == start {
            Rep::Empty
        } else {
            Rep::Normal
        })
    }

    #[inline]
    fn record(&mut self, frame: &Frame<'_>, codec: Option<Codec>, [content, value]: [Span; 2]) {
        if self.run.lengths.is_wanted(frame) {
            self.run
                .lengths
                .record(frame, Measure::Content, content, self.data, codec);
            self.run
                .lengths
                .record(frame, Measure::Value, value, self.data, codec);
        }
    }
}
