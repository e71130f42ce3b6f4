//! Elements of derived types. All that does not depend on the type is compiled once.

use super::{Around, Stock};
use crate::direct::nesting::{read_apart, write_apart};
use crate::direct::occurrences::Gather;
use crate::direct::{
    Bounds, Computed, Delimiters, Lead, Link, Mark, Outer, Reader, Scope, Separated, Separating,
    Step, Stop, Writer, room,
};
use crate::reflect::{DfdlParse, DfdlUnparse};

/// An initiator or a terminator.
pub enum Source {
    None,
    Const(&'static Mark),
    Variable(&'static Computed, u64),
}

impl Source {
    #[inline(always)]
    fn mark(&self, scope: &Outer<'_>) -> Step<Option<&'static Mark>> {
        match *self {
            Self::None => Ok(None),
            Self::Const(mark) => Ok(Some(mark)),
            Self::Variable(computed, key) => computed.of_variable(scope.variables(), key).map(Some),
        }
    }
}

/// An element of a derived type, as long as its content, with no statements and no framing but these.
pub struct Framed {
    pub key: u64,
    pub is_array: bool,
    pub initiator: Source,
    pub terminator: Source,
    /// `documentFinalTerminatorCanBeMissing`
    pub may_end_document: bool,
    /// Whether its sequence has `initiatedContent`.
    pub is_initiated: bool,
}

impl Framed {
    /// Reads up to the content, and gives the terminator.
    #[inline]
    fn open(
        &self,
        reader: &mut Reader<'_, '_>,
        optional: bool,
        scope: &Outer<'_>,
    ) -> Step<Option<&'static Mark>> {
        if let Some(initiator) = self.initiator.mark(scope)? {
            reader.expect(initiator, Delimiters::NONE)?;
            if self.is_initiated && optional {
                reader.discriminate();
            }
        }
        self.terminator.mark(scope)
    }

    #[inline]
    fn close(
        &self,
        reader: &mut Reader<'_, '_>,
        terminator: Option<&Mark>,
        outer: &Delimiters<'_>,
    ) -> Step<()> {
        reader.whole()?;
        match terminator {
            Some(mark) if !(self.may_end_document && reader.is_at_document_end()) => {
                reader.expect(mark, outer)
            }
            _ => Ok(()),
        }
    }

    #[inline(always)]
    fn at<'s>(&self, index: usize, scope: &Outer<'s>) -> Outer<'s> {
        if self.is_array {
            scope.at(index + 1)
        } else {
            *scope
        }
    }
}

/// Where the content of occurrences is parsed to.
trait Sink<'a> {
    /// Parses into the place after the first `kept`.
    fn read(
        &mut self,
        reader: &mut Reader<'a, '_>,
        stock: &Stock<Framed>,
        kept: usize,
        around: Around<'_>,
    ) -> Step<()>;
}

impl<'a, T: DfdlParse<'a>> Sink<'a> for Option<T> {
    fn read(
        &mut self,
        reader: &mut Reader<'a, '_>,
        stock: &Stock<Framed>,
        kept: usize,
        Around(scope, delimiters): Around<'_>,
    ) -> Step<()> {
        if kept > 0 {
            return Err(Stop::Defer);
        }
        match read_apart(reader, &scope.element(stock.kind.key).erased(), delimiters) {
            Ok(value) => *self = Some(value),
            Err(stop) => return Err(stop),
        }
        Ok(())
    }
}

impl<'a, T: DfdlParse<'a>> Sink<'a> for Vec<T> {
    fn read(
        &mut self,
        reader: &mut Reader<'a, '_>,
        stock: &Stock<Framed>,
        kept: usize,
        Around(scope, delimiters): Around<'_>,
    ) -> Step<()> {
        room::drop_after(self, kept);
        let value = match const { T::DIRECT.needs_links(false) } {
            true => read_apart(
                reader,
                &scope.item(stock.kind.key, self).erased(),
                delimiters,
            ),
            false => read_apart(reader, scope, delimiters),
        };
        room::put(self, stock.bounds.most, value)
    }
}

struct Reading<'r, 'a> {
    stock: &'r Stock<Framed>,
    around: Around<'r>,
    sink: &'r mut dyn Sink<'a>,
}

impl<'a, 'l> Gather<'a, 'l> for Reading<'_, 'a> {
    type Item = ();

    #[inline]
    fn item(&mut self, reader: &mut Reader<'a, 'l>, optional: bool, kept: usize) -> Step<()> {
        let (framed, Around(scope, outer)) = (&self.stock.kind, self.around);
        let (terminator, scope) = (
            framed.open(reader, optional, scope)?,
            &framed.at(kept, scope),
        );
        match terminator {
            Some(mark) => {
                self.sink
                    .read(reader, self.stock, kept, Around(scope, &outer.with(mark)))?
            }
            None => self
                .sink
                .read(reader, self.stock, kept, Around(scope, outer))?,
        }
        framed.close(reader, terminator, outer)
    }

    #[inline(always)]
    fn keep(&mut self, (): (), _: usize) -> Step<()> {
        Ok(())
    }
}

impl Separated<'_, true> {
    /// Parses the occurrences of a type that starts with `lead`, and gives how many are kept.
    #[inline(never)]
    fn framed<'a>(
        &mut self,
        reader: &mut Reader<'a, '_>,
        stock: &Stock<Framed>,
        around: Around<'_>,
        lead: Option<&Lead>,
        sink: &mut dyn Sink<'a>,
    ) -> Step<usize> {
        let mut bounds = stock.bounds;
        if let (Some(lead), Source::None) = (lead, &stock.kind.initiator) {
            around.0.assume(lead.assumed)?;
            bounds.initiator = Some(lead.mark);
        }
        if self.has_none(reader, &bounds) {
            return Ok(0);
        }
        self.gather_apart(
            reader,
            &bounds,
            &mut Reading {
                stock,
                around,
                sink,
            },
        )
    }

    #[inline(never)]
    fn gather_apart<'a>(
        &mut self,
        reader: &mut Reader<'a, '_>,
        bounds: &Bounds,
        reading: &mut Reading<'_, 'a>,
    ) -> Step<usize> {
        self.gather(reader, *bounds, reading)
    }

    #[inline(never)]
    fn required<'a>(
        &mut self,
        reader: &mut Reader<'a, '_>,
        stock: &Stock<Framed>,
        around: Around<'_>,
        sink: &mut dyn Sink<'a>,
    ) -> Step<()> {
        self.before(reader)?;
        Reading {
            stock,
            around,
            sink,
        }
        .item(reader, false, 0)?;
        self.after(reader)
    }

    #[inline]
    pub fn framed_once<'a, T: DfdlParse<'a>>(
        &mut self,
        reader: &mut Reader<'a, '_>,
        stock: &Stock<Framed>,
        around: Around<'_>,
    ) -> Step<T> {
        let mut place = None;
        match (self.required(reader, stock, around, &mut place), place) {
            (Ok(()), Some(value)) => Ok(value),
            (outcome, _) => Err(outcome.err().unwrap_or(Stop::Defer)),
        }
    }

    #[inline]
    pub fn framed_optional<'a, T: DfdlParse<'a>>(
        &mut self,
        reader: &mut Reader<'a, '_>,
        stock: &Stock<Framed>,
        around: Around<'_>,
    ) -> Step<Option<T>> {
        let mut place = None;
        match self.framed(reader, stock, around, const { T::DIRECT.lead }, &mut place) {
            Ok(0) => Ok(None),
            Ok(_) => Ok(place),
            Err(stop) => Err(stop),
        }
    }

    #[inline(never)]
    pub fn framed_all<'a, T: DfdlParse<'a>>(
        &mut self,
        reader: &mut Reader<'a, '_>,
        stock: &Stock<Framed>,
        around: Around<'_>,
    ) -> Step<Vec<T>> {
        let mut all = Vec::new();
        match self.framed(reader, stock, around, const { T::DIRECT.lead }, &mut all) {
            Ok(kept) => room::drop_after(&mut all, kept),
            Err(stop) => return Err(stop),
        }
        Ok(all)
    }
}

/// The occurrences whose content is written.
trait Items {
    fn write(&self, writer: &mut Writer<'_>, index: usize, around: Around<'_>) -> Step<()>;
}

impl<T: DfdlUnparse> Items for &[T] {
    fn write(
        &self,
        writer: &mut Writer<'_>,
        index: usize,
        Around(scope, delimiters): Around<'_>,
    ) -> Step<()> {
        write_apart(self.get(index), writer, scope, delimiters)
    }
}

impl Separating<'_, true> {
    #[inline]
    pub fn framed<T: DfdlUnparse>(
        &mut self,
        writer: &mut Writer<'_>,
        items: &[T],
        stock: &Stock<Framed>,
        around: Around<'_>,
    ) -> Step<()> {
        match items.len() {
            0 => self.count(0, &stock.repeats),
            count => self.framed_items(writer, (count, &items), stock, around),
        }
    }

    #[inline(never)]
    fn framed_items(
        &mut self,
        writer: &mut Writer<'_>,
        (count, items): (usize, &dyn Items),
        stock: &Stock<Framed>,
        Around(scope, outer): Around<'_>,
    ) -> Step<()> {
        let framed = &stock.kind;
        self.each_here(writer, count, &stock.repeats, |writer, index| {
            framed
                .initiator
                .mark(scope)?
                .inspect(|mark| writer.mark(mark));
            let (terminator, scope) = (framed.terminator.mark(scope)?, framed.at(index, scope));
            let inside = scope.element(if framed.is_array { 0 } else { framed.key });
            match terminator {
                Some(mark) => {
                    items.write(writer, index, Around(&inside.erased(), &outer.with(mark)))?
                }
                None => items.write(writer, index, Around(&inside.erased(), outer))?,
            }
            writer.whole()?;
            terminator.inspect(|mark| writer.mark(mark));
            Ok(())
        })
    }
}

impl<L: Link> Scope<'_, L> {
    /// The scope for a stock member of type `T`, with links only if it may use them.
    #[inline(always)]
    pub fn toward<T: DfdlUnparse>(&self) -> Outer<'_> {
        match const { T::DIRECT.needs_links(false) } {
            true => self.erased(),
            false => self.unlinked(),
        }
    }
}
