//! How a general routine hands one group to direct code.

use super::instance::Declaration;
use super::links::levels_passed;
use super::reader::{Partial, Place};
use super::variable::General;
use super::{
    Ask, Delimiters, Node, Outer, Question, Reader, Search, Step, Stop, Variables, Writer,
};
use crate::base::fault::{Halt, Res};
use crate::engine::parse::Parser;
use crate::engine::reflect::{DfdlUnparse, Slot};
use crate::engine::unparse::Unparser;
use crate::state::expression::single_occurrence;
use crate::state::run::Run;
use crate::state::view::{Frame, Scope, View};
use crate::value::delimiter::InScope;

/// The place for a value whose type has direct code for parsing.
pub trait DirectTarget<'a> {
    fn read(
        &mut self,
        reader: &mut Reader<'a, '_>,
        scope: &Outer<'_>,
        delimiters: &Delimiters<'_>,
    ) -> Step<()>;

    /// The same for data that cannot be borrowed.
    fn read_copy(
        &mut self,
        reader: &mut Reader<'_, '_>,
        scope: &Outer<'_>,
        delimiters: &Delimiters<'_>,
    ) -> Step<()>;
}

/// A value whose type has direct code for unparsing.
pub trait DirectSource {
    fn write(
        &self,
        writer: &mut Writer<'_>,
        scope: &Outer<'_>,
        delimiters: &Delimiters<'_>,
    ) -> Step<()>;
}

impl<T: DfdlUnparse> DirectSource for T {
    fn write(
        &self,
        writer: &mut Writer<'_>,
        scope: &Outer<'_>,
        delimiters: &Delimiters<'_>,
    ) -> Step<()> {
        super::nesting::write_apart(Some(self), writer, scope, delimiters)
    }
}

struct Around<'s> {
    run: &'s Run,
    frame: &'s Frame<'s>,
}

impl Search for Around<'_> {
    fn search(&self, up: usize, path: &[u64], ask: Ask) -> Node<'_> {
        if let Some(levels) = levels_passed(up) {
            return Node::of_integer(levels + self.elements().count());
        }
        if ask.is_indexed() {
            return Node::Unknown;
        }
        // The general routines go back down only into elements that are complete.
        if let ([key, rest @ ..], Some(level)) = (path, up.checked_sub(1))
            && !rest.is_empty()
            && self.elements().nth(level) == Some((*key, false))
        {
            return Node::Open;
        }
        match (
            single_occurrence(self.frame, up, path, ask.is_unparsing()),
            ask.question,
        ) {
            (Some(_), Question::Count) => Node::Int(1),
            (Some((element, view @ View::Simple(_))), Question::Value)
                if !ask.is_unparsing()
                    || element.simple.is_some_and(|simple| simple.output.is_none()) =>
            {
                Node::of_view(view)
            }
            _ => Node::Unknown,
        }
    }
}

impl Around<'_> {
    /// The key of each enclosing element, and whether it may occur more than once.
    fn elements(&self) -> impl Iterator<Item = (u64, bool)> {
        self.frame.chain().filter_map(|frame| match frame.scope {
            Scope::Member { member, .. } => Some((member.name.key, member.element?.occurs.max > 1)),
            Scope::Partial(_) => None,
        })
    }

    /// Calls `run` with the scope around the group.
    #[inline(always)]
    fn show<T>(&self, run: impl FnOnce(&Outer<'_>) -> T) -> T {
        let variables = Variables::of_general(self);
        run(&Outer::new(self, &variables))
    }
}

impl General for Around<'_> {
    fn variable(&self, key: u64) -> Node<'_> {
        self.run
            .variables
            .read_again(key)
            .map_or(Node::Unknown, |value| Node::of_view(View::Simple(value)))
    }

    fn declaration(&self, key: u64) -> Option<Declaration> {
        let variables = &self.run.variables;
        variables
            .is_defined(key)
            .then(|| (variables.declared_type(key), variables.direction(key)))
    }
}

impl Run {
    /// How many levels direct code may nest, if it may run. The root has had its try already, and
    /// direct code records no lengths.
    fn direct_depth(&self) -> Option<usize> {
        let limits = &self.options.limits;
        let may_run = self.depth > 0 && self.lengths.wanted() == 0 && limits.allow_direct();
        if may_run {
            self.lengths.expect_nothing();
        }
        limits
            .depth
            .checked_sub(self.depth)
            .filter(|&depth| depth > 0 && may_run)
    }
}

impl<'a> Parser<'a, '_> {
    /// Parses the content of the element or nested group at `frame`, unless direct code defers.
    pub(crate) fn direct(
        &mut self,
        frame: &Frame<'_>,
        general: &InScope<'_>,
        target: &mut dyn DirectTarget<'a>,
    ) -> Option<Res<()>> {
        match self.lent {
            Some(data) => self.hand_over(data, frame, general, |reader, scope, delimiters| {
                target.read(reader, scope, delimiters)
            }),
            None => self.hand_over(self.data, frame, general, |reader, scope, delimiters| {
                target.read_copy(reader, scope, delimiters)
            }),
        }
    }

    /// Adds up to `most` occurrences of the unframed element at `frame`, which have nothing between them.
    pub(crate) fn direct_items(
        &mut self,
        frame: &Frame<'_>,
        general: &InScope<'_>,
        most: usize,
        slot: &mut dyn Slot<'a>,
    ) {
        if self.run.options.validate {
            return;
        }
        self.hand_over(self.data, frame, general, |reader, scope, delimiters| {
            slot.read_copies(most, reader, scope, delimiters);
            Ok(())
        });
    }

    #[inline(always)]
    fn hand_over<'d>(
        &mut self,
        data: &'d [u8],
        frame: &Frame<'_>,
        general: &InScope<'_>,
        read: impl FnOnce(&mut Reader<'d, '_>, &Outer<'_>, &Delimiters<'_>) -> Step<()>,
    ) -> Option<Res<()>> {
        let depth = self.run.direct_depth()?;
        if self.explaining
            || self.run.is_strict_about_data()
            || !(self.pos | self.end | self.origin).is_multiple_of(8)
        {
            return None;
        }
        let (start, end) = ((self.pos / 8) as usize, (self.end / 8) as usize);
        let origin = (self.origin.wrapping_neg() as i64 / 8) as usize;
        let mut reader = Reader {
            place: Place {
                rest: &data[start..end],
                end,
                origin,
                open: self.open,
                depth,
                partial: Partial::NONE,
            },
            data,
            ascii: Default::default(),
            uncertain: self.uncertain,
            work: self.run.budget.work(),
            assignments: 0,
            keeps_findings: true,
            limits: &self.run.options.limits,
        };
        let around = Around {
            run: &self.run,
            frame,
        };
        let outcome = around.show(|scope| read(&mut reader, scope, &Delimiters::of(general)));
        self.run.budget.note(self.run.budget.work() - reader.work);
        let outcome = match outcome {
            Ok(()) => Ok(()),
            Err(Stop::Failed) => Err(Halt::Failed),
            Err(Stop::Defer | Stop::Pending) => return None,
        };
        (self.pos, self.uncertain) = (reader.bit_position(), reader.uncertain);
        if !self.pos.is_multiple_of(8) {
            self.bit_order = reader.place.partial.order;
        }
        Some(outcome)
    }
}

impl Unparser {
    /// Writes the content of the element or nested group at `frame`, unless direct code defers.
    pub(crate) fn direct(
        &mut self,
        frame: &Frame<'_>,
        general: &InScope<'_>,
        source: &dyn DirectSource,
    ) -> bool {
        let is_ready = self.out.is_aligned() && self.origin.is_multiple_of(8) && self.is_exact();
        if self.run.options.validate {
            return false;
        }
        let Some(depth) = self.run.direct_depth().filter(|_| is_ready) else {
            return false;
        };
        let writer = &mut self.out.bytes_mut();
        let start = writer.len();
        let mut writer = Writer {
            out: writer,
            partial: Partial::NONE,
            origin: (self.origin.wrapping_neg() as i64 / 8) as usize,
            most: usize::try_from(self.most / 8).unwrap_or(usize::MAX),
            strict: self.strict,
            depth,
            pending: 0,
            rewritten: 0,
            limits: &self.run.options.limits,
        };
        let around = Around {
            run: &self.run,
            frame,
        };
        let outcome =
            around.show(|scope| source.write(&mut writer, scope, &Delimiters::of(general)));
        let order = writer.partial.order;
        let Some(bits) = writer.finish(start, outcome) else {
            return false;
        };
        if !bits.is_multiple_of(8) {
            self.out.truncate(8 * start as u64 + bits, order);
            self.bit_order = order;
        }
        true
    }
}
