//! Parsing a document in three stages: up to a large array, its items, and the rest.

use super::Parser;
use super::document::{Extent, Unseen};
use super::element::Place;
use super::framing::{Expected, Framed, Initiated};
use super::group::Entered;
use super::members::Members;
use super::occurrences::Progress;
use super::recovery::Rejections;
use super::table::{PlannedFraming, Table};
use crate::base::error::Error;
use crate::base::fault::{Fault, Res};
use crate::engine::reflect::{Before, Slot, Target, copy_member};
use crate::engine::route::{Level, RecordBounds, StandIn, with_count};
use crate::plan::Group;
use crate::state::view::{Content, Frame, Scope, View};
use crate::value::delimiter::{InScope, Places};

/// A sequence that the parser is inside of.
#[derive(Clone)]
pub(crate) struct Suspended {
    /// The terminators of the element and of the sequence, then the separator.
    pub(super) delimiters: [Option<Expected<'static>>; 3],
    pub(super) places: Places,
}

/// Where the parser is in the array.
#[derive(Clone, Default)]
pub(crate) struct Inside {
    pub(super) entered: Vec<Suspended>,
    pub(super) progress: Progress,
    pub rejections: Rejections,
}

/// Calls `parse` with more delimiters in scope.
fn with_delimiters<'d, T>(
    scope: &InScope<'_>,
    delimiters: impl IntoIterator<Item = &'d Option<Expected<'static>>>,
    parse: impl FnOnce(&InScope<'_>) -> T,
) -> T {
    scope.with_all(
        &mut delimiters.into_iter().flatten().map(|own| &*own.literals),
        parse,
    )
}

impl Suspended {
    /// The sequence at a level, with slots for its members from `first` on.
    pub(super) fn members<'m, 'x, 'a>(
        &'m self,
        entered: &Entered<'m>,
        first: usize,
        slots: &'m mut [&'x mut (dyn Slot<'a> + 'x)],
    ) -> Members<'m, 'x, 'a> {
        let mut members = Members::new(entered, first, slots);
        members.separate(self.delimiters[2].as_ref(), self.places);
        members
    }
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
        self.progress.places_left() > 0
    }

    /// Calls `parse` with the delimiters that are in scope of the items.
    pub(super) fn with_scope<T>(entered: &[Suspended], parse: impl FnOnce(&InScope<'_>) -> T) -> T {
        with_delimiters(
            InScope::NONE,
            entered.iter().flat_map(|own| &own.delimiters),
            parse,
        )
    }
}

fn place_of(level: &Level) -> Place {
    Place::only(level.position, Initiated::default())
}

impl<'a> Parser<'a, '_> {
    /// Parses up to the array. In the value, the array is empty and what follows is a placeholder.
    pub(crate) fn header(&mut self, levels: &[Level], target: &mut dyn Target<'a>) -> Res<Inside> {
        let mut inside = Inside::default();
        self.enter(None, InScope::NONE, levels, target, &mut inside)
            .map(|()| inside)
    }

    fn enter(
        &mut self,
        parent: Option<&Frame<'_>>,
        scope: &InScope<'_>,
        levels: &[Level],
        target: &mut dyn Target<'a>,
        inside: &mut Inside,
    ) -> Res<()> {
        let [level, below @ ..] = levels else {
            return Ok(());
        };
        let (frame, group) = (&Frame::of_member(parent, &level.holder, 0), level.group);
        let table = Table::of(group);
        if let Some(statements) = level.holder.element.and_then(|element| element.statements) {
            self.pattern_asserts(frame, statements, group.framing.bit_order)?;
        }
        let mut delimiters = [None, None, None];
        for (index, framing) in level.framings().into_iter().enumerate() {
            if index == 1 {
                self.enter_statements(frame, group)?;
            }
            let planned = PlannedFraming::new(framing);
            let terminator = self.open_framing(
                frame,
                Framed::of_group(framing, &planned),
                Initiated::default(),
            )?;
            delimiters[index] = terminator.map(Expected::into_owned);
        }
        let entered = Entered {
            frame,
            group,
            table,
            scope,
        };
        delimiters[2] = self
            .prepare_separator(&entered, level.separator)?
            .map(Expected::into_owned);
        let places = level.separator.map_or(Places::UNSEPARATED, |own| {
            Places::new(own.position, own.suppression)
        });
        let state = Suspended { delimiters, places };
        with_delimiters(scope, &state.delimiters, |scope| {
            target.set_content(0, &mut |slots| {
                let members = &mut state.members(&Entered { scope, ..entered }, 0, slots);
                self.ordered(members, 0..level.position)?;
                inside.entered.push(Suspended {
                    places: members.places,
                    ..state.clone()
                });
                if below.is_empty() {
                    inside.progress = self.begin_occurrences(members, place_of(level))?;
                } else {
                    self.separator_before(members, place_of(level))?;
                    members.open(level.position, |frame, target| {
                        self.enter(Some(frame), scope, below, target, inside)
                    })?;
                    members.slot(level.position).commit();
                }
                self.copy(
                    members,
                    Content::blank(group),
                    level.position + 1..group.members.len(),
                )
            })
        })
    }

    fn copy(
        &mut self,
        members: &mut Members<'_, '_, 'a>,
        from: Content<'_>,
        mut positions: std::ops::Range<usize>,
    ) -> Res<()> {
        let copied =
            positions.try_for_each(|position| copy_member(from, position, members.slot(position)));
        self.settle(members.frame, copied)
    }

    /// Calls `parse` with the frame of the array's sequence, in which expressions see the header.
    pub(crate) fn with_header<T>(
        parent: Option<&Frame<'_>>,
        levels: &[Level],
        header: Content<'_>,
        parse: &mut dyn FnMut(&Frame<'_>) -> T,
    ) -> T {
        let holder = Frame::of_member(parent, &levels[0].holder, 0);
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
        if !level.has_plain_items() || self.run.options.tracer.is_some() {
            return;
        }
        let (before, most) = (slot.count(), most.min(inside.progress.places_left()));
        self.explaining = false;
        Inside::with_scope(&inside.entered, |scope| {
            self.direct_items(
                &Frame::of_member(Some(frame), level.member(), 0),
                scope,
                most,
                slot,
            )
        });
        inside.progress.keep(slot.count() - before);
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
        let Some(state) = inside.entered.last() else {
            return Ok(false);
        };
        let (group, mut progress) = (level.group, inside.progress);
        let (found, places) = Inside::with_scope(&inside.entered, |scope| {
            let (entered, slots) = (
                Entered {
                    frame,
                    group,
                    table: Table::of(group),
                    scope,
                },
                &mut [slot],
            );
            let members = &mut state.members(&entered, level.position, slots);
            let findings = self.run.findings.len();
            let found = self.next_occurrence(members, place_of(level), &mut progress)?;
            if found {
                self.check_record(members, inside.rejections, findings)?;
            }
            Ok((found, members.places))
        })?;
        inside.progress = progress;
        inside
            .entered
            .last_mut()
            .into_iter()
            .for_each(|state| state.places = places);
        if !found && self.run.options.validate {
            self.run
                .validate_count(level.member(), progress.kept, frame, self.pos);
        }
        Ok(found)
    }

    /// Why no further item was found, for a later error to tell.
    pub(crate) fn why_no_item(
        &mut self,
        frame: &Frame<'_>,
        level: &Level,
        inside: &Inside,
        slot: &mut dyn Slot<'a>,
    ) -> Option<Error> {
        let checkpoint = self.checkpoint();
        self.explaining = true;
        let found = self.item(frame, level, &mut inside.clone(), slot);
        self.reset(checkpoint);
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
        let Some(mut state) = inside.entered.last().cloned() else {
            return Ok(None);
        };
        let start = Inside::with_scope(&inside.entered, |scope| {
            self.pass_separated(frame, scope, level.member(), bounds, &mut state)
        })?;
        inside
            .entered
            .last_mut()
            .into_iter()
            .for_each(|last| last.places = state.places);
        Ok(start)
    }

    /// Refuses left-over data, which may not have come yet.
    pub(crate) fn end_of_stream(&mut self, root: &Group) -> Res<()> {
        if self.open && self.end - self.pos < 8 && self.unseen == Unseen::NOTHING {
            return Err(self.incomplete());
        }
        self.finish(root, Extent::Whole)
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
            InScope::NONE,
            (levels, &inside.entered),
            (header, inside.count()),
            target,
        )
    }

    fn leave(
        &mut self,
        parent: Option<&Frame<'_>>,
        scope: &InScope<'_>,
        levels: (&[Level], &[Suspended]),
        (header, count): (Content<'_>, usize),
        target: &mut dyn Target<'a>,
    ) -> Res<()> {
        let ([level, below @ ..], [state, deeper @ ..]) = levels else {
            return Ok(());
        };
        let (frame, group) = (&Frame::of_member(parent, &level.holder, 0), level.group);
        with_delimiters(scope, &state.delimiters, |scope| {
            target.set_content(0, &mut |slots| {
                let entered = &Entered {
                    frame,
                    group,
                    table: Table::of(group),
                    scope,
                };
                let members = &mut state.members(entered, 0, slots);
                self.copy(members, header, 0..level.position)?;
                if !below.is_empty() {
                    members.open(level.position, |frame, target| {
                        self.leave(
                            Some(frame),
                            scope,
                            (below, deeper),
                            (level.inner(header), count),
                            target,
                        )
                    })?;
                    members.slot(level.position).commit();
                    self.separator_after(members, place_of(level))?;
                    members.places.advance(false);
                }
                let places = members.places;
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
                    let members = &mut state.members(entered, 0, &mut slots);
                    members.places = places;
                    self.ordered(members, level.position + 1..group.members.len())?;
                    self.end_sequence(members)
                })
            })
        })?;
        let View::Complex(content) = target.view() else {
            return Err(self.fault(frame, Fault::schema("a sequence has no content"), None));
        };
        let statements = [
            level.holder.element.and_then(|element| element.statements),
            group.statements,
        ];
        for index in [1, 0] {
            let (framing, terminator) = (level.framings()[index], state.delimiters[index].as_ref());
            with_delimiters(scope, &state.delimiters[..index], |scope| {
                self.close_framing(
                    frame,
                    Framed::of_group(framing, &PlannedFraming::new(framing)),
                    terminator,
                    scope,
                )
            })?;
            if let Some(statements) = statements[index] {
                with_count(levels.0, content, count, &mut |content| {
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
