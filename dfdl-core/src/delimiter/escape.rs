//! Escape schemes (section 13.2.1 and Appendix A).

use std::borrow::Cow;

use super::{InScope, Window};
use crate::encoding::{Codec, Decoded};
use crate::fault::Fault;
use crate::plan::{EscapeCharacterPolicy, GenerateEscapeBlock};
use crate::run::Budget;

/// An escape scheme whose computed properties are known.
#[derive(Clone, Copy)]
pub(crate) struct Scheme<'p> {
    pub form: SchemeForm<'p>,
    pub escape_escape: Option<char>,
    pub extra: &'p [char],
}

#[derive(Clone, Copy)]
pub(crate) enum SchemeForm<'p> {
    Character {
        escape: char,
        policy: EscapeCharacterPolicy,
    },
    Block {
        start: &'p str,
        end: &'p str,
        generate: GenerateEscapeBlock,
        encloses_end: bool,
    },
}

/// The character at `at` and the position after it.
#[inline]
fn next(window: Window<'_>, at: u64, codec: Codec) -> Option<(char, u64)> {
    match codec.decode_char(window.data, at, window.end) {
        Decoded::Char(character, bits) => Some((character, at + bits)),
        Decoded::Malformed(bits) => Some((char::REPLACEMENT_CHARACTER, at + bits)),
        Decoded::End => {
            window.starved.set(true);
            None
        }
    }
}

/// The position after `text`, if the data has it at `at`.
fn after(text: &str, window: Window<'_>, at: u64, codec: Codec) -> Option<u64> {
    text.chars().try_fold(at, |at, wanted| {
        next(window, at, codec)
            .filter(|&(found, _)| found == wanted)
            .map(|(_, at)| at)
    })
}

impl Scheme<'_> {
    /// The position after an escape character and what it escapes, if one is at `at`.
    #[inline]
    pub(super) fn skip_escape(&self, window: Window<'_>, at: u64, codec: Codec) -> Option<u64> {
        let SchemeForm::Character { escape, .. } = self.form else {
            return None;
        };
        let (first, second) = next(window, at, codec)?;
        if first != escape && Some(first) != self.escape_escape {
            return None;
        }
        let following = next(window, second, codec);
        match following {
            Some((found, after)) if found == escape && Some(first) == self.escape_escape => {
                Some(after)
            }
            _ if first != escape => None,
            // An escape character protects neither of the two: each still does its own work.
            Some((found, _)) if found == escape || Some(found) == self.escape_escape => {
                Some(second)
            }
            _ => Some(following.map_or(second, |(_, after)| after)),
        }
    }

    /// The position after the end of a block, if one starts at `at`.
    pub(super) fn skip_block(
        &self,
        window: Window<'_>,
        at: u64,
        codec: Codec,
    ) -> Result<Option<u64>, Fault> {
        let SchemeForm::Block { start, end, .. } = self.form else {
            return Ok(None);
        };
        let Some(mut at) = after(start, window, at, codec) else {
            return Ok(None);
        };
        while let Some((character, following)) = next(window, at, codec) {
            if Some(character) == self.escape_escape
                && let Some(escaped) = after(end, window, following, codec)
            {
                at = escaped;
            } else if end.starts_with(character)
                && let Some(closed) = after(end, window, at, codec)
            {
                return Ok(Some(closed));
            } else {
                at = following;
            }
        }
        Err(Fault::processing("expected the end of the escape block"))
    }

    /// The value of trimmed content.
    pub fn remove<'t>(&self, text: &'t str, scope: &InScope) -> Cow<'t, str> {
        match self.form {
            SchemeForm::Character { escape, policy } => {
                self.remove_characters(text, escape, policy, scope).into()
            }
            SchemeForm::Block { start, end, .. } => text
                .strip_prefix(start)
                .map_or(text.into(), |inner| self.remove_block(inner, end)),
        }
    }

    fn remove_characters(
        &self,
        text: &str,
        escape: char,
        policy: EscapeCharacterPolicy,
        scope: &InScope,
    ) -> String {
        let mut value = String::with_capacity(text.len());
        let (mut rest, budget) = (text.chars(), Budget::unlimited());
        while let Some(character) = rest.next() {
            if Some(character) == self.escape_escape && rest.as_str().starts_with(escape) {
                value.extend(rest.next());
            } else if character != escape
                || policy == EscapeCharacterPolicy::Delimiters
                    && !scope.begins(rest.as_str(), false, &budget)
            {
                value.push(character);
            }
        }
        value
    }

    fn remove_block<'t>(&self, mut rest: &'t str, end: &str) -> Cow<'t, str> {
        if let Some(plain) = rest.strip_suffix(end)
            && !plain.contains(|character| end.starts_with(character))
        {
            return plain.into();
        }
        let mut value = String::with_capacity(rest.len());
        while let Some(character) = rest.chars().next() {
            let following = &rest[character.len_utf8()..];
            if let Some(escaped) = following
                .strip_prefix(end)
                .filter(|_| Some(character) == self.escape_escape)
            {
                value.push_str(end);
                rest = escaped;
            } else if let Some(outside) = rest.strip_prefix(end) {
                value.push_str(outside);
                break;
            } else {
                value.push(character);
                rest = following;
            }
        }
        value.into()
    }
}
