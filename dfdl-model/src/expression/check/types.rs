//! Static types.

use std::fmt;
use std::ops::BitOr;

use crate::expression::ElementType;
use crate::property::keywords::Keyword;
use crate::value::SimpleType;

/// The types that a term can have, over its branches and its contexts of use.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Types(u32);

impl Types {
    /// Of a term that has no value, or whose mistake is already reported.
    pub const NONE: Self = Self(0);
    pub const COMPLEX: Self = Self(1 << 30);
    pub const UNKNOWN: Self = Self(1 << 31);

    pub fn has(self, other: Self) -> bool {
        self.0 & other.0 != 0
    }

    pub fn simple(self) -> impl Iterator<Item = SimpleType> {
        let words = SimpleType::WORDS.iter().enumerate();
        let present = words.filter(move |(bit, _)| self.0 >> bit & 1 == 1);
        present.filter_map(|(_, word)| SimpleType::from_word(word))
    }

    /// The one type that it is known to have.
    pub fn only(self) -> Option<SimpleType> {
        self.simple().next().filter(|&ty| self == ty.into())
    }

    /// Whether nothing can be said against it.
    pub fn is_open(self) -> bool {
        self == Self::NONE || self.has(Self::UNKNOWN)
    }

    /// Those of its types that are complex, or that `accept` refuses.
    pub fn refused(self, accept: impl Fn(SimpleType) -> bool) -> Self {
        let refused = self.simple().filter(|&ty| !accept(ty));
        refused.fold(Self(self.0 & Self::COMPLEX.0), |all, ty| all | ty.into())
    }

    /// The type to which XPath promotes all these numbers, at least `floor`.
    pub fn promoted(self, floor: SimpleType) -> Self {
        use SimpleType::{Decimal, Double, Float};
        let widest = [Double, Float, Decimal]
            .into_iter()
            .find(|&ty| self.has(ty.into()));
        match self.has(Self::UNKNOWN) {
            true => Self::UNKNOWN,
            false => widest.unwrap_or(floor).into(),
        }
    }
}

impl From<SimpleType> for Types {
    fn from(ty: SimpleType) -> Self {
        Self(1 << ty as u32)
    }
}

impl From<ElementType> for Types {
    fn from(ty: ElementType) -> Self {
        match ty {
            ElementType::Simple(ty) => ty.into(),
            ElementType::Complex => Self::COMPLEX,
            ElementType::Unknown => Self::UNKNOWN,
        }
    }
}

impl BitOr for Types {
    type Output = Self;

    fn bitor(self, other: Self) -> Self {
        Self(self.0 | other.0)
    }
}

impl fmt::Display for Types {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let simple = self.simple().map(|ty| format!("an {ty}"));
        let complex = self
            .has(Self::COMPLEX)
            .then(|| "a complex element".to_owned());
        out.write_str(&simple.chain(complex).collect::<Vec<_>>().join(" or "))
    }
}
