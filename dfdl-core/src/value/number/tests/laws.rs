//! What holds for every number, on seeded samples.

use dfdl_model::property::Property::*;
use dfdl_model::value::{Value, compare};
use fastrand::Rng;

use super::zoned::zoned;
use super::{Binary, Nowhere, Text};
use crate::base::limits::Limits;
use crate::plan::SimpleType::{self, Decimal, Double, Float, Integer, Long, UnsignedLong};
use crate::plan::{self, TextNumber};
use crate::value::encoding::ByteTable;
use crate::value::number::{
    direct, format_ascii, format_text, packed, parse_ascii, parse_text, read, short, write,
    zoned as zoned_number,
};

/// An integer of any number of digits.
fn integer(rng: &mut Rng) -> i64 {
    rng.i64(..) >> rng.u32(..64)
}

fn number(rng: &mut Rng, ty: SimpleType) -> Value<'static> {
    let short = integer(rng) as f64 / 10_f64.powi(rng.i32(0..8));
    match ty {
        Decimal => Value::Decimal {
            unscaled: integer(rng).into(),
            scale: rng.i32(-2..22),
        },
        Double if rng.bool() => Value::Double(f64::from_bits(rng.u64(..))),
        Double => Value::Double(short),
        Float if rng.bool() => Value::Float(f32::from_bits(rng.u32(..))),
        Float => Value::Float(short as f32),
        UnsignedLong => Value::Int((rng.u64(..) >> rng.u32(..64)).into()),
        _ => Value::Int(integer(rng).into()),
    }
}

fn text_of(rng: &mut Rng, alphabet: &str, longest: usize) -> String {
    (0..rng.usize(..=longest))
        .map(|_| char::from(alphabet.as_bytes()[rng.usize(..alphabet.len())]))
        .collect()
}

#[test]
fn text_that_is_written_without_rounding_reads_back() {
    let rng = &mut Rng::with_seed(1);
    for pattern in [
        "plain",
        "#,##0.########;(#)",
        "*_#,##,##0.00## m",
        "@###################",
        "##0.####################E+00",
        "#E0",
    ] {
        for ty in [Long, UnsignedLong, Decimal, Float, Double] {
            let Text(plan, _) = Text::new(ty, pattern, &[(TextNumberRounding, "explicit")]);
            let mut written = 0;
            for _ in 0..300 {
                let (value, mut text) = (number(rng, ty), String::new());
                if format_text(plan, ty, &value, &Nowhere, &mut text).is_ok() {
                    let back = parse_text(plan, ty, &text, &Nowhere).unwrap();
                    assert_eq!(back.to_string(), value.to_string(), "{pattern}: {text}");
                    written += 1;
                }
            }
            assert!(written > 30, "{pattern} {ty}");
        }
    }
}

/// Checks that the routines for short numbers, where they answer, answer as the general ones do.
fn agree(rng: &mut Rng, Text(plan, ty): Text, alphabet: &str) -> usize {
    let mut answers = 0;
    for _ in 0..400 {
        let (value, mut short, mut text) = (number(rng, ty), Vec::new(), String::new());
        let written = match plan {
            TextNumber::Standard(plan) => write::format(plan, &value, &Nowhere, &mut text),
            TextNumber::Zoned(plan) => zoned_number::format(plan, &value, &Nowhere, &mut text),
            TextNumber::Radix(..) => unreachable!("these have one routine"),
        };
        if format_ascii(plan, ty, &value, &mut short) {
            assert!(
                written.is_ok() && short == text.as_bytes(),
                "{plan:?} {value}"
            );
            answers += 1;
        }
        let noise = text_of(rng, alphabet, 1)
            + &text_of(rng, "0012345678.", 21)
            + &text_of(rng, alphabet, 1);
        for text in [text, noise] {
            if let Some(short) = parse_ascii(plan, ty, text.as_bytes(), &Limits::DEFAULT) {
                let general = match plan {
                    TextNumber::Zoned(plan) => zoned_number::parse(plan, ty, &text, &Nowhere),
                    TextNumber::Standard(plan) => read::parse(plan, ty, &text, &Nowhere),
                    TextNumber::Radix(..) => unreachable!("these have one routine"),
                };
                assert!(
                    general.is_ok_and(|general| compare(&short, &general).unwrap().is_eq()),
                    "{plan:?} {text}"
                );
                answers += 1;
            }
        }
    }
    answers
}

#[test]
fn short_text_numbers_agree_with_the_general_routines() {
    let rng = &mut Rng::with_seed(2);
    let all = [Long, UnsignedLong, Decimal, Float, Double];
    for (pattern, zero, types) in [
        ("plain", "", &all[..]),
        ("#,##0.###", "0", &all),
        ("00000.00#", "", &all),
        ("#", "nil", &all),
        ("#.#", "", &all),
        (".00", "", &all),
        ("+000;-000", "", &all),
        ("$0.0#;($0)", "", &all),
        ("0+;0-", "", &all),
        ("-0;+0", "", &all),
        ("####V00", "", &[Decimal]),
        ("PP00", "", &[Decimal]),
        ("00PP", "", &[Decimal]),
        ("00000000000000000000.00000000000000000000", "", &all),
    ] {
        for (&ty, policy) in types.iter().flat_map(|ty| [(ty, "lax"), (ty, "strict")]) {
            let settings = [(TextStandardZeroRep, zero), (TextNumberCheckPolicy, policy)];
            let number = Text::new(ty, pattern, &settings);
            assert!(agree(rng, number, "+-$()") > 0, "{pattern} {ty}");
        }
    }
    for mode in [
        "Ceiling",
        "Floor",
        "Down",
        "Up",
        "HalfEven",
        "HalfDown",
        "HalfUp",
        "Unnecessary",
    ] {
        let settings = [
            (TextNumberRounding, "explicit"),
            (TextNumberRoundingIncrement, "0"),
            (TextNumberRoundingMode, format!("round{mode}").leak()),
        ];
        assert!(
            agree(rng, Text::new(Decimal, "0.0#", &settings), "-") > 0,
            "{mode}"
        );
    }
    for (pattern, ty) in [
        ("000+", Long),
        ("+#0", UnsignedLong),
        ("+00V00", Decimal),
        ("#0V0+", Decimal),
    ] {
        for (encoding, style) in [
            ("ibm037", "asciiStandard"),
            ("ibm273", "asciiStandard"),
            ("ascii", "asciiStandard"),
            ("ascii", "asciiTranslatedEBCDIC"),
            ("ascii", "asciiCARealiaModified"),
            ("iso-8859-1", "asciiTandemModified"),
        ] {
            let settings = [
                (TextNumberRep, "zoned"),
                (Encoding, encoding),
                (TextZonedSignStyle, style),
            ];
            let number = Text::new(ty, pattern, &settings);
            assert!(agree(rng, number, "{}AJRpy !") > 0, "{pattern} {style}");
        }
    }
}

#[test]
fn short_packed_numbers_agree_with_the_general_routines() {
    let (rng, limits) = (&mut Rng::with_seed(5), &Limits::DEFAULT);
    for rep in ["packed", "bcd", "ibm4690Packed"] {
        let format = Binary::new(UnsignedLong, &[(BinaryNumberRep, rep)])
            .0
            .packed()
            .unwrap();
        let mut answers = 0;
        for _ in 0..5000 {
            let (signed, scale) = (rng.bool(), rng.i32(-1..4));
            let layout = packed::PackedLayout {
                format,
                signed,
                scale,
            };
            let ty = if rng.bool() { Decimal } else { Long };
            let (value, bits) = (number(rng, ty), rng.bool().then(|| rng.u64(1..24) * 4));
            let (mut short, mut bytes) = (Vec::new(), Vec::new());
            let written = packed::format(layout, &value, bits, limits, &mut bytes).ok();
            if let Some(bits) = short::append_packed(layout, &value, bits, limits, &mut short) {
                assert_eq!((Some(bits), &short), (written, &bytes), "{rep} {value}");
            }
            let Some(bits) = written else { continue };
            if let Some(byte) = bytes.get_mut(rng.usize((bits % 8 / 4) as usize..12)) {
                *byte = [0xff, 0xfd, 0xd0, rng.u8(..)][rng.usize(..4)];
            }
            if let Some(short) = short::read_packed(layout, Decimal, &bytes, bits, limits) {
                let general = packed::parse(layout, Decimal, &bytes, bits, limits).unwrap();
                assert_eq!(
                    format!("{short:?}"),
                    format!("{general:?}"),
                    "{rep} {bytes:x?}"
                );
                answers += 1;
            }
        }
        assert!(answers > 100, "{rep}");
    }
}

#[test]
fn binary_numbers_read_back_at_any_length() {
    let rng = &mut Rng::with_seed(3);
    for rep in ["binary", "packed", "ibm4690Packed"] {
        let number = Binary::new(Integer, &[(BinaryNumberRep, rep)]);
        for _ in 0..500 {
            let value = format!("{}{}", integer(rng), text_of(rng, "0123456789", 40));
            let bits = number.write(&value, None).unwrap().len() as u64 * 8 + rng.u64(..30) * 4;
            number.both_ways(&value, &number.write(&value, Some(bits)).unwrap(), bits);
        }
    }
    let hexadecimal = Binary::new(Double, &[(BinaryFloatRep, "ibm390Hex")]);
    for _ in 0..500 {
        let value = Value::Double((rng.f64() - 0.5) * 10_f64.powi(rng.i32(-70..70))).to_string();
        assert_eq!(
            hexadecimal.read(&hexadecimal.write(&value, None).unwrap()),
            Ok(value)
        );
    }
}

/// Checks that whatever is read from the bytes with one bit changed is what the general routine reads.
fn agree_when_damaged(
    rng: &mut Rng,
    bytes: &mut [u8],
    direct: impl Fn(&[u8]) -> Option<i64>,
    general: impl Fn(&[u8]) -> Option<String>,
) {
    bytes[rng.usize(..bytes.len())] ^= 1 << rng.u8(..8);
    if let Some(value) = direct(bytes) {
        assert_eq!(general(bytes), Some(value.to_string()), "{bytes:x?}");
    }
}

#[test]
fn direct_packed_numbers_agree_with_the_general_ones() {
    let rng = &mut Rng::with_seed(4);
    for (ty, rep) in [
        (Long, "packed"),
        (UnsignedLong, "packed"),
        (UnsignedLong, "bcd"),
    ] {
        let number = Binary::new(ty, &[(BinaryNumberRep, rep)]);
        let (format, signed) = (number.0.packed().unwrap(), ty.is_signed());
        for _ in 0..2000 {
            let value = integer(rng) / 10;
            let value = if signed { value } else { value.abs() };
            let mut bytes = vec![0; rng.usize(1..=if rep == "bcd" { 9 } else { 10 })];
            let direct =
                direct::write_packed(value, format, signed, &mut bytes).map(|()| bytes.clone());
            assert_eq!(
                direct,
                number
                    .write(&value.to_string(), Some(bytes.len() as u64 * 8))
                    .ok()
            );
            let read = |bytes: &[u8]| direct::read_packed(bytes, format, signed);
            assert!(direct.is_none() || read(&bytes) == Some(value));
            agree_when_damaged(rng, &mut bytes, read, |bytes| number.read(bytes).ok());
        }
    }
}

#[test]
fn direct_zoned_numbers_agree_with_the_general_ones() {
    let rng = &mut Rng::with_seed(5);
    for (encoding, style) in [
        (plan::Encoding::Ibm037, "asciiStandard"),
        (plan::Encoding::Latin1, "asciiStandard"),
        (plan::Encoding::Latin1, "asciiTranslatedEBCDIC"),
        (plan::Encoding::Latin1, "asciiCARealiaModified"),
        (plan::Encoding::Latin1, "asciiTandemModified"),
    ] {
        let decode = |bytes: &[u8]| ByteTable::of(encoding).decode_owned(bytes).unwrap();
        for length in 1..=18 {
            let zeros = "0".repeat(length);
            let pattern = if rng.bool() {
                format!("+{zeros}")
            } else {
                format!("{zeros}+")
            };
            let number = zoned(Long, &pattern, encoding.name(), style);
            let layout = number.0.zoned_bytes().unwrap();
            for _ in 0..50 {
                let (value, mut bytes) =
                    (integer(rng) % 10_i64.pow(length as u32), vec![0; length]);
                direct::write_zoned(value, layout, &mut bytes).unwrap();
                number.both_ways(&value.to_string(), &decode(&bytes));
                let read = |bytes: &[u8]| direct::read_zoned(bytes, layout);
                assert_eq!(read(&bytes), Some(value));
                agree_when_damaged(rng, &mut bytes, read, |bytes| {
                    number.read(&decode(bytes)).ok()
                });
            }
        }
    }
}

#[test]
fn any_pattern_is_refused_or_gives_values_and_errors() {
    let rng = &mut Rng::with_seed(6);
    let mut accepted = 0;
    for _ in 0..4000 {
        let pattern = text_of(rng, "000###@@..,,EE+-;'*VP5x ", 7);
        let policy = if rng.bool() { "lax" } else { "strict" };
        let settings = [
            (TextNumberPattern, &*pattern),
            (TextNumberRounding, "pattern"),
            (TextNumberCheckPolicy, policy),
        ];
        let Ok(Text(plan, ty)) = Text::plan(if rng.bool() { Decimal } else { Double }, &settings)
        else {
            continue;
        };
        accepted += 1;
        for _ in 0..10 {
            let mut text = String::new();
            format_text(plan, ty, &number(rng, ty), &Nowhere, &mut text).unwrap();
            for text in [text, text_of(rng, "0159.,E+-x \t", 8)] {
                assert!(
                    parse_text(plan, ty, &text, &Nowhere)
                        .as_ref()
                        .map_or(true, Value::is_numeric)
                );
            }
        }
    }
    assert!(accepted > 500, "{accepted}");
}
