//! The functions on strings (section 18.5.2.3) and on entities (section 18.5.3).

use std::borrow::Cow;
use std::fmt::Write;
use std::ops::Range;

use super::calls::Call;
use super::{Failure, FailureKind, Outcome, scanned};
use crate::expression::plan::{Function, Term};
use crate::literal::{Piece, character_name, entity};
use crate::value::Value;

pub const TOO_LONG: &str = "expressions give too much text (`Limits::computed_size`)";

impl<'v> Call<'_, 'v> {
    #[inline]
    fn check_size(&self, size: usize) -> Outcome<()> {
        match size <= super::SHORT || size <= self.environment.bounds().size {
            true => Ok(()),
            false => Err(Failure::new(FailureKind::Limit, TOO_LONG)),
        }
    }

    pub(super) fn concat(&self) -> Outcome<Value<'v>> {
        let mut joined = String::with_capacity(4 * self.terms.len());
        for position in 0..self.terms.len() {
            if let Term::Str(literal) = self.terms[position] {
                self.check_size(joined.len() + literal.len())?;
                joined.push_str(literal);
                continue;
            }
            match scanned(&self.terms[position], self.environment)? {
                Value::Int(number) => joined.push_str(itoa::Buffer::new().format(number)),
                Value::Str(text) => {
                    self.check_size(joined.len() + text.len())?;
                    joined.push_str(&text);
                }
                // Writing to a string cannot fail.
                other => drop(write!(joined, "{other}")),
            }
        }
        Ok(Value::Str(joined.into()))
    }

    pub(super) fn on_string(&self) -> Outcome<Value<'v>> {
        let text = self.string(0)?;
        let changed = match self.function {
            Function::StringLength => return Ok(Value::Int(text.chars().count() as i128)),
            Function::ContainsEntities => return Ok(Value::Bool(next_entity(&text).is_some())),
            Function::UpperCase => text.to_uppercase().into(),
            Function::LowerCase => text.to_lowercase().into(),
            Function::EncodeEntities => encode_entities(text),
            Function::DecodeEntities => decode_entities(text)?,
            _ => {
                let length = (self.terms.len() > 2).then(|| self.double(2));
                let range = substring(&text, self.double(1)?, length.transpose()?);
                part(text, range)
            }
        };
        if let Cow::Owned(changed) = &changed {
            self.check_size(changed.len())?;
        }
        Ok(Value::Str(changed))
    }

    pub(super) fn on_two_strings(&self) -> Outcome<Value<'v>> {
        let (text, sought) = (self.string(0)?, self.string(1)?);
        // The search for a string takes longer to set up than most searches take.
        let find = || match *sought.as_bytes() {
            [only] => text.bytes().position(|byte| byte == only),
            _ => text.find(&*sought),
        };
        let range = match self.function {
            Function::Contains => return Ok(Value::Bool(text.contains(&*sought))),
            Function::StartsWith => return Ok(Value::Bool(text.starts_with(&*sought))),
            Function::EndsWith => return Ok(Value::Bool(text.ends_with(&*sought))),
            Function::SubstringBefore => find().map(|at| 0..at),
            _ => find().map(|at| at + sought.len()..text.len()),
        };
        Ok(Value::Str(part(text, range.unwrap_or_default())))
    }
}

fn part(text: Cow<'_, str>, range: Range<usize>) -> Cow<'_, str> {
    match text {
        Cow::Borrowed(text) => Cow::Borrowed(&text[range]),
        Cow::Owned(text) => Cow::Owned(text[range].to_owned()),
    }
}

/// The bytes of the characters from the rounded `start`, counted from 1.
fn substring(text: &str, start: f64, length: Option<f64>) -> Range<usize> {
    let round = |number: f64| (number + 0.5).floor();
    let start = round(start);
    let end = length.map_or(f64::INFINITY, |length| start + round(length));
    let offset = |position: f64| {
        let found = text.char_indices().nth((position - 1.0) as usize);
        found.map_or(text.len(), |(offset, _)| offset)
    };
    if start < end {
        offset(start)..offset(end)
    } else {
        0..0
    }
}

fn encode_entities(text: Cow<'_, str>) -> Cow<'_, str> {
    if !text.contains(|character| character == '%' || character_name(character).is_some()) {
        return text;
    }
    let mut encoded = String::with_capacity(text.len());
    for character in text.chars() {
        match character_name(character) {
            Some(name) => encoded.extend(["%", name, ";"]),
            None if character == '%' => encoded.push_str("%%"),
            None => encoded.push(character),
        }
    }
    encoded.into()
}

/// The first entity in the text, where `%%` is one.
fn next_entity(text: &str) -> Option<(Range<usize>, Piece)> {
    text.match_indices('%').find_map(|(at, _)| {
        let rest = &text[at + 1..];
        if rest.starts_with('%') {
            return Some((at..at + 2, Piece::Char('%')));
        }
        let end = rest
            .find(['%', ';'])
            .filter(|&end| rest[end..].starts_with(';'))?;
        Some((at..at + end + 2, entity(&rest[..end])?))
    })
}

fn decode_entities(text: Cow<'_, str>) -> Outcome<Cow<'_, str>> {
    let (mut decoded, mut rest) = (String::new(), &*text);
    while let Some((range, piece)) = next_entity(rest) {
        decoded.push_str(&rest[..range.start]);
        match piece {
            Piece::Char(character) => decoded.push(character),
            Piece::Byte(_) => {
                return Err(Failure::schema(
                    "`dfdl:decodeDFDLEntities` cannot decode a byte entity",
                ));
            }
            _ => decoded.push_str(&rest[range.clone()]),
        }
        rest = &rest[range.end..];
    }
    Ok(if decoded.is_empty() {
        text
    } else {
        (decoded + rest).into()
    })
}
