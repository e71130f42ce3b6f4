//! Failures on their way to the cursor. Only those that reach the caller become an `Error`.

use std::borrow::Cow;

/// Why a routine stopped. The facts are noted in the cursor, so that failing costs nothing.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Halt {
    /// A processing error, which a point of uncertainty may suppress.
    Failed,
    /// A schema definition error or an exceeded limit, which nothing suppresses.
    Fatal,
    /// A direct routine met a case that it leaves to the general one.
    Defer,
}

pub type Res<T> = Result<T, Halt>;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum FaultKind {
    Processing,
    Schema,
    Limit,
    /// The answer needs a length or a variable that this pass does not know yet.
    Pending,
}

/// The failure of a routine that has no cursor: a conversion, a codec or an expression.
///
/// Where wrong data can make a branch fail, the message is a constant, so that nothing is
/// allocated. The cursor adds the position, the path and the data.
#[derive(Clone, Debug)]
pub struct Fault {
    pub(crate) kind: FaultKind,
    pub(crate) message: Cow<'static, str>,
}

impl Fault {
    /// A processing error.
    pub fn processing(message: impl Into<Cow<'static, str>>) -> Self {
        Self {
            kind: FaultKind::Processing,
            message: message.into(),
        }
    }

    pub(crate) fn schema(message: impl Into<Cow<'static, str>>) -> Self {
        Self {
            kind: FaultKind::Schema,
            message: message.into(),
        }
    }

    pub(crate) fn limit(message: impl Into<Cow<'static, str>>) -> Self {
        Self {
            kind: FaultKind::Limit,
            message: message.into(),
        }
    }

    pub(crate) fn pending() -> Self {
        Self {
            kind: FaultKind::Pending,
            message: Cow::Borrowed("not known yet"),
        }
    }
}
