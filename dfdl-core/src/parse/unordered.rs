//! Unordered sequences and floating elements (sections 14.3 and 14.4).
//!
//! Each member has its own slot, so the infoset is in schema order with no sorting.

use std::iter::once;

use super::element::{Place, Rep};
use super::filling::Members;
use super::framing::Initiated;
use super::sequence::Separators;
use super::{Attempt, Parser};
use crate::fault::{Halt, Res};
use crate::plan::{Count, Element, Occurs, Order};

impl<'a> Parser<'a, '_> {
    pub(super) fn unordered(
        &mut self,
        members: &mut Members<'_, '_, 'a>,
        order: Order,
        separators: &mut Separators,
    ) -> Res<()> {
        let (start, group) = (self.pos, members.group);
        let element_at =
            |position: usize| group.members[position].element.unwrap_or(&Element::PLAIN);
        let is_calculated = |position: usize| element_at(position).input_value().is_some();
        let floats = |position: &usize| {
            (order == Order::Unordered || element_at(*position).floating)
                && !is_calculated(*position)
        };
        let floating = (0..group.members.len()).filter(floats);
        for position in (0..group.members.len()).filter(|_| order == Order::Floating) {
            let element = element_at(position);
            if floats(&position) {
                let is_once = matches!(element.occurs.count, Count::Once);
                while !(is_once && members.slot(position).count() > 0)
                    && self.one_of(
                        members,
                        once(position).chain(floating.clone().filter(|&other| other != position)),
                        separators,
                    )?
                {}
            } else if is_calculated(position)
                || matches!(
                    element.occurs.count,
                    Count::Expression(_) | Count::StopValue(_)
                )
            {
                while self.one_of(members, floating.clone(), separators)? {}
                self.member(members, position, separators, Initiated::member_of(group))?;
            } else {
                self.in_its_place(
                    members,
                    position,
                    element.occurs,
                    floating.clone(),
                    separators,
                )?;
            }
        }
        while self.one_of(members, floating.clone(), separators)?
            || self.skip_absent(members, separators)?
        {}
        for (position, member) in group.members.iter().enumerate() {
            if order == Order::Unordered && is_calculated(position) {
                self.member(
                    members,
                    position,
                    separators,
                    Initiated::member_of(members.group),
                )?;
            }
            let count = members.slot(position).count();
            if matches!(element_at(position).occurs.count, Count::Once) && count != 1 {
                return Err(self.miscounted(members, position));
            }
            if self.run.options.validate {
                self.run.validate_count(member, count, members.frame, start);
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
        floating: impl Iterator<Item = usize> + Clone,
        separators: &mut Separators,
    ) -> Res<()> {
        let is_parsed = matches!(count, Count::Parsed);
        let most = if is_parsed { Occurs::UNBOUNDED } else { max };
        let (mut places, mut found) = (0, 0);
        while places < most && !(found == 1 && members.is_full(position)) {
            if self.one_of(members, once(position), separators)? {
                places += 1;
            } else if found == 0 && self.one_of(members, floating.clone(), separators)? {
                // They may come before an array, but not between its occurrences.
            } else if self.skip_absent(members, separators)? {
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

    /// Parses one occurrence of the first candidate that is there, and tells whether the data moved on.
    fn one_of(
        &mut self,
        members: &mut Members<'_, '_, 'a>,
        candidates: impl Iterator<Item = usize>,
        separators: &mut Separators,
    ) -> Res<bool> {
        let (outside, group) = (self.mark(), members.group);
        if let Some(before) = separators.before() {
            let Some(after) = self.find(before)? else {
                return Ok(false);
            };
            self.pos = after;
        }
        let inside = self.mark();
        for position in candidates {
            let member = &group.members[position];
            let (occurs, index) = (
                member
                    .element
                    .map_or(&Occurs::ONCE, |element| element.occurs),
                members.slot(position).count(),
            );
            let place = Place {
                group,
                position,
                member,
                index,
                required: (index as u64) < occurs.min,
                initiated: Initiated::member_of(group).uncertain(),
            };
            let kept = members.open(position, |frame, target| {
                let attempt = self.attempt(frame, |parser| {
                    let rep = parser.term(Some(frame), place, target)?;
                    let is_zero_length = parser.pos == inside.pos;
                    parser.separator(frame, place, separators.after())?;
                    Ok(rep != Rep::Valueless
                        && (!is_zero_length
                            || place.required
                            || rep == Rep::Nil && parser.pos > outside.pos))
                });
                if !matches!(attempt, Ok(Attempt::Exists(true))) {
                    target.clear();
                }
                attempt
            })?;
            match kept {
                Attempt::Exists(true) => members.slot(position).commit(),
                Attempt::Exists(false) if self.pos > inside.pos => {}
                Attempt::Exists(false) | Attempt::Missing => {
                    self.suppress();
                    self.reset(inside);
                    continue;
                }
            }
            separators.advance(false);
            return Ok(true);
        }
        self.reset(outside);
        Ok(false)
    }

    /// Passes the separator of an absent occurrence, and tells whether there was one.
    fn skip_absent(
        &mut self,
        members: &Members<'_, '_, 'a>,
        separators: &mut Separators,
    ) -> Res<bool> {
        let outside = self.pos;
        if let Some(before) = separators.before() {
            let Some(after) = self.find(before)? else {
                return Ok(false);
            };
            self.pos = after;
        }
        if !self.holds_place(separators)? {
            self.pos = outside;
            return Ok(false);
        }
        if let Some(after) = separators.after() {
            self.expect(members.frame, after)?;
        }
        separators.advance(false);
        Ok(true)
    }
}
