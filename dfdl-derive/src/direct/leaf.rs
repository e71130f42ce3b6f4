//! The forms of simple elements that direct code covers.

use dfdl_model::plan::{
    BinaryForm, BinaryNumber, BitOrder, ByteOrder, CharOrByte, Element, Encoding, Escape,
    EscapeForm, Expression, GenerateEscapeBlock, Justification, PackedFormat, PlainNumber, Prop,
    Simple, SimpleForm, SimpleType, TextForm, ZonedBytes,
};
use proc_macro2::{Literal, TokenStream};
use quote::quote;

use super::marks::byte_encoding;
use super::option;
use super::part::Extent;

/// The most bytes of a packed number that an `i64` always holds, nearly.
const QUICK_PACKED: u64 = 10;

pub struct Leaf<'p> {
    pub simple: &'p Simple<'p>,
    /// The type in the data.
    pub ty: SimpleType,
    pub form: Form<'p>,
}

pub enum Form<'p> {
    Word(Word<'p>),
    /// Big-endian bytes that are a packed number with so many decimal places, or else something
    /// that only the general conversion knows.
    Binary(Option<(PackedFormat, bool, u32)>),
    Bytes {
        least: u64,
    },
    Text(Text),
}

/// A binary value of at most 64 bits.
#[derive(Clone, Copy)]
pub struct Word<'p> {
    pub bits: u64,
    pub meaning: Meaning,
    pub order: Order<'p>,
    pub bit_order: BitOrder,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Meaning {
    Unsigned,
    Signed,
    Float,
    Boolean(Option<u32>, u32),
}

#[derive(Clone, Copy)]
pub enum Order<'p> {
    Big,
    Little,
    Computed(&'p Expression<'p>),
}

pub struct Text {
    pub encoding: Encoding,
    pub meaning: Spelling,
    pub padding: Option<Padding>,
    /// The expression for its escape block.
    pub block: Option<TokenStream>,
    pub truncates: bool,
    /// The bytes of true and of false, for a boolean that has one plain word for each.
    pub truths: Option<[Literal; 2]>,
}

#[derive(Clone, Copy)]
pub enum Spelling {
    String,
    Plain(PlainNumber),
    Zoned(ZonedBytes),
    /// Only the general conversion knows it.
    Other,
}

#[derive(Clone, Copy)]
pub struct Padding {
    pub byte: u8,
    pub justification: Justification,
    pub pads: bool,
    pub trims: bool,
    pub least: u64,
    /// Whether a value that is all padding keeps one character.
    pub keeps_one: bool,
}

impl<'p> Leaf<'p> {
    pub fn of(element: &'p Element<'p>, extent: &Extent<'p>) -> Option<Self> {
        let simple = element.simple?;
        let ty = simple.rep_type.unwrap_or(simple.ty);
        let form = match (simple.form, extent) {
            (SimpleForm::Binary { form, byte_order }, &Extent::Bits(bits @ 1..)) => {
                binary(form, byte_order, ty, bits, element.framing.bit_order)?
            }
            (SimpleForm::Bytes { min_length, .. }, _) => Form::Bytes { least: min_length },
            (SimpleForm::Text(text), _) => {
                Form::Text(Text::of(text, byte_encoding(element.charset?)?)?)
            }
            _ => return None,
        };
        let is_whole =
            matches!(form, Form::Word(_)) || !matches!(extent, Extent::Bits(bits) if bits % 8 != 0);
        is_whole.then_some(Self { simple, ty, form })
    }

    /// Whether content of zero length is a value.
    pub fn may_be_empty(&self) -> bool {
        matches!(self.ty, SimpleType::String | SimpleType::HexBinary)
    }
}

fn binary<'p>(
    form: BinaryForm<'p>,
    byte_order: Prop<'p, ByteOrder>,
    ty: SimpleType,
    bits: u64,
    bit_order: BitOrder,
) -> Option<Form<'p>> {
    let is_most_first = bit_order == BitOrder::MostSignificantBitFirst;
    let order = match byte_order {
        Prop::Const(_) if bits <= 8 && is_most_first => Order::Big,
        Prop::Const(ByteOrder::LittleEndian) => Order::Little,
        Prop::Const(ByteOrder::BigEndian) if bits <= 8 && !is_most_first => Order::Little,
        Prop::Const(ByteOrder::BigEndian) if is_most_first => Order::Big,
        Prop::Computed(order) if is_most_first => Order::Computed(order),
        _ => return None,
    };
    let widest = ty.bits().map_or(64, u64::from);
    let meaning = match form {
        BinaryForm::Boolean {
            true_rep,
            false_rep,
        } => (bits <= 32).then_some(Meaning::Boolean(true_rep, false_rep)),
        BinaryForm::Number(number) if number.is_ieee() => {
            (bits == widest).then_some(Meaning::Float)
        }
        BinaryForm::Number(number) if ty.is_integer() && bits <= widest => match number
            .plain_integer()
        {
            Some(true) if bits > 1 && ty.is_signed() => Some(Meaning::Signed),
            Some(false) if !(ty.is_signed() && ty.is_sized_integer()) => Some(Meaning::Unsigned),
            _ => None,
        },
        _ => None,
    };
    Some(match (meaning, form, order) {
        (Some(meaning), ..) => Form::Word(Word {
            bits,
            meaning,
            order,
            bit_order,
        }),
        (
            _,
            BinaryForm::Number(&BinaryNumber::Packed {
                format,
                signed,
                scale: scale @ 0..,
            }),
            Order::Big,
        ) if bits <= 8 * QUICK_PACKED => Form::Binary(Some((format, signed, scale as u32))),
        (_, BinaryForm::Number(_) | BinaryForm::Calendar(_), Order::Big) => Form::Binary(None),
        _ => return None,
    })
}

impl Word<'_> {
    /// Whether direct code can reach it at so many bits into a run.
    pub fn fits_at(&self, start: u64) -> bool {
        let swaps_bytes = self.bit_order == BitOrder::MostSignificantBitFirst
            && !matches!(self.order, Order::Big);
        if swaps_bytes {
            (start | self.bits).is_multiple_of(8)
        } else {
            start % 8 + self.bits <= 64
        }
    }
}

impl Text {
    fn of(text: &dfdl_model::plan::Text<'_>, encoding: Encoding) -> Option<Self> {
        let meaning = match text.form {
            TextForm::String => Spelling::String,
            TextForm::Number(number) => match (number.plain(), number.zoned_bytes()) {
                (Some(plain), _) if encoding.is_ascii_compatible() => Spelling::Plain(plain),
                (_, Some(zoned)) if zoned.scale >= 0 && encoding != Encoding::Utf8 => {
                    Spelling::Zoned(zoned)
                }
                _ => Spelling::Other,
            },
            // Without padding, the general routine also checks that both spellings have one length.
            TextForm::Boolean {
                true_rep: Prop::Const(_),
                false_rep: Prop::Const(_),
                ..
            }
            | TextForm::Calendar(_) => Spelling::Other,
            TextForm::Boolean { .. } => return None,
        };
        let padding = match text.padding {
            None => None,
            Some(padding) => Some(Padding {
                byte: match padding.unit {
                    CharOrByte::Char(character) => encoding.byte_of(character)?,
                    CharOrByte::Byte(byte) => {
                        (byte.is_ascii() || encoding != Encoding::Utf8).then_some(byte)?
                    }
                },
                justification: padding.justification,
                pads: padding.pad,
                trims: padding.trim,
                least: padding.min_length,
                keeps_one: padding.unit == CharOrByte::Char('0')
                    && matches!(text.form, TextForm::Number(_)),
            }),
        };
        let block = match text.escape {
            Some(escape) if padding.is_none() && encoding.is_ascii_compatible() => {
                Some(block(escape)?)
            }
            Some(_) => return None,
            None => None,
        };
        Some(Self {
            encoding,
            meaning,
            padding,
            block,
            truncates: text.truncate.is_some(),
            truths: truths(text.form).filter(|_| encoding.is_ascii_compatible()),
        })
    }
}

fn truths(form: TextForm<'_>) -> Option<[Literal; 2]> {
    let TextForm::Boolean {
        true_rep: Prop::Const(yes),
        false_rep: Prop::Const(no),
        ..
    } = form
    else {
        return None;
    };
    let is_word =
        |text: &str| !text.is_empty() && text.bytes().all(|byte| byte.is_ascii_alphanumeric());
    (is_word(yes) && is_word(no) && !yes.eq_ignore_ascii_case(no))
        .then(|| [yes, no].map(|word| Literal::byte_string(word.as_bytes())))
}

fn block(escape: &Escape<'_>) -> Option<TokenStream> {
    let ascii = |character: char| character.is_ascii().then_some(character as u8);
    let EscapeForm::Block {
        start,
        end,
        generate,
    } = escape.kind
    else {
        return None;
    };
    let (start, end) = (ascii(start.parse().ok()?)?, ascii(end.parse().ok()?)?);
    let escape_escape = option(match escape.escape_escape {
        Some(Prop::Const(character)) => Some(ascii(character)?),
        Some(Prop::Computed(_)) => return None,
        None => None,
    });
    let extra = Literal::byte_string(
        &escape
            .extra
            .iter()
            .copied()
            .map(ascii)
            .collect::<Option<Vec<_>>>()?,
    );
    let always = generate == GenerateEscapeBlock::Always;
    Some(
        quote!(__x::Block { start: #start, end: #end, escape: #escape_escape, always: #always, extra: #extra }),
    )
}
