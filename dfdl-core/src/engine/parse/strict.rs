//! Strict parsing: what the standard lets a parser pass over without a word.
//!
//! Each case is a finding, which backtracking discards with the attempt that made it. Under
//! `strict_parse`, a finding that no point of uncertainty can discard is an error.

use super::element::Place;
use super::members::Members;
use super::{Checkpoint, Parser};
use crate::base::bits::{BitBuffer, read_bits};
use crate::base::error::{Error, ErrorKind, Finding, FindingKind, size};
use crate::base::fault::{Halt, Res};
use crate::plan::{CharOrByte, Framing, Group, SimpleForm, SimpleType};
use crate::state::run::{Site, path_of};
use crate::state::view::Frame;
use crate::value::encoding::Codec;
use crate::value::span::Span;

/// How many groups deep a pad character is looked for.
const DEEPEST: usize = 4;

/// An optional occurrence that failed, and whose data a later member may take.
pub(super) struct PassedOver {
    start: u64,
    finding: Finding,
}

fn describe(cause: &Error) -> String {
    let cause = cause.deepest();
    let found = cause.found().map(|found| format!(", found {found}"));
    format!(
        "{}: {}{}",
        cause.path(),
        cause.message(),
        found.unwrap_or_default()
    )
}

impl<'a> Parser<'a, '_> {
    /// Parses content of a specified length, which ends at `end`, and gives how far it read.
    pub(super) fn fill_box(
        &mut self,
        frame: &Frame<'_>,
        (framing, group): (&Framing, Option<&Group>),
        end: u64,
        parse: &mut dyn FnMut(&mut Self) -> Res<()>,
    ) -> Res<u64> {
        let (checkpoint, uncertain) = (self.checkpoint(), self.uncertain);
        self.boxed(end, &mut *parse)?;
        let unread = Span {
            start: self.pos,
            end,
        };
        if unread.bits() > 0
            && self.run.is_strict_about_data()
            && !self.is_fill(frame, framing, group, unread)
        {
            // Only a pass that explains knows what ended the content.
            let farthest = self.farthest.take();
            self.reset(checkpoint);
            self.uncertain = uncertain;
            self.explain(|parser| parser.boxed(end, parse))?;
            let cause = std::mem::replace(&mut self.farthest, farthest);
            self.note_unread(
                frame,
                unread,
                cause.filter(|cause| cause.reach() >= unread.start),
            );
        }
        self.pos = end;
        Ok(unread.start)
    }

    /// Notes the start of a character that the end of a specified length cuts off.
    #[cold]
    pub(super) fn check_cut_character(
        &mut self,
        frame: &Frame<'_>,
        framing: &Framing,
        text: Span,
        codec: Codec,
    ) {
        let whole = codec.skip_chars(
            self.data,
            text.start,
            text.end,
            text.characters(self.data, codec),
        );
        let unread = Span {
            start: whole.unwrap_or(text.end),
            end: text.end,
        };
        if unread.bits() >= 8 && !self.is_fill(frame, framing, None, unread) {
            self.note_unread(frame, unread, None);
        }
    }

    fn note_unread(&mut self, frame: &Frame<'_>, unread: Span, cause: Option<Error>) {
        let shown = self.show(super::explain::Found {
            span: unread,
            codec: None,
        });
        let mut message = format!(
            "the element's length leaves {} unread ({shown})",
            size(unread.bits())
        );
        if let Some(cause) = cause {
            message = format!("{message}, after a failure in {}", describe(&cause));
        }
        self.note_strictly(Finding {
            kind: FindingKind::Strict,
            path: path_of(frame),
            message,
            bit_offset: unread.start,
        });
    }

    /// Parses again, and does not tell the observer.
    fn explain<T>(&mut self, parse: impl FnOnce(&mut Self) -> T) -> T {
        let before = (
            std::mem::replace(&mut self.explaining, true),
            self.run.options.tracer.take(),
        );
        let outcome = parse(self);
        (self.explaining, self.run.options.tracer) = before;
        outcome
    }

    /// Whether all the whole bytes in a span are the fill byte, or pad characters of the group's text.
    fn is_fill(
        &self,
        frame: &Frame<'_>,
        framing: &Framing,
        group: Option<&Group>,
        span: Span,
    ) -> bool {
        let site = Site {
            run: &self.run,
            frame,
            ahead: self.ahead(),
        };
        let mut allowed = Vec::from_iter(site.fill_byte(framing));
        group
            .into_iter()
            .for_each(|group| add_pad_bytes(&site, group, DEEPEST, &mut allowed));
        let mut starts = (span.start.next_multiple_of(8)..span.end.saturating_sub(7)).step_by(8);
        starts.all(|at| allowed.contains(&(read_bits(self.data, at, 8, framing.bit_order) as u8)))
    }

    /// Remembers an optional occurrence that has just failed at `checkpoint`, if its data is more
    /// likely a bad value than another member's.
    #[cold]
    pub(super) fn note_passed_over(
        &mut self,
        members: &mut Members<'_, '_, 'a>,
        place: Place,
        checkpoint: Checkpoint,
    ) -> Res<()> {
        let (member, element) = (
            &members.group.members[place.position],
            members.element(place.position),
        );
        let lead = &members.table.steps[place.position].lead;
        let reached = std::mem::replace(&mut self.pos, checkpoint.pos);
        let is_text_number = element.is_text()
            && element.simple.is_some_and(|simple| {
                !matches!(simple.ty, SimpleType::String | SimpleType::Boolean)
            });
        // Where places do not count, only its start shows that the data was meant for this element.
        let is_meant = match lead {
            Some(lead) => !self.lacks(lead),
            None if element.framing.initiator.is_some() => reached > checkpoint.pos,
            None if members.places.is_positional() => true,
            None => {
                is_text_number
                    && self
                        .window()
                        .byte_at(self.pos)
                        .is_some_and(|byte| byte.is_ascii_digit())
            }
        };
        let is_discriminated = element
            .statements
            .is_some_and(|own| own.discriminator().is_some())
            || element.simple.is_none() && member.discriminates_inside();
        if !members.places.is_separated()
            || members.passed_over.is_some()
            || !is_meant
            || is_discriminated
            || self.at_delimiter(members.scope)?
        {
            return Ok(());
        }
        if !self.explaining {
            self.reset(checkpoint);
            self.explain(|parser| {
                parser.attempt(members.frame, |parser| {
                    parser.occurrence(members, place)?;
                    members.clear(place.position);
                    parser.separator_after(members, place)
                })
            })?;
        }
        members.passed_over = self.failure.as_ref().map(|cause| {
            let message = format!(
                "a later element took the data of this optional one, after a failure in {}",
                describe(cause)
            );
            let path = path_of(&members.frame_of(place));
            let finding = Finding {
                kind: FindingKind::Strict,
                path,
                message,
                bit_offset: checkpoint.pos,
            };
            Box::new(PassedOver {
                start: checkpoint.pos,
                finding,
            })
        });
        Ok(())
    }

    /// Notes the occurrence that was passed over, once another member has taken its data.
    #[cold]
    pub(super) fn check_passed_over(&mut self, members: &mut Members<'_, '_, 'a>) {
        if let Some(passed_over) = members.passed_over.take_if(|own| self.pos > own.start) {
            self.note_strictly(passed_over.finding);
        }
    }

    fn note_strictly(&mut self, finding: Finding) {
        self.has_refusals = self.run.options.strict_parse == Some(true);
        self.run.findings.push(finding);
    }

    /// Fails at the first strict finding that backtracking has left.
    #[cold]
    pub(super) fn refuse_strictly(&mut self) -> Res<()> {
        self.has_refusals = false;
        let mut findings = self.run.findings.iter();
        let Some(finding) = findings.find(|finding| finding.kind == FindingKind::Strict) else {
            return Ok(());
        };
        let error = Error::new(ErrorKind::Parse, finding.message.clone());
        (self.failure, self.farthest) = (
            Some(error.at(finding.path.clone(), Some(finding.bit_offset))),
            None,
        );
        Err(Halt::Fatal)
    }
}

fn add_pad_bytes(site: &Site<'_>, group: &Group, depth: usize, bytes: &mut Vec<u8>) {
    for member in group.members {
        if let (Some(inner), 1..) = (member.content.group(), depth) {
            add_pad_bytes(site, inner, depth - 1, bytes);
        }
        let Some(element) = member.element else {
            continue;
        };
        let (Some(SimpleForm::Text(text)), Some(charset)) =
            (element.simple.map(|simple| simple.form), element.charset)
        else {
            continue;
        };
        // A zero that pads a number is as likely a digit that was not read.
        match text.padding.map(|padding| padding.unit) {
            Some(CharOrByte::Byte(byte)) => bytes.push(byte),
            Some(CharOrByte::Char(pad)) if pad != '0' => {
                let mut encoded = BitBuffer::new();
                let codec = site.codec(charset, element.framing.bit_order);
                if codec.is_ok_and(|codec| {
                    codec
                        .encode(pad.encode_utf8(&mut [0; 4]), &mut encoded)
                        .is_ok()
                }) {
                    bytes.extend(encoded.as_bytes());
                }
            }
            _ => {}
        }
    }
}
