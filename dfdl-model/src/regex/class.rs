//! Character classes in brackets.

use super::escape::Item;
use super::parser::{Parsed, Parser};
use super::{CharSet, case, sets};

/// In XML, the controls that it lacks stand at their code plus this.
const CONTROLS_IN_XML: u32 = 0xe000;

impl Parser<'_> {
    /// A class after its `[`.
    pub(super) fn class(&mut self) -> Parsed<CharSet> {
        let negated = self.eat("^");
        let mut set = self.members(self.java)?;
        while self.java && self.eat("&&") {
            if !self.sees("]") {
                set.intersect(&self.members(false)?);
            }
        }
        if negated {
            set.negate();
        }
        if !self.java && self.eat("-[") {
            set.difference(&self.nested(Self::class)?);
        }
        if !self.eat("]") {
            return self.fail("a `]` is missing");
        }
        Ok(set)
    }

    /// Java takes a `]` that comes first for a member.
    fn members(&mut self, mut bracket_is_member: bool) -> Parsed<CharSet> {
        let operator = if self.java { "&&" } else { "-[" };
        let mut set = CharSet::empty();
        while (bracket_is_member || !self.sees("]")) && !self.sees(operator) {
            bracket_is_member = false;
            let member = if self.java && self.eat("[") {
                self.nested(Self::class)?
            } else {
                self.member()?
            };
            set.union(&member);
        }
        Ok(set)
    }

    fn member(&mut self) -> Parsed<CharSet> {
        let first = match self.item()? {
            Item::Code(first) => first,
            Item::Set(set) => return Ok(set),
        };
        if self.sees("-]") || self.sees("-[") || !self.eat("-") {
            return Ok(self.range(first, first));
        }
        match self.item()? {
            Item::Code(last) if first <= last => Ok(self.range(first, last)),
            Item::Code(_) => self.fail("a range runs backwards"),
            Item::Set(_) => self.fail("a range must end with one character"),
        }
    }

    fn item(&mut self) -> Parsed<Item> {
        if self.eat("\\") {
            return self.escaped_item();
        }
        match self.take() {
            Some(character) => Ok(Item::Code(character.into())),
            None => self.fail("a `]` is missing"),
        }
    }

    /// The characters that match a range of codes.
    pub(super) fn range(&self, first: u32, last: u32) -> CharSet {
        let mut set = sets::range(first, last);
        // A schema is XML too, so a facet can name those controls in no other way.
        if !self.java && (CONTROLS_IN_XML..CONTROLS_IN_XML + 0x20).contains(&first) {
            set.union(&sets::range(
                first - CONTROLS_IN_XML,
                (last - CONTROLS_IN_XML).min(0x1f),
            ));
        }
        if self.flags.ignore_case {
            return case::in_any_case(set);
        }
        set
    }
}
