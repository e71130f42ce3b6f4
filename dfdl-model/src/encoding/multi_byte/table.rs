//! The characters of each code, loaded on first use from the files that `tools/Tables.java` writes.
//!
//! A code of one or two bytes has its value as its number. Longer codes count from [`LONG`]: by
//! the last two bytes in EUC, and by their order in GB18030. Numbers in a file are in hex.
//!
//! | Line | Meaning |
//! | --- | --- |
//! | `base NAME` | Start from the table of that encoding. |
//! | `text CODE TEXT` | Consecutive codes have these characters. |
//! | `range CODE COUNT CHAR` | Consecutive codes have consecutive characters. |
//! | `none CODE COUNT` | These codes of the base have no character. |
//! | `pair CODE CHAR CHAR` | The code stands for a character and a combining one. |
//! | `prefer CODE` | Of the codes with this one's character, write this one, not the first. |
//! | `nearest CODE CHAR` | The character has no code, and this one is its substitute. |

use std::collections::BTreeMap;
use std::sync::OnceLock;

use crate::encoding::plan::Encoding;

/// The number of the first code of more than two bytes.
pub(super) const LONG: u32 = 0x1_0000;
const ABSENT: u32 = u32::MAX;

#[derive(Default)]
pub(super) struct Table {
    characters: Vec<Option<char>>,
    /// The inverse of `characters`, made when text is first written.
    codes: OnceLock<Vec<u32>>,
    preferred: Vec<u32>,
    pub pairs: BTreeMap<u32, [char; 2]>,
    pub nearest: BTreeMap<char, u32>,
    pub keeps_ascii: bool,
}

fn file(encoding: Encoding) -> Option<&'static str> {
    Some(match encoding {
        Encoding::Big5 => include_str!("tables/Big5.txt"),
        Encoding::Big5Hkscs => include_str!("tables/Big5-HKSCS.txt"),
        Encoding::EucJp => include_str!("tables/EUC-JP.txt"),
        Encoding::EucKr => include_str!("tables/EUC-KR.txt"),
        Encoding::Gb2312 => include_str!("tables/GB2312.txt"),
        Encoding::Gb18030 => include_str!("tables/GB18030.txt"),
        Encoding::Gbk => include_str!("tables/GBK.txt"),
        Encoding::Ibm932 => include_str!("tables/IBM932.txt"),
        Encoding::Ibm943 => include_str!("tables/IBM943.txt"),
        Encoding::Ibm950 => include_str!("tables/IBM950.txt"),
        Encoding::Ibm954 => include_str!("tables/IBM954.txt"),
        Encoding::Ibm970 => include_str!("tables/IBM970.txt"),
        Encoding::Ibm1363 => include_str!("tables/IBM1363.txt"),
        Encoding::Ibm1373 => include_str!("tables/IBM1373.txt"),
        Encoding::Ibm1383 => include_str!("tables/IBM1383.txt"),
        Encoding::Ibm1386 => include_str!("tables/IBM1386.txt"),
        Encoding::Ibm33722 => include_str!("tables/IBM33722.txt"),
        Encoding::Iso2022Jp | Encoding::Iso2022Jp1 => "base EUC-JP",
        Encoding::ShiftJis => include_str!("tables/Shift_JIS.txt"),
        Encoding::Windows31j => include_str!("tables/windows-31j.txt"),
        Encoding::Windows936 => include_str!("tables/windows-936.txt"),
        Encoding::Windows949 => include_str!("tables/windows-949.txt"),
        _ => return optional_file(encoding),
    })
}

#[cfg(feature = "code-pages")]
fn optional_file(encoding: Encoding) -> Option<&'static str> {
    Some(match encoding {
        Encoding::Ibm930 => include_str!("tables/IBM930.txt"),
        Encoding::Ibm933 => include_str!("tables/IBM933.txt"),
        Encoding::Ibm935 => include_str!("tables/IBM935.txt"),
        Encoding::Ibm937 => include_str!("tables/IBM937.txt"),
        Encoding::Ibm939 => include_str!("tables/IBM939.txt"),
        Encoding::Ibm1388 => include_str!("tables/IBM1388.txt"),
        Encoding::Ibm1390 => include_str!("tables/IBM1390.txt"),
        Encoding::Ibm1399 => include_str!("tables/IBM1399.txt"),
        _ => return None,
    })
}

#[cfg(not(feature = "code-pages"))]
fn optional_file(_: Encoding) -> Option<&'static str> {
    None
}

impl Table {
    #[inline]
    pub fn of(encoding: Encoding) -> Option<&'static Self> {
        static TABLES: [OnceLock<Option<Box<Table>>>; Encoding::ALL.len()] =
            [const { OnceLock::new() }; _];
        TABLES[encoding as usize]
            .get_or_init(|| Self::load(encoding))
            .as_deref()
    }

    #[cold]
    fn load(encoding: Encoding) -> Option<Box<Self>> {
        let mut table = Box::<Self>::default();
        table.apply(file(encoding.unswapped())?)?;
        encoding.swap_line_ends(&mut table.characters);
        table.keeps_ascii = (0..0x80).all(|code| table.character(code) == char::from_u32(code));
        Some(table)
    }

    fn apply(&mut self, file: &str) -> Option<()> {
        for line in file.lines() {
            let mut words = line.split(' ');
            let kind = words.next()?;
            if kind == "base" {
                self.apply(self::file(Encoding::from_name(words.next()?)?)?)?;
                self.preferred.clear();
                self.nearest.clear();
                continue;
            }
            let mut number = || u32::from_str_radix(words.next()?, 16).ok();
            let code = number()?;
            match kind {
                "text" => self.set(code, words.next()?.chars().map(Some)),
                "range" => {
                    let (count, first) = (number()?, number()?);
                    self.set(code, (first..first + count).map(char::from_u32));
                }
                "none" => self.set(code, (0..number()?).map(|_| None)),
                "pair" => {
                    let pair = [char::from_u32(number()?)?, char::from_u32(number()?)?];
                    self.pairs.insert(code, pair);
                }
                "prefer" => self.preferred.push(code),
                "nearest" => _ = self.nearest.insert(char::from_u32(number()?)?, code),
                _ => return None,
            }
        }
        Some(())
    }

    fn set(&mut self, first: u32, characters: impl Iterator<Item = Option<char>>) {
        for (code, character) in (first as usize..).zip(characters) {
            if code >= self.characters.len() {
                self.characters.resize(code + 1, None);
            }
            self.characters[code] = character;
        }
    }

    #[inline]
    pub fn character(&self, code: u32) -> Option<char> {
        *self.characters.get(code as usize)?
    }

    #[inline]
    pub fn code(&self, character: char) -> Option<u32> {
        let codes = self.codes.get_or_init(|| self.invert());
        let code = *codes.get(character as usize)?;
        (code != ABSENT).then_some(code)
    }

    #[cold]
    fn invert(&self) -> Vec<u32> {
        let last = self.characters.iter().flatten().max();
        let mut codes = vec![ABSENT; last.map_or(0, |&last| last as usize + 1)];
        let downwards = (0..self.characters.len() as u32).rev();
        for code in downwards.chain(self.preferred.iter().copied()) {
            if let Some(character) = self.character(code) {
                codes[character as usize] = code;
            }
        }
        codes
    }
}
