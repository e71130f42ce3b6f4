//! Names for the variants of an enumeration, from edition 2 on.

use std::collections::HashMap;

use super::names::upper;
use crate::schema::model::Enumerator;

/// The most words that a name takes from documentation.
const MAX_WORDS: usize = 8;

/// The ASCII marks, each followed by its name.
const MARKS: &str = "!Exclamation \"Quote #Hash $Dollar %Percent &Ampersand 'Apostrophe (LeftParen \
    )RightParen *Asterisk +Plus ,Comma -Minus .Dot /Slash :Colon ;Semicolon <Less =Equal >Greater \
    ?Question @At [LeftBracket \\Backslash ]RightBracket ^Caret _Underscore `Backtick {LeftBrace |Bar \
    }RightBrace ~Tilde";

/// What each variant's name is made from: its documentation if it is a code, and else its value.
pub(super) fn wanted_names(enumerators: &[Enumerator<'_>]) -> Vec<String> {
    let codes = enumerators.iter().filter(|it| is_code(it.value)).count();
    let label_of = |it: &Enumerator<'_>| {
        // `RED` is a word where it stands among `GREEN` and `YELLOW`.
        let is_among_codes = 2 * codes > enumerators.len() && is_code(it.value);
        let is_described = is_among_codes || !it.value.contains(char::is_alphabetic);
        label(it).filter(|_| is_described)
    };
    let labels: Vec<_> = enumerators.iter().map(label_of).collect();
    let mut uses = HashMap::<_, usize>::new();
    for label in labels.iter().flatten() {
        *uses.entry(upper(label)).or_default() += 1;
    }
    let name = |(label, it): (&Option<String>, &Enumerator<'_>)| match label {
        Some(label) if uses[&upper(label)] == 1 => label.clone(),
        Some(label) => format!("{label} {}", spelled(it.value)),
        None => spelled(it.value),
    };
    labels.iter().zip(enumerators).map(name).collect()
}

/// Whether a value has no word in it: no five letters in a row, nor three unless they are capitals.
fn is_code(value: &str) -> bool {
    value.split(|c: char| !c.is_alphabetic()).all(|run| {
        let most = if run.contains(char::is_lowercase) {
            2
        } else {
            4
        };
        run.chars().count() <= most
    })
}

/// The first phrase of a value's documentation, without the value itself or an article before it.
fn label(enumerator: &Enumerator<'_>) -> Option<String> {
    let line = enumerator.documentation.trim_start().lines().next()?;
    let after_value = line.strip_prefix(enumerator.value).and_then(|rest| {
        let mut marks = ["=", ":", "- ", "– "].into_iter();
        marks.find_map(|mark| rest.trim_start().strip_prefix(mark))
    });
    let ends = [". ", ";", ": ", " (", " - ", " – "].into_iter();
    let phrase = ends.fold(after_value.unwrap_or(line).trim(), |phrase, end| {
        phrase.split(end).next().unwrap_or(phrase)
    });
    let phrase = phrase.replace(['\'', '’'], "");
    let mut words: Vec<_> = phrase.split_whitespace().collect();
    if matches!(words[..], ["A" | "An" | "The", next, ..] if next.starts_with(char::is_lowercase)) {
        words.remove(0);
    }
    words.truncate(MAX_WORDS);
    Some(words.join(" ")).filter(|label| label.contains(char::is_alphabetic))
}

/// A value, with words for what an identifier would lose of it.
fn spelled(value: &str) -> String {
    let name = |mark: char| MARKS.split(' ').find_map(|named| named.strip_prefix(mark));
    match value.strip_prefix('-') {
        _ if value.is_empty() => "Empty".to_owned(),
        _ if value.trim().is_empty() => "Blank".to_owned(),
        _ if !value.contains(char::is_alphanumeric) => value.chars().filter_map(name).collect(),
        Some(digits) if digits.starts_with(|c: char| c.is_ascii_digit()) => {
            format!("Minus {digits}")
        }
        _ => value.to_owned(),
    }
}
