//! A sequence that has checksums, which are checked once all its members are parsed.

use dfdl_model::value::{Value, is_same};
use smallvec::SmallVec;

use super::Parser;
use super::element::Place;
use super::framing::Initiated;
use super::members::Members;
use crate::base::error::quote;
use crate::base::fault::Res;
use crate::plan::{Checksum, GroupKind, SeparatorPosition};
use crate::state::view::View;
use crate::value::checksum::Covered;
use crate::value::span::Span;

impl<'a> Parser<'a, '_> {
    #[inline(never)]
    pub(super) fn checksummed(&mut self, members: &mut Members<'_, '_, 'a>) -> Res<()> {
        let (group, mut spans) = (members.group, SmallVec::<[Span; 8]>::new());
        let is_infix = matches!(group.kind, GroupKind::Sequence { separator: Some(it), .. } if it.position == SeparatorPosition::Infix);
        for position in 0..group.members.len() {
            // A separator between two members belongs to neither.
            let start = match members.separator {
                Some(own) if is_infix && members.places.is_due_before() => {
                    self.find(own, members.scope)?.unwrap_or(self.pos)
                }
                _ => self.pos,
            };
            self.ordered(members, position..position + 1)?;
            spans.push(Span {
                start,
                end: self.pos,
            });
        }
        self.end_sequence(members)?;
        let mut checksums = group.checksums();
        checksums
            .try_for_each(|(position, checksum)| self.check(members, position, checksum, &spans))
    }

    fn check(
        &mut self,
        members: &mut Members<'_, '_, 'a>,
        position: usize,
        checksum: &Checksum,
        spans: &[Span],
    ) -> Res<()> {
        let frame = &members.frame_of(Place::only(position, Initiated::default()));
        let covered = Covered::of(checksum, position, spans);
        let expected = covered.and_then(|covered| covered.value(checksum.method, self.data));
        let expected = self.settle(frame, expected)?;
        let [from, to] =
            [checksum.from, checksum.to].map(|at| members.group.members[at].name.local);
        let found = match members.slot(position).get(0) {
            View::Simple(found) if is_same(&found, &expected) => return Ok(()),
            View::Simple(found) if self.explaining => Some(show(&found)),
            _ => None,
        };
        let reached = std::mem::replace(&mut self.pos, spans[position].start);
        let halt = self.fail(frame, None, || {
            format!(
                "expected the checksum of `{from}` to `{to}`, {}",
                show(&expected)
            )
        });
        if self.explaining {
            self.failure = self.failure.take().map(|error| error.finding(found));
        }
        self.pos = reached;
        Err(halt)
    }
}

fn show(checksum: &Value<'_>) -> String {
    match checksum {
        Value::Int(number @ 0..) => format!("{number} (0x{number:X})"),
        _ => quote(&checksum.to_string()),
    }
}
