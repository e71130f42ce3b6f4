//! The plan of a number.

use crate::plan::{BinaryFloatRep, Encoding, Prop};
use crate::property::keywords::keywords;

keywords! {
    RoundingMode {
        Ceiling = "roundCeiling", Floor = "roundFloor", Down = "roundDown", Up = "roundUp",
        HalfEven = "roundHalfEven", HalfDown = "roundHalfDown", HalfUp = "roundHalfUp",
        Unnecessary = "roundUnnecessary",
    }
    ZonedSignStyle {
        Standard = "asciiStandard", TranslatedEbcdic = "asciiTranslatedEBCDIC",
        CaRealia = "asciiCARealiaModified", Tandem = "asciiTandemModified",
    }
}

#[derive(Clone, Copy, Debug)]
pub enum TextNumber<'p> {
    Standard(StandardNumber<'p>),
    Zoned(ZonedNumber<'p>),
    /// Unsigned digits in base 2, 8 or 16, and whether letters are written in upper case.
    Radix(u32, bool),
}
const_enum!(TextNumber<'_> { Standard(number), Zoned(number), Radix(base, is_upper) });

#[derive(Clone, Copy, Debug)]
pub struct StandardNumber<'p> {
    /// `textNumberPattern`, for messages.
    pub written: &'p str,
    pub pattern: &'p NumberPattern<'p>,
    pub symbols: &'p NumberSymbols<'p>,
    pub strict: bool,
    pub signed: bool,
    pub plain: Option<PlainNumber>,
    /// For a number that is not plain, how its digits are plain between its prefix and its suffix,
    /// after any virtual point is applied and while the decimal separator is the point.
    pub affixed: Option<PlainNumber>,
}
const_struct!(StandardNumber<'_> { written, pattern, symbols, strict, signed, plain, affixed });

/// `textNumberPattern`, with the rounding that applies (section 13.6.1.1).
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct NumberPattern<'p> {
    /// The prefix and the suffix.
    pub positive: (&'p str, &'p str),
    pub negative: (&'p str, &'p str),
    pub digits: DigitLayout,
    /// The primary and the secondary size.
    pub grouping: Option<(u16, u16)>,
    /// Whether the decimal separator is written even with no digit after it.
    pub always_point: bool,
    pub exponent: Option<ExponentLayout>,
    pub pad: Option<PatternPad>,
}
const_struct!(NumberPattern<'_> { positive, negative, digits, grouping, always_point, exponent, pad });

/// Which digits are written.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct DigitLayout {
    /// With `V` or `P`, the data is the value times ten to this power, and has no decimal
    /// separator. The other fields describe that product.
    pub virtual_scale: Option<i32>,
    pub min_integer: u16,
    pub precision: DigitPrecision,
    pub rounding: RoundingMode,
    /// The rounding increment, unscaled and with its scale.
    pub increment: Option<(u64, i32)>,
}
const_struct!(DigitLayout {
    virtual_scale,
    min_integer,
    precision,
    rounding,
    increment
});

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum DigitPrecision {
    /// Every digit of the value, with a decimal's trailing zeros.
    All,
    Fraction {
        min: u16,
        max: u16,
    },
    Significant {
        min: u16,
        max: u16,
    },
}
const_enum!(DigitPrecision { All, Fraction { min, max }, Significant { min, max } });

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct ExponentLayout {
    /// The exponent is a multiple of this. Where it is 1, the mantissa has `min_integer` digits
    /// before its point.
    pub interval: u16,
    pub min_digits: u16,
    pub plus: bool,
}
const_struct!(ExponentLayout {
    interval,
    min_digits,
    plus
});

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct PatternPad {
    pub character: char,
    pub position: PadPosition,
    /// In UTF-16 code units.
    pub width: u16,
}
const_struct!(PatternPad {
    character,
    position,
    width
});

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum PadPosition {
    BeforePrefix,
    AfterPrefix,
    BeforeSuffix,
    AfterSuffix,
}
const_enum!(PadPosition {
    BeforePrefix,
    AfterPrefix,
    BeforeSuffix,
    AfterSuffix
});

impl PadPosition {
    /// Whether the padding comes before the digits.
    pub fn is_leading(self) -> bool {
        matches!(self, Self::BeforePrefix | Self::AfterPrefix)
    }
}

/// The marks and words of a standard number, with entities replaced. What does not apply is empty.
#[derive(Clone, Copy, Debug)]
pub struct NumberSymbols<'p> {
    /// Each character is a decimal separator, and the first is written.
    pub decimal: Prop<'p, &'p str>,
    pub grouping: Prop<'p, &'p str>,
    pub exponent: Prop<'p, &'p str>,
    pub infinity: &'p str,
    pub nan: &'p str,
    pub zero: &'p [&'p [ZeroPart<'p>]],
    pub ignore_case: bool,
}
const_struct!(NumberSymbols<'_> { decimal, grouping, exponent, infinity, nan, zero, ignore_case });

/// A part of one `textStandardZeroRep`.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum ZeroPart<'p> {
    Text(&'p str),
    /// `%WSP;`
    Space,
    /// Whitespace of any length, even none.
    MoreSpace,
}
const_enum!(ZeroPart<'_> { Text(text), Space, MoreSpace });

/// A standard number for which an optional `-`, digits and an optional `.` mean what they seem to.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct PlainNumber {
    pub signed: bool,
    pub min_integer: u8,
    /// More integer digits than these need a grouping separator.
    pub max_integer: u8,
    pub min_fraction: u8,
    /// More fraction digits than these need rounding.
    pub max_fraction: u8,
    /// Whether a decimal keeps its trailing zeros.
    pub keeps_scale: bool,
    /// Whether zero is written as a `textStandardZeroRep`.
    pub zero_rep: bool,
}
const_struct!(PlainNumber {
    signed,
    min_integer,
    max_integer,
    min_fraction,
    max_fraction,
    keeps_scale,
    zero_rep
});

#[derive(Clone, Copy, Debug)]
pub struct ZonedNumber<'p> {
    pub digits: DigitLayout,
    /// The digit that may carry a sign.
    pub sign: Option<SignPosition>,
    pub signed: bool,
    pub encoding: Prop<'p, Encoding>,
    /// For encodings other than EBCDIC.
    pub style: Option<ZonedSignStyle>,
}
const_struct!(ZonedNumber<'_> { digits, sign, signed, encoding, style });

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum SignPosition {
    Leading,
    Trailing,
}
const_enum!(SignPosition { Leading, Trailing });

/// A zoned number as bytes.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct ZonedBytes {
    /// `None` for EBCDIC.
    pub style: Option<ZonedSignStyle>,
    pub sign: Option<SignPosition>,
    pub signed: bool,
    /// How many of the digits follow the virtual point.
    pub scale: i32,
    pub min_digits: u16,
}
const_struct!(ZonedBytes {
    style,
    sign,
    signed,
    scale,
    min_digits
});

/// `scale` is `binaryDecimalVirtualPoint`, or 0 for an integer type.
#[derive(Clone, Copy, Debug)]
pub enum BinaryNumber<'p> {
    Base2 {
        signed: bool,
        scale: i32,
    },
    Packed {
        format: PackedFormat,
        signed: bool,
        scale: i32,
    },
    Float(Prop<'p, BinaryFloatRep>),
    Varint(Varint),
    /// A record descriptor word: 16 bits of length, big-endian, and 16 that are zero.
    RecordDescriptor,
}
const_enum!(BinaryNumber<'_> { Base2 { signed, scale }, Packed { format, signed, scale }, Float(rep), Varint(form), RecordDescriptor });

/// An integer in groups of seven bits, the least significant first (LEB128).
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Varint {
    Unsigned,
    /// In two's complement.
    Signed,
    /// With the sign in the lowest bit, as in Protocol Buffers and Avro.
    Zigzag,
}
const_enum!(Varint {
    Unsigned,
    Signed,
    Zigzag
});

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum PackedFormat {
    /// IBM 390, with a last nibble for the sign.
    Packed(SignCodes),
    Bcd,
    Ibm4690,
}
const_enum!(PackedFormat { Packed(codes), Bcd, Ibm4690 });

/// `binaryPackedSignCodes` and `binaryNumberCheckPolicy`. The unsigned code is always F.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct SignCodes {
    pub positive: u8,
    pub negative: u8,
    pub zero: u8,
    pub strict: bool,
}
const_struct!(SignCodes {
    positive,
    negative,
    zero,
    strict
});
