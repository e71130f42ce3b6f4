//! Moving through a streamed array without parsing its items, to cut a file into parts.

use super::occurrences::Progress;
use super::streamed::Suspended;
use super::{Inside, Parser};
use crate::base::fault::{Halt, Res};
use crate::engine::route::{Cutting, Level, RecordBounds};
use crate::plan::Member;
use crate::state::view::Frame;
use crate::value::delimiter::{InScope, Places};

/// What parsing an item changes of an [`Inside`].
#[derive(Clone, Copy)]
pub(crate) struct ArrayCheckpoint(Progress, Option<Places>);

impl Inside {
    pub fn checkpoint(&self) -> ArrayCheckpoint {
        ArrayCheckpoint(self.progress, self.entered.last().map(|own| own.places))
    }

    pub fn reset(&mut self, ArrayCheckpoint(progress, places): ArrayCheckpoint) {
        self.progress = progress;
        if let (Some(state), Some(places)) = (self.entered.last_mut(), places) {
            state.places = places;
        }
    }

    /// How many more items the array may have.
    pub fn room(&self) -> usize {
        self.progress.places_left()
    }
}

impl ArrayCheckpoint {
    /// The state after so many more items, none of which is empty.
    pub fn after(mut self, count: usize) -> Self {
        self.0.keep(count);
        if let Some(places) = self.1.as_mut().filter(|_| count > 0) {
            places.advance(false);
        }
        self
    }

    /// Whether the parser goes on from both in the same way.
    pub fn is_like(self, other: Self) -> bool {
        // Absent items take places too, which matters only in a bounded array.
        let facts = |Self(progress, places): Self| {
            let room = progress.places_left().min(usize::MAX / 2);
            (progress.kept, room, places.map(|own| own.is_due_before()))
        };
        facts(self) == facts(other)
    }
}

impl<'a> Parser<'a, '_> {
    /// Passes items until the cursor is at `until` or beyond, and leaves it where parsing them would.
    ///
    /// Gives the bits of the infix separator that follows, which may be none. `None` means that
    /// the end of an item cannot be found, and a failure that more data is needed.
    pub(crate) fn pass_items(
        &mut self,
        frame: &Frame<'_>,
        level: &Level<'a>,
        inside: &mut Inside,
        cutting: &Cutting,
        until: u64,
    ) -> Res<Option<u64>> {
        if let Some(stride) = cutting.stride.map(|bytes| 8 * bytes) {
            let count = until.saturating_sub(self.pos).div_ceil(stride);
            if count > inside.room() as u64 {
                return Ok(None);
            } else if count * stride > self.end - self.pos {
                return Err(Halt::Failed);
            }
            self.pos += count * stride;
            inside.progress.keep(count as usize);
            return Ok(Some(0));
        }
        let Some(mut state) = inside.entered.last().cloned() else {
            return Ok(None);
        };
        let (record, mut progress) = (level.member(), inside.progress);
        let separator = Inside::with_scope(&inside.entered, |scope| {
            while self.pos < until {
                if progress.places_left() == 0
                    || !self.pass_next(frame, scope, record, &cutting.bounds, &mut state)?
                {
                    return Ok(None);
                }
                progress.keep(1);
            }
            Ok(Some(match &state.delimiters[2] {
                Some(separator) if state.places.is_due_before() => {
                    (self.find(separator, scope)?).map_or(0, |after| after - self.pos)
                }
                _ => 0,
            }))
        })?;
        inside.reset(ArrayCheckpoint(progress, Some(state.places)));
        Ok(separator)
    }

    /// Passes one item that is not empty, and the empty ones before it, such as blank lines.
    fn pass_next(
        &mut self,
        frame: &Frame<'_>,
        scope: &InScope<'_>,
        record: &'a Member<'a>,
        bounds: &RecordBounds,
        state: &mut Suspended,
    ) -> Res<bool> {
        let (separator, places) = (state.delimiters[2].as_ref(), &mut state.places);
        let pass_separator = |parser: &mut Self, is_due| match separator.filter(|_| is_due) {
            Some(own) => Ok((parser.find(own, scope)?)
                .is_some_and(|after| std::mem::replace(&mut parser.pos, after) < after)),
            None => Ok(true),
        };
        loop {
            if !pass_separator(self, places.is_due_before())? {
                return Ok(false);
            }
            let start = self.pos;
            if !self.pass_record(
                Some(frame),
                record,
                bounds,
                separator.map(|own| (own, scope)),
            )? {
                return Ok(false);
            }
            let is_empty = self.pos == start;
            if !pass_separator(self, places.is_due_after())? {
                return Ok(false);
            }
            places.advance(false);
            if !is_empty || separator.is_none() {
                return Ok(!is_empty);
            }
        }
    }
}
