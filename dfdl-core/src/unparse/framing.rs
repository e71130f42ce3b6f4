//! Writing skips, alignment, fill and delimiters (sections 12.1 and 12.2).

use dfdl_model::literal::Role;

use super::Unparser;
use crate::delimiter::Literals;
use crate::fault::{Fault, Res};
use crate::plan::{BitOrder, Delimiter, Framing};
use crate::reflect::Frame;

/// A delimiter that is ready to be written.
#[derive(Clone)]
pub(crate) struct Ready {
    /// `None` until a later pass.
    pub literals: Option<std::sync::Arc<Literals>>,
    pub aligned: bool,
}

impl Unparser {
    /// Starts to write in `order`, which can change only between bytes (section 11.4).
    #[inline]
    pub(super) fn write_in(&mut self, frame: &Frame<'_>, order: BitOrder) -> Res<()> {
        if order != self.bit_order {
            if !self.out.is_aligned() && self.grain.is_multiple_of(8) {
                return Err(self.fault(
                    frame,
                    Fault::schema("`bitOrder` can change only on a byte boundary"),
                ));
            }
            self.bit_order = order;
        }
        Ok(())
    }

    #[inline]
    pub(super) fn fill(&mut self, frame: &Frame<'_>, framing: &Framing, bits: u64) -> Res<()> {
        if bits == 0 {
            Ok(())
        } else {
            self.fill_some(frame, framing, bits)
        }
    }

    /// A part of a byte is filled with the low bits of the fill byte.
    fn fill_some(&mut self, frame: &Frame<'_>, framing: &Framing, bits: u64) -> Res<()> {
        self.room(frame, bits)?;
        let byte = self.at(frame, |site| site.fill_byte(framing))?.unwrap_or(0);
        if self.out.is_aligned() {
            self.bit_order = framing.bit_order;
        }
        let (order, short) = (self.bit_order, (bits % 8) as u32);
        let (before, after) = if order == BitOrder::MostSignificantBitFirst {
            (short, 0)
        } else {
            (0, short)
        };
        self.out.push_bits(byte.into(), before, order);
        if self.out.is_aligned() {
            let bytes = self.out.bytes_mut();
            bytes.resize(bytes.len() + (bits / 8) as usize, byte);
        } else {
            (0..bits / 8).for_each(|_| self.out.push_bits(byte.into(), 8, order));
        }
        self.out.push_bits(byte.into(), after, order);
        Ok(())
    }

    #[inline]
    pub(super) fn align(
        &mut self,
        frame: &Frame<'_>,
        framing: &Framing,
        alignment: u64,
    ) -> Res<()> {
        if alignment == 1 || alignment == 8 && self.grain == 0 && self.out.is_aligned() {
            return Ok(());
        }
        self.widest = self.widest.max(alignment);
        if !self.grain.is_multiple_of(alignment) {
            // The fill is not known, but the position after it is aligned whatever it is.
            self.doubts += 1;
            self.grain = alignment;
        }
        let position = self.origin.wrapping_add(self.pos());
        self.fill(
            frame,
            framing,
            (alignment - position % alignment) % alignment,
        )
    }

    #[inline]
    pub(super) fn leading_alignment(&mut self, frame: &Frame<'_>, framing: &Framing) -> Res<()> {
        self.fill(frame, framing, framing.leading_skip)?;
        self.align(frame, framing, framing.alignment)
    }

    #[inline]
    pub(super) fn prepare(
        &mut self,
        frame: &Frame<'_>,
        delimiter: Option<&Delimiter>,
        order: BitOrder,
        role: Option<Role>,
    ) -> Res<Option<Ready>> {
        let Some(delimiter) = delimiter else {
            return Ok(None);
        };
        let literals = self.at(frame, |site| site.literals(delimiter, order, role))?;
        Ok(Some(Ready {
            literals,
            aligned: delimiter.charset.aligned,
        }))
    }

    #[inline]
    pub(super) fn delimiter(
        &mut self,
        frame: &Frame<'_>,
        framing: &Framing,
        ready: Option<&Ready>,
    ) -> Res<()> {
        let Some(ready) = ready else { return Ok(()) };
        let Some(literals) = &ready.literals else {
            self.doubt(1);
            return Ok(());
        };
        if ready.aligned {
            self.align(frame, framing, literals.codec.alignment())?;
        }
        self.write_in(frame, literals.order)?;
        let start = self.pos();
        match &literals.output {
            Ok(output) => self.out.append(output, literals.order),
            Err(fault) => return Err(self.fault(frame, fault.clone())),
        }
        match self.scanned.take() {
            // The end of a value and this delimiter together may spell a delimiter that begins too early.
            Some((value, codec)) if value.end == start && !literals.is_single_piece => self
                .within(Some(ready), |unparser| {
                    unparser.check_unbroken(frame, value, codec)
                }),
            _ => Ok(()),
        }
    }

    #[inline]
    pub(super) fn initiator(&mut self, frame: &Frame<'_>, framing: &Framing) -> Res<()> {
        let initiator = self.prepare(
            frame,
            framing.initiator,
            framing.bit_order,
            Some(Role::Initiator),
        )?;
        self.delimiter(frame, framing, initiator.as_ref())
    }

    #[inline]
    pub(super) fn bring_in_scope(&mut self, delimiter: Option<&Ready>) {
        if let Some(literals) = delimiter.and_then(|ready| ready.literals.as_ref()) {
            self.run.delimiters.push(literals.clone());
        }
    }

    /// Writes with a delimiter in scope, so that values escape it.
    #[inline]
    pub(super) fn within<T>(
        &mut self,
        delimiter: Option<&Ready>,
        write: impl FnOnce(&mut Self) -> Res<T>,
    ) -> Res<T> {
        let depth = self.run.delimiters.depth();
        self.bring_in_scope(delimiter);
        let outcome = write(self);
        self.run.delimiters.truncate(depth);
        outcome
    }

    /// Writes content that a parser will not scan for the enclosing delimiters.
    #[inline]
    pub(super) fn boxed<T>(&mut self, write: impl FnOnce(&mut Self) -> Res<T>) -> Res<T> {
        let floor = self.run.delimiters.suspend();
        let outcome = write(self);
        self.run.delimiters.resume(floor);
        // A parser's scan ends with the box, so it cannot run into the delimiter that follows.
        self.scanned = None;
        outcome
    }
}
