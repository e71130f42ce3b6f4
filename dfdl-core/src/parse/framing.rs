//! Skips, alignment and delimiters (sections 12.1 and 12.2).

use dfdl_model::literal::Role;

use super::Parser;
use crate::delimiter::Literals;
use crate::encoding::Codec;
use crate::error::size;
use crate::fault::{Fault, Res};
use crate::plan::{BitOrder, Charset, Delimiter, Framing, Group};
use crate::reflect::Frame;

/// A delimiter that is ready to be matched.
#[derive(Clone)]
pub(crate) struct Expected {
    pub literals: std::sync::Arc<Literals>,
    /// The mandatory alignment of its text.
    alignment: u64,
    role: Role,
}

/// What `initiatedContent` makes of an initiator.
#[derive(Clone, Copy, Default)]
pub(crate) struct Initiated {
    /// Whether it must match some data.
    pub is_required: bool,
    /// How many points of uncertainty it resolves: that of a choice, of an occurrence, or both.
    pub resolves: u32,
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
            resolves: self.resolves + u32::from(self.is_required),
            ..self
        }
    }
}

impl Parser<'_, '_> {
    /// The position `bits` ahead, which must be within the data.
    #[inline]
    pub(super) fn need(&mut self, frame: &Frame<'_>, bits: u64) -> Res<u64> {
        let left = self.end - self.pos;
        if bits <= left {
            return Ok(self.pos + bits);
        }
        if self.open {
            return Err(self.incomplete());
        }
        Err(self.fail(frame, None, || {
            format!("expected {} of data, found only {}", size(bits), size(left))
        }))
    }

    #[inline]
    pub(super) fn skip(&mut self, frame: &Frame<'_>, bits: u64) -> Res<()> {
        self.pos = self.need(frame, bits)?;
        Ok(())
    }

    /// How many bits lie before the next multiple of `alignment`.
    #[inline]
    fn gap(&self, alignment: u64) -> u64 {
        let position = self.origin.wrapping_add(self.pos);
        if alignment.is_power_of_two() {
            position.wrapping_neg() & (alignment - 1)
        } else {
            (alignment - position % alignment) % alignment
        }
    }

    #[inline]
    pub(super) fn align(&mut self, frame: &Frame<'_>, alignment: u64) -> Res<()> {
        self.skip(frame, self.gap(alignment))
    }

    #[inline]
    pub(super) fn leading_alignment(&mut self, frame: &Frame<'_>, framing: &Framing) -> Res<()> {
        if self.pos.is_multiple_of(8) {
            self.bit_order = framing.bit_order;
        }
        self.skip(frame, framing.leading_skip)?;
        self.align(frame, framing.alignment)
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

    /// The codec of a text, with the cursor at its mandatory alignment (section 12.1.2).
    #[inline]
    pub(super) fn begin_text(
        &mut self,
        frame: &Frame<'_>,
        charset: &Charset,
        order: BitOrder,
    ) -> Res<Codec> {
        let codec = self.at(frame, |site| site.codec(charset, order))?;
        if charset.aligned {
            self.align(frame, codec.alignment())?;
        }
        Ok(codec)
    }

    #[inline]
    pub(super) fn prepare(
        &mut self,
        frame: &Frame<'_>,
        delimiter: Option<&Delimiter>,
        order: BitOrder,
        role: Role,
    ) -> Res<Option<Expected>> {
        let Some(delimiter) = delimiter else {
            return Ok(None);
        };
        let literals = self.at(frame, |site| site.literals(delimiter, order, Some(role)))?;
        let alignment = if delimiter.charset.aligned {
            literals.codec.alignment()
        } else {
            1
        };
        Ok(Some(Expected {
            literals,
            alignment,
            role,
        }))
    }

    /// The position after the delimiter, if it is next and no longer one in scope is (section 12.3.2).
    #[inline]
    pub(super) fn find(&mut self, expected: &Expected) -> Res<Option<u64>> {
        let start = self.pos + self.gap(expected.alignment);
        let is_initiator = matches!(
            expected.role,
            Role::Initiator | Role::DiscriminatingInitiator
        );
        let found = expected
            .literals
            .find(self.window(), start.min(self.end))
            .filter(|&bits| {
                start <= self.end
                    && (is_initiator
                        || bits == 0
                        || self.run.delimiters.show(|scope| {
                            scope.longer_than(&expected.literals, bits, self.window(), start)
                        }) == false)
            });
        self.check_starved()?;
        Ok(found.map(|bits| start + bits))
    }

    #[inline]
    pub(super) fn expect(&mut self, frame: &Frame<'_>, expected: &Expected) -> Res<()> {
        let Some(after) = self.find(expected)? else {
            let literals: &Literals = &expected.literals;
            return Err(self.fail(frame, self.rest(Some(literals.codec)), || {
                let role = match expected.role {
                    Role::Initiator | Role::DiscriminatingInitiator => "initiator",
                    Role::Terminator | Role::ScannedTerminator => "terminator",
                    Role::Separator => "separator",
                };
                format!("expected the {role} `{}`", literals.spelling().list)
            }));
        };
        self.align(frame, expected.alignment)?;
        self.read_in(frame, expected.literals.order)?;
        self.pos = after;
        Ok(())
    }

    /// Reads an initiator, which resolves a point of uncertainty where the content is initiated.
    #[inline]
    pub(super) fn initiator(
        &mut self,
        frame: &Frame<'_>,
        framing: &Framing,
        initiated: Initiated,
    ) -> Res<()> {
        let role = if initiated.is_required {
            Role::DiscriminatingInitiator
        } else {
            Role::Initiator
        };
        if let Some(initiator) = self.prepare(frame, framing.initiator, framing.bit_order, role)? {
            self.expect(frame, &initiator)?;
            self.uncertain = self.uncertain.saturating_sub(initiated.resolves);
        }
        Ok(())
    }

    #[inline]
    pub(super) fn terminator(
        &mut self,
        frame: &Frame<'_>,
        framing: &Framing,
        terminator: &Expected,
    ) -> Res<()> {
        if framing.final_terminator_optional && !self.open && self.pos == 8 * self.data.len() as u64
        {
            return Ok(());
        }
        self.expect(frame, terminator)
    }

    #[inline]
    pub(super) fn bring_in_scope(&mut self, delimiter: Option<&Expected>) {
        if let Some(delimiter) = delimiter {
            self.run.delimiters.push(delimiter.literals.clone());
        }
    }

    /// Parses with a delimiter in scope.
    #[inline]
    pub(super) fn within<T>(
        &mut self,
        delimiter: Option<&Expected>,
        parse: impl FnOnce(&mut Self) -> Res<T>,
    ) -> Res<T> {
        let depth = self.run.delimiters.depth();
        self.bring_in_scope(delimiter);
        let outcome = parse(self);
        self.run.delimiters.truncate(depth);
        outcome
    }

    /// Whether a delimiter in scope or the end of the data is next, so that content here is zero-length.
    #[inline]
    pub(super) fn at_delimiter(&mut self) -> Res<bool> {
        if self.pos == self.end && self.open {
            return Err(self.incomplete());
        }
        let found = self.pos == self.end
            || self
                .run
                .delimiters
                .show(|scope| scope.is_at(self.window(), self.pos));
        self.check_starved()?;
        Ok(found)
    }
}
