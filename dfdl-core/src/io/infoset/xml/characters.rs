//! Characters that XML cannot hold, and the private-use characters that stand for them.

use crate::io::infoset::output::Output;
use crate::io::infoset::words;

/// The target of the processing instruction that marks a private-use character as meaning itself.
/// Other tools skip an instruction, where they would refuse an attribute.
pub(super) const LITERAL: &str = "dfdl-literal";

/// The character for which `stand_in` stands.
fn original(stand_in: char) -> Option<char> {
    match stand_in {
        '\u{E000}'..='\u{E01F}' => char::from_u32(stand_in as u32 - 0xE000),
        '\u{F0FE}' => Some('\u{FFFE}'),
        '\u{F0FF}' => Some('\u{FFFF}'),
        _ => None,
    }
}

/// Whether a byte begins a character that may need more than copying.
fn is_special(byte: u8) -> bool {
    let is_control = (byte < b' ') & (byte != b'\t') & (byte != b'\n');
    is_control | (byte == b'<') | (byte == b'>') | (byte == b'&') | (byte == 0xEE) | (byte == 0xEF)
}

/// Tests a word for the special bytes, and for others that are as rare and cheaper to include.
#[inline(always)]
pub(super) fn unusual_bytes(word: u64) -> u64 {
    let angle_bracket = words::equal_but_for(b'<' ^ b'>', word, b'<');
    words::below(word, b' ') | angle_bracket | words::equal(word, b'&') | words::not_ascii(word)
}

/// Appends `text` as the content of an element.
#[inline(always)]
pub(super) fn escape(text: &str, out: &mut Output<'_>) {
    if !out.push_if_plain(text, unusual_bytes) {
        escape_each(text, out);
    }
}

fn escape_each(mut text: &str, out: &mut Output<'_>) {
    while let Some(at) = text.bytes().position(is_special) {
        out.push(&text[..at]);
        let mut rest = text[at..].chars();
        if let Some(character) = rest.next() {
            escape_one(character, out);
        }
        text = rest.as_str();
    }
    out.push(text);
}

fn escape_one(character: char, out: &mut Output<'_>) {
    match character {
        '<' => out.push("&lt;"),
        '>' => out.push("&gt;"),
        '&' => out.push("&amp;"),
        '\r' => out.push("&#xD;"),
        '\0'..='\u{1F}' => {
            out.push_char(char::from_u32(0xE000 + character as u32).unwrap_or(character))
        }
        '\u{FFFE}' => out.push("\u{F0FE}"),
        '\u{FFFF}' => out.push("\u{F0FF}"),
        _ => {
            if original(character).is_some() {
                ["<?", LITERAL, "?>"]
                    .into_iter()
                    .for_each(|text| out.push(text));
            }
            out.push_char(character);
        }
    }
}

pub(super) fn has_no_stand_in(text: &str) -> bool {
    text.chars().all(|character| original(character).is_none())
}

/// Appends `text` with each stand-in replaced, but for a first character that is marked `literal`.
pub(super) fn restore(text: &str, literal: bool, out: &mut String) {
    if text.is_ascii() {
        return out.push_str(text);
    }
    let mut characters = text.chars();
    if literal {
        out.extend(characters.next());
    }
    out.extend(characters.map(|character| original(character).unwrap_or(character)));
}
