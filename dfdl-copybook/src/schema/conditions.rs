//! That a field has one of some values, as an expression or as a pattern of its bytes.

use super::Writer;
use super::xml::is_printable;
use crate::items::Id;
use crate::literal::{Literal, Values, decimal};
use crate::picture::Digits;
use crate::readings::Condition;
use crate::storage::{Form, Storage};
use crate::{Fill, Overpunch};

type Result<T> = std::result::Result<T, String>;

/// The longest field that can be compared, and the most values that a range may be written out as.
const LIMIT: usize = 1000;

impl Writer<'_> {
    /// A group is compared as text.
    fn storage_of(&self, condition: &Condition) -> Result<Storage> {
        let item = &self.shape.items[condition.field];
        match item
            .storage
            .clone()
            .unwrap_or(Storage::new(Storage::TEXT, item.size))
        {
            storage
                if matches!(storage.form, Form::Float | Form::Bytes)
                    || storage.length() > LIMIT =>
            {
                Err(format!(
                    "`{}` must be a decimal number, or text of at most {LIMIT} characters",
                    item.name()
                ))
            }
            storage => Ok(storage),
        }
    }

    pub fn comparison(&self, context: Id, condition: &Condition) -> Result<String> {
        let (storage, field) = (
            self.storage_of(condition)?,
            &self.shape.items[condition.field],
        );
        if field.storage.is_none() || field.entry.name.is_none() {
            return Err(format!(
                "`{}` is a group or a filler; name an elementary item",
                field.name()
            ));
        }
        let path = self.shape.path(context, condition.field)?;
        let mut tests = Vec::new();
        for values in &condition.values {
            match (storage.digits(), values) {
                (Some(digits), (only, None)) => {
                    tests.push(format!(
                        "{path} eq {}",
                        decimal(units(only, digits)?, digits.scale)
                    ));
                }
                (Some(digits), (first, Some(last))) => {
                    let bound =
                        |literal| units(literal, digits).map(|units| decimal(units, digits.scale));
                    tests.push(format!(
                        "{path} ge {} and {path} le {}",
                        bound(first)?,
                        bound(last)?
                    ));
                }
                (None, _) => {
                    let is_justified = storage.form != Storage::TEXT;
                    let pad = self.options.text_padding.character();
                    for text in self.texts(values, &storage)? {
                        let trimmed = if is_justified {
                            text.trim_start_matches(pad)
                        } else {
                            text.trim_end_matches(pad)
                        };
                        tests.push(format!("{path} eq {}", string(trimmed)));
                    }
                }
            }
        }
        Ok(match storage.digits() {
            Some(_) => format!(
                "(if (fn:nilled({path})) then fn:false() else {})",
                tests.join(" or ")
            ),
            None => tests.join(" or "),
        })
    }

    /// Every content of a text item that is one of the values, with either padding.
    fn texts(&self, (first, last): &Values, storage: &Storage) -> Result<Vec<String>> {
        let length = storage.length();
        let text = |literal: &Literal| literal.text(length, &self.page);
        let (first, last) = (text(first), last.as_ref().map(text));
        let byte = |text: &str| self.page.iter().position(|&known| text.chars().eq([known]));
        let number = |text: &str| {
            text.parse::<usize>()
                .ok()
                .filter(|_| !text.starts_with('+'))
        };
        let values = match &last {
            None => vec![first],
            Some(last) => match (
                byte(&first).zip(byte(last)),
                number(&first).zip(number(last)),
            ) {
                (Some((low, high)), _) if low <= high => {
                    self.page[low..=high].iter().map(char::to_string).collect()
                }
                (_, Some((low, high)))
                    if first.len() == last.len() && low <= high && high - low < LIMIT =>
                {
                    (low..=high)
                        .map(|value| format!("{value:00$}", first.len()))
                        .collect()
                }
                _ => {
                    return Err(
                        "a range of text must be of single characters, or of digits".to_owned()
                    );
                }
            },
        };
        let mut texts = Vec::new();
        for value in values {
            let spare = length.checked_sub(value.chars().count());
            let spare = spare.ok_or_else(|| format!("`{value}` is longer than the field"))?;
            for fill in [Fill::Spaces, Fill::LowValues]
                .into_iter()
                .take(if spare == 0 { 1 } else { 2 })
            {
                let padding = fill.character().to_string().repeat(spare);
                texts.push(if storage.form == Storage::TEXT {
                    format!("{value}{padding}")
                } else {
                    padding + &value
                });
            }
        }
        Ok(texts)
    }

    /// Matches from the start of `reading` to the end of the field.
    pub fn pattern(&self, reading: Id, condition: &Condition) -> Result<String> {
        let (items, storage) = (&self.shape.items, self.storage_of(condition)?);
        let field = &items[condition.field];
        let is_in_table = self
            .shape
            .descent(reading, condition.field)
            .any(|id| items[id].entry.occurs.is_some());
        if field.shifts != items[reading].shifts || is_in_table || storage.is_national {
            return Err(format!(
                "`{}` must have one fixed place after the start of the reading, and not be national",
                field.name()
            ));
        }
        let mut alternatives = Vec::new();
        for values @ (first, last) in &condition.values {
            let Some(digits) = storage.digits() else {
                let texts = self.texts(values, &storage)?;
                alternatives.extend(
                    texts
                        .iter()
                        .map(|text| text.chars().map(literally).collect()),
                );
                continue;
            };
            let (low, high) = (
                units(first, digits)?,
                units(last.as_ref().unwrap_or(first), digits)?,
            );
            if low < 0
                || low > high
                || high - low >= LIMIT as i128
                || high >= 10_i128.pow(digits.count)
            {
                return Err(format!(
                    "a field that is not before the reading can be compared with up to {LIMIT} numbers that fit it and are not negative"
                ));
            }
            for value in low..=high {
                alternatives.push(self.number_pattern(value, digits, &storage)?);
            }
        }
        let skipped = match field.offset - items[reading].offset {
            0 => String::new(),
            distance => format!(".{{{distance}}}"),
        };
        Ok(format!("{skipped}(?:{})", alternatives.join("|")))
    }

    /// The bytes of a number that is not negative, with either of the signs that it may have.
    fn number_pattern(&self, value: i128, digits: Digits, storage: &Storage) -> Result<String> {
        let size = storage.size as usize;
        let characters = |bytes: &[u8]| {
            bytes
                .iter()
                .map(|&byte| literally(self.page[usize::from(byte)]))
                .collect::<String>()
        };
        Ok(match storage.form {
            Form::Binary { is_native, .. } if is_native && self.options.little_endian => {
                characters(&value.to_le_bytes()[..size])
            }
            Form::Binary { .. } => characters(&value.to_be_bytes()[16 - size..]),
            Form::Packed(_) => {
                let nibbles = format!("{value:00$}0", 2 * size - 1).into_bytes();
                let bytes: Vec<u8> = nibbles
                    .chunks(2)
                    .map(|pair| pair[0] << 4 | pair[1] & 15)
                    .collect();
                let signed = [0xC, 0xF].map(|sign| bytes[size - 1] | sign);
                format!(
                    "{}[{}]",
                    characters(&bytes[..size - 1]),
                    characters(&signed)
                )
            }
            Form::Zoned(_, sign) => {
                let mut text = format!("{value:00$}", digits.count as usize);
                let is_leading = sign.is_leading && digits.is_signed;
                let at = if is_leading { 0 } else { text.len() - 1 };
                let digit = text.as_bytes()[at] & 15;
                let punched = match self.options.overpunch {
                    _ if self.encoding.is_ebcdic() => characters(&[0xC0 | digit]),
                    Overpunch::Ebcdic => literally(b"{ABCDEFGHI"[usize::from(digit)].into()),
                    _ => String::new(),
                };
                match digits.is_signed && sign.is_separate {
                    true => text.insert_str(at + usize::from(!is_leading), "\\+"),
                    false => text.replace_range(at..=at, &format!("[{digit}{punched}]")),
                }
                text
            }
            _ => {
                return Err(
                    "an edited number must come before the reading that it chooses".to_owned(),
                );
            }
        })
    }
}

fn units(literal: &Literal, digits: Digits) -> Result<i128> {
    (literal.scaled(digits.scale))
        .ok_or_else(|| format!("{literal} is not a value of the field, which is a number"))
}

/// A character in a regular expression.
fn literally(character: char) -> String {
    match character.is_ascii_alphanumeric() {
        true => character.into(),
        false => format!("\\x{{{:X}}}", u32::from(character)),
    }
}

/// Text in an expression.
fn string(text: &str) -> String {
    if text.chars().all(is_printable) {
        return format!("'{}'", text.replace('\'', "''"));
    }
    let entity = |character: char| match character {
        '\0' => "%NUL;".to_owned(),
        _ if character.is_ascii_alphanumeric() => character.into(),
        _ => format!("%#x{:02X};", u32::from(character)),
    };
    format!(
        "dfdl:decodeDFDLEntities('{}')",
        text.chars().map(entity).collect::<String>()
    )
}
