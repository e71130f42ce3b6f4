//! Characters that XML cannot hold, and the private-use characters that stand for them.

use std::fmt::Write;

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
const SPECIAL: [bool; 256] = {
    let (mut table, mut byte) = ([false; 256], 0);
    while byte < table.len() {
        table[byte] = matches!(byte as u8, 0..=8 | 11..=31 | b'<' | b'>' | b'&' | 0xEE | 0xEF);
        byte += 1;
    }
    table
};

/// Appends `text` as the content of an element.
pub(super) fn escape(mut text: &str, out: &mut String) {
    while let Some(at) = text.bytes().position(|byte| SPECIAL[usize::from(byte)]) {
        out.push_str(&text[..at]);
        let mut rest = text[at..].chars();
        if let Some(character) = rest.next() {
            escape_one(character, out);
        }
        text = rest.as_str();
    }
    out.push_str(text);
}

fn escape_one(character: char, out: &mut String) {
    match character {
        '<' => out.push_str("&lt;"),
        '>' => out.push_str("&gt;"),
        '&' => out.push_str("&amp;"),
        '\r' => out.push_str("&#xD;"),
        '\0'..='\u{1F}' => out.extend(char::from_u32(0xE000 + character as u32)),
        '\u{FFFE}' => out.push('\u{F0FE}'),
        '\u{FFFF}' => out.push('\u{F0FF}'),
        _ if original(character).is_some() => {
            write!(out, "<?{LITERAL}?>{character}").expect("a string takes any text");
        }
        _ => out.push(character),
    }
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
