//! Escape schemes (section 13.2.1 and Appendix A).

use std::borrow::Cow;

use super::{InScope, Window};
use crate::base::fault::Fault;
use crate::plan::{Encoding, EscapeCharacterPolicy, EscapeForm, GenerateEscapeBlock, Prop};
use crate::value::budget::Budget;
use crate::value::encoding::{Codec, Decoded};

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

impl<'p> SchemeForm<'p> {
    /// The form that a plan has, with the `escapeCharacter` that `resolve` gives.
    #[inline]
    pub fn of<E>(
        form: EscapeForm<'p>,
        resolve: impl FnOnce(Prop<'p, char>) -> Result<char, E>,
    ) -> Result<Self, E> {
        Ok(match form {
            EscapeForm::Block {
                start,
                end,
                generate,
                encloses_end,
            } => Self::Block {
                start,
                end,
                generate,
                encloses_end,
            },
            EscapeForm::Character { escape, policy } => Self::Character {
                escape: resolve(escape)?,
                policy,
            },
        })
    }
}

/// Data in which escapes are looked for.
pub(crate) trait Characters: Copy {
    /// The character at `at` and the position after it.
    fn next(self, at: u64) -> Option<(char, u64)>;

    /// A position from `at` on, before which there is neither character.
    fn skip_others(self, at: u64, wanted: [char; 2]) -> u64;

    /// The position after `text`, if the data has it at `at`.
    #[inline(always)]
    fn after(self, text: &str, at: u64) -> Option<u64> {
        text.chars().try_fold(at, |at, wanted| {
            self.next(at)
                .filter(|&(found, _)| found == wanted)
                .map(|(_, at)| at)
        })
    }
}

/// Text in any encoding. Positions are in bits.
impl Characters for (Window<'_>, Codec) {
    #[inline]
    fn next(self, at: u64) -> Option<(char, u64)> {
        let (window, codec) = self;
        match codec.decode_char(window.data, at, window.end) {
            Decoded::Char(character, bits) => Some((character, at + bits)),
            Decoded::Malformed(bits) => Some((char::REPLACEMENT_CHARACTER, at + bits)),
            Decoded::End => {
                window.starved.set(true);
                None
            }
        }
    }

    #[inline]
    fn skip_others(self, at: u64, wanted: [char; 2]) -> u64 {
        let (window, codec) = self;
        let has_ascii_bytes = codec.encoding() == Encoding::Utf8
            || codec.fixed_width() == Some(8) && codec.encoding().is_ascii_compatible();
        match has_ascii_bytes && at.is_multiple_of(8) && wanted.iter().all(char::is_ascii) {
            true => 8 * window.data[..(window.end / 8) as usize].skip_others(at / 8, wanted),
            false => at,
        }
    }
}

/// Text of which only the ASCII characters matter. Positions are in bytes.
impl Characters for &[u8] {
    #[inline(always)]
    fn next(self, at: u64) -> Option<(char, u64)> {
        Some((char::from(*self.get(at as usize)?), at + 1))
    }

    #[inline(always)]
    fn skip_others(self, at: u64, wanted: [char; 2]) -> u64 {
        let rest = self.get(at as usize..).unwrap_or_default();
        let is_wanted = |&byte: &u8| byte == wanted[0] as u8 || byte == wanted[1] as u8;
        at + rest.iter().position(is_wanted).unwrap_or(rest.len()) as u64
    }
}

impl Scheme<'_> {
    /// The position after an escape character and what it escapes, if one is at `at`.
    #[inline]
    pub fn skip_escape(&self, data: impl Characters, at: u64) -> Option<u64> {
        let SchemeForm::Character { escape, .. } = self.form else {
            return None;
        };
        let (first, second) = data.next(at)?;
        if first != escape && Some(first) != self.escape_escape {
            return None;
        }
        let following = data.next(second);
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

    /// The position after the end of a block, if one starts at `at`, and whether an end inside it is escaped.
    #[inline(always)]
    pub fn skip_block(&self, data: impl Characters, at: u64) -> Result<Option<(u64, bool)>, Fault> {
        let SchemeForm::Block { start, end, .. } = self.form else {
            return Ok(None);
        };
        let (Some(mut at), Some(first)) = (data.after(start, at), end.chars().next()) else {
            return Ok(None);
        };
        let (wanted, mut has_escapes) = ([first, self.escape_escape.unwrap_or(first)], false);
        loop {
            at = data.skip_others(at, wanted);
            let (character, following) = data
                .next(at)
                .ok_or(Fault::processing("expected the end of the escape block"))?;
            if Some(character) == self.escape_escape
                && let Some(escaped) = data.after(end, following)
            {
                (at, has_escapes) = (escaped, true);
            } else if character == first
                && let Some(closed) = data.after(end, at)
            {
                return Ok(Some((closed, has_escapes)));
            } else {
                at = following;
            }
        }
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
