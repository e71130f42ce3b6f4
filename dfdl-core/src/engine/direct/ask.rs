//! What direct code asks of a path.

use super::Node;
use super::{Path, Step, defer_if, known};

/// How many calculated values may depend on one another in a chain. A cycle ends here.
const CALCULATIONS: u8 = 32;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Question {
    Value,
    Count,
    ValueBits,
    ContentBits,
}

#[derive(Clone, Copy)]
pub struct Ask {
    pub question: Question,
    /// How many more calculated values may be computed. It is 0 only when parsing.
    fuel: u8,
    /// The steps with a predicate that is yet to be applied, with the lowest bit for the last.
    indexed: u8,
    /// What those predicates are. Where it is not 1, there is only one.
    index: u32,
}

/// How long the value of a simple element is in the data.
#[derive(Clone, Copy)]
pub enum Size {
    Bits(i64),
    /// As long as its bytes, or its text in UTF-8.
    Own,
    /// One byte for each character.
    Characters,
    Unknown,
}

impl Ask {
    pub const PARSING: Self = Self {
        question: Question::Value,
        fuel: 0,
        indexed: 0,
        index: 1,
    };
    pub const UNPARSING: Self = Self {
        fuel: CALCULATIONS,
        ..Self::PARSING
    };

    #[inline(always)]
    pub const fn about(self, question: Question) -> Self {
        Self { question, ..self }
    }

    #[inline(always)]
    pub const fn is_unparsing(self) -> bool {
        self.fuel > 0
    }

    #[inline(always)]
    pub fn indexing(self, indexed: u8, index: i64) -> Step<Self> {
        let index = known(index.try_into().ok().filter(|&index| index > 0))?;
        // A chain through an array is left to the general routines, which keep what they calculate.
        Ok(Self {
            indexed,
            index,
            fuel: self.fuel.div_ceil(4),
            ..self
        })
    }

    pub(super) fn is_indexed(self) -> bool {
        self.indexed != 0
    }

    /// Whether any predicate that is left holds for an element that occurs once.
    #[inline(always)]
    fn is_settled(self) -> bool {
        self.index == 1
    }

    /// Whether it asks for a length of the element that the path starts with.
    #[inline(always)]
    pub fn is_length_of(self, path: impl Path) -> bool {
        matches!(self.question, Question::ValueBits | Question::ContentBits)
            && path.steps() == 1
            && self.is_settled()
    }

    /// Whether the answer for an element of this size depends on its value.
    #[inline(always)]
    pub fn needs_value(self, size: Size) -> bool {
        self.question == Question::Value
            || self.question == Question::ValueBits && matches!(size, Size::Own | Size::Characters)
    }

    /// The same when unparsing, but a calculated value has no answer.
    #[inline(always)]
    pub const fn for_stored(self) -> Self {
        Self { fuel: 1, ..self }
    }

    /// How the expression of a calculated value asks in its turn.
    #[inline(always)]
    pub fn deeper(self) -> Step<Self> {
        defer_if(self.fuel <= 1)?;
        Ok(Self {
            fuel: self.fuel - 1,
            ..Self::PARSING
        })
    }

    /// The answer for a simple element that occurs, which `path` starts with.
    #[inline(always)]
    pub fn of_simple<'v>(self, value: Node<'v>, size: Size, path: impl Path) -> Node<'v> {
        match (self.question, size, value) {
            _ if path.steps() != 1 || !self.is_settled() => Node::Unknown,
            (Question::Value, ..) => value,
            (Question::Count, ..) => Node::Int(1),
            (_, Size::Bits(bits), _) => Node::Int(bits),
            _ if !self.is_unparsing() => Node::Unknown,
            (Question::ValueBits, Size::Own, Node::Bytes(bytes)) => {
                Node::Int(8 * bytes.len() as i64)
            }
            (Question::ValueBits, Size::Own, Node::Str(text)) => Node::Int(8 * text.len() as i64),
            (Question::ValueBits, Size::Characters, Node::Str(text)) if text.is_ascii() => {
                Node::Int(8 * text.len() as i64)
            }
            _ => Node::Unknown,
        }
    }

    /// The answer for a complex element that occurs, where the path ends.
    #[inline(always)]
    pub(super) fn of_complex(self) -> Node<'static> {
        match self.question {
            Question::Count if self.is_settled() => Node::Int(1),
            _ => Node::Unknown,
        }
    }

    /// Which of so many occurrences a path of so many steps goes on in, counted from 0, and what is left
    /// to ask. Or else the answer. Unless the element `is_array`, it needs no predicate.
    #[inline]
    pub fn select(
        self,
        count: usize,
        is_array: bool,
        steps: usize,
    ) -> Result<(usize, Self), Node<'static>> {
        let step = 1_u8.unbounded_shl((steps as u32).wrapping_sub(1));
        let is_count = self.question == Question::Count && steps == 1 && self.is_settled();
        match self.indexed & step != 0 {
            true if self.index as usize <= count => {
                let indexed = self.indexed & !step;
                Ok((
                    self.index as usize - 1,
                    Self {
                        indexed,
                        index: 1,
                        ..self
                    },
                ))
            }
            true => Err(Node::Absent),
            false if count == 0 => Err(Node::Absent),
            false if is_count => Err(Node::Int(count as i64)),
            false if count == 1 && !is_array => Ok((0, self)),
            false => Err(Node::Unknown),
        }
    }
}
