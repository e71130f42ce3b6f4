//! The lengths that `dfdl:contentLength` and `dfdl:valueLength` ask for.
//!
//! Nothing is recorded until an expression asks. The answer is then pending, the element's name is
//! noted as wanted, and the run starts again.

use std::cell::{Cell, RefCell};

use dfdl_model::value::Value;
use rustc_hash::FxHashMap;

use super::Run;
use super::path::{declaration_of, identity_of};
use crate::encoding::Codec;
use crate::fault::Fault;
use crate::plan::{Encoding, LengthUnits, Prop, SimpleForm, Text, TextForm};
use crate::reflect::{Frame, Measure, Scope, View};

/// A region of the data, in bits.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Span {
    pub start: u64,
    pub end: u64,
}

impl Span {
    #[inline]
    pub fn bits(self) -> u64 {
        self.end - self.start
    }

    /// The bytes of a span that starts and ends on a byte.
    #[inline]
    pub fn bytes(self) -> Option<std::ops::Range<usize>> {
        (self.start | self.end)
            .is_multiple_of(8)
            .then_some((self.start / 8) as usize..(self.end / 8) as usize)
    }

    /// The length in some units. Without a codec, a character is a byte.
    pub fn measure(self, units: LengthUnits, data: &[u8], codec: Option<Codec>) -> u64 {
        match (units, codec) {
            (LengthUnits::Bits, _) => self.bits(),
            (LengthUnits::Characters, Some(codec)) => self.characters(data, codec),
            _ => self.bits().div_ceil(8),
        }
    }

    /// How many whole characters the span holds.
    pub fn characters(self, data: &[u8], codec: Codec) -> u64 {
        codec.count_chars(data, self.start, self.end)
    }
}

/// The bits in one unit of length, unless characters vary in width.
#[inline]
pub(crate) fn unit_bits(units: LengthUnits, codec: Option<Codec>) -> Option<u64> {
    match (units, codec) {
        (LengthUnits::Bits, _) => Some(1),
        (LengthUnits::Characters, Some(codec)) => codec.fixed_width(),
        _ => Some(8),
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
struct Length {
    bits: u64,
    characters: Option<u64>,
}

#[derive(Default)]
pub(crate) struct Lengths {
    /// Each wanted declaration, and whether it is wanted in characters.
    wanted: RefCell<Vec<(u64, bool)>>,
    /// For each wanted declaration, the bit that its key gives modulo 64.
    wanted_bits: Cell<u64>,
    known: FxHashMap<u128, [Option<Length>; 2]>,
    /// How many lengths have been learnt or corrected.
    learnt: u64,
    corrected: bool,
}

impl Lengths {
    #[inline]
    pub fn wanted(&self) -> usize {
        self.wanted.borrow().len()
    }

    /// A number that grows whenever a further pass would know more.
    pub fn progress(&self) -> u64 {
        self.learnt + self.wanted() as u64
    }

    /// Whether a recorded length has changed since this was last asked.
    pub fn take_corrected(&mut self) -> bool {
        std::mem::take(&mut self.corrected)
    }

    /// Forgets the recorded lengths, but not which are wanted.
    pub fn forget(&mut self) {
        self.known.clear();
    }

    /// A quick test by the key of an element's name. It holds for all that are wanted, and few others.
    #[inline(always)]
    pub fn may_be_wanted(&self, key: u64) -> bool {
        self.wanted_bits.get() >> (key % 64) & 1 != 0
    }

    #[inline(always)]
    pub fn is_wanted(&self, element: &Frame<'_>) -> bool {
        self.wanted_bits.get() != 0 && {
            let key = declaration_of(element);
            self.may_be_wanted(key) && self.wanted.borrow().iter().any(|&(other, _)| other == key)
        }
    }

    /// The same for an element that has this [`name_key`](crate::plan::name_key).
    #[inline(always)]
    pub fn is_wanted_name(&mut self, key: u64) -> bool {
        self.wanted.get_mut().iter().any(|&(other, _)| other == key)
    }

    pub fn record(
        &mut self,
        element: &Frame<'_>,
        measure: Measure,
        span: Span,
        data: &[u8],
        codec: Option<Codec>,
    ) {
        let counted = self
            .wanted
            .get_mut()
            .contains(&(declaration_of(element), true));
        let characters = counted.then(|| span.measure(LengthUnits::Characters, data, codec));
        let length = Length {
            bits: span.bits(),
            characters,
        };
        let before =
            self.known.entry(identity_of(element)).or_default()[measure as usize].replace(length);
        self.learnt += u64::from(before != Some(length));
        self.corrected |= before.is_some_and(|before| before.bits != length.bits);
    }

    pub fn get(
        &self,
        element: &Frame<'_>,
        measure: Measure,
        units: LengthUnits,
    ) -> Result<u64, Fault> {
        let want = (declaration_of(element), units == LengthUnits::Characters);
        let mut wanted = self.wanted.borrow_mut();
        if !wanted.contains(&want) {
            wanted.push(want);
            self.wanted_bits.update(|bits| bits | 1 << (want.0 % 64));
        }
        let length = self
            .known
            .get(&identity_of(element))
            .and_then(|both| both[measure as usize]);
        let length = length.ok_or_else(Fault::pending)?;
        match units {
            LengthUnits::Bits => Ok(length.bits),
            LengthUnits::Bytes => Ok(length.bits.div_ceil(8)),
            LengthUnits::Characters => length.characters.ok_or_else(Fault::pending),
        }
    }
}

impl Run {
    /// The length of the element at a frame, which may be pending.
    #[inline]
    pub fn length_of(
        &self,
        element: &Frame<'_>,
        measure: Measure,
        units: LengthUnits,
    ) -> Result<u64, Fault> {
        if self.unparsing
            && measure == Measure::Value
            && let Some(bytes) = stored_length(element, units)
        {
            return Ok(if units == LengthUnits::Bits {
                8 * bytes
            } else {
                bytes
            });
        }
        self.lengths.get(element, measure, units)
    }
}

/// The length in bytes of a value that is written as it is stored, and so need not be written first.
fn stored_length(frame: &Frame<'_>, units: LengthUnits) -> Option<u64> {
    let Scope::Member {
        member,
        index,
        owner: Some((owner, position)),
    } = frame.scope
    else {
        return None;
    };
    let element = member.element?;
    let simple = element
        .simple
        .filter(|simple| simple.output.is_none() && simple.rep_type.is_none())?;
    match (simple.form, owner.augmented(position, index)) {
        (SimpleForm::Bytes { .. }, View::Simple(Value::Bytes(bytes))) => Some(bytes.len() as u64),
        (
            SimpleForm::Text(Text {
                form: TextForm::String,
                truncate: None,
                escape: None,
                ..
            }),
            View::Simple(Value::Str(text)),
        ) => {
            let Prop::Const(encoding) = element.charset?.encoding else {
                return None;
            };
            let is_as_stored = encoding == Encoding::Utf8 && units != LengthUnits::Characters
                || encoding.is_ascii_compatible() && text.is_ascii();
            is_as_stored.then_some(text.len() as u64)
        }
        _ => None,
    }
}
