//! How a component is stored, as far as its length and alignment depend on that (section 13.1).

use crate::diagnostic::Checked;
use crate::plan::*;
use crate::property::{Lookup, Property};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Medium {
    /// A complex element or a group.
    Complex,
    Text(SimpleType),
    HexBinary,
    /// A number or calendar with a digit in each four bits.
    Packed(SimpleType),
    /// An integer, decimal or boolean in base 2, of any length that its type allows.
    BaseTwo(SimpleType),
    /// A float, a count of seconds or milliseconds, or a record descriptor word, of exactly this many bits.
    Word(SimpleType, u64),
    Varint(SimpleType),
}

impl Medium {
    pub(super) fn of(lookup: &mut Lookup<'_, '_>, ty: SimpleType) -> Checked<Self> {
        Ok(match ty {
            SimpleType::String => Self::Text(ty),
            SimpleType::HexBinary => Self::HexBinary,
            _ if lookup.keyword::<Representation>(Property::Representation)?
                == Representation::Text =>
            {
                Self::Text(ty)
            }
            SimpleType::Float => Self::Word(ty, 32),
            SimpleType::Double => Self::Word(ty, 64),
            SimpleType::Boolean => Self::BaseTwo(ty),
            _ if ty.is_calendar() => match lookup.word(Property::BinaryCalendarRep)? {
                "binarySeconds" => Self::Word(ty, 32),
                "binaryMilliseconds" => Self::Word(ty, 64),
                _ => Self::Packed(ty),
            },
            _ => match lookup.keyword(Property::BinaryNumberRep)? {
                BinaryNumberRep::Binary => Self::BaseTwo(ty),
                BinaryNumberRep::Leb128 | BinaryNumberRep::Zigzag => Self::Varint(ty),
                BinaryNumberRep::Rdw => Self::Word(ty, 32),
                BinaryNumberRep::Packed | BinaryNumberRep::Bcd | BinaryNumberRep::Ibm4690 => {
                    Self::Packed(ty)
                }
            },
        })
    }

    pub(super) fn simple_type(self) -> Option<SimpleType> {
        match self {
            Self::Complex => None,
            Self::HexBinary => Some(SimpleType::HexBinary),
            Self::Text(ty)
            | Self::Packed(ty)
            | Self::BaseTwo(ty)
            | Self::Word(ty, _)
            | Self::Varint(ty) => Some(ty),
        }
    }

    /// The length in bits of a binary type that has one of its own (table 19).
    pub(super) fn natural_bits(self) -> Option<u64> {
        match self {
            Self::BaseTwo(SimpleType::Boolean) => Some(32),
            Self::BaseTwo(ty) => ty.bits().map(u64::from),
            Self::Word(_, bits) => Some(bits),
            Self::Complex | Self::Text(_) | Self::HexBinary | Self::Packed(_) | Self::Varint(_) => {
                None
            }
        }
    }

    /// Whether the data shows how long the value is, so that it can be delimited.
    pub(super) fn has_free_length(self) -> bool {
        !matches!(self, Self::BaseTwo(_) | Self::Word(..))
    }
}

impl std::fmt::Display for Medium {
    fn fmt(&self, out: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        match self {
            Self::Complex => out.write_str("a complex element"),
            Self::HexBinary => out.write_str("an xs:hexBinary"),
            Self::Text(ty) => write!(out, "a text xs:{}", ty.word()),
            Self::Packed(ty) => write!(out, "a packed xs:{}", ty.word()),
            Self::BaseTwo(ty) | Self::Word(ty, _) | Self::Varint(ty) => {
                write!(out, "a binary xs:{}", ty.word())
            }
        }
    }
}
