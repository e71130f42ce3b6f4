//! Skips, alignment and delimiters (sections 12.1 and 12.2).

use dfdl_model::literal::Role;

use super::Parser;
use super::table::PlannedFraming;
use crate::base::error::size;
use crate::base::fault::{Fault, Halt, Res};
use crate::plan::{
    BitOrder, Charset, Closing, Delimiter, DelimiterPolicy, Framing, Group, Opening,
};
use crate::state::run::{PlannedDelimiter, Shared};
use crate::state::view::Frame;
use crate::value::delimiter::InScope;
use crate::value::encoding::Codec;

/// A delimiter that is ready to be matched.
#[derive(Clone)]
pub(crate) struct Expected<'p> {
    pub literals: Shared<'p>,
    /// Whether it takes the mandatory alignment of its text.
    is_aligned: bool,
    role: Role,
}

impl Expected<'_> {
    pub fn into_owned(self) -> Expected<'static> {
        Expected {
            literals: Shared::Computed(self.literals.into_owned()),
            is_aligned: self.is_aligned,
            role: self.role,
        }
    }

    #[inline]
    fn alignment(&self) -> u64 {
        if self.is_aligned {
            self.literals.codec.alignment()
        } else {
            1
        }
    }
}

/// The framing of an element or a group, as one of its representations has it.
#[derive(Clone, Copy)]
pub(super) struct Framed<'p> {
    pub framing: &'p Framing<'p>,
    pub planned: &'p PlannedFraming,
    /// Which of its delimiters are in the data.
    pub policy: DelimiterPolicy,
    pub terminator_role: Role,
}

impl<'p> Framed<'p> {
    #[inline(always)]
    pub fn of_group(framing: &'p Framing<'p>, planned: &'p PlannedFraming) -> Self {
        Self {
            framing,
            planned,
            policy: DelimiterPolicy::Both,
            terminator_role: Role::Terminator,
        }
    }
}

/// What `initiatedContent` makes of an initiator.
#[derive(Clone, Copy, Default)]
pub(crate) struct Initiated {
    /// Whether it must match some data.
    pub is_required: bool,
    /// How many points of uncertainty it resolves: that of a choice, of an occurrence, or both.
    pub resolves: u8,
}

impl Initiated {
    #[inline]
    pub fn member_of(group: &Group) -> Self {
        Self {
            is_required: group.initiated_content,
            resolves: 0,
        }
    }

    /// The same at one more point of uncertainty.
    #[inline]
    pub fn uncertain(self) -> Self {
        Self {
            resolves: self.resolves + u8::from(self.is_required),
            ..self
        }
    }
}

impl Parser<'_, '_> {
    /// Parses content within its framing. The content has the terminator in scope.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn within<T>(
        &mut self,
        frame: &Frame<'_>,
        framed: Framed<'_>,
        initiated: Initiated,
        scope: &InScope<'_>,
        content: impl FnOnce(&mut Self, &InScope<'_>) -> Res<T>,
    ) -> Res<T> {
        let terminator = self.open_framing(frame, framed, initiated)?;
        let with_terminator;
        let inner = match &terminator {
            Some(terminator) => {
                with_terminator = scope.with(&terminator.literals);
                &with_terminator
            }
            None => scope,
        };
        let value = content(self, inner)?;
        self.close_framing(frame, framed, terminator.as_ref(), scope)?;
        Ok(value)
    }

    /// Reads what comes before content: the skip, the alignment and the initiator. Gives the terminator.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn open_framing<'p>(
        &mut self,
        frame: &Frame<'_>,
        framed: Framed<'p>,
        initiated: Initiated,
    ) -> Res<Option<Expected<'p>>> {
        let Framed {
            framing, planned, ..
        } = framed;
        self.adopt_bit_order(framing);
        if self.is_aligned(planned.only_alignment) {
            return Ok(None);
        }
        for region in Opening::ALL {
            match region {
                Opening::Skip => self.skip(frame, framing.leading_skip)?,
                Opening::Alignment => self.align(frame, framing.alignment)?,
                Opening::Initiator
                    if framing.initiator.is_none() || !framed.policy.has_initiator() => {}
                Opening::Initiator => self.initiator(frame, framed, initiated)?,
            }
        }
        self.prepare(
            frame,
            (framing.terminator, &planned.terminator),
            framing.bit_order,
            framed.terminator_role,
        )
    }

    /// Reads what comes after content: the terminator and the skip.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn close_framing(
        &mut self,
        frame: &Frame<'_>,
        framed: Framed<'_>,
        terminator: Option<&Expected<'_>>,
        scope: &InScope<'_>,
    ) -> Res<()> {
        for region in Closing::ALL {
            match (
                region,
                terminator.filter(|_| framed.policy.has_terminator()),
            ) {
                (Closing::Terminator, Some(own)) if !self.take_at_once(own, scope) => {
                    let is_at_end = !self.open && self.pos == 8 * self.data.len() as u64;
                    if !(is_at_end && framed.framing.final_terminator_optional) {
                        self.expect(frame, own, scope)?;
                    }
                }
                (Closing::Terminator, _) => {}
                (Closing::Skip, _) => self.skip(frame, framed.framing.trailing_skip)?,
            }
        }
        Ok(())
    }

    /// Reads an initiator, which resolves a point of uncertainty where the content is initiated.
    #[inline(never)]
    pub(super) fn initiator(
        &mut self,
        frame: &Frame<'_>,
        framed: Framed<'_>,
        initiated: Initiated,
    ) -> Res<()> {
        let role = if initiated.is_required {
            Role::DiscriminatingInitiator
        } else {
            Role::Initiator
        };
        let delimiter = (framed.framing.initiator, &framed.planned.initiator);
        if let Some(initiator) = self.prepare(frame, delimiter, framed.framing.bit_order, role)? {
            // No delimiter in scope takes precedence over an initiator.
            if !self.take_at_once(&initiator, InScope::NONE) {
                self.expect(frame, &initiator, InScope::NONE)?;
            }
            self.uncertain = self.uncertain.saturating_sub(initiated.resolves.into());
        }
        Ok(())
    }

    /// The position `bits` ahead, which must be within the data.
    #[inline(always)]
    pub(super) fn need(&mut self, frame: &Frame<'_>, bits: u64) -> Res<u64> {
        if bits <= self.end - self.pos {
            Ok(self.pos + bits)
        } else {
            Err(self.too_short(frame, bits))
        }
    }

    #[inline(never)]
    fn too_short(&mut self, frame: &Frame<'_>, bits: u64) -> Halt {
        if self.open {
            return self.incomplete();
        }
        let left = self.end - self.pos;
        self.fail(frame, None, || {
            format!("expected {} of data, found only {}", size(bits), size(left))
        })
    }

    #[inline(always)]
    pub(super) fn skip(&mut self, frame: &Frame<'_>, bits: u64) -> Res<()> {
        self.pos = self.need(frame, bits)?;
        Ok(())
    }

    /// How many bits lie before the next multiple of `alignment`.
    #[inline(always)]
    fn gap(&self, alignment: u64) -> u64 {
        let position = self.origin.wrapping_add(self.pos);
        if alignment.is_power_of_two() {
            position.wrapping_neg() & (alignment - 1)
        } else {
            (alignment - position % alignment) % alignment
        }
    }

    #[inline(always)]
    pub(super) fn align(&mut self, frame: &Frame<'_>, alignment: u64) -> Res<()> {
        self.skip(frame, self.gap(alignment))
    }

    /// Takes the bit order of a component that starts on a byte.
    #[inline(always)]
    pub(super) fn adopt_bit_order(&mut self, framing: &Framing) {
        if self.pos.is_multiple_of(8) {
            self.bit_order = framing.bit_order;
        }
    }

    /// Starts to read in `order`, which can change only between bytes (section 11.4).
    #[inline]
    pub(super) fn read_in(&mut self, frame: &Frame<'_>, order: BitOrder) -> Res<()> {
        if order != self.bit_order {
            if !self.pos.is_multiple_of(8) {
                return Err(self.fault(
                    frame,
                    Fault::schema("`bitOrder` can change only on a byte boundary"),
                    None,
                ));
            }
            self.bit_order = order;
        }
        Ok(())
    }

    /// Takes the mandatory alignment of text (section 12.1.2).
    #[inline]
    pub(super) fn align_text(
        &mut self,
        frame: &Frame<'_>,
        charset: &Charset,
        codec: Codec,
    ) -> Res<()> {
        if charset.aligned {
            self.align(frame, codec.alignment())
        } else {
            Ok(())
        }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn prepare<'p>(
        &mut self,
        frame: &Frame<'_>,
        delimiter: (Option<&Delimiter>, &'p Option<PlannedDelimiter>),
        order: BitOrder,
        role: Role,
    ) -> Res<Option<Expected<'p>>> {
        let (Some(delimiter), Some(planned)) = delimiter else {
            return Ok(None);
        };
        let literals = match self.run.known_literals(planned) {
            Some(literals) => literals,
            None => self.at(frame, |site| {
                site.planned_literals(planned, delimiter, order, Some(role))
            })?,
        };
        Ok(Some(Expected {
            literals,
            is_aligned: delimiter.charset.aligned,
            role,
        }))
    }

    /// Reads the delimiter if the next few bytes show all of it, and tells whether they did.
    #[inline(always)]
    pub(super) fn take_at_once(&mut self, expected: &Expected<'_>, scope: &InScope<'_>) -> bool {
        let bytes = match self.window().byte_at(self.pos) {
            Some(byte) if scope.is_undecided(byte) => None,
            Some(byte) if expected.literals.is_whole(byte) => Some(1),
            _ => expected.literals.short_match(self.window(), self.pos),
        };
        self.pos += 8 * u64::from(bytes.unwrap_or(0));
        bytes.is_some()
    }

    /// The position after the delimiter, if it is next and no longer one in scope is (section 12.3.2).
    #[inline(always)]
    pub(super) fn find(
        &mut self,
        expected: &Expected<'_>,
        scope: &InScope<'_>,
    ) -> Res<Option<u64>> {
        match self.window().byte_at(self.pos) {
            Some(byte)
                if !expected.literals.first.contains(byte)
                    && !expected.literals.matches_nothing =>
            {
                Ok(None)
            }
            _ => self.search(expected, scope),
        }
    }

    #[inline(never)]
    fn search(&mut self, expected: &Expected<'_>, scope: &InScope<'_>) -> Res<Option<u64>> {
        let (literals, window) = (&*expected.literals, self.window());
        let start = match self.pos.is_multiple_of(8) && self.origin.is_multiple_of(8) {
            true => self.pos,
            false => self.pos + self.gap(expected.alignment()),
        };
        let found = literals.find(window, start.min(self.end)).filter(|&bits| {
            start <= self.end
                && (bits == 0
                    || scope.is_empty()
                    || !scope.longer_than(literals, bits, window, start))
        });
        self.check_starved()?;
        Ok(found.map(|bits| start + bits))
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn expect(
        &mut self,
        frame: &Frame<'_>,
        expected: &Expected<'_>,
        scope: &InScope<'_>,
    ) -> Res<()> {
        let Some(after) = self.find(expected, scope)? else {
            return Err(self.lacks_delimiter(frame, expected));
        };
        if expected.literals.order != self.bit_order {
            self.align(frame, expected.alignment())?;
            self.read_in(frame, expected.literals.order)?;
        }
        self.pos = after;
        Ok(())
    }

    #[inline(never)]
    fn lacks_delimiter(&mut self, frame: &Frame<'_>, expected: &Expected<'_>) -> Halt {
        self.fail(frame, self.rest(Some(expected.literals.codec)), || {
            let role = match expected.role {
                Role::Initiator | Role::DiscriminatingInitiator => "initiator",
                Role::Terminator | Role::ScannedTerminator => "terminator",
                Role::Separator => "separator",
            };
            format!(
                "expected the {role} `{}`",
                expected.literals.spelling().list
            )
        })
    }

    /// Whether a delimiter in scope or the end of the data is next, so that content here is zero-length.
    #[inline]
    pub(super) fn at_delimiter(&mut self, scope: &InScope<'_>) -> Res<bool> {
        if self.pos == self.end && self.open {
            return Err(self.incomplete());
        }
        let found = self.pos == self.end || scope.is_at(self.window(), self.pos);
        self.check_starved()?;
        Ok(found)
    }
}
