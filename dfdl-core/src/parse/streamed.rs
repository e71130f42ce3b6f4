//! Parsing a document in three stages: up to a large array, its items, and the rest.

use dfdl_model::literal::Role;

use super::Parser;
use super::document::{Extent, Unseen};
use super::element::Place;
use super::filling::Members;
use super::framing::Expected;
use super::framing::Initiated;
use super::occurrences::Progress;
use super::recovery::Rejections;
use super::sequence::Separators;
use crate::error::Error;
use crate::fault::{Fault, Res};
use crate::plan::{Group, Member};
use crate::reflect::{Before, Content, Frame, Scope, Slot, Target, View, copy_member};
use crate::stream::{Level, RecordBounds, StandIn, with_count};

/// A sequence that the parser is inside of.
#[derive(Clone)]
pub(crate) struct Entered {
    /// Of the element and of the sequence.
    terminators: [Option<Expected>; 2],
    separators: Separators,
    /// How many delimiters were in scope outside it.
    outside: usize,
}

/// Where the parser is in the array.
#[derive(Clone, Default)]
pub(crate) struct Inside {
    entered: Vec<Entered>,
    progress: Progress,
    pub rejections: Rejections,
}

impl Inside {
    /// How many items there have been, skipped ones too.
    pub fn count(&self) -> usize {
        self.progress.kept
    }

    pub fn count_skipped(&mut self) {
        self.progress.keep(1);
    }

    /// Whether the array may have another item.
    pub fn has_room(&self) -> bool {
        self.progress.room() > 0
    }
}

fn holder_frame<'f>(parent: Option<&'f Frame<'f>>, member: &'f Member) -> Frame<'f> {
    Frame {
        parent,
        scope: Scope::Member {
            member,
            index: 0,
            owner: None,
        },
    }
}

fn place_of<'p>(level: &Level<'p>) -> Place<'p> {
    Place {
        group: level.group,
        position: level.position,
        member: level.member(),
        index: 0,
        required: true,
        initiated: Initiated::default(),
    }
}

impl<'a> Parser<'a, '_> {
    /// Parses up to the array. In the value, the array is empty and what follows is a placeholder.
    pub(crate) fn header(&mut self, levels: &[Level], target: &mut dyn Target<'a>) -> Res<Inside> {
        let mut inside = Inside::default();
        self.run.delimiters.truncate(0);
        self.enter(None, levels, target, &mut inside)
            .map(|()| inside)
    }

    fn enter(
        &mut self,
        parent: Option<&Frame<'_>>,
        levels: &[Level],
        target: &mut dyn Target<'a>,
        inside: &mut Inside,
    ) -> Res<()> {
        let [level, below @ ..] = levels else {
            return Ok(());
        };
        let (frame, group) = (&holder_frame(parent, &level.holder), level.group);
        let outside = self.run.delimiters.depth();
        if let Some(statements) = level.holder.element.and_then(|element| element.statements) {
            self.pattern_asserts(frame, statements, group.framing.bit_order)?;
        }
        let mut terminators = [None, None];
        for (index, framing) in level.framings().into_iter().enumerate() {
            if index == 1 {
                self.enter_statements(frame, group)?;
            }
            self.leading_alignment(frame, framing)?;
            self.initiator(frame, framing, Initiated::default())?;
            terminators[index] = self.prepare(
                frame,
                framing.terminator,
                framing.bit_order,
                Role::Terminator,
            )?;
            self.bring_in_scope(terminators[index].as_ref());
        }
        let mut separators = self.separators(frame, group, level.separator)?;
        self.bring_in_scope(separators.expected.as_ref());
        target.set_content(0, &mut |slots| {
            let mut members = Members {
                group,
                frame,
                first: 0,
                slots,
            };
            for position in 0..level.position {
                self.member(
                    &mut members,
                    position,
                    &mut separators,
                    Initiated::member_of(group),
                )?;
            }
            inside.entered.push(Entered {
                terminators: terminators.clone(),
                separators: separators.clone(),
                outside,
            });
            if below.is_empty() {
                inside.progress =
                    self.begin_occurrences(&members, place_of(level), level.element())?;
            } else {
                self.separator(frame, place_of(level), separators.before())?;
                members.open(level.position, |frame, target| {
                    self.enter(Some(frame), below, target, inside)
                })?;
                members.slot(level.position).commit();
            }
            self.copy(
                &mut members,
                Content::blank(group),
                level.position + 1..group.members.len(),
            )
        })
    }

    fn copy(
        &mut self,
        members: &mut Members<'_, '_, 'a>,
        from: Content<'_>,
        positions: std::ops::Range<usize>,
    ) -> Res<()> {
        let copied = positions
            .into_iter()
            .try_for_each(|position| copy_member(from, position, members.slot(position)));
        self.settle(members.frame, copied)
    }

    /// Calls `parse` with the frame of the array's sequence, in which expressions see the header.
    pub(crate) fn with_header<T>(
        parent: Option<&Frame<'_>>,
        levels: &[Level],
        header: Content<'_>,
        parse: &mut dyn FnMut(&Frame<'_>) -> T,
    ) -> T {
        let holder = holder_frame(parent, &levels[0].holder);
        let before = Before {
            content: header,
            position: levels[0].position,
        };
        let content = Content {
            group: header.group,
            fields: Some(&before),
            base: 0,
        };
        let frame = Frame {
            parent: Some(&holder),
            scope: Scope::Partial(content),
        };
        match &levels[1..] {
            [] => parse(&frame),
            below => Self::with_header(Some(&frame), below, levels[0].inner(header), parse),
        }
    }

    /// Adds up to `most` items in one call of direct code, where nothing stands between or around them.
    pub(crate) fn plain_items(
        &mut self,
        frame: &Frame<'_>,
        level: &Level,
        inside: &mut Inside,
        most: usize,
        slot: &mut dyn Slot<'a>,
    ) {
        let is_traced = self.run.options.tracer.is_some();
        let Some(entered) = inside
            .entered
            .last_mut()
            .filter(|_| level.has_plain_items() && !is_traced)
        else {
            return;
        };
        let before = slot.count();
        self.explaining = false;
        self.direct_items(
            &holder_frame(Some(frame), level.member()),
            most.min(inside.progress.room()),
            slot,
        );
        if slot.count() > before {
            inside.progress.keep(slot.count() - before);
            entered.separators.advance(false);
        }
    }

    /// Parses one more item into `slot`, and tells whether there was one. A failure leaves `inside` as it was.
    #[inline]
    pub(crate) fn item(
        &mut self,
        frame: &Frame<'_>,
        level: &Level,
        inside: &mut Inside,
        slot: &mut dyn Slot<'a>,
    ) -> Res<bool> {
        let Some(Entered { separators, .. }) = inside.entered.last_mut() else {
            return Ok(false);
        };
        separators.missing_at = None;
        let before = (separators.started, separators.dangling, inside.progress);
        let mut members = Members {
            group: level.group,
            frame,
            first: level.position,
            slots: &mut [slot],
        };
        let findings = self.run.findings.len();
        let mut found = self.next_occurrence(
            &mut members,
            place_of(level),
            level.element(),
            separators,
            &mut inside.progress,
        );
        if found == Ok(true) {
            found =
                (self.check_record(frame, separators, inside.rejections, findings)).map(|()| true);
        }
        match found {
            Err(_) => (separators.started, separators.dangling, inside.progress) = before,
            Ok(false) if self.run.options.validate => {
                self.run
                    .validate_count(level.member(), inside.progress.kept, frame, self.pos)
            }
            Ok(_) => {}
        }
        found
    }

    /// Why no further item was found, for a later error to tell.
    pub(crate) fn why_no_item(
        &mut self,
        frame: &Frame<'_>,
        level: &Level,
        inside: &Inside,
        slot: &mut dyn Slot<'a>,
    ) -> Option<Error> {
        let mark = self.mark();
        self.explaining = true;
        let found = self.item(frame, level, &mut inside.clone(), slot);
        self.reset(mark);
        self.farthest.take().filter(|_| found == Ok(false))
    }

    /// Passes the next item without parsing it, and gives the bit at which it began.
    pub(crate) fn pass_item(
        &mut self,
        frame: &Frame<'_>,
        level: &Level<'a>,
        inside: &mut Inside,
        bounds: &RecordBounds,
    ) -> Res<Option<u64>> {
        match inside.entered.last_mut() {
            Some(last) => self.pass_separated(frame, level.member(), bounds, &mut last.separators),
            None => Ok(None),
        }
    }

    /// Parses what follows the array, into a copy of the header.
    pub(crate) fn trailer(
        &mut self,
        levels: &[Level],
        inside: &Inside,
        header: Content<'_>,
        target: &mut dyn Target<'a>,
    ) -> Res<()> {
        self.leave(
            None,
            levels,
            &inside.entered,
            inside.count(),
            header,
            target,
        )
    }

    /// Refuses left-over data, which may not have come yet.
    pub(crate) fn end_of_stream(&mut self, root: &Group) -> Res<()> {
        if self.open && self.end - self.pos < 8 && self.unseen == Unseen::NOTHING {
            return Err(self.incomplete());
        }
        self.finish(root, Extent::Whole)
    }

    fn leave(
        &mut self,
        parent: Option<&Frame<'_>>,
        levels: &[Level],
        entered: &[Entered],
        count: usize,
        header: Content<'_>,
        target: &mut dyn Target<'a>,
    ) -> Res<()> {
        let ([level, below @ ..], [state, deeper @ ..]) = (levels, entered) else {
            return Ok(());
        };
        let (frame, group) = (&holder_frame(parent, &level.holder), level.group);
        let mut separators = Separators {
            missing_at: None,
            ..state.separators.clone()
        };
        target.set_content(0, &mut |slots| {
            let mut members = Members {
                group,
                frame,
                first: 0,
                slots,
            };
            self.copy(&mut members, header, 0..level.position)?;
            if !below.is_empty() {
                members.open(level.position, |frame, target| {
                    self.leave(
                        Some(frame),
                        below,
                        deeper,
                        count,
                        level.inner(header),
                        target,
                    )
                })?;
                members.slot(level.position).commit();
                self.separator(frame, place_of(level), separators.after())?;
                separators.advance(false);
            }
            let (before, rest) = members.slots.split_at_mut(level.position);
            let (own, after) = rest.split_at_mut(1);
            StandIn::lend(below, own[0].get(0), count, &mut |stand_in| {
                let mut slots: Vec<&mut dyn Slot<'a>> = vec![stand_in];
                slots.splice(..0, before.iter_mut().map(|slot| &mut **slot as _));
                slots.extend(
                    after
                        .iter_mut()
                        .map(|slot| &mut **slot as &mut dyn Slot<'a>),
                );
                let mut members = Members {
                    group,
                    frame,
                    first: 0,
                    slots: &mut slots,
                };
                self.ordered(&mut members, level.position + 1, &mut separators)
            })
        })?;
        self.run.delimiters.truncate(state.outside);
        let View::Complex(content) = target.view() else {
            return Err(self.fault(frame, Fault::schema("a sequence has no content"), None));
        };
        let statements = [
            level.holder.element.and_then(|element| element.statements),
            group.statements,
        ];
        for index in [1, 0] {
            let framing = level.framings()[index];
            if let Some(terminator) = &state.terminators[index] {
                self.terminator(frame, framing, terminator)?;
            }
            self.skip(frame, framing.trailing_skip)?;
            if let Some(statements) = statements[index] {
                with_count(levels, content, count, &mut |content| {
                    let done = Frame {
                        parent: Some(frame),
                        scope: Scope::Partial(content),
                    };
                    self.expression_asserts(&done, statements, self.pos)
                })?;
                self.run.close_variables(statements);
            }
        }
        Ok(())
    }
}
