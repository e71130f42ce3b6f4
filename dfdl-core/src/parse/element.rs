//! One occurrence of an element: establishing its representation (sections 9.2, 9.3.2 and 9.4.2).

use dfdl_model::literal::Role;
use dfdl_model::value::Value;

use super::Parser;
use super::filling::Single;
use super::framing::Initiated;
use crate::encoding::Codec;
use crate::error::quote;
use crate::fault::{Fault, Halt, Res};
use crate::plan::{
    DelimiterPolicy, Element, EmptyElementParsePolicy, Group, Length, Member, NilValue, Prop,
    Simple, SimpleType,
};
use crate::reflect::{Content, Frame, Measure, Scope, Target, View};
use crate::run::{Span, logical_value};

/// Which occurrence of which member is being parsed.
#[derive(Clone, Copy)]
pub(super) struct Place<'p> {
    pub group: &'static Group,
    pub position: usize,
    pub member: &'p Member,
    pub index: usize,
    /// Whether an empty representation takes a default.
    pub required: bool,

    pub initiated: Initiated,
}

/// The representation that an occurrence turned out to have.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Rep {
    Normal,
    Nil,
    Empty,
    /// Empty, with no value to put in the infoset.
    Valueless,
}

/// What an occurrence is being read as.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Reading {
    /// Whatever stands between both delimiters.
    Any,
    Nil,
    Empty,
}

impl<'a> Parser<'a, '_> {
    /// Parses one occurrence of an element or a nested group into `target`.
    pub(super) fn term(
        &mut self,
        parent: Option<&Frame<'_>>,
        place: Place<'_>,
        target: &mut dyn Target<'a>,
    ) -> Res<Rep> {
        let frame = Frame {
            parent,
            scope: Scope::Member {
                member: place.member,
                index: place.index,
                owner: None,
            },
        };
        let outcome = match place.member.element {
            Some(element) if self.explaining => self.traced(&frame, place, element, target),
            Some(element) => self.element(&frame, place, element, target),
            None => self
                .group(&frame, place.member, target, place.initiated)
                .map(|()| Rep::Normal),
        };
        if outcome.is_err() {
            target.clear();
        }
        outcome
    }

    #[cold]
    fn traced(
        &mut self,
        frame: &Frame<'_>,
        place: Place<'_>,
        element: &'static Element,
        target: &mut dyn Target<'a>,
    ) -> Res<Rep> {
        if self.run.options.tracer.is_none() {
            return self.element(frame, place, element, target);
        }
        self.trace(frame, "?");
        let outcome = self.element(frame, place, element, target);
        let event = match (outcome, target.view(), &self.failure) {
            (Err(_), _, failure) => format!(
                "failed: {}",
                failure.as_ref().map_or("", |failure| failure.message())
            ),
            (_, View::Simple(value), _) => format!("= {}", quote(&value.to_string())),
            (_, View::Nil, _) => "= nil".to_owned(),
            (_, View::Complex(_), _) => "done".to_owned(),
            _ => "is empty".to_owned(),
        };
        self.trace(frame, &event);
        outcome
    }

    #[inline]
    fn element(
        &mut self,
        frame: &Frame<'_>,
        place: Place<'_>,
        element: &'static Element,
        target: &mut dyn Target<'a>,
    ) -> Res<Rep> {
        let start = self.pos;
        let Some(statements) = element.statements else {
            let rep = self.representation(frame, place, element, target)?;
            self.validate(frame, element, target, start)?;
            return Ok(rep);
        };
        self.pattern_asserts(frame, statements, element.framing.bit_order)?;
        if self.is_discriminated_against(frame, place.member, statements) {
            return Err(self.refused(frame, statements));
        }
        let rep = match self.representation(frame, place, element, target) {
            Ok(Rep::Valueless) => return Ok(Rep::Valueless),
            Ok(rep) => rep,
            Err(Halt::Failed) if !std::mem::take(&mut self.examined) => {
                return Err(self.discriminate_despite_failure(frame, statements));
            }
            Err(halt) => return Err(halt),
        };
        let single = Single {
            target,
            index: place.index,
        };
        let owner = Some((
            Content {
                group: place.group,
                fields: Some(&single),
                base: 0,
            },
            place.position,
        ));
        let done = Frame {
            parent: frame.parent,
            scope: Scope::Member {
                member: place.member,
                index: place.index,
                owner,
            },
        };
        if !statements.set_variables.is_empty() {
            let ahead = self.ahead();
            let set = self.run.set_variables(statements, &done, ahead);
            self.settle(frame, set)?;
        }
        self.expression_asserts(&done, statements, start)?;
        self.validate(frame, element, target, start)?;
        Ok(rep)
    }

    #[inline]
    fn validate(
        &mut self,
        frame: &Frame<'_>,
        element: &'static Element,
        target: &dyn Target<'a>,
        start: u64,
    ) -> Res<()> {
        if self.run.options.validate
            && let (Some(simple), View::Simple(value)) = (element.simple, target.view())
        {
            let checked = self.run.validate_value(simple, &value, frame, start);
            self.settle(frame, checked)?;
        }
        Ok(())
    }

    #[inline]
    fn representation(
        &mut self,
        frame: &Frame<'_>,
        place: Place<'_>,
        element: &'static Element,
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
        element: &'static Element,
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
        element: &'static Element,
        target: &mut dyn Target<'a>,
        reading: Reading,
        policy: DelimiterPolicy,
    ) -> Res<Rep> {
        let framing = element.framing;
        if policy.has_initiator() {
            self.initiator(frame, framing, place.initiated)?;
        }
        let role = if matches!(element.length, Length::Delimited) {
            Role::ScannedTerminator
        } else {
            Role::Terminator
        };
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
        element: &'static Element,
        simple: &'static Simple,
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
                    let stored =
                        logical_value(default, simple.ty).and_then(|value| target.set_value(value));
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
        element: &'static Element,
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

    /// The failure of a required occurrence that put nothing in the infoset.
    pub(super) fn valueless(&mut self, parent: &Frame<'_>, place: Place<'_>) -> Halt {
        let frame = Frame {
            parent: Some(parent),
            scope: Scope::Member {
                member: place.member,
                index: place.index,
                owner: None,
            },
        };
        self.fault(
            &frame,
            Fault::processing("expected a value, and the element is empty"),
            None,
        )
    }
}
