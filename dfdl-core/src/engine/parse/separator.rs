//! Reading the separator that is due at a place in a sequence (section 14.2).

use super::Parser;
use super::element::Place;
use super::framing::Expected;
use super::members::Members;
use crate::base::fault::{Halt, Res};
use crate::value::delimiter::{InScope, Look};

/// The data at the cursor, as the rules of [`Places`] ask about it.
pub(super) struct AtPlace<'l, 'a, 'd> {
    pub parser: &'l mut Parser<'a, 'd>,
    pub separator: Option<&'l Expected<'l>>,
    pub scope: &'l InScope<'l>,
    /// Where the separator before the cursor began, if the sequence has a terminator.
    pub terminator_at: Option<u64>,
}

impl Look for AtPlace<'_, '_, '_> {
    type Stop = Halt;

    #[inline]
    fn separator_is_next(&mut self) -> Res<bool> {
        match self.separator {
            Some(own) => Ok(self.parser.find(own, self.scope)?.is_some()),
            None => Ok(false),
        }
    }

    #[inline]
    fn delimiter_is_next(&mut self) -> Res<bool> {
        self.parser.at_delimiter(self.scope)
    }

    #[inline]
    fn separator_was_terminator(&mut self) -> Res<bool> {
        let is_at = |at| self.scope.outer_is_at(self.parser.window(), at);
        Ok(self.terminator_at.is_some_and(is_at) && !self.separator_is_next()?)
    }
}

impl<'a, 'd> Parser<'a, 'd> {
    #[inline(always)]
    pub(super) fn separator_before(
        &mut self,
        members: &Members<'_, '_, 'a>,
        place: Place,
    ) -> Res<()> {
        if members.places.is_due_before() {
            self.separator(members, place)
        } else {
            Ok(())
        }
    }

    #[inline(always)]
    pub(super) fn separator_after(
        &mut self,
        members: &Members<'_, '_, 'a>,
        place: Place,
    ) -> Res<()> {
        if members.places.is_due_after() {
            self.separator(members, place)
        } else {
            Ok(())
        }
    }

    /// Reads the separator, whose absence is blamed on the occurrence.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn separator(&mut self, members: &Members<'_, '_, 'a>, place: Place) -> Res<()> {
        match members.separator {
            Some(expected) if !self.take_separator_byte(members) => {
                self.any_separator(members, place, expected)
            }
            _ => Ok(()),
        }
    }

    #[inline(always)]
    pub(super) fn take_separator_byte(&mut self, members: &Members<'_, '_, 'a>) -> bool {
        let is_next = matches!(members.separator_byte, Some(byte) if self.window().byte_at(self.pos) == Some(byte));
        if is_next {
            self.pos += 8;
        }
        is_next
    }

    #[inline(never)]
    fn any_separator(
        &mut self,
        members: &Members<'_, '_, 'a>,
        place: Place,
        expected: &Expected<'_>,
    ) -> Res<()> {
        self.expect(&members.frame_of(place), expected, members.scope)
    }

    /// Reads the separator that is due before an occurrence which need not be there, and tells
    /// whether the occurrence may follow.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn try_separator(&mut self, members: &mut Members<'_, '_, 'a>) -> Res<bool> {
        let Some(expected) = members.separator.filter(|_| members.places.is_due_before()) else {
            return Ok(true);
        };
        if self.take_separator_byte(members) {
            return Ok(true);
        }
        let found = self.find(expected, members.scope)?;
        match found {
            Some(after) => self.pos = after,
            None => members.lacks_separator_at = self.pos,
        }
        Ok(found.is_some())
    }

    /// The data at a place whose separator began at `outside`.
    #[inline(always)]
    pub(super) fn at_place<'l, 'm: 'l>(
        &'l mut self,
        members: &Members<'m, '_, 'a>,
        outside: u64,
    ) -> AtPlace<'l, 'a, 'd> {
        AtPlace {
            parser: self,
            separator: members.separator,
            scope: members.scope,
            terminator_at: members.group.framing.terminator.map(|_| outside),
        }
    }

    /// [`Places::holds_place`], whatever follows.
    pub(super) fn holds_place(&mut self, members: &Members<'_, '_, 'a>) -> Res<bool> {
        members
            .places
            .holds_place(&mut self.at_place(members, 0), false)
    }
}
