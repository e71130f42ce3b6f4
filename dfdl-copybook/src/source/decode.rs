//! From the bytes of a source file to its lines.

use dfdl_model::plan::Encoding;

use crate::options::characters;

/// The width of a card, which is that of each record of a source library.
const CARD: usize = 80;
const TAB_STOP: usize = 8;

/// The lines, with spaces for tabs and controls. EBCDIC is read in the code page of the data.
pub(crate) fn lines(bytes: &[u8], data: Encoding) -> Vec<String> {
    let text = decode(bytes, data).replace("\r\n", "\n");
    let text = text.trim_start_matches('\u{feff}');
    let is_line_end = |character| matches!(character, '\n' | '\r' | '\u{85}');
    if !text.trim_end_matches(is_line_end).contains(is_line_end) {
        let characters: Vec<char> = text.trim_end_matches(is_line_end).chars().collect();
        let is_card = |card: &[char]| card.len() == CARD && " *-/".contains(card[6]);
        if characters.chunks(CARD).all(is_card) {
            let cards = characters.chunks(CARD);
            return cards.map(|card| clean(card.iter().copied())).collect();
        }
    }
    let lines = text.split(is_line_end);
    lines.map(|line| clean(line.chars())).collect()
}

fn decode(bytes: &[u8], data: Encoding) -> String {
    let count = |wanted: u8| bytes.iter().filter(|&&byte| byte == wanted).count();
    let utf16 = |unit: fn([u8; 2]) -> u16| {
        let units = bytes.as_chunks().0.iter().map(|&pair| unit(pair));
        String::from_utf16_lossy(&units.collect::<Vec<_>>())
    };
    match bytes {
        [0xFE, 0xFF, ..] | [0, 1..=0x7F, 0, ..] => utf16(u16::from_be_bytes),
        [0xFF, 0xFE, ..] | [1..=0x7F, 0, _, 0, ..] => utf16(u16::from_le_bytes),
        // Every entry has spaces, and EBCDIC's is 40.
        _ if count(0x40) > count(b' ') && !bytes.is_ascii() => {
            let page = characters(if data.is_ebcdic() {
                data
            } else {
                Encoding::Ibm037
            });
            bytes.iter().map(|&byte| page[usize::from(byte)]).collect()
        }
        // An old comment in another encoding must not change how the other lines are read.
        _ => (bytes.split_inclusive(|byte| matches!(byte, b'\n' | b'\r')))
            .map(|line| str::from_utf8(line).map_or_else(|_| western(line), str::to_owned))
            .collect(),
    }
}

/// Text in Windows-1252, which has the letters of Latin-1.
fn western(bytes: &[u8]) -> String {
    let page = Encoding::Windows1252.code_page();
    let character = |&byte: &u8| {
        page.and_then(|page| page[usize::from(byte)])
            .unwrap_or(byte.into())
    };
    bytes.iter().map(character).collect()
}

fn clean(characters: impl Iterator<Item = char>) -> String {
    let mut line = Vec::new();
    for character in characters {
        match character {
            '\t' => line.resize((line.len() + 1).next_multiple_of(TAB_STOP), ' '),
            '\u{feff}' | '\u{200b}' => {}
            '\u{fffe}' | '\u{ffff}' => line.push(' '),
            _ if character.is_control() || character.is_whitespace() => line.push(' '),
            _ => line.push(character),
        }
    }
    line.into_iter().collect()
}
