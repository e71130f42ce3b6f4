//! What direct code asks of a path, and what it gets back.

use std::borrow::Cow;
use std::cell::Cell;

use dfdl_model::value::Value;

use super::{Path, Step, Stop, defer_if, known};
use crate::plan::SimpleType;
use crate::reflect::{ToValue, View};

/// How many calculated values may depend on one another in a chain. A cycle ends here.
const CALCULATIONS: u8 = 32;

/// The answer to a [`Question`], or the value of a variable.
// With every payload on a word, copying one never loads across several stores.
#[derive(Clone, Copy)]
#[repr(usize)]
pub enum Node<'v> {
    Int(i64),
    Bool(bool),
    Str(&'v str),
    Bytes(&'v [u8]),
    /// A value of any other type.
    Other(&'v dyn Stored),
    /// The element is declared, and does not occur.
    Absent,
    /// What was searched declares no such element.
    Missing,
    /// The path goes back down into the element that is being processed.
    Open,
    /// It needs a length or a variable that is not known yet.
    Pending,
    /// Only the general routines can tell.
    Unknown,
}

pub trait Stored {
    fn value(&self) -> Value<'_>;
}

impl<T: ToValue> Stored for T {
    fn value(&self) -> Value<'_> {
        self.to_value()
    }
}

impl Stored for Value<'_> {
    fn value(&self) -> Value<'_> {
        self.reborrow()
    }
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
        Ok(Self {
            indexed,
            index,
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

    #[inline(always)]
    pub fn of_value(value: &'v Value<'_>) -> Self {
        match value {
            Value::Int(whole) => Self::of_integer(*whole),
            Value::Bool(truth) => Self::Bool(*truth),
            Value::Str(text) => Self::Str(text),
            Value::Bytes(bytes) => Self::Bytes(bytes),
            other => Self::Other(other),
        }
    }

    #[inline]
    pub fn value(self) -> Step<Value<'v>> {
        Ok(match self {
            Self::Int(whole) => Value::Int(whole.into()),
            Self::Bool(truth) => Value::Bool(truth),
            Self::Str(text) => Value::Str(text.into()),
            Self::Bytes(bytes) => Value::Bytes(bytes.into()),
            Self::Other(stored) => stored.value(),
            _ => return Err(self.stop().rarely()),
        })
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
            _ => Node::Unknown,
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
            (Self::Other(stored), _) if has_type(stored, ty) => Ok(self),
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

#[cold]
fn has_type(stored: &dyn Stored, ty: SimpleType) -> bool {
    dfdl_model::expression::evaluate::has_type(&stored.value(), ty)
}

/// The lengths of the complex members of a sequence, as they are written.
pub struct Measures<const N: usize> {
    /// The bits of the value and of the content of each.
    lengths: [[Cell<Option<u64>>; 2]; N],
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
    pub fn record(&self, member: usize, question: Question, bits: u64) {
        self.lengths[member][usize::from(question == Question::ContentBits)].set(Some(bits));
    }

    #[inline(always)]
    pub fn bits(&self, member: usize, question: Question) -> Node<'static> {
        match self.lengths[member][usize::from(question == Question::ContentBits)].get() {
            Some(bits) => Node::Int(bits as i64),
            None => {
                self.awaited.set(true);
                Node::Pending
            }
        }
    }

    #[inline(always)]
    pub fn were_awaited(&self) -> bool {
        self.awaited.get()
    }
}
