//! What strict unparsing refuses, since it would read back as another value.

use dfdl_model::value::Value;

use super::element::Occurrence;
use super::framing::Ready;
use super::group::OpenGroup;
use super::table::Row;
use super::text::encode_unit;
use super::vacancy::Beginnings;
use super::{Unparser, vacancy};
use crate::base::bits::read_bits;
use crate::base::fault::Res;
use crate::plan::{
    CharOrByte, Count, DelimiterPolicy, Element, Justification, NilValue, Prop, Regex, SimpleForm,
    TextForm,
};
use crate::state::run::is_logical_nil;
use crate::state::view::Frame;
use crate::value::budget::Budget;
use crate::value::delimiter::{InScope, Separators, Window};
use crate::value::encoding::Codec;
use crate::value::regex;
use crate::value::span::Span;

impl Unparser {
    /// Refuses a stored count that would read back another number of occurrences.
    #[inline]
    pub(super) fn check_count(
        &mut self,
        group: &OpenGroup<'_>,
        position: usize,
        stored: usize,
    ) -> Res<()> {
        let member = &group.content.group.members[position];
        let Some(Count::Expression(expression)) =
            member.element.map(|element| element.occurs.count)
        else {
            return Ok(());
        };
        match self.at(&group.frame_of(position, 0), |site| {
            site.count(Prop::Computed(expression))
        })? {
            Some(count) if count != stored as u64 => {
                let (name, text) = (member.name.local, expression.text);
                Err(self.fail(
                    group.frame,
                    format!("`{name}` occurs {stored} times, and its count `{text}` is {count}"),
                ))
            }
            _ => Ok(()),
        }
    }

    /// Refuses content from `start` on that has no escape scheme, and in which a parser would find a delimiter.
    pub(super) fn check_reads_whole(
        &mut self,
        it: &Occurrence<'_>,
        start: u64,
        codec: Option<Codec>,
    ) -> Res<()> {
        let codec = match it.element.simple.map(|simple| simple.form) {
            Some(SimpleForm::Text(text)) if text.escape.is_some() => return Ok(()),
            Some(SimpleForm::Text(_)) => codec,
            _ => None,
        };
        let span = self.since(start);
        self.scanned = Some((span, codec));
        self.check_unbroken(it.frame, it.scope, span, codec)
    }

    /// Refuses complex content from `start` on that its `lengthPattern` would end early, whatever follows.
    pub(super) fn check_matches_whole(
        &mut self,
        frame: &Frame<'_>,
        pattern: &Regex,
        codec: Codec,
        start: u64,
    ) -> Res<()> {
        let (data, end, limits) = (self.out.as_bytes(), self.pos(), &self.run.options.limits);
        let matched = regex::match_length(pattern, codec, data, start, end, limits);
        if !matched.is_ok_and(|it| !it.hit_end && start + it.bits.unwrap_or(0) < end) {
            return Ok(());
        }
        let message = format!(
            "a value holds a character, such as a line end, at which the length pattern `{}` would end the element",
            pattern.text
        );
        Err(self.fail(frame, message))
    }

    /// Refuses a value in which a delimiter begins, going by what is written so far.
    pub(super) fn check_unbroken(
        &mut self,
        frame: &Frame<'_>,
        scope: &InScope<'_>,
        value: Span,
        codec: Option<Codec>,
    ) -> Res<()> {
        let window = Window {
            data: self.out.as_bytes(),
            end: self.pos(),
            starved: &self.run.starved,
            budget: &Budget::unlimited(),
        };
        let scanned = scope.scan(window, value.start, codec, None);
        if scanned
            .is_ok_and(|scanned| scanned.end >= value.end || !scope.is_at(window, scanned.end))
        {
            return Ok(());
        }
        let message = "a value holds a delimiter, or the start of one, and there is no escape scheme to protect it";
        Err(self.fail(frame, message.to_owned()))
    }

    /// Refuses content that a parser would take for an absent member of a group, from the `first` that
    /// is noted, and forgets them.
    #[inline(never)]
    pub(super) fn check_vacancies(&mut self, group: &OpenGroup<'_>, first: usize) -> Res<()> {
        let (OpenGroup { frame, content, .. }, beginnings) =
            (*group, Beginnings::of(group.content.group));
        for at in first..self.vacancies.len() {
            let (position, start) = self.vacancies[at];
            let data = (self.out.as_bytes().get((start / 8) as usize..)).unwrap_or_default();
            if !start.is_multiple_of(8) || !beginnings.may_take(position, data) {
                continue;
            }
            if self.pending > 0 {
                self.postpone(frame);
            } else if vacancy::takes(content.group, position, data, self.pos() - start) {
                let name = content.group.members[position].name.local;
                let message =
                    format!("what follows the place of an absent `{name}` would be read as one");
                return Err(self.fail(frame, message));
            }
        }
        self.vacancies.truncate(first);
        Ok(())
    }

    /// Notes where the next occurrence of a member would start, if it had more than `count`.
    #[inline(always)]
    pub(super) fn note_vacancy(
        &mut self,
        group: &OpenGroup<'_>,
        row: &Row,
        count: usize,
        separators: &Separators,
    ) {
        if (count as u64) < row.vacant_below {
            let separator = group.separator.filter(|_| separators.is_due_before());
            let start = self.pos() + separator.map_or(0, Ready::bits);
            self.vacancies.push((row.position, start));
        }
    }

    /// Whether a value is a logical nil value, or a string that spells a literal one.
    #[inline(never)]
    pub(super) fn equals_nil(&mut self, it: &Occurrence<'_>, value: &Value<'_>) -> Res<bool> {
        let (Some(nil), Some(simple)) = (it.element.nil, it.element.simple) else {
            return Ok(false);
        };
        let (NilValue::Literal(list), Value::Str(text)) = (nil.value, value) else {
            return Ok(is_logical_nil(nil, simple, value));
        };
        let list = self.prepare(&it.framed(), Some(list), it.layout.nil.as_deref(), None)?;
        Ok(list.literals().is_some_and(|literals| literals.spell(text)))
    }

    /// Refuses an occurrence that is not nil, and that has the nil representation (section 9.2.1).
    ///
    /// It was written with the delimiters of `policy`.
    #[inline(never)]
    pub(super) fn check_not_nil(
        &mut self,
        it: &Occurrence<'_>,
        equals_nil: bool,
        policy: DelimiterPolicy,
        (content, codec): (Span, Option<Codec>),
    ) -> Res<()> {
        let Occurrence { frame, element, .. } = *it;
        let (Some(nil), framing) = (element.nil, element.framing) else {
            return Ok(());
        };
        let value = self.without_padding(element, content, codec);
        let has_nil_content = match nil.value {
            _ if equals_nil => true,
            NilValue::Logical { .. } => false,
            NilValue::Empty => value.bits() == 0,
            NilValue::Character(unit) => {
                content.bits() > 0
                    && self
                        .trimmed(content, unit, Justification::Right, codec)
                        .bits()
                        == 0
            }
            NilValue::Literal(list) => {
                let list =
                    self.prepare(&it.framed(), Some(list), it.layout.nil.as_deref(), None)?;
                list.literals().is_some_and(|literals| {
                    [value, content].iter().any(|span| {
                        let window = Window {
                            data: self.out.as_bytes(),
                            end: span.end,
                            starved: &self.run.starved,
                            budget: &Budget::unlimited(),
                        };
                        literals.fills(window, span.start)
                    })
                })
            }
        };
        // A parser tries the nil representation first, and takes it even if a terminator follows.
        let has_nil_delimiters = matches!(nil.value, NilValue::Logical { .. })
            || (framing.initiator.is_none()
                || policy.has_initiator() == nil.delimiters.has_initiator())
                && (framing.terminator.is_none()
                    || policy.has_terminator()
                    || !nil.delimiters.has_terminator());
        if has_nil_content && has_nil_delimiters {
            let message = "the element is not nil, and would be written as its nil value";
            return Err(self.fail(frame, message.to_owned()));
        }
        Ok(())
    }

    /// The content as a parser trims it.
    fn without_padding(&self, element: &Element, content: Span, codec: Option<Codec>) -> Span {
        let Some(SimpleForm::Text(text)) = element.simple.map(|simple| simple.form) else {
            return content;
        };
        let Some(padding) = text.padding.filter(|padding| padding.trim) else {
            return content;
        };
        let value = self.trimmed(content, padding.unit, padding.justification, codec);
        match (text.form, padding.unit, codec) {
            (TextForm::Number(_), CharOrByte::Char('0'), Some(codec)) if value.bits() == 0 => {
                Span {
                    end: content.end.min(content.start + codec.min_width()),
                    ..content
                }
            }
            _ => value,
        }
    }

    fn trimmed(
        &self,
        mut span: Span,
        unit: CharOrByte,
        justification: Justification,
        codec: Option<Codec>,
    ) -> Span {
        let Ok(unit) = encode_unit(unit, codec, self.bit_order) else {
            return span;
        };
        let is_at =
            |at| read_bits(self.out.as_bytes(), at, unit.bits as u32, self.bit_order) == unit.word;
        while justification != Justification::Left && span.bits() >= unit.bits && is_at(span.start)
        {
            span.start += unit.bits;
        }
        while justification != Justification::Right
            && span.bits() >= unit.bits
            && is_at(span.end - unit.bits)
        {
            span.end -= unit.bits;
        }
        span
    }
}
