//! Framing (section 12): what surrounds the content of an element or a group.

use super::*;

/// Skips and alignment are in bits.
#[derive(Clone, Copy, Debug)]
pub struct Framing<'p> {
    pub leading_skip: u64,
    /// 1 where there is nothing to align.
    pub alignment: u64,
    pub trailing_skip: u64,
    pub initiator: Option<&'p Delimiter<'p>>,
    pub terminator: Option<&'p Delimiter<'p>>,
    /// `documentFinalTerminatorCanBeMissing`
    pub final_terminator_optional: bool,
    pub fill: Fill<'p>,
    pub bit_order: BitOrder,
}
const_struct!(Framing<'_> { leading_skip, alignment, trailing_skip, initiator, terminator, final_terminator_optional, fill, bit_order });

/// A region of framing before the content (section 9.2, Table 10).
#[derive(Clone, Copy)]
pub enum Opening {
    Skip,
    Alignment,
    Initiator,
}

/// A region of framing after the content.
#[derive(Clone, Copy)]
pub enum Closing {
    Terminator,
    Skip,
}

impl Opening {
    /// In the order of the data, which the engine, streams and direct code all take from here.
    pub const ALL: [Self; 3] = [Self::Skip, Self::Alignment, Self::Initiator];
}

impl Closing {
    /// In the order of the data.
    pub const ALL: [Self; 2] = [Self::Terminator, Self::Skip];
}

impl DelimiterPolicy {
    #[inline]
    pub fn has_initiator(self) -> bool {
        matches!(self, Self::Initiator | Self::Both)
    }

    #[inline]
    pub fn has_terminator(self) -> bool {
        matches!(self, Self::Terminator | Self::Both)
    }
}

impl<'p> Framing<'p> {
    /// Whether it puts nothing around content that starts on a byte.
    #[inline]
    pub const fn is_empty(&self) -> bool {
        self.leading_skip == 0
            && self.trailing_skip == 0
            && 8 % self.alignment == 0
            && self.initiator.is_none()
            && self.terminator.is_none()
    }

    /// The initiator of a component with these statements, where nothing can happen before it.
    #[inline]
    pub fn leading(&self, statements: Option<&Statements<'_>>) -> Option<&'p Delimiter<'p>> {
        let is_first = statements.is_none() && self.leading_skip == 0 && 8 % self.alignment == 0;
        self.initiator.filter(|_| is_first)
    }

    /// Whether a policy asks for all the delimiters that there are.
    #[inline]
    pub fn conforms(&self, policy: DelimiterPolicy) -> bool {
        (policy.has_initiator() || self.initiator.is_none())
            && (policy.has_terminator() || self.terminator.is_none())
    }

    pub const NONE: Framing<'static> = Framing {
        leading_skip: 0,
        alignment: 1,
        trailing_skip: 0,
        initiator: None,
        terminator: None,
        final_terminator_optional: false,
        fill: Fill::Byte(0),
        bit_order: BitOrder::MostSignificantBitFirst,
    };
}

/// `fillByte`
#[derive(Clone, Copy, Debug)]
pub enum Fill<'p> {
    Byte(u8),
    Char(char, &'p Charset<'p>),
}
const_enum!(Fill<'_> { Byte(byte), Char(character, charset) });

/// How characters are stored (section 11).
#[derive(Clone, Copy, Debug)]
pub struct Charset<'p> {
    pub encoding: Prop<'p, Encoding>,
    pub errors: EncodingErrorPolicy,
    pub utf16_width: Utf16Width,
    /// Whether text takes the encoding's mandatory alignment: not under `alignmentKind="manual"`.
    pub aligned: bool,
}
const_struct!(Charset<'_> { encoding, errors, utf16_width, aligned });

/// An initiator, terminator or separator that is not empty.
#[derive(Clone, Copy, Debug)]
pub struct Delimiter<'p> {
    /// The list of DFDL string literals, as written.
    pub literals: Prop<'p, &'p str>,
    pub charset: &'p Charset<'p>,
    pub ignore_case: bool,
    /// `outputNewLine` as written, where the first literal has or may have `%NL;`.
    pub new_line: Option<Prop<'p, &'p str>>,
    pub cache: &'p Cache,
}
const_struct!(Delimiter<'_> { literals, charset, ignore_case, new_line, cache });

/// How the length of an element's content is found (section 12.3).
#[derive(Clone, Copy, Debug)]
pub enum Length<'p> {
    /// An implicit complex element, which is as long as its children, or a calculated element.
    Content,
    Delimited,
    /// Explicit, or implicit for a simple type.
    Specified {
        length: Prop<'p, u64>,
        units: LengthUnits,
    },
    /// The prefix is a required integer element with no framing.
    Prefixed {
        prefix: &'p Element<'p>,
        includes_prefix: bool,
        units: LengthUnits,
    },
    Pattern(&'p Regex<'p>),
    EndOfParent,
    /// Up to the first byte whose highest bit is clear.
    Varint,
}
const_enum!(Length<'_> { Content, Delimited, Specified { length, units }, Prefixed { prefix, includes_prefix, units }, Pattern(regex), EndOfParent, Varint });
