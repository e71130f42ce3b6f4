//! The first difference between what a case expects and what it got.

use dfdl_model::property::keywords::Keyword;
use dfdl_model::value::{SimpleType, Value, compare, parse_lexical};

use crate::Reason;
use crate::bits::Bits;
use crate::tree::Element;

/// Compares local names, order, nil flags and values. Each simple element of `actual` has its type.
pub fn infosets(expected: &Element, actual: &Element) -> Result<(), Reason> {
    siblings(std::slice::from_ref(expected), std::slice::from_ref(actual)).map_err(|difference| {
        let path: String = difference.path.into_iter().rev().collect();
        format!(
            "at {}: {}",
            if path.is_empty() { "/" } else { &path },
            difference.what
        )
    })
}

struct Difference {
    what: String,
    /// Innermost step first.
    path: Vec<String>,
}

fn differ(expected: &str, actual: &str) -> Result<(), Difference> {
    let what = format!("expected {expected}, found {actual}");
    Err(Difference {
        what,
        path: Vec::new(),
    })
}

fn siblings(expected: &[Element], actual: &[Element]) -> Result<(), Difference> {
    let describe = |element: Option<&Element>| {
        element.map_or("no more elements".into(), |element| {
            format!("<{}>", element.name)
        })
    };
    for at in 0..expected.len().max(actual.len()) {
        match (expected.get(at), actual.get(at)) {
            (Some(due), Some(found)) if due.name == found.name => {
                element(due, found).map_err(|mut difference| {
                    let alike = |elements: &[Element]| {
                        elements
                            .iter()
                            .filter(|other| other.name == due.name)
                            .count()
                    };
                    difference.path.push(match alike(expected) {
                        1 => format!("/{}", due.name),
                        _ => format!("/{}[{}]", due.name, alike(&expected[..=at])),
                    });
                    difference
                })?
            }
            (due, found) => return differ(&describe(due), &describe(found)),
        }
    }
    Ok(())
}

fn element(expected: &Element, actual: &Element) -> Result<(), Difference> {
    if expected.is_nil() != actual.is_nil() {
        let describe = |element: &Element| {
            if element.is_nil() {
                "nil".into()
            } else {
                excerpt(element.text.trim(), 0)
            }
        };
        return differ(&describe(expected), &describe(actual));
    }
    siblings(&expected.children, &actual.children)?;
    let same = match actual.ty.as_deref().and_then(SimpleType::from_word) {
        Some(ty) => same_value(ty, &expected.text, &actual.text),
        None => expected.text.trim_ascii().is_empty(),
    };
    if same {
        return Ok(());
    }
    let shared = expected
        .text
        .chars()
        .zip(actual.text.chars())
        .take_while(|(a, b)| a == b)
        .count();
    differ(
        &excerpt(&expected.text, shared),
        &excerpt(&actual.text, shared),
    )
}

fn same_value(ty: SimpleType, expected: &str, actual: &str) -> bool {
    if ty == SimpleType::String {
        // Suites write CR and CRLF as LF, or else CR as the private-use character that stands for it.
        return expected == actual
            || expected == actual.replace("\r\n", "\n").replace('\r', "\n")
            || expected == actual.replace('\r', "\u{E00D}");
    }
    let zoned = |value: &Value<'_>| matches!(value, Value::Date(at) | Value::Time(at) | Value::DateTime(at) if at.offset.is_some());
    let [due, found] = [expected, actual].map(|text| parse_lexical(ty, text).map(to_millisecond));
    match (due, found) {
        (Ok(due), Ok(found)) if zoned(&due) == zoned(&found) => match compare(&due, &found) {
            Some(order) => order.is_eq(),
            // A NaN has no order, but it is the expected value where the case says NaN.
            None => due.to_string() == found.to_string(),
        },
        _ => expected == actual,
    }
}

/// Suites hold the calendars of Apache Daffodil, which keeps no more than milliseconds.
fn to_millisecond(mut value: Value<'_>) -> Value<'_> {
    if let Value::Time(at) | Value::DateTime(at) = &mut value {
        at.nanosecond -= at.nanosecond % 1_000_000;
    }
    value
}

/// The text around a character, quoted.
fn excerpt(text: &str, around: usize) -> String {
    let skipped = around.saturating_sub(20);
    let shown: String = text.chars().skip(skipped).take(60).collect();
    let dots = |cut: bool| if cut { "..." } else { "" };
    format!(
        "{}{shown:?}{}",
        dots(skipped > 0),
        dots(text.chars().count() > skipped + 60)
    )
}

/// Compares bit for bit. Output that ends inside a byte is written with zero bits to fill it, and
/// those are what a document of whole bytes is compared with.
pub fn data(expected: &Bits, actual: &Bits) -> Result<(), Reason> {
    if expected.bytes == actual.bytes
        && (expected.len == actual.len || expected.len.is_multiple_of(8))
    {
        return Ok(());
    }
    let at = expected
        .bytes
        .iter()
        .zip(&actual.bytes)
        .take_while(|(a, b)| a == b)
        .count();
    let from = at.saturating_sub(8);
    let textual = [expected, actual].iter().all(|bits| {
        let mut window = bits.bytes.iter().skip(from).take(32);
        window.all(|byte| byte.is_ascii_graphic() || byte.is_ascii_whitespace())
    });
    let show = |bits: &Bits| {
        let window = &bits.bytes[from..bits.bytes.len().min(from + 32)];
        let shown = match textual {
            true => format!("\"{}\"", window.escape_ascii()),
            false => format!("0x{}", Value::Bytes(window.into())),
        };
        format!(
            "{}{shown} ({} bits in all)",
            if from > 0 { "..." } else { "" },
            bits.len
        )
    };
    Err(format!(
        "at byte {at}: expected {}, found {}",
        show(expected),
        show(actual)
    ))
}

#[cfg(test)]
mod tests {
    use super::*;

    fn difference(expected: &str, actual: &str) -> Result<(), Reason> {
        let tree = |body| {
            Element::parse(
                format!("<r xmlns:i='http://www.w3.org/2001/XMLSchema-instance'>{body}</r>")
                    .as_bytes(),
            )
            .unwrap()
        };
        infosets(&tree(expected), &tree(actual))
    }

    #[test]
    fn values_are_compared_by_type() {
        for (ty, expected, actual, same) in [
            (SimpleType::Decimal, "1.0", "1", true),
            (SimpleType::Decimal, "1.01", "1", false),
            (SimpleType::String, "1.0", "1", false),
            (SimpleType::String, "a", "a ", false),
            (SimpleType::String, "a\nb\n", "a\r\nb\r", true),
            (SimpleType::String, "a\r", "a\n", false),
            (SimpleType::Double, "NaN", "NaN", true),
            (SimpleType::Double, "NaN", "1.0", false),
            (SimpleType::HexBinary, "0a", "0A", true),
            (SimpleType::Time, "10:00:00+00:00", "10:00:00Z", true),
            (SimpleType::Time, "10:00:00", "10:00:00Z", false),
            (SimpleType::Time, "10:00:00.123", "10:00:00.123999", true),
            (SimpleType::Time, "10:00:00.124", "10:00:00.123999", false),
            (SimpleType::Time, "10:00:00.123Z", "10:00:00.1234", false),
        ] {
            assert_eq!(
                same_value(ty, expected, actual),
                same,
                "{expected:?} and {actual:?}"
            );
        }
    }

    #[test]
    fn a_difference_has_its_path() {
        let found = difference(
            "<a>1</a><a>2</a>",
            "<a i:type='xs:int'>1</a><a i:type='xs:int'>3</a>",
        );
        assert_eq!(found.unwrap_err(), r#"at /r/a[2]: expected "2", found "3""#);
        assert_eq!(
            difference("<a/>", "").unwrap_err(),
            "at /r: expected <a>, found no more elements"
        );
    }

    #[test]
    fn nil_and_complex_differ_from_a_value() {
        assert!(difference("<a/>", "<a i:nil='true'/>").is_err());
        assert!(difference("<a>x</a>", "<a/>").is_err());
        assert!(difference("<a> </a>", "<a/>").is_ok());
    }

    #[test]
    fn data_of_another_length_in_bits_differs() {
        let bits = |len| Bits {
            bytes: vec![0x80],
            len,
        };
        assert!(data(&bits(3), &bits(3)).is_ok());
        assert!(data(&bits(3), &bits(4)).is_err());
        assert!(data(&bits(3), &bits(8)).is_err());
        assert!(data(&bits(8), &bits(3)).is_ok());
    }
}
