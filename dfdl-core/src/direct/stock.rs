//! The two commonest members of large text formats, described by a static in place of code.
//!
//! A schema may have thousands of them, and each closure costs build time and memory.

use super::nesting::{read_apart, write_apart};
use super::{
    Bounds, Computed, Delimiters, Fit, FromText, Guard, Link, Mark, Outer, Reader, Repeats, Scope,
    Separated, Separating, Slot, Step, Writer, trim,
};
use crate::plan::Justification;
use crate::reflect::{DfdlParse, DfdlUnparse};

/// A member whose occurrences are `K`.
pub struct Stock<K> {
    pub kind: K,
    pub bounds: Bounds,
    pub repeats: Repeats,
}

/// What is around an occurrence.
#[derive(Clone, Copy)]
pub struct Around<'s>(pub &'s Outer<'s>, pub &'s Delimiters<'s>);

pub trait ReadKind<'a, T> {
    fn read(
        &self,
        reader: &mut Reader<'a, '_>,
        optional: bool,
        before: &[T],
        around: Around<'_>,
    ) -> Step<T>;
}

pub trait WriteKind<T> {
    fn write(
        &self,
        writer: &mut Writer<'_>,
        index: usize,
        item: &T,
        around: Around<'_>,
    ) -> Step<()>;
}

/// A delimited string with no framing, statements or default.
pub struct Text {
    pub fit: Fit,
    pub trim: Option<(u8, Justification)>,
}

impl<'a, T: FromText<'a>> ReadKind<'a, T> for Text {
    #[inline(always)]
    fn read(
        &self,
        reader: &mut Reader<'a, '_>,
        _: bool,
        _: &[T],
        Around(scope, delimiters): Around<'_>,
    ) -> Step<T> {
        let quoted = match &self.fit.guard {
            Guard::Block(block) => reader.scan_quoted(*block, delimiters)?,
            Guard::Escape(scheme) => reader.scan_escaped(scheme, scope.variables(), delimiters)?,
            Guard::Needless | Guard::Exposed => {
                let content = reader.scan(delimiters)?;
                let value = self
                    .trim
                    .map_or(content, |(pad, side)| trim(content, pad, side, false));
                return reader.decode(value, self.fit.encoding);
            }
        };
        let value = self
            .trim
            .map_or(quoted, |(pad, side)| quoted.trimmed(pad, side, false));
        reader.unquoted(&value, self.fit.encoding)
    }
}

impl<T: AsRef<str>> WriteKind<T> for Text {
    #[inline(always)]
    fn write(
        &self,
        writer: &mut Writer<'_>,
        _: usize,
        item: &T,
        Around(scope, delimiters): Around<'_>,
    ) -> Step<()> {
        let (fit, variables) = (&self.fit, scope.variables());
        writer.text(
            item.as_ref(),
            Slot {
                fit,
                variables,
                delimiters,
            },
        )
    }
}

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
    #[inline(never)]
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

    #[inline(never)]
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

    /// Writes up to the content, and gives the terminator.
    #[inline(never)]
    fn begin(&self, writer: &mut Writer<'_>, scope: &Outer<'_>) -> Step<Option<&'static Mark>> {
        if let Some(initiator) = self.initiator.mark(scope)? {
            writer.mark(initiator);
        }
        self.terminator.mark(scope)
    }

    #[inline(never)]
    fn end(writer: &mut Writer<'_>, terminator: Option<&Mark>) -> Step<()> {
        writer.whole()?;
        terminator.inspect(|mark| writer.mark(mark));
        Ok(())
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

impl<'a, T: DfdlParse<'a>> ReadKind<'a, T> for Framed {
    #[inline(always)]
    fn read(
        &self,
        reader: &mut Reader<'a, '_>,
        optional: bool,
        before: &[T],
        Around(scope, outer): Around<'_>,
    ) -> Step<T> {
        let (terminator, scope) = (
            self.open(reader, optional, scope)?,
            self.at(before.len(), scope),
        );
        let delimiters = &outer.with_any(terminator);
        let value = match const { T::DIRECT.needs_links(false) } {
            true if self.is_array => {
                read_apart(reader, &scope.item(self.key, before).erased(), delimiters)
            }
            true => read_apart(reader, &scope.element(self.key).erased(), delimiters),
            false => read_apart(reader, &scope, delimiters),
        };
        if value.is_ok() {
            self.close(reader, terminator, outer)?;
        }
        value
    }
}

impl<T: DfdlUnparse> WriteKind<T> for Framed {
    #[inline(always)]
    fn write(
        &self,
        writer: &mut Writer<'_>,
        index: usize,
        item: &T,
        around: Around<'_>,
    ) -> Step<()> {
        let scope = self.at(index, around.0);
        let inside = scope.element(if self.is_array { 0 } else { self.key });
        let terminator = self.begin(writer, &scope)?;
        write_apart(
            Some(item),
            writer,
            &inside.erased(),
            &around.1.with_any(terminator),
        )?;
        Self::end(writer, terminator)
    }
}

impl Separated<'_, true> {
    #[inline(never)]
    pub fn stock_once<'a, T>(
        &mut self,
        reader: &mut Reader<'a, '_>,
        stock: &Stock<impl ReadKind<'a, T>>,
        around: Around<'_>,
    ) -> Step<T> {
        self.before(reader)?;
        let value = stock.kind.read(reader, false, &[], around);
        if value.is_ok() {
            self.after(reader)?;
        }
        value
    }

    #[inline(never)]
    pub fn stock_optional<'a, T>(
        &mut self,
        reader: &mut Reader<'a, '_>,
        stock: &Stock<impl ReadKind<'a, T>>,
        around: Around<'_>,
    ) -> Step<Option<T>> {
        self.optional(reader, &stock.bounds, |reader, optional, before| {
            stock.kind.read(reader, optional, before, around)
        })
    }

    #[inline(never)]
    pub fn stock_all<'a, T>(
        &mut self,
        reader: &mut Reader<'a, '_>,
        stock: &Stock<impl ReadKind<'a, T>>,
        around: Around<'_>,
    ) -> Step<Vec<T>> {
        self.all(reader, &stock.bounds, |reader, optional, before| {
            stock.kind.read(reader, optional, before, around)
        })
    }
}

impl Separating<'_, true> {
    #[inline(never)]
    pub fn stock<T>(
        &mut self,
        writer: &mut Writer<'_>,
        items: &[T],
        stock: &Stock<impl WriteKind<T>>,
        around: Around<'_>,
    ) -> Step<()> {
        self.each(writer, (items, &stock.repeats), |writer, index, item| {
            stock.kind.write(writer, index, item, around)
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
