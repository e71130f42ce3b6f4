//! Checking a value against the facets of its type (section 5.3).

use std::cmp::Ordering;

use dfdl_model::value::{Value, compare, is_same, parse_lexical, power_of_ten};
use rustc_hash::FxHashSet;

use crate::base::fault::Fault;
use crate::base::limits::Limits;
use crate::plan::{Enumerated, Facet, Logical, Scalar, SimpleType};
use crate::value::regex::matches_whole;

/// The first facet that the value fails.
#[inline]
pub(crate) fn check<'p>(
    facets: &'p [Facet<'p>],
    value: &Value<'_>,
    ty: SimpleType,
    limits: &Limits,
) -> Result<Option<&'p Facet<'p>>, Fault> {
    for facet in facets {
        let holds = match holds_at_once(facet, value) {
            Some(holds) => holds,
            None => holds(facet, value, ty, limits)?,
        };
        if !holds {
            return Ok(Some(facet));
        }
    }
    Ok(None)
}

/// The commonest checks, which need only a comparison.
#[inline(always)]
fn holds_at_once(facet: &Facet, value: &Value<'_>) -> Option<bool> {
    let integer = |bound: &Logical| match bound.scalar {
        Some(Scalar::Int(bound)) => Some(bound),
        _ => None,
    };
    Some(match (facet, value) {
        (Facet::MinInclusive(bound), Value::Int(value)) => *value >= integer(bound)?,
        (Facet::MaxInclusive(bound), Value::Int(value)) => *value <= integer(bound)?,
        // A character has one to four bytes.
        (Facet::MinLength(min), Value::Str(text)) if text.len().div_ceil(4) as u64 >= *min => true,
        (Facet::MaxLength(max), Value::Str(text)) if text.len() as u64 <= *max => true,
        _ => return None,
    })
}

fn holds(facet: &Facet, value: &Value<'_>, ty: SimpleType, limits: &Limits) -> Result<bool, Fault> {
    let order = |logical: &Logical| compare(value, &logical.value(ty).ok()?);
    Ok(match facet {
        Facet::MinLength(min) => length(value).is_none_or(|length| length >= *min),
        Facet::MaxLength(max) => length(value).is_none_or(|length| length <= *max),
        Facet::MinInclusive(bound) => order(bound).is_some_and(Ordering::is_ge),
        Facet::MaxInclusive(bound) => order(bound).is_some_and(Ordering::is_le),
        Facet::MinExclusive(bound) => order(bound).is_some_and(Ordering::is_gt),
        Facet::MaxExclusive(bound) => order(bound).is_some_and(Ordering::is_lt),
        Facet::TotalDigits(max) => {
            is_written_within(value, *max, *max)
                || digit_counts(value).is_none_or(|(total, _)| total <= *max)
        }
        Facet::FractionDigits(max) => {
            is_written_within(value, u64::MAX, *max)
                || digit_counts(value).is_none_or(|(_, fraction)| fraction <= *max)
        }
        Facet::Fixed(fixed) => fixed.value(ty).is_ok_and(|fixed| is_same(&fixed, value)),
        Facet::Enumeration(enumerated) => {
            let listed = enumerated.cache.get(|| Listed::new(enumerated));
            listed.contains(value)
        }
        Facet::Pattern(regex) => match value {
            Value::Str(text) => matches_whole(regex, text, limits)?,
            Value::Int(value) => matches_whole(regex, itoa::Buffer::new().format(*value), limits)?,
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

/// The values of an enumeration, ready to be searched.
enum Listed {
    Strings(FxHashSet<Box<str>>),
    /// In order.
    Integers(Vec<i128>),
    Others(Vec<Value<'static>>),
}

impl Listed {
    #[cold]
    fn new(&Enumerated { ty, values, .. }: &Enumerated) -> Self {
        if ty == SimpleType::String {
            return Self::Strings(values.iter().map(|&text| text.into()).collect());
        }
        let values = values.iter().flat_map(|text| parse_lexical(ty, text));
        let values: Vec<_> = values.map(Value::into_owned).collect();
        match values
            .iter()
            .map(Value::to_i128)
            .collect::<Option<Vec<_>>>()
        {
            Some(mut integers) => {
                integers.sort_unstable();
                Self::Integers(integers)
            }
            None => Self::Others(values),
        }
    }

    #[inline]
    fn contains(&self, value: &Value<'_>) -> bool {
        match self {
            Self::Strings(listed) => matches!(value, Value::Str(text) if listed.contains(&**text)),
            Self::Integers(listed) => {
                (value.to_i128()).is_some_and(|value| listed.binary_search(&value).is_ok())
            }
            Self::Others(listed) => listed.iter().any(|listed| is_same(listed, value)),
        }
    }
}

#[inline]
fn length(value: &Value<'_>) -> Option<u64> {
    match value {
        Value::Str(text) if text.is_ascii() => Some(text.len() as u64),
        Value::Str(text) => Some(text.chars().count() as u64),
        Value::Bytes(bytes) => Some(bytes.len() as u64),
        _ => None,
    }
}

/// Whether a number is within both counts even with its trailing zeros, which takes no division.
#[inline]
fn is_written_within(value: &Value<'_>, total: u64, fraction: u64) -> bool {
    let (unscaled, scale) = match *value {
        Value::Int(value) => (value, 0),
        Value::Decimal { unscaled, scale } => (unscaled, scale),
        _ => return false,
    };
    let bound = u32::try_from(total).ok().and_then(power_of_ten);
    u64::try_from(scale).is_ok_and(|scale| scale <= fraction)
        && bound.is_none_or(|bound| unscaled.unsigned_abs() < bound.unsigned_abs())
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
        Facet::Enumeration(Enumerated { values, .. }) => {
            let mut shown: Vec<_> = values
                .iter()
                .take(SHOWN)
                .map(|value| format!("{value:?}"))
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

    fn logical(ty: SimpleType, lexical: &str) -> Logical<'_> {
        Logical::new(ty, lexical).unwrap()
    }

    /// Checks that the first values pass and that the others fail.
    #[track_caller]
    fn sorts(ty: SimpleType, facet: Facet, passing: &[&str], failing: &[&str]) {
        let facets = &[facet];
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
            Facet::MaxInclusive(logical(Decimal, "1.5")),
            &["1.50", "-9"],
            &["1.51"],
        );
        sorts(
            Decimal,
            Facet::MinExclusive(logical(Decimal, "1.5")),
            &["1.51"],
            &["1.50"],
        );
        sorts(
            Double,
            Facet::MinInclusive(logical(Double, "0")),
            &["-0", "INF"],
            &["NaN", "-1"],
        );
        sorts(
            Date,
            Facet::MaxExclusive(logical(Date, "2000-01-01")),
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
        for (ty, values, passing, failing) in [
            (Double, ["1.0", "NaN"], ["1", "NaN"], "2"),
            (Decimal, ["20", "1.0"], ["1", "20.00"], "1.5"),
            (Int, ["9", "-3"], ["09", "-3"], "3"),
            (SimpleType::String, ["a", ""], ["", "a"], "a "),
        ] {
            let (values, cache) = (&values, &crate::plan::Cache::new());
            let facet = Facet::Enumeration(&Enumerated { ty, values, cache });
            sorts(ty, facet, &passing, &[failing]);
        }
        let either = Facet::Union(&[
            &[Facet::Fixed(logical(Int, "7"))],
            &[Facet::MaxInclusive(logical(Int, "0"))],
        ]);
        sorts(Int, either, &["07", "-1"], &["1"]);
        assert_eq!(
            describe(&either),
            "union of (fixed \"7\") or (maxInclusive 0)"
        );
    }
}
