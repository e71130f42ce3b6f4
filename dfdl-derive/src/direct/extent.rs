//! How the end of an element's content is found (section 12.3).

use super::delimiters::byte_encoding;
use super::leaf::{Form, Leaf, Meaning, Padding, Spelling, Word};
use super::part::fill_byte;
use dfdl_model::plan::{
    BinaryForm, BinaryNumber, Element, Encoding, Length, LengthUnits, PlainNumber, Prop,
    SimpleForm, SimpleType, Varint,
};

#[derive(Clone, Copy)]
pub enum Extent<'p> {
    Content,
    Delimited,
    Bits(u64),
    /// So many bytes, or so many characters of UTF-8 if the flag is set.
    Counted(Prop<'p, u64>, bool),
    /// A prefix that counts bytes, and so many of its own.
    Prefixed(Prefix<'p>, u64),
    Varint,
}

#[derive(Clone, Copy)]
pub enum Prefix<'p> {
    Word(Word<'p>),
    Digits(Digits),
    Varint(Varint, SimpleType),
    RecordDescriptor,
}

/// A prefix of so many bytes of text.
#[derive(Clone, Copy)]
pub struct Digits {
    pub length: u64,
    pub ty: SimpleType,
    pub layout: PlainNumber,
    pub encoding: Encoding,
    pub padding: Option<Padding>,
    pub fill: u8,
}

impl<'p> Prefix<'p> {
    fn of(element: &'p Element<'p>) -> Option<Self> {
        let extent = Extent::of(element)?;
        let leaf = Leaf::of(element, &extent).filter(|leaf| leaf.simple.facets.is_empty())?;
        match (leaf.form, extent) {
            (Form::Word(word), _) => {
                let is_integer = matches!(word.meaning, Meaning::Signed | Meaning::Unsigned);
                (is_integer && word.bits % 8 == 0).then_some(Self::Word(word))
            }
            (Form::Varint(form), _) => Some(Self::Varint(form, leaf.ty)),
 (Form::Binary(_), _) => matches!(leaf.simple.form, SimpleForm::Binary { form: BinaryForm::Number(BinaryNumber::RecordDescriptor), .. } if leaf.ty == SimpleType::UnsignedShort).then_some(Self::RecordDescriptor),
 (Form::Text(text), _) => {
                let (Spelling::Plain(layout), None) = (text.meaning, text.escapes) else {
                    return None;
                };
                Some(Self::Digits(Digits {
                    length: match extent {
                        Extent::Bits(bits @ 1..) => bits / 8,
                        Extent::Counted(Prop::Const(length @ 1..), _) => length,
                        _ => return None,
                    },
                    ty: leaf.ty,
                    layout,
                    encoding: text.encoding,
                    padding: text.padding,
                    fill: fill_byte(element.framing)?,
                }))
            }
            _ => None,
        }
    }

    /// How many bytes are kept for it while its content is written.
    pub fn length(&self) -> u64 {
        match self {
            Self::Word(word) => word.bits / 8,
            Self::Digits(digits) => digits.length,
            Self::Varint(..) => 0,
            Self::RecordDescriptor => 4,
        }
    }
}

impl<'p> Extent<'p> {
    pub fn of(element: &'p Element<'p>) -> Option<Self> {
        let counts_utf8 = |units| match units {
            LengthUnits::Characters => Some(byte_encoding(element.charset?)? == Encoding::Utf8),
            LengthUnits::Bytes => Some(false),
            LengthUnits::Bits => None,
        };
        Some(match element.length {
            Length::Content => Self::Content,
            Length::Delimited if element.simple.is_none() => Self::Content,
            Length::Delimited => Self::Delimited,
            Length::Varint => Self::Varint,
            Length::Specified {
                length: Prop::Const(bits),
                units: LengthUnits::Bits,
            } => Self::Bits(bits),
            Length::Specified { length, units } => match (length, counts_utf8(units)?) {
                (Prop::Const(bytes), false) => Self::Bits(bytes.checked_mul(8)?),
                (_, is_utf8) => Self::Counted(length, is_utf8),
            },
            Length::Prefixed {
                prefix,
                includes_prefix,
                units,
            } if !counts_utf8(units)? => {
                let prefix = Prefix::of(prefix)
                    .filter(|_| !includes_prefix || units == LengthUnits::Bytes)?;
                // The width of a varint is known only once its content is written, which it then moves.
                if prefix.length() == 0 && (includes_prefix || element.simple.is_none()) {
                    return None;
                }
                Self::Prefixed(prefix, if includes_prefix { prefix.length() } else { 0 })
            }
            _ => return None,
        })
    }

    pub fn is_never_empty(&self) -> bool {
        matches!(
            self,
            Self::Bits(1..) | Self::Varint | Self::Counted(Prop::Const(1..), _)
        )
    }
}
