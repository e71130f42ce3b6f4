//! Writing sequences and choices: their statements, framing and layers.

use dfdl_model::literal::Role;

use super::Unparser;
use super::content::BoxEnd;
use super::sequence::Separators;
use crate::bits::BitBuffer;
use crate::error::size;
use crate::fault::Res;
use crate::layer;
use crate::plan::{Group, GroupKind, LayerUse};
use crate::reflect::{Content, Frame};
use crate::run::Ahead;

impl Unparser {
    /// Writes the content of the complex element or nested group at `frame`.
    pub(super) fn group(&mut self, frame: &Frame<'_>, content: Content<'_>) -> Res<()> {
        let own = content.fields.filter(|_| content.base == 0);
        if let Some(source) = own.and_then(|fields| fields.direct())
            && self.direct(frame, source)
        {
            return Ok(());
        }
        let (group, framing) = (content.group, content.group.framing);
        let entered = self.run.descend();
        self.settle(frame, entered)?;
        self.enter_statements(frame, group)?;
        self.leading_alignment(frame, framing)?;
        self.initiator(frame, framing)?;
        let terminator = self.prepare(
            frame,
            framing.terminator,
            framing.bit_order,
            Some(Role::Terminator),
        )?;
        self.within(terminator.as_ref(), |unparser| match group.layer {
            Some(layer) => unparser.layered(frame, content, layer),
            None => unparser.group_content(frame, content),
        })?;
        self.delimiter(frame, framing, terminator.as_ref())?;
        self.fill(frame, framing, framing.trailing_skip)?;
        if let Some(statements) = group.statements {
            self.run.close_variables(statements);
        }
        self.run.depth -= 1;
        Ok(())
    }

    #[inline]
    pub(super) fn enter_statements(&mut self, frame: &Frame<'_>, group: &Group) -> Res<()> {
        if !group.variables.is_empty() {
            let defined = self.run.define_variables(group, frame, Ahead::NONE);
            self.settle(frame, defined)?;
        }
        let opened = group.statements.map_or(Ok(()), |statements| {
            self.run.open_variables(statements, frame, Ahead::NONE)
        });
        self.settle(frame, opened)
    }

    #[inline]
    fn group_content(&mut self, frame: &Frame<'_>, content: Content<'_>) -> Res<()> {
        let branch = |unparser: &mut Self| {
            unparser.member(frame, content, content.branch(), &mut Separators::none())
        };
        if let (
            true,
            GroupKind::Choice {
                dispatch: Some(dispatch),
                ..
            },
        ) = (self.strict, content.group.kind)
        {
            self.check_dispatch(frame, content, dispatch)?;
        }
        match content.group.kind {
            GroupKind::Sequence { separator, .. } => self.sequence(frame, content, separator),
            GroupKind::Choice { length: None, .. } => branch(self),
            GroupKind::Choice {
                length: Some(bytes),
                ..
            } => {
                let (start, outer, bits) = (self.pos(), self.certainty(), bytes.saturating_mul(8));
                let room = self
                    .box_end
                    .replace(BoxEnd::Bit(start.saturating_add(bits)));
                self.boxed(branch)?;
                self.box_end = room;
                let written = self.pos() - start;
                if written > bits && self.doubts == outer.doubts {
                    return Err(self.fail(
                        frame,
                        format!(
                            "the branch takes {}, and the `choiceLength` is {}",
                            size(written),
                            size(bits)
                        ),
                    ));
                }
                self.fill_box(frame, content.group.framing, start, bits, outer)
            }
        }
    }

    #[inline(never)]
    fn layered(&mut self, frame: &Frame<'_>, content: Content<'_>, layer: &LayerUse) -> Res<()> {
        self.align(frame, content.group.framing, 8)?;
        let (start, pending, outer) = (self.pos(), self.pending, self.certainty());
        let origin = std::mem::replace(&mut self.origin, start.wrapping_neg());
        self.grain = 0;
        let room = self.box_end.take();
        let outcome = self.boxed(|unparser| unparser.group_content(frame, content));
        self.box_end = room;
        (self.origin, self.grain) = (origin, outer.grain);
        outcome?;
        let mut bytes = std::mem::take(&mut self.out).into_vec();
        let mut plain = std::mem::take(&mut self.bytes);
        plain.clear();
        plain.extend(bytes.drain((start / 8) as usize..));
        let encoded = layer::encode(
            layer,
            &plain,
            &mut bytes,
            &mut self.run,
            self.pending > pending,
        );
        (self.out, self.bytes) = (BitBuffer::from_vec(bytes), plain);
        let is_exact = self.eventually(frame, encoded)?.unwrap_or(false);
        if !is_exact {
            self.doubt(8);
        }
        self.room(frame, 0)
    }
}
