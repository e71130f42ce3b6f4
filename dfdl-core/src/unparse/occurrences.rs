//! Writing optional elements and arrays (section 16).

use super::Unparser;
use super::framing::Ready;
use super::group::OpenGroup;
use super::table::Row;
use crate::delimiter::Separators;
use crate::fault::Res;
use crate::plan::{Count, Element, Member, Occurs};
use crate::reflect::View;
use crate::run::{is_among, logical_value};

#[inline(always)]
fn element_of<'p>(member: &Member<'p>) -> &'p Element<'p> {
    member.element.unwrap_or(&Element::PLAIN)
}

impl Unparser {
    /// Writes a member that has so many `stored` occurrences.
    #[inline(never)]
    pub(super) fn occurrences(
        &mut self,
        group: &OpenGroup<'_>,
        row: &Row,
        position: usize,
        stored: usize,
        separators: &mut Separators,
    ) -> Res<()> {
        let (start, member) = (self.pos(), &group.content.group.members[position]);
        let element = element_of(member);
        if self.strict {
            self.check_count(group, position, stored)?;
        }
        let count = match stored as u64 >= element.occurs.min {
            true => stored,
            false => stored.max(element.defaulted_count()),
        };
        for index in 0..count {
            self.occurrence(group, row, (position, index), separators)?;
        }
        self.end_occurrences(group, row, position, count, separators)?;
        if self.strict && (count as u64) < row.vacant_below {
            let separator = group.separator.filter(|_| separators.is_due_before());
            self.vacancies
                .push((position, self.pos() + separator.map_or(0, Ready::bits)));
        }
        if self.run.options.validate {
            self.run
                .validate_count(member, count, group.frame, self.origin.wrapping_add(start));
        }
        Ok(())
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn occurrence(
        &mut self,
        group: &OpenGroup<'_>,
        row: &Row,
        (position, index): (usize, usize),
        separators: &mut Separators,
    ) -> Res<()> {
        let (member, view) = (
            &group.content.group.members[position],
            group.view(row, position, index),
        );
        let occurs = element_of(member).occurs;
        if let Count::StopValue(_) = occurs.count {
            self.check_not_stop(group, member, &view)?;
        }
        let suppressible = index as u64 >= occurs.min
            && matches!(
                occurs.count,
                Count::Implicit | Count::Parsed | Count::StopValue(_)
            );
        self.separated(
            group,
            Some(separators),
            suppressible,
            row,
            (position, index),
            view,
        )?;
        self.check_size(group.frame, 0)
    }

    /// Checks the number of occurrences that were written, and writes what follows the last.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn end_occurrences(
        &mut self,
        group: &OpenGroup<'_>,
        row: &Row,
        position: usize,
        count: usize,
        separators: &mut Separators,
    ) -> Res<()> {
        let member = &group.content.group.members[position];
        let Occurs {
            min,
            max,
            count: kind,
        } = *element_of(member).occurs;
        match kind {
            Count::Fixed | Count::Implicit if !(min..=max).contains(&(count as u64)) => {
                Err(self.fail(group.frame, miscount(member, count)))
            }
            Count::StopValue(_) => self.stop_value(group, row, (position, count), separators),
            _ => {
                separators.leave_empty(row.places.saturating_sub(count as u64));
                Ok(())
            }
        }
    }

    #[inline(never)]
    fn stop_value(
        &mut self,
        group: &OpenGroup<'_>,
        row: &Row,
        (position, index): (usize, usize),
        separators: &mut Separators,
    ) -> Res<()> {
        let element = element_of(&group.content.group.members[position]);
        let (Count::StopValue([stop, ..]), Some(simple)) = (element.occurs.count, element.simple)
        else {
            return Ok(());
        };
        let stop = self.settle(group.frame, logical_value(*stop, simple.ty))?;
        let findings = self.run.findings.len();
        self.separated(
            group,
            Some(separators),
            false,
            row,
            (position, index),
            View::Simple(stop),
        )?;
        self.run.findings.truncate(findings);
        Ok(())
    }

    #[inline(never)]
    fn check_not_stop(
        &mut self,
        group: &OpenGroup<'_>,
        member: &Member,
        view: &View<'_>,
    ) -> Res<()> {
        let element = element_of(member);
        if let (Count::StopValue(values), Some(simple), View::Simple(value)) =
            (element.occurs.count, element.simple, view)
            && is_among(values, simple.ty, value)
        {
            return Err(self.fail(
                group.frame,
                format!("`{}` holds its stop value, {value}", member.name.local),
            ));
        }
        Ok(())
    }
}

#[cold]
fn miscount(member: &Member, count: usize) -> String {
    let (Occurs { min, max, .. }, name) = (*element_of(member).occurs, member.name.local);
    match (count as u64) < min {
        true => format!("expected at least {min} of `{name}`, found {count}"),
        false => format!("expected at most {max} of `{name}`, found {count}"),
    }
}
