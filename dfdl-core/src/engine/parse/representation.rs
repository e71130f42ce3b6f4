//! Establishing an occurrence's representation: nil, empty or normal (sections 9.2, 9.3.2 and 9.4.2).

use dfdl_model::value::Value;

use super::Parser;
use super::element::{Occurrence, Rep};
use super::framing::{Framed, Initiated};
use super::narrow::Sink;
use crate::base::error::ErrorKind;
use crate::base::fault::{Halt, Res};
use crate::engine::reflect::Target;
use crate::plan::{DelimiterPolicy, EmptyElementParsePolicy, Length, NilValue, Prop, Simple};
use crate::state::run::{is_logical_nil, logical_value};
use crate::state::view::{Frame, Measure};
use crate::value::delimiter::InScope;
use crate::value::encoding::Codec;
use crate::value::span::Span;

/// What an occurrence is being read as.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Reading {
    /// Whatever stands between both delimiters.
    Any,
    Nil,
    Empty,
}

impl<'a> Parser<'a, '_> {
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn representation(
        &mut self,
        at: &Occurrence<'_>,
        target: &mut dyn Target<'a>,
    ) -> Res<Rep> {
        if let Some(expression) = at.element.input_value() {
            let value = self.at(at.frame, |site| {
                site.evaluate(expression).map(Value::into_owned)
            })?;
            self.settle(at.frame, target.set_value(value))?;
            self.record(at.frame, None, [Span { start: 0, end: 0 }; 2]);
            return Ok(Rep::Normal);
        }
        let rep = match at.step.has_several_framings {
            true => self.by_policy(at, target)?,
            false => self.read_as(at, target, Reading::Any, DelimiterPolicy::Both)?,
        };
        if rep == Rep::Empty && at.element.empty_policy == EmptyElementParsePolicy::TreatAsAbsent {
            target.clear();
            return Ok(Rep::Valueless);
        }
        Ok(rep)
    }

    /// Tries each representation where nil or empty values leave out a delimiter.
    #[inline(never)]
    fn by_policy(&mut self, at: &Occurrence<'_>, target: &mut dyn Target<'a>) -> Res<Rep> {
        let (element, checkpoint, uncertain) = (at.element, self.checkpoint(), self.uncertain);
        if let Some(nil) = element
            .nil
            .filter(|nil| nil.delimiters != DelimiterPolicy::Both)
        {
            match self.read_as(at, target, Reading::Nil, nil.delimiters) {
                Err(Halt::Failed) => (self.uncertain, self.failure) = (uncertain, None),
                outcome => return outcome,
            }
            self.charge(at.frame, checkpoint.pos)?;
            target.clear();
            self.reset(checkpoint);
        }
        let normal = self.read_as(at, target, Reading::Any, DelimiterPolicy::Both);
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
        self.charge(at.frame, checkpoint.pos)?;
        let (failed, wanted) = (
            (self.pos, self.uncertain, self.failure.take()),
            self.run.lengths.wanted(),
        );
        self.uncertain = uncertain;
        target.clear();
        self.reset(checkpoint);
        let empty = self.read_as(at, target, Reading::Empty, element.empty_delimiters);
        // Nothing has shown that the element is there, so its content cannot fault the schema.
        let is_guess_wrong = empty == Err(Halt::Fatal)
            && element.simple.is_none()
            && self.run.lengths.wanted() == wanted
            && (self.failure.as_ref())
                .is_some_and(|error| error.kind() == ErrorKind::SchemaDefinition);
        if empty == Err(Halt::Failed) || is_guess_wrong {
            (self.pos, self.uncertain, self.failure) = failed;
            return Err(Halt::Failed);
        }
        empty
    }

    /// Reads the framing, with the delimiters that `policy` names, and the content.
    #[inline(never)]
    fn read_as(
        &mut self,
        at: &Occurrence<'_>,
        target: &mut dyn Target<'a>,
        reading: Reading,
        policy: DelimiterPolicy,
    ) -> Res<Rep> {
        let framed = Framed {
            framing: at.element.framing,
            planned: &at.step.framing,
            policy,
            terminator_role: at.element.terminator_role(),
        };
        self.within(
            at.frame,
            framed,
            at.place.initiated,
            at.scope,
            #[inline(always)]
            |parser, scope| match at.element.simple {
                Some(simple) => parser.simple_content(at, scope, simple, target, reading),
                None => parser.complex_content(at, scope, target, reading),
            },
        )
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn simple_content(
        &mut self,
        at: &Occurrence<'_>,
        scope: &InScope<'_>,
        simple: &Simple,
        target: &mut dyn Target<'a>,
        reading: Reading,
    ) -> Res<Rep> {
        if let (Some(narrow), Reading::Any) = (&at.step.narrow, reading)
            && !self.is_watched(at.member)
            && narrow.read(self, at.element, scope, &mut Sink::Open(target))
        {
            return Ok(Rep::Normal);
        }
        self.any_simple_content(at, scope, simple, target, reading)
    }

    /// Reads the length and then the content by its narrow routine, and tells whether that could.
    #[inline(always)]
    fn narrow_within(
        &mut self,
        at: &Occurrence<'_>,
        scope: &InScope<'_>,
        target: &mut dyn Target<'a>,
    ) -> Res<bool> {
        let Some(narrow) = at.step.narrow_within.as_deref() else {
            return Ok(false);
        };
        if self.is_watched(at.member) || !self.is_aligned(Some(7)) {
            return Ok(false);
        }
        let (checkpoint, codec) = (self.checkpoint(), self.codec(at)?);
        let end = self.known_end(at, scope, codec)?.unwrap_or(self.pos);
        let is_read = self.boxed(end, |parser| {
            Ok(narrow.read(parser, at.element, scope, &mut Sink::Open(target)))
        })?;
        if !is_read {
            self.reset(checkpoint);
        }
        Ok(is_read)
    }

    #[inline(never)]
    fn any_simple_content(
        &mut self,
        at: &Occurrence<'_>,
        scope: &InScope<'_>,
        simple: &Simple,
        target: &mut dyn Target<'a>,
        reading: Reading,
    ) -> Res<Rep> {
        if reading == Reading::Any && self.narrow_within(at, scope, target)? {
            return Ok(Rep::Normal);
        }
        let &Occurrence { frame, element, .. } = at;
        let region = self.simple_region(at, scope, simple)?;
        self.record(frame, region.codec, [region.content, region.value]);
        if let Some(nil) = element.nil
            && (reading == Reading::Nil
                || reading == Reading::Any && element.framing.conforms(nil.delimiters))
            && self.is_literal_nil(at, nil, &region)?
        {
            return self.settle(frame, target.set_nil()).map(|()| Rep::Nil);
        }
        let is_empty = region.content.bits() == 0;
        if reading == Reading::Nil || reading == Reading::Empty && !is_empty {
            return Err(Halt::Failed);
        }
        let rep = if is_empty
            && (reading == Reading::Empty || element.framing.conforms(element.empty_delimiters))
        {
            Rep::Empty
        } else {
            Rep::Normal
        };
        if rep == Rep::Empty {
            match (at.place.required, element.nil, simple.default) {
                (true, Some(nil), _) if nil.is_default => {
                    return self.settle(frame, target.set_nil()).map(|()| rep);
                }
                (true, _, Some(default)) => {
                    let stored = logical_value(default, simple.ty)
                        .and_then(|value| self.run.budget.keep(&value).map(|()| value))
                        .and_then(|value| target.set_value(value.into_owned()));
                    return self.settle(frame, stored).map(|()| rep);
                }
                (false, ..) if !simple.can_be_empty() => return Ok(Rep::Valueless),
                _ => {}
            }
        }
        let value = self.convert(frame, element, simple, &region)?;
        let (stored, rep) = match element.nil {
            Some(nil) if is_logical_nil(nil, simple, &value) => (target.set_nil(), Rep::Nil),
            _ => (target.set_value(value), rep),
        };
        stored
            .map(|()| rep)
            .map_err(|fault| self.fault(frame, fault, Some(region.found())))
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn complex_content(
        &mut self,
        at: &Occurrence<'_>,
        scope: &InScope<'_>,
        target: &mut dyn Target<'a>,
        reading: Reading,
    ) -> Res<Rep> {
        let &Occurrence { frame, element, .. } = at;
        let codec = self.codec(at)?;
        let mut end = self.known_end(at, scope, codec)?;
        let start = self.pos;
        let nil = element.nil.filter(|nil| {
            reading == Reading::Nil
                || reading == Reading::Any && element.framing.conforms(nil.delimiters)
        });
        if nil.is_some() || reading != Reading::Any {
            let is_empty = match end {
                Some(end) => end == start,
                None => self.at_delimiter(scope)?,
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
        let value_end = match end {
            Some(end) => {
                // Expressions inside may ask for a length that is already specified.
                self.record(frame, codec, [Span { start, end }; 2]);
                let group = at.member.content.group().or_else(|| target.plan());
                self.fill_box(frame, (element.framing, group), end, &mut |parser| {
                    parser.group(
                        frame,
                        (at.member, at.step),
                        InScope::NONE,
                        target,
                        Initiated::default(),
                    )
                })?
            }
            None => {
                self.group(
                    frame,
                    (at.member, at.step),
                    scope,
                    target,
                    Initiated::default(),
                )?;
                self.pos
            }
        };
        self.record(
            frame,
            codec,
            [
                Span {
                    start,
                    end: self.pos,
                },
                Span {
                    start,
                    end: value_end,
                },
            ],
        );
        Ok(Rep::of_length(self.pos - start))
    }

    #[inline(always)]
    fn record(&mut self, frame: &Frame<'_>, codec: Option<Codec>, [content, value]: [Span; 2]) {
        let lengths = &mut self.run.lengths;
        if lengths.is_wanted(frame) {
            lengths.record(frame, Measure::Content, content, self.data, codec);
            lengths.record(frame, Measure::Value, value, self.data, codec);
        }
    }
}
