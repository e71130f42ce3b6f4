//! Writing optional elements and arrays (section 16).

use super::Unparser;
use super::group::OpenGroup;
use super::sequence::Separating;
use super::table::Row;
use crate::base::fault::Res;
use crate::plan::{Count, Element, Member, Occurs};
use crate::state::run::{is_among, logical_value};
use crate::state::view::View;
use crate::value::delimiter::Separators;

#[inline(always)]
fn element_of<'p>(member: &Member<'p>) -> &'p Element<'p> {
    member.element.unwrap_or(&Element::PLAIN)
}

impl Unparser {
    /// Writes an optional element or an array that has so many `stored` occurrences, whatever their number.
    #[inline(never)]
    pub(super) fn occurrences(
        &mut self,
        group: &OpenGroup<'_>,
        row: &Row,
        stored: usize,
        separators: &mut Separators,
    ) -> Res<()> {
        let (start, member) = (self.pos(), &group.content.group.members[row.position]);
        if self.strict {
            self.check_count(group, row.position, stored)?;
        }
        let count = stored.max(element_of(member).defaulted_count());
        for index in 0..count {
            self.item_of_array(group, row, index, separators)?;
        }
        self.end_occurrences(group, row, count, separators)?;
        if self.strict {
            self.note_vacancy(group, row, count, separators);
        }
        if self.run.options.validate {
            self.run
                .validate_count(member, count, group.frame, self.origin.wrapping_add(start));
        }
        Ok(())
    }

    #[inline]
    pub(super) fn item_of_array(
        &mut self,
        group: &OpenGroup<'_>,
        row: &Row,
        index: usize,
        separators: &mut Separators,
    ) -> Res<()> {
        let member = &group.content.group.members[row.position];
        if let Count::StopValue(_) = element_of(member).occurs.count {
            self.check_not_stop(group, member, &group.view(row, index))?;
        }
        self.any_occurrence(group, row, index, separators)
    }

    /// Checks the number of occurrences that were written, and writes what follows the last.
    #[inline]
    pub(super) fn end_occurrences(
        &mut self,
        group: &OpenGroup<'_>,
        row: &Row,
        count: usize,
        separators: &mut Separators,
    ) -> Res<()> {
        let member = &group.content.group.members[row.position];
        let Occurs {
            min,
            max,
            count: kind,
        } = *element_of(member).occurs;
        match kind {
            Count::Fixed | Count::Implicit if !(min..=max).contains(&(count as u64)) => {
                Err(self.fail(group.frame, miscount(member, count)))
            }
            Count::StopValue(_) => self.stop_value(group, row, count, separators),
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
        index: usize,
        separators: &mut Separators,
    ) -> Res<()> {
        let element = element_of(&group.content.group.members[row.position]);
        let (Count::StopValue([stop, ..]), Some(simple)) = (element.occurs.count, element.simple)
        else {
            return Ok(());
        };
        let stop = self.settle(group.frame, logical_value(*stop, simple.ty))?;
        let (findings, place) = (
            self.run.findings.len(),
            separators.open(&mut Separating(self, group))?,
        );
        self.element(group, row, index, &View::Simple(stop))?;
        self.run.findings.truncate(findings);
        separators.close(&mut Separating(self, group), place, false)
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
