//! From characters to bytes.

use super::table::LONG;
use super::{ESCAPE, ESCAPES, GB18030_PLANE_1, Layout, MultiByte, ROMAN, SHIFT_IN, SHIFT_OUT, Set};
use crate::encoding::EBCDIC_SUBSTITUTE;

impl MultiByte {
    /// Appends `text`, ending in the initial shift state. Fails with the first character that has
    /// no code, unless it is to be replaced.
    pub fn write(self, text: &str, replace: bool, out: &mut Vec<u8>) -> Result<(), char> {
        out.reserve(text.len() + 2);
        let (mut characters, mut current) = (text.chars(), Set::Initial);
        while let Some(character) = characters.next() {
            let (set, code) = if let Some(code) = self.pair(character, characters.as_str()) {
                characters.next();
                (Set::DoubleByte, code)
            } else {
                self.place(character)
                    .or_else(|| replace.then(|| self.substitute(character)))
                    .ok_or(character)?
            };
            self.shift(&mut current, set, out);
            self.push(code, out);
        }
        self.shift(&mut current, Set::Initial, out);
        Ok(())
    }

    /// The one code for a character and the combining one that follows it.
    #[inline]
    fn pair(self, first: char, rest: &str) -> Option<u32> {
        if self.table.pairs.is_empty() {
            return None;
        }
        let second = rest.chars().next();
        let second = second.filter(|next| matches!(next, '\u{2e5}'..='\u{301}' | '\u{309a}'))?;
        let mut pairs = self.table.pairs.iter();
        Some(*pairs.find(|entry| *entry.1 == [first, second])?.0)
    }

    /// The character set that has a character, and its code there.
    #[inline]
    fn place(self, character: char) -> Option<(Set, u32)> {
        let code = self.table.code(character);
        Some(match (self.layout, code) {
            (Layout::Iso2022Jp { has_jis_x_0212 }, Some(code)) => match code {
                _ if [ESCAPE, SHIFT_OUT, SHIFT_IN].map(u32::from).contains(&code) => return None,
                ..0x80 => (Set::Initial, code),
                0x8e00..0x8f00 => (Set::Katakana, code & 0x7f),
                LONG.. => has_jis_x_0212.then_some((Set::JisX0212, code & 0x7f7f))?,
                _ => (Set::DoubleByte, code & 0x7f7f),
            },
            (Layout::Iso2022Jp { .. }, None) => {
                let &(byte, _) = ROMAN.iter().find(|entry| entry.1 == character)?;
                (Set::Roman, byte.into())
            }
            (Layout::Gb18030, None) => {
                let offset = u32::from(character).checked_sub(0x1_0000)?;
                (Set::Initial, LONG + GB18030_PLANE_1 + offset)
            }
            _ => self.with_set(code?),
        })
    }

    #[inline]
    fn with_set(self, code: u32) -> (Set, u32) {
        match (self.layout, code) {
            (Layout::ShiftedEbcdic, 0x100..) => (Set::DoubleByte, code),
            _ => (Set::Initial, code),
        }
    }

    fn substitute(self, character: char) -> (Set, u32) {
        self.with_set(match (self.table.nearest.get(&character), self.layout) {
            (Some(&code), _) => code,
            (None, Layout::ShiftedEbcdic) => EBCDIC_SUBSTITUTE.into(),
            (None, _) => b'?'.into(),
        })
    }

    #[inline]
    fn shift(self, current: &mut Set, wanted: Set, out: &mut Vec<u8>) {
        if std::mem::replace(current, wanted) == wanted {
            return;
        }
        match (self.layout, wanted) {
            (Layout::ShiftedEbcdic, Set::Initial) => out.push(SHIFT_IN),
            (Layout::ShiftedEbcdic, _) => out.push(SHIFT_OUT),
            _ => {
                let escape = ESCAPES.iter().find(|entry| entry.1 == wanted);
                out.extend_from_slice(escape.map_or(&[], |entry| entry.0));
            }
        }
    }

    #[inline]
    fn push(self, code: u32, out: &mut Vec<u8>) {
        let [.., high, low] = code.to_be_bytes();
        match (code, self.layout) {
            (..0x100, _) => out.push(low),
            (..LONG, _) => out.extend([high, low]),
            (_, Layout::Gb18030) => {
                let place = code - LONG;
                let bytes = [
                    0x81 + place / 12_600,
                    0x30 + place / 1260 % 10,
                    0x81 + place / 10 % 126,
                    0x30 + place % 10,
                ];
                out.extend(bytes.map(|byte| byte as u8));
            }
            _ => out.extend([0x8f, high, low]),
        }
    }
}
