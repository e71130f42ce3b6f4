//! The built-in functions (section 18.5) and their signatures.

use crate::value::SimpleType::{self, *};

/// What a function takes in one position.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Parameter {
    /// A value that is cast to this type.
    Of(SimpleType),
    Number,
    /// An integer of 8, 16, 32 or 64 bits.
    Word,
    Atomic,
    /// Something that has an effective boolean value.
    Condition,
    /// Any number of elements.
    Nodes,
    /// Elements or a value.
    Any,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Returns {
    Type(SimpleType),
    /// A value of the first argument's type.
    Same,
    /// Some of the first argument's elements.
    Subset,
    /// It always fails.
    Never,
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Signature {
    pub function: Function,
    /// The canonical name. That of an operator has no prefix.
    pub name: &'static str,
    pub parameters: &'static [Parameter],
    /// How many arguments a call needs at least.
    pub required: usize,
    pub returns: Returns,
}

macro_rules! functions {
    ($($(#[$doc:meta])* $variant:ident $name:literal [$($parameter:expr),*] $required:literal $returns:expr;)*) => {
        /// A built-in function, or an operator that [`super::plan::Term`] has no variant for.
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        pub enum Function { $($(#[$doc])* $variant),* }
        const_enum!(Function { $($variant),* });

        pub(super) static SIGNATURES: &[Signature] = {
            use {Parameter::*, Returns::*};
            &[$(Signature {
                function: Function::$variant,
                name: $name,
                parameters: &[$($parameter),*],
                required: $required,
                returns: $returns,
            }),*]
        };
    };
}

functions! {
    /// One or more pairs of a condition and its result, and then the last `else`.
    If "if" [Condition, Any, Any] 3 Same;
    /// Two or more operands.
    And "and" [Condition, Condition] 2 Type(Boolean);
    /// Two or more operands.
    Or "or" [Condition, Condition] 2 Type(Boolean);
    Negate "-" [Number] 1 Same;
    Plus "+" [Number] 1 Same;
    Intersect "intersect" [Nodes, Nodes] 2 Subset;
    Except "except" [Nodes, Nodes] 2 Subset;
    /// A predicate on something that is not a step.
    Filter "[]" [Any, Number] 2 Subset;

    True "fn:true" [] 0 Type(Boolean);
    False "fn:false" [] 0 Type(Boolean);
    Not "fn:not" [Any] 1 Type(Boolean);
    Abs "fn:abs" [Number] 1 Same;
    Ceiling "fn:ceiling" [Number] 1 Same;
    Floor "fn:floor" [Number] 1 Same;
    Round "fn:round" [Number] 1 Same;
    RoundHalfToEven "fn:round-half-to-even" [Number, Of(Integer)] 1 Same;
    /// Two or more arguments.
    Concat "fn:concat" [Atomic, Atomic] 2 Type(String);
    Substring "fn:substring" [Of(String), Of(Double), Of(Double)] 2 Type(String);
    StringLength "fn:string-length" [Of(String)] 1 Type(Integer);
    UpperCase "fn:upper-case" [Of(String)] 1 Type(String);
    LowerCase "fn:lower-case" [Of(String)] 1 Type(String);
    Contains "fn:contains" [Of(String), Of(String)] 2 Type(Boolean);
    StartsWith "fn:starts-with" [Of(String), Of(String)] 2 Type(Boolean);
    EndsWith "fn:ends-with" [Of(String), Of(String)] 2 Type(Boolean);
    SubstringBefore "fn:substring-before" [Of(String), Of(String)] 2 Type(String);
    SubstringAfter "fn:substring-after" [Of(String), Of(String)] 2 Type(String);
    JoinDateTime "fn:dateTime" [Of(Date), Of(Time)] 2 Type(DateTime);
    YearFromDateTime "fn:year-from-dateTime" [Of(DateTime)] 1 Type(Integer);
    MonthFromDateTime "fn:month-from-dateTime" [Of(DateTime)] 1 Type(Integer);
    DayFromDateTime "fn:day-from-dateTime" [Of(DateTime)] 1 Type(Integer);
    HoursFromDateTime "fn:hours-from-dateTime" [Of(DateTime)] 1 Type(Integer);
    MinutesFromDateTime "fn:minutes-from-dateTime" [Of(DateTime)] 1 Type(Integer);
    SecondsFromDateTime "fn:seconds-from-dateTime" [Of(DateTime)] 1 Type(Decimal);
    YearFromDate "fn:year-from-date" [Of(Date)] 1 Type(Integer);
    MonthFromDate "fn:month-from-date" [Of(Date)] 1 Type(Integer);
    DayFromDate "fn:day-from-date" [Of(Date)] 1 Type(Integer);
    HoursFromTime "fn:hours-from-time" [Of(Time)] 1 Type(Integer);
    MinutesFromTime "fn:minutes-from-time" [Of(Time)] 1 Type(Integer);
    SecondsFromTime "fn:seconds-from-time" [Of(Time)] 1 Type(Decimal);
    Empty "fn:empty" [Any] 1 Type(Boolean);
    Exists "fn:exists" [Any] 1 Type(Boolean);
    ExactlyOne "fn:exactly-one" [Any] 1 Subset;
    /// Of `.` or `..` alone, it counts the array that the element is in.
    Count "fn:count" [Any] 1 Type(Integer);
    /// In a plan it always has its argument.
    LocalName "fn:local-name" [Nodes] 0 Type(String);
    /// In a plan it always has its argument.
    NamespaceUri "fn:namespace-uri" [Nodes] 0 Type(String);
    Nilled "fn:nilled" [Nodes] 1 Type(Boolean);
    Error "fn:error" [Of(String), Of(String), Any] 0 Never;

    ContentLength "dfdl:contentLength" [Nodes, Of(String)] 2 Type(UnsignedLong);
    ValueLength "dfdl:valueLength" [Nodes, Of(String)] 2 Type(UnsignedLong);
    TestBit "dfdl:testBit" [Of(UnsignedByte), Of(Integer)] 2 Type(Boolean);
    SetBits "dfdl:setBits" [
        Of(UnsignedByte), Of(UnsignedByte), Of(UnsignedByte), Of(UnsignedByte),
        Of(UnsignedByte), Of(UnsignedByte), Of(UnsignedByte), Of(UnsignedByte)
    ] 8 Type(UnsignedByte);
    OccursIndex "dfdl:occursIndex" [] 0 Type(NonNegativeInteger);
    CheckConstraints "dfdl:checkConstraints" [Nodes] 1 Type(Boolean);
    EncodeEntities "dfdl:encodeDFDLEntities" [Of(String)] 1 Type(String);
    DecodeEntities "dfdl:decodeDFDLEntities" [Of(String)] 1 Type(String);
    ContainsEntities "dfdl:containsDFDLEntities" [Of(String)] 1 Type(Boolean);
    ZoneFromDateTime "dfdl:timeZoneFromDateTime" [Of(DateTime)] 1 Type(String);
    ZoneFromDate "dfdl:timeZoneFromDate" [Of(Date)] 1 Type(String);
    ZoneFromTime "dfdl:timeZoneFromTime" [Of(Time)] 1 Type(String);
    RangeInclusive "dfdl:checkRangeInclusive" [Number, Number, Number] 3 Type(Boolean);
    RangeExclusive "dfdl:checkRangeExclusive" [Number, Number, Number] 3 Type(Boolean);
    ToByte "dfdl:byte" [Atomic] 1 Type(Byte);
    ToShort "dfdl:short" [Atomic] 1 Type(Short);
    ToInt "dfdl:int" [Atomic] 1 Type(Int);
    ToLong "dfdl:long" [Atomic] 1 Type(Long);
    ToUnsignedByte "dfdl:unsignedByte" [Atomic] 1 Type(UnsignedByte);
    ToUnsignedShort "dfdl:unsignedShort" [Atomic] 1 Type(UnsignedShort);
    ToUnsignedInt "dfdl:unsignedInt" [Atomic] 1 Type(UnsignedInt);
    ToUnsignedLong "dfdl:unsignedLong" [Atomic] 1 Type(UnsignedLong);
    ToHexBinary "dfdl:hexBinary" [Atomic] 1 Type(HexBinary);

    /// It gives its first argument, which stands for it in a plan.
    Trace "dfdlx:trace" [Any, Of(String)] 1 Same;
    LookAhead "dfdlx:lookAhead" [Of(UnsignedInt), Of(UnsignedInt)] 2 Type(NonNegativeInteger);
    CurrentPosition "dfdlx:currentPosition" [Of(String)] 1 Type(UnsignedLong);
    BitAnd "dfdlx:bitAnd" [Word, Word] 2 Same;
    BitOr "dfdlx:bitOr" [Word, Word] 2 Same;
    BitXor "dfdlx:bitXor" [Word, Word] 2 Same;
    BitNot "dfdlx:bitNot" [Word] 1 Same;
    LeftShift "dfdlx:leftShift" [Word, Of(UnsignedInt)] 2 Same;
    RightShift "dfdlx:rightShift" [Word, Of(UnsignedInt)] 2 Same;
    DoubleFromRawLong "dfdlx:doubleFromRawLong" [Of(Long)] 1 Type(Double);
    DoubleToRawLong "dfdlx:doubleToRawLong" [Of(Double)] 1 Type(Long);

    Pi "math:pi" [] 0 Type(Double);
    Pow "math:pow" [Of(Double), Of(Double)] 2 Type(Double);
    Sqrt "math:sqrt" [Of(Double)] 1 Type(Double);
    Exp "math:exp" [Of(Double)] 1 Type(Double);
    Exp10 "math:exp10" [Of(Double)] 1 Type(Double);
    Log "math:log" [Of(Double)] 1 Type(Double);
    Log10 "math:log10" [Of(Double)] 1 Type(Double);
    Sin "math:sin" [Of(Double)] 1 Type(Double);
    Cos "math:cos" [Of(Double)] 1 Type(Double);
    Tan "math:tan" [Of(Double)] 1 Type(Double);
    Asin "math:asin" [Of(Double)] 1 Type(Double);
    Acos "math:acos" [Of(Double)] 1 Type(Double);
    Atan "math:atan" [Of(Double)] 1 Type(Double);
    Atan2 "math:atan2" [Of(Double), Of(Double)] 2 Type(Double);
}

impl Function {
    /// The function with this canonical name.
    pub(super) fn named(name: &str) -> Option<Self> {
        let name = if name == "dfdlx:error" {
            "fn:error"
        } else {
            name
        };
        let found = SIGNATURES.iter().find(|signature| signature.name == name);
        found.map(|signature| signature.function)
    }

    #[inline]
    pub(super) fn signature(self) -> &'static Signature {
        &SIGNATURES[self as usize]
    }

    /// The canonical name, such as `fn:count`.
    pub fn name(self) -> &'static str {
        self.signature().name
    }

    /// Whether its result depends on nothing but the values of its arguments.
    pub fn takes_only_values(self) -> bool {
        let Signature {
            parameters,
            returns,
            ..
        } = *self.signature();
        let is_value = |parameter: &Parameter| {
            matches!(
                parameter,
                Parameter::Of(_) | Parameter::Number | Parameter::Atomic
            )
        };
        parameters.iter().all(is_value)
            && returns != Returns::Never
            && !matches!(
                self,
                Self::OccursIndex | Self::LookAhead | Self::CurrentPosition | Self::ToHexBinary
            )
    }

    /// Whether the last parameter may be repeated.
    pub(super) fn is_variadic(self) -> bool {
        matches!(self, Self::And | Self::Or | Self::Concat)
    }

    /// What the function takes in this position.
    pub(super) fn parameter(self, position: usize) -> Parameter {
        let parameters = self.signature().parameters;
        let parameter = parameters.get(position).or(parameters.last());
        parameter.copied().unwrap_or(Parameter::Any)
    }
}
