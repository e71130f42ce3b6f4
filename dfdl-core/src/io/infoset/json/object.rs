//! The keys of one open object.
//!
//! They are given as they come. When the builder looks for another, those on the way are set aside
//! with their values, and are given afterwards.

use std::collections::VecDeque;
use std::mem::replace;

use super::tokens::Tokens;
use crate::io::infoset::input::Input;
use crate::io::infoset::source::{Problem, Tag};
use crate::io::infoset::words::{after_name, same_name, white_space};

/// So many keys of an object can be set aside whatever the limits, if their text is in memory.
const FEW_KEYS: usize = 1024;

#[derive(Default)]
pub(super) struct Object<'r> {
    /// The key whose value is being read.
    pub key: String,
    /// The offset of that key, while no more than its first occurrence has been given.
    pub key_offset: Option<u64>,
    in_array: bool,
    /// Whether a comma must come before the next key of the input.
    needs_comma: bool,
    pub set_aside: VecDeque<Entry<'r>>,
    /// How many bytes have been used to set entries aside.
    pub held: usize,
    /// The input to go back to, while an entry that was set aside is being read.
    suspended: Option<Input<'r>>,
    /// The key at which the last search stopped, which is next in the input.
    pub stopped_at: Option<String>,
    /// Whether that key is to be given before those that are set aside.
    pub goes_first: bool,
    /// Whether a search has reached the end of the object.
    pub is_seen_whole: bool,
    /// Whether a search has stopped short of the end for lack of memory, or at a mistake.
    pub cut_short: bool,
}

/// A key with its value.
pub(super) struct Entry<'r> {
    pub key: String,
    text: Input<'r>,
}

impl<'r> Object<'r> {
    /// Moves to the next value, and says whether there is one.
    pub fn next_value(&mut self, tokens: &mut Tokens<'r>, tag: &mut Tag) -> Result<bool, Problem> {
        if self.in_array {
            self.in_array = tokens.eat(b',')?;
            if self.in_array {
                tokens.peek()?;
                (tag.offset, self.key_offset) = (tokens.input.offset(), None);
                return Ok(true);
            }
            tokens.expect(b']', "`,` or `]`")?;
        }
        loop {
            if let Some(input) = self.suspended.take() {
                tokens.input = input;
            }
            let goes_first = std::mem::take(&mut self.goes_first);
            if !goes_first && let Some(entry) = self.set_aside.pop_front() {
                self.suspended = Some(replace(&mut tokens.input, entry.text));
            } else if !self.advance_to_key(tokens)? {
                tag.offset = tokens.input.offset();
                return tokens.eat(b'}').map(|_| false);
            }
            tag.offset = tokens.input.offset();
            self.key_offset = Some(tag.offset);
            read_key(tokens, &mut self.key)?;
            self.in_array = tokens.eat(b'[')?;
            if !(self.in_array && tokens.eat(b']')?) {
                return Ok(true);
            }
        }
    }

    /// Moves up to the next key of the input, or else up to the closing brace.
    fn advance_to_key(&mut self, tokens: &mut Tokens<'r>) -> Result<bool, Problem> {
        if self.stopped_at.take().is_some() {
            self.needs_comma = false;
        } else if tokens.peek()? == Some(b'}') {
            return Ok(false);
        }
        if replace(&mut self.needs_comma, true) {
            tokens.expect(b',', "`,` or `}`")?;
            tokens.peek()?;
        }
        Ok(true)
    }

    /// Takes back the key that was given last, which begins at `offset`.
    pub fn put_back(&mut self, tokens: &mut Tokens<'r>, offset: u64) {
        let key = std::mem::take(&mut self.key);
        self.in_array = false;
        tokens.input.rewind(offset);
        match self.suspended.take() {
            Some(input) => {
                let text = replace(&mut tokens.input, input);
                self.set_aside.push_front(Entry { key, text });
            }
            None => self.stopped_at = Some(key),
        }
    }

    /// Sets entries aside up to the key `until` or the end, in no more than `most` bytes in all.
    pub fn search(
        &mut self,
        tokens: &mut Tokens<'r>,
        until: Option<&str>,
        most: usize,
    ) -> Result<(), Problem> {
        loop {
            tokens.input.start_item();
            if !self.advance_to_key(tokens)? {
                self.is_seen_whole = true;
                return Ok(());
            }
            tokens.input.keep_from_here();
            let (start, mut key) = (tokens.input.offset(), String::new());
            let mut outcome = read_key(tokens, &mut key);
            if outcome.is_ok() && until != Some(&key) {
                outcome = self.set_value_aside(tokens, &key, most);
                if outcome.is_ok() {
                    continue;
                }
            }
            tokens.input.rewind(start);
            self.stopped_at = Some(key);
            return outcome;
        }
    }

    fn set_value_aside(
        &mut self,
        tokens: &mut Tokens<'r>,
        key: &str,
        most: usize,
    ) -> Result<(), Problem> {
        let start = tokens.input.offset();
        if tokens.eat(b'[')? && tokens.eat(b']')? {
            return Ok(());
        }
        tokens.input.rewind(start);
        let held = self.held + size_of::<Entry<'_>>() + 2 * key.len();
        // Text that is in memory anyway is not copied, and does not count.
        let is_copied = !tokens.input.is_whole();
        let furthest = match is_copied {
            true => start.saturating_add(most.saturating_sub(held) as u64),
            false => u64::MAX,
        };
        if !tokens.skip_value(furthest)? || held > most && self.set_aside.len() >= FEW_KEYS {
            return Err(Problem::limit(format!(
                "`{}` cannot be set aside within `Limits::stream_buffer`",
                key.escape_debug()
            )));
        }
        self.held = held + usize::from(is_copied) * (tokens.input.offset() - start) as usize;
        let (key, text) = (key.to_owned(), tokens.input.kept());
        self.set_aside.push_back(Entry { key, text });
        Ok(())
    }

    /// What is at hand from the value on, and the index at which its entry begins, if the next
    /// occurrence is simply the next in the input and has this key.
    #[inline(always)]
    pub fn plain_entry<'b>(&self, bytes: &'b [u8], key: &str) -> Option<(&'b [u8], usize)> {
        let trimmed = |bytes: &'b [u8]| &bytes[white_space(bytes)..];
        let mut rest = bytes;
        if self.in_array || self.needs_comma {
            rest = rest.strip_prefix(b",")?;
        }
        rest = trimmed(rest);
        let start = bytes.len() - rest.len();
        if self.in_array {
            return same_name(self.key.as_bytes(), key.as_bytes()).then_some((rest, start));
        }
        if !self.set_aside.is_empty() || self.suspended.is_some() || self.stopped_at.is_some() {
            return None;
        }
        let rest = after_name(rest.strip_prefix(b"\"")?, key.as_bytes(), b'"')?;
        Some((trimmed(rest.strip_prefix(b":")?), start))
    }

    /// Notes that such an entry has been read.
    #[inline]
    pub fn pass_plain_entry(&mut self) {
        self.needs_comma |= !self.in_array;
        self.key_offset = None;
    }

    pub fn position_of(&self, key: &str) -> Option<usize> {
        self.set_aside.iter().position(|entry| entry.key == key)
    }
}

fn read_key(tokens: &mut Tokens<'_>, key: &mut String) -> Result<(), Problem> {
    tokens.expect(b'"', "a key")?;
    key.clear();
    tokens.string(key)?;
    tokens.expect(b':', "`:`")
}
