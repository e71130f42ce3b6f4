//! What a path or a variable gives.

use std::borrow::Cow;

use dfdl_model::value::Value;

use super::{Step, Stop, short};
use crate::plan::SimpleType;
use crate::state::view::View;
use crate::value::native::ToValue;

/// The answer to a [`Question`](super::Question), or the value of a variable.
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
            Self::Str(text) => Value::Str(short(text)?.into()),
            Self::Bytes(bytes) => Value::Bytes(short(bytes)?.into()),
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

    /// The answer to a question for the count.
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
