//! Zoned numbers (sections 13.6 and 13.6.1.2).

use dfdl_model::property::Property::*;

use super::Text;
use crate::base::fault::FaultKind::{Processing, Schema};
use crate::plan::SimpleType::{self, Decimal, Float, Int, UnsignedInt};

pub(super) fn zoned(ty: SimpleType, pattern: &str, encoding: &str, style: &str) -> Text {
    Text::new(
        ty,
        pattern,
        &[
            (TextNumberRep, "zoned"),
            (Encoding, encoding),
            (TextZonedSignStyle, style),
        ],
    )
}

#[test]
fn every_style_punches_every_digit() {
    for (encoding, style, positive, negative) in [
        ("ASCII", "asciiStandard", "0123456789", "pqrstuvwxy"),
        ("UTF-8", "asciiTranslatedEBCDIC", "{ABCDEFGHI", "}JKLMNOPQR"),
        (
            "ASCII",
            "asciiCARealiaModified",
            "0123456789",
            " !\"#$%&'()",
        ),
        (
            "ISO-8859-1",
            "asciiTandemModified",
            "0123456789",
            "\u{80}\u{81}\u{82}\u{83}\u{84}\u{85}\u{86}\u{87}\u{88}\u{89}",
        ),
        ("IBM037", "asciiStandard", "{ABCDEFGHI", "}JKLMNOPQR"),
        ("IBM273", "asciiStandard", "äABCDEFGHI", "üJKLMNOPQR"),
        ("{ $IBM273 }", "asciiStandard", "äABCDEFGHI", "üJKLMNOPQR"),
    ] {
        let (trailing, leading) = (
            zoned(Int, "00+", encoding, style),
            zoned(Int, "+00", encoding, style),
        );
        for (digit, (plus, minus)) in positive.chars().zip(negative.chars()).enumerate() {
            trailing.both_ways(&format!("4{digit}"), &format!("4{plus}"));
            trailing.both_ways(&format!("-4{digit}"), &format!("4{minus}"));
            leading.both_ways(&format!("-{digit}4"), &format!("{minus}4"));
            trailing.refuses(&[&format!("{minus}4")]);
        }
    }
}

#[test]
fn ebcdic_also_reads_zones_b_and_f() {
    let number = zoned(Decimal, "0V00+", "IBM037", "asciiStandard");
    assert_eq!(number.read("12£").as_deref(), Ok("-1.21"));
    assert_eq!(number.read("121").as_deref(), Ok("1.21"));
    number.refuses(&["", "12r", "1.2", " 12"]);
}

#[test]
fn an_unsigned_number_is_not_punched() {
    let number = zoned(UnsignedInt, "#00+", "IBM037", "asciiStandard");
    number.both_ways("1", "01");
    assert_eq!(number.read("0A").as_deref(), Ok("1"));
    number.refuses(&["0J"]);
    zoned(UnsignedInt, "00", "IBM037", "asciiStandard").refuses(&["0A"]);
}

#[test]
fn scaling_and_rounding_follow_the_pattern() {
    let number = |pattern| zoned(Decimal, pattern, "ASCII", "asciiStandard");
    number("+PP00").both_ways("-0.0012", "q2");
    number("00PP+").both_ways("1200", "12");
    assert_eq!(number("0V0+").write("-1.25").as_deref(), Ok("1r"));
    let exact = Text::plan(
        Decimal,
        &[(TextNumberRep, "zoned"), (TextNumberPattern, "0V0+")],
    )
    .unwrap();
    assert_eq!(exact.write("1.25"), Err(Processing));
}

#[test]
fn wrong_properties_are_schema_errors() {
    for (ty, pattern, setting, cause) in [
        (Float, "0+", (Encoding, "ASCII"), "cannot be zoned"),
        (Int, "00", (Encoding, "ASCII"), "is signed"),
        (UnsignedInt, "00", (TextNumberCheckPolicy, "lax"), "lax"),
        (Int, "+00+", (Encoding, "ASCII"), "`+` is out of place"),
        (Int, "+0;0", (Encoding, "ASCII"), "`;` is out of place"),
        (Int, "+@@", (Encoding, "ASCII"), "`@` is out of place"),
        (Int, "0+", (Encoding, "UTF-16"), "compatible with ASCII"),
        (
            Int,
            "0+",
            (TextZonedSignStyle, "asciiTandemModified"),
            "ISO-8859-1",
        ),
    ] {
        let error = Text::plan(
            ty,
            &[
                (TextNumberRep, "zoned"),
                (TextNumberPattern, pattern),
                setting,
            ],
        )
        .unwrap_err();
        assert!(error.contains(cause), "{error}");
    }
    assert_eq!(
        zoned(Int, "0+", "{ $UTF-16 }", "asciiStandard").read("1"),
        Err(Schema)
    );
}
