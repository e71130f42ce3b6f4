//! The built-in functions (section 18.5) and their signatures.

/// A built-in function, or an operator that [`super::plan::Term`] has no variant for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Function {
    /// Condition, then and else.
    If,
    /// Two or more operands.
    And,
    /// Two or more operands.
    Or,
    Negate,
    Not,
    Exists,
    Empty,
    Count,
    OccursIndex,
    /// A path and the units as a string.
    ValueLength,
    ContentLength,
    CheckConstraints,
}
const_enum!(Function { If, And, Or, Negate, Not, Exists, Empty, Count, OccursIndex, ValueLength, ContentLength, CheckConstraints });
