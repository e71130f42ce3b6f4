//! Delimited strings.

use super::{Around, Stock};
use crate::direct::{Fit, FromText, Guard, Reader, Separated, Separating, Step, Writer, trim};
use crate::plan::Justification;

/// A delimited string with no framing, statements or default.
pub struct Text {
    pub fit: Fit,
    pub trim: Option<(u8, Justification)>,
}

impl Text {
    #[inline(always)]
    fn read<'a, T: FromText<'a>>(
        &self,
        reader: &mut Reader<'a, '_>,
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

impl Separated<'_, true> {
    #[inline(never)]
    pub fn text_once<'a, T: FromText<'a>>(
        &mut self,
        reader: &mut Reader<'a, '_>,
        stock: &Stock<Text>,
        around: Around<'_>,
    ) -> Step<T> {
        self.before(reader)?;
        let value = stock.kind.read(reader, around)?;
        self.after(reader).map(|()| value)
    }

    #[inline(never)]
    pub fn text_optional<'a, T: FromText<'a>>(
        &mut self,
        reader: &mut Reader<'a, '_>,
        stock: &Stock<Text>,
        around: Around<'_>,
    ) -> Step<Option<T>> {
        if self.has_none(reader, &stock.bounds) {
            return Ok(None);
        }
        self.optional_here(
            reader,
            &stock.bounds,
            #[inline(always)]
            |reader, _, _| stock.kind.read(reader, around),
        )
    }

    #[inline(never)]
    pub fn text_all<'a, T: FromText<'a>>(
        &mut self,
        reader: &mut Reader<'a, '_>,
        stock: &Stock<Text>,
        around: Around<'_>,
    ) -> Step<Vec<T>> {
        self.all(reader, &stock.bounds, |reader, _, _| {
            stock.kind.read(reader, around)
        })
    }
}

impl Separating<'_, true> {
    #[inline(never)]
    pub fn text<T: AsRef<str>>(
        &mut self,
        writer: &mut Writer<'_>,
        items: &[T],
        stock: &Stock<Text>,
        around: Around<'_>,
    ) -> Step<()> {
        let slot = around.0.slot(&stock.kind.fit, around.1);
        self.each_here(writer, items.len(), &stock.repeats, |writer, index| {
            writer.text(items[index].as_ref(), slot)
        })
    }
}
