//! Which columns of a source are program text: its reference format.

use super::Place;
use super::token::{Token, TokenKind, join, scan, sentences};
use crate::entry;

const INDICATOR: usize = 6;
const RIGHT_MARGIN: usize = 72;

#[derive(Clone, Copy, PartialEq)]
enum Form {
    /// Every column is text.
    Free,
    /// Six columns of sequence number, an indicator, and text to the end of the line.
    Wide,
    /// As `Wide`, but the text ends with column 72.
    Fixed,
}

/// The tokens of a file, in the form in which most of its entries are sound. Of forms that do
/// equally well, the one that leaves out the fewest columns is taken.
pub(super) fn tokens(lines: &[String], file: usize) -> Vec<Token> {
    let candidates =
        [Form::Fixed, Form::Wide, Form::Free].map(|form| scan(&text(lines, file, form)));
    let best = candidates.into_iter().max_by_key(|tokens| {
        let (sound, unsound) = tally(tokens);
        sound as isize - unsound as isize
    });
    best.unwrap_or_default()
}

/// Whether the lines have a data description or a `COPY` statement, in any form.
pub(crate) fn holds_entries(lines: &[String]) -> bool {
    tally(&tokens(lines, 0)).0 > 0
}

/// How many sentences are sound, and how many are not.
fn tally(tokens: &[Token]) -> (usize, usize) {
    let tokens = join(tokens.to_vec());
    let (mut sound, mut unsound) = (0, 0);
    for sentence in sentences(&tokens) {
        match sentence[0].is("COPY") || entry::parse(sentence).is_ok() {
            true => sound += 1,
            false => unsound += 1,
        }
    }
    let is_ended = tokens
        .last()
        .is_none_or(|last| last.kind == TokenKind::Period);
    (sound, unsound + usize::from(!is_ended))
}

/// The program text, without comments, and with continued lines joined.
fn text(lines: &[String], file: usize, form: Form) -> Vec<(char, Place)> {
    let mut text: Vec<(char, Place)> = Vec::new();
    // The quote of a literal that the last line left open.
    let mut open = None;
    for (line, source) in lines.iter().enumerate() {
        let place = |column| Place { file, line, column };
        let mut characters: Vec<char> = source.chars().collect();
        if form == Form::Fixed {
            characters.truncate(RIGHT_MARGIN);
        }
        let margin = if form == Form::Free { 0 } else { INDICATOR };
        let Some(mut start) = (margin..characters.len()).find(|&at| characters[at] != ' ') else {
            continue;
        };
        let indicator = (form != Form::Free && start == INDICATOR).then(|| characters[start]);
        let rest: String = characters[start..].iter().collect();
        if is_comment(&rest, indicator, form) {
            continue;
        }
        if indicator == Some('-') {
            start += 1 + rest[1..].chars().take_while(|&c| c == ' ').count();
            match open {
                Some(quote) => start += usize::from(characters.get(start) == Some(&quote)),
                None => text.truncate(text.iter().rposition(|c| c.0 != ' ').map_or(0, |at| at + 1)),
            }
        } else {
            text.push(('\n', place(start)));
            open = None;
        }
        for (column, &character) in characters.iter().enumerate().skip(start) {
            match (open, character) {
                (None, '*') if characters.get(column + 1) == Some(&'>') => break,
                (None, '\'' | '"') => open = Some(character),
                (Some(quote), _) if quote == character => open = None,
                _ => {}
            }
            text.push((character, place(column)));
        }
        if open.is_some() {
            text.extend((characters.len()..RIGHT_MARGIN).map(|column| (' ', place(column))));
        }
    }
    text
}

/// Whether a line, from its first character of text, is a comment or only shapes the listing.
fn is_comment(text: &str, indicator: Option<char>, form: Form) -> bool {
    let text = text.to_ascii_uppercase();
    let words: Vec<_> = text
        .split([' ', '.'])
        .filter(|word| !word.is_empty())
        .collect();
    matches!(indicator, Some('*' | '/' | 'D' | 'd'))
        || (form == Form::Free && text.starts_with(['*', '/']))
        // A line of a picture may begin with asterisks, but a banner has nothing else in a word.
        || words.first().is_some_and(|word| word.chars().all(|c| c == '*'))
        || text.starts_with("*>")
        || matches!(words[..], ["EJECT" | "SKIP1" | "SKIP2" | "SKIP3"] | [">>SOURCE", ..])
        || matches!(words[..], ["TITLE", title, ..] if title.starts_with(['\'', '"']))
}
