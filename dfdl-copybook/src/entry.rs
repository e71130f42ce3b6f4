//! The clauses of one data description entry.

use crate::error::{Error, Result};
use crate::keywords::{CLAUSES, UNSUPPORTED, is_listed, is_name, keyword, usage};
use crate::literal::{Literal, Values};
use crate::source::{Cursor, Place, Token, TokenKind};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Usage {
    Display,
    National,
    Binary,
    /// `COMP-5`, which uses all its bits whatever the picture says.
    Native,
    Packed,
    Float,
    Double,
    Index,
    Pointer,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Sign {
    pub is_leading: bool,
    pub is_separate: bool,
}

/// A name, and then the names of groups that hold it, from the inside out.
pub(crate) type Reference = Vec<String>;

#[derive(Clone, Debug)]
pub(crate) struct Occurs {
    pub min: u64,
    pub max: u64,
    /// Whether it says `TO`.
    pub is_range: bool,
    pub depending_on: Option<Reference>,
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Entry {
    pub place: Place,
    pub level: u8,
    /// `None` for a filler.
    pub name: Option<String>,
    pub redefines: Option<String>,
    pub picture: Option<(String, Place)>,
    pub usage: Option<Usage>,
    pub sign: Option<Sign>,
    pub occurs: Option<Occurs>,
    pub is_synchronized: bool,
    pub is_justified: bool,
    pub is_blank_when_zero: bool,
    pub values: Vec<Values>,
    /// The first item, and the last where there are several.
    pub renames: Vec<Reference>,
}

/// Reads a sentence. A header or a file description says nothing of the record, and gives `None`.
pub(crate) fn parse(sentence: &[Token]) -> Result<Option<Entry>> {
    let mut cursor = Cursor::new(sentence);
    match sentence {
        [first, _, ..] if first.is("FD") || first.is("SD") => return Ok(None),
        [_, second] if second.is("SECTION") || second.is("DIVISION") => return Ok(None),
        [first, ..]
            if first.is("REPLACE") || first.is("EXEC") || first.text.starts_with(['>', '$']) =>
        {
            return Err(Error::unsupported(
                first.place,
                format_args!("`{}`", first.text),
            ));
        }
        _ => {}
    }
    let level = cursor
        .peek()
        .filter(|token| token.text.len() <= 2)
        .and_then(number);
    let level = match level {
        Some(level @ (1..=49 | 66 | 77 | 88)) => level as u8,
        Some(78) => return Err(Error::unsupported(cursor.place, "a constant at level 78")),
        _ => return Err(cursor.expected("a level number from 01 to 49, 66, 77 or 88")),
    };
    cursor.take();
    let name = cursor.take_if(is_name).filter(|name| !name.is("FILLER"));
    let mut entry = Entry {
        place: cursor.place,
        level,
        name: name.map(|name| name.text.clone()),
        ..Entry::default()
    };
    while let Some(token) = cursor.peek() {
        entry.clause(token, &mut cursor)?;
    }
    let fault = match level {
        66 if entry.renames.is_empty() => "level 66 needs a `RENAMES` clause",
        88 if entry.values.is_empty() => "level 88 needs a `VALUE` clause",
        66 | 88 if entry.picture.is_some() || entry.occurs.is_some() => {
            "this level describes no storage"
        }
        ..66 | 67.. if !entry.renames.is_empty() => "`RENAMES` needs level 66",
        _ => return Ok(Some(entry)),
    };
    Err(Error::invalid(entry.place, fault))
}

fn number(token: &Token) -> Option<u64> {
    token
        .text
        .parse()
        .ok()
        .filter(|_| token.kind == TokenKind::Word)
}

fn name(cursor: &mut Cursor<'_>) -> Result<String> {
    let name = cursor.take_if(|token| is_name(token) || token.is("FILLER"));
    name.map(|name| name.text.clone())
        .ok_or_else(|| cursor.expected("a name"))
}

fn reference(cursor: &mut Cursor<'_>) -> Result<Reference> {
    let mut names = vec![name(cursor)?];
    while cursor.skip(&["OF", "IN"]) {
        names.push(name(cursor)?);
    }
    Ok(names)
}

fn literal(cursor: &mut Cursor<'_>) -> Result<Literal> {
    Literal::parse(cursor)?.ok_or_else(|| cursor.expected("a literal"))
}

impl Entry {
    fn clause(&mut self, first: &Token, cursor: &mut Cursor<'_>) -> Result<()> {
        let word = keyword(first);
        if is_listed(UNSUPPORTED, &word) {
            return Err(Error::unsupported(
                first.place,
                format_args!("`{}`", first.text),
            ));
        }
        if !is_listed(CLAUSES, &word) && usage(&word).is_none() {
            return Err(cursor.expected("a clause or a period"));
        }
        cursor.take();
        cursor.skip(&["IS", "ARE"]);
        let mut is_repeated = false;
        match word.as_str() {
            "REDEFINES" => is_repeated = self.redefines.replace(name(cursor)?).is_some(),
            "RENAMES" => {
                self.renames = vec![reference(cursor)?];
                if cursor.skip(&["THRU", "THROUGH"]) {
                    self.renames.push(reference(cursor)?);
                }
            }
            "PIC" | "PICTURE" => {
                let picture = cursor.word("a picture")?;
                let mut text = picture.text.to_uppercase();
                // People write `X (10)`, and compilers let them.
                while let Some(more) = cursor
                    .take_if(|next| next.kind == TokenKind::Word && next.text.starts_with('('))
                {
                    text += &more.text.to_uppercase();
                }
                is_repeated = self.picture.replace((text, picture.place)).is_some();
            }
            "USAGE" | "GROUP-USAGE" => {
                let word = cursor.peek().map(keyword).unwrap_or_default();
                if usage(&word).is_none() && !is_listed(UNSUPPORTED, &word) {
                    return Err(cursor.expected("a usage, such as `COMP-3`"));
                }
            }
            "SIGN"
                if !cursor
                    .peek()
                    .is_some_and(|next| next.is("LEADING") || next.is("TRAILING")) =>
            {
                return Err(cursor.expected("`LEADING` or `TRAILING`"));
            }
            "LEADING" | "TRAILING" => {
                let sign = Sign {
                    is_leading: word == "LEADING",
                    is_separate: cursor.skip(&["SEPARATE"]),
                };
                cursor.skip(&["CHARACTER"]);
                is_repeated = self.sign.replace(sign).is_some();
            }
            "OCCURS" => is_repeated = self.occurs.replace(occurs(cursor)?).is_some(),
            "DEPENDING" => {
                cursor.skip(&["ON"]);
                let occurs = self
                    .occurs
                    .as_mut()
                    .ok_or_else(|| Error::invalid(first.place, "`DEPENDING ON` needs `OCCURS`"))?;
                is_repeated = occurs.depending_on.replace(reference(cursor)?).is_some();
            }
            "ASCENDING" | "DESCENDING" | "INDEXED" => {
                cursor.skip(&["KEY", "BY"]);
                cursor.skip(&["IS"]);
                name(cursor)?;
                while cursor
                    .take_if(|next| is_name(next) && !is_listed(UNSUPPORTED, &keyword(next)))
                    .is_some()
                {}
            }
            "SYNC" | "SYNCHRONIZED" | "SYNCHRONISED" => {
                cursor.skip(&["LEFT", "RIGHT"]);
                self.is_synchronized = true;
            }
            "JUST" | "JUSTIFIED" => {
                cursor.skip(&["RIGHT"]);
                self.is_justified = true;
            }
            "BLANK" => {
                cursor.skip(&["WHEN"]);
                if !cursor.skip(&["ZERO", "ZEROS", "ZEROES"]) {
                    return Err(cursor.expected("`ZERO`"));
                }
                self.is_blank_when_zero = true;
            }
            "VALUE" | "VALUES" => self.value_clause(cursor)?,
            // The rest of the clauses have no bearing on storage.
            _ => {
                is_repeated = usage(&word).is_some_and(|usage| self.usage.replace(usage).is_some())
            }
        }
        match is_repeated {
            true => Err(Error::invalid(
                first.place,
                "the entry already has such a clause; is a period missing?",
            )),
            false => Ok(()),
        }
    }

    fn value_clause(&mut self, cursor: &mut Cursor<'_>) -> Result<()> {
        let mut next = Some(literal(cursor)?);
        while let Some(first) = next {
            let last = cursor
                .skip(&["THRU", "THROUGH"])
                .then(|| literal(cursor))
                .transpose()?;
            self.values.push((first, last));
            if self.level != 88 {
                return Ok(());
            }
            cursor.take_if(|token| token.text == "," && token.kind == TokenKind::Word);
            next = Literal::parse(cursor)?;
        }
        while cursor.skip(&["WHEN", "SET", "TO"]) {}
        if cursor.skip(&["FALSE"]) {
            cursor.skip(&["IS"]);
            literal(cursor)?;
        }
        Ok(())
    }
}

fn occurs(cursor: &mut Cursor<'_>) -> Result<Occurs> {
    let count = |cursor: &mut Cursor<'_>| {
        if cursor.skip(&["UNBOUNDED"]) {
            return Err(Error::unsupported(cursor.place, "`UNBOUNDED`"));
        }
        let count = cursor
            .take_if(|token| number(token).is_some())
            .and_then(number);
        count.ok_or_else(|| cursor.expected("a number of occurrences"))
    };
    let first = count(cursor)?;
    let is_range = cursor.skip(&["TO"]);
    let (min, max) = match is_range {
        true => (first, count(cursor)?),
        false => (0, first),
    };
    if max == 0 || min > max {
        return Err(Error::invalid(
            cursor.place,
            "the greatest count must be at least 1, and no less than the least",
        ));
    }
    cursor.skip(&["TIMES"]);
    Ok(Occurs {
        min,
        max,
        is_range,
        depending_on: None,
    })
}
