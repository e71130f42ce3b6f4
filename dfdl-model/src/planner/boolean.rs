//! Booleans (sections 13.9 and 13.10).

use super::length;
use crate::diagnostic::Checked;
use crate::literal;
use crate::plan::*;
use crate::property::{Lookup, Property};

pub(super) fn plan_text<'p>(
    lookup: &mut Lookup<'_, 'p>,
    length: Checked<Length<'p>>,
) -> Checked<TextForm<'p>> {
    let ignore_case = lookup.yes(Property::IgnoreCase);
    let [true_rep, false_rep] = representations(lookup)?;
    if let Ok(Length::Specified { .. }) = length {
        check_equal_lengths(lookup, [true_rep, false_rep])?;
    }
    Ok(TextForm::Boolean {
        true_rep,
        false_rep,
        ignore_case: ignore_case?,
    })
}

fn representations<'p>(lookup: &mut Lookup<'_, 'p>) -> Checked<[Prop<'p, &'p str>; 2]> {
    let both = [Property::TextBooleanTrueRep, Property::TextBooleanFalseRep];
    let [true_rep, false_rep] = both.map(|property| {
        lookup.computable(property, SimpleType::String, |text| {
            if literal::parse_text_list(text)?.is_empty() {
                return Err("it cannot be empty".to_owned());
            }
            Ok(text)
        })
    });
    Ok([true_rep?, false_rep?])
}

/// The length in characters of every text for either value, unless one is computed.
fn lengths(representations: [Prop<'_, &str>; 2]) -> Option<Vec<u64>> {
    let [Prop::Const(true_rep), Prop::Const(false_rep)] = representations else {
        return None;
    };
    let lists = [true_rep, false_rep].map(literal::parse_text_list);
    let texts = lists.into_iter().flatten().flatten();
    Some(texts.map(|text| text.chars().count() as u64).collect())
}

pub(super) fn implicit_length(lookup: &mut Lookup<'_, '_>) -> Checked<u64> {
    let longest = lengths(representations(lookup)?).and_then(|all| all.into_iter().max());
    longest.ok_or_else(|| {
        let message = "a text boolean with computed representations has no implicit length";
        lookup.error(Property::LengthKind, message)
    })
}

fn check_equal_lengths(
    lookup: &mut Lookup<'_, '_>,
    representations: [Prop<'_, &str>; 2],
) -> Checked<()> {
    let differ = |all: Vec<u64>| all.iter().any(|&length| length != all[0]);
    if lengths(representations).is_some_and(differ) {
        for property in [Property::TextPadKind, Property::TextTrimKind] {
            if lookup.keyword::<PadKind>(property)? == PadKind::None {
                let message = "`textBooleanTrueRep` and `textBooleanFalseRep` must have the same \
                               length, unless `textPadKind` and `textTrimKind` are `padChar`";
                return Err(lookup.error(Property::TextBooleanTrueRep, message));
            }
        }
    }
    Ok(())
}

pub(super) fn plan_binary<'p>(
    lookup: &mut Lookup<'_, 'p>,
    length: Checked<Length<'p>>,
) -> Checked<BinaryForm<'p>> {
    let bits = length
        .ok()
        .and_then(length::constant_bits)
        .unwrap_or(32)
        .min(32);
    let parse = |text: &str| {
        let value = text
            .parse()
            .ok()
            .filter(|&value| u64::from(value) >> bits == 0);
        value.ok_or_else(|| format!("`{text}` is not an unsigned integer of {bits} bits"))
    };
    let true_rep = lookup.parsed(Property::BinaryBooleanTrueRep, |text| {
        (!text.is_empty()).then(|| parse(text)).transpose()
    });
    let false_rep = lookup.parsed(Property::BinaryBooleanFalseRep, parse);
    Ok(BinaryForm::Boolean {
        true_rep: true_rep?,
        false_rep: false_rep?,
    })
}
