//! What direct code asks of a path, and what it gets back.

use std::borrow::Cow;
use std::cell::Cell;

use dfdl_model::value::Value;

use super::{Step, Stop, defer_if};
use crate::plan::SimpleType;
use crate::reflect::View;

/// How many calculated values may depend on one another in a chain. A cycle ends here.
const CALCULATIONS: u8 = 32;

/// The answer to a [`Question`], or the value of a variable.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Node<'v> {
    Int(i64),
    Bool(bool),
    Str(&'v str),
    Bytes(&'v [u8]),
    /// The element is declared, and does not occur.
    Absent,
    /// What was searched declares no such element.
    Missing,
    /// It needs a length that is not known yet.
    Pending,
    /// Only the general routines can tell.
    Unknown,
}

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
    };
    pub const UNPARSING: Self = Self {
        question: Question::Value,
        fuel: CALCULATIONS,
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
    pub fn is_length(self) -> bool {
        matches!(self.question, Question::ValueBits | Question::ContentBits)
    }

    /// Whether the answer for an element of this size depends on its value.
    #[inline(always)]
    pub fn needs_value(self, size: Size) -> bool {
        self.question == Question::Value
            || self.question == Question::ValueBits && matches!(size, Size::Own | Size::Characters)
    }

    /// How the expression of a calculated value asks in its turn.
    #[inline(always)]
    pub fn deeper(self) -> Step<Self> {
        defer_if(self.fuel <= 1)?;
        Ok(Self {
            fuel: self.fuel - 1,
            ..self
        })
    }

    /// The answer for a simple element that occurs, which `path` goes on from.
    #[inline(always)]
    pub fn of_simple<'v>(self, value: Node<'v>, size: Size, path: &[u64]) -> Node<'v> {
        match (self.question, size, value) {
            _ if !path.is_empty() => Node::Unknown,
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

    /// The answer for the occurrences of an array, which `path` goes on from.
    #[inline(always)]
    pub fn of_array(self, count: usize, path: &[u64]) -> Node<'static> {
        match (count, self.question, path) {
            (0, ..) => Node::Absent,
            (_, Question::Count, []) => Node::Int(count as i64),
            _ => Node::Unknown,
        }
    }
}

impl<'v> Node<'v> {
    #[inline(always)]
    pub fn of_integer(value: impl TryInto<i64>) -> Self {
        value.try_into().map_or(Self::Unknown, Self::Int)
    }

    #[inline(always)]
    pub fn of_view(view: View<'v>) -> Self {
        match view {
            View::Simple(Value::Int(whole)) => Self::of_integer(whole),
            View::Simple(Value::Bool(truth)) => Self::Bool(truth),
            View::Simple(Value::Str(Cow::Borrowed(text))) => Self::Str(text),
            View::Simple(Value::Bytes(Cow::Borrowed(bytes))) => Self::Bytes(bytes),
            _ => Self::Unknown,
        }
    }

    /// The outcome of an expression, kept until something needs it.
    #[inline(always)]
    pub fn of_step(step: Step<Self>) -> Self {
        match step {
            Ok(node) => node,
            Err(Stop::Pending) => Self::Pending,
            Err(_) => Self::Unknown,
        }
    }

    /// This answer, or if no such element occurs here, that of the next place to look.
    #[inline(always)]
    pub fn or(self, next: impl FnOnce() -> Self) -> Self {
        match self {
            Self::Missing | Self::Absent => match next() {
                Self::Missing => self,
                found => found,
            },
            _ => self,
        }
    }

    /// The same, unless it borrows.
    #[inline(always)]
    pub fn detach(self) -> Node<'static> {
        match self {
            Self::Int(whole) => Node::Int(whole),
            Self::Bool(truth) => Node::Bool(truth),
            Self::Absent => Node::Absent,
            Self::Missing => Node::Missing,
            Self::Pending => Node::Pending,
            Self::Str(_) | Self::Bytes(_) | Self::Unknown => Node::Unknown,
        }
    }

    /// The same, if it is a value of type `ty` with no conversion.
    #[inline(always)]
    pub fn typed(self, ty: SimpleType) -> Step<Self> {
        match (self, ty) {
            (Self::Int(whole), _) if ty.is_integer() && ty.holds_int(whole.into()) => Ok(self),
            (Self::Bool(_), SimpleType::Boolean)
            | (Self::Str(_), SimpleType::String)
            | (Self::Bytes(_), SimpleType::HexBinary) => Ok(self),
            _ => Err(self.stop().rarely()),
        }
    }

    #[inline(always)]
    pub(super) fn stop(self) -> Stop {
        if matches!(self, Self::Pending) {
            Stop::Pending
        } else {
            Stop::Defer
        }
    }

    #[inline(always)]
    pub fn int(self) -> Step<i64> {
        if let Self::Int(whole) = self {
            Ok(whole)
        } else {
            Err(self.stop().rarely())
        }
    }

    #[inline(always)]
    pub fn bool(self) -> Step<bool> {
        if let Self::Bool(truth) = self {
            Ok(truth)
        } else {
            Err(self.stop().rarely())
        }
    }

    #[inline(always)]
    pub fn str(self) -> Step<&'v str> {
        if let Self::Str(text) = self {
            Ok(text)
        } else {
            Err(self.stop().rarely())
        }
    }

    #[inline(always)]
    pub fn bytes(self) -> Step<&'v [u8]> {
        if let Self::Bytes(bytes) = self {
            Ok(bytes)
        } else {
            Err(self.stop().rarely())
        }
    }

    /// The answer to [`Question::Count`].
    #[inline(always)]
    pub fn count(self) -> Step<i64> {
        if matches!(self, Self::Absent) {
            Ok(0)
        } else {
            self.int()
        }
    }
}

/// The lengths of the complex members of a sequence, as they are written.
pub struct Measures<const N: usize> {
    /// The bytes of the value and of the content of each.
    lengths: [[Cell<Option<usize>>; 2]; N],
    awaited: Cell<bool>,
}

impl<const N: usize> Measures<N> {
    #[inline(always)]
    pub const fn unknown() -> Self {
        Self {
            lengths: [const { [const { Cell::new(None) }; 2] }; N],
            awaited: Cell::new(false),
        }
    }

    #[inline(always)]
    pub fn record(&self, member: usize, question: Question, bytes: usize) {
        self.lengths[member][usize::from(question == Question::ContentBits)].set(Some(bytes));
    }

    #[inline(always)]
    pub fn bits(&self, member: usize, question: Question) -> Node<'static> {
        match self.lengths[member][usize::from(question == Question::ContentBits)].get() {
            Some(bytes) => Node::Int(8 * bytes as i64),
            None => {
                self.awaited.set(true);
                Node::Pending
            }
        }
    }

    #[inline(always)]
    pub(super) fn were_awaited(&self) -> bool {
        self.awaited.get()
    }
}
