//! Merging members of constant size into runs, each with one bounds check.

use dfdl_model::plan::{BitOrder, Count, Framing};

use super::bitwise::Bits;
use super::extent::Extent;
use super::leaf::Form;
use super::part::{Kind, Part, fill_byte};
use super::{Generator, checksum};
use crate::model::Repetition;

/// The most bits of one member in a run, whose bytes are on the stack when it is written.
const LONGEST: u64 = 8 * 512;

pub enum Segment<'a, 'c, 'p> {
    Run(Run<'a, 'c, 'p>),
    Alone(&'a Part<'c, 'p>),
}

impl Segment<'_, '_, '_> {
    /// The number of its first member.
    pub fn index(&self) -> usize {
        match self {
            Self::Run(run) => run.parts[0].0.index,
            Self::Alone(part) => part.index,
        }
    }
}

/// Several members, in whole bytes unless their type is bitwise.
#[derive(Default)]
pub struct Run<'a, 'c, 'p> {
    /// Each member, with the bit at which its content starts.
    pub parts: Vec<(&'a Part<'c, 'p>, u64)>,
    pub bits: u64,
    /// The bytes before any member is put in them, as far as there is fill.
    pub fill: Vec<u8>,
    /// The order of the bits in the byte that is not complete.
    order: Option<BitOrder>,
}

/// The bits of a member that can be in a run, and how many values they hold.
pub fn size_in_run(part: &Part<'_, '_>, is_writing: bool) -> Option<(u64, u64)> {
    let (leaf, element) = match (&part.kind, part.element) {
        (Kind::Simple(leaf), Some(element)) => (leaf, element),
        (Kind::Calculated(_) | Kind::Statements(_), _) => return Some((0, 0)),
        _ => return None,
    };
    let (Extent::Bits(bits @ 1..), framing) = (part.extent, element.framing) else {
        return None;
    };
    let count = match (part.repetition(), element.occurs.count, &leaf.form) {
        (Repetition::Once, _, Form::Bytes { .. })
            if is_writing && part.storage()?.bytes().is_none() =>
        {
            return None;
        }
        (Repetition::Once, _, Form::Text(_)) if is_writing => return None,
        (Repetition::Once, ..) => 1,
        (Repetition::Array(Some(count @ 1..)), Count::Fixed, Form::Word(_))
            if part.is_primitive()
                && bits % 8 == 0
                && framing.is_empty()
                && element.statements.is_none() =>
        {
            count
        }
        _ => return None,
    };
    let total = bits
        .checked_mul(count)
        .filter(|&total| total.max(framing.leading_skip).max(framing.trailing_skip) <= LONGEST)?;
    (framing.initiator.is_none()
        && framing.terminator.is_none()
        && element.nil.is_none()
        && 8 % framing.alignment == 0)
        .then_some((total, count))
}

impl<'a, 'c, 'p> Run<'a, 'c, 'p> {
    pub fn shape(&self) -> Bits {
        Bits {
            count: self.bits,
            order: self.order.unwrap_or(BitOrder::MostSignificantBitFirst),
        }
    }

    fn skip(&mut self, bits: u64, framing: &Framing<'_>) -> Option<()> {
        if bits == 0 {
            return Some(());
        }
        let is_whole = (self.bits | bits).is_multiple_of(8);
        let byte = fill_byte(framing).filter(|&byte| is_whole || matches!(byte, 0 | u8::MAX))?;
        if self.bits.is_multiple_of(8) {
            self.order = Some(framing.bit_order);
        }
        let is_most_first = self.order? == BitOrder::MostSignificantBitFirst;
        for bit in self.bits..self.bits + bits {
            let mask = if is_most_first {
                0x80 >> (bit % 8)
            } else {
                1 << (bit % 8)
            };
            if byte & mask != 0 {
                self.fill.resize((bit / 8 + 1) as usize, 0);
                self.fill[(bit / 8) as usize] |= mask;
            }
        }
        self.bits += bits;
        Some(())
    }

    fn align(&mut self, alignment: u64, framing: &Framing<'_>) -> Option<()> {
        self.skip(self.bits.next_multiple_of(alignment) - self.bits, framing)
    }

    fn add(
        &mut self,
        part: &'a Part<'c, 'p>,
        (bits, count): (u64, u64),
        is_bitwise: bool,
    ) -> Option<()> {
        let (Some(leaf), Some(element)) = (part.leaf(), part.element) else {
            // An empty sequence may align too.
            if matches!(part.kind, Kind::Statements(_))
                && !self.bits.is_multiple_of(8)
                && !is_bitwise
            {
                return None;
            }
            self.parts.push((part, self.bits));
            return Some(());
        };
        let framing = element.framing;
        if is_bitwise && self.order.is_some_and(|order| order != framing.bit_order) {
            return None;
        }
        self.skip(framing.leading_skip, framing)?;
        self.align(framing.alignment, framing)?;
        let is_placed = match &leaf.form {
            Form::Word(word) if count == 1 => {
                word.fits_at(self.bits)
                    && (self.bits.is_multiple_of(8) || self.order == Some(word.bit_order))
            }
            _ => self.bits.is_multiple_of(8),
        };
        self.parts.push((part, is_placed.then_some(self.bits)?));
        (self.bits, self.order) = (self.bits + bits, Some(framing.bit_order));
        self.skip(framing.trailing_skip, framing)
    }
}

impl<'c, 'p> Generator<'c, 'p> {
    /// Splits members with no separator between them into runs and the rest.
    pub fn segments<'a>(
        &self,
        parts: &'a [Part<'c, 'p>],
        is_writing: bool,
    ) -> Option<Vec<Segment<'a, 'c, 'p>>> {
        let (mut segments, mut run) = (Vec::new(), Run::default());
        let may_end = |run: &Run<'_, '_, '_>| self.is_bitwise || run.bits.is_multiple_of(8);
        let close = |run: &mut Run<'a, 'c, 'p>, segments: &mut Vec<_>| {
            let run = Some(std::mem::take(run)).filter(may_end)?;
            segments.extend((!run.parts.is_empty()).then_some(Segment::Run(run)));
            Some(())
        };
        for part in parts {
            if checksum::is_marked(parts, part.index) {
                close(&mut run, &mut segments)?;
            }
            let Some(size) = size_in_run(part, is_writing) else {
                if let Some(element) = part.element.filter(|element| {
                    part.is_once()
                        && element.framing.leading_skip == 0
                        && element.framing.alignment % 8 == 0
                        && !self.is_bitwise
                }) {
                    run.align(8, element.framing)?;
                }
                close(&mut run, &mut segments)?;
                segments.push(Segment::Alone(part));
                continue;
            };
            run.add(part, size, self.is_bitwise)?;
            // What follows a discriminator or an assignment must not be looked at before it.
            let assigns = part
                .statements()
                .is_some_and(|statements| !statements.set_variables.is_empty());
            if may_end(&run)
                && (assigns || !is_writing && part.discriminates() || run.bits >= LONGEST)
            {
                close(&mut run, &mut segments)?;
            }
        }
        close(&mut run, &mut segments)?;
        Some(segments)
    }
}
