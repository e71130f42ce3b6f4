//! Why an expression has no value.

use std::borrow::Cow;

pub type Outcome<T> = Result<T, Failure>;

/// Where wrong data is the cause, the message is a constant, so that a failed branch allocates nothing.
#[derive(Clone, Debug)]
pub struct Failure {
    pub kind: FailureKind,
    pub message: Cow<'static, str>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum FailureKind {
    Processing,
    /// A processing error that the schema asks for, with `fn:error`.
    Raised,
    Schema,
    Limit,
    /// The value depends on something that is not known yet.
    Pending,
}

impl Failure {
    pub fn new(kind: FailureKind, message: impl Into<Cow<'static, str>>) -> Self {
        Self {
            kind,
            message: message.into(),
        }
    }

    pub fn processing(message: impl Into<Cow<'static, str>>) -> Self {
        Self::new(FailureKind::Processing, message)
    }

    #[cold]
    pub fn schema(message: impl Into<Cow<'static, str>>) -> Self {
        Self::new(FailureKind::Schema, message)
    }
}
