//! Standard text numbers (section 13.6.1.1).

use dfdl_model::property::Property::*;

use super::Text;
use crate::base::fault::FaultKind::{Limit, Processing, Schema};
use crate::plan::SimpleType::{self, Decimal, Double, Float, Int, Integer, UnsignedByte};

fn decimal(pattern: &str) -> Text {
    Text::new(Decimal, pattern, &[])
}

fn lax(ty: SimpleType, pattern: &str) -> Text {
    Text::new(ty, pattern, &[(TextNumberCheckPolicy, "lax")])
}

#[test]
fn patterns_work_in_both_directions() {
    for (pattern, value, text) in [
        ("#,##0.00;(#)", "-1234.5", "(1,234.50)"),
        ("+#0.00;(#)", "3", "+3.00"),
        ("#,##,##0", "123456789", "12,34,56,789"),
        ("##,#,###,####", "1211231234", "121,123,1234"),
        ("00000", "1997", "01997"),
        ("0.0000", "0.125", "0.1250"),
        ("#.##", "0.5", "0.5"),
        ("#.0", "0.5", ".5"),
        ("#", "0", "0"),
        ("0.", "5", "5."),
        ("'#'#", "123", "#123"),
        ("# o''clock", "9", "9 o'clock"),
        ("'it''s 'E0", "-4", "-it's E4"),
        ("0EUR", "7", "7EUR"),
        ("0%", "7", "7%"),
        ("0.###E0", "1234", "1.234E3"),
        ("0.###E0 m/s", "-0.05", "-5E-2 m/s"),
        ("0.###E+00", "10", "1E+01"),
        ("00.###E0", "0.00123", "12.3E-4"),
        ("00.0E0", "0", "00.0E0"),
        ("##0.####E0", "12345", "12.345E3"),
        ("##0.####E0", "0.012", "12E-3"),
        ("@@###E0", "1000", "1.0E3"),
        ("@@@", "0.5", "0.500"),
        ("#,#@#", "1200", "1,200"),
        ("*x#,##0.00", "123", "xx123.00"),
        ("*x#,##0.00", "1234", "1,234.00"),
        ("* #0 o''clock", "9", " 9 o'clock"),
        ("$*_###0", "-5", "-$__5"),
        ("###0*_ m", "5", "5___ m"),
        ("###0*  m", "5", "5    m"),
        ("###0m*0", "5", "5m000"),
        ("*_####0;(*_0)", "-1", "(__1)"),
        ("####0*_;(0)*_", "-1", "(1)__"),
        ("*_####0;(0)", "-1", "__(1)"),
        ("000V00", "1.5", "00150"),
        ("0V00E0", "15", "150E1"),
        ("PP000", "0.00123", "123"),
        ("000PP", "12300", "123"),
        ("plain", "12.50", "12.50"),
        (
            "plain",
            "-123456789012345678901234567890123456789012.5",
            "-123456789012345678901234567890123456789012.5",
        ),
    ] {
        decimal(pattern).both_ways(value, text);
    }
}

#[test]
fn a_pattern_rounds_half_to_even() {
    for (pattern, value, text) in [
        ("0.##", "0.125", "0.12"),
        ("0.##", "0.135", "0.14"),
        ("0.##", "0.1251", "0.13"),
        ("0.##", "9.999", "10"),
        ("0.##", "0.0004", "0"),
        ("0.####", "0.10004", "0.1"),
        ("@@@", "12345", "12300"),
        ("@@@", "0.12345", "0.123"),
        ("@@##", "3.14159", "3.142"),
        ("@@##", "1.23004", "1.23"),
        ("##0.##E0", "12345", "12.3E3"),
        ("##0.##E0", "999999", "1E6"),
        ("0.0E0", "9.99", "1.0E1"),
        ("#,#50", "1230", "1,250"),
        ("0.65", "1.234", "1.30"),
        ("0V05", "1.23", "125"),
    ] {
        assert_eq!(
            decimal(pattern).write(value).as_deref(),
            Ok(text),
            "{pattern}"
        );
    }
}

#[test]
fn every_rounding_mode_applies_to_digits_and_to_increments() {
    for (mode, expected) in [
        ("roundCeiling", ["-2", "-1", "1", "3", "4"]),
        ("roundFloor", ["-3", "-2", "0", "2", "3"]),
        ("roundDown", ["-2", "-1", "0", "2", "3"]),
        ("roundUp", ["-3", "-2", "1", "3", "4"]),
        ("roundHalfEven", ["-2", "-2", "0", "2", "4"]),
        ("roundHalfDown", ["-2", "-2", "0", "2", "3"]),
        ("roundHalfUp", ["-3", "-2", "0", "3", "4"]),
    ] {
        for (pattern, increment) in [("0", "0"), ("0.##", "1")] {
            let rounding = [
                (TextNumberRounding, "explicit"),
                (TextNumberRoundingMode, mode),
                (TextNumberRoundingIncrement, increment),
            ];
            let number = Text::new(Decimal, pattern, &rounding);
            let written =
                ["-2.5", "-1.6", "0.01", "2.5", "3.5"].map(|value| number.write(value).unwrap());
            assert_eq!(written, expected, "{mode} {pattern}");
        }
    }
}

#[test]
fn explicit_rounding_ignores_the_digits_of_the_pattern_and_can_be_off() {
    let number = Text::new(Decimal, "0.65", &[(TextNumberRounding, "explicit")]);
    number.both_ways("1.23", "1.23");
    assert_eq!(number.write("1.234"), Err(Processing));
}

#[test]
fn a_strict_number_follows_its_pattern() {
    let number = decimal("#,##0.0;(#)");
    number.refuses(&[
        "", " 1", "1 ", "-1", "+1", "(1", "1)", "12,34", "1234,567", ",123", "1,", "1.2,345",
        "1e2", ".",
    ]);
    assert_eq!(number.read("1234").as_deref(), Ok("1234"));
    assert_eq!(decimal("0").read("1.25E1").as_deref(), Ok("12.5"));
    decimal("0").refuses(&["1,234"]);
    decimal("0V0").refuses(&["1.5"]);
    decimal("*x##0").refuses(&["5xx", "x5x5"]);
}

#[test]
fn a_lax_number_may_stray() {
    let number = lax(Int, "'$'#,##0;(#)");
    for (text, value) in [
        (" $ 12,34 ", "1234"),
        ("1 234", "1234"),
        ("+007", "7"),
        ("- 7", "-7"),
        ("$-7", "-7"),
        ("(7", "-7"),
        ("1e2", "100"),
    ] {
        assert_eq!(number.read(text).as_deref(), Ok(value), "{text:?}");
    }
    number.refuses(&["", " ", "$", "1,2", "1,,234", "7-", "--7", "1.5", "1x"]);
}

#[test]
fn a_number_must_fit_its_type() {
    Text::new(UnsignedByte, "0", &[]).refuses(&["256", "-1", "1E3", "1E99999999999999999999"]);
    Text::new(Float, "0", &[]).refuses(&["1E39"]);
    let unsigned = Text::new(Decimal, "0.0", &[(DecimalSigned, "no")]);
    unsigned.refuses(&["-0.1"]);
    assert_eq!(unsigned.write("-0.1"), Err(Processing));
}

#[test]
fn a_strict_integer_has_a_point_only_if_its_pattern_does() {
    Text::new(Int, "0", &[]).refuses(&["2.0"]);
    for number in [Text::new(Int, "0.0", &[]), lax(Int, "0")] {
        assert_eq!(number.read("2.000").as_deref(), Ok("2"));
        number.refuses(&["2.01"]);
    }
}

#[test]
fn digits_and_exponents_are_limited() {
    let integer = Text::new(Integer, "0", &[]);
    assert_eq!(integer.read(&"9".repeat(10_001)), Err(Limit));
    assert_eq!(integer.read("1E10001"), Err(Limit));
    assert_eq!(decimal("0").read("1E-10001"), Err(Limit));
    assert_eq!(integer.read(&"0".repeat(20_000)).as_deref(), Ok("0"));
}

#[test]
fn special_values_have_their_own_words() {
    let words = [
        (TextStandardInfinityRep, "huge"),
        (TextStandardZeroRep, "n%WSP+;a%WSP*; nil"),
        (IgnoreCase, "yes"),
    ];
    let number = Text::new(Double, "[0.0];(0)", &words);
    number.both_ways("INF", "[huge]");
    number.both_ways("-INF", "(huge)");
    number.both_ways("NaN", "NaN");
    number.both_ways("0", "n a");
    for (text, value) in [
        ("(HUGE)", "-INF"),
        ("nan", "NaN"),
        ("N \tA  ", "0.0"),
        ("NIL", "0.0"),
    ] {
        assert_eq!(number.read(text).as_deref(), Ok(value));
    }
    number.refuses(&["[NaN]", "na"]);
    Text::new(Double, "0", &[]).both_ways("-0", "-0");
    decimal("0").refuses(&["Inf", "NaN"]);
}

#[test]
fn separators_may_be_listed_empty_or_computed() {
    let listed = Text::new(
        Decimal,
        "#,##0.0",
        &[
            (TextStandardDecimalSeparator, ", ·"),
            (TextStandardGroupingSeparator, "."),
        ],
    );
    listed.both_ways("1234.5", "1.234,5");
    assert_eq!(listed.read("1·5").as_deref(), Ok("1.5"));
    Text::new(Decimal, "0.##E0", &[(TextStandardExponentRep, "")]).both_ways("123", "1.23+2");
    let computed = [
        (TextStandardDecimalSeparator, "{ $comma }"),
        (TextStandardExponentRep, "{ $x }"),
    ];
    Text::new(Decimal, "0.0E0", &computed).both_ways("15", "1,5x1");
    assert_eq!(
        Text::new(Decimal, "#,##0.0", &computed).read("1"),
        Err(Schema)
    );
    assert_eq!(
        Text::new(
            Decimal,
            "0.0",
            &[(TextStandardDecimalSeparator, "{ $long }")]
        )
        .write("1"),
        Err(Schema)
    );
}

#[test]
fn other_bases_have_no_sign() {
    let base = |ty, base| Text::new(ty, "ignored", &[(TextStandardBase, base)]);
    base(Int, "2").both_ways("5", "101");
    base(Int, "8").both_ways("64", "100");
    base(Integer, "16").both_ways("340282366920938463463374607431768211455", &"f".repeat(32));
    assert_eq!(base(UnsignedByte, "16").read("00Ff").as_deref(), Ok("255"));
    base(UnsignedByte, "16").refuses(&["", "100", "+1", "-0", "g"]);
    assert_eq!(base(Int, "16").write("-1"), Err(Processing));
}

#[test]
fn wrong_patterns_are_schema_errors() {
    let patterns = [
        ";0", "abc", "0#", "0.#0", "0.0.0", "0.0,0", "0,", "#,,##0", "@00", "@.###", "@#@",
        "#,##0E0", "0'a", "0*", "*x*y0", "0 a 0", "0;0;0", "0V#", "0V0V0", "0V0.0", "P#0", "0P0",
        "P0P", "0PE0", "*x0V0", "@V0",
    ];
    for pattern in patterns {
        let error = Text::plan(Decimal, &[(TextNumberPattern, pattern)]).unwrap_err();
        assert!(error.contains("textNumberPattern"), "{pattern}: {error}");
    }
}

#[test]
fn wrong_properties_are_schema_errors() {
    for (ty, property, value, cause) in [
        (Int, TextNumberPattern, "0V0", "not for xs:int"),
        (Decimal, TextStandardBase, "16", "base 10"),
        (Decimal, TextStandardDecimalSeparator, "", "empty"),
        (Decimal, TextStandardDecimalSeparator, "5", "digit"),
        (Decimal, TextStandardDecimalSeparator, ",", "distinct"),
        (
            Decimal,
            TextStandardGroupingSeparator,
            "%WSP;",
            "character class",
        ),
        (Decimal, TextStandardZeroRep, "E", "distinct"),
        (Decimal, TextStandardZeroRep, "%WSP*;", "alone"),
        (Decimal, TextStandardZeroRep, "%NL;", "not allowed"),
        (Decimal, TextNumberRoundingIncrement, "-1", "negative"),
        (Double, TextStandardNanRep, "Inf", "distinct"),
        (Double, TextStandardInfinityRep, "", "empty"),
    ] {
        let error =
            Text::plan(ty, &[(TextNumberPattern, "#,##0.0"), (property, value)]).unwrap_err();
        assert!(error.contains(cause), "{error}");
    }
}

#[test]
fn a_computed_point_is_like_a_constant_one() {
    use dfdl_model::property::Property::{
        TextStandardDecimalSeparator, TextStandardGroupingSeparator,
    };
    let number = |grouping| {
        let marks = [
            (TextStandardDecimalSeparator, "{ $point }"),
            (TextStandardGroupingSeparator, grouping),
        ];
        Text::new(crate::plan::SimpleType::Decimal, "#,##0.0#", &marks)
    };
    number(",").both_ways("-12.5", "-12.5");
    number(",").both_ways("1234", "1,234.0");
    assert_eq!(
        number(".").read("1.5"),
        Err(crate::base::fault::FaultKind::Schema)
    );
}
