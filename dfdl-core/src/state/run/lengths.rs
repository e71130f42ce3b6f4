//! The lengths that `dfdl:contentLength` and `dfdl:valueLength` ask for.
//!
//! Lengths are recorded only for some names. When an expression asks for another, the answer is
//! pending, the name is noted as wanted, and the run starts again.

use std::cell::{Cell, RefCell};

use dfdl_model::value::Value;
use rustc_hash::FxHashMap;

use super::Run;
use super::path::{declaration_of, identity_of};
use crate::base::fault::Fault;
use crate::plan::{Encoding, LengthUnits, Prop, SimpleForm, Text, TextForm};
use crate::state::view::{Frame, Measure, Scope, View};
use crate::value::encoding::Codec;
use crate::value::span::Span;

#[derive(Clone, Copy, PartialEq, Eq)]
struct Length {
    bits: u64,
    characters: Option<u64>,
}

/// One length of all the elements that have a name.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) struct Want {
    /// The [`name_key`](crate::plan::name_key).
    pub name: u64,
    pub measure: Measure,
    pub in_characters: bool,
}

#[derive(Default)]
pub(crate) struct Lengths {
    /// What is recorded: first what expressions have asked for, and then what they are expected to.
    wants: RefCell<Vec<Want>>,
    asked: Cell<usize>,
    /// A bit for each name in `wants`, which rules out most others at once.
    names: Cell<u64>,
    known: RefCell<FxHashMap<u128, [Option<Length>; 2]>>,
    /// How many lengths have been learnt or corrected.
    learnt: u64,
    corrected: bool,
}

#[inline(always)]
fn bit_of(name: u64) -> u64 {
    1 << (name % 64)
}

impl Lengths {
    /// Records from the start the lengths that parsing a document of this group may need.
    #[inline]
    pub fn expect_in_parsing(&mut self, root: &crate::plan::Group<'_>) {
        self.expect(super::measured::measured_in::<false>(root));
    }

    /// The same for unparsing.
    #[inline]
    pub fn expect_in_unparsing(&mut self, root: &crate::plan::Group<'_>) {
        self.expect(super::measured::measured_in::<true>(root));
    }

    #[inline]
    fn expect(&mut self, wants: &[Want]) {
        for &want in wants {
            *self.names.get_mut() |= bit_of(want.name);
            self.wants.get_mut().push(want);
        }
    }

    /// Stops recording what nothing has asked for, as direct code is about to leave gaps in it.
    #[inline]
    pub fn expect_nothing(&self) {
        if self.names.get() != 0 && self.asked.get() == 0 {
            self.names.set(0);
            self.wants.borrow_mut().clear();
            self.known.borrow_mut().clear();
        }
    }

    /// How many kinds of length expressions have asked for.
    #[inline]
    pub fn wanted(&self) -> usize {
        self.asked.get()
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
        self.known.get_mut().clear();
    }

    /// A quick test by the key of an element's name. It holds for all that are wanted, and few others.
    #[inline(always)]
    pub fn may_be_wanted(&self, name: u64) -> bool {
        self.names.get() & bit_of(name) != 0
    }

    #[inline(always)]
    pub fn is_wanted(&self, element: &Frame<'_>) -> bool {
        self.names.get() != 0 && self.is_wanted_name(declaration_of(element))
    }

    /// The same for an element that has this [`name_key`](crate::plan::name_key).
    #[inline(always)]
    pub fn is_wanted_name(&self, name: u64) -> bool {
        self.may_be_wanted(name) && self.has_name(name)
    }

    #[inline(never)]
    fn has_name(&self, name: u64) -> bool {
        self.wants.borrow().iter().any(|want| want.name == name)
    }

    pub fn record(
        &mut self,
        element: &Frame<'_>,
        measure: Measure,
        span: Span,
        data: &[u8],
        codec: Option<Codec>,
    ) {
        let (name, wants) = (declaration_of(element), self.wants.get_mut().iter());
        let wants = wants.filter(|want| want.name == name && want.measure == measure);
        let Some(counted) = wants.map(|want| want.in_characters).max() else {
            return;
        };
        let characters = counted.then(|| span.measure(LengthUnits::Characters, data, codec));
        let length = Length {
            bits: span.bits(),
            characters,
        };
        let before = self
            .known
            .get_mut()
            .entry(identity_of(element))
            .or_default()[measure as usize]
            .replace(length);
        self.learnt += u64::from(before != Some(length));
        self.corrected |= before.is_some_and(|before| before.bits != length.bits);
    }

    fn ask(&self, want: Want) {
        let (mut wants, asked) = (self.wants.borrow_mut(), self.asked.get());
        let at = wants
            .iter()
            .position(|&other| other == want)
            .unwrap_or_else(|| {
                wants.push(want);
                wants.len() - 1
            });
        if at >= asked {
            wants.swap(at, asked);
            self.asked.set(asked + 1);
            self.names.set(self.names.get() | bit_of(want.name));
        }
    }

    pub fn get(
        &self,
        element: &Frame<'_>,
        measure: Measure,
        units: LengthUnits,
    ) -> Result<u64, Fault> {
        self.ask(Want {
            name: declaration_of(element),
            measure,
            in_characters: units == LengthUnits::Characters,
        });
        let known = self.known.borrow();
        let length = (known.get(&identity_of(element))).and_then(|both| both[measure as usize]);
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
