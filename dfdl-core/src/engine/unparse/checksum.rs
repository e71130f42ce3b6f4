//! Writing a sequence that has checksums.
//!
//! A checksum whose bytes are not all final when its turn comes is written with a provisional value,
//! and again at the end of the sequence. If they are not final by then either, the pass is repeated.

use dfdl_model::value::Value;
use smallvec::SmallVec;

use super::Unparser;
use super::framing::Ready;
use super::group::OpenGroup;
use super::sequence::Separating;
use super::table::{Presence, Row};
use crate::base::fault::{Fault, Res};
use crate::plan::{Checksum, GroupKind, Length, SeparatorPosition};
use crate::state::view::View;
use crate::value::checksum::Covered;
use crate::value::delimiter::Separators;
use crate::value::span::Span;

/// What is known of the members that have been written.
#[derive(Default)]
struct Written<'p> {
    spans: SmallVec<[Span; 8]>,
    /// The checksums that have a provisional value, with their positions and without their separators.
    provisional: Vec<(usize, &'p Checksum<'p>, Span)>,
}

impl Unparser {
    #[inline(never)]
    pub(super) fn checksummed(&mut self, group: &OpenGroup<'_>) -> Res<()> {
        let (start, placeholders, pending) = (self.pos(), self.placeholders.len(), self.pending);
        let (separator, separators) = self.open_sequence(group)?;
        let inside = separator.added_to(group.scope);
        let group = &OpenGroup {
            scope: inside.as_ref().unwrap_or(group.scope),
            separator: Some(&separator).filter(|own| !matches!(own, Ready::None)),
            separator_byte: separator.byte(),
            ..*group
        };
        let Written {
            mut spans,
            mut provisional,
        } = self.each_member(group, separators)?;
        if self.placeholders.len() > placeholders {
            self.replace_placeholders(group, placeholders);
        }
        provisional.sort_by_key(|(_, checksum, _)| checksum.rank);
        for (position, checksum, span) in provisional {
            if self.pending == pending {
                let value = self.checksum(group, position, checksum, &spans)?;
                let bits = self.write_again(group, position, value, span)?;
                spans[position].end = spans[position].end + bits - span.bits();
                continue;
            }
            self.abandon_placeholders(start);
            let element = group.content.group.members[position].element;
            if !element.is_some_and(|it| matches!(it.length, Length::Specified { .. })) {
                self.doubt(8);
            }
        }
        Ok(())
    }

    fn each_member<'g>(
        &mut self,
        group: &OpenGroup<'g>,
        mut separators: Separators,
    ) -> Res<Written<'g>> {
        let (plan, vacancies, pending) = (group.content.group, self.vacancies.len(), self.pending);
        let is_infix = matches!(plan.kind, GroupKind::Sequence { separator: Some(it), .. } if it.position == SeparatorPosition::Infix);
        let (mut written, mut checksums) = (Written::default(), plan.checksums().peekable());
        for row in &group.table.rows {
            // A separator between two members belongs to neither.
            let between = group
                .separator
                .filter(|_| is_infix && separators.is_due_before());
            let start = self.pos() + between.map_or(0, Ready::bits);
            match checksums.next_if(|&(position, _)| position == row.position) {
                Some((position, checksum)) => {
                    let follows = checksum.to < position;
                    let value = match follows {
                        true => self.checksum(group, position, checksum, &written.spans)?,
                        false => Value::Int(0),
                    };
                    let findings = self.run.findings.len();
                    let span = self.with_separators(group, row, value, &mut separators)?;
                    if !follows || checksum.rank > 0 || self.pending != pending {
                        self.run.findings.truncate(findings);
                        written.provisional.push((position, checksum, span));
                    }
                }
                None if row.presence == Presence::Counted => {
                    self.occurrences(group, row, group.count(row), &mut separators)?;
                    // A parser reads these separators with the member whose places they are.
                    separators.write_empty_places(&mut Separating(self, group))?;
                }
                None => self.any_members(group, std::slice::from_ref(row), &mut separators)?,
            }
            written.spans.push(Span {
                start,
                end: self.pos(),
            });
        }
        self.check_vacancies(group, vacancies)?;
        separators.end(&mut Separating(self, group))?;
        (written.spans.iter_mut()).for_each(|span| span.end = span.end.min(self.pos()));
        Ok(written)
    }

    fn checksum(
        &mut self,
        group: &OpenGroup<'_>,
        position: usize,
        checksum: &Checksum,
        spans: &[Span],
    ) -> Res<Value<'static>> {
        let covered = Covered::of(checksum, position, spans);
        let value = covered.and_then(|covered| covered.value(checksum.method, self.out.as_bytes()));
        self.settle(&group.frame_of(position, 0), value)
    }

    /// Writes a checksum in its turn, and gives where it lies without its separators.
    fn with_separators(
        &mut self,
        group: &OpenGroup<'_>,
        row: &Row,
        value: Value<'static>,
        separators: &mut Separators,
    ) -> Res<Span> {
        let place = separators.open(&mut Separating(self, group))?;
        self.element(group, row, 0, &View::Simple(value))?;
        let span = self.since(place.start);
        separators.close(&mut Separating(self, group), place, false)?;
        Ok(span)
    }

    /// Replaces the provisional checksum in `span`, and gives the new length in bits.
    fn write_again(
        &mut self,
        group: &OpenGroup<'_>,
        position: usize,
        value: Value<'static>,
        span: Span,
    ) -> Res<u64> {
        let (rows, origin) = (&group.table.rows, self.origin.wrapping_add(span.start));
        self.scanned = None;
        let (outcome, written) = self.apart(|unparser| {
            unparser.origin = origin;
            unparser.element(group, &rows[position], 0, &View::Simple(value))
        });
        self.scanned = None;
        outcome?;
        let bits = written.len();
        if bits != span.bits() && (position + 1 < rows.len() || !span.start.is_multiple_of(8)) {
            let fault =
                Fault::schema("this checksum must start on a byte, and have a constant length");
            return Err(self.fault(&group.frame_of(position, 0), fault));
        }
        let element = group.content.group.members[position].element;
        self.splice(
            span,
            &written,
            element.map_or(self.bit_order, |it| it.framing.bit_order),
        );
        self.spare = written;
        Ok(bits)
    }
}
