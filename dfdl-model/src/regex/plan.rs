//! The plan of a regular expression.

use crate::plan::Cache;

/// A regular expression that is known to be valid.
#[derive(Clone, Copy, Debug)]
pub struct Regex<'p> {
    /// As it is written.
    pub text: &'p str,
    pub dialect: RegexDialect,
    pub cache: &'p Cache,
}
const_struct!(Regex<'_> { text, dialect, cache });

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum RegexDialect {
    /// That of `lengthPattern` and `testPattern` (section 19).
    Java,
    /// That of the pattern facet, which must match a whole value.
    Xsd,
}
const_enum!(RegexDialect { Java, Xsd });
