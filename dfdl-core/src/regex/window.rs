//! The characters that a backtracking match has read, decoded once and on demand.

use std::sync::LazyLock;

use dfdl_model::regex::{Anchor, LINE_TERMINATORS, word_characters};
use smallvec::SmallVec;

use super::Input;
use super::program::Set;
use crate::encoding::Decoded;

static WORD: LazyLock<Set> = LazyLock::new(|| Set::new(word_characters()));

/// Positions count characters from where the match starts. Nothing before that can be seen.
pub(super) struct Window<'d> {
    input: Input<'d>,
    /// Each with its width in bits.
    characters: SmallVec<[(char, u8); 64]>,
    /// What the match met where it wanted one more character.
    pub(super) stop: Option<Decoded>,
}

impl<'d> Window<'d> {
    pub(super) fn new(input: Input<'d>) -> Self {
        Self {
            input,
            characters: SmallVec::new(),
            stop: None,
        }
    }

    /// How many characters have been read.
    pub(super) fn len(&self) -> usize {
        self.characters.len()
    }

    pub(super) fn bits_before(&self, position: usize) -> u64 {
        self.characters[..position]
            .iter()
            .map(|&(_, width)| u64::from(width))
            .sum()
    }

    /// The character at a position that is at most one past those read.
    #[inline]
    pub(super) fn get(&mut self, position: usize) -> Option<char> {
        if let Some(&(character, _)) = self.characters.get(position) {
            return Some(character);
        }
        match self.input.peek() {
            Decoded::Char(character, width) => {
                self.input.at += width;
                self.characters.push((character, width as u8));
                Some(character)
            }
            stop => {
                self.stop = Some(stop);
                None
            }
        }
    }

    #[inline]
    pub(super) fn has(&mut self, position: usize, set: &Set) -> bool {
        self.get(position)
            .is_some_and(|character| set.contains(character))
    }

    pub(super) fn is_at(&mut self, anchor: Anchor, position: usize) -> bool {
        let before = position.checked_sub(1).and_then(|before| self.get(before));
        let ends_line = |character: char| LINE_TERMINATORS.contains(&character);
        match anchor {
            Anchor::Start => before.is_none(),
            Anchor::LineStart if !before.is_none_or(ends_line) => false,
            Anchor::End => self.get(position).is_none(),
            Anchor::WordBoundary | Anchor::NotWordBoundary => {
                let in_word = before.is_some_and(|character| WORD.contains(character));
                (in_word != self.has(position, &WORD)) == (anchor == Anchor::WordBoundary)
            }
            Anchor::LineStart | Anchor::LineEnd | Anchor::LastLineEnd => match self.get(position) {
                None => anchor != Anchor::LineStart,
                Some('\n') if before == Some('\r') => false,
                Some(_) if anchor == Anchor::LineStart => true,
                Some(next) if !ends_line(next) => false,
                Some(_) if anchor == Anchor::LineEnd => true,
                Some(next) => {
                    let pair = next == '\r' && self.get(position + 1) == Some('\n');
                    self.get(position + 1 + usize::from(pair)).is_none()
                }
            },
        }
    }
}
