//! The values of enumerated properties.

/// An enumerated property value, with the spellings of the standard.
pub trait Keyword: Copy + 'static {
    /// Every spelling, in the order of the variants.
    const WORDS: &'static [&'static str];

    fn from_word(word: &str) -> Option<Self>;

    fn word(self) -> &'static str;
}

macro_rules! keywords {
    ($($name:ident { $($variant:ident = $word:literal),* $(,)? })*) => {$(
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        pub enum $name { $($variant),* }

        impl $crate::property::keywords::Keyword for $name {
            const WORDS: &'static [&'static str] = &[$($word),*];

            fn from_word(word: &str) -> Option<Self> {
                match word {
                    $($word => Some(Self::$variant),)*
                    _ => None,
                }
            }

            fn word(self) -> &'static str {
                Self::WORDS[self as usize]
            }
        }

        const_enum!($name { $($variant),* });
    )*};
}
pub(crate) use keywords;

keywords! {
    BitOrder { MostSignificantBitFirst = "mostSignificantBitFirst", LeastSignificantBitFirst = "leastSignificantBitFirst" }
    ByteOrder { BigEndian = "bigEndian", LittleEndian = "littleEndian" }
    LengthUnits { Bits = "bits", Bytes = "bytes", Characters = "characters" }
    EncodingErrorPolicy { Error = "error", Replace = "replace" }
    Utf16Width { Fixed = "fixed", Variable = "variable" }
    DelimiterPolicy { None = "none", Initiator = "initiator", Terminator = "terminator", Both = "both" }
    EmptyElementParsePolicy { TreatAsEmpty = "treatAsEmpty", TreatAsAbsent = "treatAsAbsent" }
    Justification { Left = "left", Right = "right", Center = "center" }
    EscapeCharacterPolicy { All = "all", Delimiters = "delimiters" }
    GenerateEscapeBlock { Always = "always", WhenNeeded = "whenNeeded" }
    SeparatorPosition { Infix = "infix", Prefix = "prefix", Postfix = "postfix" }
    SeparatorSuppressionPolicy { Never = "never", TrailingEmptyStrict = "trailingEmptyStrict", TrailingEmpty = "trailingEmpty", AnyEmpty = "anyEmpty" }
    BinaryFloatRep { Ieee = "ieee", Ibm390Hex = "ibm390Hex" }
    ParseUnparsePolicy { Both = "both", ParseOnly = "parseOnly", UnparseOnly = "unparseOnly" }
    FailureType { ProcessingError = "processingError", RecoverableError = "recoverableError" }
}

impl ParseUnparsePolicy {
    /// Whether it takes in unparsing, or else parsing.
    #[inline(always)]
    pub fn applies(self, unparsing: bool) -> bool {
        self != if unparsing {
            Self::ParseOnly
        } else {
            Self::UnparseOnly
        }
    }
}

keywords! {
    Dialect { Standard = "standard", Daffodil = "daffodil" }
    YesNo { Yes = "yes", No = "no" }
    LetterCase { Lower = "lower", Upper = "upper" }
    // Only attributes have the last three.
    BinaryNumberRep {
        Binary = "binary", Packed = "packed", Bcd = "bcd", Ibm4690 = "ibm4690Packed",
        Leb128 = "leb128", Zigzag = "zigzag", Rdw = "rdw",
    }
    Representation { Text = "text", Binary = "binary" }
    AlignmentUnits { Bits = "bits", Bytes = "bytes" }
    AlignmentKind { Automatic = "automatic", Manual = "manual" }
    LengthKind { Explicit = "explicit", Delimited = "delimited", Prefixed = "prefixed", Implicit = "implicit", Pattern = "pattern", EndOfParent = "endOfParent" }
    PadKind { None = "none", PadChar = "padChar" }
    EscapeKind { EscapeCharacter = "escapeCharacter", EscapeBlock = "escapeBlock" }
    NilKind { LiteralValue = "literalValue", LogicalValue = "logicalValue", LiteralCharacter = "literalCharacter" }
    SequenceKind { Ordered = "ordered", Unordered = "unordered" }
    ChoiceLengthKind { Implicit = "implicit", Explicit = "explicit" }
    OccursCountKind { Fixed = "fixed", Expression = "expression", Implicit = "implicit", Parsed = "parsed", StopValue = "stopValue" }
}
