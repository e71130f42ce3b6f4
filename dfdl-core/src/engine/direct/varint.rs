//! Varints, as values and as length prefixes.

use super::{Reader, Step, Writer, held, known};
use crate::plan::{SimpleType, Varint};
use crate::value::number::direct::{read_varint, write_varint};

impl Reader<'_, '_> {
    #[inline(always)]
    pub fn varint(&mut self, form: Varint, ty: SimpleType) -> Step<i128> {
        if self.left() == 0 {
            return Err(self.short().rarely());
        }
        let (value, length) = known(read_varint(self.place.rest, form))?;
        self.bytes(length)?;
        known(held(Some(value), ty))
    }
}

impl Writer<'_> {
    #[inline(always)]
    pub fn varint(&mut self, value: impl TryInto<i128>, form: Varint, ty: SimpleType) -> Step<()> {
        known(write_varint(
            known(held(value.try_into().ok(), ty))?,
            form,
            self.out,
        ))
    }

    /// Puts the length of what was written from `start` on before it.
    #[inline]
    pub fn prefix_varint(&mut self, start: usize, form: Varint, ty: SimpleType) -> Step<()> {
        let end = self.position();
        self.varint(end - start, form, ty)?;
        let length = self.position() - end;
        self.out[start..].rotate_right(length);
        Ok(())
    }
}
