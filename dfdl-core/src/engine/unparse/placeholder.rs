//! Standing in for a calculated value that needs something ahead, and replacing it in place.
//!
//! A placeholder of fixed width is tried again at the end of each group around it. One that cannot
//! be replaced so stays pending, and the whole pass is repeated.

use dfdl_model::value::Value;
use smallvec::SmallVec;

use super::Unparser;
use super::content::Wanted;
use super::element::Occurrence;
use super::group::OpenGroup;
use super::narrow::Routine;
use super::table::Table;
use crate::base::fault::Res;
use crate::plan::{
    BitOrder, ByteOrder, LengthUnits, SimpleForm, StandardNumber, TextForm, TextNumber,
};
use crate::state::run::Ahead;
use crate::state::view::{Frame, Measure, Scope};
use crate::value::delimiter::InScope;
use crate::value::encoding::Codec;
use crate::value::span::{Span, unit_bits};

/// How many placeholders are tried after each element, so that a long array of them costs linear time.
const NEAREST_SIBLINGS: usize = 8;

/// A placeholder that may yet be replaced in this pass.
pub(super) struct Placeholder {
    span: Span,
    /// The position and the index of each member from its element up to the open group.
    way: SmallVec<[(usize, usize); 4]>,
    /// How many groups enclose the members of the group from which the way starts.
    depth: usize,
    /// What it was when the placeholder was written, which the value must be written in.
    byte_order: Option<ByteOrder>,
    /// How much was known when the value was last tried.
    progress: u64,
}

/// The position and the index of the member that a frame stands for.
fn step_to(frame: &Frame<'_>) -> Option<(usize, usize)> {
    match frame.scope {
        Scope::Member { index, owner, .. } => Some((owner?.1, index)),
        Scope::Partial(_) => None,
    }
}

/// Whether the element's value can be written later, since nothing but its byte order can differ by then.
fn can_wait(it: &Occurrence<'_>) -> bool {
    let Some(simple) = it.element.simple.filter(|simple| simple.output.is_some()) else {
        return false;
    };
    let is_constant = match (&it.layout.routine, simple.form) {
        (Routine::Text(_), SimpleForm::Text(text)) => matches!(
            text.form,
            TextForm::String
                | TextForm::Number(TextNumber::Standard(StandardNumber { plain: Some(_), .. }))
        ),
        (Routine::Binary { .. }, _) => simple.ty.is_integer(),
        (routine, _) => matches!(routine, Routine::Word(_)),
    };
    let sets_variables = it
        .element
        .statements
        .is_some_and(|it| !it.set_variables.is_empty());
    is_constant && !sets_variables && simple.rep_type.is_none() && it.element.nil.is_none()
}

impl Unparser {
    /// Stands in for a calculated value that is pending, and notes where if it can be replaced.
    #[inline(never)]
    pub(super) fn calculated_placeholder(
        &mut self,
        it: &Occurrence<'_>,
        codec: Option<Codec>,
    ) -> Res<()> {
        let (start, pending, doubts) = (self.pos(), self.pending, self.doubts);
        self.placeholder(it, codec)?;
        let is_exact = (self.pending, self.doubts) == (pending, doubts) && self.pos() > start;
        // Findings must come in the order of the data.
        if is_exact
            && can_wait(it)
            && !self.run.options.validate
            && self.run.reads_defaults(it.layout.assumed)
        {
            let placeholder = Placeholder {
                span: self.since(start),
                way: step_to(it.frame).into_iter().collect(),
                depth: self.run.depth,
                byte_order: self.known_byte_order(it),
                progress: self.progress(),
            };
            self.placeholders.push(placeholder);
        }
        Ok(())
    }

    /// Stands in for a value that is not known yet, with its length if that is known.
    pub(super) fn placeholder(&mut self, it: &Occurrence<'_>, codec: Option<Codec>) -> Res<()> {
        let (Occurrence { frame, element, .. }, start) = (*it, self.pos());
        let (length, units) = match self.wanted(it, start)? {
            Wanted::Exactly(length, units) => (Some(length), units),
            Wanted::Pending(units) => (None, units),
            Wanted::Free => (None, LengthUnits::Characters),
        };
        match (length, unit_bits(units, codec)) {
            (Some(length), Some(width)) => {
                self.write_in(frame, element.framing.bit_order)?;
                self.reserve(frame, length.saturating_mul(width), self.bit_order)?;
                // Any other value may be shorter than its content.
                if element
                    .simple
                    .is_none_or(|simple| matches!(simple.form, SimpleForm::Binary { .. }))
                {
                    self.record(frame, Measure::Value, self.since(start), codec, self.doubts);
                }
            }
            (_, width) => self.doubt(width.unwrap_or(8)),
        }
        Ok(())
    }

    /// Writes zero bits where something will be put later. They are no region for the `fillByte`.
    #[inline]
    pub(super) fn reserve(&mut self, frame: &Frame<'_>, mut bits: u64, order: BitOrder) -> Res<()> {
        self.check_size(frame, bits)?;
        while bits > 0 {
            self.out.push_bits(0, bits.min(64) as u32, order);
            bits = bits.saturating_sub(64);
        }
        Ok(())
    }

    /// Leaves to the next pass the placeholders from `start` on, since that output is moved or changed.
    #[inline]
    pub(super) fn abandon_placeholders(&mut self, start: u64) {
        while self
            .placeholders
            .pop_if(|last| last.span.start >= start)
            .is_some()
        {}
    }

    /// At the end of a group, tries its placeholders, from the `first` on. The rest pass to the group around it.
    #[inline(never)]
    pub(super) fn replace_placeholders(&mut self, group: &OpenGroup<'_>, first: usize) {
        self.try_placeholders(group, first);
        for placeholder in &mut self.placeholders[first..] {
            placeholder.way.extend(step_to(group.frame));
            placeholder.depth -= 1;
        }
    }

    /// Tries the placeholders among the earlier siblings of the element at `frame`, now that the
    /// length of its value is known. The length of its content may be read from one of them.
    #[inline(never)]
    pub(super) fn replace_before(&mut self, frame: &Frame<'_>) {
        let (
            Some(parent),
            Scope::Member {
                owner: Some((content, _)),
                ..
            },
        ) = (frame.parent, frame.scope)
        else {
            return;
        };
        let siblings = self.placeholders.iter().rev().take(NEAREST_SIBLINGS);
        let count = siblings.take_while(|it| it.depth == self.run.depth).count();
        let group = OpenGroup::new(parent, InScope::NONE, content, Table::of(content.group));
        self.try_placeholders(&group, self.placeholders.len() - count);
    }

    /// Replaces those of a group's placeholders, from the `first` on, whose values are known by now.
    fn try_placeholders(&mut self, group: &OpenGroup<'_>, first: usize) {
        let (mut placeholders, progress) =
            (std::mem::take(&mut self.placeholders), self.progress());
        let (mut kept, variables) = (first, self.run.variables.checkpoint());
        for at in first..placeholders.len() {
            let placeholder = &mut placeholders[at];
            let is_replaced = placeholder.progress != progress
                && self.replace(group, &placeholder.way, placeholder).is_some();
            self.run.variables.restore(variables);
            if is_replaced {
                self.pending -= 1;
            } else {
                placeholder.progress = progress;
                placeholders.swap(kept, at);
                kept += 1;
            }
        }
        placeholders.truncate(kept);
        self.placeholders = placeholders;
    }

    /// Goes down the `way` from a group to the placeholder's element, and writes its value.
    /// A failure is left for the next pass to report.
    fn replace(
        &mut self,
        group: &OpenGroup<'_>,
        way: &[(usize, usize)],
        placeholder: &Placeholder,
    ) -> Option<()> {
        let (&(position, index), way) = way.split_last()?;
        let (row, frame) = (
            &group.table.rows[position],
            &group.frame_of(position, index),
        );
        if !way.is_empty() {
            let content = group.content_of(row, &group.view(row, index))?;
            // The value is calculated among the instances of variables that it had around it.
            if let Some(statements) = content
                .group
                .statements
                .filter(|it| !it.new_variables.is_empty())
            {
                self.run
                    .open_variables(statements, frame, Ahead::NONE)
                    .ok()?;
            }
            let inner = OpenGroup::new(frame, InScope::NONE, content, row.inner(content.group));
            return self.replace(&inner, way, placeholder);
        }
        let element = group.content.group.members[position].element?;
        let it = &Occurrence {
            frame,
            element,
            layout: &row.layout,
            scope: InScope::NONE,
        };
        let value = self
            .site(frame)
            .evaluate(element.simple?.output?)
            .map(Value::into_owned)
            .ok()?;
        if self.known_byte_order(it) != placeholder.byte_order || placeholder.span.end > self.pos()
        {
            return None;
        }
        let (is_written, written) = self.apart(|unparser| unparser.narrow(it, &value));
        let fits = is_written && written.len() == placeholder.span.bits();
        if fits {
            self.out
                .overwrite(placeholder.span.start, &written, element.framing.bit_order);
        }
        self.spare = written;
        fits.then_some(())
    }
}
