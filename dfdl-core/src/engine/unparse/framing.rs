//! Writing skips, alignment, fill and delimiters (sections 12.1 and 12.2).

use dfdl_model::literal::Role;

use super::Unparser;
use super::table::Delimiters;
use crate::base::fault::{Fault, Res};
use crate::plan::{BitOrder, Closing, Delimiter, DelimiterPolicy, Framing, Opening};
use crate::state::run::{PlannedDelimiter, Shared};
use crate::state::view::Frame;
use crate::value::delimiter::{InScope, Literals};
use crate::value::span::Span;

/// An element or a group, as its framing is written.
#[derive(Clone, Copy)]
pub(super) struct Framed<'f> {
    pub frame: &'f Frame<'f>,
    pub framing: &'f Framing<'f>,
    pub delimiters: &'f Delimiters,
    pub scope: &'f InScope<'f>,
}

/// A delimiter that is ready to be written.
pub(super) enum Ready<'p> {
    None,
    /// It is computed from something that a later pass will know.
    Pending,
    Known {
        literals: Shared<'p>,
        /// Whether it takes the mandatory alignment of its encoding.
        aligned: bool,
    },
}

impl Ready<'_> {
    #[inline(always)]
    pub fn literals(&self) -> Option<&Literals> {
        match self {
            Self::Known { literals, .. } => Some(literals),
            Self::None | Self::Pending => None,
        }
    }

    /// The delimiters in scope with this one, if there is one.
    #[inline(always)]
    pub fn added_to<'s>(&'s self, scope: &'s InScope<'s>) -> Option<InScope<'s>> {
        self.literals().map(|literals| scope.with(literals))
    }

    /// What is written, in an encoding in which ASCII stands for itself.
    #[inline(always)]
    fn bytes(&self) -> Option<&[u8]> {
        let literals = self
            .literals()
            .filter(|literals| literals.is_ascii_compatible)?;
        Some(literals.output.as_ref().ok()?.as_bytes())
    }

    /// The same, if it is one byte.
    #[inline(always)]
    pub fn byte(&self) -> Option<u8> {
        match *self.bytes()? {
            [byte] => Some(byte),
            _ => None,
        }
    }

    /// The length of what is written.
    pub fn bits(&self) -> u64 {
        let output = self
            .literals()
            .and_then(|literals| literals.output.as_ref().ok());
        output.map_or(0, |output| output.len())
    }

    pub fn into_owned(self) -> Ready<'static> {
        match self {
            Self::None => Ready::None,
            Self::Pending => Ready::Pending,
            Self::Known { literals, aligned } => Ready::Known {
                literals: Shared::Computed(literals.into_owned()),
                aligned,
            },
        }
    }
}

impl Unparser {
    /// Writes what comes before the content of an element or a group. It gives the span of the
    /// initiator, and the terminator, which is in scope in the content.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn open_framing<'f>(
        &mut self,
        framed: &Framed<'f>,
        policy: DelimiterPolicy,
        terminator_role: Role,
    ) -> Res<(Span, Ready<'f>)> {
        let Framed {
            frame,
            framing,
            delimiters,
            ..
        } = *framed;
        let mut initiator = self.since(self.pos());
        for region in Opening::ALL {
            match region {
                Opening::Skip => self.fill(frame, framing, framing.leading_skip)?,
                Opening::Alignment => self.align(frame, framing, framing.alignment)?,
                Opening::Initiator if framing.initiator.is_none() || !policy.has_initiator() => {}
                Opening::Initiator => {
                    let (start, planned) = (self.pos(), delimiters.initiator.as_ref());
                    let ready =
                        self.prepare(framed, framing.initiator, planned, Some(Role::Initiator))?;
                    self.delimiter(framed, &ready)?;
                    initiator = self.since(start);
                }
            }
        }
        let terminator = self.prepare(
            framed,
            framing.terminator,
            delimiters.terminator.as_ref(),
            Some(terminator_role),
        )?;
        Ok((initiator, terminator))
    }

    /// Writes what comes after the content.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn close_framing(
        &mut self,
        framed: &Framed<'_>,
        terminator: Option<&Ready<'_>>,
    ) -> Res<()> {
        let Framed { frame, framing, .. } = *framed;
        for region in Closing::ALL {
            match (region, terminator) {
                (Closing::Terminator, Some(own)) => self.delimiter(framed, own)?,
                (Closing::Terminator, None) => {}
                (Closing::Skip, _) => self.fill(frame, framing, framing.trailing_skip)?,
            }
        }
        Ok(())
    }

    /// Whether framing that has no skips or delimiters has nothing to write here.
    #[inline(always)]
    pub(super) fn is_at_alignment(&self, framing: &Framing) -> bool {
        framing.alignment == 1 || self.grain == 0 && self.out.is_aligned()
    }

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
        self.check_size(frame, bits)?;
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

    #[inline(always)]
    pub(super) fn align(
        &mut self,
        frame: &Frame<'_>,
        framing: &Framing,
        alignment: u64,
    ) -> Res<()> {
        if alignment == 1 || alignment == 8 && self.grain == 0 && self.out.is_aligned() {
            return Ok(());
        }
        self.align_widely(frame, framing, alignment)
    }

    #[inline(never)]
    fn align_widely(&mut self, frame: &Frame<'_>, framing: &Framing, alignment: u64) -> Res<()> {
        self.widest = self.widest.max(alignment);
        if !self.grain.is_multiple_of(alignment) {
            // The fill is not known, but the position after it is aligned whatever it is.
            self.doubts += 1;
            self.grain = alignment;
        }
        let position = self.origin.wrapping_add(self.pos());
        let bits = match alignment.is_power_of_two() {
            true => position.wrapping_neg() & (alignment - 1),
            false => (alignment - position % alignment) % alignment,
        };
        self.fill(frame, framing, bits)
    }

    /// A delimiter, or with no role a list of nil values.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn prepare<'p>(
        &mut self,
        framed: &Framed<'_>,
        delimiter: Option<&Delimiter>,
        planned: Option<&'p PlannedDelimiter>,
        role: Option<Role>,
    ) -> Res<Ready<'p>> {
        let (Some(delimiter), Some(planned)) = (delimiter, planned) else {
            return Ok(Ready::None);
        };
        let literals = match self.run.known_literals(planned) {
            Some(literals) => literals,
            None => match self.computed_literals(framed, delimiter, planned, role)? {
                Some(literals) => literals,
                None => return Ok(Ready::Pending),
            },
        };
        self.has_ascii_delimiters &= literals.is_ascii_compatible;
        Ok(Ready::Known {
            literals,
            aligned: delimiter.charset.aligned,
        })
    }

    #[inline(never)]
    fn computed_literals<'p>(
        &mut self,
        framed: &Framed<'_>,
        delimiter: &Delimiter,
        planned: &'p PlannedDelimiter,
        role: Option<Role>,
    ) -> Res<Option<Shared<'p>>> {
        let order = framed.framing.bit_order;
        self.at(framed.frame, |site| {
            site.planned_literals(planned, delimiter, order, role)
        })
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn delimiter(&mut self, framed: &Framed<'_>, ready: &Ready<'_>) -> Res<()> {
        match (ready, ready.bytes()) {
            (Ready::None, _) => return Ok(()),
            (_, Some(&[byte])) if self.can_append_delimiter() => self.out.bytes_mut().push(byte),
            (_, Some(bytes)) if self.can_append_delimiter() => {
                self.out.bytes_mut().extend_from_slice(bytes)
            }
            _ => return self.any_delimiter(framed, ready),
        }
        self.bit_order = framed.framing.bit_order;
        Ok(())
    }

    /// Whether a delimiter of whole bytes needs no alignment here, and no check.
    #[inline(always)]
    pub(super) fn can_append_delimiter(&self) -> bool {
        self.out.is_aligned() && self.grain == 0 && self.scanned.is_none()
    }

    #[inline(never)]
    fn any_delimiter(&mut self, framed: &Framed<'_>, ready: &Ready<'_>) -> Res<()> {
        let frame = framed.frame;
        let (literals, aligned) = match ready {
            Ready::None => return Ok(()),
            Ready::Pending => {
                self.doubt(1);
                return Ok(());
            }
            Ready::Known { literals, aligned } => (literals, *aligned),
        };
        if aligned {
            self.align(frame, framed.framing, literals.codec.alignment())?;
        }
        self.write_in(frame, literals.order)?;
        let start = self.pos();
        match &literals.output {
            Ok(output) => self.out.append(output, literals.order),
            Err(fault) => return Err(self.fault(frame, fault.clone())),
        }
        match self.scanned.take() {
            // The end of a value and this delimiter together may spell a delimiter that begins too early.
            Some((value, codec)) if value.end == start && !literals.is_single_piece => {
                self.check_unbroken(frame, &framed.scope.with(literals), value, codec)
            }
            _ => Ok(()),
        }
    }
}
