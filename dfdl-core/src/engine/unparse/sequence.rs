//! Writing the members of a group, with their separators (section 14.2.3).

use dfdl_model::literal::Role;

use super::Unparser;
use super::framing::Ready;
use super::group::OpenGroup;
use super::table::{Presence, Row, Shape};
use crate::base::fault::{Halt, Res};
use crate::plan::GroupKind;
use crate::value::delimiter::{SeparatedOutput, Separators};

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
        let Self(unparser, group) = self;
        match (group.separator_byte, group.separator) {
            (Some(byte), _) if unparser.can_append_delimiter() => {
                unparser.out.bytes_mut().push(byte);
                unparser.bit_order = group.content.group.framing.bit_order;
                Ok(())
            }
            (_, Some(separator)) => unparser.separator(group, separator),
            (_, None) => Ok(()),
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
            separator_byte: separator.byte(),
            ..*group
        };
        self.members::<true>(group, &group.table.rows, &mut separators)?;
        separators.end(&mut Separating(self, group))
    }

    #[inline(never)]
    fn separator(&mut self, group: &OpenGroup<'_>, separator: &Ready<'_>) -> Res<()> {
        self.delimiter(&group.framed(), separator)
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

    /// Writes all the occurrences of some members. Without `SEPARATED`, the group has no separator.
    #[inline(never)]
    pub(super) fn members<const SEPARATED: bool>(
        &mut self,
        group: &OpenGroup<'_>,
        rows: &[Row],
        separators: &mut Separators,
    ) -> Res<()> {
        let vacancies = self.vacancies.len();
        let absent = match (
            group.table.omissible[usize::from(self.strict)],
            group.content.fields,
        ) {
            (omissible @ 1.., Some(fields)) if group.content.base == 0 => {
                omissible & fields.absent()
            }
            _ => 0,
        };
        let mut rest = rows;
        while let [row, after @ ..] = rest {
            if let run @ 1.. = absent.unbounded_shr(row.position as u32).trailing_ones() {
                let omitted;
                (omitted, rest) = rest.split_at(rest.len().min(run as usize));
                for row in omitted.iter().filter(|_| SEPARATED) {
                    separators.leave_empty(row.places);
                }
                if self.strict {
                    (omitted.iter()).for_each(|row| self.note_vacancy(group, row, 0, separators));
                }
                continue;
            }
            rest = after;
            let count = match row.presence {
                Presence::Once => 1,
                Presence::Counted => {
                    let count = group.count(row);
                    let plain = if self.strict {
                        &row.strict_counts
                    } else {
                        &row.plain_counts
                    };
                    if count < *plain.start() || count > *plain.end() {
                        self.occurrences(group, row, count, separators)?;
                        continue;
                    }
                    count
                }
                Presence::Unrepresented => {
                    if row.shape != Shape::Nothing
                        || self.run.options.validate
                        || self.run.lengths.may_be_wanted(row.key)
                    {
                        self.term(group, row, 0)?;
                    }
                    continue;
                }
            };
            for index in 0..count {
                self.occurrence::<SEPARATED>(group, row, index, separators)?;
            }
            if SEPARATED && row.places > count as u64 {
                separators.leave_empty(row.places - count as u64);
            }
        }
        if self.vacancies.len() > vacancies {
            self.check_vacancies(group, vacancies)?;
        }
        Ok(())
    }

    /// Writes an occurrence with its separator. A suppressible one of zero length may lose it.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn occurrence<const SEPARATED: bool>(
        &mut self,
        group: &OpenGroup<'_>,
        row: &Row,
        index: usize,
        separators: &mut Separators,
    ) -> Res<()> {
        let place = match SEPARATED {
            true => Some(separators.open(&mut Separating(self, group))?),
            false => None,
        };
        let mut is_exact = true;
        if row.shape != Shape::Stored || !self.stored(group, row, index) {
            let doubts = self.doubts;
            self.term(group, row, index)?;
            is_exact = self.doubts == doubts;
        }
        if let Some(place) = place {
            // What may be too short cannot be taken to have zero length.
            separators.close(
                &mut Separating(self, group),
                place,
                is_exact && index >= row.suppressible_from,
            )?;
        }
        match index {
            0 => Ok(()),
            _ => self.check_size(group.frame, 0),
        }
    }

    /// [`Self::occurrence`] in any group.
    #[inline(never)]
    pub(super) fn any_occurrence(
        &mut self,
        group: &OpenGroup<'_>,
        row: &Row,
        index: usize,
        separators: &mut Separators,
    ) -> Res<()> {
        match group.separator {
            Some(_) => self.occurrence::<true>(group, row, index, separators),
            None => self.occurrence::<false>(group, row, index, separators),
        }
    }

    /// [`Self::members`] in any group.
    pub(super) fn any_members(
        &mut self,
        group: &OpenGroup<'_>,
        rows: &[Row],
        separators: &mut Separators,
    ) -> Res<()> {
        match group.separator {
            Some(_) => self.members::<true>(group, rows, separators),
            None => self.members::<false>(group, rows, separators),
        }
    }
}
