//! Booleans as text and in binary (sections 13.9 and 13.10).

use std::borrow::Cow;

use dfdl_model::literal;

use crate::base::fault::Fault;

fn spelled(literal: &str) -> Result<Cow<'_, str>, Fault> {
    if literal.contains('%') {
        literal::parse_text(literal)
            .map(Cow::Owned)
            .map_err(Fault::schema)
    } else {
        Ok(literal.into())
    }
}

/// The first of a list of representations, which is the one that is written.
pub(crate) fn first_text(list: &str) -> Result<Cow<'_, str>, Fault> {
    spelled(
        literal::split_list(list)
            .next()
            .ok_or(Fault::schema("the representation of a boolean is empty"))?,
    )
}

/// Without padding, a fixed length can hold both values only if they are equally long.
pub(crate) fn check_lengths(true_rep: &str, false_rep: &str) -> Result<(), Fault> {
    let length = first_text(true_rep)?.chars().count();
    for literal in literal::split_list(true_rep).chain(literal::split_list(false_rep)) {
        if spelled(literal)?.chars().count() != length {
            return Err(Fault::schema(
                "`textBooleanTrueRep` and `textBooleanFalseRep` must have the same length",
            ));
        }
    }
    Ok(())
}

pub(crate) fn parse_text(
    text: &str,
    true_rep: &str,
    false_rep: &str,
    ignore_case: bool,
) -> Result<bool, Fault> {
    fn folded(text: &str) -> impl Iterator<Item = char> {
        text.chars().flat_map(char::to_lowercase)
    }
    for (list, value) in [(true_rep, true), (false_rep, false)] {
        first_text(list)?;
        for literal in literal::split_list(list) {
            let wanted = spelled(literal)?;
            if wanted == text || ignore_case && folded(&wanted).eq(folded(text)) {
                return Ok(value);
            }
        }
    }
    Err(Fault::processing(
        "expected the representation of true or false",
    ))
}

pub(crate) fn check_bits(bits: u64) -> Result<u32, Fault> {
    match bits {
        1..=32 => Ok(bits as u32),
        _ => Err(Fault::processing("expected a boolean of 1 to 32 bits")),
    }
}

pub(crate) fn parse_binary(
    word: u64,
    true_rep: Option<u32>,
    false_rep: u32,
) -> Result<bool, Fault> {
    match true_rep {
        _ if word == u64::from(false_rep) => Ok(false),
        Some(true_rep) if word != u64::from(true_rep) => Err(Fault::processing(
            "expected the representation of true or false",
        )),
        _ => Ok(true),
    }
}

pub(crate) fn format_binary(
    value: bool,
    true_rep: Option<u32>,
    false_rep: u32,
    bits: u32,
) -> Result<u64, Fault> {
    let mask = u32::MAX >> (32 - bits);
    match if value {
        true_rep.unwrap_or(!false_rep & mask)
    } else {
        false_rep
    } {
        word if word <= mask => Ok(word.into()),
        _ => Err(Fault::processing(
            "the representation of the boolean does not fit in its length",
        )),
    }
}
