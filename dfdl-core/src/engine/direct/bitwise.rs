//! Reading and writing for the types that may start or end inside a byte (section 11.4).
//!
//! A run is shifted to start on a byte, so that its fields are at constant places all the same.

use std::borrow::Cow;

use super::reader::Partial;
use super::{Reader, Step, Stop, Writer, defer_if};
use crate::base::bits::read_bits;
use crate::plan::BitOrder;
use crate::value::byte_order::read_bytes;
use crate::value::span::Span;

impl Partial {
    /// The state after so many more bits, whose order can change only between bytes.
    #[inline(always)]
    fn after(self, bits: usize, order: BitOrder) -> Step<Self> {
        defer_if(self.spare != 0 && order != self.order)?;
        let spare = (usize::from(self.spare).wrapping_sub(bits) % 8) as u8;
        Ok(Self { spare, order })
    }
}

/// The bytes of a run. Loading fields from a copy would be slower than from the data.
pub enum Run<'a, const N: usize> {
    InPlace(&'a [u8; N]),
    Shifted([u8; N]),
}

impl<const N: usize> Run<'_, N> {
    #[inline(always)]
    pub fn bytes(&self) -> &[u8; N] {
        match self {
            Self::InPlace(bytes) => bytes,
            Self::Shifted(bytes) => bytes,
        }
    }
}

/// The `N` bytes that start at a bit.
#[inline(always)]
fn shifted<const N: usize>(data: &[u8], at: u64, order: BitOrder) -> [u8; N] {
    let mut run = [0; N];
    for (index, chunk) in run.chunks_mut(8).enumerate() {
        let bits = 8 * chunk.len() as u32;
        let word = read_bits(data, at + 64 * index as u64, bits, order);
        let bytes = match order {
            BitOrder::MostSignificantBitFirst => (word << (64 - bits)).to_be_bytes(),
            BitOrder::LeastSignificantBitFirst => word.to_le_bytes(),
        };
        chunk.copy_from_slice(&bytes[..chunk.len()]);
    }
    run
}

#[cold]
#[inline(never)]
fn shifted_apart<const N: usize>(data: &[u8], at: u64, order: BitOrder) -> [u8; N] {
    shifted(data, at, order)
}

impl<'a> Reader<'a, '_> {
    /// The position in the data, in bits.
    #[inline(always)]
    pub fn bit_position(&self) -> u64 {
        8 * (self.place.end - self.left()) as u64 - u64::from(self.place.partial.spare)
    }

    /// Whether the cursor is on a byte.
    #[inline(always)]
    pub fn is_whole(&self) -> bool {
        self.place.partial.spare == 0
    }

    #[inline(always)]
    pub fn whole(&self) -> Step<()> {
        defer_if(!self.is_whole())
    }

    #[inline(always)]
    pub fn align_to_byte(&mut self) {
        self.place.partial.spare = 0;
    }

    /// A run of so many bits. What follows them in its last byte means nothing.
    #[inline(always)]
    pub fn bits<const N: usize>(&mut self, bits: usize, order: BitOrder) -> Step<Run<'a, N>> {
        let (at, spare) = (self.bit_position(), usize::from(self.place.partial.spare));
        if bits == 8 * N && spare == 0 {
            return self.run().map(Run::InPlace);
        }
        let partial = self.place.partial.after(bits, order)?;
        self.bytes((bits + 7 - spare) / 8)?;
        self.place.partial = partial;
        Ok(Run::Shifted(match bits == 8 * N {
            true => shifted_apart(self.data, at, order),
            false => shifted(self.data, at, order),
        }))
    }

    /// So many bytes from any bit.
    #[inline(always)]
    pub fn octets(&mut self, count: usize, order: BitOrder) -> Step<Cow<'a, [u8]>> {
        if self.place.partial.spare == 0 {
            return self.bytes(count).map(Cow::Borrowed);
        }
        let start = self.bit_position();
        self.place.partial.after(0, order)?;
        self.bytes(count)?;
        let end = self.bit_position();
        Ok(read_bytes(self.data, Span { start, end }, order).into())
    }

    /// Whether only zeros are left of the byte that is partly read.
    #[inline(always)]
    pub(super) fn has_only_fill(&self) -> bool {
        let Partial { spare, order } = self.place.partial;
        spare == 0 || read_bits(self.data, self.bit_position(), spare.into(), order) == 0
    }
}

/// Puts a run in bytes that are zero from bit `at` on, as far as they reach.
#[inline]
fn merge(out: &mut [u8], at: u64, run: &[u8], order: BitOrder) {
    let (shift, mut carried) = (at % 8, 0);
    for (index, place) in out[(at / 8) as usize..]
        .iter_mut()
        .take(run.len() + 1)
        .enumerate()
    {
        let byte = u16::from(run.get(index).copied().unwrap_or(0));
        let [near, far] = match order {
            BitOrder::MostSignificantBitFirst => (byte << (8 - shift)).to_be_bytes(),
            BitOrder::LeastSignificantBitFirst => (byte << shift).to_le_bytes(),
        };
        *place |= near | carried;
        carried = far;
    }
}

#[inline(never)]
fn append(out: &mut Vec<u8>, at: u64, run: &[u8], bits: usize, order: BitOrder) {
    for _ in out.len()..(at + bits as u64).div_ceil(8) as usize {
        out.push(0);
    }
    merge(out, at, run, order);
}

impl Writer<'_> {
    /// The length of the output, in bits.
    #[inline(always)]
    pub fn bit_position(&self) -> u64 {
        8 * self.position() as u64 - u64::from(self.partial.spare)
    }

    /// Whether the output ends on a byte.
    #[inline(always)]
    pub fn is_whole(&self) -> bool {
        self.partial.spare == 0
    }

    #[inline(always)]
    pub fn whole(&self) -> Step<()> {
        defer_if(!self.is_whole())
    }

    #[inline(always)]
    pub fn align_to_byte(&mut self, fill: u8) -> Step<()> {
        defer_if(self.partial.spare != 0 && fill != 0)?;
        self.partial.spare = 0;
        Ok(())
    }

    /// Writes a run of so many bits, after which it has only zeros.
    #[inline(always)]
    pub fn put_bits(&mut self, run: &[u8], bits: usize, order: BitOrder) -> Step<()> {
        let partial = self.partial.after(bits, order)?;
        match self.partial.spare {
            0 => self.put(run),
            _ => {
                let at = self.bit_position();
                append(self.out, at, run, bits, order);
            }
        }
        self.partial = partial;
        Ok(())
    }

    /// [`Self::run_or_placeholder`] for such a run.
    #[inline(always)]
    pub fn bits_or_placeholder<const N: usize>(
        &mut self,
        run: Step<[u8; N]>,
        bits: usize,
        order: BitOrder,
    ) -> Step<Option<u64>> {
        let (bytes, start) = match run {
            Ok(bytes) => (bytes, None),
            Err(Stop::Pending) => ([0; N], Some(self.bit_position())),
            Err(stop) => return Err(stop),
        };
        self.put_bits(&bytes, bits, order).map(|()| start)
    }

    /// [`Self::settle`] for such a run.
    #[inline(always)]
    pub fn settle_bits<const N: usize>(
        &mut self,
        (start, bits): (u64, usize),
        run: Step<[u8; N]>,
        order: BitOrder,
    ) -> Step<()> {
        match run {
            Ok(bytes) if bits < 8 * N || !start.is_multiple_of(8) => {
                merge(self.out, start, &bytes, order);
                Ok(())
            }
            _ => self.settle((start / 8) as usize, run),
        }
    }
}
