//! Facts about the simple types, and their derivation (section 5.1).

use std::fmt;

use num_bigint::Sign;

use super::{SimpleType, Value};
use crate::property::keywords::Keyword;

impl SimpleType {
    /// `xs:integer` or a type derived from it.
    #[inline]
    pub const fn is_integer(self) -> bool {
        self.is_sized_integer() || matches!(self, Self::Integer | Self::NonNegativeInteger)
    }

    /// An integer type of 8, 16, 32 or 64 bits.
    #[inline]
    pub const fn is_sized_integer(self) -> bool {
        !self.is_float() && self.bits().is_some()
    }

    /// `xs:float` or `xs:double`.
    #[inline]
    pub const fn is_float(self) -> bool {
        matches!(self, Self::Float | Self::Double)
    }

    /// An integer type, `xs:decimal`, `xs:float` or `xs:double`.
    #[inline]
    pub const fn is_numeric(self) -> bool {
        self.is_integer() || self.is_float() || matches!(self, Self::Decimal)
    }

    /// A numeric type that has negative values.
    #[inline]
    pub const fn is_signed(self) -> bool {
        use SimpleType::*;
        matches!(
            self,
            Float | Double | Decimal | Integer | Long | Int | Short | Byte
        )
    }

    /// `xs:dateTime`, `xs:date` or `xs:time`.
    #[inline]
    pub const fn is_calendar(self) -> bool {
        matches!(self, Self::DateTime | Self::Date | Self::Time)
    }

    /// The width of a sized integer or a float.
    #[inline]
    pub const fn bits(self) -> Option<u32> {
        match self {
            Self::Byte | Self::UnsignedByte => Some(8),
            Self::Short | Self::UnsignedShort => Some(16),
            Self::Int | Self::UnsignedInt | Self::Float => Some(32),
            Self::Long | Self::UnsignedLong | Self::Double => Some(64),
            _ => None,
        }
    }

    /// The least and greatest values of a sized integer type.
    #[inline]
    pub const fn range(self) -> Option<(i128, i128)> {
        match self.bits() {
            Some(_) if self.is_float() => None,
            Some(bits) if self.is_signed() => Some((-(1 << (bits - 1)), (1 << (bits - 1)) - 1)),
            Some(bits) => Some((0, (1 << bits) - 1)),
            None => None,
        }
    }

    /// Whether an integer is within the range of this numeric type.
    #[inline]
    pub const fn holds_int(self, value: i128) -> bool {
        match self {
            Self::Byte => value as i8 as i128 == value,
            Self::Short => value as i16 as i128 == value,
            Self::Int => value as i32 as i128 == value,
            Self::Long => value as i64 as i128 == value,
            Self::UnsignedByte => value as u8 as i128 == value,
            Self::UnsignedShort => value as u16 as i128 == value,
            Self::UnsignedInt => value as u32 as i128 == value,
            Self::UnsignedLong => value as u64 as i128 == value,
            _ => value >= 0 || self.is_signed(),
        }
    }

    /// Whether the value is an `Int` or a `BigInt` within the range of this numeric type.
    #[inline]
    pub fn holds_integer(self, value: &Value<'_>) -> bool {
        match value {
            Value::Int(value) => self.holds_int(*value),
            Value::BigInt(value) => {
                !self.is_sized_integer() && (self.is_signed() || value.sign() != Sign::Minus)
            }
            _ => false,
        }
    }

    /// What to say of a number that this type cannot hold.
    pub const fn range_message(self) -> &'static str {
        match self {
            Self::Byte => "the number is out of range for xs:byte (-128 to 127)",
            Self::Short => "the number is out of range for xs:short (-32768 to 32767)",
            Self::Int => "the number is out of range for xs:int (32 bits, signed)",
            Self::Long => "the number is out of range for xs:long (64 bits, signed)",
            Self::UnsignedByte => "the number is out of range for xs:unsignedByte (0 to 255)",
            Self::UnsignedShort => "the number is out of range for xs:unsignedShort (0 to 65535)",
            Self::UnsignedInt => {
                "the number is out of range for xs:unsignedInt (32 bits, unsigned)"
            }
            Self::UnsignedLong => {
                "the number is out of range for xs:unsignedLong (64 bits, unsigned)"
            }
            Self::NonNegativeInteger => {
                "a negative number is out of range for xs:nonNegativeInteger"
            }
            Self::Float => "the number is out of range for xs:float",
            Self::Double => "the number is out of range for xs:double",
            _ => "the number is out of range for its type",
        }
    }

    /// The type that this one restricts, unless it is primitive.
    pub const fn base(self) -> Option<Self> {
        Some(match self {
            Self::Integer => Self::Decimal,
            Self::Long | Self::NonNegativeInteger => Self::Integer,
            Self::Int => Self::Long,
            Self::Short => Self::Int,
            Self::Byte => Self::Short,
            Self::UnsignedLong => Self::NonNegativeInteger,
            Self::UnsignedInt => Self::UnsignedLong,
            Self::UnsignedShort => Self::UnsignedInt,
            Self::UnsignedByte => Self::UnsignedShort,
            _ => return None,
        })
    }

    /// Whether this is `ancestor` or is derived from it.
    pub fn derives_from(self, ancestor: Self) -> bool {
        std::iter::successors(Some(self), |ty| ty.base()).any(|ty| ty == ancestor)
    }
}

/// The name with its usual prefix: `xs:int`.
impl fmt::Display for SimpleType {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "xs:{}", self.word())
    }
}
