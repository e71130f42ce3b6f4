//! A set of characters, with a table for the first 256.

use dfdl_model::regex::CharSet;

/// In the table, a member of the set.
const MEMBER: u8 = 1;
/// In the table, a member that is also ASCII.
const ASCII_MEMBER: u8 = 2;

pub(super) struct Set {
    low: Box<[u8; 256]>,
    all: CharSet,
}

impl Set {
    pub(super) fn new(all: CharSet) -> Self {
        let mut low = Box::new([0; 256]);
        for code in all
            .iter()
            .flat_map(|range| range.start() as usize..=(range.end() as usize).min(0xff))
        {
            low[code] = MEMBER | if code < 0x80 { ASCII_MEMBER } else { 0 };
        }
        Self { low, all }
    }

    #[inline(always)]
    pub(super) fn contains(&self, character: char) -> bool {
        match self.low.get(character as usize) {
            Some(&entry) => entry != 0,
            None => self.contains_high(character),
        }
    }

    #[inline]
    pub(super) fn is_empty(&self) -> bool {
        self.all.ranges().is_empty()
    }

    fn contains_high(&self, character: char) -> bool {
        let ranges = self.all.ranges();
        let after = ranges.partition_point(|range| range.end() < character);
        ranges
            .get(after)
            .is_some_and(|range| range.start() <= character)
    }

    /// How many members `bytes` starts with, as ISO-8859-1 or else as ASCII.
    #[inline(always)]
    pub(super) fn count_bytes(&self, bytes: &[u8], is_latin1: bool) -> usize {
        let wanted = if is_latin1 { MEMBER } else { ASCII_MEMBER };
        let entry = |byte: &u8| self.low[usize::from(*byte)];
        // Four at a time, with one branch for them all.
        let is_whole =
            |four: &&[u8; 4]| four.iter().map(entry).fold(wanted, |all, one| all & one) != 0;
        let whole = 4 * bytes.as_chunks().0.iter().take_while(is_whole).count();
        let rest = bytes[whole..].iter();
        whole + rest.take_while(|byte| entry(byte) & wanted != 0).count()
    }
}
