//! Writing the members of a group, with their separators (section 14.2.3).

use std::ops::Range;

use dfdl_model::literal::Role;

use super::Unparser;
use super::framing::Ready;
use super::group::OpenGroup;
use super::table::{Presence, Row};
use crate::delimiter::{SeparatedOutput, Separators};
use crate::fault::{Halt, Res};
use crate::plan::GroupKind;
use crate::reflect::View;

/// The output, as [`Separators`] writes the separators of one sequence to it.
pub(super) struct Separating<'s, 'g>(pub &'s mut Unparser, pub &'s OpenGroup<'g>);

impl SeparatedOutput for Separating<'_, '_> {
    type Error = Halt;

    #[inline(always)]
    fn position(&self) -> u64 {
        self.0.pos()
    }

    #[inline(always)]
    fn truncate(&mut self, position: u64) {
        self.0.truncate(position);
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn write_separator(&mut self) -> Res<()> {
        match self.1.separator {
            Some(separator) if !self.0.plain_delimiter(separator) => {
                self.0.any_delimiter(&self.1.framed(), separator)
            }
            _ => Ok(()),
        }
    }

    #[inline(always)]
    fn check_size(&mut self, separators: u64) -> Res<()> {
        self.0.check_size(self.1.frame, separators)
    }
}

impl Unparser {
    #[inline(never)]
    pub(super) fn separated_sequence(&mut self, group: &OpenGroup<'_>) -> Res<()> {
        let (separator, mut separators) = self.open_sequence(group)?;
        let inside = separator.added_to(group.scope);
        let group = &OpenGroup {
            scope: inside.as_ref().unwrap_or(group.scope),
            separator: Some(&separator),
            ..*group
        };
        self.members(group, 0..group.table.rows.len(), &mut separators)?;
        separators.end(&mut Separating(self, group))
    }

    /// The separator of a sequence, and its state before the first member.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn open_sequence<'g>(
        &mut self,
        group: &OpenGroup<'g>,
    ) -> Res<(Ready<'g>, Separators)> {
        let plan = group.content.group;
        let GroupKind::Sequence {
            separator: Some(separator),
            ..
        } = plan.kind
        else {
            return Ok((Ready::None, Separators::NONE));
        };
        let planned = group.table.separator.as_ref();
        let ready = self.prepare(
            &group.framed(),
            Some(separator.delimiter),
            planned,
            Some(Role::Separator),
        )?;
        Ok((
            ready,
            Separators::new(separator.position, separator.suppression, self.pos()),
        ))
    }

    /// Writes all the occurrences of some members.
    #[inline(never)]
    pub(super) fn members(
        &mut self,
        group: &OpenGroup<'_>,
        positions: Range<usize>,
        separators: &mut Separators,
    ) -> Res<()> {
        let vacancies = self.vacancies.len();
        for (position, row) in (positions.start..).zip(&group.table.rows[positions]) {
            match row.presence {
                Presence::Required | Presence::Suppressible | Presence::Unrepresented => {
                    let is_separated = row.presence != Presence::Unrepresented;
                    let separators = Some(&mut *separators).filter(|_| is_separated);
                    let suppressible = row.presence == Presence::Suppressible;
                    let view = group.view(row, position, 0);
                    self.separated(group, separators, suppressible, row, (position, 0), view)?;
                }
                Presence::Optional { .. } | Presence::Repeated => {
                    match (group.count(row, position), row.presence) {
                        (0, Presence::Optional { is_checked }) if !(is_checked && self.strict) => {
                            separators.leave_empty(row.places)
                        }
                        (count, _) => self.occurrences(group, row, position, count, separators)?,
                    }
                }
            }
        }
        if self.vacancies.len() > vacancies {
            self.check_vacancies(group, vacancies)?;
        }
        Ok(())
    }

    /// Writes an occurrence with its separator. A suppressible one of zero length may lose it.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn separated(
        &mut self,
        group: &OpenGroup<'_>,
        separators: Option<&mut Separators>,
        suppressible: bool,
        row: &Row,
        (position, index): (usize, usize),
        view: View<'_>,
    ) -> Res<()> {
        let opened = match separators.filter(|_| group.separator.is_some()) {
            Some(separators) => Some((
                separators.open(&mut Separating(self, group))?,
                self.doubts,
                separators,
            )),
            None => None,
        };
        self.term(group, row, position, index, view)?;
        let Some((place, doubts, separators)) = opened else {
            return Ok(());
        };
        // What may be too short cannot be taken to have zero length.
        let suppressible = suppressible && self.doubts == doubts;
        separators.close(&mut Separating(self, group), place, suppressible)
    }
}
