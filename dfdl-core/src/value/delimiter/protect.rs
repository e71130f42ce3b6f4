//! Applying an escape scheme to a value that is written (section 13.2.1).
//!
//! The engine and direct code both call [`Scheme::protect`]. It works on bytes in which ASCII stands
//! for itself, and the other characters of the scheme are in UTF-8.

use std::borrow::Cow;

use super::{ByteSet, InScope, Scheme, SchemeForm};
use crate::base::fault::Fault;
use crate::plan::{EscapeCharacterPolicy, GenerateEscapeBlock};
use crate::value::budget::Budget;

/// What a parser must not find unprotected in one value.
pub(crate) struct Specials<F> {
    /// The bytes at which one may begin.
    pub first: ByteSet,
    /// Whether one begins at this position or, if the flag is set, might with what follows the value.
    pub is_at: F,
}

impl Scheme<'_> {
    /// The content for a text, in which no delimiter in scope will be found.
    pub fn apply<'t>(
        &self,
        value: &'t str,
        scope: &InScope,
        strict: bool,
    ) -> Result<Cow<'t, str>, Fault> {
        let budget = Budget::unlimited();
        let specials = Specials {
            first: scope.stops_in_text(),
            is_at: |at, or_part| {
                value
                    .get(at..)
                    .is_some_and(|rest| scope.begins(rest, or_part, &budget))
            },
        };
        let mut content = Vec::new();
        if !self.protect(value.as_bytes(), specials, strict, &mut content)? {
            return Ok(value.into());
        }
        let content = String::from_utf8(content);
        content
            .map(Cow::Owned)
            .map_err(|_| Fault::processing("an escape would split a character"))
    }

    /// The bytes at which the scheme's own characters begin. A value with none of them, and none that
    /// begins a delimiter, is written as it is, unless the scheme always makes a block.
    pub fn own_bytes(&self) -> ByteSet {
        let own = match self.form {
            SchemeForm::Character { escape, .. } => [Some(escape), None],
            SchemeForm::Block {
                start,
                end,
                encloses_end,
                ..
            } => [
                start.chars().next(),
                end.chars().next().filter(|_| encloses_end),
            ],
        };
        let mut set = ByteSet::EMPTY;
        for character in own.iter().flatten().chain(self.extra) {
            set.insert(character.encode_utf8(&mut [0; 4]).as_bytes()[0]);
        }
        set
    }

    /// Appends the content for a value, or tells that it needs no change and appends nothing.
    ///
    /// When `strict`, an end of the value that could begin a delimiter is protected too.
    #[inline]
    pub fn protect(
        &self,
        value: &[u8],
        mut specials: Specials<impl FnMut(usize, bool) -> bool>,
        strict: bool,
        out: &mut Vec<u8>,
    ) -> Result<bool, Fault> {
        let suspects = specials.first.union(&self.own_bytes());
        let mut suspects = (0..value.len()).filter(|&at| suspects.contains(value[at]));
        let is_extra = |at: usize| {
            self.extra
                .iter()
                .any(|&extra| starts_with(&value[at..], extra))
        };
        match self.form {
            SchemeForm::Character { escape, policy } => {
                let is_all = policy == EscapeCharacterPolicy::All;
                let is_special =
                    |at| is_all && is_extra(at) || (specials.is_at)(at, strict && is_all);
                self.escape_each(value, suspects, (escape, is_all), is_special, out)
            }
            SchemeForm::Block {
                start,
                end,
                generate,
                encloses_end,
            } => {
                let (start, end) = (start.as_bytes(), end.as_bytes());
                let is_needed = generate == GenerateEscapeBlock::Always
                    || value.starts_with(start)
                    || suspects.any(|at| {
                        encloses_end && value[at..].starts_with(end)
                            || is_extra(at)
                            || (specials.is_at)(at, strict)
                    });
                if is_needed {
                    self.enclose(value, start, end, out)?;
                }
                Ok(is_needed)
            }
        }
    }

    fn escape_each(
        &self,
        value: &[u8],
        suspects: impl Iterator<Item = usize>,
        (escape, escapes_itself): (char, bool),
        mut is_special: impl FnMut(usize) -> bool,
        out: &mut Vec<u8>,
    ) -> Result<bool, Fault> {
        let mut copied = None;
        for at in suspects {
            let mark = match (starts_with(&value[at..], escape), self.escape_escape) {
                (true, Some(mark)) => mark,
                (true, None) if escapes_itself => {
                    return Err(Fault::processing(
                        "the value holds the escape character, and there is no `escapeEscapeCharacter`",
                    ));
                }
                (true, None) => continue,
                _ if !is_special(at) => continue,
                (_, Some(mark)) if mark != escape && ends_with(&value[..at], mark) => {
                    return Err(Fault::processing(
                        "the value has the `escapeEscapeCharacter` before a character that needs escaping",
                    ));
                }
                _ => escape,
            };
            out.extend_from_slice(&value[copied.replace(at).unwrap_or(0)..at]);
            push(out, mark);
        }
        if let Some(copied) = copied {
            out.extend_from_slice(&value[copied..]);
        }
        Ok(copied.is_some())
    }

    fn enclose(
        &self,
        value: &[u8],
        start: &[u8],
        end: &[u8],
        out: &mut Vec<u8>,
    ) -> Result<(), Fault> {
        out.reserve(start.len() + value.len() + end.len());
        out.extend_from_slice(start);
        let (inside, mut copied) = (out.len(), 0);
        for at in memchr::memchr_iter(end.first().copied().unwrap_or(0), value) {
            if at >= copied && value[at..].starts_with(end) {
                let mark = self.escape_escape.ok_or(Fault::processing(
                    "the value holds the end of the escape block, and there is no `escapeEscapeCharacter`",
                ))?;
                out.extend_from_slice(&value[copied..at]);
                push(out, mark);
                out.extend_from_slice(end);
                copied = at + end.len();
            }
        }
        out.extend_from_slice(&value[copied..]);
        if !value.ends_with(end) {
            if self
                .escape_escape
                .is_some_and(|mark| ends_with(value, mark))
            {
                return Err(Fault::processing(
                    "the value ends with the `escapeEscapeCharacter`, which would escape the end of its block",
                ));
            }
            // With the end that follows, the first `cut` bytes of an end would spell a whole one.
            let overlaps =
                |cut: usize| out[inside..].ends_with(&end[..cut]) && end.starts_with(&end[cut..]);
            if (1..end.len()).any(overlaps) {
                return Err(Fault::processing(
                    "the value ends with part of the end of its escape block",
                ));
            }
        }
        out.extend_from_slice(end);
        Ok(())
    }
}

#[inline]
fn starts_with(bytes: &[u8], character: char) -> bool {
    match character.encode_utf8(&mut [0; 4]).as_bytes() {
        [byte] => bytes.first() == Some(byte),
        encoded => bytes.starts_with(encoded),
    }
}

#[inline]
fn ends_with(bytes: &[u8], character: char) -> bool {
    let start = bytes.len().checked_sub(character.len_utf8());
    start.is_some_and(|start| starts_with(&bytes[start..], character))
}

#[inline]
fn push(out: &mut Vec<u8>, character: char) {
    out.extend_from_slice(character.encode_utf8(&mut [0; 4]).as_bytes());
}
