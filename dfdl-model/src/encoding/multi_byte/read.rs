//! From bytes to characters.

use super::table::LONG;
use super::{ESCAPE, ESCAPES, GB18030_PLANE_1, Layout, MultiByte, ROMAN, SHIFT_IN, SHIFT_OUT, Set};

/// What one code stands for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Step {
    Char(char),
    /// A character and a combining one.
    Pair([char; 2]),
    /// A change of character set.
    Shift,
    Malformed,
}

/// Yields each whole code with its length in bytes.
#[derive(Clone, Copy)]
pub struct Reader<'d> {
    encoding: MultiByte,
    set: Set,
    rest: &'d [u8],
}

impl MultiByte {
    /// Reads `bytes`, which start in the initial shift state.
    #[inline]
    pub fn read(self, bytes: &[u8]) -> Reader<'_> {
        Reader {
            encoding: self,
            set: Set::Initial,
            rest: bytes,
        }
    }
}

impl Iterator for Reader<'_> {
    type Item = (Step, usize);

    #[inline]
    fn next(&mut self) -> Option<Self::Item> {
        let &lead = self.rest.first()?;
        let (step, length) = match self.encoding.layout {
            Layout::ShiftedEbcdic => self.ebcdic(lead),
            Layout::Iso2022Jp { has_jis_x_0212 } => self.iso_2022(lead, has_jis_x_0212),
            layout => self.stateless(lead, layout),
        }?;
        self.rest = &self.rest[length..];
        Some((step, length))
    }
}

impl<'d> Reader<'d> {
    /// The bytes that have not been read. After the last code, they are the start of another.
    #[inline]
    pub fn rest(&self) -> &'d [u8] {
        self.rest
    }

    /// Whether the next code would mean something else without the shift before it.
    #[inline]
    pub fn is_shifted(&self) -> bool {
        match self.set {
            Set::Initial => false,
            Set::Roman => self
                .rest
                .first()
                .is_none_or(|&next| next == ESCAPE || ROMAN.iter().any(|&(byte, _)| byte == next)),
            _ => true,
        }
    }

    /// Whether a shift must follow before the text may end.
    #[inline]
    pub fn is_in_run(&self) -> bool {
        !matches!(self.set, Set::Initial | Set::Roman)
    }

    /// Passes a shift that comes next and leaves a shifted state.
    pub fn end_shift(&mut self) {
        let mut after = *self;
        if self.set != Set::Initial
            && matches!(after.next(), Some((Step::Shift, _)))
            && !after.is_in_run()
        {
            *self = after;
        }
    }

    #[inline]
    fn look_up(&self, code: u32) -> Step {
        let table = self.encoding.table;
        match table.character(code) {
            Some(character) => Step::Char(character),
            None => table
                .pairs
                .get(&code)
                .map_or(Step::Malformed, |&pair| Step::Pair(pair)),
        }
    }

    /// The two bytes at an offset, as a number.
    #[inline]
    fn two_bytes(&self, at: usize) -> Option<u32> {
        Some(u16::from_be_bytes(*self.rest.get(at..)?.first_chunk()?).into())
    }

    /// A malformed code never takes an ASCII byte after its first, which may be a delimiter.
    #[inline]
    fn stateless(&self, lead: u8, layout: Layout) -> Option<(Step, usize)> {
        if let Some(character) = self.encoding.table.character(lead.into()) {
            return Some((Step::Char(character), 1));
        }
        let starts_a_code = match layout {
            Layout::ShiftJis => matches!(lead, 0x81..=0x9f | 0xe0..=0xfc),
            Layout::Euc => matches!(lead, 0xa1..=0xfe),
            Layout::JapaneseEuc => matches!(lead, 0x8e | 0x8f | 0xa1..=0xfe),
            _ => matches!(lead, 0x81..=0xfe),
        };
        if !starts_a_code {
            return Some((Step::Malformed, 1));
        }
        let (code, length) = match (layout, lead, *self.rest.get(1)?) {
            (Layout::Gb18030, _, b'0'..=b'9') => return self.four_bytes(),
            (Layout::JapaneseEuc, 0x8f, 0xa1..) => (LONG + self.two_bytes(1)?, 3),
            _ => (self.two_bytes(0)?, 2),
        };
        Some(match self.look_up(code) {
            Step::Malformed if self.rest[length - 1].is_ascii() => (Step::Malformed, length - 1),
            step => (step, length),
        })
    }

    fn four_bytes(&self) -> Option<(Step, usize)> {
        if !matches!(self.rest.get(2)?, 0x81..=0xfe) || !self.rest.get(3)?.is_ascii_digit() {
            return Some((Step::Malformed, 1));
        }
        let [first, second, third, fourth] = self.rest.first_chunk()?.map(u32::from);
        let place =
            (((first - 0x81) * 10 + second - 0x30) * 126 + third - 0x81) * 10 + fourth - 0x30;
        let step = match place.checked_sub(GB18030_PLANE_1) {
            Some(offset) => char::from_u32(0x1_0000 + offset).map_or(Step::Malformed, Step::Char),
            None => self.look_up(LONG + place),
        };
        Some((step, 4))
    }

    fn shift(&mut self, set: Set, length: usize) -> Option<(Step, usize)> {
        self.set = set;
        Some((Step::Shift, length))
    }

    #[inline]
    fn ebcdic(&mut self, lead: u8) -> Option<(Step, usize)> {
        match (lead, self.set) {
            (SHIFT_OUT, _) => self.shift(Set::DoubleByte, 1),
            (SHIFT_IN, _) => self.shift(Set::Initial, 1),
            (_, Set::Initial) => Some((self.look_up(lead.into()), 1)),
            (0x40.., _) if *self.rest.get(1)? >= 0x40 => {
                Some((self.look_up(self.two_bytes(0)?), 2))
            }
            _ => self.broken_run(lead < 0x40),
        }
    }

    /// One malformed byte in a shifted run. A control there means that the shift back is missing,
    /// so it ends the run and is then read as itself: the end of a line is still found.
    fn broken_run(&mut self, is_control: bool) -> Option<(Step, usize)> {
        if is_control {
            self.set = Set::Initial;
        }
        Some((Step::Malformed, usize::from(!is_control)))
    }

    fn iso_2022(&mut self, lead: u8, has_jis_x_0212: bool) -> Option<(Step, usize)> {
        if lead == ESCAPE {
            for (escape, set) in ESCAPES {
                if self.rest.starts_with(escape) && (has_jis_x_0212 || set != Set::JisX0212) {
                    return self.shift(set, escape.len());
                } else if self.rest.len() < escape.len() && escape.starts_with(self.rest) {
                    return None;
                }
            }
        }
        let is_graphic = |byte: u8| matches!(byte, 0x21..=0x7e);
        Some(match (lead, self.set) {
            (ESCAPE | SHIFT_OUT | SHIFT_IN | 0x80.., _) => (Step::Malformed, 1),
            (_, Set::Initial) => (Step::Char(lead.into()), 1),
            (_, Set::Roman) => {
                let own = ROMAN.iter().find(|entry| entry.0 == lead);
                (Step::Char(own.map_or(lead.into(), |entry| entry.1)), 1)
            }
            (..0x20, _) => self.broken_run(true)?,
            (_, Set::Katakana) => (self.look_up(0x8e80 | u32::from(lead)), 1),
            _ if !is_graphic(lead) || !is_graphic(*self.rest.get(1)?) => self.broken_run(false)?,
            (_, Set::DoubleByte) => (self.look_up(0x8080 | self.two_bytes(0)?), 2),
            (_, Set::JisX0212) => (self.look_up(LONG | 0x8080 | self.two_bytes(0)?), 2),
        })
    }
}
