//! Planning binary numbers (sections 13.7 and 13.8).

use super::is_signed;
use super::plan::{BinaryNumber, PackedFormat, SignCodes, Varint};
use crate::diagnostic::Checked;
use crate::property::keywords::{BinaryNumberRep, Keyword, keywords};
use crate::property::{Lookup, Property};
use crate::value::SimpleType;

keywords! {

    CheckPolicy { Strict = "strict", Lax = "lax" }
}

/// Plans a binary number of any numeric type. `bits` is its length, where that is a constant.
pub fn plan_binary<'p>(
    lookup: &mut Lookup<'_, 'p>,
    ty: SimpleType,
    bits: Option<u64>,
) -> Checked<&'p BinaryNumber<'p>> {
    let number = if ty.is_float() {
        plan_float(lookup)?
    } else {
        plan_decimal(lookup, ty)?
    };
    // An empty decimal or packed number is left to be a processing error, as in Daffodil.
    let waits = |bits: u64| bits == 0 && (ty == SimpleType::Decimal || number.packed().is_some());
    if let Some(bits) = bits.filter(|&bits| !waits(bits))
        && let Err(cause) = number.check_length(ty, bits)
    {
        return Err(lookup.error(
            Property::Length,
            format!("{cause}, but this {ty} has {bits}"),
        ));
    }
    Ok(lookup.alloc(number))
}

fn plan_float<'p>(lookup: &mut Lookup<'_, 'p>) -> Checked<BinaryNumber<'p>> {
    let rep = lookup.computable_keyword(Property::BinaryFloatRep);
    rep.map(BinaryNumber::Float)
}

fn plan_decimal<'p>(lookup: &mut Lookup<'_, 'p>, ty: SimpleType) -> Checked<BinaryNumber<'p>> {
    let rep = lookup.keyword(Property::BinaryNumberRep);
    let signed = is_signed(lookup, ty);
    let scale = match ty {
        SimpleType::Decimal => lookup.parsed(Property::BinaryDecimalVirtualPoint, |text| {
            (text.parse()).map_err(|_| format!("`{text}` is not an integer of at most 32 bits"))
        }),
        _ => Ok(0),
    };
    let format = match rep? {
        BinaryNumberRep::Binary => {
            return Ok(BinaryNumber::Base2 {
                signed: signed?,
                scale: scale?,
            });
        }
        BinaryNumberRep::Packed => PackedFormat::Packed(plan_sign_codes(lookup)?),
        BinaryNumberRep::Bcd if ty.is_sized_integer() && ty.is_signed() => {
            let message =
                format!("`bcd` has no sign, so it cannot represent {ty}; use an unsigned type");
            return Err(lookup.error(Property::BinaryNumberRep, message));
        }
        BinaryNumberRep::Bcd => PackedFormat::Bcd,
        BinaryNumberRep::Ibm4690 => PackedFormat::Ibm4690,
        rep @ (BinaryNumberRep::Leb128 | BinaryNumberRep::Zigzag | BinaryNumberRep::Rdw) => {
            return plan_nonstandard(lookup, rep, ty);
        }
    };
    Ok(BinaryNumber::Packed {
        format,
        signed: signed?,
        scale: scale?,
    })
}

/// A varint or a record descriptor word.
fn plan_nonstandard<'p>(
    lookup: &mut Lookup<'_, 'p>,
    rep: BinaryNumberRep,
    ty: SimpleType,
) -> Checked<BinaryNumber<'p>> {
    let needed = match (rep, ty.is_signed()) {
        _ if !ty.is_sized_integer() => "an integer of at most 64 bits",
        (BinaryNumberRep::Rdw, _) => return Ok(BinaryNumber::RecordDescriptor),
        (BinaryNumberRep::Zigzag, false) => "a signed integer; an unsigned varint is `leb128`",
        (BinaryNumberRep::Zigzag, true) => return Ok(BinaryNumber::Varint(Varint::Zigzag)),
        (_, true) => return Ok(BinaryNumber::Varint(Varint::Signed)),
        (_, false) => return Ok(BinaryNumber::Varint(Varint::Unsigned)),
    };
    let message = format!("`{}` needs {needed}", rep.word());
    Err(lookup.error(Property::BinaryNumberRep, message))
}

/// The signs of a `packed` number or calendar.
pub fn plan_sign_codes(lookup: &mut Lookup<'_, '_>) -> Checked<SignCodes> {
    let codes = lookup.parsed(Property::BinaryPackedSignCodes, parse_sign_codes);
    let strict =
        lookup.keyword::<CheckPolicy>(Property::BinaryNumberCheckPolicy)? == CheckPolicy::Strict;
    let [positive, negative, _, zero] = codes?;
    Ok(SignCodes {
        positive,
        negative,
        zero,
        strict,
    })
}

fn parse_sign_codes(text: &str) -> Result<[u8; 4], String> {
    const ROLES: [(&str, &str); 4] = [
        ("positive", "A C E F"),
        ("negative", "B D"),
        ("unsigned", "F"),
        ("zero", "A C E F 0"),
    ];
    if text.split_whitespace().count() != ROLES.len() {
        return Err(format!("`{text}` is not four codes, such as `C D F C`"));
    }
    let mut codes = [0; 4];
    for ((code, word), (role, allowed)) in codes.iter_mut().zip(text.split_whitespace()).zip(ROLES)
    {
        *code = u8::from_str_radix(word, 16)
            .ok()
            .filter(|_| word.len() == 1 && allowed.contains(word))
            .ok_or_else(|| format!("the {role} code must be one of `{allowed}`, not `{word}`"))?;
    }
    Ok(codes)
}

impl BinaryNumber<'_> {
    /// Checks a length against section 12.3.7.2. A signed number may have one bit, as in Daffodil.
    #[inline]
    pub fn check_length(&self, ty: SimpleType, bits: u64) -> Result<(), &'static str> {
        let (fits, rule) = match (self, ty.bits()) {
            (Self::Float(_), Some(32)) => (bits == 32, "a binary float must have 32 bits"),
            (Self::Float(_), _) => (bits == 64, "a binary double must have 64 bits"),
            (Self::Varint(_), _) => (bits.is_multiple_of(8), "a varint must have whole bytes"),
            (Self::RecordDescriptor, _) => {
                (bits == 32, "a record descriptor word must have 32 bits")
            }
            (Self::Packed { .. }, _) => (
                bits > 0 && bits.is_multiple_of(4),
                "a packed number must have a positive multiple of 4 bits",
            ),
            (_, Some(8)) => (
                (1..=8).contains(&bits),
                "a binary byte must have 1 to 8 bits",
            ),
            (_, Some(16)) => (
                (1..=16).contains(&bits),
                "a binary short must have 1 to 16 bits",
            ),
            (_, Some(32)) => (
                (1..=32).contains(&bits),
                "a binary int must have 1 to 32 bits",
            ),
            (_, Some(_)) => (
                (1..=64).contains(&bits),
                "a binary long must have 1 to 64 bits",
            ),
            (_, None) => (bits > 0, "a binary number must have at least 1 bit"),
        };
        if fits { Ok(()) } else { Err(rule) }
    }

    /// Whether the number is signed, where it is base 2 with no virtual point.
    ///
    /// A signed number of one bit reads as 0 or 1.
    #[inline]
    pub fn plain_integer(&self) -> Option<bool> {
        match *self {
            Self::Base2 { signed, scale: 0 } => Some(signed),
            _ => None,
        }
    }

    /// The format of a packed, BCD or IBM 4690 number.
    pub fn packed(&self) -> Option<PackedFormat> {
        match *self {
            Self::Packed { format, .. } => Some(format),
            _ => None,
        }
    }

    /// Whether the number is always an IEEE float or double.
    pub fn is_ieee(&self) -> bool {
        use crate::plan::{BinaryFloatRep::Ieee, Prop::Const};
        matches!(self, Self::Float(Const(Ieee)))
    }
}
