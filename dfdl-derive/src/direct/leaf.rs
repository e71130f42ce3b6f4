//! The forms of simple elements that direct code covers.

use dfdl_model::byte_literals::{Atom, Spelled};
use dfdl_model::plan::{
    BinaryForm, BinaryNumber, BitOrder, ByteOrder, CharOrByte, Element, Encoding, Escape,
    EscapeCharacterPolicy, EscapeForm, Expression, GenerateEscapeBlock, Justification, Nil,
    NilValue, PackedFormat, PlainNumber, Prop, Simple, SimpleForm, SimpleType, TextForm, Varint,
    ZonedBytes,
};
use proc_macro2::{Literal, TokenStream};
use quote::quote;

use super::delimiters::{byte_encoding, spelled};
use super::extent::Extent;
use super::{constant, option};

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
    Varint(Varint),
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
    pub escapes: Option<Escapes>,
    /// Its literal nil values, which are ASCII wherever the encoding has that.
    pub nil: Option<Box<Spelled>>,
    pub truncates: bool,
    /// The bytes of true and of false, for a boolean that has one plain word for each.
    pub truths: Option<[Literal; 2]>,
}

/// The expression for an escape scheme.
pub enum Escapes {
    Block(TokenStream),
    Character(TokenStream),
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
            (
                SimpleForm::Binary {
                    form: BinaryForm::Number(&BinaryNumber::Varint(form)),
                    ..
                },
                _,
            ) => Form::Varint(form),
            (SimpleForm::Bytes { min_length, .. }, _) => Form::Bytes { least: min_length },
            (SimpleForm::Text(text), _) => {
                let mut text = Text::of(text, byte_encoding(element.charset?)?)?;
                text.nil = element
                    .nil
                    .filter(|_| simple.rep_type.is_none())
                    .and_then(|nil| literal_nil(nil, text.encoding))
                    .map(Box::new);
                Form::Text(text)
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

impl Padding {
    /// The arguments that trim it, if it is trimmed.
    pub fn trimming(self) -> Option<TokenStream> {
        let (pad, justification, keeps_one) =
            (self.byte, constant(&self.justification), self.keeps_one);
        self.trims.then(|| quote!(#pad, #justification, #keeps_one))
    }

    /// The `pad` of a `Fit`.
    pub fn fitting(padding: Option<Self>) -> TokenStream {
        option(padding.filter(|padding| padding.pads).map(|padding| {
            let (byte, justification) = (padding.byte, constant(&padding.justification));
            quote!((#byte, #justification))
        }))
    }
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
        let escapes = match text.escape {
            Some(escape) if encoding.is_ascii_compatible() => {
                Some(escapes(escape).filter(|escapes| {
                    padding.is_none() || matches!(escapes, Escapes::Character(_))
                })?)
            }
            Some(_) => return None,
            None => None,
        };
        Some(Self {
            encoding,
            meaning,
            padding,
            escapes,
            nil: None,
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

fn literal_nil(nil: &Nil<'_>, encoding: Encoding) -> Option<Spelled> {
    let NilValue::Literal(list) = nil.value else {
        return None;
    };
    let (spelled, _) = spelled(list).filter(|found| found.1 == encoding && !nil.is_default)?;
    let is_ascii = !spelled
        .alternatives
        .iter()
        .flatten()
        .any(|atom| matches!(atom, Atom::Byte(0x80..)));
    (is_ascii || !encoding.is_ascii_compatible()).then_some(spelled)
}

fn escapes(escape: &Escape<'_>) -> Option<Escapes> {
    let ascii = |character: char| character.is_ascii().then_some(character as u8);
    if escape.computed_extra.is_some() {
        return None;
    }
    // A block's end of one character calls for a block just as an extra escaped character does.
    let enclosed = match escape.kind {
        EscapeForm::Block {
            end,
            encloses_end: true,
            ..
        } => end,
        _ => "",
    };
    let extra = escape
        .extra
        .iter()
        .copied()
        .chain(enclosed.chars())
        .map(ascii);
    let extra = Literal::byte_string(&extra.collect::<Option<Vec<_>>>()?);
    match escape.kind {
        EscapeForm::Block {
            start,
            end,
            generate,
            ..
        } => {
            ascii(start.parse().ok()?).and(ascii(end.parse().ok()?))?;
            let escape_escape = option(match escape.escape_escape {
                Some(Prop::Const(character)) => Some(ascii(character)?),
                Some(Prop::Computed(_)) => return None,
                None => None,
            });
            let always = generate == GenerateEscapeBlock::Always;
            Some(Escapes::Block(
                quote!(__x::Block { start: #start, end: #end, escape: #escape_escape, always: #always, extra: #extra }),
            ))
        }
        EscapeForm::Character {
            escape: own,
            policy,
        } => {
            let character = |property| match property {
                Prop::Const(character) => ascii(character),
                Prop::Computed(_) => None,
            };
            let own = character(own).filter(|_| policy == EscapeCharacterPolicy::All)?;
            let escape_escape = option(
                escape
                    .escape_escape
                    .map_or(Some(None), |other| character(other).map(Some))?,
            );
            Some(Escapes::Character(
                quote!(const { __x::Escape::new(#own, #escape_escape, #extra) }),
            ))
        }
    }
}
