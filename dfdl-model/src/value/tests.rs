//! Values from text to text, and their order.

use std::cmp::Ordering::{Equal, Greater, Less};

use super::SimpleType::{self, *};
use super::{TOO_MANY_DIGITS, Value, compare, parse_lexical};

const HUGE: &str = "-1234567890123456789012345678901234567890123";

fn value(ty: SimpleType, text: &str) -> Value<'_> {
    parse_lexical(ty, text).unwrap()
}

#[test]
fn values_are_written_in_one_form_that_reads_back() {
    for (ty, text, written) in [
        (String, " a ", " a "),
        (HexBinary, " 0aFf\n", "0AFF"),
        (Boolean, "1", "true"),
        (Byte, "+007", "7"),
        (UnsignedLong, "18446744073709551615", "18446744073709551615"),
        (Integer, HUGE, HUGE),
        (Decimal, HUGE, HUGE),
        (Decimal, "-.050", "-0.05"),
        (Decimal, "1.20E3", "1200"),
        (Decimal, "-0.0", "0"),
        (Float, "0.1", "0.1"),
        (Float, "-INF", "-INF"),
        (Double, "-0", "-0.0"),
        (Double, "1e7", "1.0E7"),
        (Double, "0.00012", "1.2E-4"),
        (Date, "-0044-03-15Z", "-0044-03-15+00:00"),
        (Date, "2024-02-29-05:30", "2024-02-29-05:30"),
        (Time, "01:02:03.0400", "01:02:03.04"),
        (Time, "24:00:00", "00:00:00"),
        (DateTime, "1999-12-31T24:00:00", "2000-01-01T00:00:00"),
    ] {
        assert_eq!(value(ty, text).to_string(), written);
        assert_eq!(
            compare(&value(ty, text), &value(ty, written)),
            Some(Equal),
            "{text}"
        );
    }
}

#[test]
fn wrong_text_is_refused() {
    for (ty, texts) in [
        (HexBinary, &["0", "0g", "é"][..]),
        (Boolean, &["", "TRUE"]),
        (Byte, &["", "-", "128", "1.0", "1 2", "+-1"]),
        (NonNegativeInteger, &["-1", HUGE]),
        (Decimal, &["", ".", "1.2.3", "1e", "NaN", "1_0"]),
        (Double, &["", "inf", "Infinity", "nan", "-NaN", "1d"]),
        (
            Date,
            &[
                "2023-02-29",
                "23-01-01",
                "2023-1-01",
                "2023-01-01T",
                "2023-01-01+24:00",
            ],
        ),
        (
            Time,
            &[
                "24:00:01",
                "12:00",
                "12:00:60",
                "12:00:00.",
                "12:00:00.0000000001",
            ],
        ),
    ] {
        for text in texts {
            assert!(parse_lexical(ty, text).is_err(), "{ty} {text:?}");
        }
    }
    assert_eq!(
        parse_lexical(Decimal, "1E10001").unwrap_err(),
        TOO_MANY_DIGITS
    );
    assert_eq!(
        parse_lexical(Integer, &"1".repeat(10_001)).unwrap_err(),
        TOO_MANY_DIGITS
    );
}

#[test]
fn numbers_compare_across_types_and_calendars_across_zones() {
    for (left, right, order) in [
        ((Int, "2"), (Decimal, "2.00"), Some(Equal)),
        ((Decimal, "1E-60"), (Int, "1"), Some(Less)),
        ((Int, "0"), (Integer, HUGE), Some(Greater)),
        ((Decimal, "0.1"), (Float, "0.1"), Some(Equal)),
        ((Float, "0.1"), (Double, "0.1"), Some(Greater)),
        ((Double, "NaN"), (Double, "NaN"), None),
        ((String, "1"), (Int, "1"), None),
        ((Time, "12:00:00+01:00"), (Time, "11:00:00Z"), Some(Equal)),
    ] {
        assert_eq!(
            compare(&value(left.0, left.1), &value(right.0, right.1)),
            order,
            "{left:?}"
        );
    }
}

#[test]
fn a_number_changes_scale_only_exactly() {
    assert_eq!(value(Decimal, "1.50").unscaled_at(1), Some(15));
    assert_eq!(value(Decimal, "1.55").unscaled_at(1), None);
    assert_eq!(value(Int, "3").unscaled_at(2), Some(300));
    assert_eq!(
        value(Decimal, &format!("7.{}", "0".repeat(50))).to_i128(),
        Some(7)
    );
    assert_eq!(value(Decimal, "0.5").to_big_int(), None);
}
