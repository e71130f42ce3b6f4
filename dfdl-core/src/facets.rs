//! Checking a value against the facets of its type (section 5.3).

use std::cmp::Ordering;

use dfdl_model::value::{Value, compare, parse_lexical};

use crate::fault::Fault;
use crate::limits::Limits;
use crate::plan::{Facet, Logical, SimpleType};
use crate::regex::matches_whole;

/// The first facet that the value fails.
pub(crate) fn check<'p>(
    facets: &'p [Facet<'p>],
    value: &Value<'_>,
    ty: SimpleType,
    limits: &Limits,
) -> Result<Option<&'p Facet<'p>>, Fault> {
    for facet in facets {
        if !holds(facet, value, ty, limits)? {
            return Ok(Some(facet));
        }
    }
    Ok(None)
}

fn holds(facet: &Facet, value: &Value<'_>, ty: SimpleType, limits: &Limits) -> Result<bool, Fault> {
    let order = |logical: &Logical| compare(value, &parse_lexical(ty, logical.lexical).ok()?);
    // In XSD, unlike XPath, NaN is equal to itself.
    let equals = |logical: &Logical| match order(logical) {
        Some(order) => order.is_eq(),
        None => logical.lexical.trim() == "NaN" && value.to_f64().is_some_and(f64::is_nan),
    };
    Ok(match facet {
        Facet::MinLength(min) => length(value).is_none_or(|length| length >= *min),
        Facet::MaxLength(max) => length(value).is_none_or(|length| length <= *max),
        Facet::MinInclusive(bound) => order(bound).is_some_and(Ordering::is_ge),
        Facet::MaxInclusive(bound) => order(bound).is_some_and(Ordering::is_le),
        Facet::MinExclusive(bound) => order(bound).is_some_and(Ordering::is_gt),
        Facet::MaxExclusive(bound) => order(bound).is_some_and(Ordering::is_lt),
        Facet::TotalDigits(max) => digit_counts(value).is_none_or(|(total, _)| total <= *max),
        Facet::FractionDigits(max) => {
            digit_counts(value).is_none_or(|(_, fraction)| fraction <= *max)
        }
        Facet::Fixed(fixed) => equals(fixed),
        Facet::Enumeration(values) => values.iter().any(equals),
        Facet::Pattern(regex) => match value {
            Value::Str(text) => matches_whole(regex, text, limits)?,
            _ => matches_whole(regex, &value.to_string(), limits)?,
        },
        Facet::Union(members) => {
            for member in *members {
                if check(member, value, ty, limits)?.is_none() {
                    return Ok(true);
                }
            }
            false
        }
    })
}

fn length(value: &Value<'_>) -> Option<u64> {
    match value {
        Value::Str(text) => Some(text.chars().count() as u64),
        Value::Bytes(bytes) => Some(bytes.len() as u64),
        _ => None,
    }
}

/// The least `totalDigits` and `fractionDigits` that a number meets.
fn digit_counts(value: &Value<'_>) -> Option<(u64, u64)> {
    let (digits, scale) = match *value {
        Value::Int(value) => small_digits(value, 0),
        Value::Decimal { unscaled, scale } => small_digits(unscaled, scale.into()),
        _ => {
            let value = value.to_big_decimal()?.normalized();
            (value.digits(), value.fractional_digit_count())
        }
    };
    let fraction = scale.max(0).unsigned_abs();
    Some((
        (digits + scale.min(0).unsigned_abs()).max(fraction),
        fraction,
    ))
}

/// The count of digits and the scale, without trailing zeros in the fraction.
fn small_digits(mut unscaled: i128, mut scale: i64) -> (u64, i64) {
    if unscaled == 0 {
        return (1, 0);
    }
    while scale > 0 && unscaled % 10 == 0 {
        (unscaled, scale) = (unscaled / 10, scale - 1);
    }
    (u64::from(unscaled.unsigned_abs().ilog10()) + 1, scale)
}

/// A facet as a message names it, such as `maxInclusive 10`.
pub(crate) fn describe(facet: &Facet) -> String {
    const SHOWN: usize = 12;
    match facet {
        Facet::MinLength(length) => format!("minLength {length}"),
        Facet::MaxLength(length) => format!("maxLength {length}"),
        Facet::MinInclusive(bound) => format!("minInclusive {}", bound.lexical),
        Facet::MaxInclusive(bound) => format!("maxInclusive {}", bound.lexical),
        Facet::MinExclusive(bound) => format!("minExclusive {}", bound.lexical),
        Facet::MaxExclusive(bound) => format!("maxExclusive {}", bound.lexical),
        Facet::TotalDigits(digits) => format!("totalDigits {digits}"),
        Facet::FractionDigits(digits) => format!("fractionDigits {digits}"),
        Facet::Fixed(fixed) => format!("fixed {:?}", fixed.lexical),
        Facet::Enumeration(values) => {
            let mut shown: Vec<_> = values
                .iter()
                .take(SHOWN)
                .map(|value| format!("{:?}", value.lexical))
                .collect();
            if values.len() > SHOWN {
                shown.push(format!("and {} more", values.len() - SHOWN));
            }
            format!("enumeration {}", shown.join(", "))
        }
        Facet::Pattern(regex) => format!("pattern `{}`", regex.text),
        Facet::Union(members) => {
            let member = |facets: &&[Facet]| {
                facets
                    .iter()
                    .map(describe)
                    .collect::<Vec<_>>()
                    .join(" and ")
            };
            format!(
                "union of ({})",
                members
                    .iter()
                    .map(member)
                    .collect::<Vec<_>>()
                    .join(") or (")
            )
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::plan::SimpleType::{Date, Decimal, Double, HexBinary, Int};

    const fn logical(lexical: &'static str) -> Logical<'static> {
        Logical { lexical }
    }

    /// Checks that the first values pass and that the others fail.
    #[track_caller]
    fn sorts(ty: SimpleType, facet: Facet, passing: &[&str], failing: &[&str]) {
        let facets = &*vec![facet].leak();
        for (texts, passes) in [(passing, true), (failing, false)] {
            for text in texts {
                let failed = check(
                    facets,
                    &parse_lexical(ty, text).unwrap(),
                    ty,
                    &Limits::DEFAULT,
                );
                assert_eq!(
                    failed.unwrap().is_none(),
                    passes,
                    "{text} against {}",
                    describe(&facet)
                );
            }
        }
    }

    #[test]
    fn lengths_count_characters_or_bytes() {
        sorts(
            SimpleType::String,
            Facet::MaxLength(2),
            &["", "é😀"],
            &["abc"],
        );
        sorts(HexBinary, Facet::MinLength(2), &["0102"], &["01"]);
    }

    #[test]
    fn bounds_compare_values() {
        sorts(
            Decimal,
            Facet::MaxInclusive(logical("1.5")),
            &["1.50", "-9"],
            &["1.51"],
        );
        sorts(
            Decimal,
            Facet::MinExclusive(logical("1.5")),
            &["1.51"],
            &["1.50"],
        );
        sorts(
            Double,
            Facet::MinInclusive(logical("0")),
            &["-0", "INF"],
            &["NaN", "-1"],
        );
        sorts(
            Date,
            Facet::MaxExclusive(logical("2000-01-01")),
            &["1999-12-31"],
            &["2000-01-01"],
        );
    }

    #[test]
    fn digits_are_those_of_the_value() {
        sorts(
            Decimal,
            Facet::TotalDigits(3),
            &["0", "-999", "001.2300", "0.001"],
            &["1000", "1E3", "12.34", "0.0001"],
        );
        sorts(
            Decimal,
            Facet::FractionDigits(1),
            &["100", "1.500"],
            &["1.05"],
        );
    }

    #[test]
    fn enumerations_and_unions_need_one_match() {
        const VALUES: Facet = Facet::Enumeration(&[logical("1.0"), logical("NaN")]);
        sorts(Double, VALUES, &["1", "NaN"], &["2"]);
        const EITHER: Facet = Facet::Union(&[
            &[Facet::Fixed(logical("7"))],
            &[Facet::MaxInclusive(logical("0"))],
        ]);
        sorts(Int, EITHER, &["07", "-1"], &["1"]);
        assert_eq!(
            describe(&EITHER),
            "union of (fixed \"7\") or (maxInclusive 0)"
        );
    }
}
