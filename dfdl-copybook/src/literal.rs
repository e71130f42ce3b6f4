//! The literals of `VALUE` clauses and of `--when`.

use std::fmt;

use crate::error::{Error, Result};
use crate::source::{Cursor, TokenKind};

#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Literal {
    /// As it is written.
    Number(String),
    Text(String),
    Bytes(Vec<u8>),
    Zeros,
    /// Repeated to the length of the item.
    All(Box<Literal>),
}

/// One value, or the first and last of a range.
pub(crate) type Values = (Literal, Option<Literal>);

impl Literal {
    /// Reads a literal, if one is next.
    pub fn parse(cursor: &mut Cursor<'_>) -> Result<Option<Self>> {
        let all = |literal| Self::All(Box::new(literal));
        let repeats = cursor.skip(&["ALL"]);
        let Some(token) = cursor.peek() else {
            return Ok(None);
        };
        let quoted =
            (cursor.rest.get(1)).filter(|next| next.is_attached && next.kind == TokenKind::Quoted);
        let literal = match (token.kind, token.text.to_ascii_uppercase().as_str(), quoted) {
            (TokenKind::Quoted, ..) => Self::Text(token.text.clone()),
            (TokenKind::Word, prefix @ ("X" | "N" | "NX" | "Z"), Some(quoted)) => {
                cursor.take();
                let bytes = || {
                    hex(&quoted.text).ok_or_else(|| {
                        Error::invalid(quoted.place, "expected pairs of hexadecimal digits")
                    })
                };
                match prefix {
                    "X" => Self::Bytes(bytes()?),
                    "NX" => {
                        let bytes = bytes()?;
                        let units = bytes
                            .as_chunks()
                            .0
                            .iter()
                            .map(|&pair| u16::from_be_bytes(pair));
                        Self::Text(String::from_utf16_lossy(&units.collect::<Vec<_>>()))
                    }
                    "Z" => Self::Text(format!("{}\0", quoted.text)),
                    _ => Self::Text(quoted.text.clone()),
                }
            }
            (TokenKind::Word, "ZERO" | "ZEROS" | "ZEROES", _) => Self::Zeros,
            (TokenKind::Word, "SPACE" | "SPACES", _) => all(Self::Text(" ".into())),
            (TokenKind::Word, "QUOTE" | "QUOTES", _) => all(Self::Text("\"".into())),
            (TokenKind::Word, "LOW-VALUE" | "LOW-VALUES" | "NULL" | "NULLS", _) => {
                all(Self::Bytes(vec![0]))
            }
            (TokenKind::Word, "HIGH-VALUE" | "HIGH-VALUES", _) => all(Self::Bytes(vec![0xFF])),
            (TokenKind::Word, word, _) if is_number(word) => Self::Number(token.text.clone()),
            _ => return Ok(None),
        };
        cursor.take();
        Ok(Some(match literal {
            Self::Text(_) | Self::Bytes(_) if repeats => all(literal),
            _ => literal,
        }))
    }

    /// The literal in an item of `length` characters, without padding. `page` has the character of
    /// each byte.
    pub fn text(&self, length: usize, page: &[char]) -> String {
        match self {
            Self::Number(text) | Self::Text(text) => text.clone(),
            Self::Bytes(bytes) => bytes.iter().map(|&byte| page[usize::from(byte)]).collect(),
            Self::Zeros => "0".repeat(length),
            Self::All(part) => part
                .text(length, page)
                .chars()
                .cycle()
                .take(length)
                .collect(),
        }
    }

    /// The literal as a multiple of 10 to the power of minus `scale`, if it is exactly that.
    pub fn scaled(&self, scale: i32) -> Option<i128> {
        let text = match self {
            Self::Zeros => return Some(0),
            Self::Number(text) | Self::Text(text) if is_number(text) => text,
            _ => return None,
        };
        let (whole, fraction) = text.split_once(['.', ',']).unwrap_or((text, ""));
        let digits: i128 = format!("{whole}{fraction}").parse().ok()?;
        let shift = scale.checked_sub(i32::try_from(fraction.len()).ok()?)?;
        let power = 10_i128.checked_pow(shift.unsigned_abs())?;
        match shift >= 0 {
            true => digits.checked_mul(power),
            false => (digits % power == 0).then(|| digits / power),
        }
    }
}

/// The decimal form of `units` times 10 to the power of minus `scale`.
pub(crate) fn decimal(units: i128, scale: i32) -> String {
    let (sign, places) = (
        if units < 0 { "-" } else { "" },
        scale.unsigned_abs() as usize,
    );
    if scale <= 0 {
        return format!("{units}{}", "0".repeat(if units == 0 { 0 } else { places }));
    }
    let digits = format!("{:01$}", units.unsigned_abs(), places + 1);
    let (whole, fraction) = digits.split_at(digits.len() - places);
    format!("{sign}{whole}.{fraction}")
}

fn is_number(word: &str) -> bool {
    word.replace(',', ".").parse::<f64>().is_ok() && word.bytes().any(|byte| byte.is_ascii_digit())
}

fn hex(text: &str) -> Option<Vec<u8>> {
    let digits = text
        .chars()
        .map(|digit| digit.to_digit(16))
        .collect::<Option<Vec<_>>>()?;
    let (pairs, odd) = digits.as_chunks();
    odd.is_empty().then(|| {
        pairs
            .iter()
            .map(|[high, low]| (high << 4 | low) as u8)
            .collect()
    })
}

impl fmt::Display for Literal {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Number(text) => f.write_str(text),
            Self::Text(text) => write!(f, "'{text}'"),
            Self::Bytes(bytes) => {
                f.write_str("X'")?;
                bytes.iter().try_for_each(|byte| write!(f, "{byte:02X}"))?;
                f.write_str("'")
            }
            Self::Zeros => f.write_str("ZERO"),
            Self::All(part) => write!(f, "ALL {part}"),
        }
    }
}
