//! What follows a backslash.

use super::parser::{Parsed, Parser};
use super::{Anchor, CharSet, Node, sets};

/// What may stand both within brackets and outside them.
pub(super) enum Item {
    /// Not a `char`, because a range may end in a surrogate.
    Code(u32),
    Set(CharSet),
}

impl Parser<'_> {
    pub(super) fn escaped_atom(&mut self) -> Parsed<Node> {
        let before = self.rest;
        Ok(match self.take().filter(|_| self.java) {
            Some('A' | 'G') => Node::Anchor(Anchor::Start),
            Some('z') => Node::Anchor(Anchor::End),
            Some('Z') => Node::Anchor(Anchor::LastLineEnd),
            Some('b') => Node::Anchor(Anchor::WordBoundary),
            Some('B') => Node::Anchor(Anchor::NotWordBoundary),
            Some('R') => {
                let pair = Node::Sequence(vec![self.literal(0x0d), self.literal(0x0a)]);
                Node::Either(vec![pair, Node::Set(sets::described(sets::VERTICAL_SPACE))])
            }
            Some('k') => self.named_reference()?,
            Some(digit @ '1'..='9') => self.numbered_reference(digit),
            _ => {
                self.rest = before;
                match self.escaped_item()? {
                    Item::Code(code) => self.literal(code),
                    Item::Set(set) => Node::Set(set),
                }
            }
        })
    }

    fn reference(&self, number: usize) -> Node {
        Node::BackReference {
            number,
            ignore_case: self.flags.ignore_case,
        }
    }

    fn named_reference(&mut self) -> Parsed<Node> {
        let name = if self.eat("<") {
            self.take_until('>')?
        } else {
            ""
        };
        match self
            .groups
            .iter()
            .position(|&group| group == name && !name.is_empty())
        {
            Some(index) => Ok(self.reference(index + 1)),
            None => self.fail("`\\k` names no group before it"),
        }
    }

    /// Takes further digits for as long as there is such a group.
    fn numbered_reference(&mut self, first: char) -> Node {
        let mut number = first as usize - '0' as usize;
        while let Some(digit) = self.next_digit(10)
            && number * 10 + digit as usize <= self.groups.len()
        {
            number = number * 10 + digit as usize;
            self.take();
        }
        self.reference(number)
    }

    fn next_digit(&self, radix: u32) -> Option<u32> {
        self.rest.chars().next()?.to_digit(radix)
    }

    pub(super) fn escaped_item(&mut self) -> Parsed<Item> {
        let Some(letter) = self.take() else {
            return self.fail("it ends with a backslash");
        };
        if let Some(set) = self.named_set(letter.to_ascii_lowercase())? {
            return Ok(Item::Set(if letter.is_ascii_uppercase() {
                sets::negated(set)
            } else {
                set
            }));
        }
        Ok(Item::Code(match (letter, self.java) {
            ('t', _) => 0x09,
            ('n', _) => 0x0a,
            ('r', _) => 0x0d,
            ('a', true) => 0x07,
            ('f', true) => 0x0c,
            ('e', true) => 0x1b,
            ('0', true) => self.octal()?,
            ('x', true) if self.eat("{") => {
                let digits = self.take_until('}')?;
                self.hexadecimal(digits)?
            }
            ('x', true) => self.fixed_hexadecimal(2)?,
            ('u', true) => self.utf16()?,
            ('c', true) => match self.take() {
                Some(control) => u32::from(control) ^ 0x40,
                None => return self.fail("it ends before the letter of a control character"),
            },
            ('N' | 'X' | 'U', true) => return self.not_portable(&format!("\\{letter}")),
            _ if !letter.is_ascii_alphanumeric() => letter.into(),
            (_, true) => return self.fail(&format!("`\\{letter}` has no meaning here")),
            (_, false) => {
                return self.fail(&format!("`\\{letter}` has no meaning in a pattern facet"));
            }
        }))
    }

    fn named_set(&mut self, letter: char) -> Parsed<Option<CharSet>> {
        Ok(Some(sets::described(match (letter, self.java) {
            ('p', _) => return self.property().map(Some),
            ('d', _) => r"\d",
            ('s', true) => r"\s",
            ('s', false) => r"[ \t\n\r]",
            ('w', true) => {
                self.has_word_class = true;
                r"\w"
            }
            ('w', false) => r"[^\pP\pZ\pC]",
            ('h', true) => r"[\t\p{Zs}\x{180e}]",
            ('v', true) => sets::VERTICAL_SPACE,
            ('i', false) => sets::NAME_START,
            ('c', false) => sets::NAME_PART,
            _ => return Ok(None),
        })))
    }

    fn property(&mut self) -> Parsed<CharSet> {
        let name = if self.eat("{") {
            self.take_until('}')?.to_owned()
        } else {
            self.take().into_iter().collect()
        };
        match if self.java {
            sets::java_property(&name, self.flags.ignore_case)
        } else {
            sets::xsd_property(&name)
        } {
            Some(set) => Ok(set),
            None => self.fail(&format!("`{name}` is not a known character property")),
        }
    }

    fn octal(&mut self) -> Parsed<u32> {
        let mut code = None;
        for _ in 0..3 {
            match self
                .next_digit(8)
                .map(|digit| code.unwrap_or(0) * 8 + digit)
            {
                Some(longer @ ..=0xff) => code = Some(longer),
                _ => break,
            }
            self.take();
        }
        code.map_or_else(|| self.fail("octal digits must follow `\\0`"), Ok)
    }

    fn hexadecimal(&self, digits: &str) -> Parsed<u32> {
        match u32::from_str_radix(digits, 16) {
            Ok(code @ ..=0x10_ffff) if !digits.starts_with('+') => Ok(code),
            _ => self.fail("expected the hexadecimal code of a character"),
        }
    }

    fn fixed_hexadecimal(&mut self, length: usize) -> Parsed<u32> {
        let (digits, rest) = self
            .rest
            .split_at_checked(length)
            .unwrap_or(("", self.rest));
        self.rest = rest;
        self.hexadecimal(digits)
    }

    /// Two escapes that spell a surrogate pair are one character.
    fn utf16(&mut self) -> Parsed<u32> {
        let high = self.fixed_hexadecimal(4)?;
        let before = self.rest;
        if (0xd800..0xdc00).contains(&high)
            && self.eat("\\u")
            && let Ok(low @ 0xdc00..=0xdfff) = self.fixed_hexadecimal(4)
        {
            return Ok(0x1_0000 + ((high & 0x3ff) << 10 | low & 0x3ff));
        }
        self.rest = before;
        Ok(high)
    }
}
