//! Unordered sequences and floating elements (sections 14.3 and 14.4).
//!
//! Each member has its own slot, so the infoset is in schema order with no sorting.

use super::element::{Place, Rep};
use super::framing::Initiated;
use super::members::Members;
use super::table::Route;
use super::{Attempt, Parser};
use crate::base::fault::{Halt, Res};
use crate::plan::{Count, Occurs, Order};

impl<'a> Parser<'a, '_> {
    #[inline(never)]
    pub(super) fn unordered(&mut self, members: &mut Members<'_, '_, 'a>, order: Order) -> Res<()> {
        let (start, group, table) = (self.pos, members.group, members.table);
        let (floating, initiated) = (&*table.floating, Initiated::member_of(group));
        let is_calculated = |position: usize| table.steps[position].route == Route::Calculated;
        for position in (0..group.members.len()).filter(|_| order == Order::Floating) {
            let occurs = members.element(position).occurs;
            if floating.contains(&position) {
                let is_once = matches!(occurs.count, Count::Once);
                while !(is_once && members.slot(position).count() > 0)
                    && self.one_of(members, Some(position), floating)?
                {}
            } else if is_calculated(position)
                || matches!(occurs.count, Count::Expression(_) | Count::StopValue(_))
            {
                while self.one_of(members, None, floating)? {}
                self.member(members, position, initiated)?;
            } else {
                self.in_its_place(members, position, occurs)?;
            }
        }
        while self.one_of(members, None, floating)? || self.skip_absent(members)? {}
        for (position, member) in group.members.iter().enumerate() {
            if order == Order::Unordered && is_calculated(position) {
                self.member(members, position, initiated)?;
            }
            let is_once = matches!(members.element(position).occurs.count, Count::Once);
            if is_once && members.slot(position).count() != 1 {
                return Err(self.miscounted(members, position));
            }
            if self.run.options.validate {
                self.run.validate_count(
                    member,
                    members.slot(position).count(),
                    members.frame,
                    start,
                );
            }
        }
        Ok(())
    }

    /// Parses an element that does not float, and any floating elements that stand before it.
    fn in_its_place(
        &mut self,
        members: &mut Members<'_, '_, 'a>,
        position: usize,
        &Occurs { min, max, count }: &Occurs,
    ) -> Res<()> {
        let is_parsed = matches!(count, Count::Parsed);
        let most = if is_parsed { Occurs::UNBOUNDED } else { max };
        let (mut places, mut found) = (0, 0);
        while places < most && !(found == 1 && members.is_full(position)) {
            if self.one_of(members, Some(position), &[])? {
                places += 1;
            } else if found == 0 && self.one_of(members, None, &members.table.floating)? {
                // They may come before an array, but not between its occurrences.
            } else if self.skip_absent(members)? {
                // In front of a required occurrence, it is that of a floating element.
                places += u64::from(found >= min);
            } else {
                break;
            }
            found = members.slot(position).count() as u64;
        }
        if !is_parsed && found < min {
            return Err(self.miscounted(members, position));
        }
        Ok(())
    }

    fn miscounted(&mut self, members: &mut Members<'_, '_, 'a>, position: usize) -> Halt {
        let (name, count) = (
            members.group.members[position].name.local,
            members.slot(position).count(),
        );
        self.fail(members.frame, None, || {
            format!("expected the required occurrences of `{name}`, found {count}")
        })
    }

    /// Parses one occurrence of `first`, or else of the first of `others` that is there, and tells
    /// whether there was one.
    fn one_of(
        &mut self,
        members: &mut Members<'_, '_, 'a>,
        first: Option<usize>,
        others: &[usize],
    ) -> Res<bool> {
        let outside = self.pos;
        if !self.try_separator(members)? {
            return Ok(false);
        }
        if let Some(first) = first
            && self.try_member(members, first, outside)?
        {
            return Ok(true);
        }
        for &position in others {
            if !self.rules_out(&members.table.steps[position].lead)
                && Some(position) != first
                && self.try_member(members, position, outside)?
            {
                return Ok(true);
            }
        }
        self.pos = outside;
        Ok(false)
    }

    /// Parses an occurrence whose separator began at `outside`, and tells whether it took the place.
    #[inline(never)]
    fn try_member(
        &mut self,
        members: &mut Members<'_, '_, 'a>,
        position: usize,
        outside: u64,
    ) -> Res<bool> {
        let (inside, index) = (self.checkpoint(), members.slot(position).count());
        let place = Place {
            position,
            index,
            required: (index as u64) < members.element(position).occurs.min,
            initiated: Initiated::member_of(members.group).uncertain(),
        };
        let kept = self.attempt(members.frame, |parser| {
            let rep = parser.occurrence(members, place)?;
            let is_zero_length = parser.pos == inside.pos;
            parser.separator_after(members, place)?;
            Ok(rep != Rep::Valueless
                && (!is_zero_length || place.required || rep == Rep::Nil && parser.pos > outside))
        });
        if !matches!(kept, Ok(Attempt::Exists(true))) {
            members.clear(position);
        }
        match kept? {
            Attempt::Exists(true) => self.commit(members, position)?,
            Attempt::Exists(false) if self.pos > inside.pos => {}
            Attempt::Exists(false) | Attempt::Missing => {
                self.suppress();
                self.reset(inside);
                return Ok(false);
            }
        }
        members.places.advance(false);
        Ok(true)
    }

    /// Passes the separator of an absent occurrence, and tells whether there was one.
    fn skip_absent(&mut self, members: &mut Members<'_, '_, 'a>) -> Res<bool> {
        let outside = self.pos;
        if !(self.try_separator(members)? && self.holds_place(members)?) {
            self.pos = outside;
            return Ok(false);
        }
        if let Some(after) = members.separator.filter(|_| members.places.is_due_after()) {
            self.expect(members.frame, after, members.scope)?;
        }
        members.places.advance(false);
        Ok(true)
    }
}
