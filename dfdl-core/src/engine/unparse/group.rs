//! Writing sequences and choices: their statements, framing and layers.

use dfdl_model::literal::Role;

use super::Unparser;
use super::content::BoxEnd;
use super::framing::{Framed, Ready};
use super::table::{Row, Table};
use crate::base::bits::BitBuffer;
use crate::base::error::size;
use crate::base::fault::Res;
use crate::plan::{DelimiterPolicy, GroupKind, LayerUse};
use crate::state::layer;
use crate::state::run::Ahead;
use crate::state::view::{Content, Frame, Scope, View};
use crate::value::delimiter::{InScope, Separators};

/// The group that is being written.
#[derive(Clone, Copy)]
pub(super) struct OpenGroup<'g> {
    /// Of the element or nested group that it is the content of.
    pub frame: &'g Frame<'g>,
    pub content: Content<'g>,
    pub table: &'g Table,
    /// The delimiters that a parser would look for in its members.
    pub scope: &'g InScope<'g>,
    /// Set while the members of a separated sequence are written.
    pub separator: Option<&'g Ready<'g>>,
    /// All that is written for it, where that is one byte.
    pub separator_byte: Option<u8>,
}

impl<'g> OpenGroup<'g> {
    #[inline(always)]
    pub fn new(
        frame: &'g Frame<'g>,
        scope: &'g InScope<'g>,
        content: Content<'g>,
        table: &'g Table,
    ) -> Self {
        Self {
            frame,
            content,
            table,
            scope,
            separator: None,
            separator_byte: None,
        }
    }

    #[inline(always)]
    pub fn framed(&self) -> Framed<'g> {
        Framed {
            frame: self.frame,
            framing: self.content.group.framing,
            delimiters: &self.table.delimiters,
            scope: self.scope,
        }
    }

    /// The frame of one occurrence of a member.
    #[inline(always)]
    pub fn frame_of(&self, position: usize, index: usize) -> Frame<'g> {
        Frame {
            parent: Some(self.frame),
            scope: Scope::Member {
                member: &self.content.group.members[position],
                index,
                owner: Some((self.content, position)),
            },
        }
    }

    /// As [`Content::augmented_count`].
    #[inline(always)]
    pub fn count(&self, row: &Row) -> usize {
        match self.content.fields {
            Some(fields) if row.is_stored => fields.count(self.content.base + row.position),
            _ => self.content.augmented_count(row.position),
        }
    }

    /// What is stored of one occurrence. A hidden member's value plays no part (section 14.5).
    #[inline(always)]
    pub fn view(&self, row: &Row, index: usize) -> View<'g> {
        match self.content.fields {
            Some(fields) if row.is_stored => fields.get(self.content.base + row.position, index),
            _ => View::Blank,
        }
    }

    /// The content of a complex occurrence with this view, as in [`Content::augmented`].
    #[inline(always)]
    pub fn content_of(&self, row: &Row, view: &View<'g>) -> Option<Content<'g>> {
        match *view {
            View::Complex(content) => Some(content),
            View::Blank => self.content.group.members[row.position]
                .content
                .group()
                .map(Content::blank),
            _ => None,
        }
    }
}

impl Unparser {
    /// Writes the content of the complex element or nested group at `frame`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn group(
        &mut self,
        frame: &Frame<'_>,
        scope: &InScope<'_>,
        content: Content<'_>,
        table: &Table,
    ) -> Res<()> {
        let own = content.fields.filter(|_| content.base == 0);
        if let Some(source) = own.and_then(|fields| fields.direct())
            && self.direct(frame, scope, source)
        {
            return Ok(());
        }
        let entered = self.run.descend();
        self.settle(frame, entered)?;
        let group = &OpenGroup::new(frame, scope, content, table);
        if table.is_bare && self.is_at_alignment(content.group.framing) {
            self.group_content(group)?;
        } else {
            self.framed_group(group)?;
        }
        self.run.depth -= 1;
        Ok(())
    }

    /// [`Self::group`], for callers that are not worth a copy of it.
    #[inline(never)]
    pub(super) fn group_apart(
        &mut self,
        frame: &Frame<'_>,
        scope: &InScope<'_>,
        content: Content<'_>,
        table: &Table,
    ) -> Res<()> {
        self.group(frame, scope, content, table)
    }

    #[inline(never)]
    fn framed_group(&mut self, group: &OpenGroup<'_>) -> Res<()> {
        let (placeholders, assignments) = (self.placeholders.len(), self.assignments);
        let terminator = self.open_group(group)?;
        let inside = terminator.added_to(group.scope);
        let inner = &OpenGroup {
            scope: inside.as_ref().unwrap_or(group.scope),
            ..*group
        };
        match group.content.group.layer {
            Some(layer) => self.layered(inner, layer)?,
            None => self.any_group_content(inner)?,
        }
        // The group's instances of variables can be made again, but not what was assigned to them.
        let statements = group.content.group.statements;
        if self.assignments != assignments
            && statements.is_some_and(|it| !it.new_variables.is_empty())
        {
            self.placeholders.truncate(placeholders);
        }
        self.close_group(group, &terminator)
    }

    /// Does all that comes before a group's content, and gives its terminator.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn open_group<'g>(&mut self, group: &OpenGroup<'g>) -> Res<Ready<'g>> {
        let (frame, plan) = (group.frame, group.content.group);
        if !plan.variables.is_empty() {
            let defined = self.run.define_variables(plan, frame, Ahead::NONE);
            self.settle(frame, defined)?;
        }
        if let Some(statements) = plan.statements {
            self.assignments += statements.set_variables.len();
            let opened = self.run.open_variables(statements, frame, Ahead::NONE);
            self.settle(frame, opened)?;
        }
        let opened = self.open_framing(&group.framed(), DelimiterPolicy::Both, Role::Terminator);
        opened.map(|(_, terminator)| terminator)
    }

    /// Does all that comes after a group's content.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn close_group(&mut self, group: &OpenGroup<'_>, terminator: &Ready<'_>) -> Res<()> {
        self.close_framing(&group.framed(), Some(terminator))?;
        if let Some(statements) = group.content.group.statements {
            self.run.close_variables(statements);
        }
        Ok(())
    }

    #[inline(never)]
    fn any_group_content(&mut self, group: &OpenGroup<'_>) -> Res<()> {
        if group.table.has_checksums {
            return self.checksummed(group);
        }
        self.group_content(group)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn group_content(&mut self, group: &OpenGroup<'_>) -> Res<()> {
        let placeholders = self.placeholders.len();
        match group.content.group.kind {
            GroupKind::Sequence {
                separator: None, ..
            } => self.members::<false>(group, &group.table.rows, &mut { Separators::NONE })?,
            GroupKind::Sequence { .. } => self.separated_sequence(group)?,
            GroupKind::Choice { length, dispatch } => {
                if let Some(dispatch) = dispatch.filter(|_| self.strict)
                    && let Some(empty) = &self.check_dispatch(group, dispatch)?
                {
                    let content = Content {
                        fields: Some(empty),
                        ..group.content
                    };
                    return self.any_group_content(&OpenGroup { content, ..*group });
                }
                match length {
                    Some(bytes) => self.boxed_branch(group, bytes.saturating_mul(8))?,
                    None => self.branch(group)?,
                }
            }
        }
        if self.placeholders.len() > placeholders {
            self.replace_placeholders(group, placeholders);
        }
        Ok(())
    }

    #[inline(always)]
    fn branch(&mut self, group: &OpenGroup<'_>) -> Res<()> {
        let branch = group.content.branch();
        self.members::<false>(group, &group.table.rows[branch..=branch], &mut {
            Separators::NONE
        })
    }

    /// Writes the branch of a choice whose `choiceLength` is so many bits.
    #[inline(never)]
    fn boxed_branch(&mut self, group: &OpenGroup<'_>, bits: u64) -> Res<()> {
        let (start, outer) = (self.pos(), self.certainty());
        let end = Some(BoxEnd::Bit(start.saturating_add(bits)));
        self.boxed(end, |unparser| {
            unparser.branch(&OpenGroup {
                scope: InScope::NONE,
                ..*group
            })
        })?;
        let written = self.pos() - start;
        if written > bits && self.doubts == outer.doubts {
            let (written, bits) = (size(written), size(bits));
            return Err(self.fail(
                group.frame,
                format!("the branch takes {written}, and the `choiceLength` is {bits}"),
            ));
        }
        self.fill_box(group.frame, group.content.group.framing, start, bits, outer)
    }

    #[inline(never)]
    fn layered(&mut self, group: &OpenGroup<'_>, layer: &LayerUse) -> Res<()> {
        let frame = group.frame;
        self.align(frame, group.content.group.framing, 8)?;
        let (start, pending, outer) = (self.pos(), self.pending, self.certainty());
        let origin = std::mem::replace(&mut self.origin, start.wrapping_neg());
        self.grain = 0;
        let outcome = self.boxed(None, |unparser| {
            unparser.any_group_content(&OpenGroup {
                scope: InScope::NONE,
                ..*group
            })
        });
        (self.origin, self.grain) = (origin, outer.grain);
        outcome?;
        self.abandon_placeholders(start);
        self.assignments += 1;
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
        self.check_size(frame, 0)
    }
}
